//! Inferring `++`: a parameter of type `Set n` has it unless something speaks against that.

use super::Context;
use crate::module::Elaborator;
use crate::module::evaluation::{Head, Kind, Value};
use crate::module::globals::DataId;
use crate::module::sizes::Size;
use crate::module::term::{Level, Term};

impl Elaborator {
    /// The greatest fixed point, since a parameter's mark may rest on itself through recursion.
    pub(super) fn infer_positive_parameters(&mut self, block: &[DataId]) {
        let mut guessed = Vec::new();
        for &id in block {
            let data = &mut self.evaluator.globals.data_types[id];
            for (position, (binder, domain)) in
                data.arguments().iter().enumerate().take(data.positive.len())
            {
                if matches!(domain.bare(), Term::Set(_))
                    && !binder.is_dependent
                    && !data.positive[position]
                {
                    data.positive[position] = true;
                    guessed.push((id, position));
                }
            }
        }
        while let Some(wrong) =
            guessed.iter().position(|it| !self.is_positive_parameter(it.0, Level(it.1 as u32)))
        {
            let (id, position) = guessed.swap_remove(wrong);
            self.evaluator.globals.data_types[id].positive[position] = false;
        }
    }

    fn is_positive_parameter(&mut self, data: DataId, parameter: Level) -> bool {
        let count = self.evaluator.globals.data_types[data].positive.len();
        let parameters: Vec<Value> =
            (0..count as u32).map(|it| Value::variable(Level(it))).collect();
        self.evaluator.globals.data_types[data].constructors.clone().into_iter().all(
            |constructor| {
                let (mut ty, mut depth) = (
                    self.constructor_type(constructor, &parameters, Size::Infinity),
                    Level(count as u32),
                );
                loop {
                    ty = match ty.kind() {
                        Kind::ForallSize(_, _, rest) => rest.clone(),
                        Kind::Pi(_, field, rest)
                            if self.is_strictly_positive(depth, field, parameter) =>
                        {
                            let field = Value::variable(depth);
                            depth = depth.plus(1);
                            self.evaluator.instantiate(rest, field)
                        }
                        Kind::Applied(_, target) => {
                            return target
                                .iter()
                                .skip(count)
                                .all(|it| self.is_free_of(depth, &it.1, parameter));
                        }
                        _ => return false,
                    };
                }
            },
        )
    }

    /// Whether `parameter` occurs in `ty` only right of arrows and in `++` parameters.
    fn is_strictly_positive(&mut self, depth: Level, ty: &Value, parameter: Level) -> bool {
        let shape = self.shape(&Context::default(), ty);
        match shape.kind() {
            _ if shape.as_variable().is_some() => true,
            Kind::Pi(_, domain, rest) => {
                let rest = self.evaluator.instantiate(rest, Value::variable(depth));
                self.is_free_of(depth, domain, parameter)
                    && self.is_strictly_positive(depth.plus(1), &rest, parameter)
            }
            Kind::Applied(Head::Data(id, _), arguments) => {
                arguments.iter().enumerate().all(|(position, (_, it))| {
                    match self.evaluator.globals.data_types[*id].positive.get(position) {
                        Some(true) => self.is_strictly_positive(depth, it, parameter),
                        _ => self.is_free_of(depth, it, parameter),
                    }
                })
            }
            _ => self.is_free_of(depth, &shape, parameter),
        }
    }

    fn is_free_of(&mut self, depth: Level, value: &Value, parameter: Level) -> bool {
        !self.evaluator.quote(depth, value).mentions(parameter)
    }
}
