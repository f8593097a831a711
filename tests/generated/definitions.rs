//! Random definitions. Each kind follows a scheme that the checker accepts as terminating.

use crate::expressions::{Generator, pattern_forms};
use crate::types::{Domain, Head, Type, function, kept, named, plain};
use crate::{integers, loops, representations};

const DEPTH: u32 = 3;

/// Whether the program has types of its own, behind one function on numbers.
pub fn has_entry(seed: u64) -> bool {
    seed.is_multiple_of(3)
}

/// A few definitions that use each other and the library, and something to print. A program that
/// has its file to itself may define `main`.
pub fn program(seed: u64, is_alone: bool) -> String {
    let mut generator = Generator::new(seed);
    if has_entry(seed) {
        let kind = match generator.random.u32(..6) {
            0 => integers::definitions,
            1 | 2 => loops::definitions,
            _ => representations::definitions,
        };
        let (text, entry) = kind(&mut generator);
        let main = if is_alone {
            format!("let main (a, b : Nat) : Nat = {entry} a b")
        } else {
            String::new()
        };
        return format!("-- Program {seed}\n{text}\n{main}\n\n");
    }
    let kinds: [fn(&mut Generator) -> String; 14] = [
        Generator::cycle,
        Generator::decision,
        Generator::recursive,
        Generator::recursive,
        Generator::recursive,
        Generator::arithmetic,
        Generator::arithmetic,
        Generator::stream,
        Generator::stream,
        Generator::copatterns,
        Generator::guarded,
        Generator::large_elimination,
        Generator::vector,
        Generator::abbreviation,
    ];
    let count = generator.random.usize(2..=4);
    let mut parts: Vec<String> =
        (0..count).map(|_| generator.choose(&kinds)(&mut generator)).collect();
    if is_alone && generator.one_in(4) {
        parts.push(generator.type_former());
    }
    parts.extend([generator.eval(), generator.eval()]);
    format!("-- Program {seed}\n{}\n\n", parts.join("\n"))
}

fn block(keyword: &str, signature: &str, clauses: &[String]) -> String {
    format!("{keyword} {signature}\n{{ {}\n}}", clauses.join("\n; "))
}

impl Generator {
    fn patterns(&mut self, domains: &[Domain], depth: u32) -> String {
        domains.iter().map(|domain| self.pattern(domain, depth)).collect::<Vec<_>>().join(" ")
    }

    fn arguments(&mut self, domains: &[Domain]) -> String {
        domains.iter().map(|domain| self.argument(domain, 2)).collect::<Vec<_>>().join(" ")
    }

    /// Applies the latest definition if it can, so that no program goes unused.
    fn eval(&mut self) -> String {
        let mut ty = self.scope.last().expect("the library is in scope").ty.clone();
        while let Type::Function(_, result) = ty {
            ty = *result;
        }
        if self.one_in(2) || !self.scope.last().is_some_and(|head| head.variables.is_empty()) {
            ty = self.ty(2);
        }
        format!("eval let {} : {ty} = {}", self.global_name("e"), self.expression(&ty, DEPTH))
    }

    fn abbreviation(&mut self) -> String {
        let (name, ty) = (self.global_name("a"), function(&self.domains(3), &self.ty(2)));
        let text = format!("let {name} : {ty} = {}", self.expression(&ty, DEPTH + 1));
        self.scope.push(Head::new(name, ty));
        text
    }

    /// One or two functions by structural recursion, perhaps polymorphic, with overlapping clauses.
    fn recursive(&mut self) -> String {
        let names: Vec<String> =
            (0..self.choose(&[1, 1, 1, 2])).map(|_| self.global_name("f")).collect();
        let variable = self.one_in(3).then(|| self.local_name("X"));
        let (ty, text) = self.scoped(|this| {
            this.type_variables.extend(variable.as_deref().map(plain));
            let element = this.ty(1);
            let subject = this.choose(&[
                plain("Nat"),
                named("List", &[&element]),
                named("Tree", &[&element]),
            ]);
            let scheme = Recursion {
                names: &names,
                variable: variable.as_deref(),
                subject,
                others: this.domains(3),
                result: this.ty(2),
            };
            let members: Vec<String> =
                names.iter().map(|name| this.member(name, &scheme)).collect();
            (scheme.ty(), members.join("\n"))
        });
        let head = |name| Head {
            variables: Vec::from_iter(variable.clone()),
            ..Head::new(name, ty.clone())
        };
        self.scope.extend(names.iter().map(head));
        if names.len() == 1 { text } else { format!("mutual {{\n{text}\n}}") }
    }

