//! Faults that the tests of `--verify` plant in the code generator, to show that it finds them.
//!
//! No flag or variable leads here, and a release build cannot plant one at all.

use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// Multiplication of machine words does not test for overflow.
    UncheckedProduct,
    /// The slow path adds where it should multiply.
    BigProductAsSum,
}

thread_local! {
    static PLANTED: Cell<Option<Fault>> = const { Cell::new(None) };
}

impl Fault {
    /// Spoils all code that this thread generates from now on.
    #[cfg(debug_assertions)]
    pub fn plant(self) {
        PLANTED.set(Some(self));
    }

    pub(crate) fn is_planted(self) -> bool {
        cfg!(debug_assertions) && PLANTED.get() == Some(self)
    }
}
