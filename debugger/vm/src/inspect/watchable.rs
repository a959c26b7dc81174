//! The targets of data breakpoints: a variable's cells, and how long they belong to that variable.

use std::ops::Range;

use blockscope_ir::Type;

use super::owner::Owner;
use super::value::{Decoded, Repr};
use super::{Inspector, Value};
use crate::Machine;
use crate::bytecode::ScopeId;
use crate::bytecode::cell::descriptor::FIRST_LENGTH;
use crate::bytecode::cell::{self, Address};

/// The most cells of one value that can be watched for changes.
const MAX_WATCHED_CELLS: u64 = 256;

/// A variable, or a part of one.
#[derive(Clone, Debug)]
pub struct Watchable {
    pub value: Value,
    pub lifetime: Lifetime,
    /// Such as `a[2] in #3 sort`.
    pub name: String,
    cells: Range<Address>,
    /// The references to the dynamic arrays that contain it, and their lengths, each with its value
    /// when the watch was set. If one changes, the variable has moved.
    array_references: Vec<(Address, u64)>,
}

/// How long a variable owns its cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lifetime(Extent);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Extent {
    Always,
    Frame { address: u32, scope: ScopeId, entry: u32 },
    Object { address: Address, serial: u32 },
}

impl Watchable {
    /// The cells whose changes may concern it.
    pub fn addresses(&self) -> impl Iterator<Item = Address> {
        self.array_references.iter().map(|&(address, _)| address).chain(self.cells.clone())
    }

    /// Whether an array that it lay in has been resized or replaced.
    pub fn has_moved(&self, machine: &Machine) -> bool {
        !self.references_match(|address| machine.cell(address))
    }

    /// Whether the last instruction changed or moved it. `before` returns a cell's previous value.
    pub(crate) fn has_changed(
        &self,
        machine: &Machine,
        before: impl Fn(Address) -> Option<u64>,
    ) -> bool {
        let inspector = Inspector::new(machine);
        // A prologue marks cells as uninitialised, which does not count as a change.
        let is_changed = |address| {
            machine.was_updated(address)
                || inspector.cell(address).is_some_and(|now| {
                    before(address)
                        .is_some_and(|old| old != now && !self.are_equal(machine, old, now))
                })
        };
        self.references_match(&before)
            && (self.has_moved(machine) || self.cells.clone().any(is_changed))
            && self.lifetime.is_occupied(machine)
    }

    fn references_match(&self, read: impl Fn(Address) -> Option<u64>) -> bool {
        self.array_references.iter().all(|&(address, expected)| read(address) == Some(expected))
    }

    /// Equal strings may be at different addresses.
    fn are_equal(&self, machine: &Machine, old: u64, new: u64) -> bool {
        matches!(self.value.0, Repr::Stored { ty: Type::String { .. }, .. })
            && !machine.is_unset(old)
            && machine.string_in(old) == machine.string_in(new)
    }
}

impl Lifetime {
    /// The instruction with which every activation of the owner's block begins.
    pub fn entry(self) -> Option<u32> {
        match self.0 {
            Extent::Frame { entry, .. } => Some(entry),
            _ => None,
        }
    }

    /// Whether a new activation of the owner's block is about to start at the owner's address.
    pub fn is_beginning(self, machine: &Machine) -> bool {
        let Extent::Frame { address, scope, entry } = self.0 else { return false };
        let offset = u32::from(machine.bytecode().scope(scope).offset);
        machine.pc() == entry && machine.function_frame() == address - offset
    }

    /// Whether the owner is live, or another activation of its block is at the same address.
    fn is_occupied(self, machine: &Machine) -> bool {
        match self.0 {
            Extent::Always => true,
            Extent::Frame { address, scope, .. } => machine
                .frames()
                .find(|frame| frame.address <= address)
                .is_some_and(|frame| frame.address == address && frame.scope == scope),
            Extent::Object { address, serial } => {
                machine.objects().any(|object| object.address == address && object.serial == serial)
            }
        }
    }
}

impl Inspector<'_> {
    /// Makes a watch's value valid after the watch is undone. An array's descriptor is in the
    /// watch's own frame, so it is decoded now.
    pub fn detach(&self, value: Value) -> Value {
        match (&value.0, self.contents(&value)) {
            (Repr::Stored { ty: Type::Descriptor(_), .. }, Decoded::Array(elements)) => {
                Value(Repr::Row(elements))
            }
            _ => value,
        }
    }

    /// The variable behind a value, or why it cannot be watched. It is called `source_text` if no
    /// frame or object owns it.
    pub fn watchable(&self, value: &Value, source_text: &str) -> Result<Watchable, &'static str> {
        let stored =
            |address, ty: Type| (Value::stored(address, ty.clone()), address, cell::cells(&ty), ty);
        let (value, address, count, ty) = match (&value.0, self.contents(value)) {
            (_, Decoded::Actual { variable: Some((address, ty)), .. }) => stored(address, ty),
            (_, Decoded::Array(elements))
                if !elements.fixed.is_empty() || matches!(elements.ty, Type::Dynamic(_)) =>
            {
                return Err("Watch one element of the array.");
            }
            (
                Repr::Stored { ty: Type::Descriptor(_) | Type::Dynamic(_), .. }
                | Repr::Shared { ty: Type::Descriptor(_) | Type::Dynamic(_), .. }
                | Repr::Row(_),
                contents,
            ) => match contents {
                Decoded::Array(elements) if elements.length() > 0 => {
                    let count = elements.length().saturating_mul(elements.stride());
                    let (first, ty) = (elements.first, Type::descriptor(elements.ty.clone(), None));
                    (Value(Repr::Row(elements)), first, count, ty)
                }
                _ => return Err("The array has no elements yet."),
            },
            (Repr::Stored { address, ty } | Repr::Shared { address, ty }, _) => {
                // A character has no cell of its own, so its whole string is watched.
                match self.string_around(*address) {
                    Some((string, ty, _)) => stored(string, ty),
                    None => stored(*address, ty.clone()),
                }
            }
            _ => return Err("This is not a variable."),
        };
        if self.machine.cell(address).is_none() {
            return Err("This is a value that was computed, not a variable.");
        }
        if count > MAX_WATCHED_CELLS {
            return Err("This is too large to watch. Watch one part of it.");
        }
        let owner = self.owner(address, &ty);
        let array_references = owner.iter().flat_map(|owner| &owner.path.array_references);
        Ok(Watchable {
            value,
            lifetime: self.lifetime(owner.as_ref()),
            name: owner
                .as_ref()
                .map_or_else(|| source_text.to_owned(), |it| self.describe_owner(it)),
            cells: address..address + count,
            array_references: array_references
                .filter_map(|&it| Some([it, self.machine.cell(it)? + FIRST_LENGTH as u64]))
                .flatten()
                .filter_map(|it| Some((it, self.machine.cell(it)?)))
                .collect(),
        })
    }

    fn lifetime(&self, owner: Option<&Owner>) -> Lifetime {
        Lifetime(match owner {
            Some(Owner { object: Some((object, _)), .. }) => {
                Extent::Object { address: object.address, serial: object.serial }
            }
            Some(Owner { frame: Some(frame @ 2..), outlives_frame: false, .. }) => {
                let raw = self.raw(*frame);
                let entry = self.machine.bytecode().scope(raw.scope).entry;
                Extent::Frame { address: raw.address, scope: raw.scope, entry }
            }
            _ => Extent::Always,
        })
    }
}
