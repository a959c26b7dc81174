//! What a channel's number stands for: the standard streams, or one of MARST's files.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::Arc;

use crate::decode::decode_file;
use crate::{FileContents, Interrupt, IoContext, Stream};

/// With a channel's number after it, this is the environment variable that names the channel's file.
pub const CHANNEL_VARIABLE_PREFIX: &str = "FILE_";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Port {
    Standard,
    /// The file named by the variable `FILE_n`, or else called `FILE_n`.
    File(i64),
}

impl Port {
    pub(super) fn for_reading(channel: i64) -> Result<Port, Interrupt> {
        match channel {
            0 => Ok(Port::Standard),
            1 => Err(Interrupt::fault("channel 1 is standard output; read from channel 0")),
            _ => Port::file(channel),
        }
    }

    pub(super) fn for_writing(channel: i64) -> Result<Port, Interrupt> {
        match channel {
            0 => Err(Interrupt::fault("channel 0 is standard input; write to channel 1")),
            1 => Ok(Port::Standard),
            _ => Port::file(channel),
        }
    }

    fn file(channel: i64) -> Result<Port, Interrupt> {
        match channel {
            2..=15 => Ok(Port::File(channel)),
            _ => Err(Interrupt::fault(format!(
                "there is no channel {channel}: 0 is input, 1 is output, and 2 to 15 are files"
            ))),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Ports {
    /// The characters on the last line of standard output.
    column: usize,
    files: BTreeMap<i64, OpenFile>,
}

/// Changing direction opens the file again from its start.
#[derive(Clone, Debug)]
enum OpenFile {
    Reading { contents: FileContents, offset: usize },
    Writing { path: Arc<Path>, column: usize },
}

impl Ports {
    /// The port of a device number, which is a file only if one is open under that number.
    pub(super) fn device(&self, number: i64) -> Port {
        if self.files.contains_key(&number) { Port::File(number) } else { Port::Standard }
    }

    pub(super) fn close(&mut self, number: i64) {
        self.files.remove(&number);
    }

    pub(super) fn column(&self, port: Port) -> usize {
        let Port::File(number) = port else { return self.column };
        match self.files.get(&number) {
            Some(OpenFile::Writing { column, .. }) => *column,
            _ => 0,
        }
    }

    pub(super) fn write(
        &mut self,
        port: Port,
        bytes: &[u8],
        io: &mut IoContext<'_>,
    ) -> Result<(), Interrupt> {
        let Port::File(number) = port else {
            advance_column(&mut self.column, bytes);
            return io.write(Stream::Output, bytes);
        };
        if let Some(OpenFile::Writing { path, column }) = self.files.get_mut(&number) {
            advance_column(column, bytes);
            return io.append_file(path, bytes).map_err(failure("write", path, number));
        }
        let path = file_name(number, io);
        io.create_file(&path).map_err(failure("create", &path, number))?;
        self.files.insert(number, OpenFile::Writing { path, column: 0 });
        self.write(port, bytes, io)
    }

    pub(super) fn reader<'a, 'o>(
        &'a mut self,
        port: Port,
        io: &'a mut IoContext<'o>,
    ) -> Result<PortReader<'a, 'o>, Interrupt> {
        let Port::File(number) = port else { return Ok(PortReader::Standard(io)) };
        if !matches!(self.files.get(&number), Some(OpenFile::Reading { .. })) {
            let path = file_name(number, io);
            let contents = io.read_file(&path).map_err(failure("read", &path, number))?;
            self.files
                .insert(number, OpenFile::Reading { contents: decode_file(contents), offset: 0 });
        }
        match self.files.get_mut(&number) {
            Some(OpenFile::Reading { contents, offset }) => Ok(PortReader::File(contents, offset)),
            _ => unreachable!("the file was just opened for reading"),
        }
    }
}

fn file_name(number: i64, io: &mut IoContext<'_>) -> Arc<Path> {
    let name = format!("{CHANNEL_VARIABLE_PREFIX}{number}");
    Path::new(&io.env_var(&name).unwrap_or(name)).into()
}

fn failure(attempt: &str, path: &Path, number: i64) -> impl FnOnce(io::Error) -> Interrupt {
    move |error| {
        let attempt = format!("{attempt} `{}` for channel {number}", path.display());
        Interrupt::from_io_error(&attempt, error)
    }
}

fn advance_column(column: &mut usize, bytes: &[u8]) {
    for &byte in bytes {
        *column = if byte == b'\n' { 0 } else { *column + usize::from(!is_continuation(byte)) };
    }
}

/// Whether a byte of UTF-8 is any but the first of its character.
pub(super) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

pub(super) enum PortReader<'a, 'o> {
    Standard(&'a mut IoContext<'o>),
    File(&'a FileContents, &'a mut usize),
}

impl PortReader<'_, '_> {
    pub(super) fn peek(&mut self, ahead: usize) -> Result<Option<u8>, Interrupt> {
        match self {
            PortReader::Standard(io) => io.peek_input(ahead),
            PortReader::File(contents, offset) => Ok(contents.get(**offset + ahead)),
        }
    }

    pub(super) fn take(&mut self) -> Result<Option<u8>, Interrupt> {
        match self {
            PortReader::Standard(io) => io.read_input(),
            PortReader::File(contents, offset) => {
                Ok(contents.get(**offset).inspect(|_| **offset += 1))
            }
        }
    }

    pub(super) fn expect_byte(&mut self) -> Result<u8, Interrupt> {
        self.take()?.ok_or_else(|| Interrupt::fault("the input has ended"))
    }

    /// Whether `text` is at offset `ahead`. It looks no further than the first difference, so
    /// it never waits for the next line of a terminal.
    pub(super) fn matches_at(&mut self, ahead: usize, text: &[u8]) -> Result<bool, Interrupt> {
        for (at, &byte) in text.iter().enumerate() {
            if self.peek(ahead + at)? != Some(byte) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub(super) fn skip(&mut self, count: usize) -> Result<(), Interrupt> {
        (0..count).try_for_each(|_| self.take().map(drop))
    }
}
