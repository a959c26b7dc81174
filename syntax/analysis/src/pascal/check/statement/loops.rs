//! `while`, `repeat`, and both kinds of `for`.

use blockscope_ir::{Declaration, DeclarationKind, Span, Type};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxKind};

use crate::binder::span;
use crate::pascal::check::Checker;
use crate::pascal::check::expression::{array_of, wide};
use crate::pascal::check::names::name_of;
use crate::pascal::typed::{Collection, Expr, For, ForIn, Stmt, StmtKind};
use crate::pascal::types;
use crate::{Role, codes};

impl Checker<'_, '_> {
    pub(super) fn while_statement(&mut self, loop_stmt: &ast::WhileStmt) -> StmtKind {
        let condition = self.value_as(loop_stmt.condition(), &Type::Boolean, span(loop_stmt));
        StmtKind::While { condition, body: self.loop_body(loop_stmt.body()) }
    }

    pub(super) fn repeat_statement(&mut self, loop_stmt: &ast::RepeatStmt) -> StmtKind {
        let (at, body) = (span(loop_stmt), self.loop_body(loop_stmt.statements()));
        let condition = self.value_as(loop_stmt.condition(), &Type::Boolean, at);
        let until =
            loop_stmt.syntax().children_with_tokens().find(|it| it.kind() == SyntaxKind::UNTIL_KW);
        let test = Span::new(until.map_or(at.start(), |it| it.text_range().start()), at.end());
        StmtKind::Repeat { body, condition, test }
    }

    pub(super) fn for_statement(&mut self, loop_stmt: &ast::ForStmt) -> StmtKind {
        let at = span(loop_stmt);
        let mut variable = self.loop_variable(loop_stmt.variable(), at);
        if !variable.ty.is_ordinal() && !variable.is_error() {
            let message = format!("a `for` loop cannot count with {}", types::noun(&variable.ty));
            self.builder
                .error(codes::TYPE_MISMATCH, variable.span, message)
                .help("its variable must be an integer, a character or of another ordinal type");
            variable = Expr::error(variable.span);
        }
        let [from, to] = [loop_stmt.start(), loop_stmt.limit()].map(|it| {
            let value = self.value(it, at);
            self.expect_like(value, &variable.ty)
        });
        let body = self.controlled_body(&variable, loop_stmt.body());
        if variable.is_error() {
            return StmtKind::Error;
        }
        StmtKind::For(Box::new(For {
            variable,
            from,
            to,
            is_downward: loop_stmt.is_downward(),
            body,
        }))
    }

    pub(super) fn for_in_statement(&mut self, loop_stmt: &ast::ForInStmt) -> StmtKind {
        let mut variable = self.loop_variable(loop_stmt.variable(), span(loop_stmt));
        let found = loop_stmt.collection().and_then(|written| {
            let at = span(&written);
            let (collection, member) = self.collection(written, &variable.ty)?;
            Some((collection, member, at))
        });
        let body = self.controlled_body(&variable, loop_stmt.body());
        let Some((collection, member, at)) = found else { return StmtKind::Error };
        variable = self.expect_to_hold(variable, member, at);
        if variable.is_error() {
            return StmtKind::Error;
        }
        StmtKind::ForIn(Box::new(ForIn { variable, collection, body }))
    }

    /// What follows `in`, and the type of its members. `expected` is the type of the variable.
    fn collection(&mut self, written: ast::Expr, expected: &Type) -> Option<(Collection, Type)> {
        const NEEDED: &str = "an array, a string, a set or an ordinal type";
        let at = span(&written);
        let value = match (&written, self.written_type(&written)) {
            (_, Some(ty)) if ty.is_ordinal() => {
                return Some((Collection::Type(ty.clone(), at), ty));
            }
            (_, Some(ty)) => self.report_expected(at, &ty, NEEDED),
            (ast::Expr::Set(list), _) if !expected.is_ordinal() => {
                array_of(self.elements(list, expected), expected, at)
            }
            _ => wide::characters(self.value(Some(written), at)),
        };
        if value.ty.class().is_some() {
            let calls = self.enumerator(value)?;
            let member = calls.current.ty.clone();
            return Some((Collection::Enumerator(Box::new(calls)), member));
        }
        let member = match value.ty.base() {
            Type::Char | Type::String { .. } => &Type::Char,
            Type::Set { base, .. } if **base == Type::Void => expected,
            Type::Set { base, .. } => base,
            Type::Array(array)
                if matches!(array.element, Type::Array(_))
                    && !matches!(expected, Type::Array(_) | Type::String { .. }) =>
            {
                let mut innermost = &array.element;
                while let Type::Array(row) = innermost {
                    innermost = &row.element;
                }
                let member = innermost.clone();
                return Some((Collection::Flattened(value), member));
            }
            ty if let Some(element) = ty.element().filter(|_| types::indices(ty).len() < 2) => {
                element
            }
            _ => {
                self.report_expected(at, &value.ty, NEEDED);
                return None;
            }
        };
        let member = member.clone();
        Some((Collection::Value(value), member))
    }

    /// The control variable of a `for` statement, which must be a simple variable.
    fn loop_variable(&mut self, name: Option<ast::NameRef>, near: Span) -> Expr {
        let Some(name) = name.map(|it| name_of(&it)) else { return Expr::error(near) };
        let variable = self.named(&name, Role::Write);
        let is_local = |it: &Declaration| {
            it.kind == DeclarationKind::Variable && it.block == self.builder.block()
        };
        let (problem, declaration) = match variable.as_entire_variable() {
            None if variable.is_variable() => ("is a field", None),
            Some(it) if self.is_iso && !is_local(it) => {
                ("is not declared in this block's `var` part", Some(it.id))
            }
            _ => return self.expect_changeable(variable),
        };
        let message = format!("`{}` {problem}, so it cannot control a `for` loop", name.text);
        let diagnostic = self.builder.error(codes::MISUSED_NAME, name.span, message);
        declaration.map(|it| diagnostic.declared(it));
        Expr::error(name.span)
    }

    fn controlled_body(&mut self, variable: &Expr, body: Option<ast::Stmt>) -> Vec<Stmt> {
        let around = self.controls.len();
        self.controls.extend(variable.as_entire_variable().map(|it| (it.id, variable.span)));
        let body = self.loop_body(body);
        self.controls.truncate(around);
        body
    }

    fn loop_body(&mut self, statements: impl IntoIterator<Item = ast::Stmt>) -> Vec<Stmt> {
        self.jumps.loop_depth += 1;
        let body = self.statements(statements);
        self.jumps.loop_depth -= 1;
        body
    }
}
