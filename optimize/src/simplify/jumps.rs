//! Join points. One with a single jump moves there, and a small one is copied to the jumps that
//! know its arguments. Any other is written after its jumps, with what they all agree on.

use super::facts::Knowledge;
use super::{Frame, Simplifier};
use crate::Pass;
use crate::query::is_allocation;
use crate::reduce::Stage;
use miniagdac_ir::{Atom, Block, Exit, Expr, Label, Statement, Var};

const COPY_SIZE: usize = 24;
const COPY_DEPTH: u32 = 6;

/// A join point of the function being read.
#[derive(Clone, Copy)]
pub struct Target<'s> {
    label: Label,
    parameters: &'s [Var],
    body: &'s Block,
    copy_depth: u32,
}

/// The jumps written so far to one join point.
#[derive(Default)]
pub struct Arrivals {
    pub count: u32,
    /// Variables below this one are in scope in the join point, if they are at a jump.
    first_unseen: u32,
    /// For each parameter: the atom, if they all pass the same, and what is known of them all.
    agreed: Vec<(Option<Atom>, Knowledge)>,
}

impl Simplifier<'_, '_> {
    pub(super) fn label(&mut self) -> Label {
        let first_unseen = self.facts.variable_count();
        self.arrivals.push(Arrivals { first_unseen, ..Arrivals::default() })
    }

    pub(super) fn is_dead_join(&self, statement: &Statement) -> bool {
        matches!(statement, Statement::Join(label, ..) if self.arrivals[*label].count == 0)
    }

    pub(super) fn join<'s>(
        &mut self,
        old: Label,
        parameters: &'s [Var],
        body: &'s Block,
        (rest, exit): (&'s [Statement], &'s Exit),
        frame: &mut Frame<'s>,
    ) -> Exit {
        let (label, place, mark) = (self.label(), self.written.len(), self.facts.mark());
        self.written.push(Statement::Join(label, Vec::new(), Block::default()));
        frame.targets[old] = Some(Target { label, parameters, body, copy_depth: frame.copy_depth });
        let exit = self.sequence(rest, exit, frame);
        if self.arrivals[label].count > 0 {
            self.facts.forget_since(mark);
            if frame.census.is_loop[old] {
                self.arrivals[label].agreed.fill((None, Knowledge::default()));
            }
            self.written[place] = self.write_join(label, |simplifier, values| {
                frame.bind_all(parameters, values);
                simplifier.sequence(&body.statements, &body.exit, frame)
            });
        }
        exit
    }

    /// `write` gets what stands for each parameter.
    pub(super) fn write_join(
        &mut self,
        label: Label,
        write: impl FnOnce(&mut Self, Vec<Atom>) -> Exit,
    ) -> Statement {
        let agreed = self.arrivals[label].agreed.clone().into_iter();
        let (parameters, values) = agreed
            .map(|(same, knowledge)| {
                let parameter = self.facts.variable(None, knowledge);
                (parameter, same.unwrap_or(parameter.into()))
            })
            .unzip();
        Statement::Join(label, parameters, self.nested(|simplifier| write(simplifier, values)))
    }

    pub(super) fn jump<'s>(
        &mut self,
        old: Label,
        arguments: Vec<Atom>,
        frame: &mut Frame<'s>,
    ) -> Exit {
        let target = frame.targets[old].expect("a join point is declared before its jumps");
        let census = &frame.census.joins[old];
        // A copy of the one jump is a second jump.
        let is_only = census.jumps == 1
            && frame.copy_depth == target.copy_depth
            && self.arrivals[target.label].count == 0;
        let is_copied = !is_only && self.is_worth_copying(old, target, &arguments, frame);
        if frame.census.is_loop[old] || !(is_only || is_copied) {
            return self.write_jump(target.label, arguments);
        }
        if is_copied {
            *self.fuel = self.fuel.saturating_sub(census.size - 1);
            self.count(Pass::Simplify);
        }
        // The parts of a split join point bind the same variables, and the next branch needs the old values.
        let outer: Vec<Option<Atom>> =
            target.parameters.iter().map(|&var| frame.values[var].take()).collect();
        frame.bind_all(target.parameters, arguments);
        frame.copy_depth += u32::from(is_copied);
        let exit = self.sequence(&target.body.statements, &target.body.exit, frame);
        frame.copy_depth -= u32::from(is_copied);
        target.parameters.iter().zip(outer).for_each(|(&var, value)| frame.values[var] = value);
        exit
    }

    fn is_worth_copying(
        &self,
        old: Label,
        target: Target,
        arguments: &[Atom],
        frame: &Frame,
    ) -> bool {
        let size = frame.census.joins[old].size;
        let is_free = size == 1
            && match &target.body.exit {
                Exit::Tail(expr) => !matches!(expr, Expr::Call(..) | Expr::Apply(..)),
                _ => true,
            };
        let pays = |(&parameter, argument): (&Var, &Atom)| {
            // Until the end, a guard on a number must stay small enough to be dropped.
            let is_early =
                matches!(argument, Atom::Number(_)) && self.reducer.stage != Stage::Finish;
            frame.census.usage[parameter].is_inspected && self.is_known(argument) && !is_early
        };
        let is_affordable = size <= COPY_SIZE.min(*self.fuel);
        frame.copy_depth < COPY_DEPTH
            && (is_free || is_affordable && target.parameters.iter().zip(arguments).any(pays))
    }

    /// Whether inspecting it can be done now.
    pub(super) fn is_known(&self, atom: &Atom) -> bool {
        atom.as_var().is_none()
            || self.facts.definition(atom).is_some_and(is_allocation)
            || self.facts.knowledge(atom).constructor.is_some()
    }

    pub(super) fn write_jump(&mut self, label: Label, arguments: Vec<Atom>) -> Exit {
        let arrivals = &mut self.arrivals[label];
        arrivals.count += 1;
        for (place, argument) in arguments.iter().enumerate() {
            let knowledge = self.facts.knowledge(&self.facts.resolve(argument));
            match arrivals.agreed.get_mut(place) {
                Some((same, known)) => {
                    same.take_if(|same| same != argument);
                    known.merge(&knowledge);
                }
                None => {
                    let is_seen = argument.as_var().is_none_or(|var| var.0 < arrivals.first_unseen);
                    arrivals.agreed.push((is_seen.then(|| argument.clone()), knowledge));
                }
            }
        }
        Exit::Jump(label, arguments)
    }
}
