//! The encoding of the tables: fields in order, with numbers in groups of seven bits.

use alloc::string::String;
use alloc::vec::Vec;

pub trait Wire: Sized {
    fn encode(&self, bytes: &mut Vec<u8>);

    /// # Panics
    /// If the bytes did not come from `encode`.
    fn decode(bytes: &mut &[u8]) -> Self;
}

impl Wire for u64 {
    fn encode(&self, bytes: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            bytes.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        bytes.push(rest as u8);
    }

    #[inline(never)]
    fn decode(bytes: &mut &[u8]) -> Self {
        let length = bytes.iter().take_while(|&&byte| byte >= 0x80).count() + 1;
        let (groups, rest) = bytes.split_at(length);
        *bytes = rest;
        groups.iter().rfold(0, |number, byte| number << 7 | u64::from(byte & 0x7f))
    }
}

impl Wire for u32 {
    fn encode(&self, bytes: &mut Vec<u8>) {
        u64::from(*self).encode(bytes);
    }

    fn decode(bytes: &mut &[u8]) -> Self {
        u64::decode(bytes) as u32
    }
}

impl Wire for bool {
    fn encode(&self, bytes: &mut Vec<u8>) {
        u64::from(*self).encode(bytes);
    }

    fn decode(bytes: &mut &[u8]) -> Self {
        u64::decode(bytes) != 0
    }
}

impl Wire for String {
    fn encode(&self, bytes: &mut Vec<u8>) {
        (self.len() as u64).encode(bytes);
        bytes.extend(self.bytes());
    }

    fn decode(bytes: &mut &[u8]) -> Self {
        let length = u64::decode(bytes) as usize;
        let (text, rest) = bytes.split_at(length);
        *bytes = rest;
        String::from_utf8_lossy(text).into_owned()
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn encode(&self, bytes: &mut Vec<u8>) {
        (self.len() as u64).encode(bytes);
        self.iter().for_each(|item| item.encode(bytes));
    }

    fn decode(bytes: &mut &[u8]) -> Self {
        (0..u64::decode(bytes)).map(|_| T::decode(bytes)).collect()
    }
}

impl<T: Wire> Wire for Option<T> {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.is_some().encode(bytes);
        self.iter().for_each(|item| item.encode(bytes));
    }

    fn decode(bytes: &mut &[u8]) -> Self {
        bool::decode(bytes).then(|| T::decode(bytes))
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn encode(&self, bytes: &mut Vec<u8>) {
        self.0.encode(bytes);
        self.1.encode(bytes);
    }

    fn decode(bytes: &mut &[u8]) -> Self {
        (A::decode(bytes), B::decode(bytes))
    }
}

/// Implements [`Wire`] for a struct, given its fields, or an enum, given numbers for its variants.
macro_rules! wire {
    (struct $name:ident { $($field:ident),* }) => {
        impl Wire for $name {
            fn encode(&self, bytes: &mut Vec<u8>) {
                $(self.$field.encode(bytes);)*
            }

            fn decode(bytes: &mut &[u8]) -> Self {
                $name { $($field: Wire::decode(bytes)),* }
            }
        }
    };
    (enum $name:ident { $($number:literal => $variant:ident { $($field:ident),* }),* }) => {
        impl Wire for $name {
            fn encode(&self, bytes: &mut Vec<u8>) {
                match self {
                    $($name::$variant { $($field),* } => {
                        bytes.push($number);
                        $($field.encode(bytes);)*
                    })*
                }
            }

            fn decode(bytes: &mut &[u8]) -> Self {
                match u32::decode(bytes) {
                    $($number => $name::$variant { $($field: Wire::decode(bytes)),* },)*
                    _ => panic!("a damaged table"),
                }
            }
        }
    };
}

pub(super) use wire;
