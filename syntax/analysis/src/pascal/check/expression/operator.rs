//! Operators, and the types of their results.

use blockscope_ir::{BinaryOp, Constant, Type};
use blockscope_tree::pascal::ast;
use blockscope_tree::{SyntaxElement, SyntaxKind, SyntaxToken};

use super::{field, parenthesized};
use crate::Role;
use crate::binder::{MAX_NESTING, relation, span};
use crate::codes;
use crate::pascal::check::Checker;
use crate::pascal::typed::{Expr, ExprKind, Operator, PrefixOp};
use crate::pascal::types;

impl Checker<'_, '_> {
    pub(super) fn operators(&mut self, chain: &ast::BinaryExpr) -> Expr {
        let (mut left, mut parts) = (self.value(chain.first(), span(chain)), Vec::new());
        for (count, (operator, right)) in (1..).zip(chain.rest()) {
            if count % MAX_NESTING == 0 {
                left = self.end_part(left, &mut parts);
            }
            let expected = if let Type::Dynamic(_) = left.ty { &Type::Error } else { &left.ty };
            let right = self.value_for(right, expected, operator.text_range());
            left = self.binary(operator.kind(), &operator, left, right);
            self.builder.note_type(left.span, &left.ty);
        }
        if parts.is_empty() || left.is_error() {
            return left;
        }
        let (ty, at) = (left.ty.clone(), left.span);
        parts.push(left);
        Expr::new(ExprKind::Chain(parts), ty, at)
    }

    /// Ends a part of a long chain of operators, and gives the left operand of the next part. A
    /// constant must stay one, so it is replaced by its value.
    fn end_part(&self, part: Expr, parts: &mut Vec<Expr>) -> Expr {
        let (ty, at) = (part.ty.clone(), part.span);
        let kind = match parts.is_empty().then(|| self.evaluate(&part)).flatten() {
            Some(value @ (Constant::Integer(_) | Constant::String(_))) => ExprKind::Literal(value),
            _ => {
                parts.push(part);
                ExprKind::Previous
            }
        };
        Expr::new(kind, ty, at)
    }

    /// `written` is the operator's token, which for `+=` is not of its kind.
    pub(in crate::pascal::check) fn binary(
        &mut self,
        operator: SyntaxKind,
        written: &SyntaxToken,
        left: Expr,
        right: Expr,
    ) -> Expr {
        let at = left.span.cover(right.span);
        if left.is_error() || right.is_error() {
            return Expr::error(at);
        }
        if self.is_pointer_operation(operator, &left.ty, &right.ty) {
            return self.pointer_operation(operator, left, right);
        }
        if self.is_wide_operation(operator, &left.ty, &right.ty) {
            return self.wide_operation(operator, left, right);
        }
        let [left, right] = [left, right].map(code_of_method_pointer);
        let (left, right) = self.converted_operands(operator, left, right);
        let chosen = match relation(operator) {
            None if matches!(operator, SyntaxKind::IS | SyntaxKind::AS) => {
                return self.type_test(operator, left, right);
            }
            None if operator == SyntaxKind::IN_KW && !types::is_record(&right.ty) => {
                return self.membership(left, right);
            }
            None => self.operation(operator, &left, &right),
            Some(op) => self.comparison(op, &left, &right).map(|it| (it, Type::Boolean)),
        };
        match chosen {
            Some((op, ty)) => {
                Expr::new(ExprKind::Binary(op, Box::new(left), Box::new(right)), ty, at)
            }
            None => {
                self.declared_operator(written, vec![left, right], at).unwrap_or_else(|operands| {
                    self.report_operands(operator, written, &operands[0], &operands[1]);
                    Expr::error(at)
                })
            }
        }
    }

    fn membership(&mut self, member: Expr, set: Expr) -> Expr {
        let at = member.span.cover(set.span);
        let member = match &set.ty {
            Type::Set { base, .. } if **base == Type::Void => self.expect_ordinal(member),
            Type::Set { base, .. } => self.expect_like(member, base),
            other => return self.report_expected(set.span, other, "a set"),
        };
        Expr::new(
            ExprKind::Binary(Operator::In, Box::new(member), Box::new(set)),
            Type::Boolean,
            at,
        )
    }

    fn comparison(&self, op: BinaryOp, left: &Expr, right: &Expr) -> Option<Operator> {
        let relations = self.relations();
        let is_allowed = match (left.ty.base(), right.ty.base()) {
            (Type::Real, other) | (other, Type::Real) if types::is_number(other) => {
                return Some(Operator::CompareReals(op));
            }
            _ if left.ty.is_qword() && right.ty.is_qword() => return Some(Operator::Unsigned(op)),
            (one, other) if one.is_ordinal() && one == other => true,
            _ if relations.is_stringlike(&left.ty) && relations.is_stringlike(&right.ty) => {
                let fits = !self.is_iso || self.known_length(left) == self.known_length(right);
                return fits.then_some(Operator::CompareStrings(op));
            }
            (one, other) if relations.descends(one, other) || relations.descends(other, one) => {
                !matches!(one, Type::Record(_))
                    && matches!(op, BinaryOp::Equal | BinaryOp::NotEqual)
            }
            _ if !relations.is_compatible(&left.ty, &right.ty) => false,
            (Type::Set { .. }, _) => !matches!(op, BinaryOp::Less | BinaryOp::Greater),
            (ty, _) if types::can_be_nil(ty) => {
                matches!(op, BinaryOp::Equal | BinaryOp::NotEqual)
            }
            _ => false,
        };
        is_allowed.then_some(Operator::Direct(op))
    }

