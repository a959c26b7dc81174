//! The slow path: rare instructions, and the cases of common ones that the fast loop bails out of.
//!
//! It is not a complete interpreter. For most instructions it handles only what the fast loop does
//! not: conversions, allocation, uninitialised values and building errors.

use blockscope_ir::{BinaryOp, ErrorKind, SET_CELLS, Type, UnaryOp};

use super::Machine;
use super::arithmetic::{self, Tagged};
use super::characters::Character;
use super::event::{Event, ExecError, ExecResult, catchable, error};
use super::heap::ChunkKind;
use super::memory::WINDOW;
use super::pointers::is_interior;
use super::unwinding::{Transfer, Unwind};
use crate::bytecode::cell::{Address, FRAME_HEADER, Tag, UNSET, closure, low, pair};
use crate::bytecode::{Instruction, Link, Slot};

impl Machine {
    /// Executes the next instruction. Returns false if it only grew the stack for a call, or
    /// raised an exception; the caller must then try again.
    #[inline]
    pub(super) fn slow_path(&mut self) -> Result<bool, Event> {
        if self.unwinding.raised.is_some()
            && let Some(exception) = self.unwinding.raised.take()
        {
            return self.unwind(Transfer::Exception(exception));
        }
        self.try_slow_path().or_else(|cause| self.recover(cause))
    }

    fn try_slow_path(&mut self) -> ExecResult<bool> {
        let instruction = self.bytecode.code[self.registers.pc as usize];
        if let Some(frame) = instruction.new_frame()
            && let end = self.address_of(frame) as usize + WINDOW
            && end > self.memory.allocator.stack_end
        {
            if self.memory.grow_stack(end).is_err() {
                self.collect();
                self.memory.grow_stack(end)?;
            }
            return Ok(false);
        }
        let report = match self.execute_slowly(instruction) {
            Err(ExecError::InvalidValue) => self.execute_by_proxy(instruction).map(|()| None)?,
            other => other?,
        };
        self.registers.pc += 1;
        report.map_or(Ok(true), |event| Err(event.into()))
    }

