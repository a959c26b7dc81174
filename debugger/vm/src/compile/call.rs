//! Calls, their arguments, and procedures as values.

use std::ops::Range;

use blockscope_ir::{
    self as ir, Argument, Call, DeclId, DeclarationKind, Expr, ExprKind, Formal, Native, Qualifier,
    Signature, Type,
};

use super::access::Access;
use super::layout::{Passing, is_passed_by_handle};
use super::{Compiler, Pending};
use crate::bytecode::cell::{self, ArgKind, ByNameArg, FRAME_HEADER, Tag, closure};
use crate::bytecode::{
    Capture, HandlesId, Instruction, Link, NO_HANDLES, NativeCall, Routine, ScopeKind, Slot,
};
use crate::{Binding, ScopeRule};

impl<'a> Compiler<'a> {
    pub(super) fn call(&mut self, call: &'a Call, ty: &Type) -> Slot {
        let Type::Routine(signature) = &call.callee.ty else {
            unreachable!("a callee has the type `Routine`");
        };
        let caller = self.caller_slot();
        let Some(formals) = &signature.formals else {
            return self.call_formal(call, ty);
        };
        let held = self.reserve_held(formals, call);
        let frame = if let Some((declaration, link)) = self.known_callee(&call.callee) {
            let target = self.routine_index(declaration);
            let frame = self.arguments(formals, &call.arguments, held.clone());
            self.emit(Instruction::Call { frame, caller, link, target });
            frame
        } else {
            let (callee, signature) = (self.callee(&call.callee), self.signature(signature));
            let frame = self.arguments(formals, &call.arguments, held.clone());
            self.emit(Instruction::CallClosure { frame, caller, callee, signature });
            frame
        };
        self.release(held);
        let result = self.result_slot(frame, None, cell::width(ty));
        self.own_result(result, ty);
        result
    }

    /// Reserves a slot for each handle that is held during a call. The parameter itself cannot be
    /// released, since the callee may assign to it. None is held if nothing can be updated meanwhile.
    fn reserve_held(&mut self, formals: &[Formal], call: &Call) -> Range<Slot> {
        let first = self.function.next_slot;
        for (formal, argument) in formals.iter().zip(&call.arguments) {
            let handles = self.handles_to_hold(formal, argument);
            if handles != NO_HANDLES
                && !self.may_update(&call.callee)
                && !self.arguments_have_effects(call)
            {
                break;
            }
            let offsets = self.offsets(handles).filter(|_| !cell::is_large(&formal.ty));
            self.reserve(offsets.map_or(0, |it| it.len() as u16));
        }
        first..self.function.next_slot
    }

    fn arguments_have_effects(&self, call: &Call) -> bool {
        call.arguments.iter().any(|argument| match argument {
            Argument::Value(value) => self.has_effects(value),
            // Taking the address of a character makes its string unshared.
            Argument::Reference(place) => place.ty == Type::Char || self.place_has_effects(place),
            Argument::Name(_) => true,
        })
    }

    fn handles_to_hold(&mut self, formal: &Formal, argument: &Argument) -> HandlesId {
        let Argument::Value(value) = argument else { return NO_HANDLES };
        // A `const` parameter is held by its own caller, if any variable has its handle.
        let is_passed_on = formal.qualifier == Some(Qualifier::Const)
            && !self.out.options.is_dynamic()
            && value.as_variable().map(|id| self.declaration(id)).is_some_and(|it| {
                it.read_only && it.kind == DeclarationKind::Parameter(ir::Mode::Value)
            });
        if is_passed_on { NO_HANDLES } else { self.borrowed_handles(value) }
    }

    /// A declared procedure and its static link, if a direct call is possible.
    fn known_callee(&mut self, callee: &Expr) -> Option<(DeclId, Link)> {
        let ExprKind::Closure(id) = callee.kind else { return None };
        if self.is_looked_up(id) || !self.captures_of(id)?.is_empty() {
            return None;
        }
        self.with_span(callee.span, |this| this.observe_use(id));
        Some((id, self.environment(id)))
    }

