//! The parser. It returns a tree and errors, never one without the other, in time linear in the source.
//!
//! It knows the calculus, and refuses what that calculus lacks. It recurses only as deep as the source nests.

mod action;
mod bpa;
mod ccs;
mod claim;
mod combinator;
mod expr;
mod formula;
mod header;
mod input;
mod mistake;
mod plain;
mod statement;
mod term;
mod token;

use combinator::Parsed;
use input::{Input, Reading};
use token::Class;

use super::{Assertion, Calculus, Diagnostic, Dialect, Expr, File, Formula, Name, Span, StatementKind, Term, limit};

/// Reads a file. A statement that cannot be read gives one error, and the others are still read.
pub fn parse(source: &str) -> (File, Vec<Diagnostic>) {
    let mut reading = Reading::new(if source.len() > limit::SOURCE_BYTES { "" } else { source }, Calculus::Ccs.into());
    let mut file = File { dialect: reading.dialect, statements: Vec::new() };
    if source.len() > limit::SOURCE_BYTES {
        return (file, vec![limit::source_too_long()]);
    }
    let dialect = dialect(&mut reading);
    file.dialect = reading.dialect;
    let errors = match dialect.and_then(|()| read_statements(reading.start(), &mut file)) {
        Ok(errors) => errors,
        Err(fault) => {
            skip_statements(reading.start(), &mut file);
            vec![fault]
        }
    };
    (file, errors)
}

/// Sets the dialect by the header, or by the want of one.
fn dialect(reading: &mut Reading<'_>) -> Result<(), Diagnostic> {
    let start = reading.start();
    if header::starts_header(start) {
        let calculus = header::header(start).map_err(|fault| statement::explain(start, fault))?.1;
        reading.dialect.calculus = calculus;
    } else {
        reading.dialect.caal = true;
        reading.dialect.calculus = header::caal_calculus(reading.start());
    }
    Ok(())
}

/// The errors of single statements; or the one error that leaves the calculus, and so every statement, in doubt.
fn read_statements(mut input: Input<'_>, file: &mut File) -> Result<Vec<Diagnostic>, Diagnostic> {
    let mut errors = Vec::new();
    if !input.is_caal() {
        input = header::header(input).map_err(|fault| statement::explain(input, fault))?.0;
        if !input.is(";") {
            if !statement::starts_statement(input) {
                return Err(mistake::unfinished(input));
            }
            errors.push(mistake::unfinished(input));
        }
    }
    while let Some(start) = next_statement(input) {
        if header::starts_header(start) {
            return Err(mistake::late_header(start));
        }
        if errors.len() == limit::ERRORS {
            errors.push(mistake::too_many_errors(start));
            file.statements.iter_mut().for_each(abandon_assertion);
            break;
        }
        let (rest, statement, error) = statement::statement(start);
        file.statements.push(statement);
        errors.extend(error);
        input = rest;
    }
    Ok(errors)
}

/// An assertion cannot be trusted in a file that was not read to its end.
fn abandon_assertion(statement: &mut super::Statement) {
    if let StatementKind::Assert(assertion) = &mut statement.kind {
        *assertion = None;
    }
}

/// Keeps only the places of the assertions, each of which is then bad.
fn skip_statements(mut input: Input<'_>, file: &mut File) {
    file.statements.clear();
    while let Some(start) = next_statement(input) {
        let (rest, statement) = statement::skip(start);
        if matches!(statement.kind, StatementKind::Assert(_)) {
            file.statements.push(statement);
        }
        input = rest;
    }
}

fn next_statement(input: Input<'_>) -> Option<Input<'_>> {
    input.tokens().find(|input| !input.is(";")).map(Input::outermost)
}

/// Reads a term on its own.
pub fn parse_term(text: &str, dialect: impl Into<Dialect>) -> Result<Term, Diagnostic> {
    fragment(text, dialect.into(), term::term)
}

pub fn parse_expr(text: &str, dialect: impl Into<Dialect>) -> Result<Expr, Diagnostic> {
    fragment(text, dialect.into(), expr::expr)
}

pub fn parse_formula(text: &str, dialect: impl Into<Dialect>) -> Result<Formula, Diagnostic> {
    fragment(text, dialect.into(), formula::formula)
}

/// Reads `[assert] [not] CLAIM [iff c]`.
pub fn parse_assertion(text: &str, dialect: impl Into<Dialect>) -> Result<Assertion<Term>, Diagnostic> {
    fragment(text, dialect.into(), |input| claim::assertion(if input.is("assert") { input.next() } else { input }))
}

/// Reads all of the text, but for a `;` at its end.
fn fragment<T>(text: &str, dialect: Dialect, parser: for<'a> fn(Input<'a>) -> Parsed<'a, T>) -> Result<T, Diagnostic> {
    if text.len() > limit::SOURCE_BYTES {
        return Err(limit::source_too_long());
    }
    let reading = Reading::new(text, dialect);
    let (rest, value) = parser(reading.start()).map_err(|fault| statement::explain(reading.start(), fault))?;
    let rest = if rest.is(";") { rest.next() } else { rest };
    if rest.class() == Class::End { Ok(value) } else { Err(mistake::unexpected(rest, "nothing more")) }
}

/// The words of a text that are in no comment, each with its place.
pub fn words(text: &str, dialect: Dialect) -> Vec<(Name, Span)> {
    let reading = Reading::new(text, dialect);
    reading.start().tokens().filter(|input| input.is_word()).map(|input| (input.name(), input.span())).collect()
}
