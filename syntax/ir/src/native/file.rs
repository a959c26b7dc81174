//! Pascal's standard procedures that have side effects: text files, typed files, random numbers,
//! the clock and the screen.

use super::WriteAs;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileOp {
    pub action: FileAction,
    pub io_mode: IoMode,
}

/// Which dialect's rules an action follows, and what happens when it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IoMode {
    Iso,
    /// Free Pascal's: a failure ends the run.
    Checked,
    /// Free Pascal's under `{$I-}`: a failure is kept for [`FileAction::LastError`].
    Unchecked,
}

/// Each variant's comment gives its arguments, and its result after an arrow.
///
/// A *file* is a handle, or 0 for a variable that was never opened. A *layout* is a string made by
/// [`FileLayout::to_bytes`]; a text file has none. A *component* is one element of a typed file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FileAction {
    /// `() → file` that has no name yet.
    Create,
    /// `(file, name)`
    Assign,
    /// `(file, other file)`: gives it the name, the mode and the position of the other.
    CopyFrom,
    /// `(file, layout?)`
    Reset,
    /// `(file, layout?)`
    Rewrite,
    /// `(file)`
    Append,
    /// `(file)`
    Close,
    /// `(file)`
    Flush,
    /// `(file)`
    Erase,
    /// `(file, name)`
    Rename,
    /// `(file, position from 0)`
    Seek,
    /// `(file) → position from 0`
    Position,
    /// `(file) → number of components`
    Size,
    /// `(file)`: deletes the components from the current one on.
    Truncate,
    /// `(file) → Boolean`
    AtEnd,
    /// `(file) → Boolean`
    AtLineEnd,
    /// `(file) → Boolean`, after skipping white space.
    SeekEnd,
    /// `(file) → Boolean`, after skipping white space within the line.
    SeekLineEnd,
    /// `(file) →` a [`BufferState`]. The buffer variable counts as up to date afterwards.
    Refresh,
    /// `(file) →` the current component.
    Peek,
    /// `(file)`: fails unless there is a component to read.
    ExpectComponent,
    /// `(file)`: moves to the next component.
    Get,
    /// `(file, component)`
    Put,
    /// `(file) →` the current component, then moves to the next.
    Take,
    /// `(file, size)`: sets the size of the components of an untyped file that has just been opened.
    SetComponentSize,
    /// `(file) → size` of a component, in bytes.
    ComponentSize,
    /// `(file, number of components, are all needed?) → string`
    ReadBlock,
    /// `(file, string) → number of components`
    WriteBlock,
    /// `(file) → integer`
    ReadInteger,
    /// `(file) → integer` of 64 bits without a sign.
    ReadUnsigned,
    /// `(file) → real`
    ReadReal,
    /// `(file) → char`
    ReadChar,
    /// `(file, greatest length) → string`, up to the end of the line.
    ReadString,
    /// `(file, members) → ordinal`; see [`StringOp::NameOf`](super::StringOp::NameOf).
    ReadName,
    /// `(file)`: skips to the start of the next line.
    ReadLine,
    /// `(file, value, width?, decimals?)`
    Write(WriteAs),
    /// `(file)`
    WriteLine,
    /// `(file)`
    Page,
    /// `() → integer`: `IOResult`. Returns the number of the last error, and clears it.
    LastError,
    /// `(name) → Boolean`
    Exists,
    /// `(name) → Boolean`
    Remove,
    /// `(name) → string`. Each entry is its name, a slash, its size unless it is a folder, and a
    /// zero byte. `.` and `..` are entries, so only a folder that cannot be read gives no text.
    ListFolder,
    /// `() → string`
    CurrentFolder,
    /// `(name) → string`: an environment variable, or no text.
    Environment,
    /// `() → integer`: the number of the program's arguments.
    ArgumentCount,
    /// `(number) → string`. Number 0 is the program's path, and a missing argument is empty.
    Argument,
    /// `(string)`: the characters that the bytes from 128 on stand for, in UTF-8.
    UseCodePage,
    /// `() → real` from 0 up to 1, or `(limit) → integer` from 0 up to the limit.
    Random,
    /// `(limit) → integer`, for a limit of 64 bits.
    RandomInt64,
    /// `(from, to) → integer` that is less than the greater of the two.
    RandomRange,
    /// `(seed?)`
    Randomize,
    /// `() → integer`
    Seed,
    /// `() → real`: days since 30 December 1899.
    Now,
    /// `() → integer`: milliseconds.
    Ticks,
    /// `(milliseconds)`
    Delay,
    /// `() → integer`
    ExitCode,
    /// `(integer)`
    SetExitCode,
    /// `(status?)`: the program has ended or halted, and the units' finalization parts come next.
    BeginExit {
        /// Whether standard output has a buffer, which Free Pascal flushes now for the last time.
        is_buffered: bool,
    },
    /// `() → status` that the run ends with.
    EndExit,
    Screen(ScreenAction),
}

