//! Between bytes and characters, without loss. A byte that is not UTF-8 stands for a low surrogate,
//! which no valid text holds. Python calls this `surrogateescape`.

use alloc::vec::Vec;

const ESCAPE: u32 = 0xdc00;

pub fn decode(mut bytes: &[u8]) -> impl Iterator<Item = u32> {
    core::iter::from_fn(move || {
        let first = *bytes.first()?;
        let (code, length) = if first.is_ascii() { (first.into(), 1) } else { decode_first(bytes) };
        bytes = &bytes[length..];
        Some(code)
    })
}

/// With the number of its bytes.
#[inline(never)]
fn decode_first(bytes: &[u8]) -> (u32, usize) {
    let length = bytes[0].leading_ones() as usize;
    let character =
        bytes.get(..length).and_then(|it| core::str::from_utf8(it).ok()?.chars().next());
    character.map_or((ESCAPE + u32::from(bytes[0]), 1), |it| (it.into(), length))
}

#[inline(always)]
pub fn encode(code: u64, bytes: &mut Vec<u8>) {
    match code {
        ..0x80 | 0xdc80..=0xdcff => bytes.push(code as u8),
        _ => {
            let character = u32::try_from(code).ok().and_then(char::from_u32);
            let character = character.unwrap_or(char::REPLACEMENT_CHARACTER);
            bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
    }
}

/// A place that is at most three bytes before `place`, and inside no character.
pub fn boundary(bytes: &[u8], place: usize) -> usize {
    let is_start = |&it: &usize| bytes[it] & 0xc0 != 0x80;
    (place.saturating_sub(3)..=place).rev().find(is_start).unwrap_or(place)
}

/// The length without a last character that more bytes may finish.
pub fn finished(bytes: &[u8]) -> usize {
    let last = bytes.len().checked_sub(1).map_or(0, |it| boundary(bytes, it));
    match core::str::from_utf8(&bytes[last..]) {
        Err(error) if error.error_len().is_none() => last,
        _ => bytes.len(),
    }
}
