//! Making, copying and subscripting arrays.

use blockscope_ir::{Bound, ErrorKind};
use smallvec::{SmallVec, smallvec};

use super::Machine;
use super::arithmetic::Tagged;
use super::by_name::TaggedAddress;
use super::event::{ExecError, ExecResult, catchable, error};
use super::heap::ChunkKind;
use crate::bytecode::cell::descriptor::{BOUNDS, ELEMENTS, SHAPE, STRIDE, rank, shape};
use crate::bytecode::cell::{Address, HEAP, Tag, UNSET};
use crate::bytecode::{HandlesId, Instruction, Slot};

/// A decoded array descriptor.
#[derive(Clone, Debug)]
pub(crate) struct Array {
    pub(crate) tag: Tag,
    /// The address of the first element. The last subscript varies fastest.
    pub(crate) elements: Address,
    /// The cells of an element.
    pub(crate) stride: u64,
    pub(crate) dimensions: SmallVec<[Dimension; 3]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dimension {
    pub(crate) lower: i64,
    pub(crate) length: u64,
}

impl Dimension {
    fn between(lower: i64, upper: i64) -> Dimension {
        let length = if upper < lower { 0 } else { upper.abs_diff(lower).saturating_add(1) };
        Dimension { lower, length }
    }

    pub(crate) fn upper(self) -> i64 {
        self.lower.wrapping_add_unsigned(self.length).wrapping_sub(1)
    }

    fn position(self, index: i64) -> Option<u64> {
        Some(index.wrapping_sub(self.lower) as u64).filter(|&position| position < self.length)
    }
}

impl Array {
    pub(crate) fn length(&self) -> u64 {
        self.dimensions.iter().fold(1, |count, dimension| count.saturating_mul(dimension.length))
    }

    fn cells(&self) -> u64 {
        self.length().saturating_mul(self.stride)
    }

    pub(super) fn element(&self, position: u64) -> Address {
        self.elements.wrapping_add(position.wrapping_mul(self.stride))
    }

    /// The position of the element that some subscripts select.
    fn position(&self, indices: &[i64]) -> Option<u64> {
        std::iter::zip(&self.dimensions, indices).try_fold(0u64, |position, (dimension, &index)| {
            Some(position.wrapping_mul(dimension.length).wrapping_add(dimension.position(index)?))
        })
    }

    fn indices(&self, mut position: u64, indices: &mut [i64]) {
        for (dimension, index) in self.dimensions.iter().zip(indices).rev() {
            *index = dimension.lower.wrapping_add_unsigned(position % dimension.length);
            position /= dimension.length;
        }
    }
}

impl Machine {
    pub(super) fn execute_on_array(&mut self, instruction: Instruction) -> ExecResult {
        use Instruction as I;
        let (to, value) = match instruction {
            I::LoadVector { to, array, index, tag } => {
                return self.write_tagged(
                    to,
                    self.load_tagged(self.subscript(self.get(array), &[index])?)?,
                    tag,
                );
            }
            I::LoadOuterVector { to, array, index, tag } => {
                let place = self.subscript(self.memory.get(self.follow(array)?)?, &[index])?;
                return self.write_tagged(to, self.load_tagged(place)?, tag);
            }
            I::StoreOuterVector { from, array, index, tag } => {
                let place = self.subscript(self.memory.get(self.follow(array)?)?, &[index])?;
                return self.store_tagged(place, self.read_tagged(from, tag));
            }
            I::LoadMatrix { to, array, row, column, tag } => {
                return self.write_tagged(
                    to,
                    self.load_tagged(self.subscript(self.get(array), &[row, column])?)?,
                    tag,
                );
            }
            I::StoreVector { from, array, index, tag } => {
                return self.store_tagged(
                    self.subscript(self.get(array), &[index])?,
                    self.read_tagged(from, tag),
                );
            }
            I::StoreMatrix { from, array, row, column, tag } => {
                return self.store_tagged(
                    self.subscript(self.get(array), &[row, column])?,
                    self.read_tagged(from, tag),
                );
            }
            I::Subscript { array, indices, count, .. } => {
                self.subscript(self.get(array), &Vec::from_iter(indices..indices + count))?;
                self.unhandled(instruction)
            }
            I::LoadElement { to, base, index, low, length } => {
                return self
                    .load(to, self.get(base).wrapping_add(self.position(index, low, length)?));
            }
            I::LoadStaticElement { to, index, low, length, base } => {
                return self
                    .load(to, HEAP + u64::from(base) + self.position(index, low.into(), length)?);
            }
            I::StoreElement { index, low, length, .. } => {
                // If the subscript is in bounds, the reference to the array is not valid.
                return self.position(index, low, length).and(Err(ExecError::InvalidValue));
            }
            I::StoreStaticElement { index, low, length, .. }
            | I::Index { index, low, length, .. } => {
                self.position(index, low.into(), length)?;
                self.unhandled(instruction)
            }
            I::CopyElements { target, source, handles } => {
                return self.copy_elements(target, source, handles);
            }

            I::NewDescriptor { to, bounds, rank, tag, own, stride } => {
                let array = self.array_with_bounds(bounds, rank, tag, stride);
                (
                    to,
                    if own {
                        self.resize(self.get(to), array)?
                    } else {
                        self.new_array(array, self.bytecode.initial_cell())?
                    },
                )
            }
            I::NewDynamic { to, operands, element } => {
                (to, self.new_dynamic(operands, self.bytecode.element_types[element as usize])?)
            }
            I::View { to, operands, rank, tag, extends, stride } => {
                let mut array = self.array_with_bounds(operands + 1, rank, tag, stride);
                array.elements = self.get(operands);
                if extends {
                    let outer = self.array(array.elements)?;
                    array.elements = outer.elements;
                    array.dimensions.insert_from_slice(0, &outer.dimensions);
                }
                (to, self.new_view(&array)?)
            }
            I::Row { to, array, index } => {
                let mut array = self.array(self.get(array))?;
                let first = *array.dimensions.first().ok_or(ExecError::InvalidValue)?;
                let index = self.get(index) as i64;
                let Some(row) = first.position(index) else {
                    return self.out_of_bounds(&[index], &[first]);
                };
                array.dimensions.remove(0);
                array.elements = array.element(row.wrapping_mul(array.length()));
                (to, self.new_view(&array)?)
            }
            I::Slice { to, operands } => {
                let mut array = self.array(self.get(operands))?;
                let whole = *array.dimensions.first().ok_or(ExecError::InvalidValue)?;
                let [first, last] = [1, 2].map(|at| self.get(operands + at) as i64);
                let outside = [first, last].into_iter().find(|&it| whole.position(it).is_none());
                if let Some(index) = outside.filter(|_| first <= last) {
                    return self.out_of_bounds(&[index], &[whole]);
                }
                array.elements = array.element(whole.position(first).unwrap_or(0));
                array.dimensions =
                    smallvec![Dimension { lower: 0, ..Dimension::between(first, last) }];
                (to, self.new_view(&array)?)
            }
            I::Bound { to, array, dimension, bound } => {
                let array = self.array(self.get(array))?;
                let Some(dimension) = array.dimensions.get(usize::from(dimension)) else {
                    return error(format!("the array has no dimension {}", dimension + 1));
                };
                (to, if bound == Bound::Lower { dimension.lower } else { dimension.upper() } as u64)
            }
            I::CopyArray { array, tag, handles } => {
                (array, self.copy_array(self.get(array), tag, handles)?)
            }
            _ => self.unhandled(instruction),
        };
        self.set(to, value);
        Ok(())
    }

