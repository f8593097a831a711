//! What follows from a data type's constructors, such as whether it is a record or a number.

use rustc_hash::FxHashSet;

use super::declaration::telescope;
use crate::classic::evaluation::{DataFacts, Environment, Kind, Semantics, Value};
use crate::core::{
    Body, ConstructorId, DataId, Field, FunctionId, Number, Pattern, Polarity, Term, Type,
};
use crate::syntax::ast;

/// A constructor at new variables.
pub struct Generic {
    id: ConstructorId,
    parameters: Vec<Value>,
    pub arguments: Vec<Value>,
    pub target: Vec<Value>,
    /// The position and type of each kept argument.
    pub kept: Vec<(u32, Value)>,
}

impl Generic {
    fn of(semantics: &mut Semantics, id: ConstructorId) -> Option<Generic> {
        let ty = semantics.eval(&Environment::default(), &semantics.program[id].ty.clone());
        let (mut parameters, target) = semantics.open_constructor(&ty);
        let (_, target) = target.as_data()?;
        let arguments = parameters.split_off(semantics.constructor(id).parameter_count);
        let kept = semantics.kept(id, (0..).zip(arguments.iter().map(type_of)));
        Some(Generic { id, parameters, arguments, target, kept })
    }

    /// Some are left out if the budget runs out, and then no fact counts.
    pub fn all(semantics: &mut Semantics, data: DataId) -> Vec<Generic> {
        let constructors = semantics.program[data].constructors.clone();
        constructors.into_iter().filter_map(|id| Generic::of(semantics, id)).collect()
    }
}

pub struct Examiner<'a> {
    pub semantics: &'a mut Semantics,
    /// The type whose facts are being found. Its recursive occurrences have them by induction.
    pub own: DataId,
}

fn type_of(variable: &Value) -> Value {
    variable.variable_type().expect("an argument has a type")
}

