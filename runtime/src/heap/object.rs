//! Access to objects, and to the other words that hold values.
//!
//! # Contract
//! These types are safe to use only within the rule that the whole crate keeps: a [`Value`] comes
//! from generated code or from the heap, and is not held across an allocation unless it is a root.

use crate::layout::{Header, Kind, Value, WORD};

/// The address of a word that holds a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub usize);

impl Slot {
    pub fn get(self) -> Value {
        // SAFETY: by the module's contract.
        unsafe { *(self.0 as *const Value) }
    }

    pub fn set(self, value: Value) {
        // SAFETY: by the module's contract.
        unsafe { *(self.0 as *mut Value) = value }
    }

    pub fn plus(self, words: usize) -> Slot {
        Slot(self.0 + words * WORD)
    }
}

/// The address of a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object(pub usize);

impl Object {
    pub fn of(value: Value) -> Option<Object> {
        value.is_pointer().then_some(Object((value.0 & !Value::TAG_MASK) as usize))
    }

    pub fn with_tag(self, tag: u64) -> Value {
        Value(self.0 as u64 + tag)
    }

    pub fn value(self) -> Value {
        self.with_tag(Value::OBJECT_TAG)
    }

    pub fn header(self) -> Header {
        Header(Slot(self.0).get().0)
    }

    pub fn set_header(self, header: Header) {
        Slot(self.0).set(Value(header.0));
    }

    pub fn is(self, kind: Kind) -> bool {
        self.header().is(kind)
    }

    /// Counts from the word after the header.
    pub fn field(self, index: usize) -> Slot {
        Slot(self.0).plus(1 + index)
    }

    /// Copies one word at a time, since most objects are short. A wider load would also stall on
    /// a neighbour's header that has just been written.
    #[inline(always)]
    pub fn copy_fields_from(self, source: Object, count: usize) {
        for index in 0..count {
            // SAFETY: by the module's contract.
            self.field(index)
                .set(unsafe { (source.field(index).0 as *const Value).read_volatile() });
        }
    }

    /// The limbs of a big number.
    pub fn limbs(&self) -> &[u64] {
        let count = self.field(0).get().0 as usize;
        // SAFETY: by the module's contract.
        unsafe { core::slice::from_raw_parts(self.field(1).0 as *const u64, count) }
    }
}
