//! The process's own streams and clock.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use super::exit_buffer::ExitBuffer;
use super::{ExitEvent, Host, InputChunk, InputMode, ProcessContext, Stream, Timer, terminal};

const OUTPUT_BUFFER_SIZE: usize = 64 * 1024;

/// Global, so that a thread that has to end the process can flush it first.
static OUTPUT: LazyLock<Mutex<BufWriter<Stdout>>> =
    LazyLock::new(|| Mutex::new(BufWriter::with_capacity(OUTPUT_BUFFER_SIZE, io::stdout())));

/// Buffers what is written, until the program reads or sleeps, or ends a line on a terminal.
pub struct SystemHost {
    context: ProcessContext,
    /// Once it has expired, reading, writing and sleeping fail.
    timer: Option<Timer>,
    is_terminal: bool,
    /// Takes the output of finalization parts, unless it goes to a terminal.
    exit_buffer: Option<ExitBuffer>,
}

impl SystemHost {
    pub fn new(context: ProcessContext, timer: Option<Timer>) -> SystemHost {
        SystemHost { context, timer, is_terminal: io::stdout().is_terminal(), exit_buffer: None }
    }

    /// Flushes what any `SystemHost` has written to standard output.
    pub fn flush_output() -> io::Result<()> {
        output().flush()
    }

    fn read(&mut self, mode: InputMode, may_wait: bool) -> io::Result<InputChunk> {
        if !may_wait {
            return Ok(InputChunk::Pending);
        }
        terminal::set_mode(mode);
        self.flush()?;
        self.timer.map_or_else(terminal::read, |timer| timer.wait_for(terminal::read))
    }

    fn check_timer(&self) -> io::Result<()> {
        self.timer.as_ref().map_or(Ok(()), Timer::check)
    }
}

fn output() -> MutexGuard<'static, BufWriter<Stdout>> {
    OUTPUT.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Drop for SystemHost {
    fn drop(&mut self) {
        // Free Pascal flushes again after a run-time error in a finalization part.
        _ = self.note_exit(ExitEvent::Flushed);
        _ = SystemHost::flush_output();
        terminal::restore(|| {});
    }
}

impl Host for SystemHost {
    fn read_input(&mut self, may_wait: bool) -> io::Result<InputChunk> {
        self.read(InputMode::Lines, may_wait)
    }

    fn read_keys(&mut self, may_wait: bool) -> io::Result<InputChunk> {
        self.read(InputMode::Keys, may_wait)
    }

    fn has_key(&mut self) -> bool {
        // What could not be written stays in the buffer, and fails again where it can be reported.
        _ = self.flush();
        terminal::set_mode(InputMode::Keys);
        terminal::has_key()
    }

    fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.check_timer()?;
        let mut output = output();
        match stream {
            Stream::Output if let Some(buffer) = &mut self.exit_buffer => {
                output.write_all(&buffer.push(bytes))
            }
            Stream::Output => {
                output.write_all(bytes)?;
                if self.is_terminal && (terminal::note_output(bytes) || bytes.contains(&b'\n')) {
                    output.flush()?;
                }
                Ok(())
            }
            Stream::Error => {
                output.flush()?;
                io::stderr().write_all(bytes)
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.context.files().flush()?;
        SystemHost::flush_output()
    }

    fn note_exit(&mut self, event: ExitEvent) -> io::Result<()> {
        match (event, &mut self.exit_buffer) {
            (ExitEvent::Ended, buffer) => match buffer.take().and_then(ExitBuffer::into_warning) {
                Some(warning) => self.write(Stream::Error, warning.as_bytes()),
                None => Ok(()),
            },
            (_, Some(buffer)) => output().write_all(&buffer.take()),
            (ExitEvent::Finalizing, buffer) if !self.is_terminal => {
                *buffer = Some(ExitBuffer::default());
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn context(&self) -> &ProcessContext {
        &self.context
    }

    fn now(&mut self) -> Duration {
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
    }

    fn sleep(&mut self, duration: Duration) -> io::Result<()> {
        _ = self.flush();
        std::thread::sleep(self.timer.map_or(duration, |timer| duration.min(timer.remaining())));
        self.check_timer()
    }

    fn seed(&mut self) -> u64 {
        fastrand::u64(..)
    }
}
