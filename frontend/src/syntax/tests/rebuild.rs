//! Writes a tree out again. Each token is predicted from the tree; the source gives only the white
//! space, spare semicolons and the choice between spellings such as `->` and `→`.

use crate::source::Span;
use crate::syntax::cst::*;
use crate::syntax::lexer::Token;

pub struct Writer<'a> {
    source: &'a str,
    tokens: &'a [Token],
    comments: &'a [Token],
    pub text: String,
    /// The tokens, with each expression or pattern of several in `‹ ›`.
    pub shape: Vec<String>,
}

impl<'a> Writer<'a> {
    pub fn write(file: &'a File, source: &'a str) -> Writer<'a> {
        let (tokens, comments) = (&file.tokens[..file.tokens.len() - 1], &file.comments[..]);
        let mut writer =
            Writer { source, tokens, comments, text: String::new(), shape: Vec::new() };
        if let Some(header) = &file.header {
            writer.word("module").name(header);
        }
        for Import { module, alias, only, is_public, .. } in &file.imports {
            writer.word("import").name(module);
            alias.iter().for_each(|alias| _ = writer.word("as").name(alias));
            only.iter()
                .for_each(|names| _ = writer.word("(").each(names, ",", Self::name).word(")"));
            writer.word_if(*is_public, "public");
        }
        writer.each(&file.decls, "", Self::decl).gap(source.len() as u32);
        writer
    }

    fn written(&self, token: Token) -> &'a str {
        &self.source[token.start as usize..token.end as usize]
    }

    fn gap(&mut self, end: u32) {
        loop {
            let comment = self.comments.first().filter(|comment| comment.start < end).copied();
            let space = &self.source[self.text.len()..comment.map_or(end, |it| it.start) as usize];
            let is_blank = |it: char| it.is_whitespace() || "\u{200B}\u{2060}\u{FEFF}".contains(it);
            self.text.extend(space.chars().filter(|it| is_blank(*it)));
            let Some(comment) = comment else { return };
            self.text += self.written(comment);
            self.comments = &self.comments[1..];
        }
    }

    fn next(&self) -> &'a str {
        self.tokens.first().map_or("", |token| self.written(*token))
    }

    fn word(&mut self, word: &str) -> &mut Self {
        let written = self.next();
        let is_variant = matches!((word, written), ("->", "→") | ("\\", "λ") | ("<-", "←"));
        assert!(word == written || is_variant, "`{word}` is not `{written}`, after {}", self.text);
        self.gap(self.tokens[0].start);
        self.tokens = &self.tokens[1..];
        self.text += written;
        self.shape.push(word.to_owned());
        self
    }

    fn word_if(&mut self, is_there: bool, word: &str) -> &mut Self {
        if is_there { self.word(word) } else { self }
    }

    fn literal(&mut self) -> &mut Self {
        self.word(self.next())
    }

    fn name(&mut self, name: &Name) -> &mut Self {
        self.word(&name.text)
    }

    fn path(&mut self, Path { qualifier, text, .. }: &Path) -> &mut Self {
        self.word(&qualifier.as_ref().map_or(text.to_string(), |it| format!("{it}.{text}")))
    }

    fn each<T>(
        &mut self,
        items: &[T],
        separator: &str,
        item: impl for<'w> Fn(&'w mut Self, &T) -> &'w mut Self,
    ) -> &mut Self {
        for (index, it) in items.iter().enumerate() {
            item(self.word_if(index > 0 && !separator.is_empty(), separator), it);
        }
        self
    }

    fn semicolons(&mut self) -> &mut Self {
        while self.next() == ";" {
            self.word(";");
        }
        self
    }

    fn braced<T>(
        &mut self,
        items: &[T],
        item: impl for<'w> Fn(&'w mut Self, &T) -> &'w mut Self,
    ) -> &mut Self {
        self.word("{").each(items, ";", |w, it| item(w.semicolons(), it)).semicolons().word("}")
    }

    /// Also checks that `span` holds just what `write` writes.
    fn node(&mut self, span: Span, write: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        let (start, first) = (self.tokens[0].start, self.shape.len());
        write(self);
        assert_eq!((span.start, span.end), (start, self.text.len() as u32), "{}", self.text);
        if self.shape.len() > first + 1 {
            let parts = self.shape.split_off(first).join(" ");
            self.shape.push(format!("‹{parts}›"));
        }
        self
    }

    fn after(&mut self, word: &str, expr: Option<&Expr>) -> &mut Self {
        expr.into_iter().fold(self, |w, expr| w.word(word).expr(expr))
    }

    fn block(&mut self, is_block: bool, decls: &[Decl]) -> &mut Self {
        self.word_if(is_block, "{").each(decls, "", Self::decl).word_if(is_block, "}")
    }

    fn keyword(&mut self, keyword: impl std::fmt::Debug) -> &mut Self {
        self.word(&format!("{keyword:?}").to_lowercase())
    }

    fn decl(&mut self, decl: &Decl) -> &mut Self {
        match &decl.kind {
            DeclKind::Data(data) => {
                self.word_if(data.is_sized, "sized").keyword(data.keyword).name(&data.name);
                self.each(&data.parameters, "", Self::group).after(":", data.signature.as_ref());
                self.braced(&data.constructors, |w, it| {
                    w.word_if(it.is_private, "private")
                        .name(&it.name)
                        .each(&it.telescope, "", Self::entry)
                        .after(":", it.target.as_ref())
                });
                self.word_if(!data.fields.is_empty(), "fields").each(&data.fields, ",", Self::name)
            }
            DeclKind::Function(Function { is_cofun, name, signature, clauses }) => {
                self.word(if *is_cofun { "cofun" } else { "fun" })
                    .name(name)
                    .word(":")
                    .expr(signature);
                self.braced(clauses, |w, it| w.name(name).clause(it, "="))
            }
            DeclKind::Let { is_eval, definition } => {
                self.word_if(*is_eval, "eval").word("let").definition(definition)
            }
            DeclKind::Synonym { name, parameters, pattern } => self
                .word("pattern")
                .name(name)
                .each(parameters, "", Self::name)
                .word("=")
                .pattern(pattern),
            DeclKind::Mutual(decls) => self.word("mutual").block(true, decls),
            DeclKind::Modified { modifier, is_block, decls, .. } => {
                self.keyword(modifier).block(*is_block, decls)
            }
            DeclKind::Private { is_block, decls } => self.word("private").block(*is_block, decls),
            DeclKind::Fixity { associativity, level, operator, meaning } => {
                self.word(["infixl", "infixr", "infix"][*associativity as usize]);
                self.word(&level.to_string()).name(operator).word("=").path(meaning)
            }
            DeclKind::Broken { .. } => panic!("a broken declaration has no tree"),
        }
    }

    fn clause(&mut self, clause: &Clause, sign: &str) -> &mut Self {
        self.each(&clause.patterns, "", Self::pattern).after(sign, clause.body.as_ref())
    }

    fn marked(
        &mut self,
        mark: Option<Mark>,
        has_parens: bool,
        inside: impl FnOnce(&mut Self) -> &mut Self,
    ) -> &mut Self {
        match mark {
            Some(Mark::Prefix(it)) => self.word(it.symbol()).marked(None, has_parens, inside),
            Some(Mark::Brackets) => inside(self.word("[")).word("]"),
            Some(Mark::Braces) => inside(self.word("{")).word("}"),
            Some(Mark::InnerPlus) => inside(self.word("(").word("+")).word(")"),
            None => inside(self.word_if(has_parens, "(")).word_if(has_parens, ")"),
        }
    }

    fn definition(
        &mut self,
        Definition { mark, name, parameters, ty, value }: &Definition,
    ) -> &mut Self {
        self.marked(*mark, false, |w| w.name(name)).each(parameters, "", Self::group);
        self.after(":", ty.as_ref()).word("=").expr(value)
    }

    fn binding(&mut self, binding: &Binding) -> &mut Self {
        self.word("let");
        match binding {
            Binding::Definition(definition) => self.definition(definition),
            Binding::Typed(group, value) => self.group(group).word("=").expr(value),
            Binding::Pattern { pattern, ty, value } => {
                self.pattern(pattern).after(":", ty.as_ref()).word("=").expr(value)
            }
        }
    }

    fn group(&mut self, Group { mark, names, domain, span }: &Group) -> &mut Self {
        let has_colon = !matches!(domain.kind, ExprKind::Below { .. });
        self.node(*span, |w| {
            w.marked(*mark, true, |w| {
                w.each(names, ",", Self::name).word_if(has_colon, ":").expr(domain)
            })
        })
    }

    fn measure(&mut self, measure: &Measure) -> &mut Self {
        self.node(measure.span, |w| w.word("|").each(&measure.sizes, ",", Self::expr).word("|"))
    }

    fn entry(&mut self, entry: &Entry) -> &mut Self {
        match entry {
            Entry::Group(group) => self.group(group),
            Entry::Anonymous { mark, domain, span } => {
                self.node(*span, |w| w.marked(*mark, false, |w| w.expr(domain)))
            }
            Entry::Measure(measure) => self.measure(measure),
        }
    }

    fn chain<T>(
        &mut self,
        chain: &Chain<T>,
        operand: for<'w> fn(&'w mut Self, &T) -> &'w mut Self,
    ) -> &mut Self {
        let rest = chain.operators.iter().zip(&chain.operands[1..]);
        rest.fold(operand(self, &chain.operands[0]), |w, (name, it)| operand(w.name(name), it))
    }

    fn expr(&mut self, expr: &Expr) -> &mut Self {
        use ExprKind::*;
        let comparison = |is_strict: &bool| if *is_strict { "<" } else { "<=" };
        self.node(expr.span, |w| match &expr.kind {
            Name(path) => w.path(path),
            Operator(name) => w.word("(").name(name).word(")"),
            Numeral(_) | Character(_) | String(_) => w.literal(),
            Wildcard => w.word("_"),
            Negative(operand) => w.word("-").expr(operand),
            Hole(name) => w.word(&format!("?{}", name.as_deref().unwrap_or(""))),
            Parenthesized(inner) => w.word("(").expr(inner).word(")"),
            Annotated(value, ty) => w.word("(").expr(value).word(":").expr(ty).word(")"),
            Section { operator, operand, gives_left: true } => {
                w.word("(").expr(operand).name(operator).word(")")
            }
            Section { operator, operand, .. } => w.word("(").name(operator).expr(operand).word(")"),
            AbsurdLambda(patterns) => w.word("\\").each(patterns, "", Self::pattern),
            Tuple(elements) => w.each(elements, ",", Self::expr),
            List(elements) => w.word("[").each(elements, ",", Self::expr).word("]"),
            Apply(head, arguments) => w.expr(head).each(arguments, "", |w, it| match it {
                Argument::Value(value) => w.expr(value),
                Argument::Hidden(value) => w.word("@").expr(value),
                Argument::Projection(field) => w.word(".").name(field),
            }),
            Chain(chain) => w.chain(chain, Self::expr),
            Lambda(patterns, body) => {
                w.word("\\").each(patterns, "", Self::pattern).word("->").expr(body)
            }
            Let(binding, body) => w.binding(binding).word("in").expr(body),
            Case { scrutinee, ty, branches } => {
                w.word("case").expr(scrutinee).after(":", ty.as_deref());
                w.braced(branches, |w, it| w.clause(it, "->"))
            }
            If { condition, then, otherwise } => {
                w.word("if").expr(condition).word("then").expr(then).word("else").expr(otherwise)
            }
            Do(statements, last) => {
                w.word("do").word("{").each(statements, "", |w, it| w.statement(it).word(";"));
                w.expr(last).semicolons().word("}")
            }
            Record(fields) => w.word("record").braced(fields, |w, it| {
                w.name(&it.name).each(&it.parameters, "", Self::name).word("=").expr(&it.value)
            }),
            Pi(entries, body) => w.each(entries, "", Self::entry).word("->").expr(body),
            Sigma(entry, body) => w.entry(entry).word("&").expr(body),
            Singleton(value, ty) => w.word("<").expr(value).word(":").expr(ty).word(">"),
            Bounded { left, is_strict, right, body } => {
                w.measure(left).word(comparison(is_strict)).measure(right).word("->").expr(body)
            }
            Set(level) => level.iter().fold(w.word("Set"), |w, level| w.expr(level)),
            CoSet(size) => w.word("CoSet").expr(size),
            Size => w.word("Size"),
            Below { is_strict, bound } => w.word(comparison(is_strict)).expr(bound),
            Infinity => w.word("#"),
            Successor(size) => w.word("$").expr(size),
            Times(_, size) => w.literal().word("*").expr(size),
            Max(sizes) => w.word("max").each(sizes, "", Self::expr),
        })
    }

    fn statement(&mut self, statement: &Statement) -> &mut Self {
        self.node(statement.span, |w| match &statement.kind {
            StatementKind::Bind(pattern, action) => w.pattern(pattern).word("<-").expr(action),
            StatementKind::Let(binding) => w.binding(binding),
            StatementKind::Run(action) => w.expr(action),
        })
    }

    fn pattern(&mut self, pattern: &Pattern) -> &mut Self {
        use PatternKind::*;
        self.node(pattern.span, |w| match &pattern.kind {
            Name { is_dotted, name, arguments } => {
                w.word_if(*is_dotted, ".").path(name).each(arguments, "", Self::pattern)
            }
            Wildcard => w.word("_"),
            Numeral(_) | Character(_) | String(_) => w.literal(),
            Negative(_) => w.word("-").literal(),
            Dot(expr) => w.word(".").expr(expr),
            Absurd => w.word("(").word(")"),
            Parenthesized(inner) => w.word("(").pattern(inner).word(")"),
            Piped(inner) => w.word("<|").pattern(inner),
            Hidden(inner) => w.word("@").pattern(inner),
            Typed(group) => w.group(group),
            As(name, inner) => w.name(name).word("@").pattern(inner),
            Tuple(elements) => w.each(elements, ",", Self::pattern),
            List(elements) => w.word("[").each(elements, ",", Self::pattern).word("]"),
            Chain(chain) => w.chain(chain, Self::pattern),
            Successor(inner) => w.word("$").pattern(inner),
            Below { name, bound } if name.span < bound.span => w.name(name).word("<").expr(bound),
            Below { name, bound } => w.expr(bound).word(">").name(name),
        })
    }
}
