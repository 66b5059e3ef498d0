//! What each relation of the language asks of two graphs.

use super::evidence::Speller;
use crate::lts::{Bisimilarity, Difference, Question, Semantics, Space, Untimed};
use crate::model::{Answer, Evidence, Side};
use crate::syntax::{Comparison, Relation, print};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Criterion {
    pub question: Question,
    /// The question is asked with ticks silent; `true` if `tau` is silent too.
    pub untimed: Option<bool>,
    /// The question is asked again with a fresh summand on both sides.
    pub rooted: bool,
}

impl Criterion {
    pub fn new<P>(comparison: &Comparison<P>, timed: bool) -> Self {
        let Comparison { relation, untimed, below, .. } = *comparison;
        let weak = untimed || matches!(relation, Relation::WeakSimulation | Relation::WeakTraces);
        let semantics = match relation {
            Relation::Strong if !untimed => Semantics::Bisimilar(Bisimilarity::Strong),
            Relation::Strong | Relation::Weak | Relation::Congruence => Semantics::Bisimilar(Bisimilarity::Weak),
            Relation::Branching => Semantics::Bisimilar(Bisimilarity::Branching),
            Relation::WeakDivergence | Relation::DivergenceCongruence => Semantics::WeakDivergence,
            Relation::Simulation | Relation::WeakSimulation => Semantics::Simulation { weak },
            Relation::Traces | Relation::WeakTraces => Semantics::Traces { weak },
            Relation::Must | Relation::MustCongruence => Semantics::Must { timed },
        };
        Self {
            question: Question { semantics, both_ways: !below },
            untimed: untimed.then_some(!matches!(relation, Relation::Strong | Relation::Simulation | Relation::Traces)),
            rooted: matches!(
                relation,
                Relation::Congruence | Relation::DivergenceCongruence | Relation::MustCongruence
            ),
        }
    }

    /// Whether the verdict stays when a side is replaced by a branching bisimilar one.
    pub fn is_weak(self) -> bool {
        self.untimed.unwrap_or(self.question.semantics.is_weak())
    }

    /// The coarsest criterion at hand that implies this one, and that `|`, restriction and renaming preserve. In `ccs`
    /// each is preserved. With ticks only the bisimilarities are sure to be: one more offer can stop time.
    pub fn for_components(self, timed: bool) -> Self {
        let semantics = match self.question.semantics {
            own if !timed || own.is_symmetric() && self.untimed.is_none() => own,
            Semantics::Must { .. } => Semantics::WeakDivergence,
            _ => Semantics::Bisimilar(if self.is_weak() { Bisimilarity::Weak } else { Bisimilarity::Strong }),
        };
        Self { question: Question { semantics, ..self.question }, untimed: None, ..self }
    }

    /// Hands over the space as the question sees it.
    pub fn view<T>(self, space: &mut dyn Space, look: impl FnOnce(&mut dyn Space) -> T) -> T {
        match self.untimed {
            Some(weak) => look(&mut Untimed { space, weak }),
            None => look(space),
        }
    }
}

/// How a comparison came out.
pub(super) enum Verdict {
    Holds,
    Fails(Difference),
    /// Only the sides with a fresh summand differ.
    FailsInChoice(Difference),
}

impl Verdict {
    /// `fresh` is how the speller writes the fresh action.
    pub fn answer(&self, speller: &Speller, fresh: &str) -> Answer {
        let evidence = match self {
            Self::Holds => Evidence::default(),
            Self::Fails(difference) => speller.evidence(difference),
            Self::FailsInChoice(difference) => {
                let remark = format!(
                    "They differ only once a summand `{fresh}.0` is added to both{}.",
                    reason(speller, difference)
                );
                Evidence { remark: Some(remark), ..Evidence::default() }
            }
        };
        Answer { holds: matches!(self, Self::Holds), evidence }
    }
}

fn reason(speller: &Speller, difference: &Difference) -> String {
    let side = if difference.side == Side::Left { "left" } else { "right" };
    match speller.evidence(difference) {
        Evidence { formula: Some(formula), .. } => {
            format!(": then `{}` is true of the left and false of the right", print::formula(&formula, speller.dialect))
        }
        Evidence { test: Some((test, _)), .. } => {
            format!(": then only the {side} must pass the test `{}`", print::term(&test, speller.dialect))
        }
        _ => String::new(),
    }
}
