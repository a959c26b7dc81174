//! The I/O interface of the standard procedures: streams, files and the clock, through the journal.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crate::input::{Cursor, Lookup};
use crate::journal::Response;
use crate::quota::FileUsage;
use crate::store::{Change, too_large};
use crate::{ExitEvent, FileContents, Host, InputChunk, Interrupt, Journal, Stream};

/// The largest file that a program may use, since checkpoints hold files in memory.
pub const MAX_FILE_SIZE: usize = 256 << 20;

/// The I/O cursors and file contents that are saved in a checkpoint.
#[derive(Clone, Debug)]
pub(crate) struct IoState {
    /// How many calls to the host the run has made up to this point.
    pub(crate) event_count: u64,
    /// Whether this is a watch's copy, whose I/O has no effect on the host.
    pub(crate) is_scratch: bool,
    /// The program's embedded data. It is read before standard input, and counts in `input_offset`.
    pub(crate) data: Arc<[u8]>,
    pub(crate) input_offset: usize,
    /// Like `input_offset`, but including lookahead.
    pub(crate) input_peeked: usize,
    /// See [`Cursor::version`].
    pub(crate) input_version: usize,
    pub(crate) output_length: u64,
    /// The current contents of the files that the program has read or written.
    pub(crate) files: Arc<BTreeMap<PathBuf, FileContents>>,
    pub(crate) file_usage: FileUsage,
    pub(crate) random: fastrand::Rng,
}

impl IoState {
    pub(crate) fn cursor(&self) -> Cursor {
        let [consumed, peeked] =
            [self.input_offset, self.input_peeked].map(|it| it.saturating_sub(self.data.len()));
        Cursor { consumed, peeked, version: self.input_version }
    }

    /// The byte of standard input that is `ahead` places past the next, without asking the host.
    pub(crate) fn logged_input(&self, journal: &Journal, ahead: usize) -> Lookup {
        let at = self.input_offset + ahead;
        match at.checked_sub(self.data.len()) {
            None => Lookup::Byte(self.data[at]),
            Some(at) => journal.input.get(at, self.input_version),
        }
    }
}

/// A standard procedure's access to I/O.
///
/// A procedure that reads standard input must finish reading before it changes anything else. If
/// the input has not arrived yet, the read position is reset and the procedure is called again
/// later.
pub struct IoContext<'a> {
    pub(crate) io_state: &'a mut IoState,
    pub(crate) journal: &'a mut Journal,
}

