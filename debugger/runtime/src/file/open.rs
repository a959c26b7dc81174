//! One file: opening and closing it, moving about in it, and writing to it.

use std::path::Path;
use std::sync::Arc;

use blockscope_ir::native::{BufferState, FileAction, FileLayout, StandardFile};

use super::error::{FileError, code};
use super::{buffer_state, component};
use crate::decode::decode_file;
use crate::{ExitEvent, FileContents, Interrupt, IoContext, MAX_FILE_SIZE, Stream, Value};

#[derive(Clone, Debug, Default)]
pub(super) struct File {
    pub(super) backing: Backing,
    pub(super) mode: FileMode,
    /// The layout of a component. `None` for a text file.
    pub(super) layout: Option<Arc<FileLayout>>,
    /// Not kept up to date for a named text file that is being written: its bytes go straight to
    /// the host.
    pub(super) contents: FileContents,
    /// In bytes.
    pub(super) position: usize,
    /// Whether the last character that was read or written left a line unfinished.
    pub(super) is_mid_line: bool,
    /// Whether the buffer variable `f^` is up to date with the position.
    pub(super) is_buffer_current: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FileMode {
    #[default]
    Closed,
    Reading,
    Writing,
}

/// Where a file's bytes are stored.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Backing {
    /// The file was neither named nor written.
    #[default]
    Undefined,
    /// A file without a name lasts as long as the run.
    Memory,
    Named(Arc<Path>),
    Standard(StandardFile),
}

impl File {
    pub(super) fn standard(which: StandardFile) -> File {
        let mode = if which == StandardFile::Input { FileMode::Reading } else { FileMode::Writing };
        File { backing: Backing::Standard(which), mode, ..File::default() }
    }

    pub(super) fn is_standard_input(&self) -> bool {
        self.backing == Backing::Standard(StandardFile::Input)
    }

    pub(super) fn is_standard_output(&self) -> bool {
        self.backing == Backing::Standard(StandardFile::Output)
    }

    /// Free Pascal allows both reading and writing of an open typed file, however it was opened.
    pub(super) fn is_updatable(&self) -> bool {
        self.layout.is_some() && self.mode != FileMode::Closed
    }

    /// How error messages refer to this file.
    pub(super) fn description(&self) -> String {
        match &self.backing {
            Backing::Named(path) => format!("the file '{}'", path.display()),
            Backing::Standard(StandardFile::Input) => "the input".to_owned(),
            Backing::Standard(_) => "the output".to_owned(),
            Backing::Undefined | Backing::Memory => "the file".to_owned(),
        }
    }

    /// The empty name stands for standard input or output.
    pub(super) fn assign(&mut self, name: &[u8]) {
        let backing = match name {
            [] => Backing::Standard(StandardFile::Input),
            _ => Backing::Named(path_of(name)),
        };
        *self = File { backing, ..File::default() };
    }

    pub(super) fn reset(
        &mut self,
        layout: Option<&Value>,
        io: &mut IoContext<'_>,
    ) -> Result<(), FileError> {
        self.open_existing(layout, io)?;
        if layout.is_none() && matches!(self.backing, Backing::Named(_)) {
            self.contents = decode_file(std::mem::take(&mut self.contents));
        }
        Ok(())
    }

    /// Opens the file for reading, with its bytes as they are stored.
    fn open_existing(
        &mut self,
        layout: Option<&Value>,
        io: &mut IoContext<'_>,
    ) -> Result<(), FileError> {
        match &self.backing {
            Backing::Undefined => {
                let message = "this file cannot be read: it has no name, and was never written";
                return Err(FileError::new(code::NOT_ASSIGNED, message));
            }
            Backing::Memory => {}
            Backing::Named(path) => {
                self.mode = FileMode::Closed;
                self.contents =
                    io.read_file(path).map_err(|it| FileError::from_io_error("open", path, it))?;
            }
            Backing::Standard(_) if self.mode == FileMode::Reading => return Ok(()),
            Backing::Standard(_) if self.mode == FileMode::Writing => {
                return self.expect_mode(FileMode::Reading);
            }
            Backing::Standard(_) => self.backing = Backing::Standard(StandardFile::Input),
        }
        self.open(FileMode::Reading, layout)
    }

    pub(super) fn rewrite(
        &mut self,
        layout: Option<&Value>,
        io: &mut IoContext<'_>,
    ) -> Result<(), FileError> {
        match &self.backing {
            Backing::Undefined | Backing::Memory => self.backing = Backing::Memory,
            Backing::Named(path) => {
                io.create_file(path).map_err(|it| FileError::from_io_error("create", path, it))?;
            }
            Backing::Standard(_) if self.mode != FileMode::Closed => {
                return self.expect_mode(FileMode::Writing);
            }
            // As in Free Pascal, this holds for a closed `stderr` too.
            Backing::Standard(_) => self.backing = Backing::Standard(StandardFile::Output),
        }
        self.contents = FileContents::default();
        self.open(FileMode::Writing, layout)
    }

