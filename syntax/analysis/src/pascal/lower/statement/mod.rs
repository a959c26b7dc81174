//! Statements.

mod exception;
pub(super) mod jump;
mod loops;

use blockscope_ir::{BinaryOp, CaseArm, DeclId, Expr, Span, Stmt, StmtKind, Stop, Type};

use super::{Lowering, code};
use crate::pascal::typed::{self, Assignment, Case, StmtKind as Typed};

impl Lowering<'_, '_> {
    /// Lowers statements, with a debugger stop before each.
    fn add_statements(&mut self, statements: &[typed::Stmt], code: &mut Vec<Stmt>) {
        for statement in statements {
            if !matches!(statement.kind, Typed::Label(_)) {
                code.push(Stmt::new(StmtKind::Stop(Stop::Statement), statement.span));
            }
            self.statement(statement, code);
        }
    }

    fn statements(&mut self, statements: &[typed::Stmt]) -> Vec<Stmt> {
        let mut code = Vec::new();
        self.add_statements(statements, &mut code);
        code.shrink_to_fit();
        code
    }

    pub(super) fn statement(&mut self, statement: &typed::Stmt, code: &mut Vec<Stmt>) {
        let at = statement.span;
        let kind = match &statement.kind {
            Typed::Assign(assignment) => return self.assignment(assignment, at, code),
            Typed::CopyElements { target, source } => StmtKind::CopyElements {
                target: Box::new(self.value(target)),
                source: Box::new(self.value(source)),
            },
            Typed::Call(call) => return self.effect(call, code),
            Typed::If { condition, then, otherwise } => StmtKind::If {
                condition: self.value(condition),
                then: self.statements(then),
                otherwise: self.statements(otherwise),
            },
            Typed::Case(case) => {
                let selector = self.value(&case.selector);
                self.case(selector, case, case.arms.iter().map(|arm| arm.0.clone()))
            }
            Typed::StringCase(case) => {
                let selector = self.matching_arm(case, code);
                self.case(selector, case, (1..).map(|number| vec![(number, number)]))
            }
            Typed::While { condition, body } => return self.while_loop(condition, body, at, code),
            Typed::Repeat { body, condition, test } => {
                return self.repeat_loop(body, (condition, *test), at, code);
            }
            Typed::For(loop_stmt) => return self.for_loop(loop_stmt, at, code),
            Typed::ForIn(loop_stmt) => return self.for_in_loop(loop_stmt, at, code),
            Typed::With { records, body } => return self.with(records, body, at, code),
            Typed::TryExcept { body, handlers, release } => {
                self.try_except(body, handlers, release)
            }
            Typed::TryFinally { body, keyword, finally } => {
                self.try_finally(body, *keyword, finally)
            }
            Typed::Raise(object) => StmtKind::Raise(object.as_ref().map(|it| self.value(it))),
            Typed::Goto(label, name) => StmtKind::Goto(Expr::closure(label, *name)),
            Typed::Label(label) => StmtKind::Label(*label),
            Typed::Error => return,
        };
        code.push(Stmt::new(kind, at));
    }

    fn assignment(&mut self, assignment: &Assignment, at: Span, code: &mut Vec<Stmt>) {
        if !assignment.is_compound && self.casts_pointer(&assignment.target).is_some() {
            let value = self.value(&assignment.value);
            return self.assign(&assignment.target, value, code);
        }
        let target = if assignment.is_compound {
            let (target, old) = self.load_for_update(&assignment.target, code);
            self.previous = Some(old);
            target
        } else {
            self.place(&assignment.target)
        };
        let value = self.value(&assignment.value);
        self.store(target, value, code);
        if let Some(last @ Stmt { kind: StmtKind::Assign { .. }, .. }) = code.last_mut() {
            last.span = at;
        }
    }

    /// `values` gives the ordinals of each arm.
    fn case<Label>(
        &mut self,
        selector: Expr,
        case: &Case<Label>,
        values: impl Iterator<Item = Vec<(i64, i64)>>,
    ) -> StmtKind {
        let arms = case
            .arms
            .iter()
            .zip(values)
            .map(|((_, body), values)| CaseArm { values, body: self.statements(body) })
            .collect();
        let otherwise = case.otherwise.as_ref().map(|it| self.statements(it));
        // A value without an arm is an error only in ISO 7185.
        StmtKind::Case { selector, arms, otherwise: otherwise.or((!self.is_iso).then(Vec::new)) }
    }

    /// The number of the first arm, from 1, that has the string among its labels, or else 0.
    fn matching_arm(
        &mut self,
        case: &Case<(typed::Expr, Option<typed::Expr>)>,
        code: &mut Vec<Stmt>,
    ) -> Expr {
        let (at, text) = (case.selector.span, self.value(&case.selector));
        let (text, found) = (self.save(text, code), self.temporary(Type::Integer, at));
        code.push(code::assign(&found, Expr::integer(0, at)));
        for (index, (labels, _)) in case.arms.iter().enumerate().rev() {
            let mut compare = |op, label| code::boolean_op(op, text.clone(), self.value(label));
            let tests = labels.iter().map(|(first, last)| match last {
                Some(last) => code::boolean_op(
                    BinaryOp::AndThen,
                    compare(BinaryOp::GreaterEqual, first),
                    compare(BinaryOp::LessEqual, last),
                ),
                None => compare(BinaryOp::Equal, first),
            });
            let choose = code::assign(&found, Expr::integer(index as i64 + 1, at));
            code.push(code::if_then(code::any(tests.collect(), at), vec![choose]));
        }
        found.load()
    }

    fn with(
        &mut self,
        records: &[(DeclId, typed::Expr)],
        body: &[typed::Stmt],
        at: Span,
        code: &mut Vec<Stmt>,
    ) {
        for &(alias, ref record) in records {
            code.push(Stmt::new(StmtKind::Bind { alias, place: Some(self.place(record)) }, at));
        }
        self.add_statements(body, code);
        // ISO 7185's checks ask whether something still refers to a variable.
        for &(alias, _) in records.iter().filter(|_| self.is_iso) {
            code.push(Stmt::new(StmtKind::Bind { alias, place: None }, at));
            self.jumps.aliases.push((alias, at));
        }
    }
}
