//! How values lie in memory, and how generated code calls the runtime.

/// The size of a word in bytes.
pub const WORD: usize = 8;

/// One word. Its low bits say what the rest is:
///
/// ```text
/// nnn…nn0   a number below 2^63
/// ppp…001   the address of an object that is no thunk
/// ppp…101   the address of a thunk
/// ccc…011   a constructor without fields
/// 000…111   the dummy
/// ```
///
/// Small numbers add, subtract and compare as they are. A number is an object only if it is too
/// large for a word, so equality with a small number is one comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(pub u64);

impl Value {
    pub const TAG_MASK: u64 = 0b111;
    pub const OBJECT_TAG: u64 = 0b001;
    pub const THUNK_TAG: u64 = 0b101;
    const CONSTRUCTOR_TAG: u64 = 0b011;
    /// Clear only in a small number.
    pub const NOT_SMALL_BIT: u64 = 0b001;
    /// Tells the constructors without fields and the dummy from objects.
    pub const IMMEDIATE_BIT: u64 = 0b010;
    /// The place of the id in a constructor without fields.
    pub const CONSTRUCTOR_SHIFT: u32 = 3;

    pub const ZERO: Value = Value(0);
    pub const DUMMY: Value = Value(0b0111);
    /// In a [`Constant`] that has no value. Programs never see it.
    pub const ABSENT: Value = Value(0b1111);

    pub const MAX_SMALL: u64 = u64::MAX >> 1;
    /// No object lies in the first page, so the word of a big number is above all words below this.
    pub const LOWEST_ADDRESS: u64 = 4096;

    pub const fn small(number: u64) -> Option<Value> {
        if number <= Self::MAX_SMALL { Some(Value(number << 1)) } else { None }
    }

    pub const fn constructor(id: u32) -> Value {
        Value((id as u64) << Self::CONSTRUCTOR_SHIFT | Self::CONSTRUCTOR_TAG)
    }

    pub const fn as_small(self) -> Option<u64> {
        if self.0 & Self::NOT_SMALL_BIT == 0 { Some(self.0 >> 1) } else { None }
    }

    pub(crate) fn as_constructor(self) -> Option<u32> {
        let id = (self.0 >> Self::CONSTRUCTOR_SHIFT) as u32;
        (self.0 & Self::TAG_MASK == Self::CONSTRUCTOR_TAG).then_some(id)
    }

    pub(crate) fn is_pointer(self) -> bool {
        self.0 & (Self::NOT_SMALL_BIT | Self::IMMEDIATE_BIT) == Self::NOT_SMALL_BIT
    }

    pub(crate) fn is_thunk(self) -> bool {
        self.0 & Self::TAG_MASK == Self::THUNK_TAG
    }
}

/// What an object is, and which words follow its header.
///
/// Code is aligned, so the collector takes a code address for a small number and passes over it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    /// The fields. The header's id is the constructor's.
    Constructor,
    /// Code and the captured values. The header's id is the arity.
    Closure,
    /// A closure, and too few arguments for it.
    Partial,
    /// A thunk or a memo that has not run: code and the captured values.
    Pending,
    /// A thunk or a memo that has started. It has shrunk to one word, and keeps nothing alive.
    Running,
    /// A memo that has run: its result.
    Recalled,
    /// A count of 64-bit limbs, and the limbs, lowest first. The header's size is 1.
    Big,
    /// A thunk that has run: its value.
    Evaluated,
    /// A thunk that another one returned: that other one, which gets the value for both. The
    /// collector may then put that value in its place.
    Alias,
}

/// The first word of an object.
///
/// ```text
/// byte   7        6      5 4 3   2      1 0
///        moved    old    id      kind   size, in words after the header
/// ```
///
/// Most headers fit in the 32-bit immediate of one store instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Header(pub u64);

impl Header {
    pub const MAX_SIZE: usize = 0xffff;
    pub const MAX_ID: u32 = 0xff_ffff;
    /// The byte of the kind. The 32 bits from there are [`Header::descriptor`].
    pub const KIND_OFFSET: i32 = 2;
    /// The byte that is nonzero in the old generation. The write barrier tests only this.
    pub const OLD_OFFSET: i32 = 6;
    pub(crate) const OLD: u64 = 1 << (8 * Self::OLD_OFFSET);

    pub const fn new(kind: Kind, id: u32, size: usize) -> Header {
        Header((Self::descriptor(kind, id) as u64) << (8 * Self::KIND_OFFSET) | size as u64)
    }

    /// The kind and the id, which one load fetches.
    pub const fn descriptor(kind: Kind, id: u32) -> u32 {
        id << 8 | kind as u32
    }

    pub(crate) fn is(self, kind: Kind) -> bool {
        self.kind_byte() == kind as u8
    }

    pub(crate) fn kind_byte(self) -> u8 {
        (self.0 >> (8 * Self::KIND_OFFSET)) as u8
    }

    pub(crate) fn id(self) -> u32 {
        (self.0 >> (8 * Self::KIND_OFFSET + 8)) as u32 & Self::MAX_ID
    }

    pub(crate) fn size(self) -> usize {
        self.0 as usize & Self::MAX_SIZE
    }
}

/// While the heap pointer is not past the limit, this many words can be allocated. So one check
/// covers every allocation up to the next call, on all paths.
pub const HEAP_SLACK: usize = 128;

