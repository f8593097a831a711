//! What lowering knows of `Std`, and helpers for the definitions that it writes itself.

use std::rc::Rc;

use miniagdac_kernel::syntax::Position;

use super::Lowering;
use super::term::apply;
use crate::core::{
    self, Binder, Body, Clause, ConstructorId, Copattern, DataId, FunctionId, Index, Mode, Pattern,
    Term, Type,
};
use crate::source::Span;

pub fn variable(index: u32) -> Rc<Term> {
    Rc::new(Term::Variable(Index(index)))
}

pub fn call(head: Rc<Term>, arguments: impl IntoIterator<Item = Rc<Term>>) -> Rc<Term> {
    arguments.into_iter().fold(head, |head, argument| apply(head, Mode::Kept, argument))
}

pub fn named(name: &str) -> Pattern {
    Pattern::Variable(name.into())
}

pub fn clause(patterns: impl IntoIterator<Item = Pattern>, body: Rc<Term>) -> Clause {
    let patterns = patterns.into_iter().map(|it| Copattern::Argument(Mode::Kept, it)).collect();
    Clause { patterns, body: Some(body), span: Span::default() }
}

impl Lowering<'_> {
    pub(super) fn is_in_standard(&self, position: Position) -> bool {
        self.program.sources.file(self.span(position).file).is_library
    }

    pub(super) fn standard(&self, name: &str) -> ConstructorId {
        self.program.standard_constructor(name).expect("its module has been lowered")
    }

    /// `Std`'s constructor, with a variable for each of these names.
    pub(super) fn standard_pattern<const N: usize>(
        &self,
        name: &str,
        fields: [&str; N],
    ) -> Pattern {
        let arguments = fields.map(named).into();
        Pattern::Constructor { id: self.standard(name), is_dotted: false, arguments }
    }

    pub(super) fn standard_term<const N: usize>(
        &self,
        name: &str,
        fields: [Rc<Term>; N],
    ) -> Rc<Term> {
        Rc::new(Term::Construct(self.standard(name), fields.into()))
    }

    /// A type that no checked term mentions.
    pub(super) fn add_data_type(&mut self, name: &str) -> DataId {
        let id = DataId(self.program.data_types.len() as u32);
        self.program.forgotten.data_types.insert(id);
        self.program.data_types.push(core::DataType {
            name: name.into(),
            ty: super::term::set(0),
            is_coinductive: false,
            constructors: Vec::new(),
            number: None,
        });
        id
    }

    /// Its fields have no types, so no sample is ever made with it.
    pub(super) fn add_constructor(&mut self, data: DataId, name: &str, fields: &[&str]) {
        let id = ConstructorId(self.program.constructors.len() as u32);
        let unknown = Rc::new(Term::Type(Type::Unknown));
        let field = |rest, name: &&str| {
            let domain =
                super::term::domain(&(*name).into(), core::Polarity::Unrestricted, unknown.clone());
            super::term::pi(domain, rest)
        };
        let arguments = fields.iter().map(|it| Binder { name: (*it).into(), mode: Mode::Kept });
        self.program[data].constructors.push(id);
        self.program.constructors.push(core::Constructor {
            name: format!("{}{name}", core::STANDARD_PREFIX).into(),
            data,
            ty: fields.iter().rfold(Rc::new(Term::Type(Type::Data(data))), field),
            arguments: arguments.collect(),
        });
    }

    pub(super) fn add_function(&mut self, function: core::Function) -> FunctionId {
        self.program.functions.push(function);
        FunctionId(self.program.functions.len() as u32 - 1)
    }

    /// A function that counts as one of `Std`, and is yet to be defined.
    pub(super) fn add_helper(&mut self, name: &str) -> FunctionId {
        let mut libraries = self.program.sources.files().filter(|it| it.1.is_library);
        let span =
            Span { file: libraries.next().map(|it| it.0).unwrap_or_default(), start: 0, end: 0 };
        drop(libraries);
        let ty = Rc::new(Term::Type(Type::Unknown));
        let body = Body::Term(ty.clone());
        self.add_function(core::Function { name: name.into(), span, ty, is_cofun: false, body })
    }

    pub(super) fn define_helper(&mut self, id: FunctionId, clauses: Vec<Clause>) {
        let (arity, span) = (clauses[0].patterns.len(), self.program[id].span);
        self.program[id].body = Body::Match(self.with_tree(clauses, Some(arity), span));
    }
}
