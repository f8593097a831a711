//! Random types, and random patterns and expressions of a given type.

use fastrand::Rng;

use crate::types::{Domain, Head, Substitution, Type, function, kept, named, plain};

pub const LIBRARY: &str = include_str!("library.ma");

const CONSTRUCTORS: [&str; 14] = [
    "succ : Nat -> Nat",
    "succ : Nat -> Nat",
    "cons : [A : Set] -> A -> List A -> List A",
    "cons : [A : Set] -> A -> List A -> List A",
    "leaf : [A : Set] -> A -> Tree A",
    "fork : [A : Set] -> Tree A -> [Bool] -> Tree A -> Tree A",
    "both : [A : Set] -> A -> A -> Two A",
    "duo : [A : Set] -> A -> Nat -> Duo A",
    "ssucc # : SNat # -> SNat #",
    "more : [A : Set] -> A -> CoList A -> CoList A",
    "next # : [A : Set] -> A -> Stream A # -> Stream A #",
    "szero # : SNat #",
    "nil : [A : Set] -> List A",
    "stop : [A : Set] -> CoList A",
];

pub struct Generator {
    pub random: Rng,
    /// Ends each global name, so that programs can share a file.
    suffix: String,
    name_count: usize,
    /// The library, the program's definitions so far, and then the local variables.
    pub scope: Vec<Head>,
    library_size: usize,
    /// The type variables in scope. Each comes with a variable of that type.
    pub type_variables: Vec<Type>,
    /// The erased variables before this place in `scope` may be used: an erased position lies between.
    erased_up_to: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let functions = LIBRARY.lines().filter_map(|line| line.split_once("fun ")).map(|it| it.1);
        let constructors = CONSTRUCTORS.into_iter().filter_map(Head::parse);
        let constructors = constructors.map(|head| Head { takes_variables: false, ..head });
        let scope: Vec<Head> = functions.filter_map(Head::parse).chain(constructors).collect();
        Generator {
            random: Rng::with_seed(seed),
            suffix: format!("_{seed}"),
            name_count: 0,
            library_size: scope.len(),
            scope,
            type_variables: Vec::new(),
            erased_up_to: 0,
        }
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    pub fn choose<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())].clone()
    }

    /// One in so many lies around a power of two at which a number, or a packed one, outgrows its word.
    pub fn numeral(&mut self, odds: u32) -> String {
        if !self.one_in(odds) {
            return self.random.usize(0..=5).to_string();
        }
        let power = 1u128 << self.choose(&[31, 32, 56, 58, 59, 60, 61, 62, 63, 64, 100]);
        (power + self.random.u128(0..=4) - 3).to_string()
    }

    pub fn local_name(&mut self, stem: &str) -> String {
        self.name_count += 1;
        format!("{stem}{}", self.name_count)
    }

    pub fn global_name(&mut self, stem: &str) -> String {
        self.local_name(stem) + &self.suffix
    }

    /// Forgets afterwards whatever `work` brings into scope.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (heads, variables) = (self.scope.len(), self.type_variables.len());
        let result = work(self);
        self.scope.truncate(heads);
        self.type_variables.truncate(variables);
        result
    }

    pub fn bind(&mut self, domain: &Domain) -> String {
        let name = self.local_name("x");
        self.scope
            .push(Head { is_erased: domain.is_erased, ..Head::new(&name, domain.ty.clone()) });
        name
    }

    pub fn ty(&mut self, depth: u32) -> Type {
        if depth == 0 || self.one_in(2) {
            let mut simple = self.type_variables.clone();
            simple.extend(["Nat", "Nat", "Nat", "Bool"].map(plain));
            return self.choose(&simple);
        }
        let (inner, infinity) = (self.ty(depth - 1), plain("#"));
        match self.random.u32(..16) {
            0..=2 => named("List", &[&inner]),
            3..=6 => function(&[self.domain(depth - 1)], &inner),
            7 | 8 => Type::Pair(Box::new(self.domain(depth - 1)), Box::new(inner)),
            9..=11 => named(self.choose(&["Stream", "Stream", "Str"]), &[&inner, &infinity]),
            12 => named("SNat", &[&infinity]),
            _ => named(self.choose(&["Tree", "Two", "Duo", "CoList", "Later"]), &[&inner]),
        }
    }

    pub fn domain(&mut self, depth: u32) -> Domain {
        Domain { ty: self.ty(depth), is_erased: self.one_in(4) }
    }

    pub fn domains(&mut self, most: usize) -> Vec<Domain> {
        (0..self.random.usize(..=most)).map(|_| self.domain(2)).collect()
    }

    /// A pattern that may fail. Its variables come into scope.
    pub fn pattern(&mut self, domain: &Domain, depth: u32) -> String {
        let forms = pattern_forms(&domain.ty);
        if domain.is_erased || depth == 0 || forms.is_empty() || self.one_in(3) {
            return if self.one_in(12) { "_".into() } else { self.bind(domain) };
        }
        if domain.ty == plain("Nat") && self.one_in(4) {
            return self.random.u32(..4).to_string();
        }
        let form = self.choose(&forms);
        self.constructor_pattern(&form, depth - 1)
    }

    pub fn constructor_pattern(&mut self, (head, fields): &Form, depth: u32) -> String {
        let fields: Vec<String> = fields.iter().map(|field| self.pattern(field, depth)).collect();
        match *head {
            "," => format!("({})", fields.join(", ")),
            _ => format!("({head} {})", fields.join(" ")),
        }
    }

    pub fn argument(&mut self, domain: &Domain, depth: u32) -> String {
        let outer = self.erased_up_to;
        if domain.is_erased {
            self.erased_up_to = self.scope.len();
        }
        let text = self.expression(&domain.ty, if domain.is_erased { depth.min(1) } else { depth });
        self.erased_up_to = outer;
        text
    }

    /// Always an atom, or in parentheses.
    pub fn expression(&mut self, ty: &Type, depth: u32) -> String {
        let special = match self.random.u32(..12) {
            _ if depth == 0 => self.application(ty, self.library_size, 0),
            0 => Some(self.case(ty, depth - 1)),
            1 => Some(self.local_definition(ty, depth - 1)),
            2..=6 => self.application(ty, self.library_size, depth),
            7..=9 => self.application(ty, 0, depth),
            _ => None,
        };
        special.unwrap_or_else(|| self.introduction(ty, depth.saturating_sub(1)))
    }

    /// Applies one of the heads from `first` on. At depth 0 it takes no arguments.
    fn application(&mut self, ty: &Type, first: usize, depth: u32) -> Option<String> {
        let mut uses: Vec<(&Head, Vec<&Domain>, Substitution)> = Vec::new();
        let heads = self.scope.iter().enumerate().skip(first);
        for (_, head) in heads.filter(|(place, it)| !it.is_erased || *place < self.erased_up_to) {
            let (mut domains, mut result) = (Vec::new(), &head.ty);
            loop {
                let mut found = Substitution::new();
                // A type variable comes with a value, so it cannot stand for `Empty`.
                if result.matches(ty, &head.variables, &mut found)
                    && found.values().all(|it| *it != plain("Empty"))
                {
                    uses.push((head, domains.clone(), found));
                }
                match result {
                    Type::Function(from, to) if depth > 0 && from.ty != plain("Empty") => {
                        domains.push(from);
                        result = to;
                    }
                    _ => break,
                }
            }
        }
        // Among a program's own names the latest are favoured, recursive calls above all.
        let mut pick = || self.random.usize(..uses.len().max(1));
        let choice = if first == 0 { pick() } else { pick().max(pick()) };
        let (head, domains, mut values) = uses.into_iter().nth(choice)?;
        let (head, domains): (Head, Vec<Domain>) =
            (head.clone(), domains.into_iter().cloned().collect());
        let mut words = vec![head.text];
        for variable in head.variables {
            let is_size = variable.starts_with(char::is_lowercase);
            let default = if is_size { plain("#") } else { self.ty(depth.min(1)) };
            let value = values.entry(variable).or_insert(default);
            words.extend(head.takes_variables.then(|| value.to_string()));
        }
        for domain in domains {
            words.push(
                self.argument(&Domain { ty: domain.ty.substitute(&values), ..domain }, depth - 1),
            );
        }
        Some(format!("({})", words.join(" ")))
    }

    fn case(&mut self, ty: &Type, depth: u32) -> String {
        let subject = kept(self.ty(2));
        let scrutinee = self.expression(&subject.ty, depth);
        let mut branches = Vec::new();
        let mut branch = |this: &mut Self, pattern: &dyn Fn(&mut Self) -> String| {
            branches.push(
                this.scoped(|this| format!("{} -> {}", pattern(this), this.expression(ty, depth))),
            )
        };
        let forms = pattern_forms(&subject.ty);
        if !forms.is_empty() && self.one_in(2) {
            forms.iter().for_each(|form| branch(self, &|this| this.constructor_pattern(form, 0)));
        } else {
            branch(self, &|this| this.pattern(&subject, 3));
            branch(self, &|this| this.pattern(&subject, 0));
        }
        format!("(case {scrutinee} : {} {{ {} }})", subject.ty, branches.join("; "))
    }

    fn local_definition(&mut self, ty: &Type, depth: u32) -> String {
        let domain = Domain { ty: self.ty(2), is_erased: self.one_in(8) };
        let value = self.argument(&domain, depth);
        self.scoped(|this| {
            let name = this.bind(&domain);
            let name = if domain.is_erased { format!("[{name}]") } else { name };
            format!("(let {name} : {} = {value} in {})", domain.ty, this.expression(ty, depth + 1))
        })
    }

    /// A form that needs only expressions of smaller types, so that generation ends.
    fn introduction(&mut self, ty: &Type, depth: u32) -> String {
        let (name, arguments) = match ty {
            Type::Function(from, to) => return self.lambda(from, to, depth),
            Type::Pair(first, second) => {
                return format!(
                    "({}, {})",
                    self.argument(first, depth),
                    self.expression(second, depth)
                );
            }
            Type::Named(name, arguments) => (name.as_str(), &arguments[..]),
        };
        let (coin, size_name) = (self.random.bool(), self.local_name("j"));
        let number = if self.one_in(12) { self.random.u32(..40) } else { self.random.u32(..5) };
        let mut inner = || self.expression(&arguments[0], depth);
        match (name, arguments) {
            ("Nat" | "SNat", _) => number.to_string(),
            ("Bool", _) => coin.to_string(),
            ("List", _) if coin => "nil".into(),
            ("List", _) => format!("(cons {} (cons {} nil))", inner(), inner()),
            ("Tree", _) => format!("(fork (leaf {}) {coin} tip)", inner()),
            ("Two", _) => format!("(both {} {})", inner(), inner()),
            ("Duo", _) => format!("(record {{ one = {}; other = add {number} 1 }})", inner()),
            ("CoList", _) => format!("(more {} stop)", inner()),
            ("Later", _) => format!("(\\ {size_name} -> {})", inner()),
            ("Stream", [element, size]) => format!("(repeat {element} {size} {})", inner()),
            ("Str", [element, size]) => format!("(constant {element} {size} {})", inner()),
            _ => {
                let witness = self.scope.iter().find(|head| head.ty == *ty && !head.is_erased);
                witness.expect("a type variable comes with a value").text.clone()
            }
        }
    }

    fn lambda(&mut self, from: &Domain, to: &Type, depth: u32) -> String {
        if from.ty == plain("Empty") {
            let proof = self.local_name("p");
            return format!("(\\ {proof} -> absurd {to} {proof})");
        }
        self.scoped(|this| format!("(\\ {} -> {})", this.bind(from), this.expression(to, depth)))
    }
}

