//! How values are encoded in cells, the machine's untagged 64-bit words.
//!
//! `docs/machine.md` draws frames, closures, by-name arguments and heap objects.

use blockscope_ir::Type;

/// The index of a cell. Stack addresses count from 0, and heap addresses from [`HEAP`].
pub(crate) type Address = u64;

/// The address of the heap's first cell. It is far from the integers that programs commonly use, so
/// the conservative collector rarely mistakes one of those for an address.
pub(crate) const HEAP: Address = 0x4B1D_0000 << 32;

/// Added to the address of a character reference's chunk, which gives the address of the character.
/// No cell has such an address, so every access through it takes the slow path.
pub(crate) const CHARACTER: Address = 1 << 32;

/// The sentinel in an uninitialised cell, in code that tracks such cells.
///
/// As a real it is a signalling NaN, which no arithmetic produces. Its low byte is zero, so in the
/// first cell of an `Any` it reads as [`Tag::Integer`].
pub(crate) const UNSET: u64 = 0x7FF5_E7D3_9B21_C600;

/// The cells at the start of every frame.
///
/// ```text
///          63             32 31                     0
/// cell 0  | dynamic link    | static link            |
/// cell 1  | return address  | caller's frame pointer |
/// ```
pub(crate) const FRAME_HEADER: u16 = 2;

/// The address of the oldest frame. It is not 0, because 0 is the null link.
pub(crate) const FIRST_FRAME: u32 = 2;

/// The cells before the contents of a heap chunk.
pub(crate) const CHUNK_HEADER: usize = 2;

/// The address of the static area, which is the heap's first chunk. It holds `own` variables,
/// the variables of units, and the program's arrays and large records.
pub(crate) const STATICS: Address = HEAP + CHUNK_HEADER as u64;

/// A larger value is not kept in slots. It is copied to the heap, and a slot holds the address.
const MAX_CELLS_IN_SLOTS: u64 = 64;

/// A cell made of two halves.
#[inline(always)]
pub(crate) fn pair(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

#[inline(always)]
pub(crate) fn high(cell: u64) -> u32 {
    (cell >> 32) as u32
}

#[inline(always)]
pub(crate) fn low(cell: u64) -> u32 {
    cell as u32
}

/// The cells that a variable of a type takes.
pub(crate) fn cells(ty: &Type) -> u64 {
    if matches!(ty, Type::Any) { 2 } else { ty.cells() }
}

/// Whether a type is an aggregate, whose cells are copied without checking that they are
/// initialised.
pub(crate) fn is_aggregate(ty: &Type) -> bool {
    matches!(ty, Type::Array(_) | Type::Record(_) | Type::Set { .. })
}

/// Whether values of a type are too large for a frame's slots.
pub(crate) fn is_large(ty: &Type) -> bool {
    ty.cells() > MAX_CELLS_IN_SLOTS
}

/// The slots that a value of a type takes while it is computed, passed or returned.
pub(crate) fn width(ty: &Type) -> u16 {
    if is_large(ty) { 1 } else { cells(ty) as u16 }
}

/// The bits of a [`Tag`] and of an [`ArgKind`] in the head of a [`ByNameArg`].
pub(crate) const TAG_MASK: u64 = 0x0F;
pub(crate) const KIND_MASK: u8 = 0xF0;
const ACTUAL_SHIFT: u32 = 8;

/// A run-time type tag, for values whose type the compiler does not know: by-name arguments, `Any`s
/// and the elements of descriptor arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub(crate) enum Tag {
    /// Any ordinal but a Boolean.
    Integer,
    Real,
    Boolean,
    /// An index in the table of string constants (0 is the empty string), or a heap address.
    String,
    /// A [`closure`] of an entry in the table of labels, or 0 for the null label.
    Label,
    /// An ALGOL label that is spelt as an integer, and can be used as either.
    NumberedLabel,
    /// The address of an array's [`descriptor`], or 0 for an empty dynamic array.
    Array,
    /// A [`closure`] of an entry in the table of routines, or 0 for none.
    Routine,
    /// Encoded like a `Routine`: a function from an integer to a label.
    Switch,
    /// Two cells: a tag and a value.
    Any,
    Void,
    /// Any other type. No check is needed, since lowering has checked these statically.
    Other,
}

impl Tag {
    pub(crate) fn of(ty: &Type) -> Tag {
        match ty.base() {
            Type::Boolean => Tag::Boolean,
            Type::Integer | Type::Char | Type::Enumeration(_) => Tag::Integer,
            Type::Real => Tag::Real,
            Type::String { .. } => Tag::String,
            Type::Label => Tag::Label,
            Type::Descriptor(_) => Tag::Array,
            Type::Routine(_) => Tag::Routine,
            Type::Switch => Tag::Switch,
            Type::Any => Tag::Any,
            Type::Void => Tag::Void,
            _ => Tag::Other,
        }
    }

