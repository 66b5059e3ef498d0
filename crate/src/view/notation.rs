//! How the views spell terms and steps: in the papers' symbols, and no longer than their place allows.

use super::data::graph::{GraphEdge, StepKind};
use crate::arith::Rational;
use crate::model::Model;
use crate::syntax::print::{self, Notation, Print};
use crate::syntax::{Action, Calculus, Label, Term, TermKind};

/// The parts of a term that are worth building, for a text of at most `LONG` characters.
pub const TERM_SIZE: usize = 120;

/// Lengths in characters: of a lane or a side, of a state in a graph, and of a text with room of its own.
pub const SHORT: usize = 28;
const MEDIUM: usize = 44;
const LONG: usize = 400;

pub fn mathematics(model: &Model, item: &impl Print) -> String {
    shortened(print::text(item, model.dialect(), Notation::Unicode), LONG)
}

/// What a process is called in a sentence or beside a lane.
pub fn name(model: &Model, term: &Term) -> String {
    shortened(mathematics(model, term), SHORT)
}

/// A state in a graph. Where it is too long, the components share the room, since any may be the one that changes.
pub fn label(model: &Model, term: &Term) -> String {
    let whole = mathematics(model, term);
    let (body, operators) = match &term.kind {
        TermKind::Postfixed { body, .. } => (&**body, true),
        _ => (term, false),
    };
    let TermKind::Parallel(parts) = &body.kind else { return shortened(whole, MEDIUM) };
    if whole.chars().count() <= MEDIUM {
        return whole;
    }
    let part = |part: &Term, room| {
        let text = shortened(mathematics(model, part), room);
        if matches!(part.kind, TermKind::Choice(_)) { format!("({text})") } else { text }
    };
    let joined = |room| parts.iter().map(|each| part(each, room)).collect::<Vec<_>>().join(" | ");
    let fitting = [MEDIUM, SHORT, 20, 14].into_iter().map(joined).find(|text| text.chars().count() <= MEDIUM);
    let body = shortened(fitting.unwrap_or_else(|| joined(10)), MEDIUM + SHORT);
    if operators { format!("({body}) …") } else { body }
}

pub fn delay(model: &Model, delay: &Rational) -> String {
    if model.calculus() == Calculus::Tpl { GraphEdge::ticks(delay, 0).label } else { format!("ε({delay})") }
}

pub fn kind(action: Option<&Action>) -> StepKind {
    match action {
        None => StepKind::Wait,
        Some(Action { label: Label::Tau, .. }) => StepKind::Silent,
        Some(_) => StepKind::Action,
    }
}

pub fn shortened(mut text: String, length: usize) -> String {
    if text.chars().nth(length).is_some() {
        text = text.chars().take(length - 1).chain(['…']).collect();
    }
    text
}
