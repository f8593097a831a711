//! Each kind of name is a key for the dense maps of `cranelift-entity`.

use cranelift_entity::EntityRef;

use super::{ConstructorId, FunctionId, Label, Var};

macro_rules! keys {
    ($($name:ident)*) => {$(
        impl EntityRef for $name {
            fn new(index: usize) -> $name {
                $name(index as u32)
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

keys!(Var Label FunctionId ConstructorId);
