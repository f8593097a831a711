//! What follows from a data type's constructors: that it varies with its indices as declared, and
//! whether it is a record or a number.

use super::declaration::OpenConstructor;
use super::errors::DataError;
use crate::classic::evaluation::{DataFacts, Environment, Kind, Value};
use crate::classic::{Elaborator, Global, Result};
use crate::core::{Body, ConstructorId, DataId, Field, Number, Pattern, Polarity, Term, Type};
use crate::syntax::ast::{self, ExprKind};

/// A constructor at new variables.
pub struct Generic {
    id: ConstructorId,
    parameters: Vec<Value>,
    pub arguments: Vec<Value>,
    pub target: Vec<Value>,
}

fn type_of(variable: &Value) -> Value {
    variable.variable_type().expect("an argument has a type")
}

/// Whether `data` occurs in `term` only with the variable `size` as the argument at `position`,
/// and as no other argument.
fn recurs_at(term: &Term, data: DataId, position: usize, size: u32) -> bool {
    let (head, arguments) = term.application();
    if matches!(head, Term::Type(Type::Data(id)) if *id == data) {
        return arguments.len() > position
            && arguments.iter().enumerate().all(|(at, argument)| match &***argument {
                Term::Variable(index) if at == position => index.0 == size,
                _ => {
                    at != position
                        && !argument.mentions(size)
                        && recurs_at(argument, data, position, size)
                }
            });
    }
    term.all_children(|child, binders| recurs_at(child, data, position, size + binders))
}

impl Elaborator {
    /// A constructor of a sized type takes a size `i`, recurs at `i`, and builds a value at `$i`.
    ///
    /// So the type can be defined by recursion on its size.
    pub fn check_sized_constructor(&mut self, open: &OpenConstructor) -> Result<()> {
        let facts = self.semantics.data(open.data);
        let (position, true) = (facts.parameter_count, facts.is_sized) else { return Ok(()) };
        let Some(size) = open.arguments.first().filter(|first| self.is_plain_size(&first.ty))
        else {
            return Err(DataError::NoSizeArgument.at(open.name.span).into());
        };
        let name = &size.domain.name;
        let built = self.semantics.size(&open.target[position]).predecessor();
        if !built.is_some_and(|it| it.as_atom().is_some_and(|atom| atom.is(&size.variable))) {
            let error = DataError::TargetSize { constructor: &open.name.text, size: name };
            return Err(error.at(open.name.span).into());
        }
        for (index, (argument, written)) in
            (0..).zip(open.arguments.iter().zip(&open.written).skip(1))
        {
            if !recurs_at(&argument.domain.ty, open.data, position, index) {
                return Err(DataError::RecursiveSize { size: name }.at(written.domain.span).into());
            }
            if !self.semantics.program[open.data].is_coinductive
                && self.passes_size_to_codata(&argument.domain.ty, index)
            {
                self.excuse(DataError::SizeBoundsCodata { size: name }.at(written.domain.span))?;
            }
        }
        Ok(())
    }

    /// Whether the block has codata, and `size` goes to a member that is no sized data.
    fn passes_size_to_codata(&self, term: &Term, size: u32) -> bool {
        let is_codata = |it: &Global| matches!(it, Global::Data(id) if self.semantics.program[*id].is_coinductive);
        let member = match term.application().0 {
            Term::Function(id) => Some(Global::Function(*id)),
            Term::Type(Type::Data(id))
                if self.semantics.program[*id].is_coinductive
                    || !self.semantics.data(*id).is_sized =>
            {
                Some(Global::Data(*id))
            }
            _ => None,
        };
        member.is_some_and(|it| self.block.members.contains(&it))
            && term.mentions(size)
            && self.block.members.iter().any(is_codata)
            || !term
                .all_children(|child, binders| !self.passes_size_to_codata(child, size + binders))
    }

