//! Branches on numbers and on constructors.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use miniagdac_ir::{Atom, Block, Comparison, ConstructorId, Exit, Var};
use miniagdac_runtime::layout::{self, Request, Service};
use rustc_hash::FxHashSet;

use super::Lowering;
use super::dispatch::{self, Arm, Group, LONGEST_CHAIN};
use super::versions::Version;
use crate::analysis::liveness::PointId;
use crate::analysis::representation::marks;

/// A block of the IR, its first point, and where its code will start.
pub type Branch<'a> = (&'a Block, PointId, Arm);

pub fn condition(comparison: Comparison) -> IntCC {
    match comparison {
        Comparison::Equal => IntCC::Equal,
        Comparison::Less => IntCC::UnsignedLessThan,
        Comparison::SignedLess => IntCC::SignedLessThan,
    }
}

/// The variable, the small number, and the two blocks of `if x == literal`.
fn literal_test(exit: &Exit) -> Option<(Var, u64, [&Block; 2])> {
    let Exit::If(Comparison::Equal, Atom::Var(var), Atom::Number(number), then, otherwise) = exit
    else {
        return None;
    };
    let number = u64::try_from(&**number).ok().filter(|&it| it <= layout::Value::MAX_SMALL)?;
    Some((*var, number, [then, otherwise]))
}

