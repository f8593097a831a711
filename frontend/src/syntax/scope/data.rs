//! Data declarations: parameters, constructors, parameter patterns and fields.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Resolver;
use super::environment::{Chain, Meaning};
use super::expression::Place;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::{
    Argument, Binder, Constructor, Data, Expr, ExprKind, Name, NameId, ParameterPatterns, Pattern,
    PatternKind,
};

impl Resolver<'_> {
    pub(super) fn data_signature(&mut self, data: &mut Data) {
        self.scoped(|this| {
            let chain = this.telescope(&mut data.parameters);
            if let Some(signature) = &mut data.signature {
                this.expression_at(signature, chain, Place::Elsewhere);
            }
        });
        self.define(&data.name, Meaning::Data(data.name.id));
    }

    pub(super) fn data_body(&mut self, data: &mut Data) {
        for constructor in &mut data.constructors {
            self.scoped(|this| this.constructor(constructor, &data.name, &data.parameters));
            self.define_constructor(&constructor.name, &data.name);
        }
        self.fields(data);
    }

    fn define_constructor(&mut self, name: &Name, data: &Name) {
        if let Some(earlier) = self.globals.add_constructor(data.id, name) {
            let message = format!("`{}` has two constructors named `{}`", data.text, name.text);
            self.report(Diagnostic::error(name.span, message).also(earlier, "the first one"));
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
                let (data, text) = (&data.name.text, &field.text);
                let message = format!("no constructor of `{data}` has an argument named `{text}`");
                let help = self.unknown.suggest(text, arguments.iter().copied());
                self.report(Diagnostic { help, ..Diagnostic::error(field.span, message) });
            }
            self.globals.define(field, Meaning::Projection);
        }
    }

    fn constructor(&mut self, constructor: &mut Constructor, data: &Name, parameters: &[Binder]) {
        let chain = self.locals.new_chain();
        let written = self.written_parameters(&constructor.ty, data, parameters);
        let is_plain = written.iter().zip(parameters).all(|(argument, parameter)| {
            plain_name(argument).is_some_and(|text| *text == parameter.name.text)
        });
        if is_plain {
            for parameter in parameters {
                self.locals.bind(&parameter.name, chain);
            }
            return self.expression_at(&mut constructor.ty, chain, Place::ConstructorSpine);
        }
        let declared = parameters.iter().map(|parameter| &parameter.name.text).collect();
        for argument in written {
            self.bind_pattern_variables(argument, &declared, chain);
        }
        self.expression_at(&mut constructor.ty, chain, Place::ConstructorSpine);
        if !self.is_broken {
            constructor.parameter_patterns = self.parameter_patterns(&constructor.ty, parameters);
        }
    }

    /// What a target that is written `D e1 ... en ...` has in the places of the parameters.
    fn written_parameters<'e>(
        &mut self,
        ty: &'e Expr,
        data: &Name,
        parameters: &[Binder],
    ) -> Vec<&'e Expr> {
        let target = spine(ty).last().unwrap_or(ty);
        let (head, arguments) = split_application(target);
        if plain_name(head) != Some(&data.text) {
            return Vec::new();
        }
        let written: Vec<_> = arguments.take(parameters.len()).collect();
        if written.len() < parameters.len() {
            let missing = &parameters[written.len()].name;
            let message = format!("this target leaves out a parameter of `{}`", data.text);
            let error = Diagnostic::error(target.span, message)
                .also(missing.span, format!("`{}` is missing", missing.text));
            self.report(error);
            return Vec::new();
        }
        written
    }

    /// Binds the names in a parameter pattern that are not global.
    fn bind_pattern_variables(
        &mut self,
        expr: &Expr,
        declared: &FxHashSet<&Rc<str>>,
        chain: Chain,
    ) {
        match &expr.kind {
            ExprKind::Name { qualifier: None, text } => {
                let is_variable =
                    declared.contains(text) || self.global_in_pattern(text, expr.span).is_none();
                if is_variable && self.locals.get(text).is_none() {
                    let name = Name { text: text.clone(), span: expr.span, id: self.ids.fresh() };
                    self.locals.bind(&name, chain);
                }
            }
            ExprKind::Pair(first, second) => {
                self.bind_pattern_variables(first, declared, chain);
                self.bind_pattern_variables(second, declared, chain);
            }
            ExprKind::Apply(..) => {
                for argument in split_application(expr).1 {
                    self.bind_pattern_variables(argument, declared, chain);
                }
            }
            ExprKind::Successor(size) => self.bind_pattern_variables(size, declared, chain),
            _ => {}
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
        let report = |span| {
            let error = Diagnostic::error(span, "a parameter of a target must be a pattern")
                .label("not made of variables, constructors and pairs")
                .help("to allow any expression here, make the parameter an index");
            self.report(error);
        };
        patterns.map(|patterns| ParameterPatterns { patterns }).map_err(report).ok()
    }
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

fn plain_name(expr: &Expr) -> Option<&Rc<str>> {
    match &expr.kind {
        ExprKind::Name { qualifier: None, text } => Some(text),
        _ => None,
    }
}