    fn member(&mut self, name: &str, scheme: &Recursion) -> String {
        let forms = pattern_forms(&scheme.subject);
        let overlapping: Vec<_> =
            (0..self.random.usize(..3)).map(|_| (self.choose(&forms), 2)).collect();
        let covering = forms.iter().map(|form| (form.clone(), 0));
        let clauses = overlapping.into_iter().chain(covering).map(|(form, depth)| {
            self.scoped(|this| {
                let prefix = match scheme.variable {
                    Some(variable) => format!("{variable} {}", this.bind(&kept(plain(variable)))),
                    None => String::new(),
                };
                let before = this.scope.len();
                let first = this.constructor_pattern(&form, depth);
                let smaller: Vec<Head> = this.scope[before..]
                    .iter()
                    .filter(|it| it.ty == scheme.subject)
                    .cloned()
                    .collect();
                // A clause may leave its last arguments to a lambda.
                let taken = scheme.others.len().saturating_sub(this.choose(&[0, 0, 0, 0, 1]));
                let rest = this.patterns(&scheme.others[..taken], depth);
                for part in smaller {
                    let call = format!("{} {prefix} {}", this.choose(scheme.names), part.text);
                    this.scope.push(Head::new(call, function(&scheme.others, &scheme.result)));
                }
                let body =
                    this.expression(&function(&scheme.others[taken..], &scheme.result), DEPTH);
                format!("{name} {prefix} {first} {rest} = {body}")
            })
        });
        let clauses: Vec<String> = clauses.collect();
        let binder = scheme.variable.map_or(String::new(), |it| format!("[{it} : Set] -> "));
        block("fun", &format!("{name} : {binder}{}", scheme.ty()), &clauses)
    }

    /// A function on numbers that is a sum, a product, a difference or a comparison, or nearly one.
    fn arithmetic(&mut self) -> String {
        let name = self.global_name("n");
        let steps = self.choose::<&[&str]>(&[
            &["zero y", "(succ x) y"],
            &["y zero", "y (succ x)"],
            &["zero y", "y zero", "(succ x) (succ y)"],
            &["0 y", "1 y", "(succ (succ x)) y"],
        ]);
        let (is_flipped, is_test) = (steps[0] == "y zero", self.one_in(5));
        let clauses = steps.iter().map(|patterns| {
            let is_step = patterns.contains('x');
            let variables: &[&str] = if is_step { &["x", "y"] } else { &["y"] };
            let body = match (is_step, is_test) {
                (false, false) => self.polynomial(variables, 1),
                (false, true) => self.choose(&["true", "false", "leq y 2"]).into(),
                (true, _) => {
                    let other =
                        if self.one_in(2) { "y".into() } else { self.polynomial(variables, 1) };
                    let call = if is_flipped {
                        format!("({name} {other} x)")
                    } else {
                        format!("({name} x {other})")
                    };
                    let term = self.polynomial(variables, 1);
                    let around = [
                        format!("succ {call}"),
                        format!("add {term} {call}"),
                        format!("add {call} {term}"),
                        format!("minus {call} {term}"),
                        format!("succ (succ {call})"),
                        call.clone(),
                    ];
                    if is_test { call } else { self.choose(&around) }
                }
            };
            format!("{name} {patterns} = {body}")
        });
        let clauses: Vec<String> = clauses.collect();
        let signature = format!("{name} : Nat -> Nat -> {}", if is_test { "Bool" } else { "Nat" });
        self.scope.extend(Head::parse(&signature));
        block("fun", &signature, &clauses)
    }

