//! Watch expressions, breakpoint conditions and assignments by the user.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use blockscope_ir::visit::{self, Node};
use blockscope_ir::{Body, BodyId, Stmt, StmtKind, Type};

use super::Timeline;
use crate::inspect::snapshot::FrameNumber;
use crate::inspect::{Inspector, Value};
use crate::machine::watch::{self, Budget, Effects};
use crate::{Event, Machine, StepMode};

/// The ticks after which an evaluation is abandoned.
const EVALUATION_BUDGET: u64 = 5_000_000;

/// A trap's condition that takes more ticks counts as true, so the debugger evaluates it itself.
const TRAP_CONDITION_BUDGET: u64 = 10_000;

/// An expression compiled for the frames of one block.
#[derive(Clone, Debug)]
pub struct Watch {
    code: watch::CompiledWatch,
    /// Whether its type allows a Boolean value.
    pub is_condition: bool,
    /// Whether the expression itself, apart from what it calls, assigns to a program's variable.
    pub assigns: bool,
}

impl Timeline {
    /// Compiles a body whose first block is a thunk.
    pub fn compile_watch(&mut self, body: &Body) -> Result<Watch, String> {
        let code = self.machine.compile_watch(body).map_err(|error| error.message)?;
        let last = body.blocks.first().and_then(|block| block.body.last());
        let is_condition = matches!(last.map(|it| &it.kind), Some(StmtKind::Yield(value))
            if matches!(value.ty.base(), Type::Boolean | Type::Any));
        let mut assigns = false;
        for block in &body.blocks {
            visit::walk(&block.body, &mut |node| {
                if let Node::Stmt(Stmt { kind: StmtKind::Assign { targets, .. }, .. }) = node {
                    assigns |= (targets.iter())
                        .any(|it| it.as_variable().is_none_or(|id| id.body != BodyId::WATCH));
                }
            });
        }
        Ok(Watch { code, is_condition, assigns })
    }

    /// Sets the flag by which another thread can cancel [`Timeline::evaluate`].
    pub fn cancel_with(&mut self, cancelled: Arc<AtomicBool>) {
        self.cancelled = cancelled;
    }

    /// Evaluates a watch in a frame, passes its value to `read`, and undoes its side effects.
    ///
    /// Evaluating it again at the same moment gives the same addresses, so a [`Value`] from one
    /// evaluation is valid during the next.
    pub fn evaluate<T>(
        &mut self,
        watch: &Watch,
        frame: FrameNumber,
        read: impl FnOnce(&Inspector<'_>, Value) -> T,
    ) -> Result<T, String> {
        let address = self.inspector().address(frame);
        let cancelled = self.cancelled.clone();
        self.evaluate_at(watch, address, Effects::Undo, Some(&cancelled), read)
    }

    /// The same in the newest frame, at a cost that does not grow with the stack.
    pub fn evaluate_here<T>(
        &mut self,
        watch: &Watch,
        read: impl FnOnce(&Inspector<'_>, Value) -> T,
    ) -> Result<T, String> {
        self.evaluate_at(watch, self.machine.newest_frame_address(), Effects::Undo, None, read)
    }

    /// Makes a trap conditional: [`StepMode::Run`] passes it without an event while the condition
    /// is false. This keeps a conditional breakpoint in a hot loop cheap.
    pub fn set_trap_condition(&mut self, pc: u32, condition: Option<Watch>) {
        match condition {
            Some(condition) => self.trap_conditions.insert(pc, condition),
            None => self.trap_conditions.remove(&pc),
        };
    }

    pub(super) fn advance_past_false_conditions(
        &mut self,
        step_mode: StepMode,
        fuel: u64,
    ) -> Event {
        let deadline = self.cost() + fuel;
        loop {
            let event = self.machine.advance(step_mode, deadline - self.cost());
            let is_skipped = matches!((step_mode, &event), (StepMode::Run, Event::Trap))
                && self.trap_conditions.get(&self.machine.pc()).is_some_and(|condition| {
                    let frame = self.machine.newest_frame_address();
                    matches!(
                        self.machine.test_condition(&condition.code, frame, TRAP_CONDITION_BUDGET),
                        Ok(false)
                    )
                });
            if !is_skipped {
                return event;
            }
            if self.cost() >= deadline {
                return Event::OutOfFuel;
            }
        }
    }

    /// Whether a condition is true in the newest frame.
    #[inline]
    pub fn holds(&mut self, condition: &Watch) -> Result<bool, String> {
        self.machine
            .test_condition(&condition.code, self.machine.newest_frame_address(), EVALUATION_BUDGET)
            .map_err(|fault| fault.message)
    }

    /// The same in any frame.
    pub fn holds_in(&mut self, condition: &Watch, frame: FrameNumber) -> Result<bool, String> {
        let address = self.inspector().address(frame);
        self.machine
            .test_condition(&condition.code, address, EVALUATION_BUDGET)
            .map_err(|fault| fault.message)
    }

    /// Evaluates a watch and keeps its assignments, which discards the recorded future.
    pub fn execute(&mut self, watch: &Watch, frame: FrameNumber) -> Result<(), String> {
        let address = self.inspector().address(frame);
        self.evaluate_at(watch, address, Effects::Keep, None, |_, _| ())?;
        self.fork_history(Machine::forget_future).map_err(|error| {
            format!("the value is changed, but a file could not be put back as it was: {error}")
        })
    }

    fn evaluate_at<T>(
        &mut self,
        watch: &Watch,
        frame: u32,
        effects: Effects,
        cancelled: Option<&AtomicBool>,
        read: impl FnOnce(&Inspector<'_>, Value) -> T,
    ) -> Result<T, String> {
        let (frame_cache, budget) =
            (self.frame_cache.clone(), Budget { ticks: EVALUATION_BUDGET, cancelled });
        let outcome =
            self.machine.evaluate(&watch.code, frame, budget, effects, |machine, result| {
                read(
                    &Inspector::with_frame_cache(machine, frame_cache),
                    Value::stored(result.address, result.ty.clone()),
                )
            });
        outcome.map_err(|fault| fault.message)
    }
}
