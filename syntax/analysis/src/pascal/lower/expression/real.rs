//! Arithmetic on reals, in the sizes that Free Pascal has.
//!
//! The checker gives each operation its size: `single`, `double` or `extended`. The machine has only
//! doubles. Where those would give another result, the expression becomes a *formula*, which the
//! runtime evaluates with more digits and rounds after each step.

use std::sync::Arc;

use blockscope_ir::native::{FloatOp as Step, MathOp, Precision, StringOp};
use blockscope_ir::{BinaryOp, Constant, Expr, ExprKind, Native, Span, Type, UnaryOp};

use super::residual::residual;
use crate::pascal::builtin::meaning::{Meaning, Numeric};
use crate::pascal::lower::{Lowering, Purpose, code};
use crate::pascal::typed::{self, ExprKind as Typed, Operator, PrefixOp};
use crate::pascal::types;

/// A real expression, before it is decided whether doubles can compute it.
pub(in crate::pascal::lower) struct Real {
    node: Node,
    span: Span,
    /// Whether doubles would give another result.
    needs_formula: bool,
    /// Whether its value may have more digits than a double holds.
    is_extended: bool,
    /// Whether it uses an `extended` of which the machine holds only a double's digits.
    is_inexact: bool,
}

enum Node {
    Double(Expr),
    /// An `extended` constant, and the double that is nearest to it.
    Constant(Expr, f64),
    /// A change of sign has no size, since it never rounds.
    Unary(UnaryOp, Box<Real>, Option<Precision>),
    Square(Box<Real>, Precision),
    /// A function of the runtime, which gives an `extended`.
    Math(MathOp, Vec<Real>),
    /// A `currency`, whose double is only near to its value.
    Currency(Expr),
    Binary(BinaryOp, Box<Real>, Box<Real>, Precision),
}

/// Steps in postfix order, and the doubles that they take.
#[derive(Default)]
struct Formula {
    steps: Vec<Step>,
    operands: Vec<Expr>,
}

/// Whether an expression is an operation that a formula has a step for.
pub(super) fn is_operation(expr: &typed::Expr) -> bool {
    use {Meaning::Numeric as Function, Numeric::*};
    types::precision(&expr.ty).is_some()
        && match expr.kind {
            Typed::Binary(Operator::Real(_), ..)
            | Typed::Prefix(PrefixOp::Negate, _)
            | Typed::Builtin(Function(Abs | Sqr), _) => true,
            Typed::Builtin(meaning, _) => meaning.is_real_operation(),
            _ => false,
        }
}

impl Lowering<'_, '_> {
    /// Lowers a number that is used as a real.
    pub(in crate::pascal::lower) fn real(&mut self, expr: &typed::Expr) -> Real {
        let (at, Some(size)) = (expr.span, types::precision(&expr.ty)) else {
            return Real::double(code::as_real(self.value(expr)));
        };
        let node = match &expr.kind {
            Typed::Paren(inner) => return Real { span: at, ..self.real(inner) },
            Typed::Coerce(inner) if size == Precision::Extended => {
                return Real { span: at, is_extended: true, ..self.real(inner) };
            }
            Typed::Prefix(PrefixOp::Negate, operand) => match operand.without_parentheses().kind {
                Typed::Literal(Constant::Real(value)) => {
                    return self.real_operand(Expr::real(-value, at), size);
                }
                _ => Node::Unary(UnaryOp::Negate, Box::new(self.real(operand)), None),
            },
            Typed::Binary(Operator::Real(op), left, right) => {
                Node::Binary(*op, Box::new(self.real(left)), Box::new(self.real(right)), size)
            }
            Typed::Builtin(Meaning::Pure(StringOp::Math(op)), arguments) if is_operation(expr) => {
                Node::Math(*op, arguments.iter().map(|it| self.real(it)).collect())
            }
            Typed::Builtin(meaning, arguments) if is_operation(expr) => {
                let operand = Box::new(self.real(&arguments[0]));
                match meaning {
                    Meaning::Unary(op) => Node::Unary(*op, operand, Some(size)),
                    Meaning::Numeric(Numeric::Abs) => Node::Unary(UnaryOp::Abs, operand, None),
                    _ => Node::Square(operand, size),
                }
            }
            _ => {
                let value = self.value(expr);
                return self.real_operand(value, size);
            }
        };
        let real = Real::operation(node, at);
        // The machine is faster than a formula at a part that has only doubles.
        if size == Precision::Double && !real.needs_formula {
            Real::double(self.in_doubles(real))
        } else {
            real
        }
    }

    fn real_operand(&self, value: Expr, size: Precision) -> Real {
        if size == Precision::Currency {
            let node = Node::Currency(value.clone());
            return Real { node, needs_formula: true, is_extended: true, ..Real::double(value) };
        }
        match self.fold(&value).filter(|_| size == Precision::Extended) {
            Some(Constant::Real(nearest)) => Real {
                node: Node::Constant(value.clone(), nearest),
                is_extended: true,
                ..Real::double(value)
            },
            _ => Real { is_inexact: size == Precision::Extended, ..Real::double(value) },
        }
    }

