//! Claims about processes. `P` is a term in the tree, and a node in the checked model.

use super::{Expr, Formula};

/// `assert [not] CLAIM [iff c]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assertion<P> {
    pub negated: bool,
    pub claim: Claim<P>,
    pub iff: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Claim<P> {
    Compare(Comparison<P>),
    Must { process: P, test: P },
    Satisfies { process: P, formula: Formula },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comparison<P> {
    pub left: P,
    pub right: P,
    pub relation: Relation,
    /// The `untimed-` form of the relation, in which ticks are silent.
    pub untimed: bool,
    /// `<=`, and not `==`.
    pub below: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Strong,
    Weak,
    Congruence,
    Branching,
    WeakDivergence,
    DivergenceCongruence,
    Simulation,
    WeakSimulation,
    Traces,
    WeakTraces,
    Must,
    MustCongruence,
}
