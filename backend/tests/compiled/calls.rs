//! Calls, applications and suspensions.

use crate::{Executable, agree, each, program};

#[test]
fn every_arity_meets_every_number_of_arguments() {
    const MOST: usize = 9;
    // `f3(seen a b c)` adds its arguments to a list, and returns another `f3`.
    let functions = each(MOST, |arity| {
        let parameters = each(arity, |it| format!("a{it}"));
        let list = each(arity, |it| format!("let l{} = cons(a{it} l{it})", it + 1));
        format!(
            "fun f{arity} l0 {parameters} {{ {list} let total = sum(l{arity})
                if total < 40 {{ return closure f{}(l{arity}) }} {{ return closure stop(l{arity}) }} }}",
            arity.max(1)
        )
    });
    let evals = each(MOST * MOST, |index| {
        let (arity, count) = (index / MOST, index % MOST);
        let arguments = each(count, |it| (it % 2).to_string());
        let rest = each(arity.max(1) - (2 * count) % arity.max(1) - 1, |_| "0".into());
        format!(
            "eval e{index} {{ let f = closure f{arity}(nil) let g = apply f({arguments})
                let h = apply g({arguments}) return apply h({rest} 40 7) }}"
        )
    });
    let shown = agree(&format!("fun stop xs x {{ return cons(x xs) }} {functions} {evals}"));
    assert!(shown.lines().all(|line| line.contains("= cons 7 (cons 40 ")), "{shown}");
}

#[test]
fn memos_and_the_dummy_can_be_applied() {
    let shown = agree(
        "fun add a b { return a + b }
         fun adder a { return closure add(a) }
         eval a { let m = memo adder(2) let x = apply m(3) let y = apply m(x) return pair(x y) }
         eval b { let m = memo down(2) let x = apply m() let y = apply m() return pair(x y) }
         eval c { let d = apply _(1 2) return apply d() }
         eval d { let f = closure add() let g = apply f() let h = apply g(1) let i = apply h() return apply i(2) }
         eval e { let f = closure add(1 2) return apply f() }",
    );
    assert!(shown.starts_with("a = (5, 7)\n") && shown.ends_with("c = _\nd = 3\ne = 3\n"));
}

#[test]
fn many_arguments_and_results() {
    let (names, reversed) =
        (each(12, |it| format!("a{it}")), each(12, |it| format!("a{}", 11 - it)));
    let lists = each(12, |it| format!("let a{it} = down({it})"));
    let sums = each(12, |it| format!("let s = sum(a{it}) let l{} = cons(s l{it})", it + 1));
    let shown = agree(&format!(
        "fun turn*12 n {names} {{ let waste = down(30)
            if n == 0 {{ results({names}) }} {{ let m = n -- 1 return relay*12(m {reversed}) }} }}
         fun relay*12 n {names} {{ return turn*12(n {names}) }}
         eval a {{ {lists} let {} = turn*12(5 {names}) let l0 = nil {} return l12 }}",
        names.replace('a', "b"),
        sums.replace("sum(a", "sum(b"),
    ));
    assert!(shown.starts_with("a = cons 0 (cons 1 (cons 3 (cons 6 "));
}

#[test]
fn tail_calls_take_no_stack() {
    let executable = Executable::new(&program(
        "fun direct n { if n == 0 { return 7 } { let m = n -- 1 return wide(m 1 2 3 4 5 6 7 8) } }
         fun wide n a b c d e f g h { let k = closure exact() return apply k(n) }
         fun exact n { let k = closure curried() let p = apply k(1) return apply p(n) }
         fun curried one n { let k = closure surplus() return apply k(one n) }
         fun surplus one { return closure direct() }
         fun main n { return direct(n) }",
    ));
    assert_eq!(executable.run("--memory 4M 500000"), "7\n");
}

#[test]
fn a_chain_of_thunks_takes_no_stack() {
    let executable = Executable::new(&program(
        "fun skip n { if n == 0 { return from(7) } { let m = n -- 1 return thunk again(m) } }
         fun again n { let t = thunk skip(n) return force t }
         fun main n {
            let inner = thunk skip(n) let outer = thunk same(inner)
            let a = nth(1 outer) let b = nth(2 inner) return pair(a b) }
         fun same t { return t }",
    ));
    assert_eq!(executable.run("--memory 4M 2000000"), "(8, 9)\n");
    assert_eq!(executable.run_stressed("500"), "(8, 9)\n");
}

#[test]
fn what_needs_itself_is_reported() {
    let executable = Executable::new(&program(
        "const number { let n = number() return n + 1 }
         const stream { return thunk itself() }
         fun itself { return stream() }
         const delayed { return memo recall() }
         fun recall { let m = delayed() return apply m() }
         fun main n { if n == 0 { return number() } { if n == 1 { return stream() } { return delayed() } } }",
    ));
    for which in ["0", "1", "2"] {
        assert!(executable.failure(which).contains("needs its own value"));
    }
}

#[test]
fn switches_of_every_shape() {
    let arms = |names: &str| {
        names.split(' ').map(|it| format!("{it} {{ return {} }} ", &it[1..])).collect::<String>()
    };
    let functions = [
        arms("a0 a1 a2 a3 a4 a5 b6 b7 b8 b9 b10 b11"),
        arms("a1 b7") + "_ { return 99 }",
        arms("a0 a1 a2 a3 a4 a5") + "_ { return 99 }",
        arms("b6 b7 b8 b9 b10 b11") + "_ { return 99 }",
        arms("a0 a1 a2 a4 a5 b6 b8 b9 b10 b11") + "_ { return 99 }",
    ];
    let evals = each(12 * functions.len(), |index| {
        let value =
            if index % 12 < 6 { format!("a{}", index % 12) } else { format!("b{}(0)", index % 12) };
        format!("eval e{index} {{ let v = {value} return f{}(v) }}", index / 12)
    });
    let functions =
        each(functions.len(), |it| format!("fun f{it} v {{ switch v {{ {} }} }}", functions[it]));
    agree(&format!("data a0 a1 b6/1 a2 a3 a4 a5 b7/1 b8/1 b9/1 b10/1 b11/1; {functions} {evals}"));
}
