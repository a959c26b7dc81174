//! Runs a program repeatedly and deterministically, without side effects.
//!
//! Standard input is read on demand and recorded, so every run sees the same input. Files are read
//! from the disk, but writes stay in memory. The clock and the random numbers are the same in every
//! run.

use std::cell::RefCell;
use std::io::{self, IsTerminal};

use blockscope_message::{Message, printable};
use blockscope_project::LoadedProgram;
use blockscope_runner::{Access, fault_here};
use blockscope_runtime::{InputChunk, Journal, MemoryHost, Stream, TimeLimit, terminal};
use blockscope_vm::{Event, Machine, Options, StepMode, Time};

use crate::arguments::ProgramArguments;
use crate::time_limit::Slicer;
use crate::{Status, console};

/// How long a run may go on, unless the user says otherwise.
pub(crate) const DEFAULT_MAX_JUMPS: u64 = 1_000_000_000;
/// A run that prints more than this is stopped, because its output is kept in memory.
const MAX_OUTPUT: u64 = 64 << 20;
/// The number of jumps between two checks of the limits.
const FUEL_PER_SLICE: u64 = 100_000;

pub(crate) struct Repeatable {
    pub(crate) loaded: LoadedProgram,
    access: Access,
    time_limit: Option<TimeLimit>,
    input: RefCell<RecordedInput>,
}

/// What has been read of standard input.
#[derive(Default)]
struct RecordedInput {
    chunks: Vec<Vec<u8>>,
    has_ended: bool,
}

/// One run of the program.
pub(crate) struct RepeatableRun<'a> {
    pub(crate) machine: Machine,
    host: MemoryHost,
    input: &'a RefCell<RecordedInput>,
    chunks_read: usize,
    output: Vec<u8>,
    max_jumps: u64,
    /// Present while a time limit counts.
    slicer: Option<Slicer>,
    has_timed_out: bool,
}

impl Repeatable {
    pub(crate) fn load(arguments: &ProgramArguments) -> Result<Repeatable, Status> {
        let (loaded, access) = arguments.load()?;
        let time_limit = arguments.time_limit;
        Ok(Repeatable { loaded, access, time_limit, input: RefCell::default() })
    }

    /// Starts a run that has the whole time limit for itself.
    pub(crate) fn start(
        &self,
        options: Options,
        max_jumps: u64,
    ) -> Result<RepeatableRun<'_>, Status> {
        let run = self.start_replay(options, max_jumps)?;
        Ok(RepeatableRun { slicer: self.time_limit.map(Slicer::start), ..run })
    }

    /// Starts a run that goes no further than an earlier one, and so needs no time limit.
    pub(crate) fn start_replay(
        &self,
        options: Options,
        max_jumps: u64,
    ) -> Result<RepeatableRun<'_>, Status> {
        let host = MemoryHost::with_context(self.access.context_in_memory());
        let machine =
            blockscope_runner::start(&self.loaded, options, Journal::plain(host.clone()))?;
        Ok(RepeatableRun {
            machine,
            host,
            input: &self.input,
            chunks_read: 0,
            output: Vec::new(),
            max_jumps,
            slicer: None,
            has_timed_out: false,
        })
    }
}

impl RepeatableRun<'_> {
    /// Runs until something happens. [`Event::OutOfFuel`] means that the limit of jumps or of
    /// output has been reached. Exceeding the time limit is a fault.
    pub(crate) fn advance(&mut self, step_mode: StepMode) -> Result<Event, Status> {
        self.drive(|machine, fuel| machine.advance(step_mode, fuel))
    }

    /// Runs to a moment that another run with the same options has reached.
    pub(crate) fn skip_to(&mut self, time: Time) -> Result<(), Status> {
        self.drive(|machine, fuel| machine.replay_to(time, fuel)).map(drop)
    }

    fn drive(
        &mut self,
        mut run_slice: impl FnMut(&mut Machine, u64) -> Event,
    ) -> Result<Event, Status> {
        loop {
            let fuel = self.max_jumps.saturating_sub(self.jumps()).min(FUEL_PER_SLICE);
            if fuel == 0 || self.exceeds_output_limit() {
                self.stop_timer();
                return Ok(Event::OutOfFuel);
            }
            let slice = self.slicer.as_mut().map_or(Some(fuel), Slicer::next_fuel);
            let Some(slice) = slice else { return Ok(self.time_out()) };
            match run_slice(&mut self.machine, fuel.min(slice)) {
                // Standard error is never shown, so it need not fill the memory.
                Event::OutOfFuel => _ = self.host.take(Stream::Error),
                Event::NeedsInput => self.supply_input()?,
                event @ (Event::Finished(_) | Event::Fault(_)) => {
                    self.stop_timer();
                    return Ok(event);
                }
                event => return Ok(event),
            }
        }
    }

    fn time_out(&mut self) -> Event {
        let message = self.slicer.take().map(|slicer| slicer.timer.limit.exceeded());
        self.has_timed_out = true;
        Event::Fault(fault_here(&self.machine, message.unwrap_or_default()))
    }

    /// To be called when the run is kept, but will not go on.
    pub(crate) fn stop_timer(&mut self) {
        self.slicer = None;
    }

    pub(crate) fn has_timed_out(&self) -> bool {
        self.has_timed_out
    }

    pub(crate) fn jumps(&self) -> u64 {
        self.machine.time().ticks
    }

    fn exceeds_output_limit(&self) -> bool {
        self.machine.runtime().output_length() > MAX_OUTPUT
    }

    /// The limit that ended the run, as in "still running after …".
    pub(crate) fn limit_reached(&self) -> String {
        match self.exceeds_output_limit() {
            true => format!("{} MiB of output", MAX_OUTPUT >> 20),
            false => format!("{} jumps, calls and returns", self.max_jumps),
        }
    }

    /// All that the program has printed so far.
    pub(crate) fn output(&mut self) -> &[u8] {
        // Writing to memory cannot fail.
        _ = self.machine.journal().flush();
        self.output.append(&mut self.host.take(Stream::Output));
        &self.output
    }

    fn supply_input(&mut self) -> Result<(), Status> {
        let mut input = self.input.borrow_mut();
        if self.chunks_read == input.chunks.len() && !input.has_ended {
            if io::stdin().is_terminal() {
                let output = String::from_utf8_lossy(self.output()).into_owned();
                let prompt = output.lines().last().unwrap_or_default();
                console::note(&format!("The program waits for input. {}", printable(prompt)));
            }
            let timer = self.slicer.as_ref().map(|slicer| slicer.timer);
            match timer.map_or_else(terminal::read, |timer| timer.wait_for(terminal::read)) {
                Ok(InputChunk::Bytes(chunk)) => input.chunks.push(chunk),
                Err(error) if !timer.is_some_and(|timer| timer.has_expired()) => {
                    return Err(Message::error(format!("cannot read the input: {error}")).into());
                }
                // After the time limit too, so that no later run waits again.
                _ => input.has_ended = true,
            }
        }
        match input.chunks.get(self.chunks_read) {
            Some(chunk) => self.host.push_input(chunk),
            None => self.host.end_input(),
        }
        self.chunks_read += 1;
        Ok(())
    }
}

/// Quotes a line of a program's output, and truncates it if it is long.
pub(crate) fn quoted_line(line: &str) -> String {
    const MAX_LINE_LENGTH: usize = 200;
    let line = line.trim_end();
    let end = line.char_indices().nth(MAX_LINE_LENGTH).map_or(line.len(), |(at, _)| at);
    let more = if end < line.len() { "…" } else { "" };
    format!("  │ {}{more}", printable(&line[..end])).trim_end().to_owned()
}
