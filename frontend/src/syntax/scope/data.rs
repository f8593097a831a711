//! Data declarations: parameters, constructors, parameter patterns and fields.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::binder::Place;
use super::environment::{Chain, Meaning};
use super::expression::apply;
use super::phrase::Phrase;
use super::{Resolver, ScopeError};
use crate::source::Span;
use crate::syntax::ast::{
    Argument, Binder, Constructor, Data, Expr, ExprKind, Name, NameId, ParameterPatterns, Pattern,
    PatternKind,
};
use crate::syntax::cst::{self, DataKeyword};

impl Resolver<'_> {
    /// The type without its constructors and fields.
    pub(super) fn data_signature(&mut self, data: &cst::Data) -> Data {
        let name = self.fresh(&data.name);
        let (parameters, signature) = self.scoped(|this| {
            let chain = this.locals.new_chain();
            let parameters = this.telescope(&data.parameters, chain);
            (
                parameters,
                data.signature.as_ref().map(|it| this.body(0, it, chain, Place::Elsewhere)),
            )
        });
        self.define(&name, Meaning::Data(name.id));
        let (is_sized, is_coinductive) = (data.is_sized, data.keyword != DataKeyword::Data);
        let (constructors, fields) = (Vec::new(), Vec::new());
        Data { name, is_sized, is_coinductive, parameters, signature, constructors, fields }
    }

    pub(super) fn data_body(&mut self, written: &cst::Data, data: &mut Data) {
        for constructor in &written.constructors {
            let constructor = self.scoped(|this| this.constructor(constructor, data));
            self.define_constructor(&constructor.name, &data.name);
            data.constructors.push(constructor);
        }
        data.fields = written.fields.iter().map(|field| self.fresh(field)).collect();
        self.fields(data);
    }

    fn define_constructor(&mut self, name: &Name, data: &Name) {
        if let Some(earlier) = self.globals.add_constructor(data.id, name) {
            let error =
                ScopeError::ConstructorTwice { data: &data.text, name: &name.text, earlier };
            self.report(error.at(name.span));
        }
        // A global of another kind keeps its meaning, and only `D.c` names the constructor.
        let is_free = self.globals.get(&name.text).is_none_or(|earlier| {
            matches!(earlier.meaning, Meaning::Broken) || self.may_redefine(earlier.span, name.span)
        });
        if is_free {
            self.globals.define(name, Meaning::Constructor);
        }
    }

    fn fields(&mut self, data: &Data) {
        if data.fields.is_empty() {
            return;
        }
        let arguments: FxHashSet<&Rc<str>> = (data.constructors.iter())
            .flat_map(|constructor| spine(&constructor.ty))
            .filter_map(|ty| match &ty.kind {
                ExprKind::Pi(binder, _) => Some(&binder.name.text),
                _ => None,
            })
            .collect();
        for field in &data.fields {
            if !arguments.contains(&field.text) {
                let error =
                    ScopeError::FieldWithoutArgument { data: &data.name.text, name: &field.text };
                let meant = self.unknown.suggest(&field.text, arguments.iter().copied());
                self.report(error.at(field.span).suggest(meant));
            }
            self.globals.define(field, Meaning::Projection);
        }
    }

    fn constructor(&mut self, constructor: &cst::Constructor, data: &Data) -> Constructor {
        let cst::Constructor { name, telescope, target, span, .. } = constructor;
        let (chain, parameters) = (self.locals.new_chain(), &data.parameters);
        let written = target.as_ref().map_or(Vec::new(), |it| self.written_parameters(it, data));
        let is_plain = (written.iter().zip(parameters))
            .all(|(argument, parameter)| argument.plain_name() == Some(&parameter.name.text));
        if is_plain {
            for parameter in parameters {
                self.locals.bind(&parameter.name, chain);
            }
        } else {
            let declared = parameters.iter().map(|parameter| &parameter.name.text).collect();
            written.into_iter().for_each(|it| self.bind_pattern_variables(it, &declared, chain));
        }
        let start = (chain, Place::ConstructorSpine);
        let ty = self.quantify(telescope, true, start, *span, |this, chain, place| match target {
            Some(target) => this.body(0, target, chain, place),
            None => default_target(data, name.span),
        });
        let has_patterns = !is_plain && !self.is_broken;
        let parameter_patterns =
            has_patterns.then(|| self.parameter_patterns(&ty, parameters)).flatten();
        Constructor { name: self.fresh(name), ty, parameter_patterns }
    }

    /// What a target that is written `D e1 ... en ...` has in the places of the parameters.
    fn written_parameters<'c>(&mut self, ty: &'c cst::Expr, data: &Data) -> Vec<Phrase<'c>> {
        let mut target = Phrase::from(ty);
        while let Some(cst::ExprKind::Pi(_, codomain)) = target.kind() {
            target = Phrase::from(&**codomain);
        }
        let (head, arguments) = target.application();
        if head.plain_name() != Some(&data.name.text) {
            return Vec::new();
        }
        let written: Vec<_> = arguments.take(data.parameters.len()).collect();
        let Some(Binder { name: missing, .. }) = data.parameters.get(written.len()) else {
            return written;
        };
        self.report(ScopeError::ShortTarget { data: &data.name.text, missing }.at(target.span()));
        Vec::new()
    }

    /// Binds the names in a parameter pattern that are not global.
    fn bind_pattern_variables(
        &mut self,
        part: Phrase,
        declared: &FxHashSet<&Rc<str>>,
        chain: Chain,
    ) {
        if let Some(text) = part.plain_name() {
            let is_variable =
                declared.contains(text) || self.global_in_pattern(text, part.span()).is_none();
            if is_variable && self.locals.get(text).is_none() {
                self.locals.bind(&self.name(text, part.span()), chain);
            }
        }
        let bind = |inner| self.bind_pattern_variables(inner, declared, chain);
        match part.kind() {
            Some(cst::ExprKind::Tuple(elements)) => {
                elements.iter().map(Phrase::from).for_each(bind)
            }
            Some(cst::ExprKind::Successor(size)) => {
                [Phrase::from(&**size)].into_iter().for_each(bind)
            }
            _ => part.application().1.for_each(bind),
        }
    }

    fn parameter_patterns(
        &mut self,
        ty: &Expr,
        parameters: &[Binder],
    ) -> Option<ParameterPatterns> {
        let target = spine(ty).last().unwrap_or(ty);
        let mut unseen = self.locals.by_id();
        let variables = unseen.keys().copied().collect();
        let patterns: Result<_, _> = (split_application(target).1.take(parameters.len()))
            .map(|argument| read_pattern(argument, &variables, &mut unseen))
            .collect();
        let report = |span| self.report(ScopeError::TargetNotPattern.at(span));
        patterns.map(|patterns| ParameterPatterns { patterns }).map_err(report).ok()
    }
}

