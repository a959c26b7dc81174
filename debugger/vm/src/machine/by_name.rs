//! The slow path for by-name arguments and formal procedures, whose types are checked at run time.

use blockscope_ir::ErrorKind;

use super::Machine;
use super::arithmetic::{self, Tagged};
use super::event::{ExecError, ExecResult, catchable, error};
use crate::bytecode::cell::{Address, ArgKind, ByNameArg, Tag, closure};
use crate::bytecode::{Instruction, Link, Routine, Slot};

/// An address, and the type of what is there.
#[derive(Clone, Copy)]
pub(super) struct TaggedAddress {
    pub(super) address: Address,
    pub(super) tag: Tag,
}

impl Machine {
    pub(super) fn execute_by_name(&mut self, instruction: Instruction) -> ExecResult {
        use Instruction::*;
        match instruction {
            LoadByName { frame, name, want, .. } => {
                let name = self.by_name_arg_at(name)?;
                self.write_actual(frame, name, self.value_of(name, want)?, want)?;
                self.registers.pc += 1;
            }
            PassFormal { argument, callee, index, .. } => {
                let (name, want) =
                    (self.by_name_arg_at(Link::local(argument))?, self.formal_tag(callee, index)?);
                self.write_actual(argument, name, self.value_of(name, want)?, want)?;
                self.registers.pc += 1;
            }
            FinishByName { frame, name, want } => {
                let name = self.by_name_arg_at(name)?;
                self.write_actual(frame, name, self.result_of(name, frame)?, want)?;
            }
            FinishPass { argument, callee, index } => {
                let (name, want) =
                    (self.by_name_arg_at(Link::local(argument))?, self.formal_tag(callee, index)?);
                self.write_actual(argument, name, self.result_of(name, argument + 2)?, want)?;
            }
            FinishCall { frame, callee, want } => {
                let have = self.routine(self.get(callee))?.result;
                self.write_tagged(frame, self.read_tagged(frame, have), want)?;
            }
            AddressByName { name, .. } => {
                let name = self.by_name_arg_at(name)?;
                self.check_expiry(name)?;
                return error(format!(
                    "{} is not a variable, so it cannot be assigned to",
                    self.describe_actual(name)
                ));
            }
            CallFormal { callee, count, .. } => {
                return self.wrong_argument_count(self.get(callee), count);
            }
            CallClosure { callee, .. } => {
                let name = self.routine_name(self.routine(self.get(callee))?);
                return error(format!(
                    "{name} does not take the parameters of {}",
                    self.quoted_source()
                ));
            }
            _ => self.unhandled(instruction),
        }
        Ok(())
    }

    pub(super) fn by_name_arg_at(&self, link: Link) -> ExecResult<ByNameArg> {
        let cells = self.memory.range(self.follow(link)?, 2)?;
        Ok(ByNameArg { head: cells[0], payload: cells[1] })
    }

    pub(super) fn routine(&self, cell: u64) -> ExecResult<&Routine> {
        match self.bytecode.routines.get(closure::index(cell)) {
            None if cell == 0 => catchable(
                ErrorKind::NilPointer,
                format!("there is no procedure to call in {}", self.quoted_source()),
            ),
            routine => routine.ok_or(ExecError::InvalidValue),
        }
    }

    fn routine_name(&self, routine: &Routine) -> String {
        let program = &self.bytecode.program;
        let declaration = program
            .contains(routine.declaration.body)
            .then(|| program.declaration(routine.declaration));
        match declaration.filter(|declaration| !declaration.is_internal()) {
            Some(declaration) => format!("`{}`", declaration.name),
            None => "the procedure".to_owned(),
        }
    }

    fn formal_tag(&self, callee: Slot, index: u16) -> ExecResult<Tag> {
        let formal = self.routine(self.get(callee))?.formals.get(usize::from(index));
        Ok(formal.copied().flatten().expect("only an argument for a value parameter is evaluated"))
    }

    fn wrong_argument_count<T>(&self, routine: u64, given: u16) -> ExecResult<T> {
        let routine = self.routine(routine)?;
        let takes = match routine.formals.len() {
            0 => "no parameters".to_owned(),
            1 => "1 parameter".to_owned(),
            count => format!("{count} parameters"),
        };
        let given = if given == 0 { "none".to_owned() } else { given.to_string() };
        error(format!(
            "{} takes {takes}, but {} gives it {given}",
            self.routine_name(routine),
            self.quoted_source()
        ))
    }

    fn check_expiry(&self, name: ByNameArg) -> ExecResult {
        match name.kind() {
            ArgKind::Expired => error(format!(
                "{} was called by name, and that call has ended",
                self.quoted_source()
            )),
            _ => Ok(()),
        }
    }

