//! Prologues and epilogues: of procedures, thunks, switches and in-line blocks.

use blockscope_ir::{
    Block, BlockId, BlockKind, DeclId, DeclarationKind, Expr, ExprKind, Mode, Place, Span, Stmt,
    StmtKind, Stop, Type,
};

use super::layout::is_passed_by_handle;
use super::{Compiler, FunctionState, Pending};
use crate::bytecode::cell::{self, ArgKind, ByNameArg, FRAME_HEADER, Tag};
use crate::bytecode::{Instruction, Note, ScopeId, ScopeKind, Storage};

impl<'a> Compiler<'a> {
    pub(super) fn procedure(&mut self, id: BlockId, declaration: DeclId) {
        let block = self.block(id);
        let (kind, parent) = match block.kind {
            BlockKind::Builtin(_) => (ScopeKind::Hidden, None),
            _ => (ScopeKind::Procedure, block.parent.and_then(|parent| self.scope_of(parent))),
        };
        let scope = self.block_scope(id, kind, parent);
        self.compile_function(scope, block.span, |this| {
            let only_clears_slots = this.compile_block(block);
            this.span = end_of(block);
            this.epilogue(block);
            // Skip the prologue if no slot needs clearing. That is known only for a leaf: nested
            // procedures and thunks are compiled later, and may read any variable.
            let is_leaf = this.pending.is_empty()
                && this.watch.is_none()
                && this.program.body(id.body).source_map.holes.is_empty();
            let must_keep_prologue = this.out.options.debug || this.out.options.tracks_frames();
            let Instruction::BeginFrame { count, .. } =
                this.out.code[this.out.scope(scope).entry as usize]
            else {
                return;
            };
            if !must_keep_prologue
                && only_clears_slots
                && (count == 0 || is_leaf && !this.function.needs_clearing)
            {
                this.scope_mut().entry += 1;
            }
        });
        let routine = self.routine_index(declaration);
        self.out.routines[routine as usize].entry = self.out.scope(scope).entry;
        self.finish_pending();
    }

    pub(super) fn watch(&mut self, id: BlockId) -> ScopeId {
        let parent = self.block(id).parent.and_then(|parent| self.scope_of(parent));
        let scope = self.block_scope(id, ScopeKind::Thunk, parent);
        self.pending.push(Pending::Thunk(scope));
        self.finish_pending();
        scope
    }

    pub(super) fn inline_block(&mut self, id: BlockId) {
        let parent = self.scope;
        let outer = (
            self.function.next_slot,
            self.function.phase_slot,
            self.function.assigned.at_block_entry,
        );
        self.scope = self.block_scope(id, ScopeKind::Inline, Some(parent));
        self.scope_mut().entry = self.here();
        self.reserve(FRAME_HEADER);
        self.compile_block(self.block(id));
        self.pad_stop();
        self.scope = parent;
        (
            self.function.next_slot,
            self.function.phase_slot,
            self.function.assigned.at_block_entry,
        ) = outer;
    }

    pub(super) fn block_scope(
        &mut self,
        id: BlockId,
        kind: ScopeKind,
        parent: Option<ScopeId>,
    ) -> ScopeId {
        let scope = self.new_scope(id, kind, parent);
        self.out.block_scopes.insert(id, scope);
        scope
    }

    pub(super) fn compile_function(
        &mut self,
        scope: ScopeId,
        span: Span,
        emit: impl FnOnce(&mut Self),
    ) {
        let start = self.here();
        (self.scope, self.span, self.function) = (scope, span, FunctionState::default());
        self.scope_mut().entry = start;
        self.reserve(FRAME_HEADER);
        emit(self);
        self.resolve_jumps(start);
    }

    pub(super) fn finish_pending(&mut self) {
        while !self.pending.is_empty() {
            for pending in std::mem::take(&mut self.pending) {
                match pending {
                    Pending::Thunk(scope) => {
                        let block = self.block(self.out.scope(scope).block);
                        self.compile_function(scope, block.span, |this| {
                            _ = this.compile_block(block)
                        });
                    }
                    Pending::Switch { declaration, elements, span } => {
                        self.switch(declaration, elements, span);
                    }
                }
            }
        }
    }

    /// Emits a block's prologue and statements. Returns true if the prologue only clears slots.
    pub(super) fn compile_block(&mut self, block: &'a Block) -> bool {
        self.function.assigned.find_unset_statements(&block.body);
        self.lay_out_parameters(block);
        self.load_captures();
        let first = self.function.next_slot;
        let setup = self.lay_out_variables(block);
        self.reserve_result_slots(block);
        self.begin_frame(first);
        let start = self.here();
        setup.into_iter().for_each(|instruction| self.emit(instruction));
        self.prepare_parameters(block);
        let only_clears_slots = self.here() == start;
        if self.out.options.is_dynamic() {
            self.record_dynamic_names(block);
        }
        if block.kind == BlockKind::Program {
            self.initialize_units();
        }
        self.function.assigned.at_block_entry = self.function.assigned.current;
        self.statements_with_release(block);
        only_clears_slots
    }

    /// Emits the instruction that starts a frame and clears the slots from `first` on.
    fn begin_frame(&mut self, first: u16) {
        let count = self.function.next_slot - first;
        let (inner, scope) = (self.scope, self.out.scope(self.scope));
        let options = self.out.options;
        match (scope.kind, scope.parent) {
            (ScopeKind::Inline, Some(parent)) => {
                // The new frame exists only after this instruction, so it belongs to the parent's
                // scope.
                let frame = scope.offset;
                self.scope = parent;
                if options.debug || options.tracks_frames() {
                    self.note(Note::Enters(inner));
                }
                self.emit(Instruction::EnterBlock { frame, parent: self.caller_slot(), count });
                self.scope = inner;
            }
            (ScopeKind::Thunk, _) if count == 0 && !options.debug && !options.tracks_frames() => {}
            _ => self.emit(Instruction::BeginFrame { first, count }),
        }
    }