    /// Evaluates a procedure value into a slot that evaluating the arguments cannot overwrite.
    fn callee(&mut self, callee: &'a Expr) -> Slot {
        let is_immutable = callee.as_variable().is_some_and(|id| {
            self.declaration(id).kind == DeclarationKind::Parameter(ir::Mode::Name)
        });
        if is_immutable { self.operand(callee) } else { self.push(callee) }
    }

    /// Evaluates the arguments into the callee's parameter slots, and returns the slot of its
    /// frame.
    fn arguments(
        &mut self,
        formals: &[Formal],
        arguments: &'a [Argument],
        mut held: Range<Slot>,
    ) -> Slot {
        let frame = self.reserve(FRAME_HEADER);
        for (formal, argument) in formals.iter().zip(arguments) {
            let (mark, passing) = (self.function.next_slot, Passing::of(formal.mode, &formal.ty));
            let from = match (argument, passing) {
                (Argument::Value(value), _) => self.operand(value),
                (Argument::Reference(place), Passing::Address) => self.address_of(place),
                (Argument::Reference(place), _) => {
                    let access = self.place(place);
                    self.with_span(place.span, |this| this.load(access, &place.ty, mark, None))
                }
                (Argument::Name(actual), Passing::ByName) => self.by_name_arg(actual),
                (Argument::Name(ir::Actual::Simple { value, .. }), _)
                    if Tag::of(&value.ty) == Tag::of(&formal.ty) =>
                {
                    self.operand(value)
                }
                (Argument::Name(actual), _) => {
                    let name = Link::local(self.by_name_arg(actual));
                    self.with_span(actual.span(), |this| {
                        this.load_by_name(name, Tag::of(&formal.ty))
                    })
                }
            };
            let width = passing.width(&formal.ty);
            let to = self.result_slot(mark, None, width);
            self.move_slots(to, from, width);
            let handles = self.handles_to_hold(formal, argument);
            match self.offsets(handles).filter(|_| !cell::is_large(&formal.ty)) {
                Some(offsets) => {
                    for (offset, copy) in offsets.into_iter().zip(&mut held) {
                        self.emit(Instruction::Retain { to: copy, from: to + offset as Slot });
                    }
                }
                None => self.retain(to, &formal.ty, handles),
            }
            if passing == Passing::Value {
                self.bind_deep(to, &formal.ty);
            }
        }
        frame
    }

    fn bind_deep(&mut self, routine: Slot, ty: &Type) {
        if self.out.options.scope == ScopeRule::Dynamic(Binding::Deep)
            && matches!(ty, Type::Routine(_))
        {
            self.emit(Instruction::BindDeep { routine, caller: self.caller_slot() });
        }
    }

    /// Calls an ALGOL formal procedure, whose parameters are unknown until run time.
    fn call_formal(&mut self, call: &'a Call, ty: &Type) -> Slot {
        let (callee, caller) = (self.callee(&call.callee), self.caller_slot());
        let frame = self.reserve(FRAME_HEADER);
        let count = call.arguments.len().try_into().unwrap_or(u16::MAX);
        for (index, argument) in (0..count).zip(&call.arguments) {
            let Argument::Name(actual) = argument else {
                unreachable!("every argument of a formal procedure is passed by name");
            };
            let argument = self.by_name_arg(actual);
            self.with_span(actual.span(), |this| {
                this.emit(Instruction::PassFormal { argument, caller, callee, index });
                this.emit(Instruction::FinishPass { argument, callee, index });
            });
        }
        let want = Tag::of(ty);
        self.emit(Instruction::CallFormal { frame, caller, callee, count, want });
        self.emit(Instruction::FinishCall { frame, callee, want });
        self.result_slot(frame, None, cell::width(ty))
    }

    /// Builds a by-name argument in the first two free slots.
    fn by_name_arg(&mut self, actual: &'a ir::Actual) -> Slot {
        let to = self.function.next_slot;
        self.with_span(actual.span(), |this| match actual {
            ir::Actual::Thunk { block, ty, .. } => {
                let scope = this.block_scope(*block, ScopeKind::Thunk, Some(this.scope));
                this.pending.push(Pending::Thunk(scope));
                let head = this.by_name_head(this.thunk_kind(this.block(*block)), Tag::of(ty));
                this.emit(Instruction::Thunk {
                    to,
                    caller: this.caller_slot(),
                    head,
                    entry: scope.0,
                });
            }
            ir::Actual::Simple { label: Some(label), .. } if !this.is_looked_up(*label) => {
                this.value_by_name_arg(Tag::NumberedLabel, |this| this.closure(*label, None));
            }
            ir::Actual::Simple { value, .. } => this.simple_by_name_arg(value),
        });
        self.result_slot(to, None, 2)
    }

