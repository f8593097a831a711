//! The cases that an editor offers to write: those of a variable, and those that a match lacks.
//!
//! Candidates are made without types, as in Maranget's "Warnings for pattern matching". The rules
//! for patterns then weed out those that cannot arise. The kernel's own test of coverage cannot
//! serve, since it sees no function that still has a hole.

use std::rc::Rc;

use num_traits::ToPrimitive;

use super::pattern::Matching;
use super::recording::Note;
use super::{Context, LocalMeaning};
use crate::editor::index::{Case, Probe, Refinement};
use crate::module::Elaborator;
use crate::module::evaluation::{Closure, Environment, Kind, Value};
use crate::module::globals::{ConstructorId, Globals};
use crate::module::print::Style;
use crate::module::surface::{self, ANONYMOUS, ANY_MODULE, Argument, Path, PatternKind};
use crate::module::term::{Binder, Mode, Passing, Pattern, Term};
use crate::source::Span;

const MOST_MISSING_CASES: usize = 200;
/// A clause with a larger numeral counts as covering nothing.
const LARGEST_UNFOLDED_NUMERAL: u32 = 8;

/// What a pattern tests. Only visible fields count.
#[derive(Clone)]
enum Shape {
    Any,
    Constructor(ConstructorId, Vec<Shape>),
}

type Patterns = Vec<(Passing, Pattern)>;

impl Elaborator {
    /// The possible constructors of a variable, if its type is a data type.
    pub(super) fn cases_of(&mut self, note: &Note, probe: &Probe) -> Option<Vec<Case>> {
        let (name, level) = note.variable.as_ref()?;
        let is_solved = |it: &Value| it.as_data().is_none() && it.as_function().is_none();
        if note.context.definitions.get(*level).is_some_and(is_solved) {
            return None;
        }
        let patterns = self.possible_constructors(&note.context, &note.ty)?;
        // An erased value is not there to be tested.
        if note.is_erased && patterns.len() > 1 {
            return None;
        }
        let case = |(_, mut pattern): (Passing, Pattern)| {
            let mut chosen = Vec::new();
            let mut choose = |hint: &str| probe.fresh_name(hint, name, &mut chosen).into();
            name_variables(&self.evaluator.globals, &mut pattern, name, &mut choose);
            let mut printer = self.printer(&Context::default(), Default::default(), Style::Terse);
            let shown = printer.show_patterns(Some(""), &[(Passing::PLAIN, pattern)]);
            vec![Refinement { binder: note.span, pattern: shown.trim_start().into(), term: None }]
        };
        Some(patterns.into_iter().map(case).collect())
    }

    /// Tells a probe what the `branches` of the `case` at `span` leave out.
    pub(super) fn probe_branches(
        &mut self,
        context: &Context,
        span: Span,
        branches: &[surface::Clause],
        scrutinee: &Value,
    ) {
        if !self.is_probing(span) {
            return;
        }
        let missing = match branches {
            [] => self
                .possible_constructors(context, scrutinee)
                .map(|all| all.into_iter().map(|it| vec![it]).collect()),
            _ => self.missing_cases(context, branches, 1, &function_from(scrutinee)),
        };
        self.record_missing(context, span, None, missing, &[]);
    }

    /// The same for the `clauses` of a function of the type `ty`.
    pub(super) fn probe_clauses(
        &mut self,
        context: &Context,
        name: &surface::Name,
        clauses: &[surface::Clause],
        ty: &Rc<Term>,
        sizes: &Environment,
    ) {
        if !self.is_probing(name.span) {
            return;
        }
        self.evaluator.renew(self.budget);
        let binders = self.evaluator.function_type(ty).binders.into_iter().map(|it| it.0);
        let mut hints: Vec<_> =
            binders.filter(|it| !it.passing.is_hidden).map(|it| it.name).collect();
        let mut arity = hints.len();
        for clause in clauses.iter().rev() {
            let visible = clause.patterns.iter().filter(|it| !it.is_hidden);
            arity = visible.clone().count();
            for (hint, pattern) in hints.iter_mut().zip(visible) {
                if let PatternKind::Variable(name) = &pattern.value.kind
                    && &**name != ANONYMOUS
                {
                    *hint = name.clone();
                }
            }
        }
        let ty = self.evaluator.eval(sizes, ty);
        let missing = self.missing_cases(context, clauses, arity, &ty);
        self.record_missing(context, name.span, Some(&name.text), missing, &hints);
    }

    fn is_probing(&mut self, span: Span) -> bool {
        self.recorder.as_mut().is_some_and(|it| it.index.probe_at(span).is_some())
    }

