//! Inspecting a stopped machine in terms of its source program.
//!
//! An [`Inspector`] answers questions lazily, so that a debugger pays only for what is on the
//! screen. A [`Snapshot`](snapshot::Snapshot) has all that one diagram needs. Every link is read
//! from the frame that stores it, and nothing here runs the program's code.

mod capture;
mod file;
mod lines;
mod numbering;
mod owner;
mod parts;
mod pointers;
mod propagation;
mod referents;
mod show;
pub mod snapshot;
mod stack_trace;
mod value;
mod variables;
mod views;
mod watchable;

use blockscope_ir::{Block, BlockId, Location, Program, SmolStr};

pub use self::capture::SnapshotOptions;
pub use self::lines::LineTable;
pub(crate) use self::numbering::FrameCache;
use self::numbering::RecentBatches;
pub use self::propagation::Propagation;
pub use self::show::Detail;
use self::snapshot::{FrameKind, FrameName, FrameNumber};
pub use self::stack_trace::{StackTrace, TraceRow};
pub use self::value::{NamedValue, Selector, Value};
pub use self::variables::ScopeLevel;
pub use self::watchable::{Lifetime, Watchable};
use crate::bytecode::ScopeKind;
use crate::bytecode::cell::{high, low};
use crate::machine::decode::Captured;
use crate::{Machine, ScopeRule};

/// The most characters that are shown of a by-name argument's source.
const MAX_ACTUAL_CHARS: usize = 40;

pub struct Inspector<'a> {
    machine: &'a Machine,
    frame_cache: FrameCache,
    recent_batches: RecentBatches,
}

impl<'a> Inspector<'a> {
    pub fn new(machine: &'a Machine) -> Inspector<'a> {
        Inspector::with_frame_cache(machine, FrameCache::default())
    }

    pub(crate) fn with_frame_cache(machine: &'a Machine, frame_cache: FrameCache) -> Inspector<'a> {
        Inspector { machine, frame_cache, recent_batches: RecentBatches::default() }
    }

    pub fn program(&self) -> &'a Program {
        self.machine.bytecode().program()
    }

    pub fn block(&self, frame: FrameNumber) -> BlockId {
        self.raw(frame).block
    }

    pub fn kind(&self, frame: FrameNumber) -> FrameKind {
        match self.machine.bytecode().scope(self.raw(frame).scope).kind {
            ScopeKind::Global if self.block(frame) == self.program().entry => FrameKind::Program,
            ScopeKind::Global => FrameKind::Unit,
            ScopeKind::Procedure | ScopeKind::Hidden => FrameKind::Procedure,
            ScopeKind::Inline => FrameKind::Block,
            ScopeKind::Thunk => FrameKind::Thunk,
        }
    }

    /// The program's frame lies above those of its units.
    pub fn program_frame(&self) -> FrameNumber {
        (self.program().units.len() as FrameNumber + 1).min(self.depth())
    }

    pub fn block_number(&self, frame: FrameNumber) -> u32 {
        self.block_of(frame).number
    }

    /// Such as `#8 p`.
    pub fn name(&self, frame: FrameNumber) -> FrameName {
        FrameName { number: frame, name: self.block_name(self.block(frame)) }
    }

    /// Such as `#8 p in #4 aux`.
    pub fn title(&self, frame: FrameNumber) -> String {
        self.name(frame).title(self.static_link(frame).map(|link| self.name(link)).as_ref())
    }

    /// The next instruction of the newest frame, or the call that an older one waits for.
    pub fn pc(&self, frame: FrameNumber) -> u32 {
        self.raw(frame).pc
    }

    /// The statement that the frame is about to begin, or else the part of one that it is at.
    pub fn location(&self, frame: FrameNumber) -> Location {
        let (bytecode, pc) = (self.machine.bytecode(), self.pc(frame));
        let is_next = || pc == self.machine.pc() && self.machine.raised().is_none();
        let stop = bytecode.stop_at(pc).filter(|_| is_next() && frame == self.depth());
        let location = stop.map(|stop| stop.location).or_else(|| bytecode.location(pc));
        location.unwrap_or_else(|| self.block_location(self.block(frame)))
    }

    /// `None` also if the frame's closure has outlived the frame that it was made in.
    pub fn static_link(&self, frame: FrameNumber) -> Option<FrameNumber> {
        let raw = self.raw(frame);
        match self.machine.captures(raw).first() {
            Some(&Captured::Frame { identity, .. }) => self.frame_with_identity(identity),
            _ => self.number_at(self.machine.static_link(raw)?).filter(|&link| link < frame),
        }
    }

    pub fn dynamic_link(&self, frame: FrameNumber) -> Option<FrameNumber> {
        self.number_at(self.machine.dynamic_link(self.raw(frame))?.address)
    }

    /// A frame, and then those that its static links lead to.
    pub fn static_chain(&self, frame: FrameNumber) -> impl Iterator<Item = FrameNumber> {
        std::iter::successors(Some(frame), |&frame| self.static_link(frame))
    }

    /// The most recent activation of the enclosing block when the frame was entered, if the static
    /// link points to an older one.
    pub fn passes_over(&self, frame: FrameNumber) -> Option<FrameNumber> {
        let link = self.static_link(frame).filter(|&link| link > 1 && !self.is_dynamic())?;
        let (scope, older) = (self.raw(link).scope, self.frames_down_from(frame).skip(1));
        let mut between = older.take_while(|&(number, _)| number > link);
        between.find(|(_, it)| it.scope == scope).map(|(number, _)| number)
    }

    /// What the frames of a block are called.
    pub fn block_name(&self, block: BlockId) -> SmolStr {
        match &self.program().block(block).name {
            name if name.is_empty() => self.quote(self.block_location(block)).into(),
            name => name.clone(),
        }
    }

    pub fn block_location(&self, block: BlockId) -> Location {
        self.program().locate(block.body, self.program().block(block).span)
    }

    pub(crate) fn address(&self, frame: FrameNumber) -> u32 {
        self.raw(frame).address
    }

    fn block_of(&self, frame: FrameNumber) -> &'a Block {
        self.program().block(self.block(frame))
    }

    /// The frame that has this identity, if it is still on the stack.
    fn frame_with_identity(&self, identity: u64) -> Option<FrameNumber> {
        self.number_at(low(identity)).filter(|&frame| {
            high(identity) == 0 || self.machine.has_identity(self.raw(frame), identity)
        })
    }

    fn is_dynamic(&self) -> bool {
        matches!(self.machine.bytecode().options().scope, ScopeRule::Dynamic(_))
    }

    /// An actual parameter's text on one line: `‹m + 1›`.
    fn quote(&self, actual: Location) -> String {
        let words = self.program().text(actual).split_whitespace().take(MAX_ACTUAL_CHARS);
        format!("‹{}›", show::shorten(&words.collect::<Vec<_>>().join(" "), MAX_ACTUAL_CHARS))
    }
}