    /// A count that steps through an enumeration, or through the integers, in some order.
    fn cycle(&mut self) -> String {
        let [data, step, count, read] = ["E", "t", "y", "z"].map(|stem| self.global_name(stem));
        let names: Vec<String> =
            (0..self.random.usize(2..6)).map(|_| self.global_name("k")).collect();
        let has_numbers = names.len() < 4 && self.one_in(2);
        let field = |text: &str| if has_numbers { format!(" {text}") } else { String::new() };
        let mut steps = Vec::new();
        for name in &names {
            for pattern in &["zero", "(succ n)"][..1 + usize::from(has_numbers)] {
                let is_zero = *pattern == "zero";
                let number =
                    self.choose(if is_zero { &["0", "1"] } else { &["n", "(succ (succ n))"] });
                let next =
                    if is_zero || self.one_in(6) { self.choose(&names) } else { name.clone() };
                steps.push(format!("{step} ({name}{}) = {next}{}", field(pattern), field(number)));
            }
        }
        let again =
            self.choose(&[format!("{step} ({count} n s)"), format!("{count} n ({step} s)")]);
        let counts = [format!("{count} zero s = s"), format!("{count} (succ n) s = {again}")];
        let constructors: Vec<String> =
            names.iter().map(|it| it.clone() + &field("(n : Nat)")).collect();
        let cases = names.iter().enumerate().map(|(place, name)| {
            format!("({name}{}) -> add {place} {}", field("m"), if has_numbers { "m" } else { "0" })
        });
        let cases = cases.collect::<Vec<_>>().join("; ");
        self.scope.extend(Head::parse(&format!("{read} : Nat -> Nat")));
        [
            format!("data {data} {{ {} }}", constructors.join("; ")),
            block("fun", &format!("{step} : {data} -> {data}"), &steps),
            block("fun", &format!("{count} : Nat -> {data} -> {data}"), &counts),
            format!(
                "let {read} (n : Nat) : Nat = case {count} n ({}{}) {{ {cases} }}",
                names[0],
                field("2")
            ),
        ]
        .join("\n")
    }

    /// A test by a decision that keeps its proofs, of which a branch may measure one.
    fn decision(&mut self) -> String {
        let (name, nat, result) = (self.global_name("d"), kept(plain("Nat")), self.ty(1));
        let text = self.scoped(|this| {
            let (left, right) = (this.bind(&nat), this.bind(&nat));
            let no = this.expression(&result, 2);
            if this.one_in(3) {
                this.scope.push(Head::new(format!("gap {left} {right} proof"), plain("Nat")));
            }
            let yes = this.expression(&result, DEPTH);
            format!(
                "let {name} ({left}, {right} : Nat) : {result} = \
                 case decide {left} {right} {{ (yes proof) -> {yes}; (no refutation) -> {no} }}"
            )
        });
        self.scope.push(Head::new(name, function(&[nat.clone(), nat], &result)));
        text
    }

    fn polynomial(&mut self, variables: &[&str], depth: u32) -> String {
        if depth == 0 || self.one_in(2) {
            return self.choose(&[variables, variables, &["0", "1", "2"]].concat()).into();
        }
        let [left, right] = [(); 2].map(|()| self.polynomial(variables, depth - 1));
        match self.choose(&["succ", "succ", "half", "add", "minus", "mul"]) {
            unary @ ("succ" | "half") => format!("({unary} {left})"),
            binary => format!("({binary} {left} {right})"),
        }
    }

    /// Adds a definition that is generic in a size, and gives its signature.
    fn declare_sized(&mut self, name: &str, size: &Type, ty: &Type) -> String {
        self.scope.push(Head { variables: vec![size.to_string()], ..Head::new(name, ty.clone()) });
        format!("{name} : [{size} : Size] -> {ty}")
    }

