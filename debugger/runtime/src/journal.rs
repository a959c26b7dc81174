//! Record and replay: the log of the host's responses, which makes a run deterministic.

use std::io;
use std::ops::Range;
use std::time::Duration;

use crate::backups::Backups;
use crate::input::{Cursor, InputLog, Lookup};
use crate::{FileContents, Host, InputChunk, InputMode, Interrupt, RuntimeState};

/// The only way from a run to its host. Each call is a numbered *event*.
pub struct Journal {
    pub(crate) host: Box<dyn Host>,
    is_recording: bool,
    /// `None` for a run that is never replayed.
    pub(crate) backups: Option<Backups>,
    /// Kept apart from the events, so that discarding the future does not discard typed input.
    pub(crate) input: InputLog,
    /// How many events have reached the host.
    event_count: u64,
    /// The events whose response is not [`Response::Done`], in order.
    responses: Vec<(u64, Response)>,
    /// The bytes of the texts in `responses`.
    text_bytes: usize,
    /// The events that read a new time from the clock, each with that time in milliseconds. A
    /// program may poll the clock millions of times a second.
    clock: Vec<(u64, u64)>,
}

/// The host's response to one event.
#[derive(Clone, Debug)]
pub(crate) enum Response {
    Done,
    Number(u64),
    Text(String),
    File(FileContents),
    Failed(io::ErrorKind, String),
}

impl Response {
    fn text_bytes(&self) -> usize {
        match self {
            Response::Text(text) | Response::Failed(_, text) => text.capacity(),
            _ => 0,
        }
    }
}

impl Journal {
    /// For a run that is never replayed: it remembers nothing.
    pub fn plain(host: impl Host + 'static) -> Journal {
        Journal {
            host: Box::new(host),
            is_recording: false,
            backups: None,
            input: InputLog::default(),
            event_count: 0,
            responses: Vec::new(),
            text_bytes: 0,
            clock: Vec::new(),
        }
    }

    /// For a run that may be restored to a checkpoint.
    pub fn recording(host: impl Host + 'static) -> Journal {
        Journal { is_recording: true, backups: Some(Backups::default()), ..Journal::plain(host) }
    }

    /// Flushes the host's buffers. Call it when a run stops or ends.
    pub fn flush(&mut self) -> Result<(), Interrupt> {
        self.host.flush().map_err(Interrupt::from_output_error)
    }

    /// Discards the events after `runtime`, because the user has changed the state there.
    ///
    /// Later events reach the host again. Unread input is kept, and the files that those events
    /// changed are restored to their state at that moment.
    pub fn forget_future(&mut self, runtime: &mut RuntimeState) -> io::Result<()> {
        runtime.io_state.input_version = self.input.version();
        let now = runtime.io_state.event_count;
        if now >= self.event_count {
            return Ok(());
        }
        self.event_count = now;
        self.forget_responses(count_before(&self.responses, now)..self.responses.len());
        self.clock.truncate(count_before(&self.clock, now));
        let Some(backups) = &mut self.backups else { return Ok(()) };
        backups.undo(&mut *self.host.context().files(), now, &runtime.io_state.files)
    }

    /// The mode in which the recorded run next reads standard input after `runtime`, if it does.
    pub fn future_input(&self, runtime: &RuntimeState) -> Option<InputMode> {
        let cursor = runtime.io_state.cursor();
        let mode = if self.input.is_key_next(cursor) { InputMode::Keys } else { InputMode::Lines };
        self.input.has_read_past(cursor).then_some(mode)
    }

    /// Like [`Journal::forget_future`], but the input that `runtime` has not read is dropped too, and
    /// the host is asked for more.
    pub fn forget_future_input(&mut self, runtime: &mut RuntimeState) -> io::Result<()> {
        self.input.truncate(runtime.io_state.cursor());
        runtime.forget_lookahead();
        self.forget_future(runtime)
    }

    /// About how many bytes the journal takes.
    pub fn memory_used(&self) -> usize {
        self.input.memory_used() + self.event_bytes()
    }

