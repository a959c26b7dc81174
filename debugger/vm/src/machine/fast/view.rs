//! The fast loop's view of memory, and its helpers. `None` always means "take the slow path".

use std::cell::Cell;
use std::hint::cold_path;
use std::sync::Arc;

use crate::bytecode::cell::{
    Address, ArgKind, CHUNK_HEADER, HEAP, KIND_MASK, TAG_MASK, Tag, UNSET, closure, descriptor,
    high, low,
};
use crate::bytecode::{Bytecode, Instruction, Link, Routine, Slot, one_byte_string};
use crate::machine::arithmetic::{self, Tagged};
use crate::machine::heap::ChunkKind;
use crate::machine::memory::WINDOW;

const VALUE: u8 = ArgKind::Value as u8;
const VARIABLE: u8 = ArgKind::Variable as u8;
const THUNK: u8 = ArgKind::Thunk as u8;
const PLACE_THUNK: u8 = ArgKind::PlaceThunk as u8;

#[derive(Clone, Copy)]
pub(super) struct MemoryView<'a> {
    pub(super) stack: &'a [Cell<u64>],
    pub(super) heap: &'a [Cell<u64>],
}

#[derive(Clone, Copy)]
pub(super) struct FrameSlots<'a> {
    slots: &'a [Cell<u64>; WINDOW],
    pub(super) address: u32,
}

/// The result of starting to evaluate a by-name argument.
pub(super) enum Evaluation {
    /// No call is needed. The second cell is used only for an `Any`.
    Ready([u64; 2]),
    /// A thunk or procedure must be called. `skips_finish` is set if its result needs no load or
    /// conversion.
    Call { entry: u32, link: u32, skips_finish: bool },
}

