//! Removes the facts that an assignment or a call invalidates.

use blockscope_ir::visit::Node;
use blockscope_ir::{Argument, Call, DeclId, ExprKind, Native, Place, StmtKind, Type};

use super::Analysis;
use super::path::Path;

impl Analysis<'_> {
    /// Forgets the facts about everything that some code may write.
    pub(super) fn forget_writes(&mut self, node: Node<'_>) {
        if self.state.is_empty() {
            return;
        }
        match node {
            Node::Stmt(statement) => match &statement.kind {
                StmtKind::Assign { targets, .. } => {
                    targets.iter().for_each(|it| self.forget_place(it))
                }
                StmtKind::Unset(place) => self.forget_place(place),
                StmtKind::ForRange { variable, .. } => self.forget_index(*variable),
                StmtKind::CopyElements { .. } | StmtKind::Enter(_) => self.state.forget(|_| true),
                _ => {}
            },
            Node::Expr(expression) if let ExprKind::Call(call) = &expression.kind => {
                self.forget_call(call);
            }
            Node::Expr(expression)
                if let ExprKind::Native(Native::Pointer(op), _) = expression.kind
                    && op.changes_memory() =>
            {
                self.state.forget(Path::may_have_alias);
            }
            _ => {}
        }
        node.for_each_child(&mut |child| self.forget_writes(child));
    }

    pub(super) fn forget_place(&mut self, target: &Place) {
        target.as_variable().into_iter().for_each(|variable| self.forget_index(variable));
        let is_pointer = matches!(target.ty, Type::Pointer(_));
        if !is_pointer
            && !matches!(target.ty, Type::Record(_) | Type::Array(_) | Type::Descriptor(_))
        {
            return;
        }
        match self.path(target) {
            Some(target) => self.state.forget(|it| it.depends_on(&target, is_pointer)),
            None => self.state.forget(Path::may_have_alias),
        }
    }

    fn forget_index(&mut self, variable: DeclId) {
        self.state.forget(|path| path.indices().any(|index| index == variable));
    }

    pub(super) fn forget_call(&mut self, call: &Call) {
        for argument in &call.arguments {
            if let Argument::Reference(place) = argument {
                self.forget_place(place);
            }
        }
        let routine = match call.callee.kind {
            ExprKind::Closure(routine) => Some(routine),
            _ => None,
        };
        let preserves = |variable| (self.preserves)(routine, variable);
        self.state
            .forget(|it| it.may_have_alias() || !it.indices().chain([it.root]).all(preserves));
    }
}
