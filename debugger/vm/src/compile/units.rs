//! Pascal's units: their frames, and the calls of their initialization and finalization parts.
//!
//! A run starts in the first unit, which sets its variables' initial values and enters the next. The
//! last one enters the program. So every unit has its frame before any statement runs, as units that
//! use each other need. The program then calls the initialization parts.

use blockscope_ir::native::{FileAction, FileOp, IoMode};
use blockscope_ir::{DeclId, Native, Type};
use blockscope_runtime::needs;

use super::Compiler;
use crate::bytecode::cell::{Address, FIRST_FRAME, FRAME_HEADER, STATICS};
use crate::bytecode::{Instruction, Link, NativeCall, ScopeId, ScopeKind, Slot};

/// A unit's variables are in the static area, so that all its frame needs is two slots of scratch.
const UNIT_FRAME_SIZE: Slot = FRAME_HEADER + 2;

/// The static cell that counts the units that are initialized, and not yet finalized.
const INITIALIZED_UNITS: Address = STATICS;

/// The address of the one frame of a unit or of the program. Their scopes are the first to be made.
pub(super) fn global_frame(scope: ScopeId) -> u32 {
    FIRST_FRAME + scope.0 * u32::from(UNIT_FRAME_SIZE)
}

impl Compiler<'_> {
    pub(super) fn units_and_program(&mut self) {
        let program = self.program;
        let blocks = program.units.iter().map(|unit| unit.block).chain([program.entry]);
        let scopes =
            Vec::from_iter(blocks.map(|block| match program.body(block.body).is_builtin {
                // Users are not shown the frame of a built-in unit, and no static link leads to it.
                true => self.new_scope(block, ScopeKind::Hidden, None),
                false => self.block_scope(block, ScopeKind::Global, None),
            }));
        self.out.statics_size += u64::from(!program.units.is_empty());
        let mut entering_call = None;
        for scope in scopes {
            let block = self.block(self.out.scope(scope).block);
            self.compile_function(scope, block.span, |this| {
                if entering_call.is_none() {
                    this.emit(Instruction::EndOfWatch);
                    this.emit(Instruction::AllocateStatics);
                }
                this.scope_calls.extend(entering_call.map(|pc| (pc, scope)));
                this.compile_block(block);
                if this.out.scope(scope).block == program.entry {
                    this.span = super::function::end_of(block);
                    return this.halt(None);
                }
                debug_assert!(this.function.next_slot <= UNIT_FRAME_SIZE);
                this.function.next_slot = UNIT_FRAME_SIZE;
                entering_call = Some(this.here());
                let frame = this.reserve(FRAME_HEADER);
                this.emit(Instruction::Call { frame, caller: 0, link: Link::NONE, target: 0 });
            });
        }
        self.finish_pending();
    }

    pub(super) fn initialize_units(&mut self) {
        for (count, unit) in (1..).zip(&self.program.units) {
            unit.initialization.into_iter().for_each(|part| self.call_part(part));
            if unit.finalization.is_some() {
                self.set_initialized_units(count);
            }
        }
    }

    /// Ends the run, after finalizing the initialized units in reverse order. Without a status, it
    /// ends with that of `ExitCode`.
    pub(super) fn halt(&mut self, status: Option<Slot>) {
        let units = if self.watch.is_some() { &[][..] } else { &self.program.units };
        let has_references = self.watch.is_none() && self.program.replace_references.is_some();
        if units.iter().all(|it| it.finalization.is_none()) && !has_references {
            let status = status.unwrap_or_else(|| match needs::sets_exit_code(self.program) {
                true => self.call_runtime(FileAction::EndExit, None),
                false => self.push_constant(0),
            });
            return self.emit(Instruction::Halt { status });
        }
        let is_buffered = !self.program.rules.has_unbuffered_output;
        self.call_runtime(FileAction::BeginExit { is_buffered }, status);
        self.release_globals(self.program.entry);
        for (position, unit) in units.iter().enumerate().rev() {
            let Some(part) = unit.finalization else { continue };
            let (count, target) = (self.function.next_slot, self.new_label());
            self.reserve(1);
            self.emit(Instruction::LoadFixed { to: count, address: INITIALIZED_UNITS });
            let right = position as i64 + 1;
            self.emit(Instruction::JumpIfLessConstant { left: count, right, target });
            self.function.next_slot = count;
            // A `halt` in the part itself must go on with the units before it.
            self.set_initialized_units(position as u64);
            self.call_part(part);
            self.bind(target);
        }
        units.iter().rev().for_each(|unit| self.release_globals(unit.block));
        let status = self.call_runtime(FileAction::EndExit, None);
        self.emit(Instruction::Halt { status });
    }

    /// Returns the slot of the result, which is that of the argument if there is one.
    fn call_runtime(&mut self, action: FileAction, argument: Option<Slot>) -> Slot {
        let slot = argument.unwrap_or_else(|| self.reserve(1));
        let call = self.out.natives.len() as u32;
        self.out.natives.push(NativeCall {
            native: Native::File(FileOp { action, io_mode: IoMode::Checked }),
            arguments: argument.iter().map(|_| Type::Integer).collect(),
            result: Type::Integer,
        });
        self.emit(Instruction::Native { arguments: slot, call });
        slot
    }

    fn set_initialized_units(&mut self, count: u64) {
        let from = self.push_constant(count);
        self.emit(Instruction::StoreFixed { from, address: INITIALIZED_UNITS });
        self.function.next_slot = from;
    }

    fn call_part(&mut self, part: DeclId) {
        let (link, target) = (self.environment(part), self.routine_index(part));
        let frame = self.reserve(FRAME_HEADER);
        self.emit(Instruction::Call { frame, caller: self.caller_slot(), link, target });
        self.function.next_slot = frame;
    }
}
