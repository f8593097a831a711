//! Drops the cases that the types rule out, and with them the tests that have one case left.
//!
//! ```text
//! switch xs                          x = xs.cons.0
//!   nil: fail (ruled out)       =>   return x
//!   cons: return xs.cons.0
//! ```
//!
//! A load that has lost its test would look safe to run early, so this comes after `early`.

use miniagdac_ir::{Block, Exit, Program};

/// Marks every missing clause as ruled out by the types. That is right for the erasure of a program
/// in which the checker took nothing on trust; any other may then crash where it would have failed.
pub fn assume_total(program: &mut Program) {
    for function in &mut program.functions {
        function.body.for_each_block_mut(&mut |block| {
            if let Exit::Fail(_) = block.exit {
                block.exit = Exit::unreachable();
            }
        });
    }
}

pub fn remove(program: &mut Program) -> usize {
    program.functions.iter_mut().map(|function| remove_in(&mut function.body)).sum()
}

/// The place among its branches of the only one that a test can take.
pub fn only_branch(test: &Exit) -> Option<usize> {
    let mut possible = test.branches().enumerate().filter(|(_, it)| !it.exit.is_unreachable());
    possible.next().filter(|_| possible.next().is_none()).map(|(place, _)| place)
}

fn remove_in(block: &mut Block) -> usize {
    let mut count = block.children_mut().map(remove_in).sum();
    let impossible = block.exit.branches().filter(|it| it.exit.is_unreachable()).count();
    count += impossible;
    if impossible == 0 {
        return count;
    }
    if let Some(place) = only_branch(&block.exit) {
        let branch = block.exit.branches_mut().nth(place).map(std::mem::take);
        block.continue_as(branch.expect("it is one of the branches"));
    } else if impossible == block.exit.branches().count() {
        *block = Exit::unreachable().into();
    } else if let Exit::Switch(_, cases, default) = &mut block.exit {
        cases.retain(|case| !case.1.exit.is_unreachable());
        default.take_if(|default| default.exit.is_unreachable());
    }
    count
}
