//! The encodings that editors save text in. The compiler reads source files by the same rule.

use alloc::string::String;

#[derive(Clone, Copy)]
pub struct Encoding {
    /// The bytes of a code unit: UTF-8, UTF-16 or UTF-32.
    pub(super) width: usize,
    is_big_endian: bool,
}

impl Encoding {
    /// Without a byte-order mark, a wide encoding shows in the zeros of its first character.
    pub fn detect(start: &[u8]) -> Encoding {
        let (width, is_big_endian) = match start {
            [0xFF, 0xFE, 0, 0, ..] | [1..=0xFF, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0xFF, ..] => (4, true),
            [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => (2, false),
            [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => (2, true),
            _ => (1, false),
        };
        Encoding { width, is_big_endian }
    }

    /// Whether no further bytes can change what is detected.
    pub(super) fn is_settled(start: &[u8]) -> bool {
        start.len() >= 4 || !matches!(start, [] | [_] | [_, 0, ..] | [0xFF, 0xFE, ..])
    }

    /// A unit that is cut short is U+FFFD.
    pub(super) fn unit(self, bytes: &[u8]) -> u32 {
        let push = |unit, byte: &u8| unit << 8 | u32::from(*byte);
        match self.is_big_endian {
            _ if bytes.len() < self.width => char::REPLACEMENT_CHARACTER.into(),
            true => bytes.iter().fold(0, push),
            false => bytes.iter().rfold(0, push),
        }
    }

    /// Bytes that are not UTF-8 are Latin-1. Wider units that are no character become U+FFFD.
    pub fn decode(self, bytes: &[u8]) -> String {
        let units = bytes.chunks(self.width).map(|bytes| self.unit(bytes));
        let or_replacement = |it: Option<char>| it.unwrap_or(char::REPLACEMENT_CHARACTER);
        match self.width {
            4 => units.map(char::from_u32).map(or_replacement).collect(),
            2 => {
                let characters = char::decode_utf16(units.map(|unit| unit as u16));
                characters.map(Result::ok).map(or_replacement).collect()
            }
            _ => bytes.utf8_chunks().fold(String::with_capacity(bytes.len()), |mut text, chunk| {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().iter().copied().map(latin_1));
                text
            }),
        }
    }

    /// How many bytes at the start of `bytes` were decoded as `character`.
    pub fn length_of(self, character: char, bytes: &[u8]) -> usize {
        let is_utf_8 = || bytes.starts_with(character.encode_utf8(&mut [0; 4]).as_bytes());
        bytes.len().min(match self.width {
            1 if is_utf_8() => character.len_utf8(),
            2 => 2 * character.len_utf16(),
            width => width,
        })
    }

    pub fn encode_ascii(self, character: u8) -> impl Iterator<Item = u8> {
        let place = if self.is_big_endian { self.width - 1 } else { 0 };
        (0..self.width).map(move |index| if index == place { character } else { 0 })
    }
}

/// Windows puts its quotes and dashes where Latin-1 has control characters.
fn latin_1(byte: u8) -> char {
    match byte {
        0x91..=0x97 => ['‘', '’', '“', '”', '•', '–', '—'][usize::from(byte - 0x91)],
        _ => char::from(byte),
    }
}
