//! The interface through which this crate reads files.

mod confined;
mod listings;
mod memory;

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use blockscope_message::Message;

pub use self::confined::Confined;
pub(crate) use self::listings::Listings;
pub use self::memory::MemoryFileSystem;

/// A read-only file system. Relative paths start at its current folder.
pub trait FileSystem {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>>;

    /// What a path refers to, after following symbolic links.
    fn kind(&self, path: &Path) -> io::Result<FileKind>;

    /// The names of the files and folders directly in a folder, in any order.
    fn entries(&self, folder: &Path) -> io::Result<Vec<OsString>>;

    /// The files at any depth below a folder, sorted, without hidden files and folders.
    fn files_below(&self, folder: &Path) -> Result<Vec<PathBuf>, Message>;

    /// The path from the root, without `.` and `..`. Symbolic links are not resolved.
    fn absolute(&self, path: &Path) -> PathBuf;

    /// The absolute path of something that exists, with all symbolic links resolved.
    fn canonical(&self, path: &Path) -> io::Result<PathBuf>;

    fn current_folder(&self) -> Option<PathBuf>;

    /// When a file was last written, in seconds since 1970, if that is known.
    fn modified(&self, _path: &Path) -> Option<u64> {
        None
    }

    /// A path as messages show it: relative to the current folder, if it is below that.
    fn display_path(&self, path: &Path) -> PathBuf {
        let below = self.current_folder().and_then(|here| path.strip_prefix(here).ok());
        below.or_else(|| path.strip_prefix(".").ok()).unwrap_or(path).to_owned()
    }

    /// An absolute path in the form in which that of another file was given, where possible.
    fn display_path_like(&self, path: &Path, other: &Path) -> PathBuf {
        let below = |folder: &Path| {
            let absolute = self.absolute(&folder.join("."));
            Some(folder.join(path.strip_prefix(absolute).ok()?))
        };
        other.ancestors().skip(1).find_map(below).unwrap_or_else(|| self.display_path(path))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    File,
    Folder,
    /// A pipe or a device, for example.
    Other,
}

/// The text of an I/O error. The common errors have the same words on every operating system.
pub fn describe_io_error(error: &io::Error) -> String {
    match error.kind() {
        _ if error.get_ref().is_some_and(|cause| cause.is::<confined::Forbidden>()) => {
            error.to_string()
        }
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        _ => error.to_string(),
    }
}
