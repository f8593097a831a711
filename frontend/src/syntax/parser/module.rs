//! What only a module declares: its header, its imports and its operators.

use super::{Kind, Parsed, Parser, SyntaxError};
use crate::diagnostic::Coded;
use crate::syntax::ERROR_LIMIT;
use crate::syntax::cst::{Associativity, DeclKind, File, Import, Name};

impl Parser<'_> {
    /// `(module name)? import* declaration*`
    pub(in crate::syntax) fn file(mut self, errors: &mut Vec<Coded>) -> File {
        let (mut header, mut imports, mut decls) = (None, Vec::new(), Vec::new());
        if self.eat(Kind::Module) {
            header = self.recovering(0, errors, Self::module_name).ok();
        }
        while errors.len() < ERROR_LIMIT && self.at(Kind::Import) {
            imports.extend(self.recovering(self.next, errors, Self::import));
        }
        while errors.len() < ERROR_LIMIT
            && let Some(decl) = self.next_declaration(errors)
        {
            decls.push(decl);
        }
        File { header, imports, decls, tokens: self.tokens, comments: self.comments }
    }

    pub(super) fn module_name(&mut self) -> Parsed<Name> {
        if self.eat(Kind::QualifiedName) {
            return Ok(self.name_of(self.next - 1));
        }
        self.name("the name of a module")
    }

    /// `import name (as name)? ((names))? public?`
    pub(super) fn import(&mut self) -> Parsed<Import> {
        let start = self.advance();
        let module = self.module_name()?;
        let alias = self.eat_word("as").then(|| self.module_name()).transpose()?;
        let only = self.at(Kind::OpenParen).then(|| self.imported_names()).transpose()?;
        let is_public = self.eat_word("public");
        if !self.at_declaration() && !self.at(Kind::End) {
            let help = "the parts of an import come in this order: `import M as N (a, b) public`";
            return Err(self.expected_with("the next import or a declaration", help));
        }
        Ok(Import { module, alias, only, is_public, span: self.since(start) })
    }

    fn imported_names(&mut self) -> Parsed<Vec<Name>> {
        let opening = self.advance();
        if self.eat(Kind::CloseParen) {
            return Ok(Vec::new());
        }
        let names = self.comma_separated(|parser| match parser.peek() {
            Kind::OpenParen => {
                Err(parser.expected_with("a name to import", "every import brings all operators"))
            }
            _ => parser.name("a name to import"),
        })?;
        self.close(Kind::CloseParen, "`,` or `)`", opening)?;
        Ok(names)
    }

    /// Consumes a word that is not reserved.
    fn eat_word(&mut self, word: &str) -> bool {
        self.text_of(self.next) == word && self.eat(Kind::Name)
    }

    /// `infixl level operator = path`
    #[inline(never)]
    pub(super) fn fixity(&mut self, associativity: Associativity) -> Parsed<DeclKind> {
        const FORM: &str = "an operator is another name for a function: `infixl 6 + = add`";
        self.advance();
        if !self.at(Kind::Numeral) {
            return Err(self.expected_with("a level from 0 to 9", FORM));
        }
        let level = self.text_of(self.next).parse().ok().filter(|level| *level <= 9);
        let level = level.ok_or_else(|| SyntaxError::Level.at(self.here()))?;
        self.advance();
        let operator =
            self.maybe_operator().ok_or_else(|| self.expected_with("an operator", FORM))?;
        if !self.eat(Kind::Equals) {
            return Err(self.expected_with("`=`", FORM));
        }
        if !matches!(self.peek(), Kind::Name | Kind::QualifiedName) {
            return Err(self.expected_with("the name of a function or constructor", FORM));
        }
        let meaning = self.path();
        self.end_of_declaration()?;
        Ok(DeclKind::Fixity { associativity, level, operator, meaning })
    }
}