    fn record_missing(
        &mut self,
        context: &Context,
        span: Span,
        function: Option<&str>,
        missing: Option<Vec<Patterns>>,
        hints: &[Rc<str>],
    ) {
        let left_side = |mut patterns: Patterns| {
            patterns.retain(|it| !it.0.is_hidden);
            for (position, (_, pattern)) in patterns.iter_mut().enumerate() {
                let hint = hints.get(position).map_or(ANONYMOUS, |it| it);
                let mut choose = |hint: &str| if hint == ANONYMOUS { "x" } else { hint }.into();
                name_variables(&self.evaluator.globals, pattern, hint, &mut choose);
            }
            self.printer(context, context.depth, Style::Terse).show_patterns(function, &patterns)
        };
        let missing: Vec<String> = missing.into_iter().flatten().map(left_side).collect();
        if let Some(probe) = self.recorder.as_mut().and_then(|it| it.index.probe_at(span)) {
            probe.missing.insert(span, missing);
        }
    }

    /// It gives nothing if a pattern has an error.
    fn missing_cases(
        &mut self,
        context: &Context,
        clauses: &[surface::Clause],
        arity: usize,
        ty: &Value,
    ) -> Option<Vec<Patterns>> {
        let mut rows = Vec::new();
        for clause in clauses {
            let (patterns, _) = self.try_patterns(context, &clause.patterns, ty)?;
            let row = shapes(&self.evaluator.globals, &patterns).filter(|it| it.len() == arity);
            if row.as_ref().is_some_and(|row| self.is_covered(row, &rows))
                && let Some(probe) = self.recorder.as_mut().and_then(|it| it.index.probe.as_mut())
            {
                probe.unreachable.push(clause.span);
            }
            rows.extend(row);
        }
        let candidates = self.uncovered(rows, arity).into_iter();
        Some(candidates.filter_map(|it| self.possible_case(context, &it, ty)).collect())
    }

    /// False also if that is too hard to tell.
    fn is_covered(&mut self, row: &[Shape], earlier: &[Vec<Shape>]) -> bool {
        let rivals = earlier.iter().filter(|it| overlap(it, row)).cloned().collect();
        let left = self.uncovered(rivals, row.len());
        left.len() < MOST_MISSING_CASES
            && !self.evaluator.is_exhausted()
            && !left.iter().any(|it| overlap(it, row))
    }

    /// The rows of `width` shapes that none of `rows` matches.
    fn uncovered(&mut self, rows: Vec<Vec<Shape>>, width: usize) -> Vec<Vec<Shape>> {
        if rows.is_empty() {
            return vec![vec![Shape::Any; width]];
        }
        let takes_all = |row: &Vec<Shape>| row.iter().all(|it| matches!(it, Shape::Any));
        if rows.iter().any(takes_all) || !self.evaluator.step() {
            return Vec::new();
        }
        let tested = rows.iter().find_map(|row| match row[0] {
            Shape::Constructor(id, _) => Some(id),
            Shape::Any => None,
        });
        let Some(tested) = tested else {
            let rest = self.uncovered(rows.iter().map(|it| it[1..].to_vec()).collect(), width - 1);
            return rest.into_iter().map(|it| [vec![Shape::Any], it].concat()).collect();
        };
        let mut missing = Vec::new();
        for id in self.evaluator.globals.owner(tested).constructors.clone() {
            let arity = visible_fields(&self.evaluator.globals, id);
            let specialize = |row: &Vec<Shape>| match &row[0] {
                Shape::Any => Some([&vec![Shape::Any; arity], &row[1..]].concat()),
                Shape::Constructor(own, fields) => {
                    (*own == id).then(|| [fields, &row[1..]].concat())
                }
            };
            for mut row in
                self.uncovered(rows.iter().filter_map(specialize).collect(), arity + width - 1)
            {
                let fields = row.drain(..arity).collect();
                row.insert(0, Shape::Constructor(id, fields));
                missing.push(row);
            }
            if missing.len() >= MOST_MISSING_CASES {
                break;
            }
        }
        missing
    }

    /// The patterns of a case, unless its indices clash or one of its variables has an empty type.
    fn possible_case(&mut self, context: &Context, case: &[Shape], ty: &Value) -> Option<Patterns> {
        let written: Vec<_> = case.iter().map(|it| written(&self.evaluator.globals, it)).collect();
        let (patterns, inner) = self.try_patterns(context, &written, ty)?;
        for local in inner.locals() {
            if let LocalMeaning::Variable { level, ty, .. } = &local.meaning
                && *level >= context.depth
                && self.possible_constructors(&inner, ty).is_some_and(|it| it.is_empty())
            {
                return None;
            }
        }
        Some(patterns)
    }

