//! Makes specialisation stop.
//!
//! Each copy remembers the function whose call asked for it. A recursion that passes ever larger
//! arguments, such as a continuation or a sieve, shows as a copy that weighs more than an earlier
//! copy of the same function in its line. That copy is refused, and the call takes over less.

use rustc_hash::{FxHashMap, FxHashSet};

use super::template::Template;
use crate::ir::FunctionId;
use crate::optimize::reduce::Reducer;

/// No larger function is copied, and none larger than the second only to unbox its parameters.
const COPY_SIZE: usize = 600;
const UNBOX_SIZE: usize = 150;
/// The statements of all the copies that one source function leads to.
const FAMILY_BUDGET: usize = 2000;
const DEPTH_LIMIT: usize = 64;
/// How many copies of one function a line may hold, unless their constant data shrinks.
const REPEAT_LIMIT: u32 = 8;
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
    /// The source function at the start of the line.
    family: FunctionId,
    /// The source function that it is a copy of.
    original: FunctionId,
    weight: Weight,
    depth: usize,
    repeats: u32,
    phases: u32,
    /// What it has cost the budgets.
    charged: usize,
}

pub struct Specializations {
    copies: FxHashMap<Template, FunctionId>,
    lineages: FxHashMap<FunctionId, Lineage>,
    spent: FxHashMap<FunctionId, usize>,
    /// A family, and a function whose copies in it have been seen to grow.
    divergent: FxHashSet<(FunctionId, FunctionId)>,
    total_spent: usize,
    total_budget: usize,
}

impl Specializations {
    pub fn new(program_size: usize) -> Specializations {
        Specializations {
            copies: FxHashMap::default(),
            lineages: FxHashMap::default(),
            spent: FxHashMap::default(),
            divergent: FxHashSet::default(),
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

    /// The lineage of a new copy, unless it is refused.
    fn descend(
        &mut self,
        parent: FunctionId,
        callee: FunctionId,
        weight: Weight,
    ) -> Option<Lineage> {
        let original = self.lineages.get(&callee).map_or(callee, |lineage| lineage.original);
        let above = self.lineages.get(&parent);
        let family = above.map_or(parent, |above| above.family);
        let depth = above.map_or(0, |above| above.depth + 1);
        let mut line = std::iter::successors(above, |lineage| self.lineages.get(&lineage.parent));
        let (repeats, phases) = match line.find(|lineage| lineage.original == original) {
            None => (0, 0),
            Some(earlier) if (1..earlier.weight.data).contains(&weight.data) => (0, 0),
            Some(earlier) if !weight.exceeds(earlier.weight) => {
                (earlier.repeats + 1, earlier.phases)
            }
            Some(earlier) if weight.suspensions > earlier.weight.suspensions => {
                (earlier.repeats + 1, earlier.phases + 1)
            }
            Some(_) => (REPEAT_LIMIT, 0),
        };
        if repeats >= REPEAT_LIMIT || phases > PHASE_LIMIT {
            self.divergent.insert((family, original));
        }
        let is_allowed = !self.divergent.contains(&(family, original))
            && depth < DEPTH_LIMIT
            && self.spent.get(&family).is_none_or(|&spent| spent < FAMILY_BUDGET)
            && self.total_spent < self.total_budget;
        is_allowed.then_some(Lineage {
            parent,
            family,
            original,
            weight,
            depth,
            repeats,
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
    let lineage = reducer.specializations.descend(caller, template.callee, weight)?;
    let callee = &reducer.program[template.callee];
    let limit = if template.only_unboxes() && weight.data == 0 { UNBOX_SIZE } else { COPY_SIZE };
    // The count of variables spares measuring a huge function at each of its calls.
    let size = (callee.variable_count as usize <= 2 * limit).then(|| callee.body.size())?;
    if size > limit {
        return None;
    }
    let copy = reducer.add_function(template.instantiate(reducer.program));
    let specializations = &mut reducer.specializations;
    specializations.copies.insert(template, copy);
    specializations.lineages.insert(copy, lineage);
    specializations.charge(copy, size);
    Some(copy)
}
