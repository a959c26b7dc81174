//! A database for analysing many files one after another, as `blockscope check` does.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_analysis::{Database, Diagnostic, File, header};
use blockscope_message::Message;
use blockscope_tree::{Language, ParseOptions};
use rustc_hash::FxHashMap;

use crate::{
    Context, Expanded, FileSystem, Includes, LibraryCache, LibraryStore, Role, Settings,
    SettingsFinder, SourceFile, UnitCache, UnitSources, UnitStore, load_libraries, load_units,
};

/// With more bytes of units than this, a file in another folder gets a new database.
const MAX_UNIT_BYTES: usize = 4 << 20;

/// Consecutive files with the same settings share the analysis of their libraries and units.
#[derive(Default)]
pub struct Project {
    db: Database,
    /// The one search path whose libraries are in the database.
    search_path: Vec<PathBuf>,
    library_cache: LibraryCache,
    libraries_by_path: FxHashMap<PathBuf, File>,
    /// Has no overrides, since a flag such as `--spelling` describes the program, not its libraries.
    library_settings: SettingsFinder,
    unit_cache: UnitCache,
    /// The units, and the other Pascal files that a search for units has opened.
    pascal_by_path: FxHashMap<PathBuf, File>,
    /// The settings file under which those were read.
    settings_path: Option<PathBuf>,
    /// The file that was opened last, as its path was given.
    current: PathBuf,
    /// The size of the libraries and units.
    shared_bytes: usize,
    program_bytes: usize,
    includes: Includes,
    encoding_notes: Vec<Message>,
}

/// A file that was asked for, which may be only a part of the file that is analysed.
pub struct Document {
    pub file: File,
    pub role: Role,
    /// The index of its first part in the source of `file`.
    pub part: usize,
}

impl Project {
    /// Adds a file with its libraries or units. This invalidates the `File`s that earlier calls returned.
    pub fn open(
        &mut self,
        fs: &dyn FileSystem,
        source: &SourceFile,
        settings: &Settings,
    ) -> Result<File, Message> {
        self.encoding_notes.extend(source.encoding_note());
        let (text, options) = (Arc::new(source.file_text()), source.parse_options(settings)?);
        let expanded = self.includes.expand(fs, text, options, settings);
        self.add(fs, expanded, settings)
    }

    /// The same, but for an include file it adds the file that includes it.
    pub fn open_document(
        &mut self,
        fs: &dyn FileSystem,
        source: &SourceFile,
        settings: &Settings,
    ) -> Result<Document, Message> {
        self.encoding_notes.extend(source.encoding_note());
        let (text, options) = (Arc::new(source.file_text()), source.parse_options(settings)?);
        let Context { role, expanded, part } =
            self.includes.context_of(fs, text, options, settings);
        Ok(Document { file: self.add(fs, expanded, settings)?, role, part })
    }

    fn add(
        &mut self,
        fs: &dyn FileSystem,
        Expanded { source, options }: Expanded,
        settings: &Settings,
    ) -> Result<File, Message> {
        let search_path = settings.search_path(options.language);
        let (path, size) = (source.own_file().path.clone(), source.text.len());
        let absolute = fs.absolute(&path);
        if self.needs_new_database(&path, &absolute, settings, search_path) {
            let unit_cache = std::mem::take(&mut self.unit_cache).without_files();
            let (search_path, includes) =
                (search_path.to_vec(), std::mem::take(&mut self.includes));
            let encoding_notes = std::mem::take(&mut self.encoding_notes);
            *self =
                Project { search_path, unit_cache, includes, encoding_notes, ..Project::default() };
        }
        (self.current, self.settings_path) = (path, settings.path.clone());
        let libraries = load_libraries(self, fs, settings, options.language);
        if let Some(error) = libraries.error {
            return Err(error);
        }
        let library = self.libraries_by_path.get(&absolute).filter(|_| !search_path.is_empty());
        let file = match library.or(self.pascal_by_path.get(&absolute)) {
            Some(&file) => {
                file.replace_source(&mut self.db, source, options);
                file
            }
            // Setting the libraries afterwards would start a new revision, in which salsa would have
            // to validate all its memos again.
            None => File::from_source(&self.db, source, options, libraries.files),
        };
        if header(&self.db, file).is_unit {
            if self.pascal_by_path.insert(absolute, file).is_none() {
                self.shared_bytes += size;
            }
        } else {
            self.program_bytes += size + 1;
            self.unit_cache.unlink();
        }
        load_units(self, fs, file, settings);
        Ok(file)
    }

