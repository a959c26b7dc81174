//! Finds the Pascal units that a file could list, and the files near a unit that may use it.

use std::path::{Path, PathBuf};

use blockscope_analysis::{File, header};
use blockscope_disk::Disk;
use blockscope_project::{SourceFile, UnitStore, programs_using, unit_candidates};
use blockscope_tree::Language;
use blockscope_tree::pascal::name_key;
use rustc_hash::FxHashSet;

use super::Workspace;
use super::disk::stamp_of;

impl Workspace {
    /// The units on a file's search path, each name once.
    pub(crate) fn available_units(&mut self, file: File) -> Vec<File> {
        if self.options(file).language != Language::Pascal || file.path(&self.db).is_relative() {
            return Vec::new();
        }
        let settings = self.state(file).settings.clone();
        let (mut units, mut keys) = (Vec::new(), FxHashSet::default());
        for path in unit_candidates(self, &Disk, file, &settings) {
            if self.may_be_unit(&path)
                && let Ok(unit) = self.open_pascal(&Disk, &path, &settings)
                && let Some(stem) = path.file_stem().and_then(|it| it.to_str())
                && header(&self.db, unit).is_found_under(&name_key(stem))
                && keys.insert(header(&self.db, unit).key.clone())
            {
                self.link_units(unit);
                units.push(unit);
            }
        }
        units
    }

    /// A quick test, which keeps the unrelated programs of a large folder out of the database.
    fn may_be_unit(&mut self, path: &Path) -> bool {
        if let Some(&file) = self.by_path.get(path).filter(|&&it| self.is_watched(it)) {
            return header(&self.db, file).is_unit;
        }
        let Some(stamp) = stamp_of(path) else { return false };
        if self.unit_guesses.get(path).is_none_or(|(known, _)| *known != stamp) {
            let source = SourceFile::read(&Disk, path, None);
            let guess = source.is_ok_and(|it| it.text.to_ascii_lowercase().contains("interface"));
            self.unit_guesses.insert(path.to_owned(), (stamp, guess));
        }
        self.unit_guesses[path].1
    }

    /// The possible users of the units that the open documents are or use. They need not be in any
    /// folder of the workspace.
    pub(super) fn files_near_units(&mut self) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        for file in Vec::from_iter(self.documents().map(|it| self.document_of(it).file)) {
            let (is_unit, settings) =
                (header(&self.db, file).is_unit, self.state(file).settings.clone());
            if is_unit || self.has_own_units(file) {
                paths.extend(unit_candidates(self, &Disk, file, &settings));
            }
            if is_unit {
                let programs = programs_using(self, &Disk, file, &settings);
                paths.extend(programs.iter().map(|it| it.path(&self.db).to_owned()));
            }
        }
        paths.sort();
        paths.dedup();
        paths
    }

    pub(super) fn has_own_units(&self, file: File) -> bool {
        file.unit_sources(&self.db).iter().any(|it| it.1.file().is_some())
    }
}
