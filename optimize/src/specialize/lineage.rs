//! Makes specialisation stop.
//!
//! Each copy remembers the function whose call asked for it. A recursion that passes ever larger
//! arguments, such as a continuation or a sieve, shows as a copy that weighs more than an earlier
//! copy of the same function in its line. That copy is refused, and the call takes over less.

use rustc_hash::FxHashMap;

use super::template::Template;
use crate::census::Interest;
use crate::query::size_within;
use crate::reduce::Reducer;
use miniagdac_ir::FunctionId;

/// No larger function is copied, and none larger than the second only to unbox its parameters.
pub const COPY_SIZE: usize = 600;
const UNBOX_SIZE: usize = 150;
/// The statements of all the copies that one call leads to.
const FAMILY_BUDGET: usize = 2000;
const WEIGHT_LIMIT: usize = 200;
const DEPTH_LIMIT: usize = 64;
/// How many variants of one function a family may hold, unless their constant data shrinks.
const VARIANT_LIMIT: u32 = 10;
/// A stream may pass through a few phases before it repeats itself.
const PHASE_LIMIT: u32 = 2;

/// What a copy has taken over, counting what the functions in there had taken over before.
#[derive(Clone, Copy, Debug, Default)]
pub struct Weight {
    pub closures: usize,
    pub suspensions: usize,
    /// Constructors that stand directly in one of their own type.
    pub nesting: usize,
    /// Constructors of constant data.
    pub data: usize,
    /// The sum of the literal arguments.
    pub numbers: usize,
}

impl Weight {
    pub fn add(&mut self, other: Weight) {
        self.closures += other.closures;
        self.suspensions += other.suspensions;
        self.nesting += other.nesting;
    }

    fn objects(self) -> usize {
        self.closures + self.suspensions + self.nesting
    }

    fn exceeds(self, earlier: Weight) -> bool {
        self.closures > earlier.closures
            || self.suspensions > earlier.suspensions
            || self.nesting > earlier.nesting
            || self.data > earlier.data
            || self.numbers > earlier.numbers
    }
}

#[derive(Clone, Copy)]
struct Lineage {
    parent: FunctionId,
    /// The copy at the start of the line.
    family: FunctionId,
    /// The source function that it is a copy of.
    original: FunctionId,
    weight: Weight,
    depth: usize,
    phases: u32,
    /// What it has cost the budgets.
    charged: usize,
}

pub struct Specializations {
    copies: FxHashMap<Template, FunctionId>,
    lineages: FxHashMap<FunctionId, Lineage>,
    spent: FxHashMap<FunctionId, usize>,
    /// How many more copies of a function a family has made, after the first in a line.
    variants: FxHashMap<(FunctionId, FunctionId), u32>,
    total_spent: usize,
    total_budget: usize,
}

impl Specializations {
    pub fn new(program_size: usize) -> Specializations {
        Specializations {
            copies: FxHashMap::default(),
            lineages: FxHashMap::default(),
            spent: FxHashMap::default(),
            variants: FxHashMap::default(),
            total_spent: 0,
            total_budget: 3 * FAMILY_BUDGET + 4 * program_size,
        }
    }

    pub fn get(&self, template: &Template) -> Option<FunctionId> {
        self.copies.get(template).copied()
    }

    pub fn weight(&self, id: FunctionId) -> Weight {
        self.lineages.get(&id).map(|lineage| lineage.weight).unwrap_or_default()
    }

    /// Sets what a copy costs, which is known only roughly until it has been reduced.
    pub fn charge(&mut self, id: FunctionId, size: usize) {
        if let Some(lineage) = self.lineages.get_mut(&id) {
            for spent in [self.spent.entry(lineage.family).or_default(), &mut self.total_spent] {
                *spent = *spent + size - lineage.charged;
            }
            lineage.charged = size;
        }
    }

    /// The lineage that `copy` would have, unless it is refused.
    fn descend(
        &mut self,
        parent: FunctionId,
        callee: FunctionId,
        copy: FunctionId,
        weight: Weight,
    ) -> Option<Lineage> {
        let original = self.lineages.get(&callee).map_or(callee, |lineage| lineage.original);
        let above = self.lineages.get(&parent);
        let (family, depth) = above.map_or((copy, 0), |above| (above.family, above.depth + 1));
        let mut line = std::iter::successors(above, |lineage| self.lineages.get(&lineage.parent));
        let earlier = line.find(|lineage| lineage.original == original);
        let mut phases = 0;
        if let Some(earlier) =
            earlier.filter(|earlier| !(1..earlier.weight.data).contains(&weight.data))
        {
            let is_new_phase = weight.suspensions > earlier.weight.suspensions;
            phases = earlier.phases + u32::from(is_new_phase);
            let is_growing =
                phases > PHASE_LIMIT || !is_new_phase && weight.exceeds(earlier.weight);
            let variants = self.variants.entry((family, original)).or_default();
            // Once one line has been seen to grow, the others would too.
            *variants += if is_growing { VARIANT_LIMIT + 1 } else { 1 };
            if *variants > VARIANT_LIMIT {
                return None;
            }
        }
        let is_allowed = depth < DEPTH_LIMIT
            && weight.objects() <= WEIGHT_LIMIT
            && self.spent.get(&family).is_none_or(|&spent| spent < FAMILY_BUDGET)
            && self.total_spent < self.total_budget;
        is_allowed.then_some(Lineage {
            parent,
            family,
            original,
            weight,
            depth,
            phases,
            charged: 0,
        })
    }
}

/// Makes the copy that `caller` asks for, unless it is refused.
pub fn add_copy(
    reducer: &mut Reducer,
    caller: FunctionId,
    template: Template,
    weight: Weight,
) -> Option<FunctionId> {
    let callee = &reducer.program[template.callee];
    let limit = if template.only_unboxes() && weight.data == 0 { UNBOX_SIZE } else { COPY_SIZE };
    let size = size_within(callee, limit)?;
    let copy = FunctionId(reducer.program.functions.len() as u32);
    let lineage = reducer.specializations.descend(caller, template.callee, copy, weight)?;
    reducer.add_function(template.instantiate(reducer.program));
    // A recursion over constant data is unrolled, so what it passes along stops growing.
    if weight.data == 0 {
        reducer.interests[copy].iter_mut().for_each(Interest::keep_growing);
    }
    let specializations = &mut reducer.specializations;
    specializations.copies.insert(template, copy);
    specializations.lineages.insert(copy, lineage);
    specializations.charge(copy, size);
    Some(copy)
}
