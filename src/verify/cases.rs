//! A definition applied to sample arguments, and what the reference evaluator makes of it.

use std::collections::HashMap;
use std::rc::Rc;

use miniagdac_frontend::core::{Binder, FunctionId, Index, Mode, Program, Term};
use miniagdac_frontend::reference::sample::{Argument, Sample};
use miniagdac_frontend::reference::{self, Stop};

use super::fuel::Fuel;
use super::inputs::Drawn;
use super::{DEPTH, Difference, Doubt, Stage, Verdict, Verifier};

/// An `eval let` is what the user wants computed, so it gets this many times the steps.
const EVAL_FACTOR: u64 = 20;

pub(super) struct Case {
    pub(super) drawn: Drawn,
    pub(super) arguments: Vec<(Mode, Rc<Term>)>,
    /// Whether its arguments are hidden from the optimiser, which else may compute it outright.
    pub(super) is_opaque: bool,
    /// Whether it holds a number that could not be counted up to within the steps.
    pub(super) is_large: bool,
    /// Whether it has been evaluated again with other erased arguments.
    pub(super) is_varied: bool,
    /// The steps that each stage has taken, if it has finished.
    pub(super) reference_cost: Option<u64>,
    pub(super) erased_cost: Option<u64>,
    pub(super) optimized_cost: Option<u64>,
    pub(super) verdict: Verdict,
}

impl Case {
    pub(super) fn expected(&self) -> Option<&str> {
        match &self.verdict {
            Verdict::Agreed { text, .. } => Some(text),
            _ => None,
        }
    }

    pub(super) fn difference(&self) -> Option<&Difference> {
        match &self.verdict {
            Verdict::Differs(difference) => Some(difference),
            _ => None,
        }
    }

    /// Whether a further stage can tell anything about it.
    pub(super) fn is_open(&self) -> bool {
        matches!(self.verdict, Verdict::Unfinished | Verdict::Agreed { .. })
    }

    /// What the IR of an executable has cost the interpreter, if that finished and all have agreed.
    pub(super) fn cost(&self, is_optimized: bool) -> Option<u64> {
        self.expected().and(if is_optimized { self.optimized_cost } else { self.erased_cost })
    }

    /// Whether an erased argument is a value, which a result might depend on, and not a type or size.
    pub(super) fn has_erased_value(&self) -> bool {
        let mut alternatives = self.drawn.arguments.iter().filter_map(|it| it.alternative.as_ref());
        alternatives.any(|sample| *sample != Sample::Forced)
    }

    /// Notes what a stage has shown. The first to finish sets the standard for the others.
    pub(super) fn observe(&mut self, stage: Stage, found: String) {
        match &self.verdict {
            Verdict::Unfinished => self.verdict = Verdict::Agreed { text: found, standard: stage },
            Verdict::Agreed { text, standard } if *text != found => {
                let (expression, expected) = (self.drawn.text.clone(), text.clone());
                let standard = standard.clone();
                self.verdict =
                    Verdict::Differs(Difference { expression, standard, expected, stage, found });
            }
            _ => {}
        }
    }

    /// The case as a function of an identity function, which hides what passes through it.
    ///
    /// An opaque case is `hide caller arguments`. Its caller is `\ x y -> subject x y`, which all such
    /// cases share, so that the subject is optimised for unknown arguments only once.
    pub(super) fn to_function(&self, program: &mut Program, callers: &mut Callers) -> Rc<Term> {
        let subject = self.drawn.subject;
        let modes: Vec<Mode> = self.arguments.iter().map(|argument| argument.0).collect();
        let mut head = Rc::new(Term::Function(subject));
        if self.is_opaque && modes.contains(&Mode::Kept) {
            let known = callers.entry(subject).or_default();
            let caller = match known.iter().find(|caller| caller.0 == modes) {
                Some(caller) => caller.1,
                None => known.push_mut((modes.clone(), add_caller(program, subject, &modes))).1,
            };
            let hide = Rc::new(Term::Variable(Index(0)));
            head = Rc::new(Term::Apply(hide, Mode::Kept, Rc::new(Term::Function(caller))));
        }
        let binder = Binder { name: "hide".into(), mode: Mode::Kept };
        Rc::new(Term::Lambda(binder, apply_term(head, self.arguments.clone())))
    }
}

