//! If-conversion: a test of order whose branches differ only in what they pass on takes no branch.
//!
//! ```text
//! if key < x: jump search(tree.left)                if key == x: return
//! else if key == x: return                    =>    jump search(key < x ? tree.left : tree.right)
//! else: jump search(tree.right)
//! ```
//!
//! Such a test, as in a search or a maximum, is what a processor predicts worst. A test of equality
//! mostly goes one way, and stays a branch.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use miniagdac_ir::{Atom, Block, Comparison, ConstructorId, Exit, Expr, Label, Statement, Var};
use miniagdac_runtime::tables::Representation;

use super::Lowering;
use super::arithmetic::Number;
use super::dispatch::{self, Arm};
use crate::analysis::liveness::PointId;

/// Past so many values that differ, computing both sides costs more than it saves.
const MOST_SELECTED: usize = 3;

/// A branch that only loads fields, and then jumps or returns.
struct Side<'a> {
    loads: Vec<(Var, (&'a Atom, ConstructorId), u32)>,
    target: Option<Label>,
    passed: &'a [Atom],
}

impl Side<'_> {
    /// What the other side loads from is known to exist on this one, so both loads are safe.
    fn covers(&self, other: &Side) -> bool {
        other.loads.iter().all(|theirs| self.loads.iter().any(|ours| ours.1 == theirs.1))
    }
}

/// Where `left < right` has failed and the block tests the same two again: its branch for when they
/// are equal, as 0 or 1.
fn equal_branch(block: &Block, left: &Atom, right: &Atom) -> Option<usize> {
    let Exit::If(by, first, second, ..) = &block.exit else { return None };
    match by {
        _ if !block.statements.is_empty() => None,
        Comparison::Equal if [(left, right), (right, left)].contains(&(first, second)) => Some(0),
        Comparison::Less if (first, second) == (right, left) => Some(1),
        _ => None,
    }
}

impl<'a> Lowering<'a, '_> {
    /// Gives whether the exit is of this kind. Both versions of a loop get the same answer.
    pub(super) fn select(&mut self, exit: &'a Exit) -> bool {
        let Exit::If(Comparison::Less, left, right, less, rest) = exit else { return false };
        let points = &self.liveness.branches[self.point];
        let (mut greater, mut equal) = ((&**rest, points[1]), None);
        if let Some(index) = equal_branch(rest, left, right) {
            let inner: Vec<_> = rest
                .exit
                .branches()
                .zip(self.liveness.branches[points[1]].iter().copied())
                .collect();
            (greater, equal) = (inner[1 - index], Some(inner[index]));
        }
        let (Some(first), Some(second)) =
            (self.side(less, points[0]), self.side(greater.0, greater.1))
        else {
            return false;
        };
        let differing = first.passed.iter().zip(second.passed).filter(|(a, b)| a != b).count();
        if first.target != second.target
            || differing > MOST_SELECTED
            || !first.covers(&second)
            || !second.covers(&first)
        {
            return false;
        }

        let (mut words, big) = self.comparable(Comparison::Less, left, right);
        if let Some(big) = big {
            let order = |this: &mut Self| this.order_of_big(words).to_vec();
            let merged = self.rejoin(big, &words, order);
            words = [merged[0], merged[1]];
        }
        let equal = equal.map(|(block, point)| {
            let branch = self.branch(block, point);
            let unequal = Arm { start: self.emitter.block(), weight: usize::MAX };
            dispatch::branch(self.emitter, IntCC::Equal, words, [branch.2, unequal]);
            self.emitter.start(unequal.start, 0);
            (branch, self.state.clone())
        });
        self.pass_selected(words, [&first, &second]);
        if let Some((branch, state)) = equal {
            self.state = state;
            self.lower_branches(vec![branch]);
        }
        true
    }

    fn side(&self, block: &'a Block, point: PointId) -> Option<Side<'a>> {
        let (target, passed) = match &block.exit {
            Exit::Jump(label, atoms) => (Some(*label), &atoms[..]),
            Exit::Tail(Expr::Atom(atom)) => (None, std::slice::from_ref(atom)),
            _ => return None,
        };
        let is_packed =
            |id| matches!(self.knowledge.representations.of[id], Representation::Packed { .. });
        let loads = block.statements.iter().map(|statement| match *statement {
            Statement::Let(var, Expr::Field(ref object, id, index)) if !is_packed(id) => {
                Some((var, (object, id), index))
            }
            _ => None,
        });
        let is_plain =
            self.resident_count == 0 && !self.is_past_versions(&self.liveness.points[point]);
        Some(Side { loads: loads.collect::<Option<_>>().filter(|_| is_plain)?, target, passed })
    }

    fn pass_selected(&mut self, [left, right]: [Value; 2], sides: [&Side; 2]) {
        let mut selected = Vec::new();
        for (index, atom) in sides[0].passed.iter().enumerate() {
            let first = self.passed_by(sides[0], index);
            if *atom == sides[1].passed[index] {
                selected.push(first);
                continue;
            }
            let second = self.passed_by(sides[1], index);
            let is_less = self.emitter.ins().icmp(IntCC::UnsignedLessThan, left, right);
            let value = self.emitter.ins().select(is_less, first.value, second.value);
            selected
                .push(Number::new(value, first.maximum.zip(second.maximum).map(|(a, b)| a.max(b))));
        }
        match sides[0].target {
            Some(label) => self.jump_with(label, selected),
            None => self.finish(selected[0].value),
        }
    }

    fn passed_by(&mut self, side: &Side, index: usize) -> Number {
        let atom = &side.passed[index];
        let Some(&(var, (object, id), field)) =
            side.loads.iter().find(|it| Some(it.0) == atom.as_var())
        else {
            return self.number(atom);
        };
        let object = self.read(object);
        Number::new(self.load_field(object, id, field as usize), self.values[var].maximum())
    }
}
