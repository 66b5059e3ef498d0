//! What an engine says about a claim.

use crate::arith::Rational;
use crate::budget::Exhausted;
use crate::syntax::{Diagnostic, Expr, Formula, Name, Term};

/// The decision on a claim, its `iff` included and its `not` left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub holds: bool,
    pub evidence: Evidence,
}

/// Why the relation itself does not hold. Empty where it does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Evidence {
    /// True of the left term and false of the right.
    pub formula: Option<Formula>,
    /// A test that this side must pass and the other need not.
    pub test: Option<(Term, Side)>,
    /// The steps of a failing run, or of a shortest path to a state that breaks an invariant.
    pub run: Option<Vec<String>>,
    /// The exact values of the `param`s for which the relation holds.
    pub condition: Option<Expr>,
    /// The values of the `param`s at which `formula` separates the terms.
    pub at: Vec<(Name, Rational)>,
    /// What the fields above do not say, as a sentence.
    pub remark: Option<String>,
}

/// One of the two terms of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "lowercase")]
pub enum Side {
    Left,
    Right,
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq)]
pub enum Halt {
    Exhausted(Exhausted),
    /// The question lies outside what the engine decides, for this reason.
    Undecided(String),
    /// A fault that shows only once values are known, such as a division by zero.
    Invalid(Box<Diagnostic>),
}

impl Halt {
    /// Whether another way to the answer may be spared it.
    pub fn is_local(&self) -> bool {
        !matches!(self, Self::Exhausted(Exhausted::Time { .. } | Exhausted::Cancelled))
    }
}

impl From<Exhausted> for Halt {
    fn from(reason: Exhausted) -> Self {
        Self::Exhausted(reason)
    }
}

impl From<Diagnostic> for Halt {
    fn from(fault: Diagnostic) -> Self {
        Self::Invalid(Box::new(fault))
    }
}
