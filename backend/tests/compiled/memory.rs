//! Roots, barriers and limits.

use std::process::Command;

use crate::{Executable, agree, each, program, statistic, success};

#[test]
fn a_filled_field_of_an_old_object_is_a_root() {
    let shown = agree(
        "fun build n {
            let first = cons(0 _)
            join loop last k {
                if k == 0 { fill last 1 nil return first } {
                    let waste = down(40) let x = sum(waste)
                    let cell = cons(k _) let more = down(40)
                    fill last 1 cell let m = k -- 1 jump loop(cell m) } }
            jump loop(first n) }
         eval a { let xs = build(300) let ys = build(2) let s = sum(xs) return pair(s ys) }",
    );
    assert_eq!(shown, "a = (45150, cons 0 (cons 2 (cons 1 nil)))\n");
}

#[test]
fn an_old_thunk_may_stand_for_a_young_one_that_is_then_skipped() {
    let executable = Executable::new(&program(
        "codata done;
         fun churn n { if n == 0 { return 0 } { let xs = down(100) let m = n -- 1 return churn(m) } }
         fun same t { return t }
         fun main n {
            let old = thunk same(done) let a = churn(n)
            let young = thunk same(old) let first = force young let b = churn(n)
            let second = force old return pair(first second) }",
    ));
    assert_eq!(executable.run("2000"), "(done, done)\n");
}

#[test]
fn join_points_agree_on_where_variables_are() {
    agree(
        "fun f n xs ys {
            let zs = cons(n xs)
            join after a {
                join outer i acc {
                    join inner j more {
                        if j == 0 { let k = i -- 1 jump outer(k more) } {
                            let longer = cons(j more) let l = j -- 1
                            if j == 2 { let s = sum(ys) let cell = cons(s longer) jump inner(l cell) }
                                      { jump inner(l longer) } } }
                    if i == 0 { let t = sum(acc) let u = sum(zs) let p = pair(u a) return pair(t p) }
                              { jump inner(i acc) } }
                jump outer(20 xs) }
            if n == 0 { jump after(ys) } {
                if n == 1 { let w = down(50) jump after(xs) } { let v = sum(xs) let w = cons(v ys) jump after(w) } } }
         fun g n { let xs = down(3) let ys = down(2) return f(n xs ys) }
         eval a { return g(0) } eval b { return g(1) } eval c { return g(2) }",
    );
}

#[test]
fn hundreds_of_variables_can_be_alive_at_once() {
    let lists = each(300, |it| format!("let n = k + {} let x{it} = down(n)", it % 7));
    let sums = each(300, |it| format!("let s = sum(x{it}) let t{} = t{it} + s", it + 1));
    let fields = each(300, |it| format!("x{it}"));
    agree(&format!(
        "data wide/300;
         fun f k {{ {lists} let w = wide({fields})
            join loop i t0 {{ {sums} if i == 0 {{ return pair(t300 w) }} {{ let j = i -- 1 jump loop(j t300) }} }}
            jump loop(2 0) }}
         eval a {{ return f(1) }}"
    ));
}

#[test]
fn a_walked_stream_dies_behind_its_walker() {
    let crowd = each(60, |it| format!("let x{it} = down(2)"));
    let uses = each(60, |it| format!("let s{it} = sum(x{it})"));
    let executable = Executable::new(&program(&format!(
        "const naturals {{ return thunk from(0) }}
         const others {{ return thunk from(1) }}
         const last {{ let s = others() return nth(3000000 s) }}
         fun in_thunk n s {{ let x = nth(n s) return from(x) }}
         eval named {{ let s = naturals() let x = nth(3000000 s) return x + 1 }}
         eval in_constant {{ let x = last() let y = last() return x + y }}
         eval captured {{ let s = from(0) let t = thunk in_thunk(3000000 s) return nth(0 t) }}
         eval crowded {{ {crowd} let s = from(0) let unused = down(1) let x = nth(3000000 s) {uses} return x }}
         eval crowded_later {{ let s = from(0) {crowd} {uses} let x = nth(3000000 s) return x + 1 }}"
    )));
    assert_eq!(executable.run("--memory 16M").matches("00000").count(), 5);
}

