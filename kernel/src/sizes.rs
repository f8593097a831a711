//! Sizes: their order, and when a size may be taken to be a successor.

use crate::checker::{Checker, Typed};
use crate::error::{Fault, Flaw, Result, require, well_formed};
use crate::functions::Telescope;
use crate::syntax::{DataId, Index, Name, Position, Relevance, Size, Term};
use crate::value::{Binder, Environment, Node, Value, Variable};

/// The value of a size.
#[derive(Clone, Copy, PartialEq)]
pub enum Ordinal<'a> {
    Infinity,
    /// The greatest of these sums.
    Max(&'a [(&'a Variable<'a>, Offset)]),
}

/// A step adds less than 2^64 to an offset, so no budget lets this overflow.
pub type Offset = i128;

/// Of a variable `j`, that `j + gap <= limit`.
#[derive(Clone, Copy)]
pub struct Bound<'a> {
    pub gap: Offset,
    pub limit: Ordinal<'a>,
}

impl<'a> Ordinal<'a> {
    pub fn variables(self) -> impl Iterator<Item = &'a Variable<'a>> {
        self.sums().iter().map(|&(variable, _)| variable)
    }

    pub fn as_variable(self) -> Option<&'a Variable<'a>> {
        if let [(variable, 0)] = self.sums() { Some(variable) } else { None }
    }

    fn sums(self) -> &'a [(&'a Variable<'a>, Offset)] {
        match self {
            Ordinal::Infinity => &[],
            Ordinal::Max(sums) => sums,
        }
    }
}

/// What a type may do as a size grows.
#[derive(Clone, Copy, PartialEq)]
enum Trend {
    Grows,
    Shrinks,
}