/// The procedures of the `crt` unit. They write only to a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ScreenAction {
    Clear,
    ClearLine,
    DeleteLine,
    InsertLine,
    /// `(column, row)`
    MoveTo,
    /// `() → column`
    Column,
    /// `() → row`
    Row,
    /// `(colour)`
    Foreground,
    /// `(colour)`
    Background,
    Bright,
    Dim,
    Normal,
    ShowCursor,
    HideCursor,
    /// `() → char`
    ReadKey,
    /// `() → Boolean`
    KeyPressed,
}

/// The handles of the files that are open from the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StandardFile {
    Input = 1,
    Output = 2,
    Errors = 3,
}

/// What must be done to a file's buffer variable, `f^`, before it is used.
///
/// The variable is filled lazily, so that a prompt appears before the program waits for input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BufferState {
    Current,
    Fill,
    Unset,
}

/// The binary format of the components of a typed file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FileLayout {
    /// Whether a component is a list of cells, not a single value.
    pub is_structure: bool,
    pub parts: Vec<LayoutPart>,
}

/// One cell of a component, or a gap between cells. Sizes are in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutPart {
    Signed(u8),
    Unsigned(u8),
    Real(u8),
    /// A byte for the length, then room for this many characters.
    ShortString(u8),
    /// A cell of a variant part: one byte for its type (integer, real or unset), then eight for its
    /// value.
    Tagged,
    Gap(u8),
}

impl LayoutPart {
    pub fn size(self) -> usize {
        use LayoutPart::*;
        match self {
            Signed(size) | Unsigned(size) | Real(size) | Gap(size) => size.into(),
            ShortString(capacity) => usize::from(capacity) + 1,
            Tagged => 9,
        }
    }
}

impl FileLayout {
    /// The bytes that a component takes.
    pub fn size(&self) -> usize {
        self.parts.iter().map(|part| part.size()).sum()
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let parts = self.parts.iter().flat_map(|part| match *part {
            LayoutPart::Signed(size) => [b's', size],
            LayoutPart::Unsigned(size) => [b'u', size],
            LayoutPart::Real(size) => [b'r', size],
            LayoutPart::ShortString(capacity) => [b't', capacity],
            LayoutPart::Tagged => [b'?', 0],
            LayoutPart::Gap(size) => [b'_', size],
        });
        std::iter::once(self.is_structure.into()).chain(parts).collect()
    }

    pub fn from_bytes(bytes: &[u8]) -> FileLayout {
        let Some((&first, rest)) = bytes.split_first() else { return FileLayout::default() };
        let parts = rest.as_chunks().0.iter().map(|&[kind, size]| match kind {
            b's' => LayoutPart::Signed(size),
            b'u' => LayoutPart::Unsigned(size),
            b'r' => LayoutPart::Real(size),
            b't' => LayoutPart::ShortString(size),
            b'?' => LayoutPart::Tagged,
            _ => LayoutPart::Gap(size),
        });
        FileLayout { is_structure: first != 0, parts: parts.collect() }
    }
}
