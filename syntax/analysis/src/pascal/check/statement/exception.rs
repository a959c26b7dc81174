//! `try` and `raise`.

use blockscope_ir::{ClassKind, DeclarationKind, Span, Type};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxKind, SyntaxNode};
use smol_str::format_smolstr;

use crate::binder::{NewDeclaration, span};
use crate::codes;
use crate::pascal::check::Checker;
use crate::pascal::check::names::name_of;
use crate::pascal::typed::{Expr, Handler, StmtKind};
use crate::pascal::types::{self, class};

const HOW_TO_RAISE: &str = "to raise a new exception, write `raise Exception.Create('…')`";

impl Checker<'_, '_> {
    pub(super) fn try_statement(&mut self, written: &ast::TryStmt) -> StmtKind {
        let body = self.statements(written.statements());
        if let Some(part) = written.finally_part() {
            let outer = self.jumps.finally.replace((span(&part), self.jumps.loop_depth));
            let finally = self.statements(part.statements());
            self.jumps.finally = outer;
            return StmtKind::TryFinally { body, keyword: keyword_of(part.syntax()), finally };
        }
        let Some(part) = written.except_part() else { return StmtKind::Error };
        let keyword = keyword_of(part.syntax());
        let mut handlers = Vec::from_iter(part.handlers().map(|it| self.handler(&it)));
        let mut for_any =
            |heading, body| handlers.push(Handler { heading, class: None, variable: None, body });
        match part.otherwise() {
            Some(it) => for_any(keyword_of(it.syntax()), self.statements(it.statements())),
            None if part.handlers().next().is_none() => {
                for_any(keyword, self.statements(part.statements()))
            }
            None => {}
        }
        let ty = self.object_type().unwrap_or(Type::Error);
        let object = self.builder.internal(DeclarationKind::Variable, ty);
        let free = self.implied_member(Expr::variable(&object, keyword), "free");
        let release = (object.id, free.unwrap_or_else(|| Expr::error(keyword)));
        StmtKind::TryExcept { body, handlers, release }
    }

    fn handler(&mut self, written: &ast::ExceptionHandler) -> Handler {
        let whole = span(written);
        let heading = Span::new(whole.start(), written.ty().map_or(whole, |it| span(&it)).end());
        let mut ty = self.ty(written.ty().and_then(|it| ast::Type::cast(it.syntax().clone())));
        if !ty.is_error() && !self.is_class(&ty) {
            let message =
                format!("a handler needs a class, such as `Exception`, but `{ty}` is not one");
            ty = self.invalid_type(written.ty().map_or(heading, |it| span(&it)), message);
        }
        self.builder.open_scope(whole);
        let variable = written.name().map(|name| {
            let name = name_of(&name);
            let description = format_smolstr!("on {}: {ty}", name.text);
            let new = NewDeclaration::new(
                name,
                DeclarationKind::Variable,
                ty.clone(),
                description,
                heading,
            );
            self.builder.declare(new)
        });
        let body = self.statements(written.statement());
        self.builder.close_scope();
        Handler { heading, class: ty.class(), variable, body }
    }

    /// `TObject`.
    pub(in crate::pascal::check) fn object_type(&self) -> Option<Type> {
        Some(class::instance(&"TObject".into(), self.system_class("tobject")?.id))
    }

    fn is_class(&self, ty: &Type) -> bool {
        class::is_instance(ty) && self.relations().class_kind(ty) == Some(ClassKind::Class)
    }

    fn raised_object(&mut self, written: ast::Expr, near: Span) -> Expr {
        let object = self.value(Some(written), near);
        if object.is_error() || self.is_class(&object.ty) {
            return object;
        }
        let message =
            format!("only an object can be raised, but this is {}", types::noun(&object.ty));
        self.builder.error(codes::TYPE_MISMATCH, object.span, message).help(HOW_TO_RAISE);
        Expr::error(object.span)
    }

    /// An address after `at` is ignored, since reports show the place of the statement.
    pub(super) fn raise_statement(&mut self, written: &ast::RaiseStmt) -> StmtKind {
        if let Some(object) = written.exception() {
            return StmtKind::Raise(Some(self.raised_object(object, span(written))));
        }
        let is_part =
            |it: &SyntaxKind| matches!(it, SyntaxKind::EXCEPT_PART | SyntaxKind::TRY_STMT);
        let mut around = written.syntax().ancestors().map(|it| it.kind()).filter(is_part);
        if around.next() == Some(SyntaxKind::EXCEPT_PART) {
            return StmtKind::Raise(None);
        }
        let message = match around.any(|it| it == SyntaxKind::EXCEPT_PART) {
            true => "`raise` without an exception cannot be in another `try` inside the handler",
            false => "`raise` without an exception must be in the `except` part of a `try`",
        };
        self.builder.error(codes::INVALID_JUMP, span(written), message).help(HOW_TO_RAISE);
        StmtKind::Error
    }
}

fn keyword_of(node: &SyntaxNode) -> Span {
    node.first_token().map_or(node.text_range(), |it| it.text_range())
}
