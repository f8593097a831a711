//! From formatted text back to bytes. All but the spaces and new line ends are copied from the file,
//! so even a mixture of encodings or of line ends is kept.

use miniagdac_runtime::encoding::Encoding;

use crate::decode::decode;

/// Encodes `formatted`, which differs only in white space from what `original` decodes to.
pub fn like(original: &[u8], formatted: &str) -> Option<Vec<u8>> {
    let encoding = Encoding::detect(original);
    let text = encoding.decode(original);
    let characters = Characters { encoding, text: &text, bytes: original };
    let newline: Vec<u8> = encoding.encode_ascii(b'\n').collect();
    let first_line_end = characters.clone().find(|(character, _)| *character == '\n');
    let mut line_end = first_line_end.map_or(&newline[..], |(_, bytes)| bytes);

    let mut old = characters.peekable();
    let mut output = Vec::with_capacity(original.len());
    output.extend(old.next_if(|(it, _)| *it == '\u{FEFF}').into_iter().flat_map(|(_, it)| it));
    for character in formatted.chars() {
        match character {
            ' ' => output.extend(encoding.encode_ascii(b' ')),
            '\n' => {
                while old.next_if(|(it, _)| matches!(it, ' ' | '\t')).is_some() {}
                line_end = old.next_if(|(it, _)| *it == '\n').map_or(line_end, |(_, it)| it);
                output.extend(line_end);
            }
            _ => output.extend(old.find(|(it, _)| *it == character)?.1),
        }
    }
    output.extend(old.filter(|(it, _)| *it == '\x1A').flat_map(|(_, it)| it));
    (decode(output.clone()) == formatted).then_some(output)
}

/// Each character of a file, with its bytes. A line end of any kind is one `\n`.
#[derive(Clone)]
struct Characters<'a> {
    encoding: Encoding,
    text: &'a str,
    bytes: &'a [u8],
}

impl<'a> Iterator for Characters<'a> {
    type Item = (char, &'a [u8]);

    fn next(&mut self) -> Option<Self::Item> {
        let character = self.text.chars().next()?;
        let count = if self.text.starts_with("\r\n") { 2 } else { 1 };
        self.text = &self.text[count * character.len_utf8()..];
        let length = count * self.encoding.length_of(character, self.bytes);
        Some((if character == '\r' { '\n' } else { character }, self.bytes.split_off(..length)?))
    }
}