impl<'a> Lowering<'a, '_> {
    /// A branch that stays in a deeper loop is the likelier one, and after that, one that does more.
    pub(super) fn branch(&mut self, block: &'a Block, point: PointId) -> Branch<'a> {
        let depth = self.liveness.depth(&self.liveness.points[point]);
        let weight = 2 * depth + usize::from(!block.statements.is_empty());
        (block, point, Arm { start: self.emitter.block(), weight })
    }

    /// Of the current exit.
    fn branches(&mut self, blocks: impl IntoIterator<Item = &'a Block>) -> Vec<Branch<'a>> {
        let points = &self.liveness.branches[self.point];
        blocks.into_iter().zip(points).map(|(block, &point)| self.branch(block, point)).collect()
    }

    pub(super) fn lower_branches(&mut self, branches: Vec<Branch<'a>>) {
        let state = std::mem::take(&mut self.state);
        let likeliest = branches.iter().map(|it| it.2).max_by_key(|arm| arm.weight);
        for (block, point, arm) in branches {
            self.emitter.start(arm.start, 0);
            self.state = state.clone();
            if Some(arm) != likeliest {
                self.state.rounds = 0;
            }
            self.block(block, point);
        }
    }

    /// Lowers a long chain of `if x == 1 … else if x == 2 …` as one switch, and gives whether it did.
    pub(super) fn switch_on_literals(&mut self, exit: &'a Exit) -> bool {
        let (mut test, mut point) = (literal_test(exit), self.point);
        let Some((subject, ..)) = test else { return false };
        let (mut cases, mut seen, mut default) = (Vec::new(), FxHashSet::default(), None);
        while let Some((_, number, [then, otherwise])) =
            test.filter(|it| it.0 == subject && seen.insert(it.1))
        {
            let points = &self.liveness.branches[point];
            cases.push((number, then, points[0]));
            (default, point) = (Some(otherwise), points[1]);
            test = literal_test(&otherwise.exit).filter(|_| otherwise.statements.is_empty());
        }
        let Some(default) = default.filter(|_| cases.len() > LONGEST_CHAIN) else { return false };
        let mut branches: Vec<_> = cases.iter().map(|case| self.branch(case.1, case.2)).collect();
        let arms: Vec<_> = cases.iter().zip(&branches).map(|(case, it)| (case.0, it.2)).collect();
        let default = self.branch(default, point);
        // The rotation takes the word of a big number past all small ones.
        let word = self.read(&Atom::Var(subject));
        let number = self.emitter.ins().rotr_imm_u(word, 1);
        dispatch::on_number(self.emitter, number, &arms, default.2.start);
        branches.push(default);
        self.lower_branches(branches);
        true
    }

    pub(super) fn compare(
        &mut self,
        by: Comparison,
        left: &Atom,
        right: &Atom,
        arms: [&'a Block; 2],
    ) {
        let (words, big) = self.comparable(by, left, right);
        let mut branches = self.branches(arms);
        if by == Comparison::Equal {
            // Two numbers mostly differ, whatever the branches do.
            branches[0].2.weight &= !1;
        }
        let arms = [branches[0].2, branches[1].2];
        dispatch::branch(self.emitter, condition(by), words, arms);
        if let Some(big) = big {
            self.emitter.start(big, 0);
            let order = self.order_of_big(by, words);
            dispatch::branch(self.emitter, condition(by), order, arms);
        }
        self.lower_branches(branches);
    }

    /// Gives the words of two numbers, and an empty block for when those do not compare as they do.
    pub(super) fn comparable(
        &mut self,
        by: Comparison,
        left: &Atom,
        right: &Atom,
    ) -> ([Value; 2], Option<clif::Block>) {
        let operands = [left, right].map(|atom| self.number(atom));
        // Words compare as numbers do if both are small, or if one is below every address.
        let is_tiny = |maximum: Option<u64>| {
            maximum.is_some_and(|maximum| maximum < layout::Value::LOWEST_ADDRESS / 2)
        };
        let tested = match (by, operands[0].maximum, operands[1].maximum) {
            (Comparison::Equal, None, None) => 1,
            (Comparison::Less, a, b) if !is_tiny(a) && !is_tiny(b) => 2,
            (Comparison::SignedLess, ..) => 2,
            _ => 0,
        };
        let (words, big) = (operands.map(|operand| operand.value), self.emitter.cold_block());
        let may_be_big = self.leave_if_big(&operands[..tested], layout::Value::NOT_SMALL_BIT, big);
        if !may_be_big || self.versions.current != Version::Fast {
            return (words, may_be_big.then_some(big));
        }
        self.cross_from(big);
        let tested = [left, right].into_iter().take(tested).filter_map(Atom::as_var);
        tested.for_each(|var| self.state.limit(var, layout::Value::MAX_SMALL));
        (words, None)
    }

    /// Two words that compare as these numbers of any size do.
    pub(super) fn order_of_big(&mut self, by: Comparison, operands: [Value; 2]) -> [Value; 2] {
        self.emitter.store_scratch(0, &operands);
        let operand = u32::from(by == Comparison::SignedLess);
        self.emitter.request(Request { service: Service::Compare, roots: 0, operand }, None);
        [self.emitter.load_scratch(0, 1)[0], self.emitter.constant(1)]
    }

    pub(super) fn switch(
        &mut self,
        atom: &Atom,
        cases: &'a [(ConstructorId, Block)],
        default: Option<&'a Block>,
    ) {
        let Some(&(first, _)) = cases.first() else {
            return match default {
                Some(default) => self.block(default, self.liveness.branches[self.point][0]),
                None => self.emitter.unreachable(),
            };
        };
        let mut branches = self.branches(cases.iter().map(|case| &case.1).chain(default));
        let shared = self.share_arms(atom, &mut branches);
        let default = default.map(|_| branches[cases.len()].2);
        let representations = &self.knowledge.representations;
        let eldest = ConstructorId(self.knowledge.program[first].siblings.start);
        let mut groups = Vec::new();
        for &(mark, count) in &representations.census[eldest] {
            let all = cases.iter().zip(&branches).map(|(case, branch)| (case.0, branch.2));
            let marked = all.filter(|&(id, _)| marks(representations.of[id]).any(|it| it == mark));
            let mut cases: Vec<(u64, Arm)> = marked.map(|(id, arm)| (id.0.into(), arm)).collect();
            let otherwise =
                default.filter(|_| cases.len() < count).or_else(|| Some(cases.pop()?.1));
            groups.extend(otherwise.map(|otherwise| Group { mark, cases, otherwise }));
        }
        if groups.iter().all(|group| Some(group.otherwise) != default) {
            branches.truncate(cases.len());
        }
        let value = self.read(atom);
        dispatch::on_constructor(self.emitter, value, groups);
        branches.retain(|branch| shared.iter().all(|it| it.arm != branch.2));
        shared.iter().for_each(|arm| self.lower_shared(arm, value));
        self.lower_branches(branches);
    }
}
