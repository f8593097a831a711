//! From one function of the IR to Cranelift's.

mod arithmetic;
mod branches;
mod calls;
mod frame;
mod joins;
mod objects;
mod tracks;

use cranelift_codegen::ir::{self as clif, Value};
use miniagdac_ir::{Block, Exit, Expr, FunctionId, Statement, Var};
use miniagdac_runtime::layout::{self, Service};
use miniagdac_runtime::tables::Site;

use crate::analysis::PointMap;
use crate::analysis::constants::NOTHING;
use crate::analysis::facts::Fact;
use crate::analysis::liveness::{Liveness, Point};
use crate::analysis::statics::Word;
use crate::emitter::{Callee, Emitter, field_offset};
use crate::unit::{Code, Knowledge};
use frame::State;
use joins::Target;
use tracks::Tracks;

pub fn function(emitter: &mut Emitter, knowledge: &Knowledge, id: FunctionId) {
    let arguments = emitter.parameters(knowledge.program[id].parameters.len());
    body(emitter, knowledge, id, arguments);
}

/// The code of a closure or a suspension: it unpacks what that holds, and continues in the function.
pub fn entry(emitter: &mut Emitter, knowledge: &Knowledge, id: FunctionId, captured: usize) {
    let node = emitter.unit.graph.of_function(id);
    if node != NOTHING {
        let code = emitter.unit.code.number(Code::Entry(id, captured));
        emitter.unit.entry_sites.push(Site { code, node, ..Site::default() });
    }
    let given = emitter.parameters(1 + knowledge.program[id].parameters.len() - captured);
    let offsets = (1..=captured).map(|index| field_offset(layout::Value::OBJECT_TAG, index));
    let mut arguments: Vec<Value> = offsets.map(|offset| emitter.load(given[0], offset)).collect();
    arguments.extend(&given[1..]);
    let usage = knowledge.usage(id);
    if usage.is_called || usage.captures.len() > 1 {
        emitter.tail_call(Callee::Known(Code::Function(id)), &arguments);
    } else {
        body(emitter, knowledge, id, arguments);
    }
}

fn body(emitter: &mut Emitter, knowledge: &Knowledge, id: FunctionId, arguments: Vec<Value>) {
    let function = &knowledge.program[id];
    let facts = knowledge.facts.of(knowledge.program, id);
    let statics = objects::find_statics(emitter.unit, knowledge, function);
    let is_static = |var: Var| statics[var.0 as usize].is_some();
    let is_call = |statement: &Statement| calls::is_call(knowledge.program, facts, statement);
    let liveness = Liveness::find(function, &is_static, &is_call);
    let nodes = emitter.unit.graph.add_body(knowledge.program, id);
    let mut lowering = Lowering {
        emitter,
        knowledge,
        id,
        facts,
        statics: &statics,
        liveness: &liveness,
        nodes: &nodes,
        point: std::ptr::null(),
        node: NOTHING,
        state: State::default(),
        resident_count: liveness.is_resident.iter().filter(|&&it| it).count() as u32,
        resident_slots: vec![None; function.variable_count as usize],
        targets: (0..function.label_count).map(|_| Target::default()).collect(),
        tracks: Tracks::new(function),
        restart: None,
        unclaimed: None,
    };
    lowering.start(arguments);
}

struct Lowering<'a, 'e> {
    emitter: &'a mut Emitter<'e>,
    knowledge: &'a Knowledge<'a>,
    id: FunctionId,
    /// By variable, as are `statics` and `resident_slots`.
    facts: &'a [Fact],
    statics: &'a [Option<Word>],
    liveness: &'a Liveness,
    nodes: &'a PointMap<u32>,
    /// Identifies the current point.
    point: *const Point,
    /// The node of the code from there on.
    node: u32,
    state: State,
    resident_count: u32,
    resident_slots: Vec<Option<u32>>,
    /// By label.
    targets: Vec<Target>,
    tracks: Tracks,
    /// Where a tail call of the function itself jumps.
    restart: Option<clif::Block>,
    /// The heap pointer, and how many bytes have been allocated since it was last moved.
    unclaimed: Option<(Value, i32)>,
}

