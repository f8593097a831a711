//! The values that stand for one object.

use crate::classes::DataType;
use miniagdac_ir::{Atom, ConstructorId, Program};

const RECORD_FIELDS: usize = 6;
const SUM_FIELDS: usize = 3;
const SUM_CONSTRUCTORS: usize = 4;

/// The constructor's place among its siblings if it has any, and then its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub data: DataType,
    pub is_sum: bool,
    /// Of the constructor that has the most.
    pub fields: usize,
}

impl Layout {
    /// Nothing for a type that is too large, or that never allocates.
    pub fn of(program: &Program, data: DataType) -> Option<Layout> {
        let constructors =
            Some(data.constructors(program)).filter(|it| it.len() <= SUM_CONSTRUCTORS)?;
        let is_sum = constructors.len() > 1;
        let fields = constructors.map(|id| program[id].fields.len()).max()?;
        let limit = if is_sum { SUM_FIELDS } else { RECORD_FIELDS };
        (1..=limit).contains(&fields).then_some(Layout { data, is_sum, fields })
    }

    pub fn width(self) -> usize {
        usize::from(self.is_sum) + self.fields
    }

    /// Whether it may be a list or a tree, rather than an option or a signed number.
    pub fn is_wide_sum(self) -> bool {
        self.is_sum && self.fields > 1
    }

    pub fn tag(program: &Program, constructor: ConstructorId) -> Atom {
        Atom::number((constructor.0 - program[constructor].siblings.start).into())
    }
}
