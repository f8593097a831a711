//! The heap: two generations, both collected by copying.

mod copy;
mod lists;
pub mod object;
mod old;
mod policy;
mod roots;
mod space;
#[cfg(test)]
pub mod tests;
mod young;

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};
use core::mem::take;

use crate::layout::{Constant, Header, Kind, Registers, Value, WORD, padded};
use crate::system::{limit, stack, statistics};
use crate::tables::{RootMap, Wire};
use copy::Copier;
use object::{Slot, slots};
use old::Old;
use policy::Policy;
use roots::{ConstantSearch, Sites};
use space::{Region, Space};
use young::Young;

/// The parts of a [`Program`](crate::layout::Program) that the heap works on.
pub struct Mutator {
    pub registers: &'static Registers,
    pub scratch: &'static [Cell<Value>],
    pub constants: &'static [Constant],
    pub code: &'static [usize],
    pub root_map: &'static [u8],
}

pub struct Heap {
    mutator: Mutator,
    /// Decoded by the first collection.
    sites: Option<Sites>,
    policy: Policy,
    young: Young,
    old: Old,
    /// The slots outside the young generation that may point into it.
    remembered: Vec<Slot<'static>>,
    /// Allocation up to this address is in the statistics.
    counted: usize,
    /// The runtime's own roots.
    pub held: Vec<Value>,
    /// The frame through which generated code has called the runtime, or 0.
    pub frame: usize,
    /// How many scratch words are roots.
    pub scratch_roots: usize,
    /// The node of the code that runs after the current eval.
    pub later: u32,
}

impl Heap {
    /// # Safety
    /// Whenever it allocates, each root must hold a value that was made or kept by this heap or
    /// lies in the program's data, and `frame` must be 0 or lead to the frames in the root map.
    pub unsafe fn new(mutator: Mutator, is_stressed: bool) -> Heap {
        let (policy, young) = (Policy::new(is_stressed), Young::new());
        let mut heap = Heap {
            mutator,
            sites: None,
            old: Old::new(young.addresses().end, policy.chunk_size(limit::for_heap())),
            young,
            policy,
            remembered: Vec::new(),
            counted: 0,
            held: Vec::new(),
            frame: 0,
            scratch_roots: 0,
            later: 0,
        };
        heap.open_nursery(0);
        heap
    }

