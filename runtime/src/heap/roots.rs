//! The roots that belong to generated code: slots in frames, and top-level constants.

use alloc::vec;
use alloc::vec::Vec;

use super::object::Slot;
use crate::layout::{Constant, Value};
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

    /// Visits the frames above the one at `frame`, up to the first that is not generated code.
    #[inline(always)]
    pub fn walk(&self, mut frame: usize, mut visit: impl FnMut(&Site, Slot)) {
        let mut last = None;
        while frame != 0 {
            let address = Slot(frame).plus(1).get().0 as usize;
            // A deep stack mostly repeats one frame.
            let site = match last {
                Some((same, site)) if same == address => site,
                _ => match self.at(address) {
                    Some(site) => site,
                    None => return,
                },
            };
            last = Some((address, site));
            frame = Slot(frame).get().0 as usize;
            visit(site, Slot(frame - site.depth as usize));
        }
    }
}

/// Finds the constants that code which may still run can ask for.
pub struct ConstantSearch<'a> {
    sites: &'a Sites,
    /// The address of the first [`Constant`].
    cells: Slot,
    is_reached: Vec<bool>,
    waiting: Vec<&'a Node>,
}

impl<'a> ConstantSearch<'a> {
    pub fn new(sites: &'a Sites, cells: Slot) -> Self {
        let is_reached = vec![false; sites.map.nodes.len()];
        ConstantSearch { sites, cells, is_reached, waiting: Vec::new() }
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
    pub fn next_value(&mut self) -> Option<Slot> {
        while let Some(node) = self.waiting.pop() {
            if let Some(constant) = node.constant {
                let (value, is_running) = self.cell(constant);
                if value.get() != Value::ABSENT {
                    return Some(value);
                }
                if is_running.get() != Value::ZERO {
                    continue;
                }
            }
            node.successors.iter().for_each(|&successor| self.reach(successor));
        }
        None
    }

    /// Drops the values of the constants that were not reached.
    pub fn sweep(self) {
        for (node, &is_reached) in self.sites.map.nodes.iter().zip(&self.is_reached) {
            if let (Some(constant), false) = (node.constant, is_reached) {
                self.cell(constant).0.set(Value::ABSENT);
            }
        }
    }

    fn cell(&self, constant: u32) -> (Slot, Slot) {
        let start = self.cells.0 + constant as usize * size_of::<Constant>();
        let value = Slot(start + core::mem::offset_of!(Constant, value));
        (value, Slot(start + core::mem::offset_of!(Constant, is_running)))
    }
}
