//! The operating system's files.

use std::collections::BTreeMap;
use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::{Backup, FileStore, FolderEntries};
use crate::FileContents;

/// Well below what any system lets a process open.
const MAX_OPEN_FILES: usize = 64;

/// Buffers what is written, until it is flushed or a file is opened.
pub struct DiskFiles {
    directory: PathBuf,
    open: BTreeMap<PathBuf, BufferedFile>,
    removed: BTreeMap<PathBuf, RemovedFile>,
}

struct BufferedFile {
    writer: BufWriter<File>,
    offset: usize,
}

/// What is needed, besides its contents, to bring a removed file back.
enum RemovedFile {
    Regular(Permissions),
    /// A symbolic link with this target.
    Link(PathBuf),
}

impl DiskFiles {
    /// Relative file names start from `directory`; an empty path is the process's own.
    pub fn new(directory: PathBuf) -> DiskFiles {
        DiskFiles { directory, open: BTreeMap::new(), removed: BTreeMap::new() }
    }

    fn keep_open(&mut self, path: &Path, file: File) -> io::Result<()> {
        if self.open.len() >= MAX_OPEN_FILES {
            self.flush()?;
            self.open.clear();
        }
        self.open.insert(path.to_owned(), BufferedFile { writer: BufWriter::new(file), offset: 0 });
        Ok(())
    }
}

impl FileStore for DiskFiles {
    fn read(&mut self, path: &Path) -> io::Result<FileContents> {
        self.flush()?;
        FileContents::read(File::open(self.directory.join(path))?)
    }

    fn list(&mut self, folder: &Path) -> io::Result<FolderEntries> {
        self.flush()?;
        let entries = fs::read_dir(self.directory.join(folder))?.flatten().filter_map(|entry| {
            let metadata = fs::metadata(entry.path()).ok()?;
            Some((entry.file_name(), (!metadata.is_dir()).then_some(metadata.len())))
        });
        Ok(entries.collect())
    }

    fn current_folder(&self) -> Option<PathBuf> {
        Some(std::path::absolute(self.directory.join(".")).ok()?.components().collect())
    }

    fn create(&mut self, path: &Path) -> io::Result<()> {
        self.flush()?;
        let file = File::create(self.directory.join(path))?;
        self.keep_open(path, file)
    }

    fn write(&mut self, path: &Path, offset: usize, bytes: &[u8]) -> io::Result<()> {
        let Some(file) = self.open.get_mut(path) else {
            let file = File::options().write(true).open(self.directory.join(path))?;
            self.keep_open(path, file)?;
            return self.write(path, offset, bytes);
        };
        if file.offset != offset {
            file.writer.seek(SeekFrom::Start(offset as u64))?;
        }
        file.offset = offset + bytes.len();
        file.writer.write_all(bytes)
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        self.open.remove(path);
        let full_path = self.directory.join(path);
        let removed = match fs::read_link(&full_path) {
            Ok(target) => RemovedFile::Link(target),
            Err(_) => RemovedFile::Regular(fs::metadata(&full_path)?.permissions()),
        };
        fs::remove_file(full_path)?;
        self.removed.entry(path.to_owned()).or_insert(removed);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.open.iter_mut().try_for_each(|(path, file)| {
            file.writer.flush().map_err(|error| {
                io::Error::new(error.kind(), format!("{}: {error}", path.display()))
            })
        })
    }

    fn back_up(&mut self, path: &Path) -> Backup {
        let full_path = self.directory.join(path);
        match fs::metadata(&full_path) {
            Ok(metadata) if metadata.is_file() => self
                .read(path)
                .map_or_else(|error| Backup::Unreadable(error.to_string()), Backup::Contents),
            Err(_) if !full_path.is_symlink() => Backup::Absent,
            _ => Backup::Special,
        }
    }

    /// The file stays open, because it may be read-only.
    fn undo_removal(&mut self, path: &Path) -> io::Result<()> {
        let Some(removed) = self.removed.remove(path) else { return Ok(()) };
        // The program may have made another file of that name.
        self.open.remove(path);
        let full_path = self.directory.join(path);
        _ = fs::remove_file(&full_path);
        match removed {
            RemovedFile::Link(target) => symlink(&target, &full_path),
            RemovedFile::Regular(permissions) => {
                self.create(path)?;
                fs::set_permissions(full_path, permissions)
            }
        }
    }

    fn restore(&mut self, path: &Path, contents: &FileContents) -> io::Result<()> {
        if self.read(path).is_ok_and(|it| it == *contents) {
            return Ok(());
        }
        match self.open.get(path) {
            Some(file) => file.writer.get_ref().set_len(0)?,
            None => self.create(path)?,
        }
        self.write(path, 0, &contents.to_vec())?;
        self.flush()
    }
}

#[cfg(unix)]
fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

#[cfg(windows)]
fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    std::os::windows::fs::symlink_file(target, link)
}

#[cfg(not(any(unix, windows)))]
fn symlink(_target: &Path, _link: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