    pub fn scratch(&self, index: usize) -> Slot<'static> {
        &self.mutator.scratch[index]
    }

    fn pointer(&self) -> usize {
        self.mutator.registers.heap_pointer.get()
    }

    /// Gives the address of so many words, which have been reserved.
    fn claim(&mut self, words: usize) -> usize {
        self.mutator.registers.heap_pointer.replace(self.pointer() + padded(words) * WORD)
    }

    /// An object with this header, or else a cell, whose fields `field` gives from the last to the
    /// first. It may collect, before `field` runs.
    pub fn allocate(
        &mut self,
        tag: u64,
        header: Option<Header>,
        mut field: impl FnMut(&mut Heap, usize) -> Value,
    ) -> Value {
        let first = usize::from(header.is_some());
        let size = first + header.map_or(Value::cell_size(tag), Header::size);
        self.reserve(size);
        let address = self.claim(size);
        // SAFETY: the words have just been reserved.
        for (index, word) in unsafe { slots(address, size) }.iter().enumerate().rev() {
            word.set(match header {
                Some(header) if index == 0 => Value(header.0),
                _ => field(self, index - first),
            });
        }
        Value(address as u64 + tag)
    }

    /// The number that `write` leaves in room for so many limbs, of which it says how many count.
    /// It may collect, before `write` runs.
    #[inline(always)]
    pub fn build_number(&mut self, room: usize, write: impl FnOnce(&mut [u64]) -> usize) -> Value {
        self.reserve(1 + room);
        // SAFETY: the words have just been reserved.
        let words =
            unsafe { core::slice::from_raw_parts_mut(self.pointer() as *mut u64, 1 + room) };
        let count = write(&mut words[1..]);
        if let (0 | 1, Some(small)) = (count, Value::small(*words.get(1).unwrap_or(&0))) {
            return small;
        }
        let id = u32::try_from(count).unwrap_or_else(|_| limit::out_of_memory());
        words[0] = Header::new(Kind::Big, id, 0).0;
        Value(self.claim(1 + count) as u64 + Value::OBJECT_TAG)
    }

    /// Collects, unless `words` can be allocated without filling the nursery.
    #[inline(always)]
    pub fn reserve(&mut self, words: usize) {
        if self.pointer() + padded(words) * WORD >= self.young.nursery.end {
            self.collect(words * WORD);
        }
    }

    /// # Safety
    /// The address must be that of a field of an object, or of the value of a constant.
    pub unsafe fn remember(&mut self, address: usize) {
        // Beside a nursery of gigabytes, the write barrier takes aged objects for old ones.
        if !self.young.addresses().contains(&address) {
            // SAFETY: an old object stays where it is until a major collection drops this list.
            self.remembered.push(unsafe { &slots(address, 1)[0] });
        }
    }

    pub fn pop(&mut self) -> Value {
        self.held.pop().expect("a value is held")
    }

    /// Brings the statistics up to date.
    pub fn count_allocation(&mut self) {
        statistics::ALLOCATED.add(self.pointer() - self.counted);
        self.counted = self.pointer();
        statistics::PEAK_HEAP.raise_to(self.used());
    }

    fn used(&self) -> usize {
        self.old.used() + self.young.aged.used() + self.pointer() - self.young.nursery.start
    }

    /// Starts a nursery with room for more than `needed` bytes.
    fn open_nursery(&mut self, needed: usize) {
        let roots = stack::depth() + self.held.len() * WORD;
        let affordable = limit::for_heap().saturating_sub(self.old.used()) / 8;
        let size = self.policy.nursery_size(roots, affordable);
        self.young.resize(size.max((4 * needed).next_power_of_two()), affordable);
        self.old.trim(self.policy.mapping().min(self.old.used() + affordable));
        self.counted = self.young.nursery.start;
        self.mutator.registers.heap_pointer.set(self.counted);
        limit::charge_heap(self.young.size() + self.old.mapped);
    }

    #[cold]
    fn collect(&mut self, needed: usize) {
        let start = statistics::microseconds();
        self.count_allocation();
        let room = limit::for_heap().saturating_sub(self.young.size());
        let (used, old) = (self.used(), self.old.used());
        self.old.allowance = room;
        // A major collection holds the old generation twice, so that must stay within half.
        let aged = if used <= room / 2 && old <= self.policy.threshold() {
            statistics::MINOR_COLLECTIONS.add(1);
            let aged = self.copy(false);
            self.policy.note_minor(used - old, self.old.used() - old + aged.used());
            aged
        } else {
            statistics::MAJOR_COLLECTIONS.add(1);
            self.old.start_major();
            let aged = self.copy(true);
            self.old.finish_major();
            statistics::PEAK_HEAP.raise_to(used + self.old.used());
            self.policy.note_major(old, self.old.used());
            // Closer to the limit than this, a program would do little else than collect.
            if self.old.used() > room / 16 * 7 {
                limit::out_of_memory();
            }
            aged
        };
        if self.policy.is_stressed {
            self.young.poison(self.pointer());
        }
        self.young.aged = aged;
        self.open_nursery(needed);
        statistics::COLLECTING_MICROSECONDS.add(statistics::microseconds() - start);
    }

    /// Copies what is alive, and gives the survivors that stay young.
    fn copy(&mut self, is_major: bool) -> Space {
        let Mutator { mut root_map, code, scratch, constants, .. } = self.mutator;
        let sites =
            &*self.sites.get_or_insert_with(|| Sites::new(RootMap::decode(&mut root_map), code));
        let search = (is_major && !constants.is_empty())
            .then(|| RefCell::new(ConstantSearch::new(sites, constants, self.later)));
        let on_code = search.as_ref().map(|search| |code| search.borrow_mut().reach_code(code));
        let young = self.young.addresses();
        let condemned = Region::new(young.start..if is_major { self.old.end() } else { young.end });
        let nursery = Region::new(young.start..self.mutator.registers.heap_pointer.get());
        let on_code = on_code.as_ref().map(|it| it as &dyn Fn(usize));
        // SAFETY: by the contract of `new`.
        let mut copier =
            unsafe { Copier::new(condemned, nursery, self.young.spare(), &mut self.old, on_code) };

        scratch[..self.scratch_roots].iter().for_each(|slot| copier.visit_root(slot));
        // SAFETY: by the contract of `new`.
        unsafe {
            sites.walk(
                self.frame,
                |node| search.iter().for_each(|it| it.borrow_mut().reach(node)),
                |slot| copier.visit_root(slot),
            );
        }
        // SAFETY: the vector is not touched before the copier has finished, which keeps no root.
        let held = unsafe { slots(self.held.as_mut_ptr() as usize, self.held.len()) };
        held.iter().rev().for_each(|slot| copier.visit_root(slot));
        copier.finish_roots();

        let remembered = take(&mut self.remembered);
        if !is_major {
            remembered.into_iter().for_each(|slot| copier.visit_old(slot));
        }
        if let Some(search) = &search {
            let next_value = || search.borrow_mut().next_value();
            core::iter::from_fn(next_value).for_each(|slot| copier.visit_old(slot));
            search.borrow().sweep();
        }
        self.remembered = copier.remembered;
        copier.aged
    }
}
