//! Checkpoints: saved states of the machine, within a memory budget.
//!
//! Memory is saved in pages, and a page that equals the previous checkpoint's is shared with it.
//! Changed pages are found by comparison, so the running program needs no write barrier. The
//! interval between checkpoints grows with their cost, so they take a small share of the time
//! however much memory is in use.
//!
//! The journal's events count towards the same budget. If they take too much of it, the oldest part
//! of the history is dropped, and a later checkpoint becomes the start.

use std::sync::Arc;

use crate::machine::MachineState;
use crate::{Machine, Time};

const PAGE_CELLS: usize = 512;

/// The [cost](Machine::cost) between checkpoints for each cell that is compared, and for each that is
/// copied.
const COST_PER_CELL: u64 = 4;
const COST_PER_COPY: u64 = 8;

/// The journal's events may take this fraction of the budget, but at least [`MIN_JOURNAL_BYTES`].
/// Their vectors may have as much again in spare capacity.
const JOURNAL_DIVISOR: usize = 4;
const MIN_JOURNAL_BYTES: usize = 1 << 18;

type MemoryPage = Arc<[u64]>;

pub(super) struct Checkpoints {
    /// In the order of time. The first is the start of the history.
    saved: Vec<Checkpoint>,
    budget: usize,
    used: usize,
    /// The cells that the last checkpoint had to copy.
    copied: u64,
    /// The cost at which a checkpoint last exceeded the whole budget.
    too_large_at: u64,
}

struct Checkpoint {
    time: Time,
    state: Box<MachineState>,
    /// The pages of the stack and of the heap.
    pages: [Vec<MemoryPage>; 2],
    /// Never evicted, because no replay can recreate it: the start, and each state that the user
    /// edited.
    is_pinned: bool,
}

/// How a page of a new checkpoint is stored.
enum PageSource {
    Shared(MemoryPage),
    /// Equal to the preceding page, as in an array that has not been filled yet.
    Repeated,
    Copied,
}

pub(super) fn cell_count(machine: &Machine) -> u64 {
    machine.cells().iter().map(|cells| cells.len() as u64).sum()
}

impl Checkpoints {
    pub(super) fn new(budget: usize) -> Checkpoints {
        Checkpoints { saved: Vec::new(), budget, used: 0, copied: 0, too_large_at: 0 }
    }

    /// The time of the last checkpoint that is not after `time`, or else of the first.
    pub(super) fn latest_at_or_before(&self, time: Time) -> Time {
        self.saved[self.index_at_or_before(time)].time
    }

    pub(super) fn latest_before(&self, time: Time) -> Option<Time> {
        Some(self.saved[self.saved.partition_point(|it| it.time < time).checked_sub(1)?].time)
    }

    pub(super) fn pinned_after(&self, time: Time) -> Option<Time> {
        self.saved[self.index_at_or_before(time) + 1..]
            .iter()
            .find(|it| it.is_pinned)
            .map(|it| it.time)
    }

    pub(super) fn restore(&self, time: Time, machine: &mut Machine) {
        let checkpoint = &self.saved[self.index_at_or_before(time)];
        for (cells, pages) in machine.restore(&checkpoint.state).into_iter().zip(&checkpoint.pages)
        {
            for (cells, page) in cells.chunks_mut(PAGE_CELLS).zip(pages) {
                cells.copy_from_slice(page);
            }
        }
    }

    pub(super) fn is_due(&self, machine: &Machine) -> bool {
        let (now, latest) = (machine.cost(), &self.saved[self.index_at_or_before(machine.time())]);
        let too_large_at = Some(self.too_large_at).filter(|&too_large_at| too_large_at <= now);
        let last = latest.state.cost().max(too_large_at.unwrap_or(0));
        now.saturating_sub(last)
            >= COST_PER_CELL * cell_count(machine) + COST_PER_COPY * self.copied
    }

    /// Saves the current state as a pinned checkpoint, and drops all later ones.
    pub(super) fn pin(&mut self, machine: &Machine) {
        let sources = self.compare(machine);
        while let Some(later) = self.saved.pop_if(|last| last.time >= machine.time()) {
            self.release(later);
        }
        self.insert(machine, sources, true);
    }

    /// Saves the current state, unless it alone would exceed the budget.
    pub(super) fn add(&mut self, machine: &Machine) {
        let now = machine.time();
        if self.budget == 0 || self.latest_at_or_before(now) == now {
            return;
        }
        let sources = self.compare(machine);
        let bytes = |is_counted: fn(&PageSource) -> bool| {
            let pages = sources.iter().flatten().filter(|&source| is_counted(source)).count();
            pages * PAGE_CELLS * size_of::<u64>()
        };
        if bytes(|source| !matches!(source, PageSource::Repeated)) > self.budget {
            self.too_large_at = machine.cost();
            return;
        }
        let needed = bytes(|source| matches!(source, PageSource::Copied));
        let needed = needed + 2 * machine.recorded_journal().event_bytes();
        while self.used + needed > self.budget && self.evict(machine.cost()) {}
        self.insert(machine, sources, false);
    }