    pub(super) fn array(&self, address: Address) -> ExecResult<Array> {
        if address == 0 || address == UNSET && !self.bytecode.program.rules.strict {
            let dimensions = smallvec![Dimension { lower: 0, length: 0 }];
            return Ok(Array { tag: Tag::Other, elements: 0, stride: 0, dimensions });
        }
        let header = self.memory.header(self.initialized(address)?);
        header
            .filter(|it| matches!(it.kind, ChunkKind::Numbers | ChunkKind::Cells))
            .ok_or(ExecError::InvalidValue)?;
        let head = self.memory.range(address, BOUNDS as u64)?;
        let bounds = self.memory.range(address + BOUNDS as u64, 2 * rank(head[SHAPE]))?;
        let dimension = |&[lower, length]: &[u64; 2]| Dimension { lower: lower as i64, length };
        Ok(Array {
            tag: Tag::in_cell(head[SHAPE]),
            elements: head[ELEMENTS],
            stride: head[STRIDE],
            dimensions: bounds.as_chunks().0.iter().map(dimension).collect(),
        })
    }

    fn subscript(&self, array: Address, indices: &[Slot]) -> ExecResult<TaggedAddress> {
        let array = self.array(array)?;
        let indices: SmallVec<[_; 3]> = indices.iter().map(|&slot| self.get(slot) as i64).collect();
        if indices.len() != array.dimensions.len() {
            let count =
                |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
            let (given, rank) =
                (count(indices.len(), "subscript"), count(array.dimensions.len(), "dimension"));
            return error(format!(
                "{} has {given}, but the array has {rank}",
                self.quoted_source()
            ));
        }
        match array.position(&indices) {
            Some(position) => {
                Ok(TaggedAddress { address: array.element(position), tag: array.tag })
            }
            None => self.out_of_bounds(&indices, &array.dimensions),
        }
    }

    /// The position of the element of an in-line array.
    fn position(&self, index: Slot, lower: i32, length: u32) -> ExecResult<u64> {
        let (index, dimension) =
            (self.get(index) as i64, Dimension { lower: lower.into(), length: length.into() });
        dimension.position(index).map_or_else(|| self.out_of_bounds(&[index], &[dimension]), Ok)
    }