    /// The tag in the low bits of an `Any`, a by-name argument or an array's shape.
    pub(crate) fn in_cell(cell: u64) -> Tag {
        use Tag::*;
        const ALL: [Tag; 11] = [
            Integer,
            Real,
            Boolean,
            String,
            Label,
            NumberedLabel,
            Array,
            Routine,
            Switch,
            Any,
            Void,
        ];
        ALL.get((cell & TAG_MASK) as usize).copied().unwrap_or(Other)
    }

    /// What a message calls a value with this tag.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Tag::Integer | Tag::NumberedLabel => "an integer",
            Tag::Real => "a real number",
            Tag::Boolean => "a Boolean value",
            Tag::String => "a string",
            Tag::Label => "a label",
            Tag::Array => "an array",
            Tag::Routine => "a procedure",
            Tag::Switch => "a switch",
            Tag::Any => "a value",
            Tag::Void => "a procedure without a value",
            Tag::Other => "a structure or pointer",
        }
    }
}

/// What the payload of a [`ByNameArg`] is. The values are already shifted to their bits in the
/// head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum ArgKind {
    /// The value itself: a constant, an array, a procedure, a label or a switch.
    Value = 0x00,
    /// A variable's address.
    Variable = 0x10,
    /// The caller's frame, in which a thunk computes the value.
    Thunk = 0x20,
    /// The caller's frame, in which a thunk computes an address and a tag. It can be assigned to.
    PlaceThunk = 0x30,
    /// Nothing. A closure captured the parameter, and the call that it belonged to has returned.
    Expired = 0x40,
}

/// The two cells of an argument that is passed by name.
///
/// ```text
///           63         32 31       8 7    4 3   0
/// head     | thunk entry | actual   | kind | tag |
/// payload  | a value, an address or a frame      |
/// ```
///
/// `actual` identifies the argument's source text, for messages and the debugger. An `Any` has the
/// same layout, with [`ArgKind::Value`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct ByNameArg {
    pub(crate) head: u64,
    pub(crate) payload: u64,
}

impl ByNameArg {
    pub(crate) const MAX_ACTUALS: usize = (u32::MAX >> ACTUAL_SHIFT) as usize;

    /// The low half of a head. `actual` counts from 1 in the table of actuals, and 0 is none.
    pub(crate) fn head(kind: ArgKind, tag: Tag, actual: u32) -> u32 {
        actual << ACTUAL_SHIFT | kind as u32 | tag as u32
    }

    pub(crate) fn tag(self) -> Tag {
        Tag::in_cell(self.head)
    }

    pub(crate) fn kind(self) -> ArgKind {
        use ArgKind::*;
        let bits = self.head as u8 & KIND_MASK;
        [Value, Variable, Thunk, PlaceThunk]
            .into_iter()
            .find(|&it| it as u8 == bits)
            .unwrap_or(Expired)
    }

    /// The index in the table of actuals, if it was written as an actual parameter.
    pub(crate) fn actual(self) -> Option<usize> {
        (low(self.head) as usize >> ACTUAL_SHIFT).checked_sub(1)
    }
}

/// The encoding of a procedure, switch or label together with its environment.
///
/// ```text
///  63                32 31          0
/// | MARK + table index | environment |
/// ```
///
/// The environment is a frame's address. For an escaping closure it is instead the heap index of
/// the captures. `MARK` lets the collector tell a closure from a small integer.
pub(crate) mod closure {
    const MARK: u32 = 0x4C00_0000;

    /// The high half of the cell.
    pub(crate) fn code(index: u32) -> u32 {
        MARK + index
    }

    /// The index in the table. It is out of range for a cell that is no closure.
    #[inline(always)]
    pub(crate) fn index(cell: u64) -> usize {
        super::high(cell).wrapping_sub(MARK) as usize
    }
}

/// The layout of an array descriptor (dope vector), as offsets from its address.
pub(crate) mod descriptor {
    use super::Tag;

    /// See [`shape`].
    pub(crate) const SHAPE: usize = 0;
    /// The address of the first element. The last subscript varies fastest.
    pub(crate) const ELEMENTS: usize = 1;
    /// The cells of an element.
    pub(crate) const STRIDE: usize = 2;
    /// For each dimension, its lower bound and its length.
    pub(crate) const BOUNDS: usize = 3;
    pub(crate) const FIRST_LENGTH: usize = BOUNDS + 1;

    /// A shape has the tag in its low byte, and the rank above that.
    const RANK_SHIFT: u32 = 8;

    /// The rank and the elements' tag together, so that one comparison checks both.
    #[inline(always)]
    pub(crate) fn shape(rank: usize, element: Tag) -> u64 {
        (rank as u64) << RANK_SHIFT | element as u64
    }

    #[inline(always)]
    pub(crate) fn rank(shape: u64) -> u64 {
        shape >> RANK_SHIFT
    }
}
