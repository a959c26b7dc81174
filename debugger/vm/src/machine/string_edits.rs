//! Appending to strings, inserting, deleting and resizing: in place, if the string is not shared.

use std::ops::Range;

use blockscope_runtime::check_length;

use super::Machine;
use super::event::ExecResult;
use super::sharing::is_oversized;
use super::strings::string_cells;
use crate::bytecode::cell::Address;
use crate::bytecode::{Slot, StringEdit};

/// A string, and the variable that is to get the edited string.
#[derive(Clone, Copy)]
pub(super) struct EditedString {
    pub(super) variable: Option<Address>,
    pub(super) old: u64,
    /// 0 unless the result is a short string.
    pub(super) capacity: u32,
}

impl EditedString {
    /// Limits a length to the capacity.
    fn limit(self, length: usize) -> usize {
        if self.capacity == 0 { length } else { length.min(self.capacity as usize) }
    }
}

impl Machine {
    /// Returns the edited string, which the variable has too.
    pub(super) fn edit_string(
        &mut self,
        edit: StringEdit,
        variable: Option<Address>,
        operands: Range<Slot>,
        capacity: u32,
    ) -> ExecResult<u64> {
        let first = operands.start;
        let old = self.get(first + Slot::from(edit == StringEdit::Insert));
        let (string, length) = (EditedString { variable, old, capacity }, self.string(old)?.len());
        match edit {
            StringEdit::Append => {
                self.splice_string(string, length..length, first + 1..operands.end)
            }
            StringEdit::Insert => {
                check_length(length + self.string(self.get(first))?.len())?;
                let at = self.count_in(first + 2).saturating_sub(1).min(length);
                self.splice_string(string, at..at, first..first + 1)
            }
            StringEdit::Delete => {
                let at = self.count_in(first + 1).wrapping_sub(1).min(length);
                let end = at.saturating_add(self.count_in(first + 2)).min(length);
                self.splice_string(string, at..end, 0..0)
            }
            StringEdit::Resize => {
                self.resize_string(string, check_length(self.count_in(first + 1))?)
            }
        }
    }

    /// Replaces some bytes by the strings in the slots `parts`.
    fn splice_string(
        &mut self,
        string: EditedString,
        removed: Range<usize>,
        parts: Range<Slot>,
    ) -> ExecResult<u64> {
        let (length, mut added) = (self.string(string.old)?.len(), 0);
        let mut is_own_part = false;
        for part in parts.clone().map(|slot| self.get(slot)) {
            added += self.string(part)?.len();
            is_own_part |= part == string.old;
        }
        let new_length = string.limit(length - removed.len() + added);
        let kept = string.limit(if removed.end == length { removed.start } else { length });
        // An insertion would overwrite its own source, so that must be left as it is.
        let may_be_in_place = !is_own_part || removed.start == length;
        let owner = string.variable.filter(|_| may_be_in_place);
        let new =
            self.writable_string(EditedString { variable: owner, ..string }, kept, new_length)?;
        if new != 0 {
            let moved_to = new_length.min(removed.start + added);
            self.copy_bytes(new, moved_to, new, removed.end..removed.end + new_length - moved_to)?;
            let mut at = new_length.min(removed.start);
            for slot in parts {
                let part = self.get(slot);
                let count = self.string(part)?.len().min(new_length - at);
                self.copy_bytes(new, at, part, 0..count)?;
                at += count;
            }
        }
        let has_changed = new_length != length || added > 0 && removed.start < length;
        self.finish_edit(string, new, new_length, has_changed)
    }

    pub(super) fn resize_string(&mut self, string: EditedString, length: usize) -> ExecResult<u64> {
        let (old_length, length) = (self.string(string.old)?.len(), string.limit(length));
        let new = self.writable_string(string, old_length.min(length), length)?;
        if string.capacity == 0 && length > old_length {
            self.bytes_mut(new, old_length..length)?.fill(0);
        }
        self.finish_edit(string, new, length, length != old_length)
    }

    /// A string that nothing else shares, with the first `kept` bytes of the old one and room for
    /// `length` bytes. It is the old string if possible, and may be 0 if no room is needed.
    pub(super) fn writable_string(
        &mut self,
        string: EditedString,
        kept: usize,
        length: usize,
    ) -> ExecResult<u64> {
        let EditedString { variable, old, capacity } = string;
        let needed = string_cells(length.max(kept));
        let is_shrinking = length < self.string(old)?.len();
        match self.unshared_size(variable, old) {
            Some(size) if needed > size => {
                self.grow(old, needed, string_cells(string.limit(16 * size as usize)))
            }
            Some(size) if !(is_shrinking && is_oversized(size, needed)) => Ok(old),
            // A short string keeps the characters past its length.
            _ if capacity != 0 && variable.is_some() => {
                let stored = string.limit(self.string_storage(old)?.1.len()).max(kept);
                let new = self.copy_string(old, 0..stored, length)?;
                self.memory.set(new, kept as u64)?;
                Ok(new)
            }
            _ if length == 0 => Ok(0),
            _ => self.copy_string(old, 0..kept, length),
        }
    }

    /// Sets the length of a writable string, and stores the string in the variable.
    pub(super) fn finish_edit(
        &mut self,
        string: EditedString,
        new: u64,
        length: usize,
        has_changed: bool,
    ) -> ExecResult<u64> {
        if new != 0 {
            // A short string that is given this one must not find old bytes past its length.
            let old_length = self.memory.get(new)? as usize;
            if string.capacity == 0 && length < old_length {
                self.bytes_mut(new, length..old_length)?.fill(0);
            }
            self.memory.set(new, length as u64)?;
        }
        if let Some(variable) = string.variable {
            self.memory.set(variable, new)?;
            if has_changed {
                self.note_update(variable);
            }
        }
        Ok(new)
    }
}
