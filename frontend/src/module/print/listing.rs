//! `--emit explicit`: the main module with every hidden argument and size in place.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use miniagdac_kernel::syntax::DataKind;
use pretty::RcDoc;

use super::{Doc, INDENT, Precedence, Printer, Style, WIDTH, braces, hang, text};
use crate::module::explicit::Draft;
use crate::module::globals::{DataId, Globals};
use crate::module::scope::{Interface, Meaning, Scope};
use crate::module::sizes::Constraints;
use crate::module::surface::{self, Keyword};
use crate::module::term::Term;
use crate::source::{Sources, Span};
use crate::syntax::cst;

pub struct Listing {
    sources: Rc<Sources>,
    header: Vec<String>,
    /// Every other module, by name.
    modules: Vec<(Rc<str>, Rc<Interface>)>,
    /// Those that an inferred argument needs, though the source does not import them.
    added_imports: RefCell<BTreeSet<String>>,
    declarations: Vec<String>,
    /// The declaration in hand.
    pub current: Span,
    /// Whether it needs a name that is private to another module. Then it stays as it was written.
    is_nameless: Cell<bool>,
}

impl Listing {
    pub fn new(
        sources: Rc<Sources>,
        file: &cst::File,
        modules: Vec<(Rc<str>, Rc<Interface>)>,
    ) -> Listing {
        let name = file.header.iter().map(|it| format!("module {}", it.text));
        let header =
            name.chain(file.imports.iter().map(|it| sources.text(it.span).to_owned())).collect();
        Listing {
            sources,
            header,
            modules,
            added_imports: RefCell::default(),
            declarations: Vec::new(),
            current: Span::default(),
            is_nameless: Cell::new(false),
        }
    }

    pub fn finish(mut self) -> String {
        self.header.extend(self.added_imports.take());
        self.declarations.insert(0, self.header.join("\n"));
        self.declarations.join("\n\n") + "\n"
    }

    /// A declaration that leaves nothing out.
    pub fn copy(&mut self, is_private: bool) {
        self.add(vec![text(self.sources.text(self.current))], is_private);
    }

    fn add(&mut self, mut block: Vec<Doc>, is_private: bool) {
        if self.is_nameless.take() {
            return self.copy(is_private);
        }
        let whole = match block.len() {
            1 => block.remove(0),
            _ => {
                let members =
                    RcDoc::concat(block.into_iter().map(|it| RcDoc::hardline().append(it)));
                text("mutual {").append(members.nest(INDENT)).append(RcDoc::hardline()).append("}")
            }
        };
        self.declarations.push(
            text(if is_private { "private " } else { "" }).append(whole).pretty(WIDTH).to_string(),
        );
    }

    fn print(
        &self,
        globals: &Globals,
        scope: &Scope,
        constraints: &Constraints,
        work: impl FnOnce(&mut Printer) -> Doc,
    ) -> Doc {
        let reach = |meaning: Meaning| {
            let name = meaning.declaration(globals)?.0;
            let (module, _) = self.modules.iter().find(|it| it.1.offers(name, meaning))?;
            let alias = module.replace('.', "_") + "_";
            self.added_imports.borrow_mut().insert(format!("import {module} as {alias}"));
            Some(format!("{alias}.{name}"))
        };
        let mut printer =
            Printer { reach: &reach, ..Printer::new(globals, scope, constraints, Style::Explicit) };
        let doc = work(&mut printer);
        self.is_nameless.set(self.is_nameless.get() || printer.has_met_nameless);
        doc
    }

    pub fn add_data<'a>(
        &mut self,
        globals: &Globals,
        scope: &Scope,
        block: impl Iterator<Item = (DataId, &'a surface::Data)>,
    ) {
        let none = Constraints::default();
        let block = block.map(|(id, source)| {
            self.print(globals, scope, &none, |it| it.data_declaration(id, source))
        });
        self.add(block.collect(), scope.is_private);
    }

    pub fn add_functions<'a>(
        &mut self,
        globals: &Globals,
        scope: &Scope,
        keyword: Keyword,
        block: impl Iterator<Item = (&'a Draft, &'a Constraints)>,
    ) {
        let block = block.map(|(draft, sizes)| {
            self.print(globals, scope, sizes, |it| it.function(keyword, draft))
        });
        self.add(block.collect(), scope.is_private);
    }
}

impl Printer<'_> {
    fn data_declaration(&mut self, id: DataId, source: &surface::Data) -> Doc {
        let data = &self.globals.data_types[id];
        let keyword = match data.kind {
            DataKind::Data => "data",
            DataKind::SizedData => "sized data",
            DataKind::SizedCodata => "sized codata",
        };
        self.note_uses(&data.ty);
        data.constructors.iter().for_each(|it| self.note_uses(&self.globals.constructors[*it].ty));
        let mut arguments = data.arguments();
        let indices = arguments.split_off(data.positive.len());
        let parameters =
            arguments.iter().zip(&data.positive).map(|((binder, domain), is_positive)| {
                let mark = if *is_positive && !binder.passing.is_hidden { "++" } else { "" };
                text(mark).append(self.domain(binder, domain, true))
            });
        let parameters: Vec<Doc> = parameters.collect();
        let sort = self.term(&Term::pis(indices, data.ty.telescope().1), Precedence::Binder);
        let sort = text(if data.has_visible_size { ": Size -> " } else { ": " }).append(sort);
        let constructors = data.constructors.iter().map(|it| &self.globals.constructors[*it]);
        let constructors: Vec<Doc> = constructors
            .map(|it| {
                let modifier = if it.is_private { "private " } else { "" };
                text(format!("{modifier}{} : ", it.name))
                    .append(self.term(&it.ty, Precedence::Binder))
            })
            .collect();
        let fields: Vec<&str> = source.fields.iter().map(|it| &*it.text).collect();
        let fields = text(if fields.is_empty() {
            String::new()
        } else {
            format!(" fields {}", fields.join(", "))
        });
        let head =
            hang(text(format!("{keyword} {}", data.name)), parameters.into_iter().chain([sort]));
        head.append(RcDoc::line()).append(braces(constructors)).append(fields).group()
    }

    fn function(&mut self, keyword: Keyword, draft: &Draft) -> Doc {
        let name = &*self.globals.functions[draft.id].name;
        self.note_uses(&draft.ty);
        draft.clauses.iter().flat_map(|it| &it.body).for_each(|it| self.note_uses(it));
        let word = match keyword {
            Keyword::Fun => "fun",
            Keyword::Cofun => "cofun",
            Keyword::Let => "let",
            Keyword::EvalLet => "eval let",
        };
        let signature =
            text(format!("{word} {name} : ")).append(self.term(&draft.ty, Precedence::Binder));
        if keyword.is_recursive() {
            let clauses: Vec<Doc> =
                draft.clauses.iter().map(|it| self.clause(Some(name), it)).collect();
            return signature.append(RcDoc::line()).append(braces(clauses)).group();
        }
        let value = draft.clauses.iter().flat_map(|clause| {
            let parameters = self.patterns(&clause.patterns);
            clause.body.as_ref().map(|body| self.abstraction(parameters, body))
        });
        hang(signature.append(" ="), value.collect::<Vec<_>>())
    }
}
