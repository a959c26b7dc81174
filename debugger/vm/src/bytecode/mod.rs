//! A compiled program: its instructions, its constant tables and its debug information.

pub(crate) mod cell;
mod disassemble;
mod instruction;
pub(crate) mod try_region;
mod verify;

use std::ops::Range;
use std::sync::Arc;

use blockscope_ir::{
    BlockId, BodyId, DeclId, ErrorKind, Location, Native, Program, SmolStr, Span, Stop, Type,
};
use blockscope_runtime::FloatExpr;
use rustc_hash::FxHashMap;

use self::cell::{Address, Tag, UNSET};
pub(crate) use self::instruction::{ClassQuery, Instruction, Link, Pc, Slot, StringEdit};
use self::try_region::TryRegion;
use crate::Options;

/// The return address of a frame that has no caller: the program's, or a watch's.
pub(crate) const NO_RETURN: Pc = 0;
/// Where a run starts.
pub(crate) const START: Pc = 1;
/// The string constants before this one are the empty string and the 256 single bytes.
const FIRST_PROGRAM_STRING: usize = 257;

/// The string constant of one byte.
pub(crate) fn one_byte_string(byte: u8) -> u64 {
    u64::from(byte) + 1
}

#[derive(Clone, Debug)]
pub struct Bytecode {
    pub(crate) program: Arc<Program>,
    pub(crate) options: Options,
    /// Padded to a power of two, so that the fast loop can mask the pc instead of checking it.
    pub(crate) code: Vec<Instruction>,
    /// The source of each instruction. The padding has none.
    pub(crate) debug_locs: Vec<DebugLoc>,
    /// Extra debug information for the few instructions that need it.
    pub(crate) notes: FxHashMap<Pc, Note>,
    /// The type of a value that is checked against bounds at a location, so that the error can show
    /// `'z'` or `blue` instead of a number.
    pub(crate) ordinal_types: FxHashMap<(DebugLoc, i64, i64), Type>,
    /// Sorted by pc. No two share an instruction.
    pub(crate) stops: Vec<StopPoint>,
    pub(crate) scopes: Vec<Scope>,
    pub(crate) block_scopes: FxHashMap<BlockId, ScopeId>,
    pub(crate) variables: FxHashMap<DeclId, VariableInfo>,
    pub(crate) routines: Vec<Routine>,
    pub(crate) labels: Vec<Label>,
    pub(crate) classes: Vec<ClassInfo>,
    pub(crate) references: Vec<References>,
    /// The entry of each procedure or switch in `routines`, of each label in `labels`, and the value
    /// of each class.
    pub(crate) table_indices: FxHashMap<DeclId, u32>,
    /// Interned parameter and result layouts, so that an indirect call checks one with a
    /// comparison.
    pub(crate) signatures: FxHashMap<Vec<(Tag, u16)>, u32>,
    /// The source of each actual parameter that is called by name.
    pub(crate) actuals: Vec<DebugLoc>,
    /// The string constants: the empty string, one for each byte, and then the program's.
    pub(crate) strings: Vec<Arc<[u8]>>,
    pub(crate) natives: Vec<NativeCall>,
    pub(crate) handles: Vec<Handles>,
    pub(crate) element_types: Vec<ElementType>,
    /// The types of the places whose address is taken, and of the elements of dynamic arrays.
    pub(crate) types: Vec<Type>,
    pub(crate) float_exprs: Vec<FloatExpr>,
    pub(crate) failures: Vec<FailMessage>,
    pub(crate) uses: Vec<NameUse>,
    /// Whether any function has [`Scope::try_regions`].
    pub(crate) has_try: bool,
    /// The values of the classes in the program's `ErrorObjects`.
    pub(crate) error_classes: Vec<u64>,
    /// The instructions in which each handler's variable exists.
    pub(crate) handler_variables: FxHashMap<DeclId, Range<Pc>>,
    /// The size of the static area, in cells.
    pub(crate) statics_size: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DebugLoc {
    /// The innermost block that has a frame while the instruction runs.
    pub(crate) scope: ScopeId,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Note {
    /// The function whose result is read.
    Result(SmolStr),
    /// The in-line block that is entered.
    Enters(ScopeId),
    /// The type of the object that is made, or that a pointer is followed as.
    Pointee(Type),
    /// The type as which the bytes at a pointer are used.
    Overlay(Type),
}

/// A place where a debugger can stop: before the instruction at `pc`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StopPoint {
    pub pc: u32,
    pub kind: Stop,
    pub block: BlockId,
    pub location: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScopeId(pub(crate) u32);

/// The layout of a block's frames.
///
/// A *function* is what the machine calls: the program, a procedure, a thunk or a switch. The frame
/// pointer always points to a function's frame. The frames of its in-line blocks lie inside that
/// frame, each at a fixed offset and with a header of its own.
#[derive(Clone, Debug)]
pub(crate) struct Scope {
    /// For a switch, the block that declares it.
    pub(crate) block: BlockId,
    pub(crate) kind: ScopeKind,
    pub(crate) parent: Option<ScopeId>,
    pub(crate) function: ScopeId,
    /// The offset of this frame in its function's frame.
    pub(crate) offset: Slot,
    /// Its nesting depth.
    pub(crate) level: u32,
    /// For a function, the slots that it uses, temporaries and in-line frames included.
    pub(crate) size: u32,
    /// Its first instruction.
    pub(crate) entry: Pc,
    /// Whether it is a thunk that gives an address and a tag instead of a value.
    pub(crate) yields_place: bool,
    /// For an escaping procedure, what its closure captures, in slots from `first_capture` on. The
    /// first capture is the identity of its parent's frame. Its code reaches outer variables
    /// through the captures, and never follows the static link, which may be stale.
    pub(crate) captures: Vec<Capture>,
    pub(crate) first_capture: Slot,
    /// The slot for the frame's identity, if a closure may outlive the frame.
    pub(crate) identity: Option<Slot>,
    /// The slot for the frame's lock, if a pointer may point to one of its variables.
    pub(crate) lock: Option<Slot>,
    /// Its symbol table for dynamic scope, by key and overload number. Empty under other rules.
    pub(crate) names: FxHashMap<(SmolStr, u32), DynamicName>,
    /// For dynamic scope: the slot with the pc of the last declaration that the frame has passed.
    pub(crate) progress: Option<Slot>,
    /// For a function. A region comes before those that contain it.
    pub(crate) try_regions: Vec<TryRegion>,
    /// Whether its block is in a unit that is built into blockscope.
    pub(crate) is_builtin: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DynamicName {
    pub(crate) declaration: DeclId,
    pub(crate) denotation: Denotation,
    /// The name is visible once the frame's [`Scope::progress`] has reached this value.
    pub(crate) visible_from: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ScopeKind {
    /// The program or a unit, whose one frame has a fixed address.
    Global,
    Procedure,
    Inline,
    Thunk,
    /// Evaluates a switch or wraps a standard procedure. Users are not shown its frame.
    Hidden,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Capture {
    /// The identity of a frame, by which a debugger tells whether it is still there.
    Frame(BlockId),
    /// The address of a variable.
    Variable(DeclId),
}

/// What a declaration denotes in a frame of its block.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Denotation {
    Variable(VariableInfo),
    Constant(u64),
    /// A procedure, switch or label, as the high half of its closure.
    Closure(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct VariableInfo {
    pub(crate) scope: ScopeId,
    pub(crate) storage: Storage,
    /// Whether its cells hold a [`cell::ByNameArg`] instead of a value.
    pub(crate) by_name: bool,
}

/// Where a variable's cells are. Slots count from the frame of its own block.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Storage {
    Frame(Slot),
    Fixed(Address),
    /// `offset` cells past the address in a slot: a reference parameter, an alias, or a variable
    /// that is on the heap because it is large or captured.
    Indirect {
        slot: Slot,
        offset: u32,
    },
}

/// A procedure or a switch.
#[derive(Clone, Debug)]
pub(crate) struct Routine {
    pub(crate) entry: Pc,
    pub(crate) signature: u32,
    pub(crate) result: Tag,
    /// For each parameter, its tag if it is passed by value, or `None` if by name.
    pub(crate) formals: Box<[Option<Tag>]>,
    pub(crate) declaration: DeclId,
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub(crate) pc: Pc,
    /// The offset of the label's block in its function's frame.
    pub(crate) offset: Slot,
    /// The value of a label that is spelt as an integer.
    pub(crate) number: i64,
    pub(crate) declaration: DeclId,
}

/// A class, an object type or an interface. Classes and strings are given as their values.
#[derive(Clone, Debug)]
pub(crate) struct ClassInfo {
    pub(crate) declaration: DeclId,
    pub(crate) name: u64,
    pub(crate) parent: u64,
    /// The size of an instance.
    pub(crate) cells: u64,
    pub(crate) references: Option<ReferencesId>,
    /// The virtual method table: closures, or 0 for an abstract method.
    pub(crate) virtuals: Box<[u64]>,
    /// Each interface that it implements, with such a table.
    pub(crate) interfaces: Vec<(u64, Box<[u64]>)>,
}

#[derive(Clone, Debug)]
pub(crate) struct NativeCall {
    pub(crate) native: Native,
    pub(crate) arguments: Vec<Type>,
    pub(crate) result: Type,
}

/// Where a value of some type has handles of strings and dynamic arrays.
#[derive(Clone, Debug)]
pub(crate) enum Handles {
    /// The value is a handle itself.
    One,
    /// The offset of each field that has any.
    Fields(Vec<(u64, HandlesId)>),
    Elements {
        count: u64,
        stride: u64,
        element: HandlesId,
    },
}

/// An index in [`Bytecode::handles`].
pub(crate) type HandlesId = u32;
pub(crate) const NO_HANDLES: HandlesId = 0;
pub(crate) const ONE_HANDLE: HandlesId = 1;

/// Where a value of some type has counted interface references.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum References {
    One,
    /// The offset of each field that has any.
    Fields(Vec<(u64, ReferencesId)>),
    Elements {
        count: u64,
        stride: u64,
        element: ReferencesId,
    },
    Dynamic(ReferencesId),
}

/// An index in [`Bytecode::references`].
pub(crate) type ReferencesId = u32;

/// The type of a dynamic array's elements.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ElementType {
    /// An index in [`Bytecode::types`].
    pub(crate) ty: u32,
    pub(crate) tag: Tag,
    pub(crate) stride: u64,
    pub(crate) handles: HandlesId,
}

#[derive(Clone, Debug)]
pub(crate) struct FailMessage {
    pub(crate) kind: Option<ErrorKind>,
    /// Each `{}` stands for a value.
    pub(crate) message: String,
    pub(crate) values: Vec<Type>,
}

/// A use of a name outside the block that declares it.
#[derive(Clone, Debug)]
pub(crate) struct NameUse {
    /// What it means under static scope.
    pub(crate) declaration: DeclId,
    /// The static links between the use and the declaration.
    pub(crate) links: u32,
    /// Set if the lookup must find this very declaration, and not just its name, as for a
    /// function's result.
    pub(crate) exact: Option<Denotation>,
}

impl Bytecode {
    pub(crate) fn new(program: Arc<Program>, options: Options) -> Bytecode {
        Bytecode {
            program,
            options,
            code: Vec::new(),
            debug_locs: Vec::new(),
            notes: FxHashMap::default(),
            ordinal_types: FxHashMap::default(),
            stops: Vec::new(),
            scopes: Vec::new(),
            block_scopes: FxHashMap::default(),
            variables: FxHashMap::default(),
            routines: Vec::new(),
            labels: Vec::new(),
            classes: Vec::new(),
            references: Vec::new(),
            table_indices: FxHashMap::default(),
            signatures: FxHashMap::default(),
            actuals: Vec::new(),
            strings: [Arc::default()]
                .into_iter()
                .chain((0..=u8::MAX).map(|byte| [byte].into()))
                .collect(),
            natives: Vec::new(),
            handles: vec![Handles::Fields(Vec::new()), Handles::One],
            element_types: Vec::new(),
            types: Vec::new(),
            float_exprs: Vec::new(),
            failures: Vec::new(),
            uses: Vec::new(),
            has_try: false,
            error_classes: Vec::new(),
            handler_variables: FxHashMap::default(),
            statics_size: 0,
        }
    }

    pub fn program(&self) -> &Arc<Program> {
        &self.program
    }

    pub fn options(&self) -> Options {
        self.options
    }

    /// In the order of the code. There are none without [`Options::debug`].
    pub fn stops(&self) -> &[StopPoint] {
        &self.stops
    }

    pub fn stop_at(&self, pc: u32) -> Option<&StopPoint> {
        let index = self.stops.binary_search_by_key(&pc, |stop| stop.pc).ok()?;
        Some(&self.stops[index])
    }

    /// The source of an instruction. Those of a watch have none.
    pub fn location(&self, pc: u32) -> Option<Location> {
        self.locate(*self.debug_locs.get(pc as usize)?)
    }

    pub(crate) fn locate(&self, debug_loc: DebugLoc) -> Option<Location> {
        let body = self.scope(debug_loc.scope).block.body;
        (body != BodyId::WATCH && body != BodyId::BUILTIN)
            .then(|| self.program.locate(body, debug_loc.span))
    }

    pub(crate) fn scope(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.0 as usize]
    }

    /// The class that a value stands for, unless it is `nil`.
    #[inline(always)]
    pub(crate) fn class(&self, value: u64) -> Option<&ClassInfo> {
        self.classes.get(value.wrapping_sub(1) as usize)
    }

    /// The function that an instruction belongs to. `None` beyond the end of the code.
    pub(crate) fn function_at(&self, pc: Pc) -> Option<ScopeId> {
        Some(self.scope(self.debug_locs.get(pc as usize)?.scope).function)
    }

    /// Whether uninitialised cells hold [`UNSET`], so that they can be told from zero.
    pub(crate) fn tracks_unset(&self) -> bool {
        self.options.debug || self.program.rules.strict
    }

    /// What a new variable's cells hold.
    pub(crate) fn initial_cell(&self) -> u64 {
        if self.tracks_unset() { UNSET } else { 0 }
    }
}
