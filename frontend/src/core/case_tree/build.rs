//! Building trees from rows.
//!
//! The first clause that is left decides what is tested next, and its patterns go left to right.
//! So a value is tested only once the patterns that give it its type have matched.

use super::Known;
use super::row::{
    Row, Step, Test, by_constructor, by_numeral, open_pairs, pass_successors, switched_type, take,
};
use crate::core::{
    Binder, Clause, ConstructorId, DataId, Field, Leaf, Program, Shape, Slot, Surplus, Tree,
};

/// The work for a node, beside one unit for each row that reaches it.
const WORK_PER_NODE: u64 = 16;

pub struct Builder<'a> {
    pub program: &'a Program,
    pub clauses: &'a [Clause],
    pub known: Known<'a>,
    /// The arguments and projections on the path from the root.
    pub taken: Vec<Surplus>,
    /// The work that is left.
    pub fuel: u64,
}

/// One of the two ways to go on: `whole` or `wide`.
type Rest<'a> = fn(&mut Builder<'a>, Vec<Row>, u32) -> Option<Tree>;

impl<'a> Builder<'a> {
    /// The tree that makes every choice, unless the fuel runs out. `slots` is the number in use.
    pub fn whole(&mut self, mut rows: Vec<Row>, slots: u32) -> Option<Tree> {
        self.fuel = self.fuel.checked_sub(WORK_PER_NODE + rows.len() as u64)?;
        let Some(first) = rows.first() else { return Some(Tree::Missing) };
        // Taking arguments before testing any gives the function its full arity.
        let all_take_one = self.taken.len() < self.known.arity
            && rows.iter().all(|row| matches!(row.steps, [Step::Argument(..), ..]));
        match (first.pending.last().cloned(), first.steps) {
            (Some((slot, test)), _) if !all_take_one => self.test(rows, slots, slot, &test),
            (_, [step, ..]) => self.step(rows, slots, step, Self::whole),
            _ if self.clauses[first.clause].body.is_some() => Some(Tree::Leaf(self.leaf(first))),
            _ => {
                rows.remove(0);
                self.whole(rows, slots)
            }
        }
    }

    /// A tree that tests nothing, and ends in staged leaves. There is none if only a test can tell
    /// whether there is another argument or a projection to take.
    pub fn wide(&mut self, rows: Vec<Row>, slots: u32) -> Option<Tree> {
        let is_in_arity = self.taken.len() < self.known.arity;
        if let Some(step) = rows.iter().find_map(|row| row.steps.first()).filter(|_| is_in_arity) {
            return self.step(rows, slots, step, Self::wide);
        }
        let mut leftmost = rows.iter().filter_map(|row| row.pending.last());
        if let Some((slot, test)) =
            leftmost.find(|it| matches!(*it.1, Test::Successor(..))).cloned()
        {
            return self.delay(rows, slots, slot, &test, Self::wide);
        }
        // A row that has made no test has a type that holds for all.
        let is_sure = |row: &Row| self.known.patterns.get(row.clause) > Some(&self.taken.len());
        let mut general = rows.iter().filter(|row| row.pending.is_empty() || is_sure(row));
        if let Some(step) = general.find_map(|row| row.steps.first()) {
            return self.step(rows, slots, step, Self::wide);
        }
        let is_flat = |row: &Row| {
            row.steps.is_empty()
                && row.pending.iter().all(|it| !matches!(*it.1, Test::Successor(..)))
        };
        let leaf =
            Leaf { clause: self.clauses.len(), bindings: Vec::new(), surplus: self.taken.clone() };
        rows.iter().all(is_flat).then_some(Tree::Leaf(leaf))
    }

    /// Halves the rows until the tree for each run of them is small.
    pub fn stages(&mut self, rows: &[Row], slots: u32) -> Vec<Tree> {
        self.fuel = if rows.len() > 1 { rows.iter().map(Row::allowance).sum() } else { u64::MAX };
        if let Some(tree) = self.whole(rows.to_vec(), slots) {
            return vec![tree];
        }
        let (earlier, later) = rows.split_at(rows.len() / 2);
        let mut stages = self.stages(earlier, slots);
        stages.extend(self.stages(later, slots));
        stages
    }

    fn leaf(&self, row: &Row) -> Leaf {
        let clause = &self.clauses[row.clause];
        let mut bindings = vec![None; clause.variable_names().len()];
        row.bound.iter().for_each(|(variable, slot)| bindings[*variable] = Some(*slot));
        Leaf { clause: row.clause, bindings, surplus: self.taken[clause.patterns.len()..].to_vec() }
    }

