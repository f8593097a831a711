//! If-conversion: a test whose branches differ only in what they pass on takes no branch.
//!
//! ```text
//! if key < x: jump search(tree.left)                if key == x: return
//! else if key == x: return                    =>    jump search(key < x ? tree.left : tree.right)
//! else: jump search(tree.right)
//! ```
//!
//! A processor predicts a test of order worst, as in a search or a maximum, and a test of parity or of a stored flag.
//! Any other test of equality mostly goes one way, and stays a branch.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use miniagdac_ir::{
    Atom, Block, Comparison, ConstructorId, Exit, Expr, Label, Operator, Signed, Statement, Var,
};
use miniagdac_runtime::tables::Representation;

use super::Lowering;
use super::arithmetic::Number;
use super::branches::condition;
use super::dispatch::{self, Arm};
use super::versions::Version;
use crate::analysis::liveness::PointId;

/// Past so many values that differ, computing both sides costs more than it saves.
const MOST_SELECTED: usize = 3;
/// The same for the operations of one side.
const MOST_SPECULATED: usize = 2;
/// A number that is at most this is as likely to equal a literal as not.
const LARGEST_FLAG: u64 = 3;

/// A branch that only loads fields or does cheap arithmetic, and then jumps or returns.
struct Side<'a> {
    statements: &'a [Statement],
    loads: Vec<(Var, (&'a Atom, ConstructorId), u32)>,
    target: Option<Label>,
    passed: &'a [Atom],
}

impl Side<'_> {
    fn matches(&self, other: &Side) -> bool {
        let differing = self.passed.iter().zip(other.passed).filter(|(a, b)| a != b).count();
        self.target == other.target
            && differing <= MOST_SELECTED
            && self.covers(other)
            && other.covers(self)
    }

    /// What the other side loads from is known to exist on this one, so both loads are safe.
    fn covers(&self, other: &Side) -> bool {
        other.loads.iter().all(|theirs| self.loads.iter().any(|ours| ours.1 == theirs.1))
    }
}

/// Whether it takes an instruction or two. A difference that may wrap must be the last of its side,
/// or a later operation could seem to overflow.
fn is_cheap(statement: &Statement, is_last: bool) -> bool {
    let Statement::Let(_, Expr::Arithmetic(operator, left, right)) = statement else {
        return false;
    };
    match (operator, left, right) {
        (
            Operator::Add | Operator::Subtract | Operator::Signed(Signed::Add | Signed::Subtract),
            ..,
        ) => true,
        (Operator::SubtractSmaller, ..) => is_last,
        (Operator::Multiply, Atom::Number(factor), _)
        | (Operator::Multiply, _, Atom::Number(factor)) => factor.bits() <= 8,
        (Operator::Divide | Operator::Remainder, _, Atom::Number(divisor)) => {
            divisor.count_ones() == 1 && divisor.bits() < 64
        }
        _ => false,
    }
}

/// Where `left < right` has failed and the block tests the same two again: its branch for when they
/// are equal, as 0 or 1.
fn equal_branch(block: &Block, less: Comparison, left: &Atom, right: &Atom) -> Option<usize> {
    let Exit::If(by, first, second, ..) = &block.exit else { return None };
    match by {
        _ if !block.statements.is_empty() => None,
        Comparison::Equal if [(left, right), (right, left)].contains(&(first, second)) => Some(0),
        _ if *by == less && (first, second) == (right, left) => Some(1),
        _ => None,
    }
}

impl<'a> Lowering<'a, '_> {
    /// Gives whether the exit is of this kind. If it is in the careful version of a loop, it is
    /// in the fast one, which therefore never crosses to a point that the other passes over.
    pub(super) fn select(&mut self, exit: &'a Exit) -> bool {
        let Exit::If(by, ref left, ref right, ref less, ref rest) = *exit else { return false };
        let is_flag = |var| self.values[var].maximum().is_some_and(|it| it <= LARGEST_FLAG);
        if by == Comparison::Equal && !left.as_var().is_some_and(is_flag) {
            return false;
        }
        let points = &self.liveness.branches[self.point];
        let (mut greater, mut equal) = ((&**rest, points[1]), None);
        if let Some(index) = equal_branch(rest, by, left, right).filter(|_| by != Comparison::Equal)
        {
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
        if !first.matches(&second) {
            return false;
        }

        let (mut words, big) = self.comparable(by, left, right);
        if let Some(big) = big {
            let order = |this: &mut Self| this.order_of_big(by, words).to_vec();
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
        self.pass_selected(condition(by), words, [&first, &second]);
        if let Some((branch, state)) = equal {
            self.state = state;
            self.lower_branches(vec![branch]);
        }
        true
    }

    /// The same for a match on a type of two constructors without fields.
    pub(super) fn select_by_flag(
        &mut self,
        subject: &Atom,
        cases: &'a [(ConstructorId, Block)],
    ) -> bool {
        let [(id, first), (other, second)] = cases else { return false };
        let is_flag = [id, other].iter().all(|&&it| self.knowledge.program[it].fields.is_empty());
        let points = &self.liveness.branches[self.point];
        let (Some(first), Some(second)) =
            (self.side(first, points[0]), self.side(second, points[1]))
        else {
            return false;
        };
        if !is_flag || points.len() > cases.len() || !first.matches(&second) {
            return false;
        }
        let words = [subject, &Atom::Constructor(*id)].map(|atom| self.read(atom));
        self.pass_selected(IntCC::Equal, words, [&first, &second]);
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
        let mut loads = Vec::new();
        let count = block.statements.len();
        let may_calculate = self.versions.current == Version::Fast && count <= MOST_SPECULATED;
        for (place, statement) in block.statements.iter().enumerate() {
            match *statement {
                Statement::Let(var, Expr::Field(ref object, id, index)) if !is_packed(id) => {
                    loads.push((var, (object, id), index))
                }
                _ if may_calculate && is_cheap(statement, place + 1 == count) => {}
                _ => return None,
            }
        }
        let is_possible = [0, count].contains(&loads.len())
            && self.resident_count == 0
            && !self.is_past_versions(&self.liveness.points[point]);
        is_possible.then_some(Side { statements: &block.statements, loads, target, passed })
    }

    fn pass_selected(&mut self, by: IntCC, [left, right]: [Value; 2], sides: [&Side<'a>; 2]) {
        if self.versions.current == Version::Fast {
            self.speculate(sides.iter().flat_map(|side| side.statements));
        }
        let mut selected = Vec::new();
        for (index, atom) in sides[0].passed.iter().enumerate() {
            let first = self.passed_by(sides[0], index);
            if *atom == sides[1].passed[index] {
                selected.push(first);
                continue;
            }
            let second = self.passed_by(sides[1], index);
            let holds = self.emitter.ins().icmp(by, left, right);
            let value = self.emitter.ins().select(holds, first.value, second.value);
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
