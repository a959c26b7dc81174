//! `case` statements: a jump table where the values are dense, and binary search elsewhere.

use blockscope_ir::{CaseArm, Expr, Stmt};

use super::Compiler;
use super::emit::JumpLabel;
use crate::bytecode::{Instruction, Slot};

/// A jump table is used if it is smaller than this, or has fewer than `ENTRIES_PER_RANGE` entries
/// for each range of values.
const SMALL_TABLE: u64 = 256;
const ENTRIES_PER_RANGE: u64 = 8;

#[derive(Clone, Copy)]
struct CaseRange {
    low: i64,
    high: i64,
    target: JumpLabel,
}

impl<'a> Compiler<'a> {
    pub(super) fn case(
        &mut self,
        selector: &'a Expr,
        arms: &'a [CaseArm],
        otherwise: Option<&'a [Stmt]>,
    ) {
        let mark = self.function.next_slot;
        let value = self.operand(selector);
        let (default, end) = (self.new_label(), self.new_label());
        let targets: Vec<_> = arms.iter().map(|_| self.new_label()).collect();
        let mut ranges: Vec<_> = std::iter::zip(arms, &targets)
            .flat_map(|(arm, &target)| {
                arm.values.iter().map(move |&(low, high)| CaseRange { low, high, target })
            })
            .filter(|range| range.low <= range.high)
            .collect();
        ranges.sort_by_key(|range| range.low);
        self.dispatch(value, &ranges, default);
        self.function.next_slot = mark;

        let assigned_before = self.function.assigned.current;
        self.bind(default);
        match otherwise {
            Some(body) => self.statements(body),
            None => {
                let message = "no case label has the value {}".to_owned();
                self.with_span(selector.span, |this| {
                    this.emit_fail(None, message, value, vec![selector.ty.clone()])
                });
                self.function.assigned.mark_unreachable();
            }
        }
        for (arm, target) in arms.iter().zip(targets) {
            self.jump(end);
            self.bind(target);
            let assigned_in_other_arms =
                std::mem::replace(&mut self.function.assigned.current, assigned_before);
            self.statements(&arm.body);
            self.function.assigned.current &= assigned_in_other_arms;
        }
        self.bind(end);
    }

    fn dispatch(&mut self, value: Slot, ranges: &[CaseRange], default: JumpLabel) {
        let [first, .., last] = ranges else {
            if let Some(&CaseRange { low, high, target }) = ranges.first() {
                self.emit(Instruction::JumpIfLessConstant {
                    left: value,
                    right: low,
                    target: default,
                });
                let (right, beyond) = (high, default);
                self.emit(Instruction::JumpIfGreaterConstant {
                    left: value,
                    right,
                    target: beyond,
                });
                return self.jump(target);
            }
            return self.jump(default);
        };
        let spread = last.high.abs_diff(first.low);
        if spread < SMALL_TABLE.max(ENTRIES_PER_RANGE * ranges.len() as u64) {
            let mut targets = vec![default; spread as usize + 1];
            for range in ranges {
                let [low, high] = [range.low, range.high].map(|it| it.abs_diff(first.low) as usize);
                targets[low..=high].fill(range.target);
            }
            self.jump_table(value, first.low, &targets);
            return self.jump(default);
        }
        let (lower, upper) = ranges.split_at(ranges.len() / 2);
        let target = self.new_label();
        self.emit(Instruction::JumpIfLessConstant { left: value, right: upper[0].low, target });
        self.dispatch(value, upper, default);
        self.bind(target);
        self.dispatch(value, lower, default);
    }

    /// Jumps to `targets[selector - low]`, or falls through if that is out of range.
    pub(super) fn jump_table(&mut self, selector: Slot, low: i64, targets: &[JumpLabel]) {
        self.emit(Instruction::JumpTable { selector, low, length: targets.len() as u32 });
        targets.iter().for_each(|&target| self.jump(target));
    }
}
