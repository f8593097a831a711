//! Warns of a clause that a single earlier one hides. Mostly a misspelt constructor is the cause,
//! since it is taken for a variable.

use std::rc::Rc;

use crate::module::Elaborator;
use crate::module::explicit::Draft;
use crate::module::messages::TypeError;
use crate::module::term::{Clause, Passing, Pattern, Term};

/// So many clauses before each are tried, which keeps a long table linear.
const WINDOW: usize = 64;

impl Elaborator {
    pub(super) fn warn_of_hidden_clauses(&mut self, draft: &Draft) {
        self.warn_among(&draft.clauses);
        for body in draft.clauses.iter().flat_map(|it| &it.body) {
            body.for_each(&mut |term| {
                if let Term::Case(_, _, branches) = term {
                    self.warn_among(branches);
                }
            });
        }
    }

    fn warn_among(&mut self, clauses: &[Clause]) {
        for (position, clause) in clauses.iter().enumerate().filter(|it| it.1.body.is_some()) {
            let mut earlier = clauses[position.saturating_sub(WINDOW)..position].iter();
            let Some(hider) = earlier.find(|it| all_subsume(&it.patterns, &clause.patterns)) else {
                continue;
            };
            // An inferred type may hold a copy of the match.
            if self.warnings.iter().rev().take(WINDOW).any(|it| it.primary.span == clause.span) {
                continue;
            }
            let mut columns = hider.patterns.iter().zip(&clause.patterns);
            let misspelling = columns.find_map(|(one, other)| self.misspelling(&one.1, &other.1));
            let warning = TypeError::Unreachable { misspelling }.at(clause.span);
            self.warnings.push(warning.also(hider.span, "this takes all its values"));
        }
    }

    /// A variable, and the constructor of its type that it is one letter or just its case from.
    fn misspelling(&self, earlier: &Pattern, later: &Pattern) -> Option<(Rc<str>, Rc<str>)> {
        let (Pattern::Variable(name), Pattern::Constructor(id, ..)) = (earlier, later) else {
            return None;
        };
        let globals = &self.evaluator.globals;
        let mut names =
            globals.owner(*id).constructors.iter().map(|it| &globals.constructors[*it].name);
        let is_near = |it: &str| {
            it.eq_ignore_ascii_case(name) || name.len() > 2 && strsim::osa_distance(it, name) == 1
        };
        names.find(|it| is_near(it)).map(|meant| (name.clone(), meant.clone()))
    }
}

fn all_subsume(general: &[(Passing, Pattern)], special: &[(Passing, Pattern)]) -> bool {
    general.len() == special.len()
        && general.iter().zip(special).all(|it| subsumes(&it.0.1, &it.1.1))
}

fn subsumes(general: &Pattern, special: &Pattern) -> bool {
    use Pattern::*;
    match (general.unnamed(), special.unnamed()) {
        (Variable(_) | Size(_) | Successor(_), _) => true,
        (Constructor(one, _, left), Constructor(other, _, right)) => {
            one == other && all_subsume(left, right)
        }
        (Numeral(_, one, _), Numeral(_, other, _)) => one == other,
        _ => false,
    }
}