    /// The value of a by-name argument that needs no call.
    fn value_of(&self, name: ByNameArg, want: Tag) -> ExecResult<Tagged> {
        self.check_expiry(name)?;
        match (name.kind(), name.tag()) {
            (ArgKind::Value, Tag::Routine) if want != Tag::Routine => {
                self.wrong_argument_count(name.payload, 0)
            }
            (ArgKind::Value, tag) => Ok(Tagged { tag, cell: name.payload }),
            (_, tag) => self.load_tagged(TaggedAddress { address: name.payload, tag }),
        }
    }

    /// The value of a by-name argument whose thunk or procedure has returned into `frame`.
    fn result_of(&self, name: ByNameArg, frame: Slot) -> ExecResult<Tagged> {
        match name.kind() {
            ArgKind::PlaceThunk => self.load_tagged(self.tagged_address(frame)),
            ArgKind::Thunk => Ok(self.read_tagged(frame, name.tag())),
            _ => Ok(self.read_tagged(frame, self.routine(name.payload)?.result)),
        }
    }

    fn write_actual(&mut self, to: Slot, name: ByNameArg, value: Tagged, want: Tag) -> ExecResult {
        match self.write_tagged(to, value, want) {
            Err(ExecError::Mismatch { have, want }) => error(format!(
                "{} is {}, but {} is needed",
                self.describe_actual(name),
                have.noun(),
                want.noun()
            )),
            outcome => outcome,
        }
    }

    /// The start of a message about a by-name parameter, with its actual's source if that is known.
    fn describe_actual(&self, name: ByNameArg) -> String {
        let actual = name.actual().and_then(|index| self.bytecode.actuals.get(index));
        match actual.and_then(|actual| self.bytecode.locate(*actual)) {
            Some(actual) if Some(actual) != self.location() => {
                format!("{} stands for {}, which", self.quoted_source(), self.quote(Some(actual)))
            }
            _ => self.quoted_source(),
        }
    }

    /// The value in slots whose type is known.
    #[inline]
    pub(super) fn read_tagged(&self, from: Slot, tag: Tag) -> Tagged {
        match tag {
            Tag::Any => Tagged { tag: Tag::in_cell(self.get(from)), cell: self.get(from + 1) },
            _ => Tagged { tag, cell: self.get(from) },
        }
    }

    #[inline]
    pub(super) fn write_tagged(&mut self, to: Slot, value: Tagged, want: Tag) -> ExecResult {
        match want {
            Tag::Void => {}
            Tag::Any => self.slots_mut(to, 2).copy_from_slice(&[value.tag as u64, value.cell]),
            _ => self.set(to, self.convert(value, want)?),
        }
        Ok(())
    }

    #[inline]
    pub(super) fn convert(&self, value: Tagged, want: Tag) -> ExecResult<u64> {
        if value.tag == want || (value.tag, want) == (Tag::NumberedLabel, Tag::Label) {
            return Ok(value.cell);
        }
        let value = self.label_as_integer(value);
        match (value.tag, want) {
            (Tag::Integer, Tag::Integer) => Ok(value.cell),
            (Tag::Integer, Tag::Real) => Ok(value.as_real()?.to_bits()),
            (Tag::Real, Tag::Integer) => {
                let real = value.as_real()?;
                Ok(arithmetic::to_integer(real, (real + 0.5).floor())? as u64)
            }
            (have, want) => Err(ExecError::Mismatch { have, want }),
        }
    }

    /// Converts a label that is spelt as an integer to that integer. Other values are unchanged.
    #[inline]
    pub(super) fn label_as_integer(&self, value: Tagged) -> Tagged {
        match self.bytecode.labels.get(closure::index(value.cell)) {
            Some(label) if value.tag == Tag::NumberedLabel => Tagged::integer(label.number),
            _ => value,
        }
    }

    pub(super) fn tagged_address(&self, slot: Slot) -> TaggedAddress {
        TaggedAddress { address: self.get(slot), tag: Tag::in_cell(self.get(slot + 1)) }
    }

    pub(super) fn load_tagged(
        &self,
        TaggedAddress { address, tag }: TaggedAddress,
    ) -> ExecResult<Tagged> {
        let (tag, address) = match tag {
            Tag::Any => (Tag::in_cell(self.memory.get(address)?), address + 1),
            _ => (tag, address),
        };
        Ok(Tagged { tag, cell: self.initialized(self.read(address)?)? })
    }

    pub(super) fn store_tagged(
        &mut self,
        TaggedAddress { address, tag }: TaggedAddress,
        value: Tagged,
    ) -> ExecResult {
        if tag == Tag::Any {
            self.memory.range_mut(address, 2)?.copy_from_slice(&[value.tag as u64, value.cell]);
            return Ok(());
        }
        match self.convert(value, tag) {
            Err(ExecError::Mismatch { have, want }) => error(format!(
                "{} holds {}, and cannot be given {}",
                self.quoted_source(),
                want.noun(),
                have.noun()
            )),
            cell => self.write(address, cell?),
        }
    }
}
