//! Reverse stepping, by replay.
//!
//! A reverse step ends at the last matching event before the present. The search replays a short
//! interval that ends now, and then exponentially longer intervals before it, until one has a
//! match. To find a frame's entry, it finds the last moment before the frame existed and steps
//! forward.

use blockscope_ir::BlockId;

use super::operation::{is_arrival, is_halt};
use super::{Progress, ReverseStep, Timeline};
use crate::inspect::snapshot::FrameKind;
use crate::{Event, StepMode, Time};

/// The length of the first interval in ticks, and the factor by which the intervals grow.
const FIRST_INTERVAL: u64 = 256;
const GROWTH: u64 = 16;

pub(super) struct BackwardStep<Hit> {
    step: ReverseStep,
    origin: Time,
    /// Everything after this time has been searched.
    end: Time,
    /// The start of the interval that is being replayed.
    start: Option<Time>,
    length: u64,
    /// The newest function frame that has existed from `end` until the origin.
    function_frame: u32,
    /// The in-line block of `function_frame` whose entry is wanted.
    block: Option<BlockId>,
    /// Whether the search is over, and is stepping forward to the frame's first statement.
    is_entering: bool,
    last_match: Option<(Time, Candidate<Hit>)>,
}

enum Candidate<Hit> {
    Stop,
    Hit(Hit),
    /// A return into this older frame. The search continues in it, since the newer ones did not
    /// exist yet.
    Older(u32),
    /// A moment before the frame whose entry is wanted existed.
    Outside,
}

impl<Hit> BackwardStep<Hit> {
    pub(super) fn new(timeline: &Timeline, step: ReverseStep) -> BackwardStep<Hit> {
        let (mut function_frame, mut block) = (timeline.machine.function_frame(), None);
        if let ReverseStep::Entry(frame) = step {
            let inspector = timeline.inspector();
            let is_inline = |frame| inspector.kind(frame) == FrameKind::Block;
            function_frame =
                inspector.address((1..=frame).rfind(|&it| !is_inline(it)).unwrap_or(1));
            block = is_inline(frame).then(|| inspector.block(frame));
        }
        let now = timeline.time();
        BackwardStep {
            step,
            origin: now,
            end: now,
            start: None,
            length: FIRST_INTERVAL,
            function_frame,
            block,
            is_entering: false,
            last_match: None,
        }
    }

    /// Skips the search of everything after `end`.
    pub(super) fn ending_at(self, end: Time) -> BackwardStep<Hit> {
        BackwardStep { end, ..self }
    }

    pub(super) fn searched_to(&self) -> Time {
        self.end
    }

    pub(super) fn proceed(
        &mut self,
        timeline: &mut Timeline,
        fuel: u64,
        mut test_breakpoints: impl FnMut(&mut Timeline, &Event) -> Option<Hit>,
    ) -> Progress<Hit> {
        if self.is_entering {
            return self.step_to_entry(timeline, fuel);
        }
        let Some(start) = self.start.or_else(|| self.begin_interval(timeline)) else {
            self.go_to_first_statement(timeline);
            return Progress::AtStart;
        };
        let deadline = timeline.cost().saturating_add(fuel);
        while timeline.time() < self.end {
            let Some(fuel @ 1..) = deadline.checked_sub(timeline.cost()) else {
                return Progress::Running;
            };
            let event = timeline.advance(self.step_mode(), fuel, Some(self.end));
            // A replay halts only if the system refuses memory that it granted the first time.
            if is_halt(&event) {
                return Progress::Halted(event);
            }
            if timeline.time() < self.origin {
                let hit = test_breakpoints(timeline, &event);
                let candidate = self.classify(timeline, &event, hit);
                self.last_match =
                    candidate.map(|it| (timeline.time(), it)).or(self.last_match.take());
            }
        }
        self.start = None;
        let (time, progress) = match self.last_match.take() {
            Some((time, Candidate::Outside)) => {
                self.is_entering = true;
                (time, Progress::Running)
            }
            Some((time, Candidate::Stop)) => (time, Progress::Arrived),
            Some((time, Candidate::Hit(hit))) => (time, Progress::Hit(hit)),
            Some((time, Candidate::Older(function_frame))) => {
                (self.end, self.function_frame) = (time, function_frame);
                return Progress::Running;
            }
            None => {
                (self.end, self.length) = (start, self.length.saturating_mul(GROWTH));
                return Progress::Running;
            }
        };
        timeline.seek(time);
        progress
    }

