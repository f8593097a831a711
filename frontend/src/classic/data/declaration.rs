//! Data declarations: the signature, and the type of each constructor.

use std::rc::Rc;

use super::errors::DataError;
use super::facts::Examiner;
use crate::classic::conversion::Relation;
use crate::classic::evaluation::{
    ArgumentFacts, ConstructorFacts, DataFacts, Environment, Kind, Rollback, Sort, Value,
};
use crate::classic::patterns::{LeftSide, Place};
use crate::classic::trust::Trusted;
use crate::classic::typing::{Level, Local, OpenBinder, Origin, close_all};
use crate::classic::{Elaborator, Failure, Result};
use crate::core::{
    Binder, Constructor, DataId, DataType, Domain, Mode, Pattern, Polarity, Term, Type,
};
use crate::source::Span;
use crate::syntax::ast::{self, Expr, ExprKind, PatternKind};

/// The binders on the outer spine of a type, and what follows them.
pub fn telescope(mut expr: &Expr) -> (Vec<&ast::Binder>, &Expr) {
    let mut binders = Vec::new();
    while let ExprKind::Pi(binder, body) = &expr.kind {
        binders.push(&**binder);
        expr = body;
    }
    (binders, expr)
}

/// A constructor's type, with its binders still in the context.
pub struct OpenConstructor<'a> {
    pub data: DataId,
    pub name: &'a ast::Name,
    pub written: Vec<&'a ast::Binder>,
    pub arguments: Vec<OpenBinder>,
    /// The arguments of its target.
    pub target: Vec<Value>,
}

impl Elaborator {
    pub fn declare_data(&mut self, data: &ast::Data) -> Result<DataId> {
        self.delays.exist |= data.is_sized && data.is_coinductive;
        let (ty, polarities) = self.solving_holes(|this| this.check_data_signature(data))?;
        let former = self.semantics.suspend(&Environment::default(), &ty);
        let facts = DataFacts::unexamined(former, data.parameters.len(), polarities);
        let facts = DataFacts { is_sized: data.is_sized, ..facts };
        let (name, is_coinductive) = (data.name.text.clone(), data.is_coinductive);
        let declared =
            DataType { name, ty, is_coinductive, constructors: Vec::new(), number: None };
        Ok(self.semantics.declare_data(declared, facts))
    }

    /// The signature is `indices -> Set a` or `indices -> CoSet a`, as it stands.
    fn check_data_signature(&mut self, data: &ast::Data) -> Result<(Rc<Term>, Vec<Polarity>)> {
        let set = Expr { kind: ExprKind::Set(None), span: data.name.span };
        let (indices, sort) = telescope(data.signature.as_ref().unwrap_or(&set));
        // In a `mutual` block a parameter may go to the block's functions, which are unrestricted.
        let default =
            if self.block.is_mutual { Polarity::Unrestricted } else { Polarity::Parametric };
        let mut binders = Vec::new();
        for (position, binder) in data.parameters.iter().chain(indices).enumerate() {
            let is_size = data.is_sized && position == data.parameters.len();
            let polarity = match is_size {
                true => size_polarity(data, binder)?,
                false => binder.polarity.unwrap_or(default),
            };
            binders.push(self.open_binder(
                binder,
                polarity,
                Polarity::Erased,
                Polarity::Unrestricted,
            )?);
        }
        let size = binders.get(data.parameters.len()).map(|binder| binder.ty.clone());
        if data.is_sized && !size.is_some_and(|ty| self.is_plain_size(&ty)) {
            return Err(DataError::NoSizeIndex.at(data.name.span).into());
        }
        if !matches!(sort.kind, ExprKind::Set(_) | ExprKind::CoSet(_)) {
            return Err(DataError::NoSort.at(sort.span).into());
        }
        let (sort, _) = self.infer_type(sort)?;
        Ok((close_all(&binders, sort), binders.iter().map(|it| it.domain.polarity).collect()))
    }

    /// Whether `ty` is `Size`, without a bound.
    pub fn is_plain_size(&mut self, ty: &Value) -> bool {
        matches!(self.semantics.whnf(ty).kind(),
            Kind::Below { is_strict: false, bound } if self.semantics.size(bound).is_infinite())
    }

