//! Strings, which are immutable and garbage-collected, and sets, which are 256-bit bitmaps.

use blockscope_ir::{BinaryOp, SET_CELLS};

use super::Machine;
use super::arithmetic::{Tagged, satisfies};
use super::event::{ExecError, ExecResult, error};
use super::heap::ChunkKind;
use crate::bytecode::Slot;
use crate::bytecode::cell::{Address, Tag};

type Set = [u64; SET_CELLS as usize];

impl Machine {
    pub(super) fn string(&self, cell: u64) -> ExecResult<&[u8]> {
        if let Some(constant) =
            usize::try_from(cell).ok().and_then(|it| self.bytecode.strings.get(it))
        {
            return Ok(constant);
        }
        let header = self.memory.header(cell).filter(|header| header.kind == ChunkKind::String);
        let cells = self.memory.range(cell, header.ok_or(ExecError::InvalidValue)?.size.into())?;
        let (&length, bytes) = cells.split_first().ok_or(ExecError::InvalidValue)?;
        bytemuck::cast_slice(bytes).get(..length as usize).ok_or(ExecError::InvalidValue)
    }

    fn string_of(&self, value: Tagged) -> ExecResult<&[u8]> {
        self.string(self.convert(value, Tag::String)?)
    }

    /// Allocates a string. It never collects.
    pub(super) fn new_string(&mut self, bytes: &[u8]) -> ExecResult<u64> {
        if bytes.is_empty() {
            return Ok(0);
        }
        let count = string_cells(bytes.len());
        let address = self.memory.allocate(ChunkKind::String, count, 0)?;
        let (length, contents) = self.memory.range_mut(address, count)?.split_at_mut(1);
        length[0] = bytes.len() as u64;
        bytemuck::cast_slice_mut(contents)[..bytes.len()].copy_from_slice(bytes);
        Ok(address)
    }

    fn put_string(&mut self, to: Slot, bytes: &[u8]) -> ExecResult {
        self.collect_if_needed(string_cells(bytes.len()));
        let string = self.new_string(bytes)?;
        self.set(to, string);
        Ok(())
    }

    pub(super) fn string_binary(
        &mut self,
        op: BinaryOp,
        left: Tagged,
        right: Tagged,
    ) -> ExecResult<Tagged> {
        let (first, second) = (self.string_of(left)?, self.string_of(right)?);
        if !matches!(op, BinaryOp::Add | BinaryOp::WithTail) {
            let order = first.cmp(second);
            self.memory.work += first.len().min(second.len()) as u64 / 8;
            return Ok(Tagged::boolean(satisfies(op, Some(order))));
        }
        if second.is_empty() || first.is_empty() && op == BinaryOp::Add {
            return Ok(if second.is_empty() { left } else { right });
        }
        let (joined, visible) = ([first, second].concat(), first.len());
        self.collect_if_needed(string_cells(joined.len()));
        let cell = self.new_string(&joined)?;
        if op == BinaryOp::WithTail {
            self.memory.set(cell, visible as u64)?;
        }
        Ok(Tagged { tag: Tag::String, cell })
    }

    /// The hidden tail of a short string: the bytes of its chunk past its length.
    pub(super) fn tail(&mut self, to: Slot, string: u64) -> ExecResult {
        let length = self.string(string)?.len();
        let contents = match self.memory.header(string) {
            Some(header) => &self.memory.range(string, header.size.into())?[1..],
            None => &[],
        };
        let rest: &[u8] = bytemuck::cast_slice(contents).get(length..).unwrap_or_default();
        let rest = rest[..rest.iter().rposition(|&it| it != 0).map_or(0, |last| last + 1)].to_vec();
        self.put_string(to, &rest)
    }

    pub(super) fn position_error<T>(&self, string: u64, position: i64) -> ExecResult<T> {
        let (length, quoted_source) = (self.string(string)?.len(), self.quoted_source());
        error(format!(
            "position {position} is outside the bounds 1..{length} of the string in {quoted_source}"
        ))
    }

    pub(super) fn pack(&mut self, to: Slot, address: Address, count: u32) -> ExecResult {
        let cells = self.memory.range(address, count.into())?.iter();
        let bytes: Vec<u8> =
            cells.map(|&cell| Ok(self.initialized(cell)? as u8)).collect::<ExecResult<_>>()?;
        self.put_string(to, &bytes)
    }

    /// A string that is too short is padded with zeros.
    pub(super) fn unpack(&mut self, address: Address, string: u64, count: u32) -> ExecResult {
        let mut bytes = self.string(string)?.to_vec().into_iter();
        self.memory
            .range_mut(address, count.into())?
            .fill_with(|| bytes.next().unwrap_or(0).into());
        Ok(())
    }

    fn read_set(&self, slot: Slot) -> Set {
        std::array::from_fn(|cell| self.get(slot + cell as Slot))
    }

    pub(super) fn set_binary(&mut self, op: BinaryOp, to: Slot, left: Slot, right: Slot) {
        let (left, right) = (self.read_set(left), self.read_set(right));
        let combine = |operator: fn(u64, u64) -> u64| -> Set {
            std::array::from_fn(|at| operator(left[at], right[at]))
        };
        let result = match op {
            BinaryOp::Add => combine(|left, right| left | right),
            BinaryOp::Subtract => combine(|left, right| left & !right),
            BinaryOp::Multiply => combine(|left, right| left & right),
            BinaryOp::BitXor => combine(|left, right| left ^ right),
            BinaryOp::LessEqual => {
                return self.set(to, (combine(|left, right| left | right) == right).into());
            }
            BinaryOp::GreaterEqual => {
                return self.set(to, (combine(|left, right| left | right) == left).into());
            }
            _ => return self.set(to, ((left == right) == (op == BinaryOp::Equal)).into()),
        };
        self.slots_mut(to, SET_CELLS as u16).copy_from_slice(&result);
    }

    pub(super) fn include(&mut self, set: Slot, first: i64, last: i64) -> ExecResult {
        let outside = [first, last].into_iter().find(|member| !(0..256).contains(member));
        if let (true, Some(member)) = (first <= last, outside) {
            return error(format!("{member} is outside the range 0..255 that a set can hold"));
        }
        let cells = self.slots_mut(set, SET_CELLS as u16);
        (first..=last).for_each(|member| cells[member as usize / 64] |= 1 << (member % 64));
        Ok(())
    }

    pub(super) fn check_set(&self, set: Slot, low: i64, high: i64) -> ExecResult {
        for (cell, first) in self.read_set(set).into_iter().zip((0..).step_by(64)) {
            let ends = [cell.trailing_zeros(), 63 - cell.leading_zeros().min(63)]
                .map(|bit| first + i64::from(bit));
            if let (true, Some(&member)) =
                (cell != 0, ends.iter().find(|it| !(low..=high).contains(it)))
            {
                return self.out_of_range(member, low, high);
            }
        }
        Ok(())
    }
}

fn string_cells(bytes: usize) -> u64 {
    1 + bytes.div_ceil(8) as u64
}