    fn out_of_bounds<T>(&self, indices: &[i64], dimensions: &[Dimension]) -> ExecResult<T> {
        let (mut values, mut ranges) = (Vec::new(), Vec::new());
        for (&index, dimension) in indices.iter().zip(dimensions) {
            let (low, high) = (dimension.lower, dimension.upper());
            let [index, low, high] = [index, low, high].map(|it| self.show_ordinal(it, low, high));
            values.push(index);
            ranges.push(format!("{low}..{high}"));
        }
        let bounds = ranges.join(", ");
        let subscripts = match &values[..] {
            [index] => format!("subscript {index} is"),
            _ => format!("subscripts {} are", values.join(", ")),
        };
        let is_empty = dimensions.iter().any(|dimension| dimension.length == 0);
        let remark = if is_empty { ": the array is empty" } else { "" };
        catchable(
            ErrorKind::Range,
            format!("{subscripts} outside the bounds {bounds} in {}{remark}", self.quoted_source()),
        )
    }

    /// An array whose pairs of bounds are in the slots from `bounds` on. It has no elements yet.
    fn array_with_bounds(&self, bounds: Slot, rank: u16, tag: Tag, stride: u32) -> Array {
        let bound = |at: u16| self.get(bounds + at) as i64;
        let dimensions = (0..rank).map(|it| Dimension::between(bound(2 * it), bound(2 * it + 1)));
        Array { tag, elements: 0, stride: stride.into(), dimensions: dimensions.collect() }
    }

    /// Allocates one chunk with a descriptor followed by the elements.
    pub(super) fn new_array(&mut self, mut array: Array, fill: u64) -> ExecResult<Address> {
        let head = (BOUNDS + 2 * array.dimensions.len()) as u64;
        let cells = array.cells().saturating_add(head);
        let holds_numbers = matches!(array.tag, Tag::Integer | Tag::Real | Tag::Boolean);
        self.collect_if_needed(cells);
        let kind = if holds_numbers { ChunkKind::Numbers } else { ChunkKind::Cells };
        let address = self.memory.allocate(kind, cells, fill)?;
        array.elements = address + head;
        self.write_descriptor(address, &array)
    }

    fn new_view(&mut self, array: &Array) -> ExecResult<Address> {
        let cells = (BOUNDS + 2 * array.dimensions.len()) as u64;
        self.collect_if_needed(cells);
        let address = self.memory.allocate(ChunkKind::Cells, cells, 0)?;
        self.write_descriptor(address, array)
    }

    fn write_descriptor(&mut self, address: Address, array: &Array) -> ExecResult<Address> {
        let rank = array.dimensions.len();
        let cells = self.memory.range_mut(address, (BOUNDS + 2 * rank) as u64)?;
        (cells[SHAPE], cells[ELEMENTS], cells[STRIDE]) =
            (shape(rank, array.tag), array.elements, array.stride);
        for (pair, dimension) in cells[BOUNDS..].chunks_mut(2).zip(&array.dimensions) {
            pair.copy_from_slice(&[dimension.lower as u64, dimension.length]);
        }
        Ok(address)
    }

    /// Gives an `own` array new bounds. It keeps the elements that are within both the old and the
    /// new.
    fn resize(&mut self, address: Address, wanted: Array) -> ExecResult<Address> {
        let old = self.array(address)?;
        if address != 0 && old.dimensions == wanted.dimensions {
            return Ok(address);
        }
        let address = self.new_array(wanted, 0)?;
        let new = self.array(address)?;
        let mut indices = vec![0; old.dimensions.len()];
        for from in 0..old.length() {
            old.indices(from, &mut indices);
            if let Some(to) = new.position(&indices) {
                self.memory.copy(new.element(to), old.element(from), new.stride)?;
            }
        }
        Ok(address)
    }

    fn copy_array(
        &mut self,
        address: Address,
        want: Tag,
        handles: HandlesId,
    ) -> ExecResult<Address> {
        if address == 0 {
            return Ok(0);
        }
        let source = self.array(address)?;
        let tag = if want == Tag::Any { source.tag } else { want };
        let address = self.new_array(Array { tag, ..source.clone() }, 0)?;
        self.copy_converting(&self.array(address)?, &source, handles)?;
        Ok(address)
    }

    fn copy_elements(&mut self, target: Slot, source: Slot, handles: HandlesId) -> ExecResult {
        let (target, source) = (self.array(self.get(target))?, self.array(self.get(source))?);
        if target.length() != source.length() {
            let (have, want) = (source.length(), target.length());
            return error(format!("an array of {have} elements cannot be copied to one of {want}"));
        }
        self.copy_converting(&target, &source, handles)
    }

    /// Copies elements, converting them if the tags differ. Uninitialised elements stay
    /// uninitialised.
    fn copy_converting(
        &mut self,
        target: &Array,
        source: &Array,
        handles: HandlesId,
    ) -> ExecResult {
        if target.tag == source.tag {
            self.memory.copy(target.elements, source.elements, source.cells())?;
            return self.retain_elements(source, 0..source.length(), handles);
        }
        for position in 0..source.length() {
            let cell = match self.memory.get(source.element(position))? {
                UNSET if self.bytecode.tracks_unset() => UNSET,
                cell => self.convert(Tagged { tag: source.tag, cell }, target.tag)?,
            };
            self.memory.set(target.element(position), cell)?;
        }
        Ok(())
    }
}
