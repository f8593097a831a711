//! The types of terms, and which variables they may use.
//!
//! `Γ |- e => A` says that `e` has a type that can be read off it, and `Γ |- e <= A` that it has
//! the given one. A term is evaluated only after it has been checked.

use std::rc::Rc;

use num_bigint::BigUint;

use crate::checker::{Checker, Typed};
use crate::error::{Fault, Flaw, Result, require, well_formed};
use crate::evaluation::Spine;
use crate::sizes::{Offset, Ordinal};
use crate::syntax::{
    Argument, ConstructorId, DataId, DataKind, Domain, Index, Mode, Name, Relevance, Size, Term,
};
use crate::termination::Origin;
use crate::value::{Environment, Node, Value};

/// A data type with all its arguments.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub id: DataId,
    pub kind: DataKind,
    pub size: Ordinal<'a>,
    pub parameters: &'a [Value<'a>],
    pub indices: &'a [Value<'a>],
}

impl<'a> Checker<'a> {
    /// ```text
    /// Γ |- e => A    A <= B
    /// ---------------------
    ///      Γ |- e <= B
    /// ```
    pub fn check(&mut self, term: &'a Term, ty: Value<'a>) -> Result<()> {
        self.step()?;
        match term {
            Term::At(position, term) => self.at(*position, |this| this.check(term, ty)),
            Term::Lambda(name, mode, body) => self.scoped(|this| {
                let (_, codomain) = this.bind_argument(name, *mode, ty, None)?;
                this.check(body, codomain)
            }),
            Term::Construct(id, size, fields) => self.check_construction(*id, size, fields, ty),
            Term::Numeral(data, number, size) => self.check_numeral(*data, number, size, ty),
            Term::Let { name, relevance, ty: declared, value, body } => self.scoped(|this| {
                this.define(name, *relevance, declared, value)?;
                this.check(body, ty)
            }),
            Term::Case(relevance, scrutinee, branches) => {
                self.check_case(*relevance, scrutinee, branches, ty)
            }
            Term::CaseSize(at, size, name, body) => {
                self.check_size_case(*at, *size, name, body, ty)
            }
            _ => {
                let found = self.infer(term)?;
                self.require_subtype(found, ty)
            }
        }
    }

    pub fn infer(&mut self, term: &'a Term) -> Result<Value<'a>> {
        self.step()?;
        match term {
            Term::At(position, term) => self.at(*position, |this| this.infer(term)),
            Term::Variable(index) => {
                let meaning = self.use_variable(*index)?;
                well_formed(!matches!(meaning.value, Node::Size(_)), Flaw::WrongSort)?;
                Ok(meaning.ty)
            }
            Term::Function(_) | Term::Apply(..) => self.infer_application(term),
            Term::Data(id, size) => self.infer_former(*id, size),
            // Rule 10: `Set n : Set (n + 1)`, so no universe holds itself.
            Term::Set(level) => {
                let above = level.checked_add(1).ok_or(Fault::NotAType)?;
                Ok(self.allocate(Node::Set(above)))
            }
            Term::Pi(name, Domain::Term(_, domain), codomain) => {
                self.infer_pi(name, domain, codomain)
            }
            Term::Pi(_, Domain::Size, _) => Err(Fault::MisplacedSizeBinder.into()),
            Term::Let { name, relevance, ty, value, body } => self.scoped(|this| {
                this.define(name, *relevance, ty, value)?;
                this.infer(body)
            }),
            Term::Lambda(..)
            | Term::Construct(..)
            | Term::Numeral(..)
            | Term::Case(..)
            | Term::CaseSize(..) => Err(Flaw::NeedsAType.into()),
        }
    }

    /// An erased variable may be used only within an erased term that lies inside its scope.
    /// Otherwise it would be left over when the erased terms are blanked out.
    ///
    /// Rule 9: only a variable's binder says whether it is erased. That unification has found its
    /// value changes nothing.
    fn use_variable(&self, index: Index) -> Result<Typed<'a>> {
        let (name, meaning) = self.lookup(index)?;
        let is_usable = meaning.relevance == Relevance::Kept || self.is_resurrected(index);
        require(is_usable, || Fault::ErasedVariable { name: name.clone() })?;
        Ok(meaning)
    }

    /// In an erased term every variable now in scope may be used. One that the term itself binds
    /// as erased may not: the term can become part of a type, and be evaluated there.
    pub fn with_relevance<T>(
        &mut self,
        relevance: Relevance,
        check: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = self.resurrected;
        if relevance == Relevance::Erased {
            self.resurrected = self.context.len();
        }
        let result = check(self)?;
        self.resurrected = outer;
        Ok(result)
    }

