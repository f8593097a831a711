//! The wording of the kernel's faults.

use miniagdac_kernel::{Error, Fault, syntax as core};

use super::{ScopeError, TypeError};
use crate::diagnostic::{Coded, problems};
use crate::module::Elaborator;
use crate::module::explicit::Draft;
use crate::module::print::Style;
use crate::module::term::{Level, Mode, Passing, Pattern};
use crate::module::typing::Context;

problems! {
    pub(super) enum Refusal<'a> {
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

    pub(super) fn find<'a>(&self, block: &'a [Draft], name: &str) -> Option<&'a Draft> {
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
}