    pub fn check_constructors(&mut self, id: DataId, data: &ast::Data) {
        let checked = data.constructors.iter().map(|constructor| {
            self.attempt(constructor.name.span, |this| {
                this.solving_holes(|this| this.check_constructor_type(id, data, constructor))
            })
        });
        let checked: Option<Vec<_>> = checked.collect::<Vec<_>>().into_iter().collect();
        let is_whole = checked.is_some_and(|all| {
            all.into_iter().for_each(|(constructor, facts)| {
                self.semantics.declare_constructor(constructor, facts)
            });
            self.attempt(data.name.span, |this| this.complete_data(id, data)).is_some()
        });
        if !is_whole {
            self.globals.remove(&data.name.id);
        } else if !self.is_forgotten() {
            self.projections.extend(data.fields.iter().map(|field| (field.text.clone(), id)));
            self.constructors.extend(data.constructors.iter().map(|it| (it.name.text.clone(), id)));
        }
    }

    fn complete_data(&mut self, id: DataId, data: &ast::Data) -> Result<()> {
        let examine = |semantics: &mut _| Examiner { semantics, own: id }.complete(id, data);
        let Some(size) = self.semantics.scoped(examine) else { return Ok(()) };
        self.excuse(DataError::SizeAsField { name: &size.text }.at(size.span))
    }

    /// The parameters have their declared polarities here, which is what makes the data type vary
    /// with them as it says.
    fn check_constructor_type(
        &mut self,
        id: DataId,
        data: &ast::Data,
        constructor: &ast::Constructor,
    ) -> Result<(Constructor, ConstructorFacts)> {
        let (parameters, patterns) = self.bind_parameters(id, data, constructor)?;
        let (outer, occurrences) = (self.context.depth(), self.findings.occurrences.len());
        let environment = self.context.environment.clone();
        let (written, target) = telescope(&constructor.ty);
        let mut arguments = Vec::new();
        for binder in &written {
            let polarity = binder.polarity.unwrap_or(Polarity::Parametric);
            if !matches!(polarity, Polarity::Parametric | Polarity::Erased) {
                return Err(DataError::ArgumentPolarity { polarity }.at(binder.domain.span).into());
            }
            let position = Polarity::StrictlyPositive;
            arguments.push(self.open_binder(binder, polarity, position, Polarity::Unrestricted)?);
        }
        let is_recursive = self.findings.occurrences.len() > occurrences;
        let (term, sort) = self.infer_type(target)?;
        let target = self.check_target(id, &parameters, &term, target.span)?;
        let mut open =
            OpenConstructor { data: id, name: &constructor.name, written, arguments, target };
        let mut facts =
            Examiner { semantics: &mut self.semantics, own: id }.erase_arguments(&mut open);
        self.check_argument_levels(&open, &sort, &mut facts)?;
        self.check_sized_constructor(&open)?;
        self.check_variant_indices(&open)?;

        let binder = |it: &OpenBinder| {
            let mode = if it.domain.polarity.is_erased() { Mode::Erased } else { Mode::Kept };
            Binder { name: it.domain.name.clone(), mode }
        };
        self.record_constructor(&open, &term, &environment, &data.fields);
        let mut ty = close_all(&open.arguments, term);
        for level in (0..outer).rev().map(Level) {
            let Local { name, polarity, ty: domain, span, .. } = self.context.local(level);
            let (name, polarity) = (name.clone(), *polarity);
            let domain = self.quote_below(&domain.clone(), level, *span)?;
            let domain = Domain { name, polarity, is_hidden: false, is_level: false, ty: domain };
            ty = Rc::new(Term::Type(Type::Pi(domain, ty)));
        }
        let arguments = open.arguments.iter().map(binder).collect();
        let checked = Constructor { name: constructor.name.text.clone(), data: id, ty, arguments };
        let facts = ConstructorFacts {
            span: constructor.name.span,
            parameter_count: outer as usize,
            parameter_patterns: patterns,
            arguments: facts,
            is_recursive,
            is_projectable: false,
        };
        Ok((checked, facts))
    }

