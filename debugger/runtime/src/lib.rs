//! The standard procedures, and the record and replay of their I/O.
//!
//! A [`RuntimeState`] is everything that the standard procedures keep between calls. It is cheap to
//! clone, and is part of each checkpoint. The [`Journal`] is the only way to the [`Host`], and
//! there is one for a whole run. The state counts its calls to the host, so the journal can tell a
//! replayed call from a new one: it answers a replayed call from its log, and repeats no output.
//!
//! Internal to blockscope: this interface may change in any release.

mod backups;
mod channel;
mod contents;
mod decode;
mod file;
mod host;
mod input;
mod io_context;
mod journal;
pub mod needs;
mod quota;
mod state;
mod store;
mod string;
mod value;

pub use channel::CHANNEL_VARIABLE_PREFIX;
pub use contents::FileContents;
pub use file::{FileMode, FileName, FileState, Upcoming};
pub use host::{
    ExitEvent, Host, InputChunk, InputMode, MemoryHost, ProcessContext, Stream, SystemHost,
    TimeLimit, Timer, terminal,
};
pub use io_context::{IoContext, MAX_FILE_SIZE};
pub use journal::Journal;
pub use state::{Interrupt, RuntimeState};
pub use store::{Backup, BaseFiles, DiskFiles, FileStore, FolderEntries, MemoryFiles};
pub use string::float_expr::{FloatExpr, FloatOperand};
pub use string::scratch::scratch_bytes;
pub use string::{check_length, find};
pub use value::Value;
