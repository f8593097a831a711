//! Jump pointers (Luk and Mowry, 1996): a search through a list waits for each link before it can ask
//! for the next. A cell of three fields has a word to spare, and with the link after next in that, two
//! loads are under way at a time.
//!
//! ```text
//! entry(k, v, rest)                    entry(k, v, rest, the link of rest, if it has one)
//! join find(cell) = ...          =>    join find(cell, next) = ...
//!   jump find(cell.2)                    jump find(next, cell.3)
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::fillable;
use crate::classes::Classes;
use crate::query::{atoms, continue_with, for_each_definition, is_allocation, is_slow};
use miniagdac_ir::{
    Atom, Block, ConstructorId, Exit, Expr, FieldKind, Input, Label, Names, Program, Statement, Var,
};

/// Objects take an even number of words, and one of four fields can do without its header.
const FIELDS: u32 = 3;
/// In statements and exits. A longer round hides the time of a load.
const LARGEST_ROUND: usize = 10;

/// A type with one constructor that has no fields, and one that links to the rest.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct List {
    empty: ConstructorId,
    cell: ConstructorId,
    link: u32,
}

/// Must run before anything is filled in, and after `trim-fields`, which leaves no link that is the dummy.
pub fn add_jump_pointers(program: &mut Program, has_streams: bool) -> usize {
    let mut lists = FxHashMap::default();
    for function in program.functions.iter().filter(|function| function.label_count > 0) {
        function.body.for_each_block(&mut |block| {
            let found = block.statements.iter().filter_map(|it| searched(it, program));
            lists.extend(found.map(|(list, _)| (list.cell, list)));
        });
    }
    if lists.is_empty() {
        return 0;
    }
    keep_possible(&mut lists, program, has_streams);
    let constructors = Program { constructors: program.constructors.clone(), ..Program::default() };
    for function in &mut program.functions {
        function.edit(|body, names| {
            // The loop that this leaves inside the old join point is not taken for a search again.
            body.for_each_block_mut(&mut |block| {
                for statement in &mut block.statements {
                    if let Some((list, position)) = searched(statement, &constructors)
                        && lists.get(&list.cell) == Some(&list)
                    {
                        list.look_ahead(statement, position, names);
                    }
                }
            });
            let links = known_links(body, &lists);
            body.for_each_block_mut(&mut |block| complete_cells(block, &lists, &links, names));
        });
    }
    lists.keys().for_each(|id| program.constructors[id.0 as usize].fields.push(FieldKind::Plain));
    lists.len()
}

/// The list that a short loop walks along, and which of its parameters does.
fn searched(statement: &Statement, program: &Program) -> Option<(List, usize)> {
    let Statement::Join(label, parameters, body) = statement else { return None };
    let Exit::Switch(Atom::Var(subject), cases, None) = &body.exit else { return None };
    let position = parameters.iter().position(|it| it == subject)?;
    let case_with = |count| cases.iter().find(|case| program[case.0].fields.len() == count);
    let (&(empty, ref end), &(cell, ref round)) = (case_with(0)?, case_with(FIELDS as usize)?);
    let is_plain = body.statements.is_empty() && program[cell].siblings.len() == 2;
    if !is_plain || round_size(end, *label)? > 0 || round_size(round, *label)? > LARGEST_ROUND {
        return None;
    }
    let (mut loads, mut links) = (FxHashMap::default(), FxHashSet::default());
    round.for_each_block(&mut |block| {
        for statement in &block.statements {
            if let Statement::Let(var, Expr::Field(Atom::Var(object), _, index)) = statement {
                loads.extend((object == subject).then_some((*var, *index)));
            }
        }
        if let Exit::Jump(target, arguments) = &block.exit
            && target == label
        {
            links.insert(arguments[position].as_var().and_then(|var| loads.get(&var).copied()));
        }
    });
    let link = (*links.iter().next().filter(|_| links.len() == 1)?)?;
    let is_list = program[cell].fields[link as usize] == FieldKind::Recursive;
    is_list.then_some((List { empty, cell, link }, position))
}

/// Of the part of a block that leads back to the loop, unless that calls, allocates or has join points.
fn round_size(block: &Block, label: Label) -> Option<usize> {
    let inner = block.children().map(|child| round_size(child, label)).sum::<Option<usize>>()?;
    if inner == 0 && !matches!(block.exit, Exit::Jump(target, _) if target == label) {
        return Some(0);
    }
    let is_light = |it: &Statement| matches!(it, Statement::Let(_, expr) if !is_slow(expr) && !is_allocation(expr));
    block.statements.iter().all(is_light).then_some(inner + block.statements.len() + 1)
}

