//! Every form that a constructor can take: built, matched, filled in, collected and shown.

use crate::{Executable, agree, each, program, statistic};

/// More of each size than there are tags and marks, by their numbers of fields.
const SIZES: [usize; 28] =
    [0, 1, 2, 2, 1, 4, 3, 0, 2, 1, 2, 4, 2, 1, 0, 5, 1, 2, 0, 1, 6, 0, 1, 1, 0, 3, 0, 2];
/// Around the largest number that is packed, and the largest that is small.
const NUMBERS: [&str; 5] =
    ["0", "72057594037927935", "72057594037927936", "9223372036854775807", "9223372036854775808"];

/// A type `name`, and a function `all_name` that lists its constructors, with fields from `n` on.
fn family(name: &str, sizes: &[usize]) -> String {
    let declared = each(sizes.len(), |it| format!("{name}{it}/{}", sizes[it]));
    let built = each(sizes.len(), |it| {
        let fields = each(sizes[it], |field| format!("n{field}"));
        let fields = if sizes[it] == 0 { fields } else { format!("({fields})") };
        format!("let x = {name}{it}{fields} let r{} = cons(x r{it})", it + 1)
    });
    let numbers = each(6, |it| format!("let n{it} = n + {it}"));
    format!(
        "data {declared}; fun all_{name} n {{ {numbers} let r0 = nil {built} return r{} }}",
        sizes.len()
    )
}

#[test]
fn a_match_finds_each_constructor_and_its_last_field() {
    let windows = [0..2, 1..5, 2..7, 4..12, 0..SIZES.len()];
    let tests = each(4 * windows.len(), |index| {
        let (name, sizes, step) =
            (format!("t{index}_"), &SIZES[windows[index / 4].clone()], 1 + index % 4);
        let cases = (0..sizes.len()).rev().step_by(step).map(|it| match sizes[it] {
            0 => format!("{name}{it} {{ jump add({it}) }}"),
            size => format!(
                "{name}{it} {{ let f = field x {name}{it} {} let g = f + {it} jump add(g) }}",
                size - 1
            ),
        });
        let cases = cases.collect::<Vec<_>>().join(" ");
        let default = if step > 1 { "_ { jump add(99) }" } else { "" };
        let evals = each(NUMBERS.len(), |it| {
            format!(
                "eval {name}e{it} {{ let xs = all_{name}({}) let w = down(40) return hash_{name}(xs 0) }}",
                NUMBERS[it]
            )
        });
        format!(
            "{} fun hash_{name} xs h {{ switch xs {{ nil {{ return h }} cons {{
                let x = field xs cons 0 let r = field xs cons 1
                join add v {{ let a = h * 101 let b = a + v return hash_{name}(r b) }}
                switch x {{ {cases} {default} }} }} }} }} {evals}",
            family(&name, sizes)
        )
    });
    agree(&tests);
}

#[test]
fn constructors_of_different_types_are_shown_by_their_own_names() {
    let types = each(3, |it| family(&format!("t{it}_"), &SIZES[it..]));
    let evals = each(3 * NUMBERS.len(), |it| {
        format!("eval e{it} {{ return all_t{}_({}) }}", it % 3, NUMBERS[it / 3])
    });
    agree(&format!("{types} {evals}"));
}

#[test]
fn what_is_shown_is_found_behind_closures_and_suspensions() {
    let shown = agree(
        "data a/2; data b/2; data c/2; data d/1; data hidden/2;
         fun make_a n { return a(n n) } fun make_b n { return b(n n) }
         fun make_c n { let x = d(n) let y = c(x n) return next(y _) }
         fun wrap n { let h = hidden(n n) let k = field h hidden 0 let m = memo make_b(k) return m }
         eval applied { let f = closure make_a() return apply f(1) }
         eval delayed { return wrap(2) }
         eval suspended { return thunk make_c(3) }",
    );
    assert_eq!(shown, "applied = a 1 1\ndelayed = b 2 2\nsuspended = next (c (d 3) 3) _\n");
}

#[test]
fn a_field_that_is_not_always_a_number_is_boxed() {
    agree(
        "data nothing just/1;
         fun wrap x { return just(x) }
         fun unwrap m { return field m just 0 }
         eval number { let m = wrap(4) let x = field m just 0 return x + 1 }
         eval others {
            let xs = down(3) let a = wrap(xs) let b = wrap(nothing) let c = wrap(_) let d = wrap(7) let e = wrap(d)
            let w = down(50) let f = unwrap(e) let p = pair(c f) let q = pair(b p) return pair(a q) }",
    );
}

#[test]
fn one_loop_fills_constructors_of_all_forms() {
    for (first, second) in [
        ("two(k _)", "other(k _)"),
        ("two(k _)", "three(k _ k)"),
        ("three(k _ k)", "four(k _ k k)"),
    ] {
        agree(&format!(
            "data end two/2 other/2 three/3 four/4;
             fun finish last {{ fill last 1 end return 0 }}
             fun build n {{
                let k = 0 let first = {first}
                join loop last k {{
                    join link cell {{ let waste = down(9) fill last 1 cell let m = k -- 1 jump loop(cell m) }}
                    if k == 0 {{ let done = finish(last) return first }} {{
                        let parity = k % 2
                        if parity == 0 {{ let a = {first} jump link(a) }} {{ let b = {second} jump link(b) }} }} }}
                jump loop(first n) }}
             eval a {{ return build(40) }} eval b {{ return build(0) }}"
        ));
    }
}

#[test]
fn a_list_of_wrapped_numbers_takes_two_words_an_element() {
    let executable = Executable::new(&program(
        "data positive/1 negative/1;
         fun build n xs { if n == 0 { return 0 } { let x = negative(n) let ys = cons(x xs) let m = n -- 1 return build(m ys) } }
         fun main n { return build(n nil) }",
    ));
    assert_eq!(statistic(&executable, "1000", "allocated:"), 1000 * 16);
}

#[test]
fn cases_that_pass_on_the_same_fields_share_an_arm() {
    let shown = agree(
        "data one/2 two/2 three/3 four/3 none; data yes no;
         fun parts t { join both a b { return pair(a b) } switch t {
            one { let a = field t one 0 let b = field t one 1 jump both(a b) }
            two { let a = field t two 0 let b = field t two 1 jump both(a b) }
            three { let a = field t three 0 let b = field t three 1 jump both(a b) }
            four { let a = field t four 0 let b = field t four 1 jump both(a b) }
            none { return 0 } } }
         fun choose f a b { switch f { yes { return a } no { return b } } }
         eval a { let t = one(1 2) return parts(t) } eval b { let t = two(3 nil) return parts(t) }
         eval c { let t = three(5 6 7) return parts(t) } eval d { let t = four(8 9 0) return parts(t) }
         eval e { let a = choose(yes 1 2) let b = choose(no 1 2) return pair(a b) }",
    );
    assert_eq!(shown, "a = (1, 2)\nb = (3, nil)\nc = (5, 6)\nd = (8, 9)\ne = (1, 2)\n");
}
