//! Why a recursion was refused, in words that need no size, and what would help.

use std::rc::Rc;

use miniagdac_kernel::Call;

use super::refusal::Refusal;
use crate::diagnostic::Coded;
use crate::module::Elaborator;
use crate::module::explicit::Draft;
use crate::module::globals::{DataType, Function, FunctionId};
use crate::module::scope::Meaning;
use crate::module::sizes::Size;
use crate::module::standard::Known;
use crate::module::term::{Mode, Term};
use crate::source::Span;

const QUOTIENT: &str = "`n / d` may be as large as `n`. In a clause for `succ n`, the quotient `Nat.shrink n d` is known to be smaller";

impl Elaborator {
    pub(super) fn explain_cycle(&self, span: Span, cycle: &[Call], block: &[Draft]) -> Coded {
        let (functions, span_of) =
            (&self.evaluator.globals.functions, |it: &Call| self.spans[it.position.0 as usize]);
        let globals = &self.evaluator.globals;
        let name = cycle.first().map_or("", |it| &it.caller);
        let is_cofun = block.iter().any(|it| functions[it.id].is_cofun);
        let refusal = if is_cofun {
            Refusal::MayNotProduce { name }
        } else {
            Refusal::MayNotTerminate { name }
        };
        let error = refusal.at(cycle.first().map_or(span, span_of));
        let error = cycle.iter().skip(1).take(8).fold(error, |error, it| {
            error.also(span_of(it), format!("then `{}` calls `{}`", it.caller, it.callee))
        });
        let mut notes: Vec<String> = Vec::new();
        for call in cycle.iter().take(8) {
            let bodies = self
                .find(block, &call.caller)
                .into_iter()
                .flat_map(|it| &it.clauses)
                .flat_map(|it| &it.body);
            let suspects = bodies.flat_map(|body| suspects(body, span_of(call), is_cofun));
            let found = suspects.filter_map(|id| {
                let ty = block.iter().find(|it| it.id == id).map_or(&functions[id].ty, |it| &it.ty);
                if self.evaluator.globals.standard.get(Known::Divide) == Some(Meaning::Function(id))
                {
                    return Some(QUOTIENT.to_owned());
                }
                self.lost_size(&functions[id], ty, is_cofun)
            });
            for note in found {
                notes.extend((!notes.contains(&note)).then_some(note));
            }
        }
        if notes.is_empty() && !is_cofun {
            notes.extend(cycle.first().and_then(|call| self.kept_size(block, call, span_of(call))));
        }
        // No size would help a `fun` that should be a `cofun`. One of type `IO` may be meant to end.
        let is_endless = |it: &Draft| match it.ty.telescope().1.application().0 {
            Term::Data(id, _) => {
                globals.data_types[*id].is_codata() && Some(*id) != globals.standard.data(Known::Io)
            }
            _ => false,
        };
        notes.retain(|_| is_cofun || !self.find(block, name).is_some_and(is_endless));
        let advice = self.find(block, name).and_then(|it| self.advice(&it.ty, is_cofun));
        advice.into_iter().fold(notes.into_iter().take(3).fold(error, Coded::note), Coded::help)
    }

