//! Frame layout: where each variable is stored, and the static links that lead to it.

use blockscope_ir::visit::{self, Node};
use blockscope_ir::{
    Block, BlockId, BlockKind, DeclId, Declaration, DeclarationKind, Mode, Stmt, StmtKind, Type,
};

use super::Compiler;
use super::loops::needs_phase_slot;
use super::units::global_frame;
use crate::bytecode::cell::{self, STATICS};
use crate::bytecode::{
    Capture, Instruction, Link, Scope, ScopeId, ScopeKind, Slot, Storage, VariableInfo,
};

/// Variables that would lie beyond this slot are spilled to the heap, to leave room for
/// temporaries.
const LAST_VARIABLE_SLOT: Slot = 30_000;

/// Whether a parameter of this type is passed as a one-cell handle, in every mode.
pub(super) fn is_passed_by_handle(ty: &Type) -> bool {
    matches!(ty, Type::Descriptor(_) | Type::Routine(_) | Type::Switch)
}

/// What a parameter's slots hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Passing {
    Value,
    Address,
    ByName,
}

impl Passing {
    pub(super) fn of(mode: Mode, ty: &Type) -> Passing {
        match mode {
            Mode::Name if !is_passed_by_handle(ty) => Passing::ByName,
            Mode::Reference if !matches!(ty, Type::Descriptor(_)) => Passing::Address,
            _ => Passing::Value,
        }
    }