impl<'a> MemoryView<'a> {
    /// The cell at a stack or heap address.
    #[inline(always)]
    pub(super) fn at(self, address: Address) -> Option<&'a Cell<u64>> {
        let index = |address| usize::try_from(address).ok();
        self.stack
            .get(index(address).unwrap_or(usize::MAX))
            .or_else(|| self.heap.get(index(address.wrapping_sub(HEAP))?))
    }

    /// Like `at`, but tries the heap first, where array elements usually are.
    #[inline(always)]
    pub(super) fn element_at(self, address: Address) -> Option<&'a Cell<u64>> {
        self.in_heap(address).or_else(|| {
            cold_path();
            self.at(address)
        })
    }

    #[inline(always)]
    pub(super) fn in_heap(self, address: Address) -> Option<&'a Cell<u64>> {
        self.heap.get(usize::try_from(address.wrapping_sub(HEAP)).ok()?)
    }

    #[inline(always)]
    pub(super) fn linked_cell(self, from: FrameSlots<'a>, link: Link) -> Option<&'a Cell<u64>> {
        self.stack.get(self.follow(from, link)? as usize)
    }

    /// Copies between cells that do not overlap, or are the same.
    #[inline(always)]
    pub(super) fn copy(self, target: Address, source: Address, count: u16) -> Option<()> {
        let range = |address: Address| {
            let (cells, index) =
                if address < HEAP { (self.stack, address) } else { (self.heap, address - HEAP) };
            cells.get(usize::try_from(index).ok()?..)?.get(..count.into())
        };
        std::iter::zip(range(target)?, range(source)?).for_each(|(to, from)| to.set(from.get()));
        Some(())
    }

    #[inline(always)]
    pub(super) fn load(self, address: Address) -> Option<u64> {
        initialized(self.at(address)?.get())
    }

    #[inline(always)]
    pub(super) fn frame(self, address: u32) -> Option<FrameSlots<'a>> {
        let start = address as usize;
        Some(FrameSlots {
            slots: self.stack.get(start..start.checked_add(WINDOW)?)?.try_into().ok()?,
            address,
        })
    }

    #[inline(always)]
    pub(super) fn follow(self, from: FrameSlots<'a>, Link { hops, offset }: Link) -> Option<u32> {
        // Handles 0 and `ABSOLUTE` without a branch: as an `i16` the latter is -1, which masks the
        // base to 0.
        let base = match hops as i16 {
            near @ ..=0 => from.address & !i32::from(near) as u32,
            1 => low(from.get(0)),
            _ => (1..hops).try_fold(low(from.get(0)), |frame, _| {
                Some(low(self.stack.get(frame as usize)?.get()))
            })?,
        };
        Some(base.wrapping_add_signed(offset))
    }

    #[inline(always)]
    pub(super) fn by_name_arg(self, from: FrameSlots<'a>, link: Link) -> Option<[u64; 2]> {
        let start = self.follow(from, link)? as usize;
        let [head, payload] = self.stack.get(start..start.checked_add(2)?)? else { return None };
        Some([head.get(), payload.get()])
    }

    #[inline(always)]
    pub(super) fn descriptor<const CELLS: usize>(
        self,
        array: u64,
    ) -> Option<&'a [Cell<u64>; CELLS]> {
        let start = low(array) as usize;
        self.heap.get(start..start.checked_add(CELLS)?)?.try_into().ok()
    }

    /// The length of a string, and its bytes if it is a constant.
    #[inline(always)]
    pub(super) fn string(
        self,
        string: u64,
        constants: &[Arc<[u8]>],
    ) -> Option<(u64, Option<&[u8]>)> {
        match usize::try_from(string).ok().and_then(|index| constants.get(index)) {
            Some(bytes) => Some((bytes.len() as u64, Some(bytes))),
            None => {
                Some((self.heap.get(usize::try_from(string.checked_sub(HEAP)?).ok()?)?.get(), None))
            }
        }
    }

    /// The length and the other cells of a string in the heap that is not shared.
    #[inline(always)]
    fn unshared_string(self, string: u64) -> Option<(&'a Cell<u64>, &'a [Cell<u64>])> {
        let start = usize::try_from(string.wrapping_sub(HEAP + CHUNK_HEADER as u64)).ok()?;
        let ([kind, size], contents) = self.heap.get(start..)?.split_first_chunk()?;
        (kind.get() == ChunkKind::String as u64).then_some(())?;
        contents.get(..low(size.get()) as usize)?.split_first()
    }

    /// Changes a byte within the length of the string in a variable. This and the next function are
    /// out of line, so that the loop stays small.
    #[inline(never)]
    pub(super) fn store_char(&self, variable: Address, position: u64, byte: u8) -> Option<()> {
        let (length, cells) = self.unshared_string(self.at(variable)?.get())?;
        set_byte(cells, Some(position.wrapping_sub(1)).filter(|&it| it < length.get())?, byte)
    }

    /// Appends a string of one byte to the string in a variable, if that has room.
    #[inline(never)]
    pub(super) fn append_char(
        &self,
        variable: Address,
        [string, part]: [u64; 2],
        capacity: u32,
    ) -> Option<()> {
        let byte = u8::try_from(part.wrapping_sub(one_byte_string(0))).ok()?;
        let (length, cells) = self.unshared_string(string)?;
        let fits = capacity == 0 || length.get() < capacity.into();
        (fits && self.at(variable)?.get() == string).then_some(())?;
        set_byte(cells, length.get(), byte)?;
        length.set(length.get() + 1);
        Some(())
    }

    /// The address of a one-dimensional array's element, if the tag and the subscript are right.
    #[inline(always)]
    pub(super) fn vector(self, array: u64, index: u64, tag: Tag) -> Option<Address> {
        let [shape, elements, _, lower, length] = self.descriptor(array)?;
        let position = index.wrapping_sub(lower.get());
        (shape.get() == descriptor::shape(1, tag) && position < length.get())
            .then(|| elements.get().wrapping_add(position))
    }

    #[inline(always)]
    pub(super) fn matrix(self, array: u64, row: u64, column: u64, tag: Tag) -> Option<Address> {
        let [shape, elements, _, first_row, rows, first_column, columns] =
            self.descriptor(array)?;
        let (row, column) =
            (row.wrapping_sub(first_row.get()), column.wrapping_sub(first_column.get()));
        (shape.get() == descriptor::shape(2, tag) && row < rows.get() && column < columns.get())
            .then(|| {
                row.wrapping_mul(columns.get()).wrapping_add(column).wrapping_add(elements.get())
            })
    }

    /// The address and the tag of an element, in any number of dimensions.
    #[inline(always)]
    pub(super) fn element(
        self,
        array: u64,
        frame: FrameSlots<'a>,
        indices: Slot,
        count: u16,
    ) -> Option<[u64; 2]> {
        let ([shape, elements, stride], bounds) =
            self.heap.get(low(array) as usize..)?.split_first_chunk()?;
        (descriptor::rank(shape.get()) == u64::from(count)).then_some(())?;
        let mut position = 0u64;
        for (dimension, [lower, length]) in (0..count).zip(bounds.as_chunks().0) {
            let index = frame.get(indices.wrapping_add(dimension)).wrapping_sub(lower.get());
            (index < length.get()).then_some(())?;
            position = position.wrapping_mul(length.get()).wrapping_add(index);
        }
        Some([
            position.wrapping_mul(stride.get()).wrapping_add(elements.get()),
            shape.get() & TAG_MASK,
        ])
    }

    /// Starts to evaluate a by-name argument.
    #[inline(always)]
    pub(super) fn evaluate(
        self,
        [head, payload]: [u64; 2],
        want: Tag,
        routines: &[Routine],
    ) -> Option<Evaluation> {
        let thunk =
            |skips_finish| Evaluation::Call { entry: high(head), link: low(payload), skips_finish };
        // If the tags are equal they cancel, so one comparison tests both the tag and the kind.
        let difference = head as u8 ^ want as u8;
        if difference == VARIABLE && want != Tag::Any {
            return Some(Evaluation::Ready([self.load(payload)?, 0]));
        }
        if difference == THUNK {
            return Some(thunk(true));
        }
        match head as u8 & KIND_MASK {
            VALUE if head as u8 == Tag::Routine as u8 && want != Tag::Routine => {
                let routine = routines.get(closure::index(payload))?;
                let (entry, skips_finish) = (routine.entry, routine.result == want);
                routine.formals.is_empty().then_some(Evaluation::Call {
                    entry,
                    link: low(payload),
                    skips_finish,
                })
            }
            VALUE => convert([head & TAG_MASK, payload], want).map(Evaluation::Ready),
            VARIABLE => self.load_as([payload, head & TAG_MASK], want).map(Evaluation::Ready),
            THUNK | PLACE_THUNK => Some(thunk(false)),
            _ => None,
        }
    }

    /// The value of a by-name argument whose thunk or procedure has just returned into `slot`.
    #[inline(always)]
    pub(super) fn finish(
        self,
        [head, payload]: [u64; 2],
        frame: FrameSlots<'a>,
        slot: Slot,
        want: Tag,
        routines: &[Routine],
    ) -> Option<[u64; 2]> {
        match head as u8 & KIND_MASK {
            PLACE_THUNK => self.load_as(frame.pair(slot), want),
            THUNK => convert(frame.tagged(slot, head & TAG_MASK), want),
            _ => convert(
                frame.tagged(slot, routines.get(closure::index(payload))?.result as u64),
                want,
            ),
        }
    }

    #[inline(always)]
    pub(super) fn load_as(self, [address, tag]: [u64; 2], want: Tag) -> Option<[u64; 2]> {
        (tag != Tag::Any as u64).then_some(())?;
        convert([tag, self.load(address)?], want)
    }
}

