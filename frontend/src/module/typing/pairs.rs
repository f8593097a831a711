//! Pairs. Their types are ordinary data types, declared for each level when it is first needed:
//!
//! ```text
//! data Product ++(A : Set n) ++(B : Set n)    : Set n { pair (a : A) (b : B) }
//! data Dependent (A : Set n) (B : A -> Set n) : Set n { pair (a : A) (b : B a) }
//! ```

use std::rc::Rc;

use miniagdac_kernel::syntax::DataKind;

use super::Context;
use super::application::Operand;
use super::types::SizeBinders;
use crate::module::evaluation::Value;
use crate::module::globals::{Constructor, ConstructorId, DataId, DataType, PairKind};
use crate::module::scope::Meaning;
use crate::module::surface::{ANONYMOUS, Argument, Expr, Group, Mark, only_classic};
use crate::module::term::{Binder, Level, Mode, Passing, Term};
use crate::module::{Elaborator, Result};
use crate::source::Span;

impl Elaborator {
    /// ```text
    /// Γ ⊢ A ⇒ Set m    Γ, x : A ⊢ B ⇒ Set n
    /// --------------------------------------
    ///   Γ ⊢ (x : A) & B ⇒ Set (max m n)
    /// ```
    pub(super) fn pair_former(
        &mut self,
        context: &Context,
        span: Span,
        first: &Group,
        second: &Rc<Expr>,
    ) -> Result<(Rc<Term>, u32)> {
        if first.mark == Mark::Hidden {
            return only_classic("a hidden component of a pair", first.names[0].span);
        }
        let is_erased = first.mark == Mark::Erased;
        if &*first.names[0].text == ANONYMOUS && !is_erased {
            let (first, second) =
                (self.infer_type(context, &first.ty)?, self.infer_type(context, second)?);
            let level = first.1.max(second.1);
            return Ok((
                self.pair_type(span, PairKind::Product, level, [first.0, second.0])?,
                level,
            ));
        }
        let mut telescope =
            self.telescope(context, std::slice::from_ref(first), SizeBinders::Refused)?;
        let (second, level) = self.infer_type(&telescope.context, second)?;
        let (level, (binder, first)) = (level.max(telescope.level), telescope.binders.remove(0));
        let family = Rc::new(Term::Lambda(Binder { passing: Passing::PLAIN, ..binder }, second));
        Ok((
            self.pair_type(span, PairKind::Dependent { is_erased }, level, [first, family])?,
            level,
        ))
    }

    pub(super) fn unknown_product(&mut self, context: &Context, span: Span) -> Result<Value> {
        let components = [(); 2].map(|()| self.unknown_type(context, span).0);
        let ty = self.pair_type(span, PairKind::Product, 0, components)?;
        Ok(self.value(context, &ty))
    }

    /// The constructor of `ty`, which is in weak head normal form, if it is a type of pairs.
    pub(super) fn pair_constructor(&self, ty: &Value) -> Option<ConstructorId> {
        let data = &self.evaluator.globals.data_types[ty.as_data()?.0];
        data.pair.map(|_| data.constructors[0])
    }

    pub(super) fn check_pair(
        &mut self,
        context: &Context,
        span: Span,
        components: [&Rc<Expr>; 2],
        expected: &Value,
        shape: &Value,
    ) -> Result<Rc<Term>> {
        let Some(pair) = self.pair_constructor(shape) else {
            return Err(self.unexpected(context, span, "a pair", expected));
        };
        let operands =
            components.map(|it| Argument { is_hidden: false, value: Operand::Written(it.clone()) });
        let callee = self.callee(context, span, Meaning::Constructor(pair), Some(shape));
        Ok(self.apply(context, span, callee, &operands, None)?.0)
    }

    fn pair_type(
        &mut self,
        span: Span,
        kind: PairKind,
        level: u32,
        parameters: [Rc<Term>; 2],
    ) -> Result<Rc<Term>> {
        let data = match self.pairs.get(&(kind, level)) {
            Some(data) => *data,
            None => self.declare_pair(span, kind, level)?,
        };
        Ok(Term::apply(
            Rc::new(Term::Data(data, None)),
            parameters.map(|it| (Passing::PLAIN, it)).into(),
        ))
    }

    fn declare_pair(&mut self, span: Span, kind: PairKind, level: u32) -> Result<DataId> {
        let is_dependent = kind != PairKind::Product;
        let set = Rc::new(Term::Set(level));
        let [first_type, second_type, first] =
            [0, 1, 2].map(|it| Rc::new(Term::Variable(Level(it))));
        let plain = |name: &str| Binder { is_dependent, ..Binder::new(name, Passing::PLAIN) };
        let (family, second) = match is_dependent {
            true => (
                Term::pis(vec![(plain("a"), first_type.clone())], set.clone()),
                Term::apply(second_type.clone(), vec![(Passing::PLAIN, first)]),
            ),
            false => (set.clone(), second_type.clone()),
        };
        let globals = &mut self.evaluator.globals;
        let data = globals.data_types.push(DataType {
            name: "&".into(),
            span,
            kind: DataKind::Data,
            ty: Term::pis(vec![(plain("A"), set.clone()), (plain("B"), family)], set),
            positive: vec![!is_dependent; 2],
            has_visible_size: false,
            constructors: vec![globals.constructors.next_key()],
            number: None,
            pair: Some(kind),
            accepted: None,
        });
        let mode = if kind == (PairKind::Dependent { is_erased: true }) {
            Mode::Erased
        } else {
            Mode::Kept
        };
        let passing = Passing { is_hidden: false, mode };
        let fields = vec![
            (Binder { passing, ..plain("first") }, first_type.clone()),
            (Binder { is_dependent: false, ..plain("second") }, second),
        ];
        let parameters = vec![(Passing::PLAIN, first_type), (Passing::PLAIN, second_type)];
        let ty = Term::pis(fields, Term::apply(Rc::new(Term::Data(data, None)), parameters));
        globals.constructors.push(Constructor {
            name: ",".into(),
            span,
            data,
            is_private: false,
            ty,
            arguments: vec![passing, Passing::PLAIN],
            accepted: None,
        });
        self.submit_data(&[data])?;
        self.pairs.insert((kind, level), data);
        Ok(data)
    }
}
