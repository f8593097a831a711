//! Values that are known at compile time, and the objects among them, which become data.
//!
//! The collector never looks at these objects. So they hold no thunk, no field that is filled in
//! later, and no code that can lead to a constant.

use miniagdac_runtime::layout::{Header, Kind, Value, WORD, padded};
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
    objects: FxHashMap<Vec<Word>, usize>,
}

impl Statics {
    /// Equal objects are stored once.
    pub fn object(&mut self, tag: u64, mut words: Vec<Word>) -> Word {
        words.resize(padded(words.len()), Word::Plain(0));
        let address = *self.objects.entry(words).or_insert_with_key(|object| {
            self.words.extend(object);
            (self.words.len() - object.len()) * WORD
        });
        Word::Address(address + tag as usize)
    }

    pub fn number(&mut self, number: &BigUint) -> Word {
        if let Some(small) = u64::try_from(number).ok().and_then(Value::small) {
            return Word::Plain(small.0);
        }
        let limbs = number.iter_u64_digits();
        let header = Header::new(Kind::Big, limbs.len() as u32, 0);
        self.object(
            Value::OBJECT_TAG,
            [header.0].into_iter().chain(limbs).map(Word::Plain).collect(),
        )
    }
}
