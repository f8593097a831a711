//! From one function of the IR to Cranelift's.

mod arithmetic;
mod branches;
mod calls;
mod dispatch;
mod frame;
mod joins;
mod objects;
mod peephole;
mod selects;
mod shared_arms;
mod signed;
mod unroll;
mod versions;
mod words;

use cranelift_codegen::entity::SecondaryMap;
use cranelift_codegen::ir::{self as clif, Value};
use miniagdac_ir::{Block, Exit, Expr, FunctionId, Label, Statement, Var};
use miniagdac_runtime::layout::{self, Service};
use miniagdac_runtime::tables::Site;

use crate::analysis::Knowledge;
use crate::analysis::constants::NOTHING;
use crate::analysis::liveness::{Liveness, PointId};
use crate::analysis::statics::Word;
use crate::analysis::values::AbstractValue;
use crate::emitter::{Callee, Emitter, field_offset};
use crate::symbols::Code;
use frame::State;
use joins::Target;
use unroll::Round;
use versions::Versions;

pub fn function(emitter: &mut Emitter, knowledge: &Knowledge, id: FunctionId) {
    let arguments = emitter.parameters(knowledge.program[id].parameters.len());
    body(emitter, knowledge, id, arguments);
}

/// The code of a closure or a suspension: it unpacks what that holds, and continues in the function.
pub fn entry(emitter: &mut Emitter, knowledge: &Knowledge, id: FunctionId, captured: usize) {
    let node = emitter.tables.graph.of_function(id);
    if node != NOTHING {
        let code = emitter.tables.number(Code::Entry(id, captured));
        emitter.tables.entry_sites.push(Site { code, node, ..Site::default() });
    }
    let given = emitter.parameters(1 + knowledge.program[id].parameters.len() - captured);
    let offsets = (1..=captured).map(|index| field_offset(layout::Value::OBJECT_TAG, index));
    let mut arguments: Vec<Value> = offsets.map(|offset| emitter.load(given[0], offset)).collect();
    arguments.extend(&given[1..]);
    let usage = &knowledge.usages[id];
    if usage.is_called || usage.captures.len() > 1 {
        emitter.tail_call(Callee::Known(Code::Function(id)), &arguments);
    } else {
        body(emitter, knowledge, id, arguments);
    }
}

fn body(emitter: &mut Emitter, knowledge: &Knowledge, id: FunctionId, arguments: Vec<Value>) {
    let function = &knowledge.program[id];
    let values = &knowledge.values.of(knowledge.program, id);
    let statics = objects::find_statics(emitter.tables, knowledge, function);
    let is_static = |var: Var| statics[var].is_some();
    let is_call = |statement: &Statement| calls::is_call(knowledge.program, values, statement);
    let liveness = Liveness::find(function, &is_static, &is_call);
    let nodes = emitter.tables.graph.add_body(knowledge.program, id, &liveness);
    let mut lowering = Lowering {
        emitter,
        knowledge,
        id,
        values,
        statics: &statics,
        liveness: &liveness,
        nodes: &nodes,
        point: PointId::END,
        state: State::default(),
        resident_count: liveness.is_resident.values().filter(|&&it| it).count() as u32,
        resident_slots: SecondaryMap::new(),
        targets: SecondaryMap::new(),
        versions: Versions::new(function),
        restart: None,
        unrolled: None,
        unclaimed: None,
    };
    lowering.start(arguments);
}

struct Lowering<'a, 'e> {
    emitter: &'a mut Emitter<'e>,
    knowledge: &'a Knowledge<'a>,
    id: FunctionId,
    values: &'a SecondaryMap<Var, AbstractValue>,
    statics: &'a SecondaryMap<Var, Option<Word>>,
    liveness: &'a Liveness,
    /// In the graph of constants, that of the code from each point on.
    nodes: &'a SecondaryMap<PointId, u32>,
    point: PointId,
    state: State,
    resident_count: u32,
    resident_slots: SecondaryMap<Var, Option<u32>>,
    targets: SecondaryMap<Label, Target>,
    versions: Versions,
    /// Where a tail call of the function itself jumps.
    restart: Option<clif::Block>,
    /// What [`State::rounds`] counts.
    unrolled: Option<Round<'a>>,
    /// The heap pointer, and how many bytes have been allocated since it was last moved.
    unclaimed: Option<(Value, i32)>,
}

