//! One collection. It copies depth first, so that lists and trees come out in the order in which
//! they are walked. Cheney's breadth-first order would interleave the cells of neighbouring lists.
//!
//! What is new and near the stack is *aged*: it goes to a small space that is still young. All else
//! goes to the old generation. The front of a stream is near the stack, so it stays young. Were it
//! promoted, it would die as an old thunk, whose update makes every later cell look alive.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cell::Cell;

use super::object::{Slot, slots};
use super::old::Old;
use super::space::{Region, Space};
use crate::layout::{Header, Kind, Value, WORD, padded};

/// The roots take turns to age so many bytes, so that one large structure cannot take all the room.
const AGEING_TURN: usize = 1024;

/// Each slot must be visited at most once, since the condemned range takes in the copies too.
pub struct Copier<'h, 's> {
    condemned: Region,
    nursery: Region,
    pub aged: Space,
    old: &'h mut Old,
    /// Hears of the code of each closure and suspension.
    on_code: Option<&'h dyn Fn(usize)>,
    /// Slots that point to condemned objects: on the path of the search, waiting for a turn to be
    /// aged, and left over for promotion.
    path: Vec<Slot<'s>>,
    waiting: VecDeque<Slot<'s>>,
    left_over: Vec<Slot<'s>>,
    /// The slots outside the young generation that point to aged objects.
    pub remembered: Vec<Slot<'s>>,
}

impl<'h, 's> Copier<'h, 's> {
    /// # Safety
    /// Every pointer into `condemned` that a visited slot leads to must be that of an object, and
    /// `aged` must be mapped and unused.
    pub unsafe fn new(
        condemned: Region,
        nursery: Region,
        aged: Space,
        old: &'h mut Old,
        on_code: Option<&'h dyn Fn(usize)>,
    ) -> Self {
        let (path, waiting, left_over, remembered) = Default::default();
        Copier { condemned, nursery, aged, old, on_code, path, waiting, left_over, remembered }
    }

    /// Visits a slot that every collection visits.
    #[inline(always)]
    pub fn visit_root(&mut self, slot: Slot<'s>) {
        if self.is_condemned(slot.get()) {
            self.age(slot, 0);
        }
    }

    /// Copies all that the roots lead to.
    pub fn finish_roots(&mut self) {
        while let Some(slot) = self.waiting.pop_front() {
            self.age(slot, AGEING_TURN);
        }
        while let Some(slot) = self.left_over.pop() {
            self.promote(slot);
        }
    }

    /// Visits a slot outside the young generation. Comes after [`Copier::finish_roots`].
    pub fn visit_old(&mut self, slot: Slot<'s>) {
        // A slot that has been remembered twice may already point to a copy.
        if self.is_condemned(slot.get()) && !self.is_aged(slot.get()) {
            self.promote(slot);
        }
    }

    #[inline(always)]
    fn is_condemned(&self, value: Value) -> bool {
        self.condemned.contains(value.0 as usize) && value.is_pointer()
    }

    #[inline(always)]
    fn is_aged(&self, value: Value) -> bool {
        Region::new(self.aged.start..self.aged.next).contains(value.0 as usize)
    }

    /// Copies at least one object, and goes on for a turn of so many bytes.
    #[inline(never)]
    fn age(&mut self, slot: Slot<'s>, turn: usize) {
        let end = self.aged.next + turn;
        let mut next = self.evacuate::<true>(slot);
        while self.aged.next < end
            && let Some(slot) = next.or_else(|| self.path.pop())
        {
            next = self.evacuate::<true>(slot);
        }
        self.waiting.extend(next);
        while let Some(slot) = self.path.pop() {
            self.waiting.push_back(slot);
        }
        // Nothing can come before these any more, and a deep stack has millions.
        if self.aged.next + AGEING_TURN.min(self.aged.capacity() / 4) > self.aged.end {
            while let Some(slot) = self.left_over.pop() {
                self.promote(slot);
            }
        }
    }

    #[inline(never)]
    fn promote(&mut self, slot: Slot<'s>) {
        let mut next = Some(slot);
        while let Some(slot) = next {
            next = self.evacuate::<false>(slot).or_else(|| self.path.pop());
        }
    }

    /// Makes a slot point to the copy of its condemned object. Gives the first field of a new copy
    /// that needs the same, and puts the others on the path.
    #[inline(always)]
    fn evacuate<const AGE: bool>(&mut self, slot: Slot<'s>) -> Option<Slot<'s>> {
        let value = slot.get();
        // SAFETY: by the contract of `new`, and since every object has at least two words.
        let words = unsafe { slots(value.address(), 2) };
        let Some(header) = Header::from_first_word(words[0].get()) else {
            return match Value::cell_size(value.tag()) {
                2 => self.copy::<AGE>(slot, 0, 2, 2),
                _ => self.copy::<AGE>(slot, 0, 4, 4),
            };
        };
        if header == Header::MOVED {
            slot.set(words[1].get());
            if !AGE && self.is_aged(slot.get()) {
                self.remember(slot);
            }
            return None;
        }
        let end = 1 + header.size();
        if header.is(Kind::Constructor) {
            return self.copy::<AGE>(slot, 1, end, padded(end));
        }
        if value.is_thunk() && (header.is(Kind::Evaluated) || header.is(Kind::Alias)) {
            // A thunk that has run is replaced by its value.
            slot.set(words[1].get());
            return self.is_condemned(slot.get()).then_some(slot);
        }
        if let Some(on_code) = self.on_code
            && (header.is(Kind::Closure) || header.is(Kind::Pending))
        {
            on_code(words[1].get().0 as usize);
        }
        let limbs = if header.is(Kind::Big) { header.id() as usize } else { 0 };
        self.copy::<AGE>(slot, 1, end, padded(end + limbs))
    }

    /// For an object of `size` words, of which those from `first` to `end` are values.
    #[inline(always)]
    fn copy<const AGE: bool>(
        &mut self,
        slot: Slot<'s>,
        first: usize,
        end: usize,
        size: usize,
    ) -> Option<Slot<'s>> {
        let value = slot.get();
        let address = if !AGE {
            self.old.take(size * WORD)
        } else if self.nursery.contains(value.0 as usize)
            && let Some(address) = self.aged.take(size * WORD)
        {
            address
        } else {
            self.left_over.push(slot);
            return None;
        };
        // SAFETY: one is a whole object, and the other has just been taken.
        let (from, to) = unsafe { (slots(value.address(), size), slots(address, size)) };
        if size > end + 1 {
            copy_words(from, to);
        }
        let mut next = None;
        for (from, to) in from[first..end].iter().zip(&to[first..end]).rev() {
            to.set(from.get());
            if self.is_condemned(from.get())
                && let Some(later) = next.replace(to)
            {
                prefetch(later.get());
                self.path.push(later);
            }
        }
        if first > 0 {
            (0..2).for_each(|index| to[index].set(from[index].get()));
        }
        let copy = Value(address as u64 + value.tag());
        from[0].set(Value(Header::MOVED.0));
        from[1].set(copy);
        slot.set(copy);
        next
    }

    #[cold]
    fn remember(&mut self, slot: Slot<'s>) {
        self.remembered.push(slot);
    }
}

#[inline(never)]
fn copy_words(from: &[Cell<Value>], to: &[Cell<Value>]) {
    from.iter().zip(to).for_each(|(from, to)| to.set(from.get()));
}

#[inline(always)]
fn prefetch(value: Value) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch may name any address.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(value.0 as *const i8);
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: as above.
    unsafe {
        core::arch::asm!("prfm pldl1keep, [{}]", in(reg) value.0, options(nostack, readonly));
    }
}
