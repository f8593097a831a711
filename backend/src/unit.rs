//! The whole program in Cranelift's IR, with the data and the tables that go with it.

use miniagdac_ir::{Expr, Program};
use miniagdac_runtime::layout::{Header, REGISTER_ARGUMENTS};
use miniagdac_runtime::tables::{Eval, Interface};

use crate::analysis::Knowledge;
use crate::analysis::constants::{ConstantGraph, NOTHING};
use crate::emitter::{Body, Emitter};
use crate::symbols::{Code, Helper, signature};
use crate::tables::Tables;
use crate::target::Target;
use crate::{Error, helpers, interface, lower};

pub struct Piece {
    pub name: String,
    pub is_exported: bool,
    /// The runtime's functions have none.
    pub body: Option<Body>,
}

pub struct Unit {
    /// By the number of the code.
    pub pieces: Vec<Piece>,
    pub tables: Tables,
    pub interface: Interface,
}

impl Unit {
    pub fn lower(program: &Program, target: &Target) -> Result<Unit, Error> {
        let longest_list = check_limits(program)?;
        let knowledge = Knowledge::new(program);
        let mut tables = Tables {
            graph: ConstantGraph::new(program, &knowledge.usages),
            // The runtime puts the arguments of a partial application before those of a call.
            scratch_words: 2 * longest_list + REGISTER_ARGUMENTS,
            ..Tables::default()
        };
        let mut interface = describe(&knowledge, &mut tables);
        tables.code.extend(Helper::ALWAYS_NEEDED.map(Code::Helper));
        let mut pieces = Vec::new();
        while let Some(&code) = tables.code.get_index(pieces.len()) {
            pieces.push(lower_piece(&mut tables, &knowledge, code, target));
        }
        interface.messages = tables.messages.drain(..).collect();
        interface.calculations = tables.calculations.drain(..).collect();
        Ok(Unit { pieces, tables, interface })
    }
}

fn describe(knowledge: &Knowledge, tables: &mut Tables) -> Interface {
    let Knowledge { program, representations, .. } = knowledge;
    let constructors = program.constructors.iter().map(interface::constructor).collect();
    let mut interface = Interface {
        constructors,
        representations: representations.of.values().copied().collect(),
        shown_marks: representations.shown_marks.clone(),
        ..Interface::default()
    };
    let mut later = NOTHING;
    if let Some(main) = &program.main {
        let code = tables.number(Code::Function(main.function));
        later = tables.graph.of_function(main.function);
        interface.main = Some(interface::main(main, code, program.has_effects()));
        interface.inputs = main.inputs.iter().map(interface::input).collect();
    }
    for (name, id) in program.evals.iter().rev() {
        let code = tables.number(Code::Function(*id));
        interface.evals.push(Eval { name: name.to_string(), code, later });
        later = tables.graph.union([tables.graph.of_function(*id), later]);
    }
    interface.evals.reverse();
    interface
}

fn lower_piece(tables: &mut Tables, knowledge: &Knowledge, code: Code, target: &Target) -> Piece {
    let program = knowledge.program;
    let (name, signature) = match code {
        Code::Function(id) => {
            let function = &program[id];
            (&*function.name, signature(function.parameters.len(), function.result_count as usize))
        }
        Code::Entry(id, captured) => {
            (&*program[id].name, signature(1 + program[id].parameters.len() - captured, 1))
        }
        Code::Helper(helper) => (helper.name(), helper.signature()),
    };
    let define = |emitter: &mut Emitter| match code {
        Code::Function(id) => lower::function(emitter, knowledge, id),
        Code::Entry(id, captured) => lower::entry(emitter, knowledge, id, captured),
        Code::Helper(helper) => helpers::define(emitter, helper),
    };
    let body = (!matches!(code, Code::Helper(helper) if helper.is_imported()))
        .then(|| Emitter::build(tables, target.isa.frontend_config(), code, signature, define));
    Piece { name: name.to_owned(), is_exported: code == Code::Helper(Helper::Main), body }
}

/// Gives the length of the longest list of parameters or arguments.
fn check_limits(program: &Program) -> Result<usize, Error> {
    let check = |what, count: usize, limit| {
        if count <= limit { Ok(count) } else { Err(Error::TooMany { what, limit }) }
    };
    check("constructors", program.constructors.len(), Header::MAX_ID as usize)?;
    let fields = program.constructors.iter().map(|it| it.fields.len()).max().unwrap_or(0);
    check("fields in a constructor", fields, Header::MAX_SIZE)?;
    let mut longest = 0;
    for function in &program.functions {
        longest = longest.max(function.parameters.len());
        function.body.for_each_expr(|expr| {
            if let Expr::Apply(_, arguments) = expr {
                longest = longest.max(arguments.len());
            }
        });
    }
    check("arguments and captured variables of a function", longest, Header::MAX_SIZE - 1)
}
