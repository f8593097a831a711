//! Patterns as source text, for an editor: the cases of a variable, and the clauses that are missing.

use std::rc::Rc;

use super::pattern::component_mode;
use crate::classic::Elaborator;
use crate::classic::evaluation::{Kind, Rollback, Semantics, Value};
use crate::classic::typing::Local;
use crate::core::Polarity;
use crate::diagnostic::one_line;
use crate::editor::index::{Case, Probe, Refinement};

/// Writes the patterns of one case. A variable is a pattern if it has been split, a dot pattern if
/// something else has solved it, and otherwise a name.
pub struct Speller<'a> {
    semantics: &'a mut Semantics,
    probe: &'a Probe,
    /// The solutions that splitting gave.
    shapes: &'a [Value],
    /// The name of the variable that the pattern replaces.
    replaced: &'a str,
    named: Vec<Value>,
    names: Vec<String>,
}

impl<'a> Speller<'a> {
    pub fn new(semantics: &'a mut Semantics, probe: &'a Probe, shapes: &'a [Value]) -> Speller<'a> {
        Speller { semantics, probe, shapes, replaced: "", named: Vec::new(), names: Vec::new() }
    }

    /// A variable of the context keeps its name.
    pub fn name(&mut self, value: &Value) -> Rc<str> {
        let Some(variable) = value.as_variable() else { return "_".into() };
        if variable.level.is_some() {
            return variable.name.clone();
        }
        let position = self.named.iter().position(|it| it.is(value)).unwrap_or_else(|| {
            self.probe.fresh_name(&variable.name, self.replaced, &mut self.names);
            self.named.push(value.clone());
            self.named.len() - 1
        });
        self.names[position].as_str().into()
    }

    pub fn pattern(&mut self, variable: &Value) -> String {
        match variable.solution() {
            None => self.name(variable).to_string(),
            Some(shape) if self.shapes.iter().any(|it| it.is(&shape)) => {
                self.shape(variable, &shape)
            }
            Some(_) if self.has_parameter_patterns() => self.dotted(variable),
            Some(_) => self.dot(variable),
        }
    }

    fn has_parameter_patterns(&self) -> bool {
        let mut constructors = self.shapes.iter().filter_map(|it| self.semantics.builder(it));
        constructors.any(|id| self.semantics.constructor(id).parameter_patterns.is_some())
    }

    /// A parameter pattern must evidently match, and no other pattern binds its variables. So the
    /// argument that it solves is written with dotted constructors.
    fn dotted(&mut self, value: &Value) -> String {
        let value = self.semantics.resolve(value);
        let is_part = |shape: &Value| matches!(shape.kind(), Kind::Construct(_, parts) if parts.iter().any(|it| it.is(&value)));
        match value.kind() {
            Kind::Construct(id, parts) => {
                let parts: String =
                    parts.iter().map(|it| format!(" {}", self.dotted(it))).collect();
                let text = format!(".{}{parts}", self.semantics.program[*id].name);
                if parts.is_empty() { text } else { format!("({text})") }
            }
            Kind::Variable(variable)
                if &*variable.name == "_" && !self.shapes.iter().any(is_part) =>
            {
                self.name(&value).to_string()
            }
            _ => self.dot(&value),
        }
    }

    /// Without parentheses, a constructor would be a dotted one.
    fn dot(&mut self, value: &Value) -> String {
        let term = self.term(value);
        let is_bare =
            matches!(self.semantics.resolve(value).kind(), Kind::Variable(_) | Kind::Size(_));
        if is_bare || term.starts_with('(') { format!(".{term}") } else { format!(".({term})") }
    }

    fn term(&mut self, value: &Value) -> String {
        let free = self.semantics.free_variables(value);
        let names: Vec<Rc<str>> = free.iter().map(|it| self.name(it)).collect();
        let name =
            |variable: &Value| Some(names[free.iter().position(|it| it.is(variable))?].clone());
        let text = one_line(&self.semantics.show_with(value, name));
        let is_pair = matches!(self.semantics.resolve(value).kind(), Kind::Pair(..));
        if text.contains(' ') && !is_pair { format!("({text})") } else { text }
    }

    fn shape(&mut self, variable: &Value, shape: &Value) -> String {
        match shape.kind() {
            Kind::Pair(_, first, second) => {
                format!("({}, {})", self.pattern(first), self.pattern(second))
            }
            Kind::Construct(id, parts) if !parts.is_empty() => {
                let size = self.size_pattern(variable, &parts[0]);
                let rest = parts.iter().skip(size.iter().len()).map(|it| self.pattern(it));
                let parts: Vec<String> = size.into_iter().chain(rest).collect();
                format!("({} {})", self.semantics.program[*id].name, parts.join(" "))
            }
            _ => self.term(shape),
        }
    }

    /// The pattern for the size `own` of a constructor, if `variable` has a sized type.
    fn size_pattern(&mut self, variable: &Value, own: &Value) -> Option<String> {
        let (data, arguments) = self.semantics.carrier(&variable.variable_type()?).as_data()?;
        let facts = self.semantics.data(data);
        let size = facts.is_sized.then(|| &arguments[facts.parameter_count])?;
        let normal = self.semantics.size(size);
        Some(match (normal.predecessor(), normal.as_atom()) {
            (Some(predecessor), _) => {
                self.semantics.solve(own, predecessor.value());
                self.dot(own)
            }
            (_, Some(atom)) if !self.semantics.program[data].is_coinductive => {
                format!("({} > {})", self.term(atom), self.name(own))
            }
            _ => "_".to_owned(),
        })
    }
}

impl Elaborator {
    /// Records the cases of the variables from `depth` on, if an editor asks and has none yet.
    pub fn suggest_splits(&mut self, depth: u32) {
        if self.index.as_ref().is_none_or(|index| index.probe.is_none()) {
            return;
        }
        let locals = self.context.locals[depth as usize..].iter();
        let written: Vec<&Local> =
            locals.filter(|it| self.is_written(it) && it.value.as_variable().is_some()).collect();
        for local in written.iter().filter(|it| it.value.solution().is_none()) {
            if let Some(probe) = self.index.as_mut().and_then(|it| it.probe_at(local.span))
                && !probe.splits.contains_key(&local.span)
                && let Some(cases) =
                    self.semantics.on_the_side(|it| cases(it, probe, local, &written))
            {
                probe.splits.insert(local.span, cases);
            }
        }
    }
}

fn cases(
    semantics: &mut Semantics,
    probe: &Probe,
    local: &Local,
    all: &[&Local],
) -> Option<Vec<Case>> {
    let unsolved: Vec<&Local> =
        all.iter().copied().filter(|it| it.value.solution().is_none()).collect();
    let case = |semantics: &mut Semantics, shape: Value| {
        semantics.solve(&local.value, shape.clone());
        let shapes = [shape];
        let mut speller =
            Speller { replaced: &local.name, ..Speller::new(semantics, probe, &shapes) };
        let others =
            unsolved.iter().filter(|it| it.span != local.span && it.value.solution().is_some());
        let refinements = [&local].into_iter().chain(others).map(|it| Refinement {
            binder: it.span,
            pattern: speller.pattern(&it.value),
            term: Some(speller.term(&it.value)),
        });
        refinements.collect::<Case>()
    };
    if let Kind::Sigma(sigma) = semantics.carrier(&local.ty).kind() {
        let [first, second] = [&sigma.name, &"y".into()].map(|name| Value::fresh(name, None));
        return Some(vec![case(
            semantics,
            Value::new(Kind::Pair(component_mode(sigma), first, second)),
        )]);
    }
    let (data, arguments) = semantics.as_constructed(&local.ty)?;
    let cases = semantics.program[data].constructors.clone().into_iter().filter_map(|id| {
        semantics.scoped(|semantics| {
            let parts = semantics.assume_constructor(id, &arguments)?;
            Some(case(semantics, Value::new(Kind::Construct(id, parts.into()))))
        })
    });
    let cases: Vec<Case> = cases.collect();
    let may_match = match local.polarity {
        Polarity::Unrestricted => true,
        Polarity::Erased => cases.len() <= 1,
        _ => cases.is_empty(),
    };
    may_match.then_some(cases)
}
