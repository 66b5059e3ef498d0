//! The one door to the engines: serde types in and out.
