//! The errors of the Pascal units that a checked file needs, but that are not checked themselves.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use blockscope_analysis::{Db, Diagnostic, File, Severity, UsedUnit, diagnostics, used_units};
use blockscope_disk::absolute;

use crate::batch::Batch;

/// The files that get a report of their own.
pub(super) struct CheckedFiles(HashSet<PathBuf>);

impl CheckedFiles {
    pub(super) fn of(batch: &Batch) -> CheckedFiles {
        CheckedFiles(batch.inputs.iter().map(|input| real_path(&input.path)).collect())
    }

    /// The search stops at a checked unit, whose own report covers the units that it reaches.
    pub(super) fn errors_of_other_units(&self, db: &dyn Db, file: File) -> Vec<Diagnostic> {
        let (mut files, mut seen, mut next) = (vec![file], HashSet::from([file]), 0);
        while let Some(&user) = files.get(next) {
            let units = used_units(db, user).iter().filter_map(UsedUnit::file);
            files.extend(
                units.filter(|&it| seen.insert(it) && !self.0.contains(&real_path(it.path(db)))),
            );
            next += 1;
        }
        let found = files[1..].iter().flat_map(|&unit| diagnostics(db, unit));
        found.filter(|it| it.severity == Severity::Error).collect()
    }
}

fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| absolute(path))
}