    /// May return an event, which is reported after the pc has advanced.
    pub(super) fn execute_slowly(&mut self, instruction: Instruction) -> ExecResult<Option<Event>> {
        use Instruction::*;
        match instruction {
            BeginFrame { first, count } => return self.begin_frame(None, first, count),
            EnterBlock { frame, parent, count } => {
                let parent = self.address_of(parent);
                self.set(frame, pair(parent, parent));
                return self.begin_frame(Some(frame), frame + FRAME_HEADER, count);
            }
            Lookup { to, caller, usage } => return self.look_up(to, caller, usage),
            Use { frame, caller, usage } => {
                return Ok(self.observe_use(self.get(frame), caller, usage));
            }
            BindDeep { routine, caller } => {
                if self.get(routine) != 0 && low(self.get(routine)) == 0 {
                    self.set(routine, self.get(routine) | u64::from(self.address_of(caller)));
                }
            }

            Read { to, from } => self.load(to, self.address_of(from).into())?,
            ReadSet { set } => {
                let value = self.initialized(self.get(set))?;
                if value == 0 {
                    self.slots_mut(set, SET_CELLS as u16).fill(0);
                }
            }
            LoadFixed { to, address } => self.load(to, address)?,
            LoadParent { to, offset } => self.load(to, self.follow(Link { hops: 1, offset })?)?,
            LoadOuter { to, link } => self.load(to, self.follow(link)?)?,
            Load { to, address, offset } => {
                self.load(to, self.get(address).wrapping_add(offset.into()))?
            }
            Store { from, address, offset } => {
                self.write(self.get(address).wrapping_add(offset.into()), self.get(from))?
            }
            LoadMany { to, address, count } => {
                self.memory.copy(self.address_of(to).into(), self.get(address), count.into())?;
            }
            StoreMany { from, address, count } => {
                self.memory.copy(self.get(address), self.address_of(from).into(), count.into())?;
            }
            Copy { target, source, count } => {
                self.memory.copy(self.get(target), self.get(source), count)?
            }
            Fill { address, zero, count } => {
                let value = if zero { 0 } else { self.bytecode.initial_cell() };
                self.memory.range_mut(self.get(address), count)?.fill(value);
            }
            IsSet { to, address, count } => {
                let is_set =
                    self.memory.range(self.get(address), count)?.iter().any(|&it| it != UNSET);
                self.memory.work += count;
                self.set(to, is_set.into());
            }
            IsReferenced { to, address, count } => {
                self.memory.work += u64::from(self.registers.frame);
                self.set(to, self.is_referenced(self.get(address), count).into());
            }

            Unary { op, to, from, have, want } => {
                self.write_tagged(
                    to,
                    self.unary(op, self.label_as_integer(self.read_tagged(from, have)))?,
                    want,
                )?;
            }
            Binary { op, to, left, right, have: [Tag::Other, _], .. } => {
                self.set_binary(op, to, left, right)
            }
            Binary { op, to, left, right, have: [first, second], want } => {
                let value = match (self.read_tagged(left, first), self.read_tagged(right, second)) {
                    (left @ Tagged { tag: Tag::String, .. }, right) => {
                        self.compare_strings(op, left, right)?
                    }
                    (left, right) => arithmetic::binary(
                        op,
                        self.label_as_integer(left),
                        self.label_as_integer(right),
                    )?,
                };
                self.write_tagged(to, value, want)?;
            }
            Convert { to, from, have, want } => {
                self.write_tagged(to, self.read_tagged(from, have), want)?
            }
            ForTest { to, operands } => {
                let operands = [0, 2, 4]
                    .map(|at| self.label_as_integer(self.read_tagged(operands + at, Tag::Any)));
                self.set(to, arithmetic::for_test(operands)?.into());
            }
            Floor { to, from, bias } => {
                let value = f64::from_bits(self.get(from));
                self.set(to, arithmetic::to_integer(value, (value + bias).floor())? as u64);
            }
            FloatExpr { to, float_expr } => {
                let float_expr = &self.bytecode.float_exprs[float_expr as usize];
                self.set(to, float_expr.cell(|slot| f64::from_bits(self.get(slot)))?);
            }
            Sqrt { to, from } => {
                self.set(
                    to,
                    arithmetic::unary(UnaryOp::Sqrt, self.read_tagged(from, Tag::Real))?.cell,
                );
            }
            Remainder { to, left, right } => {
                let [left, right] = [left, right].map(|slot| self.read_tagged(slot, Tag::Integer));
                self.set(to, arithmetic::binary(BinaryOp::Remainder, left, right)?.cell);
            }

            Goto { label } if self.get(label) == 0 => {}
            Goto { .. } if self.watch_state.is_some() => {
                return error("a watch cannot jump into the program");
            }
            Goto { label } => return Err(Unwind::Continue(Transfer::Jump(self.get(label))).into()),
            Raise { .. }
            | RaiseAgain
            | Resume
            | CurrentException { .. }
            | DescribeError { .. }
            | AdoptObject { .. }
            | EndHandler { .. } => self.execute_on_exception(instruction)?,
            UndefinedSwitch { index, length } => {
                self.warn_undefined_switch(self.get(index) as i64, length)?
            }
            Native { arguments, call } => self.native(arguments, call)?,

            LoadByName { .. }
            | FinishByName { .. }
            | AddressByName { .. }
            | PassFormal { .. }
            | FinishPass { .. }
            | CallFormal { .. }
            | FinishCall { .. }
            | CallClosure { .. } => {
                self.execute_by_name(instruction)?;
            }
            LoadTagged { to, place, want } => {
                self.write_tagged(to, self.load_tagged(self.tagged_address(place))?, want)?
            }
            StoreTagged { from, place, have } => {
                self.store_tagged(self.tagged_address(place), self.read_tagged(from, have))?
            }

            LoadVector { .. }
            | StoreVector { .. }
            | LoadOuterVector { .. }
            | StoreOuterVector { .. }
            | LoadMatrix { .. }
            | StoreMatrix { .. }
            | Subscript { .. }
            | NewDescriptor { .. }
            | NewDynamic { .. }
            | View { .. }
            | Row { .. }
            | Slice { .. }
            | Bound { .. }
            | CopyArray { .. }
            | CopyElements { .. }
            | LoadElement { .. }
            | StoreElement { .. }
            | LoadStaticElement { .. }
            | StoreStaticElement { .. }
            | Index { .. } => self.execute_on_array(instruction)?,

            Include { set, first, last } => {
                self.include(set, self.get(first) as i64, self.get(last) as i64)?
            }
            SetRangeCheck { set, low, high } => self.check_set(set, low.into(), high.into())?,
            CharAt { to, string, position, capacity } => {
                self.set(to, self.char_at(self.get(string), self.get(position) as i64, capacity)?)
            }
            StoreChar { from, variable, position, capacity } => {
                self.store_char(self.character(variable, position, capacity), self.get(from) as u8)?
            }
            CharAddress { to, variable, position, capacity } => {
                let address =
                    self.character_address(self.character(variable, position, capacity))?;
                self.set(to, address);
            }
            Truncate { to, string, capacity } => {
                let string = self.substring(self.get(string), 0, capacity as usize)?;
                self.set(to, string);
            }
            EditString { edit, to, operands, count, capacity, is_update } => {
                let variable = is_update.then(|| self.get(to));
                let string =
                    self.edit_string(edit, variable, operands..operands + count, capacity)?;
                if !is_update {
                    self.set(to, string);
                }
            }
            ReadString { op, operands } => {
                let result = self.read_string(op, operands)?;
                self.set(operands, result);
            }
            ResizeArray { variable, operands, element } => {
                let element = self.bytecode.element_types[element as usize];
                self.resize_array(self.get(variable), operands, element)?
            }
            SpliceArray { to, operands, count, element, is_update } => {
                let (variable, element) = (
                    is_update.then(|| self.get(to)),
                    self.bytecode.element_types[element as usize],
                );
                let array = self.splice_array(variable, operands..operands + count, element)?;
                if !is_update {
                    self.set(to, array);
                }
            }
            RetainAll { address, handles } => self.retain_all(self.get(address), handles)?,
            Pack { to, address, count } => self.pack(to, self.get(address), count)?,
            Unpack { address, string, count } => {
                self.unpack(self.get(address), self.get(string), count)?
            }

            AllocateStatics => {
                _ = self.memory.allocate(ChunkKind::Statics, self.bytecode.statics_size, 0)?
            }
            Allocate { to, count } => {
                self.collect_if_needed(count);
                let address =
                    self.memory.allocate(ChunkKind::Cells, count, self.bytecode.initial_cell())?;
                self.set(to, address);
            }
            MoveToHeap { to, from, count } => {
                let address = self.move_to_heap(from, count)?;
                self.set(to, address);
            }
            New { to, count } => {
                let pointer = self.new_object(count)?;
                self.set(to, pointer);
            }
            LoadMethod { class, .. } => return self.missing_method(self.get(class)),
            Class { to, left, right, query } => {
                let result = self.class_query(query, self.get(left), self.get(right))?;
                self.set(to, result);
            }
            MakePointer { to, address, ty } => {
                let pointer = self.make_pointer(self.get(address), ty)?;
                self.set(to, pointer);
            }
            Deref { to, pointer, .. } | DerefInstance { to, pointer, .. }
                if is_interior(self.get(pointer)) =>
            {
                let address = self.follow_pointer(self.get(pointer))?;
                self.set(to, address);
            }
            Deref { pointer, .. } | DerefInstance { pointer, .. } => {
                self.object(self.get(pointer), "is used")?;
                // The object is live, so it has the size of another type.
                return Err(ExecError::InvalidValue);
            }
            Dispose { pointer } => self.dispose(self.get(pointer))?,

            ListReferences { to, address, references, clears } => {
                let list = self.list_references(self.get(address), references, clears)?;
                self.set(to, list);
            }
            TakeObjectReferences { to, pointer, references } => {
                let list = self.take_object_references(self.get(pointer), references)?;
                self.set(to, list);
            }

            MakeClosure { to, count, routine } => {
                let captures = self.move_to_heap(to, count)?;
                self.set(to, pair(closure::code(routine), low(captures)));
            }

            Fail { values, failure } => return Err(self.failure(values, failure)?),
            Halt { .. } if self.watch_state.is_some() => {
                return error("a watch cannot end the program");
            }
            Halt { status } => return Err(Event::Finished(self.get(status) as i64).into()),
            // These bail out only if the program's own operand is not a valid address or string.
            RetainAt { .. } | Length { .. } => return Err(ExecError::InvalidValue),
            _ if self.special_real(instruction)? => {}
            _ => {
                self.arithmetic_error(instruction)?;
                self.unhandled(instruction)
            }
        }
        Ok(None)
    }

