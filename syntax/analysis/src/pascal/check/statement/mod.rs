//! Statements.

pub(super) mod case;
mod exception;
pub(super) mod jump;
mod loops;

use std::sync::Arc;

use blockscope_ir::{Declaration, DeclarationKind, Span, Type};
use blockscope_tree::pascal::ast;
use blockscope_tree::{AstNode, SyntaxKind, SyntaxToken};

use super::Checker;
use crate::binder::span;
use crate::pascal::builtin::meaning::{Meaning, Transfer};
use crate::pascal::typed::{Assignment, Expr, ExprKind, Stmt, StmtKind};
use crate::pascal::types;
use crate::{Role, codes};

impl Checker<'_, '_> {
    pub(super) fn statements(
        &mut self,
        statements: impl IntoIterator<Item = ast::Stmt>,
    ) -> Vec<Stmt> {
        let mut typed = Vec::new();
        statements.into_iter().for_each(|it| self.statement(it, &mut typed));
        typed
    }

    fn statement(&mut self, statement: ast::Stmt, typed: &mut Vec<Stmt>) {
        let at = span(&statement);
        let kind = match statement {
            ast::Stmt::Block(block) => {
                return block.statements().for_each(|it| self.statement(it, typed));
            }
            ast::Stmt::Labeled(labeled) => {
                typed.extend(labeled.label().and_then(|label| self.place_label(&label)));
                return labeled.statement().into_iter().for_each(|it| self.statement(it, typed));
            }
            ast::Stmt::Assign(it) => self.assignment(it.target(), it.operator(), it.value(), at),
            ast::Stmt::Call(call) => self.call_statement(&call),
            ast::Stmt::If(if_node) => StmtKind::If {
                condition: self.value_as(if_node.condition(), &Type::Boolean, at),
                then: self.statements(if_node.then_branch()),
                otherwise: self.statements(if_node.else_branch()),
            },
            ast::Stmt::Case(case) => self.case_statement(&case),
            ast::Stmt::While(loop_stmt) => self.while_statement(&loop_stmt),
            ast::Stmt::Repeat(loop_stmt) => self.repeat_statement(&loop_stmt),
            ast::Stmt::For(loop_stmt) => self.for_statement(&loop_stmt),
            ast::Stmt::ForIn(loop_stmt) => self.for_in_statement(&loop_stmt),
            ast::Stmt::With(with) => self.with_statement(&with),
            ast::Stmt::Try(try_stmt) => self.try_statement(&try_stmt),
            ast::Stmt::Raise(raise) => self.raise_statement(&raise),
            ast::Stmt::Asm(_) => StmtKind::Error,
            ast::Stmt::Goto(jump) => self.goto(&jump).unwrap_or(StmtKind::Error),
        };
        typed.push(Stmt { kind, span: at });
    }

    fn call_statement(&mut self, written: &ast::CallStmt) -> StmtKind {
        let at = span(written);
        let call = self.call(written.callee(), written.arg_list(), at);
        if self.is_iso && !matches!(call.ty, Type::Void | Type::Error) {
            self.builder
                .error(codes::MISUSED_NAME, at, "a call of a function is not a statement")
                .help("ISO 7185 requires its result to be used");
            return StmtKind::Error;
        }
        StmtKind::Call(call)
    }

    pub(super) fn assignment(
        &mut self,
        target: Option<ast::Expr>,
        operator: Option<SyntaxToken>,
        value: Option<ast::Expr>,
        at: Span,
    ) -> StmtKind {
        if let Some(call) =
            target.as_ref().and_then(|it| self.assignment_to_builtin(it, &value, at))
        {
            return StmtKind::Call(call);
        }
        let is_compound = operator.as_ref().is_some_and(|it| it.text() != ":=");
        let target = match self.assignment_target(target, &value, is_compound, at) {
            Ok(variable) => variable,
            Err(call) => return StmtKind::Call(call),
        };
        if let Type::Descriptor(_) = target.ty {
            return self.copy_elements(target, value, at);
        }
        let target = self.expect_target(target);
        if target.is_error() {
            // Without the target's type, a routine's name may be meant as a call or as a value.
            match value.as_ref().and_then(|it| self.as_name(it)) {
                Some(name) => _ = self.resolve(&name, Role::Read),
                None => _ = self.value(value, at),
            }
            return StmtKind::Error;
        }
        let mut value = self.value_for(value, &target.ty, at);
        let compound = operator.and_then(|token| match token.kind() {
            SyntaxKind::PLUS_ASSIGN => Some((SyntaxKind::PLUS, token)),
            SyntaxKind::MINUS_ASSIGN => Some((SyntaxKind::MINUS, token)),
            SyntaxKind::TIMES_ASSIGN => Some((SyntaxKind::TIMES, token)),
            SyntaxKind::SLASH_ASSIGN => Some((SyntaxKind::SLASH, token)),
            _ => None,
        });
        if let Some((operator, written)) = &compound {
            let old = Expr::new(ExprKind::Previous, target.ty.clone(), target.span);
            value = self.binary(*operator, written, old, value);
        }
        if !self.is_iso
            && types::component(&value.ty).is_some()
            && self.relations().is_same(&value.ty, &target.ty)
        {
            let copy =
                ExprKind::Builtin(Meaning::Transfer(Transfer::CopyFrom), vec![target, value]);
            return StmtKind::Call(Expr::new(copy, Type::Void, at));
        }
        let value = self.expect_assignable(value, &target.ty);
        StmtKind::Assign(Assignment {
            target,
            is_compound: compound.is_some() && !value.is_error(),
            value,
        })
    }

    fn copy_elements(&mut self, target: Expr, value: Option<ast::Expr>, at: Span) -> StmtKind {
        let source = self.value(value, at);
        if types::is_open_array(&target.ty) || types::contains_file(&target.ty) {
            self.mismatch(target.span, "this array can be assigned only element by element");
        } else if target.ty != source.ty && !source.is_error() {
            self.report_mismatch(&source, &target.ty);
        }
        StmtKind::CopyElements { target, source }
    }

    fn with_statement(&mut self, with: &ast::WithStmt) -> StmtKind {
        let (at, mut records, knew_all_names) = (span(with), Vec::new(), self.knows_all_names);
        for written in with.records() {
            let scope = Span::new(written.syntax().text_range().end(), at.end());
            let record = self.expression(Some(written), Role::Passed, at);
            let record = match self.open_object(record, scope) {
                Ok(object) => {
                    records.push(object);
                    continue;
                }
                Err(record) => record,
            };
            if !types::is_record(&record.ty) {
                self.report_not_record(&record);
                // Otherwise each of its fields would be reported as an unknown name.
                self.knows_all_names = false;
                break;
            }
            if self.is_iso && !record.is_variable() {
                self.mismatch(record.span, "a variable is needed here");
            }
            let read_only = !record.is_variable() || record.read_only_root().is_some();
            let alias = self.builder.internal(DeclarationKind::Alias, record.ty.clone());
            self.builder
                .open_record(Arc::new(Declaration { read_only, ..(*alias).clone() }), scope);
            records.push((alias.id, record));
        }
        let body = self.statements(with.body());
        self.knows_all_names = knew_all_names;
        records.iter().for_each(|_| self.builder.close_scope());
        StmtKind::With { records, body }
    }

    fn report_not_record(&mut self, value: &Expr) {
        if !value.is_error() {
            let message =
                format!("a record is needed here, but this is {}", types::noun(&value.ty));
            let fix = self.missing_caret(value, types::is_record);
            self.builder.error(codes::TYPE_MISMATCH, value.span, message).fixes.extend(fix);
        }
    }
}
