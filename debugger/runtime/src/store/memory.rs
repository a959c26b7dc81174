//! Files in memory, optionally laid over other files that are only read.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use super::{Backup, FileStore, FolderEntries};
use crate::{FileContents, quota};

/// What a file counts towards the quota, besides its name and its contents.
const FILE_OVERHEAD: usize = 1024;

/// The files that a program finds at its start. They are never changed.
pub trait BaseFiles: Send {
    fn read(&self, path: &Path) -> io::Result<FileContents>;

    /// Leaves out what cannot be read.
    fn list(&self, folder: &Path) -> io::Result<FolderEntries>;

    /// The path from the root, without `.` and `..`.
    fn absolute(&self, path: &Path) -> PathBuf;

    /// Fails if no file can have this name, as when its folder does not exist.
    fn check_name(&self, path: &Path) -> io::Result<()>;
}

#[derive(Default)]
pub struct MemoryFiles {
    base: Option<Box<dyn BaseFiles>>,
    /// `None` stands for a file of the base that was removed.
    changed: BTreeMap<PathBuf, Option<FileContents>>,
    /// The most bytes that the changed files may take together, and what they take now.
    quota: Option<usize>,
    used: usize,
}

impl MemoryFiles {
    pub fn over(base: impl BaseFiles + 'static, quota: Option<usize>) -> MemoryFiles {
        MemoryFiles { base: Some(Box::new(base)), quota, ..MemoryFiles::default() }
    }

    fn read_base(&self, path: &Path) -> io::Result<FileContents> {
        self.base.as_ref().map_or(Err(io::ErrorKind::NotFound.into()), |base| base.read(path))
    }

    fn insert(&mut self, path: &Path, entry: Option<FileContents>) {
        self.forget(path);
        self.used += cost(path, &entry);
        self.changed.insert(path.to_owned(), entry);
    }

    fn forget(&mut self, path: &Path) {
        self.used -= self.changed.remove(path).map_or(0, |old| cost(path, &old));
    }

    fn check_quota(&self, growth: usize) -> io::Result<()> {
        let exceeded = self.quota.filter(|&quota| self.used + growth > quota);
        exceeded.map_or(Ok(()), |quota| Err(quota::exceeded(quota)))
    }
}

fn cost(path: &Path, entry: &Option<FileContents>) -> usize {
    FILE_OVERHEAD + path.as_os_str().len() + entry.as_ref().map_or(0, FileContents::len)
}

impl FileStore for MemoryFiles {
    fn read(&mut self, path: &Path) -> io::Result<FileContents> {
        match self.changed.get(path) {
            Some(entry) => entry.clone().ok_or(io::ErrorKind::NotFound.into()),
            None => self.read_base(path),
        }
    }

    fn list(&mut self, folder: &Path) -> io::Result<FolderEntries> {
        let base = self.base.as_ref().ok_or(io::ErrorKind::NotFound)?;
        let (mut entries, folder) = (base.list(folder)?, base.absolute(folder));
        for (path, contents) in &self.changed {
            let path = base.absolute(path);
            let Some(name) = path.file_name().filter(|_| path.parent() == Some(&folder)) else {
                continue;
            };
            match contents {
                Some(contents) => entries.insert(name.to_owned(), Some(contents.len() as u64)),
                None => entries.remove(name),
            };
        }
        Ok(entries)
    }

    fn current_folder(&self) -> Option<PathBuf> {
        Some(self.base.as_ref()?.absolute(Path::new(".")))
    }

    fn create(&mut self, path: &Path) -> io::Result<()> {
        if !self.changed.contains_key(path) {
            self.base.iter().try_for_each(|base| base.check_name(path))?;
            self.check_quota(cost(path, &None))?;
        }
        self.insert(path, Some(FileContents::default()));
        Ok(())
    }

    fn write(&mut self, path: &Path, offset: usize, bytes: &[u8]) -> io::Result<()> {
        if !self.changed.contains_key(path) {
            let copy = Some(self.read_base(path)?);
            self.check_quota(cost(path, &copy))?;
            self.insert(path, copy);
        }
        let length = self.read(path)?.len();
        let offset = offset.min(length);
        let growth = (offset + bytes.len()).saturating_sub(length);
        self.check_quota(growth)?;
        if let Some(Some(contents)) = self.changed.get_mut(path) {
            contents.write(offset, bytes);
            self.used += growth;
        }
        Ok(())
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        self.read(path)?;
        self.forget(path);
        if self.read_base(path).is_ok() {
            self.insert(path, None);
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn back_up(&mut self, path: &Path) -> Backup {
        self.read(path).map_or(Backup::Absent, Backup::Contents)
    }

    fn restore(&mut self, path: &Path, contents: &FileContents) -> io::Result<()> {
        self.insert(path, Some(contents.clone()));
        Ok(())
    }
}