    /// What an operator other than a comparison means for these operands, and its result's type.
    fn operation(
        &self,
        operator: SyntaxKind,
        left: &Expr,
        right: &Expr,
    ) -> Option<(Operator, Type)> {
        use SyntaxKind::*;
        let both = |is: fn(&Type) -> bool| is(&left.ty) && is(&right.ty);
        let (integers, numbers, relations) =
            (both(types::is_integer), both(types::is_number), self.relations());
        let arithmetic = match operator {
            PLUS => Some(BinaryOp::Add),
            MINUS => Some(BinaryOp::Subtract),
            TIMES => Some(BinaryOp::Multiply),
            _ => None,
        };
        let real = || types::widest_real([&left.ty, &right.ty]);
        Some(match (operator, arithmetic) {
            (_, Some(op)) if both(Type::is_qword) => (Operator::Unsigned(op), types::qword()),
            (DIV, _) if both(Type::is_qword) => {
                (Operator::Unsigned(BinaryOp::Quotient), types::qword())
            }
            (MOD, _) if both(Type::is_qword) => {
                (Operator::Unsigned(BinaryOp::Remainder), types::qword())
            }
            (_, Some(op)) if integers => (Operator::Integer(op), Type::Integer),
            (_, Some(op)) if numbers => (Operator::Real(op), real()),
            (SLASH, _) if numbers => (Operator::Real(BinaryOp::Divide), real()),
            (DIV, _) if integers => (Operator::Direct(BinaryOp::Quotient), Type::Integer),
            (MOD, _) if integers && self.is_iso => {
                (Operator::Direct(BinaryOp::Modulo), Type::Integer)
            }
            (MOD, _) if integers => (Operator::Direct(BinaryOp::Remainder), Type::Integer),
            (POWER, _) if integers => (Operator::Power, Type::Integer),
            (POWER, _) if numbers => (Operator::Power, self.real_of(types::EXTENDED)),
            (PLUS, _)
                if !self.is_iso
                    && relations.is_stringlike(&left.ty)
                    && relations.is_stringlike(&right.ty) =>
            {
                (Operator::Concatenate, self.joined_string([left, right]))
            }
            (AND | OR | XOR, _) if both(|it| *it.base() == Type::Boolean) => {
                let is_eager = self.is_iso || self.switches_at(left.span).evaluates_both_sides();
                let op = match (operator, is_eager) {
                    (AND, true) => BinaryOp::And,
                    (AND, false) => BinaryOp::AndThen,
                    (OR, true) => BinaryOp::Or,
                    (OR, false) => BinaryOp::OrElse,
                    _ => BinaryOp::NotEqual,
                };
                (Operator::Direct(op), Type::Boolean)
            }
            (AND | OR | XOR | SHIFT_LEFT | SHIFT_RIGHT, _) if integers && !self.is_iso => {
                self.bit_operation(operator, left, right)
            }
            _ if both(|it| matches!(it, Type::Set { .. }))
                && relations.is_compatible(&left.ty, &right.ty) =>
            {
                let op = match operator {
                    SYMMETRIC_DIFFERENCE => Operator::SymmetricDifference,
                    _ => Operator::Direct(arithmetic?),
                };
                (op, types::combined_set(&left.ty, &right.ty))
            }
            _ => return None,
        })
    }

    /// Operands of at most 32 bits give a result of 32, but two constants give one of 64.
    fn bit_operation(&self, operator: SyntaxKind, left: &Expr, right: &Expr) -> (Operator, Type) {
        let [left, right] = [left, right].map(|it| (&it.ty, self.evaluate_ordinal(it)));
        let is_constant = left.1.is_some() && right.1.is_some();
        let fits = |(ty, value): (&Type, Option<i64>), size: &Type| {
            let is_wide = types::is_sized(ty) && types::layout::size(ty) > 4;
            let range = value.map(|it| (it, it)).or(ty.bounds()).zip(size.bounds());
            !is_constant
                && !is_wide
                && range.is_some_and(|(it, size)| size.0 <= it.0 && it.1 <= size.1)
        };
        let mut sizes = [types::longword(), types::integer(false)];
        let op = match operator {
            SyntaxKind::AND => Operator::Direct(BinaryOp::BitAnd),
            SyntaxKind::OR => Operator::Direct(BinaryOp::BitOr),
            SyntaxKind::XOR => Operator::Direct(BinaryOp::BitXor),
            SyntaxKind::SHIFT_LEFT => Operator::Shift(BinaryOp::ShiftLeft),
            _ => Operator::Shift(BinaryOp::ShiftRight),
        };
        let is_shift = matches!(op, Operator::Shift(_));
        if left.0.is_qword() || right.0.is_qword() && !is_shift {
            return (op, types::qword());
        }
        // A constant that is shifted is signed if it can be.
        if is_shift && left.1.is_some() {
            sizes.reverse();
        }
        let size =
            sizes.into_iter().find(|size| fits(left, size) && (is_shift || fits(right, size)));
        (op, size.unwrap_or(Type::Integer))
    }

