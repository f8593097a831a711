//! `main` and the `eval let`s.

use std::rc::Rc;

use miniagdac_kernel::syntax::{ConstructorId, FunctionId};

use super::Lowering;
use super::term::apply;
use crate::classic;
use crate::core::{self, Binder, Body, Index, Mode, Term};
use crate::module::messages::TypeError;

pub struct Entry {
    pub function: FunctionId,
    /// For each of its arguments other than sizes.
    pub are_kept: Vec<bool>,
    pub outcome: Outcome,
}

pub enum Outcome {
    /// With the data types in it and the place of its own, as far as they are known.
    Shown(Option<(Vec<Outline>, usize)>),
    /// It is an `IO`.
    Performed,
}

/// A data type at its parameters.
pub enum Outline {
    String,
    /// Each field has the place of its outline, if it is kept data.
    Data(Vec<(ConstructorId, Vec<Option<usize>>)>),
}

impl Lowering<'_> {
    pub(super) fn entries(&mut self) {
        let evals = self.accepted.evals;
        let markers: Vec<_> = evals.iter().map(|it| self.string_marker(&it.outcome)).collect();
        // Evals are numbered in their order, so if one gets a new definition they all do.
        let is_any_marked = markers.iter().any(Option::is_some);
        for (eval, marker) in evals.iter().zip(markers) {
            let own = core::FunctionId(eval.function.0);
            let id = if is_any_marked { self.marked(eval, marker) } else { own };
            self.program.evals.push(id);
        }
        let Some(main) = self.accepted.main else { return };
        let mut id = core::FunctionId(main.function.0);
        match main.outcome {
            Outcome::Performed if !main.are_kept.is_empty() => {
                return self
                    .errors
                    .push(TypeError::ProgramWithParameters.at(self.program[id].span));
            }
            Outcome::Performed if self.has_machine() => return self.install_machine(id),
            _ => {}
        }
        if let Some(marker) = self.string_marker(&main.outcome) {
            id = self.marked(main, Some(marker));
        }
        self.errors.extend(classic::describe_main(&mut self.program, id, self.budget));
    }

    /// `\ x̄ -> marker (entry x̄)`, under the entry's name.
    fn marked(&mut self, entry: &Entry, marker: Option<core::FunctionId>) -> core::FunctionId {
        let own = core::FunctionId(entry.function.0);
        let delay = self.delay_takers[entry.function.0 as usize].then_some(&false);
        let modes = delay.into_iter().chain(&entry.are_kept).filter(|_| marker.is_some());
        let modes: Vec<Mode> =
            modes.map(|&it| if it { Mode::Kept } else { Mode::Erased }).collect();
        let arguments = modes.iter().zip((0..modes.len() as u32).rev());
        let call = arguments.fold(Rc::new(Term::Function(own)), |head, (mode, index)| {
            apply(head, *mode, Rc::new(Term::Variable(Index(index))))
        });
        let result = marker
            .into_iter()
            .fold(call, |it, id| apply(Rc::new(Term::Function(id)), Mode::Kept, it));
        let lambda = |body, &mode| Rc::new(Term::Lambda(Binder { name: "x".into(), mode }, body));
        let body = Body::Term(modes.iter().rfold(result, lambda));
        let core::Function { name, span, ty, .. } = &self.program[own];
        let (name, span, ty) = (name.clone(), *span, ty.clone());
        self.add_function(core::Function { name, span, ty, is_cofun: false, body })
    }
}
