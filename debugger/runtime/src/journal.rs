//! Record and replay: the log of the host's responses, which makes a run deterministic.

use std::io;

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
        self.responses.truncate(self.responses.partition_point(|&(event, _)| event < now));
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
        self.input.memory_used() + self.responses.len() * size_of::<(u64, Response)>()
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
            self.responses.push((event, response.clone()));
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
