//! Arithmetic on reals that meets an infinity or a NaN. Only an operation that makes one of them is
//! an error, and only under [`Rules::traps_reals`](blockscope_ir::Rules::traps_reals).

use blockscope_ir::{BinaryOp, ErrorKind, UnaryOp};

use super::Machine;
use super::arithmetic::{self, Tagged};
use super::event::{ExecError, ExecResult, catchable};
use crate::bytecode::Instruction;

impl Machine {
    /// Executes an instruction on reals that the fast loop bailed out of. False if it is another.
    pub(super) fn special_real(&mut self, instruction: Instruction) -> ExecResult<bool> {
        use BinaryOp::{Add, Divide, Multiply, Subtract};
        use Instruction as I;
        let real = |slot| f64::from_bits(self.get(slot));
        let product = |left, right| self.real_operation(Multiply, real(left), real(right));
        let (to, op, left, right) = match instruction {
            I::AddReal { to, left, right } => (to, Add, left, real(right)),
            I::SubtractReal { to, left, right } => (to, Subtract, left, real(right)),
            I::MultiplyReal { to, left, right } => (to, Multiply, left, real(right)),
            I::DivideReal { to, left, right } => (to, Divide, left, real(right)),
            I::AddProduct { to, other, left, right } => (to, Add, other, product(left, right)?),
            I::SubtractProduct { to, other, left, right } => {
                (to, Subtract, other, product(left, right)?)
            }
            I::AddRealConstant { to, left, right } => (to, Add, left, right),
            I::MultiplyRealConstant { to, left, right } => (to, Multiply, left, right),
            I::DivideRealConstant { to, left, right } => (to, Divide, left, right),
            I::JumpIfLessReal { .. }
            | I::JumpIfLessEqualReal { .. }
            | I::JumpIfEqualReal { .. }
            | I::JumpIfLessRealConstant { .. }
            | I::JumpIfGreaterRealConstant { .. } => {
                let message = "a NaN (not a number) cannot be compared; `IsNan` tests for it";
                return catchable(ErrorKind::InvalidReal, message.to_owned());
            }
            _ => return Ok(false),
        };
        self.set(to, self.real_operation(op, real(left), right)?.to_bits());
        Ok(true)
    }

    fn real_operation(&self, op: BinaryOp, x: f64, y: f64) -> ExecResult<f64> {
        let traps = self.bytecode.program.rules.traps_reals;
        if traps && op == BinaryOp::Divide && y == 0.0 && !x.is_finite() {
            return Ok(x / y);
        }
        let [left, right] = [x, y].map(Tagged::real);
        let result = arithmetic::binary(op, left, right)?.as_real()?;
        let Some(kind) = ErrorKind::of_real_result(result, &[x, y]).filter(|_| traps) else {
            return Ok(result);
        };
        let problem = if result.is_nan() { "this has no result" } else { "real overflow" };
        Err(ExecError::Arithmetic { problem, left, op, right }.catchable(kind))
    }

    pub(super) fn unary(&self, op: UnaryOp, operand: Tagged) -> ExecResult<Tagged> {
        let result = arithmetic::unary(op, operand)?;
        if result.is_special()
            && self.bytecode.program.rules.traps_reals
            && let Some(kind) = ErrorKind::of_real_result(result.as_real()?, &[operand.as_real()?])
        {
            let problem = if kind == ErrorKind::RealOverflow {
                "real overflow"
            } else {
                "this has no result"
            };
            let name = format!("{op:?}").to_lowercase();
            return catchable(kind, format!("{problem}: {name}({operand})"));
        }
        Ok(result)
    }
}