    /// Reports a bug in blockscope: the fast loop bailed out of an instruction, and the slow path
    /// can neither execute it nor find a mistake in the program.
    #[cold]
    #[track_caller]
    pub(super) fn unhandled(&self, instruction: Instruction) -> ! {
        panic!("the machine cannot execute instruction {}, {instruction:?}", self.registers.pc)
    }

    /// Repeats the arithmetic that the fast loop bailed out of, to build the error.
    fn arithmetic_error(&self, instruction: Instruction) -> ExecResult {
        use Instruction::*;
        let slot = |slot| self.read_tagged(slot, Tag::Integer);
        let (op, left, right) = match instruction {
            Add { left, right, .. } | AddInRange { left, right, .. } => {
                (BinaryOp::Add, left, slot(right))
            }
            Subtract { left, right, .. } | SubtractInRange { left, right, .. } => {
                (BinaryOp::Subtract, left, slot(right))
            }
            Multiply { left, right, .. } | MultiplyInRange { left, right, .. } => {
                (BinaryOp::Multiply, left, slot(right))
            }
            Quotient { left, right, .. } => (BinaryOp::Quotient, left, slot(right)),
            Modulo { left, right, .. } => (BinaryOp::Modulo, left, slot(right)),
            AddConstant { left, right, .. } => (BinaryOp::Add, left, Tagged::integer(right)),
            MultiplyConstant { left, right, .. } => {
                (BinaryOp::Multiply, left, Tagged::integer(right))
            }
            AddConstantInRange { left, right, .. } => {
                (BinaryOp::Add, left, Tagged::integer(right.into()))
            }
            RangeCheck { from, .. } => (BinaryOp::Add, from, Tagged::integer(0)),
            Step { variable, step, .. } | StepToConstant { variable, step, .. } => {
                (BinaryOp::Add, variable, slot(step))
            }
            StepUp { variable, step, .. } | StepUpToConstant { variable, step, .. } => {
                (BinaryOp::Add, variable, Tagged::integer(step.into()))
            }
            Negate { from, .. } => return arithmetic::unary(UnaryOp::Negate, slot(from)).map(drop),
            Abs { from, .. } => return arithmetic::unary(UnaryOp::Abs, slot(from)).map(drop),
            _ => return Ok(()),
        };
        let value = arithmetic::binary(op, slot(left), right)?.cell as i64;
        match instruction {
            RangeCheck { low, span, .. }
            | AddInRange { low, span, .. }
            | SubtractInRange { low, span, .. }
            | MultiplyInRange { low, span, .. }
            | AddConstantInRange { low, span, .. } => {
                self.out_of_range(value, low.into(), i64::from(low) + i64::from(span))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn out_of_range(&self, value: i64, low: i64, high: i64) -> ExecResult {
        let [value, low, high] = [value, low, high].map(|it| self.show_ordinal(it, low, high));
        catchable(ErrorKind::Range, format!("{value} is outside the range {low}..{high}"))
    }

    /// An ordinal that the running instruction checks against bounds, as the program would write it.
    pub(super) fn show_ordinal(&self, value: i64, low: i64, high: i64) -> String {
        let debug_loc = self.bytecode.debug_locs[self.registers.pc as usize];
        self.bytecode
            .ordinal_types
            .get(&(debug_loc, low, high))
            .unwrap_or(&Type::Integer)
            .show_ordinal(value)
    }

    fn character(&self, variable: Slot, position: Slot, capacity: u32) -> Character {
        Character { variable: self.get(variable), position: self.get(position) as i64, capacity }
    }

    fn move_to_heap(&mut self, from: Slot, count: u16) -> ExecResult<Address> {
        self.collect_if_needed(count.into());
        let address = self.memory.allocate(ChunkKind::Cells, count.into(), 0)?;
        self.memory.copy(address, self.address_of(from).into(), count.into())?;
        Ok(address)
    }

    #[inline]
    pub(super) fn address_of(&self, slot: Slot) -> u32 {
        self.registers.frame + u32::from(slot)
    }

    #[inline]
    pub(super) fn get(&self, slot: Slot) -> u64 {
        self.memory.stack[self.address_of(slot) as usize]
    }

    #[inline]
    pub(super) fn set(&mut self, slot: Slot, value: u64) {
        self.slots_mut(slot, 1)[0] = value;
    }

    #[inline]
    pub(super) fn slots_mut(&mut self, first: Slot, count: u16) -> &mut [u64] {
        let start = self.address_of(first) as usize;
        &mut self.memory.stack[start..start + usize::from(count)]
    }

    pub(super) fn follow(&self, Link { hops, offset }: Link) -> ExecResult<Address> {
        let base = match hops {
            Link::ABSOLUTE => 0,
            _ => (0..hops).try_fold(self.registers.frame, |frame, _| {
                self.memory.get(frame.into()).map(low)
            })?,
        };
        Ok(base.wrapping_add_signed(offset).into())
    }

    pub(super) fn load(&mut self, to: Slot, address: Address) -> ExecResult {
        let value = self.initialized(self.read(address)?)?;
        self.set(to, value);
        Ok(())
    }

    /// Checks a loaded cell. An uninitialised one is an error under the strict rules, and otherwise
    /// zero.
    #[inline]
    pub(super) fn initialized(&self, cell: u64) -> ExecResult<u64> {
        if cell != UNSET || !self.bytecode.tracks_unset() {
            return Ok(cell);
        }
        if self.bytecode.program.rules.strict {
            return Err(ExecError::Unset);
        }
        if self.watch_state.is_none() && self.controls.reports_unset_read_at(self.time()) {
            return Err(Event::UnsetRead(self.unset_fault()).into());
        }
        Ok(0)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use blockscope_analysis::{Database, File, link};
    use blockscope_runtime::{Journal, MemoryHost};
    use blockscope_tree::{Language, ParseOptions};

    use crate::bytecode::{Instruction, START};
    use crate::{Machine, Options, compile};

    #[test]
    #[should_panic = "the machine cannot execute instruction 1, StoreFixed"]
    fn a_broken_instruction_is_not_blamed_on_the_program() {
        let db = Database::default();
        let file =
            File::new(&db, "test".as_ref(), "begin end.", ParseOptions::new(Language::Pascal));
        let mut bytecode = compile(Arc::new(link(&db, file).unwrap()), Options::default()).unwrap();
        bytecode.code[START as usize] = Instruction::StoreFixed { from: 0, address: u64::MAX };
        Machine::new(Arc::new(bytecode), Journal::plain(MemoryHost::default()), 1 << 20).run(10);
    }
}