    fn uses_formulas(&self) -> bool {
        matches!(self.purpose, Purpose::Run(_))
    }

    /// The value, rounded to a double.
    pub(in crate::pascal::lower) fn finish_real(&mut self, real: Real) -> Expr {
        if !(real.needs_formula && self.uses_formulas()) {
            return self.in_doubles(real);
        }
        let (at, mut formula) = (real.span, Formula::default());
        formula.add(real);
        formula.into_value(at)
    }

    /// `trunc` or `round`, as `op` and as `step`. A formula takes the step before digits are lost.
    pub(in crate::pascal::lower) fn whole_number(
        &mut self,
        real: Real,
        op: UnaryOp,
        step: Step,
        at: Span,
    ) -> Expr {
        let is_operand = matches!(real.node, Node::Double(_) | Node::Constant(..));
        if !(self.uses_formulas() && (real.needs_formula || real.is_extended && !is_operand)) {
            return Expr::unary(op, self.in_doubles(real), Type::Integer, at);
        }
        let mut formula = Formula::default();
        formula.add(real);
        formula.steps.extend([step, Step::Integer]);
        formula.into_call(Native::FloatExpr, Type::Integer, at)
    }

    pub(super) fn compare_reals(&mut self, op: BinaryOp, left: Real, right: Real) -> Expr {
        let needs_digits = [&left, &right].iter().any(|it| it.is_extended || it.needs_formula);
        let op_for_doubles = match right.node {
            _ if matches!((&left.node, &right.node), (Node::Currency(_), Node::Currency(_))) => {
                Some(op)
            }
            _ if !needs_digits || left.is_inexact || right.is_inexact || !self.uses_formulas() => {
                Some(op)
            }
            // As in `while abs(step) > 0.001`, which is too common to be slow.
            Node::Constant(_, nearest) if !left.is_extended && !left.needs_formula => {
                against_nearest(op, residual(nearest))
            }
            _ => None,
        };
        if let Some(op) = op_for_doubles {
            return code::boolean_op(op, self.in_doubles(left), self.in_doubles(right));
        }
        let (at, mut formula) = (left.span.cover(right.span), Formula::default());
        formula.add(left);
        formula.add(right);
        formula.steps.push(Step::Compare);
        code::boolean_op(op, formula.into_value(at), Expr::real(0.0, at))
    }

    /// Rounds a double to the precision of a `single`.
    pub(super) fn round_to_single(&self, value: Expr) -> Expr {
        let at = value.span;
        match self.fold(&value) {
            Some(Constant::Real(known)) if (known as f32).is_finite() => {
                Expr::real(f64::from(known as f32), at)
            }
            _ => Formula { steps: vec![Step::Operand, Step::Single], operands: vec![value] }
                .into_value(at),
        }
    }

    pub(super) fn round_to_currency(&self, value: Expr) -> Expr {
        let at = value.span;
        match self.fold(&value) {
            Some(Constant::Real(known)) if known.abs() < 1e9 => {
                Expr::real((known * 1e4).round_ties_even() / 1e4, at)
            }
            _ => Formula { steps: vec![Step::Operand, Step::Currency], operands: vec![value] }
                .into_value(at),
        }
    }

    fn in_doubles(&mut self, real: Real) -> Expr {
        let at = real.span;
        let value = match real.node {
            Node::Double(value) | Node::Constant(value, _) | Node::Currency(value) => value,
            Node::Math(op, operands) => {
                let operands = operands.into_iter().map(|it| self.in_doubles(it)).collect();
                code::string_op(StringOp::Math(op), operands, Type::Real, at)
            }
            Node::Unary(op, operand, _) => {
                Expr::unary(op, self.in_doubles(*operand), Type::Real, at)
            }
            Node::Binary(op, left, right, _) => {
                Expr::binary(op, self.in_doubles(*left), self.in_doubles(*right), Type::Real)
            }
            Node::Square(operand, _) => {
                let (value, mut before) = (self.in_doubles(*operand), Vec::new());
                let value = Expr { span: at, ..self.simplify(value, &mut before) };
                if self.is_iso {
                    let size = Expr::unary(UnaryOp::Abs, value.clone(), Type::Real, at);
                    let is_large =
                        code::boolean_op(BinaryOp::Greater, size, Expr::real(f64::MAX.sqrt(), at));
                    before.push(code::fail_if(
                        is_large,
                        "the square of {} is too large",
                        vec![value.clone()],
                    ));
                }
                Expr::binary(BinaryOp::Multiply, value.clone(), value, Type::Real).after(before)
            }
        };
        Expr { span: at, ..value }
    }
}

impl Real {
    fn double(value: Expr) -> Real {
        Real {
            span: value.span,
            node: Node::Double(value),
            needs_formula: false,
            is_extended: false,
            is_inexact: false,
        }
    }

