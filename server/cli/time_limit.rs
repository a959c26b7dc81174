//! Enforces `--time-limit`.
//!
//! A run is executed in short slices, with a look at the clock between them, and its host does not
//! wait past the limit. A watchdog ends the process if it is stuck anywhere else, such as in a
//! write to a pipe that nobody reads.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use blockscope_message::Message;
use blockscope_runtime::{SystemHost, TimeLimit, Timer, terminal};

use crate::{Status, console};

/// How long after the limit the watchdog ends a run, or the loading of a program.
const RUN_GRACE: Duration = Duration::from_secs(3);
const LOAD_GRACE: Duration = Duration::from_secs(10);
/// How long the watchdog waits for each of the streams, which may be blocked.
const WRITE_TIMEOUT: TimeLimit = TimeLimit(Duration::from_millis(500));

/// The fuel of a slice adapts so that it takes about this long. It starts low, since a program's
/// steps may be slow.
const SLICE_TIME: Duration = Duration::from_millis(1);
const INITIAL_FUEL: u64 = 16;
const MAX_FUEL: u64 = 1 << 13;

/// Divides one run into slices until its time is up.
pub(crate) struct Slicer {
    pub(crate) timer: Timer,
    fuel: u64,
    slice_start: Instant,
    _watchdog: Watchdog,
}

impl Slicer {
    pub(crate) fn start(limit: TimeLimit) -> Slicer {
        Slicer {
            timer: Timer::start(limit),
            fuel: INITIAL_FUEL,
            slice_start: Instant::now(),
            _watchdog: Watchdog::start(limit.0.saturating_add(RUN_GRACE), limit.exceeded()),
        }
    }

    /// The fuel for the next slice, or `None` if the time is up.
    pub(crate) fn next_fuel(&mut self) -> Option<u64> {
        let previous_start = std::mem::replace(&mut self.slice_start, Instant::now());
        let was_short = self.slice_start - previous_start < SLICE_TIME;
        self.fuel = if was_short { self.fuel * 2 } else { self.fuel / 4 }.clamp(1, MAX_FUEL);
        (!self.timer.has_expired()).then_some(self.fuel)
    }
}

/// Ends the process with the status of a run-time error, unless it is dropped in time.
pub(crate) struct Watchdog {
    _dropped: Sender<()>,
}

impl Watchdog {
    pub(crate) fn for_loading(limit: TimeLimit) -> Watchdog {
        let text = format!("the program could not be compiled within the time limit of {limit}");
        Watchdog::start(limit.0.saturating_add(LOAD_GRACE), text)
    }

    fn start(timeout: Duration, text: String) -> Watchdog {
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            if receiver.recv_timeout(timeout) == Err(RecvTimeoutError::Timeout) {
                end_process(text);
            }
        });
        Watchdog { _dropped: sender }
    }
}

fn end_process(text: String) -> ! {
    _ = Timer::start(WRITE_TIMEOUT).wait_for(SystemHost::flush_output);
    _ = Timer::start(WRITE_TIMEOUT).wait_for(move || {
        console::report(&Message::error(text));
        terminal::restore(|| {});
        Ok(())
    });
    std::process::exit(Status::RunTimeError.code().into())
}
