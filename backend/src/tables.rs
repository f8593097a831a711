//! What the pieces of code share, and add to as they are written.

use indexmap::IndexSet;
use miniagdac_runtime::tables::{Site, Step};
use rustc_hash::FxBuildHasher;

use crate::analysis::constants::ConstantGraph;
use crate::analysis::statics::Statics;
use crate::symbols::Code;

/// Each set numbers its items in the order in which they first come up.
#[derive(Default)]
pub struct Tables {
    /// Whatever gets a number here is then lowered.
    pub code: IndexSet<Code, FxBuildHasher>,
    pub messages: IndexSet<String, FxBuildHasher>,
    pub calculations: IndexSet<Vec<Step>, FxBuildHasher>,
    pub statics: Statics,
    pub graph: ConstantGraph,
    /// The sites of closures' code. Those of calls are in the pieces.
    pub entry_sites: Vec<Site>,
    pub scratch_words: usize,
}

impl Tables {
    pub fn number(&mut self, code: Code) -> u32 {
        self.code.insert_full(code).0 as u32
    }
}
