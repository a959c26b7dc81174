//! Pascal's standard procedures that have side effects: text files, typed files, random numbers,
//! the clock and the screen.

mod block;
mod code_page;
mod component;
mod error;
mod exit;
mod open;
mod random;
mod read;
mod screen;
mod state;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use blockscope_ir::ErrorKind;
use blockscope_ir::native::{BufferState, FileAction, FileOp, IoMode, StandardFile};

use self::code_page::CodePage;
use self::error::FileError;
use self::exit::Exit;
pub use self::open::FileMode;
use self::open::{Backing, File, path_of};
use self::random::Random;
use self::read::TextReader;
use self::screen::Screen;
pub use self::state::{FileName, FileState, Upcoming};
use crate::quota::GROWTH_BY_OPENING;
use crate::string::{Arguments, show};
use crate::{FileContents, Interrupt, IoContext, Value};

/// The days from 30 December 1899, when Pascal's calendar starts, to 1970.
const UNIX_EPOCH: f64 = 25_569.0;

/// The open files. It is part of every checkpoint, so a clone must be cheap.
#[derive(Clone, Debug)]
pub(crate) struct Files {
    /// Indexed by handle. Entry 0 stands for every variable that was never opened.
    files: Arc<Vec<File>>,
    /// The pending `IOResult` under `{$I-}`, with its message. File operations do nothing until the
    /// program has read it.
    last_error: Option<(i64, String)>,
    code_page: CodePage,
    random: Random,
    screen: Screen,
    exit: Exit,
}

impl Default for Files {
    fn default() -> Files {
        let standard = [StandardFile::Input, StandardFile::Output, StandardFile::Errors];
        let files = std::iter::once(File::default()).chain(standard.map(File::standard));
        let (code_page, random, screen, exit) = Default::default();
        Files {
            files: Arc::new(files.collect()),
            last_error: None,
            code_page,
            random,
            screen,
            exit,
        }
    }
}

impl Files {
    pub(crate) fn call(
        &mut self,
        FileOp { action, io_mode }: FileOp,
        arguments: &[Value],
        io: &mut IoContext<'_>,
    ) -> Result<Value, Interrupt> {
        use FileAction::*;
        let args = Arguments(arguments);
        if matches!(action, Create | Assign | Reset | Rewrite | Append) {
            let name_length = args.string(1).map_or(0, <[u8]>::len);
            io.io_state.file_usage.grow(GROWTH_BY_OPENING + name_length);
        }
        Ok(match action {
            Create => {
                Arc::make_mut(&mut self.files).push(File::default());
                Value::Integer(self.files.len() as i64 - 1)
            }
            CopyFrom => {
                let (to, from) = (args.count(0)?, args.count(1)?);
                if to != 0 && to.max(from) < self.files.len() {
                    Arc::make_mut(&mut self.files)[to] = self.files[from].clone();
                }
                Value::Unset
            }
            LastError => Value::Integer(self.last_error.take().map_or(0, |(code, _)| code)),
            Exists => Value::Boolean(io.read_file(&self.path_of(args.string(0)?)).is_ok()),
            Remove => Value::Boolean(io.remove_file(&self.path_of(args.string(0)?)).is_ok()),
            ListFolder => {
                let listing = io.list_folder(&self.path_of(args.string(0)?));
                Value::string(self.code_page.decode(&listing.unwrap_or_default()))
            }
            CurrentFolder => {
                Value::string(self.code_page.decode(&io.current_folder().unwrap_or_default()))
            }
            Environment => {
                let value = io.env_var(&String::from_utf8_lossy(args.string(0)?));
                Value::string(self.code_page.decode(&value.unwrap_or_default()))
            }
            ArgumentCount => Value::Integer(io.arguments().len().saturating_sub(1) as i64),
            Argument => {
                let index = usize::try_from(args.integer(0)?).ok();
                let argument = index.and_then(|index| io.arguments().get(index));
                Value::string(self.code_page.decode(argument.map_or("", String::as_str)))
            }
            UseCodePage => {
                self.code_page = CodePage::new(args.string(0)?);
                Value::Unset
            }
            Random | RandomInt64 | RandomRange | Randomize | Seed => {
                self.random.call(action, args, io)?
            }
            Now => Value::Real(io.now().as_secs_f64() / 86_400.0 + UNIX_EPOCH),
            Ticks => Value::Integer(io.now().as_millis() as i64),
            Delay => {
                io.sleep(Duration::from_millis(args.count(0)? as u64))?;
                Value::Unset
            }
            ExitCode | SetExitCode | BeginExit { .. } | EndExit => {
                self.exit.call(action, args, io)?
            }
            Screen(action) => self.screen.call(action, args, io)?,
            _ if self.last_error.is_some() && io_mode == IoMode::Unchecked => {
                result_after_failure(action)
            }
            _ if let Some((code, message)) = self.last_error.take() => {
                let message =
                    format!("`IOResult` was not called after an earlier error: {message}");
                return Err(Interrupt::Catchable(ErrorKind::Io(code), message));
            }
            _ => match self.call_on_file(action, io_mode, args, io) {
                Ok(value) => value,
                Err(FileError::Io(code, message)) if io_mode == IoMode::Unchecked => {
                    self.last_error = Some((code, message));
                    result_after_failure(action)
                }
                Err(FileError::Io(code, message)) => {
                    return Err(Interrupt::Catchable(ErrorKind::Io(code), message));
                }
                Err(FileError::Interrupt(interrupt)) => return Err(interrupt),
            },
        })
    }