    fn possible_constructors(&mut self, context: &Context, ty: &Value) -> Option<Patterns> {
        let (data, ..) = self.shape(context, ty).as_data().map(|it| (it.0,))?;
        let (function, mut possible) = (function_from(ty), Vec::new());
        for id in self.evaluator.globals.data_types[data].constructors.clone() {
            let globals = &self.evaluator.globals;
            let meanings =
                self.scope.meanings(Some(ANY_MODULE), &globals.constructors[id].name, globals);
            let is_in_scope = meanings.iter().any(|it| it.as_constructor() == Some(id));
            if !is_in_scope && globals.data_types[data].pair.is_none() {
                return None;
            }
            let shape = Shape::Constructor(id, vec![Shape::Any; visible_fields(globals, id)]);
            let pattern = written(globals, &shape);
            possible.extend(
                self.try_patterns(context, &[pattern], &function).into_iter().flat_map(|it| it.0),
            );
        }
        Some(possible)
    }

    /// Checks patterns off the record.
    fn try_patterns(
        &mut self,
        context: &Context,
        patterns: &[Argument<surface::Pattern>],
        ty: &Value,
    ) -> Option<(Patterns, Context)> {
        let (recorder, mut matching) = (self.recorder.take(), Matching::new(context.clone()));
        let matched =
            self.check_patterns(&mut matching, &mut patterns.iter().peekable(), ty.clone(), false);
        self.recorder = recorder;
        Some((matched.ok()?.patterns, matching.context))
    }
}

/// A function type with this domain, so that a branch can be treated as a clause.
fn function_from(domain: &Value) -> Value {
    let result = Closure { environment: Environment::default(), body: Rc::new(Term::Set(0)) };
    Value::new(Kind::Pi(Binder::new(ANONYMOUS, Passing::PLAIN), domain.clone(), result))
}

/// Whether some values match both rows.
fn overlap(one: &[Shape], other: &[Shape]) -> bool {
    one.iter().zip(other).all(|pair| match pair {
        (Shape::Constructor(one, left), Shape::Constructor(other, right)) => {
            one == other && overlap(left, right)
        }
        _ => true,
    })
}

fn visible_fields(globals: &Globals, id: ConstructorId) -> usize {
    let arguments = globals.constructors[id].arguments.iter();
    arguments.filter(|it| !it.is_hidden && it.mode != Mode::Size).count()
}

fn shapes(globals: &Globals, patterns: &[(Passing, Pattern)]) -> Option<Vec<Shape>> {
    let shape = |(_, pattern): &(Passing, Pattern)| match pattern.unnamed() {
        Pattern::Constructor(id, _, fields) => {
            Some(Shape::Constructor(*id, shapes(globals, fields)?))
        }
        Pattern::Numeral(data, number, _) => {
            let height = number.to_u32().filter(|it| *it <= LARGEST_UNFOLDED_NUMERAL)?;
            let number = globals.data_types[*data].number?;
            let zero = Shape::Constructor(number.zero, Vec::new());
            Some((0..height).fold(zero, |it, _| Shape::Constructor(number.successor, vec![it])))
        }
        _ => Some(Shape::Any),
    };
    patterns.iter().filter(|it| !it.0.is_hidden).map(shape).collect()
}

fn written(globals: &Globals, shape: &Shape) -> Argument<surface::Pattern> {
    let span = Span::default();
    let kind = match shape {
        Shape::Any => PatternKind::Variable(ANONYMOUS.into()),
        Shape::Constructor(id, fields) => match (globals.owner(*id), &fields[..]) {
            (data, [first, second]) if data.pair.is_some() => {
                PatternKind::Pair(Box::new([first, second].map(|it| written(globals, it).value)))
            }
            _ => {
                let constructor = &globals.constructors[*id];
                let has_size = |it: &&Passing| it.mode == Mode::Size && !it.is_hidden;
                let size = constructor.arguments.iter().find(has_size).map(|_| &Shape::Any);
                let text = constructor.name.clone();
                PatternKind::Constructor(
                    Path { qualifier: Some(ANY_MODULE.into()), text, span },
                    size.into_iter().chain(fields).map(|it| written(globals, it)).collect(),
                )
            }
        },
    };
    Argument { is_hidden: false, value: surface::Pattern { kind, span } }
}

/// Names the variables of a pattern after its fields. A nameless field of the type itself takes the
/// `hint` for the whole.
fn name_variables(
    globals: &Globals,
    pattern: &mut Pattern,
    hint: &str,
    choose: &mut impl FnMut(&str) -> Rc<str>,
) {
    match pattern {
        Pattern::Variable(name) => *name = choose(hint),
        Pattern::Named(_, inner) => name_variables(globals, inner, hint, choose),
        Pattern::Constructor(id, _, fields) => {
            let constructor = &globals.constructors[*id];
            for ((passing, field), (binder, ty)) in fields.iter_mut().zip(constructor.fields()) {
                let recurs =
                    matches!(ty.application().0, Term::Data(it, _) if *it == constructor.data);
                match &*binder.name {
                    _ if passing.is_hidden => *field = Pattern::Variable(ANONYMOUS.into()),
                    ANONYMOUS if recurs => name_variables(globals, field, hint, choose),
                    name => name_variables(globals, field, name, choose),
                }
            }
        }
        _ => {}
    }
}
