//! The log of standard input, for replay. A debugger's user may replace its unread part.

use std::collections::BTreeSet;

use crate::decode::InputDecoder;

/// A read position. Offsets count from the start of standard input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    pub(crate) consumed: usize,
    /// Like `taken`, but including lookahead. The end of the input counts as a byte.
    pub(crate) peeked: usize,
    /// The number of replacements made before this point of the run.
    pub(crate) version: usize,
}

/// What the log knows of one offset.
pub(crate) enum Lookup {
    Byte(u8),
    End,
    Unknown,
}

#[derive(Default)]
pub(crate) struct InputLog {
    decoder: InputDecoder,
    /// The current input, from offset `start` on.
    bytes: Vec<u8>,
    start: usize,
    has_ended: bool,
    /// The furthest position that the run has reached since the last replacement.
    consumed: usize,
    peeked: usize,
    /// The offsets that were read as keys, and not as part of a line.
    key_offsets: BTreeSet<usize>,
    /// The input that was replaced, oldest first. A replay needs it, since the run may have looked
    /// ahead into it before the replacement.
    replaced: Vec<ReplacedInput>,
}

/// The input from offset `start` on, as it was before a replacement.
struct ReplacedInput {
    start: usize,
    bytes: Vec<u8>,
    has_ended: bool,
}

impl InputLog {
    pub(crate) fn get(&self, at: usize, version: usize) -> Lookup {
        let (byte, has_ended) = match self.replaced[version..].iter().find(|it| it.start <= at) {
            Some(tail) => (tail.bytes.get(at - tail.start), tail.has_ended),
            None => (self.bytes.get(at - self.start), self.has_ended),
        };
        match byte {
            Some(&byte) => Lookup::Byte(byte),
            None if has_ended => Lookup::End,
            None => Lookup::Unknown,
        }
    }

    pub(crate) fn version(&self) -> usize {
        self.replaced.len()
    }

    pub(crate) fn extend(&mut self, bytes: Vec<u8>) {
        self.bytes.extend(self.decoder.decode(bytes, false));
    }

    pub(crate) fn end(&mut self) {
        self.bytes.extend(self.decoder.decode(Vec::new(), true));
        self.has_ended = true;
    }

    pub(crate) fn memory_used(&self) -> usize {
        self.bytes.len() + self.replaced.iter().map(|tail| tail.bytes.len()).sum::<usize>()
    }

    /// Frees the input before an offset, for a run that is never replayed.
    pub(crate) fn release(&mut self, before: usize) {
        let used = before.saturating_sub(self.start);
        if used > self.bytes.len() / 2 {
            self.bytes.drain(..used);
            self.start = before;
        }
    }

    pub(crate) fn note_read(&mut self, cursor: Cursor) {
        if cursor.version == self.version() {
            (self.consumed, self.peeked) =
                (self.consumed.max(cursor.consumed), self.peeked.max(cursor.peeked));
        }
    }

    pub(crate) fn note_key(&mut self, at: usize, version: usize) {
        if version == self.version() {
            self.key_offsets.insert(at);
        }
    }

    /// Whether the recorded run reads or peeks past `cursor`, or has its input replaced after it.
    pub(crate) fn has_read_past(&self, cursor: Cursor) -> bool {
        cursor.version < self.version()
            || cursor.consumed < self.consumed
            || cursor.peeked < self.peeked
    }

    /// Whether the input that would be replaced begins with a key.
    pub(crate) fn is_key_next(&self, cursor: Cursor) -> bool {
        self.key_offsets.contains(&self.replaceable_from(cursor))
    }

    /// Drops the input after a cursor, so that new input takes its place.
    pub(crate) fn truncate(&mut self, cursor: Cursor) {
        let start = self.replaceable_from(cursor);
        let bytes = self.bytes.split_off(start - self.start);
        self.replaced.push(ReplacedInput {
            start,
            bytes,
            has_ended: std::mem::take(&mut self.has_ended),
        });
        self.decoder = InputDecoder::default();
        self.key_offsets.split_off(&start);
        (self.consumed, self.peeked) = (cursor.consumed, cursor.consumed);
    }

    /// Where replacement starts. Reading a number leaves its line's end unread; that is kept, as if
    /// the user had not typed the next line yet.
    fn replaceable_from(&self, Cursor { consumed, .. }: Cursor) -> usize {
        let (before, rest) = self.bytes.split_at((consumed - self.start).min(self.bytes.len()));
        let consumed = self.start + before.len();
        let is_mid_line = before
            .last()
            .is_some_and(|&last| last != b'\n' && !self.key_offsets.contains(&(consumed - 1)));
        let blanks = rest.iter().take_while(|byte| b" \t\r".contains(byte)).count();
        if is_mid_line && rest.get(blanks) == Some(&b'\n') {
            consumed + blanks + 1
        } else {
            consumed
        }
    }
}
