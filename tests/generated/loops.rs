//! Random programs with the shapes that the last passes and the back end look for: short loops on
//! numbers, walks over trees, searches through lists, and quotients of long numbers.

use crate::expressions::Generator;

/// Gives the definitions, and the name of one of type `Nat -> Nat -> Nat` that uses the others.
pub fn definitions(generator: &mut Generator) -> (String, String) {
    let kinds: [fn(&mut Generator) -> String; 6] =
        [counted, counted, walk, walk, search, long_quotient];
    let text = generator.choose(&kinds)(generator);
    let suffix = generator.global_name("z");
    (text.replace('@', &suffix), format!("entry{suffix}"))
}

/// Mostly a variable, or a product or a sum of two.
fn term(generator: &mut Generator, variables: &[&str], depth: u32) -> String {
    if depth == 0 || generator.one_in(4) {
        return if generator.one_in(5) {
            generator.numeral(6)
        } else {
            generator.choose(variables).into()
        };
    }
    let [left, right] = [(); 2].map(|()| term(generator, variables, depth - 1));
    match generator.choose(&["add", "add", "minus", "mul", "square", "div"]) {
        "square" => format!("(mul {left} {left})"),
        operator => format!("({operator} {left} {right})"),
    }
}

/// A loop that is entered after a call, which has left its invariants in the frame. The test in
/// each round keeps it from having a closed form.
fn counted(generator: &mut Generator) -> String {
    let counter = generator.choose(&["n", "(succ n)"]);
    let product = format!("(mul {counter} {})", generator.choose(&[counter, "k", "s"]));
    let variables = ["n", "k", "s", "t", &product];
    let [limit, first, second, other] =
        [1, 1, 1, 2].map(|depth| term(generator, &variables, depth));
    let count = generator.choose(&["a", "(minus 9 (minus 9 a))", "(minus 6 (minus 6 b))"]);
    let [k, s] = [(); 2].map(|()| term(generator, &["a", "b"], 1));
    format!(
        "fun slow@ : Nat -> Nat {{ slow@ 0 = 0; slow@ 1 = 1; slow@ (succ (succ n)) = add (slow@ n) (slow@ (succ n)) }}
fun loop@ : Nat -> Nat -> Nat -> Nat -> Nat
{{ loop@ zero k s t = add s t
; loop@ (succ n) k s t = case leq {product} {limit}
  {{ true -> loop@ n k {first} t; false -> loop@ n k {second} {} }} }}
let entry@ (a, b : Nat) : Nat = loop@ (add (slow@ (minus 4 (minus 4 b))) {count}) {k} {s} b",
        if generator.one_in(2) { "t" } else { &other }
    )
}

/// A tree with two constructors that some functions treat alike, and a leaf that takes a test.
fn walk(generator: &mut Generator) -> String {
    let extra = generator.choose(&["", "", " (z : Nat)"]);
    let (unused, given) = if extra.is_empty() { ("", "") } else { (" z", " n") };
    let step = |generator: &mut Generator| {
        let inner = generator.choose(&["k", "(succ k)", "(walk@ l k)"]);
        generator
            .choose(&[format!("walk@ r {inner}"), format!("add (walk@ l k) (walk@ r {inner})")])
    };
    let first = step(generator);
    let second = if generator.one_in(4) { step(generator) } else { first.clone() };
    let [small, large] = [(); 2].map(|()| term(generator, &["x", "k"], 1));
    let leaf = term(generator, &["n", "s"], 1);
    format!(
        "data T@ {{ end@; value@ (x : Nat); flagged@ (f : Bool) (x, y : Nat); one@ (l, r : T@); two@ (l, r : T@){extra} }}
fun grow@ : Nat -> Nat -> T@
{{ grow@ 0 s = value@ s; grow@ 1 s = one@ end@ (flagged@ (leq s 3) s 5)
; grow@ (succ (succ n)) s = case leq (half s) n
  {{ true -> one@ (grow@ (succ n) (succ s)) (grow@ n {leaf}); false -> two@ (grow@ n s) (grow@ (succ n) (half s)){given} }} }}
fun walk@ : T@ -> Nat -> Nat
{{ walk@ end@ k = k; walk@ (value@ x) k = case leq x k {{ true -> {small}; false -> {large} }}
; walk@ (flagged@ true x y) k = x; walk@ (flagged@ false x y) k = y
; walk@ (one@ l r) k = {first}; walk@ (two@ l r{unused}) k = {second} }}
let entry@ (a, b : Nat) : Nat = let t : T@ = grow@ (minus 5 (minus 5 a)) b in add (walk@ t a) (walk@ t 2)"
    )
}

/// An association list that grows while it is searched, and that may be copied by a loop that fills.
fn search(generator: &mut Generator) -> String {
    let [key, value] = [(); 2].map(|()| term(generator, &["n", "s", "(find@ n t)"], 1));
    let (pattern, build) = generator.choose(&[
        ("(row@ j v r)", "row@ KEY VALUE REST"),
        ("(cons (j, v) r)", "cons (KEY, VALUE) REST"),
    ]);
    let (ty, empty) =
        if pattern.contains("row") { ("T@", "end@") } else { ("(List (Nat & Nat))", "nil") };
    let cell = |key: &str, value: &str, rest: &str| {
        build.replace("KEY", key).replace("VALUE", value).replace("REST", rest)
    };
    let found = generator.choose(&["v", "add v (find@ j r)", "find@ v r"]);
    let table = generator.choose(&["t", "t", "(copy@ t)"]);
    format!(
        "data T@ {{ end@; row@ (key, value : Nat) (rest : T@) }}
fun find@ : Nat -> {ty} -> Nat
{{ find@ k {empty} = k; find@ k {pattern} = case leq j k {{ true -> {found}; false -> find@ k r }} }}
fun copy@ : {ty} -> {ty} {{ copy@ {empty} = {empty}; copy@ {pattern} = {} }}
fun grow@ : Nat -> Nat -> {ty} -> Nat
{{ grow@ zero s t = add (find@ s t) (find@ 0 t); grow@ (succ n) s t = grow@ n (find@ s t) ({}) }}
let entry@ (a, b : Nat) : Nat = grow@ (minus 7 (minus 7 a)) b {empty}",
        cell("v", "j", "(copy@ r)"),
        cell(&key, &value, table)
    )
}

/// A quotient that is at or next to a whole number, of operands that are long enough to estimate.
fn long_quotient(generator: &mut Generator) -> String {
    let digits: String = (0..1300).map(|_| generator.random.digit(10)).collect();
    let [factor, above, below] = [(); 3].map(|()| generator.choose(&["a", "b", "1", "3"]));
    let rest = generator.choose(&["0", "a", "d", "(half d)"]);
    format!(
        "fun long@ : Nat -> Nat -> Nat {{ long@ zero x = add x 1{digits}; long@ (succ n) x = mul 3 (long@ n x) }}
let entry@ (a, b : Nat) : Nat = let d : Nat = long@ (minus 2 a) b in
  div (minus (add (mul d {factor}) {above}) (add {rest} {below})) d"
    )
}
