//! Starting the program, and running it in time slices between requests.

use std::time::{Duration, Instant};

use blockscope_vm::history::{Progress, ReverseStep, Step, StepOperation};
use blockscope_vm::{Event, Time};

use super::{Session, SessionState};
use crate::breakpoints::Hit;
use crate::debuggee::Debuggee;
use crate::error::Result;

/// How long the program runs before its output is sent and requests are read.
const TIME_SLICE: Duration = Duration::from_millis(10);

/// Fuel is the number of ticks between reads of the clock. It starts low, since a tick may be slow.
const INITIAL_FUEL: u64 = 16;
const MAX_FUEL: u64 = 1 << 13;

/// A step or a run that is under way.
pub(crate) struct Execution {
    operation: StepOperation<Hit>,
    stop_reason: StopReason,
    /// The uninitialised read at this moment has been reported already.
    reported_unset_read: Option<Time>,
    fuel: u64,
    has_begun: bool,
    /// Whether the user has been told that the program waits in its terminal.
    pub(super) has_announced_wait: bool,
}

/// The reason to report when an execution reaches its target.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StopReason {
    Entry,
    Step,
    Pause,
    Restart,
}

impl Session {
    pub(crate) fn go_forward(&mut self, step: Step) -> Result<()> {
        let operation = StepOperation::forward(&self.stopped()?.timeline, step);
        // The instruction is not tried again, since it may have taken input before it failed.
        if let SessionState::Stopped(stop) = &self.state
            && let Some(report) = stop.pending_failure().map(str::to_owned)
        {
            self.end_with_failure(&report);
        } else {
            self.begin_execution(operation, StopReason::Step);
        }
        Ok(())
    }

    pub(crate) fn go_backward(&mut self, step: ReverseStep) -> Result<()> {
        let may_stop = |it: &Debuggee| self.breakpoints.may_stop_in_the_past(it.timeline.machine());
        let has_no_breakpoints =
            step == ReverseStep::Continue && !self.debuggee.as_ref().is_some_and(may_stop);
        let timeline = &self.stopped()?.timeline;
        let operation = if has_no_breakpoints {
            StepOperation::to_start(timeline)
        } else {
            StepOperation::backward(timeline, step)
        };
        let stop_reason = if matches!(step, ReverseStep::Entry(_)) {
            StopReason::Restart
        } else {
            StopReason::Step
        };
        self.begin_execution(operation, stop_reason);
        Ok(())
    }

    pub(crate) fn pause(&mut self) -> Result<()> {
        let Some(debuggee) = self.debuggee.as_mut().filter(|it| !it.launch.no_debug) else {
            return Err("Only a program that runs under the debugger can be paused.".into());
        };
        match std::mem::replace(&mut self.state, SessionState::Ended) {
            SessionState::Running(run) => {
                let operation = run.operation.interrupt(&mut debuggee.timeline);
                self.state = SessionState::Running(Execution {
                    operation,
                    stop_reason: StopReason::Pause,
                    ..run
                });
            }
            SessionState::WaitingForInput(_) => self.stop_after(StopReason::Pause),
            state => {
                self.state = state;
                self.stopped()?;
            }
        }
        Ok(())
    }

    /// Whether the program is running, and is not blocked by back-pressure from the terminal.
    pub(super) fn can_run(&self) -> bool {
        let (SessionState::Running(run), Some(debuggee)) = (&self.state, &self.debuggee) else {
            return false;
        };
        // The first slice, a pause and a reverse step produce little or no output, so they need not
        // wait.
        !run.has_begun
            || run.stop_reason == StopReason::Pause
            || run.operation.is_backward()
            || !debuggee.streams.is_congested()
    }

    /// Background work between requests: starting the program, taking input and running one slice.
    pub(super) fn do_background_work(&mut self) {
        self.check_terminal();
        self.prepare();
        self.handle_new_input();
        self.check_time_limit();
        if !self.can_run() {
            return;
        }
        self.state = match std::mem::replace(&mut self.state, SessionState::Ended) {
            SessionState::Running(run) => return self.run_slice(run),
            state => state,
        };
    }

