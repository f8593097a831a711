//! Blocks of data types: their signatures, and then their constructors.

use std::rc::Rc;

use miniagdac_kernel::syntax::DataKind;

use super::Context;
use super::context::Binding;
use super::types::SizeBinders;
use crate::module::evaluation::{Definitions, Kind, Value};
use crate::module::globals::{Constructor, DataId, DataType, Number};
use crate::module::messages::{ScopeError, TypeError};
use crate::module::scope::Meaning;
use crate::module::sizes::{Constraints, Origin, Size};
use crate::module::surface::{self, ExprKind, Group, Mark};
use crate::module::term::{Binder, Level, Mode, Passing, Term};
use crate::module::unification::Relation;
use crate::module::{Elaborator, Failure, Result};
use crate::source::Span;

impl Elaborator {
    pub(in crate::module) fn data_block(&mut self, block: &[surface::Data]) -> Result<()> {
        let types = block.iter().map(|it| self.unit(it.name.span, |this| this.data_signature(it)));
        let types = types.collect::<Result<Vec<DataType>>>()?;
        let ids: Vec<DataId> =
            types.into_iter().map(|it| self.evaluator.globals.data_types.push(it)).collect();
        block
            .iter()
            .zip(&ids)
            .try_for_each(|(it, id)| self.declare(&it.name, Meaning::Data(*id)))?;

        let mut constructors = Vec::new();
        for (data, &id) in block.iter().zip(&ids) {
            for written in &data.constructors {
                let constructor =
                    self.unit(written.name.span, |this| this.constructor(written, id, &ids));
                constructors.push(self.recover(constructor).map(|it| (&written.name, it)));
            }
        }
        let is_whole = constructors.iter().all(Option::is_some);
        for (name, constructor) in constructors.into_iter().flatten() {
            self.add_constructor(name, constructor)?;
        }

        if !is_whole {
            return Err(Failure::Echo);
        }

        // Like a size, an inferred `++` is only a guess.
        let written: Vec<Vec<bool>> =
            ids.iter().map(|it| self.evaluator.globals.data_types[*it].positive.clone()).collect();
        self.unit(block[0].name.span, |this| {
            this.infer_positive_parameters(&ids);
            Ok(())
        })?;
        if let Err(failure) = self.submit_data(&ids) {
            let types = &mut self.evaluator.globals.data_types;
            ids.iter().zip(written).for_each(|(id, marks)| types[*id].positive = marks);
            self.submit_data(&ids).map_err(|_| failure)?;
        }
        ids.iter()
            .for_each(|id| self.evaluator.globals.data_types[*id].number = self.number_shape(*id));
        if let Some(listing) = &mut self.listing {
            listing.add_data(&self.evaluator.globals, &self.scope, ids.iter().copied().zip(block));
        }
        block.iter().zip(ids).try_for_each(|(data, id)| {
            data.fields.iter().try_for_each(|it| self.projection(id, it))
        })
    }

    /// The size of a sized type is its hidden first argument, unless `Size` is its first index.
    fn data_signature(&mut self, data: &surface::Data) -> Result<DataType> {
        self.sizes = Constraints::default();
        let (mut indices, mut result) = (Vec::new(), data.signature.as_ref());
        if let Some(ExprKind::Pi(groups, rest)) = result.map(|it| &it.kind) {
            (indices, result) = (groups.clone(), Some(rest));
        }
        let is_size = |it: &Group| matches!(it.ty.kind, ExprKind::SizeType) && it.names.len() == 1;
        let has_visible_size = data.kind != DataKind::Data && indices.first().is_some_and(is_size);
        let groups = [&data.parameters, &indices[usize::from(has_visible_size)..]].concat();
        let telescope =
            self.telescope(&Context::default().erased(), &groups, SizeBinders::Refused)?;
        let result = match result {
            Some(result) => self.infer_type(&telescope.context, result)?.0,
            None => Rc::new(Term::Set(0)),
        };
        let ty = self.close_telescope(telescope, result);
        let ty = self.close_type(Level(0), &ty)?;

        let (span, unfolded) = (
            data.signature.as_ref().map_or(data.name.span, |it| it.span),
            self.evaluator.function_type(&ty),
        );
        let Kind::Set(level) =
            *self.evaluator.whnf(&Definitions::default(), &unfolded.result).kind()
        else {
            return Err(TypeError::DataSignature.at(span).into());
        };
        if unfolded.binders.iter().any(|it| it.0.passing.mode != Mode::Kept) {
            return surface::only_classic("an erased index", span);
        }
        let binders = unfolded
            .binders
            .iter()
            .map(|(binder, depth, domain)| (binder.clone(), self.evaluator.quote(*depth, domain)));
        let mut binders: Vec<(Binder, Rc<Term>)> = binders.collect();
        let marks = data
            .parameters
            .iter()
            .flat_map(|group| group.names.iter().map(|_| group.mark == Mark::Positive));
        let positive: Vec<bool> = marks.collect();
        if data.kind != DataKind::Data {
            binders.insert(
                if has_visible_size { positive.len() } else { 0 },
                size_binder(!has_visible_size),
            );
        }
        Ok(DataType {
            name: data.name.text.clone(),
            span: data.name.span,
            kind: data.kind,
            ty: Term::pis(binders, Rc::new(Term::Set(level))),
            positive,
            has_visible_size,
            constructors: Vec::new(),
            number: None,
            pair: None,
            accepted: None,
        })
    }

