//! The instruction set of the register machine.
//!
//! Operands are *slots*: cells of the running frame, which serve as its registers. `to` is the
//! destination. An instruction that fails has changed nothing. A *load* of an uninitialised cell
//! fails under the strict rules, and otherwise gives zero.
//!
//! A call builds the new frame at the slot `frame`, above the caller's live slots. The arguments
//! are already in place after its header, and the result is returned in `frame` itself. `caller` is
//! the slot of the innermost in-line block's frame, which becomes the dynamic link.
//!
//! `docs/machine.md` shows how to add an instruction.

use blockscope_ir::native::StringOp;
use blockscope_ir::{BinaryOp, Bound, UnaryOp};

use super::HandlesId;
use super::cell::{Address, Tag};

/// A register: a cell's offset from the frame pointer.
pub(crate) type Slot = u16;

/// A program counter: the index of an instruction.
pub(crate) type Pc = u32;

/// A stack address: `offset` cells from the frame that is `hops` static links away.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(C, packed(2))]
pub(crate) struct Link {
    pub(crate) hops: u16,
    pub(crate) offset: i32,
}

/// The operations of [`ClassOp`](blockscope_ir::ClassOp) that have no instruction of their own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ClassQuery {
    NewInstance,
    InterfaceMethod(u32),
    Inherits,
    IsInstance,
    CheckInstance,
    Name,
    Parent,
}

impl Link {
    /// As `hops`: the offset counts from the bottom of the stack. The program and each unit have
    /// only one frame, so it is reached without following links.
    pub(crate) const ABSOLUTE: u16 = u16::MAX;
    pub(crate) const NONE: Link = Link { hops: Link::ABSOLUTE, offset: 0 };

    pub(crate) fn local(slot: Slot) -> Link {
        Link { hops: 0, offset: slot.into() }
    }

    pub(crate) fn plus(self, cells: u32) -> Link {
        Link { hops: self.hops, offset: self.offset + cells as i32 }
    }
}

