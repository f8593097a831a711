//! From the bytes of a file, however an editor saved it, to text whose lines end in `\n`.

use miniagdac_runtime::encoding::Encoding;

pub fn decode(bytes: Vec<u8>) -> String {
    let mut text = Encoding::detect(&bytes).decode(&bytes);
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    // DOS tools end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1A').len());
    with_plain_line_ends(text)
}

pub fn with_plain_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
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
