//! Which calls are inlined, and how.

use std::rc::Rc;

use super::{Frame, Simplifier};
use crate::Pass;
use crate::reduce::Unfolding;
use miniagdac_ir::{Atom, Exit, Expr, FunctionId, Label, Statement};

/// A function up to this size costs about as much as calling it.
const TINY_SIZE: usize = 4;
const SMALL_SIZE: usize = 14;
/// The limit where a known argument or an inspected result is likely to cancel part of the body.
const PROMISING_SIZE: usize = 60;
/// The limit for a step of a stream whose result is inspected, which is how fusion goes on.
const STEP_SIZE: usize = 150;
const DEPTH_LIMIT: usize = 24;

/// An inlined body that has been written, and that branches before it has its result.
pub struct Branching {
    continuation: Label,
    /// Where in the block the continuation is to be declared.
    place: usize,
    exit: Exit,
}

impl Simplifier<'_, '_> {
    /// Writes an expression that more statements follow, and gives its value.
    pub(super) fn inline_before(
        &mut self,
        expr: Expr,
        is_inspected: bool,
    ) -> Result<Atom, Branching> {
        let Some((id, unfolding)) = self.choose(&expr, is_inspected) else {
            return Ok(self.bind(expr));
        };
        let (continuation, start) = (self.label(), self.written.len());
        let exit = self.unfold(id, &unfolding, &expr, Some(continuation));
        let is_live_join = |statement: &Statement| {
            matches!(statement, Statement::Join(..)) && !self.is_dead_join(statement)
        };
        let first_join = self.written[start..].iter().position(is_live_join);
        match (exit, first_join) {
            (Exit::Jump(label, mut result), None) if label == continuation => Ok(result.remove(0)),
            (exit, _) => {
                let place = first_join.map_or(self.written.len(), |offset| start + offset);
                Err(Branching { continuation, place, exit })
            }
        }
    }

    /// Writes what follows a call whose inlined body branches.
    pub(super) fn continue_after(
        &mut self,
        call: Branching,
        write: impl FnOnce(&mut Self, Atom) -> Exit,
    ) -> Exit {
        if self.arrivals[call.continuation].count > 0 {
            let join = self.write_join(call.continuation, |simplifier, mut values| {
                write(simplifier, values.remove(0))
            });
            self.written.insert(call.place, join);
        }
        call.exit
    }

    /// Writes the last expression of a function, whose result goes to `continuation` if there is one.
    pub(super) fn inline_last(&mut self, expr: Expr, continuation: Option<Label>) -> Exit {
        match (self.choose(&expr, false), continuation) {
            (Some((id, unfolding)), _) => self.unfold(id, &unfolding, &expr, continuation),
            (None, None) => Exit::Tail(expr),
            (None, Some(label)) => {
                let result = self.bind(expr);
                self.write_jump(label, vec![result])
            }
        }
    }

    fn unfold(
        &mut self,
        id: FunctionId,
        unfolding: &Unfolding,
        call: &Expr,
        continuation: Option<Label>,
    ) -> Exit {
        let Unfolding { function, census, .. } = unfolding;
        self.count(Pass::Inline);
        if !self.reducer.is_called_once(id) {
            self.reducer.note_copy(function);
        }
        *self.fuel = self.fuel.saturating_sub(census.size);
        let mut frame = Frame::new(function, census, continuation);
        frame.bind_all(&function.parameters, call.operands().cloned());
        self.open_functions.push(id);
        let exit = self.sequence(&function.body.statements, &function.body.exit, &mut frame);
        self.open_functions.pop();
        exit
    }

    fn choose(&mut self, expr: &Expr, is_inspected: bool) -> Option<(FunctionId, Rc<Unfolding>)> {
        let Expr::Call(id, arguments) = expr else { return None };
        let unfolding = self.reducer.unfolding(*id)?;
        if self.open_functions.len() > DEPTH_LIMIT || self.open_functions.contains(id) {
            return None;
        }
        let limit = self.size_limit(*id, &unfolding, arguments, is_inspected);
        (unfolding.census.size <= limit.min(*self.fuel)).then_some((*id, unfolding))
    }

    fn size_limit(
        &self,
        id: FunctionId,
        callee: &Unfolding,
        arguments: &[Atom],
        is_inspected: bool,
    ) -> usize {
        if self.reducer.is_in_cycle(id) {
            return TINY_SIZE;
        }
        let mut interests = self.reducer.interests[id].iter().zip(arguments);
        let argument_cancels =
            interests.any(|(interest, atom)| interest.usage.is_inspected && self.is_known(atom));
        let result_cancels = is_inspected && callee.returns_known;
        let limits = [
            (argument_cancels || result_cancels, PROMISING_SIZE),
            (result_cancels && callee.suspends, STEP_SIZE),
            (self.reducer.is_called_once(id) && !callee.has_loop, self.reducer.once_size),
            (callee.function.is_constant, usize::MAX),
        ];
        limits.into_iter().filter(|limit| limit.0).fold(SMALL_SIZE, |most, limit| most.max(limit.1))
    }
}