    fn step(&mut self, rows: Vec<Row>, slots: u32, step: &Step, rest: Rest<'a>) -> Option<Tree> {
        match step {
            Step::Argument(binder, _) => self.introduce(rows, slots, binder, rest),
            Step::Project(field) => self.record(rows, slots, field.constructor, rest),
        }
    }

    fn after(
        &mut self,
        taken: Surplus,
        mut rows: Vec<Row>,
        slots: u32,
        rest: Rest<'a>,
    ) -> Option<Tree> {
        take(&mut rows, taken);
        self.taken.push(taken);
        let tree = rest(self, rows, slots);
        self.taken.pop();
        tree
    }

    fn introduce(
        &mut self,
        rows: Vec<Row>,
        slots: u32,
        binder: &Binder,
        rest: Rest<'a>,
    ) -> Option<Tree> {
        let tree =
            self.after(Surplus::Argument(binder.mode, Slot(slots)), rows, slots + 1, rest)?;
        Some(Tree::Introduce(binder.clone(), Box::new(tree)))
    }

    fn record(
        &mut self,
        rows: Vec<Row>,
        slots: u32,
        constructor: ConstructorId,
        rest: Rest<'a>,
    ) -> Option<Tree> {
        let fields = (0..).zip(&self.program[constructor].arguments).map(|(position, binder)| {
            let taken = Surplus::Project(Field { constructor, position });
            match binder.mode.is_kept() {
                true => self.after(taken, rows.clone(), slots, rest).map(Some),
                false => Some(None),
            }
        });
        Some(Tree::Record(constructor, fields.collect::<Option<_>>()?))
    }

    fn test(&mut self, mut rows: Vec<Row>, slots: u32, slot: Slot, test: &Test) -> Option<Tree> {
        match (switched_type(self.program, &rows, slot, test), test) {
            (Some(data), _) => self.switch(rows, slots, slot, data),
            (_, Test::Numeral(data, _)) => self.equals(rows, slots, slot, *data),
            (_, Test::Pair(mode, _)) => {
                open_pairs(&mut rows, slot, slots);
                Some(Tree::Unpair(slot, *mode, Box::new(self.whole(rows, slots + 2)?)))
            }
            _ => self.delay(rows, slots, slot, test, Self::whole),
        }
    }

    fn delay(
        &mut self,
        mut rows: Vec<Row>,
        slots: u32,
        slot: Slot,
        test: &Test,
        rest: Rest<'a>,
    ) -> Option<Tree> {
        let Test::Successor(_, shape, position) = test else {
            unreachable!("no other test is left")
        };
        pass_successors(&mut rows, slot);
        let tree = rest(self, rows, slots)?;
        Some(match self.taken[position + 1..].iter().try_fold(shape, shape_after) {
            Some(shape) => Tree::Delay(shape.clone(), Box::new(tree)),
            None => tree,
        })
    }

    /// Tests for each numeral that a row has at `slot`, in order.
    fn equals(&mut self, rows: Vec<Row>, slots: u32, slot: Slot, data: DataId) -> Option<Tree> {
        let (groups, others) = by_numeral(rows, slot);
        let otherwise = self.whole(others, slots)?;
        groups.into_iter().try_rfold(otherwise, |otherwise, (number, rows)| {
            let (then, otherwise) = (self.whole(rows, slots)?.into(), otherwise.into());
            Some(Tree::Equals { slot, data, number, then, otherwise })
        })
    }

    fn switch(&mut self, rows: Vec<Row>, slots: u32, slot: Slot, data: DataId) -> Option<Tree> {
        let (groups, others) = by_constructor(self.program, rows, slot, slots, data);
        let is_exhaustive = groups.len() == self.program[data].constructors.len();
        let branches = groups.into_iter().map(|(id, rows)| {
            let width = self.program[id].arguments.len() as u32;
            Some((id, self.whole(rows, slots + width)?))
        });
        let branches = branches.collect::<Option<_>>()?;
        let otherwise =
            if is_exhaustive { None } else { Some(Box::new(self.whole(others, slots)?)) };
        Some(Tree::Switch { slot, branches, otherwise })
    }
}

/// Where the delay goes once an argument or a projection has been taken. Past a bounded size,
/// none is needed.
fn shape_after<'a>(shape: &'a Shape, taken: &Surplus) -> Option<&'a Shape> {
    match (shape, taken) {
        (Shape::Function(_, result), Surplus::Argument(..)) => Some(result),
        (Shape::Record(_, fields), Surplus::Project(field)) => {
            fields[field.position as usize].as_ref()
        }
        _ => None,
    }
}
