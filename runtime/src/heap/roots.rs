//! The roots that belong to generated code: slots in frames, and top-level constants.

use alloc::vec;
use alloc::vec::Vec;

use super::object::{Slot, slots};
use crate::layout::{Constant, Value, WORD};
use crate::tables::{Node, RootMap, Site};

/// A [`RootMap`], with its sites in a hash table by address.
pub struct Sites {
    /// Open addressing. An empty place has address 0.
    places: Vec<(usize, u32)>,
    map: RootMap,
}

impl Sites {
    pub fn new(map: RootMap, code: &[usize]) -> Sites {
        let size = (2 * map.sites.len() + 1).next_power_of_two();
        let mut sites = Sites { places: vec![(0, 0); size], map };
        for (index, site) in sites.map.sites.iter().enumerate() {
            let address = code[site.code as usize] + site.offset as usize;
            let place = sites.place_of(address);
            sites.places[place] = (address, index as u32);
        }
        sites
    }

    fn place_of(&self, address: usize) -> usize {
        let mask = self.places.len() - 1;
        let mut place = (address.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) & mask;
        while ![address, 0].contains(&self.places[place].0) {
            place = (place + 1) & mask;
        }
        place
    }

    fn at(&self, address: usize) -> Option<&Site> {
        let (found, index) = self.places[self.place_of(address)];
        (found != 0).then(|| &self.map.sites[index as usize])
    }

    /// Visits the frames above the one at `frame`, up to the first that is not generated code. Each
    /// gives the node of the code that it returns to, and its roots.
    ///
    /// # Safety
    /// `frame` must be 0 or the frame pointer of a call from this program, which has not returned.
    #[inline(always)]
    pub unsafe fn walk(
        &self,
        mut frame: usize,
        mut on_node: impl FnMut(u32),
        mut on_root: impl FnMut(Slot<'static>),
    ) {
        // SAFETY: a frame pointer leads to the one above and to a return address, whose site says
        // where the slots are.
        let word = |base: usize, index: u32| unsafe { &slots(base + index as usize * WORD, 1)[0] };
        let mut last = None;
        while frame != 0 {
            let address = word(frame, 1).get().0 as usize;
            // A deep stack mostly repeats one frame.
            let site = match last {
                Some((same, site)) if same == address => site,
                _ => {
                    let Some(site) = self.at(address) else { return };
                    on_node(site.node);
                    site
                }
            };
            last = Some((address, site));
            frame = word(frame, 0).get().0 as usize;
            let first = frame - site.depth as usize;
            (0..site.prefix).for_each(|index| on_root(word(first, index)));
            site.slots.iter().for_each(|&index| on_root(word(first, index)));
        }
    }
}

/// Finds the constants that code which may still run can ask for.
pub struct ConstantSearch<'a> {
    sites: &'a Sites,
    cells: &'static [Constant],
    is_reached: Vec<bool>,
    waiting: Vec<&'a Node>,
}

impl<'a> ConstantSearch<'a> {
    pub fn new(sites: &'a Sites, cells: &'static [Constant], start: u32) -> Self {
        let is_reached = vec![false; sites.map.nodes.len()];
        let mut search = ConstantSearch { sites, cells, is_reached, waiting: Vec::new() };
        search.reach(start);
        search
    }

    pub fn reach(&mut self, node: u32) {
        if node != 0 && !core::mem::replace(&mut self.is_reached[node as usize], true) {
            self.waiting.push(&self.sites.map.nodes[node as usize]);
        }
    }

    /// Reaches the code of a closure or a suspension.
    #[inline(never)]
    pub fn reach_code(&mut self, address: usize) {
        if let Some(site) = self.sites.at(address) {
            self.reach(site.node);
        }
    }

    /// The next reached constant that has a value.
    pub fn next_value(&mut self) -> Option<Slot<'static>> {
        while let Some(node) = self.waiting.pop() {
            if let Some(constant) = node.constant {
                let Constant { value, is_running } = &self.cells[constant as usize];
                if value.get() != Value::ABSENT {
                    return Some(value);
                }
                if is_running.get() != 0 {
                    continue;
                }
            }
            node.successors.iter().for_each(|&successor| self.reach(successor));
        }
        None
    }

    /// Drops the values of the constants that were not reached.
    pub fn sweep(&self) {
        for (node, &is_reached) in self.sites.map.nodes.iter().zip(&self.is_reached) {
            if let (Some(constant), false) = (node.constant, is_reached) {
                self.cells[constant as usize].value.set(Value::ABSENT);
            }
        }
    }
}
