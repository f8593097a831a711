//! Removes the tests that a decision tree can do without.
//!
//! ```text
//! if m == 0 then n else if n < m then n else n % m     becomes     n % m
//! ```
//!
//! From the leaves up, a test gives way to one of its branches if that is right for the other
//! branch too, and needs no more of the arguments than the licence allows.

use super::needs::{Licence, Needs};
use super::report::Obstacle;
use super::symbolic::{Budget, Condition, Factor, Facts, Path, Polynomial, Tree, Value, explore};

/// A `hint` is a simpler tree for the same function, which may need too much.
pub fn simplify(tree: &Tree, hint: Option<&Tree>, licence: Licence, budget: &Budget) -> Tree {
    let (facts, needs) = Default::default();
    Region { facts, needs, hint, licence, budget }.simplify(tree)
}

/// The arguments that reach a subtree, and what the tests above it have needed.
struct Region<'a> {
    facts: Facts,
    needs: Needs,
    hint: Option<&'a Tree>,
    licence: Licence,
    budget: &'a Budget,
}

impl Region<'_> {
    fn within(&self, condition: &Condition, outcome: bool) -> Self {
        let mut needs = self.needs.clone();
        needs.add_condition(condition);
        Region { facts: self.facts.with(condition, outcome), needs, ..*self }
    }

    fn simplify(&self, tree: &Tree) -> Tree {
        let Tree::Split(condition, yes, no) = tree else { return tree.clone() };
        let yes = self.within(condition, true).simplify(yes);
        let no = self.within(condition, false).simplify(no);
        let whole = Tree::split(condition.clone(), yes.clone(), no.clone());
        let blends = blends(condition, &yes, &no).into_iter().map(|blend| Tree::Leaf(blend.into()));
        let mut branches = [yes, no];
        branches.sort_by_key(Tree::split_count);
        let hint = self.hint.filter(|hint| hint.split_count() < whole.split_count()).cloned();
        let mut candidates = hint.into_iter().chain(branches).chain(blends);
        candidates.find(|candidate| self.may_replace(&whole, candidate)).unwrap_or(whole)
    }

    fn may_replace(&self, old: &Tree, new: &Tree) -> bool {
        let paths = explore(&self.facts, self.budget, |path| {
            let (old, old_needs) = self.evaluate(old, path);
            let (new, new_needs) = self.evaluate(new, path);
            let agrees = new_needs.fit(&old_needs, self.licence) && path.are_equal(&old, &new);
            if agrees || path.is_absurd() { Ok(()) } else { Err(Obstacle::Unproved) }
        });
        paths.is_ok()
    }

    fn evaluate(&self, tree: &Tree, path: &mut Path) -> (Value, Needs) {
        let mut needs = self.needs.clone();
        let leaf = tree.follow(|condition| {
            needs.add_condition(condition);
            let condition = condition.substitute(&mut |factor| path.adopt(factor));
            path.decide(&condition)
        });
        needs.add_value(leaf);
        needs.rename(|factor| path.adopt(factor)?.as_factor().cloned());
        (leaf.substitute(&mut |factor| path.adopt(factor)), needs)
    }
}

/// Single formulas that may cover two leaves which a test of a remainder sets a constant apart:
/// adding the remainder itself, and rounding the quotient up.
fn blends(condition: &Condition, yes: &Tree, no: &Tree) -> Vec<Polynomial> {
    let (
        Condition::AtLeastZero(test),
        Tree::Leaf(Value::Scalar(yes)),
        Tree::Leaf(Value::Scalar(no)),
    ) = (condition, yes, no)
    else {
        return Vec::new();
    };
    let gap = yes - no;
    let quotient = test.factors().find_map(|factor| match factor {
        Factor::Quotient(division) if gap.degree() == 0 => Some((factor, division)),
        _ => None,
    });
    let Some((quotient, division)) = quotient else { return Vec::new() };
    let rounded_up = (&division.dividend + &division.divisor - 1).quotient(&division.divisor);
    vec![
        yes.replace(quotient, &rounded_up),
        no.replace(quotient, &rounded_up),
        yes + &(&gap * test),
    ]
}