    /// A stream or two by a successor pattern. Without kept parameters it refers to itself.
    fn stream(&mut self) -> String {
        let (name, size) = (self.global_name("s"), plain(&self.local_name("i")));
        let (parameters, element, source) = (self.domains(2), self.ty(1), self.ty(1));
        let stream = named("Stream", &[&element, &size]);
        let (is_filter, is_double) = (self.one_in(3), self.one_in(4));
        let input = kept(named("Stream", &[&source, &size]));
        let mut ty = if is_double { named("Two", &[&stream]) } else { stream.clone() };
        if is_filter {
            ty = function(std::slice::from_ref(&input), &ty);
        }
        ty = function(&parameters, &ty);
        let clause = self.scoped(|this| {
            let mut patterns = this.patterns(&parameters, 0);
            if is_filter {
                patterns +=
                    &format!(" (next .{size} {} {})", this.bind(&kept(source)), this.bind(&input));
            }
            this.scope.push(Head::new(format!("{name} {size}"), ty.clone()));
            let [first, second] = [(); 2].map(|()| {
                format!(
                    "(next {size} {} {})",
                    this.expression(&element, 2),
                    this.expression(&stream, DEPTH)
                )
            });
            let body = match this.one_in(3) {
                _ if is_double => format!("both {first} {second}"),
                true => {
                    let test = this.expression(&plain("Bool"), 2);
                    format!("if (Stream {element} ($ {size})) {test} {first} {second}")
                }
                false => first,
            };
            format!("{name} ($ {size}) {patterns} = {body}")
        });
        block("cofun", &self.declare_sized(&name, &size, &ty), &[clause])
    }

    fn copatterns(&mut self) -> String {
        let name = self.global_name("c");
        let [size, smaller] = ["i", "j"].map(|stem| plain(&self.local_name(stem)));
        let (parameters, element) = (self.domains(2), self.ty(1));
        let at = |size| named("Str", &[&element, size]);
        let head = |this: &mut Self, depth| {
            this.scoped(|this| {
                let patterns = this.patterns(&parameters, depth);
                format!("{name} {size} {patterns} .hd = {}", this.expression(&element, DEPTH))
            })
        };
        let mut clauses = Vec::from_iter(self.one_in(3).then(|| head(self, 2)));
        clauses.push(head(self, 0));
        clauses.push(self.scoped(|this| {
            let patterns = this.patterns(&parameters, 0);
            this.scope
                .push(Head::new(format!("{name} {smaller}"), function(&parameters, &at(&smaller))));
            let body = this.expression(&at(&smaller), DEPTH);
            format!("{name} {size} {patterns} .tl ({smaller} < {size}) = {body}")
        }));
        block(
            "fun",
            &self.declare_sized(&name, &size, &function(&parameters, &at(&size))),
            &clauses,
        )
    }

    /// Corecursion without sizes, directly under a coconstructor.
    fn guarded(&mut self) -> String {
        let (name, parameters, element) = (self.global_name("g"), self.domains(2), self.ty(1));
        let ending = self.scoped(|this| format!("{name} {} = stop", this.patterns(&parameters, 2)));
        let step = self.scoped(|this| {
            let (patterns, first) = (this.patterns(&parameters, 0), this.expression(&element, 2));
            format!("{name} {patterns} = more {first} ({name} {})", this.arguments(&parameters))
        });
        let clauses = if self.one_in(3) { vec![ending, step] } else { vec![step] };
        let ty = function(&parameters, &named("CoList", &[&element]));
        self.scope.push(Head::new(&name, ty.clone()));
        block("cofun", &format!("{name} : {ty}"), &clauses)
    }

    /// A type that depends on a value, a function into it, and one out of it.
    fn large_elimination(&mut self) -> String {
        let [family, make, consume] = ["T", "m", "u"].map(|stem| self.global_name(stem));
        let (cases, result) = ([("true", self.ty(2)), ("false", self.ty(2))], self.ty(1));
        let types = cases.clone().map(|(flag, ty)| format!("{family} {flag} = {ty}"));
        let makers =
            cases.clone().map(|(flag, ty)| format!("{make} {flag} = {}", self.expression(&ty, 2)));
        let consumers = cases.clone().map(|(flag, ty)| {
            self.scoped(|this| {
                format!(
                    "{consume} {flag} {} = {}",
                    this.bind(&kept(ty)),
                    this.expression(&result, DEPTH)
                )
            })
        });
        let round = self.global_name("r");
        self.scope.extend(cases.map(|(flag, ty)| Head::new(format!("{make} {flag}"), ty)));
        self.scope.push(Head::new(&round, function(&[kept(plain("Bool"))], &result)));
        [
            block("fun", &format!("{family} : Bool -> Set"), &types),
            block("fun", &format!("{make} : (b : Bool) -> {family} b"), &makers),
            block("fun", &format!("{consume} : (b : Bool) -> {family} b -> {result}"), &consumers),
            format!("let {round} (b : Bool) : {result} = {consume} b ({make} b)"),
        ]
        .join("\n")
    }

