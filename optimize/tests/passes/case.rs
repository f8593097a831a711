//! A program in MiniAgda, optimised, and questions about what became of it.

use std::rc::Rc;

use miniagdac_frontend::source::Sources;
use miniagdac_ir::interpret::{Interpreter, Stop, Value};
use miniagdac_ir::{Exit, Expr, Program, Statement};
use miniagdac_optimize::arithmetic::{Arguments, recognize};
use miniagdac_optimize::{Options, Pass, Report};

const BUDGET: u64 = 20_000_000;

pub struct Case {
    erased: Program,
    /// With its closed forms, which take longer to find than all the rest.
    recognized: Program,
    pub program: Program,
    pub report: Report,
}

impl Case {
    /// `source` defines `main`, which takes one number.
    pub fn new(source: &str) -> Case {
        let mut sources = Sources::default();
        sources.add_library("library.ma", include_str!("library.ma").into());
        sources.add("case.ma", source.into());
        let checked = miniagdac_frontend::check(Rc::new(sources), &Default::default());
        let core = checked.program.unwrap_or_else(|| panic!("{:#?}", checked.diagnostics));
        let mut erased = miniagdac_erase::erase(&core, &Default::default());
        if checked.diagnostics.is_empty() {
            miniagdac_optimize::assume_total(&mut erased);
        }
        let mut recognized = erased.clone();
        recognize(&mut recognized, Arguments::MayBeDeferred).drop_guards(&mut recognized);
        Case::optimized(erased, recognized, vec![Pass::Arithmetic])
    }

    fn optimized(erased: Program, recognized: Program, disabled: Vec<Pass>) -> Case {
        let mut program = recognized.clone();
        let report =
            miniagdac_optimize::optimize(&mut program, &Options { disabled, ..Options::default() });
        Case { erased, recognized, program, report }
    }

    /// Optimised without one pass.
    pub fn without(&self, pass: Pass) -> Case {
        let case = self.without_any(&[pass]);
        assert_eq!(case.report.rewrites(pass), 0, "`{pass}` is off");
        case
    }

    pub fn without_any(&self, passes: &[Pass]) -> Case {
        let disabled = [&[Pass::Arithmetic], passes].concat();
        Case::optimized(self.erased.clone(), self.recognized.clone(), disabled)
    }

    /// `main` gives this before optimisation, after it, and with any one pass switched off.
    pub fn gives(self, argument: u64, expected: &str) -> Case {
        let mut plain = self.erased.clone();
        miniagdac_optimize::defer(&mut plain);
        let shown =
            |program: &Program| run(program, argument).0.unwrap_or_else(|stop| stop.to_string());
        assert_eq!(shown(&plain), expected, "before optimisation");
        assert_eq!(shown(&self.program), expected, "{}", self.program);
        for &pass in Pass::ALL {
            assert_eq!(shown(&self.without(pass).program), expected, "without `{pass}`");
        }
        self
    }

    /// The pass is what rids the program of everything that matches.
    pub fn loses(self, pass: Pass, matches: fn(&Expr) -> bool) -> Case {
        assert_eq!(self.count(matches), 0, "{}", self.program);
        assert_ne!(self.without(pass).count(matches), 0, "it goes without `{pass}` too");
        self
    }

    pub fn uses(self, pass: Pass) -> Case {
        assert_ne!(self.report.rewrites(pass), 0, "`{pass}` did nothing to\n{}", self.program);
        self
    }

    pub fn count(&self, matches: fn(&Expr) -> bool) -> usize {
        let mut count = 0;
        for function in &self.program.functions {
            function.body.for_each_expr(|expr| count += usize::from(matches(expr)));
        }
        count
    }

    pub fn count_statements(&self, matches: fn(&Statement) -> bool) -> usize {
        self.sum(|block| block.statements.iter().filter(|statement| matches(statement)).count())
    }

    pub fn count_exits(&self, matches: fn(&Exit) -> bool) -> usize {
        self.sum(|block| usize::from(matches(&block.exit)))
    }

    fn sum(&self, measure: impl Fn(&miniagdac_ir::Block) -> usize) -> usize {
        let mut sum = 0;
        for function in &self.program.functions {
            function.body.for_each_block(&mut |block| sum += measure(block));
        }
        sum
    }

    pub fn size(&self) -> usize {
        self.sum(|block| block.statements.len() + 1)
    }

    /// The interpreter's steps.
    pub fn steps(&self, argument: u64) -> u64 {
        let (result, steps) = run(&self.program, argument);
        result.unwrap_or_else(|stop| panic!("{stop}"));
        steps
    }

    pub fn is_recursive(&self) -> bool {
        let graph = miniagdac_ir::CallGraph::new(&self.program);
        self.program.function_ids().any(|id| graph.is_recursive(id))
    }
}

fn run(program: &Program, argument: u64) -> (Result<String, Stop>, u64) {
    let mut interpreter = Interpreter::new(program, BUDGET);
    let main = program.main.as_ref().expect("the case defines `main`").function;
    let result = interpreter.call(main, vec![Value::Small(argument)]);
    let shown = result.and_then(|value| interpreter.show(value, 3));
    (shown, BUDGET - interpreter.budget)
}