impl IoContext<'_> {
    /// The byte of standard input that is `ahead` places past the next, or `None` past the end.
    pub fn peek_input(&mut self, ahead: usize) -> Result<Option<u8>, Interrupt> {
        let may_wait = !self.io_state.is_scratch;
        self.peek(ahead, |host| host.read_input(may_wait))
    }

    /// Takes the next byte of standard input.
    pub fn read_input(&mut self) -> Result<Option<u8>, Interrupt> {
        Ok(self.peek_input(0)?.inspect(|_| self.io_state.input_offset += 1))
    }

    /// Like `read_input`, but a terminal does not wait for Enter or echo the key.
    pub fn read_key(&mut self) -> Result<Option<u8>, Interrupt> {
        let may_wait = !self.io_state.is_scratch;
        let key = self.peek(0, |host| host.read_keys(may_wait))?;
        if !self.io_state.is_scratch {
            self.journal.note_key(self.io_state.cursor());
        }
        Ok(key.inspect(|_| self.io_state.input_offset += 1))
    }

    /// False only if [`IoContext::read_key`] would wait for a person.
    pub fn has_key(&mut self) -> bool {
        let is_known = !matches!(self.io_state.logged_input(self.journal, 0), Lookup::Unknown);
        self.query_bool(|host| is_known || host.has_key())
    }

    /// Whether standard output goes to a terminal.
    pub fn is_terminal(&mut self) -> bool {
        self.query_bool(|host| host.is_terminal())
    }

    pub fn write(&mut self, stream: Stream, bytes: &[u8]) -> Result<(), Interrupt> {
        if stream == Stream::Output {
            self.io_state.output_length += bytes.len() as u64;
        }
        self.perform_effect(|host| host.write(stream, bytes)).map_err(Interrupt::from_output_error)
    }

    /// Makes what was written so far visible outside.
    pub fn flush(&mut self) -> Result<(), Interrupt> {
        self.perform_effect(|host| host.flush()).map_err(Interrupt::from_output_error)
    }

    pub(crate) fn note_exit(&mut self, event: ExitEvent) -> Result<(), Interrupt> {
        self.perform_effect(|host| host.note_exit(event)).map_err(Interrupt::from_output_error)
    }

    /// A file's present contents. Later writes do not change the copy.
    pub fn read_file(&mut self, path: &Path) -> io::Result<FileContents> {
        let path = strip_current_dir(path);
        if let Some(contents) = self.io_state.files.get(path) {
            return Ok(contents.clone());
        }
        let response = self.query_host(|host| {
            host.context().files().read(path).map_or_else(failed, Response::File)
        });
        let contents = match response {
            Response::File(contents) => contents,
            Response::Failed(kind, message) => return Err(io::Error::new(kind, message)),
            _ => FileContents::default(),
        };
        self.io_state.file_usage.grow(contents.len() + path.as_os_str().len());
        Arc::make_mut(&mut self.io_state.files).insert(path.to_owned(), contents.clone());
        Ok(contents)
    }

    /// Makes an empty file, in place of any of that name.
    pub fn create_file(&mut self, path: &Path) -> io::Result<()> {
        let path = strip_current_dir(path);
        self.change_file(path, Change::Create)?;
        Arc::make_mut(&mut self.io_state.files).insert(path.to_owned(), FileContents::default());
        Ok(())
    }

    /// Overwrites and extends a file that exists, from `offset` or from its end if that is sooner.
    pub fn write_file(&mut self, path: &Path, offset: usize, bytes: &[u8]) -> io::Result<()> {
        let path = strip_current_dir(path);
        let offset = offset.min(self.read_file(path)?.len());
        if offset + bytes.len() > MAX_FILE_SIZE {
            return Err(too_large());
        }
        self.change_file(path, Change::Write { offset, bytes })?;
        if let Some(contents) = Arc::make_mut(&mut self.io_state.files).get_mut(path) {
            contents.write(offset, bytes);
            self.io_state.file_usage.grow(bytes.len());
        }
        Ok(())
    }

    pub fn append_file(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        self.write_file(path, usize::MAX, bytes)
    }

    pub fn remove_file(&mut self, path: &Path) -> io::Result<()> {
        let path = strip_current_dir(path);
        self.change_file(path, Change::Remove)?;
        Arc::make_mut(&mut self.io_state.files).remove(path);
        Ok(())
    }

    /// The program's path and its arguments. They never change, so they are not recorded.
    pub fn arguments(&self) -> &[String] {
        &self.journal.host.context().arguments
    }

    /// An environment variable.
    pub fn env_var(&mut self, name: &str) -> Option<String> {
        self.query_text(|host| (host.context().env_var)(name))
    }

    /// A folder's entries, in the form of `FileAction::ListFolder`.
    pub fn list_folder(&mut self, path: &Path) -> Option<String> {
        self.query_text(|host| {
            let mut entries = host.context().files().list(path).ok()?;
            entries.extend([".", ".."].map(|name| (name.into(), None)));
            let show = |(name, size): (OsString, Option<u64>)| {
                format!("{}/{}\0", name.display(), size.map_or(String::new(), |it| it.to_string()))
            };
            Some(entries.into_iter().map(show).collect())
        })
    }

    /// The folder that relative file names start from.
    pub fn current_folder(&mut self) -> Option<String> {
        self.query_text(|host| Some(host.context().files().current_folder()?.display().to_string()))
    }

    fn query_text(&mut self, read: impl FnOnce(&mut dyn Host) -> Option<String>) -> Option<String> {
        match self.query_host(|host| read(host).map_or(Response::Done, Response::Text)) {
            Response::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The time since 1970 began.
    pub fn now(&mut self) -> Duration {
        if self.io_state.is_scratch {
            return self.journal.host.now();
        }
        self.io_state.event_count += 1;
        self.journal.read_clock(self.io_state.event_count - 1)
    }

    /// Waits, except in a replay.
    pub fn sleep(&mut self, duration: Duration) -> Result<(), Interrupt> {
        let slept = self.perform_effect(|host| host.sleep(duration));
        slept.map_err(|error| Interrupt::from_io_error("wait", error))
    }

    /// A number that differs from run to run.
    pub fn seed(&mut self) -> u64 {
        self.query_number(|host| host.seed())
    }

    /// The random number generator, which gives the same numbers in each run until it is seeded.
    pub fn random(&mut self) -> &mut fastrand::Rng {
        &mut self.io_state.random
    }

    fn peek(
        &mut self,
        ahead: usize,
        read: impl Fn(&mut dyn Host) -> io::Result<InputChunk>,
    ) -> Result<Option<u8>, Interrupt> {
        let at = self.io_state.input_offset + ahead;
        self.io_state.input_peeked = self.io_state.input_peeked.max(at + 1);
        match at.checked_sub(self.io_state.data.len()) {
            None => Ok(Some(self.io_state.data[at])),
            Some(at) => self.journal.input_at(at, self.io_state.input_version, read),
        }
    }

    /// Calls the host and records the response, or replays a recorded one. A watch's call is not
    /// recorded.
    fn query_host(&mut self, call: impl FnOnce(&mut dyn Host) -> Response) -> Response {
        if self.io_state.is_scratch {
            return call(&mut *self.journal.host);
        }
        self.io_state.event_count += 1;
        self.journal.respond(self.io_state.event_count - 1, call)
    }

    /// A program may poll in a loop, so only `true` is stored in the journal.
    fn query_bool(&mut self, call: impl FnOnce(&mut dyn Host) -> bool) -> bool {
        let response =
            self.query_host(|host| if call(host) { Response::Number(1) } else { Response::Done });
        matches!(response, Response::Number(_))
    }

    fn query_number(&mut self, call: impl FnOnce(&mut dyn Host) -> u64) -> u64 {
        match self.query_host(|host| Response::Number(call(host))) {
            Response::Number(number) => number,
            _ => 0,
        }
    }

    /// Changes a file, in such a way that a recorded run can undo it.
    fn change_file(&mut self, path: &Path, change: Change<'_>) -> io::Result<()> {
        let (event, mut backups) = (self.io_state.event_count, self.journal.backups.take());
        let outcome = self.perform_effect(|host| {
            let files = &mut *host.context().files();
            match &mut backups {
                Some(backups) => backups.record(files, path, event, change),
                None => change.apply(files, path),
            }
        });
        self.journal.backups = backups;
        outcome
    }

    /// Calls the host for a side effect, except in a replay or a watch.
    fn perform_effect(
        &mut self,
        effect: impl FnOnce(&mut dyn Host) -> io::Result<()>,
    ) -> io::Result<()> {
        if self.io_state.is_scratch {
            return Ok(());
        }
        match self.query_host(|host| effect(host).map_or_else(failed, |()| Response::Done)) {
            Response::Failed(kind, message) => Err(io::Error::new(kind, message)),
            _ => Ok(()),
        }
    }
}

fn failed(error: io::Error) -> Response {
    Response::Failed(error.kind(), error.to_string())
}

/// Makes `./a` and `a` the same key. Paths that differ in later dots already compare equal.
fn strip_current_dir(path: &Path) -> &Path {
    path.strip_prefix(Component::CurDir).unwrap_or(path)
}
