//! Arithmetic and comparisons, on both sides of every boundary between the paths.

use miniagdac_backend::{Options, emit_clif};
use miniagdac_ir::Signed;
use num_bigint::{BigInt, BigUint};

use crate::{agree, each, program};

const MAP: &str = "fun map f xs { switch xs { nil { return nil } cons {
    let x = field xs cons 0 let r = field xs cons 1
    let y = apply f(x) let s = map(f r) return cons(y s) } } }";

fn edges() -> Vec<String> {
    let around = |bits: u32| [0u8, 1, 2].map(|it| (BigUint::from(1u8) << bits) + it - 1u8);
    let powers = [0, 11, 31, 62, 63, 64, 128].into_iter().flat_map(around);
    powers.chain([3u32, 7, 1_000_003].map(BigUint::from)).map(|it| it.to_string()).collect()
}

/// A function of `a` and the rest of its parameters that lists all results for `left` and `right`.
fn all_operations(name: &str, parameters: &str, left: &str, right: &str) -> String {
    let results = each(5, |index| {
        let operator = ["+", "-", "*", "/", "%"][index];
        format!("let x = {left} {operator} {right} let r{} = cons(x r{index})", index + 1)
    });
    format!(
        "fun {name} {parameters} {{ let r0 = nil {results}
            join equal r {{ if {left} == {right} {{ return cons(1 r) }} {{ return r }} }}
            if {left} < {right} {{ let less = cons(2 r5) jump equal(less) }} {{ jump equal(r5) }} }}"
    )
}

#[test]
fn operations_on_two_variables() {
    let edges = edges();
    let evals = each(edges.len().pow(2), |index| {
        let (a, b) = (&edges[index / edges.len()], &edges[index % edges.len()]);
        format!("eval e{index} {{ return all({a} {b}) }}")
    });
    agree(&format!("{} {evals}", all_operations("all", "a b", "a", "b")));
}

#[test]
fn operations_with_a_literal() {
    let edges = edges();
    let list = each(edges.len(), |it| format!("let l{} = cons({} l{it})", it + 1, edges[it]));
    let tables = each(2 * edges.len(), |index| {
        let literal = edges[index / 2].as_str();
        let (left, right) = if index % 2 == 0 { ("a", literal) } else { (literal, "a") };
        let function = all_operations(&format!("f{index}"), "a", left, right);
        format!("{function} eval e{index} {{ let f = closure f{index}() return table(f) }}")
    });
    agree(&format!(
        "{MAP} fun table f {{ let l0 = nil {list} return map(f l{}) }} {tables}",
        edges.len()
    ));
}

#[test]
fn numbers_that_are_known_to_be_small_still_overflow() {
    let shown = agree(
        "fun square a { let b = a % 4294967296 let c = b * b let d = c + c let e = d + d return e / 3 }
         eval a { return square(4294967295) }
         fun double n x { if n == 0 { return x } { let m = n -- 1 let y = x + x return double(m y) } }
         eval b { return double(100 1) }",
    );
    assert_eq!(shown, "a = 24595658753492822700\nb = 1267650600228229401496703205376\n");
}

#[test]
fn the_slow_path_keeps_the_live_objects() {
    let shown = agree(
        "fun factorial n xs product {
            if n == 0 { let s = sum(xs) let r = product % 1000003 return pair(s r) } {
                let ys = cons(n xs) let p = product * n let q = p * 3 let t = q / 3 let m = n -- 1
                return factorial(m ys t) } }
         eval a { return factorial(3000 nil 1) }",
    );
    assert!(shown.starts_with("a = (4501500, "));
}

#[test]
fn a_loop_may_meet_its_first_big_number_at_any_point() {
    let edges = edges();
    let evals = each(edges.len(), |it| {
        let edge = &edges[it];
        format!(
            "eval a{it} {{ return f({edge} 1 1 nil) }} eval b{it} {{ return f(1 {edge} 1 nil) }}
             eval c{it} {{ return f(1 1 {edge} nil) }}
             eval d{it} {{ let xs = cons({edge} nil) let ys = cons(2 xs) return f(1 1 0 ys) }}"
        )
    });
    agree(&format!(
        "fun f start step other xs {{
            join after total seen {{
                join count k sum {{ if k == 0 {{ return pair(sum seen) }} {{
                    let j = k -- 1 let more = sum + total jump count(j more) }} }}
                jump count(3 0) }}
            join outer i total seen {{
                if i == 0 {{ jump after(total seen) }} {{
                    let j = i -- 1
                    join next_round t {{ let more = cons(t seen) jump outer(j t more) }}
                    join inner ys t {{ switch ys {{
                        nil {{ let u = t + step if other < u {{ jump next_round(u) }} {{
                            let v = u * 2 if v == other {{ return v }} {{ jump next_round(v) }} }} }}
                        cons {{ let y = field ys cons 0 let rest = field ys cons 1
                            if y == t {{ jump inner(rest y) }} {{ let u = t + y jump inner(rest u) }} }} }} }}
                    jump inner(xs total) }} }}
            jump outer(20 start nil) }} {evals}"
    ));
}