/// How [`Instruction::EditString`] makes a string from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StringEdit {
    /// `(string, strings…)`
    Append,
    /// This and the next two have the operands of the [`StringOp`] of the same name.
    Insert,
    Delete,
    Resize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub(crate) enum Instruction {
    // Variables.
    Constant { to: Slot, value: u64 },
    Move { to: Slot, from: Slot },
    /// Copies `count` slots, lowest first.
    MoveMany { to: Slot, from: Slot, count: u16 },
    /// A move that checks for an uninitialised value.
    Read { to: Slot, from: Slot },
    /// Checks in place that the set at `set` is initialised.
    ReadSet { set: Slot },
    LoadFixed { to: Slot, address: Address },
    StoreFixed { from: Slot, address: Address },
    /// `LoadOuter` for one hop.
    LoadParent { to: Slot, offset: i32 },
    LoadOuter { to: Slot, link: Link },
    StoreOuter { from: Slot, link: Link },
    /// Loads the cell `offset` beyond the address in a slot.
    Load { to: Slot, address: Slot, offset: u32 },
    Store { from: Slot, address: Slot, offset: u32 },
    /// Puts the link's address in the low half of `to`, and `high` in the high half. The result is
    /// an address if `high` is 0, and otherwise a closure.
    StackAddress { to: Slot, link: Link, high: u32 },
    /// Copies cells from an address to slots, even uninitialised ones.
    LoadMany { to: Slot, address: Slot, count: u16 },
    StoreMany { from: Slot, address: Slot, count: u16 },
    /// Copies cells between two addresses.
    Copy { target: Slot, source: Slot, count: u64 },
    /// Sets the cells at an address to zero, or else marks them as uninitialised.
    Fill { address: Slot, zero: bool, count: u64 },
    /// Whether any of the cells at an address is initialised.
    IsSet { to: Slot, address: Slot, count: u64 },
    /// Whether a live reference or alias points into the cells at an address.
    IsReferenced { to: Slot, address: Slot, count: u64 },

    // Integers. Overflow fails, and so does division by zero.
    Add { to: Slot, left: Slot, right: Slot },
    Subtract { to: Slot, left: Slot, right: Slot },
    Multiply { to: Slot, left: Slot, right: Slot },
    Quotient { to: Slot, left: Slot, right: Slot },
    Remainder { to: Slot, left: Slot, right: Slot },
    Modulo { to: Slot, left: Slot, right: Slot },
    AddConstant { to: Slot, left: Slot, right: i64 },
    MultiplyConstant { to: Slot, left: Slot, right: i64 },
    /// The constant is positive, here and in the next two.
    QuotientConstant { to: Slot, left: Slot, right: u32 },
    RemainderConstant { to: Slot, left: Slot, right: u32 },
    ModuloConstant { to: Slot, left: Slot, right: u32 },
    /// A move that fails unless the value lies from `low` to `low + span`.
    RangeCheck { to: Slot, from: Slot, low: i32, span: u32 },
    /// Superinstructions for arithmetic followed by `RangeCheck`: this and the next three.
    AddInRange { to: Slot, left: Slot, right: Slot, low: i32, span: u32 },
    SubtractInRange { to: Slot, left: Slot, right: Slot, low: i32, span: u32 },
    MultiplyInRange { to: Slot, left: Slot, right: Slot, low: i32, span: u32 },
    AddConstantInRange { to: Slot, left: Slot, right: i16, low: i32, span: u32 },
    Negate { to: Slot, from: Slot },
    Abs { to: Slot, from: Slot },
    BitAnd { to: Slot, left: Slot, right: Slot },
    BitOr { to: Slot, left: Slot, right: Slot },
    BitXor { to: Slot, left: Slot, right: Slot },
    BitXorConstant { to: Slot, left: Slot, right: i64 },
    ShiftLeft { to: Slot, left: Slot, right: Slot },
    ShiftRight { to: Slot, left: Slot, right: Slot },
    /// Computes `(left < right) == when`. `Equal` is alike.
    Less { to: Slot, left: Slot, right: Slot, when: bool },
    Equal { to: Slot, left: Slot, right: Slot, when: bool },

    // Reals.
    AddReal { to: Slot, left: Slot, right: Slot },
    SubtractReal { to: Slot, left: Slot, right: Slot },
    MultiplyReal { to: Slot, left: Slot, right: Slot },
    DivideReal { to: Slot, left: Slot, right: Slot },
    /// `other + left × right`, rounded after each operation.
    AddProduct { to: Slot, other: Slot, left: Slot, right: Slot },
    SubtractProduct { to: Slot, other: Slot, left: Slot, right: Slot },
    AddRealConstant { to: Slot, left: Slot, right: f64 },
    MultiplyRealConstant { to: Slot, left: Slot, right: f64 },
    /// The constant is not zero.
    DivideRealConstant { to: Slot, left: Slot, right: f64 },
    NegateReal { to: Slot, from: Slot },
    AbsReal { to: Slot, from: Slot },
    Sqrt { to: Slot, from: Slot },
    ToReal { to: Slot, from: Slot },
    /// `floor(from + bias)` as an integer.
    Floor { to: Slot, from: Slot, bias: f64 },
    /// Evaluates an entry of [`Bytecode::float_exprs`](super::Bytecode), whose variables are slots.
    FloatExpr { to: Slot, float_expr: u32 },

    // Generic forms for rare operators and for tagged operands, which dispatch on `op` at run time.
    Unary { op: UnaryOp, to: Slot, from: Slot, have: Tag, want: Tag },
    /// `Tag::Other` means a set.
    Binary { op: BinaryOp, to: Slot, left: Slot, right: Slot, have: [Tag; 2], want: Tag },
    /// Converts a value from one tag to another.
    Convert { to: Slot, from: Slot, have: Tag, want: Tag },
    /// ALGOL's `step … until` test, on three consecutive `Any`s: value, limit and step.
    ForTest { to: Slot, operands: Slot },

    // Jumps. Every transfer of control adds one tick to the clock.
    Jump { target: Pc },
    JumpIfLess { left: Slot, right: Slot, target: Pc },
    JumpIfLessEqual { left: Slot, right: Slot, target: Pc },
    JumpIfEqual { left: Slot, right: Slot, target: Pc },
    JumpIfNotEqual { left: Slot, right: Slot, target: Pc },
    JumpIfLessConstant { left: Slot, right: i64, target: Pc },
    JumpIfGreaterConstant { left: Slot, right: i64, target: Pc },
    JumpIfEqualConstant { left: Slot, right: i64, target: Pc },
    JumpIfNotEqualConstant { left: Slot, right: i64, target: Pc },
    /// Jumps if the comparison's result equals `when`, as do the next four.
    JumpIfLessReal { left: Slot, right: Slot, when: bool, target: Pc },
    JumpIfLessEqualReal { left: Slot, right: Slot, when: bool, target: Pc },
    JumpIfEqualReal { left: Slot, right: Slot, when: bool, target: Pc },
    JumpIfLessRealConstant { left: Slot, right: f64, when: bool, target: Pc },
    JumpIfGreaterRealConstant { left: Slot, right: f64, when: bool, target: Pc },
    /// Skips `selector - low` instructions, but no more than `length`.
    JumpTable { selector: Slot, low: i64, length: u32 },
    /// If the variable is below the limit, adds 1 and jumps.
    CountUp { variable: Slot, limit: Slot, target: Pc },
    CountDown { variable: Slot, limit: Slot, target: Pc },
    /// Adds a positive step to the variable, and jumps unless it is then above the limit.
    StepUp { variable: Slot, step: i16, limit: Slot, target: Pc },
    StepUpToConstant { variable: Slot, step: i16, limit: i32, target: Pc },
    /// Adds a step of any sign to the variable, and jumps unless it has then passed the limit.
    Step { variable: Slot, step: Slot, limit: Slot, target: Pc },
    StepToConstant { variable: Slot, step: Slot, limit: i32, target: Pc },
    /// A non-local jump to the label in a slot, which unwinds the stack. The null label does
    /// nothing.
    Goto { label: Slot },
    /// Warns that a switch's index is out of range, once for each place in the source.
    UndefinedSwitch { index: Slot, length: u32 },

    // Frames and calls.
    /// A function's prologue: marks `count` slots as uninitialised, and records the frame if frames
    /// are tracked.
    BeginFrame { first: Slot, count: u16 },
    /// Writes an in-line block's header at `frame`, then does `BeginFrame` for the slots after it.
    EnterBlock { frame: Slot, parent: Slot, count: u16 },
    Call { frame: Slot, caller: Slot, link: Link, target: Pc },
    /// An indirect call. It fails unless the callee's parameter layout is `signature`.
    CallClosure { frame: Slot, caller: Slot, callee: Slot, signature: u32 },
    /// For a call of an ALGOL formal procedure, whose formals are unknown until run time: evaluates
    /// the by-name argument at `argument` in place if the callee takes its `index`th parameter by
    /// value. Skips the `FinishPass` after it unless a thunk or a procedure has to be called.
    PassFormal { argument: Slot, caller: Slot, callee: Slot, index: u16 },
    FinishPass { argument: Slot, callee: Slot, index: u16 },
    /// Packs `count` arguments of two slots each into the callee's layout, and calls it. The call
    /// returns past the `FinishCall` after it if the result needs no conversion.
    CallFormal { frame: Slot, caller: Slot, callee: Slot, count: u16, want: Tag },
    FinishCall { frame: Slot, callee: Slot, want: Tag },
    Return { from: Slot },
    ReturnMany { from: Slot, count: u16 },
    /// Calls an entry of the table of standard procedures. The result replaces the arguments.
    Native { arguments: Slot, call: u32 },

    // Call by name.
    /// Builds a by-name argument for a thunk, whose environment is the frame at `caller`.
    Thunk { to: Slot, caller: Slot, head: u32, entry: Pc },
    /// Builds a by-name argument for a variable, which needs no thunk.
    VariableByName { to: Slot, link: Link, head: u32 },
    CopyByName { to: Slot, name: Link },
    /// Evaluates a by-name argument into `frame`. Skips the `FinishByName` after it unless a call's
    /// result must be converted, or loaded through an address.
    LoadByName { frame: Slot, caller: Slot, name: Link, want: Tag },
    FinishByName { frame: Slot, name: Link, want: Tag },
    /// Computes the address and the tag of the variable that a by-name argument stands for.
    AddressByName { frame: Slot, caller: Slot, name: Link },
    /// Loads through an address and a tag, converting to `want`.
    LoadTagged { to: Slot, place: Slot, want: Tag },
    StoreTagged { from: Slot, place: Slot, have: Tag },

    // Descriptor and dynamic arrays. Subscripts are checked, and so is their number.
    /// Accesses an element of one cell, converting to or from `tag`, as do the next five.
    LoadVector { to: Slot, array: Slot, index: Slot, tag: Tag },
    StoreVector { from: Slot, array: Slot, index: Slot, tag: Tag },
    LoadOuterVector { to: Slot, array: Link, index: Slot, tag: Tag },
    StoreOuterVector { from: Slot, array: Link, index: Slot, tag: Tag },
    LoadMatrix { to: Slot, array: Slot, row: Slot, column: Slot, tag: Tag },
    StoreMatrix { from: Slot, array: Slot, row: Slot, column: Slot, tag: Tag },
    /// The address and the tag of the element whose subscripts are in `count` consecutive slots.
    Subscript { to: Slot, array: Slot, indices: Slot, count: u16 },
    /// Allocates an array from `rank` pairs of bounds. An `own` one keeps elements of the array at
    /// `to`.
    NewDescriptor { to: Slot, bounds: Slot, rank: u16, tag: Tag, own: bool, stride: u32 },
    /// Allocates a dynamic array. The three slots at `operands` hold its length, an array to copy
    /// from, and the index at which to start copying.
    /// `element` is an entry of the table of element types, here and in the next two.
    NewDynamic { to: Slot, operands: Slot, element: u32 },
    /// An [update](Instruction::EditString) that gives an array a new length. The operands are the
    /// length and the array.
    ResizeArray { variable: Slot, operands: Slot, element: u32 },
    /// Replaces some elements of an array by those of others. The `count` operands are the array,
    /// an index, a number of elements, and the other arrays. It may be an
    /// [update](Instruction::EditString).
    SpliceArray { to: Slot, operands: Slot, count: u16, element: u32, is_update: bool },
    /// Makes a descriptor for existing elements. `operands` holds their address, then `rank` pairs
    /// of bounds. If `extends` is set, the address is that of a descriptor whose dimensions come
    /// first.
    View { to: Slot, operands: Slot, rank: u16, tag: Tag, extends: bool, stride: u32 },
    Row { to: Slot, array: Slot, index: Slot },
    /// `operands` holds a descriptor, then the first and the last index.
    Slice { to: Slot, operands: Slot },
    Bound { to: Slot, array: Slot, dimension: u16, bound: Bound },
    /// Replaces an array by a copy whose elements are converted to `tag`.
    CopyArray { array: Slot, tag: Tag, handles: HandlesId },
    CopyElements { target: Slot, source: Slot, handles: HandlesId },

    // In-line arrays, whose `length` elements count from `low`.
    LoadElement { to: Slot, base: Slot, index: Slot, low: i32, length: u32 },
    StoreElement { from: Slot, base: Slot, index: Slot, low: i32, length: u32 },
    /// For arrays in the static area, this and the next: `base` is a constant heap index.
    LoadStaticElement { to: Slot, index: Slot, low: i16, length: u32, base: u32 },
    StoreStaticElement { from: Slot, index: Slot, low: i16, length: u32, base: u32 },
    /// The address of an element of `stride` cells.
    Index { to: Slot, base: Slot, index: Slot, low: i16, stride: u16, length: u32 },

    // Sets and strings.
    In { to: Slot, member: Slot, set: Slot },
    Include { set: Slot, first: Slot, last: Slot },
    /// Fails unless every member lies from `low` to `high`.
    SetRangeCheck { set: Slot, low: i32, high: i32 },
    Length { to: Slot, string: Slot },
    /// The byte at a position that counts from 1. `capacity` is 0 unless the string is short, here
    /// and in the next four.
    CharAt { to: Slot, string: Slot, position: Slot, capacity: u32 },
    /// Changes a byte of the string at the address in `variable`.
    StoreChar { from: Slot, variable: Slot, position: Slot, capacity: u32 },
    /// Makes a reference to a byte of the string at the address in `variable`.
    CharAddress { to: Slot, variable: Slot, position: Slot, capacity: u32 },
    /// Shortens a string that is longer than `capacity`.
    Truncate { to: Slot, string: Slot, capacity: u32 },
    /// Makes a string from `count` operands. In an *update*, `to` holds the address of the variable
    /// that gets the result. If that variable has the only handle of the old string, the string is
    /// changed in place.
    EditString { edit: StringEdit, to: Slot, operands: Slot, count: u16, capacity: u32, is_update: bool },
    /// `Copy`, `Left`, `Right` or `Position`. The result replaces the operands.
    ReadString { op: StringOp, operands: Slot },
    /// Makes a string of the `count` characters at an address.
    Pack { to: Slot, address: Slot, count: u32 },
    /// Writes a string into the `count` characters at an address.
    Unpack { address: Slot, string: Slot, count: u32 },

    // Handles of strings and dynamic arrays. See `machine/sharing.rs`.
    /// A move that counts one more handle.
    Retain { to: Slot, from: Slot },
    /// Counts one more for the handle that lies `offset` cells past an address.
    RetainAt { address: Slot, offset: u32 },
    /// Counts one more for each handle in the value at an address.
    RetainAll { address: Slot, handles: HandlesId },
    /// Undoes a `Retain`.
    Release { handle: Slot },

    // The heap.
    /// Allocates the static area. It is the first instruction of every run.
    AllocateStatics,
    /// Allocates `count` uninitialised, garbage-collected cells.
    Allocate { to: Slot, count: u64 },
    /// Boxes a captured parameter: copies `count` slots to the heap, and returns their address.
    MoveToHeap { to: Slot, from: Slot, count: u16 },
    New { to: Slot, count: u64 },
    /// Checks a pointer's key against the object's lock and its size against `count`, and returns
    /// the object's address.
    Deref { to: Slot, pointer: Slot, count: u32 },
    /// The same for an instance, which may be larger than `count` if it is of a descendant.
    DerefInstance { to: Slot, pointer: Slot, count: u32 },
    Dispose { pointer: Slot },
    /// Makes a pointer to the place at an address. Its type and the pointer's are the entries `ty`
    /// and `ty + 1` of the table of types.
    MakePointer { to: Slot, address: Slot, ty: u32 },

    /// A dynamic array of the counted interface references in the value at an address.
    ListReferences { to: Slot, address: Slot, references: u32, clears: bool },
    /// The same for a heap object, in which they are cleared. An instance's class says where they are.
    TakeObjectReferences { to: Slot, pointer: Slot, references: Option<u32> },

    // Exceptions. `region` is the slot of a `TryRegion`.
    Raise { object: Slot },
    /// Raises the exception that is being handled.
    RaiseAgain,
    /// At the end of a `finally`: continues the exception or the non-local jump that it delayed.
    Resume,
    /// The object of the newest exception that is being handled or delayed, or else `nil`.
    CurrentException { to: Slot, acquires: bool },
    /// If that exception is a run-time error without an object, gives the three arguments that make
    /// one. Otherwise the first is 0.
    DescribeError { to: Slot },
    /// Gives it that object.
    AdoptObject { object: Slot },
    /// Ends the handling of an exception. The result is its object if that must now be freed, and
    /// otherwise `nil`.
    EndHandler { to: Slot, region: Slot },

    // Classes.
    /// The closure in a slot of a class's virtual method table.
    LoadMethod { to: Slot, class: Slot, slot: u32 },
    Class { to: Slot, left: Slot, right: Slot, query: ClassQuery },

    // Escaping closures.
    /// Computes a frame's identity, which tells it from later frames at the same address. The high
    /// half is derived from the clock and is never 0; the low half is the address.
    FrameIdentity { to: Slot, frame: Slot },
    /// Makes an escaping closure whose captures are the `count` slots at `to`.
    MakeClosure { to: Slot, count: u16, routine: u32 },
    /// The prologue of such a closure: copies its captures to slots, and sets its static link from
    /// the first.
    LoadCaptures { first: Slot, count: u16 },

    // Dynamic scope, and observing how names are bound.
    /// Looks up an entry of the table of uses under dynamic scope. The result is a by-name
    /// argument.
    Lookup { to: Slot, caller: Slot, usage: u32 },
    /// Deep binding: if a procedure value has no environment yet, gives it the frame at `caller`.
    BindDeep { routine: Slot, caller: Slot },
    /// Counts and reports that an entry of the table of uses is bound in the frame whose identity
    /// is in `frame`.
    Use { frame: Slot, caller: Slot, usage: u32 },

    // Stopping.
    /// Gives a stop an instruction of its own.
    Nop,
    /// A software breakpoint: it replaces an instruction in the debugger's copy of the code.
    Trap,
    /// Raises the run-time error at an index in the table of failures. Its values start at
    /// `values`.
    Fail { values: Slot, failure: u32 },
    Halt { status: Slot },
    /// The return address of a watch's thunk. It also pads the code, and is never executed.
    EndOfWatch,
}

