//! A limit on the real time that a run takes.

use std::str::FromStr;
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{fmt, io, thread};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeLimit(pub Duration);

impl TimeLimit {
    /// The message of the run-time error for a run that takes longer.
    pub fn exceeded(self) -> String {
        format!("the program did not end within the time limit of {self}")
    }
}

/// Reads a number of seconds.
impl FromStr for TimeLimit {
    type Err = String;

    fn from_str(text: &str) -> Result<TimeLimit, String> {
        let duration = text.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
        let limit = duration.filter(|it| !it.is_zero()).map(TimeLimit);
        limit
            .ok_or_else(|| format!("`{text}` is not a number of seconds above 0, such as 5 or 0.5"))
    }
}

impl fmt::Display for TimeLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seconds = self.0.as_secs_f64();
        write!(f, "{seconds} second{}", if seconds == 1.0 { "" } else { "s" })
    }
}

/// Counts down a time limit. A debugger pauses it while the program is stopped.
#[derive(Clone, Copy, Debug)]
pub struct Timer {
    pub limit: TimeLimit,
    used: Duration,
    running_since: Option<Instant>,
}

impl Timer {
    pub fn paused(limit: TimeLimit) -> Timer {
        Timer { limit, used: Duration::ZERO, running_since: None }
    }

    pub fn start(limit: TimeLimit) -> Timer {
        Timer { running_since: Some(Instant::now()), ..Timer::paused(limit) }
    }

    pub fn pause(&mut self) {
        self.used += self.running_since.take().map_or(Duration::ZERO, |it| it.elapsed());
    }

    pub fn resume(&mut self) {
        self.running_since.get_or_insert_with(Instant::now);
    }

    pub fn remaining(&self) -> Duration {
        let running = self.running_since.map_or(Duration::ZERO, |it| it.elapsed());
        self.limit.0.saturating_sub(self.used + running)
    }

    pub fn has_expired(&self) -> bool {
        self.remaining().is_zero()
    }

    /// Fails with [`io::ErrorKind::TimedOut`] if the time is up.
    pub fn check(&self) -> io::Result<()> {
        if self.has_expired() { Err(self.error()) } else { Ok(()) }
    }

    /// Makes a call that may block, and fails if the time is up first. The call is then abandoned.
    pub fn wait_for<T: Send + 'static>(
        &self,
        call: impl FnOnce() -> io::Result<T> + Send + 'static,
    ) -> io::Result<T> {
        let (sender, receiver) = mpsc::channel();
        thread::Builder::new().spawn(move || sender.send(call()))?;
        receiver.recv_timeout(self.remaining()).unwrap_or_else(|_| Err(self.error()))
    }

    fn error(&self) -> io::Error {
        io::Error::new(io::ErrorKind::TimedOut, self.limit.exceeded())
    }
}
