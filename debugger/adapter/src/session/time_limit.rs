//! The launch argument `timeLimit`. It counts the time in which the program runs forward, sleeps
//! or waits for input, but not the time in which it is stopped.

use std::time::Duration;

use blockscope_runner::fault_here;
use blockscope_runtime::Timer;

use super::{Session, SessionState};

impl Session {
    pub(super) fn resume_timer(&self) {
        self.debuggee.iter().for_each(|it| it.streams.change_timer(Timer::resume));
    }

    /// A limit that has been reached starts again, so that the user can step back and forth.
    pub(super) fn pause_timer(&self) {
        let pause = |timer: &mut Timer| {
            timer.pause();
            if timer.has_expired() {
                *timer = Timer::paused(timer.limit);
            }
        };
        self.debuggee.iter().for_each(|it| it.streams.change_timer(pause));
    }

    /// `None` unless a time limit is being counted down.
    pub(super) fn remaining_time(&self) -> Option<Duration> {
        let (SessionState::Running(_) | SessionState::WaitingForInput(_)) = self.state else {
            return None;
        };
        Some(self.debuggee.as_ref()?.streams.timer()?.remaining())
    }

    /// Fails the program if its time is up.
    pub(super) fn check_time_limit(&mut self) {
        if self.remaining_time() == Some(Duration::ZERO)
            && let Some(debuggee) = &self.debuggee
            && let Some(limit) = debuggee.launch.time_limit
        {
            self.fail(&fault_here(debuggee.timeline.machine(), limit.exceeded()));
            self.send_events();
        }
    }
}
