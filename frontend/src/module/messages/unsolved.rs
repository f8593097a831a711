//! Errors of unification: what clashes, and what nothing determines.

use super::{TypeError, quoted};
use crate::diagnostic::{Coded, problems};
use crate::module::Elaborator;
use crate::module::evaluation::{MetaId, Purpose, Role, Value};
use crate::module::print::Style;
use crate::module::scope::Meaning;
use crate::module::standard::Known;
use crate::module::surface::ExprKind;
use crate::module::term::{Level, Term};
use crate::module::typing::{Context, Overload};
use crate::module::unification::{Clash, Equation, Problem, Relation, Task};

problems! {
    enum Unsolved<'a> {
        Argument { of: &'a str, name: &'a str, spelling: String }
            = error("unsolved-argument", "cannot tell the hidden argument `{name}` of `{of}`")
            .help(format!("give it, as in `{spelling}`"));
        Wildcard = error("unsolved-wildcard", "cannot tell what this stands for").help("write it out");
        Type { form: &'a str } = error("cannot-infer", "cannot tell the type of {form}")
            .help("give the type, as in `let x : A = ... in x`");
        Equation { left: String, right: String } = error("unsolved-equation", "cannot tell whether `{left}` is `{right}`")
            .help("give the hidden arguments that are shown as `_`, as in `f @A`");
        Ambiguous { name: &'a str, meanings: Vec<String> } = error("ambiguous-meaning", "cannot tell which `{name}` is meant")
            .help(format!("write {}, or give the type of an operand or of the result", quoted(&meanings, " or ")));
        NoMeaning { name: &'a str, situation: String, meanings: Vec<String> } = error("no-meaning", "no meaning of `{name}` fits here")
            .label(situation)
            .with(|it| meanings.into_iter().fold(it, Coded::note));
    }
}

impl Elaborator {
    pub(in crate::module) fn explain_clash(&mut self, clash: &Clash) -> Coded {
        let (Clash::Differ(equation) | Clash::Occurs(equation) | Clash::Escapes(equation, _)) =
            clash;
        let (goal, context) = (&equation.goal, &equation.goal.context);
        let [found, expected] =
            self.show_apart(context, context.depth, [&goal.found, &goal.expected]);
        let [left, right] =
            self.show_apart(context, equation.depth, [&equation.left, &equation.right]);
        let is_whole =
            [&left, &right] == [&found, &expected] || [&right, &left] == [&found, &expected];
        let note = match clash {
            Clash::Differ(_) if left == right => {
                Some(format!("the two `{left}` differ in a level, a mark or a size binder"))
            }
            Clash::Differ(_) => (!is_whole).then(|| format!("`{left}` is not `{right}`")),
            Clash::Occurs(_) => Some(format!(
                "to make `{left}` equal to `{right}`, an unknown would have to contain itself"
            )),
            Clash::Escapes(_, variable) => {
                let name = self
                    .printer(context, equation.depth.max(variable.plus(1)), Style::Terse)
                    .name_of(*variable)
                    .to_owned();
                Some(format!("an unknown would have to mention `{name}`, which is bound after it"))
            }
        };
        let mut error =
            TypeError::Mismatch { expected: format!("`{expected}`"), found: format!("`{found}`") }
                .at(goal.span);
        if goal.relation == Relation::Equal {
            error = error.label(format!("this needs `{found}` to be `{expected}`"));
        }
        let is_between = |from, to| {
            self.is_standard(&equation.left, from) && self.is_standard(&equation.right, to)
        };
        let conversion =
            match (is_between(Known::Nat, Known::Int), is_between(Known::Int, Known::Nat)) {
                (true, _) => Some("`toInt` makes an `Int` of a `Nat`"),
                (_, true) => Some("`absolute` makes a `Nat` of an `Int`"),
                _ => None,
            };
        note.into_iter().fold(error, Coded::note).maybe_help(conversion)
    }

    /// Hidden arguments are shown only if they are the point.
    fn show_apart(&mut self, context: &Context, depth: Level, values: [&Value; 2]) -> [String; 2] {
        let [one, other] = values.map(|it| self.show_in(context, depth, Style::Terse, it));
        if one != other {
            [one, other]
        } else {
            values.map(|it| self.show_in(context, depth, Style::Hidden, it))
        }
    }

    /// The problem that is likeliest to be the cause of the others, if any is left.
    pub(in crate::module) fn explain_unsolved(&mut self, problems: Vec<Problem>) -> Option<Coded> {
        let rank = |problem: &Problem| match problem {
            Problem::Task { task: Task::Overload(_), .. } => 0,
            Problem::Task { .. } => 1,
            Problem::Equation(_) => 2,
        };
        Some(match problems.into_iter().min_by_key(rank)? {
            Problem::Task { task: Task::Overload(overload), .. } => {
                let meanings =
                    overload.meanings.iter().map(|it| self.unambiguous_name(*it)).collect();
                Unsolved::Ambiguous { name: &overload.name, meanings }.at(overload.span)
            }
            Problem::Task { task, placeholder, .. } => {
                let is_numeral =
                    matches!(&task, Task::Form(form) if matches!(form.kind, ExprKind::Numeral(_)));
                Unsolved::Type { form: if is_numeral { "this numeral" } else { "this" } }
                    .at(self.evaluator.metas[placeholder].span)
            }
            Problem::Equation(equation) => self.explain_stuck(&equation),
        })
    }

    fn explain_stuck(&mut self, equation: &Equation) -> Coded {
        let sides = [&equation.left, &equation.right];
        let [left, right] =
            sides.map(|it| self.show_in(&equation.goal.context, equation.depth, Style::Terse, it));
        let mut culprit = None;
        for term in sides.map(|it| self.evaluator.quote(equation.depth, it)) {
            term.for_each(&mut |term| match term {
                Term::Meta(meta, ..) if self.evaluator.metas[*meta].role != Role::Placeholder => {
                    culprit = culprit.or(Some(*meta))
                }
                _ => {}
            });
        }
        match culprit {
            Some(meta) => self
                .explain_unsolved_meta(meta)
                .note(format!("it must make `{left}` equal to `{right}`")),
            None => Unsolved::Equation { left, right }.at(equation.goal.span),
        }
    }

    pub(in crate::module) fn explain_unsolved_meta(&self, meta: MetaId) -> Coded {
        let meta = &self.evaluator.metas[meta];
        match &meta.purpose {
            Purpose::Argument { of, name, before, is_leading } => {
                let spelling = format!(
                    "{of} {}{}@{name}",
                    if *is_leading { "" } else { "... " },
                    "@_ ".repeat(*before)
                );
                Unsolved::Argument { of, name, spelling }.at(meta.span)
            }
            Purpose::Wildcard => Unsolved::Wildcard.at(meta.span),
            Purpose::Type => Unsolved::Type { form: "this" }.at(meta.span),
        }
    }

    pub(in crate::module) fn explain_no_meaning(
        &mut self,
        context: &Context,
        overload: &Overload,
        expected: &Value,
    ) -> Coded {
        let operands: Vec<String> =
            overload.operand_types().map(|it| self.show(context, it)).collect();
        let given =
            (!operands.is_empty()).then(|| format!("it is given {}", quoted(&operands, " and ")));
        let wanted = Some(self.show(context, expected))
            .filter(|it| it != "_")
            .map(|it| format!("expected `{it}`"));
        let situation = wanted.into_iter().chain(given).collect::<Vec<_>>().join(", and ");
        let meaning = |it: &Meaning| {
            let ty = self.outline(*it);
            format!("`{} : {}`", self.unambiguous_name(*it), self.show(&Context::default(), &ty))
        };
        let meanings = overload.meanings.iter().map(meaning).collect();
        Unsolved::NoMeaning { name: &overload.name, situation, meanings }.at(overload.span)
    }

    fn unambiguous_name(&self, meaning: Meaning) -> String {
        let globals = &self.evaluator.globals;
        let name = meaning.declaration(globals).map_or("", |it| it.0);
        match meaning {
            Meaning::Constructor(id) => format!(
                "{}.{name}",
                self.unambiguous_name(Meaning::Data(globals.constructors[id].data))
            ),
            _ => {
                self.scope.spelling(meaning, globals, |_| false).unwrap_or_else(|| name.to_owned())
            }
        }
    }
}
