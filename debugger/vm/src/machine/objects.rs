//! The checked heap: objects that a program makes and disposes of itself.
//!
//! Each object has a lock, and a pointer to it carries the key beside the address. Disposing of
//! the object changes the lock, so no copy of the pointer fits any more.

use blockscope_ir::{ColumnUnit, Location};
use rustc_hash::FxHashMap;

use super::Machine;
use super::event::{Event, FaultKind, Outcome, Trouble, error};
use super::heap::{Header, Kind};
use crate::bytecode::cell::{Address, HEAP, high, low, pair};

/// The top three bits of every key, by which the collector knows a pointer.
const KEY_MARK: u32 = 0b101 << 29;

/// The objects from one place in the program that were never disposed of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leak {
    pub made: Location,
    pub objects: u64,
    pub bytes: u64,
}

pub(super) fn is_pointer(cell: u64) -> bool {
    high(cell) >> 29 == KEY_MARK >> 29
}

/// Which object of the run a lock or a key belongs to, counted from 1.
pub(super) fn serial(key: u32) -> u32 {
    key & !(0b111 << 29)
}

pub(super) fn target(pointer: u64) -> Address {
    HEAP + u64::from(low(pointer))
}

impl Machine {
    pub(super) fn new_object(&mut self, cells: u64) -> Outcome<u64> {
        self.make_room(cells);
        let address = self.memory.allocate(Kind::Object, cells, self.bytecode.blank())?;
        let lock = KEY_MARK | serial(self.memory.books.lock.wrapping_add(1));
        self.memory.books.lock = lock;
        let header =
            Header { made: self.registers.pc, lock, ..Header::new(Kind::Object, cells as u32) };
        self.memory.set_header(address, header)?;
        Ok(pair(lock, low(address)))
    }

    pub(super) fn dispose(&mut self, pointer: u64) -> Outcome {
        let header = self.object(pointer, "is disposed of again")?;
        let disposed =
            Header { kind: Kind::Disposed, disposed: self.registers.pc, lock: 0, ..header };
        self.memory.set_header(target(pointer), disposed)
    }

    /// The header of a live object, or else an error that says what the program was doing.
    pub(super) fn object(&self, pointer: u64, deed: &str) -> Outcome<Header> {
        if pointer == 0 {
            return error(format!("the pointer is nil in {}", self.subject()));
        }
        let header = self.memory.header(target(pointer)).filter(|_| is_pointer(pointer));
        match header.ok_or(Trouble::Forged)? {
            header @ Header { kind: Kind::Object, lock, .. } if lock == high(pointer) => Ok(header),
            Header { kind: Kind::Disposed, made, disposed, .. } => {
                let places = [made, disposed].map(|pc| self.bytecode.location(pc));
                let [made, disposed] = places.map(|place| match place {
                    Some(place) => {
                        let line = self.bytecode.program.position(place, ColumnUnit::Bytes).line;
                        format!("on line {}", line + 1)
                    }
                    None => "in the debugger".to_owned(),
                });
                let message = format!(
                    "dangling pointer in {}: the object made {made} and disposed of {disposed} {deed}",
                    self.subject()
                );
                let mut fault = self.fault(FaultKind::Error, message);
                let labels = ["the object was made here", "and disposed of here"];
                let related = places.into_iter().zip(labels);
                fault.related =
                    related.filter_map(|(place, label)| Some((place?, label))).collect();
                Err(Event::Fault(fault).into())
            }
            _ => Err(Trouble::Forged),
        }
    }

    /// What has been made and not disposed of so far, in the order of the text.
    pub fn leaks(&self) -> Vec<Leak> {
        let mut by_place = FxHashMap::<u32, (u64, u64)>::default();
        for (_, header) in self.memory.blocks().filter(|(_, header)| header.kind == Kind::Object) {
            let (objects, bytes) = by_place.entry(header.made).or_default();
            *objects += 1;
            *bytes += 8 * u64::from(header.size);
        }
        let leak = |(pc, (objects, bytes))| {
            Some(Leak { made: self.bytecode.location(pc)?, objects, bytes })
        };
        let mut leaks: Vec<_> = by_place.into_iter().filter_map(leak).collect();
        leaks.sort_by_key(|leak| (leak.made.source, leak.made.range.start()));
        leaks
    }
}