    /// Binds the parameters, or the variables of the patterns that replace them. Returns the value
    /// of each parameter.
    fn bind_parameters(
        &mut self,
        id: DataId,
        data: &ast::Data,
        constructor: &ast::Constructor,
    ) -> Result<(Vec<Value>, Option<Vec<Pattern>>)> {
        let (mut ty, mut values, mut patterns) =
            (self.semantics.data(id).ty.clone(), Vec::new(), Vec::new());
        for (position, parameter) in data.parameters.iter().enumerate() {
            let function = self.semantics.whnf(&ty);
            let Kind::Pi(pi) = function.kind() else { return Err(Failure::Echo) };
            let value = match &constructor.parameter_patterns {
                None => self.bind(&parameter.name, &pi.domain, pi.polarity, Origin::Branch)?,
                Some(all) => {
                    let (pattern, value) =
                        self.bind_parameter_pattern(&all.patterns[position], Place::of(pi))?;
                    patterns.push(pattern);
                    value
                }
            };
            ty = self.semantics.instantiate(&pi.body, &value);
            values.push(value);
        }
        Ok((values, constructor.parameter_patterns.as_ref().map(|_| patterns)))
    }

    /// A variable that is a whole parameter keeps its polarity; one inside a pattern is `^`. A
    /// repeated variable equates two parameters, which neither subtyping nor erasure may blur.
    fn bind_parameter_pattern(
        &mut self,
        pattern: &ast::Pattern,
        place: Place,
    ) -> Result<(Pattern, Value)> {
        let mut left = LeftSide::new(Origin::Branch, self.context.depth());
        if let PatternKind::Variable(_) = pattern.kind {
            return self.check_pattern(&mut left, pattern, place);
        }
        let mut is_blurred = self.is_blurred(place.polarity, &place.ty);
        let checked = self.check_pattern(
            &mut left,
            pattern,
            Place { polarity: Polarity::Unrestricted, ..place },
        )?;
        let mut hidden = Vec::new();
        self.collect_hidden(&checked.0, false, &mut hidden);
        for (local, is_hidden) in
            self.context.locals[left.outer_depth as usize..].iter_mut().zip(hidden)
        {
            (local.polarity, local.is_unerased) = (Polarity::Parametric, is_hidden);
        }
        for dot in &left.dots {
            let Some(expr @ Expr { kind: ExprKind::Local(first), .. }) = dot.expr else { continue };
            let first = self.context.local(self.context.level(*first));
            let (value, polarity, ty) = (first.value.clone(), first.polarity, first.ty.clone());
            is_blurred |= self.is_blurred(polarity, &ty);
            self.aside(|this| this.check(expr, &dot.ty))?;
            if left.is_flexible(&dot.value)
                && self.semantics.whnf(&dot.value).is(&dot.value)
                && !self.semantics.whnf(&value).is(&dot.value)
            {
                self.semantics.solve(&dot.value, value);
            }
        }
        if is_blurred {
            self.excuse(DataError::ConstrainedParameter.at(pattern.span))?;
        }
        Ok(checked)
    }

    /// For each variable of `pattern`: whether equal parameters may differ in it.
    fn collect_hidden(&self, pattern: &Pattern, is_hidden: bool, all: &mut Vec<bool>) {
        match pattern {
            Pattern::Constructor { id, arguments, .. } => {
                for (part, binder) in arguments.iter().zip(&self.semantics.program[*id].arguments) {
                    self.collect_hidden(part, is_hidden || !binder.mode.is_kept(), all);
                }
            }
            Pattern::Pair(mode, first, second) => {
                self.collect_hidden(first, is_hidden || !mode.is_kept(), all);
                self.collect_hidden(second, is_hidden, all);
            }
            _ => all.extend(std::iter::repeat_n(is_hidden, pattern.variable_count())),
        }
    }

    /// Whether two different arguments at such a position can give comparable types.
    pub fn is_blurred(&mut self, polarity: Polarity, ty: &Value) -> bool {
        polarity.is_erased() || polarity.is_variant() && !self.semantics.passes_for_terms(ty)
    }

