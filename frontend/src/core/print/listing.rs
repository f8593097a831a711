//! A whole checked program as text, for `--emit core`.
//!
//! It shows what checking has worked out: which binders are erased, the solution of each `_`, and
//! each constructor's full type. Data types come first, then the definitions in order.

use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

use pretty::{Arena, DocAllocator};

use super::{Doc, Names, Precedence, Printer, WIDTH};
use crate::core::{Body, DataType, Function, Program, Term};

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut names = Names::avoiding_constructors(self);
        let mut write = |print: &dyn for<'a> Fn(&mut Printer<'a>) -> Doc<'a>| {
            let (arena, names) = (&Arena::new(), &mut names);
            let doc =
                print(&mut Printer { program: self, arena, names, global: &Rc::clone, depth: 0 });
            writeln!(out, "{}\n", doc.pretty(WIDTH))
        };
        for id in self.data_ids() {
            write(&|printer| printer.data(&self[id]))?;
        }
        let mut evals = self.evals.iter().peekable();
        for id in self.function_ids() {
            let prefix = if evals.next_if_eq(&&id).is_some() { "eval " } else { "" };
            write(&|printer| printer.text(prefix) + printer.function(&self[id]))?;
        }
        Ok(())
    }
}

impl<'a> Printer<'a> {
    fn begin(&mut self, term: Option<&Term>) {
        self.names.clear();
        term.inspect(|term| self.reserve_globals(term));
    }

    /// `name : ty`
    fn signature(&mut self, name: &str, ty: &Term) -> Doc<'a> {
        self.begin(Some(ty));
        self.text(name) + " :" + self.indented(|this| this.hanging(ty, Precedence::Open)).group()
    }

    fn data(&mut self, data: &DataType) -> Doc<'a> {
        let program = self.program;
        let keyword = if data.is_coinductive { "codata " } else { "data " };
        let remark = if data.number.is_some() { "  -- a number at run time" } else { "" };
        let head = self.text(keyword) + self.signature(&data.name, &data.ty) + remark;
        let constructors = data.constructors.iter().map(|&id| &program[id]);
        let constructors = constructors.map(|it| self.signature(&it.name, &it.ty)).collect();
        head + self.arena.hardline() + self.braced(constructors)
    }

    fn function(&mut self, Function { name, ty, is_cofun, body, .. }: &Function) -> Doc<'a> {
        let signature = self.signature(name, ty) + self.arena.hardline();
        match body {
            Body::Term(term) => {
                self.begin(Some(term));
                let value = self.text("= ") + self.term(term, Precedence::Open).nest(4);
                self.text("let ") + signature + "  " + value
            }
            Body::Match(matching) => {
                let clauses = matching.clauses.iter().map(|clause| {
                    self.begin(clause.body.as_deref());
                    let space = if clause.patterns.is_empty() { "" } else { " " };
                    self.text(name) + space + self.clause(clause, " =")
                });
                let clauses = clauses.collect();
                self.text(if *is_cofun { "cofun " } else { "fun " })
                    + signature
                    + self.braced(clauses)
            }
        }
    }
}
