//! Random modules, with no hidden argument or size written. Each must check, agree under
//! `--verify`, and print the same after `--emit explicit`. A twin whose recursion lets an argument
//! grow, or a stream wait for itself, must be refused.
//!
//! ```text
//! MODULES=2000 FIRST_SEED=0 cargo test --release --test generated modules
//! ```

use std::path::Path;
use std::process::Command;

use fastrand::Rng;

use crate::{setting, support};

const PROGRAMS_IN_A_FILE: u64 = 10;

const LIBRARY: &str = "import Lib.Base
let id {A : Set} (x : A) : A = x
let on {A, B : Set} (x : A) (f : A -> B) : B = f x
fun fst : {A, B : Set} -> A & B -> A { fst (a, _) = a }
fun orElse : {A : Set} -> A -> Maybe A -> A { orElse a nothing = a; orElse _ (just a) = a }
fun andThen : {A, B : Set} -> Maybe A -> (A -> Maybe B) -> Maybe B { andThen nothing _ = nothing; andThen (just a) k = k a }
fun each : {A, B : Set} -> List A -> (A -> List B) -> List B { each [] _ = []; each (a :: as) k = k a ++ each as k }
infixl 1 >>= = andThen
infixl 1 >>= = each
fun drop : {A : Set} -> Nat -> List A -> List A { drop (succ n) (_ :: xs) = drop n xs; drop _ xs = xs }
fun deal : {A : Set} -> List A -> List A & List A { deal [] = ([], []); deal (x :: xs) = let (a, b) = deal xs in (x :: b, a) }
fun length : {A : Set} -> List A -> Nat { length [] = 0; length (_ :: xs) = succ (length xs) }
";

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Nat,
    Bool,
    List,
}

struct Generator {
    random: Rng,
    /// Variables, and the recursive call, each with its type.
    atoms: Vec<(String, Type)>,
    names: u32,
}

impl Generator {
    fn with<T>(&mut self, ty: Type, work: impl FnOnce(&mut Self, &str) -> T) -> T {
        self.names += 1;
        let name = format!("v{}", self.names);
        self.atoms.push((name.clone(), ty));
        let result = work(self, &name);
        self.atoms.pop();
        result
    }

    fn function(&mut self, result: Type, depth: u32) -> String {
        self.with(Type::Nat, |it, x| format!("(\\ {x} -> {})", it.expression(result, depth)))
    }

    fn expression(&mut self, ty: Type, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            let atoms: Vec<&String> =
                self.atoms.iter().filter(|it| it.1 == ty).map(|it| &it.0).collect();
            let constant = match ty {
                Type::Nat => format!("(id @Nat {})", self.random.u8(..4)),
                Type::Bool => "true".to_owned(),
                Type::List => "(id @(List Nat) [2, 0])".to_owned(),
            };
            return self.random.choice(atoms).cloned().unwrap_or(constant);
        };
        let [number, test, list] =
            [Type::Nat, Type::Bool, Type::List].map(|it| self.expression(it, depth / 2));
        let same = self.expression(ty, depth);
        let text = match (self.random.u8(..9), ty) {
            (0, _) => format!("if {test} then {same} else {}", self.expression(ty, depth)),
            (1, _) => self.with(Type::List, |it, xs| {
                format!("let {xs} = {list} in {}", it.expression(ty, depth))
            }),
            (2, _) => self.with(Type::Nat, |it, x| {
                format!("case {list} {{ [] -> {same}; {x} :: _ -> {} }}", it.expression(ty, depth))
            }),
            (3, _) => self.with(Type::Nat, |it, x| {
                format!("on ({number}, {test}) (\\ ({x}, _) -> {})", it.expression(ty, depth))
            }),
            (4, _) => self.with(Type::Nat, |it, x| {
                format!(
                    "orElse {same} (do {{ {x} <- just {number}; just {} }})",
                    it.expression(ty, depth)
                )
            }),
            (5 | 6, Type::Nat) => format!("{same} + {number} - 1"),
            (_, Type::Nat) => format!("length {list} + {same}"),
            (_, Type::Bool) => format!("{number} <= {}", self.expression(Type::Nat, depth)),
            (5, Type::List) => format!("{number} :: {same}"),
            (6, Type::List) => format!("map {} {same}", self.function(Type::Nat, depth / 2)),
            (7, Type::List) => self.with(Type::Nat, |it, x| {
                format!("do {{ {x} <- {same}; [{}] }}", it.expression(Type::Nat, depth / 2))
            }),
            (_, Type::List) => format!("{same} ++ [{number}]"),
        };
        format!("({text})")
    }

    /// A list that is no longer than `list`, as its type shows.
    fn no_longer(&mut self, list: String) -> String {
        (0..self.random.u8(..4)).fold(list, |list, _| match self.random.u8(..8) {
            0 => format!("(filter {} {list})", self.function(Type::Bool, 1)),
            1 => format!("(map {} {list})", self.function(Type::Nat, 1)),
            2 => format!("(drop {} {list})", self.expression(Type::Nat, 1)),
            3 => format!("(fst (deal {list}))"),
            4 => format!("(let (_, rest) = deal {list} in rest)"),
            5 => format!("(on {list} id)"),
            6 => format!("(case {list} {{ _ :: rest -> rest; whole -> whole }})"),
            _ => format!("(orElse xs (just {list}))"),
        })
    }

    /// A stream that is as deep as `stream`, as its type shows.
    fn as_deep(&mut self, stream: String) -> String {
        (0..self.random.u8(..3)).fold(stream, |stream, _| match self.random.u8(..4) {
            0 => format!("(smap {} {stream})", self.function(Type::Nat, 1)),
            1 => format!("(let s = {stream} in zipWith (+) s s)"),
            2 => format!("({} :: {stream})", self.expression(Type::Nat, 1)),
            _ => format!("(id {stream})"),
        })
    }
}

