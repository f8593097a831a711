//! Random programs over data types of their own, which only functions on numbers use. No value of
//! those types is shown, so the optimiser may split, trim and pack them as it likes.

use crate::expressions::Generator;

#[derive(Clone, PartialEq)]
enum Type {
    Number,
    /// `Nat -> Nat`, like a refutation that is kept.
    Function,
    Pair(Box<Type>, Box<Type>),
    /// A place in [`Program::data`].
    Data(usize),
}

/// The variables that a pattern binds.
type Fields = [(String, Type)];

struct Data {
    name: String,
    /// No field of the first is of the type itself.
    constructors: Vec<(String, Vec<Type>)>,
}

/// A variable or a function, perhaps with its first arguments.
#[derive(Clone)]
struct Name {
    text: String,
    parameters: Vec<Type>,
    result: Type,
}

struct Program<'g> {
    generator: &'g mut Generator,
    data: Vec<Data>,
    scope: Vec<Name>,
    /// The latest calls of the clause, to be written again.
    calls: Vec<(String, Type)>,
}

/// Gives the definitions, and the name of one of type `Nat -> Nat -> Nat` that uses the others.
pub fn definitions(generator: &mut Generator) -> (String, String) {
    let mut program = Program { generator, data: Vec::new(), scope: Vec::new(), calls: Vec::new() };
    let mut parts: Vec<String> = (0..program.count(1, 3)).map(|_| program.data()).collect();
    parts.extend((0..program.count(2, 4)).map(|_| program.function()));
    let name = program.generator.global_name("entry");
    let last = program.scope.last().expect("there are functions").clone();
    let (a, b) = (program.bind(Type::Number), program.bind(Type::Number));
    let (call, result) = (program.call(&last, 2), program.bind(last.result.clone()));
    let (ty, measure) = (program.text(&last.result), program.measure(&result, &last.result, 3));
    parts.push(format!(
        "let {name} ({a}, {b} : Nat) : Nat = let {result} : {ty} = {call} in {measure}"
    ));
    (parts.join("\n"), name)
}

