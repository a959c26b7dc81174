//! Lists the counted interface references in a value, as a dynamic array.

use smallvec::smallvec;

use super::Machine;
use super::arrays::{Array, Dimension};
use super::event::ExecResult;
use super::objects::object_address;
use crate::bytecode::cell::{Address, Tag, UNSET};
use crate::bytecode::{References, ReferencesId};

impl Machine {
    /// `clears` sets them to `nil` where they were.
    pub(super) fn list_references(
        &mut self,
        address: Address,
        references: ReferencesId,
        clears: bool,
    ) -> ExecResult<Address> {
        let (mut found, mut holders) = (Vec::new(), Vec::new());
        self.find_references(address, references, &mut found, &mut holders)?;
        self.memory.work += holders.len() as u64;
        let (length, mut list) = (found.len() as u64, 0);
        if length > 0 {
            let dimensions = smallvec![Dimension { lower: 0, length }];
            list =
                self.new_array(Array { tag: Tag::Other, elements: 0, stride: 1, dimensions }, 0)?;
            let elements = self.array(list)?.elements;
            self.memory.range_mut(elements, length)?.copy_from_slice(&found);
        }
        holders.into_iter().filter(|_| clears).try_for_each(|at| self.memory.set(at, 0))?;
        Ok(list)
    }

    /// Those of a heap object, which is an instance if no layout is given.
    pub(super) fn take_object_references(
        &mut self,
        pointer: u64,
        references: Option<ReferencesId>,
    ) -> ExecResult<Address> {
        // The `Dispose` that follows reports an invalid pointer.
        if !self.is_live(pointer) {
            return Ok(0);
        }
        let of_class = || self.bytecode.class(self.class_of(pointer).ok()?)?.references;
        match references.or_else(of_class) {
            Some(references) => self.list_references(object_address(pointer), references, true),
            None => Ok(0),
        }
    }

    /// `holders` gets the value's own cells that lead to references, but not those in a dynamic
    /// array, which may be shared.
    fn find_references(
        &self,
        address: Address,
        references: ReferencesId,
        found: &mut Vec<u64>,
        holders: &mut Vec<Address>,
    ) -> ExecResult {
        match self.bytecode.references[references as usize] {
            References::One => {
                // A class whose `_Release` does nothing is freed by hand, while references remain.
                found.extend(Some(self.memory.get(address)?).filter(|&it| self.is_live(it)));
                holders.push(address);
            }
            References::Fields(ref fields) => {
                for &(offset, field) in fields {
                    self.find_references(address + offset, field, found, holders)?;
                }
            }
            References::Elements { count, stride, element } => {
                for index in 0..count {
                    self.find_references(address + index * stride, element, found, holders)?;
                }
            }
            References::Dynamic(element) => {
                let handle = self.memory.get(address)?;
                let (array, kept) =
                    (self.array(if handle == UNSET { 0 } else { handle })?, holders.len());
                for index in 0..array.length() {
                    self.find_references(array.element(index), element, found, holders)?;
                    holders.truncate(kept);
                }
                holders.push(address);
            }
        }
        Ok(())
    }

    fn is_live(&self, pointer: u64) -> bool {
        pointer != 0 && pointer != UNSET && self.object(pointer, "is used").is_ok()
    }
}
