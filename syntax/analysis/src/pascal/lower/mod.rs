//! The lowering: from the typed tree to the IR.
//!
//! It makes explicit what the IR does not have: conversions, range checks, ISO 7185's run-time
//! checks, the order of evaluation, and the work of the standard routines. In these modules `Expr`
//! and `Stmt` are the IR's, and the input is written `typed::Expr`.

mod builtin;
mod code;
mod expression;
mod fold;
mod prologue;
mod statement;
mod temporary;

use std::sync::Arc;

use blockscope_ir::{
    Constant, Declaration, DeclarationKind, Expr, Span, Stmt, StmtKind, Stop, Type,
};
use blockscope_tree::Dialect;

use self::statement::jump::Jumps;
use super::switches::{SwitchMap, Switches};
use super::typed;
use super::types::Relations;
use crate::binder::Builder;

pub(super) struct Lowering<'a, 'db> {
    purpose: Purpose<'a, 'db>,
    switches: &'a SwitchMap,
    is_iso: bool,
    /// What the next `typed::ExprKind::Previous` stands for.
    previous: Option<Expr>,
    jumps: Jumps,
}

enum Purpose<'a, 'db> {
    /// The code is part of the program.
    Run(&'a mut Builder<'db>),
    /// The code is only looked at and then dropped, so it declares no temporaries. Reals are
    /// computed as doubles, which can be folded.
    Fold(&'a Builder<'db>),
}

impl<'a, 'db> Lowering<'a, 'db> {
    pub(super) fn new(builder: &'a mut Builder<'db>, switches: &'a SwitchMap) -> Lowering<'a, 'db> {
        Lowering::with_purpose(builder.options().dialect, Purpose::Run(builder), switches)
    }

    /// A lowering through which the checker evaluates constant expressions.
    pub(super) fn for_constants(
        builder: &'a Builder<'db>,
        switches: &'a SwitchMap,
    ) -> Lowering<'a, 'db> {
        Lowering::with_purpose(builder.options().dialect, Purpose::Fold(builder), switches)
    }

    fn with_purpose(
        dialect: Dialect,
        purpose: Purpose<'a, 'db>,
        switches: &'a SwitchMap,
    ) -> Lowering<'a, 'db> {
        Lowering {
            purpose,
            switches,
            is_iso: dialect == Dialect::Iso,
            previous: None,
            jumps: Jumps::default(),
        }
    }

    /// The code of the block that the checker has left open.
    pub(super) fn body(mut self, body: &typed::Body) -> Vec<Stmt> {
        let mut code = Vec::new();
        let start = Span::empty(body.span.start());
        body.prologue.iter().for_each(|it| self.initializer(it, start, &mut code));
        self.outermost_statements(body, &mut code);
        code.extend(body.end.map(|end| Stmt::new(StmtKind::Stop(Stop::End), end)));
        code
    }

    pub(super) fn watch(mut self, watch: &typed::Watch) -> Vec<Stmt> {
        let mut code = Vec::new();
        watch.assignment.iter().for_each(|it| self.statement(it, &mut code));
        let value = if watch.value.ty == Type::Void {
            self.effect(&watch.value, &mut code);
            Expr::ordinal(0, Type::Void, watch.span)
        } else {
            self.value(&watch.value)
        };
        code.push(Stmt::new(StmtKind::Yield(value), watch.span));
        code
    }

    pub(super) fn constant_value(mut self, expr: &typed::Expr) -> Option<Constant> {
        let value = self.value(expr);
        self.fold(&value)
    }

    /// The members of a constant set in order, one byte each.
    pub(super) fn constant_set(mut self, set: &typed::Expr) -> Option<Constant> {
        let set = self.value(set);
        Some(Constant::String(self.fold_set(&set)?.into_iter().collect()))
    }

    /// Whether an ordinal expression is sure to lie within some bounds.
    pub(super) fn stays_within(mut self, expr: &typed::Expr, bounds: (i64, i64)) -> bool {
        let value = self.value(expr);
        self.is_within(&value, bounds)
    }

    fn builder(&self) -> &Builder<'db> {
        match &self.purpose {
            Purpose::Run(builder) => builder,
            Purpose::Fold(builder) => builder,
        }
    }

    fn relations(&self) -> Relations<'_, 'db> {
        Relations::new(self.builder())
    }

    fn checks_variants(&self) -> bool {
        self.builder().options().checks_variants
    }

    fn switches_at(&self, at: Span) -> Switches {
        self.switches.at(at.start())
    }

    /// Declares a temporary, an alias or a label.
    fn internal(&mut self, kind: DeclarationKind, ty: Type) -> Arc<Declaration> {
        let Purpose::Run(builder) = &mut self.purpose else {
            unreachable!("a constant has no statements")
        };
        builder.internal(kind, ty)
    }
}
