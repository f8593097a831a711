//! The wording of the kernel's faults.

use std::rc::Rc;

use miniagdac_kernel::{Call, Error, Fault, syntax as core};

use super::{ScopeError, TypeError};
use crate::diagnostic::{Coded, problems};
use crate::module::Elaborator;
use crate::module::explicit::Draft;
use crate::module::globals::{DataType, Function, FunctionId};
use crate::module::print::Style;
use crate::module::scope::Meaning;
use crate::module::sizes::Size;
use crate::module::standard::Known;
use crate::module::term::{Level, Mode, Passing, Pattern, Term};
use crate::module::typing::Context;
use crate::source::Span;

problems! {
    enum Refusal<'a> {
        IllTyped { reason: String } = error("kernel-refusal", "the kernel cannot check what was inferred here")
            .label(reason)
            .help("write out a type or a hidden argument nearby");
        Level { found: u32, limit: u32 } = error("type-too-large", "a type in `Set {found}` stands where one in `Set {limit}` is due");
        Erased { name: &'a str } = error("erased-variable", "`{name}` is erased, but is used where it is needed")
            .note("hidden arguments, `[x : A]` and sizes do not exist at run time")
            .help("keep it, as in `(x : A)`, or erase the argument that it is given to");

        UnsolvedIndex { constructor: &'a str }
            = error("cannot-match", "cannot tell when the indices of `{constructor}` are those of its type")
            .help("generalise the index to a variable");
        NotEmpty { constructor: Option<&'a str> } = error("not-empty", "`()` needs a type that is evidently empty")
            .with(|it| constructor.iter().fold(it, |it, name| it.label(format!("this may be `{name}`"))));
        ErasedMatch { constructor: &'a str, rival: &'a str } = error("erased-match", "this value is erased, so it cannot be tested")
            .label(format!("it may be `{rival}` as well as `{constructor}`"));
        MissingCase { patterns: String, has_clauses: bool } = error("missing-clause", "a case is missing")
            .label(if has_clauses { format!("nothing matches `{patterns}`") } else { "a module has no postulates".to_owned() });
        NoSuccessor { constructor: &'a str } = error("codata-too-shallow", "this may be too shallow to match against `{constructor}`")
            .note("codata is matched only at a size `$i` or `#`");
        NotProducing { reason: String } = error("limit-as-successor", "the size cannot be taken for a successor here").label(reason);

        FieldTooLarge { constructor: &'a str, field: &'a str, level: u32, limit: u32 }
            = error("argument-too-large", "{} of `{constructor}` is too large for a type in `Set {limit}`", argument(Some(field)))
            .note("this holds for erased and hidden arguments too")
            .help(format!("declare the type in `Set {level}`"));
        NotPositive { constructor: &'a str, field: Option<&'a str>, culprit: &'a str }
            = error("not-strictly-positive", "`{culprit}` is not strictly positive in {} of `{constructor}`", argument(field))
            .note("it may occur only right of arrows, and in parameters that are `++`");
        OtherParameters { constructor: &'a str, field: &'a str, data: &'a str }
            = error("other-parameters", "`{data}` recurs at other parameters in {} of `{constructor}`", argument(Some(field)))
            .help("make what changes an index: move it behind the colon");
        BadPositive { parameter: &'a str } = error("wrong-polarity", "`{parameter}` cannot be `++`")
            .note("such a parameter is a `Set n`, and no other parameter or index has it in its type");
        MisplacedSize { constructor: &'a str, field: Option<&'a str> }
            = error("misplaced-size", "a size is misplaced in {} of `{constructor}`", argument(field))
            .note("a constructor's size is that of each recursive occurrence, and all other sizes are `#`");

        MayNotTerminate { name: &'a str } = error("may-not-terminate", "`{name}` may not terminate")
            .label("no argument is known to get smaller in this call")
            .help("call it on a part of a pattern, or on what a function makes of that without letting it grow");
        MayNotProduce { name: &'a str } = error("may-not-be-productive", "`{name}` may not be productive")
            .label("this call may be needed before anything more is produced")
            .help("put it under a constructor, and pass it only to functions that produce as much as they read");
    }
}

const QUOTIENT: &str = "`n / d` may be as large as `n`. In a clause for `succ n`, the quotient `Nat.shrink n d` is known to be smaller";

fn argument(field: Option<&str>) -> String {
    match field {
        None => "the target".to_owned(),
        Some("_") => "an argument".to_owned(),
        Some(name) => format!("the argument `{name}`"),
    }
}

impl Elaborator {
    pub(in crate::module) fn explain_refusal(&self, error: &Error, block: &[Draft]) -> Coded {
        let span = self.spans[error.position.0 as usize];
        let ill_typed = |reason: &str| Refusal::IllTyped { reason: reason.to_owned() };
        let refusal = match &error.fault {
            Fault::OutOfMemory => return TypeError::OutOfMemory.at(span),
            Fault::OutOfBudget => return TypeError::OutOfBudget { steps: self.budget }.at(span),
            Fault::MisplacedSizeBinder => return TypeError::MisplacedSizeBinder.at(span),
            Fault::MixedBlock => return ScopeError::MixedBlock.at(span),
            Fault::NonTermination { cycle } => return self.explain_cycle(span, cycle, block),
            Fault::Malformed(flaw) => ill_typed(&format!("it is not well formed ({flaw:?})")),
            Fault::NotAType => ill_typed("a term stands for a type"),
            Fault::NotAFunction => ill_typed("something is applied that is no such function"),
            Fault::Mismatch => ill_typed("a term does not have the type that is expected"),
            Fault::SizeMismatch => ill_typed("a size is too large"),
            Fault::NotOfType { data } => {
                ill_typed(&format!("a value of `{data}` stands for another type"))
            }
            Fault::NotANumber { .. } => ill_typed("a numeral stands for a type that has none"),
            Fault::LevelMismatch { found, limit } => {
                Refusal::Level { found: *found, limit: *limit }
            }
            Fault::ErasedVariable { name } => Refusal::Erased { name: name.trim_end() },
            Fault::ImpossiblePattern { constructor } | Fault::UnsolvedEquation { constructor } => {
                Refusal::UnsolvedIndex { constructor }
            }
            Fault::NotEmpty { constructor } => {
                Refusal::NotEmpty { constructor: constructor.as_deref() }
            }
            Fault::ErasedMatch { constructor, rival } => {
                Refusal::ErasedMatch { constructor, rival }
            }
            Fault::CodataNotAtSuccessor { constructor } => Refusal::NoSuccessor { constructor },
            Fault::SuccessorOutsideCofun => {
                Refusal::NotProducing { reason: "only a `cofun` may do that".to_owned() }
            }
            Fault::ResultNotCodata { .. } => Refusal::NotProducing {
                reason: "the result is not codata of just that size".to_owned(),
            },
            Fault::NotAntitone { variable, .. } if &**variable == "_" => Refusal::NotProducing {
                reason: "what a pattern has shown here depends on that size".to_owned(),
            },
            Fault::NotAntitone { variable, .. } => Refusal::NotProducing {
                reason: format!(
                    "the type of `{}` does not shrink as that size grows",
                    variable.trim_end()
                ),
            },
            Fault::MissingCase { function, patterns } => {
                self.missing_case(function.as_deref(), patterns, block)
            }
            Fault::FieldTooLarge { constructor, field, level, limit } => {
                Refusal::FieldTooLarge { constructor, field, level: *level, limit: *limit }
            }
            Fault::NotPositive { constructor, field, culprit } => {
                Refusal::NotPositive { constructor, field: field.as_deref(), culprit }
            }
            Fault::OtherParameters { constructor, field, data } => {
                Refusal::OtherParameters { constructor, field, data }
            }
            Fault::BadPositiveParameter { parameter } => Refusal::BadPositive { parameter },
            Fault::MisplacedSize { constructor, field } => {
                Refusal::MisplacedSize { constructor, field: field.as_deref() }
            }
        };
        refusal.at(span)
    }

    fn find<'a>(&self, block: &'a [Draft], name: &str) -> Option<&'a Draft> {
        block.iter().find(|it| &*self.evaluator.globals.functions[it.id].name == name)
    }

    fn missing_case(
        &self,
        function: Option<&str>,
        patterns: &[core::Pattern],
        block: &[Draft],
    ) -> Refusal<'static> {
        let clauses = function.and_then(|it| self.find(block, it)).map(|it| &it.clauses);
        let passings = clauses
            .and_then(|it| it.first())
            .into_iter()
            .flat_map(|it| &it.patterns)
            .map(|it| it.0);
        let patterns =
            self.written_patterns(passings.chain(std::iter::repeat(Passing::PLAIN)), patterns);
        let patterns = self
            .printer(&Context::default(), Level(0), Style::Terse)
            .show_patterns(function, &patterns);
        Refusal::MissingCase { patterns, has_clauses: clauses.is_none_or(|it| !it.is_empty()) }
    }

    fn written_patterns(
        &self,
        passings: impl Iterator<Item = Passing>,
        patterns: &[core::Pattern],
    ) -> Vec<(Passing, Pattern)> {
        let globals = &self.evaluator.globals;
        let written = |pattern: &core::Pattern| match pattern {
            core::Pattern::Constructor(id, _, fields) => {
                let (id, constructor) =
                    globals.constructors.iter().find(|it| it.1.accepted == Some(*id))?;
                let passings: Vec<Passing> = constructor
                    .arguments
                    .iter()
                    .copied()
                    .filter(|it| it.mode != Mode::Size)
                    .collect();
                Some(Pattern::Constructor(
                    id,
                    None,
                    self.written_patterns(passings.into_iter(), fields),
                ))
            }
            core::Pattern::Numeral(id, number, _) => Some(Pattern::Numeral(
                globals.data_types.iter().find(|it| it.1.accepted == Some(*id))?.0,
                number.clone(),
                None,
            )),
            _ => None,
        };
        passings
            .zip(
                patterns
                    .iter()
                    .map(|it| written(it).unwrap_or_else(|| Pattern::Variable("_".into()))),
            )
            .collect()
    }

    fn explain_cycle(&self, span: Span, cycle: &[Call], block: &[Draft]) -> Coded {
        let (functions, span_of) =
            (&self.evaluator.globals.functions, |it: &Call| self.spans[it.position.0 as usize]);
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
        // No size would help a `fun` that should be a `cofun`.
        let is_codata = |it: &Draft| matches!(it.ty.telescope().1.application().0, Term::Data(id, _) if self.evaluator.globals.data_types[*id].is_codata());
        notes.retain(|_| is_cofun || !self.find(block, name).is_some_and(is_codata));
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
                    false => "to go on performing commands for ever, write `cofun` for `fun`",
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
