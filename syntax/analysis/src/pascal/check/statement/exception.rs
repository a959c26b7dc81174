//! `try` and `raise`.

use blockscope_ir::Span;
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxKind, SyntaxNode};

use crate::binder::span;
use crate::codes;
use crate::pascal::check::Checker;
use crate::pascal::typed::{Handler, StmtKind};

impl Checker<'_, '_> {
    pub(super) fn try_statement(&mut self, written: &ast::TryStmt) -> StmtKind {
        let body = self.statements(written.statements());
        if let Some(part) = written.finally_part() {
            let outer = self.jumps.finally.replace((span(&part), self.jumps.loop_depth));
            let finally = self.statements(part.statements());
            self.jumps.finally = outer;
            return StmtKind::TryFinally { body, keyword: keyword_of(part.syntax()), finally };
        }
        let handlers = written.except_part().map(|part| Handler {
            heading: keyword_of(part.syntax()),
            body: self.statements(part.statements()),
        });
        StmtKind::TryExcept { body, handlers: handlers.into_iter().collect() }
    }

    pub(super) fn raise_statement(&mut self, written: &ast::RaiseStmt) -> StmtKind {
        if written.exception().is_some() {
            return StmtKind::Error;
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
        self.builder
            .error(codes::INVALID_JUMP, span(written), message)
            .help("to raise a new one, write `raise Exception.Create('…')`");
        StmtKind::Error
    }
}

fn keyword_of(node: &SyntaxNode) -> Span {
    node.first_token().map_or(node.text_range(), |it| it.text_range())
}
