//! Values that are known at compile time, and the objects among them, which become data.
//!
//! The collector never looks at these objects. So they hold no thunk, no field that is filled in
//! later, and no code that can lead to a constant.

use miniagdac_runtime::layout::{Header, Kind, Value, WORD};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Word {
    Plain(u64),
    /// So many bytes into the static objects.
    Address(usize),
    /// The address of the code with this number.
    Code(u32),
}

#[derive(Default)]
pub struct Statics {
    pub words: Vec<Word>,
    objects: FxHashMap<Vec<Word>, Word>,
}

impl Statics {
    /// Equal objects are stored once.
    pub fn object(&mut self, header: Header, contents: impl IntoIterator<Item = Word>) -> Word {
        let object = [Word::Plain(header.0)].into_iter().chain(contents).collect();
        *self.objects.entry(object).or_insert_with_key(|object| {
            let address = self.words.len() * WORD + Value::OBJECT_TAG as usize;
            self.words.extend(object);
            Word::Address(address)
        })
    }

    pub fn number(&mut self, number: &BigUint) -> Word {
        if let Some(small) = u64::try_from(number).ok().and_then(Value::small) {
            return Word::Plain(small.0);
        }
        let limbs = number.iter_u64_digits();
        let contents = [limbs.len() as u64].into_iter().chain(limbs).map(Word::Plain);
        self.object(Header::new(Kind::Big, 0, 1), contents)
    }
}
