//! Telling the editor that the program has stopped or ended, and why.

use blockscope_runner::{fault_here, fault_report};
use blockscope_vm::history::{ReverseStep, Timeline};
use blockscope_vm::inspect::{Detail, NamedValue, Watchable};
use blockscope_vm::{Fault, FrameRef, Time};
use dap::events::{Event, ExitedEventBody, StoppedEventBody};
use dap::types::StoppedEventReason;

use super::{Session, SessionState, StopReason, THREAD_ID};
use crate::breakpoints::{Cause, Hit, Trigger};
use crate::debuggee::Debuggee;
use crate::sources::Sources;

/// The exit status of a program that has failed, as for `blockscope run`.
const FAILURE_STATUS: i64 = 3;

#[derive(Default)]
pub(crate) struct StopState {
    pub(crate) exception: Option<Exception>,
    /// The result of the function that has just been left.
    pub(crate) returned: Option<NamedValue>,
    /// The current time, if the next instruction reads an uninitialised value.
    pub(super) before_unset_read: Option<Time>,
    /// Whether the user has changed a variable here, so that a failed instruction is tried again.
    pub(crate) has_assigned: bool,
}

pub(crate) struct Exception {
    pub(crate) filter: &'static str,
    pub(crate) message: String,
    /// The message with its source line and the stack.
    pub(crate) report: Option<String>,
    /// Whether the run cannot go on, since no handler or `finally` is left to run.
    is_fatal: bool,
    /// Whether it is an exception that no handler takes.
    pub(crate) is_unhandled: bool,
}

impl Exception {
    fn new(filter: &'static str, message: String) -> Exception {
        Exception { filter, message, report: None, is_fatal: false, is_unhandled: false }
    }
}

impl StopState {
    /// The report of the failure with which the run ends if it goes on.
    pub(super) fn pending_failure(&self) -> Option<&str> {
        self.exception.as_ref().filter(|it| it.is_fatal && !self.has_assigned)?.report.as_deref()
    }
}

impl Session {
    pub(super) fn stop_after(&mut self, stop_reason: StopReason) {
        let reason = match stop_reason {
            StopReason::Entry => "entry",
            StopReason::Step => "step",
            StopReason::Pause => "pause",
            StopReason::Restart => "restart",
        };
        let returned = self.debuggee.as_ref().and_then(|debuggee| debuggee.timeline.returned());
        self.stop(StopState { returned, ..StopState::default() }, reason, None, Vec::new());
    }

    pub(super) fn stop_at_start(&mut self) {
        let text = match self.debuggee.as_ref().is_none_or(|it| it.timeline.reaches_start()) {
            true => "This is the start of the program.",
            false => "The history goes back only this far. A larger `history-budget` keeps more.",
        };
        self.stop(StopState::default(), "entry", Some(text.to_owned()), Vec::new());
    }

    pub(super) fn stop_at(&mut self, hit: Hit) {
        self.check_for_edits();
        let Some(Debuggee { timeline, sources, .. }) = &mut self.debuggee else { return };
        let mut stop = StopState { returned: timeline.returned(), ..StopState::default() };
        let breakpoint = hit.ids.first().and_then(|&id| self.breakpoints.get(id));
        let reason = match (&hit.cause, breakpoint.map(|it| &it.spec.trigger)) {
            (Cause::Breakpoint, Some(Trigger::Procedure(_))) => "function breakpoint",
            (Cause::Breakpoint, Some(Trigger::Instruction(_))) => "instruction breakpoint",
            (Cause::Breakpoint, Some(Trigger::Data(_))) => "data breakpoint",
            (Cause::Breakpoint, _) => "breakpoint",
            _ => "exception",
        };
        let text = match hit.cause {
            Cause::Breakpoint => breakpoint
                .and_then(|it| it.variable())
                .map(|it| describe_change(timeline, sources, it)),
            Cause::UnsetRead(Fault { message, .. }) => {
                stop.before_unset_read = Some(timeline.time());
                stop.exception = Some(Exception::new("unset-read", message));
                None
            }
            Cause::Raised => {
                stop.exception = describe_raised(timeline);
                None
            }
            Cause::OlderActivation { static_link, most_recent } => {
                let message = describe_older_activation(timeline, static_link, most_recent);
                stop.exception = Some(Exception::new("older-activation", message));
                None
            }
        };
        let problem = hit.problem.map(|it| format!("The breakpoint's condition failed: {it}"));
        let text = problem.or(text);
        text.iter().for_each(|text| self.connection.print_line(text));
        self.stop(stop, reason, text, hit.ids);
    }

