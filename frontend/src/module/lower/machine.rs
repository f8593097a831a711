//! A program with effects becomes a machine that is pure: from its last state and an answer, it
//! computes the next request. Whoever runs it performs the requests.
//!
//! `bind`, as `Std` defines it, wraps each step of its left side again, so `n` nested binds take
//! `n²` steps. Here it only builds a node, and the machine keeps a stack of what comes after.
//! Nothing else can meet that node, since `bind` is the only function that matches on an `IO`.
//!
//! ```text
//! run (bound action rest)   stack              = run action (frame rest stack)
//! run (done result)         (frame rest stack) = run (rest result) stack
//! run (done _)              bottom             = finished 0
//! run (stop status)         _                  = finished status
//! run (step request resume) stack              = asking request resume stack
//!
//! machine (asking _ resume stack) answer = run (resume answer) stack
//! machine _                       _      = run main bottom
//! ```

use std::rc::Rc;

use miniagdac_kernel::syntax::Function;

use super::Lowering;
use super::standard::{call, clause, named, variable};
use crate::core::{self, Binder, FunctionId, Input, InputId, Main, Mode, Parameter, Term};

impl Lowering<'_> {
    pub(super) fn has_machine(&self) -> bool {
        self.program.standard_constructor("bound").is_some()
    }

    pub(super) fn add_bound(&mut self) {
        if let Some(step) = self.program.standard_constructor("step") {
            self.add_constructor(self.program[step].data, "bound", &["action", "rest"]);
        }
    }

    pub(super) fn is_bind(&self, function: &Function) -> bool {
        &*function.name == "bind" && function.is_cofun && self.is_in_standard(function.position)
    }

    /// `\ @A @B action rest -> bound action rest`
    pub(super) fn bind_as_node(&self) -> Rc<Term> {
        let binders = [
            ("A", Mode::Erased),
            ("B", Mode::Erased),
            ("action", Mode::Kept),
            ("rest", Mode::Kept),
        ];
        let node = self.standard_term("bound", [variable(1), variable(0)]);
        binders.into_iter().rfold(node, |body, (name, mode)| {
            Rc::new(Term::Lambda(Binder { name: name.into(), mode }, body))
        })
    }

    pub(super) fn install_machine(&mut self, main: FunctionId) {
        let (stack, state) = (self.add_data_type("Stack"), self.add_data_type("State"));
        self.add_constructor(stack, "bottom", &[]);
        self.add_constructor(stack, "frame", &["rest", "stack"]);
        self.add_constructor(state, "start", &[]);
        self.add_constructor(state, "finished", &["status"]);
        self.add_constructor(state, "asking", &["request", "resume", "stack"]);
        let nat = self.program[self.standard("zero")].data;
        let (run, machine) = (self.add_helper("run"), self.add_helper("machine"));

        let go = |action, stack| call(Rc::new(Term::Function(run)), [action, stack]);
        let frame = self.standard_pattern("frame", ["rest", "stack"]);
        let run_clauses = vec![
            clause(
                [self.standard_pattern("bound", ["action", "rest"]), named("stack")],
                go(variable(2), self.standard_term("frame", [variable(1), variable(0)])),
            ),
            clause(
                [self.standard_pattern("done", ["result"]), frame],
                go(call(variable(1), [variable(2)]), variable(0)),
            ),
            clause(
                [self.standard_pattern("done", ["_"]), named("_")],
                self.standard_term("finished", [Rc::new(Term::Numeral(nat, 0u8.into()))]),
            ),
            clause(
                [self.standard_pattern("stop", ["status"]), named("_")],
                self.standard_term("finished", [variable(1)]),
            ),
            clause(
                [self.standard_pattern("step", ["request", "resume"]), named("stack")],
                self.standard_term("asking", [variable(2), variable(1), variable(0)]),
            ),
        ];
        let machine_clauses = vec![
            clause(
                [self.standard_pattern("asking", ["_", "resume", "stack"]), named("answer")],
                go(call(variable(2), [variable(0)]), variable(1)),
            ),
            clause(
                [named("_"), named("_")],
                go(Rc::new(Term::Function(main)), self.standard_term("bottom", [])),
            ),
        ];
        self.define_helper(run, run_clauses);
        self.define_helper(machine, machine_clauses);
        self.program.main = Some(self.describe_machine(machine, nat));
    }

    /// Its grammars say what the runtime builds: the first state, and the answers.
    fn describe_machine(&self, function: FunctionId, nat: core::DataId) -> Main {
        let [state, answer, texts, text, character, code] = [0, 1, 2, 3, 4, 5].map(InputId);
        let data = |constructors: &[(&str, &[InputId])]| {
            Input::Data(constructors.iter().map(|it| (self.standard(it.0), it.1.into())).collect())
        };
        let inputs = vec![
            data(&[("start", &[])]),
            data(&[
                ("noText", &[]),
                ("oneText", &[text]),
                ("someTexts", &[texts]),
                ("failure", &[text]),
            ]),
            data(&[("nil", &[]), ("cons", &[text, texts])]),
            data(&[("nil", &[]), ("cons", &[character, text])]),
            data(&[("fromCode", &[code])]),
            Input::Number { data: nat, below: Some(u64::from(char::MAX) + 1) },
        ];
        let parameter = |name: &str, ty: &str, input| Parameter {
            binder: Binder { name: name.into(), mode: Mode::Kept },
            ty: ty.into(),
            input,
        };
        let parameters =
            vec![parameter("state", "State", state), parameter("answer", "Answer", answer)];
        Main { function, parameters, inputs, returns_sequence: false }
    }
}
