//! Finishing a match: its case tree, and the warnings about its coverage.

use super::coverage::{Coverage, of_case, of_function, sure_arity, sure_patterns};
use super::errors::PatternError;
use crate::classic::evaluation::{Kind, Semantics, Value};
use crate::classic::report::Class;
use crate::classic::{Elaborator, Failure, Result};
use crate::core::{
    Clause, Copattern, Known, Match, Pattern, Tree, case_tree, case_tree_of_branches,
};
use crate::editor::index::Probe;
use crate::source::Span;
use crate::syntax::ast::Name;

/// How many of the variables around a `case` may show that a missing branch is impossible.
const LOCALS_SEARCHED: usize = 32;

impl Elaborator {
    pub fn compile_function(
        &mut self,
        name: &Name,
        ty: &Value,
        clauses: Vec<Clause>,
    ) -> Result<Match> {
        let arity = sure_arity(&mut self.semantics, ty);
        let patterns = clauses.iter().map(|clause| match clause.patterns.len() {
            count if count <= arity => count,
            _ => sure_patterns(&mut self.semantics, ty, clause),
        });
        let known = Known { arity, patterns: &patterns.collect::<Vec<_>>() };
        let tree = case_tree(&self.semantics.program, &clauses, known, self.semantics.budget.limit);
        let (tree, Coverage { is_reached, missing, .. }) =
            self.with_coverage(tree, name.span, &name.text, |semantics, tree, probe| {
                of_function(semantics, tree, &clauses, ty, probe)
            })?;
        if !missing.is_empty() {
            let (missing, program) = (&missing, &self.semantics.program);
            let warning = match clauses.is_empty() {
                true => PatternError::Postulate { name: &name.text },
                false => PatternError::MissingClauses { name: &name.text, missing, program },
            };
            self.report(warning.at(name.span), Class::Unsafe);
        }
        self.report_unreached(&clauses, &is_reached);
        Ok(Match { clauses, tree, span: name.span })
    }

    /// A variable as the scrutinee brings in what is known of it, and refines the locals' types.
    pub fn compile_case(
        &mut self,
        scrutinee: &Value,
        ty: &Value,
        clauses: Vec<Clause>,
        span: Span,
    ) -> Result<Match> {
        let tree =
            case_tree_of_branches(&self.semantics.program, &clauses, self.semantics.budget.limit);

        let scrutinee = match scrutinee.as_variable() {
            Some(_) if is_pattern(scrutinee) => scrutinee.clone(),
            _ => Value::fresh(&"_".into(), Some(ty.clone())),
        };
        let locals = self.context.locals.iter().rev().take(LOCALS_SEARCHED);
        let locals = locals.map(|local| local.value.clone()).collect();
        let (tree, Coverage { is_reached, missing, .. }) =
            self.with_coverage(tree, span, "", |semantics, tree, probe| {
                of_case(semantics, tree, &clauses, scrutinee, locals, probe)
            })?;
        if !missing.is_empty() {
            let (missing, program) = (&missing, &self.semantics.program);
            self.report(PatternError::MissingBranches { missing, program }.at(span), Class::Unsafe);
        }
        self.report_unreached(&clauses, &is_reached);
        Ok(Match { clauses, tree, span })
    }

    /// Fails if the tree or its walk is beyond the budget: half a walk says nothing of the clauses.
    fn with_coverage(
        &mut self,
        tree: Option<Tree>,
        span: Span,
        head: &str,
        walk: impl FnOnce(&mut Semantics, &mut Tree, Option<&Probe>) -> Coverage,
    ) -> Result<(Tree, Coverage)> {
        if self.semantics.budget.exhausted.is_some() {
            return Err(Failure::Echo);
        }
        let walked = tree.map(|mut tree| {
            let probe = self.index.as_mut().and_then(|index| index.probe_at(span));
            let coverage = walk(&mut self.semantics, &mut tree, probe.as_deref());
            if let Some(probe) = probe.filter(|_| !coverage.suggested.is_empty()) {
                let sides =
                    coverage.suggested.iter().map(|it| format!("{head} {it}").trim().to_owned());
                probe.missing.insert(span, sides.collect());
            }
            (tree, coverage)
        });
        let steps = self.semantics.budget.limit;
        walked
            .filter(|_| self.semantics.budget.exhausted.is_none())
            .ok_or_else(|| Failure::Limit(Box::new(PatternError::TooManyCases { steps }.at(span))))
    }

    /// A misspelt constructor is a variable, and so hides the clauses after it.
    fn misspelling<'a>(
        &'a self,
        earlier: &'a Clause,
        hidden: &Clause,
    ) -> Option<(&'a str, &'a str)> {
        let program = &self.semantics.program;
        earlier.patterns.iter().zip(&hidden.patterns).find_map(|pair| {
            let (
                Copattern::Argument(_, Pattern::Variable(name)),
                Copattern::Argument(_, Pattern::Constructor { id, .. }),
            ) = pair
            else {
                return None;
            };
            let mut names =
                program[program[*id].data].constructors.iter().map(|it| &program[*it].name);
            let meant =
                names.find(|it| name.len() > 2 && strsim::damerau_levenshtein(it, name) == 1)?;
            Some((&**name, &**meant))
        })
    }

    fn report_unreached(&mut self, clauses: &[Clause], is_reached: &[bool]) {
        for (clause, _) in
            clauses.iter().zip(is_reached).filter(|(it, seen)| it.body.is_some() && !**seen)
        {
            let mut earlier = clauses.iter().take_while(|it| it.span != clause.span);
            let misspelling = earlier.find_map(|it| Some((it.span, self.misspelling(it, clause)?)));
            let mut warning = PatternError::Unreachable { misspelling: misspelling.map(|it| it.1) }
                .at(clause.span);
            warning.spelling = misspelling.and_then(|(earlier, (name, meant))| {
                Some(Box::new((self.find_word(earlier, name, usize::MAX)?, meant.to_owned())))
            });
            self.report(warning, Class::Plain);
        }
    }
}

/// Whether looking into `value` takes no evaluation.
fn is_pattern(value: &Value) -> bool {
    match value.kind() {
        Kind::Variable(variable) => variable.solution.borrow().as_ref().is_none_or(is_pattern),
        Kind::Construct(_, parts) => parts.iter().all(is_pattern),
        Kind::Pair(_, first, second) => is_pattern(first) && is_pattern(second),
        kind => matches!(kind, Kind::Numeral(..)),
    }
}