    /// Drops the older half of the journal, if it is too large, and the history that depends on it.
    pub(super) fn limit_journal(&mut self, machine: &mut Machine) {
        let (journal, now) = (machine.recorded_journal(), machine.time());
        if journal.event_bytes() <= MIN_JOURNAL_BYTES.max(self.budget / JOURNAL_DIVISOR)
            || !journal.ends_at(machine.runtime())
        {
            return;
        }
        let past = &self.saved[..=self.index_at_or_before(now)];
        let start = past.partition_point(|it| !journal.is_mostly_before(it.state.runtime()));
        if start == past.len() {
            self.insert(machine, self.compare(machine), true);
        }
        let kept = self.saved.split_off(start);
        std::mem::replace(&mut self.saved, kept).into_iter().for_each(|it| self.release(it));
        self.saved[0].is_pinned = true;
        machine.journal().forget_past(self.saved[0].state.runtime());
    }

    pub(super) fn start(&self) -> Time {
        self.saved[0].time
    }

    fn index_at_or_before(&self, time: Time) -> usize {
        self.saved.partition_point(|it| it.time <= time).saturating_sub(1)
    }

    fn compare(&self, machine: &Machine) -> [Vec<PageSource>; 2] {
        let base = self.saved.get(self.index_at_or_before(machine.time()));
        [0, 1].map(|area| {
            let mut previous: &[u64] = &[];
            let source = |(index, cells)| {
                let old = base.and_then(|base| base.pages[area].get(index));
                let is_repeated = std::mem::replace(&mut previous, cells) == cells;
                match old {
                    _ if is_repeated => PageSource::Repeated,
                    Some(page) if <MemoryPage as AsRef<[u64]>>::as_ref(page) == cells => {
                        PageSource::Shared(MemoryPage::clone(page))
                    }
                    _ => PageSource::Copied,
                }
            };
            machine.cells()[area].chunks(PAGE_CELLS).enumerate().map(source).collect()
        })
    }

    fn insert(&mut self, machine: &Machine, sources: [Vec<PageSource>; 2], is_pinned: bool) {
        let mut pages = [Vec::new(), Vec::new()];
        self.copied = 0;
        for ((pages, sources), cells) in pages.iter_mut().zip(sources).zip(machine.cells()) {
            pages.reserve_exact(sources.len());
            for (source, cells) in sources.into_iter().zip(cells.chunks(PAGE_CELLS)) {
                let page = match (source, pages.last()) {
                    (PageSource::Repeated, Some(previous)) => MemoryPage::clone(previous),
                    (PageSource::Shared(page), _) => page,
                    _ => {
                        self.copied += cells.len() as u64;
                        self.used += size_of_val(cells);
                        cells.into()
                    }
                };
                pages.push(page);
            }
        }
        let state = Box::new(machine.state());
        let checkpoint = Checkpoint { time: state.time(), state, pages, is_pinned };
        self.used += checkpoint.own_size();
        self.saved.insert(self.saved.partition_point(|it| it.time < checkpoint.time), checkpoint);
        debug_assert!(self.saved.is_sorted_by(|a, b| a.time < b.time), "one checkpoint per moment");
    }

    /// Evicts about a quarter of the checkpoints. Returns false if none can be evicted.
    ///
    /// It evicts those that leave the smallest gap relative to their distance from the cost `now`. So the
    /// time to seek somewhere grows with the distance, and not with the length of the run.
    fn evict(&mut self, now: u64) -> bool {
        let eviction_cost = |index: usize| {
            let next = self.saved.get(index + 1).map_or(now, |next| next.state.cost());
            let gap = next.abs_diff(self.saved[index - 1].state.cost());
            gap as f64 / (self.saved[index].state.cost().abs_diff(now) + 1) as f64
        };
        let unpinned = (1..self.saved.len()).filter(|&index| !self.saved[index].is_pinned);
        let mut candidates: Vec<_> = unpinned.map(|index| (eviction_cost(index), index)).collect();
        candidates.sort_by(|left, right| left.0.total_cmp(&right.0));
        let mut is_evicted = vec![false; self.saved.len() + 1];
        let mut to_evict = candidates.len().div_ceil(4);
        for &(_, index) in &candidates {
            // Evicting two neighbours would leave a larger gap than was scored.
            if to_evict > 0 && !is_evicted[index - 1] && !is_evicted[index + 1] {
                is_evicted[index] = true;
                to_evict -= 1;
            }
        }
        for (checkpoint, is_evicted) in std::mem::take(&mut self.saved).into_iter().zip(is_evicted)
        {
            if is_evicted { self.release(checkpoint) } else { self.saved.push(checkpoint) }
        }
        !candidates.is_empty()
    }

    fn release(&mut self, checkpoint: Checkpoint) {
        self.used -= checkpoint.own_size();
        for page in checkpoint.pages.into_iter().flatten() {
            if Arc::strong_count(&page) == 1 {
                self.used -= size_of_val(&*page);
            }
        }
    }
}

impl Checkpoint {
    /// Its size in bytes, without the pages' contents.
    fn own_size(&self) -> usize {
        let pages: usize = self.pages.iter().map(Vec::len).sum();
        size_of::<Checkpoint>() + self.state.size_in_bytes() + pages * size_of::<MemoryPage>()
    }
}
