//! From the bytes of a file, however an editor saved it, to text whose lines end in `\n`.

pub fn decode(bytes: Vec<u8>) -> String {
    let mut text = match *bytes {
        // Without a byte-order mark, a wide encoding shows in the zeros of its first character.
        [0xFF, 0xFE, 0, 0, ..] | [1..=0x7F, 0, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0x7F, ..] => utf32(&bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes())),
    };
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1A').len());
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    with_replacements(characters, rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, rest) = bytes.as_chunks();
    with_replacements(units.iter().copied().map(unit).map(char::from_u32), rest)
}

/// What is no character becomes U+FFFD, which the lexer reports unless it is in a comment.
fn with_replacements(characters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> String {
    let cut_short = (!rest.is_empty()).then_some(None);
    characters.chain(cut_short).map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// UTF-8 where it is valid, and Latin-1 elsewhere.
fn mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| match byte {
            // Windows puts its quotes and dashes where Latin-1 has control characters.
            0x91..=0x97 => ['‘', '’', '“', '”', '•', '–', '—'][usize::from(byte - 0x91)],
            _ => char::from(byte),
        }));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::decode;

    const TEXT: &str = "-- café 𝔸\nlet x = y\n";

    #[test]
    fn wide_encodings_with_and_without_a_mark() {
        for text in [TEXT.to_owned(), format!("\u{FEFF}{TEXT}")] {
            let scalars = || text.chars().map(u32::from);
            assert_eq!(decode(text.encode_utf16().flat_map(u16::to_le_bytes).collect()), TEXT);
            assert_eq!(decode(text.encode_utf16().flat_map(u16::to_be_bytes).collect()), TEXT);
            assert_eq!(decode(scalars().flat_map(u32::to_le_bytes).collect()), TEXT);
            assert_eq!(decode(scalars().flat_map(u32::to_be_bytes).collect()), TEXT);
            assert_eq!(decode(text.into_bytes()), TEXT);
        }
    }

    #[test]
    fn line_ends_of_every_kind() {
        assert_eq!(decode(b"a\r\nb\rc\n\x1A".to_vec()), "a\nb\nc\n");
    }

    #[test]
    fn latin_1_beside_utf_8() {
        assert_eq!(decode(b"caf\xE9 caf\xC3\xA9 x\x92".to_vec()), "café café x’");
    }

    #[test]
    fn a_file_cut_inside_a_character_is_marked() {
        assert_eq!(decode(b"\xFF\xFEa\0b".to_vec()), "a\u{FFFD}");
    }
}