    pub(super) fn append(&mut self, io: &mut IoContext<'_>) -> Result<(), FileError> {
        if let Backing::Standard(_) = self.backing {
            return self.rewrite(None, io);
        }
        self.open_existing(None, io)?;
        (self.mode, self.position) = (FileMode::Writing, self.contents.len());
        self.release_named_contents();
        Ok(())
    }

    fn open(&mut self, mode: FileMode, layout: Option<&Value>) -> Result<(), FileError> {
        let layout = layout.map(Value::as_string).transpose()?;
        self.layout = layout.map(|bytes| Arc::new(FileLayout::from_bytes(bytes)));
        (self.mode, self.position) = (mode, 0);
        (self.is_mid_line, self.is_buffer_current) = (false, false);
        Ok(())
    }

    pub(super) fn close(&mut self, io: &mut IoContext<'_>) -> Result<(), FileError> {
        self.flush(io)?;
        self.mode = FileMode::Closed;
        self.release_named_contents();
        Ok(())
    }

    pub(super) fn flush(&self, io: &mut IoContext<'_>) -> Result<(), FileError> {
        self.expect_open()?;
        if self.is_standard_output() {
            io.note_exit(ExitEvent::Flushed)?;
        }
        Ok(io.flush()?)
    }

    /// A named file is read again when it is opened, so its variable need not keep an old version.
    fn release_named_contents(&mut self) {
        if let Backing::Named(_) = self.backing {
            self.contents = FileContents::default();
        }
    }

    pub(super) fn erase(&mut self, io: &mut IoContext<'_>) -> Result<(), FileError> {
        let path = self.closed_path()?;
        io.remove_file(&path).map_err(|it| FileError::from_io_error("erase", &path, it))
    }

    pub(super) fn rename(&mut self, name: &[u8], io: &mut IoContext<'_>) -> Result<(), FileError> {
        let (old, new) = (self.closed_path()?, path_of(name));
        let failure = |error| FileError::from_io_error("rename", &old, error);
        let bytes = io.read_file(&old).map_err(failure)?.to_vec();
        // The two names may be the same file, so write the new one again after removing the old.
        overwrite(&new, &bytes, io).map_err(failure)?;
        io.remove_file(&old).and_then(|()| overwrite(&new, &bytes, io)).map_err(failure)?;
        self.backing = Backing::Named(new);
        Ok(())
    }

    fn closed_path(&self) -> Result<Arc<Path>, FileError> {
        match &self.backing {
            Backing::Named(path) if self.mode == FileMode::Closed => Ok(path.clone()),
            Backing::Named(_) => Err(FileError::new(
                code::NOT_ASSIGNED,
                format!("{} is still open", self.description()),
            )),
            _ => Err(FileError::new(code::NOT_ASSIGNED, "this file has no name")),
        }
    }

    pub(super) fn expect_open(&self) -> Result<(), FileError> {
        if self.mode == FileMode::Closed {
            let message =
                format!("{} is not open; `reset` or `rewrite` opens it", self.description());
            return Err(FileError::new(code::NOT_OPEN, message));
        }
        Ok(())
    }

    pub(super) fn expect_mode(&self, mode: FileMode) -> Result<(), FileError> {
        if self.mode == mode {
            return Ok(());
        }
        self.expect_open()?;
        let (code, problem) = match mode {
            FileMode::Reading => {
                (code::NOT_FOR_READING, "is open for writing, so it cannot be read")
            }
            _ => (code::NOT_FOR_WRITING, "is open for reading, so it cannot be written"),
        };
        Err(FileError::new(code, format!("{} {problem}", self.description())))
    }

    pub(super) fn past_end_error(&self) -> FileError {
        FileError::new(
            code::PAST_END,
            format!("{} has ended: nothing is left to read", self.description()),
        )
    }

    /// The size of a component in bytes. It is at least 1, so that empty records can be counted.
    pub(super) fn component_size(&self) -> usize {
        self.layout.as_ref().map_or(1, |layout| layout.size().max(1))
    }

    /// The number of components in `bytes` bytes.
    pub(super) fn component_count(&self, bytes: usize) -> Result<Value, FileError> {
        self.expect_open()?;
        Ok(Value::Integer((bytes / self.component_size()) as i64))
    }

