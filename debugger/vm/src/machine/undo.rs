//! The undo log of a watch: the old contents of the program's cells that it has overwritten.
//!
//! A page is saved once, before the first write to it. So the log grows with the memory that a
//! watch changes, and not with the number of its writes.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::bytecode::cell::{Address, HEAP};

const PAGE_CELLS: u64 = 64;

#[derive(Default)]
pub(super) struct UndoLog {
    /// The sizes of the stack and the heap before the watch. Both are 0 unless a watch is running.
    pub(super) stack_end: u64,
    pub(super) heap_length: u64,
    /// The address of each saved page.
    saved: FxHashSet<Address>,
    pages: Vec<(Range<Address>, Box<[u64]>)>,
}

impl UndoLog {
    pub(super) fn is_active(&self) -> bool {
        self.stack_end != 0
    }

    /// Whether a cell belongs to the program, while a watch is running.
    #[inline(always)]
    pub(super) fn covers(&self, address: Address) -> bool {
        address < self.stack_end || address.wrapping_sub(HEAP) < self.heap_length
    }

    /// About how many cells the log takes.
    pub(super) fn size(&self) -> usize {
        self.pages.len() * (PAGE_CELLS as usize + 12)
    }

    /// The first page of a range that is not saved yet.
    pub(super) fn first_unsaved(&self, cells: Range<Address>) -> Option<Address> {
        let mut pages = (page_of(cells.start)..cells.end).step_by(PAGE_CELLS as usize);
        pages.find(|page| !self.saved.contains(page))
    }

    /// Saves the page of an address that the log [covers](UndoLog::covers), unless it has it.
    #[inline(never)]
    pub(super) fn save(&mut self, address: Address, read: impl Fn(Address) -> u64) {
        let start = page_of(address);
        if self.saved.insert(start) {
            let end = if address < HEAP { self.stack_end } else { HEAP + self.heap_length };
            let cells = start..end.min(start + PAGE_CELLS);
            self.pages.push((cells.clone(), cells.map(read).collect()));
        }
    }

    /// The addresses of each saved page, and its old contents.
    pub(super) fn pages(&self) -> impl Iterator<Item = (Range<Address>, &[u64])> {
        self.pages.iter().map(|(cells, old)| (cells.clone(), &**old))
    }
}

fn page_of(address: Address) -> Address {
    address - address % PAGE_CELLS
}
