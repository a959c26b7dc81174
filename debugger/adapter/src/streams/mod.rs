//! The program's standard streams, which cannot be the adapter's own: those carry the protocol.

mod host;
mod input;
pub(crate) mod terminal;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use blockscope_runtime::{InputMode, Stream, TimeLimit, Timer};
use dap::types::OutputEventCategory;

pub(crate) use self::host::DebugHost;
use self::input::InputQueue;
use self::terminal::Terminal;
use crate::wire::Connection;

/// Output is sent once this many bytes are waiting, even if the program runs on.
const FLUSH_THRESHOLD: usize = 64 << 10;

/// The program's queued input and buffered output. Clones share both.
#[derive(Clone)]
pub(crate) struct Streams(Arc<Mutex<StreamState>>);

struct StreamState {
    connection: Connection,
    /// Takes the output in place of the debug console.
    terminal: Option<Terminal>,
    is_terminal_lost: bool,
    is_closed: bool,
    input: InputQueue,
    output: Vec<u8>,
    /// The stream that the bytes in `output` were written to.
    output_stream: Stream,
    /// Whether the program should not sleep, because it is being paused.
    skips_sleeps: bool,
    /// Counts down the time limit, which ends a sleep too.
    timer: Option<Timer>,
}

impl Streams {
    pub(crate) fn new(connection: Connection, time_limit: Option<TimeLimit>) -> Streams {
        Streams(Arc::new(Mutex::new(StreamState {
            connection,
            terminal: None,
            is_terminal_lost: false,
            is_closed: false,
            input: InputQueue::default(),
            output: Vec::new(),
            output_stream: Stream::Output,
            skips_sleeps: false,
            timer: time_limit.map(Timer::paused),
        })))
    }

    pub(crate) fn with_input<T>(&self, action: impl FnOnce(&mut InputQueue) -> T) -> T {
        action(&mut self.state().input)
    }

    pub(crate) fn push_input(&self, bytes: &[u8]) {
        self.state().input.push(bytes);
    }

    pub(crate) fn end_input(&self) {
        self.state().input.end();
    }

    /// The debug console has only lines, so this concerns a terminal alone.
    pub(crate) fn set_mode(&self, mode: InputMode) {
        self.state().terminal.iter_mut().for_each(|terminal| terminal.set_mode(mode));
    }

    pub(crate) fn skip_sleeps(&self, skips_sleeps: bool) {
        self.state().skips_sleeps = skips_sleeps;
    }

    pub(crate) fn timer(&self) -> Option<Timer> {
        self.state().timer
    }

    pub(crate) fn change_timer(&self, change: impl FnMut(&mut Timer)) {
        self.state().timer.iter_mut().for_each(change);
    }

    /// A terminal that connects after the program has ended is dropped at once.
    fn use_terminal(&self, terminal: Terminal) {
        let mut state = self.state();
        state.terminal = Some(terminal).filter(|_| !state.is_closed);
    }

    /// Whether the terminal is so far behind that the program should wait for it.
    pub(crate) fn is_congested(&self) -> bool {
        self.state().terminal.as_ref().is_some_and(Terminal::is_congested)
    }

    pub(crate) fn is_terminal_lost(&self) -> bool {
        self.state().is_terminal_lost
    }

    pub(crate) fn has_terminal(&self) -> bool {
        self.state().terminal.is_some()
    }

    /// Writes a message of ours to the program's standard error.
    pub(crate) fn report(&self, text: &str) {
        self.write(Stream::Error, text.as_bytes());
    }

    /// Flushes the remaining output, and disconnects the terminal.
    pub(crate) fn close(&self) {
        let mut state = self.state();
        state.send_output(true);
        state.is_closed = true;
        let terminal = state.terminal.take();
        drop(state);
        terminal.into_iter().for_each(Terminal::close);
    }

    fn write(&self, stream: Stream, bytes: &[u8]) {
        let mut state = self.state();
        if state.output_stream != stream {
            state.send_output(true);
            state.output_stream = stream;
        }
        state.output.extend(bytes);
        if state.output.len() >= FLUSH_THRESHOLD {
            state.send_output(false);
        }
    }

    fn flush(&self) {
        self.state().send_output(false);
    }

    fn state(&self) -> MutexGuard<'_, StreamState> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl StreamState {
    /// Unless `all` is set, holds back an incomplete UTF-8 sequence at the end.
    fn send_output(&mut self, is_final: bool) {
        if let Some(terminal) = &mut self.terminal {
            terminal.write(&self.output);
            self.output.clear();
        }
        let tail = self.output.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
        let is_unfinished = str::from_utf8(tail).is_err_and(|error| error.error_len().is_none());
        let length = self.output.len() - if is_unfinished && !is_final { tail.len() } else { 0 };
        if length > 0 {
            let category = match self.output_stream {
                Stream::Output => OutputEventCategory::Stdout,
                Stream::Error => OutputEventCategory::Stderr,
            };
            let text = String::from_utf8_lossy(&self.output[..length]).into_owned();
            self.connection.output(category, text);
            self.output.drain(..length);
        }
    }
}
