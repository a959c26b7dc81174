//! Stepping backward.
//!
//! The place to stop at is the last of its kind before now. It is looked for by replaying a stretch
//! of the run that ends now, and then ever longer stretches before that one.

use super::motion::{is_arrival, is_halt};
use super::{Progress, Rewind, Timeline};
use crate::{Event, Pace, Time};

/// The ticks of the first stretch, and the factor by which each is longer than the last.
const FIRST_STRETCH: u64 = 256;
const GROWTH: u64 = 16;

pub(super) struct Search<Hit> {
    step: Rewind,
    origin: Time,
    /// All that lies after this has been searched.
    end: Time,
    /// Where the stretch that is being replayed began.
    start: Option<Time>,
    length: u64,
    /// The newest frame that has been there ever since `end`, without its in-line blocks.
    host: u32,
    last: Option<(Time, Finding<Hit>)>,
}

enum Finding<Hit> {
    Stop,
    Hit(Hit),
    /// A return into this older frame, so the frames above it had yet to begin.
    Older(u32),
}

impl<Hit> Search<Hit> {
    pub(super) fn new(timeline: &Timeline, step: Rewind) -> Search<Hit> {
        let (now, host) = (timeline.time(), timeline.machine.host());
        Search { step, origin: now, end: now, start: None, length: FIRST_STRETCH, host, last: None }
    }

    /// Takes all that lies after `end` as searched.
    pub(super) fn ending_at(self, end: Time) -> Search<Hit> {
        Search { end, ..self }
    }

    pub(super) fn searched_to(&self) -> Time {
        self.end
    }

    pub(super) fn proceed(
        &mut self,
        timeline: &mut Timeline,
        fuel: u64,
        mut test: impl FnMut(&mut Timeline, &Event) -> Option<Hit>,
    ) -> Progress<Hit> {
        let Some(start) = self.start.or_else(|| self.begin_stretch(timeline)) else {
            self.go_to_first_statement(timeline);
            return Progress::AtStart;
        };
        let deadline = timeline.time().ticks.saturating_add(fuel);
        while timeline.time() < self.end {
            let Some(fuel @ 1..) = deadline.checked_sub(timeline.time().ticks) else {
                return Progress::Moving;
            };
            let event = timeline.advance(self.pace(), fuel, Some(self.end));
            // Only if the system refuses memory that it gave the first time.
            if is_halt(&event) {
                return Progress::Halted(event);
            }
            if timeline.time() < self.origin {
                let hit = test(timeline, &event);
                let finding = self.judge(timeline, &event, hit);
                self.last = finding.map(|it| (timeline.time(), it)).or(self.last.take());
            }
        }
        self.start = None;
        let (time, progress) = match self.last.take() {
            Some((time, Finding::Stop)) => (time, Progress::Arrived),
            Some((time, Finding::Hit(hit))) => (time, Progress::Hit(hit)),
            Some((time, Finding::Older(host))) => {
                (self.end, self.host) = (time, host);
                return Progress::Moving;
            }
            None => {
                (self.end, self.length) = (start, self.length.saturating_mul(GROWTH));
                return Progress::Moving;
            }
        };
        timeline.seek(time);
        progress
    }

    /// Goes to the start of the next stretch, unless the whole run has been searched.
    fn begin_stretch(&mut self, timeline: &mut Timeline) -> Option<Time> {
        let checkpoint = timeline.checkpoints.latest_before(self.end)?;
        timeline.seek(
            checkpoint.max(Time { ticks: self.end.ticks.saturating_sub(self.length), pc: 0 }),
        );
        self.start = Some(timeline.time());
        self.start
    }

    fn pace(&self) -> Pace {
        match self.step {
            Rewind::Continue => Pace::Free,
            Rewind::Over => Pace::Stop { deepest: self.host },
            Rewind::Into => Pace::Stop { deepest: u32::MAX },
            Rewind::Instruction => Pace::Instruction,
        }
    }

    fn judge(&self, timeline: &Timeline, event: &Event, hit: Option<Hit>) -> Option<Finding<Hit>> {
        match self.step {
            Rewind::Continue => hit.map(Finding::Hit),
            _ if !is_arrival(event) => None,
            Rewind::Instruction => Some(Finding::Stop),
            Rewind::Into => timeline.step_point().map(|_| Finding::Stop),
            Rewind::Over => match timeline.machine.host() {
                host if host > self.host => None,
                _ if timeline.step_point().is_some() => Some(Finding::Stop),
                host => (host < self.host).then_some(Finding::Older(host)),
            },
        }
    }

    fn go_to_first_statement(&self, timeline: &mut Timeline) {
        timeline.seek(self.end);
        while timeline.time() < self.origin && timeline.step_point().is_none() {
            let pace = Pace::Stop { deepest: u32::MAX };
            if is_halt(&timeline.advance(pace, u64::MAX, Some(self.origin))) {
                return;
            }
        }
    }
}
