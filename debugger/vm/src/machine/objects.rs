//! Objects made by `new` and freed by `dispose`, with lock-and-key checks for dangling pointers.
//!
//! Each object's header has a lock, and a pointer carries the matching key. `dispose` clears the
//! lock, so every copy of the pointer then fails the check.
//!
//! ```text
//!  63  61 60           32 31                        0
//! | 101  | serial number | heap index of the object  |
//!  `-------- key -------'
//! ```

use blockscope_ir::{ColumnUnit, Location};
use rustc_hash::FxHashMap;

use super::Machine;
use super::event::{Event, ExecError, ExecResult, FaultKind};
use super::heap::{ChunkHeader, ChunkKind};
use crate::bytecode::cell::{Address, CHUNK_HEADER, HEAP, UNSET, high, low, pair};

/// The top three bits of every key, by which the collector recognises a pointer.
const KEY_MARK: u32 = 0b101 << SERIAL_BITS;
const SERIAL_BITS: u32 = 29;

/// The objects from one place in the program that were never disposed of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leak {
    /// The `new` that allocated them.
    pub allocated_at: Location,
    pub objects: u64,
    pub bytes: u64,
}

pub(super) fn is_pointer(cell: u64) -> bool {
    high(cell) >> SERIAL_BITS == KEY_MARK >> SERIAL_BITS
}

/// Which object of the run a lock or a key belongs to, counted from 1.
pub(super) fn serial(key: u32) -> u32 {
    key % (1 << SERIAL_BITS)
}

pub(super) fn object_address(pointer: u64) -> Address {
    HEAP + u64::from(low(pointer))
}

impl Machine {
    pub(super) fn new_object(&mut self, cells: u64) -> ExecResult<u64> {
        self.collect_if_needed(cells);
        self.allocate_object(cells)
    }

    /// It never collects.
    pub(super) fn allocate_object(&mut self, cells: u64) -> ExecResult<u64> {
        let address =
            self.memory.allocate(ChunkKind::Object, cells, self.bytecode.initial_cell())?;
        let lock = KEY_MARK | serial(self.memory.allocator.last_lock.wrapping_add(1));
        self.memory.allocator.last_lock = lock;
        let header = ChunkHeader {
            allocated_at: self.users_pc(),
            disposed_at: self.registers.pc,
            lock,
            ..ChunkHeader::new(ChunkKind::Object, cells as u32)
        };
        self.memory.set_header(address, header)?;
        Ok(pair(lock, low(address)))
    }

    pub(super) fn dispose(&mut self, pointer: u64) -> ExecResult {
        let pointer = self.whole_object(pointer)?;
        let header = self.object(pointer, "is disposed of again")?;
        let tombstone = ChunkHeader {
            kind: ChunkKind::Disposed,
            disposed_at: self.users_pc(),
            lock: 0,
            ..header
        };
        self.memory.set_header(object_address(pointer), tombstone)
    }

    /// The header of the live object that a pointer points to. `action` completes the message for a
    /// dangling pointer.
    pub(super) fn object(&self, pointer: u64, action: &str) -> ExecResult<ChunkHeader> {
        if !is_pointer(pointer) && pointer != UNSET {
            return self.not_an_address(pointer);
        }
        let header = self.memory.header(object_address(pointer)).filter(|_| is_pointer(pointer));
        match header.ok_or(ExecError::InvalidValue)? {
            header @ ChunkHeader { kind: ChunkKind::Object, lock, .. } if lock == high(pointer) => {
                Ok(header)
            }
            ChunkHeader { kind: ChunkKind::Disposed, allocated_at, disposed_at, .. } => {
                let locations = [allocated_at, disposed_at].map(|pc| self.bytecode.location(pc));
                let [made, disposed] = locations.map(|location| match location {
                    Some(location) => {
                        let line = self.bytecode.program.position(location, ColumnUnit::Bytes).line;
                        format!("on line {}", line + 1)
                    }
                    None => "in the debugger".to_owned(),
                });
                let message = format!(
                    "dangling pointer in {}: the object made {made} and disposed of {disposed} {action}",
                    self.quoted_source()
                );
                let mut fault = self.fault(FaultKind::Error, message);
                let labels = ["the object was made here", "and disposed of here"];
                let related = locations.into_iter().zip(labels);
                fault.related =
                    related.filter_map(|(location, label)| Some((location?, label))).collect();
                Err(Event::Fault(fault).into())
            }
            _ => Err(ExecError::InvalidValue),
        }
    }

    /// What has been made and not disposed of so far, in the order of the text.
    pub fn leaks(&self) -> Vec<Leak> {
        let mut by_pc = FxHashMap::<u32, (u64, u64)>::default();
        for (start, header) in
            self.memory.chunks().filter(|(_, header)| header.kind == ChunkKind::Object)
        {
            let (objects, bytes) = by_pc.entry(header.allocated_at).or_default();
            *objects += 1;
            let block_size = self.block_size(HEAP + (start + CHUNK_HEADER) as u64);
            *bytes += block_size.unwrap_or(8 * u64::from(header.size));
        }
        let leak = |(pc, (objects, bytes))| {
            Some(Leak { allocated_at: self.bytecode.location(pc)?, objects, bytes })
        };
        let mut leaks: Vec<_> = by_pc.into_iter().filter_map(leak).collect();
        leaks.sort_by_key(|leak| (leak.allocated_at.source, leak.allocated_at.range.start()));
        leaks
    }
}
