//! What each variable can hold: a flow analysis of the whole program, after Shivers's 0-CFA (1991),
//! with an upper bound for numbers that is widened as in Cousot and Cousot's intervals (1977).
//!
//! ```text
//! h = x % 1000003     at most 1000002, whatever x is: no pointer, and no tag to test
//! y = h * 31          at most 31000062: cannot overflow
//! ```
//!
//! There is one abstract value for each variable, each result of a function and each field of a constructor.
//! All that goes through closures shares two: one for arguments and one for results.

use std::collections::VecDeque;

use cranelift_codegen::entity::SecondaryMap;
use miniagdac_ir::{
    Atom, Block, ConstructorId, Exit, Expr, FunctionId, Input, InputId, Label, Operator, Program,
    Statement, Suspension, Var,
};
use miniagdac_runtime::layout::Value;
use num_bigint::BigUint;

use super::holes::Holes;
use super::usage::Usage;

/// The bound of a number that may not fit in a word.
const BIG: u64 = u64::MAX;
/// A bound that has grown so often is rounded up to all ones from then on.
const EXACT_GROWTHS: u8 = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AbstractValue {
    /// If it is a number, it is at most this.
    bound: u64,
    /// A constructor without fields, or the dummy.
    may_be_nullary: bool,
    may_be_object: bool,
    pub may_be_thunk: bool,
}

impl AbstractValue {
    const NOTHING: Self =
        Self { bound: 0, may_be_nullary: false, may_be_object: false, may_be_thunk: false };
    const NULLARY: Self = Self { may_be_nullary: true, ..Self::NOTHING };
    const OBJECT: Self = Self { may_be_object: true, ..Self::NOTHING };
    const THUNK: Self = Self { may_be_thunk: true, ..Self::NOTHING };
    const ANYTHING: Self =
        Self { bound: BIG, may_be_nullary: true, may_be_object: true, may_be_thunk: true };

    fn number(bound: u64) -> AbstractValue {
        AbstractValue {
            bound: if bound <= Value::MAX_SMALL { bound } else { BIG },
            ..Self::NOTHING
        }
    }

    fn literal(number: &BigUint) -> AbstractValue {
        Self::number(number.try_into().unwrap_or(BIG))
    }

    /// The largest number that it can be, if that is small.
    pub fn maximum(self) -> Option<u64> {
        (self.bound < BIG).then_some(self.bound)
    }

    pub fn is_only_number(self) -> bool {
        self == Self::number(self.bound)
    }

    pub fn may_be_pointer(self) -> bool {
        self.bound == BIG || self.may_be_object || self.may_be_thunk
    }

    fn or(self, other: AbstractValue) -> AbstractValue {
        AbstractValue {
            bound: self.bound.max(other.bound),
            may_be_nullary: self.may_be_nullary || other.may_be_nullary,
            may_be_object: self.may_be_object || other.may_be_object,
            may_be_thunk: self.may_be_thunk || other.may_be_thunk,
        }
    }
}

pub struct ValueFlow {
    values: Vec<AbstractValue>,
    /// For each function, where its results start. Its variables follow them.
    functions: SecondaryMap<FunctionId, Node>,
    constructors: SecondaryMap<ConstructorId, Node>,
    /// The runtime may build it, as part of an argument of `main`.
    pub is_read: SecondaryMap<ConstructorId, bool>,
    /// It may be part of a value that the runtime shows.
    pub is_shown: SecondaryMap<ConstructorId, bool>,
}

impl ValueFlow {
    pub fn find(
        program: &Program,
        usages: &SecondaryMap<FunctionId, Usage>,
        holes: &Holes,
    ) -> ValueFlow {
        let mut flow = Flow::new(program, holes);
        for id in program.function_ids().filter(|&id| usages[id].is_reached) {
            flow.current = id;
            flow.labels = program[id].join_parameters();
            program[id].body.for_each_block(&mut |block| flow.block(block));
        }
        let is_read = flow.read_arguments();
        flow.solve();
        let is_shown = flow.find_shown(&is_read);
        let Flow { values, functions, constructors, .. } = flow;
        ValueFlow { values, functions, constructors, is_read, is_shown }
    }

    pub fn of_field(&self, constructor: ConstructorId, index: usize) -> AbstractValue {
        self.values[self.constructors[constructor] + index]
    }

