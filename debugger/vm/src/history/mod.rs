//! Time travel, by checkpoint and replay.
//!
//! The machine is deterministic, so any past state can be rebuilt by restoring a checkpoint and
//! running forward. A [`Timeline`] takes checkpoints as the machine runs, and a [`StepOperation`]
//! is one step or run along it, forward or backward.

mod backward;
mod checkpoints;
mod forward;
mod operation;
mod watch;

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashMap;

use self::checkpoints::Checkpoints;
pub use self::operation::{Progress, ReverseStep, Step, StepOperation, is_arrival};
pub use self::watch::Watch;
use crate::inspect::{FrameCache, Inspector, Watchable};
use crate::{Event, Machine, StepMode, Time};

/// The [cost](Machine::cost) between tests of whether a checkpoint is due.
const CHECK_INTERVAL: u64 = 1 << 16;

pub struct Timeline {
    machine: Machine,
    checkpoints: Checkpoints,
    run_start: Time,
    /// The cost at which a checkpoint may next be due.
    next_check: u64,
    /// The next future moment at which the user changed a variable or the input. A replay must
    /// restore the checkpoint there.
    next_edit: Option<Time>,
    frame_cache: FrameCache,
    /// The conditions of [`Timeline::set_trap_condition`], by pc.
    trap_conditions: FxHashMap<u32, Watch>,
    /// The value of each watched cell before the machine last ran.
    watched: FxHashMap<u64, Option<u64>>,
    cancelled: Arc<AtomicBool>,
}

impl Timeline {
    /// Takes a machine that has not run yet. Going back needs a recording journal.
    ///
    /// Checkpoints and the journal take at most `budget` bytes, not counting the input and the
    /// pinned checkpoints.
    pub fn new(machine: Machine, budget: usize) -> Timeline {
        let mut checkpoints = Checkpoints::new(budget);
        checkpoints.pin(&machine);
        let frame_cache = FrameCache::default();
        Timeline {
            run_start: machine.time(),
            machine,
            checkpoints,
            next_check: CHECK_INTERVAL,
            next_edit: None,
            frame_cache,
            trap_conditions: FxHashMap::default(),
            watched: FxHashMap::default(),
            cancelled: Arc::default(),
        }
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// For setting traps and reports, and for the journal. Only the timeline may run the machine.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    pub fn inspector(&self) -> Inspector<'_> {
        Inspector::with_frame_cache(&self.machine, self.frame_cache.clone())
    }

    pub fn time(&self) -> Time {
        self.machine.time()
    }

    /// False if the start of the run has been dropped, to keep the history within its budget.
    pub fn reaches_start(&self) -> bool {
        self.checkpoints.start() == self.run_start
    }

    /// See [`Machine::cost`]. Fuel is measured in it.
    fn cost(&self) -> u64 {
        self.machine.cost()
    }

    /// Asks for [`Event::Changed`] whenever one of these may have changed.
    pub fn watch_variables<'a>(&mut self, variables: impl Iterator<Item = &'a Watchable>) {
        self.watched = variables.flat_map(Watchable::addresses).map(|it| (it, None)).collect();
        self.machine.watch_cells(self.watched.keys().copied());
    }

    /// Whether the last [`Event::Changed`] concerns this variable.
    pub fn has_changed(&self, variable: &Watchable) -> bool {
        variable.has_changed(&self.machine, |address| *self.watched.get(&address)?)
    }

    /// Looks at the state one step back, if there is one, and returns to the present.
    pub fn look_back<T>(
        &mut self,
        step: ReverseStep,
        read: impl FnOnce(&Inspector<'_>) -> T,
    ) -> Option<T> {
        let (now, frame_cache) = (self.time(), self.frame_cache.clone());
        let progress = StepOperation::<()>::backward(self, step).finish(self, |_, _| None);
        let result = matches!(progress, Progress::Arrived).then(|| read(&self.inspector()));
        self.seek(now);
        self.frame_cache = frame_cache;
        result
    }

    /// Replays from an earlier moment to the present, and calls `on_event` for each event.
    pub fn replay_from(&mut self, from: Time, mut on_event: impl FnMut(&mut Timeline, &Event)) {
        let now = self.time();
        self.seek(from);
        while self.time() < now {
            let event = self.advance(StepMode::Run, CHECK_INTERVAL, Some(now));
            if operation::is_halt(&event) {
                return;
            }
            on_event(self, &event);
        }
    }

    /// Discards the recorded future, and the input that has not been read yet.
    ///
    /// It fails only if a file could not be restored to its earlier contents.
    pub fn forget_future_input(&mut self) -> io::Result<()> {
        self.fork_history(Machine::forget_future_input)
    }

    /// Discards the recorded future and pins the current state, which the user has changed.
    fn fork_history(&mut self, forget: fn(&mut Machine) -> io::Result<()>) -> io::Result<()> {
        let outcome = forget(&mut self.machine);
        self.checkpoints.pin(&self.machine);
        self.next_edit = None;
        outcome
    }

    /// Runs until `fuel` is used up, and not past the future moment `limit`.
    ///
    /// Near the limit it single-steps, so any step mode may return [`Event::Stepped`].
    #[inline]
    fn advance(&mut self, step_mode: StepMode, fuel: u64, limit: Option<Time>) -> Event {
        self.frame_cache.invalidate();
        let ticks = self.time().ticks;
        if self.cost() >= self.next_check {
            self.checkpoint_if_due();
            self.checkpoints.limit_journal(&mut self.machine);
        }
        self.watched.iter_mut().for_each(|(&address, value)| *value = self.machine.cell(address));
        let limit = [limit, self.next_edit].into_iter().flatten().min();
        let event = match limit.map(|limit| limit.ticks.saturating_sub(ticks)) {
            Some(0) => self.machine.advance(StepMode::Instruction, 1),
            ticks_to_limit => self.advance_past_false_conditions(
                step_mode,
                fuel.min(ticks_to_limit.unwrap_or(fuel)).min(CHECK_INTERVAL),
            ),
        };
        if let Some(edit) = self.next_edit.filter(|&edit| self.time() >= edit) {
            self.restore(edit);
        }
        event
    }

    /// Goes to a recorded moment, or to the first one after `time`.
    fn seek(&mut self, time: Time) {
        self.frame_cache.invalidate();
        let base = self.checkpoints.latest_at_or_before(time);
        if !(base..=time).contains(&self.time()) {
            self.restore(base);
        }
        let start = self.cost();
        while self.machine.replay_to(time, CHECK_INTERVAL) == Event::OutOfFuel {
            self.checkpoint_if_due();
        }
        // After a long replay, save a checkpoint: the user is likely to step around here.
        if self.cost() - start > checkpoints::cell_count(&self.machine) {
            self.checkpoints.add(&self.machine);
        }
    }

    fn restore(&mut self, time: Time) {
        self.checkpoints.restore(time, &mut self.machine);
        self.next_edit = self.checkpoints.pinned_after(time);
        self.next_check = self.cost() + CHECK_INTERVAL;
    }

    fn checkpoint_if_due(&mut self) {
        if self.checkpoints.is_due(&self.machine) {
            self.checkpoints.add(&self.machine);
        }
        self.next_check = self.cost() + CHECK_INTERVAL;
    }
}
