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
use super::symbolic::{Budget, Condition, Factor, Hypotheses, Path, Tree, Value, explore};

/// A `hint` is a simpler tree for the same function, which may need too much.
pub fn simplify(tree: &Tree, hint: Option<&Tree>, licence: Licence, budget: &Budget) -> Tree {
    let (facts, needs) = Default::default();
    Region { facts, needs, hint, licence, budget }.simplify(tree)
}

/// The arguments that reach a subtree, and what the tests above it have needed.
struct Region<'a> {
    facts: Hypotheses,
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
        let blends = blends(condition, &yes, &no).into_iter().map(Tree::Leaf);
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

/// Single formulas that may cover both sides of a test of a remainder: a leaf with its quotient
/// rounded differently, or with the remainder itself added.
fn blends(condition: &Condition, yes: &Tree, no: &Tree) -> Vec<Value> {
    let (Condition::AtLeastZero(test), Tree::Leaf(yes), Tree::Leaf(no)) = (condition, yes, no)
    else {
        return Vec::new();
    };
    let mut quotients = test.factors().filter(|factor| matches!(factor, Factor::Quotient(_)));
    let Some(quotient @ Factor::Quotient(division)) = quotients.next() else { return Vec::new() };
    let mut blends = Vec::new();
    for dividend in [division.dividend.clone() + 1, &division.dividend + &division.divisor - 1] {
        let other = Value::from(dividend.quotient(&division.divisor));
        let mut swap = |factor: &Factor| (factor == quotient).then(|| other.clone());
        let rounded = [yes, no].into_iter().map(|leaf| leaf.substitute(&mut swap));
        blends.extend(rounded.filter(|blend| blend != yes && blend != no));
    }
    if let (Value::Scalar(yes), Value::Scalar(no)) = (yes, no)
        && (yes - no).degree() == 0
    {
        blends.push((yes + &(&(yes - no) * test)).into());
    }
    blends
}
