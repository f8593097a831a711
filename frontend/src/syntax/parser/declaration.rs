//! Declarations.

use super::binder::{variable_count, width};
use super::{Kind, Parsed, Parser, SyntaxError};
use crate::diagnostic::Coded;
use crate::source::Span;
use crate::syntax::cst::{
    Associativity, Clause, Constructor, Data, DataKeyword, Decl, DeclKind, Function, Modifier, Name,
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

impl Parser<'_> {
    pub(in crate::syntax) fn at_declaration(&self) -> bool {
        use Kind::*;
        match self.peek() {
            Sized | Data | Codata | Fun | Cofun | Eval | Let | Pattern | Mutual => true,
            Module | Import | Private | Infix | InfixLeft | InfixRight => true,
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
            Kind::Infix => self.fixity(Associativity::None)?,
            Kind::InfixLeft => self.fixity(Associativity::Left)?,
            Kind::InfixRight => self.fixity(Associativity::Right)?,
            Kind::Module | Kind::Import => {
                let keyword = self.text_of(self.next);
                return Err(SyntaxError::LateHeading { keyword }.at(self.advance()).into());
            }
            _ if self.eat(Kind::Private) => {
                let (is_block, decls) = self.nested(1, Self::one_or_block)?;
                DeclKind::Private { is_block, decls }
            }
            _ if self.eat(Kind::Mutual) => DeclKind::Mutual(self.nested(1, Self::block)?),
            other => match modifier_of(other) {
                Some(modifier) => self.nested(1, |parser| parser.modified(modifier))?,
                None => return Err(self.not_a_declaration()),
            },
        };
        Ok(Decl { kind, span: self.since(start) })
    }

    #[cold]
    fn not_a_declaration(&self) -> Box<Coded> {
        let error = self.expected("a declaration");
        let help = match self.peek() {
            Kind::Invalid => return error,
            Kind::Semicolon => "declarations are not separated by `;`",
            Kind::Minus if self.peek_ahead(1) == Kind::CloseBrace => {
                "comments do not nest: the first `-}` ends one"
            }
            Kind::Name if matches!(self.text_of(self.next), "import" | "module" | "open") => {
                "a module starts with `module` or `import`, and all its imports come first"
            }
            _ => "a declaration starts with a keyword, such as `data`, `fun` or `let`",
        };
        Box::new(error.help(help))
    }

    fn modified(&mut self, modifier: Modifier) -> Parsed<DeclKind> {
        let keyword = self.advance();
        let (is_block, decls) = self.one_or_block()?;
        Ok(DeclKind::Modified { modifier, keyword, is_block, decls })
    }

    fn one_or_block(&mut self) -> Parsed<(bool, Vec<Decl>)> {
        let is_block = self.at(Kind::OpenBrace);
        Ok((is_block, if is_block { self.block()? } else { vec![self.declaration()?] }))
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
    fn blame_line_end(&self, first: usize, mut error: Box<Coded>) -> Box<Coded> {
        let line_start = (first + 1..=self.next).rfind(|&index| self.starts_line(index));
        match line_start {
            Some(index)
                if self.kind_of(index) == Kind::Name
                    && matches!(self.peek(), Kind::Colon | Kind::Equals | Kind::Name) =>
            {
                let previous = self.span_of(index - 1);
                let gap = Span { start: previous.end, ..previous };
                error.secondary.clear();
                Box::new(error.also(gap, "a `;` may be missing here"))
            }
            _ => error,
        }
    }

    #[inline(never)]
    fn data(&mut self) -> Parsed<DeclKind> {
        let is_sized = self.eat(Kind::Sized);
        let keyword = match self.peek() {
            Kind::Data => DataKeyword::Data,
            Kind::Codata => DataKeyword::Codata,
            _ if is_sized => return Err(self.expected("`data` or `codata`")),
            _ => DataKeyword::Record,
        };
        self.advance();
        let name = self.name("the name of the type")?;
        let parameters = self.data_parameters()?;
        let levels = variable_count(&parameters);
        let signature = self.nested(levels, Self::maybe_annotation)?;
        let constructors = self.braced("`{` and the constructors", |parser| {
            parser.nested(levels, Self::constructor)
        })?;
        if keyword == DataKeyword::Record && constructors.len() != 1 {
            return Err(SyntaxError::RecordConstructors.at(name.span).into());
        }
        let mut fields = Vec::new();
        if self.eat(Kind::Fields) {
            fields = self.comma_separated(|parser| parser.name("the name of a field"))?;
        }
        Ok(DeclKind::Data(Data {
            is_sized,
            keyword,
            name,
            parameters,
            signature,
            constructors,
            fields,
        }))
    }

    fn constructor(&mut self) -> Parsed<Constructor> {
        let (start, is_private) = (self.here(), self.eat(Kind::Private));
        let name = self.name("a constructor or `}`")?;
        let telescope = self.telescope(Vec::new())?;
        let target = self.nested(telescope.iter().map(width).sum(), Self::maybe_annotation)?;
        Ok(Constructor { span: self.since(start), is_private, name, telescope, target })
    }

    #[inline(never)]
    fn function(&mut self) -> Parsed<DeclKind> {
        let is_cofun = self.at(Kind::Cofun);
        self.advance();
        let name = self.name("the name of the function")?;
        if !self.eat(Kind::Colon) {
            let help =
                "the whole type comes first, then the clauses: `fun f : A -> B { f x = ... }`";
            return Err(self.expected_with("`:` and the function's type", help));
        }
        let signature = self.expression()?;
        let clauses = self.braced("`{` and the clauses", |parser| parser.clause(&name))?;
        Ok(DeclKind::Function(Function { name, is_cofun, signature, clauses }))
    }

    fn clause(&mut self, function: &Name) -> Parsed<Clause> {
        let start = self.expect(Kind::Name, "a clause or `}`")?;
        let written = self.text_of(self.next - 1);
        if written != &*function.text {
            return Err(SyntaxError::ClauseHead { function, written }.at(start).into());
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
        let definition = self.definition()?;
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
    pub(super) fn end_of_declaration(&self) -> Parsed<()> {
        if self.at_declaration() || matches!(self.peek(), Kind::End | Kind::CloseBrace) {
            return Ok(());
        }
        Err(match self.peek() {
            Kind::Lambda | Kind::Case | Kind::CoSet => {
                let help = "as an argument, this needs parentheses around it";
                self.expected_with("the next declaration", help)
            }
            Kind::Semicolon => self.not_a_declaration(),
            Kind::Minus if self.peek_ahead(1) == Kind::CloseBrace => self.not_a_declaration(),
            _ => self.expected("the next declaration"),
        })
    }
}
