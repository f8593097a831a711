//! The checker, printer and interpreter, on programs that no pass would write.

use super::interpret::{Interpreter, Stop, Value};
use super::*;

const NIL: ConstructorId = ConstructorId(0);
const CONS: ConstructorId = ConstructorId(1);
const FIRST: FunctionId = FunctionId(0);

fn var(index: u32) -> Atom {
    Var(index).into()
}

fn tail(statements: Vec<Statement>, result: Expr) -> Block {
    Block { statements, exit: Exit::Tail(result) }
}

/// Lists, and one function of `v0`.
fn program(body: Block) -> Program {
    let constructor = |name: &str, count| Constructor {
        name: name.into(),
        siblings: 0..2,
        notation: Notation::Named,
        is_coinductive: false,
        fields: vec![FieldKind::Plain; count],
    };
    let names = Names { variable_count: 3, label_count: 1 };
    Program {
        constructors: vec![constructor("nil", 0), constructor("cons", 2)],
        functions: vec![Function::new("f".into(), vec![Var(0)], body, names)],
        ..Program::default()
    }
}

/// `f 0 = nil`, and otherwise `step`, which sees `v1 = v0 - 1`.
fn countdown(mut step: Block) -> Program {
    let less = Expr::Arithmetic(Operator::SubtractSmaller, var(0), Atom::number(1));
    step.statements.insert(0, Statement::Let(Var(1), less));
    let end = tail(Vec::new(), Expr::Atom(Atom::Constructor(NIL)));
    program(Exit::If(Comparison::Equal, var(0), Atom::number(0), end.into(), step.into()).into())
}

fn descending() -> Program {
    let rest = Statement::Let(Var(2), Expr::Call(FIRST, vec![var(1)]));
    countdown(tail(vec![rest], Expr::Construct(CONS, vec![var(1), var(2)])))
}

#[test]
fn the_checker_names_each_broken_invariant() {
    let only = |result| tail(Vec::new(), result);
    let join = Statement::Join(Label(0), vec![Var(1)], only(Expr::Atom(var(1))));
    let after_join = |exit| Block { statements: vec![join.clone()], exit };
    let twice = vec![(NIL, Block::default()), (NIL, Block::default())];
    let broken = [
        (only(Expr::Atom(var(1))), "v1 is not in scope"),
        (after_join(Exit::Tail(Expr::Atom(var(1)))), "v1 is not in scope"),
        (
            tail(vec![Statement::Let(Var(0), Expr::Force(var(0)))], Expr::Atom(var(0))),
            "v0 is bound twice",
        ),
        (only(Expr::Construct(CONS, vec![var(0)])), "`cons` has 2 fields, not 1"),
        (only(Expr::Field(var(0), CONS, 2)), "`cons` has no field 2"),
        (only(Expr::Call(FIRST, Vec::new())), "`f` takes 1 arguments, not 0"),
        (only(Expr::Closure(FIRST, vec![var(0); 2])), "`f` takes 1 arguments, not 2"),
        (after_join(Exit::Jump(Label(0), Vec::new())), "j0 takes 1 arguments"),
        (Exit::Jump(Label(0), Vec::new()).into(), "j0 is not in scope"),
        (Exit::ReturnMany(vec![var(0); 2]).into(), "returns 2 values, not 1"),
        (Exit::Switch(var(0), twice, None).into(), "a switch has two branches for `nil`"),
    ];
    for (body, message) in broken {
        assert_eq!(check(&program(body)).map_err(|it| it.message), Err(message.into()));
    }
    assert_eq!(check(&descending()), Ok(()));
}

#[test]
fn a_function_prints_as_indented_text() {
    let expected = "\
fun f(v0):
  if v0 == 0:
    return nil
  else:
    v1 = v0 - 1
    v2 = f(v1)
    return new cons(v1, v2)
";
    assert_eq!(descending().display_function(FIRST).to_string(), expected);
}

#[test]
fn a_value_a_million_deep_is_built_shown_and_dropped_on_a_small_stack() {
    let program = descending();
    let mut interpreter = Interpreter::new(&program, u64::MAX);
    let list = interpreter.call(FIRST, vec![Value::Small(1_000_000)]).unwrap();
    let text = interpreter.show(list, 0).unwrap();
    assert!(text.starts_with("cons 999999 (cons 999998 ("));
    assert!(text.trim_end_matches(')').ends_with("(cons 0 nil"));
}

#[test]
fn the_budget_ends_a_long_run() {
    let program = countdown(tail(Vec::new(), Expr::Call(FIRST, vec![var(1)])));
    let run = |count| Interpreter::new(&program, 1000).call(FIRST, vec![Value::Small(count)]);
    assert_eq!(run(100).unwrap().constructor(), Some(NIL));
    assert_eq!(run(1000).err(), Some(Stop::OutOfBudget));
}
