//! Writes new text to a source file, in the file's own encoding.
//!
//! The file keeps its links, owner, permissions and other attributes, and is never left with a part
//! of its text. Where that allows it, the file is replaced atomically. Otherwise it is overwritten.

#[cfg(target_os = "linux")]
mod atomic;
mod reader;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::sync::{Once, PoisonError, RwLock, RwLockReadGuard};

use blockscope_message::Message;
use blockscope_project::{SourceFile, describe_io_error};

pub(crate) use self::reader::SynchronizedDisk;
use crate::signals;

/// Locked for writing while a file is being changed.
static CHANGE: RwLock<()> = RwLock::new(());

/// Waits until no file is being changed, and keeps it so.
fn pause() -> RwLockReadGuard<'static, ()> {
    CHANGE.read().unwrap_or_else(PoisonError::into_inner)
}

/// The bytes of `text` in the file's encoding.
pub(crate) fn encode(file: &SourceFile, text: &str) -> Result<Vec<u8>, Message> {
    file.encoding.encode(text).map_err(|error| write_error(file, error))
}

pub(crate) fn replace(file: &SourceFile, text: &str) -> Result<(), Message> {
    let bytes = encode(file, text)?;
    let space = encode(file, " ")?.split_off(encode(file, "")?.len());
    delay_signals();
    let _changing = CHANGE.write().unwrap_or_else(PoisonError::into_inner);
    replace_bytes(&file.path, &bytes, &space)
        .map_err(|error| write_error(file, describe_io_error(&error)))
}

/// From now on a signal ends the process only between two changes.
fn delay_signals() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        signals::survive_file_size_limit();
        signals::before_termination(|end| {
            let _paused = pause();
            end();
        });
    });
}

fn replace_bytes(path: &Path, bytes: &[u8], space: &[u8]) -> io::Result<()> {
    let metadata = path.metadata()?;
    if metadata.permissions().readonly() || !metadata.is_file() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut file = File::options().read(true).write(true).open(path)?;
    #[cfg(target_os = "linux")]
    if let Some(replacement) = atomic::Replacement::prepare(path, &file) {
        return replacement.commit(bytes);
    }
    overwrite(&mut file, bytes, space)
}

/// Writes the whole text with one call, and puts the old text back if that fails.
///
/// A shorter text is first padded with spaces, so that the file is a valid source even if the
/// process is killed before it is truncated.
fn overwrite(file: &mut File, bytes: &[u8], space: &[u8]) -> io::Result<()> {
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let padding = space.iter().cycle().take(old.len().saturating_sub(bytes.len()));
    let padded: Vec<_> = bytes.iter().chain(padding).copied().collect();
    let mut write = |contents: &[u8], length: usize| {
        let written = file.rewind().and_then(|()| file.write_all(contents));
        written.and_then(|()| file.set_len(length as u64))
    };
    let outcome = write(&padded, bytes.len());
    if outcome.is_err() {
        // A limit that stopped the first write stops this one at the same byte, which is enough.
        _ = write(&old, old.len());
    }
    outcome
}

fn write_error(file: &SourceFile, reason: impl Display) -> Message {
    Message::error(format!("cannot write `{}`: {reason}", file.path.display()))
}