    /// salsa never frees an input, so memory is bounded by starting a new database.
    fn needs_new_database(
        &self,
        path: &Path,
        absolute: &Path,
        settings: &Settings,
        search_path: &[PathBuf],
    ) -> bool {
        let has_units = !self.pascal_by_path.is_empty();
        // The factor amortises the cost of analysing the libraries and units again.
        self.program_bytes > 4 * self.shared_bytes
            || !search_path.is_empty() && search_path != self.search_path
            || has_units && settings.path != self.settings_path
            || has_units
                && self.shared_bytes > MAX_UNIT_BYTES
                && path.parent() != self.current.parent()
            || self.pascal_by_path.get(absolute).is_some_and(|it| it.path(&self.db) != path)
    }

    /// A file's errors and lints.
    pub fn check(&self, file: File, settings: &Settings) -> Vec<Diagnostic> {
        blockscope_lints::check(&self.db, file, &settings.levels)
    }

    /// The same for a document. An include file gets only those that are in it.
    pub fn check_document(&self, document: &Document, settings: &Settings) -> Vec<Diagnostic> {
        if document.role == Role::Fragment {
            return Vec::new();
        }
        let source = document.file.source(&self.db);
        let own = source.part(document.part).file_index();
        let mut found = self.check(document.file, settings);
        found.retain(|it| own == 0 || source.part_at(it.range).file_index() == own);
        found
    }

    /// The [notes](SourceFile::encoding_note) on the files that were read since the last call.
    pub fn take_encoding_notes(&mut self) -> Vec<Message> {
        self.encoding_notes.drain(..).chain(self.includes.encoding_notes.drain(..)).collect()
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
        self.encoding_notes.extend(source.encoding_note());
        let options = ParseOptions { spelling: settings.spelling, ..ParseOptions::new(language) };
        let file = File::new(&self.db, &source.path, &source.text, options);
        self.libraries_by_path.insert(fs.absolute(path), file);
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

impl UnitStore for Project {
    fn db(&self) -> &Database {
        &self.db
    }

    fn unit_cache(&mut self) -> &mut UnitCache {
        &mut self.unit_cache
    }

    /// A unit is read under the settings of the file that uses it, as a compiler would read it.
    fn open_pascal(
        &mut self,
        fs: &dyn FileSystem,
        path: &Path,
        settings: &Settings,
    ) -> Result<File, Message> {
        if let Some(&file) = self.pascal_by_path.get(path) {
            return Ok(file);
        }
        let source =
            SourceFile::read(fs, &fs.display_path_like(path, &self.current), settings.encoding)?;
        self.encoding_notes.extend(source.encoding_note());
        let options = ParseOptions {
            code_page: source.encoding.code_page(),
            ..settings.parse_options_as(Language::Pascal)
        };
        let Expanded { source, options } =
            self.includes.expand(fs, Arc::new(source.file_text()), options, settings);
        self.shared_bytes += source.text.len();
        let file = File::from_source(&self.db, source, options, Arc::default());
        self.pascal_by_path.insert(path.to_owned(), file);
        Ok(file)
    }

    fn set_units(&mut self, file: File, sources: &UnitSources) {
        file.use_units(&mut self.db, sources);
    }
}
