//! `write` and `read`.

use blockscope_ir::native::ChannelOp;
use blockscope_ir::{Expr, ExprKind, Native, Span, Stmt, StmtKind, Type};
use blockscope_tree::blocks::ast;

use super::{Lowering, nothing};
use crate::binder::Name;
use crate::{Role, Standard, StandardKind, Target};

static WRITE: Standard = Standard {
    name: "write",
    kind: StandardKind::Procedure,
    signature: "void write(values…)",
    help: "Prints numbers, truth values or strings on one line, with a space between each two.",
    origin: "Blocks",
};

static READ: Standard = Standard {
    name: "read",
    kind: StandardKind::Procedure,
    signature: "void read(reference int x)",
    help: "Reads the next integer of the input into x.",
    origin: "Blocks",
};

pub(crate) fn standard_names() -> [&'static Standard; 2] {
    [&WRITE, &READ]
}

pub(crate) fn find_standard(key: &str) -> Option<&'static Standard> {
    standard_names().into_iter().find(|it| it.name == key)
}

fn native(op: ChannelOp, arguments: Vec<Expr>, ty: Type, at: Span) -> Expr {
    Expr::new(ExprKind::Native(Native::Channel(op), arguments), ty, at)
}

impl Lowering<'_, '_> {
    pub(super) fn standard_call(
        &mut self,
        name: &Name,
        standard: &'static Standard,
        actuals: Vec<ast::Expr>,
        at: Span,
    ) -> Expr {
        self.builder.occur(name.span, Target::Standard(standard), Role::Call);
        if *standard == WRITE {
            return self.write(actuals, at);
        }
        if actuals.len() != 1 {
            self.builder.wrong_count(name, 1, actuals.len(), at);
            return self.abandon(actuals, at);
        }
        let target = self
            .target(actuals.into_iter().next())
            .filter(|it| self.check(&it.ty, &Type::Integer, it.span));
        let read = |target| {
            Stmt::assign(target, native(ChannelOp::ReadInteger, Vec::new(), Type::Integer, at), at)
        };
        target.map_or(Expr::error(at), |target| nothing(vec![read(target)], at))
    }

    fn write(&mut self, actuals: Vec<ast::Expr>, at: Span) -> Expr {
        let text = |text: &str| Expr::text(text.as_bytes(), at);
        // Every value is found before any is printed, since finding one may print lines too.
        let (mut code, mut pieces) = (Vec::new(), Vec::new());
        for actual in actuals {
            let value = self.expression(Some(actual), at);
            let value = match value.ty {
                Type::Text { .. } => value,
                Type::Boolean => Expr::conditional(value, text("true"), text("false"), at),
                _ => self.expect(value, &Type::Integer),
            };
            pieces.extend((!pieces.is_empty()).then(|| text(" ")));
            pieces.push(self.builder.keep(value, &mut code));
        }
        pieces.push(text("\n"));
        let print = |piece| {
            Stmt::new(
                StmtKind::Evaluate(native(ChannelOp::Display, vec![piece], Type::Void, at)),
                at,
            )
        };
        code.extend(pieces.into_iter().map(print));
        nothing(code, at)
    }
}
