//! `try` statements, and the freeing of an object whose constructor fails.

use blockscope_ir::{
    Argument, ClassOp, DeclId, Declaration, Except, Expr, ExprKind, Finally, Handler, Place, Span,
    Stmt, StmtKind, Try, TryClause,
};

use crate::pascal::lower::{Lowering, code};
use crate::pascal::typed;

impl Lowering<'_, '_> {
    pub(super) fn try_except(
        &mut self,
        body: &[typed::Stmt],
        handlers: &[typed::Handler],
        &(exception, ref free): &(DeclId, typed::Expr),
    ) -> StmtKind {
        let (body, mut release) = (self.statements(body), Vec::new());
        let handlers = handlers.iter().map(|it| self.handler(it)).collect();
        self.effect(free, &mut release);
        let clause = TryClause::Except(Except { handlers, exception, release });
        StmtKind::Try(Box::new(Try { body, clause }))
    }

    fn handler(&mut self, handler: &typed::Handler) -> Handler {
        let (span, mut body) = (handler.heading, Vec::new());
        if let Some(variable) = &handler.variable {
            let current =
                ExprKind::Class(ClassOp::CurrentException { acquires: false }, Vec::new());
            let object = Expr::new(current, variable.ty.clone(), span);
            body.push(code::assign(&Place::variable(variable, span), object));
        }
        self.add_statements(&handler.body, &mut body);
        Handler {
            class: handler.class,
            variable: handler.variable.as_ref().map(|it| it.id),
            span,
            body,
        }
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

    /// The destructor does not run if an argument raises the exception, so those come first.
    pub(in crate::pascal::lower) fn construct(
        &mut self,
        object: &Declaration,
        [constructor, destructor]: [&typed::Expr; 2],
        code: &mut Vec<Stmt>,
    ) {
        let (at, mut arguments, mut cleanup) = (constructor.span, Vec::new(), Vec::new());
        self.effect(constructor, &mut arguments);
        let Some(mut call) = arguments.pop() else { return };
        if let StmtKind::Evaluate(Expr { kind: ExprKind::Call(call), .. }) = &mut call.kind {
            let is_plain =
                |it: &Expr| it.as_variable().is_some() || matches!(it.kind, ExprKind::Constant(_));
            let values = call.arguments.iter_mut().skip(1).filter_map(|argument| match argument {
                Argument::Value(value) => Some(value),
                _ => None,
            });
            let values = Vec::from_iter(values);
            let count = values.iter().rposition(|it| !is_plain(it)).map_or(0, |last| last + 1);
            for value in values.into_iter().take(count) {
                *value = self.save(std::mem::replace(value, Expr::error(at)), &mut arguments);
            }
        }
        let dispose = || Stmt::new(StmtKind::Dispose(Place::variable(object, at).load()), at);
        let mut guard = |body, cleanup| {
            let guarded = Try { body, clause: TryClause::OnUnwind(cleanup) };
            code.push(Stmt::new(StmtKind::Try(Box::new(guarded)), at));
        };
        if !arguments.is_empty() {
            guard(arguments, vec![dispose()]);
        }
        self.effect(destructor, &mut cleanup);
        cleanup.push(dispose());
        guard(vec![call], cleanup);
    }
}
