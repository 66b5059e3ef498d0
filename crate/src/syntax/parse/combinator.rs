//! nom parsers over tokens. A mismatch lets another alternative try; every other fault ends the statement.

use nom::error::{ErrorKind, ParseError};
use nom::{IResult, Parser};

use super::input::Input;
use super::mistake;
use super::token::Class;
use crate::syntax::{Diagnostic, Identifier, Span, limit};

pub(super) type Parsed<'a, T> = IResult<Input<'a>, T, Fault>;

pub(super) enum Fault {
    Mismatch,
    Reported(Box<Diagnostic>),
}

impl ParseError<Input<'_>> for Fault {
    fn from_error_kind(_: Input<'_>, _: ErrorKind) -> Self {
        Self::Mismatch
    }

    fn append(_: Input<'_>, _: ErrorKind, other: Self) -> Self {
        other
    }
}

#[cold]
pub(super) fn fail<T>(diagnostic: Diagnostic) -> Result<T, nom::Err<Fault>> {
    Err(nom::Err::Failure(Fault::Reported(Box::new(diagnostic))))
}

/// Fails with a message and a hint.
#[cold]
pub(super) fn refuse<T>(span: Span, message: impl Into<String>, hint: impl Into<String>) -> Result<T, nom::Err<Fault>> {
    fail(Diagnostic::error(span, message).hint(hint))
}

/// Fails because the token is not `wanted`, with the likeliest cause.
#[cold]
#[inline(never)]
pub(super) fn expected<T>(input: Input<'_>, wanted: &str) -> Result<T, nom::Err<Fault>> {
    fail(mistake::unexpected(input, wanted))
}

/// The token, or a mismatch.
pub(super) fn token<'a>(text: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| if input.is(text) { Ok((input.next(), ())) } else { Err(nom::Err::Error(Fault::Mismatch)) }
}

/// The token, which must be there.
pub(super) fn require<'a>(text: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| if input.is(text) { Ok((input.next(), ())) } else { expected(input, &format!("`{text}`")) }
}

/// The partner of the bracket at `opening`.
#[inline(never)]
pub(super) fn close<'a>(opening: Input<'a>, text: &str, input: Input<'a>) -> Result<Input<'a>, nom::Err<Fault>> {
    if input.is(text) { Ok(input.next()) } else { fail(mistake::unclosed(opening, text, input)) }
}

/// `inner` between two brackets, of which the first must be there.
pub(super) fn enclosed<'a, T>(
    opening: &'static str,
    mut inner: impl Parser<Input<'a>, Output = T, Error = Fault>,
    closing: &'static str,
) -> impl FnMut(Input<'a>) -> Parsed<'a, T> {
    move |input| {
        let (rest, ()) = require(opening)(input)?;
        let (rest, value) = inner.parse(rest)?;
        Ok((close(input, closing, rest)?, value))
    }
}

/// One or more items with commas between them. nom's own lists need an input that can be sliced.
pub(super) fn listed<'a, T>(item: impl Fn(Input<'a>) -> Parsed<'a, T>) -> impl Fn(Input<'a>) -> Parsed<'a, Vec<T>> {
    move |mut input| {
        let mut items = Vec::with_capacity(1);
        loop {
            let (rest, value) = item(input)?;
            items.push(value);
            if !rest.is(",") {
                return Ok((rest, items));
            }
            input = rest.next();
        }
    }
}

/// The operand of an operator that nests without brackets.
#[inline]
pub(super) fn nested<'a, T>(mut input: Input<'a>, operand: impl FnOnce(Input<'a>) -> Parsed<'a, T>) -> Parsed<'a, T> {
    if input.operators >= limit::NESTING {
        return fail(mistake::too_deep(input, "operators such as `sum`, `if` and `not`"));
    }
    input.operators += 1;
    let mut parsed = operand(input);
    if let Ok((rest, _)) = &mut parsed {
        rest.operators -= 1;
    }
    parsed
}

/// A name in upper case, of a `noun` such as "process".
pub(super) fn upper_name<'a>(noun: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, Identifier> {
    move |input| match input.class() {
        Class::Upper => Ok((input.next(), Identifier { name: input.name(), span: input.span() })),
        Class::Lower => fail(mistake::wrong_case(input, noun)),
        _ => expected(input, &format!("the name of a {noun}")),
    }
}

/// The words that mean something else wherever a value may stand.
pub(super) fn is_expression_keyword(word: &str) -> bool {
    matches!(word, "and" | "or" | "not" | "true" | "false" | "inf" | "in" | "if" | "then" | "else" | "iff" | "assert")
}

/// The name of a value, such as a "variable", where it is declared.
pub(super) fn lower_name<'a>(noun: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, Identifier> {
    move |input| match input.class() {
        Class::Lower if is_expression_keyword(input.text()) => fail(mistake::reserved(input, noun)),
        Class::Lower => Ok((input.next(), Identifier { name: input.name(), span: input.span() })),
        Class::Upper => fail(mistake::wrong_case(input, noun)),
        _ => expected(input, &format!("the name of a {noun}")),
    }
}

/// A word with hyphens in it, such as `pcrl-abs`, and its place.
pub(super) fn hyphenated<'a>(wanted: &'static str) -> impl Fn(Input<'a>) -> Parsed<'a, (&'a str, Span)> {
    move |input| {
        if !input.is_word() {
            return expected(input, wanted);
        }
        let mut rest = input.next();
        while rest.is_attached() && (rest.is("-") || rest.is_word()) {
            rest = rest.next();
        }
        Ok((rest, (input.text_until(rest), input.span_until(rest))))
    }
}
