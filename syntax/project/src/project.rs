//! A database for analysing many files one after another, as `blockscope check` does.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_analysis::{Database, Diagnostic, File};
use blockscope_message::Message;
use blockscope_tree::{Language, ParseOptions};
use rustc_hash::FxHashMap;

use crate::{
    FileSystem, LibraryCache, LibraryStore, Settings, SettingsFinder, SourceFile, load_libraries,
};

/// Consecutive files with the same search path share the analysis of their libraries.
#[derive(Default)]
pub struct Project {
    db: Database,
    /// The one search path whose libraries are in the database.
    search_path: Vec<PathBuf>,
    library_cache: LibraryCache,
    libraries_by_path: FxHashMap<PathBuf, File>,
    /// Has no overrides, since a flag such as `--spelling` describes the program, not its libraries.
    library_settings: SettingsFinder,
    library_bytes: usize,
    program_bytes: usize,
}

impl Project {
    /// Adds a file with its libraries. This invalidates the `File`s that earlier calls returned.
    pub fn open(
        &mut self,
        fs: &dyn FileSystem,
        source: &SourceFile,
        settings: &Settings,
    ) -> Result<File, Message> {
        let code_page = source.encoding.code_page();
        let options = ParseOptions { code_page, ..settings.parse_options(&source.path)? };
        let search_path = settings.search_path(options.language);
        // salsa never frees an input, so memory is bounded by starting a new database. The factor
        // amortises the cost of analysing the libraries again.
        let is_full = self.program_bytes > 4 * self.library_bytes;
        if is_full || (!search_path.is_empty() && search_path != self.search_path) {
            *self = Project { search_path: search_path.to_vec(), ..Project::default() };
        }
        let libraries = load_libraries(self, fs, settings, options.language);
        if let Some(error) = libraries.error {
            return Err(error);
        }
        if !search_path.is_empty()
            && let Some(&library) = self.libraries_by_path.get(&fs.absolute(&source.path))
        {
            library.replace(&mut self.db, &source.text, options);
            return Ok(library);
        }
        self.program_bytes += source.text.len() + 1;
        let parse = blockscope_tree::parse(&source.text, options);
        // Setting the libraries afterwards would start a new revision, in which salsa would have
        // to validate all its memos again.
        let (path, text) = (source.path.clone(), Arc::new(source.source()));
        Ok(File::from_parts(&self.db, path, text, parse, libraries.files))
    }

    /// A file's errors and lints.
    pub fn check(&self, file: File, settings: &Settings) -> Vec<Diagnostic> {
        blockscope_lints::check(&self.db, file, &settings.levels)
    }

    /// Replaces a file's text in the database, but not in the file system.
    pub fn edit(&mut self, file: File, text: &str) {
        let options = file.parse(&self.db).options();
        file.replace(&mut self.db, text, options);
    }

    pub fn db(&self) -> &Database {
        &self.db
    }

    pub(crate) fn into_db(self) -> Database {
        self.db
    }

    fn read_library(
        &mut self,
        fs: &dyn FileSystem,
        path: &Path,
        language: Language,
    ) -> Result<File, Message> {
        let settings = self.library_settings.for_file(fs, path)?;
        let source = SourceFile::read(fs, &fs.display_path(path), settings.encoding)?;
        let options = ParseOptions { spelling: settings.spelling, ..ParseOptions::new(language) };
        let file = File::new(&self.db, &source.path, &source.text, options);
        self.libraries_by_path.insert(fs.absolute(path), file);
        self.library_bytes += source.text.len();
        Ok(file)
    }
}

impl LibraryStore for Project {
    fn library_cache(&mut self) -> &mut LibraryCache {
        &mut self.library_cache
    }

    fn open_library(
        &mut self,
        fs: &dyn FileSystem,
        path: &Path,
        language: Language,
    ) -> (File, Option<Message>) {
        match self.read_library(fs, path, language) {
            Ok(file) => (file, None),
            Err(error) => (File::new(&self.db, path, "", ParseOptions::new(language)), Some(error)),
        }
    }

    fn set_libraries(&mut self, file: File, libraries: &Arc<[File]>) {
        file.use_libraries(&mut self.db, libraries.clone());
    }
}
