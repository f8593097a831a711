//! Tests: those whose outcome is known go, and each branch of the others learns its own.

use super::{Frame, Simplifier};
use crate::Pass;
use miniagdac_ir::{Atom, Block, Comparison, ConstructorId, Exit, Names, Statement, Var};

impl Simplifier<'_, '_> {
    pub(super) fn compare<'s>(
        &mut self,
        comparison: Comparison,
        (left, right): (Atom, Atom),
        [then, otherwise]: [&'s Block; 2],
        frame: &mut Frame<'s>,
    ) -> Exit {
        if let Some(naturals) = self.facts.unsigned_test(comparison, &left, &right) {
            return self.compare(Comparison::Less, naturals, [then, otherwise], frame);
        }
        let decided = self.facts.decide(comparison, &left, &right);
        let earlier = self.facts.earlier_operands(&left, &right);
        let (left, right) =
            earlier.filter(|_| comparison != Comparison::SignedLess).unwrap_or((left, right));
        if let Some(holds) = decided.or_else(|| self.facts.decide(comparison, &left, &right)) {
            return self.take_branch(Some(if holds { then } else { otherwise }), frame);
        }
        // `a < b + 1` is the opposite of `b < a`.
        if let (Comparison::Less, Atom::Var(_), Some(right)) =
            (comparison, &left, self.facts.predecessor(&right))
        {
            return self.compare(comparison, (right, left), [otherwise, then], frame);
        }
        let [then, otherwise] = [(true, then), (false, otherwise)].map(|(holds, branch)| {
            Box::new(self.nested(|simplifier| {
                simplifier.facts.assume(comparison, &left, &right, holds);
                simplifier.sequence(&branch.statements, &branch.exit, frame)
            }))
        });
        let test = self.merge_equal_branches(Exit::If(comparison, left, right, then, otherwise));
        self.drop_guard(test)
    }

    pub(super) fn switch<'s>(
        &mut self,
        scrutinee: Atom,
        cases: &'s [(ConstructorId, Block)],
        default: Option<&'s Block>,
        frame: &mut Frame<'s>,
    ) -> Exit {
        if let Some(known) = self.facts.knowledge(&scrutinee).constructor {
            let case = cases.iter().find(|case| case.0 == known);
            return self.take_branch(case.map(|case| &case.1).or(default), frame);
        }
        let Atom::Var(var) = scrutinee else {
            return self.take_branch(default.or(cases.first().map(|case| &case.1)), frame);
        };
        let (cases, default) = self.possible_cases(var, cases, default);
        match (&cases[..], default) {
            ([], _) => return self.take_branch(default, frame),
            (&[(constructor, only)], None) => {
                self.assume_constructor(var, constructor);
                return self.take_branch(Some(only), frame);
            }
            _ => {}
        }
        let written = cases.iter().map(|&(constructor, branch)| {
            let branch = self.nested(|simplifier| {
                simplifier.assume_constructor(var, constructor);
                simplifier.sequence(&branch.statements, &branch.exit, frame)
            });
            (constructor, branch)
        });
        let written = written.collect();
        let default = default.map(|branch| {
            Box::new(self.nested(|simplifier| {
                cases.iter().for_each(|case| simplifier.facts.exclude(var, case.0));
                simplifier.sequence(&branch.statements, &branch.exit, frame)
            }))
        });
        self.merge_equal_branches(Exit::Switch(scrutinee, written, default))
    }

    /// Leaves out what cannot arrive. A default for one constructor becomes its case.
    fn possible_cases<'s>(
        &self,
        var: Var,
        cases: &'s [(ConstructorId, Block)],
        default: Option<&'s Block>,
    ) -> (Vec<(ConstructorId, &'s Block)>, Option<&'s Block>) {
        let is_possible = |constructor| !self.facts.is_excluded(var, constructor);
        let mut possible: Vec<(ConstructorId, &Block)> =
            cases.iter().filter(|case| is_possible(case.0)).map(|case| (case.0, &case.1)).collect();
        let (Some(default), Some(first)) = (default, cases.first()) else {
            return (possible, default);
        };
        let mut listed: Vec<ConstructorId> = cases.iter().map(|case| case.0).collect();
        listed.sort_unstable();
        let siblings = self.reducer.program[first.0].siblings.clone().map(ConstructorId);
        let mut others =
            siblings.filter(|&id| is_possible(id) && listed.binary_search(&id).is_err());
        match (others.next(), others.next()) {
            (Some(_), Some(_)) => (possible, Some(default)),
            (last, _) => {
                possible.extend(last.map(|constructor| (constructor, default)));
                (possible, None)
            }
        }
    }

    pub(super) fn assume_constructor(&mut self, var: Var, constructor: ConstructorId) {
        let is_bare = self.reducer.program[constructor].fields.is_empty();
        self.facts.learn(var, |knowledge| {
            knowledge.constructor = Some(constructor);
            knowledge.is_evaluated = true;
            knowledge.equal = is_bare.then_some(Atom::Constructor(constructor));
        });
    }

    /// There is no branch to take only where the types rule out that control arrives.
    fn take_branch<'s>(&mut self, branch: Option<&'s Block>, frame: &mut Frame<'s>) -> Exit {
        self.count(Pass::Simplify);
        match branch {
            Some(branch) => self.sequence(&branch.statements, &branch.exit, frame),
            None => Exit::unreachable(),
        }
    }

    fn merge_equal_branches(&mut self, mut test: Exit) -> Exit {
        let first = test.branches().next();
        if test.branches().skip(1).all(|other| first.is_some_and(|first| is_same(first, other)))
            && let Some(branch) = test.branches_mut().next().map(std::mem::take)
        {
            return self.adopt(branch);
        }
        // What is left of a three-way comparison of which two outcomes are treated alike.
        if let Exit::If(by @ (Comparison::Less | Comparison::SignedLess), left, right, below, rest) =
            &mut test
            && let Block { statements, exit: Exit::If(Comparison::Equal, a, b, equal, above) } =
                &mut **rest
            && (statements.is_empty() && is_same(below, equal))
            && ((&*a, &*b) == (left, right) || (&*b, &*a) == (left, right))
        {
            self.count(Pass::Simplify);
            let [above, below] = [above, below].map(std::mem::take);
            return Exit::If(*by, right.clone(), left.clone(), above, below);
        }
        test
    }

    /// Puts a written branch in the place of its test.
    pub(super) fn adopt(&mut self, branch: Block) -> Exit {
        self.count(Pass::Simplify);
        // What was noted of its variables holds under the test only.
        for &var in branch.statements.iter().flat_map(Statement::binders) {
            self.facts.forget_variable(var);
        }
        self.written.extend(branch.statements);
        branch.exit
    }
}

/// Whether two short blocks without tests differ only in the names that they bind.
fn is_same(left: &Block, right: &Block) -> bool {
    const SIZE_LIMIT: usize = 8;
    let is_short = |it: &Block| it.statements.len() <= SIZE_LIMIT && it.children().next().is_none();
    let renamed = |block| Names { variable_count: u32::MAX / 2, label_count: 0 }.copy(block, []);
    left.statements.len() == right.statements.len()
        && is_short(left)
        && is_short(right)
        && renamed(left) == renamed(right)
}
