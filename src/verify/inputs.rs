//! Choosing the inputs of each definition: random ones, then some around its numerals, and then
//! some around the edges of machine words.

use fastrand::Rng;
use miniagdac_frontend::core::{Body, Function, FunctionId};
use miniagdac_frontend::reference::sample::{self, Aim, Argument, Choose, Refusal, Sample};
use miniagdac_runtime::layout::Value;

use super::cases::Case;
use super::fuel::Fuel;
use super::{Report, Verifier};

/// How often to try, for each input that is wanted: random indices often have no proof.
const ATTEMPTS: usize = 4;

/// The width of the runtime's small numbers. The code generator adds those of one bit less untested.
const SMALL_BITS: u32 = Value::MAX_SMALL.ilog2() + 1;

/// The powers of two at which a representation changes, the most telling first.
const EDGES: [u32; 6] = [SMALL_BITS, 32, 64, SMALL_BITS - 1, 31, 63];

/// Arguments for a definition, before anything has run.
pub(super) struct Drawn {
    pub(super) subject: FunctionId,
    /// The application in source syntax.
    pub(super) text: String,
    /// What it was made from: its aim, and the random numbers.
    pub(super) aim: Aim,
    pub(super) choices: Vec<u32>,
    pub(super) arguments: Vec<Argument>,
}

impl Drawn {
    /// A number in an erased argument reaches no test.
    fn kept_samples(&self) -> impl Iterator<Item = &Sample> {
        self.arguments.iter().filter(|it| it.mode.is_kept()).map(|it| &it.sample)
    }

    pub(super) fn samples(&self) -> impl Iterator<Item = &Sample> {
        self.arguments.iter().map(|argument| &argument.sample)
    }
}

/// The cases of one definition so far.
struct Search {
    subject: FunctionId,
    random: Rng,
    fuel: Fuel,
    cases: Vec<Case>,
}

impl Search {
    fn has(&self, drawn: &Drawn) -> bool {
        self.cases.iter().any(|case| case.drawn.text == drawn.text)
    }
}

impl Verifier<'_> {
    pub(super) fn all_cases(&mut self, report: &mut Report) -> Vec<Case> {
        let mut cases = Vec::new();
        let mut random = Rng::with_seed(self.options.seed);
        for id in self.program.function_ids().collect::<Vec<_>>() {
            let Function { span, body, name, .. } = &self.program[id];
            let name = name.clone();
            if self.program.sources.file(span.file).is_library
                || !name.starts_with(&self.options.prefix)
            {
                continue;
            }
            if matches!(body, Body::Match(it) if it.clauses.is_empty()) {
                report.skip(&name, "it has no clauses".into());
                continue;
            }
            match self.cases_for(id, random.fork()) {
                Ok(found) => cases.extend(found),
                Err(refusal) => report.skip(&name, explain(refusal)),
            }
        }
        cases
    }

    fn cases_for(&mut self, subject: FunctionId, random: Rng) -> Result<Vec<Case>, Refusal> {
        let mut search =
            Search { subject, random, fuel: Fuel::new(self.steps(subject)), cases: Vec::new() };
        let refusal = self.add_random(&mut search);
        let has_number = |case: &Case| case.drawn.samples().any(|it| it.largest_number().is_some());
        let may_take_numbers = search.cases.iter().any(has_number)
            || search.cases.is_empty() && refusal != Refusal::StaticResult;
        if may_take_numbers {
            let count = self.options.inputs;
            self.add_aimed(&mut search, Aim::around_numerals(&self.program, subject, count));
            self.add_aimed(&mut search, Aim::around_powers(&EDGES, count));
        }
        if search.cases.is_empty() { Err(refusal) } else { Ok(search.cases) }
    }

    /// Gives the reason why there are none, in case there are none.
    fn add_random(&mut self, search: &mut Search) -> Refusal {
        let mut refusal = Refusal::UnknownType;
        for _ in 0..ATTEMPTS * self.options.inputs {
            match self.draw(search.subject, Aim::default(), &mut |bound| search.random.u32(..bound))
            {
                Ok(drawn) if search.has(&drawn) => {}
                Ok(drawn) => {
                    let is_opaque = search.cases.len() % 3 != 2;
                    search.cases.push(self.decide(drawn, is_opaque, &mut search.fuel));
                }
                Err(Refusal::StaticResult) if search.cases.is_empty() => {
                    return Refusal::StaticResult;
                }
                Err(other) => refusal = other,
            }
            let is_only = search.cases.first().is_some_and(|case| case.drawn.choices.is_empty());
            if is_only || search.cases.len() == self.options.inputs {
                break;
            }
        }
        refusal
    }

    /// Adds at most one case for each aim.
    fn add_aimed(&mut self, search: &mut Search, aims: Vec<Aim>) {
        // A search that fails, as for a vector of 2^64 elements, is slow.
        let mut refusals_left = ATTEMPTS * self.options.inputs / 2;
        for mut aim in aims {
            for _ in 0..2 * ATTEMPTS {
                match self
                    .draw(search.subject, aim.clone(), &mut |bound| search.random.u32(..bound))
                {
                    Ok(drawn) if !aim.is_met_by(drawn.kept_samples()) => {}
                    Ok(drawn) if search.has(&drawn) => break,
                    Ok(drawn) => {
                        search.cases.push(self.decide(drawn, true, &mut search.fuel));
                        break;
                    }
                    Err(_) if refusals_left == 0 => return,
                    Err(_) => (refusals_left, aim) = (refusals_left - 1, aim.mixed()),
                }
            }
        }
    }

    pub(super) fn draw(
        &self,
        subject: FunctionId,
        aim: Aim,
        choose: Choose,
    ) -> Result<Drawn, Refusal> {
        let mut choices = Vec::new();
        let mut record = |bound| *choices.push_mut(choose(bound));
        let arguments = match self.is_eval(subject) {
            true => Vec::new(),
            false => {
                sample::aimed_arguments(&self.program, subject, self.numbers, &aim, &mut record)?
            }
        };
        let text = self.text(subject, arguments.iter().map(|argument| &argument.sample));
        Ok(Drawn { subject, text, aim, choices, arguments })
    }

    pub(super) fn text<'s>(
        &self,
        subject: FunctionId,
        samples: impl Iterator<Item = &'s Sample>,
    ) -> String {
        let arguments = samples.map(|sample| format!(" {}", sample.display(&self.program)));
        self.program[subject].name.to_string() + &arguments.collect::<String>()
    }
}

fn explain(refusal: Refusal) -> String {
    match refusal {
        Refusal::StaticResult => "it computes a type or a size".into(),
        Refusal::NoValue(position) => format!("no value was found for its argument {position}"),
        Refusal::UnknownType => "its type could not be computed for sample arguments".into(),
    }
}