    pub(super) fn start(&mut self) {
        let Some(debuggee) = &self.debuggee else { return };
        let (step, stop_reason) = match debuggee.launch.stop_on_entry && !debuggee.launch.no_debug {
            true => (Step::Into, StopReason::Entry),
            false => (Step::Continue, StopReason::Step),
        };
        self.begin_execution(StepOperation::forward(&debuggee.timeline, step), stop_reason);
    }

    fn begin_execution(&mut self, operation: StepOperation<Hit>, stop_reason: StopReason) {
        let reported_unset_read = match &self.state {
            SessionState::Stopped(stop) if !operation.is_backward() => stop.before_unset_read,
            _ => None,
        };
        self.frames.clear();
        self.nodes.clear();
        self.resume_input();
        if !operation.is_backward() {
            self.resume_timer();
        }
        let (fuel, has_begun, has_announced_wait) = (INITIAL_FUEL, false, false);
        self.state = SessionState::Running(Execution {
            operation,
            stop_reason,
            reported_unset_read,
            fuel,
            has_begun,
            has_announced_wait,
        });
    }

    fn run_slice(&mut self, mut run: Execution) {
        let Some(debuggee) = &mut self.debuggee else { return };
        let (timeline, breakpoints) = (&mut debuggee.timeline, &mut self.breakpoints);
        let log = Some(&self.connection).filter(|_| !run.operation.is_backward());
        debuggee.streams.skip_sleeps(run.stop_reason == StopReason::Pause);
        run.has_begun = true;
        let start = Instant::now();
        let mut previous_elapsed = Duration::ZERO;
        let progress = loop {
            let progress =
                run.operation.proceed(timeline, run.fuel, |timeline, event| match event {
                    Event::UnsetRead(_) if run.reported_unset_read == Some(timeline.time()) => None,
                    _ => breakpoints.check_hit(timeline, event, log),
                });
            let now = start.elapsed();
            let fuel =
                if now - previous_elapsed < TIME_SLICE / 10 { run.fuel * 2 } else { run.fuel / 4 };
            (run.fuel, previous_elapsed) = (fuel.clamp(1, MAX_FUEL), now);
            if !matches!(progress, Progress::Running) || now > TIME_SLICE {
                break progress;
            }
        };
        let (now, flushed) = (timeline.time(), timeline.machine_mut().journal().flush());
        if let Err(blockscope_runtime::Interrupt::Fault(problem)) = flushed {
            self.connection.print_line(&format!("error: {problem}"));
        }
        match progress {
            Progress::Running => {
                if debuggee.streams.with_input(|input| input.take_polling_notice()) {
                    self.announce_waiting();
                }
                self.state = SessionState::Running(run);
            }
            Progress::Hit(hit)
                if !breakpoints.is_still_valid(&hit, now) && run.operation.is_backward() =>
            {
                run.operation = StepOperation::backward(timeline, ReverseStep::Continue);
                self.state = SessionState::Running(run);
            }
            Progress::Hit(hit) if run.stop_reason == StopReason::Step || hit.is_exception() => {
                self.stop_at(hit)
            }
            Progress::Arrived | Progress::Hit(_) => self.stop_after(run.stop_reason),
            Progress::AtStart
                if run.stop_reason == StopReason::Restart && debuggee.timeline.reaches_start() =>
            {
                self.stop_after(run.stop_reason)
            }
            Progress::AtStart => self.stop_at_start(),
            Progress::Halted(Event::NeedsInput) if run.stop_reason == StopReason::Pause => {
                self.stop_after(StopReason::Pause);
            }
            Progress::Halted(Event::NeedsInput) => self.wait_for_input(run),
            Progress::Halted(Event::Fault(fault)) => self.fail(&fault),
            Progress::Halted(Event::Finished(status)) => self.end(Some(status)),
            Progress::Halted(_) => self.end(Some(0)),
        }
        self.send_events();
    }
}
