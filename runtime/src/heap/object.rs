//! Access to objects.

use core::cell::Cell;
use core::slice;

use crate::layout::{Header, Kind, Value, WORD};

/// A word that holds a value. Generated code and the collector change it behind Rust's back.
pub type Slot<'a> = &'a Cell<Value>;

/// # Safety
/// So many words from `address` on must be memory of the heap, a frame or the program's data, for
/// as long as the slots are used.
pub unsafe fn slots<'a>(address: usize, count: usize) -> &'a [Cell<Value>] {
    // SAFETY: by the contract above.
    unsafe { slice::from_raw_parts(address as *const Cell<Value>, count) }
}

#[derive(Clone, Copy)]
pub struct Object<'a> {
    /// A cell has none.
    pub header: Option<Header>,
    pub fields: &'a [Cell<Value>],
}

impl<'a> Object<'a> {
    /// # Safety
    /// The value must come from generated code or from the heap, and nothing may be collected
    /// between then and the last use of the object.
    #[inline(always)]
    pub unsafe fn of(value: Value) -> Option<Object<'a>> {
        let address = value.is_pointer().then(|| value.address())?;
        // SAFETY: by the contract above, a whole object starts at the address.
        unsafe {
            let header = Header::from_first_word(slots(address, 1)[0].get());
            let fields = match header {
                Some(header) => slots(address + WORD, header.size()),
                None => slots(address, Value::cell_size(value.tag())),
            };
            Some(Object { header, fields })
        }
    }

    pub fn is(self, kind: Kind) -> bool {
        self.header.is_some_and(|header| header.is(kind))
    }

    /// The id in the header, if the object is of this kind.
    pub fn id_if(self, kind: Kind) -> Option<u32> {
        self.header.filter(|header| header.is(kind)).map(Header::id)
    }

    /// Only a big number has any.
    pub fn limbs(self) -> &'a [u64] {
        let count = self.id_if(Kind::Big).unwrap_or(0) as usize;
        // SAFETY: the limbs follow the header, and never change.
        unsafe { slice::from_raw_parts(self.fields.as_ptr().addr() as *const u64, count) }
    }
}