impl FrameSlots<'_> {
    #[inline(always)]
    pub(super) fn get(self, slot: Slot) -> u64 {
        self.slots[usize::from(slot)].get()
    }

    #[inline(always)]
    pub(super) fn set(self, slot: Slot, value: u64) {
        self.slots[usize::from(slot)].set(value);
    }

    #[inline(always)]
    pub(super) fn integer(self, slot: Slot) -> i64 {
        self.get(slot) as i64
    }

    #[inline(always)]
    pub(super) fn real(self, slot: Slot) -> f64 {
        f64::from_bits(self.get(slot))
    }

    #[inline(always)]
    pub(super) fn pair(self, slot: Slot) -> [u64; 2] {
        [self.get(slot), self.get(slot.wrapping_add(1))]
    }

    #[inline(always)]
    pub(super) fn set_pair(self, slot: Slot, [first, second]: [u64; 2]) {
        self.set(slot, first);
        self.set(slot.wrapping_add(1), second);
    }

    /// The tag and the cell of a value that may be an `Any`.
    #[inline(always)]
    pub(super) fn tagged(self, slot: Slot, tag: u64) -> [u64; 2] {
        let [first, second] = self.pair(slot);
        if tag == Tag::Any as u64 { [first & TAG_MASK, second] } else { [tag, first] }
    }

    /// Writes a converted value: two cells for an `Any`, and otherwise one.
    #[inline(always)]
    pub(super) fn put(self, slot: Slot, value: [u64; 2], tag: Tag) {
        if tag == Tag::Any { self.set_pair(slot, value) } else { self.set(slot, value[0]) }
    }

    #[inline(always)]
    pub(super) fn move_many(self, to: Slot, from: Slot, count: u16) {
        (0..count)
            .for_each(|cell| self.set(to.wrapping_add(cell), self.get(from.wrapping_add(cell))));
    }

    #[inline(always)]
    pub(super) fn fill(self, first: Slot, count: u16, value: u64) {
        (0..count).for_each(|cell| self.set(first.wrapping_add(cell), value));
    }

    #[inline(always)]
    pub(super) fn address_of(self, slot: Slot) -> u32 {
        self.address.wrapping_add(slot.into())
    }
}

