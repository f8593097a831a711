//! Symbolic calls, and the conversion of values that they need.

use super::{Calls, Cell, CellId, Executor, FrameId, Object, Recording, Stop};
use crate::arithmetic::continuations::Continuations;
use crate::arithmetic::report::Obstacle;
use crate::arithmetic::routine::{Routine, Shape};
use crate::arithmetic::symbolic::{Condition, Head, Value};
use miniagdac_ir::{Atom, Exit, Expr, Function, FunctionId};

/// How deeply the closures in a routine may hold other closures.
const DEEPEST_SHAPE: usize = 3;

/// What stands in for a call of an opaque function.
enum Target<'a> {
    Code(&'a Function),
    Recursion(usize, &'a Recording),
}

impl<'a> Executor<'a, '_, '_> {
    /// Makes the arguments of these shapes, with the next symbols in the holes.
    pub(super) fn fill(&mut self, shapes: &[Shape], symbols: &mut u32) -> Vec<CellId> {
        let mut cells = Vec::new();
        for shape in shapes {
            let cell = match shape {
                Shape::Hole => Cell::Argument(std::mem::replace(symbols, *symbols + 1)),
                Shape::Closure(function, captured) => {
                    Cell::Done(Object::Closure(*function, self.fill(captured, symbols).into()))
                }
            };
            cells.push(self.cell(cell));
        }
        cells
    }

    /// The shapes of some arguments. What stands in the holes is added to `holes`.
    fn shapes(&self, cells: &[CellId], depth: usize, holes: &mut Vec<CellId>) -> Vec<Shape> {
        let shape = |cell: &CellId| match &self.cells[cell.0] {
            Cell::Done(Object::Closure(function, captured)) if depth > 0 => {
                Shape::Closure(*function, self.shapes(captured, depth - 1, holes))
            }
            _ => {
                holes.push(*cell);
                Shape::Hole
            }
        };
        cells.iter().map(shape).collect()
    }

    pub(super) fn makes_closure(&self, expr: &Expr) -> bool {
        let Expr::Call(id, _) = expr else { return matches!(expr, Expr::Closure(..)) };
        let (function, knowledge) = (&self.setting.program[*id], self.setting.knowledge);
        match knowledge.constants.get(id) {
            Some(Value::Node(node)) => matches!(node.head, Head::Closure(_)),
            _ if function.is_constant || knowledge.is_opaque[*id] => false,
            _ => matches!(function.body.exit, Exit::Tail(Expr::Closure(..))),
        }
    }

    pub(super) fn apply(&mut self, function: Object, arguments: &[CellId]) -> Result<Object, Stop> {
        self.step()?;
        match function {
            Object::Dummy => Ok(Object::Dummy),
            Object::Closure(function, captured) => {
                self.call(function, &[&captured[..], arguments].concat())
            }
            Object::Scalar(unknown) => {
                let children = [vec![unknown.into()], self.reify_cells(arguments)?].concat();
                Ok(self.opaque(Head::Apply, children))
            }
            Object::Construct(..) => Err(Obstacle::Data.into()),
        }
    }

    pub(super) fn close(
        &mut self,
        id: FunctionId,
        captured: &[Atom],
        frame: FrameId,
    ) -> Result<Object, Stop> {
        // This would be mistaken for a call that waits for extra arguments.
        match self.is_waiting(id, captured.len()) {
            true => Err(Obstacle::Opaque.into()),
            false => Ok(Object::Closure(id, self.cells_of(captured, frame).into())),
        }
    }

    /// Whether a closure that holds this much is a finished call that waits for extra arguments.
    fn is_waiting(&self, id: FunctionId, held: usize) -> bool {
        self.setting.knowledge.is_opaque[id] && held >= self.setting.program[id].parameters.len()
    }

    /// A routine may gain a parameter only if, on every path, its result is a function that takes
    /// one. With dependent types, another path may give a number.
    pub(super) fn apply_extra(&mut self, result: Object, extra: CellId) -> Result<Object, Stop> {
        match &result {
            Object::Closure(id, held)
                if held.len() < self.setting.program[*id].parameters.len()
                    || self.is_waiting(*id, held.len()) =>
            {
                self.apply(result, &[extra])
            }
            _ => Err(Obstacle::Arity.into()),
        }
    }

    fn apply_surplus(&mut self, result: Object, rest: &[CellId]) -> Result<Object, Stop> {
        if rest.is_empty() { Ok(result) } else { self.apply(result, rest) }
    }

    /// Calls a function with any number of arguments.
    pub(super) fn call(&mut self, id: FunctionId, arguments: &[CellId]) -> Result<Object, Stop> {
        let (function, knowledge) = (&self.setting.program[id], self.setting.knowledge);
        let Some((own, rest)) = arguments.split_at_checked(function.parameters.len()) else {
            return Ok(Object::Closure(id, arguments.into()));
        };
        let result = match knowledge.constants.get(&id) {
            Some(value) => self.reflect(value),
            None if function.is_constant => self.opaque(Head::Call(id), Vec::new()),
            None if knowledge.is_opaque[id] => return self.call_opaque(id, own, rest),
            None => self.enter(function, own)?,
        };
        self.apply_surplus(result, rest)
    }

    fn call_opaque(
        &mut self,
        id: FunctionId,
        own: &[CellId],
        rest: &[CellId],
    ) -> Result<Object, Stop> {
        let mut holes = Vec::new();
        let Some((target, arity)) = self.target(id, own, &mut holes)? else {
            let arguments = self.reify_arguments(own)?;
            let result = self.opaque(Head::Call(id), arguments);
            return self.apply_surplus(result, rest);
        };
        holes.extend(rest);
        let Some((arguments, surplus)) = holes.split_at_checked(arity) else {
            return Ok(Object::Closure(id, [own, rest].concat().into()));
        };
        let result = match target {
            Target::Code(function) => self.enter(function, arguments)?,
            Target::Recursion(routine, recording) => self.record(routine, arguments, recording)?,
        };
        self.apply_surplus(result, surplus)
    }

    /// What a call runs and how many arguments that takes, the first of which go into `holes`.
    fn target(
        &mut self,
        function: FunctionId,
        arguments: &[CellId],
        holes: &mut Vec<CellId>,
    ) -> Result<Option<(Target<'a>, usize)>, Stop> {
        let routines = self.setting.routines;
        let is_whole = routines.iter().any(|own| own.function == function && own.is_whole());
        let shapes = self.shapes(arguments, if is_whole { 0 } else { DEEPEST_SHAPE }, holes);
        let is_called = |own: &Routine| own.function == function && own.shapes == shapes;
        if let Some(position) = routines.iter().position(is_called) {
            let target = match self.setting.calls {
                Calls::Run(candidates) => Target::Code(&candidates[position]),
                Calls::Recorded(recording) => Target::Recursion(position, recording),
            };
            return Ok(Some((target, routines[position].arity())));
        }
        let called = Routine { function, shapes, extra: 0 };
        match self.setting.knowledge.lemmas.get(&called) {
            Some(Some(lemma)) => {
                self.has_used_lemma = true;
                Ok(Some((Target::Code(lemma), lemma.parameters.len())))
            }
            None if !called.is_whole() => Err(Stop::Lemma(called)),
            Some(None) | None => Ok(None),
        }
    }

    fn record(
        &mut self,
        routine: usize,
        cells: &[CellId],
        recording: &Recording,
    ) -> Result<Object, Stop> {
        let continuations = recording.continuations.iter().flat_map(|all| &all.parameters);
        let mut arguments = Vec::new();
        for (position, cell) in cells.iter().enumerate() {
            let matters = recording.used[routine].unbounded_shr(position as u32) & 1 == 1
                && continuations.clone().all(|continuation| continuation.0 != position);
            arguments.push(match self.setting.routines {
                _ if matters => self.reify_cell(*cell)?,
                [_] => Value::symbol(position),
                _ => Value::constant(0),
            });
        }
        let result = self.path.opaque(Head::Recursion(routine), arguments);
        match &recording.continuations {
            Some(continuations) => self.resume(&result, cells, continuations),
            None => Ok(self.reflect(&result)),
        }
    }

    /// Calls the continuation among `cells` that an encoded result names.
    fn resume(
        &mut self,
        result: &Value,
        cells: &[CellId],
        continuations: &Continuations,
    ) -> Result<Object, Stop> {
        for (place, &(position, arity)) in continuations.parameters.iter().enumerate() {
            let tag = continuations.tag(place);
            if self.path.decide(&Condition::Is(result.clone(), tag)) {
                let fields: Vec<Object> =
                    (0..arity).map(|n| self.reflect(&result.field(tag, n))).collect();
                let arguments: Vec<CellId> =
                    fields.into_iter().map(|f| self.cell(Cell::Done(f))).collect();
                let continuation = self.force(cells[position])?;
                return self.apply(continuation, &arguments);
            }
        }
        Ok(self.reflect(&result.field(continuations.tag(continuations.parameters.len()), 0)))
    }

    /// An opaque function may leave an argument unused. So computing one must neither fail nor
    /// make a test, which the closed form would do before the call.
    fn reify_arguments(&mut self, cells: &[CellId]) -> Result<Vec<Value>, Stop> {
        let known = self.path.facts.count();
        match self.reify_cells(cells) {
            Ok(values) if self.path.facts.count() == known => Ok(values),
            Ok(_) | Err(Stop::Fail(_)) => Err(Obstacle::Opaque.into()),
            Err(stop) => Err(stop),
        }
    }

    fn reify_cell(&mut self, cell: CellId) -> Result<Value, Stop> {
        let object = self.force(cell)?;
        self.reify(&object)
    }

    fn reify_cells(&mut self, cells: &[CellId]) -> Result<Vec<Value>, Stop> {
        cells.iter().map(|cell| self.reify_cell(*cell)).collect()
    }

    pub(super) fn reify_result(&mut self, result: &Object) -> Result<Value, Stop> {
        if let Object::Closure(id, held) = result
            && self.is_waiting(*id, held.len())
        {
            let own = &held[..self.setting.program[*id].parameters.len()];
            let mut holes = Vec::new();
            let target = self.target(*id, own, &mut holes)?;
            let given = holes.len() + held.len() - own.len();
            match target {
                Some((_, arity)) if arity > given => return Err(Stop::Waits(arity - given)),
                Some(_) | None => {}
            }
        }
        self.reify(result)
    }

    fn reify(&mut self, object: &Object) -> Result<Value, Stop> {
        self.step()?;
        match object {
            Object::Scalar(scalar) => Ok(scalar.clone().into()),
            Object::Dummy => Ok(Value::new(Head::Dummy, Vec::new())),
            Object::Construct(tag, fields) => {
                let fields = fields.iter().map(|field| self.reify(field));
                Ok(Value::new(Head::Constructor(*tag), fields.collect::<Result<_, _>>()?))
            }
            Object::Closure(id, held) => {
                // The IR has no form for that.
                if self.is_waiting(*id, held.len()) {
                    return Err(Obstacle::Opaque.into());
                }
                Ok(Value::new(Head::Closure(*id), self.reify_cells(held)?))
            }
        }
    }

    pub(super) fn reflect(&mut self, value: &Value) -> Object {
        let node = match value {
            Value::Scalar(scalar) => return Object::Scalar(scalar.clone()),
            Value::Node(node) => node,
        };
        let children: Vec<Object> = node.children.iter().map(|child| self.reflect(child)).collect();
        match node.head {
            Head::Constructor(tag) => Object::Construct(tag, children.into()),
            Head::Closure(function) => {
                let held = children.into_iter().map(|child| self.cell(Cell::Done(child)));
                Object::Closure(function, held.collect())
            }
            _ => Object::Dummy,
        }
    }
}
