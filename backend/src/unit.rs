//! The whole program in Cranelift's IR, with the data and the tables that go with it.

use std::hash::Hash;

use cranelift_codegen::ir as clif;
use cranelift_codegen::isa::TargetFrontendConfig;
use cranelift_frontend::FunctionBuilderContext;
use miniagdac_ir::{Expr, FunctionId, Program, Statement};
use miniagdac_runtime::layout::{Header, REGISTER_ARGUMENTS};
use miniagdac_runtime::tables::{Eval, Interface, Site, Step};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::constants::{ConstantGraph, NOTHING};
use crate::analysis::facts::Facts;
use crate::analysis::statics::Statics;
use crate::analysis::usage::{self, Usage};
use crate::emitter::Emitter;
use crate::helpers::Helper;
use crate::target::Target;
use crate::{Error, interface, lower};

/// A piece of machine code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    Function(FunctionId),
    /// The code of the closures and suspensions that hold so many of a function's arguments.
    Entry(FunctionId, usize),
    Helper(Helper),
}

/// A piece of data. The order is that of declaration in the object file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Data {
    /// The registers and the scratch words.
    Registers,
    Constants,
    Statics,
    /// The record that the runtime starts from.
    Program,
}

pub struct Piece {
    pub name: String,
    pub is_exported: bool,
    /// The runtime's functions have none.
    pub body: Option<Body>,
}

pub struct Body {
    pub function: clif::Function,
    pub frame: clif::StackSlot,
    /// By the source location of the call. Their offsets and depths are not known yet.
    pub sites: Vec<Site>,
}

/// Numbers things in the order in which they first come up.
pub struct Numbering<T> {
    pub items: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Numbering { items: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub fn number(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}

/// What is known about the whole program, and stays as it is.
pub struct Knowledge<'a> {
    pub program: &'a Program,
    pub usages: Vec<Usage>,
    pub facts: Facts,
    /// The positions of the fields that some `Fill` writes.
    pub filled_fields: FxHashSet<u32>,
}

pub struct Unit {
    pub config: TargetFrontendConfig,
    /// Whatever gets a number here is then lowered.
    pub code: Numbering<Code>,
    /// By the number of the code.
    pub pieces: Vec<Piece>,
    pub statics: Statics,
    pub graph: ConstantGraph,
    pub messages: Numbering<String>,
    pub calculations: Numbering<Vec<Step>>,
    /// The sites of closures' code. Those of calls are in the pieces.
    pub entry_sites: Vec<Site>,
    pub scratch_words: usize,
    pub interface: Interface,
}

impl Unit {
    pub fn lower(program: &Program, target: &Target) -> Result<Unit, Error> {
        let longest_list = check_limits(program)?;
        let knowledge = Knowledge::new(program);
        let mut unit = Unit {
            config: target.isa.frontend_config(),
            code: Numbering::default(),
            pieces: Vec::new(),
            statics: Statics::default(),
            graph: ConstantGraph::new(program, &knowledge.usages),
            messages: Numbering::default(),
            calculations: Numbering::default(),
            entry_sites: Vec::new(),
            // The runtime puts the arguments of a partial application before those of a call.
            scratch_words: 2 * longest_list + REGISTER_ARGUMENTS,
            interface: Interface::default(),
        };
        unit.describe(program);
        for helper in Helper::ALWAYS_NEEDED {
            unit.code.number(Code::Helper(helper));
        }
        let mut context = FunctionBuilderContext::new();
        while let Some(&code) = unit.code.items.get(unit.pieces.len()) {
            let piece = unit.lower_piece(&knowledge, code, &mut context);
            unit.pieces.push(piece);
        }
        unit.interface.messages = std::mem::take(&mut unit.messages.items);
        unit.interface.calculations = std::mem::take(&mut unit.calculations.items);
        Ok(unit)
    }

    fn describe(&mut self, program: &Program) {
        self.interface.constructors =
            program.constructors.iter().map(interface::constructor).collect();
        let mut later = NOTHING;
        if let Some(main) = &program.main {
            let code = self.code.number(Code::Function(main.function));
            self.interface.main = Some(interface::main(main, code));
            self.interface.inputs = main.inputs.iter().map(interface::input).collect();
            later = self.graph.of_function(main.function);
        }
        for (name, id) in program.evals.iter().rev() {
            let code = self.code.number(Code::Function(*id));
            self.interface.evals.push(Eval { name: name.to_string(), code, later });
            later = self.graph.union([self.graph.of_function(*id), later]);
        }
        self.interface.evals.reverse();
    }

    fn lower_piece(
        &mut self,
        knowledge: &Knowledge,
        code: Code,
        context: &mut FunctionBuilderContext,
    ) -> Piece {
        let name_of = |id: FunctionId| knowledge.program[id].name.to_string();
        let (name, body) = match code {
            Code::Function(id) => {
                let signature = knowledge.signature(id);
                let lower = |emitter: &mut Emitter| lower::function(emitter, knowledge, id);
                (name_of(id), Some(Emitter::build(self, context, signature, lower)))
            }
            Code::Entry(id, captured) => {
                let arity = knowledge.program[id].parameters.len() - captured;
                let signature = crate::emitter::signature(1 + arity, 1);
                let lower = |emitter: &mut Emitter| lower::entry(emitter, knowledge, id, captured);
                (name_of(id), Some(Emitter::build(self, context, signature, lower)))
            }
            Code::Helper(helper) => {
                let define = |emitter: &mut Emitter| helper.define(emitter);
                let build = || Emitter::build(self, context, helper.signature(), define);
                (helper.name().to_string(), (!helper.is_imported()).then(build))
            }
        };
        Piece { name, is_exported: code == Code::Helper(Helper::Main), body }
    }
}

impl<'a> Knowledge<'a> {
    fn new(program: &'a Program) -> Self {
        let usages = usage::find(program);
        let mut filled_fields = FxHashSet::default();
        for function in &program.functions {
            function.body.for_each_block(&mut |block| {
                filled_fields.extend(block.statements.iter().filter_map(|it| match it {
                    Statement::Fill { field, .. } => Some(*field),
                    _ => None,
                }));
            });
        }
        Knowledge { program, facts: Facts::find(program, &usages), usages, filled_fields }
    }

    pub fn usage(&self, id: FunctionId) -> &Usage {
        &self.usages[id.0 as usize]
    }

    pub fn signature(&self, id: FunctionId) -> clif::Signature {
        let function = &self.program[id];
        crate::emitter::signature(function.parameters.len(), function.result_count as usize)
    }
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
