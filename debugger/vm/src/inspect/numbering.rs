//! Frame numbers, which count from the oldest frame, although the links lead from the newest.
//!
//! A list of all frames could be nearly as large as the stack. So only every 64th frame is kept,
//! and those between are found again by following the links.

use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use super::Inspector;
use super::snapshot::FrameNumber;
use crate::bytecode::cell::Address;
use crate::machine::frames::RawFrame;

const BATCH: usize = 64;

/// The index of a stopped machine's frames. It is built on first use.
#[derive(Clone, Default)]
pub(crate) struct FrameCache(Arc<OnceLock<FrameIndex>>);

struct FrameIndex {
    depth: usize,
    /// The newest frame of each batch, newest first.
    batches: Vec<RawFrame>,
}

/// The batches that were used last, each with its position in the index.
#[derive(Default)]
pub(super) struct RecentBatches(RefCell<[(usize, Vec<RawFrame>); 4]>);

impl FrameCache {
    /// To be called when the machine has moved.
    #[inline]
    pub(crate) fn invalidate(&mut self) {
        if self.0.get().is_some() {
            *self = FrameCache::default();
        }
    }
}

impl Inspector<'_> {
    /// How many frames there are, and so the number of the newest.
    pub fn depth(&self) -> FrameNumber {
        self.frame_index().depth as FrameNumber
    }

    pub(super) fn raw(&self, frame: FrameNumber) -> RawFrame {
        let newer = self.frame_index().depth - frame as usize;
        self.with_batch(newer / BATCH, |frames| frames[newer % BATCH])
    }

    /// A frame, and then the older ones, each with its number.
    pub(super) fn frames_down_from(
        &self,
        newest: FrameNumber,
    ) -> impl Iterator<Item = (FrameNumber, RawFrame)> {
        (1..=newest).rev().zip(self.machine.frames_from(self.raw(newest)))
    }

    pub(super) fn number_at(&self, address: u32) -> Option<FrameNumber> {
        self.frame_containing(address.into()).filter(|&it| self.address(it) == address)
    }

    /// The newest frame that does not start after an address in the stack.
    pub(super) fn frame_containing(&self, address: Address) -> Option<FrameNumber> {
        let count_newer =
            |frames: &[RawFrame]| frames.partition_point(|it| u64::from(it.address) > address);
        let index = self.frame_index();
        let newer = match count_newer(&index.batches).checked_sub(1) {
            Some(batch) => batch * BATCH + self.with_batch(batch, count_newer),
            None => 0,
        };
        Some((index.depth - newer) as FrameNumber).filter(|&it| it > 0)
    }

    fn frame_index(&self) -> &FrameIndex {
        self.frame_cache.0.get_or_init(|| {
            let mut depth = 0;
            let batches = self.machine.frames().inspect(|_| depth += 1).step_by(BATCH).collect();
            FrameIndex { depth, batches }
        })
    }

    fn with_batch<T>(&self, batch: usize, read: impl FnOnce(&[RawFrame]) -> T) -> T {
        let mut recent = self.recent_batches.0.borrow_mut();
        let entry = batch % recent.len();
        let (position, frames) = &mut recent[entry];
        if *position != batch || frames.is_empty() {
            frames.clear();
            frames.extend(self.machine.frames_from(self.frame_index().batches[batch]).take(BATCH));
            *position = batch;
        }
        read(frames)
    }
}
