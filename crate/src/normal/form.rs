//! The form that each calculus promises, and the proof of an equation through it.

use rustc_hash::FxHashSet;

use super::context::Context;
use super::derivation::{Derivation, Marked};
use super::fact::Fact;
use super::laws::Rule;
use super::read::Reader;
use super::rewriter::{Depth, Goal, Place, Rewriter};
use super::rules::tpl;
use super::terms::{Id, Op, Over, Recursion};
use super::trail::Trail;
use crate::budget::Budget;
use crate::discrete;
use crate::model::{Halt, Model, NodeId};
use crate::shortcut::Shortcuts;
use crate::syntax::{Assertion, Calculus, Claim, Formula};

const FIRST_STEP: &str = "The term is recursive, so only its first step is expanded. This is no full normal form.";
const HEAD: &str =
    "The term is recursive, so this is a head normal form: what follows an action or a tick is not expanded.";
const NOT_UNIQUE: &str = "This form is bisimilar to the term, but it is not unique: \
                          the time of an action does not determine all that follows it.";
const NOT_UNIQUE_OVER_NAT: &str = "This form is bisimilar to the term, but it is not unique: \
                                   it has an infinite sum whose summands differ in more than a step of 1 in time.";
const IRREDUCIBLE: &str = "This form is bisimilar to the term, but it is not unique, and no full normal form: \
                           a range or a condition in it is no interval of times.";
const TOO_LONG: &str = "The derivation is too long to show; try a part of the term.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Steps {
    With,
    Without,
}

#[derive(Clone, Debug)]
pub struct NormalForm {
    /// Which form it is, such as `Fokkink's normal form`.
    pub title: &'static str,
    pub form: Marked,
    /// Whether a bisimilar term of which this is true as well has the very same form.
    pub is_unique: bool,
    /// Where the form or its derivation falls short.
    pub remark: Option<String>,
    /// If it was asked for, and is not too long.
    pub derivation: Option<Derivation>,
}

#[derive(Clone, Debug)]
pub enum Proof {
    /// From the left term down to the common normal form, which the first `down` steps reach, and up to the right.
    Found { derivation: Derivation, down: usize },
    /// Why the normal forms prove nothing, as a sentence.
    Lacking(String),
}

pub fn normalize(model: &Model, term: NodeId, steps: Steps, budget: &Budget) -> Result<NormalForm, Halt> {
    let mut rewriter = Rewriter::new(model, Reader::new(model, term), budget);
    rewriter.trail = (steps == Steps::With).then(Trail::default);
    let start = rewriter.reader.term(term, &mut rewriter.terms)?;
    let form = rewriter.form(term, start)?;
    let shortfall = rewriter.shortfall(form);
    let marked = Marked::of(&rewriter, form, None)?;
    let derivation = rewriter.derivation(start, form)?;
    let too_long = (steps == Steps::With && derivation.is_none()).then_some(TOO_LONG);
    let remarks: Vec<&str> = shortfall.into_iter().chain(too_long).collect();
    let is_canonical = matches!(model.calculus(), Calculus::Bpa | Calculus::Ltccs(_)) && !rewriter.has_params(form);
    Ok(NormalForm {
        title: title(model.calculus(), rewriter.terms.recursion(form) != Recursion::None),
        form: marked,
        is_unique: is_canonical && shortfall.is_none(),
        remark: (!remarks.is_empty()).then(|| remarks.join(" ")),
        derivation,
    })
}

/// Proves two terms of `bpa` or `ltccs` equal by the laws.
pub fn prove(model: &Model, left: NodeId, right: NodeId, budget: &Budget) -> Result<Proof, Halt> {
    if !matches!(model.calculus(), Calculus::Bpa | Calculus::Ltccs(_)) {
        return Ok(Proof::Lacking(
            "Only `bpa` and `ltccs` have the unique normal forms that a proof goes through.".into(),
        ));
    }
    let (left, right) = (normalize(model, left, Steps::With, budget)?, normalize(model, right, Steps::With, budget)?);
    let reason = match (left.derivation, right.derivation) {
        _ if left.form.term != right.form.term && left.is_unique && right.is_unique => {
            "The normal forms differ, so the terms are not equal."
        }
        _ if left.form.term != right.form.term => {
            "The normal forms differ, but they are unique only for terms with no recursion and no `param` \
             in which the time of each action determines what follows it."
        }
        (Some(down), Some(up)) => return Ok(Proof::Found { down: down.steps.len(), derivation: down.and_back(up) }),
        _ => TOO_LONG,
    };
    Ok(Proof::Lacking(reason.into()))
}

fn title(calculus: Calculus, is_recursive: bool) -> &'static str {
    match calculus {
        Calculus::Tpl if is_recursive => "Hennessy and Regan's head normal form",
        _ if is_recursive => "First step",
        Calculus::Tpl => "Hennessy and Regan's strong normal form",
        Calculus::Ccs | Calculus::Tccs => "Sum of prefixes",
        Calculus::Ltccs(_) => "Jeffrey's normal form",
        Calculus::Bpa => "Fokkink's normal form",
        Calculus::Pcrl => "Basic term",
        Calculus::PcrlAbs(_) => "Well-timed, deadlock-saturated basic term",
        Calculus::PcrlRel => "Deadlock-saturated basic term",
    }
}