impl Program<'_> {
    fn count(&mut self, least: usize, most: usize) -> usize {
        self.generator.random.usize(least..=most)
    }

    fn ty(&mut self, depth: u32) -> Type {
        match self.count(0, 9) {
            0..=4 if !self.data.is_empty() => Type::Data(self.count(0, self.data.len() - 1)),
            5 | 6 if depth > 0 => Type::Pair(self.ty(depth - 1).into(), self.ty(depth - 1).into()),
            7 if self.generator.one_in(2) => Type::Function,
            _ => Type::Number,
        }
    }

    fn text(&self, ty: &Type) -> String {
        match ty {
            Type::Number => "Nat".into(),
            Type::Function => "(Nat -> Nat)".into(),
            Type::Pair(first, second) => format!("({} & {})", self.text(first), self.text(second)),
            Type::Data(place) => self.data[*place].name.clone(),
        }
    }

    /// An enumeration, a small sum, a record, or a list or a tree.
    fn data(&mut self) -> String {
        let name = self.generator.global_name("D");
        let (count, widest) =
            self.generator.choose(&[(4, 0), (2, 1), (3, 1), (1, 1), (1, 4), (2, 3)]);
        let mut constructors = Vec::new();
        for place in 0..count {
            let width = self.count(usize::from(count == 1), widest);
            let mut fields: Vec<Type> = (0..width).map(|_| self.ty(1)).collect();
            fields.extend((widest == 3 && place > 0).then_some(Type::Data(self.data.len())));
            constructors.push((self.generator.global_name("k"), fields));
        }
        self.data.push(Data { name: name.clone(), constructors: constructors.clone() });
        let declarations = constructors.iter().map(|(constructor, fields)| {
            let fields = fields.iter().enumerate();
            let fields =
                fields.map(|(at, ty)| format!(" ({constructor}_{at} : {})", self.text(ty)));
            format!("{constructor}{}", fields.collect::<String>())
        });
        let text = format!("data {name} {{ {} }}", declarations.collect::<Vec<_>>().join("; "));
        let [(record, fields)] = &constructors[..] else { return text };
        let fields: Vec<String> = (0..fields.len()).map(|at| format!("{record}_{at}")).collect();
        format!("{text} fields {}", fields.join(", "))
    }

    /// Recursion on a count. Often it is a loop, and often some of its parameters stay the same.
    fn function(&mut self) -> String {
        let (name, result) = (self.generator.global_name("f"), self.ty(2));
        let mut parameters: Vec<Type> = (0..self.count(0, 2)).map(|_| self.ty(1)).collect();
        parameters.extend(self.generator.one_in(2).then(|| result.clone()));
        let outer = self.scope.len();
        let names: Vec<String> = parameters.iter().map(|ty| self.bind(ty.clone())).collect();
        let base = format!("{name} zero {} = {}", names.join(" "), self.expression(&result, 2));
        let (count, steady) = (self.bind(Type::Number), self.count(0, parameters.len()));
        let text = format!("{name} {count} {}", names[..steady].join(" "));
        let own = Name { text, parameters: parameters[steady..].to_vec(), result: result.clone() };
        let body = if self.generator.one_in(2) {
            self.call(&own, 3)
        } else {
            self.scope.extend([own.clone(), own]);
            self.expression(&result, 3)
        };
        let step = format!("{name} (succ {count}) {} = {body}", names.join(" "));
        self.scope.truncate(outer);
        self.calls.clear();
        parameters.insert(0, Type::Number);
        let types: Vec<String> =
            parameters.iter().chain([&result]).map(|it| self.text(it)).collect();
        self.scope.push(Name { text: name.clone(), parameters, result });
        format!("fun {name} : {}\n{{ {base}\n; {step}\n}}", types.join(" -> "))
    }

    fn bind(&mut self, result: Type) -> String {
        let text = self.generator.local_name("x");
        self.scope.push(Name { text: text.clone(), parameters: Vec::new(), result });
        text
    }

    fn scoped(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let (scope, calls) = (self.scope.len(), self.calls.len());
        let text = write(self);
        self.scope.truncate(scope);
        self.calls.truncate(calls);
        text
    }

    fn pick(&mut self, is_wanted: impl Fn(&Name) -> bool) -> Option<Name> {
        let names: Vec<Name> = self.scope.iter().filter(|name| is_wanted(name)).cloned().collect();
        (!names.is_empty()).then(|| self.generator.choose(&names))
    }

    fn call(&mut self, name: &Name, depth: u32) -> String {
        let arguments = name.parameters.iter().map(|ty| self.expression(ty, depth));
        let text = format!("({} {})", name.text, arguments.collect::<Vec<_>>().join(" "));
        self.calls.push((text.clone(), name.result.clone()));
        text
    }

    fn expression(&mut self, ty: &Type, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        let special = match self.count(0, 11) {
            0..=8 if depth == 0 => self
                .pick(|it| it.result == *ty && it.parameters.is_empty())
                .map(|it| format!("({})", it.text)),
            _ if depth == 0 => None,
            0..=2 => self.pick(|it| it.result == *ty).map(|name| self.call(&name, inner)),
            3..=6 => {
                self.pick(|it| matches!(it.result, Type::Data(_) | Type::Pair(..))).map(|name| {
                    let subject = self.call(&name, inner);
                    self.case(&subject, &name.result, &|this, _| this.expression(ty, inner))
                })
            }
            7 => {
                let [left, right] = [(); 2].map(|()| self.expression(&Type::Number, inner));
                let [yes, no] = [(); 2].map(|()| self.expression(ty, inner));
                Some(format!("(case leq {left} {right} {{ true -> {yes}; false -> {no} }})"))
            }
            8 => self.calls.iter().rfind(|call| call.1 == *ty).map(|call| call.0.clone()),
            _ => None,
        };
        special.unwrap_or_else(|| self.introduction(ty, depth))
    }

    /// `branch` gets the fields, which are in scope.
    fn case(
        &mut self,
        subject: &str,
        ty: &Type,
        branch: &dyn Fn(&mut Self, &Fields) -> String,
    ) -> String {
        let mut forms = match ty {
            Type::Data(place) => self.data[*place].constructors.clone(),
            Type::Pair(first, second) => vec![(",".into(), vec![*first.clone(), *second.clone()])],
            Type::Number | Type::Function => unreachable!("it has no constructors"),
        };
        if forms.len() > 1 && self.generator.one_in(4) {
            forms.swap_remove(self.count(0, forms.len() - 1));
            forms.push(("_".into(), Vec::new()));
        }
        let branches = forms.into_iter().map(|(head, types)| {
            self.scoped(|this| {
                let fields: Vec<_> =
                    types.into_iter().map(|ty| (this.bind(ty.clone()), ty)).collect();
                let names: Vec<&str> = fields.iter().map(|field| field.0.as_str()).collect();
                let pattern = match head.as_str() {
                    "_" => head,
                    "," => format!("({})", names.join(", ")),
                    _ => format!("({head} {})", names.join(" ")),
                };
                format!("{pattern} -> {}", branch(this, &fields))
            })
        });
        let branches = branches.collect::<Vec<_>>().join("; ");
        format!("(case {subject} : {} {{ {branches} }})", self.text(ty))
    }

    /// A number that depends on most parts of a value.
    fn measure(&mut self, value: &str, ty: &Type, depth: u32) -> String {
        match ty {
            Type::Number => value.into(),
            Type::Function => format!("({value} 2)"),
            _ if depth == 0 => "0".into(),
            _ => self.case(value, ty, &|this, fields| {
                let mut sum = this.count(0, 9).to_string();
                for (name, ty) in fields {
                    if !this.generator.one_in(5) {
                        sum = format!("(add {} {sum})", this.measure(name, ty, depth - 1));
                    }
                }
                sum
            }),
        }
    }

    fn introduction(&mut self, ty: &Type, depth: u32) -> String {
        let inner = depth.saturating_sub(1);
        match ty {
            Type::Number if depth == 0 => self.generator.numeral(40),
            Type::Number => match self.pick(|it| it.result == Type::Function) {
                Some(name) if self.generator.one_in(3) => {
                    format!("({} {})", self.call(&name, inner), self.expression(ty, inner))
                }
                _ => {
                    let operator = self.generator.choose(&["add", "add", "minus", "mul"]);
                    format!(
                        "({operator} {} {})",
                        self.expression(ty, inner),
                        self.expression(ty, inner)
                    )
                }
            },
            Type::Function => self.scoped(|this| {
                format!(
                    "(\\ {} -> {})",
                    this.bind(Type::Number),
                    this.expression(&Type::Number, inner)
                )
            }),
            Type::Pair(first, second) => {
                format!("({}, {})", self.expression(first, inner), self.expression(second, inner))
            }
            Type::Data(place) => {
                let all = self.data[*place].constructors.clone();
                let finite = all.iter().take_while(|it| depth > 0 || !it.1.contains(ty)).count();
                let (name, types) = &all[self.count(0, finite - 1)];
                let fields: Vec<String> =
                    types.iter().map(|ty| self.expression(ty, inner)).collect();
                if all.len() > 1 || !self.generator.one_in(3) {
                    return format!("({name} {})", fields.join(" "));
                }
                let fields =
                    fields.iter().enumerate().map(|(at, it)| format!("{name}_{at} = {it}"));
                format!("(record {{ {} }})", fields.collect::<Vec<_>>().join("; "))
            }
        }
    }
}
