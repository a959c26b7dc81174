//! `try` statements.

use blockscope_ir::{
    DeclarationKind, Except, Finally, Handler, Span, StmtKind, Try, TryClause, Type,
};

use crate::pascal::lower::Lowering;
use crate::pascal::typed;

impl Lowering<'_, '_> {
    pub(super) fn try_except(
        &mut self,
        body: &[typed::Stmt],
        handlers: &[typed::Handler],
        _at: Span,
    ) -> StmtKind {
        let body = self.statements(body);
        let exception = self.internal(DeclarationKind::Variable, Type::Integer).id;
        let lower =
            |it: &typed::Handler| Handler { span: it.heading, body: self.statements(&it.body) };
        let handlers = handlers.iter().map(lower).collect();
        let clause = TryClause::Except(Except { handlers, exception, release: Vec::new() });
        StmtKind::Try(Box::new(Try { body, clause }))
    }

    pub(super) fn try_finally(
        &mut self,
        body: &[typed::Stmt],
        keyword: Span,
        finally: &[typed::Stmt],
    ) -> StmtKind {
        let body = self.statements(body);
        let finally = Finally { span: Some(keyword), body: self.statements(finally) };
        StmtKind::Try(Box::new(Try { body, clause: TryClause::Finally(finally) }))
    }
}
