//! From bytes of the source to lines, columns and the UTF-16 offsets that editors count in.

use std::ops::Range;

use serde::Serialize;

use crate::syntax::Span;

/// A stretch of the source.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Place {
    /// The line on which it starts, from 1. It is 0 for what is not in the source, such as a term given as an argument.
    pub line: u32,
    /// The character of that line at which it starts, from 1.
    pub column: u32,
    /// Its start, in UTF-16 code units from the start of the text.
    pub from: u32,
    /// Its end, likewise.
    pub to: u32,
    /// Whether it lies in the goals of an exercise, and not in the answer.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub locked: bool,
    /// The same stretch in bytes of UTF-8.
    #[serde(skip)]
    pub bytes: Range<usize>,
}

/// Finds places in one text, each in logarithmic time however long its line is.
pub(super) struct Places {
    line_starts: Vec<u32>,
    /// The offset just after each character outside ASCII.
    wide: Vec<Offset>,
}

/// One position, counted in three ways.
#[derive(Clone, Copy, Default)]
struct Offset {
    bytes: u32,
    characters: u32,
    utf16: u32,
}

impl Places {
    pub fn new(text: &str) -> Self {
        let mut places = Self { line_starts: vec![0], wide: Vec::new() };
        let mut after = Offset::default();
        for character in text.chars() {
            after.bytes += character.len_utf8() as u32;
            after.characters += 1;
            after.utf16 += character.len_utf16() as u32;
            match character {
                '\r' if text[after.bytes as usize..].starts_with('\n') => {}
                '\r' | '\n' => places.line_starts.push(after.bytes),
                _ if character.is_ascii() => {}
                _ => places.wide.push(after),
            }
        }
        places
    }

    pub fn of(&self, span: Span) -> Place {
        let line = self.line_starts.partition_point(|&start| start <= span.start);
        let start = self.offset(span.start);
        Place {
            line: line as u32,
            column: start.characters - self.offset(self.line_starts[line - 1]).characters + 1,
            from: start.utf16,
            to: self.offset(span.end).utf16,
            locked: false,
            bytes: span.start as usize..span.end as usize,
        }
    }

    fn offset(&self, bytes: u32) -> Offset {
        let before = &self.wide[..self.wide.partition_point(|offset| offset.bytes <= bytes)];
        let last = before.last().copied().unwrap_or_default();
        let ascii = bytes - last.bytes;
        Offset { bytes, characters: last.characters + ascii, utf16: last.utf16 + ascii }
    }
}