    pub(super) fn width(self, ty: &Type) -> u16 {
        match self {
            Passing::Value => cell::width(ty),
            Passing::Address => 1,
            Passing::ByName => 2,
        }
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn new_scope(
        &mut self,
        block: BlockId,
        kind: ScopeKind,
        parent: Option<ScopeId>,
    ) -> ScopeId {
        let id = ScopeId(self.out.scopes.len() as u32);
        let (function, offset) = match (kind, parent) {
            (ScopeKind::Inline, Some(parent)) => {
                (self.out.scope(parent).function, self.function.next_slot)
            }
            _ => (id, 0),
        };
        self.out.scopes.push(Scope {
            block,
            kind,
            parent,
            function,
            offset,
            level: parent.map_or(0, |parent| self.out.scope(parent).level + 1),
            size: 0,
            entry: 0,
            yields_place: false,
            captures: Vec::new(),
            first_capture: 0,
            identity: None,
            lock: None,
            names: Default::default(),
            progress: None,
            try_regions: Vec::new(),
            is_builtin: self.program.contains(block.body)
                && self.program.body(block.body).is_builtin,
        });
        id
    }

    pub(super) fn scope_mut(&mut self) -> &mut Scope {
        &mut self.out.scopes[self.scope.0 as usize]
    }

    pub(super) fn scope_of(&self, block: BlockId) -> Option<ScopeId> {
        self.out.block_scopes.get(&block).copied()
    }

    pub(super) fn declarations_of(
        &self,
        block: &'a Block,
    ) -> impl Iterator<Item = &'a Declaration> + use<'a> {
        let declarations: Vec<_> =
            block.declarations.iter().map(|&id| self.declaration(id)).collect();
        declarations.into_iter()
    }

    /// Assigns the parameters to the slots that the caller has filled.
    pub(super) fn lay_out_parameters(&mut self, block: &'a Block) {
        for declaration in self.declarations_of(block) {
            let DeclarationKind::Parameter(mode) = declaration.kind else { continue };
            let passing = Passing::of(mode, &declaration.ty);
            let slot = self.reserve(passing.width(&declaration.ty));
            let storage = if passing == Passing::Address || cell::is_large(&declaration.ty) {
                Storage::Indirect { slot, offset: 0 }
            } else {
                Storage::Frame(slot)
            };
            self.set_storage(declaration.id, storage, passing == Passing::ByName);
            self.function.assigned.declare(declaration.id);
            self.function.assigned.assign(declaration.id);
        }
    }

    /// Assigns storage to the block's other variables. Returns the instructions that initialise
    /// that storage, which must run after the slots are cleared.
    pub(super) fn lay_out_variables(&mut self, block: &'a Block) -> Vec<Instruction> {
        let base = self.caller_slot();
        let is_global = self.is_global(self.scope);
        let mut setup = Vec::new();
        let first_static = self.out.statics_size;
        // One heap chunk holds all the variables that do not fit in the frame. This is its slot and
        // size.
        let mut spill_area: Option<(Slot, u64)> = None;
        let variables = self.declarations_of(block);
        for declaration in variables.filter(|it| it.is_variable()) {
            let (id, ty) = (declaration.id, &declaration.ty);
            let count = cell::cells(ty);
            let fits_in_frame = !cell::is_large(ty) && self.function.next_slot < LAST_VARIABLE_SLOT;
            let storage = match declaration.kind {
                DeclarationKind::Parameter(_) | DeclarationKind::Own => continue,
                DeclarationKind::Alias => {
                    Storage::Indirect { slot: self.reserve(1) - base, offset: 0 }
                }
                _ if self.captures.is_boxed(id) => {
                    let to = self.reserve(1);
                    setup.push(Instruction::Allocate { to, count });
                    Storage::Indirect { slot: to - base, offset: 0 }
                }
                _ if block.kind == BlockKind::Unit => self.new_static(count),
                _ if is_global && (!fits_in_frame || matches!(ty, Type::Array(_))) => {
                    self.new_static(count)
                }
                _ if fits_in_frame => {
                    self.function.assigned.declare(id);
                    Storage::Frame(self.reserve(count as u16) - base)
                }
                _ => {
                    let (slot, size) = spill_area.unwrap_or_else(|| (self.reserve(1), 0));
                    spill_area = Some((slot, size.saturating_add(count)));
                    Storage::Indirect { slot: slot - base, offset: saturate_u32(size) }
                }
            };
            self.set_storage(id, storage, false);
        }
        setup.extend(spill_area.map(|(to, count)| Instruction::Allocate { to, count }));
        if self.out.statics_size > first_static {
            let address = self.reserve(1);
            let count = self.out.statics_size - first_static;
            setup.push(Instruction::Constant { to: address, value: static_address(first_static) });
            setup.push(Instruction::Fill { address, zero: false, count });
        }
        for declaration in self.declarations_of(block) {
            if declaration.kind == DeclarationKind::Own {
                let storage = self.new_static(cell::cells(&declaration.ty));
                self.set_storage(declaration.id, storage, false);
            }
        }
        if self.captures.needs_identity(self.out.scope(self.scope).block) {
            let to = self.reserve(1);
            self.scope_mut().identity = Some(to - base);
            setup.push(Instruction::FrameIdentity { to, frame: base });
        }
        if self.out.options.is_dynamic() && block.kind != BlockKind::Thunk {
            let to = self.reserve(1);
            self.scope_mut().progress = Some(to - base);
            setup.push(Instruction::Constant { to, value: 0 });
        }
        self.lay_out_lock();
        self.lay_out_control(block);
        setup
    }

    /// Reserves slots for the phases of loops that can be jumped into, and collects the block's
    /// switches.
    fn lay_out_control(&mut self, block: &'a Block) {
        let mut loops = 0u16;
        visit::walk(&block.body, &mut |node| match node {
            Node::Stmt(Stmt { kind: StmtKind::Loop(loop_stmt), .. }) => {
                loops = loops.saturating_add(needs_phase_slot(loop_stmt).into());
            }
            Node::Stmt(Stmt { kind: StmtKind::Switch { switch, elements }, .. }) => {
                self.switches.insert(*switch, elements);
            }
            _ => {}
        });
        self.function.phase_slot = self.reserve(loops);
        self.function.needs_clearing |= loops > 0;
    }

    pub(super) fn set_storage(&mut self, declaration: DeclId, storage: Storage, by_name: bool) {
        self.out
            .variables
            .insert(declaration, VariableInfo { scope: self.scope, storage, by_name });
    }

    fn new_static(&mut self, count: u64) -> Storage {
        let address = static_address(self.out.statics_size);
        self.out.statics_size = self.out.statics_size.saturating_add(count);
        Storage::Fixed(address)
    }

    pub(super) fn is_global(&self, scope: ScopeId) -> bool {
        self.out.scope(self.out.scope(scope).function).kind == ScopeKind::Global
    }

    pub(super) fn is_in_this_function(&self, scope: ScopeId) -> bool {
        self.out.scope(scope).function == self.out.scope(self.scope).function
    }

    /// The static links and the offset from the running frame to the frame of an enclosing scope.
    pub(super) fn link_to(&self, target: ScopeId) -> Link {
        let Scope { function, offset, .. } = *self.out.scope(target);
        if self.is_in_this_function(target) {
            return Link::local(offset);
        }
        if self.is_global(target) {
            return Link::NONE.plus(global_frame(function)).plus(offset.into());
        }
        // The frames within one function lie at fixed offsets, so stop at the first of them that is
        // reached.
        let mut scope = self.out.scope(self.out.scope(self.scope).function);
        let mut hops = 0;
        while let (true, Some(parent)) = (scope.function != function, scope.parent) {
            scope = self.out.scope(parent);
            hops += 1;
        }
        Link { hops, offset: i32::from(offset) - i32::from(scope.offset) }
    }

    /// If an escaping closure lies between this code and the scope `owner`, the location of
    /// `capture` among that closure's captures.
    pub(super) fn capture_link(&mut self, capture: Capture, owner: ScopeId) -> Option<Link> {
        if !self.program.rules.retains_variables || self.out.scope(owner).parent.is_none() {
            return None;
        }
        let mut id = self.scope;
        while id != owner && self.out.scope(id).captures.is_empty() {
            id = self.out.scope(id).parent?;
        }
        if id == owner {
            return None;
        }
        let scope = self.out.scope(id);
        let position = scope.captures.iter().position(|&captured| captured == capture);
        let link = self.link_to(id).plus(scope.first_capture.into());
        if position.is_none() {
            self.report_error(
                "this function does not use that name, so its closure has not kept it",
            );
        }
        Some(link.plus(position.unwrap_or(0) as u32))
    }
}

/// Saturates an offset to 32 bits. A larger one is never used, since the object cannot be
/// allocated.
pub(super) fn saturate_u32(offset: u64) -> u32 {
    offset.try_into().unwrap_or(u32::MAX)
}

fn static_address(offset: u64) -> u64 {
    STATICS + u64::from(saturate_u32(offset))
}
