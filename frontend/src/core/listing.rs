//! A whole checked program as text, for `--emit core`.
//!
//! It shows what checking has worked out: which binders are erased, the solution of each `_`, and
//! each constructor's full type. Data types come first, then the definitions in order.

use std::fmt::{self, Display, Formatter};

use super::{Body, Clause, DataType, Function, Program, Term, print};

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for id in self.data_ids() {
            self.write_data(&self[id], out)?;
        }
        let mut evals = self.evals.iter().peekable();
        for id in self.function_ids() {
            if evals.next_if_eq(&&id).is_some() {
                out.write_str("eval ")?;
            }
            self.write_function(&self[id], out)?;
        }
        Ok(())
    }
}

impl Program {
    fn closed(&self, term: &Term) -> String {
        print::term(self, &[], term)
    }

    fn write_data(&self, data: &DataType, out: &mut Formatter<'_>) -> fmt::Result {
        let keyword = if data.is_coinductive { "codata" } else { "data" };
        let remark = if data.number.is_some() { "  -- a number at run time" } else { "" };
        writeln!(out, "{keyword} {} : {}{remark}", data.name, self.closed(&data.ty))?;
        let constructors = data.constructors.iter().map(|&id| &self[id]);
        write_block(constructors.map(|it| format!("{} : {}", it.name, self.closed(&it.ty))), out)
    }

    fn write_function(&self, function: &Function, out: &mut Formatter<'_>) -> fmt::Result {
        let (name, ty) = (&function.name, self.closed(&function.ty));
        match &function.body {
            Body::Term(term) => writeln!(out, "let {name} : {ty}\n  = {}\n", self.closed(term)),
            Body::Match(clauses) => {
                writeln!(out, "{} {name} : {ty}", if function.is_cofun { "cofun" } else { "fun" })?;
                write_block(clauses.clauses.iter().map(|clause| self.clause(name, clause)), out)
            }
        }
    }

    fn clause(&self, name: &str, clause: &Clause) -> String {
        let patterns = clause.patterns.iter().map(|it| format!(" {}", print::copattern(self, it)));
        let names = clause.variable_names();
        let body = clause.body.iter().map(|body| format!(" = {}", print::term(self, &names, body)));
        name.to_owned() + &patterns.chain(body).collect::<String>()
    }
}

fn write_block(items: impl Iterator<Item = String>, out: &mut Formatter<'_>) -> fmt::Result {
    match &items.collect::<Vec<_>>()[..] {
        [] => writeln!(out, "{{}}\n"),
        items => writeln!(out, "{{ {}\n}}\n", items.join("\n; ")),
    }
}