#[test]
fn a_chain_of_literals_takes_the_first_that_matches() {
    let literals = [0, 1, 2, 3, 4, 5, 7, 2047, 3, 1_000_003, 1 << 62, 8, 9, 10, 11, 1_u64 << 63];
    let chain =
        literals.iter().zip(100..116).rfold("return 99".to_owned(), |rest, (literal, result)| {
            format!("if n == {literal} {{ return {result} }} {{ {rest} }}")
        });
    let inputs: Vec<String> = (0..13).map(|it| it.to_string()).chain(edges()).collect();
    let evals = each(inputs.len(), |it| format!("eval e{it} {{ return f({}) }}", inputs[it]));
    let text = format!("fun f n {{ {chain} }} {evals}");
    agree(&text);
    assert!(emit_clif(&program(&text), &Options::default()).unwrap().contains("br_table"));
}

#[test]
fn a_search_and_a_maximum_take_no_branch_and_meet_big_numbers() {
    let edges = edges();
    let inserts = each(edges.len(), |it| {
        format!("let t{} = insert({} t{it})", it + 1, edges[it * 7 % edges.len()])
    });
    let evals = each(edges.len(), |it| {
        let edge = &edges[it];
        format!(
            "eval e{it} {{ let t = tree() let a = find({edge} t) let k = {edge} + 2 let b = find(k t)
                let c = ceiling(k t) let d = larger(c 4611686018427387904) let p = pair(a b) return pair(d p) }}"
        )
    });
    let text = format!(
        "data leaf node/3;
         fun insert k t {{ switch t {{ leaf {{ return node(leaf k leaf) }} node {{
            let l = field t node 0 let x = field t node 1 let r = field t node 2
            if k < x {{ let u = insert(k l) return node(u x r) }} {{ let v = insert(k r) return node(l x v) }} }} }} }}
         const tree {{ let t0 = leaf {inserts} return t{} }}
         fun find k root {{
            join search t depth {{ switch t {{ leaf {{ return pair(depth nil) }} node {{
                let x = field t node 1 let deeper = depth + 1
                if k < x {{ let l = field t node 0 jump search(l deeper) }} {{
                    if x == k {{ return depth }} {{ let r = field t node 2 jump search(r deeper) }} }} }} }} }}
            jump search(root 0) }}
         fun ceiling k root {{
            join search t best {{ switch t {{ leaf {{ return best }} node {{
                let x = field t node 1
                if k < x {{ let l = field t node 0 jump search(l x) }} {{
                    if x < k {{ let r = field t node 2 jump search(r best) }} {{ return x }} }} }} }} }}
            jump search(root 0) }}
         fun larger a b {{ if a < b {{ return b }} {{ return a }} }} {evals}",
        edges.len()
    );
    agree(&text);
    let clif = emit_clif(&program(&text), &Options::default()).unwrap();
    for name in ["find", "ceiling", "larger"] {
        let code = clif.split_once(&format!("; {name}\n")).unwrap().1.split("\n}").next().unwrap();
        assert!(code.contains("select"), "{code}");
    }
}

#[test]
fn arithmetic_on_the_side_not_taken_does_no_harm() {
    let edges = edges();
    let evals = each(edges.len(), |it| {
        let edge = &edges[it];
        format!("eval a{it} {{ return steps({edge} 5) }} eval b{it} {{ return steps(27 {edge}) }}")
    });
    agree(&format!(
        "fun steps start other {{
            join loop k x y total {{
                if k == 0 {{ let p = pair(x y) return pair(total p) }} {{
                    let j = k -- 1 let parity = x % 2
                    join second z {{
                        join third d {{ let s = y * y let t = total + s let u = d % 4294967311 jump loop(j z u t) }}
                        if z < y {{ let d = y -- z jump third(d) }} {{ let e = z -- y jump third(e) }} }}
                    if parity == 0 {{ let h = x / 2 jump second(h) }} {{ let a = x * 3 let b = a + 1 jump second(b) }} }} }}
            jump loop(30 start other 0) }} {evals}"
    ));
}

