//! What other threads have for the session, which does all the work on one.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::wire::Incoming;

pub(crate) enum Notice {
    Message(Incoming),
    /// The editor has closed our input.
    Closed,
    /// The editor's terminal has connected, or has sent input, or has gone.
    Terminal,
}

/// A queue whose clones are the same queue.
///
/// Unlike a channel, it can be waited on without being read, which lets a sleeping program wake.
#[derive(Clone, Default)]
pub(crate) struct Inbox(Arc<Shared>);

#[derive(Default)]
struct Shared {
    queue: Mutex<VecDeque<Notice>>,
    arrival: Condvar,
}

impl Inbox {
    pub(crate) fn push(&self, notice: Notice) {
        self.queue().push_back(notice);
        self.0.arrival.notify_all();
    }

    pub(crate) fn take(&self) -> Option<Notice> {
        self.queue().pop_front()
    }

    /// Returns when there is something to take, or when the time is up.
    pub(crate) fn wait(&self, longest: Duration) {
        drop(self.0.arrival.wait_timeout_while(self.queue(), longest, |queue| queue.is_empty()));
    }

    fn queue(&self) -> MutexGuard<'_, VecDeque<Notice>> {
        self.0.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
