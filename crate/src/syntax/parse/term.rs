//! What the terms of both families share: calls, `sum` and `if`.

use super::combinator::{Parsed, fail, nested, require};
use super::composition::composition;
use super::expr::{arguments, binder, expr};
use super::input::Input;
use super::token::Class;
use super::{bpa, mistake};
use crate::syntax::{Term, TermKind};

/// Parses the operand of an operator.
pub(super) type Operand = for<'a> fn(Input<'a>) -> Parsed<'a, Term>;

pub(super) fn term(input: Input<'_>) -> Parsed<'_, Term> {
    if input.calculus().is_ccs_family() { composition(input) } else { bpa::choice(input) }
}

/// The term that was read from `start` up to `rest`.
pub(super) fn finish<'a>(start: Input<'a>, rest: Input<'a>, kind: TermKind) -> Parsed<'a, Term> {
    Ok((rest, Term { kind, span: start.span_until(rest) }))
}

#[inline(never)]
pub(super) fn call(input: Input<'_>) -> Parsed<'_, Term> {
    let (rest, arguments) = arguments(input.next())?;
    finish(input, rest, TermKind::Call { name: input.name(), arguments })
}

/// Whether a word such as `sum` or `rec` is followed by the name that it binds, and so is no action.
pub(super) fn binds(keyword: Input<'_>) -> bool {
    let name = keyword.next();
    matches!(name.class(), Class::Lower | Class::Upper)
        && !matches!(name.text(), "by" | "must" | "iff" | "else")
        && !super::statement::starts_statement(name)
}

/// `sum`, `int` or `par`, with its binder and body.
#[inline(never)]
pub(super) fn indexed(input: Input<'_>, body: Operand) -> Parsed<'_, Term> {
    if input.is_caal() {
        return fail(mistake::needs_header(
            input.span(),
            &format!("`{}` needs", input.text()),
            input.calculus().name(),
        ));
    }
    let (rest, binder) = binder(input.next())?;
    let (rest, body) = nested(rest, body)?;
    let body = Box::new(body);
    finish(input, rest, if input.is("par") { TermKind::Par { binder, body } } else { TermKind::Sum { binder, body } })
}

/// `if c then P [else Q]`. An `else` belongs to the nearest `if`.
#[inline(never)]
pub(super) fn if_then_else(input: Input<'_>, branch: Operand) -> Parsed<'_, Term> {
    let (rest, condition) = expr(input.next())?;
    let (rest, ()) = require("then")(rest)?;
    let (mut rest, then) = nested(rest, branch).map(|(rest, then)| (rest, Box::new(then)))?;
    let mut otherwise = None;
    if rest.is("else") {
        (rest, otherwise) = nested(rest.next(), branch).map(|(rest, otherwise)| (rest, Some(Box::new(otherwise))))?;
    }
    finish(input, rest, TermKind::If { condition, then, otherwise })
}