/// A constructor as a pattern starts, and its fields.
pub type Form = (&'static str, Vec<Domain>);

/// Forms that together cover a type, if it can be matched.
pub fn pattern_forms(ty: &Type) -> Vec<Form> {
    let (itself, nat) = (|| kept(ty.clone()), kept(plain("Nat")));
    let (name, arguments) = match ty {
        Type::Function(..) => return Vec::new(),
        Type::Pair(first, second) => {
            return vec![(",", vec![(**first).clone(), kept((**second).clone())])];
        }
        Type::Named(name, arguments) => (name.as_str(), arguments),
    };
    let inner = || kept(arguments[0].clone());
    match name {
        "Nat" => vec![("zero", vec![]), ("succ", vec![itself()])],
        "SNat" => vec![("szero .#", vec![]), ("ssucc .#", vec![itself()])],
        "Bool" => vec![("true", vec![]), ("false", vec![])],
        "List" => vec![("nil", vec![]), ("cons", vec![inner(), itself()])],
        "CoList" => vec![("stop", vec![]), ("more", vec![inner(), itself()])],
        "Two" => vec![("both", vec![inner(), inner()])],
        "Duo" => vec![("duo", vec![inner(), nat])],
        "Stream" if arguments[1] == plain("#") => vec![("next .#", vec![inner(), itself()])],
        "Tree" => {
            let mark = Domain { ty: plain("Bool"), is_erased: true };
            vec![("tip", vec![]), ("leaf", vec![inner()]), ("fork", vec![itself(), mark, itself()])]
        }
        _ => Vec::new(),
    }
}
