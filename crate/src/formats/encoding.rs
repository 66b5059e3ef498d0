//! From bytes to text, however an editor saved them.

use std::io::Read;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// The bytes at the start of a file that are enough to tell its encoding and its kind.
pub const HEAD_BYTES: usize = 4096;

/// Reads UTF-8, UTF-16 and Windows-1252, and drops a byte-order mark. Line ends stay as they are.
///
/// Each byte that is not UTF-8 is read as Windows-1252, so a file that two editors have saved is read too.
pub fn decode(bytes: &[u8]) -> String {
    if let Some(encoding) = utf16(bytes) {
        return encoding.decode_with_bom_removal(bytes).0.into_owned();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes).utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

/// A whole file as a stream, with UTF-16 turned into UTF-8. `head` is its start, and `rest` all that follows.
pub fn stream<'a>(head: &'a [u8], rest: impl Read + 'a) -> Box<dyn Read + 'a> {
    match utf16(head) {
        None => Box::new(head.chain(rest)),
        encoding => {
            Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).strip_bom(true).build(head.chain(rest)))
        }
    }
}

/// UTF-16 is known by its byte-order mark, or by the zero byte that each ASCII character has.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return [UTF_16LE, UTF_16BE].contains(&encoding).then_some(encoding);
    }
    let units = || bytes[..bytes.len().min(HEAD_BYTES)].chunks_exact(2);
    let is_mostly_ascii = |high: usize| {
        let ascii = units().filter(|unit| unit[high] == 0 && unit[1 - high].is_ascii()).count();
        4 * ascii > units().len() && !units().any(|unit| unit == [0, 0])
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(high, _)| is_mostly_ascii(high)).map(|(_, encoding)| encoding)
}
