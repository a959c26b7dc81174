//! Emitting instructions, jump labels and stops, and allocating slots.

use blockscope_ir::{ErrorKind, Span, Stop, Type};

use super::Compiler;
use crate::bytecode::{DebugLoc, FailMessage, Instruction, Note, Pc, Slot, StopPoint};

/// The most slots in a frame. The remaining slot numbers leave room for a callee's header.
const MAX_SLOTS: u32 = 65_000;

/// A forward reference to a position in the code. A jump holds this number in place of a pc until
/// the end of its function, where it is backpatched.
pub(super) type JumpLabel = u32;

impl Compiler<'_> {
    /// The pc of the next instruction to be emitted.
    pub(super) fn here(&self) -> Pc {
        self.out.code.len() as Pc
    }

    pub(super) fn debug_loc(&self) -> DebugLoc {
        DebugLoc { scope: self.scope, span: self.span }
    }

    pub(super) fn emit(&mut self, instruction: Instruction) {
        self.out.debug_locs.push(self.debug_loc());
        self.out.code.push(instruction);
    }

    /// Attaches a note to the next instruction.
    pub(super) fn note(&mut self, note: Note) {
        self.out.notes.insert(self.here(), note);
    }

    /// Records the type of the ordinal that is checked here, for the error's message.
    pub(super) fn note_ordinal(&mut self, ty: &Type, low: i64, high: i64) {
        if matches!(ty.base(), Type::Char | Type::Boolean | Type::Enumeration(_)) {
            self.out.ordinal_types.insert((self.debug_loc(), low, high), ty.clone());
        }
    }

    /// Runs `emit` with `span` as the source location of what it emits.
    pub(super) fn with_span<T>(&mut self, span: Span, emit: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.span, span);
        let result = emit(self);
        self.span = outer;
        result
    }

    pub(super) fn emit_fail(
        &mut self,
        kind: Option<ErrorKind>,
        message: String,
        values: Slot,
        types: Vec<Type>,
    ) {
        let failure = self.out.failures.len() as u32;
        self.out.failures.push(FailMessage { kind, message, values: types });
        self.emit(Instruction::Fail { values, failure });
    }

    pub(super) fn new_label(&mut self) -> JumpLabel {
        self.function.label_pcs.push(0);
        self.function.label_pcs.len() as JumpLabel - 1
    }

    /// Binds a jump label to the next instruction.
    pub(super) fn bind(&mut self, target: JumpLabel) {
        debug_assert_eq!(self.function.label_pcs[target as usize], 0, "a label is bound twice");
        self.pad_stop();
        self.function.label_pcs[target as usize] = self.here();
    }

    pub(super) fn jump(&mut self, target: JumpLabel) {
        self.emit(Instruction::Jump { target });
    }

    /// Records a stop at the next instruction, if there is debug information.
    pub(super) fn stop(&mut self, kind: Stop) {
        if let (true, Some(location)) = (self.out.options.debug, self.out.locate(self.debug_loc()))
        {
            self.pad_stop();
            let block = self.out.scope(self.scope).block;
            self.out.stops.push(StopPoint { pc: self.here(), kind, block, location });
        }
    }

    /// Emits a `Nop` if the last stop has no instruction yet. Otherwise a jump to the next
    /// instruction would also hit a breakpoint on that stop.
    pub(super) fn pad_stop(&mut self) {
        if self.out.stops.last().is_some_and(|stop| stop.pc == self.here()) {
            self.emit(Instruction::Nop);
        }
    }

    /// Backpatches the function's jumps, and runs two peephole optimisations: jump threading, and
    /// merging a move into the return after it.
    pub(super) fn resolve_jumps(&mut self, start: Pc) {
        let code = &mut self.out.code;
        for instruction in &mut code[start as usize..] {
            if let Some(target) = instruction.target_mut() {
                *target = self.function.label_pcs[*target as usize];
                debug_assert!(*target != 0 || self.error.is_some(), "a label was never bound");
            }
        }
        for pc in (start as usize..code.len()).rev() {
            let is_stop = |pc: usize| {
                self.out.stops.binary_search_by_key(&(pc as Pc), |stop| stop.pc).is_ok()
            };
            let next = match code[pc] {
                Instruction::Jump { target } => target as usize,
                _ => pc + 1,
            };
            code[pc] = match (code[pc], code.get(next)) {
                (Instruction::Jump { .. }, Some(&successor @ Instruction::Return { .. }))
                | (Instruction::Jump { .. }, Some(&successor @ Instruction::Jump { .. }))
                    if !is_stop(next) =>
                {
                    successor
                }
                (Instruction::Move { to, from }, Some(&Instruction::Return { from: result }))
                    if to == result && !is_stop(next) =>
                {
                    Instruction::Return { from }
                }
                (unchanged, _) => unchanged,
            };
        }
    }

    /// Allocates slots, as on a stack. Lowering [`FunctionState::next_slot`](super::FunctionState)
    /// frees them.
    pub(super) fn reserve(&mut self, count: u16) -> Slot {
        let first = self.function.next_slot;
        let end = u32::from(first) + u32::from(count);
        if end > MAX_SLOTS {
            self.report_error(format!(
                "this needs more than {MAX_SLOTS} parameters and intermediate values at once"
            ));
            return first;
        }
        self.function.next_slot = end as Slot;
        let function = self.out.scope(self.scope).function;
        let size = &mut self.out.scopes[function.0 as usize].size;
        *size = end.max(*size);
        first
    }

    /// Frees the slots from `mark` on, and returns the destination for a result of `width` slots:
    /// `hint` if there is one, or else `mark`.
    pub(super) fn result_slot(&mut self, mark: Slot, hint: Option<Slot>, width: u16) -> Slot {
        debug_assert!(hint.is_none() || width <= 1, "a hint is a single slot");
        self.function.next_slot = mark;
        hint.unwrap_or_else(|| self.reserve(width))
    }

    /// Puts a constant in a new slot.
    pub(super) fn push_constant(&mut self, value: u64) -> Slot {
        let to = self.reserve(1);
        self.emit(Instruction::Constant { to, value });
        to
    }

    pub(super) fn move_slots(&mut self, to: Slot, from: Slot, count: u16) {
        match count {
            0 => {}
            _ if to == from => {}
            1 => self.emit(Instruction::Move { to, from }),
            _ => self.emit(Instruction::MoveMany { to, from, count }),
        }
    }

    /// The slot of the innermost frame, which is a callee's dynamic link.
    pub(super) fn caller_slot(&self) -> Slot {
        self.out.scope(self.scope).offset
    }
}