    pub fn of(&self, program: &Program, id: FunctionId) -> SecondaryMap<Var, AbstractValue> {
        let start = self.functions[id] + program[id].result_count as usize;
        (0..program[id].variable_count).map(Var).zip(self.values[start..].iter().copied()).collect()
    }
}

/// A place in the vector of values.
type Node = usize;

const APPLIED_ARGUMENT: Node = 0;
const APPLIED_RESULT: Node = 1;

#[derive(Clone, Copy)]
enum Rule {
    Copy(Node),
    Force(Node),
    Arithmetic(Operator, Node, Node),
    /// By a literal that is not 0.
    Divide(Node, u64),
}

struct Flow<'a> {
    program: &'a Program,
    values: Vec<AbstractValue>,
    functions: SecondaryMap<FunctionId, Node>,
    /// For each constructor, where its fields start.
    constructors: SecondaryMap<ConstructorId, Node>,
    /// For each node, the rules that read it, and the nodes that they write.
    readers: Vec<Vec<(Rule, Node)>>,
    holes: &'a Holes,
    /// The nodes that get each constructor when it is built, and those that get a memo.
    built: Vec<(Node, Option<ConstructorId>)>,
    current: FunctionId,
    labels: SecondaryMap<Label, &'a [Var]>,
}

impl<'a> Flow<'a> {
    fn new(program: &'a Program, holes: &'a Holes) -> Self {
        let mut count = APPLIED_RESULT + 1;
        let mut reserve = |size: usize| {
            count += size;
            count - size
        };
        let sizes =
            program.functions.iter().map(|it| (it.result_count + it.variable_count) as usize);
        let functions = program.function_ids().zip(sizes.map(&mut reserve)).collect();
        let constructors = program.constructors.iter().zip(0..);
        let constructors =
            constructors.map(|(it, id)| (ConstructorId(id), reserve(it.fields.len()))).collect();
        let mut values = vec![AbstractValue::default(); count];
        // A partial application is a result.
        values[APPLIED_RESULT] = AbstractValue::OBJECT;
        Flow {
            program,
            values,
            functions,
            constructors,
            readers: vec![Vec::new(); count],
            holes,
            built: Vec::new(),
            current: FunctionId(0),
            labels: SecondaryMap::new(),
        }
    }

    fn fresh(&mut self, value: AbstractValue) -> Node {
        self.values.push(value);
        self.readers.push(Vec::new());
        self.values.len() - 1
    }

    fn result(&self, function: FunctionId, index: usize) -> Node {
        self.functions[function] + index
    }

    fn variable_of(&self, function: FunctionId, var: Var) -> Node {
        self.result(function, (self.program[function].result_count + var.0) as usize)
    }

    fn variable(&self, var: Var) -> Node {
        self.variable_of(self.current, var)
    }

    fn field(&self, constructor: ConstructorId, index: usize) -> Node {
        self.constructors[constructor] + index
    }

    fn node(&mut self, atom: &Atom) -> Node {
        match atom {
            Atom::Var(var) => self.variable(*var),
            Atom::Number(number) => self.fresh(AbstractValue::literal(number)),
            Atom::Constructor(_) | Atom::Dummy => self.fresh(AbstractValue::NULLARY),
        }
    }

    fn include(&mut self, target: Node, value: AbstractValue) {
        self.values[target] = self.values[target].or(value);
    }

    fn copy(&mut self, source: Node, target: Node) {
        self.readers[source].push((Rule::Copy(source), target));
    }

    fn assign(&mut self, atom: &Atom, target: Node) {
        match atom {
            Atom::Var(var) => self.copy(self.variable(*var), target),
            Atom::Number(number) => self.include(target, AbstractValue::literal(number)),
            Atom::Constructor(_) | Atom::Dummy => self.include(target, AbstractValue::NULLARY),
        }
    }

    fn pass(&mut self, function: FunctionId, arguments: &[Atom]) {
        for (argument, &parameter) in arguments.iter().zip(&self.program[function].parameters) {
            self.assign(argument, self.variable_of(function, parameter));
        }
    }

    fn call(&mut self, function: FunctionId, arguments: &[Atom], targets: Vec<Node>) {
        self.pass(function, arguments);
        for (index, target) in targets.into_iter().enumerate() {
            self.copy(self.result(function, index), target);
        }
    }

