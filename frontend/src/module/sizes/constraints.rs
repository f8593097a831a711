//! What checking one function has learnt about its sizes.

use std::rc::Rc;

use cranelift_entity::PrimaryMap;

use super::{Size, SizeMeta, SizeVariable};
use crate::source::Span;

/// The innermost size variable in scope. Each variable knows the one before it.
pub type SizeScope = Option<SizeVariable>;

#[derive(Default)]
pub struct Constraints {
    pub variables: PrimaryMap<SizeVariable, Variable>,
    pub metas: PrimaryMap<SizeMeta, SizeScope>,
    pub inequations: Vec<Inequation>,
    pub calls: Vec<Call>,
    /// The `i` and the `j` of the pattern `($ j)` that the clauses of a `cofun` may have.
    pub clause_split: Option<(SizeVariable, SizeVariable)>,
    pub is_clause_split_written: bool,
}

pub struct Variable {
    /// Present if the user gave it.
    pub name: Option<Rc<str>>,
    pub outer: SizeScope,
    pub origin: Origin,
}

#[derive(Clone)]
pub enum Origin {
    Signature,
    /// The `j` of [`Constraints::clause_split`].
    ClauseSplit,
    /// A pattern shows that the variable lies at least `gap` below `bound`.
    Pattern {
        bound: Size,
        gap: u32,
    },
    /// The `j` of a written `case i { ($ j) -> e }`.
    Split(SizeVariable),
    /// The `j` of such a `case` that may go around codata of size `bound`. What is inside must be
    /// of size `demand`: that is `$j` if the `case` is there, and `bound` if not.
    Site {
        bound: Size,
        demand: SizeMeta,
    },
}

/// `low <= high`
#[derive(Clone)]
pub struct Inequation {
    pub low: Size,
    pub high: Size,
    pub span: Span,
}

/// A use of a function of the same block, whose slots are not known yet.
pub struct Call {
    /// Its place in the block.
    pub callee: usize,
    /// For its variables, and then its slots.
    pub sizes: Rc<[Size]>,
}

impl Constraints {
    pub fn bind(
        &mut self,
        scope: &mut SizeScope,
        name: Option<Rc<str>>,
        origin: Origin,
    ) -> SizeVariable {
        let name = name.filter(|it| &**it != "_");
        let variable = self.variables.push(Variable { name, outer: *scope, origin });
        *scope = Some(variable);
        variable
    }

    /// The innermost comes first.
    pub fn in_scope(&self, scope: SizeScope) -> impl Iterator<Item = SizeVariable> {
        std::iter::successors(scope, |it| self.variables[*it].outer)
    }

    /// A size to be found. Where no variable is in scope there is only one.
    pub fn fresh(&mut self, scope: SizeScope) -> Size {
        scope.map_or(Size::Infinity, |_| Size::Meta(self.metas.push(scope), 0))
    }

    pub fn require(&mut self, low: &Size, high: &Size, span: Span) {
        if !high.is_infinite() && low != high {
            self.inequations.push(Inequation { low: low.clone(), high: high.clone(), span });
        }
    }

    pub fn equate(&mut self, one: &Size, other: &Size, span: Span) {
        self.require(one, other, span);
        self.require(other, one, span);
    }
}