    /// An index that varies by subtyping must be a variable of the constructor, plus a constant if
    /// it is the size of a sized type or is monotone, and the arguments must vary with it likewise.
    /// Matching may then take the variable to be whatever the type says.
    pub fn check_variant_indices(&mut self, open: &OpenConstructor) -> Result<()> {
        let facts = self.semantics.data(open.data);
        let (first, polarities, is_sized) =
            (facts.parameter_count, facts.polarities.clone(), facts.is_sized);
        let domains = self.semantics.domains(open.data);
        for position in first..polarities.len() {
            let (polarity, domain) = (polarities[position], domains[position].clone());
            if polarity.is_erased() || !self.is_blurred(polarity, &domain) {
                continue;
            }
            let (is_antitone, is_own_size) =
                (polarity == Polarity::Antitone, is_sized && position == first);
            let index = match self.semantics.is_size_type(&domain) {
                true => self.semantics.size(&open.target[position]).as_sum().and_then(|sum| {
                    sum.only_atom()
                        .filter(|_| is_own_size || !is_antitone || sum.offset.bits() == 0)
                        .cloned()
                }),
                false => None,
            };
            // A bound on the variable would not survive raising it.
            let variable = index.filter(|it| {
                let binder = open.arguments.iter().find(|argument| argument.variable.is(it));
                binder.is_some_and(|binder| is_antitone || self.is_plain_size(&binder.ty))
            });
            let others =
                open.target.iter().zip(&domains).enumerate().filter(|(at, _)| *at != position);
            let Some(variable) = variable.filter(|it| {
                others.into_iter().all(|(_, (other, domain))| {
                    !self.semantics.mentions(other, it) || self.semantics.passes_for_terms(domain)
                })
            }) else {
                let error = DataError::ConstrainedIndex { constructor: &open.name.text, polarity };
                self.excuse(error.at(open.name.span))?;
                continue;
            };
            for (argument, written) in open.arguments.iter().zip(&open.written) {
                if !self.semantics.varies_with(&argument.ty, &variable, is_antitone) {
                    let size = &self.semantics.show(&variable);
                    self.excuse(
                        DataError::ArgumentVariance { size, polarity }.at(written.domain.span),
                    )?;
                }
            }
        }
        Ok(())
    }

    pub fn complete_data(&mut self, id: DataId, data: &ast::Data) -> Result<()> {
        let all: Vec<Generic> = self.semantics.program[id]
            .constructors
            .clone()
            .into_iter()
            .map(|it| self.generic(it))
            .collect();
        let mut is_record_like = true;
        for (constructor, written) in all.iter().zip(&data.constructors) {
            let is_projectable = self.is_projectable(constructor, written, &all)?;
            self.semantics.constructor_mut(constructor.id).is_projectable = is_projectable;
            is_record_like = is_record_like
                && is_projectable
                && constructor.target.iter().all(|it| self.is_pattern(it));
        }
        let kept: Vec<(ConstructorId, Value)> = all
            .iter()
            .flat_map(|it| self.kept(it).into_iter().map(|(_, ty)| (it.id, ty)))
            .collect();
        let may_hold_types =
            kept.iter().any(|(_, ty)| !self.is_data(ty, id) && !self.semantics.has_only_terms(ty));
        let is_first_order = !data.is_coinductive
            && kept.iter().all(|(_, ty)| self.is_first_order(ty, |it| it.is_first_order));
        let is_finitely_branching = !data.is_coinductive
            && kept.iter().all(|(owner, ty)| {
                !self.semantics.constructor(*owner).is_recursive
                    || self.is_first_order(ty, |it| it.is_first_order)
            });
        self.semantics.program[id].number = self.as_number(id, &all);
        let is_finitary = !data.is_coinductive && all.iter().all(|it| self.is_finitary(it));
        let is_witness_free = all.iter().all(|it| self.is_witness_free(it.id));
        self.mark_impredicative(id, &all);
        let holds_only_parameters = !data.is_coinductive
            && all.iter().all(|it| !self.binds_type(it))
            && kept.iter().all(|(_, ty)| self.is_first_order(ty, |it| it.holds_only_parameters));
        let facts = self.semantics.data_mut(id);
        (facts.is_finitary, facts.is_witness_free) = (is_finitary, is_witness_free);
        (facts.is_record_like, facts.may_hold_types) = (is_record_like, may_hold_types);
        (facts.is_first_order, facts.is_finitely_branching) =
            (is_first_order, is_finitely_branching);
        facts.holds_only_parameters = holds_only_parameters;
        facts.is_complete = true;
        Ok(())
    }

    pub fn generic(&mut self, id: ConstructorId) -> Generic {
        let ty =
            self.semantics.eval(&Environment::default(), &self.semantics.program[id].ty.clone());
        let (mut parameters, target) = self.semantics.open_constructor(&ty);
        let arguments = parameters.split_off(self.semantics.constructor(id).parameter_count);
        Generic {
            id,
            parameters,
            arguments,
            target: target.as_data().map_or(Vec::new(), |it| it.1),
        }
    }

    /// The position and type of each kept argument.
    pub fn kept(&self, constructor: &Generic) -> Vec<(u32, Value)> {
        let binders = &self.semantics.program[constructor.id].arguments;
        let kept = (0..)
            .zip(&constructor.arguments)
            .filter(|(at, _)| binders[*at as usize].mode.is_kept());
        kept.map(|(position, variable)| (position, type_of(variable))).collect()
    }

