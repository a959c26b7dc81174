//! Declaring names.

use std::sync::Arc;

use blockscope_ir::native::StandardFile;
use blockscope_ir::{
    self as ir, BlockId, BodyId, DeclId, Declaration, DeclarationKind, Expr, Place, Restriction,
    SmolStr, Span, Stmt, TextSize, Type,
};
use blockscope_tree::SyntaxNode;
use rustc_hash::FxHashMap;

use super::Builder;
use crate::binder::BodyContext;
use crate::body_analysis::DeclarationSpans;
use crate::{Anchor, Occurrence, Resolution, Role, codes};

/// An identifier in the text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Name {
    /// Its spelling, as messages and the debugger show it.
    pub(crate) text: SmolStr,
    pub(crate) key: SmolStr,
    pub(crate) span: Span,
}

/// What a front end knows of a name that it declares.
pub(crate) struct NewDeclaration {
    pub(crate) name: Name,
    pub(crate) kind: DeclarationKind,
    pub(crate) ty: Type,
    pub(crate) description: SmolStr,
    pub(crate) read_only: bool,
    pub(crate) restriction: Option<Restriction>,
    /// How many overloads of the name its scope has already. If 0, an earlier declaration of the
    /// name is an error.
    pub(crate) overload: u32,
    pub(crate) extends_overloads: bool,
    /// The whole declaration that the name is part of.
    pub(crate) whole: Span,
    /// Where its scope begins, if that is not where its block does.
    pub(crate) visible_from: TextSize,
}

impl NewDeclaration {
    pub(crate) fn new(
        name: Name,
        kind: DeclarationKind,
        ty: Type,
        description: SmolStr,
        whole: Span,
    ) -> NewDeclaration {
        let (read_only, restriction, overload, visible_from) = Default::default();
        NewDeclaration {
            name,
            kind,
            ty,
            description,
            read_only,
            restriction,
            overload,
            extends_overloads: false,
            whole,
            visible_from,
        }
    }

    fn complete(self, id: DeclId, block: BlockId, number: u32) -> Declaration {
        let NewDeclaration {
            name,
            kind,
            ty,
            description,
            read_only,
            restriction,
            overload,
            extends_overloads,
            ..
        } = self;
        let Name { text: name, key, .. } = name;
        Declaration {
            id,
            name,
            key,
            overload,
            kind,
            ty,
            block,
            block_number: number,
            read_only,
            is_exported: false,
            is_member: false,
            extends_overloads,
            restriction,
            description,
        }
    }
}