    fn load_captures(&mut self) {
        let captures = self.captures.captures_of(self.out.scope(self.scope).block).to_vec();
        if !captures.is_empty() {
            let count = captures.len().try_into().unwrap_or(u16::MAX);
            let first = self.reserve(count);
            self.emit(Instruction::LoadCaptures { first, count });
            self.scope_mut().captures = captures;
            self.scope_mut().first_capture = first;
        }
    }

    /// Copies arrays that are passed by value, and boxes the parameters that closures capture.
    fn prepare_parameters(&mut self, block: &'a Block) {
        for declaration in self.declarations_of(block) {
            let DeclarationKind::Parameter(mode) = declaration.kind else { continue };
            let variable = self.out.variables[&declaration.id];
            let Storage::Frame(slot) = variable.storage else { continue };
            if let (Mode::Value, Type::Descriptor(array)) = (mode, &declaration.ty) {
                let (tag, handles) = (Tag::of(&array.element), self.handles_of(&array.element));
                self.emit(Instruction::CopyArray { array: slot, tag, handles });
            }
            if self.captures.is_boxed(declaration.id) {
                let count = if variable.by_name { 2 } else { cell::width(&declaration.ty) };
                self.emit(Instruction::MoveToHeap { to: slot, from: slot, count });
                self.set_storage(
                    declaration.id,
                    Storage::Indirect { slot, offset: 0 },
                    variable.by_name,
                );
            }
        }
    }

    fn epilogue(&mut self, block: &'a Block) {
        for declaration in self.declarations_of(block) {
            if let Some(variable) = self.out.variables.get(&declaration.id)
                && let (true, Storage::Indirect { slot, .. }) = (variable.by_name, variable.storage)
            {
                let from =
                    self.push_constant(ByNameArg::head(ArgKind::Expired, Tag::Any, 0).into());
                self.emit(Instruction::Store { from, address: slot, offset: 0 });
            }
        }
        let Some(result) = block.result.map(|id| self.declaration(id)) else {
            return self.emit_return(0, 1);
        };
        let start = self.here();
        let access = self.variable(result.id, &result.ty);
        let from = if cell::is_large(&result.ty) {
            self.address(access)
        } else {
            self.load(access, &result.ty, self.function.next_slot, None)
        };
        for pc in start..self.here() {
            self.out.notes.insert(pc, Note::Result(block.name.clone()));
        }
        self.emit_return(from, cell::width(&result.ty));
    }

    fn emit_return(&mut self, from: u16, count: u16) {
        self.emit(match count {
            0 | 1 => Instruction::Return { from },
            _ => Instruction::ReturnMany { from, count },
        });
    }

    /// The place that a thunk returns, if its expression can be assigned to.
    pub(super) fn yielded_place(&self, value: &'a Expr) -> Option<&'a Place> {
        let ExprKind::Load(place) = &value.kind else { return None };
        let is_by_name = place.as_variable().is_some_and(|variable| {
            self.out.options.is_dynamic() || self.out.variables[&variable].by_name
        });
        (!is_by_name && !is_passed_by_handle(&place.ty)).then_some(place)
    }

    pub(super) fn thunk_kind(&self, thunk: &'a Block) -> ArgKind {
        match thunk.body.last().map(|last| &last.kind) {
            Some(StmtKind::Yield(value)) if self.yielded_place(value).is_some() => {
                ArgKind::PlaceThunk
            }
            _ => ArgKind::Thunk,
        }
    }

    pub(super) fn thunk_epilogue(&mut self, value: &'a Expr) {
        let yielded = self.yielded_place(value);
        self.scope_mut().yields_place = yielded.is_some();
        match yielded {
            Some(place) => {
                let access = self.place(place);
                let from =
                    self.with_span(place.span, |this| this.tagged_address(access, &place.ty));
                self.emit_return(from, 2);
            }
            None => {
                let from = self.operand(value);
                self.emit_return(from, cell::width(&value.ty));
            }
        }
    }

    /// Compiles a switch as a hidden function from an index to a label.
    fn switch(&mut self, declaration: DeclId, elements: &'a [Expr], span: Span) {
        let block = self.declaration(declaration).block;
        let scope = self.new_scope(block, ScopeKind::Hidden, self.scope_of(block));
        self.compile_function(scope, span, |this| {
            let index = this.reserve(1);
            this.begin_frame(this.function.next_slot);
            let targets: Vec<_> = elements.iter().map(|_| this.new_label()).collect();
            this.jump_table(index, 1, &targets);
            this.emit(Instruction::UndefinedSwitch { index, length: elements.len() as u32 });
            let null_label = this.push_constant(0);
            this.emit_return(null_label, 1);
            for (element, target) in elements.iter().zip(targets) {
                this.bind(target);
                this.function.next_slot = null_label;
                let label = this.operand(element);
                this.emit_return(label, 1);
            }
        });
        let routine = self.routine_index(declaration);
        self.out.routines[routine as usize].entry = self.out.scope(scope).entry;
    }
}

/// A block's `end`, or else its last character.
pub(super) fn end_of(block: &Block) -> Span {
    if let Some(Stmt { kind: StmtKind::Stop(Stop::End), span }) = block.body.last() {
        return *span;
    }
    let end = block.span.end();
    Span::new(end.checked_sub(1.into()).unwrap_or(end).max(block.span.start()), end)
}
