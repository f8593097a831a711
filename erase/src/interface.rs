//! The entry points of a program, and the grammar of `main`'s arguments.

use miniagdac_frontend::core::{self, Mode};

use super::{Definition, Eraser};
use miniagdac_ir::{FunctionId, Input, InputId, Main, Parameter};

impl Eraser<'_> {
    pub(super) fn roots(&mut self) {
        for &id in &self.source.evals {
            let entry = self.entry(id, &[]);
            self.program.evals.push((self.source[id].name.clone(), entry));
        }
        self.program.main = self.source.main.as_ref().map(|main| self.main(main));
    }

    /// A function that takes just the kept ones of these arguments, and applies `id` to them.
    fn entry(&mut self, id: core::FunctionId, modes: &[Mode]) -> FunctionId {
        let signature = self.signatures.of_function(id);
        if *signature == *modes && modes.iter().all(|&mode| mode.is_kept() == self.keeps(mode)) {
            return self.function(id);
        }
        self.definition = Definition::new(id);
        let (parameters, arguments) = self.parameters(modes, |_, mode| mode.is_kept());
        let body = self.block(|this| this.call(id, &arguments));
        let name = format!("{}.entry", self.source[id].name).into();
        self.program.add_function(miniagdac_ir::Function::lifted(name, &parameters, body))
    }

    fn main(&mut self, main: &core::Main) -> Main {
        let modes: Vec<Mode> = main.parameters.iter().map(|it| it.binder.mode).collect();
        let given = main.parameters.iter().filter(|parameter| parameter.binder.mode.is_kept());
        let parameters = given.map(|parameter| Parameter {
            name: parameter.binder.name.clone(),
            ty: parameter.ty.as_str().into(),
            input: input_id(&parameter.input),
        });
        Main {
            function: self.entry(main.function, &modes),
            parameters: parameters.collect(),
            inputs: main.inputs.iter().map(|input| self.input(input, &main.inputs)).collect(),
            returns_sequence: main.returns_sequence,
        }
    }

    fn input<'i>(&mut self, mut input: &'i core::Input, all: &'i [core::Input]) -> Input {
        // A pair without a constructor is read as its second component. A cycle of such pairs
        // has no values.
        for _ in 0..=all.len() {
            return match input {
                core::Input::Pair(first, second) => {
                    let mode = if first.is_some() { Mode::Kept } else { Mode::Erased };
                    let Some(pair) = self.layout.pair(mode) else {
                        input = &all[second.0 as usize];
                        continue;
                    };
                    Input::Data(vec![(pair, first.iter().chain([second]).map(input_id).collect())])
                }
                &core::Input::Number { data, below } => {
                    let unary =
                        self.source[data].number.filter(|_| self.layout.number(data).is_none());
                    let unary = unary.map(|number| {
                        let zero = self.layout.constructor(number.zero);
                        (zero, self.layout.constructor(number.predecessor.constructor))
                    });
                    Input::Number { below, unary }
                }
                core::Input::Data(constructors) => {
                    let constructors = constructors.iter().map(|(id, fields)| {
                        (self.layout.constructor(*id), fields.iter().map(input_id).collect())
                    });
                    Input::Data(constructors.collect())
                }
                core::Input::Delayed(result) => Input::Delayed(input_id(result)),
                core::Input::Type => Input::Dummy,
                core::Input::Unreadable => Input::Unreadable,
            };
        }
        Input::Unreadable
    }
}

fn input_id(id: &core::InputId) -> InputId {
    InputId(id.0)
}