    /// For each file variable, the length of its file's name and the contents that it holds.
    pub(crate) fn held(&self) -> impl Iterator<Item = (usize, &FileContents)> {
        self.files.iter().map(|file| match &file.backing {
            Backing::Named(path) => (path.as_os_str().len(), &file.contents),
            _ => (0, &file.contents),
        })
    }

    /// Makes `input^` look at the input again.
    pub(crate) fn forget_input_buffers(&mut self) {
        let files = Arc::make_mut(&mut self.files).iter_mut();
        files.filter(|it| it.is_standard_input()).for_each(|it| it.is_buffer_current = false);
    }

    fn path_of(&self, name: &[u8]) -> Arc<Path> {
        path_of(&self.code_page.encode(name))
    }

    fn call_on_file(
        &mut self,
        action: FileAction,
        io_mode: IoMode,
        args: Arguments<'_>,
        io: &mut IoContext<'_>,
    ) -> Result<Value, FileError> {
        use FileAction::*;
        let files = Arc::make_mut(&mut self.files);
        let handle = usize::try_from(args.integer(0)?).ok().filter(|&it| it < files.len());
        let file = &mut files[handle.unwrap_or(0)];
        let is_iso = io_mode == IoMode::Iso;
        let mut write = |file: &mut File, text: &[u8], io: &mut IoContext<'_>| {
            if file.is_standard_output() {
                self.screen.track_cursor(text);
            }
            file.write(&self.code_page.encode(text), is_iso, io)
        };
        match action {
            Assign => file.assign(&self.code_page.encode(args.string(1)?)),
            Reset => file.reset(args.0.get(1), io)?,
            Rewrite => file.rewrite(args.0.get(1), io)?,
            Append => file.append(io)?,
            Close => file.close(io)?,
            Flush => file.flush(io)?,
            Erase => file.erase(io)?,
            Rename => file.rename(&self.code_page.encode(args.string(1)?), io)?,
            Seek => file.seek(args.integer(1)?)?,
            Position => return file.component_count(file.position),
            Size => return file.component_count(file.contents.len()),
            Truncate => file.truncate(io)?,
            SetComponentSize => file.set_component_size(args.integer(1)?)?,
            ComponentSize => {
                file.expect_open()?;
                return Ok(Value::Integer(file.component_size() as i64));
            }
            ReadBlock => return file.read_block(args.count(1)?, args.integer(2)? != 0),
            WriteBlock => return file.write_block(args.string(1)?, io),
            Write(notation) => {
                let show = if is_iso { show::iso } else { show::free_pascal };
                write(file, &show(notation, args.from(1))?, io)?;
            }
            WriteLine => write(file, b"\n", io)?,
            Page => write(file, if file.is_mid_line { b"\n\x0c" } else { b"\x0c" }, io)?,
            Put => match file.layout.clone() {
                Some(layout) => {
                    file.write(&component::encode(&layout, args.value(1))?, is_iso, io)?;
                }
                None => write(file, &[args.integer(1)? as u8], io)?,
            },
            AtEnd if file.mode == FileMode::Writing && file.layout.is_none() => {
                return Ok(Value::Boolean(true));
            }
            Refresh if file.is_buffer_current => return Ok(buffer_state(BufferState::Current)),
            Refresh if file.mode != FileMode::Reading && (is_iso || !file.is_updatable()) => {
                file.is_buffer_current = file.mode != FileMode::Closed;
                let is_open = file.is_buffer_current;
                return Ok(buffer_state(if is_open {
                    BufferState::Unset
                } else {
                    BufferState::Current
                }));
            }
            _ if file.layout.is_some() => return file.read_component(action, is_iso),
            _ => return TextReader::run(file, io, &self.code_page, is_iso, action, args),
        }
        Ok(Value::Unset)
    }
}

fn buffer_state(state: BufferState) -> Value {
    Value::Integer(state as i64)
}

/// The result of an action that failed under `{$I-}`.
fn result_after_failure(action: FileAction) -> Value {
    use FileAction::*;
    match action {
        AtEnd | AtLineEnd | SeekEnd | SeekLineEnd => Value::Boolean(true),
        ReadReal => Value::Real(0.0),
        ReadString | ReadBlock => Value::string(""),
        _ => Value::Integer(0),
    }
}
