//! Stepping forward.
//!
//! A frame is identified by its address, which a later call may reuse. So a step tracks each return
//! down the stack, and never mistakes a new frame for the one in which it began.

use blockscope_ir::{BlockId, BlockKind};

use super::operation::{is_arrival, is_halt};
use super::{Progress, Step, Timeline};
use crate::bytecode::{Instruction, Pc};
use crate::inspect::NamedValue;
use crate::{Event, StepMode};

pub(super) struct ForwardStep {
    step: Step,
    /// The newest function frame that has existed since the step began.
    function_frame: u32,
    /// The in-line block that is being stepped out of.
    leaving: Option<BlockId>,
}

impl ForwardStep {
    pub(super) fn new(timeline: &Timeline, step: Step) -> ForwardStep {
        let program = timeline.machine.bytecode().program();
        let newest = timeline.machine.frames().next().map(|frame| frame.block);
        let (step, leaving) = match (step, newest.map(|block| program.block(block).kind)) {
            (Step::Out, Some(BlockKind::Inline)) => (Step::Over, newest),
            (Step::Out, Some(BlockKind::Program)) => (Step::Continue, None),
            (Step::IntoCall(pc), _) if pc == timeline.machine.pc() => (Step::Into, None),
            _ => (step, None),
        };
        ForwardStep { step, function_frame: timeline.machine.function_frame(), leaving }
    }

    pub(super) fn proceed<Hit>(
        &mut self,
        timeline: &mut Timeline,
        fuel: u64,
        mut test_breakpoints: impl FnMut(&mut Timeline, &Event) -> Option<Hit>,
    ) -> Progress<Hit> {
        let deadline = timeline.cost().saturating_add(fuel);
        while let Some(fuel @ 1..) = deadline.checked_sub(timeline.cost()) {
            let event = timeline.advance(self.step_mode(timeline), fuel, None);
            if is_halt(&event) {
                return Progress::Halted(event);
            }
            if !matches!(event, Event::OutOfFuel)
                && let Some(hit) = test_breakpoints(timeline, &event)
            {
                return Progress::Hit(hit);
            }
            if self.step != Step::Continue && is_arrival(&event) && self.is_reached(timeline) {
                return Progress::Arrived;
            }
        }
        Progress::Running
    }

    #[inline]
    fn step_mode(&self, timeline: &Timeline) -> StepMode {
        match self.step {
            Step::Continue => StepMode::Run,
            Step::Instruction => StepMode::Instruction,
            Step::IntoCall(_) | Step::OverInstruction
                if timeline.machine.function_frame() == self.function_frame =>
            {
                StepMode::Instruction
            }
            Step::Over | Step::IntoCall(_) | Step::OverInstruction => {
                StepMode::NextStop { max_frame: self.function_frame }
            }
            Step::Into => StepMode::NextStop { max_frame: u32::MAX },
            Step::Out => StepMode::NextStop { max_frame: self.function_frame.saturating_sub(1) },
        }
    }

    fn is_reached(&mut self, timeline: &Timeline) -> bool {
        let (function_frame, stop) = (timeline.machine.function_frame(), timeline.step_point());
        match self.step {
            Step::Continue => false,
            Step::Instruction => true,
            Step::OverInstruction => function_frame <= self.function_frame,
            Step::Into => stop.is_some(),
            Step::Out => function_frame < self.function_frame,
            Step::Over | Step::IntoCall(_) if function_frame > self.function_frame => false,
            Step::IntoCall(pc) if stop.is_none() && function_frame == self.function_frame => {
                if pc == timeline.machine.pc() {
                    self.step = Step::Into;
                }
                false
            }
            Step::Over | Step::IntoCall(_) => {
                if function_frame < self.function_frame {
                    *self = ForwardStep { step: Step::Over, function_frame, leaving: None };
                }
                stop.is_some_and(|stop| {
                    self.leaving.is_none_or(|it| !timeline.is_within(stop.block, it))
                })
            }
        }
    }
}

impl Timeline {
    /// Whether a block is another, or is nested in it.
    pub(super) fn is_within(&self, inner: BlockId, outer: BlockId) -> bool {
        let program = self.machine.bytecode().program();
        std::iter::successors(Some(inner), |&it| program.block(it).parent).any(|it| it == outer)
    }

    /// The remaining instructions of the current statement that may make a call: the step-in
    /// targets.
    pub fn calls_ahead(&self) -> Vec<u32> {
        let (bytecode, now) = (self.machine.bytecode(), self.machine.pc());
        let function = |pc: Pc| bytecode.function_at(pc);
        let is_in_statement =
            |&pc: &Pc| pc == now || function(pc) == function(now) && bytecode.stop_at(pc).is_none();
        let may_call = |&pc: &Pc| match bytecode.code[pc as usize] {
            Instruction::LoadByName { name, .. } | Instruction::AddressByName { name, .. } => {
                self.inspector().needs_call(self.machine.function_frame(), name)
            }
            instruction => instruction.new_frame().is_some(),
        };
        let mut calls: Vec<_> = (now..).take_while(is_in_statement).filter(may_call).collect();
        // An unspecified formal is evaluated and then called. Users see that as one call, so keep
        // the last.
        calls.reverse();
        calls.dedup_by_key(|pc| bytecode.location(*pc));
        calls.reverse();
        calls
    }

    /// The result of the function that a step has just come out of.
    pub fn returned(&self) -> Option<NamedValue> {
        let (block, address) = self.machine.returned()?;
        self.inspector().result_at(block, address)
    }
}
