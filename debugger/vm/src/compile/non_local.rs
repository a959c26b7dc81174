//! Uses of non-local names under dynamic scope, and the instrumentation that observes them.
//!
//! Under dynamic scope such a name is looked up at run time. The lookup produces a by-name
//! argument, so the rest of the compiler treats the name as a by-name parameter.

use blockscope_ir::{Block, BlockId, BlockKind, DeclId, Declaration, DeclarationKind};

use super::Compiler;
use crate::bytecode::{
    Capture, Denotation, DynamicName, Instruction, Link, NameUse, ScopeId, Slot,
};

impl<'a> Compiler<'a> {
    /// The scope of a declaration, unless it is outside the program or wraps a standard procedure.
    fn declaring_scope(&self, id: DeclId) -> Option<ScopeId> {
        let declaration = self.declaration(id);
        if let DeclarationKind::Routine(Some(body)) = declaration.kind
            && (!self.program.contains(body.body)
                || matches!(self.block(body).kind, BlockKind::Builtin(_)))
        {
            return None;
        }
        self.scope_of(declaration.block)
    }

    /// Whether a name needs a run-time lookup. A local does not, since both scope rules agree on
    /// it.
    pub(super) fn is_looked_up(&self, id: DeclId) -> bool {
        self.out.options.is_dynamic()
            && self.declaring_scope(id).is_some_and(|scope| !self.is_in_this_function(scope))
    }

    pub(super) fn emit_lookup(&mut self, id: DeclId) -> Option<Link> {
        let scope = self.declaring_scope(id).filter(|_| self.is_looked_up(id))?;
        let declaration = self.declaration(id);
        let exact = if has_dynamic_name(declaration) { None } else { self.denotation(declaration) };
        let (to, usage) = (self.reserve(2), self.add_use(id, scope, exact));
        self.emit(Instruction::Lookup { to, caller: self.caller_slot(), usage });
        Some(Link::local(to))
    }

    /// If names are observed, emits an instruction that reports this statically resolved use.
    pub(super) fn observe_use(&mut self, id: DeclId) {
        if !self.out.options.observe || self.watch.is_some() {
            return;
        }
        let declaration = self.declaration(id);
        let Some(scope) = self.declaring_scope(id).filter(|&scope| scope != self.scope) else {
            return;
        };
        if !declaration.is_internal() {
            let mark = self.function.next_slot;
            let (frame, usage) =
                (self.frame_identity(declaration.block), self.add_use(id, scope, None));
            self.emit(Instruction::Use { frame, caller: self.caller_slot(), usage });
            self.function.next_slot = mark;
        }
    }

    fn add_use(&mut self, declaration: DeclId, scope: ScopeId, exact: Option<Denotation>) -> u32 {
        let links = self.out.scope(self.scope).level.saturating_sub(self.out.scope(scope).level);
        self.out.uses.push(NameUse { declaration, links, exact });
        self.out.uses.len() as u32 - 1
    }

    /// A slot with the identity of a block's frame, or just its address if it has no identity.
    pub(super) fn frame_identity(&mut self, block: BlockId) -> Slot {
        let Some(scope) = self.scope_of(block) else { return self.push_constant(0) };
        if let Some(link) = self.capture_link(Capture::Frame(block), scope) {
            return self.load_cell(link);
        }
        let link = self.link_to(scope);
        if let Some(slot) = self.out.scope(scope).identity {
            return self.load_cell(link.plus(slot.into()));
        }
        let to = self.reserve(1);
        self.emit(Instruction::StackAddress { to, link, high: 0 });
        to
    }

    /// Fills in the innermost scope's symbol table for dynamic lookups.
    pub(super) fn record_dynamic_names(&mut self, block: &'a Block) {
        for declaration in self.declarations_of(block).filter(|it| has_dynamic_name(it)) {
            if let Some(denotation) = self.denotation(declaration) {
                let dynamic_name =
                    DynamicName { declaration: declaration.id, denotation, visible_from: 0 };
                self.scope_mut()
                    .names
                    .insert((declaration.key.clone(), declaration.overload), dynamic_name);
            }
        }
    }

    /// Makes a name visible to dynamic lookups only after this point.
    pub(super) fn declare(&mut self, id: DeclId) {
        let (key, visible_from, frame) =
            (&(self.declaration(id).key.clone(), 0), self.here().into(), self.caller_slot());
        let scope = self.scope_mut();
        if let (Some(dynamic_name), Some(progress)) = (scope.names.get_mut(key), scope.progress) {
            dynamic_name.visible_from = visible_from;
            self.emit(Instruction::Constant { to: frame + progress, value: visible_from });
        }
    }

    fn denotation(&mut self, declaration: &Declaration) -> Option<Denotation> {
        match &declaration.kind {
            DeclarationKind::Constant(constant) => {
                Some(Denotation::Constant(self.constant_cell(constant)))
            }
            DeclarationKind::Routine(Some(_))
            | DeclarationKind::Label
            | DeclarationKind::Switch => {
                self.declaring_scope(declaration.id)?;
                Some(Denotation::Closure(self.closure_high_half(declaration.id)))
            }
            _ => self.out.variables.get(&declaration.id).copied().map(Denotation::Variable),
        }
    }
}

/// A function's result variable has the function's name, and must not hide the function. A member is
/// found through its type.
fn has_dynamic_name(declaration: &Declaration) -> bool {
    !declaration.is_internal()
        && !declaration.is_member
        && declaration.kind != DeclarationKind::Result
}
