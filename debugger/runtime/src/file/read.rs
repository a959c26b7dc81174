//! Reading a text file.

use blockscope_ir::native::{BufferState, FileAction};

use super::buffer_state;
use super::code_page::CodePage;
use super::error::{FileError, code};
use super::open::{File, FileMode};
use crate::string::{Arguments, enum_members, parse, quoted};
use crate::{IoContext, Value};

/// What Free Pascal reads at the end of a file.
const END_OF_FILE: u8 = 26;
/// The most characters of a number that Free Pascal reads.
const MAX_WORD_LENGTH: usize = 255;

/// Reads by lookahead, and advances the file only when an action completes. An action that has to
/// wait for input can therefore be retried from its start.
pub(super) struct TextReader<'a, 'b> {
    file: &'a mut File,
    io: &'a mut IoContext<'b>,
    code_page: &'a CodePage,
    is_iso: bool,
    /// The bytes read by this action, which `commit` adds to the position.
    consumed: usize,
    /// Whether a character was read. ISO 7185's implicit last line end has no bytes.
    has_advanced: bool,
    is_mid_line: bool,
}

impl<'a, 'b> TextReader<'a, 'b> {
    pub(super) fn run(
        file: &'a mut File,
        io: &'a mut IoContext<'b>,
        code_page: &'a CodePage,
        is_iso: bool,
        action: FileAction,
        args: Arguments<'_>,
    ) -> Result<Value, FileError> {
        file.expect_mode(FileMode::Reading)?;
        let is_mid_line = file.is_mid_line;
        let mut reader = TextReader {
            file,
            io,
            code_page,
            is_iso,
            consumed: 0,
            has_advanced: false,
            is_mid_line,
        };
        let result = reader.execute(action, args);
        if !matches!(result, Err(FileError::Interrupt(_))) {
            reader.commit()?;
        }
        result
    }

    fn commit(self) -> Result<(), FileError> {
        self.file.is_mid_line = self.is_mid_line;
        self.file.is_buffer_current &= !self.has_advanced;
        self.file.position += self.consumed;
        if self.file.is_standard_input() {
            for _ in 0..self.consumed {
                self.io.read_input()?;
            }
        }
        Ok(())
    }

    fn execute(&mut self, action: FileAction, args: Arguments<'_>) -> Result<Value, FileError> {
        use FileAction::*;
        let next = self.peek()?;
        if next.is_none() && self.is_iso && !matches!(action, AtEnd | Refresh) {
            return Err(match action {
                AtLineEnd => {
                    let message = format!(
                        "`eoln` cannot be used, because {} has ended",
                        self.file.description()
                    );
                    FileError::new(code::PAST_END, message)
                }
                _ => self.file.past_end_error(),
            });
        }
        Ok(match action {
            AtEnd => Value::Boolean(next.is_none()),
            AtLineEnd => Value::Boolean(next.is_none_or(is_line_end)),
            SeekEnd => Value::Boolean(self.skip(is_blank)?.is_none()),
            SeekLineEnd => {
                let next = self.skip(|byte| is_blank(byte) && !is_line_end(byte))?;
                Value::Boolean(next.is_none_or(is_line_end))
            }
            Refresh => {
                self.file.is_buffer_current = true;
                buffer_state(if next.is_some() { BufferState::Fill } else { BufferState::Unset })
            }
            Peek => Value::Integer(next.filter(|&it| !is_line_end(it)).unwrap_or(b' ').into()),
            Get | ReadChar if next.is_some_and(is_line_end) && (self.is_iso || action == Get) => {
                self.skip_line_end()?;
                Value::Integer(b' '.into())
            }
            Get | ReadChar => Value::Integer(self.take()?.unwrap_or(END_OF_FILE).into()),
            ReadString => {
                Value::string(self.take_while(args.count(1)?, |byte| !is_line_end(byte))?)
            }
            ReadLine => {
                self.skip(|byte| !is_line_end(byte))?;
                self.skip_line_end()?
            }
            ReadInteger => Value::Integer(self.read_number(false, parse::integer)?),
            ReadUnsigned => Value::Integer(self.read_number(false, parse::unsigned)?),
            ReadReal => Value::Real(self.read_number(true, parse::real)?),
            ReadName => {
                self.skip(is_blank)?;
                let word = self.take_while(MAX_WORD_LENGTH, |byte| !is_blank(byte))?;
                let found = enum_members(args.string(1)?)
                    .find(|(name, _)| name.eq_ignore_ascii_case(&word));
                let found = found.ok_or_else(|| self.unexpected("a name of this type", &word))?;
                Value::Integer(found.1)
            }
            _ => Value::Unset,
        })
    }