impl Examiner<'_> {
    /// Records the facts of `id`. Returns the name of a size that would be a field, if there is one.
    pub fn complete<'d>(&mut self, id: DataId, data: &'d ast::Data) -> Option<&'d ast::Name> {
        let all = Generic::all(self.semantics, id);
        let (mut is_record_like, mut stored_size) = (true, None);
        for (constructor, written) in all.iter().zip(&data.constructors) {
            let fields = self.fields(constructor, written, &all);
            let size = fields.as_ref().and_then(|it| it.iter().find(|(_, is_size)| *is_size));
            stored_size = stored_size.or(size.map(|(name, _)| *name));
            let is_projectable = fields.is_some() && size.is_none();
            self.semantics.constructor_mut(constructor.id).is_projectable = is_projectable;
            is_record_like = is_record_like
                && is_projectable
                && constructor.target.iter().all(|it| self.is_pattern(it));
        }
        let kept = || all.iter().flat_map(|it| it.kept.iter().map(|(_, ty)| (it.id, ty)));
        let is_inductive = !data.is_coinductive;
        let is_first_order =
            is_inductive && kept().all(|(_, ty)| self.is_first_order(ty, |it| it.is_first_order));
        self.semantics.program[id].number = self.as_number(id, &all);
        self.mark_impredicative(id, &all);
        *self.semantics.data_mut(id) = DataFacts {
            is_complete: true,
            is_record_like,
            may_hold_types: kept().any(|(_, ty)| {
                !self.semantics.is_data(ty, id) && !self.semantics.has_only_terms(ty)
            }),
            is_first_order,
            is_finitely_branching: is_first_order
                || is_inductive
                    && kept().all(|(owner, ty)| {
                        !self.semantics.constructor(owner).is_recursive
                            || self.is_first_order(ty, |it| it.is_first_order)
                    }),
            is_finitary: is_inductive && all.iter().all(|it| self.is_finitary(it)),
            is_witness_free: all.iter().all(|it| self.is_witness_free(it.id)),
            holds_only_parameters: is_inductive
                && all.iter().all(|it| !self.binds_type(it))
                && kept().all(|(_, ty)| self.is_first_order(ty, |it| it.holds_only_parameters)),
            ..self.semantics.data(id).clone()
        };
        stored_size
    }

    /// The fields of a constructor that has projections, and whether each is a size. Each argument is
    /// forced, or is named, not written erased and absent from the target; and no other constructor's
    /// target overlaps.
    ///
    /// Targets count as apart only by a clash in a kept position, so a type that matches one has no
    /// other constructor.
    fn fields<'d>(
        &mut self,
        constructor: &Generic,
        written: &'d ast::Constructor,
        all: &[Generic],
    ) -> Option<Vec<(&'d ast::Name, bool)>> {
        let polarities =
            self.semantics.data(self.semantics.program[constructor.id].data).polarities.clone();
        if all.iter().any(|other| {
            other.id != constructor.id
                && !(0..polarities.len()).any(|at| {
                    !polarities[at].is_erased()
                        && self.are_apart(&other.target[at], &constructor.target[at])
                })
        }) {
            return None;
        }
        let facts = self.semantics.constructor(constructor.id).arguments.clone();
        let arguments = telescope(&written.ty).0.into_iter().zip(&constructor.arguments).zip(facts);
        let fields =
            arguments.filter(|(_, facts)| !facts.is_forced).map(|((binder, variable), facts)| {
                let is_field = &*binder.name.text != "_"
                    && !binder.polarity.is_some_and(Polarity::is_erased)
                    && !constructor
                        .target
                        .iter()
                        .any(|index| self.semantics.mentions(index, variable));
                is_field.then_some((&binder.name, facts.is_size))
            });
        fields.collect()
    }

    fn are_apart(&mut self, a: &Value, b: &Value) -> bool {
        if !self.semantics.budget.spend(16) {
            return false;
        }
        let (a, b) = (self.semantics.whnf(a), self.semantics.whnf(b));
        if let (Kind::Numeral(_, a), Kind::Numeral(_, b)) = (a.kind(), b.kind()) {
            return a != b;
        }
        let (Some((id, left)), Some((other, right))) =
            (self.semantics.as_constructor(&a), self.semantics.as_constructor(&b))
        else {
            return false;
        };
        self.semantics.are_distinct(id, other)
            || id == other
                && (0..left.len()).any(|at| {
                    self.semantics.is_kept(id, at) && self.are_apart(&left[at], &right[at])
                })
    }

    /// Built from variables, constructors, pairs, `$` and `#`.
    fn is_pattern(&mut self, value: &Value) -> bool {
        if !self.semantics.budget.spend(16) {
            return false;
        }
        let value = self.semantics.whnf(value);
        match value.kind() {
            Kind::Variable(_) | Kind::Numeral(..) => true,
            Kind::Construct(_, parts) => parts.iter().all(|part| self.is_pattern(part)),
            Kind::Pair(_, first, second) => self.is_pattern(first) && self.is_pattern(second),
            Kind::Size(_) => {
                let size = self.semantics.size(&value);
                size.is_infinite() || size.as_sum().is_some_and(|sum| sum.only_atom().is_some())
            }
            _ => false,
        }
    }

    /// Whether a value of `ty` holds finitely many values of the block's types and of parameters.
    /// `holds` says the same of an earlier data type.
    fn is_first_order(&mut self, ty: &Value, holds: fn(&DataFacts) -> bool) -> bool {
        if !self.semantics.budget.spend(16) {
            return false;
        }
        let ty = self.semantics.whnf(ty);
        match (ty.kind(), ty.as_data()) {
            (Kind::Sigma(sigma), _) => {
                let second = self.semantics.open(sigma).1;
                self.is_first_order(&sigma.domain, holds) && self.is_first_order(&second, holds)
            }
            (_, Some((data, arguments))) => {
                let domains =
                    if arguments.is_empty() { Vec::new() } else { self.semantics.domains(data) };
                (self.own == data || holds(self.semantics.data(data)))
                    && arguments.iter().zip(&domains).all(|(argument, domain)| {
                        self.semantics.is_term_or_size_type(domain)
                            || self.is_first_order(argument, holds)
                    })
            }
            (kind, None) => matches!(kind, Kind::Variable(_) | Kind::Below { .. }),
        }
    }

    /// Whether an argument, or a variable of a parameter pattern, is a type or may hold one.
    fn binds_type(&mut self, constructor: &Generic) -> bool {
        let has_patterns =
            self.semantics.constructor(constructor.id).parameter_patterns.as_ref().is_some_and(
                |all| {
                    all.iter().zip(&constructor.target).any(|(pattern, value)| {
                        !matches!(pattern, Pattern::Variable(_))
                            && self.semantics.builder(value).is_none_or(|id| {
                                self.semantics.data(self.semantics.program[id].data).may_hold_types
                            })
                    })
                },
            );
        has_patterns
            || constructor.arguments.iter().map(type_of).any(|ty| {
                let data = self.semantics.program[constructor.id].data;
                !(self.semantics.is_term_or_size_type(&ty) || self.semantics.is_data(&ty, data))
            })
    }

    fn is_finitary(&mut self, constructor: &Generic) -> bool {
        let is_sized = self.semantics.data(self.semantics.program[constructor.id].data).is_sized;
        let varying =
            constructor.parameters.iter().chain(constructor.arguments.first().filter(|_| is_sized));
        let varying: Vec<&Value> =
            varying.filter(|it| !self.semantics.has_only_terms(&type_of(it))).collect();
        constructor.arguments.iter().map(type_of).all(|ty| {
            self.is_first_order(&ty, |it| it.is_finitary)
                || !varying.iter().any(|it| self.semantics.mentions(&ty, it))
                    && (!self.semantics.constructor(constructor.id).is_recursive
                        || self.semantics.yields_types_or_sizes(&ty))
        })
    }

    /// Each argument is kept, or follows from the type, and the same goes for the types in it.
    fn is_witness_free(&self, id: ConstructorId) -> bool {
        let (constructor, facts) = (&self.semantics.program[id], self.semantics.constructor(id));
        let own_size = usize::from(self.semantics.data(constructor.data).is_sized);
        let mut arguments = constructor.arguments.iter().zip(&facts.arguments).skip(own_size);
        arguments.all(|(binder, facts)| binder.mode.is_kept() || facts.is_determined)
            && !self.may_hide_witness(&constructor.ty, &mut FxHashSet::default())
    }

    fn may_hide_witness(&self, term: &Term, seen: &mut FxHashSet<FunctionId>) -> bool {
        let is_here = match term.application() {
            (Term::Type(Type::Sigma(domain, _)), _) => domain.polarity.is_erased(),
            (Term::Type(Type::Data(id)), arguments) => {
                let is_own = self.own == *id;
                !(arguments.is_empty() || is_own || self.semantics.data(*id).is_witness_free)
            }
            (Term::Function(id), arguments) if !arguments.is_empty() => {
                match &self.semantics.program[*id].body {
                    Body::Term(body) => seen.insert(*id) && self.may_hide_witness(body, seen),
                    Body::Match(_) => true,
                }
            }
            _ => false,
        };
        is_here || !term.all_children(|child, _| !self.may_hide_witness(child, seen))
    }

    /// A type that hides a large argument may be what that argument stands for. Its values still have
    /// a height in their recursive arguments, and in those whose types involve no other type.
    fn mark_impredicative(&mut self, id: DataId, all: &[Generic]) {
        if !all
            .iter()
            .any(|it| self.semantics.constructor(it.id).arguments.iter().any(|it| it.is_large))
        {
            return;
        }
        for constructor in all {
            for (position, ty) in constructor.arguments.iter().map(type_of).enumerate() {
                let is_impredicative = self.may_hold_hidden_type(id, &ty);
                self.semantics.constructor_mut(constructor.id).arguments[position]
                    .is_impredicative = is_impredicative;
            }
        }
    }

    /// Whether the parts of a member of `ty`, down to values of `id`, can be of a variable type.
    fn may_hold_hidden_type(&mut self, id: DataId, ty: &Value) -> bool {
        let result = self.semantics.final_result(ty);
        let mentions_type = self.semantics.free_variables(&result).iter().any(|variable| {
            variable.variable_type().is_none_or(|ty| !self.semantics.is_term_or_size_type(&ty))
        });
        mentions_type
            && result.as_data().is_none_or(|(data, arguments)| {
                data != id && arguments.iter().any(|it| self.may_hold_hidden_type(id, it))
            })
    }

    /// After erasure: one constant, and one constructor whose only field is recursive.
    fn as_number(&mut self, id: DataId, all: &[Generic]) -> Option<Number> {
        let ([first, second], false) = (all, self.semantics.program[id].is_coinductive) else {
            return None;
        };
        [(first, second), (second, first)].into_iter().find_map(|(zero, successor)| {
            let [(position, ty)] = &successor.kept[..] else { return None };
            let is_recursive =
                self.semantics.whnf(ty).as_data().is_some_and(|(found, _)| found == id);
            let predecessor = Field { constructor: successor.id, position: *position };
            (is_recursive && zero.kept.is_empty()).then_some(Number { zero: zero.id, predecessor })
        })
    }
}
