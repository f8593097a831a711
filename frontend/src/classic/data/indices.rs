//! That a data type varies with its size and its other indices as it declares.

use super::declaration::OpenConstructor;
use super::errors::DataError;
use crate::classic::{Elaborator, Global, Result};
use crate::core::{DataId, Polarity, Term, Type};

/// Whether `data` occurs in `term` only with the variable `size` as the argument at `position`,
/// and as no other argument.
fn recurs_at(term: &Term, data: DataId, position: usize, size: u32) -> bool {
    let (head, arguments) = term.application();
    if matches!(head, Term::Type(Type::Data(id)) if *id == data) {
        return arguments.len() > position
            && arguments.iter().enumerate().all(|(at, argument)| match &***argument {
                Term::Variable(index) if at == position => index.0 == size,
                _ => {
                    at != position
                        && !argument.mentions(size)
                        && recurs_at(argument, data, position, size)
                }
            });
    }
    term.all_children(|child, binders| recurs_at(child, data, position, size + binders))
}

impl Elaborator {
    /// A constructor of a sized type takes a size `i`, recurs at `i`, and builds a value at `$i`.
    ///
    /// So the type can be defined by recursion on its size.
    pub fn check_sized_constructor(&mut self, open: &OpenConstructor) -> Result<()> {
        let facts = self.semantics.data(open.data);
        let (position, true) = (facts.parameter_count, facts.is_sized) else { return Ok(()) };
        let Some(size) = open.arguments.first().filter(|first| self.is_plain_size(&first.ty))
        else {
            return Err(DataError::NoSizeArgument.at(open.name.span).into());
        };
        let name = &size.domain.name;
        let built = self.semantics.size(&open.target[position]).predecessor();
        if !built.is_some_and(|it| it.as_atom().is_some_and(|atom| atom.is(&size.variable))) {
            let error = DataError::TargetSize { constructor: &open.name.text, size: name };
            return Err(error.at(open.name.span).into());
        }
        for (index, (argument, written)) in
            (0..).zip(open.arguments.iter().zip(&open.written).skip(1))
        {
            if !recurs_at(&argument.domain.ty, open.data, position, index) {
                return Err(DataError::RecursiveSize { size: name }.at(written.domain.span).into());
            }
            if !self.semantics.program[open.data].is_coinductive
                && self.passes_size_to_codata(&argument.domain.ty, index)
            {
                self.excuse(DataError::SizeBoundsCodata { size: name }.at(written.domain.span))?;
            }
        }
        Ok(())
    }

    /// Whether the block has codata, and `size` goes to a member that is no sized data.
    fn passes_size_to_codata(&self, term: &Term, size: u32) -> bool {
        let is_codata = |it: &Global| matches!(it, Global::Data(id) if self.semantics.program[*id].is_coinductive);
        let member = match term.application().0 {
            Term::Function(id) => Some(Global::Function(*id)),
            Term::Type(Type::Data(id))
                if self.semantics.program[*id].is_coinductive
                    || !self.semantics.data(*id).is_sized =>
            {
                Some(Global::Data(*id))
            }
            _ => None,
        };
        member.is_some_and(|it| self.block.members.contains(&it))
            && term.mentions(size)
            && self.block.members.iter().any(is_codata)
            || !term
                .all_children(|child, binders| !self.passes_size_to_codata(child, size + binders))
    }

    /// An index that varies by subtyping must be a variable of the constructor, plus a constant if
    /// it is the size of a sized type or is monotone, and the arguments must vary with it likewise.
    /// Matching may then take the variable to be whatever the type says.
    pub fn check_variant_indices(&mut self, open: &OpenConstructor) -> Result<()> {
        let facts = self.semantics.data(open.data);
        let (first, polarities, is_sized) =
            (facts.parameter_count, facts.polarities.clone(), facts.is_sized);
        let domains = self.semantics.domains(open.data);
        for position in first..polarities.len() {
            let (polarity, domain) = (polarities[position], domains[position].clone());
            if polarity.is_erased() || !self.is_blurred(polarity, &domain) {
                continue;
            }
            let (is_antitone, is_own_size) =
                (polarity == Polarity::Antitone, is_sized && position == first);
            let index = match self.semantics.is_size_type(&domain) {
                true => self.semantics.size(&open.target[position]).as_sum().and_then(|sum| {
                    sum.only_atom()
                        .filter(|_| is_own_size || !is_antitone || sum.offset.bits() == 0)
                        .cloned()
                }),
                false => None,
            };
            // A bound on the variable would not survive raising it.
            let variable = index.filter(|it| {
                let binder = open.arguments.iter().find(|argument| argument.variable.is(it));
                binder.is_some_and(|binder| is_antitone || self.is_plain_size(&binder.ty))
            });
            let others =
                open.target.iter().zip(&domains).enumerate().filter(|(at, _)| *at != position);
            let Some(variable) = variable.filter(|it| {
                others.into_iter().all(|(_, (other, domain))| {
                    !self.semantics.mentions(other, it) || self.semantics.passes_for_terms(domain)
                })
            }) else {
                let error = DataError::ConstrainedIndex { constructor: &open.name.text, polarity };
                self.excuse(error.at(open.name.span))?;
                continue;
            };
            for (argument, written) in open.arguments.iter().zip(&open.written) {
                if !self.semantics.varies_with(&argument.ty, &variable, is_antitone) {
                    let size = &self.semantics.show(&variable);
                    self.excuse(
                        DataError::ArgumentVariance { size, polarity }.at(written.domain.span),
                    )?;
                }
            }
        }
        Ok(())
    }
}