    /// A field that holds a function or a type former, so that applying it may give the dummy.
    /// `--safe` refuses that, so it must not share a file.
    fn type_former(&mut self) -> String {
        let suffix = self.global_name("z");
        let (element, result) = (self.ty(1), self.ty(1));
        let made = self.expression(&function(&[kept(plain("Nat"))], &element), 2);
        let used =
            self.expression(&function(&[kept(element.clone()), kept(result.clone())], &result), 2);
        let start = self.expression(&result, 1);
        self.scope.push(Head::new(
            format!("r{suffix}"),
            function(&[kept(plain("Bool")), kept(plain("Nat"))], &result),
        ));
        let text = format!(
            "data I@ : Nat -> Set {{}}
fun R@ : Bool -> Set 1 {{ R@ true = Set; R@ false = {element} }}
data L@ (X : Set 1) : Set 1 {{ nil@ : L@ X; cons@ : X -> L@ X -> L@ X }}
fun make@ : (b : Bool) -> Nat -> L@ (Nat -> R@ b)
{{ make@ b zero = nil@; make@ true (succ k) = cons@ I@ (make@ true k); make@ false (succ k) = cons@ {made} (make@ false k) }}
fun run@ : [b : Bool] -> L@ (Nat -> R@ b) -> L@ (R@ b) -> L@ (R@ b)
{{ run@ b nil@ l = l; run@ b (cons@ f r) l = run@ b r (cons@ (f 1) l) }}
let use@ : {element} -> {result} -> {result} = {used}
fun sum@ : (b : Bool) -> L@ (R@ b) -> {result}
{{ sum@ b nil@ = {start}; sum@ true (cons@ x r) = sum@ true r; sum@ false (cons@ x r) = use@ x (sum@ false r) }}
let r@ (b : Bool) (n : Nat) : {result} = sum@ b (run@ b (make@ b n) nil@)"
        );
        text.replace('@', &suffix)
    }

    /// A fold over a vector whose length is erased, and a function that feeds it.
    fn vector(&mut self) -> String {
        let [name, feed] = ["v", "w"].map(|stem| self.global_name(stem));
        let (element, result) = (self.ty(1), self.ty(2));
        let empty = format!("{name} .zero vnil = {}", self.expression(&result, 2));
        let step = self.scoped(|this| {
            let length = this.bind(&Domain { ty: plain("Nat"), is_erased: true });
            let first = this.bind(&kept(element.clone()));
            this.scope.push(Head::new(format!("{name} {length} rest"), result.clone()));
            let body = this.expression(&result, DEPTH);
            format!("{name} .(succ {length}) (vcons {length} {first} rest) = {body}")
        });
        let start = self.arguments(&[
            kept(function(&[kept(element.clone())], &element)),
            kept(element.clone()),
        ]);
        self.scope.push(Head::new(&feed, function(&[kept(plain("Nat"))], &result)));
        let fold = block(
            "fun",
            &format!("{name} : [n : Nat] -> Vec {element} n -> {result}"),
            &[empty, step],
        );
        format!("{fold}\nlet {feed} (n : Nat) : {result} = {name} n (fill {element} {start} n)")
    }
}

/// What the members of a recursive group share.
struct Recursion<'a> {
    names: &'a [String],
    /// A type variable. A value of it is the first kept parameter.
    variable: Option<&'a str>,
    /// The type of the parameter that decreases.
    subject: Type,
    others: Vec<Domain>,
    result: Type,
}

impl Recursion<'_> {
    fn ty(&self) -> Type {
        let leading = self.variable.map(plain).into_iter().chain([self.subject.clone()]);
        function(&leading.map(kept).collect::<Vec<_>>(), &function(&self.others, &self.result))
    }
}
