//! Tests: those whose outcome is known go, and each branch of the others learns its own.

use super::{Frame, Simplifier};
use crate::Pass;
use miniagdac_ir::{Atom, Block, Comparison, ConstructorId, Exit, Var};

impl Simplifier<'_, '_> {
    pub(super) fn compare<'s>(
        &mut self,
        comparison: Comparison,
        (left, right): (Atom, Atom),
        [then, otherwise]: [&'s Block; 2],
        frame: &mut Frame<'s>,
    ) -> Exit {
        let decided = self.facts.decide(comparison, &left, &right);
        let (left, right) = self.facts.earlier_operands(&left, &right).unwrap_or((left, right));
        if let Some(holds) = decided.or_else(|| self.facts.decide(comparison, &left, &right)) {
            return self.take_branch(Some(if holds { then } else { otherwise }), frame);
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
            None => Exit::Fail("reached a case that the types rule out".into()),
        }
    }

    fn merge_equal_branches(&mut self, test: Exit) -> Exit {
        let is_plain =
            |branch: &Block| branch.statements.is_empty() && branch.children().next().is_none();
        let mut branches = test.branches();
        let first = branches.next().filter(|first| is_plain(first));
        let Some(first) = first.filter(|first| branches.all(|other| other == *first)) else {
            drop(branches);
            return test;
        };
        self.count(Pass::Simplify);
        first.exit.clone()
    }
}
