//! A text that has been read and checked.

use super::{Failure, Outcome, Outline, Runner};

pub struct Document {}

impl Document {
    pub fn outline(&self) -> Outline {
        Outline::default()
    }

    pub fn decide(&self, index: usize, _: &Runner) -> Result<Outcome, Failure> {
        Err(Failure::invalid(format!("there is no assertion {index}")))
    }
}
