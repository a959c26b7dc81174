//! The sizes in which Free Pascal works out reals.
//!
//! A constant is a `single` if that holds it exactly, and else an `extended`. An operator works in
//! the larger size of its operands. The machine has only doubles, so where that would change the
//! result, an expression becomes a formula for the runtime.

use blockscope_ir::native::{FormulaStep as Step, Precision, TextOp};
use blockscope_ir::{BinaryOp, Constant, Expr, ExprKind, Span, Stmt, StmtKind, Type, UnaryOp};

use crate::pascal::{Lowering, code};

#[derive(Default)]
struct Formula<'e> {
    steps: Vec<Step>,
    operands: Vec<Operand<'e>>,
    /// Whether doubles would give another result.
    is_needed: bool,
    /// Whether an operand is an `extended` of which the machine has only a double's digits.
    is_rough: bool,
}

enum Operand<'e> {
    Value(&'e Expr),
    Constant(f64),
}

/// What is known of a part of a formula.
#[derive(Clone, Copy)]
struct Part {
    /// An integer has none.
    size: Option<Precision>,
    /// Whether it may have more digits than a double.
    is_wide: bool,
}

impl<'e> Formula<'e> {
    fn operand(&mut self, value: &'e Expr, size: Option<Precision>) -> Part {
        self.steps.push(Step::Operand);
        self.operands.push(Operand::Value(value));
        Part { size, is_wide: false }
    }

    fn step(&mut self, step: Step, size: Precision, operands: &[Part]) -> Part {
        let rounding = match size {
            Precision::Single => Step::Single,
            Precision::Double => Step::Double,
            Precision::Extended => Step::Extended,
        };
        self.steps.extend([step, rounding]);
        self.is_needed |= size == Precision::Single || operands.iter().any(|it| it.is_wide);
        Part { size: Some(size), is_wide: size == Precision::Extended }
    }

    fn into_arguments(self, at: Span) -> Vec<Expr> {
        let steps: Vec<_> = self.steps.into_iter().map(|it| it as u8).collect();
        let operands = self.operands.into_iter().map(|it| match it {
            Operand::Value(value) => value.clone(),
            Operand::Constant(value) => Expr::real(value, at),
        });
        std::iter::once(Expr::text(&steps, at)).chain(operands).collect()
    }

    fn into_value(self, at: Span) -> Expr {
        code::text_op(TextOp::Formula, self.into_arguments(at), Type::Real, at)
    }
}

impl Lowering<'_, '_> {
    /// A number as a real that still shows whether it was an integer, since `n / 2` is a double
    /// but `n / 2.0` a `single`.
    pub(super) fn real_operand(&self, value: Expr) -> Expr {
        let at = value.span;
        match value.as_integer() {
            Some(_) if !self.is_iso => {
                Expr::new(ExprKind::Convert(Box::new(value)), Type::Real, at)
            }
            _ => value.convert(Type::Real),
        }
    }

    /// The size of a real, which decides how it is written.
    pub(in crate::pascal) fn precision(&self, value: &Expr) -> Precision {
        self.add(value, &mut Formula::default()).size.unwrap_or(Precision::Double)
    }

    /// A value as it is stored or passed on.
    pub(in crate::pascal) fn worked_out(&self, value: Expr) -> Expr {
        match self.formula(&value) {
            Some((formula, _)) if formula.is_needed => formula.into_value(value.span),
            _ => value,
        }
    }

    /// A real as `trunc` or `round` is to see it.
    pub(in crate::pascal) fn made_whole(&self, value: Expr, how: Step) -> Expr {
        match self.formula(&value) {
            // A constant must stay one, as it may be the bound of an array.
            Some((mut formula, _)) if formula.is_needed && self.fold(&value).is_none() => {
                formula.steps.push(how);
                formula.into_value(value.span)
            }
            _ => value,
        }
    }

