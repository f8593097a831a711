//! How the values of each data type are built and taken apart.

use std::rc::Rc;

use miniagdac_frontend::core::{self, DataId, Field, Mode};
use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

use super::types::has_bounded_pairs;
use super::{Binding, ERASED, Eraser, Options};
use miniagdac_ir::{
    Atom, Constructor, ConstructorId, Exit, Expr, FieldKind, Notation, Operator, Suspension,
};

/// The constructors of the IR. A type gets its own when it is first used.
pub(super) struct Layout<'s> {
    pub(super) source: &'s core::Program,
    keeps_erased: bool,
    memo_fields: FxHashSet<Field>,
    /// How a pair stores its second component.
    pub(super) second: FieldKind,
    pub(super) constructors: Vec<Constructor>,
    ids: FxHashMap<core::ConstructorId, ConstructorId>,
    /// With an erased first component, and with a kept one.
    pairs: [Option<ConstructorId>; 2],
}

impl<'s> Layout<'s> {
    pub(super) fn new(
        source: &'s core::Program,
        options: &Options,
        memo_fields: FxHashSet<Field>,
    ) -> Self {
        let (constructors, ids, pairs) = Default::default();
        let second = if has_bounded_pairs(source) { FieldKind::Memo } else { FieldKind::Plain };
        Layout {
            source,
            keeps_erased: options.keep_erased,
            memo_fields,
            second,
            constructors,
            ids,
            pairs,
        }
    }

    /// Present when the type's values are machine numbers.
    pub(super) fn number(&self, data: DataId) -> Option<core::Number> {
        let data = &self.source[data];
        let mut binders = data.constructors.iter().flat_map(|&id| &self.source[id].arguments);
        data.number.filter(|_| !self.keeps_erased || binders.all(|binder| binder.mode.is_kept()))
    }

    /// How an argument is stored, if it is.
    pub(super) fn kind(&self, field: Field) -> Option<FieldKind> {
        let constructor = &self.source[field.constructor];
        let is_number = self.source[constructor.data].number.is_some();
        match constructor.arguments[field.position as usize].mode {
            Mode::Kept if !is_number && self.memo_fields.contains(&field) => Some(FieldKind::Memo),
            Mode::Kept => Some(FieldKind::Plain),
            _ => self.keeps_erased.then_some(FieldKind::Hidden),
        }
    }

    /// [`Layout::kind`] for each argument.
    pub(super) fn kinds(&self, constructor: core::ConstructorId) -> Vec<Option<FieldKind>> {
        let positions = 0..self.source[constructor].arguments.len() as u32;
        positions.map(|position| self.kind(Field { constructor, position })).collect()
    }

    /// An argument's place among those that are stored.
    pub(super) fn offset(&self, field: Field) -> u32 {
        self.kinds(field.constructor)[..field.position as usize].iter().flatten().count() as u32
    }

    pub(super) fn constructor(&mut self, id: core::ConstructorId) -> ConstructorId {
        if !self.ids.contains_key(&id) {
            self.declare(&self.source[self.source[id].data]);
        }
        self.ids[&id]
    }

    fn declare(&mut self, data: &core::DataType) {
        let first = self.constructors.len() as u32;
        for (place, &id) in (first..).zip(&data.constructors) {
            self.ids.insert(id, ConstructorId(place));
            self.constructors.push(Constructor {
                name: self.source[id].name.clone(),
                siblings: first..first + data.constructors.len() as u32,
                notation: match data.number {
                    Some(number) if number.zero == id => Notation::Zero,
                    Some(_) => Notation::Successor,
                    None => Notation::Named,
                },
                is_coinductive: data.is_coinductive,
                fields: self.declared_kinds(id),
            });
        }
    }

