//! From bytes to text, however an editor saved them.

use std::io::{self, Cursor, Read};

/// The bytes at the start of a file that are enough to tell its encoding and its kind.
pub const HEAD_BYTES: usize = 4096;

/// What Windows-1252 has from byte 0x80 on, where it differs from Latin-1.
///
/// A library of encodings would bring the tables of all the others into the page's download.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

/// The order of the two bytes in a unit of UTF-16.
type ByteOrder = fn([u8; 2]) -> u16;

/// Reads UTF-8, UTF-16 and Windows-1252, and drops a byte-order mark. Line ends stay as they are.
pub fn decode(bytes: &[u8]) -> String {
    let mut text = utf16(bytes).map_or_else(|| from_bytes(bytes), |order| from_utf16(bytes, order));
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    text
}

/// Each byte that is not UTF-8 is read as Windows-1252, so a file that two editors have saved is read too.
pub fn from_bytes(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(
            chunk
                .invalid()
                .iter()
                .map(|&byte| WINDOWS_1252.chars().nth(usize::from(byte & 0x7F)).unwrap_or(byte.into())),
        );
    }
    text
}

fn from_utf16(bytes: &[u8], order: ByteOrder) -> String {
    let units = bytes.as_chunks().0.iter().map(|&unit| order(unit));
    char::decode_utf16(units).map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// A whole file as a stream, with UTF-16 turned into UTF-8. `head` is its start, and `rest` all that follows.
pub fn stream<'a>(head: &'a [u8], rest: impl Read + 'a) -> Box<dyn Read + 'a> {
    match utf16(head) {
        None => Box::new(head.chain(rest)),
        Some(order) => Box::new(Transcoder { input: head.chain(rest), order, ready: Cursor::default() }),
    }
}

struct Transcoder<R> {
    input: R,
    order: ByteOrder,
    ready: Cursor<String>,
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ready.position() == self.ready.get_ref().len() as u64 {
            let mut bytes = Vec::new();
            self.input.by_ref().take(HEAD_BYTES as u64).read_to_end(&mut bytes)?;
            let splits_pair = bytes.last_chunk().is_some_and(|&unit| (0xD800..0xDC00).contains(&(self.order)(unit)));
            self.input.by_ref().take(if splits_pair { 2 } else { 0 }).read_to_end(&mut bytes)?;
            self.ready = Cursor::new(from_utf16(&bytes, self.order));
        }
        self.ready.read(buffer)
    }
}

/// UTF-16 is known by its byte-order mark, or by the zero byte that each ASCII character has.
fn utf16(bytes: &[u8]) -> Option<ByteOrder> {
    let units = || bytes[..bytes.len().min(HEAD_BYTES)].chunks_exact(2);
    let is_mostly_ascii = |high: usize| {
        let ascii = units().filter(|unit| unit[high] == 0 && unit[1 - high].is_ascii()).count();
        4 * ascii > units().len() && !units().any(|unit| unit == [0, 0])
    };
    let orders: [(usize, ByteOrder); 2] = [(1, u16::from_le_bytes), (0, u16::from_be_bytes)];
    let is_marked = |order: ByteOrder| bytes.first_chunk().is_some_and(|&unit| order(unit) == 0xFEFF);
    let marked = orders.into_iter().find(|&(_, order)| is_marked(order));
    marked.or_else(|| orders.into_iter().find(|&(high, _)| is_mostly_ascii(high))).map(|(_, order)| order)
}
