//! What a pattern binds, and what its match shows.
//!
//! A pattern is checked against a subject, which begins as an unknown. A match is recorded by
//! solving variables: the subject, and those in the indices of its type.

use num_bigint::BigUint;

use crate::checker::{Checker, Typed};
use crate::error::{Fault, Flaw, Result, require, well_formed};
use crate::sizes::{Offset, Ordinal};
use crate::syntax::{Clause, ConstructorId, DataId, DataKind, Name, Pattern, Relevance, Term};
use crate::termination::Origin;
use crate::typing::Instance;
use crate::unification::{Equation, Unified};
use crate::value::{Node, Numeral, Value};

/// What must hold once all the patterns of a clause are checked.
#[derive(Default)]
pub struct Obligations<'a> {
    equations: Vec<Equation<'a>>,
    empty_types: Vec<Value<'a>>,
}

/// The arguments of the constructor that a subject is assumed to be made by.
pub struct Parts<'a> {
    size: Ordinal<'a>,
    pub fields: Vec<Typed<'a>>,
}

pub enum Inhabited {
    No,
    /// By this constructor, if the type is one that can be matched.
    Perhaps(Option<ConstructorId>),
}

impl<'a> Checker<'a> {
    /// Rule 12: a `case` is the call of a local function. If the scrutinee is a variable, the
    /// branches know what it matched. Of any other they know only its type.
    pub fn check_case(
        &mut self,
        relevance: Relevance,
        scrutinee: &'a Term,
        branches: &'a [Clause],
        result: Value<'a>,
    ) -> Result<()> {
        let ty = self.with_relevance(relevance, |this| this.infer(scrutinee))?;
        let value = self.delay(self.environment, scrutinee)?;
        let value = self.peek(value)?;
        let value = if value.as_variable().is_some() { value } else { self.unknown() };
        let origin = self.origin_of_term(scrutinee, ty, None)?;
        let subject = Typed { value, ty, relevance, origin };
        for branch in branches {
            self.at(branch.position, |this| {
                let [pattern] = &branch.patterns[..] else { return Err(Flaw::WrongCount.into()) };
                this.scoped(|this| {
                    let mut obligations = Obligations::default();
                    this.check_pattern(pattern, subject, &mut obligations)?;
                    match this.discharge(obligations, branch)? {
                        Some(body) => this.check(body, result),
                        None => Ok(()),
                    }
                })
            })?;
        }
        self.cover_case(subject, branches)
    }

    pub fn check_pattern(
        &mut self,
        pattern: &'a Pattern,
        subject: Typed<'a>,
        obligations: &mut Obligations<'a>,
    ) -> Result<()> {
        self.step()?;
        match pattern {
            Pattern::Variable(name) => self.bind(name, subject),
            Pattern::Named(name, pattern) => {
                self.bind(name, subject);
                self.check_pattern(pattern, subject, obligations)?;
            }
            Pattern::Absurd => {
                self.bind(&self.kernel.wildcard, subject);
                obligations.empty_types.push(subject.ty);
            }
            Pattern::Constructor(id, size, patterns) => {
                self.check_constructor_pattern(*id, size, patterns, subject, obligations)?;
            }
            Pattern::Numeral(data, number, size) => {
                self.check_numeral_pattern(*data, number, size, subject, obligations)?;
            }
            Pattern::Successor(_) => return Err(Flaw::WrongSort.into()),
        }
        Ok(())
    }

