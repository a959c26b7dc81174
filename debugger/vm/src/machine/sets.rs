//! Sets, which are 256-bit bitmaps.

use blockscope_ir::{BinaryOp, ErrorKind, SET_CELLS};

use super::Machine;
use super::event::{ExecResult, catchable};
use crate::bytecode::Slot;

type Set = [u64; SET_CELLS as usize];

impl Machine {
    fn read_set(&self, slot: Slot) -> Set {
        std::array::from_fn(|cell| self.get(slot + cell as Slot))
    }

    pub(super) fn set_binary(&mut self, op: BinaryOp, to: Slot, left: Slot, right: Slot) {
        let (left, right) = (self.read_set(left), self.read_set(right));
        let combine = |operator: fn(u64, u64) -> u64| -> Set {
            std::array::from_fn(|at| operator(left[at], right[at]))
        };
        let result = match op {
            BinaryOp::Add => combine(|left, right| left | right),
            BinaryOp::Subtract => combine(|left, right| left & !right),
            BinaryOp::Multiply => combine(|left, right| left & right),
            BinaryOp::BitXor => combine(|left, right| left ^ right),
            BinaryOp::LessEqual => {
                return self.set(to, (combine(|left, right| left | right) == right).into());
            }
            BinaryOp::GreaterEqual => {
                return self.set(to, (combine(|left, right| left | right) == left).into());
            }
            _ => return self.set(to, ((left == right) == (op == BinaryOp::Equal)).into()),
        };
        self.slots_mut(to, SET_CELLS as u16).copy_from_slice(&result);
    }

    pub(super) fn include(&mut self, set: Slot, first: i64, last: i64) -> ExecResult {
        let outside = [first, last].into_iter().find(|member| !(0..256).contains(member));
        if let (true, Some(member)) = (first <= last, outside) {
            return catchable(
                ErrorKind::Range,
                format!("{member} is outside the range 0..255 that a set can hold"),
            );
        }
        let cells = self.slots_mut(set, SET_CELLS as u16);
        (first..=last).for_each(|member| cells[member as usize / 64] |= 1 << (member % 64));
        Ok(())
    }

    pub(super) fn check_set(&self, set: Slot, low: i64, high: i64) -> ExecResult {
        for (cell, first) in self.read_set(set).into_iter().zip((0..).step_by(64)) {
            let ends = [cell.trailing_zeros(), 63 - cell.leading_zeros().min(63)]
                .map(|bit| first + i64::from(bit));
            if let (true, Some(&member)) =
                (cell != 0, ends.iter().find(|it| !(low..=high).contains(it)))
            {
                return self.out_of_range(member, low, high);
            }
        }
        Ok(())
    }
}
