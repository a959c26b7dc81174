//! A fingerprint that tells whether a file's diagnostics may have changed, without reading the
//! file.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use blockscope_analysis::{File, UnitSource};
use blockscope_lints::Levels;
use blockscope_message::Message;
use blockscope_tree::ParseOptions;
use rustc_hash::FxHashSet;

use super::Workspace;
use super::disk::stamp_of;

/// What a file's diagnostics depend on.
#[derive(PartialEq)]
pub(crate) struct Fingerprint {
    /// A hash of the state of the file and of its libraries and units.
    texts: u64,
    levels: Levels,
    error: Option<String>,
}

impl Workspace {
    pub(crate) fn fingerprint(&mut self, path: &Path) -> (File, Fingerprint) {
        let file = self.open.get(path).copied().unwrap_or_else(|| self.file_at(path));
        if self.state(file).version.is_none() {
            self.read_settings(file);
            self.link(file);
        }
        let mut hasher = DefaultHasher::new();
        for &file in self.with_units(file).iter().chain(file.libraries(&self.db)) {
            let state = self.state(file);
            // A missing unit may have been added to one of these folders.
            if file.unit_sources(&self.db).iter().any(|it| it.1 == UnitSource::Missing) {
                let folders = state.settings.unit_paths.iter().map(|it| &**it);
                for folder in folders.chain(state.path.parent()) {
                    folder.metadata().and_then(|it| it.modified()).ok().hash(&mut hasher);
                }
            }
            let stamp = if self.is_watched(file) { state.stamp } else { stamp_of(&state.path) };
            // The code page is known only once the file is read, and the stamp covers it.
            let options = ParseOptions { code_page: None, ..self.options(file) };
            (file, state.generation, stamp, options).hash(&mut hasher);
            for path in self.include_dependencies(file) {
                let generation = self.by_path.get(path).map(|it| self.state(*it).generation);
                let stamp = path.metadata().ok().map(|it| (it.modified().ok(), it.len()));
                (generation, stamp).hash(&mut hasher);
            }
        }
        let state = self.state(file);
        let fingerprint = Fingerprint {
            texts: hasher.finish(),
            levels: state.settings.levels.clone(),
            error: state.error.as_ref().map(Message::concise),
        };
        (file, fingerprint)
    }

    /// A file and the units that it reached when it was last loaded.
    fn with_units(&self, file: File) -> Vec<File> {
        let (mut files, mut seen, mut next) = (vec![file], FxHashSet::from_iter([file]), 0);
        while let Some(&user) = files.get(next) {
            for (_, source) in user.unit_sources(&self.db) {
                files.extend(source.file().filter(|&unit| seen.insert(unit)));
            }
            next += 1;
        }
        files
    }

    /// Brings a file's text into the database, and says whether it could be read.
    pub(crate) fn fetch(&mut self, file: File) -> bool {
        if !self.is_watched(file) {
            self.read_text(file);
            self.find_includer(file);
        }
        self.link_units(file);
        let state = self.state(file);
        state.version.is_some() || state.stamp.is_some()
    }

    /// Whether the periodic scan keeps a file up to date.
    pub(super) fn is_watched(&self, file: File) -> bool {
        self.state(file).version.is_some() || self.is_shared(file) || self.is_includer(file)
    }
}