    /// Compares two reals.
    pub(super) fn compared(&self, op: BinaryOp, left: Expr, right: Expr) -> Expr {
        if self.is_iso || self.fold(&left).is_some() && self.fold(&right).is_some() {
            return code::test(op, left, right);
        }
        let mut formula = Formula::default();
        let parts = [&left, &right].map(|it| self.add(it, &mut formula));
        let is_wide = parts.iter().any(|it| it.is_wide);
        if formula.is_rough || !is_wide && !formula.is_needed {
            return code::test(op, left, right);
        }
        // A double against a constant, as in `while abs(step) > 0.001`, needs no slow formula.
        if let [Operand::Value(_), .., Operand::Constant(missing)] = formula.operands[..]
            && !formula.is_needed
            && !parts[0].is_wide
            && formula.steps.last() == Some(&Step::Constant)
            && let Some(op) = against_nearest(op, missing)
        {
            return code::test(op, left, right);
        }
        let at = left.span.cover(right.span);
        formula.steps.push(Step::Subtract);
        code::test(op, formula.into_value(at), Expr::real(0.0, at))
    }

    /// The text that `write` makes of an `extended`, if all its digits can be known.
    pub(in crate::pascal) fn shown_in_full(&self, value: &Expr, format: &[Expr]) -> Option<Expr> {
        let (formula, _) = self.formula(value).filter(|it| it.1.is_wide && !it.0.is_rough)?;
        let mut arguments = formula.into_arguments(value.span);
        arguments.extend_from_slice(format);
        Some(code::text_op(TextOp::ShowFormula, arguments, Type::TEXT, value.span))
    }

    fn formula<'e>(&self, value: &'e Expr) -> Option<(Formula<'e>, Part)> {
        (!self.is_iso && value.ty == Type::Real).then(|| {
            let mut formula = Formula::default();
            let whole = self.add(value, &mut formula);
            (formula, whole)
        })
    }

    fn add<'e>(&self, value: &'e Expr, formula: &mut Formula<'e>) -> Part {
        let (steps, operands) = (formula.steps.len(), formula.operands.len());
        let was_needed = std::mem::take(&mut formula.is_needed);
        let part = self.add_steps(value, formula);
        // The machine is faster at a part that has only doubles.
        if !formula.is_needed && part.size == Some(Precision::Double) {
            formula.steps.truncate(steps);
            formula.operands.truncate(operands);
            formula.operand(value, part.size);
        }
        formula.is_needed |= was_needed;
        part
    }

    fn add_steps<'e>(&self, value: &'e Expr, formula: &mut Formula<'e>) -> Part {
        use Precision::*;
        match &value.kind {
            ExprKind::Binary(op, left, right) if let Some(step) = binary_step(*op) => {
                let parts = [left, right].map(|it| self.add(it, formula));
                formula.step(step, parts[0].size.max(parts[1].size).unwrap_or(Double), &parts)
            }
            _ if let Some(inner) = squared(value) => {
                let part = self.add(inner, formula);
                formula.step(Step::Square, part.size.unwrap_or(Double), &[part])
            }
            ExprKind::Unary(op, inner) if let Some(step) = unary_step(*op) => {
                let part = self.add(inner, formula);
                let size = match step {
                    Step::Negate | Step::Abs => {
                        formula.steps.push(step);
                        return part;
                    }
                    Step::Sqrt if self.fold(inner).is_none() => part.size.unwrap_or(Extended),
                    _ => Extended,
                };
                formula.step(step, size, &[part])
            }
            _ => match (self.size_of_operand(value), self.fold(value)) {
                (Some(Extended), Some(Constant::Real(nearest))) => {
                    formula.steps.push(Step::Constant);
                    formula.operands.extend([nearest, missing(nearest)].map(Operand::Constant));
                    Part { size: Some(Extended), is_wide: true }
                }
                (size, _) => {
                    formula.is_rough |= size == Some(Extended);
                    formula.operand(value, size)
                }
            },
        }
    }

    fn size_of_operand(&self, value: &Expr) -> Option<Precision> {
        let of_type =
            |ty: &Type| if let Type::Float(size) = ty { *size } else { Precision::Double };
        Some(match &value.kind {
            ExprKind::Convert(_) => return None,
            &ExprKind::Constant(Constant::Real(it)) if f64::from(it as f32) == it => {
                Precision::Single
            }
            ExprKind::NamedConstant(id) => of_type(&self.builder.declaration(*id)?.ty),
            ExprKind::Load(place) => of_type(&place.ty),
            ExprKind::Call(call) if let Type::Routine(signature) = &call.callee.ty => {
                of_type(&signature.result)
            }
            ExprKind::After(_, inner) | ExprKind::If { then: inner, .. } => self.precision(inner),
            _ => Precision::Extended,
        })
    }
}

