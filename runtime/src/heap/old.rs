//! The old generation: a row of chunks.
//!
//! The first touch of a page costs more than copying objects into it. So the chunks that a major
//! collection has emptied stay mapped, and are the next to be filled.

use alloc::vec::Vec;
use core::ops::Range;

use super::space::Space;
use crate::system::{limit, pages};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Chunk {
    Unmapped,
    Free,
    Used,
    /// Is being emptied by a major collection.
    Condemned,
}

pub struct Old {
    start: usize,
    chunk_size: usize,
    chunks: Vec<Chunk>,
    /// The chunks that are being filled: one, or those of a large object.
    space: Space,
    /// The size of the used chunks that have been left behind.
    filled: usize,
    pub mapped: usize,
    /// To map more than this is to be out of memory.
    pub allowance: usize,
}

impl Old {
    pub fn new(start: usize, chunk_size: usize) -> Old {
        let (chunks, space) = Default::default();
        Old { start, chunk_size, chunks, space, filled: 0, mapped: 0, allowance: 0 }
    }

    pub fn used(&self) -> usize {
        self.filled + self.space.used()
    }

    pub fn end(&self) -> usize {
        self.addresses(0..self.chunks.len()).end
    }

    fn addresses(&self, chunks: Range<usize>) -> Range<usize> {
        self.start + chunks.start * self.chunk_size..self.start + chunks.end * self.chunk_size
    }

    /// Gives the address of so many bytes.
    #[inline(always)]
    pub fn take(&mut self, bytes: usize) -> usize {
        self.space.take(bytes).unwrap_or_else(|| self.take_from_new_chunks(bytes))
    }

    #[cold]
    fn take_from_new_chunks(&mut self, bytes: usize) -> usize {
        let count = bytes.div_ceil(self.chunk_size);
        let find = |suits: fn(&Chunk) -> bool| {
            self.chunks.windows(count).position(|run| run.iter().all(suits))
        };
        let first = find(|&chunk| chunk == Chunk::Free)
            .or_else(|| find(|chunk| matches!(chunk, Chunk::Free | Chunk::Unmapped)))
            .unwrap_or(self.chunks.len());
        self.chunks.resize(self.chunks.len().max(first + count), Chunk::Unmapped);
        for index in first..first + count {
            if core::mem::replace(&mut self.chunks[index], Chunk::Used) == Chunk::Unmapped {
                self.mapped += self.chunk_size;
                self.trim(self.allowance);
                if self.mapped > self.allowance || !pages::map_at(self.addresses(index..index + 1))
                {
                    limit::out_of_memory();
                }
            }
        }
        self.filled += self.space.capacity();
        self.space = Space::new(self.addresses(first..first + count));
        self.space.take(bytes).expect("the chunks have room")
    }

    pub fn start_major(&mut self) {
        self.change(Chunk::Used, Chunk::Condemned);
        (self.space, self.filled) = (Space::default(), 0);
    }

    pub fn finish_major(&mut self) {
        self.change(Chunk::Condemned, Chunk::Free);
    }

    fn change(&mut self, from: Chunk, to: Chunk) {
        self.chunks.iter_mut().filter(|chunk| **chunk == from).for_each(|chunk| *chunk = to);
    }

    /// Gives free chunks back to the system, until at most so many bytes are mapped.
    pub fn trim(&mut self, bytes: usize) {
        let mut end = self.chunks.len();
        while self.mapped > bytes
            && let Some(index) = self.chunks[..end].iter().rposition(|&it| it == Chunk::Free)
        {
            // SAFETY: nothing points into a free chunk.
            unsafe { pages::unmap(self.addresses(index..index + 1)) };
            (self.chunks[index], end) = (Chunk::Unmapped, index);
            self.mapped -= self.chunk_size;
        }
    }
}
