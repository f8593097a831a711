//! Closed forms, from MiniAgda source.
//!
//! A file in `spellings` follows `library.ma`. Its comments that start with `--:` are the report
//! on its functions, in order.

mod compare;
mod mutation;

use std::path::Path;
use std::rc::Rc;

use miniagdac_frontend::core;
use miniagdac_frontend::source::Sources;
use miniagdac_ir::interpret::{Interpreter, Value};
use miniagdac_ir::{self as ir, FunctionId, Program};
use miniagdac_optimize::arithmetic::{Arguments, recognize};

/// A file of spellings, erased.
struct Spellings {
    text: String,
    program: Program,
    /// The file's own functions, in order.
    functions: Vec<FunctionId>,
}

impl Spellings {
    fn load(name: &str) -> Spellings {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/arithmetic/spellings");
        Spellings::new(std::fs::read_to_string(folder.join(name).with_extension("ma")).unwrap())
    }

    fn new(text: String) -> Spellings {
        let mut sources = Sources::default();
        sources.add("library.ma", include_str!("library.ma").into());
        let file = sources.add("spellings.ma", text.clone());
        let checked = miniagdac_frontend::check(Rc::new(sources), &Default::default());
        let mut source = checked.program.unwrap_or_else(|| panic!("{:#?}", checked.diagnostics));
        // Erasure keeps only what the evals reach.
        let ids = (0..source.functions.len() as u32).map(core::FunctionId);
        source.evals = ids.filter(|id| source[*id].span.file == file).collect();
        let mut program = miniagdac_erase::erase(&source, &Default::default());
        let named = |name| program.function_ids().find(|id| program[*id].name == name).unwrap();
        let roots = source.evals.iter().map(|id| source[*id].name.clone());
        program.evals = roots.map(|name| (name.clone(), named(name))).collect();
        program.remove_unreachable();
        let functions = program.evals.drain(..).map(|(_, id)| id).collect();
        Spellings { text, program, functions }
    }

    fn function(&self, name: &str) -> FunctionId {
        *self.functions.iter().find(|id| &*self.program[**id].name == name).unwrap()
    }
}

/// The program with its closed forms, and the report.
fn recognized(program: &Program) -> (Program, String) {
    let mut program = program.clone();
    let report = recognize(&mut program, Arguments::MayBeDeferred).drop_guards(&mut program);
    ir::check(&program).unwrap();
    (program, report.to_string())
}

fn check_spellings(name: &str) {
    let Spellings { text, program, functions } = Spellings::load(name);
    let (after, report) = recognized(&program);
    let line_of = |id: &FunctionId| {
        report.lines().find(|line| line.split(' ').next() == Some(&program[*id].name))
    };
    let found: Vec<&str> = functions.iter().filter_map(line_of).collect();
    let wanted: Vec<&str> =
        text.lines().filter_map(|line| Some(line.split_once("--: ")?.1)).collect();
    assert!(found == wanted, "the report is\n--: {}", found.join("\n--: "));
    let agreements = compare::agreements(&program, &after, &functions, 60);
    assert!(agreements > 30 * functions.len(), "only {agreements} runs finished");
}

macro_rules! spellings {
    ($($name:ident)*) => {
        const FILES: &[&str] = &[$(stringify!($name)),*];

        $(#[test]
        fn $name() {
            check_spellings(stringify!($name));
        })*
    };
}

spellings!(sums products differences comparisons parity division iterators near_misses);

#[test]
fn an_unused_argument_is_not_computed() {
    let text = "
        fun modAux : Nat -> Nat -> Nat -> Nat -> Nat
        { modAux k m zero j = k
        ; modAux k m (succ n) zero = modAux zero m n m
        ; modAux k m (succ n) (succ j) = modAux (succ k) m n j
        }
        fun late : Nat -> Nat -> Nat -> Nat
        { late zero y z = zero
        ; late (succ x) y z = add y (late x z z)
        }
        let times : Nat -> Nat -> Nat = \\ x -> \\ y -> iterate Nat x (add y) zero
        let all : Nat -> Nat = \\ one ->
          let none : Nat = pred one in
          add (mul none (ack 5 5)) (add (minus none (ack 5 5)) (add (times none (ack 5 5))
            (add (late one 7 (ack 5 5)) (add (modAux 3 (ack 5 5) one one) (modAux 3 (ack 5 5) one none)))))";
    let spellings = Spellings::new(text.into());
    let mut program = spellings.program.clone();
    let found = recognize(&mut program, Arguments::MayBeDeferred);
    miniagdac_optimize::defer(&mut program);
    let report = found.drop_guards(&mut program).to_string();
    assert_eq!(
        report.matches("stays recursive").count(),
        2,
        "all but `ack` and `iterate`:\n{report}"
    );
    let result =
        Interpreter::new(&program, 10_000).call(spellings.function("all"), vec![Value::Small(1)]);
    assert_eq!(result.unwrap().number(), Some(11u32.into()));
}

#[test]
fn guards_go_after_laziness() {
    let spellings = Spellings::load("division");
    let mut program = spellings.program.clone();
    let found = recognize(&mut program, Arguments::MayBeDeferred);
    assert!(program[spellings.function("mod")].body.size() > 1);
    miniagdac_optimize::defer(&mut program);
    found.drop_guards(&mut program);
    let body = &program[spellings.function("mod")].body;
    assert!(matches!(body.exit, ir::Exit::Tail(ir::Expr::Arithmetic(ir::Operator::Remainder, ..))));
    assert_eq!(body.size(), 1);
}

#[test]
fn what_may_be_no_number_stays_out_of_arithmetic() {
    let spellings = Spellings::load("near_misses");
    let (program, _) = recognized(&spellings.program);
    let arguments = vec![Value::Small(0), Value::Dummy];
    let result = Interpreter::new(&program, 100).call(spellings.function("dependent"), arguments);
    assert!(matches!(result, Ok(Value::Dummy)), "{result:?}");
}
