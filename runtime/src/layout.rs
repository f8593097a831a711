//! How values lie in memory, and how generated code calls the runtime.

use core::cell::Cell;

/// The size of a word in bytes.
pub const WORD: usize = 8;

/// Objects take an even number of words, which leaves four bits of a pointer for its tag.
pub const fn padded(words: usize) -> usize {
    words.next_multiple_of(2)
}

/// One word. Its low bits say what the rest is:
///
/// ```text
/// nnn…nnnnnnn0   a number below 2^63
/// ppp…pppp0101   the address of a thunk
/// ppp…pppp0001   the address of any other object with a header
/// ppp…pppptttt   the address of a constructor, for the five other odd tags but 0011
/// ccc…00000011   a constructor without fields
/// 000…00010011   the dummy
/// www…0mmm0011   a packed constructor, from mark 010 on: its only field is the word w
/// hhh…1kkk0011   no value, but a header
/// ```
///
/// Small numbers add, subtract and compare as they are. A number is an object only if it is too
/// large for a word, so equality with a small number is one comparison.
///
/// The constructors of one type get different tags as far as those go, so a match loads nothing.
/// A *cell* is a constructor of two or four fields without a header. The collector knows it by its
/// first word, which is a value, and has its size from the tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(pub u64);

impl Value {
    pub const TAG_MASK: u64 = 0b1111;
    pub const OBJECT_TAG: u64 = 0b0001;
    pub const IMMEDIATE_TAG: u64 = 0b0011;
    pub const THUNK_TAG: u64 = 0b0101;
    pub const CONSTRUCTOR_TAGS: [u64; 5] = [0b1001, 0b0111, 0b1101, 0b1011, 0b1111];
    /// The low bytes of packed constructors.
    pub const PACKED_MARKS: [u64; 6] = [0x23, 0x33, 0x43, 0x53, 0x63, 0x73];
    /// Clear only in a small number.
    pub const NOT_SMALL_BIT: u64 = 0b0001;
    /// Tells [`Value::IMMEDIATE_TAG`] from [`Value::OBJECT_TAG`].
    pub const IMMEDIATE_BIT: u64 = 0b0010;
    /// The place of the id in a constructor without fields.
    pub const CONSTRUCTOR_SHIFT: u32 = 8;
    /// The place of the field in a packed constructor. Its lowest bit would be the top one of the
    /// low byte, so only a small number fits.
    pub const PACKED_SHIFT: u32 = 7;

    pub const ZERO: Value = Value(0);
    pub const DUMMY: Value = Value(0x13);
    /// In a [`Constant`] that has no value. Programs never see it.
    pub const ABSENT: Value = Value(0x113);

    pub const MAX_SMALL: u64 = u64::MAX >> 1;
    pub const MAX_PACKED: u64 = Self::MAX_SMALL >> Self::PACKED_SHIFT;
    /// No object lies in the first page, so the word of a big number is above all words below this.
    pub const LOWEST_ADDRESS: u64 = 4096;

    pub const fn small(number: u64) -> Option<Value> {
        if number <= Self::MAX_SMALL { Some(Value(number << 1)) } else { None }
    }

    pub const fn constructor(id: u32) -> Value {
        Value((id as u64) << Self::CONSTRUCTOR_SHIFT | Self::IMMEDIATE_TAG)
    }

    /// The constructor with this mark and this field, if the field fits.
    pub fn packed(mark: u64, field: Value) -> Option<Value> {
        let fits = field.as_small()? <= Self::MAX_PACKED;
        fits.then_some(Value(field.0 << Self::PACKED_SHIFT | mark))
    }

    /// How many fields a cell with this tag has.
    pub const fn cell_size(tag: u64) -> usize {
        if tag == Self::TAG_MASK { 4 } else { 2 }
    }

    pub const fn as_small(self) -> Option<u64> {
        if self.0 & Self::NOT_SMALL_BIT == 0 { Some(self.0 >> 1) } else { None }
    }

    pub(crate) fn as_constructor(self) -> Option<u32> {
        (self.mark() == Self::IMMEDIATE_TAG).then_some((self.0 >> Self::CONSTRUCTOR_SHIFT) as u32)
    }

    pub(crate) fn tag(self) -> u64 {
        self.0 & Self::TAG_MASK
    }

    /// The tag of a pointer, or the low byte of an immediate.
    pub(crate) fn mark(self) -> u64 {
        if self.tag() == Self::IMMEDIATE_TAG { self.0 & 0xff } else { self.tag() }
    }

    pub(crate) fn address(self) -> usize {
        (self.0 & !Self::TAG_MASK) as usize
    }

    pub(crate) fn is_pointer(self) -> bool {
        self.0 & Self::NOT_SMALL_BIT != 0 && self.tag() != Self::IMMEDIATE_TAG
    }

    pub(crate) fn is_thunk(self) -> bool {
        self.tag() == Self::THUNK_TAG
    }
}

/// What an object is, and which words follow its header. This is the header's low byte.
///
/// Code is aligned, so the collector takes a code address for a small number and passes over it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    /// The fields. The header's id is the constructor's.
    Constructor = 0x83,
    /// Code and the captured values. The header's id is the arity.
    Closure = 0x93,
    /// A closure, and too few arguments for it.
    Partial = 0xa3,
    /// The 64-bit limbs, lowest first. The header's id is their number, and its size is 0.
    Big = 0xb3,
    /// A thunk or a memo that has not run: code and the captured values.
    Pending = 0xc3,
    /// A thunk or a memo that has started. It has shrunk to one word, and keeps nothing alive.
    Running = 0xd3,
    /// A thunk or a memo that has run: its result.
    Evaluated = 0xe3,
    /// A thunk that another one returned: that other one, which gets the value for both. The
    /// collector may then put that value in its place.
    Alias = 0xf3,
}