impl Builder<'_> {
    /// Declares a name in the innermost scope. A duplicate is reported and is not added to the
    /// scope.
    pub(crate) fn declare(&mut self, new: NewDeclaration) -> Arc<Declaration> {
        let (name, visible_from) = (new.name.clone(), new.visible_from);
        let declaration = self.declare_unscoped(new);
        match self.declared_here(&name.key).map(|it| it.id) {
            Some(first) if declaration.overload == 0 => self.duplicate(&name, first),
            _ => self.make_visible(declaration.clone(), visible_from),
        }
        declaration
    }

    /// Makes a declaration without adding it to any scope, as for a field.
    pub(crate) fn declare_unscoped(&mut self, new: NewDeclaration) -> Arc<Declaration> {
        let site = DeclarationSpans { name: new.name.span, whole: new.whole };
        let declaration = self.add(new);
        self.note_site(declaration.id, declaration.block, site);
        declaration
    }

    /// Declares the formals of the procedure whose body is `body`. An empty name makes an
    /// internal one.
    pub(crate) fn declare_formals(
        &mut self,
        body: BodyId,
        formals: Vec<NewDeclaration>,
    ) -> Vec<Arc<Declaration>> {
        let (block, number) = (body.outer_block(), self.parent_block().1);
        let mut seen: FxHashMap<SmolStr, DeclId> = FxHashMap::default();
        let mut declared = Vec::with_capacity(formals.len());
        for (position, new) in (0..).zip(formals) {
            let id = DeclId { body, number: position };
            // `Self` has a name, but no place in the text.
            if !new.name.text.is_empty() && !new.name.span.is_empty() {
                self.note_site(
                    id,
                    block,
                    DeclarationSpans { name: new.name.span, whole: new.whole },
                );
                if let Some(first) = seen.insert(new.name.key.clone(), id) {
                    self.duplicate(&new.name, first);
                }
            }
            declared.push(Arc::new(new.complete(id, block, number)));
        }
        declared
    }

    /// The id of the body that a nested `BODY` node stands for.
    pub(crate) fn body_id(&self, body: &SyntaxNode) -> Option<BodyId> {
        let position = self.nested.binary_search_by_key(&body.text_range().start(), |it| it.0);
        Some(self.nested[position.ok()?].1)
    }

    /// Registers a nested body at this point. It sees the names that are declared so far.
    pub(crate) fn register_body(
        &mut self,
        body: BodyId,
        routine: Option<Arc<Declaration>>,
        formals: Vec<Arc<Declaration>>,
    ) -> &mut BodyContext {
        let around = self.scope_view().expect("a block is open");
        let context = BodyContext {
            routine,
            formals: formals.into(),
            switches: Default::default(),
            class: None,
            result_name: None,
            is_template: self.is_in_template,
        };
        &mut self.contexts.entry(body).insert_entry((around, context)).into_mut().1
    }

    /// Declares a compiler-generated variable, parameter, alias, label or procedure in the
    /// innermost block. It has no name.
    pub(crate) fn internal(&mut self, kind: DeclarationKind, ty: Type) -> Arc<Declaration> {
        let (text, key, description, span) = Default::default();
        self.add(NewDeclaration::new(Name { text, key, span }, kind, ty, description, span))
    }

    /// Makes the variable behind one of Pascal's standard files.
    pub(crate) fn declare_standard_file(
        &mut self,
        which: StandardFile,
        ty: Type,
    ) -> Arc<Declaration> {
        let file = self.internal(DeclarationKind::Variable, ty);
        self.current_scope().scope.header.standard_files.push((which, file.clone()));
        file
    }

    /// What a declaration with a reserved id would be, without making it.
    pub(crate) fn preview(&self, new: NewDeclaration, id: DeclId) -> Arc<Declaration> {
        Arc::new(new.complete(id, self.block(), 0))
    }

    pub(crate) fn declare_helper(&mut self, helper: Arc<Declaration>) {
        self.current_scope().scope.header.helpers.push(helper);
    }

    /// Makes a later, complete definition the place where something is declared.
    pub(crate) fn redeclare(&mut self, declaration: &Declaration, name: Span, whole: Span) {
        let target = Resolution::Declared(declaration.id);
        let is_first = |it: &&mut Occurrence| it.target == target && it.role == Role::Declaration;
        if let Some(first) = self.occurrences.iter_mut().rfind(is_first) {
            first.role = Role::Specification;
        }
        self.note_site(declaration.id, declaration.block, DeclarationSpans { name, whole });
    }

    /// A new internal variable.
    pub(crate) fn temporary(&mut self, ty: Type, span: Span) -> Place {
        Place::variable(&self.internal(DeclarationKind::Variable, ty), span)
    }

    /// Saves a value in a temporary, by a statement added to `before`, so that it is evaluated only
    /// once.
    pub(crate) fn save(&mut self, value: Expr, before: &mut Vec<Stmt>) -> Expr {
        if matches!(value.kind, ir::ExprKind::Constant(_)) {
            return value;
        }
        let span = value.span;
        let temporary = self.temporary(value.ty.clone(), span);
        before.push(Stmt::assign(temporary.clone(), value, span));
        temporary.load()
    }

    /// Makes a variable of the innermost block that block's result.
    pub(crate) fn set_result(&mut self, result: DeclId) {
        let block = self.block();
        self.body.blocks[block.index as usize].result = Some(result);
    }

    /// Makes a declaration that has no name in the text.
    pub(crate) fn add(&mut self, new: NewDeclaration) -> Arc<Declaration> {
        let (id, block) = (self.new_declaration_id(&new), self.block());
        let at = block.index as usize;
        let declaration = Arc::new(Declaration {
            is_exported: self.is_in_interface()
                || self.specializing.last().is_some_and(|it| it.1.is_exported),
            is_member: self.is_in_type,
            ..new.complete(id, block, self.body.blocks[at].number)
        });
        // A generic's own class variables have no storage.
        if !(self.is_in_template && self.is_in_type && declaration.is_variable()) {
            self.body.blocks[at].declarations.push(id);
        }
        Arc::make_mut(&mut self.body.declarations).push(declaration.clone());
        declaration
    }

    pub(crate) fn make_visible(&mut self, declaration: Arc<Declaration>, from: TextSize) {
        let open = self.current_scope();
        open.visible_from.push(from.max(open.visible_from.last().copied().unwrap_or_default()));
        open.scope.insert(declaration);
    }

    fn note_site(&mut self, id: DeclId, block: BlockId, site: DeclarationSpans) {
        self.sites.insert(id, site);
        self.note_use_in(block, site.name, Resolution::Declared(id), Role::Declaration);
    }

    pub(crate) fn duplicate(&mut self, name: &Name, first: DeclId) {
        let message = format!("`{}` is declared twice", name.text);
        self.error(codes::DUPLICATE_DECLARATION, name.span, message)
            .related(Anchor::Declaration(first), "first declared here");
    }
}
