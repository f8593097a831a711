//! Definitions applied to sample arguments, and what the reference evaluator makes of them.

use std::rc::Rc;

use fastrand::Rng;
use miniagdac_frontend::core::{Binder, Body, Function, FunctionId, Index, Mode, Term};
use miniagdac_frontend::reference::sample::{self, Argument, Choose, Refusal, Sample};
use miniagdac_frontend::reference::{self, Stop};

use super::{DEPTH, Difference, Doubt, Report, Stage, Verdict, Verifier};

/// An `eval let` is what the user wants computed, so it gets this many times the steps.
const EVAL_FACTOR: u64 = 20;

/// How often to try, for each input that is wanted: random indices often have no proof.
const ATTEMPTS: usize = 4;

pub(super) struct Case {
    pub(super) subject: FunctionId,
    /// The application in source syntax.
    pub(super) text: String,
    /// The random numbers that it was made from.
    pub(super) choices: Vec<u32>,
    pub(super) arguments: Vec<(Mode, Rc<Term>)>,
    /// Whether its arguments are hidden from the optimiser, which else may compute it outright.
    pub(super) is_opaque: bool,
    /// Whether it has been evaluated again with other erased arguments.
    pub(super) is_varied: bool,
    /// The steps that it may take in the reference evaluator, and those taken in the erased IR.
    pub(super) budget: u64,
    pub(super) cost: u64,
    pub(super) verdict: Verdict,
}

impl Case {
    pub(super) fn expected(&self) -> Option<&str> {
        match &self.verdict {
            Verdict::Agreed(text) => Some(text),
            _ => None,
        }
    }

    pub(super) fn difference(&self) -> Option<&Difference> {
        match &self.verdict {
            Verdict::Differs(difference) => Some(difference),
            _ => None,
        }
    }

    /// Notes what a stage has shown.
    pub(super) fn observe(&mut self, stage: Stage, found: String) {
        if let Some(expected) = self.expected().filter(|expected| *expected != found) {
            let (expression, expected) = (self.text.clone(), expected.to_owned());
            self.verdict = Verdict::Differs(Difference { expression, expected, stage, found });
        }
    }

    /// The case as a function of an identity function, which hides the arguments that pass through it.
    pub(super) fn to_function(&self) -> Rc<Term> {
        let hide = |term| Term::Apply(Rc::new(Term::Variable(Index(0))), Mode::Kept, term);
        let arguments = self.arguments.iter().cloned().map(|(mode, term)| match mode {
            Mode::Kept if self.is_opaque => (mode, Rc::new(hide(term))),
            _ => (mode, term),
        });
        let binder = Binder { name: "hide".into(), mode: Mode::Kept };
        Rc::new(Term::Lambda(binder, apply(self.subject, arguments)))
    }
}

fn apply(id: FunctionId, arguments: impl IntoIterator<Item = (Mode, Rc<Term>)>) -> Rc<Term> {
    let apply = |function, (mode, argument)| Rc::new(Term::Apply(function, mode, argument));
    arguments.into_iter().fold(Rc::new(Term::Function(id)), apply)
}