    /// What to change in a signature that cannot show any progress through sizes.
    fn advice(&self, ty: &Rc<Term>, is_cofun: bool) -> Option<String> {
        let data = |ty: &Term| match ty.application().0 {
            Term::Data(id, _) => Some(&self.evaluator.globals.data_types[*id]),
            _ => None,
        };
        let (binders, result) = ty.telescope();
        let mut arguments = binders
            .iter()
            .filter(|it| !it.0.passing.is_hidden)
            .filter_map(|it| Some((&it.0, data(&it.1)?)));
        let is_recursive = |it: &DataType| {
            let fields = it
                .constructors
                .iter()
                .flat_map(|id| self.evaluator.globals.constructors[*id].fields());
            let mut is_found = false;
            for (_, field) in fields {
                field.for_each(&mut |part| {
                    is_found |= data(part).is_some_and(|inner| inner.span == it.span)
                });
            }
            is_found
        };
        let io = self.evaluator.globals.standard.data(Known::Io);
        match data(&result) {
            _ if matches!(result.application().0, Term::Data(id, _) if Some(*id) == io) => {
                Some(String::from(match is_cofun {
                    true => {
                        "perform a command, such as `readLine`, before it on every path. An `IO` does not count, since it may do nothing: give a helper the type `Command`"
                    }
                    false => {
                        "call it on a part of a pattern; or, to go on performing commands for ever, write `cofun` for `fun`"
                    }
                }))
            }
            Some(result) if result.is_codata() != is_cofun => Some(match is_cofun {
                true => {
                    format!("`{}` is finite: only `codata` can be produced for ever", result.name)
                }
                false => {
                    format!("to produce a `{}` for ever, write `cofun` for `fun`", result.name)
                }
            }),
            _ if is_cofun || binders.iter().any(|it| it.0.passing.mode == Mode::Size) => None,
            _ => arguments.find(|it| !it.1.is_codata() && is_recursive(it.1)).map(
                |(binder, data)| match data.is_sized() {
                    true if binder.is_dependent => format!(
                        "a later type mentions `{}`, so call it on a part of that pattern itself",
                        binder.name
                    ),
                    true => "call it on a part of a pattern itself".to_owned(),
                    false => format!(
                        "call it on a part of a pattern itself, or declare `{}` as `sized data`",
                        data.name
                    ),
                },
            ),
        }
    }

    /// A function in the call's arguments that keeps to a size, where a smaller one is needed.
    fn kept_size(&self, block: &[Draft], call: &Call, span: Span) -> Option<String> {
        let clauses = &self.find(block, &call.caller)?.clauses;
        let bodies = clauses.iter().flat_map(|it| &it.body);
        let globals = &self.evaluator.globals;
        bodies.flat_map(|body| suspects(body, span, false)).find_map(|id| {
            let Function { name, ty, .. } = &globals.functions[id];
            let result = ty.telescope().1;
            let (Term::Data(data, Some(size)), _) = result.application() else { return None };
            let data = &globals.data_types[*data];
            (!data.is_codata() && !size.is_infinite()).then(|| {
                let data = &data.name;
                format!("`{name}` may return a `{data}` as large as it is given, as far as its type shows")
            })
        })
    }

    /// What the type of `function` fails to promise, in words.
    fn lost_size(&self, function: &Function, ty: &Rc<Term>, is_cofun: bool) -> Option<String> {
        let sized = |ty: &Term| match ty.application().0 {
            Term::Data(id, Some(size)) => {
                Some((&self.evaluator.globals.data_types[*id], size.clone()))
            }
            _ => None,
        };
        let ((binders, result), name) = (ty.telescope(), &function.name);
        let mut arguments = binders.iter().filter_map(|it| sized(&it.1));
        if is_cofun {
            let whole = |it: &(_, Size)| it.1.is_infinite() || it.1.predecessor().is_some();
            let (data, _) = arguments.find(|it| it.0.is_codata() && whole(it))?;
            return Some(format!(
                "`{name}` may read more of a `{}` than it produces, as far as its type shows",
                data.name
            ));
        }
        let (data, _) = sized(&result)
            .filter(|it| !it.0.is_codata() && it.1.is_infinite() && arguments.next().is_some())?;
        Some(format!(
            "`{name}` may return a larger `{}` than it is given, as far as its type shows",
            data.name
        ))
    }
}

/// The functions that may have cost the call at `span` its descent: for a `cofun` those around it,
/// and for a `fun` those in its arguments or in the local definitions before it.
fn suspects(body: &Term, span: Span, is_cofun: bool) -> Vec<FunctionId> {
    let (mut found, mut has_call) = (Vec::new(), false);
    body.for_each(&mut |term| {
        let Term::At(at, _) = term else { return };
        has_call |= *at == span;
        let is_around = at.start <= span.start && span.end <= at.end;
        let is_suspect =
            *at != span && if is_cofun { is_around } else { !is_around && at.start < span.end };
        if let (Term::Function(id), _) = term.application()
            && is_suspect
        {
            found.push((at.start < span.start, *id));
        }
    });
    found.sort_by_key(|it| it.0);
    found.into_iter().filter(|_| has_call).map(|it| it.1).collect()
}
