//! Pure functions of strings and numbers.

/// Each variant's comment gives its arguments, and its result after an arrow. Positions count from
/// 1, and the result is a string unless the comment says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StringOp {
    /// `(value, width?, decimals?)` as Free Pascal writes it.
    Show(WriteAs),
    /// `(members, ordinal)`: the name of an enumeration's value. `members` has the form `a=0,b=1`.
    NameOf,
    /// `(string, position, count)`
    Copy,
    /// `(string, count)`
    Left,
    /// `(string, count)`
    Right,
    /// `(part, string, from) → position`, or 0.
    Position,
    /// `(part, string, position)`
    Insert,
    /// `(string, position, count)`
    Delete,
    /// `(string, length)`, cut or filled with zeros. If the result is a short string, it is filled
    /// with the characters past the old length instead.
    Resize,
    /// `(string)` up to its first zero.
    UntilZero,
    /// `(string, count)`
    Repeat,
    /// `(string)`
    Reverse,
    /// `(string)`
    Upper,
    /// `(string)`
    Lower,
    /// `(string)`
    Trim,
    /// `(string)`
    TrimLeft,
    /// `(string)`
    TrimRight,
    /// `(string)` as a literal.
    Quote,
    /// `(string, old, new, replace all?, ignore case?)`
    Replace,
    /// `(string, string) → integer` with the sign of their order.
    Compare,
    /// `(string, string) → integer`, comparing them in upper case.
    CompareIgnoringCase,
    /// `(string, string) →` -1, 0 or 1.
    Order,
    /// The same, comparing them in lower case.
    OrderIgnoringCase,
    /// `(string, string) → Boolean`
    EqualIgnoringCase,
    /// `(string, fallback?) → integer`
    ToInteger,
    /// The same, but it keeps only the lowest 32 bits, as Free Pascal's `StrToInt` does.
    ToLongint,
    /// `(string, fallback?) → integer` of 64 bits without a sign.
    ToUnsigned,
    /// `(string) → position` at which it stops being such an integer, or 0.
    UnsignedFault,
    /// `(string, fallback?) → real`
    ToReal,
    /// `(string) → position` at which it stops being an integer, or 0.
    IntegerFault,
    /// `(string) → position` at which it stops being a real, or 0.
    RealFault,
    /// `(real, most digits?)` in as few digits as it needs, and by default at most 15.
    General,
    /// `(real, style, precision, digits)`, as `FloatToStrF`.
    Styled,
    /// `(picture, real)`, as `FormatFloat`.
    Pictured,
    /// `(pattern, values…)`, as `Format`. A real with more digits than its double is passed in an
    /// array of one element.
    Format,
    /// `(integer, minimum digits)`
    Hexadecimal,
    /// `(integer, digits, bits in a digit)`
    Digits,
    /// `(pattern, days)`, as `FormatDateTime`.
    FormatTime,
    /// `(days, index) → integer`: the year, month, day, hour, minute, second, millisecond, weekday
    /// from Sunday, or hundredth of a second.
    TimePart,
    /// `(year) → Boolean`
    IsLeapYear,
    Math(MathOp),
    Wide(WideOp),
}

/// Functions of wide strings. Each is passed as a string of its 16-bit units, low byte first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WideOp {
    /// `(string) → wide`, with one unit for each byte.
    FromBytes,
    /// `(wide) → string`, with `?` for a unit above 255.
    ToBytes,
    /// `(string) → wide`
    FromUtf8,
    /// `(wide) → string`
    ToUtf8,
    /// `(unit) → wide`
    FromUnit,
    /// `(wide, width) → wide`, with spaces on the left.
    Pad,
    /// `(wide, wide) → integer` with the sign of their order.
    Compare,
    /// `(part, wide, from) → position`, or 0.
    Position,
}

/// Functions of one or two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MathOp {
    /// The whole part, as a real.
    Whole,
    Fraction,
    /// Gives an integer.
    Ceiling,
    /// `(real, power of ten)`
    RoundTo,
    Power,
    Hypotenuse,
    Log2,
    Log10,
    /// `(base, real)`
    Log,
    Tan,
    Cotan,
    Arcsin,
    Arccos,
    /// `(y, x)`
    Arctan2,
    Sinh,
    Cosh,
    Tanh,
    ToRadians,
    ToDegrees,
    /// An integer as an `extended`. It fails if a double would lose digits.
    ExactReal,
    /// Gives a Boolean, as does the next.
    IsNan,
    IsInfinite,
}

/// How a value is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WriteAs {
    Integer,
    /// The bits of an integer, read without a sign.
    Unsigned,
    Real(Precision),
    Boolean,
    Char,
    String,
    /// The name of an enumeration's value, which is aligned to the left of its field.
    Name,
}

/// The size of a real in Free Pascal, which decides how many digits are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Precision {
    Single,
    Double,
    Extended,
    /// A whole number of ten-thousandths, held as the nearest double.
    Currency,
}
