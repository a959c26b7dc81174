//! Undoes the changes that a discarded future has made to files.
//!
//! A checkpoint holds the contents of the files that the run had used by then. So only a file's
//! state before the run first changed it has to be kept here.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use crate::store::Change;
use crate::{Backup, FileContents, FileStore};

#[derive(Default)]
pub(crate) struct Backups(BTreeMap<PathBuf, ChangedFile>);

struct ChangedFile {
    original: Backup,
    /// The events that changed it first and last.
    first_event: u64,
    last_event: u64,
    first_removal: Option<u64>,
}

impl Backups {
    /// Makes a change to a file as the event with this number.
    pub(crate) fn record(
        &mut self,
        files: &mut dyn FileStore,
        path: &Path,
        event: u64,
        change: Change<'_>,
    ) -> io::Result<()> {
        let removal = (change == Change::Remove).then_some(event);
        if let Some(changed) = self.0.get_mut(path) {
            changed.last_event = event;
            change.apply(files, path)?;
            changed.first_removal = changed.first_removal.or(removal);
            return Ok(());
        }
        let original = files.back_up(path);
        change.apply(files, path)?;
        let changed =
            ChangedFile { original, first_event: event, last_event: event, first_removal: removal };
        self.0.insert(path.to_owned(), changed);
        Ok(())
    }

    /// Undoes the events from `now` on. `known` holds the files that the run had at that moment.
    ///
    /// It restores all the files that it can, and returns the first error.
    pub(crate) fn undo(
        &mut self,
        files: &mut dyn FileStore,
        now: u64,
        known: &BTreeMap<PathBuf, FileContents>,
    ) -> io::Result<()> {
        let mut to_undo = Vec::from_iter(self.0.iter_mut().filter(|(_, it)| it.last_event >= now));
        // Two names may mean one file, so the oldest backup is restored last.
        to_undo.sort_by_key(|(_, it)| std::cmp::Reverse(it.first_event));
        let mut outcome = Ok(());
        for (path, changed) in to_undo {
            outcome =
                outcome.and(changed.undo(files, path, now, known.get(path)).map_err(|error| {
                    io::Error::new(error.kind(), format!("{}: {error}", path.display()))
                }));
        }
        self.0.retain(|_, it| it.first_event < now);
        outcome
    }
}

impl ChangedFile {
    fn undo(
        &mut self,
        files: &mut dyn FileStore,
        path: &Path,
        now: u64,
        known: Option<&FileContents>,
    ) -> io::Result<()> {
        let is_removal_undone = self.first_removal.take_if(|event| *event >= now).is_some();
        self.last_event = now.saturating_sub(1);
        let wanted = match &self.original {
            Backup::Special => return Ok(()),
            _ if self.first_event < now => known,
            Backup::Contents(contents) => Some(contents),
            Backup::Absent => None,
            Backup::Unreadable(reason) => return Err(io::Error::other(reason.clone())),
        };
        let Some(contents) = wanted else {
            return match files.remove(path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
                outcome => outcome,
            };
        };
        if is_removal_undone {
            files.undo_removal(path)?;
        }
        files.restore(path, contents)
    }
}