    /// The target must evaluate to the data type at its parameters. Returns all its arguments.
    fn check_target(
        &mut self,
        id: DataId,
        parameters: &[Value],
        term: &Rc<Term>,
        span: Span,
    ) -> Result<Vec<Value>> {
        let target = self.value(term);
        if let Some((found, arguments)) = self.semantics.whnf(&target).as_data()
            && found == id
            && parameters
                .iter()
                .zip(&arguments)
                .all(|(a, b)| self.semantics.relate(Relation::Equal, a, b, None).is_ok())
        {
            return Ok(arguments);
        }
        let parameters = parameters.iter().map(|it| self.semantics.show(it)).collect();
        let name = &self.semantics.program[id].name;
        Err(DataError::WrongTarget { name, parameters }.at(span).into())
    }

    /// The sort that the signature of `data` gives it at these `arguments`.
    fn sort_at(&mut self, data: DataId, arguments: &[Value]) -> Sort {
        let mut ty = self.semantics.whnf(&self.semantics.data(data).ty.clone());
        for argument in arguments {
            let Kind::Pi(pi) = ty.kind() else { break };
            let rest = self.semantics.instantiate(&pi.body, argument);
            ty = self.semantics.whnf(&rest);
        }
        match self.semantics.final_result(&ty).kind() {
            Kind::Sort(sort) => sort.clone(),
            _ => Sort::Set(self.semantics.zero()),
        }
    }

    /// A kept argument must lie in the universe of its data type, which is a kind at all its indices
    /// if the argument's type is one. An erased argument may be larger: the type is then a union over
    /// it, and a union of sets of terms is a set of terms.
    ///
    /// The language asks only that it fit the `written` sort of the target, which may be higher.
    fn check_argument_levels(
        &mut self,
        open: &OpenConstructor,
        written: &Sort,
        facts: &mut [ArgumentFacts],
    ) -> Result<()> {
        let (sort, general) = (self.sort_at(open.data, &open.target), self.sort_at(open.data, &[]));
        let is_kind = self.semantics.is_large(&general);
        for ((argument, binder), facts) in open.arguments.iter().zip(&open.written).zip(facts) {
            let fits = self.fits_in_sort(&argument.sort, &sort);
            let is_large =
                matches!(argument.sort, Sort::Set(_)) && self.semantics.is_large(&argument.sort);
            if fits && (is_kind || !is_large) {
                continue;
            } else if argument.domain.polarity.is_erased()
                && !matches!(argument.sort, Sort::CoSet(_))
            {
                facts.is_large = true;
            } else if fits || self.fits_in_sort(&argument.sort, written) {
                self.trust(Trusted::LargePart, binder.domain.span);
            } else {
                let own = &self.semantics.show(&Value::sort(argument.sort.clone()));
                let whole = &self.semantics.show(&Value::sort(sort.clone()));
                self.excuse(DataError::ArgumentTooLarge { own, whole }.at(binder.domain.span))?;
            }
        }
        Ok(())
    }

    fn fits_in_sort(&mut self, argument: &Sort, whole: &Sort) -> bool {
        let (low, high) = match (argument, whole) {
            // A type that is defined only to some depth cannot be passed off as complete.
            (Sort::CoSet(depth), Sort::CoSet(own)) => (own.clone(), depth.successor()),
            (Sort::CoSet(depth), _) => (self.semantics.infinity(), depth.successor()),
            (Sort::Set(level) | Sort::Sizes(level), Sort::Set(limit)) => {
                (level.clone(), limit.clone())
            }
            (Sort::Set(level) | Sort::Sizes(level), _) => (level.clone(), self.semantics.zero()),
            (Sort::Large, _) => return false,
        };
        self.semantics.prove_size(&low, false, &high).is_ok()
    }
}

fn size_polarity(data: &ast::Data, binder: &ast::Binder) -> Result<Polarity> {
    let due = if data.is_coinductive { Polarity::Antitone } else { Polarity::Monotone };
    match binder.polarity {
        Some(written) if !written.at_most(due) => {
            Err(DataError::SizePolarity { due, written }.at(binder.domain.span).into())
        }
        _ => Ok(due),
    }
}
