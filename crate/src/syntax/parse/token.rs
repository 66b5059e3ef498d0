//! Words, digits and symbols. A decimal is three tokens, because only the parser knows whether `2.0` is one.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::{anychar, digit1, satisfy};
use nom::combinator::{recognize, value, verify};
use nom::{IResult, Parser};

use super::plain::OVERLINE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Lower,
    Upper,
    /// A word with a bar over it: a co-name.
    Overlined,
    Digits,
    Symbol,
    /// An opening bracket past the limit of nesting. No rule accepts it.
    TooDeep,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub class: Class,
    pub first_on_line: bool,
    pub start: u32,
    pub end: u32,
}

type Lexed<'a, T> = IResult<&'a str, T, ()>;

/// The symbols of two characters. `&&` is here only to be named in an error.
const PAIRS: [&str; 13] = ["..", "-.", "==", "!=", "<=", ">=", "<|", "|>", "|=", "||", ">>", "~~", "&&"];

/// The first token at or after `offset`.
pub(super) fn token_at(text: &str, offset: u32, caal: bool) -> Token {
    let (rest, first_on_line) = skip_blank(&text[offset as usize..], offset == 0, caal);
    let (after, class) = alt((|rest| word(rest, caal), value(Class::Digits, digit1), value(Class::Symbol, symbol)))
        .parse(rest)
        .unwrap_or((rest, Class::End));
    Token { class, first_on_line, start: (text.len() - rest.len()) as u32, end: (text.len() - after.len()) as u32 }
}

/// Skips spaces and comments, and tells whether what follows is the first mark on its line.
fn skip_blank(mut rest: &str, mut first_on_line: bool, caal: bool) -> (&str, bool) {
    loop {
        if let Ok((after, spaces)) = spaces(rest) {
            first_on_line |= spaces.contains(['\n', '\r']);
            rest = after;
        }
        match comment(rest, caal || first_on_line) {
            Ok((after, _)) => rest = after,
            Err(_) => return (rest, first_on_line),
        }
    }
}

/// DOS editors end a file with Ctrl-Z.
fn spaces(text: &str) -> Lexed<'_, &str> {
    take_while1(|c| matches!(c, ' ' | '\t'..='\r' | '\x1A')).parse(text)
}

fn comment(text: &str, star_opens: bool) -> Lexed<'_, &str> {
    let opening = alt((tag("//"), verify(tag("*"), |_: &str| star_opens)));
    recognize((opening, take_till(|c| c == '\n' || c == '\r'))).parse(text)
}

fn word(text: &str, caal: bool) -> Lexed<'_, Class> {
    let inner = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == OVERLINE || caal && "?!'-#^".contains(c);
    let spelling = (satisfy(|c| c.is_ascii_alphabetic()), take_while(inner), take_while(|c| c == '\''));
    recognize(spelling)
        .map(|word: &str| match word.starts_with(|c: char| c.is_ascii_uppercase()) {
            true => Class::Upper,
            false if word.is_ascii() => Class::Lower,
            false => Class::Overlined,
        })
        .parse(text)
}

fn symbol(text: &str) -> Lexed<'_, &str> {
    match text.split_at_checked(2) {
        Some((pair, rest)) if PAIRS.contains(&pair) => Ok((rest, pair)),
        _ => recognize(anychar).parse(text),
    }
}