    /// A pair whose first component is gone is just its second, unless that is delayed.
    pub(super) fn pair(&mut self, first: Mode) -> Option<ConstructorId> {
        if !first.is_kept() && !self.keeps_erased && self.second == FieldKind::Plain {
            return None;
        }
        Some(*self.pairs[usize::from(first.is_kept())].get_or_insert_with(|| {
            let place = self.constructors.len() as u32;
            let first = if first.is_kept() { FieldKind::Plain } else { FieldKind::Hidden };
            self.constructors.push(Constructor {
                name: "pair".into(),
                siblings: place..place + 1,
                notation: Notation::Pair,
                is_coinductive: false,
                fields: vec![first, self.second],
            });
            ConstructorId(place)
        }))
    }
}

impl Eraser<'_> {
    /// Builds a constructor. `argument` writes the code for each stored argument, by position, and
    /// for a delayed field that code runs on demand.
    pub(super) fn construct(
        &mut self,
        id: core::ConstructorId,
        mut argument: impl FnMut(&mut Self, usize) -> Exit,
    ) -> Expr {
        let source = &self.source[id];
        let mut fields = Vec::new();
        for (position, kind) in self.layout.kinds(id).into_iter().enumerate() {
            let write = |this: &mut Self| argument(this, position);
            fields.push(match kind {
                None => continue,
                Some(FieldKind::Memo) => {
                    let memo =
                        self.suspend(Suspension::Memo, &source.arguments[position].name, write);
                    self.bind(memo)
                }
                Some(_) => self.value(write),
            });
        }
        match (self.layout.number(source.data), &fields[..]) {
            (Some(_), []) => Expr::Atom(Atom::number(0)),
            (Some(_), [predecessor, ..]) => self.successor(predecessor.clone()),
            (None, []) => Expr::Atom(Atom::Constructor(self.layout.constructor(id))),
            (None, _) => Expr::Construct(self.layout.constructor(id), fields),
        }
    }

    fn successor(&self, number: Atom) -> Expr {
        match number {
            Atom::Number(number) => Expr::Atom(Atom::Number(Rc::new(&*number + 1u32))),
            _ => Expr::Arithmetic(Operator::Add, number, Atom::number(1)),
        }
    }

    pub(super) fn numeral(&mut self, data: DataId, number: &BigUint) -> Expr {
        let number = Atom::Number(Rc::new(number.clone()));
        match self.layout.number(data) {
            Some(_) => Expr::Atom(number),
            None => self.convert(data, super::unary::Conversion::Build, number),
        }
    }

    /// A value of this type in a form whose constructor can be read.
    pub(super) fn force(&mut self, value: Atom, data: DataId) -> Atom {
        if self.source[data].is_coinductive { self.bind(Expr::Force(value)) } else { value }
    }

    pub(super) fn project(&mut self, value: Atom, field: Field) -> Expr {
        let value = self.force(value, self.source[field.constructor].data);
        self.field(&value, field).read()
    }

    /// An argument of a value that is known to be built by the field's constructor.
    pub(super) fn field(&mut self, value: &Atom, field: Field) -> Binding {
        let Some(kind) = self.layout.kind(field) else { return ERASED };
        let stored = match self.layout.number(self.source[field.constructor].data) {
            Some(_) => Expr::Arithmetic(Operator::SubtractSmaller, value.clone(), Atom::number(1)),
            None => {
                let id = self.layout.constructor(field.constructor);
                Expr::Field(value.clone(), id, self.layout.offset(field))
            }
        };
        Binding::new(kind, self.bind(stored))
    }
}

impl Binding {
    pub(super) fn new(kind: FieldKind, stored: Atom) -> Binding {
        if kind == FieldKind::Memo { Binding::Memo(stored) } else { Binding::Value(stored) }
    }

    /// The value, or the memo of it.
    pub(super) fn stored(&self) -> &Atom {
        let (Binding::Value(atom) | Binding::Memo(atom)) = self;
        atom
    }

    pub(super) fn read(self) -> Expr {
        match self {
            Binding::Value(atom) => Expr::Atom(atom),
            Binding::Memo(memo) => Expr::Apply(memo, Vec::new()),
        }
    }
}