    /// About how many bytes the recorded events take, which [`Journal::forget_past`] can free.
    pub fn event_bytes(&self) -> usize {
        size_of_val(&self.responses[..]) + self.text_bytes + size_of_val(&self.clock[..])
    }

    /// Whether `runtime` has seen all the events so far.
    pub fn ends_at(&self, runtime: &RuntimeState) -> bool {
        runtime.io_state.event_count >= self.event_count
    }

    /// Whether at least half of the recorded events come before `runtime`.
    pub fn is_mostly_before(&self, runtime: &RuntimeState) -> bool {
        let now = runtime.io_state.event_count;
        let before = count_before(&self.responses, now) + count_before(&self.clock, now);
        2 * before >= self.responses.len() + self.clock.len()
    }

    /// Discards the events before `runtime`. No earlier state can be replayed after this.
    pub fn forget_past(&mut self, runtime: &RuntimeState) {
        let now = runtime.io_state.event_count;
        self.forget_responses(0..count_before(&self.responses, now));
        // The last time before then is still the current one.
        self.clock.drain(..count_before(&self.clock, now).saturating_sub(1));
    }

    fn forget_responses(&mut self, range: Range<usize>) {
        self.text_bytes -= self.responses.drain(range).map(|it| it.1.text_bytes()).sum::<usize>();
    }

    /// The time that an event reads from the clock. A recorded run sees only whole milliseconds.
    pub(crate) fn read_clock(&mut self, event: u64) -> Duration {
        if !self.is_recording {
            return self.host.now();
        }
        if event >= self.event_count {
            self.event_count = event + 1;
            let now = self.host.now().as_millis() as u64;
            if self.clock.last().is_none_or(|&(_, last)| last != now) {
                self.clock.push((event, now));
            }
        }
        let until_now = &self.clock[..count_before(&self.clock, event + 1)];
        Duration::from_millis(until_now.last().map_or(0, |&(_, time)| time))
    }

    /// The response to an event: the recorded one if it has happened before, or else the host's.
    pub(crate) fn respond(
        &mut self,
        event: u64,
        call_host: impl FnOnce(&mut dyn Host) -> Response,
    ) -> Response {
        if self.is_recording && event < self.event_count {
            let found = self.responses.binary_search_by_key(&event, |&(event, _)| event);
            return found.map_or(Response::Done, |at| self.responses[at].1.clone());
        }
        let response = call_host(&mut *self.host);
        self.event_count = event + 1;
        if self.is_recording && !matches!(response, Response::Done) {
            let recorded = response.clone();
            self.text_bytes += recorded.text_bytes();
            self.responses.push((event, recorded));
        }
        response
    }

    /// The byte of standard input at an offset, or `None` past its end.
    pub(crate) fn input_at(
        &mut self,
        at: usize,
        version: usize,
        read: impl Fn(&mut dyn Host) -> io::Result<InputChunk>,
    ) -> Result<Option<u8>, Interrupt> {
        loop {
            match self.input.get(at, version) {
                Lookup::Byte(byte) => return Ok(Some(byte)),
                Lookup::End => return Ok(None),
                Lookup::Unknown if version < self.input.version() => {
                    return Err(Interrupt::NeedsInput);
                }
                Lookup::Unknown => {}
            }
            match read(&mut *self.host) {
                Ok(InputChunk::Bytes(bytes)) => self.input.extend(bytes),
                Ok(InputChunk::End) => self.input.end(),
                Ok(InputChunk::Pending) => return Err(Interrupt::NeedsInput),
                Err(error) => return Err(Interrupt::from_io_error("read the input", error)),
            }
        }
    }

    /// To be called when a standard procedure has read some input.
    pub(crate) fn note_read(&mut self, cursor: Cursor) {
        match self.is_recording {
            true => self.input.note_read(cursor),
            false => self.input.release(cursor.consumed),
        }
    }

    pub(crate) fn note_key(&mut self, cursor: Cursor) {
        if self.is_recording {
            self.input.note_key(cursor.consumed, cursor.version);
        }
    }
}

/// How many entries of a log come before an event.
fn count_before<T>(log: &[(u64, T)], event: u64) -> usize {
    log.partition_point(|entry| entry.0 < event)
}
