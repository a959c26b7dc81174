//! What the standard names mean.

use blockscope_ir::UnaryOp;
use blockscope_ir::native::{FileAction, MathOp, Precision, StandardFile, StringOp, VarRecKind};

#[derive(Clone, Copy, Debug)]
pub(in crate::pascal) enum Meaning {
    Type(BuiltinType),
    Integer(i64),
    MaxInt,
    Real(f64),
    Boolean(bool),
    Text(&'static str),
    File(StandardFile),
    Result,
    /// An integer variable of the runtime, with the actions that read it and assign to it.
    Variable(FileAction, FileAction),
    /// These take the types of their parameters and their result from their signature.
    Unary(UnaryOp),
    Pure(StringOp),
    /// A runtime procedure with a side effect.
    Effect(FileAction),
    /// Formats a number with this many bits for each digit.
    Digits(i64),
    /// Has no effect here.
    Ignored,
    Transfer(Transfer),
    Numeric(Numeric),
    Strings(Strings),
    Storage(Storage),
    Memory(Memory),
    Wide(Wide),
    Jump(JumpKind),
    Halt,
    Assert,
}

impl Meaning {
    /// Whether a function that gives a real is computed in the size of its operands.
    pub(in crate::pascal) fn is_real_operation(self) -> bool {
        use MathOp::{Fraction, Power, Whole};
        matches!(self, Meaning::Unary(_) | Meaning::Pure(StringOp::Math(Whole | Fraction | Power)))
    }

    /// Whether a function's result depends on files, the clock or the random numbers.
    pub(in crate::pascal) fn is_impure(self) -> bool {
        matches!(
            self,
            Meaning::Effect(_)
                | Meaning::Numeric(Numeric::Random | Numeric::Today | Numeric::TimeOfDay)
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::pascal) enum JumpKind {
    Break,
    Continue,
    Exit,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::pascal) enum BuiltinType {
    Integer,
    Sized(i64, i64),
    Qword,
    Real,
    Float(Precision),
    Boolean,
    Char,
    /// Short, or long under `{$H+}`.
    String,
    ShortString,
    LongString,
    TextFile,
    Pointer,
    /// A pointer to the standard type of this name.
    PointerTo(&'static str),
    VarRec,
    WideString,
    WideChar,
}

/// Procedures on files that need more checks than their signature gives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::pascal) enum Transfer {
    Read,
    ReadLine,
    Write,
    WriteLine,
    Get,
    Put,
    Reset,
    Rewrite,
    Assign,
    /// `file := other`
    CopyFrom,
}

/// Routines whose types follow those of their actual parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::pascal) enum Numeric {
    Abs,
    Sqr,
    Trunc,
    Round,
    Odd,
    Ord,
    Chr,
    Succ,
    Pred,
    Inc,
    Dec,
    HighByte,
    LowByte,
    Random,
    Min,
    Max,
    EnsureRange,
    InRange,
    IfThen,
    DivMod,
    Sum,
    Mean,
    MinValue,
    MaxValue,
    Today,
    TimeOfDay,
    SameValue,
    /// These parts of a date and time, as [`StringOp::TimePart`] counts them.
    Decode(&'static [i64]),
    /// The same for the present moment.
    Clock(&'static [i64]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::pascal) enum Strings {
    Concat,
    /// The text in an open array of characters.
    OfArray,
    Copy,
    Insert,
    Delete,
    Upper,
    Lower,
    Str,
    WriteStr,
    Val,
    TryParse,
    Format,
    Replace,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::pascal) enum Storage {
    New,
    Dispose,
    Pack,
    Unpack,
    Length,
    SetLength,
    Low,
    High,
    SizeOf,
    Default,
    Assigned,
    Include,
    Exclude,
}

/// Routines and operators on pointers, and on the bytes of variables.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::pascal) enum Memory {
    Addr,
    GetMem,
    ReallocMem,
    FreeMem,
    Move,
    /// With values of this many bytes.
    Fill(u8),
    CompareByte,
    CompareMem,
    BlockRead,
    BlockWrite,
    SetString,
    StrLen,
    StrPas,
    UniqueString,
    /// `pointer + count`, or with -1 `pointer - count`.
    Offset(i64),
    /// `inc`, or with -1 `dec`.
    Step(i64),
    /// `pointer - pointer`
    Distance,
    /// Makes an element of an `array of const`.
    VarRec(VarRecKind),
    /// `Format` with an `array of const` that is not written out in the call.
    FormatArray,
}

/// Conversions of wide strings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::pascal) enum Wide {
    Encode,
    Decode,
    /// From a string of its units.
    Wrap,
    /// To a dynamic array of its characters.
    Characters,
}
