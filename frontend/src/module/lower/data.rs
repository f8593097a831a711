//! Data types and their constructors.

use std::rc::Rc;

use miniagdac_kernel::syntax::{ConstructorId, DataId, DataKind, Name, Relevance, Term};

use super::Lowering;
use super::term::{apply, binder, domain, pi, polarity, set, spine};
use crate::core::{self, Mode, Number, Polarity, Type};

impl Lowering<'_> {
    pub(super) fn data_type(&mut self, id: DataId) {
        let kernel = self.accepted.kernel;
        let data = kernel.data(id);
        let own = core::DataId(id.0);
        if self.accepted.pairs.contains(&id) {
            self.program.forgotten.data_types.insert(own);
        }
        let ty = self.scoped(|this| {
            let mut domains = this.parameters(id);
            let indices = data.indices.iter();
            domains.extend(indices.map(|(name, ty)| this.assume(name, Polarity::Unrestricted, ty)));
            domains.into_iter().rfold(set(data.level), |rest, domain| pi(domain, rest))
        });
        self.program.data_types.push(core::DataType {
            name: data.name.clone(),
            ty,
            is_coinductive: data.kind == DataKind::SizedCodata,
            constructors: kernel.constructors(id).map(|it| core::ConstructorId(it.0)).collect(),
            number: self.number(id),
        });
        for constructor in kernel.constructors(id) {
            let constructor = self.scoped(|this| this.constructor(constructor));
            self.program.constructors.push(constructor);
        }
    }

    fn assume(&mut self, name: &Name, polarity: Polarity, ty: &Term) -> core::Domain {
        let ty = self.term(ty);
        self.bind_term();
        domain(name, polarity, ty)
    }

    fn parameters(&mut self, id: DataId) -> Vec<core::Domain> {
        let parameters = self.accepted.kernel.data(id).parameters.iter().map(|parameter| {
            let polarity = match parameter.is_positive {
                true => Polarity::StrictlyPositive,
                false => Polarity::Unrestricted,
            };
            self.assume(&parameter.name, polarity, &parameter.ty)
        });
        parameters.collect()
    }

    fn constructor(&mut self, id: ConstructorId) -> core::Constructor {
        let kernel = self.accepted.kernel;
        let (owner, constructor) = (kernel.owner(id), kernel.constructor(id));
        let mut domains = self.parameters(owner);
        let parameters = 0..self.depth;
        if kernel.data(owner).kind != DataKind::Data {
            self.bind_size();
        }
        let fields = constructor.fields.iter();
        domains
            .extend(fields.clone().map(|it| self.assume(&it.name, polarity(it.relevance), &it.ty)));
        let mut arguments: Vec<_> = parameters.map(|level| self.variable(level)).collect();
        arguments.extend(constructor.indices.iter().map(|index| self.term(index)));
        let data = core::DataId(owner.0);
        let former = Rc::new(core::Term::Type(Type::Data(data)));
        let target = arguments.into_iter().fold(former, |head, it| apply(head, Mode::Kept, it));
        let prefix =
            if self.is_in_standard(constructor.position) { core::STANDARD_PREFIX } else { "" };
        core::Constructor {
            name: format!("{prefix}{}", constructor.name).into(),
            data,
            ty: domains.into_iter().rfold(target, |rest, domain| pi(domain, rest)),
            arguments: fields.map(|field| binder(&field.name, field.relevance)).collect(),
        }
    }

    /// Data that erases to one constant, and one constructor whose only field is recursive. That
    /// takes in more than the types with numerals: `Fin` has an index, and its fields hide one.
    fn number(&self, id: DataId) -> Option<Number> {
        let kernel = self.accepted.kernel;
        let constructors: Vec<_> = kernel.constructors(id).collect();
        let (&[first, second], true) =
            (&constructors[..], kernel.data(id).kind != DataKind::SizedCodata)
        else {
            return None;
        };
        let kept = |id| {
            let fields = (0..).zip(&kernel.constructor(id).fields);
            fields.filter(|(_, field)| field.relevance == Relevance::Kept).collect::<Vec<_>>()
        };
        [(first, second), (second, first)].into_iter().find_map(|(zero, successor)| {
            let [(position, field)] = kept(successor)[..] else { return None };
            let is_recursive = kernel.numerals(id).is_some()
                || matches!(spine(&field.ty).0, Term::Data(data, _) if *data == id);
            let predecessor =
                core::Field { constructor: core::ConstructorId(successor.0), position };
            let number = Number { zero: core::ConstructorId(zero.0), predecessor };
            (is_recursive && kept(zero).is_empty()).then_some(number)
        })
    }
}
