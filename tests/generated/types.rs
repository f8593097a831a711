//! The types that the generator reasons about, and signatures read from text.

use std::collections::BTreeMap;
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// A data type with its arguments, a variable, or a size.
    Named(String, Vec<Type>),
    Function(Box<Domain>, Box<Type>),
    Pair(Box<Domain>, Box<Type>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Domain {
    pub ty: Type,
    pub is_erased: bool,
}

pub type Substitution = BTreeMap<String, Type>;

pub fn named(name: &str, arguments: &[&Type]) -> Type {
    Type::Named(name.to_owned(), arguments.iter().copied().cloned().collect())
}

pub fn plain(name: &str) -> Type {
    named(name, &[])
}

pub fn kept(ty: Type) -> Domain {
    Domain { ty, is_erased: false }
}

pub fn function(domains: &[Domain], result: &Type) -> Type {
    let arrow = |to, from: &Domain| Type::Function(Box::new(from.clone()), Box::new(to));
    domains.iter().rev().fold(result.clone(), arrow)
}

impl Type {
    /// Whether `self` becomes `target` for some values of the `variables`, which go into `found`.
    pub fn matches(&self, target: &Type, variables: &[String], found: &mut Substitution) -> bool {
        match (self, target) {
            (Type::Named(name, _), _) if variables.contains(name) => {
                found.entry(name.clone()).or_insert_with(|| target.clone()) == target
            }
            (Type::Named(name, arguments), Type::Named(other, targets)) => {
                let mut pairs = arguments.iter().zip(targets);
                name == other && pairs.all(|(ty, target)| ty.matches(target, variables, found))
            }
            (Type::Function(from, to), Type::Function(target_from, target_to))
            | (Type::Pair(from, to), Type::Pair(target_from, target_to)) => {
                from.is_erased == target_from.is_erased
                    && from.ty.matches(&target_from.ty, variables, found)
                    && to.matches(target_to, variables, found)
            }
            _ => false,
        }
    }

    pub fn substitute(&self, values: &Substitution) -> Type {
        let domain = |it: &Domain| Box::new(Domain { ty: it.ty.substitute(values), ..*it });
        match self {
            Type::Named(name, arguments) => values.get(name).cloned().unwrap_or_else(|| {
                Type::Named(
                    name.clone(),
                    arguments.iter().map(|it| it.substitute(values)).collect(),
                )
            }),
            Type::Function(from, to) => {
                Type::Function(domain(from), Box::new(to.substitute(values)))
            }
            Type::Pair(first, second) => {
                Type::Pair(domain(first), Box::new(second.substitute(values)))
            }
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Named(name, arguments) if arguments.is_empty() => out.write_str(name),
            Type::Named(name, arguments) => {
                write!(out, "({name}")?;
                arguments.iter().try_for_each(|argument| write!(out, " {argument}"))?;
                out.write_str(")")
            }
            Type::Function(from, to) => write!(out, "({from} -> {to})"),
            Type::Pair(first, second) => write!(out, "({first} & {second})"),
        }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_erased { write!(out, "[{}]", self.ty) } else { self.ty.fmt(out) }
    }
}

/// Something that can head an application.
#[derive(Clone, Debug)]
pub struct Head {
    pub text: String,
    /// The types and sizes that it is generic in. A size's name starts in lower case.
    pub variables: Vec<String>,
    /// A constructor's are not written.
    pub takes_variables: bool,
    pub ty: Type,
    pub is_erased: bool,
}

impl Head {
    pub fn new(text: impl Into<String>, ty: Type) -> Head {
        Head {
            text: text.into(),
            variables: Vec::new(),
            takes_variables: true,
            ty,
            is_erased: false,
        }
    }

    /// Reads `name : [A, B : Set] -> [i : Size] -> type`. Any other named binder gives nothing.
    pub fn parse(signature: &str) -> Option<Head> {
        let (text, mut rest) = signature.split_once(" : ")?;
        let mut variables = Vec::new();
        while let Some((binder, after)) =
            rest.strip_prefix('[').and_then(|it| it.split_once("] -> "))
            && let Some((names, "Set" | "Size")) = binder.split_once(" : ")
        {
            variables.extend(names.split(", ").map(String::from));
            rest = after;
        }
        let spaced = ["(", ")", "[", "]"]
            .iter()
            .fold(rest.to_owned(), |text, bracket| text.replace(bracket, &format!(" {bracket} ")));
        let mut tokens: Vec<&str> = spaced.split_whitespace().rev().collect();
        (!rest.contains(':'))
            .then(|| Head { variables, ..Head::new(text, parse_type(&mut tokens)) })
    }
}

/// The next token is last.
fn parse_type(tokens: &mut Vec<&str>) -> Type {
    let is_erased = tokens.last() == Some(&"[");
    let mut ty = parse_atom(tokens);
    while let Type::Named(_, arguments) = &mut ty
        && !matches!(tokens.last(), None | Some(&(")" | "]" | "->")))
    {
        arguments.push(parse_atom(tokens));
    }
    match tokens.pop_if(|token| *token == "->") {
        Some(_) => function(&[Domain { ty, is_erased }], &parse_type(tokens)),
        None => ty,
    }
}

fn parse_atom(tokens: &mut Vec<&str>) -> Type {
    match tokens.pop().expect("a type") {
        "(" | "[" => (parse_type(tokens), tokens.pop()).0,
        name => plain(name),
    }
}
