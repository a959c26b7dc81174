//! From an address back to the variable that holds it.

use std::ops::Range;

use blockscope_ir::visit::{self, Node};
use blockscope_ir::{Expr, ExprKind, SmolStr, Type};

use super::snapshot::{FrameNumber, VariableKind};
use super::value::{Contents, Form};
use super::variables::is_shared;
use super::{Inspector, Selector, Value};
use crate::Machine;
use crate::bytecode::cell::{self, Address, HEAP};
use crate::bytecode::{Home, ScopeId};
use crate::machine::decode::Object;

/// How many frames at each end of the stack are searched for an address in the heap.
const SEARCHED_FRAMES: u32 = 1000;

const SEARCHED_ROWS: u64 = 100;

/// The most cells of one value that can be watched for changes.
const MOST_WATCHED: u64 = 256;

/// A variable or a heap object, and the way to a part of it.
pub(super) struct Owner {
    pub(super) frame: Option<FrameNumber>,
    pub(super) object: Option<(Object, Type)>,
    pub(super) name: SmolStr,
    /// Such as `[2].next`.
    path: String,
    /// Whether it is `own`, or a closure may keep it.
    outlives_frame: bool,
}

/// A variable, or a part of one, whose changes can be noticed.
#[derive(Clone, Debug)]
pub struct Watchable {
    pub value: Value,
    pub cells: Range<u64>,
    pub lifetime: Lifetime,
    /// Such as `a[2] in #3 sort`.
    pub name: String,
}

/// For how long some cells mean the same variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lifetime(Extent);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Extent {
    Always,
    Frame { address: u32, scope: ScopeId, entry: u32 },
    Object { address: Address, serial: u32 },
}

impl Watchable {
    /// Whether its owner is there, and it has a value. Frames begin by taking values away.
    pub fn is_assigned(&self, machine: &Machine) -> bool {
        let inspector = Inspector::new(machine);
        self.cells.clone().any(|address| inspector.cell(address).is_some())
            && self.lifetime.is_occupied(machine)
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

    /// Whether an activation of the owner's block is about to begin in the owner's place.
    pub fn is_beginning(self, machine: &Machine) -> bool {
        let Extent::Frame { address, scope, entry } = self.0 else { return false };
        let bytecode = machine.bytecode();
        let host = machine
            .frames()
            .next()
            .map(|it| it.address - u32::from(bytecode.scope(it.scope).offset));
        machine.pc() == entry && host == Some(address - u32::from(bytecode.scope(scope).offset))
    }

    /// Whether the owner is there, or else another activation of its block in its place.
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
    /// The variable behind a value, or why it cannot be watched.
    pub fn watchable(&self, value: &Value) -> Result<Watchable, &'static str> {
        let (address, ty) = match (&value.0, self.contents(value)) {
            (_, Contents::Actual { variable: Some(variable), .. }) => variable,
            (
                Form::Stored { ty: Type::Flexible(_), .. }
                | Form::Shared { ty: Type::Flexible(_), .. },
                _,
            )
            | (Form::Row(_), _) => return Err("Watch one element of the array."),
            (Form::Stored { address, ty } | Form::Shared { address, ty }, _) => {
                (*address, ty.clone())
            }
            _ => return Err("This is not a variable."),
        };
        if self.machine.cell(address).is_none() {
            return Err("This is a value that was computed, not a variable.");
        }
        if cell::cells(&ty) > MOST_WATCHED {
            return Err("This is too large to watch. Watch one part of it.");
        }
        let owner = self.owner(address, &ty);
        let extent = match &owner {
            Some(Owner { object: Some((object, _)), .. }) => {
                Extent::Object { address: object.address, serial: object.serial }
            }
            Some(Owner { frame: Some(frame @ 2..), outlives_frame: false, .. }) => {
                let raw = self.raw(*frame);
                let entry = self.machine.bytecode().scope(raw.scope).entry;
                Extent::Frame { address: raw.address, scope: raw.scope, entry }
            }
            _ => Extent::Always,
        };
        let name =
            owner.map_or_else(|| "the variable".to_owned(), |owner| self.describe_owner(&owner));
        let cells = address..address + cell::cells(&ty);
        Ok(Watchable { value: Value::stored(address, ty), cells, lifetime: Lifetime(extent), name })
    }

