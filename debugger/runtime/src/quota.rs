//! Measures the memory that the runtime holds for files, and bounds it if the run has a quota.
//!
//! Measuring takes time for each file. So it is done only when the files may have grown by more
//! than is in proportion to their number.

use std::collections::HashSet;
use std::io;

use crate::FileContents;

/// What a file counts towards the quota, besides its name and its contents.
const FILE_OVERHEAD: usize = 128;
/// What opening a file may add, apart from the contents that are read.
pub(crate) const GROWTH_BY_OPENING: usize = 4096;
const MIN_GROWTH: usize = 1 << 20;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct FileUsage {
    /// An estimate of the bytes that were added since the last measurement.
    growth: usize,
    file_count: usize,
    /// The result of the last measurement.
    pub(crate) bytes: usize,
}

impl FileUsage {
    pub(crate) fn grow(&mut self, bytes: usize) {
        self.growth = self.growth.saturating_add(bytes);
    }

    pub(crate) fn is_due(self) -> bool {
        self.growth > MIN_GROWTH + self.file_count * FILE_OVERHEAD / 2
    }

    /// Measures all files. Each is given as the length of its name, and its contents.
    pub(crate) fn check<'a>(
        &mut self,
        files: impl Iterator<Item = (usize, &'a FileContents)>,
        quota: usize,
    ) -> io::Result<()> {
        *self = FileUsage::default();
        let (mut used, mut seen) = (0, HashSet::new());
        for (name_length, contents) in files {
            let is_new = !contents.is_empty() && seen.insert(contents.identity());
            used += FILE_OVERHEAD + name_length + if is_new { contents.len() } else { 0 };
            self.file_count += 1;
        }
        self.bytes = used;
        if used > quota { Err(exceeded(quota)) } else { Ok(()) }
    }
}

pub(crate) fn exceeded(quota: usize) -> io::Error {
    let message =
        format!("in the sandbox, a program's files may hold {} MiB together", quota >> 20);
    io::Error::new(io::ErrorKind::StorageFull, message)
}
