//! Blocks of functions and data types that may refer to each other. A lone one is a block too.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::classic::evaluation::{Environment, Value};
use crate::classic::sizes::EarlyCall;
use crate::classic::termination::Caller;
use crate::classic::{Elaborator, Global, Result};
use crate::core::{Body, Function, FunctionId, Match, Polarity, Term, Tree, Type};
use crate::source::Span;
use crate::syntax::ast::{self, Decl, DeclKind};

#[derive(Default)]
pub struct Block {
    pub is_mutual: bool,
    pub starts_with_data: bool,
    pub early_calls: Vec<EarlyCall>,
    pub members: BTreeSet<Global>,
    /// The member whose body is being checked.
    pub current: Option<Global>,
    /// Inside the block, a function's type still has its measure.
    pub measured_types: FxHashMap<FunctionId, Value>,
    /// The clause being checked, unless the block has measures.
    pub caller: Option<Caller>,
}

/// One member, mentioned in the body of another.
pub struct Occurrence {
    pub inside: Global,
    pub of: Global,
    pub polarity: Polarity,
    pub span: Span,
}

/// A signature without its measure, if it has one.
fn without_measure(ty: &Rc<Term>) -> Option<Rc<Term>> {
    Some(Rc::new(Term::Type(match &**ty {
        Term::Type(Type::Measured(_, body)) => return Some(body.clone()),
        Term::Type(Type::Pi(domain, body)) => Type::Pi(domain.clone(), without_measure(body)?),
        Term::Type(Type::Bounded { left, is_strict, right, body }) => Type::Bounded {
            left: left.clone(),
            is_strict: *is_strict,
            right: right.clone(),
            body: without_measure(body)?,
        },
        _ => return None,
    })))
}

impl Elaborator {
    /// All signatures first, then the bodies in order. Functions unfold only once they are known
    /// to terminate: at the end, or one by one if the block starts with a data type, so that later
    /// constructors may compute with them.
    pub fn check_block(&mut self, decls: &[Decl]) {
        self.block.is_mutual = decls.len() > 1;
        self.block.starts_with_data =
            matches!(decls.first().map(|it| &it.kind), Some(DeclKind::Data(_)));
        self.semantics.recursion.first =
            Some(FunctionId(self.semantics.program.functions.len() as u32));
        let members: Vec<Option<Global>> =
            decls.iter().map(|decl| self.declare_member(decl)).collect();
        self.block.members = members.iter().flatten().copied().collect();

        let mut pending = Vec::new();
        for (decl, member) in decls.iter().zip(members) {
            self.block.current = member;
            match (&decl.kind, member) {
                (DeclKind::Data(data), Some(Global::Data(id))) => self.check_constructors(id, data),
                (DeclKind::Function(function), Some(Global::Function(id))) => {
                    let early = self.block.early_calls.len();
                    pending.push((id, function, self.check_function(id, function, decl.span)));
                    if self.block.starts_with_data {
                        self.define_functions(std::mem::take(&mut pending), decl.span);
                        let calls = std::mem::take(&mut self.block.early_calls);
                        self.require_finite_in_early_calls(id, &calls[..early]);
                        self.block.early_calls = calls;
                    }
                }
                _ => {}
            }
        }
        let Some(span) = decls.first().map(|first| first.span) else { return };
        self.define_functions(pending, span);
        if self.attempt(span, Self::check_positivity).is_none() {
            self.globals.retain(|_, global| !self.block.members.contains(global));
        }
        self.attempt(span, |this| {
            this.check_closure(decls);
            Ok(())
        });
        self.semantics.recursion = Default::default();
        self.block = Block::default();
        self.findings.calls.clear();
        self.findings.occurrences.clear();
    }

    fn declare_member(&mut self, decl: &Decl) -> Option<Global> {
        let (name, global) = match &decl.kind {
            DeclKind::Data(data) => {
                (&data.name, Global::Data(self.attempt(decl.span, |this| this.declare_data(data))?))
            }
            DeclKind::Function(it) => (
                &it.name,
                Global::Function(self.attempt(decl.span, |this| this.declare_function(it))?),
            ),
            _ => return None,
        };
        self.declare_global(name, global);
        Some(global)
    }

    fn declare_function(&mut self, function: &ast::Function) -> Result<FunctionId> {
        let (measured, _) =
            self.solving_holes(|this| this.aside(|this| this.infer_type(&function.signature)))?;
        let plain = without_measure(&measured);
        let span = function.name.span;
        let id = self.semantics.declare_function(Function {
            name: function.name.text.clone(),
            span,
            ty: plain.clone().unwrap_or_else(|| measured.clone()),
            is_cofun: function.is_cofun,
            body: Body::Match(Rc::new(Match { clauses: Vec::new(), tree: Tree::Missing, span })),
        });
        if plain.is_some() {
            let ty = self.semantics.suspend(&Environment::default(), &measured);
            self.block.measured_types.insert(id, ty);
        }
        Ok(id)
    }

    fn define_functions(
        &mut self,
        mut pending: Vec<(FunctionId, &ast::Function, Option<Match>)>,
        span: Span,
    ) {
        // A mark on a parameter must also hold at the calls that were checked before it was made.
        let mut marks = 0;
        while pending.iter().all(|(_, _, body)| body.is_some()) {
            let marked =
                pending.iter().map(|it| self.semantics.function(it.0).finite_parameters.len());
            if std::mem::replace(&mut marks, marked.sum()) == marks {
                break;
            }
            for (id, function, body) in &mut pending {
                self.block.current = Some(Global::Function(*id));
                *body = self.check_function(*id, function, span);
            }
        }
        let terminates = self.attempt(span, Self::check_descent).is_some();
        if !terminates {
            self.findings.calls.clear();
        }
        for (id, _, body) in pending {
            let body = body.filter(|_| terminates).map(|it| Body::Match(Rc::new(it)));
            self.semantics.define_function(id, body);
        }
    }
}
