//! A notation for core, so that the tests can hand the kernel anything. It checks nothing.
//!
//! ```text
//! sized List ++(A : Set) { nil; cons (x : A) (xs : List <i> A) }    -- also `data` and `codata`
//! data Fin : (n : Nat) -> Set { first [n : Nat] : (succ n) }         -- a target lists its indices
//! cofun f : <i> -> [A : Set] -> A -> S <i> A { <$j> A x = next <j> x (f <j> [A] x) } and cofun ...
//! ```
//!
//! Sizes stand in `< >` and erased things in `[ ]`. `<$i, j>` is a maximum, `Nat 3` a numeral, and
//! a constructor's size is `i`. Constructors and patterns take no `[ ]`. A position is a line.

use std::collections::HashMap;
use std::rc::Rc;

use miniagdac_kernel::syntax::*;

#[derive(Clone, Copy)]
enum Global {
    Function(FunctionId),
    Data(DataId),
    Constructor(ConstructorId),
}

#[derive(Default)]
pub struct Reader {
    /// The next is last.
    tokens: Vec<(String, u32)>,
    globals: HashMap<String, Global>,
    counts: [u32; 3],
    locals: Vec<Name>,
}

fn tokenize(text: &str) -> Vec<(String, u32)> {
    let mut tokens = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        let line = line.replace("->", " → ");
        let spaced = "(){}[]<>:;,=\\$#@"
            .chars()
            .fold(line, |line, symbol| line.replace(symbol, &format!(" {symbol} ")));
        tokens.extend(spaced.split_whitespace().map(|token| (token.to_owned(), number)));
    }
    tokens.reverse();
    tokens
}

impl Reader {
    pub fn blocks(&mut self, text: &str) -> Vec<Block> {
        self.tokens = tokenize(text);
        std::iter::from_fn(|| (!self.tokens.is_empty()).then(|| self.block())).collect()
    }

    fn ahead(&self, distance: usize) -> &str {
        self.tokens.iter().nth_back(distance).map_or("", |token| &token.0)
    }

    fn position(&self) -> Position {
        Position(self.tokens.last().map_or(0, |token| token.1))
    }

    fn word(&mut self) -> Name {
        self.tokens.pop().expect("a word").0.into()
    }

    fn take(&mut self, token: &str) -> bool {
        self.ahead(0) == token && self.tokens.pop().is_some()
    }

    fn expect(&mut self, token: &str) {
        assert!(self.take(token), "`{token}`, not `{}`, at {:?}", self.ahead(0), self.position());
    }

    fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.locals.len();
        let result = read(self);
        self.locals.truncate(outer);
        result
    }

    fn bound(&mut self) -> Name {
        let name = self.word();
        self.locals.push(name.clone());
        name
    }

    fn under(&mut self, name: &Name) -> Rc<Term> {
        self.scoped(|this| {
            this.locals.push(name.clone());
            this.term()
        })
    }

    fn braces<T>(&mut self, item: impl Fn(&mut Self) -> T) -> Vec<T> {
        self.expect("{");
        let mut items = Vec::new();
        while !self.take("}") {
            items.push(self.scoped(&item));
            self.take(";");
        }
        items
    }

    fn declare(&mut self, name: &str, global: fn(u32) -> Global, kind: usize) {
        self.globals.insert(name.to_owned(), global(self.counts[kind]));
        self.counts[kind] += 1;
    }

    fn block(&mut self) -> Block {
        let is_keyword = |word: &str| ["data", "sized", "codata", "fun", "cofun"].contains(&word);
        let is_data = !self.ahead(0).ends_with("fun");
        for at in
            (0..self.tokens.len()).filter(|&at| is_keyword(self.ahead(at))).collect::<Vec<_>>()
        {
            if at > 0 && self.ahead(at - 1) != "and" {
                break;
            }
            let name = self.ahead(at + 1).to_owned();
            match is_data {
                true => self.declare(&name, |id| Global::Data(DataId(id)), 0),
                false => self.declare(&name, |id| Global::Function(FunctionId(id)), 1),
            }
        }
        match is_data {
            true => Block::Data(self.members(Self::data)),
            false => Block::Functions(self.members(Self::function)),
        }
    }

    fn members<T>(&mut self, member: fn(&mut Self) -> T) -> Vec<T> {
        let mut members = vec![self.scoped(member)];
        while self.take("and") {
            members.push(self.scoped(member));
        }
        members
    }

    fn data(&mut self) -> DataType {
        let kind = match &*self.word() {
            "data" => DataKind::Data,
            "sized" => DataKind::SizedData,
            _ => DataKind::SizedCodata,
        };
        let (position, name) = (self.position(), self.word());
        let (mut parameters, mut indices, mut level) = (Vec::new(), Vec::new(), 0);
        while ["(", "++"].contains(&self.ahead(0)) {
            let (is_positive, Field { name, ty, .. }) = (self.take("++"), self.field());
            parameters.push(Parameter { name, is_positive, ty });
        }
        if self.take(":") {
            while self.ahead(0) == "(" {
                let Field { name, ty, .. } = self.field();
                indices.push((name, ty));
                self.expect("→");
            }
            level = self.word()[3..].parse().unwrap_or(0);
        }
        self.locals.truncate(parameters.len());
        self.locals.extend((kind != DataKind::Data).then(|| "i".into()));
        let constructors = self.braces(Self::constructor);
        DataType { name, position, kind, parameters, indices, level, constructors }
    }

    fn constructor(&mut self) -> Constructor {
        let (position, name) = (self.position(), self.word());
        self.declare(&name, |id| Global::Constructor(ConstructorId(id)), 2);
        let mut fields = Vec::new();
        while ["(", "["].contains(&self.ahead(0)) {
            fields.push(self.field());
        }
        self.take(":");
        Constructor { name, position, fields, indices: self.atoms() }
    }

    /// `(x : A)` or `[x : A]`, which it binds.
    fn field(&mut self) -> Field {
        let relevance = if &*self.word() == "[" { Relevance::Erased } else { Relevance::Kept };
        let name = self.word();
        self.expect(":");
        let ty = self.term();
        self.word();
        self.locals.push(name.clone());
        Field { name, relevance, ty }
    }

    fn function(&mut self) -> Function {
        let (is_cofun, position, name) = (&*self.word() == "cofun", self.position(), self.word());
        self.expect(":");
        let ty = self.term();
        Function { name, position, is_cofun, ty, clauses: self.braces(|this| this.clause("=")) }
    }

    fn clause(&mut self, arrow: &str) -> Clause {
        let (position, mut patterns) = (self.position(), Vec::new());
        while ![arrow, ";", "}"].contains(&self.ahead(0)) {
            patterns.push(self.pattern(false));
        }
        Clause { position, patterns, body: self.take(arrow).then(|| self.term()) }
    }

    fn size_binder(&mut self) -> Option<Name> {
        self.take("<").then(|| (self.bound(), self.expect(">")).0)
    }

    fn pattern(&mut self, is_open: bool) -> Pattern {
        if self.take("(") {
            if self.take(")") {
                self.locals.push("_".into());
                return Pattern::Absurd;
            }
            return (self.pattern(true), self.expect(")")).0;
        }
        if self.take("<") {
            self.expect("$");
            return (Pattern::Successor(self.bound()), self.expect(">")).0;
        }
        match self.globals.get(self.ahead(0)).copied() {
            Some(Global::Constructor(id)) => {
                self.word();
                let (size, mut fields) =
                    (if is_open { self.size_binder() } else { None }, Vec::new());
                while is_open && self.ahead(0) != ")" {
                    fields.push(self.pattern(false));
                }
                Pattern::Constructor(id, size, fields)
            }
            Some(Global::Data(id)) if is_open => {
                self.word();
                Pattern::Numeral(id, self.word().parse().expect("digits"), self.size_binder())
            }
            _ => match (self.bound(), self.take("@")) {
                (name, true) => Pattern::Named(name, Box::new(self.pattern(false))),
                (name, false) => Pattern::Variable(name),
            },
        }
    }

    /// Something that may stand in `[ ]`.
    fn marked<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> (Relevance, T) {
        match self.take("[") {
            true => (Relevance::Erased, (read(self), self.expect("]")).0),
            false => (Relevance::Kept, read(self)),
        }
    }

    fn term(&mut self) -> Rc<Term> {
        let position = self.position();
        let term = self.scoped(Self::open_term);
        Rc::new(Term::At(position, Rc::new(term)))
    }

    fn open_term(&mut self) -> Term {
        if self.take("\\") {
            let (mode, name) = match self.size_binder() {
                Some(name) => (Mode::Size, name),
                None => {
                    let (relevance, name) = self.marked(Self::bound);
                    (Mode::Term(relevance), name)
                }
            };
            self.expect("→");
            Term::Lambda(name, mode, self.term())
        } else if self.take("let") {
            let (relevance, name) = self.marked(Self::word);
            let [ty, value] = [":", "="].map(|token| (self.expect(token), self.term()).1);
            self.expect("in");
            Term::Let { body: self.under(&name), name, relevance, ty, value }
        } else if self.take("case") {
            self.case()
        } else if let Some(name) = self.size_binder() {
            self.expect("→");
            Term::Pi(name, Domain::Size, self.term())
        } else if self.ahead(2) == ":" && ["(", "["].contains(&self.ahead(0)) {
            let Field { name, relevance, ty } = self.field();
            self.expect("→");
            Term::Pi(name, Domain::Term(relevance, ty), self.term())
        } else {
            let (term, name) = (self.application(), "_".into());
            match self.take("→") {
                true => Term::Pi(
                    Rc::clone(&name),
                    Domain::Term(Relevance::Kept, term),
                    self.under(&name),
                ),
                false => Rc::unwrap_or_clone(term),
            }
        }
    }

    fn case(&mut self) -> Term {
        if !self.take("<") {
            let (relevance, scrutinee) = self.marked(Self::term);
            return Term::Case(relevance, scrutinee, self.braces(|this| this.clause("→")).into());
        }
        let size = (self.index(), self.expect(">"), self.expect("{"), self.expect("$")).0;
        let name = (self.bound(), self.expect("→")).0;
        Term::CaseSize(
            Position(self.tokens.len() as u32),
            size,
            name,
            (self.term(), self.expect("}")).0,
        )
    }

    /// An unknown name is just out of scope.
    fn index(&mut self) -> Index {
        let name = self.word();
        let place = self.locals.iter().rev().position(|local| *local == name);
        assert!(place.is_some() || &*name == "unbound", "`{name}` at {:?}", self.position());
        Index(place.unwrap_or(self.locals.len()) as u32)
    }

    fn size(&mut self) -> Option<Size> {
        self.take("<").then_some(())?;
        if self.take("#") {
            self.expect(">");
            return Some(Size::Infinity);
        }
        let mut sums = Vec::new();
        while !self.take(">") {
            let successors = std::iter::from_fn(|| self.take("$").then_some(())).count();
            sums.push((self.index(), successors as u32));
            self.take(",");
        }
        Some(Size::Max(sums))
    }

    fn application(&mut self) -> Rc<Term> {
        let mut term = match self.globals.get(self.ahead(0)).copied() {
            Some(Global::Constructor(id)) => {
                self.word();
                Rc::new(Term::Construct(id, self.size(), self.atoms()))
            }
            Some(Global::Data(id)) => {
                self.word();
                Rc::new(match self.ahead(0).parse() {
                    Ok(number) => Term::Numeral(id, number, (self.word(), self.size()).1),
                    Err(_) => Term::Data(id, self.size()),
                })
            }
            _ => self.atom().expect("a term"),
        };
        loop {
            let argument = if let Some(size) = self.size() {
                Argument::Size(size)
            } else if self.ahead(0) == "[" {
                Argument::Term(Relevance::Erased, self.marked(Self::term).1)
            } else if let Some(atom) = self.atom() {
                Argument::Term(Relevance::Kept, atom)
            } else {
                return term;
            };
            term = Rc::new(Term::Apply(term, argument));
        }
    }

    fn atoms(&mut self) -> Vec<Rc<Term>> {
        std::iter::from_fn(|| self.atom()).collect()
    }

    fn atom(&mut self) -> Option<Rc<Term>> {
        if self.take("(") {
            return Some((self.term(), self.expect(")")).0);
        }
        let word = self.ahead(0);
        if !word.starts_with(char::is_alphabetic) || word == "in" {
            return None;
        }
        let term = match (word.strip_prefix("Set"), self.globals.get(word)) {
            (Some(level), _) => Term::Set(level.parse().unwrap_or(0)),
            (_, Some(&Global::Function(id))) => Term::Function(id),
            (_, Some(&Global::Data(id))) => Term::Data(id, None),
            (_, Some(&Global::Constructor(id))) => Term::Construct(id, None, Vec::new()),
            (_, None) => return Some(Rc::new(Term::Variable(self.index()))),
        };
        self.word();
        Some(Rc::new(term))
    }
}
