//! The host of a program that runs under the debugger.

use std::io;
use std::time::Duration;

use blockscope_runtime::{Host, InputChunk, InputMode, ProcessContext, Stream, SystemHost};

use super::Streams;
use crate::inbox::Inbox;

/// The program's files and the real clock, with streams that lead to the editor. It never waits for input.
pub(crate) struct DebugHost {
    streams: Streams,
    inbox: Inbox,
    system: SystemHost,
}

impl DebugHost {
    pub(crate) fn new(streams: Streams, inbox: Inbox, context: ProcessContext) -> DebugHost {
        DebugHost { streams, inbox, system: SystemHost::new(context, None) }
    }

    /// A watch may not wait, and leaves the terminal as it is.
    fn read(&self, mode: InputMode, may_wait: bool) -> io::Result<InputChunk> {
        if may_wait {
            self.streams.set_mode(mode);
        }
        Ok(self.streams.state().input.read())
    }
}

impl Host for DebugHost {
    fn read_input(&mut self, may_wait: bool) -> io::Result<InputChunk> {
        self.read(InputMode::Lines, may_wait)
    }

    fn read_keys(&mut self, may_wait: bool) -> io::Result<InputChunk> {
        self.read(InputMode::Keys, may_wait)
    }

    fn has_key(&mut self) -> bool {
        let state = &mut *self.streams.state();
        let Some(terminal) = state.terminal.as_mut().filter(|it| it.has_keyboard) else {
            return true;
        };
        terminal.set_mode(InputMode::Keys);
        state.input.poll()
    }

    fn is_terminal(&self) -> bool {
        self.streams.state().terminal.as_ref().is_some_and(|terminal| terminal.has_screen)
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.streams.write(stream, bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.streams.flush();
        self.system.flush()
    }

    fn context(&self) -> &ProcessContext {
        self.system.context()
    }

    fn now(&mut self) -> Duration {
        self.system.now()
    }

    /// A request from the editor cuts the sleep short, so that a pause is answered at once.
    fn sleep(&mut self, duration: Duration) -> io::Result<()> {
        self.streams.flush();
        let timer = self.streams.timer();
        if !self.streams.state().skips_sleeps {
            self.inbox.sleep(timer.map_or(duration, |timer| duration.min(timer.remaining())));
        }
        timer.map_or(Ok(()), |timer| timer.check())
    }

    fn seed(&mut self) -> u64 {
        self.system.seed()
    }
}
