//! Common-subexpression elimination for small tests that only choose a value, as inlining leaves
//! them for `height t` or `max a b`.
//!
//! ```text
//! join k(h) =                                 join k(h) =
//!   join m(g) = ...                             join m(g) = ...
//!   switch t: jump m(0) or m(t.0)      =>       jump m(h)
//! switch t: jump k(0) or k(t.0)               switch t: jump k(0) or k(t.0)
//! ```

use super::query::{atoms, is_slow};
use miniagdac_ir::{Block, Exit, Function, Label, Names, Statement, Var};

const SIZE_LIMIT: usize = 16;
/// How many of the choices around a place are compared with a new one.
const WINDOW: usize = 24;

pub fn share(function: &mut Function) -> usize {
    if function.label_count < 2 {
        return 0;
    }
    let is_loop = function.loops();
    share_in(&mut function.body, &|label| is_loop[label], &mut Vec::new())
}

/// `known` has the choices that have been made on the way here, and the names of what they chose.
fn share_in(
    block: &mut Block,
    is_loop: &impl Fn(Label) -> bool,
    known: &mut Vec<(Block, Vec<Var>)>,
) -> usize {
    let last_join = block.statements.iter().rposition(|it| matches!(it, Statement::Join(..)));
    let mut choice = None;
    if let Some(place) = last_join
        && let Statement::Join(label, parameters, _) = &block.statements[place]
        && !is_loop(*label)
        && let Some(form) = normal_form(&block.statements[place + 1..], &block.exit, *label)
    {
        if let Some((_, values)) = known.iter().rev().take(WINDOW).find(|it| it.0 == form) {
            block.exit = Exit::Jump(*label, atoms(values));
            return 1 + share_in(block, is_loop, known);
        }
        choice = Some((place, (form, parameters.clone())));
    }
    let mut count = 0;
    for (place, statement) in block.statements.iter_mut().enumerate() {
        if let Statement::Join(_, _, body) = statement {
            let outer = known.len();
            known.extend(choice.take_if(|it| it.0 == place).map(|it| it.1));
            count += share_in(body, is_loop, known);
            known.truncate(outer);
        }
    }
    count + block.exit.branches_mut().map(|it| share_in(it, is_loop, known)).sum::<usize>()
}

/// The code with standard names, if it is a small test that always ends at this label.
fn normal_form(statements: &[Statement], exit: &Exit, label: Label) -> Option<Block> {
    fn is_choice(statements: &[Statement], exit: &Exit, label: Label, room: &mut usize) -> bool {
        let Some(left) = room.checked_sub(statements.len() + 1) else { return false };
        *room = left;
        statements.iter().all(|it| matches!(it, Statement::Let(_, expr) if !is_slow(expr)))
            && match exit {
                Exit::Jump(target, _) => *target == label,
                Exit::If(..) | Exit::Switch(..) => {
                    exit.branches().all(|it| is_choice(&it.statements, &it.exit, label, room))
                }
                _ => false,
            }
    }
    exit.branches().next().filter(|_| is_choice(statements, exit, label, &mut { SIZE_LIMIT }))?;
    let mut form = Block { statements: statements.to_vec(), exit: exit.clone() };
    Names { variable_count: u32::MAX / 2, label_count: 0 }.rename(&mut form, []);
    form.for_each_block_mut(&mut |block| {
        if let Exit::Jump(target, _) = &mut block.exit {
            *target = Label(0);
        }
    });
    Some(form)
}
