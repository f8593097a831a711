//! Random programs on a type of integers of their own. Its operations are defined by cases, and some
//! have a slip in one clause, which must keep them from becoming machine arithmetic.

use crate::expressions::Generator;

/// `P` and `N` are the constructors, and `@` ends each name.
const BASICS: &str = "\
data Z@ { FIRST (n : Nat); SECOND (n : Nat) }
fun opposite@ : Nat -> Z@ { opposite@ zero = P 0; opposite@ (succ n) = N n }
let less@ (m, n : Nat) : Z@ = case leq n m { true -> P (minus m n); false -> N (minus n (succ m)) }
fun size@ : Z@ -> Nat { size@ (P n) = n; size@ (N n) = succ n }";

/// The results for `P m, P n`, then `P m, N n`, then `N m, P n`, and last `N m, N n`.
type Clauses = [&'static str; 4];

const SUM: Clauses = ["P (add m n)", "less@ m (succ n)", "less@ n (succ m)", "N (succ (add m n))"];
const OTHERS: [Clauses; 6] = [
    ["less@ m n", "P (succ (add m n))", "N (add m n)", "less@ n m"],
    [
        "P (mul m n)",
        "opposite@ (mul m (succ n))",
        "opposite@ (mul (succ m) n)",
        "P (mul (succ m) (succ n))",
    ],
    [
        "P (div m n)",
        "opposite@ (div m (succ n))",
        "opposite@ (div (succ m) n)",
        "P (div (succ m) (succ n))",
    ],
    [
        "P (div m n)",
        "opposite@ (div (add m n) (succ n))",
        "opposite@ (div (add m n) n)",
        "P (div (succ m) (succ n))",
    ],
    [
        "P (div m n)",
        "opposite@ (div m (succ n))",
        "opposite@ (div (add m n) n)",
        "P (succ (div m (succ n)))",
    ],
    ["P (add m (minus n m))", "P m", "P n", "N (minus m (minus m n))"],
];
const TESTS: [Clauses; 2] = [
    ["leq m n", "false", "true", "leq n m"],
    ["and (leq m n) (leq n m)", "false", "false", "and (leq m n) (leq n m)"],
];

/// Gives the definitions, and the name of one of type `Nat -> Nat -> Nat` that uses the others.
pub fn definitions(generator: &mut Generator) -> (String, String) {
    let [first, second] = [(); 2].map(|()| generator.choose(&OTHERS));
    let test = generator.choose(&TESTS);
    let operations =
        [("f", SUM, "Z@"), ("g", first, "Z@"), ("h", second, "Z@"), ("test", test, "Bool")];
    let mut parts = vec![BASICS.to_owned()];
    parts.extend(operations.map(|(name, clauses, ty)| operation(generator, name, clauses, ty)));
    let [x, y] = [(); 2].map(|()| expression(generator, 2));
    let step = generator.choose(&[
        format!("run@ k {x} {y}"),
        format!("f@ {x} (run@ k y x)"),
        format!("fold Z@ Z@ g@ (run@ k y x) (cons {x} (cons {y} nil))"),
    ]);
    parts.push(format!(
        "fun run@ : Nat -> Z@ -> Z@ -> Z@ {{ run@ zero x y = {}; run@ (succ k) x y = {step} }}",
        expression(generator, 1)
    ));
    parts.push(
        "let entry@ (a, b : Nat) : Nat = let z : Z@ = run@ (minus 3 (minus 3 b)) (less@ a 7) (less@ 4 b) in \
         add (size@ z) (size@ (f@ z (N 0)))"
            .into(),
    );
    let (suffix, order) = (generator.global_name("z"), generator.choose(&[["P", "N"], ["N", "P"]]));
    let text = parts.join("\n").replace("FIRST", order[0]).replace("SECOND", order[1]);
    let text = text.replace("P ", "up@ ").replace("N ", "down@ ").replace('@', &suffix);
    (text, format!("entry{suffix}"))
}

fn operation(generator: &mut Generator, name: &str, clauses: Clauses, ty: &str) -> String {
    let mut results = clauses.map(String::from);
    if generator.one_in(5) {
        let slip = &mut results[generator.random.usize(..4)];
        *slip = slip.replacen(
            generator.choose(&[" m", " n"]),
            generator.choose(&[" (succ m)", " n", " 1"]),
            1,
        );
    }
    let patterns = ["(P m) (P n)", "(P m) (N n)", "(N m) (P n)", "(N m) (N n)"];
    let clauses =
        patterns.iter().zip(results).map(|(left, right)| format!("{name}@ {left} = {right}"));
    format!("fun {name}@ : Z@ -> Z@ -> {ty}\n{{ {} }}", clauses.collect::<Vec<_>>().join("; "))
}

fn expression(generator: &mut Generator, depth: u32) -> String {
    if depth == 0 || generator.one_in(5) {
        let literal = format!("({} {})", generator.choose(&["P", "N"]), generator.numeral(8));
        return generator.choose(&["x", "y", &literal]).into();
    }
    let [left, right] = [(); 2].map(|()| expression(generator, depth - 1));
    match generator.choose(&["f", "g", "g", "h", "h", "test"]) {
        "test" => {
            format!("(if Z@ (test@ {left} {right}) {} {left})", expression(generator, depth - 1))
        }
        name => format!("({name}@ {left} {right})"),
    }
}