#[test]
fn a_constant_is_computed_once_while_anything_can_still_ask_for_it() {
    let executable = Executable::new(&program(
        "const table { return down(100000) }
         fun look unused { let xs = table() return field xs cons 0 }
         fun churn n { let xs = down(n) return sum(xs) }
         eval first { return look(0) }
         eval second { return churn(400000) }
         fun main n {
            let f = closure look() let boxed = cons(f nil) let a = churn(400000)
            if n == 0 { return a } { let g = field boxed cons 0 return apply g(0) } }",
    ));
    assert!(executable.run("1").ends_with("\n100000\n"));
    let allocated = |argument| statistic(&executable, argument, "allocated:");
    assert_eq!(allocated("1"), allocated("0"));
}

#[test]
fn a_dead_old_thunk_does_not_drag_its_stream_for_ever() {
    let executable = Executable::new(&program(
        "fun main n { let s = thunk from(0) let xs = down(300000) let x = nth(n s) let y = sum(xs) return x }",
    ));
    let majors = |argument| {
        let output = executable.command(argument).arg("--stats").output().unwrap();
        let report = String::from_utf8(output.stderr).unwrap();
        report.split(['(', ')']).nth(1).unwrap().to_owned()
    };
    assert_eq!(majors("4000000"), majors("12000000"));
}

#[test]
fn deep_recursion_takes_few_collections() {
    let executable = Executable::new(&program(
        "fun deep n { if n == 0 { return 0 } {
            let cell = cons(n nil) let waste = down(4) let m = n -- 1 let r = deep(m) let x = sum(cell) return r + x } }
         fun main n { return deep(n) }",
    ));
    assert_eq!(executable.run("2000000"), "2000001000000\n");
    assert_eq!(executable.run_stressed("100000"), "5000050000\n");
    assert!(statistic(&executable, "2000000", "collections:") < 60);
}

fn greedy() -> Executable {
    Executable::new(&program(
        "fun recurse n { let r = recurse(n) return r + 1 }
         fun hoard xs { let ys = cons(1 xs) return hoard(ys) }
         fun both xs { let ys = cons(1 xs) let r = both(ys) return cons(r ys) }
         fun square n { let m = n * n return square(m) }
         fun main n {
            if n == 0 { return recurse(0) } { if n == 1 { return hoard(nil) } {
            if n == 2 { return both(nil) } { if n == 3 { return square(2) } { return n } } } } }",
    ))
}

#[test]
fn running_out_is_an_error() {
    let executable = greedy();
    assert!(executable.failure("--memory 20M 0").starts_with("error: out of stack"));
    assert!(executable.failure("--memory 20M 1").starts_with("error: out of memory"));
    for arguments in ["--memory 20M 2", "--memory 2M 3", "--memory 1 4", "--memory 300K 2"] {
        assert!(executable.failure(arguments).starts_with("error: out of "), "{arguments}");
    }
}

#[test]
fn a_limit_on_address_space_is_respected() {
    let executable = greedy();
    let limited = |kibibytes: u32, arguments: &str| {
        let script = format!("ulimit -v {kibibytes} && exec \"$0\" {arguments}");
        Command::new("sh").arg("-c").arg(script).arg(&executable.path).output().unwrap()
    };
    assert_eq!(success(limited(4_194_304, "4")), "4\n");
    for arguments in ["0", "1", "2", "--memory 8G 0", "--memory 8G 2"] {
        let output = limited(100_000, arguments);
        assert_eq!(output.status.code(), Some(1), "{arguments}: {output:?}");
        assert!(output.stderr.starts_with(b"error: out of "));
    }
}
