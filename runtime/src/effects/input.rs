//! Standard input, handed out by the line, by the chunk or whole.

use alloc::vec::Vec;

use super::{System, utf8};

const READ_SIZE: usize = 64 << 10;
/// As a list, so many characters still fit in the cache.
const CHUNK_SIZE: usize = 4096;

#[derive(Default)]
pub struct Input {
    bytes: Vec<u8>,
    /// What lies before has been handed out.
    start: usize,
    has_ended: bool,
}

impl Input {
    fn unread(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    fn take(&mut self, count: usize) -> &[u8] {
        self.start += count;
        &self.bytes[self.start - count..self.start]
    }

    /// Says whether there was more.
    fn fill(&mut self, system: &mut impl System) -> bool {
        if self.has_ended {
            return false;
        }
        self.bytes.drain(..core::mem::take(&mut self.start));
        let length = self.bytes.len();
        self.bytes.resize(length + READ_SIZE, 0);
        // Whoever writes the input may be waiting for the output.
        system.flush();
        let count = system.read(&mut self.bytes[length..]);
        self.bytes.truncate(length + count);
        self.has_ended = count == 0;
        !self.has_ended
    }

    pub fn line(&mut self, system: &mut impl System) -> Option<&[u8]> {
        let mut searched = 0;
        loop {
            if let Some(place) = self.unread()[searched..].iter().position(|&byte| byte == b'\n') {
                let line = &self.take(searched + place + 1)[..searched + place];
                return Some(line.strip_suffix(b"\r").unwrap_or(line));
            }
            searched = self.unread().len();
            if !self.fill(system) {
                return (searched > 0).then(|| self.take(searched));
            }
        }
    }

    /// It never ends inside a character.
    pub fn chunk(&mut self, system: &mut impl System) -> Option<&[u8]> {
        loop {
            let count = match self.unread() {
                unread if unread.len() > CHUNK_SIZE => utf8::boundary(unread, CHUNK_SIZE),
                unread if self.has_ended => unread.len(),
                unread => utf8::finished(unread),
            };
            if count > 0 {
                return Some(self.take(count));
            }
            if !self.fill(system) && self.unread().is_empty() {
                return None;
            }
        }
    }

    pub fn rest(&mut self, system: &mut impl System) -> &[u8] {
        while self.fill(system) {}
        self.take(self.unread().len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives its bytes a few at a time.
    struct Trickle<'a>(&'a [u8], fastrand::Rng);

    impl System for Trickle<'_> {
        fn write(&mut self, _: &[u8]) {}
        fn write_error(&mut self, _: &[u8]) {}
        fn flush(&mut self) {}
        fn read(&mut self, buffer: &mut [u8]) -> usize {
            let most = if self.1.bool() { 4 } else { 3 * CHUNK_SIZE };
            let piece = self.0.split_off(..self.1.usize(1..most).min(self.0.len())).unwrap();
            buffer[..piece.len()].copy_from_slice(piece);
            piece.len()
        }
    }

    #[test]
    fn lines_lose_only_their_ends() {
        for seed in 0..50 {
            let mut system = Trickle(b"a\r\n\n\rb\r\r\nlast\r", fastrand::Rng::with_seed(seed));
            let mut input = Input::default();
            let lines: Vec<_> =
                core::iter::from_fn(|| input.line(&mut system).map(<[u8]>::to_vec)).collect();
            assert_eq!(lines, [&b"a"[..], b"", b"\rb\r", b"last\r"]);
        }
    }

    #[test]
    fn chunks_decode_as_the_whole_does_and_encode_to_it() {
        let pieces: [&[u8]; 7] = [
            b"a",
            "é".as_bytes(),
            "€".as_bytes(),
            "😀".as_bytes(),
            b"\x80",
            b"\xf0\x9f",
            b"\xed\xa0\x80",
        ];
        for seed in 0..50 {
            let mut random = fastrand::Rng::with_seed(seed);
            let text: Vec<u8> =
                (0..5000).flat_map(|_| pieces[random.usize(..7)]).copied().collect();
            let (mut system, mut input, mut codes) =
                (Trickle(&text, random), Input::default(), vec![]);
            while let Some(chunk) = input.chunk(&mut system) {
                assert!((1..=CHUNK_SIZE).contains(&chunk.len()));
                codes.extend(utf8::decode(chunk));
            }
            assert!(codes.iter().copied().eq(utf8::decode(&text)));
            let mut again = vec![];
            codes.into_iter().for_each(|code| utf8::encode(code.into(), &mut again));
            assert_eq!(again, text);
        }
    }
}
