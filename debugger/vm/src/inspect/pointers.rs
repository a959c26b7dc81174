//! Pointers that do not point to the start of what `new` made.

use blockscope_ir::Type;

use super::owner::Owner;
use super::value::Decoded;
use super::{Inspector, Value};
use crate::bytecode::cell::Address;
use crate::machine::decode::{HeapObject, Pointer};
use crate::machine::pointers::Target;

impl Inspector<'_> {
    /// The address and the type of what the pointer at an address points to, if that is alive.
    pub(super) fn pointee(&self, address: Address, ty: &Type) -> Option<(Address, Type)> {
        let object = self.pointee_object(address, ty).map(|(it, ty)| (it.address, ty));
        object.or_else(|| self.target(self.cell(address)?, ty)?.value)
    }

    fn target(&self, cell: u64, ty: &Type) -> Option<Target> {
        let Type::Pointer(pointee) = ty else { return None };
        self.machine.target(cell, self.program().pointee(pointee))
    }

    /// The variable or the part of an object that an interior pointer points to.
    pub(super) fn owner_of_pointee(&self, pointer: &Value) -> Option<Owner> {
        let Decoded::Plain { address, ty } = self.contents(pointer) else { return None };
        let target = self.target(self.cell(address)?, &ty)?;
        let (address, ty) =
            target.value.filter(|_| target.object.is_none() || target.offset != 0)?;
        self.owner(address, &ty)
    }

    /// The live object or block that the interior pointer at an address points into.
    pub(super) fn object_around_pointee(&self, address: Address) -> Option<(HeapObject, Type)> {
        let pointer = self.machine.target(self.cell(address)?, None)?.object?;
        let Pointer::Live(object) = self.machine.pointer(pointer) else { return None };
        Some((object, self.machine.contents_of_object(pointer)?.1))
    }

    /// Such as `@a[2] in #1 program`, or `@3+8` for 8 bytes into the third object.
    pub(super) fn show_interior(&self, cell: u64, ty: &Type, max_width: usize) -> Option<String> {
        let Some(target) = self.target(cell, ty) else {
            return Some(format!("pointer({})", cell as i64));
        };
        if let Some(routine) = target.ended {
            return Some(format!("dangling ({} has ended)", routine.replace('`', "")));
        }
        let owner = target.value.and_then(|(address, ty)| self.owner(address, &ty));
        let place = match (target.object.map(|it| self.machine.pointer(it)), owner) {
            (Some(Pointer::Live(it)), _) if target.offset == 0 => format!("@{}", it.serial),
            (Some(Pointer::Live(it)), _) => format!("@{}{:+}", it.serial, target.offset),
            (Some(Pointer::Dangling { disposed_at: Some(place) }), _) => {
                return Some(format!("dangling (disposed of on line {})", self.line(place)));
            }
            (Some(_), _) => return Some("dangling".to_owned()),
            (None, Some(owner)) => format!("@{}", self.describe_owner(&owner)),
            (None, None) if let Some(text) = &target.text => {
                return Some(self.show_string(text, max_width));
            }
            (None, None) => format!("byte {} of a variable", target.offset),
        };
        let text = target.text.map(|it| format!(" {}", self.show_string(&it, max_width)));
        Some(place + &text.unwrap_or_default())
    }
}
