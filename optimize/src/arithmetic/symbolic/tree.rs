//! Decision trees. With values at its leaves, one is a recurrence or a closed form.

use super::{Factor, Polynomial, Substitution, Tag, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// Every comparison takes this form, and an equation is two of them.
    AtLeastZero(Polynomial),
    Is(Value, Tag),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree<T = Value> {
    Leaf(T),
    /// The first branch is taken where the condition holds.
    Split(Condition, Box<Tree<T>>, Box<Tree<T>>),
}

impl Condition {
    pub fn substitute(&self, substitution: &mut Substitution) -> Condition {
        match self {
            Condition::AtLeastZero(number) => {
                Condition::AtLeastZero(number.substitute(substitution))
            }
            Condition::Is(subject, tag) => Condition::Is(subject.substitute(substitution), *tag),
        }
    }

    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Factor)) {
        match self {
            Condition::AtLeastZero(number) => number.walk(visit),
            Condition::Is(subject, _) => subject.walk(visit),
        }
    }
}

/// The conditions on the way to a leaf, each with its outcome.
pub type Route = Vec<(Condition, bool)>;

impl<T> Tree<T> {
    pub fn split(condition: Condition, yes: Tree<T>, no: Tree<T>) -> Tree<T> {
        Tree::Split(condition, Box::new(yes), Box::new(no))
    }

    pub fn split_count(&self) -> usize {
        match self {
            Tree::Leaf(_) => 0,
            Tree::Split(_, yes, no) => 1 + yes.split_count() + no.split_count(),
        }
    }

    /// The leaf that these decisions lead to.
    pub fn follow(&self, mut decide: impl FnMut(&Condition) -> bool) -> &T {
        let mut tree = self;
        loop {
            match tree {
                Tree::Leaf(leaf) => return leaf,
                Tree::Split(condition, yes, no) => tree = if decide(condition) { yes } else { no },
            }
        }
    }

    pub fn routes(&self) -> Vec<(Route, &T)> {
        match self {
            Tree::Leaf(leaf) => vec![(Vec::new(), leaf)],
            Tree::Split(condition, yes, no) => [(true, yes), (false, no)]
                .into_iter()
                .flat_map(|(outcome, branch)| {
                    branch.routes().into_iter().map(move |(mut route, leaf)| {
                        route.insert(0, (condition.clone(), outcome));
                        (route, leaf)
                    })
                })
                .collect(),
        }
    }
}

impl Tree {
    pub fn map(&self, change: &dyn Fn(&Value) -> Option<Value>) -> Option<Tree> {
        match self {
            Tree::Leaf(value) => change(value).map(Tree::Leaf),
            Tree::Split(condition, yes, no) => {
                Some(Tree::split(condition.clone(), yes.map(change)?, no.map(change)?))
            }
        }
    }

    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Factor)) {
        match self {
            Tree::Leaf(value) => value.walk(visit),
            Tree::Split(condition, yes, no) => {
                condition.walk(visit);
                yes.walk(visit);
                no.walk(visit);
            }
        }
    }
}