    fn block(&mut self, block: &'a Block) {
        block.statements.iter().for_each(|statement| self.statement(statement));
        let results = self.result(self.current, 0)..self.variable(Var(0));
        match &block.exit {
            Exit::Tail(Expr::Call(id, arguments)) => self.call(*id, arguments, results.collect()),
            Exit::Tail(expr) => self.expr(expr, results.start),
            Exit::ReturnMany(atoms) => {
                atoms.iter().zip(results).for_each(|(atom, result)| self.assign(atom, result));
            }
            Exit::Jump(label, atoms) => {
                for (atom, &parameter) in atoms.iter().zip(self.labels[*label]) {
                    self.assign(atom, self.variable(parameter));
                }
            }
            Exit::If(..) | Exit::Switch(..) | Exit::Fail(_) => {}
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Let(var, expr) => self.expr(expr, self.variable(*var)),
            Statement::LetMany(vars, id, arguments) => {
                self.call(*id, arguments, vars.iter().map(|&var| self.variable(var)).collect());
            }
            Statement::Join(..) => {}
            Statement::Fill { field, value, .. } => {
                for &id in self.holes.constructors(self.current, *field) {
                    self.assign(value, self.field(id, *field as usize));
                }
            }
        }
    }

    fn expr(&mut self, expr: &Expr, target: Node) {
        match expr {
            Expr::Atom(atom) => self.assign(atom, target),
            Expr::Arithmetic(operator, left, right) => {
                self.arithmetic(*operator, left, right, target)
            }
            Expr::Construct(id, fields) => {
                self.built.push((target, Some(*id)));
                self.include(target, AbstractValue::OBJECT);
                for (index, field) in fields.iter().enumerate() {
                    self.assign(field, self.field(*id, index));
                }
            }
            Expr::Field(_, id, index) => self.copy(self.field(*id, *index as usize), target),
            Expr::Call(id, arguments) => self.call(*id, arguments, vec![target]),
            Expr::Suspend(Suspension::Thunk, id, arguments) => {
                self.include(target, AbstractValue::THUNK);
                self.call(*id, arguments, vec![target]);
            }
            Expr::Closure(id, captured) | Expr::Suspend(Suspension::Memo, id, captured) => {
                self.include(target, AbstractValue::OBJECT);
                self.built.extend(matches!(expr, Expr::Suspend(..)).then_some((target, None)));
                self.call(*id, captured, vec![APPLIED_RESULT]);
                for &parameter in &self.program[*id].parameters[captured.len()..] {
                    self.copy(APPLIED_ARGUMENT, self.variable_of(*id, parameter));
                }
            }
            Expr::Apply(function, arguments) => {
                arguments.iter().for_each(|argument| self.assign(argument, APPLIED_ARGUMENT));
                self.assign(function, target);
                self.copy(APPLIED_RESULT, target);
            }
            Expr::Force(atom) => {
                let source = self.node(atom);
                self.readers[source].push((Rule::Force(source), target));
            }
        }
    }

    fn arithmetic(&mut self, operator: Operator, left: &Atom, right: &Atom, target: Node) {
        let divisor =
            if let Atom::Number(number) = right { u64::try_from(&**number).ok() } else { None };
        let (left, right) = (self.node(left), self.node(right));
        let rule = match (operator, divisor) {
            (Operator::Divide, Some(divisor @ 1..)) => Rule::Divide(left, divisor),
            (Operator::Remainder, Some(divisor @ 1..)) => {
                return self.include(target, AbstractValue::number(divisor - 1));
            }
            _ => Rule::Arithmetic(operator, left, right),
        };
        self.readers[left].push((rule, target));
        self.readers[right].push((rule, target));
    }

