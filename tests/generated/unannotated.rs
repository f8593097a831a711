//! Random expressions that ML would infer, with no local type written. Each must check, whatever
//! the order in which its lambdas, patterns and operators learn their types.
//!
//! ```text
//! EXPRESSIONS=5000 FIRST_SEED=0 cargo test --release --test generated unannotated
//! ```

use std::fmt;
use std::path::Path;
use std::process::Command;

use fastrand::Rng;

use crate::{setting, support};

#[derive(Clone, PartialEq)]
enum Type {
    Nat,
    Bool,
    Char,
    List(Box<Type>),
    Maybe(Box<Type>),
    Pair(Box<[Type; 2]>),
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Nat => write!(out, "Nat"),
            Type::Bool => write!(out, "Bool"),
            Type::Char => write!(out, "Char"),
            Type::List(element) => write!(out, "(List {element})"),
            Type::Maybe(element) => write!(out, "(Maybe {element})"),
            Type::Pair(parts) => write!(out, "({} & {})", parts[0], parts[1]),
        }
    }
}

struct Generator {
    random: Rng,
    /// The variable `vN` has the type at position N.
    variables: Vec<Type>,
}

impl Generator {
    fn ty(&mut self, depth: u32) -> Type {
        match self.random.u32(..if depth == 0 { 3 } else { 7 }) {
            0 => Type::Nat,
            1 => Type::Bool,
            2 => Type::Char,
            3 => Type::List(self.ty(depth - 1).into()),
            4 => Type::Maybe(self.ty(depth - 1).into()),
            _ => Type::Pair([self.ty(depth - 1), self.ty(depth - 1)].into()),
        }
    }

    fn pattern(&mut self, ty: &Type) -> String {
        if let Type::Pair(parts) = ty
            && self.random.u32(..4) > 0
        {
            return format!("({}, {})", self.pattern(&parts[0]), self.pattern(&parts[1]));
        }
        self.variables.push(ty.clone());
        format!("v{}", self.variables.len() - 1)
    }

    /// Patterns for `bound`, and an expression under them.
    fn under(&mut self, bound: &[&Type], ty: &Type, depth: u32) -> (String, String) {
        let outside = self.variables.len();
        let patterns: Vec<_> = bound.iter().map(|it| self.pattern(it)).collect();
        let body = self.expression(ty, depth);
        self.variables.truncate(outside);
        (patterns.join(" "), body)
    }

    fn expression(&mut self, ty: &Type, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            let latest = self.variables.iter().rposition(|it| it == ty);
            return latest.map_or_else(|| self.construction(ty, 0), |it| format!("v{it}"));
        };
        let other = self.ty(2);
        let (list, maybe) = (Type::List(other.clone().into()), Type::Maybe(other.clone().into()));
        let choice = self.random.u32(..9);
        if choice > 5 {
            return self.construction(ty, depth + 1);
        }
        let bound = if choice > 3 { &[ty, &other][..] } else { &[&other] };
        let (patterns, body) = self.under(bound, ty, depth);
        let mut of = |ty: &Type| self.expression(ty, depth);
        match choice {
            0 => format!("(let {patterns} = {} in {body})", of(&other)),
            1 => format!("(let g = \\ {patterns} -> {body} in g {})", of(&other)),
            2 => format!(
                "(case {} {{ nothing -> {}; just {patterns} -> {body} }})",
                of(&maybe),
                of(ty)
            ),
            3 => format!("(case {} {{ [] -> {}; {patterns} :: _ -> {body} }})", of(&list), of(ty)),
            4 => format!(
                "(let r = (foldl (\\ {patterns} -> {body}) {} {}, 0) in fst r)",
                of(ty),
                of(&list)
            ),
            _ => format!("(let g = \\ {patterns} -> {body} in foldl g {} {})", of(ty), of(&list)),
        }
    }

    fn construction(&mut self, ty: &Type, depth: u32) -> String {
        let (is_leaf, other) = (depth == 0, self.ty(0));
        let mut of = |ty: &Type| self.expression(ty, depth.saturating_sub(1));
        match ty {
            Type::Nat if is_leaf => "1".into(),
            Type::Nat => format!("({} + {})", of(ty), of(ty)),
            Type::Bool if is_leaf => "true".into(),
            Type::Bool => format!("({} == {})", of(&other), of(&other)),
            Type::Char if is_leaf => "'a'".into(),
            Type::Char => format!("(if {} then {} else 'b')", of(&Type::Bool), of(ty)),
            Type::List(element) if is_leaf => format!("[{}]", of(element)),
            Type::List(element) => format!("({} :: {})", of(element), of(ty)),
            Type::Maybe(element) if is_leaf => format!("(just {})", of(element)),
            Type::Maybe(_) => format!("(do {{ {}; {} }})", of(&Type::Maybe(other.into())), of(ty)),
            Type::Pair(parts) => format!("({}, {})", of(&parts[0]), of(&parts[1])),
        }
    }
}

#[test]
fn unannotated_expressions_check() {
    let first = setting("FIRST_SEED", 0);
    let mut text = String::from("import Std\n");
    for seed in first..first + setting("EXPRESSIONS", 200) {
        let mut it = Generator { random: Rng::with_seed(seed), variables: Vec::new() };
        let (argument, result, depth) = (it.ty(2), it.ty(2), it.random.u32(1..5));
        it.variables.push(argument.clone());
        let annotation = if it.random.bool() { format!(": {result}") } else { String::new() };
        let body = it.expression(&result, depth);
        text += &format!("let f{seed} (v0 : {argument}) {annotation} = {body}\n");
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("unannotated-{first}.ma"));
    std::fs::write(&path, text).unwrap();
    let mut command = Command::new(support::COMPILER);
    support::run(command.args(["--check", "--budget=1000000"]).arg(&path), b"").expect_status(0);
    std::fs::remove_file(&path).unwrap();
}
