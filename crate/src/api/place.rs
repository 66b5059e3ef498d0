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

/// A named text that finds places in itself, each in logarithmic time however long its line is.
#[derive(Clone)]
pub(super) struct Source {
    pub name: String,
    pub text: String,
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

impl Source {
    pub fn new(text: String) -> Self {
        let (mut line_starts, mut wide) = (vec![0], Vec::new());
        let mut after = Offset::default();
        for character in text.chars() {
            after.bytes += character.len_utf8() as u32;
            after.characters += 1;
            after.utf16 += character.len_utf16() as u32;
            match character {
                '\r' if text[after.bytes as usize..].starts_with('\n') => {}
                '\r' | '\n' => line_starts.push(after.bytes),
                _ if character.is_ascii() => {}
                _ => wide.push(after),
            }
        }
        Self { name: "-".to_owned(), text, line_starts, wide }
    }

    pub fn place(&self, span: Span) -> Place {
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

    /// A whole line, counted from 1; the last one if there are fewer.
    pub fn line(&self, line: u32) -> Place {
        let start = self.line_starts[(line as usize).clamp(1, self.line_starts.len()) - 1];
        let length = self.text[start as usize..].split(['\r', '\n']).next().map_or(0, str::len);
        self.place(Span { start, end: start + length as u32 })
    }

    fn offset(&self, bytes: u32) -> Offset {
        let before = &self.wide[..self.wide.partition_point(|offset| offset.bytes <= bytes)];
        let last = before.last().copied().unwrap_or_default();
        let ascii = bytes - last.bytes;
        Offset { bytes, characters: last.characters + ascii, utf16: last.utf16 + ascii }
    }
}
