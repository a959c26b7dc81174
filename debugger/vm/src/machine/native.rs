//! Calls into the runtime, with marshalling of their values; also warnings and `Fail` messages.

use blockscope_ir::{ColumnUnit, ErrorKind, Native, Type};
use blockscope_runtime::{Stream, Value, scratch_bytes};
use smallvec::SmallVec;

use super::Machine;
use super::arithmetic::Tagged;
use super::by_name::TaggedAddress;
use super::event::{ExecError, ExecResult};
use super::heap::ChunkKind;
use super::system_vec;
use crate::bytecode::Slot;
use crate::bytecode::cell::{self, Address, Tag, UNSET};

/// What a call of the runtime costs at least, in cells of work.
const CALL_WORK: u64 = 128;

/// Less memory outside the heap than this is not checked against the limit.
const SMALL_SCRATCH_BYTES: usize = 1 << 18;

impl Machine {
    pub(super) fn native(&mut self, first: Slot, call: u32) -> ExecResult {
        if self.runtime.file_bytes() / 8 != self.memory.allocator.file_cells {
            self.count_files()?;
        }
        let bytecode = self.bytecode.clone();
        let call = &bytecode.natives[call as usize];
        if let Native::Pointer(op) = call.native {
            return self.pointer_operation(op, first, &call.result);
        }
        let mut arguments = SmallVec::<[Value; 6]>::new();
        let (mut slot, mut scratch) = (first, 0_usize);
        for ty in &call.arguments {
            let (tag, cell) = (Tag::of(ty), self.get(slot));
            let (argument, width) = match tag {
                Tag::Integer if cell != UNSET => (Value::Integer(cell as i64), 1),
                Tag::String if cell != UNSET => {
                    scratch += self.string(cell)?.len();
                    self.make_room_for_scratch(scratch)?;
                    (Value::string(self.string(cell)?), 1)
                }
                Tag::Any => (self.scalar(self.label_as_integer(self.read_tagged(slot, tag)))?, 2),
                _ if cell::is_large(ty) => {
                    scratch = scratch.saturating_add(marshalled_bytes(ty));
                    self.make_room_for_scratch(scratch)?;
                    (self.marshal(cell, ty)?, 1)
                }
                _ => (self.marshal(self.address_of(slot).into(), ty)?, cell::width(ty)),
            };
            arguments.push(argument);
            slot += width;
        }
        scratch = scratch.saturating_add(marshalled_bytes(&call.result));
        scratch = scratch.saturating_add(scratch_bytes(&call.native, &arguments));
        self.make_room_for_scratch(scratch)?;
        self.memory.work += CALL_WORK + scratch as u64 / 8;
        // Collect before the call. Its side effects cannot be repeated if allocating the result
        // fails.
        self.collect_if_needed(call.result.cells());
        let runtime = match &mut self.watch_state {
            Some(watch_state) => {
                watch_state.runtime.get_or_insert_with(|| Box::new(self.runtime.scratch()))
            }
            None => &mut self.runtime,
        };
        let result = runtime.call(&mut self.journal, &call.native, &arguments)?;
        if let Value::String(bytes) = &result
            && bytes.len() > SMALL_SCRATCH_BYTES
        {
            self.collect_if_needed(bytes.len() as u64 / 8);
        }
        let address = if cell::is_large(&call.result) {
            let address = self.memory.allocate(ChunkKind::Cells, call.result.cells(), 0)?;
            self.set(first, address);
            address
        } else {
            self.address_of(first).into()
        };
        let initial_cell = if bytecode.program.rules.strict { UNSET } else { 0 };
        self.memory.range_mut(address, cell::cells(&call.result))?.fill(initial_cell);
        self.unmarshal(address, &call.result, &result)
    }

    /// Counts the files as earlier calls have left them towards the memory limit.
    #[cold]
    fn count_files(&mut self) -> ExecResult {
        let bytes = self.runtime.file_bytes();
        let more = (bytes / 8).saturating_sub(self.memory.allocator.file_cells);
        if more > self.memory.available() {
            self.collect();
        }
        if more > self.memory.available() {
            return Err(ExecError::FilesTooLarge { cells: bytes as u64 / 8 });
        }
        self.memory.release_heap(more);
        // The runtime's table of files may be about to double.
        if more > 0 && !system_vec::can_allocate(2 * bytes) {
            return Err(ExecError::Refused);
        }
        self.memory.allocator.file_cells = bytes / 8;
        Ok(())
    }

    /// Checks that a call can have some memory outside the heap. It is freed after the call, so it
    /// may go somewhat beyond the limit.
    #[inline(always)]
    fn make_room_for_scratch(&mut self, bytes: usize) -> ExecResult {
        if bytes <= SMALL_SCRATCH_BYTES { Ok(()) } else { self.make_much_room(bytes) }
    }

    #[cold]
    fn make_much_room(&mut self, bytes: usize) -> ExecResult {
        let cells = bytes / 8;
        let fits = |this: &Machine| cells <= this.memory.available() + this.memory.limit / 5 * 2;
        if !fits(self) {
            self.collect();
        }
        if !fits(self) {
            return Err(ExecError::OutOfMemory { cells: cells as u64 });
        }
        self.memory.release_heap(cells);
        if system_vec::can_allocate(bytes) { Ok(()) } else { Err(ExecError::Refused) }
    }