    fn simple_by_name_arg(&mut self, value: &'a Expr) {
        let to = self.function.next_slot;
        let variable = value.as_variable().map(|id| self.declaration(id));
        let Some(variable) = variable.filter(|variable| !is_passed_by_handle(&variable.ty)) else {
            self.value_by_name_arg(Tag::of(&value.ty), |this| this.operand(value));
            return self.bind_deep(to + 1, &value.ty);
        };
        let link = match self.variable(variable.id, &variable.ty) {
            Access::ByName(name) => return self.emit(Instruction::CopyByName { to, name }),
            Access::Slot(slot, _) => Link::local(slot),
            Access::Outer(link) => link,
            Access::Fixed(address) if address < cell::HEAP => Link::NONE.plus(address as u32),
            access => {
                let address = self.address(access);
                self.move_slots(to + 1, address, 1);
                let value = self.by_name_head(ArgKind::Variable, Tag::of(&variable.ty)).into();
                return self.emit(Instruction::Constant { to, value });
            }
        };
        self.function.needs_clearing = true;
        let head = self.by_name_head(ArgKind::Variable, Tag::of(&variable.ty));
        self.emit(Instruction::VariableByName { to, link, head });
    }

    fn value_by_name_arg(&mut self, tag: Tag, evaluate: impl FnOnce(&mut Self) -> Slot) {
        let head = self.by_name_head(ArgKind::Value, tag);
        let to = self.push_constant(head.into());
        let value = evaluate(self);
        self.move_slots(to + 1, value, 1);
    }

    /// The head of a by-name argument. Adds the current span to the table of actuals.
    fn by_name_head(&mut self, kind: ArgKind, tag: Tag) -> u32 {
        if self.out.actuals.len() == ByNameArg::MAX_ACTUALS {
            self.report_error(format!(
                "more than {} parameters are called by name",
                ByNameArg::MAX_ACTUALS
            ));
        }
        let debug_loc = self.debug_loc();
        self.out.actuals.push(debug_loc);
        ByNameArg::head(kind, tag, self.out.actuals.len().min(ByNameArg::MAX_ACTUALS) as u32)
    }

    pub(super) fn switch_element(&mut self, switch: &'a Expr, index: &'a Expr) -> Slot {
        let (switch, index) = (self.callee(switch), self.operand(index));
        self.call_switch(switch, index)
    }

    pub(super) fn call_switch(&mut self, callee: Slot, index: Slot) -> Slot {
        let (frame, signature) = (self.reserve(FRAME_HEADER + 1), self.switch_signature());
        self.move_slots(frame + FRAME_HEADER, index, 1);
        self.emit(Instruction::CallClosure {
            frame,
            caller: self.caller_slot(),
            callee,
            signature,
        });
        self.result_slot(frame, None, 1)
    }

    pub(super) fn native(&mut self, native: Native, arguments: &'a [Expr], ty: &Type) -> Slot {
        let first = self.push_all(arguments);
        let call = self.out.natives.len() as u32;
        let arguments = arguments.iter().map(|argument| argument.ty.clone()).collect();
        self.out.natives.push(NativeCall { native, arguments, result: ty.clone() });
        self.emit(Instruction::Native { arguments: first, call });
        self.result_slot(first, None, cell::width(ty))
    }