/// A real as a `single` holds it.
pub(super) fn to_single(value: &Expr) -> Expr {
    let mut formula = Formula::default();
    formula.operand(value, None);
    formula.steps.push(Step::Single);
    formula.into_value(value.span)
}

/// The operand of `sqr`, which has been kept in a double in order to be multiplied by itself.
fn squared(value: &Expr) -> Option<&Expr> {
    let ExprKind::After(before, product) = &value.kind else { return None };
    let (
        [Stmt { kind: StmtKind::Assign { targets, value }, .. }],
        ExprKind::Binary(BinaryOp::Multiply, left, right),
    ) = (&before[..], &product.kind)
    else {
        return None;
    };
    let kept = targets.first()?.as_variable()?;
    [left, right].iter().all(|it| it.as_variable() == Some(kept)).then_some(value)
}

/// The comparison with a constant's nearest double that means the same as one with the constant.
fn against_nearest(op: BinaryOp, missing: f64) -> Option<BinaryOp> {
    use BinaryOp::*;
    Some(match op {
        _ if missing == 0.0 => op,
        Less | LessEqual if missing > 0.0 => LessEqual,
        Less | LessEqual => Less,
        Greater | GreaterEqual if missing > 0.0 => Greater,
        Greater | GreaterEqual => GreaterEqual,
        _ => return None,
    })
}

fn binary_step(op: BinaryOp) -> Option<Step> {
    Some(match op {
        BinaryOp::Add => Step::Add,
        BinaryOp::Subtract => Step::Subtract,
        BinaryOp::Multiply => Step::Multiply,
        BinaryOp::Divide => Step::Divide,
        _ => return None,
    })
}

fn unary_step(op: UnaryOp) -> Option<Step> {
    Some(match op {
        UnaryOp::Negate => Step::Negate,
        UnaryOp::Abs => Step::Abs,
        UnaryOp::Sqrt => Step::Sqrt,
        UnaryOp::Sin => Step::Sin,
        UnaryOp::Cos => Step::Cos,
        UnaryOp::Arctan => Step::Arctan,
        UnaryOp::Ln => Step::Ln,
        UnaryOp::Exp => Step::Exp,
        _ => return None,
    })
}

/// What a double misses of the constant that it stands for: a multiple of `pi` by a power of two,
/// or else the shortest number that would be read as it.
fn missing(nearest: f64) -> f64 {
    const PI: f64 = std::f64::consts::PI;
    if nearest.to_bits() << 12 == PI.to_bits() << 12 {
        return nearest / PI * 1.224_646_799_147_353_2e-16;
    }
    let split = |text: String| {
        let (digits, power) = text.split_once('e')?;
        let digits = format!("{:0<30}", digits.replace('.', ""));
        Some((digits.parse::<i128>().ok()?, power.parse::<i32>().ok()?))
    };
    let difference = || {
        let (meant, meant_power) = split(format!("{:e}", nearest.abs()))?;
        let (held, power) = split(format!("{:.29e}", nearest.abs()))?;
        let meant = if meant_power > power { meant * 10 } else { meant };
        format!("{}e{}", meant - held, power - 29).parse::<f64>().ok()
    };
    difference().unwrap_or(0.0) * nearest.signum()
}