    fn check_constructor_pattern(
        &mut self,
        id: ConstructorId,
        size: &'a Option<Name>,
        patterns: &'a [Pattern],
        subject: Typed<'a>,
        obligations: &mut Obligations<'a>,
    ) -> Result<()> {
        let instance = self.instance_of(self.owner(id)?, subject.ty)?;
        let constructor = self.kernel.constructor(id);
        well_formed(patterns.len() == constructor.fields.len(), Flaw::WrongCount)?;
        well_formed(size.is_some() == (instance.kind == DataKind::SizedData), Flaw::WrongSize)?;
        if subject.relevance == Relevance::Erased {
            self.require_no_rival(id, subject, instance)?;
        }
        let parts = self
            .assume_constructor(id, subject, instance, &mut obligations.equations)?
            .ok_or_else(|| Fault::ImpossiblePattern { constructor: constructor.name.clone() })?;
        if let Some(name) = size {
            self.bind_size(name, self.allocate(Node::Size(parts.size)));
        }
        for (pattern, field) in patterns.iter().zip(parts.fields) {
            self.check_pattern(pattern, field, obligations)?;
        }
        Ok(())
    }

    /// Rule 8: an erased subject is matched only against a constructor whose rivals all clash,
    /// before its own equations and subpatterns are looked at. Nothing is tested at run time, so
    /// nothing may be learnt that the earlier patterns do not imply.
    fn require_no_rival(
        &mut self,
        id: ConstructorId,
        subject: Typed<'a>,
        instance: Instance<'a>,
    ) -> Result<()> {
        for rival in self.kernel.constructors(instance.id).filter(|&rival| rival != id) {
            let is_possible = self.is_possible(rival, subject, instance)?;
            require(!is_possible, || self.erased_match(id, rival))?;
        }
        Ok(())
    }

    fn erased_match(&self, id: ConstructorId, rival: ConstructorId) -> Fault {
        let name = |id| self.kernel.constructor(id).name.clone();
        Fault::ErasedMatch { constructor: name(id), rival: name(rival) }
    }

    /// As the `n + 1` constructor patterns that it abbreviates, but at the cost of its digits.
    fn check_numeral_pattern(
        &mut self,
        data: DataId,
        number: &'a BigUint,
        size: &'a Option<Name>,
        subject: Typed<'a>,
        obligations: &mut Obligations<'a>,
    ) -> Result<()> {
        let instance = self.instance_of(data, subject.ty)?;
        let numerals = self.kernel.numerals(data).ok_or(Fault::NotANumber { data })?;
        well_formed(size.is_some() == (instance.kind == DataKind::SizedData), Flaw::WrongSize)?;
        let numeral = Numeral::new(data, number);
        let value = self.allocate(Node::Numeral(numeral));
        let (id, rival) = match numeral.predecessor() {
            None => (numerals.zero, numerals.successor),
            Some(_) => (numerals.successor, numerals.zero),
        };
        if subject.relevance == Relevance::Erased {
            require(self.is_same(subject.value, value)?, || self.erased_match(id, rival))?;
        }
        let is_possible = self.unify(subject.value, value)? != Unified::Clash
            && self.settle(&mut obligations.equations)?;
        let name = &self.kernel.constructor(id).name;
        require(is_possible, || Fault::ImpossiblePattern { constructor: name.clone() })?;
        self.recursion.note_match(Typed { value, ..subject });
        if let Some(name) = size {
            let gap = Offset::from(u64::try_from(number).unwrap_or(u64::MAX)) + 1;
            let j = self.size_below(instance.size, gap)?;
            self.bind_size(name, self.size_value(j, 0));
        }
        Ok(())
    }