/// For each subject, a caller for each list of modes. With dependent types there may be several.
pub(super) type Callers = HashMap<FunctionId, Vec<(Vec<Mode>, FunctionId)>>;

fn add_caller(program: &mut Program, subject: FunctionId, modes: &[Mode]) -> FunctionId {
    let variables =
        (0..modes.len() as u32).rev().map(|index| Rc::new(Term::Variable(Index(index))));
    let call = apply(subject, modes.iter().copied().zip(variables));
    let bind = |body, &mode| Rc::new(Term::Lambda(Binder { name: "x".into(), mode }, body));
    program.add_unchecked("caller", modes.iter().rfold(call, bind))
}

fn apply(id: FunctionId, arguments: impl IntoIterator<Item = (Mode, Rc<Term>)>) -> Rc<Term> {
    apply_term(Rc::new(Term::Function(id)), arguments)
}

fn apply_term(head: Rc<Term>, arguments: impl IntoIterator<Item = (Mode, Rc<Term>)>) -> Rc<Term> {
    let apply = |function, (mode, argument)| Rc::new(Term::Apply(function, mode, argument));
    arguments.into_iter().fold(head, apply)
}

impl Verifier<'_> {
    /// The most steps for one input.
    pub(super) fn steps(&self, subject: FunctionId) -> u64 {
        self.options.steps.saturating_mul(if self.is_eval(subject) { EVAL_FACTOR } else { 1 })
    }

    /// Runs the reference evaluator, and then again with other erased arguments.
    pub(super) fn decide(&mut self, drawn: Drawn, is_opaque: bool, fuel: &mut Fuel) -> Case {
        let (subject, steps) = (drawn.subject, self.steps(drawn.subject));
        let largest = drawn.samples().filter_map(Sample::largest_number).max();
        let is_large = largest.is_some_and(|number| *number > steps.into());
        let arguments = self.terms(&drawn, |argument| &argument.sample);
        let mut case = Case {
            drawn,
            arguments,
            is_opaque,
            is_large,
            is_varied: false,
            reference_cost: None,
            erased_cost: None,
            optimized_cost: None,
            verdict: Verdict::Unfinished,
        };
        let allowed = fuel.grant(is_large);
        let mut left = allowed;
        match self.evaluate(apply(subject, case.arguments.clone()), &mut left) {
            Ok(text) => {
                fuel.note_finished(*case.reference_cost.insert(allowed - left));
                case.observe(Stage::Reference, text);
                self.vary_erased_arguments(&mut case, allowed);
            }
            Err(Stop::OutOfBudget) => fuel.note_used_up(),
            Err(Stop::Missing(_)) => case.verdict = Verdict::Undecided(Doubt::MissingClause),
            Err(_) => case.verdict = Verdict::Undecided(Doubt::IllTyped),
        }
        case
    }

    fn vary_erased_arguments(&mut self, case: &mut Case, mut budget: u64) {
        let Drawn { subject, ref arguments, .. } = case.drawn;
        if arguments.iter().all(|argument| argument.alternative.is_none()) {
            return;
        }
        let varied = apply(subject, self.terms(&case.drawn, alternative));
        let found = match self.evaluate(varied, &mut budget) {
            Err(Stop::OutOfBudget | Stop::Missing(_)) => return,
            other => other.unwrap_or_else(|stop| stop.to_string()),
        };
        let other = self.text(subject, arguments.iter().map(alternative));
        case.is_varied = true;
        case.observe(Stage::OtherErasedArguments(other), found);
    }

    fn terms(&mut self, drawn: &Drawn, pick: fn(&Argument) -> &Sample) -> Vec<(Mode, Rc<Term>)> {
        drawn.arguments.iter().map(|it| (it.mode, pick(it).to_term(&mut self.program))).collect()
    }

    pub(super) fn evaluate(&mut self, term: Rc<Term>, budget: &mut u64) -> Result<String, Stop> {
        let id = self.program.add_unchecked("case", term);
        let shown = reference::show(&self.program, id, DEPTH.into(), budget);
        self.program.functions.pop();
        shown
    }
}

fn alternative(argument: &Argument) -> &Sample {
    argument.alternative.as_ref().unwrap_or(&argument.sample)
}
