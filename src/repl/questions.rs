//! What a session is asked about an expression. Each question is one more declaration, which is not
//! kept.

use std::ops::Range;
use std::rc::Rc;

use miniagdac_frontend::Entry;
use miniagdac_frontend::core::{FunctionId, Main, Program};
use miniagdac_frontend::source::Span;

use super::assembly::{Assembly, Messages, Text};
use super::guess::likely_types;
use super::session::{Refusal, Session};
use crate::failure::Failure;

/// `value : ty`, within `text`.
pub struct Expression {
    pub text: Rc<Text>,
    pub value: Range<usize>,
    pub ty: Option<Range<usize>>,
    pub is_name: bool,
}

pub struct Runnable {
    pub program: Program,
    pub is_total: bool,
}

impl Session {
    /// A program that shows the value, or performs it if it has effects.
    pub fn program_for(
        &mut self,
        expression: &Expression,
    ) -> Result<(Runnable, Messages), Refusal> {
        // Only `main` may have effects, but not every value can be `main`.
        let (assembly, start, _) = self.defining("let main", expression);
        if let Ok(warnings) = self.check(&assembly, start) {
            let mut runnable = self.runnable()?;
            let program = &mut runnable.program;
            program.evals.clear();
            if !program.has_effects() {
                program.main = program.main.take().map(|main| showing(main.function));
            }
            return Ok((runnable, warnings));
        }
        let (warnings, _) = self.check_guessing("eval let it", expression)?;
        let mut runnable = self.runnable()?;
        runnable.program.main = std::mem::take(&mut runnable.program.evals).pop().map(showing);
        Ok((runnable, warnings))
    }

    /// A program of the `eval let`s in the entry that has just been declared at `start`.
    pub fn evals_from(&mut self, start: Span) -> Result<Option<Runnable>, Refusal> {
        // Most entries have none, and need no program.
        if !self.entries.last().is_some_and(|it| it.text.content.contains("eval")) {
            return Ok(None);
        }
        let mut runnable = self.runnable()?;
        let Program { evals, functions, main, .. } = &mut runnable.program;
        evals.retain(|id| functions[id.0 as usize].span >= start);
        *main = None;
        Ok((!evals.is_empty()).then_some(runnable))
    }

    fn runnable(&mut self) -> Result<Runnable, Failure> {
        let program = self.checker.program().ok_or_else(|| Failure::new("interrupted"))?;
        Ok(Runnable { program, is_total: self.is_total })
    }

    /// A name has a type for each of its meanings, even if its hidden arguments are left open.
    pub fn types_of(&mut self, expression: &Expression) -> Result<Vec<String>, Refusal> {
        let (assembly, start, value_end) = self.defining("let it", expression);
        let mut types_at = |offset| {
            self.document.update(assembly.sources());
            let meanings = self.document.hover(offset).into_iter().flat_map(|it| it.meanings);
            let mut types: Vec<_> = meanings.filter_map(|it| it.ty).collect();
            types.dedup();
            types
        };
        let of_name =
            (expression.is_name && expression.ty.is_none()).then(|| types_at(value_end - 1));
        if let Some(types) = of_name.filter(|it| !it.is_empty()) {
            return Ok(types);
        }
        let types = types_at(start.start + "let ".len() as u32);
        if let (_, Some(guess)) = self.check_guessing("let it", expression)? {
            return Ok(vec![guess]);
        }
        if types.is_empty() {
            return Err(Failure::new("finding this type takes too many steps").into());
        }
        Ok(types)
    }

    /// How many bytes at the end of `typed` begin a name, and the names that begin so.
    pub fn completions(&mut self, typed: &str) -> (usize, Vec<String>) {
        let mut assembly = self.assembly(None);
        if !Entry::starts_declaration(typed, self.is_module) {
            assembly.glue("let it = ");
        }
        assembly.glue(typed);
        self.document.update(assembly.sources());
        let found = self.document.completions(assembly.end().start);
        let begun = self.document.sources().text(found.replaces);
        let names = found.items.into_iter().map(|it| it.name);
        let mut names: Vec<_> = names.filter(|it| it.starts_with(begun)).collect();
        names.sort();
        names.dedup();
        (begun.len(), names)
    }

    /// Checks `heading = expression`. The result is its warnings, and its type if that had to be guessed.
    fn check_guessing(
        &mut self,
        heading: &str,
        expression: &Expression,
    ) -> Result<(Messages, Option<String>), Refusal> {
        let (assembly, start, _) = self.defining(heading, expression);
        let mut errors = match self.check(&assembly, start) {
            Err(Refusal::Errors(errors)) if expression.ty.is_none() => errors,
            other => return Ok((other?, None)),
        };
        let Some(error) = errors.diagnostics.iter_mut().find(|it| it.code == "cannot-infer") else {
            return Err(Refusal::Errors(errors));
        };
        error.notes.push("an entry may end with its type: `EXPRESSION : TYPE`".to_owned());
        if !self.is_module {
            let session = self.assembly(None);
            self.check(&session, session.end())?;
            let written = &expression.text.content[expression.value.clone()];
            for guess in likely_types(&self.runnable()?.program, written) {
                let (assembly, start, _) =
                    self.defining(&format!("{heading} : {guess}"), expression);
                if let Ok(warnings) = self.check(&assembly, start) {
                    return Ok((warnings, Some(guess)));
                }
            }
        }
        Err(Refusal::Errors(errors))
    }

    /// The session with `heading : ty = value`, where that starts, and where it ends.
    fn defining(&self, heading: &str, expression: &Expression) -> (Assembly, Span, u32) {
        let mut assembly = self.assembly(None);
        let start = assembly.end();
        assembly.glue(heading);
        if let Some(ty) = &expression.ty {
            assembly.glue(" : ");
            assembly.copy(&expression.text, ty.clone());
        }
        assembly.glue(" = ");
        assembly.copy(&expression.text, expression.value.clone());
        let end = assembly.end().start;
        (assembly, start, end)
    }
}

/// A `main` that is shown as it is, even if it is a function.
fn showing(function: FunctionId) -> Main {
    Main { function, parameters: Vec::new(), inputs: Vec::new(), returns_sequence: false }
}
