//! A debug session: its state, and the loop that serves it.

mod console;
mod input;
mod running;
mod stopping;
mod time_limit;

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use blockscope_vm::inspect::snapshot::FrameNumber;
use dap::events::Event;
use dap::types::OutputEventCategory;

use self::console::TerminalIdentity;
pub(crate) use self::running::{Execution, StopReason};
pub(crate) use self::stopping::StopState;
use crate::breakpoints::Breakpoints;
use crate::coordinates::Coordinates;
use crate::debuggee::Debuggee;
use crate::error::{Error, Result};
use crate::handles::Handles;
use crate::inbox::{Inbox, InboxItem};
use crate::requests::VariableNode;
use crate::wire::{Connection, Incoming, Request};

/// The program has one thread.
pub(crate) const THREAD_ID: i64 = 1;

/// How often an idle session wakes to check for timeouts.
const IDLE_INTERVAL: Duration = Duration::from_secs(1);

pub(crate) struct Session {
    pub(crate) connection: Connection,
    pub(crate) inbox: Inbox,
    pub(crate) coordinates: Coordinates,
    pub(crate) can_open_terminal: bool,
    terminal: TerminalIdentity,
    pub(crate) can_invalidate: bool,
    pub(crate) is_nvim_dap: bool,
    pub(crate) is_configured: bool,
    pub(crate) should_exit: bool,
    pub(crate) debuggee: Option<Debuggee>,
    pub(crate) state: SessionState,
    /// The input position when the program last resumed.
    input_at_resume: (usize, usize),
    pub(crate) breakpoints: Breakpoints,
    pub(crate) frames: Handles<FrameNumber, FrameNumber>,
    /// Keyed by the parent's handle, or 0, and the node's name.
    pub(crate) nodes: Handles<(i64, String), VariableNode>,
    /// Events to send after the current response.
    pub(crate) pending_events: Vec<Event>,
}

pub(crate) enum SessionState {
    /// Until both `launch` and `configurationDone` have come.
    Preparing,
    /// Waiting, since this moment, for the terminal's relay to connect.
    OpeningTerminal(Instant),
    Running(Execution),
    WaitingForInput(Execution),
    Stopped(StopState),
    Ended,
}

impl Session {
    pub(crate) fn new(connection: Connection, inbox: Inbox) -> Session {
        Session {
            connection,
            inbox,
            coordinates: Coordinates::default(),
            can_open_terminal: false,
            terminal: TerminalIdentity::default(),
            can_invalidate: false,
            is_nvim_dap: false,
            is_configured: false,
            should_exit: false,
            debuggee: None,
            state: SessionState::Preparing,
            input_at_resume: (0, 0),
            breakpoints: Breakpoints::new(),
            frames: Handles::new(),
            nodes: Handles::new(),
            pending_events: Vec::new(),
        }
    }

    pub(crate) fn serve(mut self) {
        while !self.should_exit && !self.connection.is_broken() {
            match self.inbox.take() {
                Some(item) => self.receive(item),
                None if self.can_run() => {}
                None => self
                    .inbox
                    .wait(self.remaining_time().unwrap_or(IDLE_INTERVAL).min(IDLE_INTERVAL)),
            }
            if !self.should_exit
                && let Err(error) = self.catch_panic(Session::do_background_work)
            {
                self.connection.output(OutputEventCategory::Important, error.message + "\n");
                self.end(None);
                self.send_events();
            }
        }
        self.close_streams();
    }

    fn receive(&mut self, item: InboxItem) {
        match item {
            InboxItem::Message(Incoming::Request(request)) => self.handle_request(&request),
            InboxItem::Message(Incoming::Response(Err(reason))) => {
                self.fall_back_to_console(&format!(
                    "The editor did not open a terminal: {reason}."
                ));
            }
            InboxItem::Message(Incoming::Response(Ok(body))) => self.terminal.note_processes(&body),
            InboxItem::Message(Incoming::Unreadable(problem)) => {
                self.connection
                    .print_line(&format!("A message from the editor was skipped: {problem}."));
            }
            // `do_background_work` checks the terminal after each item.
            InboxItem::Terminal | InboxItem::TerminalLost => {}
            InboxItem::Closed => self.should_exit = true,
        }
    }

    fn handle_request(&mut self, request: &Request) {
        let start = Instant::now();
        let cancelled = self.inbox.cancelled().clone();
        let check_cancelled = || match cancelled.load(Ordering::Relaxed) {
            true => Err(Error::new("cancelled")),
            false => Ok(()),
        };
        // A request that is executed in spite of being cancelled gets its ordinary answer.
        let outcome = check_cancelled()
            .and_then(|()| self.catch_panic(|session| session.dispatch(request)).flatten())
            .or_else(|error| check_cancelled().and(Err(error)));
        let (command, seq, is_ok) = (&request.command, request.seq, outcome.is_ok());
        tracing::info!(?command, seq, is_ok, duration = ?start.elapsed(), "request");
        self.connection.respond(request, outcome);
        self.send_events();
    }

    pub(crate) fn send_events(&mut self) {
        self.pending_events.drain(..).for_each(|event| self.connection.notify(event));
    }

    /// Turns a panic into an internal error, so that it fails one request and not the whole
    /// session.
    fn catch_panic<T>(&mut self, work: impl FnOnce(&mut Session) -> T) -> Result<T> {
        panic::catch_unwind(AssertUnwindSafe(|| work(self))).map_err(|cause| {
            let text = cause.downcast_ref::<String>().map(String::as_str);
            let text = text.or(cause.downcast_ref::<&str>().copied()).unwrap_or("no message");
            Error::new(format!(
                "Internal error: {text}. The fault is in blockscope {}, not in your program. \
                 Please send this message and your program to whoever gave you blockscope.",
                env!("CARGO_PKG_VERSION")
            ))
            .for_user()
        })
    }

    /// The program, if it is stopped and can be inspected.
    pub(crate) fn stopped(&mut self) -> Result<&mut Debuggee> {
        match (&self.state, &mut self.debuggee) {
            (SessionState::Stopped(_), Some(debuggee)) => Ok(debuggee),
            (SessionState::Ended, _) => Err("The program has ended.".into()),
            (SessionState::Running(_), _) => Err("The program is running. Pause it first.".into()),
            (SessionState::WaitingForInput(_), _) => {
                Err("The program is waiting for input. Give it some, or pause it.".into())
            }
            _ => Err("The program has not started yet.".into()),
        }
    }

    /// The frame that an id names, or the newest if there is no id.
    pub(crate) fn frame(&mut self, id: Option<i64>) -> Result<FrameNumber> {
        let newest = self.stopped()?.timeline.inspector().depth();
        let frame = id.map_or(Some(newest), |id| self.frames.get(id).copied());
        frame.ok_or_else(|| "There is no such frame at this stop.".into())
    }
}
