//! One collection: Cheney's algorithm, with two places to copy to.
//!
//! What the stack reaches first is *aged*: it goes to a small space that is still young. All else
//! goes straight to the old generation. The front of a stream is near the stack, so it stays young.
//! Were it promoted, it would die as an old thunk, whose update makes every later cell look alive.

use alloc::vec::Vec;
use core::ops::Range;

use super::object::{Object, Slot};
use crate::layout::{Header, Kind, Value, WORD};
use crate::system::limit;

/// Set in the header of an object that has been copied. The rest is then the new value.
const MOVED: u64 = 1 << 63;
const PREFETCH_DISTANCE: usize = 1024;

/// A range of addresses that is filled from its start.
#[derive(Clone, Copy, Debug, Default)]
pub struct Space {
    pub start: usize,
    pub next: usize,
    pub end: usize,
}

impl Space {
    pub fn new(addresses: Range<usize>) -> Space {
        Space { start: addresses.start, next: addresses.start, end: addresses.end }
    }

    pub fn capacity(&self) -> usize {
        self.end - self.start
    }

    pub fn used(&self) -> usize {
        self.next - self.start
    }
}

/// A range of addresses, in the form that takes one comparison to test.
#[derive(Clone, Copy, Default)]
pub struct Region {
    start: usize,
    size: usize,
}

impl Region {
    pub fn new(addresses: Range<usize>) -> Region {
        Region { start: addresses.start, size: addresses.len() }
    }

    fn contains(self, address: usize) -> bool {
        address.wrapping_sub(self.start) < self.size
    }
}

/// Copies out of the young generation, and if `MAJOR`, out of the old one too.
pub struct Copier<const MAJOR: bool> {
    pub from_young: Region,
    pub from_old: Region,
    pub aged: Space,
    pub old: Space,
    /// The copies in `old` from here on have not had their fields visited.
    pub scanned: usize,
    /// The words outside the young generation that point to aged objects.
    pub remembered: Vec<Slot>,
}

impl<const MAJOR: bool> Copier<MAJOR> {
    /// Visits a word that every collection visits.
    #[inline(always)]
    pub fn visit_root(&mut self, slot: Slot) {
        self.visit::<true>(slot);
    }

    /// Visits a word outside the young generation. Comes after [`Copier::finish_ageing`].
    #[inline(always)]
    pub fn visit_old(&mut self, slot: Slot) {
        self.visit::<false>(slot);
    }

    /// Visits the fields of the aged objects, and gives `on_code` the code of each that has some.
    pub fn finish_ageing(&mut self, mut on_code: impl FnMut(usize)) {
        let mut next = self.aged.start;
        while next < self.aged.next {
            next = self.scan::<true>(Object(next), &mut on_code);
        }
    }

    /// The same for the promoted objects.
    #[inline(never)]
    pub fn finish_promoting(&mut self, mut on_code: impl FnMut(usize)) {
        while self.scanned < self.old.next {
            self.scanned = self.scan::<false>(Object(self.scanned), &mut on_code);
        }
    }

    /// Gives the address after the object.
    #[inline(always)]
    fn scan<const AGE: bool>(&mut self, object: Object, on_code: &mut impl FnMut(usize)) -> usize {
        let header = object.header();
        if !header.is(Kind::Constructor) {
            if header.is(Kind::Big) {
                return object.0 + size_in_bytes(object, header);
            }
            if MAJOR && (header.is(Kind::Closure) || header.is(Kind::Pending)) {
                on_code(object.field(0).get().0 as usize);
            }
        }
        let (mut slot, end) = (object.field(0), object.field(header.size()));
        while slot != end {
            self.visit::<AGE>(slot);
            slot = slot.plus(1);
        }
        end.0
    }

    #[inline(always)]
    fn visit<const AGE: bool>(&mut self, slot: Slot) {
        let mut value = slot.get();
        while let Some(object) = Object::of(value).filter(|&object| self.is_condemned(object)) {
            let header = object.header();
            if header.0 & MOVED != 0 {
                let moved = Value(header.0 & !MOVED);
                if !AGE && (self.aged.start..self.aged.end).contains(&(moved.0 as usize)) {
                    remember(&mut self.remembered, slot);
                }
                return slot.set(moved);
            }
            if header.kind_byte() < Kind::Evaluated as u8 {
                let copy = self.copy::<AGE>(object, header).with_tag(value.0 & Value::TAG_MASK);
                object.set_header(Header(copy.0 | MOVED));
                return slot.set(copy);
            }
            // A thunk that has run is replaced by its value.
            value = object.field(0).get();
            slot.set(value);
        }
    }

    #[inline(always)]
    fn is_condemned(&self, object: Object) -> bool {
        MAJOR && self.from_old.contains(object.0) || self.from_young.contains(object.0)
    }

    #[inline(always)]
    fn copy<const AGE: bool>(&mut self, object: Object, header: Header) -> Object {
        let bytes = size_in_bytes(object, header);
        let is_new = header.0 & (Header::OLD | AGED) == 0;
        let (space, mark) = if AGE && is_new && self.aged.next + bytes <= self.aged.end {
            (&mut self.aged, AGED)
        } else {
            (&mut self.old, Header::OLD)
        };
        let copy = Object(space.next);
        space.next += bytes;
        if space.next > space.end {
            limit::out_of_memory();
        }
        // Neighbours tend to be copied one after the other.
        prefetch(object.0 + PREFETCH_DISTANCE);
        copy.copy_fields_from(object, bytes / WORD - 1);
        copy.set_header(Header(header.0 | mark));
        copy
    }
}

/// Set in the header of an object that has been aged, and is promoted if it survives again.
const AGED: u64 = 1 << 62;

#[inline(always)]
fn size_in_bytes(object: Object, header: Header) -> usize {
    let limbs = if header.is(Kind::Big) { object.limbs().len() } else { 0 };
    (1 + header.size() + limbs) * WORD
}

#[cold]
fn remember(remembered: &mut Vec<Slot>, slot: Slot) {
    remembered.push(slot);
}

#[inline(always)]
fn prefetch(address: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch may name any address.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address as *const i8);
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: as above.
    unsafe {
        core::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly));
    }
}
