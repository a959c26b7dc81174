//! Reading a file in whatever encoding it has, and replacing it in the same one.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use blockscope_ir::Source;
use blockscope_tree::{Encoding, MAX_FILE_SIZE, decode};

use crate::Message;

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    pub text: Arc<str>,
    pub encoding: Encoding,
}

impl SourceFile {
    pub fn read(path: &Path) -> Result<SourceFile, Message> {
        if path.is_dir() {
            return Err(unreadable(path, "it is a folder"));
        }
        let file = File::open(path).map_err(|error| unreadable(path, describe(&error)))?;
        SourceFile::read_from(path, file)
    }

    /// Reads a stream, such as standard input, as if it were the file at `path`.
    pub fn read_from(path: &Path, stream: impl Read) -> Result<SourceFile, Message> {
        let mut bytes = Vec::new();
        let read = stream.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes);
        read.map_err(|error| unreadable(path, describe(&error)))?;
        let decoded = decode(&bytes).map_err(|error| unreadable(path, error))?;
        let (text, encoding) = (decoded.text.into(), decoded.encoding);
        Ok(SourceFile { path: path.to_owned(), text, encoding })
    }

    pub fn source(&self) -> Source {
        Source::new(self.path.clone(), self.text.clone())
    }

    /// The bytes that hold `text` as this file was saved.
    pub fn encode(&self, text: &str) -> Result<Vec<u8>, Message> {
        self.encoding.encode(text).map_err(|error| self.unwritable(error))
    }

    /// Gives the file a new text, all at once or not at all. A symbolic link stays one, and the
    /// permissions stay as they are.
    pub fn replace(&self, text: &str) -> Result<(), Message> {
        let bytes = self.encode(text)?;
        replace_bytes(&self.path, &bytes).map_err(|error| self.unwritable(describe(&error)))
    }

    fn unwritable(&self, reason: impl Display) -> Message {
        Message::error(format!("cannot write `{}`: {reason}", self.path.display()))
    }
}

fn replace_bytes(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = fs::canonicalize(path)?;
    let metadata = target.metadata()?;
    if metadata.permissions().readonly() || !metadata.is_file() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut temporary = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
    temporary.write_all(bytes)?;
    temporary.as_file().set_permissions(metadata.permissions())?;
    temporary.persist(target).map(drop).map_err(|failure| failure.error)
}

pub(crate) fn unreadable(path: &Path, reason: impl Display) -> Message {
    Message::error(format!("cannot read `{}`: {reason}", path.display()))
}

/// The same words on every system for the usual failures.
pub(crate) fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::PermissionDenied => "permission is denied".to_owned(),
        _ => error.to_string(),
    }
}

/// A path from the root, without `.` and `..`. Symbolic links are not followed.
pub fn absolute(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in std::path::absolute(path).as_deref().unwrap_or(path).components() {
        match component {
            // The parent of a link's target need not be the folder that holds the link.
            Component::ParentDir if result.is_symlink() => {
                result = fs::canonicalize(result.join("..")).unwrap_or(result.join(".."));
            }
            Component::ParentDir => _ = result.pop(),
            _ => result.push(component),
        }
    }
    result
}

/// A path as messages show it: from the current folder, if it lies below that.
pub fn display_path(path: &Path) -> PathBuf {
    let below = std::env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok());
    below.or_else(|| path.strip_prefix(".").ok()).unwrap_or(path).to_owned()
}