impl Verifier<'_> {
    pub(super) fn all_cases(&mut self, report: &mut Report) -> Vec<Case> {
        let mut cases = Vec::new();
        let mut random = Rng::with_seed(self.options.seed);
        for id in self.program.function_ids().collect::<Vec<_>>() {
            let Function { span, body, name, .. } = &self.program[id];
            let name = name.clone();
            if self.program.sources.file(span.file).is_library {
                continue;
            }
            if matches!(body, Body::Match(it) if it.clauses.is_empty()) {
                report.skip(&name, "it has no clauses".into());
                continue;
            }
            match self.cases_for(id, &mut random.fork()) {
                Ok(found) => cases.extend(found),
                Err(refusal) => report.skip(&name, explain(refusal)),
            }
        }
        cases
    }

    fn cases_for(&mut self, id: FunctionId, random: &mut Rng) -> Result<Vec<Case>, Refusal> {
        let (mut cases, mut refusal): (Vec<Case>, _) = (Vec::new(), Refusal::UnknownType);
        for _ in 0..ATTEMPTS * self.options.inputs {
            // Inputs that run out of steps take the most time, and show nothing.
            let slow = cases
                .iter()
                .filter(|it| matches!(it.verdict, Verdict::Undecided(Doubt::OutOfBudget)));
            if cases.len() == self.options.inputs || slow.count() > self.options.inputs / 4 {
                break;
            }
            match self.sample(id, &mut |bound| random.u32(..bound)) {
                Ok(drawn) if cases.iter().any(|case| case.text == drawn.text) => {}
                Ok(drawn) => cases.push(self.decide(drawn, cases.len() % 3 != 2)),
                Err(Refusal::StaticResult) if cases.is_empty() => {
                    return Err(Refusal::StaticResult);
                }
                Err(other) => refusal = other,
            }
            if cases.first().is_some_and(|case| case.choices.is_empty()) {
                break;
            }
        }
        if cases.is_empty() { Err(refusal) } else { Ok(cases) }
    }

    pub(super) fn sample(&self, subject: FunctionId, choose: Choose) -> Result<Drawn, Refusal> {
        let mut choices = Vec::new();
        let mut record = |bound| *choices.push_mut(choose(bound));
        let arguments = match self.is_eval(subject) {
            true => Vec::new(),
            false => sample::arguments(&self.program, subject, self.numbers, &mut record)?,
        };
        let text = self.text(subject, arguments.iter().map(|argument| &argument.sample));
        Ok(Drawn { subject, text, choices, arguments })
    }

    fn text<'s>(&self, subject: FunctionId, samples: impl Iterator<Item = &'s Sample>) -> String {
        let arguments = samples.map(|sample| format!(" {}", sample.display(&self.program)));
        self.program[subject].name.to_string() + &arguments.collect::<String>()
    }

    /// Runs the reference evaluator, and then again with other erased arguments.
    pub(super) fn decide(&mut self, drawn: Drawn, is_opaque: bool) -> Case {
        let Drawn { subject, text, choices, arguments: samples } = drawn;
        let mut terms = |pick: fn(&Argument) -> &Sample| -> Vec<_> {
            samples.iter().map(|it| (it.mode, pick(it).to_term(&mut self.program))).collect()
        };
        let (arguments, varied) = (terms(|it| &it.sample), terms(alternative));
        let factor = if self.is_eval(subject) { EVAL_FACTOR } else { 1 };
        let budget = self.options.steps.saturating_mul(factor);
        let verdict = match self.evaluate(apply(subject, arguments.clone()), budget) {
            Ok(text) => Verdict::Agreed(text),
            Err(Stop::OutOfBudget) => Verdict::Undecided(Doubt::OutOfBudget),
            Err(Stop::Missing(_)) => Verdict::Undecided(Doubt::MissingClause),
            Err(_) => Verdict::Undecided(Doubt::IllTyped),
        };
        let is_varied = false;
        let mut case = Case {
            subject,
            text,
            choices,
            arguments,
            is_opaque,
            is_varied,
            budget,
            cost: 0,
            verdict,
        };
        if case.expected().is_some() && samples.iter().any(|it| it.alternative.is_some()) {
            let found = match self.evaluate(apply(subject, varied), budget) {
                Err(Stop::OutOfBudget | Stop::Missing(_)) => return case,
                other => other.unwrap_or_else(|stop| stop.to_string()),
            };
            let other = self.text(subject, samples.iter().map(alternative));
            case.is_varied = true;
            case.observe(Stage::OtherErasedArguments(other), found);
        }
        case
    }

    pub(super) fn evaluate(&mut self, term: Rc<Term>, mut budget: u64) -> Result<String, Stop> {
        let id = self.program.add_unchecked("case", term);
        let shown = reference::show(&self.program, id, DEPTH.into(), &mut budget);
        self.program.functions.pop();
        shown
    }
}

/// Arguments for a definition, before anything has run.
pub(super) struct Drawn {
    subject: FunctionId,
    pub(super) text: String,
    choices: Vec<u32>,
    arguments: Vec<Argument>,
}

fn alternative(argument: &Argument) -> &Sample {
    argument.alternative.as_ref().unwrap_or(&argument.sample)
}

fn explain(refusal: Refusal) -> String {
    match refusal {
        Refusal::StaticResult => "it computes a type or a size".into(),
        Refusal::NoValue(position) => format!("no value was found for its argument {position}"),
        Refusal::UnknownType => "its type could not be computed for sample arguments".into(),
    }
}