impl<'a> Checker<'a> {
    pub fn sum(&self, variable: &'a Variable<'a>, offset: Offset) -> Ordinal<'a> {
        Ordinal::Max(self.arena.alloc([(variable, offset)]))
    }

    pub fn size_value(&self, variable: &'a Variable<'a>, offset: Offset) -> Value<'a> {
        self.allocate(Node::Size(self.sum(variable, offset)))
    }

    /// Rule 1: a size is always erased.
    pub fn bind_size(&mut self, name: &'a Name, size: Value<'a>) {
        self.bind(name, Typed::new(size, &Node::Blank, Relevance::Erased));
    }

    pub fn ordinal(&mut self, environment: Environment<'a>, size: &Size) -> Result<Ordinal<'a>> {
        let Size::Max(parts) = size else { return Ok(Ordinal::Infinity) };
        well_formed(!parts.is_empty(), Flaw::WrongSize)?;
        let (mut sums, mut is_infinite) = (Vec::new(), false);
        for &(index, successors) in parts {
            let &Node::Size(part) = environment.get(index)? else {
                return Err(Flaw::WrongSort.into());
            };
            self.spend(1 + part.sums().len())?;
            if parts.len() == 1 && successors == 0 {
                return Ok(part);
            }
            is_infinite |= part == Ordinal::Infinity;
            sums.extend(part.sums().iter().map(|&(i, n)| (i, n + Offset::from(successors))));
        }
        Ok(if is_infinite { Ordinal::Infinity } else { self.maximum(sums) })
    }

    /// Keeps the greatest sum of each variable.
    fn maximum(&self, mut sums: Vec<(&'a Variable<'a>, Offset)>) -> Ordinal<'a> {
        sums.sort_by_key(|&(variable, offset)| (variable.id, -offset));
        sums.dedup_by_key(|(variable, _)| variable.id);
        Ordinal::Max(self.arena.alloc_slice_copy(&sums))
    }

    /// Rule 3: `$# = #`, since no type tells the two apart.
    pub fn plus(&mut self, size: Ordinal<'a>, offset: Offset) -> Result<Ordinal<'a>> {
        let Ordinal::Max(sums) = size else { return Ok(size) };
        self.spend(sums.len())?;
        let sums = sums.iter().map(|&(variable, old)| (variable, old + offset));
        Ok(Ordinal::Max(self.arena.alloc_slice_fill_iter(sums)))
    }

    /// The `s` of a size that is `$s` or `#`.
    pub fn predecessor(&mut self, size: Ordinal<'a>) -> Result<Option<Ordinal<'a>>> {
        let size = self.resolve(size)?;
        let is_successor = size.sums().iter().all(|&(_, offset)| offset > 0);
        is_successor.then(|| self.plus(size, -1)).transpose()
    }

    /// Puts `$j` for each `i` that a `case i` in scope has split.
    pub fn resolve(&mut self, size: Ordinal<'a>) -> Result<Ordinal<'a>> {
        self.spend(size.sums().len())?;
        if size.variables().all(|variable| variable.solution.get().is_none()) {
            return Ok(size);
        }
        let mut sums = size.sums().to_vec();
        for sum in &mut sums {
            while let Some(&Node::Size(Ordinal::Max(&[(j, offset)]))) = sum.0.solution.get() {
                self.step()?;
                *sum = (j, sum.1 + offset);
            }
        }
        Ok(self.maximum(sums))
    }

    /// Data grows with its size, and codata shrinks.
    pub fn is_stage_within(
        &mut self,
        data: DataId,
        inner: Ordinal<'a>,
        outer: Ordinal<'a>,
    ) -> Result<bool> {
        let (inner, outer) = (self.resolve(inner)?, self.resolve(outer)?);
        if self.is_inductive(data)? {
            self.is_at_most(inner, 0, outer)
        } else {
            self.is_at_most(outer, 0, inner)
        }
    }

    /// Whether `size + offset <= limit` for all ordinals that keep the variables' bounds.
    ///
    /// ```text
    ///                   m <= n            j + gap <= s    s + (m - gap) <= t
    /// -------    ---------------------    ----------------------------------
    /// s <= #     j + m <= max (j + n) t               j + m <= t
    /// ```
    ///
    /// Rule 3: only a pattern gives a variable a bound, and `#` is below nothing else.
    pub fn is_at_most(
        &mut self,
        size: Ordinal<'a>,
        offset: Offset,
        limit: Ordinal<'a>,
    ) -> Result<bool> {
        let (Ordinal::Max(sums), Ordinal::Max(limits)) = (size, limit) else {
            return Ok(limit == Ordinal::Infinity);
        };
        for &(variable, own) in sums {
            self.spend(limits.len())?;
            let offset = offset + own;
            let holds = limits.iter().any(|&(other, room)| other == variable && offset <= room)
                || match variable.bound {
                    Some(bound) => self.is_at_most(bound.limit, offset - bound.gap, limit)?,
                    None => false,
                };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A new variable `j` with `j + gap <= limit`.
    pub fn size_below(&mut self, limit: Ordinal<'a>, gap: Offset) -> Result<&'a Variable<'a>> {
        let limit = self.resolve(limit)?;
        Ok(self.variable(Some(Bound { gap, limit })))
    }

    /// Rule 4, for `case i { ($ j) -> body }`.
    ///
    /// ```text
    /// Γ is antitone in i    T is codata at i    Γ[$j/i], j < i |- body : T[$j/i]
    /// --------------------------------------------------------------------------
    ///                     Γ |- case i { ($ j) -> body } : T
    /// ```
    ///
    /// Whatever `i` is, zero and limits too, `T` is the intersection of its stages `$j` for `j < i`.
    /// The context holds at each of those, and the body is one untyped term for all of them.
    ///
    /// So that term must not mention `i`: not through the value of a usable variable, nor by
    /// standing where erased variables may be used. And no solution may mention it, even of an
    /// erased variable: what a match has shown of `i` need not hold of `$j`.
    pub fn check_size_case(
        &mut self,
        position: Position,
        index: Index,
        smaller: &'a Name,
        body: &'a Term,
        ty: Value<'a>,
    ) -> Result<()> {
        let (name, meaning) = self.lookup(index)?;
        let &Node::Size(size) = meaning.value else { return Err(Flaw::WrongSort.into()) };
        let is_allowed = self.recursion.is_cofun && !self.is_resurrected(index);
        require(is_allowed, || Fault::SuccessorOutsideCofun)?;
        let size = self.resolve(size)?;
        let i = size.as_variable().ok_or_else(|| Fault::ResultNotCodata { size: name.clone() })?;
        let telescope = self.telescope(ty)?;
        self.require_codata_at(i, name, &telescope)?;
        let modes = self.modes.size_cases.entry(position).or_insert_with(|| telescope.modes());
        well_formed(*modes == telescope.modes(), Flaw::WrongCount)?;
        for (place, (variable, meaning)) in self.context.clone().into_iter().enumerate() {
            let is_usable = meaning.relevance == Relevance::Kept || place < self.resurrected;
            let is_antitone =
                self.is_antitone(i, meaning)? && !(is_usable && self.occurs(i, meaning.value)?);
            require(is_antitone, || not_antitone(name, variable))?;
        }
        for solution in self.solutions() {
            require(!self.occurs(i, solution)?, || not_antitone(name, &self.kernel.wildcard))?;
        }
        self.scoped(|this| {
            let j = this.size_below(size, 1)?;
            this.solve(i, this.size_value(j, 1));
            this.bind_size(smaller, this.size_value(j, 0));
            this.check(body, ty)
        })
    }

    fn is_antitone(&mut self, i: &'a Variable<'a>, meaning: Typed<'a>) -> Result<bool> {
        if let Node::Size(size) = meaning.value {
            self.step()?;
            let mut bounds = size.variables().filter_map(|variable| variable.bound);
            return Ok(bounds.all(|bound| bound.limit.variables().all(|limit| limit != i)));
        }
        self.follows_trend(i, Trend::Shrinks, meaning.ty)
    }

    /// Rule 4: a type takes arguments that are antitone in `i` to codata at `i` with no other `i`.
    pub fn require_codata_at(
        &mut self,
        i: &'a Variable<'a>,
        name: &Name,
        ty: &Telescope<'a>,
    ) -> Result<()> {
        let mut is_codata = false;
        if let Node::Data(id, size, arguments) = *ty.result {
            is_codata = !self.is_inductive(id)? && self.resolve(size)?.as_variable() == Some(i);
            for argument in arguments {
                is_codata &= !self.occurs(i, argument)?;
            }
        }
        require(is_codata, || Fault::ResultNotCodata { size: name.clone() })?;
        for (binder, _) in &ty.arguments {
            let is_antitone = self.follows_trend(i, Trend::Shrinks, binder.domain)?;
            require(is_antitone, || not_antitone(name, binder.name))?;
        }
        Ok(())
    }

    /// Judges by polarities alone: those of arrows, of sizes and of `++` parameters.
    fn follows_trend(&mut self, i: &'a Variable<'a>, trend: Trend, ty: Value<'a>) -> Result<bool> {
        self.step()?;
        match *self.force(ty)? {
            Node::Pi(Binder { mode, domain, .. }, body) => {
                let opposite = if trend == Trend::Grows { Trend::Shrinks } else { Trend::Grows };
                let argument = self.unknown_of(mode);
                let codomain = self.instantiate(body, argument)?;
                Ok(self.follows_trend(i, opposite, domain)?
                    && self.follows_trend(i, trend, codomain)?)
            }
            Node::Data(id, size, arguments) => {
                let own = if self.is_inductive(id)? { Trend::Grows } else { Trend::Shrinks };
                let mut follows = own == trend || self.resolve(size)?.variables().all(|j| j != i);
                for (place, argument) in arguments.iter().enumerate() {
                    follows &= if self.data(id)?.is_positive(place) {
                        self.follows_trend(i, trend, argument)?
                    } else {
                        !self.occurs(i, argument)?
                    };
                }
                Ok(follows)
            }
            ref other => Ok(!self.occurs(i, other)?),
        }
    }
}

fn not_antitone(size: &Name, variable: &Name) -> Fault {
    Fault::NotAntitone { size: size.clone(), variable: variable.clone() }
}