/// The points of a block, from some statement on.
#[derive(Clone, Copy)]
struct Points<'a> {
    liveness: &'a [Point],
    nodes: &'a [u32],
}

impl Points<'_> {
    /// After the last expression of a function, where nothing is needed.
    const END: Points<'static> = Points { liveness: &[], nodes: &[] };

    fn skip(self, count: usize) -> Self {
        let (liveness, nodes) = (self.liveness.get(count..), self.nodes.get(count..));
        Points { liveness: liveness.unwrap_or(&[]), nodes: nodes.unwrap_or(&[]) }
    }
}

impl<'a> Lowering<'a, '_> {
    fn start(&mut self, mut arguments: Vec<Value>) {
        let function = &self.knowledge.program[self.id];
        if function.is_constant {
            self.start_constant();
        }
        if self.knowledge.usage(self.id).calls_itself_last {
            let restart = self.emitter.block();
            self.emitter.jump(restart, &arguments);
            arguments = self.emitter.start(restart, arguments.len());
            self.restart = Some(restart);
        }
        self.define_all(&function.parameters, &arguments);
        self.block(&function.body);
    }

    fn block(&mut self, block: &'a Block) {
        let mut points =
            Points { liveness: self.liveness.points.of(block), nodes: self.nodes.of(block) };
        if self.is_off_tracks(&points.liveness[0]) {
            return self.leave_tracks(block, &points.liveness[0]);
        }
        let mut statements = &block.statements[..];
        let mut joins = Vec::new();
        self.advance(points);
        while let Some(statement) = statements.first() {
            self.receive_crossings(points);
            if let Statement::Join(label, _, body) = statement {
                joins.push((*label, body, self.state.residents));
            }
            let count = self.statements(statements, points.skip(1));
            (statements, points) = (&statements[count..], points.skip(count));
            self.forget_dead(points);
        }
        self.receive_crossings(points);
        self.exit(&block.exit);
        // Every jump to a join point is now known, except those from its own body.
        for (label, body, residents) in joins.into_iter().rev() {
            let entry = &self.liveness.joins[label.0 as usize].entry;
            self.on_track_of(entry, |this| this.join(label, body, residents));
        }
    }

    /// Lowers one or more from the start of the list, and gives their number.
    fn statements(&mut self, statements: &[Statement], after: Points) -> usize {
        if !matches!(statements[0], Statement::Let(_, ref expr) if objects::allocates(expr)) {
            self.claim_allocated();
        }
        match &statements[0] {
            Statement::Let(var, _) if self.statics[var.0 as usize].is_some() => self.advance(after),
            Statement::Let(_, Expr::Arithmetic(..)) => return self.arithmetic(statements, after),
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
    fn expr(&mut self, expr: &Expr, after: Points) -> Value {
        match expr {
            Expr::Atom(atom) => self.read_last(std::slice::from_ref(atom), after)[0],
            Expr::Arithmetic(operator, left, right) => {
                self.calculate_one(*operator, left, right, after)
            }
            Expr::Field(object, _, index) => {
                let object = self.read_last(std::slice::from_ref(object), after)[0];
                self.emitter.load(object, field_offset(layout::Value::OBJECT_TAG, *index as usize))
            }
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
                self.compare(*comparison, left, right, [then, otherwise]);
            }
            Exit::Switch(atom, cases, default) => self.switch(atom, cases, default.as_deref()),
            Exit::Fail(message) => {
                let message = self.emitter.unit.messages.number(message.to_string());
                let cold = self.emitter.cold_block();
                self.emitter.jump(cold, &[]);
                self.emitter.start(cold, 0);
                self.emitter.stop(Service::Fail, message);
            }
        }
    }
}