#[test]
fn a_remainder_is_right_up_to_the_bound_of_its_operand() {
    let moduli = [3_u64, 251, 1_000_003, (1 << 62) - 1, (1 << 62) + 1, (1 << 63) - 1];
    let tests = each(moduli.len(), |it| {
        let (modulus, largest) = (moduli[it], moduli[it] - 1);
        let evals = each(4, |index| {
            format!(
                "eval e{it}_{index} {{ return f{it}({largest} {}) }}",
                [0, 1, 2, largest][index]
            )
        });
        format!(
            "fun f{it} x y {{ let a = x % {modulus} let b = y % {modulus} let sum = a + b
                let one = sum + 1 let two = sum + 2 let c = one % {modulus} let d = two % {modulus}
                let e = sum % {modulus} let p = pair(c d) return pair(e p) }} {evals}"
        )
    });
    agree(&tests);
}

#[test]
fn signed_operations_on_variables_and_literals() {
    let magnitudes = [0, 1, 31, 61, 62, 63, 64, 128].map(|bits| BigInt::from(1) << bits);
    let around = |power: &BigInt| [power - 1, power + 0, -power, -power - 1];
    let integers = magnitudes.iter().flat_map(around).chain([7, -7, 1_000_003].map(BigInt::from));
    let codes: Vec<String> = integers.map(|it| Signed::encode(&it).to_string()).collect();
    let operators = ["difference", "distance", "plus", "minus", "times", "quot", "floor", "euclid"];
    let all = |name: &str, parameters: &str, left: &str, right: &str| {
        let results = each(operators.len(), |index| {
            let operator = operators[index];
            format!("let x = {left} {operator} {right} let r{} = cons(x r{index})", index + 1)
        });
        format!(
            "fun {name} {parameters} {{ let r0 = nil {results}
                if {left} below {right} {{ return cons(1 r8) }} {{ return r8 }} }}"
        )
    };
    let list = each(codes.len(), |it| format!("let l{} = cons({} l{it})", it + 1, codes[it]));
    let tables = each(codes.len(), |index| {
        let code = &codes[index];
        format!(
            "{} eval literal{index} {{ let f = closure f{index}() return table(f) }}
             eval variable{index} {{ let f = closure all({code}) return table(f) }}",
            all(&format!("f{index}"), "a", "a", code)
        )
    });
    agree(&format!(
        "{MAP} fun table f {{ let l0 = nil {list} return map(f l{}) }} {} {tables}",
        codes.len(),
        all("all", "a b", "a", "b")
    ));
}

#[test]
fn a_loop_that_squares_integers_leaves_its_fast_version_in_time() {
    let starts = [0_i64, 3, -3, (1 << 30) - 1, 1 << 30, -1 << 30, !(1 << 30), 1 << 31, -1 << 62];
    let evals = each(starts.len().pow(2), |index| {
        let [x, y] = [index / starts.len(), index % starts.len()]
            .map(|it| Signed::encode(&starts[it].into()));
        format!("eval e{index} {{ return orbit({x} {y}) }}")
    });
    for (rounding, scale) in
        [("quot", 1_u64 << 28), ("floor", 1 << 28), ("quot", 1), ("quot", 1 << 61)]
    {
        agree(&format!(
            "fun orbit a b {{
                join loop k x y {{ if k == 0 {{ return pair(x y) }} {{
                    let j = k -- 1 let xx = x times x let yy = y times y let xy = x times y
                    let d = xx minus yy let e = d {rounding} {scale} let f = xy {rounding} {scale}
                    let g = f times 2 let u = e plus a let v = g minus 1 jump loop(j u v) }} }}
                jump loop(4 a b) }} {evals}"
        ));
    }
}

#[test]
fn a_counted_loop_tests_its_counter_once_for_several_rounds() {
    let evals = each(11 * 6, |it| {
        format!("eval e{it} {{ return f({} {}) }}", it % 11, (1_u64 << 62) - 9 * (it as u64 / 11))
    });
    agree(&format!(
        "fun f count start {{
            join loop k x {{ if k == 0 {{ return x }} {{
                let j = k -- 1 let y = x + k
                if j == 6 {{ let z = y + 2 jump loop(j z) }} {{ jump loop(j y) }} }} }}
            jump loop(count start) }} {evals}"
    ));
}

#[test]
fn an_unrolled_loop_may_end_or_overflow_in_any_round() {
    let evals = each(8 * 8, |it| {
        format!("eval e{it} {{ return f({} {}) }}", it % 8, (1_u64 << 62) - 1 - it as u64 / 8)
    });
    agree(&format!(
        "fun f count start {{
            join loop k x seen {{ if k == 0 {{ return pair(x seen) }} {{
                let j = k -- 1 let y = x + 1 let more = cons(y seen) jump loop(j y more) }} }}
            jump loop(count start nil) }} {evals}"
    ));
}