    /// Such as `a[2] in #1 program` or `@3^.next`.
    pub(super) fn describe_owner(&self, owner: &Owner) -> String {
        let frame = owner.frame.map(|frame| format!(" in {}", self.name(frame)));
        format!("{}{}{}", owner.name, owner.path, frame.unwrap_or_default())
    }

    /// The variable or object that has a value of some type at an address.
    pub(super) fn owner(&self, address: Address, ty: &Type) -> Option<Owner> {
        if address < HEAP {
            let frame = self.records().partition_point(|it| u64::from(it.address) <= address);
            return self.owner_in(
                FrameNumber::try_from(frame).ok().filter(|&it| it > 0)?,
                address,
                ty,
            );
        }
        let (depth, oldest) = (self.depth(), self.depth().min(SEARCHED_FRAMES));
        let newest = (oldest.max(depth.saturating_sub(SEARCHED_FRAMES)) + 1..=depth).rev();
        let in_frames = (1..=oldest).chain(newest).find_map(|it| self.owner_in(it, address, ty));
        in_frames.or_else(|| {
            let object =
                self.machine.objects().find(|it| address.wrapping_sub(it.address) < it.cells)?;
            let whole = self.type_of_object(object)?;
            let path = self.path_to(&Value::stored(object.address, whole.clone()), address, ty)?;
            let name = format!("@{}^", object.serial).into();
            Some(Owner {
                frame: None,
                object: Some((object, whole)),
                name,
                path,
                outlives_frame: false,
            })
        })
    }

    fn owner_in(&self, frame: FrameNumber, address: Address, ty: &Type) -> Option<Owner> {
        self.stored_in(frame).find_map(|(declaration, storage)| {
            if is_shared(declaration) || storage.by_name {
                return None;
            }
            let entry = self.entry(declaration, storage, Selector::None);
            let path = self.path_to(&entry.value, address, ty)?;
            let home = self.machine.bytecode().variables.get(&declaration.id)?.home;
            let is_retained =
                self.program().rules.retains_variables && matches!(home, Home::Indirect { .. });
            let outlives_frame = entry.kind == VariableKind::Own || is_retained;
            Some(Owner { frame: Some(frame), object: None, name: entry.name, path, outlives_frame })
        })
    }

    /// The selectors that lead from a value to its part of some type at an address, if it has one.
    fn path_to(&self, whole: &Value, address: Address, wanted: &Type) -> Option<String> {
        let is_inside = match &whole.0 {
            Form::Stored { address: start, ty } if *start == address && ty == wanted => {
                return Some(String::new());
            }
            Form::Stored { address: start, ty } => address.wrapping_sub(*start) < cell::cells(ty),
            _ => false,
        };
        let parts = match self.contents(whole) {
            Contents::Array(elements)
                if matches!(wanted, Type::Flexible(_)) && address == elements.first =>
            {
                return Some(String::new());
            }
            // Each row of these is a block of its own.
            Contents::Array(elements) if matches!(elements.ty, Type::Dynamic(_)) => {
                let position = address.wrapping_sub(elements.first);
                self.elements(whole, (0..SEARCHED_ROWS.min(elements.length())).chain([position]))
            }
            Contents::Array(elements) => {
                let position = address.wrapping_sub(elements.first).checked_div(elements.stride());
                self.elements(whole, position)
            }
            Contents::Plain { address: start, ty: Type::Record(record) } if is_inside => {
                self.fields(start, &record, ".")
            }
            _ => Vec::new(),
        };
        let within_part = parts.into_iter().find_map(|part| {
            let rest = self.path_to(&part.value, address, wanted)?;
            Some(match part.selector {
                Selector::Suffix(suffix) => suffix + &rest,
                _ => rest,
            })
        });
        within_part.or_else(|| is_inside.then(String::new))
    }

    /// The type that was asked for where an object was made.
    fn type_of_object(&self, object: Object) -> Option<Type> {
        let (program, made) = (self.program(), object.made?);
        let mut found = None;
        for (id, block) in program.blocks() {
            visit::walk(&block.body, &mut |node| {
                if let Node::Expr(Expr { kind: ExprKind::New(ty), span, .. }) = node
                    && program.locate(id.unit, *span) == made
                {
                    found = Some(ty.clone());
                }
            });
        }
        found
    }
}
