//! The sizes that a signature leaves out.
//!
//! ```text
//! filter : {A : Set}            -> (A -> Bool) -> List A    -> List A
//! filter : {A : Set} {i : Size} -> (A -> Bool) -> List @i A -> List @slot A      slot is i or #
//!
//! smap : {A, B : Set}            -> (A -> B) -> Stream A       -> Stream B
//! smap : {A, B : Set} {i : Size} -> (A -> B) -> Stream @slot A -> Stream @i B    slot is i or #
//! ```

use std::rc::Rc;

use cranelift_entity::EntityRef;

use super::{Size, SizeVariable};
use crate::module::evaluation::{
    Definitions, Environment, Evaluator, FunctionType, Place, Renaming, Value,
};
use crate::module::globals::DataId;
use crate::module::term::{Binder, Level, Passing, Term};

pub struct Signature {
    /// Its size variables are those of `names`, and then the slots.
    pub ty: Rc<Term>,
    /// The written ones come first.
    pub names: Vec<Option<Rc<str>>>,
    pub slots: Vec<Slot>,
    /// The size of the result, if that is codata of a variable size.
    pub produces: Option<SizeVariable>,
}

/// A size that is as good as the body allows: a candidate, or else `#`.
#[derive(Clone)]
pub struct Slot {
    /// The likeliest come first.
    pub candidates: Vec<SizeVariable>,
    pub is_result: bool,
}

impl Signature {
    /// A signature in which all that is left out is `#`.
    pub fn as_written(
        evaluator: &mut Evaluator,
        ty: Rc<Term>,
        names: Vec<Option<Rc<str>>>,
    ) -> Signature {
        let mut produces = None;
        if !names.is_empty() {
            let spine = evaluator.function_type(&ty);
            produces = spine.codata_size(evaluator).and_then(|it| as_variable(&it));
        }
        Signature { ty, names, slots: Vec::new(), produces }
    }

    pub fn infer(
        evaluator: &mut Evaluator,
        ty: Rc<Term>,
        mut names: Vec<Option<Rc<str>>>,
    ) -> Signature {
        let (spine, written) = (evaluator.function_type(&ty), names.len());

        let mut fresh = || {
            names.push(None);
            SizeVariable::new(names.len() - 1)
        };
        let produces = spine.codata_size(evaluator).and_then(|it| match it {
            Size::Omitted => Some(fresh()),
            _ => as_variable(&it),
        });

        // Slots are numbered after the variables, so these are counted first.
        let mut consumed: Vec<(DataId, SizeVariable)> = Vec::new();
        let mut binders = spine.map_domains(evaluator, |data, is_codata, size, place| {
            let variable = match size {
                _ if is_codata || place > Place::Inside => return None,
                Size::Omitted => fresh(),
                _ => as_variable(size)?,
            };
            consumed.push((data, variable));
            Some(Size::Variable(variable, 0))
        });
        let mut slots = Vec::new();
        let mut slot = |candidates: Vec<SizeVariable>, is_result: bool| {
            slots.push(Slot { candidates, is_result });
            Size::variable(names.len() + slots.len() - 1)
        };
        if let Some(produced) = produces {
            let mut is_bound = produced.index() >= written;
            let mut depth = Level(0);
            for (binder, domain) in &mut binders {
                if let Term::Size(size) = &**domain {
                    is_bound |= as_variable(size) == Some(produced);
                    continue;
                }
                if is_bound && !binder.is_dependent && !binder.passing.is_hidden {
                    let value = evaluator.eval(&Environment::identity(depth), domain);
                    *domain = resized(evaluator, depth, &value, |_, is_codata, size, place| {
                        let is_slot = is_codata && *size == Size::Omitted && place < Place::Domain;
                        is_slot.then(|| slot(vec![produced], false))
                    });
                }
                depth = depth.plus(1);
            }
        }
        let mut result =
            resized(evaluator, spine.depth, &spine.result, |data, is_codata, size, place| {
                if *size != Size::Omitted || place > Place::Inside {
                    return None;
                }
                if is_codata {
                    return produces
                        .filter(|_| place == Place::Whole)
                        .map(|it| Size::Variable(it, 0));
                }
                let mut candidates = consumed.clone();
                candidates.sort_by_key(|it| it.0 != data);
                (!candidates.is_empty())
                    .then(|| slot(candidates.iter().map(|it| it.1).collect(), true))
            });

        if names.is_empty() {
            return Signature { ty, names, slots, produces };
        }
        // A `case` that is read back from its value has lost the annotation that the kernel needs.
        let (original, original_result) = ty.telescope();
        if original.len() == binders.len() && has_case(&result) {
            result = original_result;
        }
        for ((_, domain), (_, original)) in
            binders.iter_mut().zip(original).filter(|it| has_case(&it.0.1))
        {
            *domain = original;
        }
        let leading = binders.iter().take_while(|it| it.0.passing.is_hidden).count();
        let inferred = (written..names.len()).map(|it| {
            (Binder::new("i", Passing::HIDDEN_SIZE), Rc::new(Term::Size(Size::variable(it))))
        });
        binders.splice(leading..leading, inferred);
        Signature { ty: Term::pis(binders, result), names, slots, produces }
    }

    pub fn size_count(&self) -> usize {
        self.names.len() + self.slots.len()
    }
}

impl FunctionType {
    fn codata_size(&self, evaluator: &mut Evaluator) -> Option<Size> {
        let result = evaluator.whnf(&Definitions::default(), &self.result);
        let (data, size, _) = result.as_data()?;
        size.filter(|_| evaluator.globals.data_types[data].is_codata()).cloned()
    }

    /// An argument that a later type mentions keeps its sizes: types relate it to values at `#`.
    fn map_domains(
        &self,
        evaluator: &mut Evaluator,
        mut choose: impl FnMut(DataId, bool, &Size, Place) -> Option<Size>,
    ) -> Vec<(Binder, Rc<Term>)> {
        let domain = |(binder, depth, domain): &(Binder, Level, Value)| {
            let domain = match binder.is_dependent || binder.passing.is_hidden {
                true => evaluator.quote(*depth, domain),
                false => resized(evaluator, *depth, domain, &mut choose),
            };
            (binder.clone(), domain)
        };
        self.binders.iter().map(domain).collect()
    }
}

fn resized(
    evaluator: &mut Evaluator,
    depth: Level,
    ty: &Value,
    mut choose: impl FnMut(DataId, bool, &Size, Place) -> Option<Size>,
) -> Rc<Term> {
    let renaming = Renaming::identity(depth, Definitions::default());
    let resized = evaluator.resize(&renaming, ty, &mut |id, data, size, place| {
        choose(id, data.is_codata(), size, place)
    });
    resized.unwrap_or_else(|_| Rc::new(Term::Unknown))
}

fn has_case(term: &Term) -> bool {
    let mut is_found = false;
    term.for_each(&mut |it| is_found |= matches!(it, Term::Case(..)));
    is_found
}

fn as_variable(size: &Size) -> Option<SizeVariable> {
    if let Size::Variable(variable, 0) = size { Some(*variable) } else { None }
}