    pub(super) fn seek(&mut self, component: i64) -> Result<(), FileError> {
        self.expect_open()?;
        let offset = usize::try_from(component).map(|it| it.saturating_mul(self.component_size()));
        let Ok(offset @ ..=MAX_FILE_SIZE) = offset else {
            let message = format!("{} can have no position {component}", self.description());
            return Err(FileError::new(code::BAD_POSITION, message));
        };
        (self.position, self.is_buffer_current) = (offset, false);
        Ok(())
    }

    pub(super) fn truncate(&mut self, io: &mut IoContext<'_>) -> Result<(), FileError> {
        self.expect_open()?;
        let mut bytes = self.contents.to_vec();
        bytes.resize(self.position, 0);
        self.contents = FileContents::new(&bytes);
        io.io_state.file_usage.grow(bytes.len());
        let Backing::Named(path) = &self.backing else { return Ok(()) };
        overwrite(path, &bytes, io).map_err(|it| FileError::from_io_error("write to", path, it))
    }

    pub(super) fn write(
        &mut self,
        bytes: &[u8],
        is_iso: bool,
        io: &mut IoContext<'_>,
    ) -> Result<(), FileError> {
        if is_iso || !self.is_updatable() {
            self.expect_mode(FileMode::Writing)?;
        }
        self.is_buffer_current = false;
        self.is_mid_line = bytes.last().map_or(self.is_mid_line, |&last| last != b'\n');
        let stream = match self.backing {
            Backing::Standard(StandardFile::Errors) => Stream::Error,
            Backing::Standard(_) => Stream::Output,
            _ => return self.store(bytes, io),
        };
        self.position += bytes.len();
        Ok(io.write(stream, bytes)?)
    }

    /// Writes to a file that is not a standard stream.
    fn store(&mut self, bytes: &[u8], io: &mut IoContext<'_>) -> Result<(), FileError> {
        if self.layout.is_some() && self.position > self.contents.len() {
            self.truncate(io)?;
        }
        if let Backing::Named(path) = &self.backing {
            let written = io.write_file(path, self.position, bytes);
            written.map_err(|it| FileError::from_io_error("write to", path, it))?;
        } else if self.position + bytes.len() > MAX_FILE_SIZE {
            let message = format!("a program's file may hold at most {} MiB", MAX_FILE_SIZE >> 20);
            return Err(Interrupt::Fault(message).into());
        }
        if self.layout.is_some() || self.backing == Backing::Memory {
            self.contents.write(self.position, bytes);
            io.io_state.file_usage.grow(bytes.len());
        }
        self.position += bytes.len();
        Ok(())
    }

    /// The next component of a typed file.
    pub(super) fn next_component(&self) -> Option<Value> {
        let offsets = self.position..self.position + self.component_size();
        let bytes: Vec<_> = offsets.map(|at| self.contents.get(at)).collect::<Option<_>>()?;
        Some(component::decode(self.layout.as_ref()?, &bytes))
    }

    /// Executes an action that reads a typed file.
    pub(super) fn read_component(
        &mut self,
        action: FileAction,
        is_iso: bool,
    ) -> Result<Value, FileError> {
        self.expect_open()?;
        let end = self.position + self.component_size();
        let is_at_end = end > self.contents.len();
        match action {
            FileAction::AtEnd => return Ok(Value::Boolean(is_at_end)),
            FileAction::Refresh => {
                self.is_buffer_current = true;
                return Ok(buffer_state(if is_at_end {
                    BufferState::Unset
                } else {
                    BufferState::Fill
                }));
            }
            _ if is_iso => self.expect_mode(FileMode::Reading)?,
            _ => {}
        }
        if is_at_end {
            return Err(self.past_end_error());
        }
        let mut value = Value::Unset;
        if matches!(action, FileAction::Peek | FileAction::Take) {
            value = self.next_component().ok_or_else(|| self.past_end_error())?;
            if let Some(real) = component::non_finite(&value) {
                let what = if real.is_nan() { "NaN (not a number)" } else { "an infinity" };
                return Err(FileError::Interrupt(Interrupt::Fault(format!(
                    "{} holds {what} at position {}, and a real cannot have that value",
                    self.description(),
                    self.position / self.component_size()
                ))));
            }
        }
        if matches!(action, FileAction::Get | FileAction::Take) {
            (self.position, self.is_buffer_current) = (end, false);
        }
        Ok(value)
    }
}

pub(super) fn path_of(name: &[u8]) -> Arc<Path> {
    Path::new(&*String::from_utf8_lossy(name)).into()
}

fn overwrite(path: &Path, bytes: &[u8], io: &mut IoContext<'_>) -> std::io::Result<()> {
    io.create_file(path)?;
    io.write_file(path, 0, bytes)
}
