//! Opening and closing blocks and scopes.

use std::sync::Arc;

use blockscope_ir::{
    Block, BlockId, BlockKind, Declaration, DeclarationKind, SmolStr, Span, Stmt, TextSize, Type,
};

use super::{Builder, Name, NewDeclaration};
use crate::binder::MemberScope;
use crate::binder::scope::{Scope, ScopeHeader, ScopeView};
use crate::body_analysis::PlacedScope;

impl Builder<'_> {
    pub(super) fn innermost(&self) -> Option<&Scope> {
        self.current.map(|at| &self.scopes[at].scope)
    }

    /// This body's open scopes, innermost first, each with the number of its names.
    pub(super) fn own_chain(&self) -> impl Iterator<Item = (&Scope, usize)> {
        let first = self.innermost();
        std::iter::successors(first, |it| it.parent.map(|parent| &self.scopes[parent.scope].scope))
            .map(|scope| (scope, scope.names().len()))
    }

    pub(super) fn current_scope(&mut self) -> &mut PlacedScope {
        &mut self.scopes[self.current.expect("a block is open")]
    }

    pub(super) fn scope_view(&self) -> Option<ScopeView> {
        self.current
            .map(|scope| ScopeView { scope, visible: self.scopes[scope].scope.names().len() })
    }

    /// The innermost open block.
    pub(crate) fn block(&self) -> BlockId {
        self.innermost()
            .map(|it| it.header.block)
            .or(self.outer.enclosing.block)
            .expect("a block is open")
    }

    /// The parent and the block number that a block declared here would get.
    pub(super) fn parent_block(&self) -> (Option<BlockId>, u32) {
        self.innermost().map_or(self.outer.enclosing.parent, Scope::as_parent)
    }

    /// The id that the next block will have.
    pub(crate) fn next_block(&self) -> BlockId {
        BlockId { body: self.body.id, index: self.body.blocks.len() as u32 }
    }

    pub(crate) fn open_block(&mut self, kind: BlockKind, name: SmolStr, span: Span) -> BlockId {
        let id = self.next_block();
        let (parent, number) = self.parent_block();
        let (declarations, body) = (Vec::new(), Vec::new());
        self.body.blocks.push(Block {
            kind,
            name,
            parent,
            number,
            span,
            declarations,
            result: None,
            body,
        });
        self.push_scope(Scope::new(id, number, kind != BlockKind::File, self.scope_view()), span);
        id
    }

    /// Opens the block of this body's procedure, and declares its formals and result.
    pub(crate) fn open_procedure(
        &mut self,
        routine: &Declaration,
        formals: &[Arc<Declaration>],
        span: Span,
    ) {
        let name = if routine.is_internal() { "anonymous".into() } else { routine.name.clone() };
        self.open_block(BlockKind::Procedure(routine.id), name, span);
        self.declare_heading(routine, formals, span);
    }

    /// Declares a procedure's formals and result in the innermost scope.
    pub(crate) fn declare_heading(
        &mut self,
        routine: &Declaration,
        formals: &[Arc<Declaration>],
        span: Span,
    ) {
        for formal in formals {
            Arc::make_mut(&mut self.body.declarations).push(formal.clone());
            self.body.blocks[0].declarations.push(formal.id);
            if !formal.is_internal() && self.declared_here(&formal.key).is_none() {
                self.make_visible(formal.clone(), TextSize::default());
            }
        }
        if let Some(ty) = routine.signature().map(|it| &it.result).filter(|&ty| *ty != Type::Void) {
            let name = Name { text: routine.name.clone(), key: routine.key.clone(), span };
            let description = routine.description.clone();
            let result = self.add(NewDeclaration::new(
                name,
                DeclarationKind::Result,
                ty.clone(),
                description,
                span,
            ));
            self.body.blocks[0].result = Some(result.id);
            self.current_scope().scope.header.result = Some((routine.id, result));
        }
    }

    /// Closes the innermost block, and any scopes inside it.
    pub(crate) fn close_block(&mut self, mut body: Vec<Stmt>) -> BlockId {
        let id = self.block();
        body.shrink_to_fit();
        self.body.blocks[id.index as usize].body = body;
        while self.current.is_some() && self.block() == id {
            self.close_scope();
        }
        id
    }

    /// Opens a further scope in the innermost block.
    pub(crate) fn open_scope(&mut self, span: Span) {
        let ScopeHeader { block, block_number, .. } = self.current_scope().scope.header;
        self.push_scope(Scope::new(block, block_number, true, self.scope_view()), span);
    }

    /// Opens a scope whose names are the fields of the record that an alias stands for.
    pub(crate) fn open_record(&mut self, alias: Arc<Declaration>, span: Span) {
        self.open_scope(span);
        self.current_scope().scope.header.record = Some(alias);
    }

    pub(crate) fn open_members(&mut self, members: MemberScope, span: Span) {
        self.open_scope(span);
        self.current_scope().scope.header.members = Some(Arc::new(members));
    }

    /// The declarations of the innermost scope so far.
    pub(crate) fn names_here(&self) -> &[Arc<Declaration>] {
        self.innermost().map_or(&[], Scope::names)
    }

    pub(crate) fn close_scope(&mut self) {
        self.current = self.current_scope().scope.parent.map(|parent| parent.scope);
    }

    fn push_scope(&mut self, scope: Scope, span: Span) {
        self.current = Some(self.scopes.len());
        self.scopes.push(PlacedScope { scope, span, visible_from: Vec::new() });
    }
}
