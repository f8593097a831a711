//! The heap: two generations, both collected by copying.

mod copy;
pub mod object;
mod policy;
mod roots;
#[cfg(test)]
pub mod tests;
mod young;

use alloc::vec::Vec;
use core::mem::{offset_of, take};

use crate::layout::{Header, Kind, Registers, Value, WORD};
use crate::system::pages::Pages;
use crate::system::{limit, stack, statistics};
use crate::tables::{RootMap, Wire};
use copy::{Copier, Region, Space};
use object::{Object, Slot};
use policy::Policy;
use roots::{ConstantSearch, Sites};
use young::Young;

/// The parts of a [`Program`](crate::layout::Program) that the heap works on.
pub struct Mutator {
    pub registers: Slot,
    pub constants: Slot,
    pub code: &'static [usize],
    pub root_map: &'static [u8],
}

pub struct Heap {
    mutator: Mutator,
    /// Decoded by the first collection.
    sites: Option<Sites>,
    policy: Policy,
    young: Young,
    old: Space,
    /// Keeps the memory of `old`.
    old_pages: Option<Pages>,
    /// The words outside the young generation that may point into it.
    remembered: Vec<Slot>,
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
    pub fn new(mutator: Mutator, is_stressed: bool) -> Heap {
        let policy = Policy::new(is_stressed);
        let mut heap = Heap {
            mutator,
            sites: None,
            young: Young::new(policy.nursery_size(0, limit::for_heap())),
            policy,
            old: Space::default(),
            old_pages: None,
            remembered: Vec::new(),
            counted: 0,
            held: Vec::new(),
            frame: 0,
            scratch_roots: 0,
            later: 0,
        };
        heap.open_nursery();
        heap
    }

    /// The word of the [`Registers`] at this offset.
    pub fn register(&self, offset: usize) -> Slot {
        Slot(self.mutator.registers.0 + offset)
    }

    pub fn scratch(&self, index: usize) -> Slot {
        self.register(size_of::<Registers>()).plus(index)
    }

    fn pointer(&self) -> usize {
        self.register(offset_of!(Registers, heap_pointer)).get().0 as usize
    }

    fn set_pointer(&mut self, address: usize) {
        self.register(offset_of!(Registers, heap_pointer)).set(Value(address as u64));
    }

    /// An object whose `words` after the header the caller must fill at once. It may collect.
    pub fn allocate(&mut self, header: Header, words: usize) -> Object {
        self.reserve(1 + words);
        let object = Object(self.pointer());
        self.set_pointer(object.field(words).0);
        object.set_header(header);
        object
    }

    /// The number that `write` leaves in room for so many limbs, of which it says how many count.
    /// It may collect, before `write` runs.
    #[inline(always)]
    pub fn build_number(&mut self, room: usize, write: impl FnOnce(&mut [u64]) -> usize) -> Value {
        self.reserve(2 + room);
        let start = Object(self.pointer()).field(1).0 as *mut u64;
        // SAFETY: the words have just been reserved.
        let limbs = unsafe { core::slice::from_raw_parts_mut(start, room) };
        let count = write(limbs);
        if let (0 | 1, Some(small)) = (count, Value::small(*limbs.first().unwrap_or(&0))) {
            return small;
        }
        let object = self.allocate(Header::new(Kind::Big, 0, 1), 1 + count);
        object.field(0).set(Value(count as u64));
        object.value()
    }

    /// Collects, unless `words` can be allocated without passing the limit.
    pub fn reserve(&mut self, words: usize) {
        if self.pointer() + words * WORD > self.young.nursery().end {
            self.collect(words * WORD);
        }
    }

    pub fn remember(&mut self, slot: Slot) {
        self.remembered.push(slot);
    }

    pub fn pop(&mut self) -> Value {
        self.held.pop().expect("a value is held")
    }

    /// Brings the statistics up to date.
    pub fn count_allocation(&mut self) {
        statistics::ALLOCATED.add(self.pointer() - self.counted);
        self.counted = self.pointer();
        statistics::PEAK_HEAP.raise_to(self.old.used() + self.young_used());
    }

    fn young_used(&self) -> usize {
        self.pointer() - self.young.nursery().start + self.young.aged.used()
    }

    fn open_nursery(&mut self) {
        let nursery = self.young.nursery();
        self.set_pointer(nursery.start);
        self.counted = nursery.start;
        self.register(offset_of!(Registers, heap_limit)).set(Value(nursery.end as u64));
        limit::charge_heap(self.young.size() + self.old.used());
    }

