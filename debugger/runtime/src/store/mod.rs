//! File stores: where the files that a program names are kept.

#[allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "part of the real host")]
mod disk;
mod memory;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

pub use self::disk::DiskFiles;
pub use self::memory::{BaseFiles, MemoryFiles};
use crate::{FileContents, MAX_FILE_SIZE};

/// The names in a folder, each with the size of its file. A folder has no size.
pub type FolderEntries = BTreeMap<OsString, Option<u64>>;

pub trait FileStore: Send {
    /// A file's contents. One that is larger than [`MAX_FILE_SIZE`] is an error.
    fn read(&mut self, path: &Path) -> io::Result<FileContents>;

    /// Makes an empty file, in place of any of that name.
    fn create(&mut self, path: &Path) -> io::Result<()>;

    /// Overwrites and extends a file that exists.
    fn write(&mut self, path: &Path, offset: usize, bytes: &[u8]) -> io::Result<()>;

    fn remove(&mut self, path: &Path) -> io::Result<()>;

    fn list(&mut self, folder: &Path) -> io::Result<FolderEntries>;

    /// The folder that relative names start from, as an absolute path.
    fn current_folder(&self) -> Option<PathBuf>;

    fn flush(&mut self) -> io::Result<()>;

    /// What a file holds now, so that a change to it can be undone.
    fn back_up(&mut self, path: &Path) -> Backup;

    /// Undoes the first removal of a file, apart from its contents.
    fn undo_removal(&mut self, _path: &Path) -> io::Result<()> {
        Ok(())
    }

    /// Gives a file earlier contents, even if it has been removed since.
    fn restore(&mut self, path: &Path, contents: &FileContents) -> io::Result<()>;
}

/// One change that a program makes to a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Change<'a> {
    Create,
    Write { offset: usize, bytes: &'a [u8] },
    Remove,
}

impl Change<'_> {
    pub(crate) fn apply(self, files: &mut dyn FileStore, path: &Path) -> io::Result<()> {
        match self {
            Change::Create => files.create(path),
            Change::Write { offset, bytes } => files.write(path, offset, bytes),
            Change::Remove => files.remove(path),
        }
    }
}

/// A file as it was at some moment.
#[derive(Clone, Debug)]
pub enum Backup {
    Contents(FileContents),
    Absent,
    /// A device or a pipe, for example. What was written to it cannot be taken back.
    Special,
    /// The file could not be read, for this reason.
    Unreadable(String),
}

pub(crate) fn too_large() -> io::Error {
    let message = format!("a program's file may hold at most {} MiB", MAX_FILE_SIZE >> 20);
    io::Error::new(io::ErrorKind::FileTooLarge, message)
}
