//! Finding the variable or object that contains an address.

use blockscope_ir::{SmolStr, Type};

use super::snapshot::{FrameNumber, VariableKind};
use super::value::{Decoded, Repr};
use super::variables::is_alias;
use super::{Inspector, Selector, Value};
use crate::bytecode::Storage;
use crate::bytecode::cell::{self, Address, HEAP};
use crate::machine::decode::HeapObject;

/// How many frames at each end of the stack are searched for an address in the heap.
const SEARCHED_FRAMES: u32 = 1000;

const SEARCHED_ROWS: u64 = 100;

/// A variable or a heap object, with the path to a part of it.
pub(super) struct Owner {
    pub(super) frame: Option<FrameNumber>,
    pub(super) object: Option<(HeapObject, Type)>,
    pub(super) name: SmolStr,
    pub(super) path: AccessPath,
    /// Whether it is `own`, or a closure may have captured it.
    pub(super) outlives_frame: bool,
}

#[derive(Default)]
pub(super) struct AccessPath {
    /// Such as `[2].next`.
    selectors: String,
    /// The cells along the path that hold references to dynamic arrays.
    pub(super) array_references: Vec<Address>,
    /// The name of the path's first field or element.
    pub(super) first: Option<SmolStr>,
}

impl Inspector<'_> {
    /// Such as `a[2] in #1 program` or `@3^.next`.
    pub(super) fn describe_owner(&self, owner: &Owner) -> String {
        let frame = owner.frame.map(|frame| format!(" in {}", self.name(frame)));
        format!("{}{}{}", owner.name, owner.path.selectors, frame.unwrap_or_default())
    }

    /// The variable or object that contains a value of type `ty` at an address.
    pub(super) fn owner(&self, address: Address, ty: &Type) -> Option<Owner> {
        if let Some((string, ty, position)) = self.string_around(address) {
            let mut owner = self.owner(string, &ty)?;
            owner.path.selectors += &format!("[{position}]");
            return Some(owner);
        }
        if address < HEAP {
            return self.owner_in(self.frame_containing(address)?, address, ty);
        }
        let (depth, oldest) = (self.depth(), self.depth().min(SEARCHED_FRAMES));
        let newest = (oldest.max(depth.saturating_sub(SEARCHED_FRAMES)) + 1..=depth).rev();
        let in_frames = (1..=oldest).chain(newest).find_map(|it| self.owner_in(it, address, ty));
        in_frames.or_else(|| {
            let object =
                self.machine.objects().find(|it| address.wrapping_sub(it.address) < it.cells)?;
            let (_, whole) = self.machine.contents_of_object(object.pointer)?;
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

    /// For a reference to a character: the string variable, its type, and the position.
    pub(super) fn string_around(&self, address: Address) -> Option<(Address, Type, i64)> {
        let (character, _) = self.machine.referenced_character(address)?;
        let capacity = Some(character.capacity).filter(|&it| it != 0);
        Some((character.variable, Type::String { capacity }, character.position))
    }

    fn owner_in(&self, frame: FrameNumber, address: Address, ty: &Type) -> Option<Owner> {
        self.stored_in(frame).find_map(|(declaration, storage)| {
            if is_alias(declaration) || storage.by_name {
                return None;
            }
            let entry = self.entry(declaration, storage, Selector::None);
            let path = self.path_to(&entry.value, address, ty)?;
            let storage = self.machine.bytecode().variables.get(&declaration.id)?.storage;
            let is_retained = self.program().rules.retains_variables
                && matches!(storage, Storage::Indirect { .. });
            let outlives_frame = entry.kind == VariableKind::Own || is_retained;
            Some(Owner { frame: Some(frame), object: None, name: entry.name, path, outlives_frame })
        })
    }

    /// The path from a value to its part of type `wanted` at an address, if it has one.
    fn path_to(&self, whole: &Value, address: Address, wanted: &Type) -> Option<AccessPath> {
        let is_inside = match &whole.0 {
            Repr::Stored { address: start, ty } if *start == address && ty == wanted => {
                return Some(AccessPath::default());
            }
            Repr::Stored { address: start, ty } => address.wrapping_sub(*start) < cell::cells(ty),
            _ => false,
        };
        let array_reference = match whole.0 {
            Repr::Stored { address, ty: Type::Dynamic(_) } => Some(address),
            _ => None,
        };
        let parts = match self.contents(whole) {
            Decoded::Array(elements)
                if matches!(wanted, Type::Descriptor(_)) && address == elements.first =>
            {
                return Some(AccessPath {
                    array_references: array_reference.into_iter().collect(),
                    ..AccessPath::default()
                });
            }
            // Each row of a nested dynamic array is a separate allocation, so search the rows.
            Decoded::Array(elements) if matches!(elements.ty, Type::Dynamic(_)) => {
                let position = address.wrapping_sub(elements.first);
                self.elements(whole, (0..SEARCHED_ROWS.min(elements.length())).chain([position]))
            }
            Decoded::Array(elements) => {
                let position = address.wrapping_sub(elements.first).checked_div(elements.stride());
                self.elements(whole, position)
            }
            Decoded::Plain { address: start, ty: Type::Record(record) } if is_inside => {
                self.fields(start, &record, ".")
            }
            _ => Vec::new(),
        };
        let within_part = parts.into_iter().find_map(|part| {
            let mut path = self.path_to(&part.value, address, wanted)?;
            if let Selector::Suffix(suffix) = &part.selector {
                path.selectors.insert_str(0, suffix);
            }
            path.array_references.extend(array_reference);
            path.first = Some(part.name);
            Some(path)
        });
        within_part.or_else(|| is_inside.then(AccessPath::default))
    }
}