impl<'a> Lowering<'a, '_> {
    fn start(&mut self, mut arguments: Vec<Value>) {
        let function = &self.knowledge.program[self.id];
        if function.is_constant {
            self.start_constant();
        }
        if self.knowledge.usages[self.id].calls_itself_last {
            let restart = self.emitter.block();
            self.emitter.jump(restart, &arguments);
            arguments = self.emitter.start(restart, arguments.len());
            self.restart = Some(restart);
        }
        self.define_all(&function.parameters, &arguments);
        self.block(&function.body, self.liveness.start);
    }

    fn block(&mut self, block: &'a Block, mut point: PointId) {
        if self.is_past_versions(&self.liveness.points[point]) {
            return self.leave_versions(block, point);
        }
        let mut statements = &block.statements[..];
        let mut joins = Vec::new();
        self.advance(point);
        while let Some(statement) = statements.first() {
            self.receive_crossings();
            if let Statement::Join(label, _, body) = statement {
                joins.push((*label, body, self.state.residents));
            }
            let count = self.statements(statements, point.plus(1));
            (statements, point) = (&statements[count..], point.plus(count));
            self.forget_dead(point);
        }
        self.receive_crossings();
        self.exit(&block.exit);
        // Every jump to a join point is now known, except those from its own body.
        for (label, body, residents) in joins.into_iter().rev() {
            let entry = &self.liveness.joins[label].entry;
            self.in_version_of(entry, |this| this.join(label, body, residents));
        }
    }

    /// Lowers one or more from the start of the list, and gives their number.
    fn statements(&mut self, statements: &[Statement], after: PointId) -> usize {
        if !matches!(statements[0], Statement::Let(_, ref expr) if objects::allocates(expr)) {
            self.claim_allocated();
        }
        match &statements[0] {
            Statement::Let(var, _) if self.statics[*var].is_some() => self.advance(after),
            Statement::Let(_, Expr::Arithmetic(..)) => return self.arithmetic(statements, after),
            // A copy keeps what is known of a number.
            Statement::Let(var, Expr::Atom(atom)) => {
                let number = self.number(atom);
                self.advance(after);
                self.bind_arguments(&[*var], &[number]);
            }
            Statement::Let(var, expr) => {
                let value = self.expr(expr, after);
                self.define(*var, value);
            }
            Statement::LetMany(vars, callee, arguments) => {
                let values = self.call_function(*callee, arguments, after);
                self.define_all(vars, &values);
            }
            Statement::Join(..) => {}
            Statement::Fill { object, field, value } => self.fill(*object, *field, value, after),
        }
        1
    }

    /// Leaves the lowering at the point after it.
    fn expr(&mut self, expr: &Expr, after: PointId) -> Value {
        match expr {
            Expr::Atom(atom) => self.read_last(std::slice::from_ref(atom), after)[0],
            Expr::Arithmetic(operator, left, right) => {
                self.calculate_one(*operator, left, right, after)
            }
            Expr::Field(object, id, index) => self.field(object, *id, *index as usize, after),
            Expr::Construct(..) | Expr::Closure(..) | Expr::Suspend(..) => {
                self.allocate(expr, after)
            }
            Expr::Call(callee, arguments) => self.call_function(*callee, arguments, after)[0],
            Expr::Apply(function, arguments) => self.apply(function, arguments, after),
            Expr::Force(atom) => self.force(atom, after),
        }
    }

    fn exit(&mut self, exit: &'a Exit) {
        if !matches!(exit, Exit::Tail(expr) if objects::allocates(expr)) {
            self.claim_allocated();
        }
        match exit {
            Exit::Tail(expr) => self.tail(expr),
            Exit::ReturnMany(atoms) => {
                let values = self.read_all(atoms);
                self.emitter.finish(&values);
            }
            Exit::Jump(label, atoms) => self.jump(*label, atoms),
            Exit::If(comparison, left, right, then, otherwise) => {
                if !self.switch_on_literals(exit) && !self.select(exit) {
                    self.compare(*comparison, left, right, [then, otherwise]);
                }
            }
            Exit::Switch(atom, cases, default) => {
                if !self.select_by_flag(atom, cases) {
                    self.switch(atom, cases, default.as_deref());
                }
            }
            Exit::Fail(message) => {
                let message = self.emitter.tables.messages.insert_full(message.to_string()).0;
                let cold = self.emitter.cold_block();
                self.emitter.jump(cold, &[]);
                self.emitter.start(cold, 0);
                self.emitter.stop(Service::Fail, message as u32);
            }
        }
    }
}