    fn read_number<T: Default>(
        &mut self,
        is_real: bool,
        parse: fn(&[u8]) -> Result<T, usize>,
    ) -> Result<T, FileError> {
        // Free Pascal reads a real as zero only if it has skipped blanks before the end.
        if is_real && self.peek()?.is_none() {
            let message =
                format!("a number was to be read, but {} has ended", self.file.description());
            return Err(FileError::new(code::BAD_NUMBER, message));
        }
        match self.skip(is_blank)? {
            None if self.is_iso => return Err(self.file.past_end_error()),
            None => return Ok(T::default()),
            Some(_) => {}
        }
        let mut word = Vec::new();
        if !self.is_iso || !self.scan_iso_number(is_real, &mut word)? {
            word.extend(self.take_while(MAX_WORD_LENGTH, |byte| !is_blank(byte))?);
        } else if let Ok(value) = parse(&word) {
            return Ok(value);
        }
        let value = parse(&word).ok().filter(|_| !self.is_iso);
        value.ok_or_else(|| self.unexpected(if is_real { "a number" } else { "an integer" }, &word))
    }

    /// Reads the longest prefix of an ISO 7185 number, and returns whether it is a complete number.
    fn scan_iso_number(&mut self, is_real: bool, word: &mut Vec<u8>) -> Result<bool, FileError> {
        let mut take = |max_length, predicate: fn(u8) -> bool| {
            let bytes = self.take_while(max_length, predicate)?;
            word.extend(&bytes);
            Ok::<_, FileError>(!bytes.is_empty())
        };
        let (is_sign, is_digit) = (|it| matches!(it, b'+' | b'-'), |it: u8| it.is_ascii_digit());
        take(1, is_sign)?;
        let mut is_complete = take(usize::MAX, is_digit)?;
        if is_complete && is_real && take(1, |it| it == b'.')? {
            is_complete = take(usize::MAX, is_digit)?;
        }
        if is_complete && is_real && take(1, |it| matches!(it, b'e' | b'E'))? {
            take(1, is_sign)?;
            is_complete = take(usize::MAX, is_digit)?;
        }
        Ok(is_complete)
    }

    fn unexpected(&self, expected: &str, found: &[u8]) -> FileError {
        let (description, found) = (self.file.description(), quoted(&self.code_page.encode(found)));
        FileError::new(
            code::BAD_NUMBER,
            format!("{expected} was to be read, but {description} has {found}"),
        )
    }

    fn skip_line_end(&mut self) -> Result<Value, FileError> {
        if self.take()? == Some(b'\r') && self.peek()? == Some(b'\n') {
            self.take()?;
        }
        Ok(Value::Unset)
    }

    /// Skips matching characters, and returns the next one.
    fn skip(&mut self, is_skipped: impl Fn(u8) -> bool) -> Result<Option<u8>, FileError> {
        while self.peek()?.is_some_and(&is_skipped) {
            self.take()?;
        }
        self.peek()
    }

    fn take_while(
        &mut self,
        max_length: usize,
        predicate: impl Fn(u8) -> bool,
    ) -> Result<Vec<u8>, FileError> {
        let mut text = Vec::new();
        while text.len() < max_length && self.peek()?.is_some_and(&predicate) {
            text.extend(self.take()?);
        }
        Ok(text)
    }

    fn take(&mut self) -> Result<Option<u8>, FileError> {
        let Some((byte, length)) = self.decode_next()? else { return Ok(None) };
        self.consumed += length;
        (self.has_advanced, self.is_mid_line) = (true, !is_line_end(byte));
        Ok(Some(byte))
    }

    fn peek(&mut self) -> Result<Option<u8>, FileError> {
        Ok(self.decode_next()?.map(|(byte, _)| byte))
    }

    /// The next character, and its length in the file, in bytes.
    fn decode_next(&mut self) -> Result<Option<(u8, usize)>, FileError> {
        let Some(first) = self.byte_ahead(0)? else {
            // In ISO 7185 the last line has an end, whether it was written or not.
            return Ok((self.is_iso && self.is_mid_line).then_some((b'\n', 0)));
        };
        if first >= 0xC0 && self.code_page.is_legacy() {
            let mut sequence = vec![first];
            while sequence.len() < first.leading_ones() as usize
                && let Some(byte @ 0x80..0xC0) = self.byte_ahead(sequence.len())?
            {
                sequence.push(byte);
            }
            if let Some(byte) = self.code_page.byte_for(&sequence) {
                return Ok(Some((byte, sequence.len())));
            }
        }
        Ok(Some((first, 1)))
    }

    fn byte_ahead(&mut self, ahead: usize) -> Result<Option<u8>, FileError> {
        if self.file.is_standard_input() {
            return Ok(self.io.peek_input(self.consumed + ahead)?);
        }
        Ok(self.file.contents.get(self.file.position + self.consumed + ahead))
    }
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn is_blank(byte: u8) -> bool {
    byte <= b' '
}
