//! A file system in memory, for tests and for platforms without a disk.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use blockscope_message::Message;

use super::{FileKind, FileSystem};

/// Its current folder is the root. A folder exists if there is a file below it.
#[derive(Clone, Debug, Default)]
pub struct MemoryFileSystem {
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl MemoryFileSystem {
    /// Adds a file, or replaces its contents.
    pub fn insert(&mut self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) {
        self.files.insert(self.absolute(path.as_ref()), contents.into());
    }
}

impl FileSystem for MemoryFileSystem {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        let contents = self.files.get(&self.absolute(path)).ok_or(io::ErrorKind::NotFound)?;
        Ok(Box::new(contents.as_slice()))
    }

    fn kind(&self, path: &Path) -> io::Result<FileKind> {
        let path = self.absolute(path);
        // Paths are ordered by component, so a folder's files come directly after its own path.
        match self.files.range(path.clone()..).next() {
            Some((next, _)) if *next == path => Ok(FileKind::File),
            Some((next, _)) if next.starts_with(&path) => Ok(FileKind::Folder),
            _ => Err(io::ErrorKind::NotFound.into()),
        }
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let root = self.absolute(folder);
        let below = self.files.keys().filter_map(|path| path.strip_prefix(&root).ok());
        let mut names: Vec<_> = below.filter_map(|it| Some(it.iter().next()?.to_owned())).collect();
        names.dedup();
        Ok(names)
    }

    fn files_below(&self, folder: &Path) -> Result<Vec<PathBuf>, Message> {
        let root = self.absolute(folder);
        let is_hidden = |path: &Path| path.iter().any(|it| it.as_encoded_bytes().starts_with(b"."));
        let below = self.files.keys().filter_map(|path| path.strip_prefix(&root).ok());
        Ok(below.filter(|path| !is_hidden(path)).map(|path| folder.join(path)).collect())
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        let mut result = PathBuf::from("/");
        for component in path.components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir => _ = result.pop(),
                _ => result.push(component),
            }
        }
        result
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.kind(path).map(|_| self.absolute(path))
    }

    fn current_folder(&self) -> Option<PathBuf> {
        Some("/".into())
    }
}