    fn operation(node: Node, span: Span) -> Real {
        let (operands, size) = match &node {
            Node::Unary(_, operand, size) => ([&**operand; 2], *size),
            Node::Square(operand, size) => ([&**operand; 2], Some(*size)),
            Node::Binary(_, left, right, size) => ([&**left, &**right], Some(*size)),
            Node::Math(_, all) => ([&all[0], &all[all.len() - 1]], Some(Precision::Extended)),
            Node::Double(_) | Node::Constant(..) | Node::Currency(_) => {
                unreachable!("an operand is no operation")
            }
        };
        let any = |has: fn(&Real) -> bool| operands.iter().any(|it| has(it));
        let rounds_otherwise =
            size.is_some_and(|size| size == Precision::Single || any(|it| it.is_extended));
        Real {
            needs_formula: rounds_otherwise || any(|it| it.needs_formula),
            is_extended: size.map_or(any(|it| it.is_extended), |size| size >= Precision::Extended),
            is_inexact: any(|it| it.is_inexact),
            node,
            span,
        }
    }

    /// Whether it is an `extended` that is computed to full precision, so all its digits can be
    /// written.
    pub(in crate::pascal::lower) fn has_extended_digits(&self) -> bool {
        self.is_extended && !self.is_inexact
    }

    /// The text that `write` makes of it, given a width and decimals.
    pub(in crate::pascal::lower) fn into_text(self, format: Vec<Expr>) -> Expr {
        let (at, mut formula) = (self.span, Formula::default());
        formula.add(self);
        formula.operands.extend(format);
        formula.into_call(Native::ShowFloatExpr, Type::STRING, at)
    }
}

impl Formula {
    fn add(&mut self, real: Real) {
        let (step, size) = match real.node {
            Node::Double(value) => {
                self.operands.push(value);
                (Step::Operand, None)
            }
            Node::Constant(_, nearest) => {
                self.operands
                    .extend([nearest, residual(nearest)].map(|it| Expr::real(it, real.span)));
                (Step::Constant, None)
            }
            Node::Unary(op, operand, size) => {
                self.add(*operand);
                (unary_step(op), size)
            }
            Node::Currency(value) => {
                self.operands.push(value);
                self.steps.push(Step::Operand);
                (Step::Currency, None)
            }
            Node::Math(op, operands) => {
                operands.into_iter().for_each(|it| self.add(it));
                match op {
                    MathOp::Whole => (Step::Truncate, None),
                    MathOp::Fraction => (Step::Fraction, None),
                    _ => (Step::Power, None),
                }
            }
            Node::Square(operand, size) => {
                self.add(*operand);
                (Step::Square, Some(size))
            }
            Node::Binary(op, left, right, size) => {
                self.add(*left);
                self.add(*right);
                (binary_step(op), Some(size))
            }
        };
        self.steps.push(step);
        self.steps.extend(size.map(|size| match size {
            Precision::Single => Step::Single,
            Precision::Double => Step::Double,
            Precision::Extended => Step::Extended,
            Precision::Currency => Step::Scaled,
        }));
    }

    fn into_value(self, at: Span) -> Expr {
        self.into_call(Native::FloatExpr, Type::Real, at)
    }

    fn into_call(self, native: fn(Arc<[Step]>) -> Native, ty: Type, at: Span) -> Expr {
        Expr::new(ExprKind::Native(native(self.steps.into()), self.operands), ty, at)
    }
}

/// The comparison with a constant's nearest double that means the same as one with the constant.
fn against_nearest(op: BinaryOp, residual: f64) -> Option<BinaryOp> {
    use BinaryOp::*;
    Some(match op {
        _ if residual == 0.0 => op,
        Less | LessEqual if residual > 0.0 => LessEqual,
        Less | LessEqual => Less,
        Greater | GreaterEqual if residual > 0.0 => Greater,
        Greater | GreaterEqual => GreaterEqual,
        _ => return None,
    })
}

fn binary_step(op: BinaryOp) -> Step {
    match op {
        BinaryOp::Add => Step::Add,
        BinaryOp::Subtract => Step::Subtract,
        BinaryOp::Multiply => Step::Multiply,
        BinaryOp::Divide => Step::Divide,
        _ => unreachable!("{op:?} is no operation on reals"),
    }
}

fn unary_step(op: UnaryOp) -> Step {
    match op {
        UnaryOp::Negate => Step::Negate,
        UnaryOp::Abs => Step::Abs,
        UnaryOp::Sqrt => Step::Sqrt,
        UnaryOp::Sin => Step::Sin,
        UnaryOp::Cos => Step::Cos,
        UnaryOp::Arctan => Step::Arctan,
        UnaryOp::Ln => Step::Ln,
        UnaryOp::Exp => Step::Exp,
        _ => unreachable!("{op:?} gives no real"),
    }
}