/// Two definitions and their evals. If it is not sound, one of the two loops.
fn program(seed: u64, is_sound: bool) -> String {
    let atoms = vec![("n".to_owned(), Type::Nat)];
    let mut it = Generator { random: Rng::with_seed(seed), atoms, names: 0 };
    let is_list_wrong = it.random.bool();
    let (ty, name) = if it.random.bool() { (Type::Nat, "Nat") } else { (Type::List, "List Nat") };
    let (stream, first) = (it.as_deep(format!("(s{seed} (succ n))")), it.expression(Type::Nat, 2));
    let stream = if is_sound || is_list_wrong {
        format!("{first} :: {stream}")
    } else {
        format!("zipWith (+) ({first} :: {stream}) (s{seed} n)")
    };
    let base = it.expression(ty, 2);
    it.atoms.extend([("x".to_owned(), Type::Nat), ("xs".to_owned(), Type::List)]);
    let smaller = it.no_longer("xs".to_owned());
    let argument =
        if is_sound || !is_list_wrong { smaller } else { format!("(x :: xs ++ {smaller})") };
    let call = format!("f{seed} {argument} {}", it.expression(Type::Nat, 1));
    let step =
        it.with(ty, |it, result| format!("let {result} = {call} in {}", it.expression(ty, 3)));
    format!(
        "fun f{seed} : List Nat -> Nat -> {name} {{ f{seed} [] n = {base}; f{seed} (x :: xs) n = {step} }}
cofun s{seed} : Nat -> Stream Nat {{ s{seed} n = {stream} }}
eval let a{seed} = (f{seed} [3, 0, 2] 1, nth 2 (s{seed} 1))\n"
    )
}

fn compile(flags: &[&str], path: &Path, text: &str) -> support::Outcome {
    std::fs::write(path, text).unwrap();
    let library = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/library");
    support::run(Command::new(support::COMPILER).args(["-I", library]).args(flags).arg(path), b"")
}

#[test]
fn generated_modules_check_and_agree() {
    let first = setting("FIRST_SEED", 0);
    for start in (first..first + setting("MODULES", 30)).step_by(PROGRAMS_IN_A_FILE as usize) {
        let seeds = start..start + PROGRAMS_IN_A_FILE;
        let text = |is_sound| {
            seeds.clone().fold(LIBRARY.to_owned(), |text, seed| text + &program(seed, is_sound))
        };
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("module-{start}.ma"));

        let verified = compile(&["--verify", "--inputs=3", "--steps=5000"], &path, &text(true))
            .expect_status(0);
        assert!(verified.stdout.contains("no difference"), "{}: {verified:?}", path.display());
        let printed = compile(&["--eval"], &path, &text(true)).expect_status(0).stdout;
        assert_eq!(printed.lines().count() as u64, PROGRAMS_IN_A_FILE);
        let explicit = compile(&["--emit", "explicit"], &path, &text(true)).expect_status(0).stdout;
        assert_eq!(
            compile(&["--eval"], &path, &explicit).expect_status(0).stdout,
            printed,
            "{}",
            path.display()
        );

        let errors = compile(&["--check"], &path, &text(false)).expect_status(1).stderr;
        assert_eq!(
            errors.matches(" [may-not-").count() as u64,
            PROGRAMS_IN_A_FILE,
            "{}: {errors}",
            path.display()
        );
        std::fs::remove_file(&path).unwrap();
    }
}
