//! What a checker tells an editor beyond its diagnostics: the facts that need types, by span.
//!
//! A checker records only if it is given an index, which a compilation never does. It then also
//! goes on past a faulty expression, with an error term in its place. A later fact about one span
//! replaces an earlier one, so a pass that runs twice has nothing to undo.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::source::Span;

#[derive(Default)]
pub struct Index {
    /// By the name that a declaration or a binder introduces.
    pub types: BTreeMap<Span, Typing>,
    /// From the use of an overloaded name to the name in the declaration that was chosen.
    pub choices: BTreeMap<Span, Span>,
    pub holes: BTreeMap<Span, Goal>,
    pub probe: Option<Probe>,
}

/// Types are in source syntax.
#[derive(Clone, Debug, Default)]
pub struct Typing {
    pub ty: String,
    /// For a function with inferred sizes, its type with them.
    pub sized: Option<String>,
    /// Whether a variable is absent at run time.
    pub is_erased: bool,
}

/// What a hole needs, and what it may use.
#[derive(Clone, Debug)]
pub struct Goal {
    pub ty: String,
    /// Lines such as `n : Nat (erased)`, the outermost variable first.
    pub variables: Vec<String>,
}

/// A request for the cases in one declaration, which cost too much to work out everywhere.
#[derive(Default)]
pub struct Probe {
    /// The declaration.
    pub span: Span,
    /// How often each name occurs near the cursor. A constructor's counts as occurring.
    pub names: FxHashMap<String, u32>,
    /// For each variable of a data type, by its binder, the constructors that its type allows.
    pub splits: BTreeMap<Span, Vec<Case>>,
    /// By the name of a function or the start of a `case`, the left sides that it lacks. They can be
    /// pasted into the source, and those of a function start with its name.
    pub missing: BTreeMap<Span, Vec<String>>,
    /// The clauses of a module that earlier ones cover. A classic file has warnings for those.
    pub unreachable: Vec<Span>,
}

/// One constructor for a variable. The first refinement is of that variable, and any others are of
/// the variables that must then become dot patterns.
pub type Case = Vec<Refinement>;

#[derive(Clone, Debug)]
pub struct Refinement {
    pub binder: Span,
    /// It can stand as an argument: `zero`, `(succ (i > j) m)` or `.(succ m)`.
    pub pattern: String,
    /// Likewise, what a use of the variable becomes. A module has `x@pattern` instead.
    pub term: Option<String>,
}

/// The budget for what follows a declaration that has spent all of `budget`. Whatever loops is likely
/// to be used again, and an answer should not wait for each use.
pub fn budget_after_limit(budget: u64) -> u64 {
    (budget / 4).max(budget.min(60_000))
}

impl Index {
    /// Forgets the facts from the start of `span` to the end of its file.
    pub fn forget_from(&mut self, span: Span) {
        let rest = Span { end: 0, ..span }..Span { start: u32::MAX, ..span };
        self.types.extract_if(rest.clone(), |_, _| true).for_each(drop);
        self.choices.extract_if(rest.clone(), |_, _| true).for_each(drop);
        self.holes.extract_if(rest, |_, _| true).for_each(drop);
    }

    /// The probe, if `span` lies in its declaration.
    pub fn probe_at(&mut self, span: Span) -> Option<&mut Probe> {
        self.probe.as_mut().filter(|probe| probe.span.contains(span))
    }
}

impl Probe {
    /// A name like `hint` for a new pattern variable, which it adds to those `chosen` for one case.
    /// The name of the variable that is `replaced` is free, if nothing uses that.
    pub fn fresh_name(&self, hint: &str, replaced: &str, chosen: &mut Vec<String>) -> String {
        let stem = if hint == "_" { "x" } else { hint.trim_end() };
        let is_free = |name: &String| {
            let uses = self.names.get(name).copied().unwrap_or(0);
            uses <= u32::from(name == replaced) && !chosen.contains(name)
        };
        let numbered = (1..).map(|number| format!("{stem}{number}"));
        let name = [stem.to_owned()].into_iter().chain(numbered).find(is_free);
        chosen.extend(name.clone());
        name.expect("numbers never run out")
    }
}