    /// Seeks to the start of the next interval. Returns `None` if the whole run has been searched.
    fn begin_interval(&mut self, timeline: &mut Timeline) -> Option<Time> {
        let checkpoint = timeline.checkpoints.latest_before(self.end)?;
        timeline.seek(
            checkpoint.max(Time { ticks: self.end.ticks.saturating_sub(self.length), pc: 0 }),
        );
        self.start = Some(timeline.time());
        self.start
    }

    fn step_mode(&self) -> StepMode {
        match self.step {
            ReverseStep::Continue => StepMode::Run,
            ReverseStep::Entry(_) if self.block.is_none() => {
                StepMode::NextStop { max_frame: self.function_frame - 1 }
            }
            ReverseStep::Over | ReverseStep::Entry(_) => {
                StepMode::NextStop { max_frame: self.function_frame }
            }
            ReverseStep::Into => StepMode::NextStop { max_frame: u32::MAX },
            ReverseStep::Instruction => StepMode::Instruction,
        }
    }

    fn classify(
        &self,
        timeline: &Timeline,
        event: &Event,
        hit: Option<Hit>,
    ) -> Option<Candidate<Hit>> {
        match self.step {
            ReverseStep::Continue => hit.map(Candidate::Hit),
            _ if !is_arrival(event) => None,
            ReverseStep::Entry(_) => self.is_outside(timeline).then_some(Candidate::Outside),
            ReverseStep::Instruction => Some(Candidate::Stop),
            ReverseStep::Into => timeline.step_point().map(|_| Candidate::Stop),
            ReverseStep::Over => match timeline.machine.function_frame() {
                function_frame if function_frame > self.function_frame => None,
                _ if timeline.step_point().is_some() => Some(Candidate::Stop),
                function_frame => (function_frame < self.function_frame)
                    .then_some(Candidate::Older(function_frame)),
            },
        }
    }

    fn is_outside(&self, timeline: &Timeline) -> bool {
        let (machine, bytecode) = (&timeline.machine, timeline.machine.bytecode());
        match (self.block, bytecode.stop_at(machine.pc())) {
            (Some(block), Some(stop)) if machine.function_frame() == self.function_frame => {
                !timeline.is_within(stop.block, block)
            }
            _ => machine.function_frame() < self.function_frame,
        }
    }

    /// Goes forward to the frame's first statement, or to the origin if that comes before it.
    fn step_to_entry(&self, timeline: &mut Timeline, fuel: u64) -> Progress<Hit> {
        let deadline = timeline.cost().saturating_add(fuel);
        while let Some(fuel @ 1..) = deadline.checked_sub(timeline.cost()) {
            let is_first = timeline.machine.function_frame() == self.function_frame
                && timeline.step_point().is_some()
                && !self.is_outside(timeline);
            if is_first || timeline.time() >= self.origin {
                return Progress::Arrived;
            }
            let step_mode = StepMode::NextStop { max_frame: self.function_frame };
            let event = timeline.advance(step_mode, fuel, Some(self.origin));
            if is_halt(&event) {
                return Progress::Halted(event);
            }
        }
        Progress::Running
    }

    fn go_to_first_statement(&self, timeline: &mut Timeline) {
        timeline.seek(self.end);
        while timeline.time() < self.origin && timeline.step_point().is_none() {
            let step_mode = StepMode::NextStop { max_frame: u32::MAX };
            if is_halt(&timeline.advance(step_mode, u64::MAX, Some(self.origin))) {
                return;
            }
        }
    }
}