    /// Builds the closure of a declared procedure, switch or label.
    pub(super) fn closure(&mut self, id: DeclId, hint: Option<Slot>) -> Slot {
        let (mark, declaration) = (self.function.next_slot, self.declaration(id));
        if let Some(name) = self.emit_lookup(id) {
            return self.load_by_name(name, Tag::of(&declaration.ty));
        }
        self.observe_use(id);
        let Some(captures) = self.captures_of(id) else {
            self.emit_fail(
                None,
                format!("no library defines `{}`", declaration.name),
                0,
                Vec::new(),
            );
            return self.reserve(1);
        };
        if captures.is_empty() {
            let (link, high) = (self.environment(id), self.closure_high_half(id));
            let to = self.result_slot(mark, hint, 1);
            self.emit(Instruction::StackAddress { to, link, high });
            return to;
        }
        for &capture in &captures {
            let to = self.function.next_slot;
            let from = match capture {
                Capture::Variable(variable) => self.indirect_base(variable),
                Capture::Frame(block) => self.frame_identity(block),
            };
            self.result_slot(to, None, 1);
            self.move_slots(to, from, 1);
        }
        let (count, routine) = (self.function.next_slot - mark, self.routine_index(id));
        self.emit(Instruction::MakeClosure { to: mark, count, routine });
        self.result_slot(mark, None, 1)
    }

    /// What a closure of this declaration captures, or `None` for a procedure without a body.
    fn captures_of(&self, id: DeclId) -> Option<Vec<Capture>> {
        let DeclarationKind::Routine(body) = self.declaration(id).kind else {
            return Some(Vec::new());
        };
        let body =
            body.filter(|it| self.program.contains(it.body) || it.body == ir::BodyId::WATCH)?;
        let compiled = self.scope_of(body).map(|scope| &self.out.scope(scope).captures[..]);
        Some(compiled.unwrap_or(self.captures.captures_of(body)).to_vec())
    }

    /// The frame that is the environment of a declared procedure, switch or label.
    pub(super) fn environment(&mut self, id: DeclId) -> Link {
        let declaration = self.declaration(id);
        let block = match declaration.kind {
            // Under dynamic scope it gets its environment when it is passed or called.
            DeclarationKind::Routine(_) if self.out.options.is_dynamic() => None,
            DeclarationKind::Routine(body) => {
                let body = body.map(|body| self.block(body));
                body.filter(|body| !matches!(body.kind, ir::BlockKind::Builtin(_)))
                    .and_then(|body| body.parent)
            }
            _ => Some(declaration.block),
        };
        let Some(scope) = block.and_then(|block| self.scope_of(block)) else { return Link::NONE };
        // Called for its check: the frame is unreachable if an escaping closure lies on the way to
        // it.
        self.capture_link(Capture::Variable(id), scope);
        self.link_to(scope)
    }

    pub(super) fn closure_high_half(&mut self, id: DeclId) -> u32 {
        closure::code(match self.declaration(id).kind {
            DeclarationKind::Label => self.label_index(id),
            _ => self.routine_index(id),
        })
    }

    /// The entry of a procedure or a switch in the table of routines.
    pub(super) fn routine_index(&mut self, declaration: DeclId) -> u32 {
        if let Some(&index) = self.out.table_indices.get(&declaration) {
            return index;
        }
        let (signature, result, formals) = match self.declaration(declaration).signature() {
            Some(signature) => {
                let formals = signature.formals.iter().flatten().map(|formal| {
                    let by_name = Passing::of(formal.mode, &formal.ty) == Passing::ByName;
                    (!by_name).then(|| Tag::of(&formal.ty))
                });
                (self.signature(signature), Tag::of(&signature.result), formals.collect())
            }
            None => (self.switch_signature(), Tag::Label, [Some(Tag::Integer)].into()),
        };
        let index = self.out.routines.len() as u32;
        self.out.routines.push(Routine { entry: 0, signature, result, formals, declaration });
        self.out.table_indices.insert(declaration, index);
        index
    }

    fn signature(&mut self, signature: &Signature) -> u32 {
        let formals = signature.formals.iter().flatten();
        let parts = formals.map(|formal| match Passing::of(formal.mode, &formal.ty) {
            Passing::Value => (Tag::of(&formal.ty), cell::width(&formal.ty)),
            passing => (Tag::Void, passing.width(&formal.ty)),
        });
        let result = (Tag::of(&signature.result), cell::width(&signature.result));
        self.intern_signature(parts.chain([result]).collect())
    }

    fn switch_signature(&mut self) -> u32 {
        self.intern_signature(vec![(Tag::Integer, 1), (Tag::Label, 1)])
    }

    fn intern_signature(&mut self, layout: Vec<(Tag, u16)>) -> u32 {
        let next = self.out.signatures.len() as u32;
        *self.out.signatures.entry(layout).or_insert(next)
    }
}