    /// Assumes that `id` made the subject, and gives nothing if it cannot have. The equations that
    /// are left undecided, of this match and earlier ones, stay in `equations`.
    ///
    /// Rule 3: data at `s` has its fields at some `j < s`, since it is the union of those stages.
    ///
    /// Rule 5: codata has fields only at `$s` or `#`. At zero it is any term at all, and a size
    /// that is not a successor may be zero. The match does not refine the subject: that would
    /// equate a call of a `cofun` with its unfolding where conversion does not.
    pub fn assume_constructor(
        &mut self,
        id: ConstructorId,
        subject: Typed<'a>,
        instance: Instance<'a>,
        equations: &mut Vec<Equation<'a>>,
    ) -> Result<Option<Parts<'a>>> {
        let constructor = self.kernel.constructor(id);
        self.spend(1 + constructor.fields.len())?;
        let is_inductive = instance.kind != DataKind::SizedCodata;
        let size = match instance.kind {
            DataKind::Data => Ordinal::Infinity,
            DataKind::SizedData => {
                let j = self.size_below(instance.size, 1)?;
                self.sum(j, 0)
            }
            DataKind::SizedCodata => self.predecessor(instance.size)?.ok_or_else(|| {
                Fault::CodataNotAtSuccessor { constructor: constructor.name.clone() }
            })?,
        };
        let origin = subject.origin.filter(|_| is_inductive).map(Origin::smaller);
        let mut environment = self.constructor_scope(instance, size)?;
        let (mut fields, mut kept) = (Vec::new(), Vec::new());
        for field in &constructor.fields {
            let (value, ty) = (self.unknown(), self.delay(environment, &field.ty)?);
            let is_kept = field.relevance == Relevance::Kept;
            let relevance = if is_kept { subject.relevance } else { Relevance::Erased };
            fields.push(Typed { value, ty, relevance, origin });
            kept.push(if is_kept { value } else { &Node::Blank });
            environment = environment.with(value, self.arena);
        }
        if is_inductive {
            let value = self.allocate(Node::Construct(id, self.arena.alloc_slice_copy(&kept)));
            match self.peek(subject.value)?.as_variable() {
                // The fields are new, so the variable does not occur in them.
                Some(variable) => self.solve(variable, value),
                None if self.unify(subject.value, value)? == Unified::Clash => return Ok(None),
                None => {}
            }
            self.recursion.note_match(Typed { value, ..subject });
        }
        for (index, &left) in constructor.indices.iter().zip(instance.indices) {
            equations.push(Equation {
                left,
                right: self.delay(environment, index)?,
                constructor: id,
            });
        }
        Ok(self.settle(equations)?.then_some(Parts { size, fields }))
    }

    fn is_possible(
        &mut self,
        id: ConstructorId,
        subject: Typed<'a>,
        instance: Instance<'a>,
    ) -> Result<bool> {
        self.scoped(|this| {
            Ok(this.assume_constructor(id, subject, instance, &mut Vec::new())?.is_some())
        })
    }

    /// A data type is empty if every constructor clashes. Codata that cannot be matched never is
    /// (rule 5), nor is a type whose constructors are still being checked.
    pub fn inhabited(&mut self, ty: Value<'a>) -> Result<Inhabited> {
        self.step()?;
        let Some(instance) = self.instance(ty)? else { return Ok(Inhabited::Perhaps(None)) };
        let is_codata = instance.kind == DataKind::SizedCodata;
        if self.is_own_data(instance.id)
            || (is_codata && self.predecessor(instance.size)?.is_none())
        {
            return Ok(Inhabited::Perhaps(None));
        }
        let subject = Typed::new(self.unknown(), ty, Relevance::Kept);
        for id in self.kernel.constructors(instance.id) {
            if self.is_possible(id, subject, instance)? {
                return Ok(Inhabited::Perhaps(Some(id)));
            }
        }
        Ok(Inhabited::No)
    }

    /// Gives the body of a clause, or nothing if it is absurd.
    ///
    /// Rule 11: an equation that is not solved must hold by conversion.
    pub fn discharge(
        &mut self,
        obligations: Obligations<'a>,
        clause: &'a Clause,
    ) -> Result<Option<&'a Term>> {
        let kernel = self.kernel;
        let name = |id| kernel.constructor(id).name.clone();
        well_formed(clause.body.is_some() == obligations.empty_types.is_empty(), Flaw::WrongBody)?;
        for Equation { left, right, constructor } in obligations.equations {
            let holds = self.is_same(left, right)?;
            require(holds, || Fault::UnsolvedEquation { constructor: name(constructor) })?;
        }
        for ty in obligations.empty_types {
            if let Inhabited::Perhaps(id) = self.inhabited(ty)? {
                return Err(Fault::NotEmpty { constructor: id.map(name) }.into());
            }
        }
        Ok(clause.body.as_deref())
    }
}
