//! Stack unwinding for the debugger: walking the links that frames store.

use blockscope_ir::{BlockId, DeclarationKind, Mode, Type};

use super::Machine;
use crate::bytecode::cell::{Address, high, low};
use crate::bytecode::{NO_RETURN, Pc, ScopeId, ScopeKind, Storage};

/// One activation of a block. A newer frame has a higher address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RawFrame {
    pub(crate) address: u32,
    pub(crate) block: BlockId,
    pub(crate) scope: ScopeId,
    /// In the newest frame, the next instruction. In an older one, the call that is in progress.
    pub(crate) pc: Pc,
}

impl Machine {
    /// The frames that users see, newest first.
    pub(crate) fn frames(&self) -> impl Iterator<Item = RawFrame> {
        self.all_frames().filter(|frame| self.is_visible(*frame))
    }

    /// A frame that users see, and those that are older.
    pub(crate) fn frames_from(&self, newest: RawFrame) -> impl Iterator<Item = RawFrame> {
        self.all_frames_from(newest).filter(|frame| self.is_visible(*frame))
    }

    /// The address of the first of [`Machine::frames`], or 0.
    #[inline]
    pub(crate) fn newest_frame_address(&self) -> u32 {
        match self.newest_frame() {
            Some(frame) if self.is_visible(frame) => frame.address,
            _ => self.frames().next().map_or(0, |frame| frame.address),
        }
    }

    /// The address of the newest visible function frame, or 0. In-line blocks do not count.
    pub(crate) fn function_frame(&self) -> u32 {
        let offset = |scope| u32::from(self.bytecode.scope(scope).offset);
        self.frames().next().map_or(0, |frame| frame.address - offset(frame.scope))
    }

    /// The running instruction or, inside a built-in unit, the call in the user's code that led to it.
    pub(super) fn users_pc(&self) -> Pc {
        let mut frames = self.all_frames();
        let found = frames.find(|frame| !self.bytecode.scope(frame.scope).is_builtin);
        found.map_or(self.registers.pc, |frame| frame.pc)
    }

    /// All frames, newest first, including the hidden ones of switches and standard procedures.
    pub(super) fn all_frames(&self) -> impl Iterator<Item = RawFrame> {
        let mut last = None;
        std::iter::from_fn(move || {
            last = Some(match last {
                None => self.newest_frame()?,
                Some(frame) => self.caller(frame)?,
            });
            last
        })
    }

    /// The same, and during a watch the program's frames follow those of the watch.
    pub(super) fn live_frames(&self) -> impl Iterator<Item = RawFrame> {
        let interrupted = self.watch_state.as_ref().and_then(|it| it.interrupted);
        self.all_frames().chain(interrupted.into_iter().flat_map(|it| self.all_frames_from(it)))
    }

    pub(super) fn all_frames_from(&self, newest: RawFrame) -> impl Iterator<Item = RawFrame> {
        std::iter::successors(Some(newest), |&frame| self.caller(frame))
    }

    #[inline]
    pub(super) fn newest_frame(&self) -> Option<RawFrame> {
        self.frame_at(self.registers.pc, |offset| self.registers.frame + offset)
    }

    fn is_visible(&self, frame: RawFrame) -> bool {
        self.bytecode.scope(frame.scope).kind != ScopeKind::Hidden
    }

    fn frame_at(&self, pc: Pc, address: impl FnOnce(u32) -> u32) -> Option<RawFrame> {
        let id = self.bytecode.debug_locs.get(pc as usize)?.scope;
        let scope = self.bytecode.scope(id);
        Some(RawFrame { address: address(scope.offset.into()), block: scope.block, scope: id, pc })
    }

    fn caller(&self, frame: RawFrame) -> Option<RawFrame> {
        let scope = self.bytecode.scope(frame.scope);
        let &[links, return_cell] =
            self.memory.stack.get(frame.address as usize..)?.first_chunk()?;
        let pc = match scope.kind {
            ScopeKind::Inline => scope.entry,
            _ if high(return_cell) == NO_RETURN => return None,
            _ => high(return_cell) - 1,
        };
        self.frame_at(pc, |_| high(links)).filter(|caller| caller.address < frame.address)
    }

    /// The frame that the stored dynamic link leads to, past any hidden ones.
    pub(crate) fn dynamic_link(&self, frame: RawFrame) -> Option<RawFrame> {
        std::iter::successors(self.caller(frame), |&it| self.caller(it))
            .find(|it| self.is_visible(*it))
    }

    /// The address in a frame's static link. Under dynamic scope it is the next frame to search.
    ///
    /// In a frame with [captures](Machine::captures) the link may be stale. It is valid only if the
    /// frame at that address [has the identity](Machine::has_identity) in the first capture.
    pub(crate) fn static_link(&self, frame: RawFrame) -> Option<u32> {
        self.memory
            .stack
            .get(frame.address as usize)
            .map(|&links| low(links))
            .filter(|&link| link != 0)
    }

    /// Whether a reference parameter or an alias points into the `count` cells at an address.
    pub(super) fn is_referenced(&self, address: Address, count: u64) -> bool {
        let program = &self.bytecode.program;
        self.frames().filter(|frame| program.contains(frame.block.body)).any(|frame| {
            program.block(frame.block).declarations.iter().any(|id| {
                let Some(Storage::Indirect { slot, .. } | Storage::Frame(slot)) =
                    self.bytecode.variables.get(id).map(|it| it.storage)
                else {
                    return false;
                };
                let declaration = program.declaration(*id);
                if !matches!(
                    declaration.kind,
                    DeclarationKind::Parameter(Mode::Reference) | DeclarationKind::Alias
                ) {
                    return false;
                }
                let held = self.memory.stack[frame.address as usize + usize::from(slot)];
                let target = match declaration.ty {
                    Type::Descriptor(_) => self.array(held).ok().map(|it| it.elements),
                    _ => Some(held),
                };
                target.is_some_and(|it| it.wrapping_sub(address) < count.max(1))
            })
        })
    }
}