const _: () = assert!(size_of::<Instruction>() == 16);

impl Instruction {
    /// The target of a jump within a function, for patching.
    pub(crate) fn target_mut(&mut self) -> Option<&mut Pc> {
        use Instruction::*;
        match self {
            Jump { target }
            | JumpIfLess { target, .. }
            | JumpIfLessEqual { target, .. }
            | JumpIfEqual { target, .. }
            | JumpIfNotEqual { target, .. }
            | JumpIfLessConstant { target, .. }
            | JumpIfGreaterConstant { target, .. }
            | JumpIfEqualConstant { target, .. }
            | JumpIfNotEqualConstant { target, .. }
            | JumpIfLessReal { target, .. }
            | JumpIfLessEqualReal { target, .. }
            | JumpIfEqualReal { target, .. }
            | JumpIfLessRealConstant { target, .. }
            | JumpIfGreaterRealConstant { target, .. }
            | CountUp { target, .. }
            | CountDown { target, .. }
            | StepUp { target, .. }
            | StepUpToConstant { target, .. }
            | Step { target, .. }
            | StepToConstant { target, .. } => Some(target),
            _ => None,
        }
    }

    /// The slot at which this instruction may build a frame.
    pub(crate) fn new_frame(self) -> Option<Slot> {
        use Instruction::*;
        match self {
            Call { frame, .. }
            | CallClosure { frame, .. }
            | CallFormal { frame, .. }
            | LoadByName { frame, .. }
            | AddressByName { frame, .. } => Some(frame),
            PassFormal { argument, .. } => Some(argument + 2),
            _ => None,
        }
    }
}
