//! One step or run, executed in slices so that it can be interrupted.

use super::backward::BackwardStep;
use super::forward::ForwardStep;
use super::{CHECK_INTERVAL, Timeline};
use crate::inspect::snapshot::FrameNumber;
use crate::{Event, StopPoint};

/// How far to go forward.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Until a breakpoint, or the end.
    Continue,
    /// To the next statement of this frame, of an in-line block in it, or of an older frame.
    Over,
    /// To the next statement or thunk, wherever it is.
    Into,
    /// Into what the instruction at this position calls, unless the statement ends first.
    IntoCall(u32),
    /// Until the newest frame has ended.
    Out,
    Instruction,
    /// One instruction, stepping over a call.
    OverInstruction,
}

/// How far to go backward. One that has the name of a [`Step`] is its reverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReverseStep {
    Continue,
    Over,
    Into,
    Instruction,
    /// To the first statement that this frame executed.
    Entry(FrameNumber),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Progress<Hit> {
    /// Not finished: the fuel ran out.
    Running,
    Arrived,
    /// A breakpoint came first.
    Hit(Hit),
    /// There is no earlier stop, so the machine is at the first statement that the history has.
    AtStart,
    /// The program has ended or failed, or it waits for input. After input the operation can
    /// continue.
    Halted(Event),
}

/// A step or run in progress. `Hit` is the caller's description of a breakpoint hit.
pub struct StepOperation<Hit>(Direction<Hit>);

enum Direction<Hit> {
    Forward(ForwardStep),
    Backward(BackwardStep<Hit>),
}

impl<Hit> StepOperation<Hit> {
    pub fn forward(timeline: &Timeline, step: Step) -> StepOperation<Hit> {
        StepOperation(Direction::Forward(ForwardStep::new(timeline, step)))
    }

    pub fn backward(timeline: &Timeline, step: ReverseStep) -> StepOperation<Hit> {
        match step {
            ReverseStep::Entry(1) => StepOperation::to_start(timeline),
            _ => StepOperation(Direction::Backward(BackwardStep::new(timeline, step))),
        }
    }

    /// Goes straight to the start. It is [`ReverseStep::Continue`] for when there are no
    /// breakpoints.
    pub fn to_start(timeline: &Timeline) -> StepOperation<Hit> {
        let start = timeline.checkpoints.start();
        StepOperation(Direction::Backward(
            BackwardStep::new(timeline, ReverseStep::Continue).ending_at(start),
        ))
    }

    pub fn is_backward(&self) -> bool {
        matches!(self.0, Direction::Backward(_))
    }

    /// Continues until the machine's [cost](crate::Machine::cost) has grown by about `fuel`.
    ///
    /// `test_breakpoints` decides at each event whether a breakpoint is hit. Going backward, it
    /// sees the events of each replayed interval in forward order, and only
    /// [`ReverseStep::Continue`] uses its answer. Any [arrival](is_arrival) may also be at a trap.
    pub fn proceed(
        &mut self,
        timeline: &mut Timeline,
        fuel: u64,
        test_breakpoints: impl FnMut(&mut Timeline, &Event) -> Option<Hit>,
    ) -> Progress<Hit> {
        match &mut self.0 {
            Direction::Forward(step) => step.proceed(timeline, fuel, test_breakpoints),
            Direction::Backward(search) => search.proceed(timeline, fuel, test_breakpoints),
        }
    }

    /// Runs the operation to its end, without a limit.
    pub fn finish(
        mut self,
        timeline: &mut Timeline,
        mut test_breakpoints: impl FnMut(&mut Timeline, &Event) -> Option<Hit>,
    ) -> Progress<Hit> {
        loop {
            match self.proceed(timeline, CHECK_INTERVAL, &mut test_breakpoints) {
                Progress::Running => {}
                progress => return progress,
            }
        }
    }

    /// For a pause: replaces this operation by one that ends at the nearest statement, without
    /// skipping a breakpoint.
    pub fn interrupt(self, timeline: &mut Timeline) -> StepOperation<Hit> {
        match self.0 {
            Direction::Forward(_) => StepOperation::forward(timeline, Step::Into),
            Direction::Backward(search) => {
                timeline.seek(search.searched_to());
                StepOperation::backward(timeline, ReverseStep::Into)
            }
        }
    }
}

/// Whether an event means that the machine has arrived at an instruction and not yet executed it.
pub fn is_arrival(event: &Event) -> bool {
    use Event::*;
    matches!(event, Trap | Stepped | Returned | Changed(_) | OlderActivation { .. })
}

/// Whether the machine cannot continue after an event.
pub(super) fn is_halt(event: &Event) -> bool {
    matches!(event, Event::Finished(_) | Event::OutputClosed | Event::NeedsInput | Event::Fault(_))
}

impl Timeline {
    /// The stop at the current instruction, unless stepping ignores it.
    pub(super) fn step_point(&self) -> Option<&StopPoint> {
        let bytecode = self.machine.bytecode();
        bytecode.stop_at(self.machine.pc()).filter(|stop| bytecode.is_step_point(stop))
    }
}