impl Rewriter<'_> {
    fn form(&mut self, root: NodeId, start: Id) -> Result<Id, Halt> {
        let context = self.outermost()?;
        let mut form = start;
        if self.is_recursive(form) {
            form = if self.calculus == Calculus::Tpl {
                self.head_form(root, form, &context)?
            } else {
                self.down_to(Depth::Head, form, &context)?
            };
        }
        // The recursive part may have turned out to be out of reach.
        if !self.is_recursive(form) {
            form = self.down_to(Depth::Full, form, &context)?;
        }
        match self.calculus {
            Calculus::Tpl if !self.is_recursive(form) => self.strong_form(form, &context),
            Calculus::Bpa | Calculus::Ltccs(_) => {
                let partition = self.partition(form, start, &context)?;
                self.record_whole(Rule::GatherConditions.gives(partition));
                Ok(partition)
            }
            _ => Ok(form),
        }
    }

    fn is_recursive(&self, id: Id) -> bool {
        self.terms.recursion(id) != Recursion::None
    }

    fn down_to(&mut self, depth: Depth, id: Id, context: &Context) -> Result<Id, Halt> {
        let place = if self.calculus.is_pcrl() { Place::Whole } else { Place::Cases };
        self.run(self.site(id, Goal { depth, place, tidy: true }, context.clone()))
    }

    /// Theorem 4.13 of Hennessy and Regan. Only a term that does not diverge has a head normal form.
    fn head_form(&mut self, root: NodeId, start: Id, context: &Context) -> Result<Id, Halt> {
        let claim = Claim::Satisfies { process: root, formula: Formula::Diverges };
        let assertion = Assertion { negated: false, claim, iff: None };
        if discrete::decide(self.model, &assertion, Shortcuts::ALL, self.budget)?.holds {
            let omega = self.terms.operator(Op::Omega, Vec::new());
            let fact = Fact::new("its silent steps go on for ever, or reach an undefined term");
            self.record_whole(Rule::Diverges.because(fact, omega));
            return Ok(omega);
        }
        let form = self.down_to(Depth::Silent, start, context)?;
        let form = if self.is_recursive(form) { tpl::with_timeouts(&mut self.terms, form) } else { form };
        self.record_whole(Rule::Patience.gives(form));
        Ok(form)
    }

    /// Lemma 4.11 of Hennessy and Regan.
    fn strong_form(&mut self, form: Id, context: &Context) -> Result<Id, Halt> {
        let extended = tpl::with_later_offers(&mut self.terms, form);
        if self.probe(extended, Goal { depth: Depth::Full, place: Place::Cases, tidy: true }, context)? == form {
            return Ok(form);
        }
        let fact = Fact::new("this is a normal form; a strong one also offers what each silent step leads to");
        self.record_whole(Rule::OfferBesideTau.because(fact, extended));
        self.down_to(Depth::Full, extended, context)
    }

    fn derivation(&self, start: Id, form: Id) -> Result<Option<Derivation>, Halt> {
        let Some(trail) = self.trail.as_ref().filter(|trail| trail.is_open() || start == form) else { return Ok(None) };
        match Derivation::of(self, start, if start == form { &[] } else { &trail.groups }) {
            Err(Halt::Undecided(_)) => Ok(None),
            derivation => derivation.map(Some),
        }
    }

    /// Each subterm, once.
    fn subterms(&self, root: Id) -> FxHashSet<Id> {
        let (mut seen, mut open) = (FxHashSet::from_iter([root]), vec![root]);
        while let Some(id) = open.pop() {
            open.extend(self.terms.node(id).children.iter().filter(|&&child| seen.insert(child)));
        }
        seen
    }

    fn has_params(&self, form: Id) -> bool {
        self.subterms(form).into_iter().any(|id| self.terms.node(id).values.iter().any(|value| value.mentions_param()))
    }

    /// Why the form is not all that its calculus promises.
    fn shortfall(&self, form: Id) -> Option<&'static str> {
        if self.is_recursive(form) {
            return Some(if self.calculus == Calculus::Tpl { HEAD } else { FIRST_STEP });
        }
        let has_families = matches!(self.calculus, Calculus::Bpa | Calculus::Ltccs(_));
        let mut shortfall = None;
        for id in self.subterms(form) {
            let summand = self.summand(id);
            match self.terms.op(id) {
                Op::Nil
                | Op::Omega
                | Op::Choice
                | Op::If
                | Op::Timeout
                | Op::Ticks
                | Op::Wait
                | Op::Act(_)
                | Op::Window(_) => {}
                Op::Sum(_) if self.calculus.is_pcrl() => {}
                Op::Sum(Over::Times { .. }) if has_families => match summand {
                    None => return Some(IRREDUCIBLE),
                    Some(summand) if !self.is_dense() && !self.is_uniform(&summand) => {
                        shortfall = Some(NOT_UNIQUE_OVER_NAT)
                    }
                    Some(summand) if summand.family().is_none() => shortfall = Some(NOT_UNIQUE),
                    Some(_) => {}
                },
                _ => return Some(IRREDUCIBLE),
            }
        }
        shortfall
    }
}
