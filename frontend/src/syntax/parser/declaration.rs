//! Declarations.

use super::binder::quantify;
use super::{Kind, Parsed, Parser};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::apply;
use crate::syntax::ast::{
    Argument, Binder, Clause, Constructor, Data, Decl, DeclKind, Expr, ExprKind, Function,
    Modifier, Name,
};

pub(super) fn modifier_of(kind: Kind) -> Option<Modifier> {
    Some(match kind {
        Kind::Fail => Modifier::Fail,
        Kind::Check => Modifier::Check,
        Kind::TrustMe => Modifier::TrustMe,
        Kind::Impredicative => Modifier::Impredicative,
        _ => return None,
    })
}

/// The data type at its own parameters.
fn default_target(data: &Name, parameters: &[Binder], span: Span) -> Expr {
    let argument =
        |binder: &Binder| Argument::Value(Expr { kind: ExprKind::Local(binder.name.id), span });
    let head = Expr { kind: ExprKind::Global(data.id), span };
    apply(head, parameters.iter().map(argument).collect(), span)
}

impl Parser<'_> {
    pub(super) fn at_declaration(&self) -> bool {
        use Kind::*;
        match self.peek() {
            Sized | Data | Codata | Fun | Cofun | Eval | Let | Pattern | Mutual => true,
            Record => self.peek_ahead(1) != OpenBrace,
            other => modifier_of(other).is_some(),
        }
    }

    pub(super) fn declaration(&mut self) -> Parsed<Decl> {
        let start = self.here();
        let kind = match self.peek() {
            Kind::Sized | Kind::Data | Kind::Codata | Kind::Record => self.data()?,
            Kind::Fun | Kind::Cofun => self.function()?,
            Kind::Eval | Kind::Let => self.global_let()?,
            Kind::Pattern => self.synonym()?,
            _ if self.eat(Kind::Mutual) => DeclKind::Mutual(self.nested(1, Self::block)?),
            other => match modifier_of(other) {
                Some(modifier) => self.nested(1, |parser| parser.modified(modifier))?,
                None => return Err(self.not_a_declaration()),
            },
        };
        Ok(Decl { kind, span: self.since(start) })
    }

    #[cold]
    fn not_a_declaration(&self) -> Box<Diagnostic> {
        let error = self.expected("a declaration");
        let help = match self.peek() {
            Kind::Invalid => return error,
            Kind::Semicolon => "declarations are not separated by `;`",
            Kind::Minus if self.peek_ahead(1) == Kind::CloseBrace => {
                "comments do not nest: the first `-}` ends one"
            }
            Kind::Name if matches!(self.text_of(self.next), "import" | "module" | "open") => {
                "there are no modules: name all the files on the command line, in order"
            }
            _ => "a declaration starts with a keyword, such as `data`, `fun` or `let`",
        };
        Box::new(error.help(help))
    }

    fn modified(&mut self, modifier: Modifier) -> Parsed<DeclKind> {
        let keyword = self.advance();
        let is_block = self.at(Kind::OpenBrace);
        let decls = if is_block { self.block()? } else { vec![self.declaration()?] };
        Ok(DeclKind::Modified { modifier, keyword, decls })
    }

    /// `{ declaration* }`
    fn block(&mut self) -> Parsed<Vec<Decl>> {
        let opening = self.expect(Kind::OpenBrace, "`{`")?;
        let mut decls = Vec::new();
        while self.at_declaration() {
            decls.push(self.declaration()?);
        }
        self.close(Kind::CloseBrace, "a declaration or `}`", opening)?;
        Ok(decls)
    }

    /// `{ item; item }`, with any number of extra semicolons.
    fn braced<T>(&mut self, wanted: &str, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let opening = self.expect(Kind::OpenBrace, wanted)?;
        let mut items = Vec::new();
        loop {
            while self.eat(Kind::Semicolon) {}
            if self.eat(Kind::CloseBrace) {
                return Ok(items);
            }
            let first = self.next;
            items.push(item(self)?);
            if !self.at(Kind::Semicolon) {
                let closed = self.close(Kind::CloseBrace, "`;` or `}`", opening);
                return closed.map(|_| items).map_err(|error| self.blame_line_end(first, error));
            }
        }
    }

    /// Without its `;`, an item swallows the next line up to that line's `:` or `=`.
    #[cold]
    fn blame_line_end(&self, first: usize, error: Box<Diagnostic>) -> Box<Diagnostic> {
        let line_start = (first + 1..=self.next).rfind(|&index| self.starts_line(index));
        match line_start {
            Some(index)
                if self.kind_of(index) == Kind::Name
                    && matches!(self.peek(), Kind::Colon | Kind::Equals | Kind::Name) =>
            {
                let previous = self.span_of(index - 1);
                let gap = Span { start: previous.end, ..previous };
                let error = Diagnostic { secondary: Vec::new(), ..*error };
                Box::new(error.also(gap, "a `;` may be missing here"))
            }
            _ => error,
        }
    }

    #[inline(never)]
    fn data(&mut self) -> Parsed<DeclKind> {
        let is_sized = self.eat(Kind::Sized);
        let keyword = self.peek();
        if is_sized && !matches!(keyword, Kind::Data | Kind::Codata) {
            return Err(self.expected("`data` or `codata`"));
        }
        self.advance();
        let name = self.name("the name of the type")?;
        let parameters = self.data_parameters()?;
        let signature = self.nested(parameters.len(), Self::maybe_annotation)?;
        let constructors = self.braced("`{` and the constructors", |parser| {
            parser.nested(parameters.len(), |parser| parser.constructor(&name, &parameters))
        })?;
        if keyword == Kind::Record && constructors.len() != 1 {
            let error = Diagnostic::error(name.span, "a record has exactly one constructor")
                .help("write its fields as arguments: `{ pair (first : A) (second : B) }`");
            return Err(Box::new(error));
        }
        let mut fields = Vec::new();
        if self.eat(Kind::Fields) {
            fields = self.comma_separated(|parser| parser.name("the name of a field"))?;
        }
        let is_coinductive = keyword != Kind::Data;
        Ok(DeclKind::Data(Data {
            name,
            is_sized,
            is_coinductive,
            parameters,
            signature,
            constructors,
            fields,
        }))
    }

    fn constructor(&mut self, data: &Name, parameters: &[Binder]) -> Parsed<Constructor> {
        let name = self.name("a constructor or `}`")?;
        let entries = self.telescope(Vec::new())?;
        let target = self.nested(entries.len(), Self::maybe_annotation)?;
        let target = target.unwrap_or_else(|| default_target(data, parameters, name.span));
        let ty = quantify(entries, ExprKind::Pi, target, self.after_previous());
        Ok(Constructor { name, ty, parameter_patterns: None })
    }

    #[inline(never)]
    fn function(&mut self) -> Parsed<DeclKind> {
        let is_cofun = self.at(Kind::Cofun);
        self.advance();
        let name = self.name("the name of the function")?;
        if !self.eat(Kind::Colon) {
            let help =
                "the whole type comes first, then the clauses: `fun f : A -> B { f x = ... }`";
            return Err(Box::new(self.expected("`:` and the function's type").help(help)));
        }
        let signature = self.expression()?;
        let clauses = self.braced("`{` and the clauses", |parser| parser.clause(&name))?;
        Ok(DeclKind::Function(Function { name, is_cofun, signature, clauses }))
    }

    fn clause(&mut self, function: &Name) -> Parsed<Clause> {
        let start = self.expect(Kind::Name, "a clause or `}`")?;
        let written = self.text_of(self.next - 1);
        if written != &*function.text {
            let message = format!("a clause of `{}` cannot start with `{written}`", function.text);
            let error = Diagnostic::error(start, message)
                .label(format!("expected `{}`", function.text))
                .also(function.span, "the function is named here");
            return Err(Box::new(error));
        }
        let patterns = self.patterns()?;
        if !matches!(self.peek(), Kind::Equals | Kind::Semicolon | Kind::CloseBrace) {
            return Err(self.expected("a pattern or `=`"));
        }
        let body = self.eat(Kind::Equals).then(|| self.tuple()).transpose()?;
        Ok(Clause { patterns, body, span: self.since(start) })
    }

    #[inline(never)]
    fn global_let(&mut self) -> Parsed<DeclKind> {
        let is_eval = self.eat(Kind::Eval);
        self.expect(Kind::Let, "`let`")?;
        if self.at(Kind::Underscore) {
            return Err(self.expected("a name to define"));
        }
        let definition = *self.let_definition()?;
        self.end_of_declaration()?;
        Ok(DeclKind::Let { is_eval, definition })
    }

    #[inline(never)]
    fn synonym(&mut self) -> Parsed<DeclKind> {
        self.advance();
        let name = self.name("the name of the pattern")?;
        let parameters = self.variables()?;
        self.expect(Kind::Equals, "`=`")?;
        let pattern = self.tuple_pattern()?;
        self.end_of_declaration()?;
        Ok(DeclKind::Synonym { name, parameters, pattern })
    }

    /// No bracket ends a `let` or a synonym, so stray text after one is a mistake inside it.
    fn end_of_declaration(&self) -> Parsed<()> {
        if self.at_declaration() || matches!(self.peek(), Kind::End | Kind::CloseBrace) {
            return Ok(());
        }
        Err(match self.peek() {
            Kind::Lambda | Kind::Case | Kind::CoSet => {
                let help = "as an argument, this needs parentheses around it";
                Box::new(self.expected("the next declaration").help(help))
            }
            Kind::Semicolon => self.not_a_declaration(),
            Kind::Minus if self.peek_ahead(1) == Kind::CloseBrace => self.not_a_declaration(),
            _ => self.expected("the next declaration"),
        })
    }
}
