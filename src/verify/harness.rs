//! A `main` that runs cases by number, so that one executable serves them all.
//!
//! ```text
//! main layers done           =  done
//! main layers (item k rest)  =  item (case_k (hide layers)) (main layers rest)
//! ```
//!
//! `hide layers` is the identity function, but only a run can tell: it wraps a value in so many
//! constructors, and unwraps it again.

use miniagdac_erase::ir::interpret::{Interpreter, Kind, Stop, Value};
use miniagdac_erase::ir::*;

use super::DEPTH;

/// The first argument of `main`. It is more than the rounds that are peeled off a loop.
pub(super) const LAYERS: u64 = 3;

/// Replaces the evals, each of which gives a function of `hide`, with a `main` that calls them.
pub(super) fn install(program: &mut Program) {
    let evals = std::mem::take(&mut program.evals);
    let cases: Vec<Expr> = evals.iter().map(|eval| value_of(program, eval.1)).collect();
    let first = program.constructors.len() as u32;
    let (done, item) = (ConstructorId(first), ConstructorId(first + 1));
    for (name, fields) in [("done", Vec::new()), ("item", vec![FieldKind::Plain; 2])] {
        let (name, siblings, notation) = (name.into(), first..first + 2, Notation::Named);
        program.constructors.push(Constructor {
            name,
            siblings,
            notation,
            is_coinductive: false,
            fields,
        });
    }
    let hide = add_hide(program, item);
    let select = program.add_function(select_function(&cases));
    let run = next_id(program);
    program.add_function(run_function([hide, select, run], done, item));
    let (number, list) = (InputId(0), InputId(1));
    let parameter = |input| Parameter { name: "_".into(), ty: "_".into(), input };
    program.main = Some(Main {
        function: run,
        parameters: vec![parameter(number), parameter(list)],
        inputs: vec![
            Input::Number { below: None, unary: None },
            Input::Data(vec![(done, Vec::new()), (item, vec![number, list])]),
        ],
        returns_sequence: true,
    });
}

/// Runs one case in the interpreter.
pub(super) fn interpret(program: &Program, case: usize, budget: &mut u64) -> Result<String, Stop> {
    let main = program.main.as_ref().expect("the harness is installed");
    let Input::Data(list) = &main.inputs[1] else { unreachable!("the second input is the list") };
    let fields = vec![Value::Small(case as u64), Value::Constructor(list[0].0)];
    let arguments = vec![Value::Small(LAYERS), Value::object(Kind::Constructed(list[1].0), fields)];
    let mut interpreter = Interpreter::new(program, *budget);
    let results = interpreter.call(main.function, arguments)?;
    let result =
        results.parts().into_iter().next().ok_or(Stop::Stuck("a list without its element"))?;
    let shown = interpreter.show(result, DEPTH);
    *budget = interpreter.budget;
    shown
}

fn block<const N: usize>(lets: [(Var, Expr); N], result: Expr) -> Block {
    let statements = lets.into_iter().map(|(var, expr)| Statement::Let(var, expr)).collect();
    Block { statements, exit: Exit::Tail(result) }
}

fn next_id(program: &Program) -> FunctionId {
    FunctionId(program.functions.len() as u32)
}

fn add_hide(program: &mut Program, item: ConstructorId) -> FunctionId {
    let wrap = add_iteration(program, |value| Expr::Construct(item, vec![value, Atom::Dummy]));
    let unwrap = add_iteration(program, |value| Expr::Field(value, item, 0));
    let mut names = Names::default();
    let [layers, value, wrapped] = [(); 3].map(|()| names.variable());
    let body = block(
        [(wrapped, Expr::Call(wrap, vec![layers.into(), value.into()]))],
        Expr::Call(unwrap, vec![layers.into(), wrapped.into()]),
    );
    program.add_function(Function::new("hide".into(), vec![layers, value], body, names))
}

/// Adds a function of a count and a value, which takes `step` so many times.
fn add_iteration(program: &mut Program, step: impl FnOnce(Atom) -> Expr) -> FunctionId {
    let mut names = Names::default();
    let [count, value, fewer, next] = [(); 4].map(|()| names.variable());
    let less = Expr::Arithmetic(Operator::SubtractSmaller, count.into(), Atom::number(1));
    let again = block(
        [(fewer, less), (next, step(value.into()))],
        Expr::Call(next_id(program), vec![fewer.into(), next.into()]),
    );
    let end = block([], Expr::Atom(value.into()));
    let exit = Exit::If(Comparison::Equal, count.into(), Atom::number(0), end.into(), again.into());
    program.add_function(Function::new("iterate".into(), vec![count, value], exit.into(), names))
}

/// Most evals only make a closure, and there are thousands: each that goes is a function less to compile.
fn value_of(program: &Program, eval: FunctionId) -> Expr {
    match &program[eval].body {
        Block { statements, exit: Exit::Tail(value) } if statements.is_empty() => value.clone(),
        _ => Expr::Call(eval, Vec::new()),
    }
}

fn select_function(cases: &[Expr]) -> Function {
    fn search(number: Var, first: usize, cases: &[Expr]) -> Block {
        let (low, high) = cases.split_at(cases.len() / 2);
        if low.is_empty() {
            return block([], high[0].clone());
        }
        let middle = first + low.len();
        let (low, high) = (search(number, first, low).into(), search(number, middle, high).into());
        Exit::If(Comparison::Less, number.into(), Atom::number(middle as u64), low, high).into()
    }
    let mut names = Names::default();
    let number = names.variable();
    Function::new("select".into(), vec![number], search(number, 0, cases), names)
}

fn run_function(
    [hide, select, run]: [FunctionId; 3],
    done: ConstructorId,
    item: ConstructorId,
) -> Function {
    let mut names = Names::default();
    let [layers, list, number, rest, known, case, identity, result, results] =
        [(); 9].map(|()| names.variable());
    let step = block(
        [
            (number, Expr::Field(list.into(), item, 0)),
            (rest, Expr::Field(list.into(), item, 1)),
            (known, Expr::Call(select, vec![number.into()])),
            // Or else all the cases would be inlined into one function.
            (case, Expr::Call(hide, vec![layers.into(), known.into()])),
            (identity, Expr::Closure(hide, vec![layers.into()])),
            (result, Expr::Apply(case.into(), vec![identity.into()])),
            (results, Expr::Call(run, vec![layers.into(), rest.into()])),
        ],
        Expr::Construct(item, vec![result.into(), results.into()]),
    );
    let end = block([], Expr::Atom(Atom::Constructor(done)));
    let exit = Exit::Switch(list.into(), vec![(done, end), (item, step)], None);
    Function::new("run".into(), vec![layers, list], exit.into(), names)
}