/// The link must be there when the cell is built, and the runtime must not see the cell.
fn keep_possible(lists: &mut FxHashMap<ConstructorId, List>, program: &Program, has_streams: bool) {
    for input in program.main.iter().flat_map(|main| &main.inputs) {
        if let Input::Data(choices) = input {
            lists.retain(|&cell, _| choices.iter().all(|choice| choice.0 != cell));
        }
    }
    let (classes, filling) = (Classes::new(program), fillable(program, has_streams));
    for id in program.function_ids() {
        let fills = filling.binary_search_by_key(&id, |found| found.0).is_ok();
        for_each_definition(&program[id], |var, expr| {
            if let Expr::Construct(cell, _) = expr
                && (fills || classes.is_exposed(classes.of_definition(id, var)))
            {
                lists.remove(cell);
            }
        });
    }
}

impl List {
    /// Jumps with the arguments, and then with the link of the list, if it has one.
    fn pass_link(self, list: Atom, label: Label, arguments: Vec<Atom>, names: &mut Names) -> Exit {
        let jump = |last| Exit::Jump(label, arguments.iter().cloned().chain([last]).collect());
        let link = names.variable();
        let load = Statement::Let(link, Expr::Field(list.clone(), self.cell, self.link));
        let loading = Block { statements: vec![load], exit: jump(link.into()) };
        let cases =
            vec![(self.empty, jump(Atom::Constructor(self.empty)).into()), (self.cell, loading)];
        Exit::Switch(list, cases, None)
    }

    /// The old label then leads to the entry of the loop.
    fn look_ahead(self, search: &mut Statement, position: usize, names: &mut Names) {
        let Statement::Join(label, parameters, body) = search else { return };
        let (subject, inner, next) =
            (Atom::from(parameters[position]), names.label(), names.variable());
        let link = Expr::Field(subject.clone(), self.cell, self.link);
        body.for_each_expr_mut(|expr| {
            if *expr == link {
                *expr = Expr::Atom(next.into());
            }
        });
        body.for_each_block_mut(&mut |block| {
            if let Exit::Jump(target, arguments) = &mut block.exit
                && target == label
            {
                let ahead = names.variable();
                block
                    .statements
                    .push(Statement::Let(ahead, Expr::Field(subject.clone(), self.cell, FIELDS)));
                arguments.push(ahead.into());
                *target = inner;
            }
        });
        let outer = names.variables(parameters.len());
        let entry = self.pass_link(outer[position].into(), inner, atoms(&outer), names);
        let mut parameters = std::mem::replace(parameters, outer);
        parameters.push(next);
        let repeated = Statement::Join(inner, parameters, std::mem::replace(body, entry.into()));
        body.statements.push(repeated);
    }
}

/// The links of the cells that are built here. With them, a constant list stays constant data.
fn known_links(body: &Block, lists: &FxHashMap<ConstructorId, List>) -> FxHashMap<Var, Atom> {
    let mut links = FxHashMap::default();
    body.for_each_block(&mut |block| {
        for statement in &block.statements {
            if let Statement::Let(var, Expr::Construct(id, fields)) = statement {
                links.extend(lists.get(id).map(|list| (*var, fields[list.link as usize].clone())));
            }
        }
    });
    links
}

/// Gives the cells that this block builds their last field.
fn complete_cells(
    block: &mut Block,
    lists: &FxHashMap<ConstructorId, List>,
    links: &FxHashMap<Var, Atom>,
    names: &mut Names,
) {
    let lacking = |expr: &Expr| match expr {
        Expr::Construct(id, fields) if fields.len() == FIELDS as usize => lists.get(id).copied(),
        _ => None,
    };
    if matches!(&block.exit, Exit::Tail(expr) if lacking(expr).is_some()) {
        let cell = names.variable();
        continue_with(block, cell, Exit::Tail(Expr::Atom(cell.into())));
    }
    for place in (0..block.statements.len()).rev() {
        let Statement::Let(_, expr) = &mut block.statements[place] else { continue };
        let (Some(list), Expr::Construct(_, fields)) = (lacking(expr), expr) else { continue };
        let rest = fields[list.link as usize].clone();
        if let Some(known) = rest.as_var().map_or(Some(&rest), |var| links.get(&var)) {
            fields.push(known.clone());
            continue;
        }
        let (label, ahead) = (names.label(), names.variable());
        fields.push(ahead.into());
        let exit =
            std::mem::replace(&mut block.exit, list.pass_link(rest, label, Vec::new(), names));
        let statements = block.statements.split_off(place);
        block.statements.push(Statement::Join(label, vec![ahead], Block { statements, exit }));
    }
}