    /// Leaves a nursery of at least `needed` bytes.
    #[cold]
    fn collect(&mut self, needed: usize) {
        let start = statistics::microseconds();
        self.count_allocation();
        let roots = stack::depth() + self.held.len() * WORD;
        let free = limit::for_heap().saturating_sub(self.old.used());
        let size = self.policy.nursery_size(roots, free).max((4 * needed).next_power_of_two());
        let resized = (size != self.young.nursery().len()).then(|| Young::new(size));
        let next_young = resized.as_ref().unwrap_or(&self.young);
        let room = limit::for_heap().saturating_sub(next_young.size().max(self.young.size()));

        let spare = next_young.spare();
        let fullest = self.old.used() + self.young_used();
        // A major collection holds the old generation twice, so that must stay within half.
        let fits = fullest <= self.old.capacity().min(room / 2);
        let aged = if fits && self.old.used() <= self.policy.threshold() {
            self.collect_minor(spare)
        } else {
            self.collect_major(spare, size, room)
        };

        if self.policy.is_stressed {
            self.young.poison(self.pointer());
        }
        if let Some(resized) = resized {
            self.young = resized;
        }
        self.young.aged = aged;
        self.open_nursery();
        statistics::COLLECTING_MICROSECONDS.add(statistics::microseconds() - start);
    }

    /// Gives the survivors that stay young.
    fn collect_minor(&mut self, spare: Space) -> Space {
        statistics::MINOR_COLLECTIONS.add(1);
        let sites = self.take_sites();
        let mut copier = self.copier::<false>(spare, self.old);
        self.visit_roots(&sites, &mut copier, |_| {});
        copier.finish_ageing(|_| {});
        take(&mut self.remembered).into_iter().for_each(|slot| copier.visit_old(slot));
        copier.finish_promoting(|_| {});

        let survived = copier.old.next - self.old.next + copier.aged.used();
        self.policy.note_minor(self.young_used(), survived);
        (self.sites, self.old, self.remembered) = (Some(sites), copier.old, copier.remembered);
        copier.aged
    }

    /// The same, where the old generation and its copy must fit in `room`.
    fn collect_major(&mut self, spare: Space, nursery_size: usize, room: usize) -> Space {
        statistics::MAJOR_COLLECTIONS.add(1);
        let fullest = self.old.used() + self.young_used();
        let capacity = (self.policy.threshold_after(fullest) + 2 * nursery_size).min(room / 2);
        let pages = Pages::new(capacity);
        let start = pages.addresses().start;
        // Closer to the limit than this, a program would do little else than collect.
        let most = capacity.min(room / 16 * 7).min(room.saturating_sub(self.old.used()) / 8 * 7);
        limit::charge_heap(self.young.size() + self.old.used() + most.min(fullest));

        let sites = self.take_sites();
        let mut copier = self.copier::<true>(spare, Space::new(start..start + most));
        let mut constants = ConstantSearch::new(&sites, self.mutator.constants);
        constants.reach(self.later);
        self.visit_roots(&sites, &mut copier, |node| constants.reach(node));
        copier.finish_ageing(|code| constants.reach_code(code));
        loop {
            copier.finish_promoting(|code| constants.reach_code(code));
            let Some(slot) = constants.next_value() else { break };
            copier.visit_old(slot);
        }
        constants.sweep();

        statistics::PEAK_HEAP.raise_to(fullest + copier.old.used());
        self.policy.note_major(copier.old.used());
        self.old = Space { end: start + capacity, ..copier.old };
        (self.sites, self.old_pages, self.remembered) =
            (Some(sites), Some(pages), copier.remembered);
        copier.aged
    }

    fn take_sites(&mut self) -> Sites {
        let Mutator { mut root_map, code, .. } = self.mutator;
        self.sites.take().unwrap_or_else(|| Sites::new(RootMap::decode(&mut root_map), code))
    }

    fn copier<const MAJOR: bool>(&self, aged: Space, old: Space) -> Copier<MAJOR> {
        Copier {
            from_young: self.young.occupied(),
            from_old: Region::new(self.old.start..self.old.next),
            aged,
            old,
            scanned: old.next,
            remembered: Vec::new(),
        }
    }

    /// Gives `on_node` the node of the code that each frame returns to.
    fn visit_roots<const MAJOR: bool>(
        &mut self,
        sites: &Sites,
        copier: &mut Copier<MAJOR>,
        mut on_node: impl FnMut(u32),
    ) {
        (0..self.scratch_roots).for_each(|index| copier.visit_root(self.scratch(index)));
        sites.walk(self.frame, |site, first| {
            on_node(site.node);
            for index in (0..site.prefix).chain(site.slots.iter().copied()) {
                copier.visit_root(first.plus(index as usize));
            }
        });
        for value in self.held.iter_mut().rev() {
            copier.visit_root(Slot(&raw mut *value as usize));
        }
    }
}
