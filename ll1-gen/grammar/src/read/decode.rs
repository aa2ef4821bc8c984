//! From the bytes of a file to its text.

use std::borrow::Cow;
use std::fmt;

/// Decodes UTF-8, or UTF-16 that has a byte-order mark. The mark is kept, as U+FEFF.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, DecodeError> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(DecodeError::new(Cause::Utf32, String::new())),
        [0xFF, 0xFE, ..] => decode_utf16(bytes, u16::from_le_bytes).map(Cow::Owned),
        [0xFE, 0xFF, ..] => decode_utf16(bytes, u16::from_be_bytes).map(Cow::Owned),
        _ => str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| {
            let (valid, rest) = bytes.split_at(error.valid_up_to());
            let cause = if is_unmarked_utf16(bytes) { Cause::UnmarkedUtf16 } else { Cause::Byte(rest[0]) };
            DecodeError::new(cause, String::from_utf8_lossy(valid).into_owned())
        }),
    }
}

/// Bytes that are not text in an encoding that ll1 reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    /// Where decoding stopped, in bytes of UTF-8: the length of `decoded`.
    pub offset: usize,
    /// The text before the fault.
    pub decoded: String,
    cause: Cause,
}

/// Whether the first characters look like ASCII with zero bytes between them, which is also valid UTF-8.
pub fn is_unmarked_utf16(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(64)];
    start.len() >= 4 && start.iter().filter(|&&byte| byte == 0).count() * 3 >= start.len()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    Byte(u8),
    UnmarkedUtf16,
    BrokenUtf16,
    Utf32,
}

impl DecodeError {
    fn new(cause: Cause, decoded: String) -> Self {
        Self { offset: decoded.len(), decoded, cause }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause {
            Cause::Byte(byte) => write!(
                f,
                "byte 0x{byte:02X} is not valid UTF-8: the file is binary, or in an encoding such as Latin-1 or Windows-1252"
            ),
            Cause::UnmarkedUtf16 => {
                f.write_str("the file is not UTF-8: it is binary, or UTF-16 without a byte-order mark")
            }
            Cause::BrokenUtf16 => f.write_str("the file is marked as UTF-16, but has half a character"),
            Cause::Utf32 => f.write_str("the file's encoding is UTF-32"),
        }?;
        f.write_str("; save it as UTF-8")
    }
}

impl std::error::Error for DecodeError {}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, DecodeError> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => return Err(DecodeError::new(Cause::BrokenUtf16, text)),
        }
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(DecodeError::new(Cause::BrokenUtf16, text)) }
}
