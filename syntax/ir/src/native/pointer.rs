//! Operations on pointers, and on the bytes that they point to.

/// Each variant's comment gives its arguments, and its result after an arrow. Sizes and distances
/// are in bytes, as [`layout`](crate::layout) counts them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PointerOp {
    /// `(pointer or integer) → pointer or integer`
    Cast,
    /// `(pointer, distance) → pointer`
    Offset,
    /// `(pointer, size) → pointer` to a new block, which starts with the bytes of the old one. That
    /// is freed. Without an old one the pointer is nil.
    Reallocate,
    /// `(source, target, size)`. The two may overlap.
    Move,
    /// `(target, count, value)`, for values of this size.
    Fill(u8),
    /// `(pointer, pointer, size) → integer`: the difference of the first bytes that differ, or 0.
    Compare,
    /// `(source, size) → string`
    Read,
    /// `(target, string)`
    Write,
    /// `(string) → pointer` to its first character. A zero follows the last.
    Characters,
    /// `(source) → string` up to the first zero. It is empty for nil.
    UntilZero,
    /// `(pointer) → string` whose first character it points to. It is empty for nil.
    WholeString,
    /// `(pattern, array of const) → string`, as `Format`.
    Format,
}

impl PointerOp {
    pub fn changes_memory(self) -> bool {
        use PointerOp::*;
        matches!(self, Reallocate | Move | Fill(_) | Write)
    }
}

/// What an element of an `array of const` holds, with Free Pascal's numbers. The element has this
/// number in its first cell. Its second has the value, or a pointer to it where the comment says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VarRecKind {
    Integer = 0,
    Boolean = 1,
    Char = 2,
    /// A pointer.
    Extended = 3,
    /// A pointer.
    ShortString = 4,
    Pointer = 5,
    PChar = 6,
    Object = 7,
    Class = 8,
    WideChar = 9,
    /// A pointer to its characters, or nil.
    AnsiString = 11,
    /// A pointer.
    Int64 = 16,
    /// A pointer.
    QWord = 17,
}

impl VarRecKind {
    pub fn from_number(number: u64) -> Option<VarRecKind> {
        use VarRecKind::*;
        #[rustfmt::skip]
        let all = [
            Integer, Boolean, Char, Extended, ShortString, Pointer, PChar, Object, Class, WideChar,
            AnsiString, Int64, QWord,
        ];
        all.into_iter().find(|&it| it as u64 == number)
    }
}