    fn scalar(&self, Tagged { tag, cell }: Tagged) -> ExecResult<Value> {
        Ok(match tag {
            Tag::Real => Value::Real(f64::from_bits(cell)),
            Tag::Boolean => Value::Boolean(cell != 0),
            Tag::String => Value::string(self.string(cell)?),
            Tag::Integer | Tag::Other => Value::Integer(cell as i64),
            have => return Err(ExecError::Mismatch { have, want: Tag::Real }),
        })
    }

    /// A structure becomes one flat list of its cells.
    fn marshal(&self, address: Address, ty: &Type) -> ExecResult<Value> {
        let part = |tag, cell| match cell {
            UNSET if self.bytecode.program.rules.strict => Ok(Value::Unset),
            UNSET if self.bytecode.tracks_unset() => self.scalar(Tagged { tag, cell: 0 }),
            _ => self.scalar(Tagged { tag, cell }),
        };
        if !cell::is_aggregate(ty) {
            return part(Tag::of(ty), self.memory.get(address)?);
        }
        let cells = self.memory.range(address, ty.cells())?;
        let mut tags = vec![Tag::Other; cells.len()];
        mark_strings(ty, &mut tags);
        std::iter::zip(tags, cells)
            .map(|(tag, &cell)| part(tag, cell))
            .collect::<ExecResult<_>>()
            .map(Value::List)
    }

    fn unmarshal(&mut self, address: Address, ty: &Type, value: &Value) -> ExecResult {
        let value = match (value, Tag::of(ty)) {
            (Value::Unset, _) | (_, Tag::Void) => return Ok(()),
            (Value::List(parts), _) => {
                let mut cells = (address..address + ty.cells()).zip(parts.iter());
                return cells.try_for_each(|(address, part)| {
                    let ty = match part {
                        Value::Real(_) => Type::Real,
                        Value::String(_) => Type::STRING,
                        _ => Type::Integer,
                    };
                    self.unmarshal(address, &ty, part)
                });
            }
            (&Value::Integer(value), Tag::Real | Tag::Any) => Tagged::integer(value),
            (&Value::Integer(value), _) => return self.memory.set(address, value as u64),
            (&Value::Boolean(value), Tag::Any) => Tagged::boolean(value),
            (&Value::Boolean(value), _) => return self.memory.set(address, value.into()),
            (&Value::Real(value), _) => Tagged::real(value),
            (Value::String(bytes), _) => Tagged { tag: Tag::String, cell: self.new_string(bytes)? },
        };
        self.store_tagged(TaggedAddress { address, tag: Tag::of(ty) }, value)
    }

    /// The error of an entry in the table of failures, with its values filled in.
    pub(super) fn failure(&self, mut slot: Slot, failure: u32) -> ExecResult<ExecError> {
        let failure = &self.bytecode.failures[failure as usize];
        let kind = match failure.kind {
            Some(ErrorKind::Assertion(_)) => {
                let text = if failure.values.is_empty() { 0 } else { self.get(slot) };
                Some(ErrorKind::Assertion(Some(self.assertion_message(self.string(text)?))))
            }
            ref other => other.clone(),
        };
        let mut pieces = failure.message.splitn(failure.values.len() + 1, "{}");
        let mut message = pieces.next().unwrap_or_default().to_owned();
        for (piece, ty) in pieces.zip(&failure.values) {
            let value = self.label_as_integer(self.read_tagged(slot, Tag::of(ty)));
            message += &match value.tag {
                _ if ty.is_ordinal() => ty.show_ordinal(value.cell as i64),
                Tag::String => String::from_utf8_lossy(self.string(value.cell)?).into_owned(),
                _ => value.to_string(),
            };
            message += piece;
            slot += cell::width(ty);
        }
        Ok(match kind {
            Some(kind) => ExecError::Error(message).catchable(kind),
            None => ExecError::Error(message),
        })
    }

    pub(super) fn warn_undefined_switch(&mut self, index: i64, length: u32) -> ExecResult {
        let Some(location) = self.location().filter(|_| self.watch_state.is_none()) else {
            return Ok(());
        };
        if self.warned.insert(location) {
            let program = &self.bytecode.program;
            let position = program.position(location, ColumnUnit::Characters);
            let warning = format!(
                "{}:{}:{}: warning: {} is undefined, so there is no jump: the subscript is {index}, \
                 and the switch has the bounds 1..{length}\n",
                program.origin(location).file.path.display(),
                position.line + 1,
                position.column + 1,
                self.quoted_source(),
            );
            self.runtime.io(&mut self.journal).write(Stream::Error, warning.as_bytes())?;
        }
        Ok(())
    }
}

/// About how much memory a structure takes as a [`Value`], and then in a file's layout.
fn marshalled_bytes(ty: &Type) -> usize {
    let cells = if cell::is_aggregate(ty) { ty.cells() } else { 0 };
    usize::try_from(cells).unwrap_or(usize::MAX).saturating_mul(2 * size_of::<Value>() + 8)
}

/// Tags the cells of a structure that hold strings. Lowering never overlaps those with another
/// variant.
fn mark_strings(ty: &Type, tags: &mut [Tag]) {
    match ty {
        Type::String { .. } => tags.fill(Tag::String),
        Type::Array(array) => {
            let stride = array.element.cells().max(1) as usize;
            tags.chunks_mut(stride).for_each(|element| mark_strings(&array.element, element));
        }
        Type::Record(record) => record.fields.iter().for_each(|field| {
            mark_strings(
                &field.ty,
                &mut tags[field.offset as usize..][..field.ty.cells() as usize],
            );
        }),
        _ => {}
    }
}
