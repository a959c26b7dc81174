//! What a program is given at its start, apart from its streams.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::{FileStore, MemoryFiles};

/// A program's files, arguments and environment variables. Clones share the files.
#[derive(Clone)]
pub struct ProcessContext {
    files: Arc<Mutex<dyn FileStore>>,
    /// The first is the program's own path.
    pub arguments: Vec<String>,
    pub env_var: fn(&str) -> Option<String>,
    /// The most bytes that the runtime may hold for the files in use, with or without names.
    pub file_quota: Option<usize>,
}

impl ProcessContext {
    /// It has no arguments and no environment variables.
    pub fn new(files: impl FileStore + 'static) -> ProcessContext {
        let files = Arc::new(Mutex::new(files));
        ProcessContext { files, arguments: Vec::new(), env_var: |_| None, file_quota: None }
    }

    pub fn files(&self) -> MutexGuard<'_, dyn FileStore + 'static> {
        self.files.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Default for ProcessContext {
    fn default() -> ProcessContext {
        ProcessContext::new(MemoryFiles::default())
    }
}