    /// Each argument is forced, or is named, not written erased and absent from the target; and no
    /// other constructor's target overlaps.
    ///
    /// Targets count as apart only by a clash in a kept position, so a type that matches one has no
    /// other constructor.
    fn is_projectable(
        &mut self,
        constructor: &Generic,
        written: &ast::Constructor,
        all: &[Generic],
    ) -> Result<bool> {
        let polarities =
            self.semantics.data(self.semantics.program[constructor.id].data).polarities.clone();
        if all.iter().any(|other| {
            other.id != constructor.id
                && !(0..polarities.len()).any(|at| {
                    !polarities[at].is_erased()
                        && self.are_apart(&other.target[at], &constructor.target[at])
                })
        }) {
            return Ok(false);
        }
        let binders = std::iter::successors(Some(&written.ty), |ty| match &ty.kind {
            ExprKind::Pi(_, body) => Some(body),
            _ => None,
        });
        let mut stored_size = None;
        for (position, ty) in binders.enumerate() {
            let ExprKind::Pi(binder, _) = &ty.kind else { break };
            let (facts, variable) = (
                self.semantics.constructor(constructor.id).arguments[position],
                &constructor.arguments[position],
            );
            if facts.is_forced {
                continue;
            }
            if &*binder.name.text == "_"
                || binder.polarity.is_some_and(Polarity::is_erased)
                || constructor.target.iter().any(|index| self.semantics.mentions(index, variable))
            {
                return Ok(false);
            }
            stored_size = stored_size.or(facts.is_size.then_some(&binder.name));
        }
        let Some(name) = stored_size else { return Ok(true) };
        self.excuse(DataError::SizeAsField { name: &name.text }.at(name.span)).map(|()| false)
    }

    fn are_apart(&mut self, a: &Value, b: &Value) -> bool {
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
    pub fn is_first_order(&mut self, ty: &Value, holds: fn(&DataFacts) -> bool) -> bool {
        let ty = self.semantics.whnf(ty);
        match (ty.kind(), ty.as_data()) {
            (Kind::Sigma(sigma), _) => {
                let second = self.semantics.open(sigma).1;
                self.is_first_order(&sigma.domain, holds) && self.is_first_order(&second, holds)
            }
            (_, Some((data, arguments))) => {
                let domains = self.semantics.domains(data);
                (self.block.current == Some(Global::Data(data)) || holds(self.semantics.data(data)))
                    && arguments.iter().zip(&domains).all(|(argument, domain)| {
                        !matches!(self.semantics.final_result(domain).kind(), Kind::Sort(_))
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
                !(self.semantics.has_only_terms(&ty)
                    || self.semantics.is_size_type(&ty)
                    || self.is_data(&ty, data))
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
            && !self.may_hide_witness(&constructor.ty)
    }

    fn may_hide_witness(&self, term: &Term) -> bool {
        let is_here = match term.application() {
            (Term::Type(Type::Sigma(domain, _)), _) => domain.polarity.is_erased(),
            (Term::Type(Type::Data(id)), arguments) => {
                let is_own = self.block.current == Some(Global::Data(*id));
                !(arguments.is_empty() || is_own || self.semantics.data(*id).is_witness_free)
            }
            (Term::Function(id), arguments) if !arguments.is_empty() => {
                match &self.semantics.program[*id].body {
                    Body::Term(body) => self.may_hide_witness(body),
                    Body::Match(_) => true,
                }
            }
            _ => false,
        };
        is_here || !term.all_children(|child, _| !self.may_hide_witness(child))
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
        if let Some((data, arguments)) = result.as_data() {
            return data != id && arguments.iter().any(|it| self.may_hold_hidden_type(id, it));
        }
        self.semantics.free_variables(&result).iter().any(|variable| {
            variable.variable_type().is_none_or(|ty| {
                !self.semantics.has_only_terms(&ty) && !self.semantics.is_size_type(&ty)
            })
        })
    }

    /// After erasure: one constant, and one constructor whose only field is recursive.
    fn as_number(&mut self, id: DataId, all: &[Generic]) -> Option<Number> {
        let ([first, second], false) = (all, self.semantics.program[id].is_coinductive) else {
            return None;
        };
        [(first, second), (second, first)].into_iter().find_map(|(zero, successor)| {
            let [(position, ty)] = &self.kept(successor)[..] else { return None };
            let is_recursive =
                self.semantics.whnf(ty).as_data().is_some_and(|(found, _)| found == id);
            let predecessor = Field { constructor: successor.id, position: *position };
            (is_recursive && self.kept(zero).is_empty())
                .then_some(Number { zero: zero.id, predecessor })
        })
    }
}