/// The data type at its own parameters.
fn default_target(data: &Data, span: Span) -> Expr {
    let argument =
        |binder: &Binder| Argument::Value(Expr { kind: ExprKind::Local(binder.name.id), span });
    let head = Expr { kind: ExprKind::Global(data.name.id), span };
    apply(head, data.parameters.iter().map(argument).collect(), span)
}

/// Reads a resolved expression as a pattern over `variables`, or finds the part that is none.
fn read_pattern(
    expr: &Expr,
    variables: &FxHashSet<NameId>,
    unseen: &mut FxHashMap<NameId, Name>,
) -> Result<Pattern, Span> {
    let (head, arguments) = split_application(expr);
    let mut read = |part| read_pattern(part, variables, unseen);
    let kind = match (&expr.kind, &head.kind) {
        (ExprKind::Apply(_, spine), _)
            if spine.iter().any(|argument| matches!(argument, Argument::Projection(..))) =>
        {
            return Err(expr.span);
        }
        (_, ExprKind::Constructor { text, .. }) => {
            let arguments = arguments.map(read).collect::<Result<_, _>>()?;
            PatternKind::Constructor { is_dotted: false, text: text.clone(), arguments }
        }
        (ExprKind::Pair(first, second), _) => {
            PatternKind::Pair(Box::new(read(first)?), Box::new(read(second)?))
        }
        (ExprKind::Numeral(number), _) => PatternKind::Numeral(number.clone()),
        (ExprKind::Local(id), _) if variables.contains(id) => match unseen.remove(id) {
            Some(name) => PatternKind::Variable(name),
            None => PatternKind::Dot(expr.clone()),
        },
        _ => return Err(expr.span),
    };
    Ok(Pattern { kind, span: expr.span })
}

/// A type, its codomain, that one's codomain, and so on to the target.
fn spine(ty: &Expr) -> impl Iterator<Item = &Expr> {
    std::iter::successors(Some(ty), |ty| match &ty.kind {
        ExprKind::Pi(_, body) => Some(body),
        _ => None,
    })
}

/// The head, and the arguments up to the first projection.
fn split_application(expr: &Expr) -> (&Expr, impl Iterator<Item = &Expr>) {
    let (head, arguments) = match &expr.kind {
        ExprKind::Apply(head, arguments) => (&**head, arguments.as_slice()),
        _ => (expr, [].as_slice()),
    };
    let values = arguments.iter().map_while(|argument| match argument {
        Argument::Value(value) => Some(value),
        Argument::Projection(..) => None,
    });
    (head, values)
}
