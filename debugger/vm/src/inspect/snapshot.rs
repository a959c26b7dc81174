//! The stack at one moment, as plain data that needs no machine.
//!
//! A snapshot is of bounded size however deep the stack or large the arrays: long runs of frames
//! are folded, and values are cut short.

use std::fmt;

use blockscope_ir::{Location, SmolStr};

use super::Propagation;
use crate::ScopeRule;

/// A frame's place in the stack, counted from 1 at the bottom.
pub type FrameNumber = u32;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snapshot {
    /// Oldest first. The frames that are left out are described in `folds`.
    pub frames: Vec<Frame>,
    /// Oldest first.
    pub folds: Vec<Fold>,
    /// The frame whose static chain is never folded. It is 0 when the stack is empty.
    pub selected: FrameNumber,
    /// Whether the newest frame has begun its statement, as after a return or at a failure.
    pub is_within_statement: bool,
    /// The exception that has just been raised.
    pub exception: Option<Propagation>,
    /// The heap objects and captured variables that the frames can reach, nearest first.
    pub objects: Vec<Object>,
    /// Whether more objects can be reached than are listed.
    pub has_more_objects: bool,
    /// How many bytes the program has written to standard output so far.
    pub output_length: u64,
    /// The rule under which the links were made.
    pub scope: ScopeRule,
    pub view: View,
    /// What the view shows beside the stack.
    pub tables: Vec<Table>,
}

/// A way of finding non-local names. Every view can be taken of the same stop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    /// The static chain itself.
    #[default]
    Chain,
    /// Dijkstra's display: an array of the static chain's frames, by nesting depth. Each frame
    /// shows the entries that it has saved.
    Display,
    /// The association list of dynamic scope.
    AssociationList,
    /// The central referencing table of dynamic scope, and its hidden stack.
    CentralTable,
    /// A vector in each frame with the addresses of its non-local variables, as in Davie's
    /// textbook.
    Descriptor,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub title: String,
    /// An inactive row is marked as hidden.
    pub rows: Vec<Variable>,
    /// How many more rows there are.
    pub omitted: u32,
}

/// One activation of a block.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub number: FrameNumber,
    /// `program`, a procedure's name, `block` or its label, or a thunk's `‹text›`.
    pub name: SmolStr,
    pub kind: FrameKind,
    pub block_number: u32,
    /// May name a folded frame.
    pub static_link: Option<FrameName>,
    pub dynamic_link: Option<FrameName>,
    /// The most recent activation of the enclosing block, if the static link points to an older
    /// one.
    pub passes_over: Option<FrameNumber>,
    /// What the frame is about to do, or the call that it waits for.
    pub location: Location,
    /// The text of its block.
    pub block: Location,
    pub variables: Vec<Variable>,
    /// The variables that its closure has captured from frames that have ended.
    pub retained: Vec<Variable>,
    /// What the view adds to each frame.
    pub extra: Option<Table>,
}

/// A frame as users see it named: `#4 aux`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FrameName {
    pub number: FrameNumber,
    pub name: SmolStr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameKind {
    Program,
    Unit,
    Procedure,
    Block,
    Thunk,
}

/// A run of frames that is left out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fold {
    pub first: FrameNumber,
    pub last: FrameNumber,
    /// The commonest names among them, with how many frames have each.
    pub names: Vec<(SmolStr, u32)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: SmolStr,
    pub kind: VariableKind,
    /// On one line: `3`, `?` for no value yet, `‹m + 1› in #3 aux`, `[1, 2, …]`.
    pub value: String,
    /// What the value, or the pointers in it, refer to. Each becomes an arrow.
    pub referents: Vec<Referent>,
    /// Whether it is on the selected frame's static chain, and shadowed by an inner declaration.
    pub is_hidden: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Local,
    Own,
    ValueParameter,
    NameParameter,
    ReferenceParameter,
    /// A function's result, which has the function's name.
    Result,
    /// Anything else: a field, an element, a link or a row of a table.
    Part,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Referent {
    /// The environment of a procedure, a label, a switch or a by-name argument.
    Frame(FrameNumber),
    /// The variable that a reference parameter refers to, in whole or in part.
    Variable {
        frame: FrameNumber,
        name: SmolStr,
    },
    Object(ObjectId),
    /// One of an object's variables.
    Field {
        object: ObjectId,
        name: SmolStr,
    },
}

/// The same for as long as an object lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ObjectId(pub u64);

/// Storage outside the stack.
#[derive(Clone, Debug, PartialEq)]
pub struct Object {
    pub id: ObjectId,
    pub kind: ObjectKind,
    /// Such as `@3 node` or `counter (ended)`.
    pub title: String,
    /// A record's fields, the variables that are retained, or else one entry for the whole value.
    pub variables: Vec<Variable>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ObjectKind {
    /// Made by `new`.
    Heap,
    /// The captured variables of one frame that has ended.
    Retained,
}

impl Snapshot {
    /// How many frames the stack has, folded ones included.
    pub fn depth(&self) -> u32 {
        self.frames.last().map_or(0, |frame| frame.number)
    }

    /// A frame, unless it is folded.
    pub fn frame(&self, number: FrameNumber) -> Option<&Frame> {
        let at = self.frames.binary_search_by_key(&number, |frame| frame.number).ok()?;
        Some(&self.frames[at])
    }

    /// The selected frame, then those that its static links lead to.
    pub fn static_chain(&self) -> impl Iterator<Item = &Frame> {
        std::iter::successors(self.frame(self.selected), |frame| {
            self.frame(frame.static_link.as_ref()?.number)
        })
    }
}

impl Frame {
    /// Its name with its static link: `#8 p in #4 aux`.
    pub fn title(&self) -> String {
        FrameName { number: self.number, name: self.name.clone() }.title(self.static_link.as_ref())
    }
}

impl FrameName {
    pub(super) fn title(&self, static_link: Option<&FrameName>) -> String {
        static_link.map_or_else(|| self.to_string(), |link| format!("{self} in {link}"))
    }
}

impl View {
    pub const ALL: [View; 5] =
        [View::Chain, View::Display, View::AssociationList, View::CentralTable, View::Descriptor];

    pub fn name(self) -> &'static str {
        match self {
            View::Chain => "chain",
            View::Display => "display",
            View::AssociationList => "a-list",
            View::CentralTable => "crt",
            View::Descriptor => "descriptor",
        }
    }
}

impl fmt::Display for FrameName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{} {}", self.number, self.name)
    }
}

impl FrameKind {
    pub fn name(self) -> &'static str {
        match self {
            FrameKind::Program => "program",
            FrameKind::Unit => "unit",
            FrameKind::Procedure => "procedure",
            FrameKind::Block => "block",
            FrameKind::Thunk => "thunk",
        }
    }
}
