//! The real file system, and the search of its folders for source files.
//!
//! This is the only crate under `syntax` that does I/O.
//!
//! Internal to blockscope: this interface may change in any release.

mod walk;

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::time::UNIX_EPOCH;

use blockscope_message::Message;
use blockscope_project::{FileKind, FileSystem};

pub use crate::walk::{Excludes, FoundSources, enclosing_repositories, find_sources};

/// The operating system's file system.
pub struct Disk;

impl FileSystem for Disk {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        Ok(Box::new(File::open(path)?))
    }

    fn kind(&self, path: &Path) -> io::Result<FileKind> {
        Ok(match path.metadata()? {
            metadata if metadata.is_file() => FileKind::File,
            metadata if metadata.is_dir() => FileKind::Folder,
            _ => FileKind::Other,
        })
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect()
    }

    fn files_below(&self, folder: &Path) -> Result<Vec<PathBuf>, Message> {
        walk::files_below(folder)
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        absolute(path)
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        path.canonicalize()
    }

    fn current_folder(&self) -> Option<PathBuf> {
        std::env::current_dir().ok()
    }

    fn modified(&self, path: &Path) -> Option<u64> {
        let time = path.metadata().ok()?.modified().ok()?;
        Some(time.duration_since(UNIX_EPOCH).ok()?.as_secs())
    }
}

/// The path from the root, without `.` and `..`. Symbolic links are not resolved.
pub fn absolute(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match component {
            // `link/..` is the parent of the link's target, not the folder that holds the link.
            Component::ParentDir if result.is_symlink() => {
                result = fs::canonicalize(result.join("..")).unwrap_or(result.join(".."));
            }
            Component::ParentDir => _ = result.pop(),
            _ => result.push(component),
        }
    }
    result
}

/// The absolute path with symbolic links resolved in the part of it that exists.
pub fn resolve_links(path: &Path) -> PathBuf {
    let path = absolute(path);
    let resolved = path.ancestors().find_map(|existing| {
        let mut real = existing.canonicalize().ok()?;
        real.extend(path.strip_prefix(existing).ok()?);
        Some(real)
    });
    resolved.unwrap_or(path)
}
