//! What becomes of the result of `main` or of an `eval let`, as far as its type decides that.

use std::rc::Rc;

use miniagdac_kernel::syntax as core;
use rustc_hash::FxHashMap;

use super::Elaborator;
use super::evaluation::{Definitions, Kind, Value};
use super::globals::{DataId, FunctionId};
use super::lower::{Entry, Outcome, Outline};
use super::sizes::Size;
use super::standard::Known;
use super::term::{Level, Mode};

/// The data types inside a result, each at its parameters.
#[derive(Default)]
struct Instances {
    places: FxHashMap<(DataId, Vec<Option<usize>>), usize>,
    /// A parameter that is no data type is left open, so that the places tell instances apart.
    found: Vec<(DataId, Vec<Value>)>,
}

impl Elaborator {
    pub(super) fn entry(&mut self, id: FunctionId, is_main: bool) -> Option<Entry> {
        let function = &self.evaluator.globals.functions[id];
        let (accepted, ty) = (function.accepted?, Rc::clone(&function.ty));
        self.evaluator.renew(self.budget);
        let ty = self.evaluator.function_type(&ty);
        let result = self.evaluator.whnf(&Definitions::default(), &ty.result);
        let arguments = ty.binders.iter().map(|it| it.0.passing.mode);
        let arguments: Vec<Mode> = arguments.filter(|it| *it != Mode::Size).collect();
        let outcome = match self.evaluator.globals.standard.get(Known::String) {
            _ if is_main && self.is_standard(&result, Known::Io) => Outcome::Performed,
            Some(_) if is_main || arguments.is_empty() => Outcome::Shown(self.outlines(&result)),
            _ => Outcome::Shown(None),
        };
        let are_kept = arguments.iter().map(|it| *it == Mode::Kept).collect();
        Some(Entry { function: accepted, are_kept, outcome })
    }

    /// The outlines of the data types in `ty`, and the place of its own.
    fn outlines(&mut self, ty: &Value) -> Option<(Vec<Outline>, usize)> {
        let (mut instances, mut outlines) = (Instances::default(), Vec::new());
        let root = self.instance(&mut instances, ty);
        while let Some((data, parameters)) = instances.found.get(outlines.len()).cloned() {
            outlines.push(self.outline_of(&mut instances, data, &parameters));
        }
        root.filter(|_| !self.evaluator.is_exhausted()).map(|root| (outlines, root))
    }

    fn instance(&mut self, instances: &mut Instances, ty: &Value) -> Option<usize> {
        let shape = self.evaluator.whnf(&Definitions::default(), ty);
        let (data, _, arguments) = shape.as_data().filter(|_| self.evaluator.step())?;
        let declared = &self.evaluator.globals.data_types[data];
        let count = Some(declared.positive.len())
            .filter(|_| arguments.len() == declared.arguments().len())?;
        let parameters = arguments[..count].iter().map(|it| &it.1);
        let places: Vec<_> = parameters.clone().map(|it| self.instance(instances, it)).collect();
        let values =
            parameters.zip(&places).map(|(it, place)| place.map_or_else(open, |_| it.clone()));
        let values = values.collect();
        let next = instances.found.len();
        let place = *instances.places.entry((data, places)).or_insert(next);
        instances.found.extend((place == next).then_some((data, values)));
        Some(place)
    }

    fn outline_of(
        &mut self,
        instances: &mut Instances,
        data: DataId,
        parameters: &[Value],
    ) -> Outline {
        let is_list = self.evaluator.globals.standard.data(Known::List) == Some(data);
        if let (true, [element]) = (is_list, parameters) {
            let element = self.evaluator.whnf(&Definitions::default(), element);
            if self.is_standard(&element, Known::Char) {
                return Outline::String;
            }
        }
        let mut constructors: Vec<(core::ConstructorId, _)> = Vec::new();
        for id in self.evaluator.globals.data_types[data].constructors.clone() {
            let (mut rest, mut fields) =
                (self.constructor_type(id, parameters, Size::Infinity), Vec::new());
            loop {
                rest = match rest.kind() {
                    Kind::ForallSize(_, _, more) => more.clone(),
                    Kind::Pi(binder, domain, more) => {
                        let place = self.instance(instances, domain);
                        fields.push(place.filter(|_| binder.passing.mode == Mode::Kept));
                        self.evaluator.instantiate(more, open())
                    }
                    _ => break,
                };
            }
            constructors.extend(self.evaluator.globals.constructors[id].accepted.zip(Some(fields)));
        }
        Outline::Data(constructors)
    }
}

/// A value on which any computation is stuck.
fn open() -> Value {
    Value::variable(Level(0))
}