    /// The runtime builds the arguments of `main`, and may put anything in their data. Gives the
    /// constructors that it may use.
    fn read_arguments(&mut self) -> SecondaryMap<ConstructorId, bool> {
        let mut is_read = SecondaryMap::new();
        let Some(main) = &self.program.main else { return is_read };
        let value_of = |input: &InputId| match main.inputs[input.0 as usize] {
            Input::Number { below, unary: None } => {
                AbstractValue::number(below.map_or(BIG, |it| it.saturating_sub(1)))
            }
            _ => AbstractValue::ANYTHING,
        };
        for (&var, parameter) in self.program[main.function].parameters.iter().zip(&main.parameters)
        {
            self.include(self.variable_of(main.function, var), value_of(&parameter.input));
        }
        for input in &main.inputs {
            let constructors = match *input {
                Input::Data(ref alternatives) => alternatives.clone(),
                Input::Number { unary: Some((zero, successor)), .. } => {
                    vec![(zero, vec![]), (successor, vec![])]
                }
                _ => vec![],
            };
            if !matches!(input, Input::Number { unary: None, .. }) {
                self.include(APPLIED_RESULT, AbstractValue::ANYTHING);
            }
            for (id, inputs) in constructors {
                is_read[id] = true;
                let fields = &self.program[id].fields;
                let is_plain = fields.iter().all(|it| it.is_plain());
                for index in 0..fields.len() {
                    let value = inputs.get(index).filter(|_| is_plain).map(value_of);
                    self.include(self.field(id, index), value.unwrap_or(AbstractValue::ANYTHING));
                }
            }
        }
        is_read
    }

    /// Follows the flow backwards, from the results of the program and from what it may read.
    fn find_shown(
        &self,
        is_read: &SecondaryMap<ConstructorId, bool>,
    ) -> SecondaryMap<ConstructorId, bool> {
        // Each constructor gets a node too, which its fields flow into.
        let node_of = |id: ConstructorId| self.values.len() + id.0 as usize;
        let ids = || (0..self.program.constructors.len() as u32).map(ConstructorId);
        let mut sources = vec![Vec::new(); self.values.len() + ids().len()];
        for &(rule, target) in self.readers.iter().flatten() {
            if let Rule::Copy(source) | Rule::Force(source) = rule {
                sources[target].push(source);
            }
        }
        for &(target, id) in &self.built {
            sources[target].push(id.map_or(APPLIED_RESULT, node_of));
        }
        for id in ids() {
            sources[node_of(id)]
                .extend(self.field(id, 0)..self.field(id, self.program[id].fields.len()));
        }
        let mut waiting: Vec<Node> = self.program.roots().map(|id| self.result(id, 0)).collect();
        waiting.extend(ids().filter(|&id| is_read[id]).map(node_of));
        let mut is_reached = vec![false; sources.len()];
        while let Some(node) = waiting.pop() {
            is_reached[node] = true;
            waiting.append(&mut sources[node]);
        }
        ids().map(|id| (id, is_reached[node_of(id)])).collect()
    }

    /// Ends because values only grow, and a bound that keeps growing gains a bit each time.
    fn solve(&mut self) {
        let mut waiting: VecDeque<Node> = (0..self.values.len()).collect();
        let mut is_waiting = vec![true; self.values.len()];
        let mut growths = vec![0u8; self.values.len()];
        while let Some(node) = waiting.pop_front() {
            is_waiting[node] = false;
            for &(rule, target) in &self.readers[node] {
                let mut grown = self.values[target].or(rule.apply(&self.values));
                if grown.bound > self.values[target].bound {
                    growths[target] += 1;
                    if growths[target] > EXACT_GROWTHS {
                        grown.bound = u64::MAX >> grown.bound.leading_zeros();
                    }
                }
                if std::mem::replace(&mut self.values[target], grown) != grown
                    && !std::mem::replace(&mut is_waiting[target], true)
                {
                    waiting.push_back(target);
                }
            }
        }
    }
}

impl Rule {
    fn apply(self, values: &[AbstractValue]) -> AbstractValue {
        let bound = |node: Node| values[node].bound;
        match self {
            Rule::Copy(source) => values[source],
            Rule::Force(source) => AbstractValue { may_be_thunk: false, ..values[source] },
            Rule::Divide(left, _) if bound(left) == BIG => AbstractValue::number(BIG),
            Rule::Divide(left, divisor) => AbstractValue::number(bound(left) / divisor),
            Rule::Arithmetic(operator, left, right) => AbstractValue::number(match operator {
                Operator::Add => bound(left).saturating_add(bound(right)),
                Operator::Multiply => bound(left).saturating_mul(bound(right)),
                Operator::Signed(_) => BIG,
                _ => bound(left),
            }),
        }
    }
}