/// Arguments and results past this many travel in the scratch words, each at its own position.
/// So no frame has arguments on the stack, and one call sequence fits every arity.
pub const REGISTER_ARGUMENTS: usize = 6;

/// The memory that generated code shares with the runtime. The scratch words follow it.
#[derive(Debug, Default)]
#[repr(C)]
pub struct Registers {
    /// Up to date only while the runtime runs. Generated code keeps it in a machine register.
    pub heap_pointer: usize,
    pub heap_limit: usize,
    /// A [`Request`].
    pub request: u64,
    /// The code that [`Service::Apply`] wants called on the scratch words, or 0 if the first of
    /// them is the result.
    pub code: usize,
    /// The arguments that are left over for the result of that call, or 0.
    pub surplus: u64,
}

/// The cell of a top-level constant.
#[derive(Debug)]
#[repr(C)]
pub struct Constant {
    pub value: Value,
    pub is_running: u64,
}

/// What generated code can ask of the runtime. Operands and results are in the scratch words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Service {
    /// Makes room for `operand` words more than [`HEAP_SLACK`].
    Collect,
    /// Runs calculation number `operand`. The results follow the roots.
    Calculate,
    /// Compares two numbers: 0 if the first is less, 1 if they are equal, 2 otherwise.
    Compare,
    /// Notes the address of a word in an old object, or in a constant, that has been written.
    Remember,
    /// Prepares to apply a value to the other roots.
    Apply,
    /// Prepares to apply a value to a [`Registers::surplus`].
    ApplySurplus,
    /// Runs a suspension that stands for the rest of an argument.
    ReadInput,
    /// Stops with message number `operand`.
    Fail,
    /// Stops because a suspension or a constant needs its own value.
    Cycle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Request {
    pub service: Service,
    /// How many scratch words hold values that the collector must keep and update.
    pub roots: u32,
    pub operand: u32,
}

impl Request {
    pub const ROOTS_SHIFT: u32 = 8;

    pub const fn encode(self) -> u64 {
        (self.operand as u64) << 32 | (self.roots as u64) << Self::ROOTS_SHIFT | self.service as u64
    }

    pub(crate) fn decode(word: u64) -> Request {
        use Service::*;
        const SERVICES: [Service; 9] =
            [Collect, Calculate, Compare, Remember, Apply, ApplySurplus, ReadInput, Fail, Cycle];
        Request {
            service: SERVICES[word as u8 as usize],
            roots: word as u32 >> Self::ROOTS_SHIFT,
            operand: (word >> 32) as u32,
        }
    }
}

/// An array in the program's data.
#[derive(Debug)]
#[repr(C)]
pub struct Array<T> {
    pub start: *mut T,
    pub length: usize,
}

/// What a compiled program hands to the runtime when it starts.
#[derive(Debug)]
#[repr(C)]
pub struct Program {
    pub registers: *mut Registers,
    pub constants: *mut Constant,
    /// The address of each piece of code, by the number that the tables give it.
    pub code: Array<usize>,
    /// An encoded [`Interface`](crate::tables::Interface).
    pub interface: Array<u8>,
    /// An encoded [`RootMap`](crate::tables::RootMap).
    pub root_map: Array<u8>,
    /// Calls the given code on the scratch words.
    pub enter: unsafe extern "C" fn(usize) -> Value,
    /// Code that runs a thunk.
    pub force: usize,
    /// Code that runs a pending memo.
    pub recall: usize,
    /// The code of the suspensions that ask for [`Service::ReadInput`].
    pub read_input: usize,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_word_is_of_exactly_one_sort() {
        let pointers = [Value(0x1000 + Value::OBJECT_TAG), Value(0x1000 + Value::THUNK_TAG)];
        let others = [Value::ZERO, Value::small(Value::MAX_SMALL).unwrap(), Value::constructor(5)];
        for value in pointers.into_iter().chain(others) {
            let sorts =
                [value.is_pointer(), value.as_small().is_some(), value.as_constructor().is_some()];
            assert_eq!(sorts.iter().filter(|&&holds| holds).count(), 1, "{value:?}");
        }
        assert_eq!(pointers.map(Value::is_thunk), [false, true]);
        assert!(!Value::DUMMY.is_pointer() && Value::DUMMY.as_constructor().is_none());
        assert_eq!(Value::small(Value::MAX_SMALL + 1), None);
    }

    #[test]
    fn generated_code_finds_the_parts_of_a_header() {
        let header = Header(Header::new(Kind::Closure, Header::MAX_ID, 0xfffe).0 | Header::OLD);
        assert_eq!((header.id(), header.size()), (Header::MAX_ID, 0xfffe));
        let bytes = header.0.to_le_bytes();
        let descriptor = bytes[Header::KIND_OFFSET as usize..].first_chunk().unwrap();
        assert_eq!(*descriptor, Header::descriptor(Kind::Closure, Header::MAX_ID).to_le_bytes());
        assert_eq!(bytes[Header::OLD_OFFSET as usize], 1);
        assert!(i32::try_from(Header::new(Kind::Constructor, 127, 3).0).is_ok());
    }

    #[test]
    fn requests_survive_encoding() {
        use Service::*;
        for service in
            [Collect, Calculate, Compare, Remember, Apply, ApplySurplus, ReadInput, Fail, Cycle]
        {
            let request = Request { service, roots: 70_000, operand: u32::MAX };
            assert_eq!(Request::decode(request.encode()), request);
        }
    }
}