    fn report_operands(
        &mut self,
        operator: SyntaxKind,
        written: &SyntaxToken,
        left: &Expr,
        right: &Expr,
    ) {
        // Missing parentheses are one mistake, however many operators they affect.
        let outer = written.parent().and_then(|it| it.parent());
        let is_test = |it: SyntaxElement| it.kind().is_relation();
        let comparison = outer.filter(|it| it.children_with_tokens().any(is_test));
        let last_error = self.builder.last_error();
        if matches!(operator, AND | OR)
            && comparison
                .as_ref()
                .zip(last_error)
                .is_some_and(|(it, error)| it.text_range().contains_range(error))
        {
            return;
        }
        use SyntaxKind::*;
        if operator.is_relation() && ends_in_bit_operation(left) {
            self.builder
                .error(
                    codes::SYNTAX_ERROR,
                    written.text_range(),
                    "comparisons need parentheses around them here",
                )
                .help("`and` and `or` bind more tightly, so write `(a < b) and (c < d)`");
            return;
        }
        let verb = if operator.is_relation() { "compare" } else { "combine" };
        let message = match (
            [left, right].map(|it| self.known_length(it)),
            [left, right].map(|it| types::noun(&it.ty)),
        ) {
            ([Some(left), Some(right)], _) if operator.is_relation() => {
                format!(
                    "`{written}` cannot compare a string of {left} characters with one of {right}"
                )
            }
            (_, [left, right]) if left == right => {
                format!("`{written}` cannot {verb} {left} with another")
            }
            (_, [left, right]) => format!("`{written}` cannot {verb} {left} with {right}"),
        };
        let mut edits = Vec::new();
        let div_helps =
            [left, right].iter().all(|it| self.replace_slashes(it, &mut edits).is_some());
        let diagnostic = self.builder.error(codes::TYPE_MISMATCH, written.text_range(), message);
        match operator {
            AND | OR if comparison.is_some() => {
                diagnostic.help(format!("`{written}` binds more tightly than a comparison; write `(a < b) {written} (c < d)`"));
            }
            DIV | MOD if types::is_number(&left.ty) && types::is_number(&right.ty) => {
                diagnostic.help("`div` and `mod` take integers; `/` divides real numbers");
                if div_helps {
                    diagnostic.fix("Divide with `div`", edits);
                }
            }
            _ if operator.is_relation() && left.ty == Type::Boolean => {
                diagnostic.help("join two comparisons by `and` or `or`, each in parentheses: `(a < b) and (b < c)`");
            }
            _ => {}
        }
    }

    pub(super) fn prefix(&mut self, prefix_expr: &ast::PrefixExpr) -> Expr {
        let (at, operator) = (span(prefix_expr), prefix_expr.operator().map(|token| token.kind()));
        if operator == Some(SyntaxKind::AT) {
            return self.address(prefix_expr.operand(), at);
        }
        let mut operand = self.value(prefix_expr.operand(), at);
        if let Some(written) = prefix_expr.operator().filter(|_| types::is_record(&operand.ty)) {
            match self.declared_operator(&written, vec![operand], at) {
                Ok(call) => return call,
                Err(mut operands) => operand = operands.remove(0),
            }
        }
        let (op, operand) = match operator {
            Some(SyntaxKind::NOT) if !self.is_iso && types::is_integer(&operand.ty) => {
                (PrefixOp::BitNot, operand)
            }
            Some(SyntaxKind::NOT) => (PrefixOp::Not, self.expect_like(operand, &Type::Boolean)),
            Some(SyntaxKind::PLUS) => return parenthesized(self.expect_number(operand), at),
            _ => (PrefixOp::Negate, self.expect_number(operand)),
        };
        let ty = match (op, &operand.ty) {
            (_, Type::Error) => return Expr::error(at),
            (PrefixOp::BitNot, ty) if types::is_sized(ty) => ty.clone(),
            (_, ty) => types::widened(ty),
        };
        Expr::new(ExprKind::Prefix(op, Box::new(operand)), ty, at)
    }
}

/// Method pointers are compared by their routines alone. Any other value is given back.
pub(in crate::pascal::check) fn code_of_method_pointer(value: Expr) -> Expr {
    let at = value.span;
    match types::class::method_signature(&value.ty) {
        Some(_) => field(value, types::class::CODE, Role::Read, at),
        None => value,
    }
}

/// Whether it is `a < b and c`, in which `and` or `or` has taken two integers.
fn ends_in_bit_operation(comparison: &Expr) -> bool {
    let ExprKind::Binary(_, _, last) = &comparison.kind else { return false };
    comparison.ty == Type::Boolean
        && matches!(
            last.kind,
            ExprKind::Binary(Operator::Direct(BinaryOp::BitAnd | BinaryOp::BitOr), ..)
        )
}
