//! From byte offsets to the places that people and editors count in.

/// A place in the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    /// From 1. A line ends in LF, CR or CRLF.
    pub line: u32,
    /// From 1, in characters.
    pub column: u32,
    /// From 0, in UTF-16 units of the text as it is: an index into a JavaScript string.
    pub utf16: u32,
}

/// Bytes between two stored positions. They bound the cost of a look-up however long the lines are.
const STRIDE: usize = 256;

/// An index of one text.
#[derive(Clone, Debug)]
pub struct Lines<'a> {
    text: &'a [u8],
    /// The position of every [`STRIDE`]th byte.
    marks: Vec<Position>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut lines = Self { text: text.as_bytes(), marks: vec![Position { line: 1, column: 1, utf16: 0 }] };
        for mark in 0..text.len() / STRIDE {
            lines.marks.push(lines.walk(mark, (mark + 1) * STRIDE));
        }
        lines
    }

    /// The position of a byte. An offset past the end counts as the end.
    pub fn position(&self, offset: u32) -> Position {
        let offset = self.text.len().min(offset as usize);
        self.walk(offset / STRIDE, offset)
    }

    /// The byte at an index in UTF-16 units.
    pub fn offset(&self, utf16: u32) -> u32 {
        let mark = self.marks.partition_point(|mark| mark.utf16 <= utf16) - 1;
        let (mut offset, mut units) = (mark * STRIDE, self.marks[mark].utf16);
        while offset < self.text.len() && (units < utf16 || utf16_units(self.text[offset]) == 0) {
            units += utf16_units(self.text[offset]);
            offset += 1;
        }
        offset as u32
    }

    fn walk(&self, mark: usize, end: usize) -> Position {
        let mut position = self.marks[mark];
        for offset in mark * STRIDE..end {
            let byte = self.text[offset];
            position.utf16 += utf16_units(byte);
            if byte == b'\n' || byte == b'\r' && self.text.get(offset + 1) != Some(&b'\n') {
                position.line += 1;
                position.column = 1;
            } else {
                position.column += utf16_units(byte).min(1);
            }
        }
        position
    }
}

/// The UTF-16 units of the character that starts with this byte of UTF-8, or 0 inside a character.
fn utf16_units(byte: u8) -> u32 {
    match byte {
        0x80..=0xBF => 0,
        0xF0.. => 2,
        _ => 1,
    }
}
