//! What the code generator finds out before it writes code.

pub mod constants;
pub mod facts;
pub mod liveness;
pub mod statics;
pub mod usage;

use miniagdac_ir::Block;
use rustc_hash::FxHashMap;

/// Something for each point of a function: before each statement of a block, and before its exit.
pub struct PointMap<T>(FxHashMap<*const Block, Vec<T>>);

impl<T> Default for PointMap<T> {
    fn default() -> Self {
        PointMap(FxHashMap::default())
    }
}

impl<T> PointMap<T> {
    /// Takes the points from the last to the first, as a backward pass finds them.
    fn insert_reversed(&mut self, block: &Block, mut points: Vec<T>) {
        points.reverse();
        self.0.insert(block, points);
    }

    pub fn of(&self, block: &Block) -> &[T] {
        self.0.get(&std::ptr::from_ref(block)).map_or(&[], Vec::as_slice)
    }
}