#[inline(always)]
fn set_byte(cells: &[Cell<u64>], at: u64, byte: u8) -> Option<()> {
    let cell = cells.get(usize::try_from(at / 8).ok()?)?;
    let shift = at % 8 * 8;
    cell.set((u64::from_le(cell.get()) & !(0xFF << shift) | u64::from(byte) << shift).to_le());
    Some(())
}

#[inline(always)]
pub(super) fn initialized(value: u64) -> Option<u64> {
    (value != UNSET).then_some(value)
}

#[inline(always)]
pub(super) fn in_range(value: i64, low: i32, span: u32) -> Option<i64> {
    (value.wrapping_sub(low.into()) as u64 <= span.into()).then_some(value)
}

/// The position of an index among `length` that count from `low`.
#[inline(always)]
pub(super) fn position(index: i64, low: i64, length: u32) -> Option<u64> {
    Some(index.wrapping_sub(low) as u64).filter(|&position| position < length.into())
}

/// `f64::floor` may call the C library, which would make the loop spill its registers.
#[inline(always)]
pub(super) fn floor(value: f64) -> Option<i64> {
    let truncated = value as i64;
    (value.abs() < 9e18).then(|| truncated - i64::from(truncated as f64 > value))
}

/// Converts a tag and a cell to `want`, in the cases that cannot fail.
#[inline(always)]
pub(super) fn convert([tag, cell]: [u64; 2], want: Tag) -> Option<[u64; 2]> {
    match want {
        Tag::Any => Some([tag, cell]),
        _ if tag == want as u64 => Some([cell, 0]),
        Tag::Real if tag == Tag::Integer as u64 => Some([(cell as i64 as f64).to_bits(), 0]),
        _ => None,
    }
}

/// Applies an operator to numbers. It is out of line, so that the loop stays small.
#[inline(never)]
pub(super) fn apply_operator(instruction: &Instruction, frame: FrameSlots<'_>) -> Option<()> {
    let operand = |slot, tag: Tag| {
        let [tag, cell] = frame.tagged(slot, tag as u64);
        (tag <= Tag::Boolean as u64).then(|| Tagged { tag: Tag::in_cell(tag), cell })
    };
    let (to, result, want) = match *instruction {
        Instruction::Unary { op, to, from, have, want } => {
            (to, arithmetic::unary(op, operand(from, have)?), want)
        }
        Instruction::Binary { op, to, left, right, have, want } => {
            (to, arithmetic::binary(op, operand(left, have[0])?, operand(right, have[1])?), want)
        }
        _ => return None,
    };
    let Tagged { tag, cell } = result.ok().filter(|it| !it.is_special())?;
    frame.put(to, convert([tag as u64, cell], want)?, want);
    Some(())
}

/// Evaluates an entry of [`Bytecode::float_exprs`]. It is out of line for the same reason.
#[inline(never)]
pub(super) fn evaluate_float_expr(
    bytecode: &Bytecode,
    float_expr: u32,
    frame: FrameSlots<'_>,
) -> Option<u64> {
    bytecode.float_exprs.get(float_expr as usize)?.cell(|slot| frame.real(slot)).ok()
}
