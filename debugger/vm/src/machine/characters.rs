//! Single characters of strings: reading them, writing them, and references to them.
//!
//! A character has no cell of its own. So a `var` parameter gets the address of a small chunk that
//! names a string variable and a position, marked with [`CHARACTER`].

use blockscope_ir::ErrorKind;

use super::Machine;
use super::event::{ExecError, ExecResult, catchable};
use super::heap::ChunkKind;
use super::pointers::is_proxy;
use super::string_edits::EditedString;
use crate::bytecode::cell::{Address, CHARACTER, HEAP, UNSET, high};

/// A position in the string that a variable holds.
#[derive(Clone, Copy)]
pub(crate) struct Character {
    pub(crate) variable: Address,
    pub(crate) position: i64,
    /// 0 unless the string is short.
    pub(crate) capacity: u32,
}

impl Character {
    /// Whether the position exists in a string of some length.
    fn is_within(self, length: usize) -> bool {
        is_within(self.position, length, self.capacity)
    }
}

fn is_within(position: i64, length: usize, capacity: u32) -> bool {
    (1..=length as i64).contains(&position)
        || capacity != 0 && (0..=capacity.into()).contains(&position)
}

impl Machine {
    pub(super) fn char_at(&self, string: u64, position: i64, capacity: u32) -> ExecResult<u64> {
        let (length, storage) = self.string_storage(string)?;
        match position {
            _ if !is_within(position, length, capacity) => catchable(
                ErrorKind::Range,
                format!(
                    "position {position} is outside the bounds 1..{length} of the string in {}",
                    self.quoted_source()
                ),
            ),
            0 => Ok(length as u64),
            _ => Ok(storage.get(position as usize - 1).map_or(0, |&byte| byte.into())),
        }
    }

    pub(super) fn store_char(&mut self, character: Character, byte: u8) -> ExecResult {
        let (string, position) = (self.string_of(character)?, character.position);
        let length = self.string(string.old)?.len();
        if !character.is_within(length) {
            return catchable(
                ErrorKind::Range,
                format!(
                    "a string of length {length} has no character {position} to change; \
                 lengthen it first, with `+` or `SetLength`"
                ),
            );
        }
        let Some(at) = (position as usize).checked_sub(1) else {
            return self.resize_string(string, byte.into()).map(drop);
        };
        let new = self.writable_string(string, length, length.max(at + 1))?;
        let old_byte = std::mem::replace(&mut self.bytes_mut(new, at..at + 1)?[0], byte);
        self.finish_edit(string, new, length, at < length && old_byte != byte).map(drop)
    }

    /// The string that holds a character. An uninitialised one counts as empty.
    fn string_of(
        &self,
        Character { variable, capacity, .. }: Character,
    ) -> ExecResult<EditedString> {
        let old = Some(self.memory.get(variable)?).filter(|&it| it != UNSET).unwrap_or(0);
        Ok(EditedString { variable: Some(variable), old, capacity })
    }

    /// Makes a reference. As in Free Pascal, a long string first stops being shared.
    pub(super) fn character_address(&mut self, character: Character) -> ExecResult<Address> {
        let mut string = self.string_of(character)?;
        self.char_at(string.old, character.position, character.capacity)?;
        if character.capacity == 0 {
            let length = self.string(string.old)?.len();
            let new = self.writable_string(string, length, length)?;
            string.old = self.finish_edit(string, new, length, false)?;
        }
        let Character { variable, position, capacity } = character;
        let cells = [variable, position as u64, capacity.into(), string.old];
        self.collect_if_needed(cells.len() as u64);
        let chunk = self.memory.allocate(ChunkKind::Cells, cells.len() as u64, 0)?;
        self.memory.range_mut(chunk, cells.len() as u64)?.copy_from_slice(&cells);
        Ok(chunk + CHARACTER)
    }

    /// The character that an address refers to, and the string that had it at first.
    pub(crate) fn referenced_character(&self, address: Address) -> Option<(Character, u64)> {
        let chunk = (high(address) == high(HEAP + CHARACTER)).then(|| address - CHARACTER)?;
        let &[variable, position, capacity, first_string] = self.memory.range(chunk, 4).ok()?
        else {
            return None;
        };
        let character =
            Character { variable, position: position as i64, capacity: capacity as u32 };
        Some((character, first_string))
    }

    /// The cell or the character at an address.
    #[inline]
    pub(super) fn read(&self, address: Address) -> ExecResult<u64> {
        self.memory.get(address).or_else(|_| {
            if is_proxy(address) {
                return self.peek_by_proxy(address);
            }
            let (character, _) =
                self.referenced_character(address).ok_or(ExecError::InvalidValue)?;
            self.char_at(self.string_of(character)?.old, character.position, character.capacity)
        })
    }

    /// Writes the cell or the character at an address.
    #[inline]
    pub(super) fn write(&mut self, address: Address, value: u64) -> ExecResult {
        let Some((character, first_string)) = self.referenced_character(address) else {
            if is_proxy(address) {
                return self.write_by_proxy(address, value);
            }
            return self.memory.set(address, value);
        };
        let string = self.string_of(character)?.old;
        // Free Pascal's reference is a pointer into a long string, so it also changes the copies
        // that have been made since.
        if character.capacity == 0
            && string == first_string
            && character.is_within(self.string(string)?.len())
        {
            let at = character.position as usize - 1;
            let byte = &mut self.bytes_mut(string, at..at + 1)?[0];
            if std::mem::replace(byte, value as u8) != value as u8 {
                self.note_update(character.variable);
            }
            return Ok(());
        }
        self.store_char(character, value as u8)
    }
}