    /// The context of a type's parameters, and their binders.
    pub(super) fn parameter_context(&mut self, data: DataId) -> (Context, Vec<(Binder, Rc<Term>)>) {
        let (mut context, mut binders) =
            (Context::default().erased(), self.evaluator.globals.data_types[data].arguments());
        binders.truncate(self.evaluator.globals.data_types[data].positive.len());
        for (binder, domain) in &binders {
            let domain = self.value(&context, domain);
            context
                .bind(Binding { name: &binder.name, is_written: true, is_erased: false }, &domain);
        }
        (context, binders)
    }

    /// In a sized type, a constructor takes a size `i`, the types of its block recur at `i`, and its
    /// target is at `$i`. All three may be left out.
    fn constructor(
        &mut self,
        written: &surface::Constructor,
        data: DataId,
        block: &[DataId],
    ) -> Result<Constructor> {
        self.sizes = Constraints::default();
        let (context, parameters) = self.parameter_context(data);
        let is_sized = self.evaluator.globals.data_types[data].is_sized();
        let sizes = written
            .arguments
            .iter()
            .enumerate()
            .filter(|it| matches!(it.1.ty.kind, ExprKind::SizeType));
        if let Some((_, misplaced)) =
            sizes.clone().find(|(position, it)| !is_sized || *position > 0 || it.names.len() > 1)
        {
            return Err(TypeError::MisplacedSizeBinder.at(misplaced.ty.span).into());
        }
        let mut telescope = self.telescope(&context, &written.arguments, SizeBinders::Allowed)?;
        if is_sized && sizes.count() == 0 {
            self.sizes.bind(&mut None, None, Origin::Signature);
            telescope.binders.insert(0, size_binder(true));
        }
        let span = written.target.as_ref().map_or(written.name.span, |it| it.span);
        let indices = match &written.target {
            Some(target) => {
                let (target, _) = self.infer_type(&telescope.context, target)?;
                self.target_indices(&telescope.context, span, &target, data)?
            }
            None if self.evaluator.globals.data_types[data].arguments().len()
                > parameters.len() =>
            {
                return Err(TypeError::Target {
                    data: &self.evaluator.globals.data_types[data].name,
                }
                .at(span)
                .into());
            }
            None => Vec::new(),
        };
        let own = (0..)
            .zip(&parameters)
            .map(|(level, it)| (it.0.passing, Rc::new(Term::Variable(Level(level)))));
        let head = Rc::new(Term::Data(data, is_sized.then(|| Size::variable(0).plus(1))));
        let ty = self.close_telescope(telescope, Term::apply(head, own.chain(indices).collect()));
        let ty = self.close_type(context.depth, &ty)?.map_sizes(&mut |term, size| match term {
            Term::Data(id, Some(Size::Omitted)) if is_sized && block.contains(id) => {
                Size::variable(0)
            }
            _ => size.clone(),
        });
        let arguments = ty.telescope().0.iter().map(|it| it.0.passing).collect();
        Ok(Constructor {
            is_private: written.is_private,
            name: written.name.text.clone(),
            span: written.name.span,
            data,
            ty,
            arguments,
            accepted: None,
        })
    }

    /// A target is the declared type at its own parameters.
    fn target_indices(
        &mut self,
        context: &Context,
        span: Span,
        target: &Term,
        data: DataId,
    ) -> Result<Vec<(Passing, Rc<Term>)>> {
        let DataType { name, positive, .. } = &self.evaluator.globals.data_types[data];
        let (wrong, count) = (TypeError::Target { data: name }.at(span), positive.len());
        let is_own_size =
            |size: &Size| *size == Size::Omitted || *size == Size::variable(0).plus(1);
        let (Term::Data(id, size), arguments) = target.application() else {
            return Err(wrong.into());
        };
        if *id != data || !size.iter().all(is_own_size) {
            return Err(wrong.into());
        }
        for (level, (_, parameter)) in (0..).zip(&arguments[..count]) {
            let parameter = self.value(context, parameter);
            if self
                .require(context, span, Relation::Equal, &parameter, &Value::variable(Level(level)))
                .is_err()
            {
                return Err(wrong.into());
            }
        }
        Ok(arguments[count..].to_vec())
    }

    fn add_constructor(&mut self, name: &surface::Name, constructor: Constructor) -> Result<()> {
        let (globals, data) = (&self.evaluator.globals, constructor.data);
        let meanings = self.scope.meanings(None, &name.text, globals);
        let mut rivals = meanings
            .iter()
            .filter_map(|it| it.as_constructor())
            .map(|it| &globals.constructors[it]);
        if let Some(rival) = rivals.find(|it| it.data == data) {
            return Err(ScopeError::DefinedTwice { name: &name.text, first: rival.span }
                .at(name.span)
                .into());
        }
        let is_private = self.scope.is_private || constructor.is_private;
        let id = self.evaluator.globals.constructors.push(constructor);
        self.evaluator.globals.data_types[data].constructors.push(id);
        let around = std::mem::replace(&mut self.scope.is_private, is_private);
        let declared = self.declare(name, Meaning::Constructor(id));
        self.scope.is_private = around;
        declared
    }

    /// The kernel says which types have numerals.
    fn number_shape(&self, id: DataId) -> Option<Number> {
        let globals = &self.evaluator.globals;
        let (data, numerals) =
            (&globals.data_types[id], self.kernel.numerals(globals.data_types[id].accepted?)?);
        let own = |wanted| {
            data.constructors
                .iter()
                .copied()
                .find(|it| globals.constructors[*it].accepted == Some(wanted))
        };
        Some(Number { zero: own(numerals.zero)?, successor: own(numerals.successor)? })
    }
}

pub fn size_binder(is_hidden: bool) -> (Binder, Rc<Term>) {
    (
        Binder::new("i", Passing { is_hidden, mode: Mode::Size }),
        Rc::new(Term::Size(Size::variable(0))),
    )
}
