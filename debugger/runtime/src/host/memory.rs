//! An in-memory host, for tests and for runs that must have no side effects.

use std::io;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{Host, InputChunk, ProcessContext, Stream};
use crate::FileContents;

/// Keeps its streams in memory, and by default its files too. Its clock moves a millisecond each time that it is read.
///
/// Clones share everything, so one can be kept to feed and watch the one that a journal owns.
#[derive(Clone, Default)]
pub struct MemoryHost {
    state: Arc<Mutex<HostState>>,
    context: ProcessContext,
}

#[derive(Default)]
struct HostState {
    input: Vec<u8>,
    input_ended: bool,
    output: Vec<u8>,
    errors: Vec<u8>,
    clock: Duration,
}

impl MemoryHost {
    /// A host whose whole standard input is `input`.
    pub fn with_input(input: impl AsRef<[u8]>) -> MemoryHost {
        let host = MemoryHost::default();
        host.push_input(input.as_ref());
        host.end_input();
        host
    }

    pub fn with_context(context: ProcessContext) -> MemoryHost {
        MemoryHost { state: Arc::default(), context }
    }

    pub fn push_input(&self, bytes: &[u8]) {
        self.state().input.extend(bytes);
    }

    pub fn end_input(&self) {
        self.state().input_ended = true;
    }

    /// What was written to a stream since it was last taken.
    pub fn take(&self, stream: Stream) -> Vec<u8> {
        std::mem::take(self.state().stream(stream))
    }

    pub fn file(&self, path: impl AsRef<Path>) -> Option<Vec<u8>> {
        Some(self.context.files().read(path.as_ref()).ok()?.to_vec())
    }

    pub fn set_file(&self, path: impl AsRef<Path>, bytes: &[u8]) -> io::Result<()> {
        self.context.files().restore(path.as_ref(), &FileContents::new(bytes))
    }

    fn state(&self) -> MutexGuard<'_, HostState> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl HostState {
    fn stream(&mut self, stream: Stream) -> &mut Vec<u8> {
        match stream {
            Stream::Output => &mut self.output,
            Stream::Error => &mut self.errors,
        }
    }

    fn advance_clock(&mut self, duration: Duration) -> Duration {
        self.clock = self.clock.saturating_add(duration);
        self.clock
    }
}

impl Host for MemoryHost {
    fn read_input(&mut self, _may_wait: bool) -> io::Result<InputChunk> {
        let mut state = self.state();
        Ok(match std::mem::take(&mut state.input) {
            bytes if !bytes.is_empty() => InputChunk::Bytes(bytes),
            _ if state.input_ended => InputChunk::End,
            _ => InputChunk::Pending,
        })
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.state().stream(stream).extend(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn context(&self) -> &ProcessContext {
        &self.context
    }

    fn now(&mut self) -> Duration {
        self.state().advance_clock(Duration::from_millis(1))
    }

    fn sleep(&mut self, duration: Duration) -> io::Result<()> {
        self.state().advance_clock(duration);
        Ok(())
    }

    fn seed(&mut self) -> u64 {
        0
    }
}
