//! States, graphs and regions, written for people.
