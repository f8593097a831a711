//! Cross-jumping: the cases of a match that do the same with their fields share their code. The back
//! end then need not tell their constructors apart, which a processor predicts badly.
//!
//! ```text
//! switch e                                   join k(a, b) = size(a) + size(b)
//!   sum: size(e.0) + size(e.1)        =>     switch e
//!   product: size(e.0) + size(e.1)             sum: jump k(e.0, e.1)
//!                                              product: jump k(e.0, e.1)
//! ```

use miniagdac_ir::{Atom, Block, ConstructorId, Exit, Expr, Names, Program, Statement, Var};

/// In statements and exits.
const SMALLEST_CASE: usize = 3;
const LARGEST_CASE: usize = 80;
const MOST_CASES: usize = 32;
/// The fields are loaded at once, and so may have to be saved across calls.
const MOST_FIELDS: usize = 4;
/// Past the names of any function.
const UNUSED_NAME: u32 = u32::MAX / 2;

pub fn merge(program: &mut Program) -> usize {
    let mut count = 0;
    for function in &mut program.functions {
        function
            .edit(|body, names| body.for_each_block_mut(&mut |it| count += merge_in(it, names)));
    }
    count
}

fn merge_in(block: &mut Block, names: &mut Names) -> usize {
    let Exit::Switch(subject @ Atom::Var(_), cases, _) = &mut block.exit else { return 0 };
    if !(2..=MOST_CASES).contains(&cases.len()) {
        return 0;
    }
    let mut forms: Vec<_> = cases.iter().map(|case| Form::of(&case.1, subject)).collect();
    let mut count = 0;
    for first in 0..cases.len() {
        let Some(form) = forms[first].take() else { continue };
        let mut alike: Vec<usize> = (first..cases.len())
            .filter(|&it| forms[it].take_if(|it| *it == form).is_some())
            .collect();
        if alike.is_empty() {
            continue;
        }
        alike.push(first);
        let (label, parameters) = (names.label(), names.variables(form.fields.len()));
        let fields =
            form.fields.iter().zip(&parameters).map(|(&it, &var)| (field_name(it), var.into()));
        block.statements.push(Statement::Join(
            label,
            parameters.clone(),
            names.copy(&form.body, fields),
        ));
        for place in alike {
            let (id, branch) = &mut cases[place];
            let vars = names.variables(form.fields.len());
            *branch = Block {
                statements: form.loads(&vars, subject, *id),
                exit: Exit::Jump(label, vars.into_iter().map(Atom::from).collect()),
            };
            count += 1;
        }
    }
    count
}

/// A case with standard names, and with one for each field of the subject in place of its loads.
#[derive(PartialEq)]
struct Form {
    fields: Vec<u32>,
    body: Block,
}

/// Measures no more of a block than there is room for.
fn room_after(block: &Block, room: usize) -> Option<usize> {
    let room = room.checked_sub(block.statements.len() + 1)?;
    block.children().try_fold(room, |room, child| room_after(child, room))
}

fn field_name(index: u32) -> Var {
    Var(UNUSED_NAME - 1 - index)
}

impl Form {
    fn of(case: &Block, subject: &Atom) -> Option<Form> {
        room_after(case, LARGEST_CASE).filter(|_| case.size() >= SMALLEST_CASE)?;
        let mut body =
            Names { variable_count: UNUSED_NAME, label_count: UNUSED_NAME }.copy(case, []);
        let mut fields = Vec::new();
        body.for_each_expr_mut(|expr| {
            if let Expr::Field(object, _, index) = expr
                && object == subject
            {
                fields.push(*index);
                *expr = Expr::Atom(field_name(*index).into());
            }
        });
        fields.sort_unstable();
        fields.dedup();
        (fields.len() <= MOST_FIELDS).then_some(Form { fields, body })
    }

    fn loads(&self, vars: &[Var], subject: &Atom, id: ConstructorId) -> Vec<Statement> {
        let load = |(&var, &index)| Statement::Let(var, Expr::Field(subject.clone(), id, index));
        vars.iter().zip(&self.fields).map(load).collect()
    }
}