/// The first word of an object that is no cell.
///
/// ```text
/// byte   6 5 4 3   2 1                               0
///        id        size, in values after the header  kind
/// ```
///
/// Most headers fit in the 32-bit immediate of one store instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Header(pub u64);

impl Header {
    pub const MAX_SIZE: usize = 0xffff;
    /// Of a constructor.
    pub const MAX_ID: u32 = 0xff_ffff;
    pub const ID_OFFSET: i32 = 3;
    /// Under this mask every header is [`Kind::Constructor`], and no value is.
    pub const MARK_MASK: u64 = 0x8f;
    /// Replaces the first word of an object that has been copied. The second is then the copy.
    pub(crate) const MOVED: Header = Header(u64::MAX << 8 | Kind::Alias as u64);

    pub const fn new(kind: Kind, id: u32, size: usize) -> Header {
        Header((id as u64) << (8 * Self::ID_OFFSET) | (size as u64) << 8 | kind as u64)
    }

    pub(crate) fn from_first_word(word: Value) -> Option<Header> {
        (word.0 & Self::MARK_MASK == Kind::Constructor as u64).then_some(Header(word.0))
    }

    pub(crate) fn is(self, kind: Kind) -> bool {
        self.0 as u8 == kind as u8
    }

    pub(crate) fn id(self) -> u32 {
        (self.0 >> (8 * Self::ID_OFFSET)) as u32
    }

    pub(crate) fn size(self) -> usize {
        (self.0 >> 8) as usize & Self::MAX_SIZE
    }
}

/// The nursery ends at an address at which this bit of the heap pointer comes on.
pub const HEAP_FULL_BIT: u32 = 1 << 31;

/// While the nursery is not full, this many words can be allocated. So one check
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
    pub heap_pointer: Cell<usize>,
    /// A [`Request`].
    pub request: Cell<u64>,
    /// The code that [`Service::Apply`] wants called on the scratch words, or 0 if the first of
    /// them is the result.
    pub code: Cell<usize>,
    /// The arguments that are left over for the result of that call, or 0.
    pub surplus: Cell<u64>,
}

/// The cell of a top-level constant.
#[derive(Debug)]
#[repr(C)]
pub struct Constant {
    pub value: Cell<Value>,
    pub is_running: Cell<u64>,
}

/// What generated code can ask of the runtime. Operands and results are in the scratch words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Service {
    /// Makes room for `operand` words more than [`HEAP_SLACK`].
    Collect,
    /// Runs calculation number `operand`. The results follow the roots.
    Calculate,
    /// Compares two numbers: 0 if the first is less, 1 if they are equal, 2 otherwise. They
    /// encode integers if `operand` is 1.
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
    pub registers: &'static Registers,
    pub scratch: Array<Cell<Value>>,
    pub constants: Array<Constant>,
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
        let tags = Value::CONSTRUCTOR_TAGS.into_iter().chain([Value::OBJECT_TAG, Value::THUNK_TAG]);
        let pointers = tags.map(|tag| Value(0x1080 + tag));
        let numbers = [0, 0x41, Value::MAX_PACKED].map(|it| Value::small(it).unwrap());
        let packed =
            Value::PACKED_MARKS.map(|mark| numbers.map(|it| Value::packed(mark, it).unwrap()));
        let constructors = [0, 0x83, Header::MAX_ID].map(Value::constructor);
        let headers =
            [Header::new(Kind::Constructor, 0, 1), Header::new(Kind::Pending, 0, 9), Header::MOVED];
        let others =
            [numbers, constructors, headers.map(|it| Value(it.0))].into_iter().chain(packed);
        for value in pointers.chain(others.flatten()).chain([Value::DUMMY, Value::ABSENT]) {
            let sorts = [
                value.is_pointer(),
                value.as_small().is_some(),
                value.as_constructor().is_some(),
                Value::PACKED_MARKS.contains(&value.mark()),
                value.mark() == Value::DUMMY.mark(),
                Header::from_first_word(value).is_some(),
            ];
            assert_eq!(sorts.iter().filter(|&&holds| holds).count(), 1, "{value:?}");
        }
        assert_eq!(Value::small(Value::MAX_SMALL + 1), None);
    }

    #[test]
    fn only_a_number_that_comes_back_whole_is_packed() {
        let mark = Value::PACKED_MARKS[5];
        let [largest, too_large] = [0, 1].map(|it| Value::small(Value::MAX_PACKED + it).unwrap());
        assert_eq!(Value::packed(mark, largest).unwrap().0 >> Value::PACKED_SHIFT, largest.0);
        for field in [too_large, Value::constructor(0), Value::DUMMY, Value(0x1001)] {
            assert_eq!(Value::packed(mark, field), None);
        }
    }

    #[test]
    fn generated_code_finds_the_parts_of_a_header() {
        let header = Header::new(Kind::Closure, Header::MAX_ID, 0xfffe);
        assert_eq!((header.id(), header.size()), (Header::MAX_ID, 0xfffe));
        let bytes = header.0.to_le_bytes();
        assert_eq!(bytes[0], Kind::Closure as u8);
        assert_eq!(bytes[Header::ID_OFFSET as usize..][..4], Header::MAX_ID.to_le_bytes());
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
