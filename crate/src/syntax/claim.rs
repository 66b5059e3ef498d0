//! Claims about processes. `P` is a term in the tree, and a node in the checked model.

use super::{Calculus, Diagnostic, Expr, Formula, Span, closest};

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

impl<P> Claim<P> {
    /// The one or two processes, from left to right.
    pub fn processes(&self) -> Vec<&P> {
        match self {
            Self::Compare(Comparison { left, right, .. }) | Self::Must { process: left, test: right } => {
                vec![left, right]
            }
            Self::Satisfies { process, .. } => vec![process],
        }
    }
}

impl<P> Assertion<P> {
    /// The same assertion about other processes.
    pub fn map<Q>(&self, mut map: impl FnMut(&P) -> Q) -> Assertion<Q> {
        let claim = match &self.claim {
            &Claim::Compare(Comparison { ref left, ref right, relation, untimed, below }) => {
                Claim::Compare(Comparison { left: map(left), right: map(right), relation, untimed, below })
            }
            Claim::Must { process, test } => Claim::Must { process: map(process), test: map(test) },
            Claim::Satisfies { process, formula } => {
                Claim::Satisfies { process: map(process), formula: formula.clone() }
            }
        };
        Assertion { negated: self.negated, claim, iff: self.iff.clone() }
    }
}

impl Relation {
    pub const ALL: [Self; 12] = [
        Self::Strong,
        Self::Weak,
        Self::Congruence,
        Self::Branching,
        Self::WeakDivergence,
        Self::DivergenceCongruence,
        Self::Simulation,
        Self::WeakSimulation,
        Self::Traces,
        Self::WeakTraces,
        Self::Must,
        Self::MustCongruence,
    ];

    /// The word after `by`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Strong => "strong",
            Self::Weak => "weak",
            Self::Congruence => "congruence",
            Self::Branching => "branching",
            Self::WeakDivergence => "weak-divergence",
            Self::DivergenceCongruence => "divergence-congruence",
            Self::Simulation => "simulation",
            Self::WeakSimulation => "weak-simulation",
            Self::Traces => "traces",
            Self::WeakTraces => "weak-traces",
            Self::Must => "must",
            Self::MustCongruence => "must-congruence",
        }
    }

    /// The relation of this name, and whether the name is its `untimed-` form. An error points at `span`.
    pub fn named(name: &str, span: Span) -> Result<(Self, bool), Diagnostic> {
        let (timed, untimed) = name.strip_prefix("untimed-").map_or((name, false), |timed| (timed, true));
        let known = || Self::ALL.into_iter().filter(|relation| !untimed || relation.has_untimed_form());
        if let Some(relation) = known().find(|relation| relation.name() == timed) {
            return Ok((relation, untimed));
        }
        let prefix = if untimed { "untimed-" } else { "" };
        let hint = if timed.contains("bisim") {
            format!("bisimilarity is called `{prefix}strong` or `{prefix}weak`")
        } else if let Some(meant) = closest(timed, known().map(Self::name)) {
            format!("did you mean `{prefix}{meant}`?")
        } else {
            let names: Vec<_> = known().map(|relation| format!("`{prefix}{}`", relation.name())).collect();
            format!("write one of {}", names.join(", "))
        };
        Err(Diagnostic::error(span, format!("there is no relation called `{name}`")).hint(hint))
    }

    pub fn has_untimed_form(self) -> bool {
        use Relation::{Simulation, Strong, Traces, Weak, WeakSimulation, WeakTraces};
        matches!(self, Strong | Weak | Simulation | WeakSimulation | Traces | WeakTraces)
    }

    /// Whether the calculus defines the relation, or its `untimed-` form.
    pub fn applies_to(self, untimed: bool, calculus: Calculus) -> bool {
        let discrete = matches!(calculus, Calculus::Ccs | Calculus::Tpl | Calculus::Pcrl);
        match self {
            _ if untimed => calculus == Calculus::Tpl && self.has_untimed_form(),
            Self::Strong => true,
            Self::Weak | Self::Congruence => discrete || calculus.is_ccs_family(),
            _ => discrete,
        }
    }

    /// An error at `span` unless the calculus defines the relation, or its `untimed-` form.
    pub fn require(self, untimed: bool, calculus: Calculus, span: Span) -> Result<(), Diagnostic> {
        if self.applies_to(untimed, calculus) {
            return Ok(());
        }
        let owners = Calculus::ALL.into_iter().filter(|&owner| self.applies_to(untimed, owner)).map(Calculus::name);
        let others = Self::ALL.into_iter().filter(|other| other.applies_to(false, calculus)).map(Self::name);
        let (prefix, hint) = match untimed {
            true if self.applies_to(false, calculus) => ("untimed-", format!("write `by {}`", self.name())),
            true => ("untimed-", "write `by strong`".to_owned()),
            false => ("", format!("`{}` has `{}`", calculus.name(), others.collect::<Vec<_>>().join("`, `"))),
        };
        let (name, owners) = (self.name(), owners.collect::<Vec<_>>().join("`, `"));
        let message = format!("the relation `{prefix}{name}` belongs to `{owners}`, not to `{}`", calculus.name());
        Err(Diagnostic::error(span, message).hint(hint))
    }
}
