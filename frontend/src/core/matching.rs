//! Pattern matching, as written (clauses) and as it runs (a case tree).

use std::rc::Rc;

use num_bigint::BigUint;

use super::{Binder, ConstructorId, DataId, Field, Mode, Term};
use crate::source::Span;

/// The clauses of a function, or the branches of a `case`, each with one pattern.
#[derive(Debug)]
pub struct Match {
    pub clauses: Vec<Clause>,
    /// The same choice as first-match on `clauses`. For a `case`, slot 0 is the scrutinee.
    pub tree: Tree,
    pub span: Span,
}

#[derive(Debug)]
pub struct Clause {
    pub patterns: Vec<Copattern>,
    /// Absent when a pattern is absurd. It lies under one binder for each `Variable`, `Dot` and
    /// `Absurd` in the patterns, bound left to right.
    pub body: Option<Rc<Term>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Copattern {
    /// A hidden binder has one too, though the source leaves it out.
    Argument(Mode, Pattern),
    Project(Field),
}

#[derive(Clone, Debug)]
pub enum Pattern {
    /// Also a size pattern, and a constructor of a unit type, whose values are never inspected.
    Variable(Rc<str>),
    /// Matches anything, since the other patterns determine it.
    Dot,
    Absurd,
    /// With one pattern for each argument, erased ones too. At an erased position the constructor
    /// is the only possible one or, if `is_dotted`, is implied by the other patterns.
    Constructor {
        id: ConstructorId,
        is_dotted: bool,
        arguments: Vec<Pattern>,
    },
    Numeral(DataId, BigUint),
    /// The mode is that of the first component.
    Pair(Mode, Box<Pattern>, Box<Pattern>),
    /// `$p`. The shape is that of the type after this argument.
    Successor(Box<Pattern>, Shape),
}

/// Where the delay goes in a value of a coinductive type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Codata: the value itself is a thunk.
    Codata,
    /// A function: the delay moves under its binder.
    Function(Mode, Box<Shape>),
    /// A function of a bounded size, which delays whatever it returns.
    Bounded,
    /// A record of coinductive values: the delay moves into each kept field. Erased ones are `None`.
    Record(ConstructorId, Vec<Option<Shape>>),
    /// A type, which never runs.
    Type,
}

/// A value that a case tree has named: slots count from 0 along each path from the root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(pub u32);

/// A case tree. It never inspects an erased value.
#[derive(Debug)]
pub enum Tree {
    /// Takes the next argument, into a new slot.
    Introduce(Binder, Box<Tree>),
    /// Tests a constructor. Each branch gets a new slot for each of the constructor's arguments,
    /// erased ones too. `otherwise` is present unless every constructor has a branch.
    Switch {
        slot: Slot,
        branches: Vec<(ConstructorId, Tree)>,
        otherwise: Option<Box<Tree>>,
    },
    /// Tests whether a value of a number-like type is this number.
    Equals {
        slot: Slot,
        data: DataId,
        number: BigUint,
        then: Box<Tree>,
        otherwise: Box<Tree>,
    },
    /// Opens a pair, into two new slots. The mode is that of the first.
    Unpair(Slot, Mode, Box<Tree>),
    /// Builds a record by copatterns, with an entry for each argument of the constructor. Erased
    /// ones are `None`.
    Record(ConstructorId, Vec<Option<Tree>>),
    /// A successor pattern: the rest, which gives a value of this shape, runs only on demand.
    Delay(Shape, Box<Tree>),
    Leaf(Leaf),
    /// No clause matches. The coverage check has shown whether a program can get here.
    Missing,
}

/// A clause that has matched.
#[derive(Debug)]
pub struct Leaf {
    /// One past the last clause, in a match that is too wide for a tree: see [`Match::stages`].
    pub clause: usize,
    /// The value of each of the clause's variables, left to right. One that lies inside a pattern
    /// on an erased value has no slot.
    pub bindings: Vec<Option<Slot>>,
    /// What the tree has taken beyond the clause's patterns, to be applied to its body.
    pub surplus: Vec<Surplus>,
}

#[derive(Clone, Copy, Debug)]
pub enum Surplus {
    Argument(Mode, Slot),
    Project(Field),
}

impl Clause {
    /// The names of the variables that the body lies under, outermost first.
    pub(crate) fn variable_names(&self) -> Vec<Rc<str>> {
        let mut names = Vec::new();
        for copattern in &self.patterns {
            if let Copattern::Argument(_, pattern) = copattern {
                pattern.collect_names(&mut names);
            }
        }
        names
    }
}

impl Pattern {
    pub(crate) fn collect_names(&self, names: &mut Vec<Rc<str>>) {
        match self {
            Pattern::Variable(name) => names.push(name.clone()),
            Pattern::Dot | Pattern::Absurd => names.push("_".into()),
            Pattern::Numeral(..) => {}
            Pattern::Successor(inner, _) => inner.collect_names(names),
            Pattern::Pair(_, first, second) => {
                first.collect_names(names);
                second.collect_names(names);
            }
            Pattern::Constructor { arguments, .. } => {
                arguments.iter().for_each(|argument| argument.collect_names(names));
            }
        }
    }

    pub(crate) fn variable_count(&self) -> usize {
        let mut names = Vec::new();
        self.collect_names(&mut names);
        names.len()
    }
}