    /// Stops at a run-time error, or else ends with it.
    pub(super) fn fail(&mut self, fault: &Fault) {
        let Some(debuggee) = &self.debuggee else { return };
        let report = fault_report(debuggee.timeline.machine(), fault, false);
        // An exception that has come through a `finally` has already stopped where it was raised.
        let has_stopped = fault.stack.is_some() && !debuggee.timeline.machine().is_raising_again();
        if debuggee.launch.no_debug || !self.breakpoints.filters.runtime_error || has_stopped {
            return self.end_with_failure(&report);
        }
        if debuggee.timeline.machine().runtime().has_rejected_input() {
            self.connection
                .print_line("The program has failed on its input. Step back to give new input.");
        }
        let exception = Exception::new("runtime-error", fault.message.clone());
        let exception = Some(Exception { report: Some(report), is_fatal: true, ..exception });
        self.stop(StopState { exception, ..StopState::default() }, "exception", None, Vec::new());
    }

    pub(super) fn end_with_failure(&mut self, report: &str) {
        self.debuggee.iter().for_each(|debuggee| debuggee.streams.report(&format!("{report}\n")));
        self.end(Some(FAILURE_STATUS));
    }

    fn stop(&mut self, stop: StopState, reason: &str, text: Option<String>, ids: Vec<i64>) {
        if let Some(debuggee) = &self.debuggee {
            self.breakpoints.on_stop(debuggee.timeline.time());
        }
        self.pause_timer();
        self.offer_new_input();
        let text = stop.exception.as_ref().map(|it| it.message.clone()).or(text);
        self.pending_events.push(Event::Stopped(StoppedEventBody {
            reason: StoppedEventReason::String(reason.to_owned()),
            description: text.clone(),
            thread_id: Some(THREAD_ID),
            preserve_focus_hint: None,
            text,
            all_threads_stopped: Some(true),
            hit_breakpoint_ids: Some(ids).filter(|ids| !ids.is_empty()),
        }));
        self.state = SessionState::Stopped(stop);
    }

    /// Ends the run, which has a status if it came to its end by itself.
    pub(crate) fn end(&mut self, status: Option<i64>) {
        self.close_streams();
        self.state = SessionState::Ended;
        let exit_code = status.map(|status| u8::try_from(status).unwrap_or(u8::MAX).into());
        self.pending_events
            .extend(exit_code.map(|exit_code| Event::Exited(ExitedEventBody { exit_code })));
        self.pending_events.push(Event::Terminated(None));
    }

    pub(crate) fn close_streams(&mut self) {
        if let Some(debuggee) = &mut self.debuggee {
            _ = debuggee.timeline.machine_mut().journal().flush();
            debuggee.streams.close();
        }
    }
}

fn describe_change(timeline: &mut Timeline, sources: &Sources, variable: &Watchable) -> String {
    let new = timeline.inspector().show(&variable.value, Detail::Full);
    let before = timeline.look_back(ReverseStep::Instruction, |inspector| {
        let writer = inspector.location(inspector.depth());
        let (_, [start, _]) = sources.locate(writer);
        let line = start.line + 1;
        (inspector.show(&variable.value, Detail::Full), line)
    });
    match before {
        Some((_, line)) if variable.has_moved(timeline.machine()) => format!(
            "{} has moved, because line {line} resized or replaced its array. Watch it again.",
            variable.name
        ),
        Some((old, line)) => {
            format!("{} changed from {old} to {new} on line {line}.", variable.name)
        }
        None => format!("{} changed to {new}.", variable.name),
    }
}

fn describe_raised(timeline: &Timeline) -> Option<Exception> {
    let inspector = timeline.inspector();
    let (propagation, unhandled) = (inspector.propagation()?, inspector.unhandled_exception());
    let way = propagation.explain(inspector.program()).join(" ");
    let filter = if unhandled.is_some() { "runtime-error" } else { "raised" };
    let exception = Exception::new(filter, format!("{}\n{way}", propagation.description));
    let is_unhandled = unhandled.is_some();
    let fault =
        unhandled.unwrap_or_else(|| fault_here(timeline.machine(), propagation.description));
    let report = Some(fault_report(timeline.machine(), &fault, false));
    Some(Exception { report, is_unhandled, ..exception })
}

fn describe_older_activation(
    timeline: &Timeline,
    static_link: FrameRef,
    most_recent: FrameRef,
) -> String {
    let inspector = timeline.inspector();
    let [frame, static_link, most_recent] =
        [inspector.depth(), static_link.number, most_recent.number].map(|it| inspector.name(it));
    format!(
        "The static link of {frame} is {static_link}, but the most recent activation of that block \
         is {most_recent}."
    )
}
