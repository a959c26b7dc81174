//! Reads sources while other threads may be rewriting them.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use blockscope_disk::Disk;
use blockscope_message::Message;
use blockscope_project::{FileKind, FileSystem};
use blockscope_tree::MAX_FILE_SIZE;

/// The disk, on which no file is read while one is being changed. A batch may reach one file by two
/// links, or as a unit or an include file of another.
pub(crate) struct SynchronizedDisk;

impl FileSystem for SynchronizedDisk {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        let file = Disk.open(path)?;
        // A pipe is never rewritten, and reading it may take any time.
        if Disk.kind(path)? != FileKind::File {
            return Ok(file);
        }
        let (_paused, mut bytes) = (super::pause(), Vec::new());
        file.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
        Ok(Box::new(io::Cursor::new(bytes)))
    }

    fn kind(&self, path: &Path) -> io::Result<FileKind> {
        Disk.kind(path)
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        Disk.entries(folder)
    }

    fn files_below(&self, folder: &Path) -> Result<Vec<PathBuf>, Message> {
        Disk.files_below(folder)
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        Disk.absolute(path)
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        Disk.canonical(path)
    }

    fn current_folder(&self) -> Option<PathBuf> {
        Disk.current_folder()
    }

    fn modified(&self, path: &Path) -> Option<u64> {
        Disk.modified(path)
    }
}