    /// Checks a term and gives its value.
    pub fn checked(
        &mut self,
        relevance: Relevance,
        term: &'a Term,
        ty: Value<'a>,
    ) -> Result<Value<'a>> {
        self.with_relevance(relevance, |this| this.check(term, ty))?;
        self.delay(self.environment, term)
    }

    /// The `n` of `Γ |- ty => Set n`.
    pub fn level_of(&mut self, ty: &'a Term) -> Result<u32> {
        if let Term::At(position, ty) = ty {
            self.step()?;
            return self.at(*position, |this| this.level_of(ty));
        }
        let sort = self.infer(ty)?;
        match *self.force(sort)? {
            Node::Set(level) => Ok(level),
            _ => Err(Fault::NotAType.into()),
        }
    }

    /// Binds a variable that the rest of a type may use, and gives the level of its type.
    pub fn assume(&mut self, name: &'a Name, ty: &'a Term) -> Result<(u32, Typed<'a>)> {
        let level = self.level_of(ty)?;
        let meaning =
            Typed::new(self.unknown(), self.delay(self.environment, ty)?, Relevance::Kept);
        self.bind(name, meaning);
        Ok((level, meaning))
    }

    /// Rule 10: arrows are predicative, erased ones too.
    ///
    /// ```text
    /// Γ |- A => Set m    Γ, x : A |- B => Set n
    /// -----------------------------------------
    ///    Γ |- (x : A) -> B => Set (max m n)
    /// ```
    fn infer_pi(&mut self, name: &'a Name, domain: &'a Term, body: &'a Term) -> Result<Value<'a>> {
        self.scoped(|this| {
            let level = this.assume(name, domain)?.0.max(this.level_of(body)?);
            Ok(this.allocate(Node::Set(level)))
        })
    }

    /// Rule 1: the size of a type is part of that type, so it is a use like any other. Else a
    /// function could return `D i` for an erased `i`, and `D i` would be `D #`.
    fn infer_former(&mut self, id: DataId, size: &'a Option<Size>) -> Result<Value<'a>> {
        self.size_for(self.data(id)?.kind, size)?;
        if let Some(Size::Max(sums)) = size {
            sums.iter().try_for_each(|&(index, _)| self.use_variable(index).map(drop))?;
        }
        let accepted = self.kernel.formers.len();
        let ty = match (id.0 as usize).checked_sub(accepted) {
            Some(place) => &self.own_formers[place],
            None => &self.kernel.formers[id.0 as usize].ty,
        };
        self.evaluate(Environment::default(), ty)
    }

    /// Sized types and their constructors have a size, and no others do.
    fn size_for(&mut self, kind: DataKind, size: &Option<Size>) -> Result<Ordinal<'a>> {
        well_formed(size.is_some() == (kind != DataKind::Data), Flaw::WrongSize)?;
        self.ordinal(self.environment, size.as_ref().unwrap_or(&Size::Infinity))
    }

    /// Binds the variable of a lambda, and gives its value and the type of the body.
    ///
    /// ```text
    ///     Γ, x : A |- e <= B
    /// ----------------------------
    /// Γ |- \x -> e <= (x : A) -> B
    /// ```
    pub fn bind_argument(
        &mut self,
        name: &'a Name,
        mode: Mode,
        ty: Value<'a>,
        origin: Option<Origin>,
    ) -> Result<(Value<'a>, Value<'a>)> {
        let Node::Pi(binder, codomain) = *self.force(ty)? else {
            return Err(Fault::NotAFunction.into());
        };
        require(binder.mode == mode, || Fault::NotAFunction)?;
        let value = self.unknown_of(mode);
        match mode {
            Mode::Size => self.bind_size(name, value),
            Mode::Term(relevance) => {
                self.bind(name, Typed { value, ty: binder.domain, relevance, origin });
            }
        }
        Ok((value, self.instantiate(codomain, value)?))
    }

    /// ```text
    /// Γ |- f => (x : A) -> B    Γ |- a <= A
    /// -------------------------------------
    ///         Γ |- f a => B[a/x]
    /// ```
    ///
    /// Rule 3: a size binder takes any size, `#` too, since a function works at every ordinal.
    ///
    /// Rule 14: every mention of a function passes through here, also in a type or an erased term.
    fn infer_application(&mut self, term: &'a Term) -> Result<Value<'a>> {
        let Spine { head, position, arguments } = self.spine(term)?;
        let (mut ty, callee) = match head {
            Term::Function(id) => {
                let ty = self.evaluate(Environment::default(), &self.function(*id)?.ty)?;
                (ty, (id.0 as usize).checked_sub(self.kernel.functions.len()))
            }
            _ => (self.at(position, |this| this.infer(head))?, None),
        };
        let mut origins = Vec::new();
        for (place, argument) in arguments.into_iter().enumerate() {
            let Node::Pi(binder, codomain) = *self.force(ty)? else {
                return Err(Fault::NotAFunction.into());
            };
            let value = match argument {
                Argument::Size(size) if binder.mode == Mode::Size => {
                    let size = self.ordinal(self.environment, size)?;
                    if callee.is_some() {
                        origins.push(self.origin_of_size(size)?);
                    }
                    self.allocate(Node::Size(size))
                }
                Argument::Term(relevance, term) if binder.mode == Mode::Term(*relevance) => {
                    let value = self.checked(*relevance, term, binder.domain)?;
                    if callee.is_some() {
                        origins.push(self.origin_of_term(term, binder.domain, Some(place))?);
                    }
                    value
                }
                _ => return Err(Fault::NotAFunction.into()),
            };
            ty = self.instantiate(codomain, value)?;
        }
        if let Some(callee) = callee {
            self.recursion.record(callee, position, origins);
        }
        Ok(ty)
    }

    /// A `let` is transparent: its variable stands for its value. Its type is an erased term.
    fn define(
        &mut self,
        name: &'a Name,
        relevance: Relevance,
        ty: &'a Term,
        term: &'a Term,
    ) -> Result<()> {
        self.with_relevance(Relevance::Erased, |this| this.level_of(ty))?;
        let ty = self.delay(self.environment, ty)?;
        let value = self.checked(relevance, term, ty)?;
        let origin = self.origin_of_term(term, ty, None)?;
        self.bind(name, Typed { value, ty, relevance, origin });
        Ok(())
    }

    /// For a constructor `c : [i : Size] -> (x : A) -> D $i ps us` of a type with parameters `ps`:
    ///
    /// ```text
    /// Γ |- a <= A[s/i]    us[a/x] = vs    D $s ps vs <= D t ps vs
    /// -----------------------------------------------------------
    ///                 Γ |- c s a <= D t ps vs
    /// ```
    fn check_construction(
        &mut self,
        id: ConstructorId,
        size: &Option<Size>,
        terms: &'a [Rc<Term>],
        ty: Value<'a>,
    ) -> Result<()> {
        let instance = self.instance_of(self.owner(id)?, ty)?;
        let constructor = self.kernel.constructor(id);
        well_formed(terms.len() == constructor.fields.len(), Flaw::WrongCount)?;
        let size = self.size_for(instance.kind, size)?;
        let mut environment = self.constructor_scope(instance, size)?;
        for (field, term) in constructor.fields.iter().zip(terms) {
            let ty = self.delay(environment, &field.ty)?;
            environment = environment.with(self.checked(field.relevance, term, ty)?, self.arena);
        }
        for (index, expected) in constructor.indices.iter().zip(instance.indices) {
            let index = self.delay(environment, index)?;
            require(self.is_same(index, expected)?, || Fault::Mismatch)?;
        }
        self.require_stage(size, 1, instance)
    }

    /// The numeral `n` is `n + 1` constructors.
    fn check_numeral(
        &mut self,
        data: DataId,
        number: &BigUint,
        size: &Option<Size>,
        ty: Value<'a>,
    ) -> Result<()> {
        let instance = self.instance_of(data, ty)?;
        require(self.kernel.numerals(data).is_some(), || Fault::NotANumber { data })?;
        let size = self.size_for(instance.kind, size)?;
        match u64::try_from(number) {
            Ok(number) => self.require_stage(size, Offset::from(number) + 1, instance),
            Err(_) => self.require_stage(Ordinal::Infinity, 0, instance),
        }
    }

    fn require_stage(&mut self, size: Ordinal<'a>, layers: Offset, ty: Instance<'a>) -> Result<()> {
        let stage = self.plus(size, layers)?;
        require(self.is_stage_within(ty.id, stage, ty.size)?, || Fault::SizeMismatch)
    }

    /// What a constructor's fields lie under.
    pub fn constructor_scope(
        &mut self,
        instance: Instance<'a>,
        size: Ordinal<'a>,
    ) -> Result<Environment<'a>> {
        self.spend(instance.parameters.len())?;
        let size = (instance.kind != DataKind::Data).then(|| self.allocate(Node::Size(size)));
        let values = instance.parameters.iter().copied().chain(size);
        Ok(values.fold(Environment::default(), |scope, value| scope.with(value, self.arena)))
    }

    pub fn instance(&mut self, ty: Value<'a>) -> Result<Option<Instance<'a>>> {
        let Node::Data(id, size, arguments) = *self.force(ty)? else { return Ok(None) };
        let data = self.data(id)?;
        if arguments.len() != data.parameters.len() + data.indices.len() {
            return Ok(None);
        }
        let (parameters, indices) = arguments.split_at(data.parameters.len());
        Ok(Some(Instance { id, kind: data.kind, size, parameters, indices }))
    }

    pub fn instance_of(&mut self, id: DataId, ty: Value<'a>) -> Result<Instance<'a>> {
        let name = &self.data(id)?.name;
        let instance = self.instance(ty)?.filter(|instance| instance.id == id);
        Ok(instance.ok_or_else(|| Fault::NotOfType { data: name.clone() })?)
    }
}
