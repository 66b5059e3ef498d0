//! Exact numbers, linear terms and sets of valuations. Knows no processes.

mod rational;

pub use rational::{NotANumber, Rational};
