//! The tests that tell the constructors of one type apart: first by their marks, and then, among
//! those that share one, by their ids.

use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::I8;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use miniagdac_runtime::layout;

use crate::emitter::Emitter;

/// Up to so many tests in a row are faster than a jump through a table.
pub const LONGEST_CHAIN: usize = 4;
const NULLARY: u64 = layout::Value::IMMEDIATE_TAG;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Arm {
    pub start: Block,
    /// The arm with the most is reached without a jump.
    pub weight: usize,
}

/// The constructors with one mark.
pub struct Group {
    pub mark: u64,
    /// By id.
    pub cases: Vec<(u64, Arm)>,
    /// Where the others go. Without a default, this is a case, which then needs no test.
    pub otherwise: Arm,
}

fn is_immediate(mark: u64) -> bool {
    mark & layout::Value::TAG_MASK == layout::Value::IMMEDIATE_TAG
}

pub fn on_constructor(emitter: &mut Emitter, value: Value, mut groups: Vec<Group>) {
    if let [Group { mark: NULLARY, cases, otherwise }] = &groups[..]
        && let [(id, arm)] = cases[..]
    {
        let word = emitter.constant(layout::Value::constructor(id as u32).0);
        return branch(emitter, IntCC::Equal, [value, word], [arm, *otherwise]);
    }
    // The whole word of a constructor without fields can be tested before anything is known.
    if let Some(group) =
        groups.iter_mut().find(|it| it.mark == NULLARY && it.cases.len() <= LONGEST_CHAIN)
    {
        for (id, arm) in group.cases.drain(..) {
            let matches =
                emitter.compare(IntCC::Equal, value, layout::Value::constructor(id as u32).0);
            emitter.leave_if(matches, arm.start);
        }
    }
    let entry = |group: &Group| match group.cases[..] {
        [] => (group.mark, group.otherwise),
        _ => (group.mark, Arm { start: emitter.block(), weight: 0 }),
    };
    let entries: Vec<(u64, Arm)> = groups.iter().map(entry).collect();
    on_mark(emitter, value, &entries);
    for (group, (_, entry)) in groups.iter().zip(entries).filter(|it| !it.0.cases.is_empty()) {
        emitter.start(entry.start, 0);
        let id = match group.mark {
            NULLARY => emitter.ins().ushr_imm_u(value, i64::from(layout::Value::CONSTRUCTOR_SHIFT)),
            tag => emitter.header_id(value, tag),
        };
        on_number(emitter, id, &group.cases, group.otherwise.start);
    }
}

/// Tests whether any of some bits is set, for as long as that does not split the marks of one arm.
fn on_mark(emitter: &mut Emitter, value: Value, entries: &[(u64, Arm)]) {
    if entries.iter().all(|entry| entry.1 == entries[0].1) {
        return emitter.jump(entries[0].1.start, &[]);
    }
    let lowest = if entries.iter().all(|entry| is_immediate(entry.0)) { 4 } else { 1 };
    let splits = [1, 2, 4, 3, 5, 6, 7].map(|bits| bits << lowest).into_iter().map(|bits| {
        let sides: (Vec<_>, Vec<_>) =
            entries.iter().copied().partition(|entry| entry.0 & bits != 0);
        (bits, [sides.0, sides.1])
    });
    let clean = splits.filter(|(_, [set, clear])| {
        !set.is_empty() && !clear.is_empty() && set.iter().all(|a| clear.iter().all(|b| a.1 != b.1))
    });
    let (holds, sides) = match clean.min_by_key(|(_, [set, clear])| doubt(set) + doubt(clear)) {
        Some((bits, sides)) => {
            let masked = emitter.mask(value, bits);
            ((IntCC::NotEqual, masked, 0), sides)
        }
        None => {
            let sharers = |arm: Arm| entries.iter().filter(|entry| entry.1 == arm).count();
            let rarest =
                entries.iter().min_by_key(|entry| (sharers(entry.1), !is_immediate(entry.0)));
            let rarest = *rarest.expect("there are several");
            let seen = match is_immediate(rarest.0) {
                true => emitter.ins().ireduce(I8, value),
                false => emitter.mask(value, layout::Value::TAG_MASK),
            };
            let others = entries.iter().copied().filter(|entry| entry.0 != rarest.0).collect();
            ((IntCC::Equal, seen, rarest.0), [vec![rarest], others])
        }
    };
    let arms = sides.each_ref().map(|side| {
        let weight = side.iter().map(|entry| entry.1.weight).max().unwrap_or(0);
        Arm { start: emitter.block(), weight }
    });
    let right = emitter.constant_like(holds.1, holds.2);
    branch(emitter, holds.0, [holds.1, right], arms);
    for (arm, side) in arms.into_iter().zip(&sides) {
        emitter.start(arm.start, 0);
        on_mark(emitter, value, side);
    }
}

/// How much is left to test: the pairs of marks that lead to different arms.
fn doubt(entries: &[(u64, Arm)]) -> usize {
    entries.iter().map(|a| entries.iter().filter(|b| a.1 != b.1).count()).sum()
}

/// Takes the first arm if the comparison holds. Cranelift places the second of a branch's blocks
/// straight after it.
pub fn branch(emitter: &mut Emitter, mut by: IntCC, [left, right]: [Value; 2], mut arms: [Arm; 2]) {
    if arms[0].weight > arms[1].weight {
        by = by.complement();
        arms.reverse();
    }
    let holds = emitter.ins().icmp(by, left, right);
    emitter.branch(holds, arms[0].start, arms[1].start);
}

/// A chain of tests, or else a binary search over jump tables.
pub fn on_number(emitter: &mut Emitter, number: Value, cases: &[(u64, Arm)], otherwise: Block) {
    if cases.len() > LONGEST_CHAIN {
        let mut table = cranelift_frontend::Switch::new();
        cases.iter().for_each(|&(key, arm)| table.set_entry(key.into(), arm.start));
        return table.emit(&mut emitter.builder, number, otherwise);
    }
    for &(key, arm) in cases {
        let matches = emitter.compare(IntCC::Equal, number, key);
        emitter.leave_if(matches, arm.start);
    }
    emitter.jump(otherwise, &[]);
}
