//! Keeps settings, libraries, units and closed files in sync with the disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use blockscope_analysis::{Database, File, header};
use blockscope_disk::{Disk, Excludes, absolute, find_sources};
use blockscope_message::Message;
use blockscope_project::{
    FileSystem, Includes, Libraries, LibraryCache, LibraryStore, Overrides, Settings,
    SettingsFinder, SourceFile, UnitCache, UnitSources, UnitStore, load_libraries, load_units,
};
use blockscope_tree::{Encoding, Language};
use rustc_hash::FxHashSet;
use tower_lsp::lsp_types::Url;

use super::{Workspace, path_of};

/// When a file was last written, and how long it is.
pub(super) type FileStamp = (Option<SystemTime>, u64);

pub(super) fn stamp_of(path: &Path) -> Option<FileStamp> {
    // Reading a pipe would block.
    let metadata = path.metadata().ok().filter(|it| it.is_file());
    metadata.map(|it| (it.modified().ok(), it.len()))
}

/// The files that `blockscope check` takes from some folders, sorted.
pub(crate) fn sources_in(mut folders: Vec<PathBuf>) -> Vec<PathBuf> {
    folders.sort();
    folders.dedup_by(|inner, outer| inner.starts_with(outer));
    folders.retain(|folder| folder.is_dir());
    let sources = find_sources(&folders, &Excludes::default(), &Overrides::default());
    let mut paths: Vec<_> = sources.files.iter().map(|(path, _)| absolute(path)).collect();
    paths.sort();
    paths
}

/// The settings, libraries and units that the current scan of the disk has found.
#[derive(Default)]
pub(super) struct ScanCache {
    finder: SettingsFinder,
    libraries: LibraryCache,
    units: UnitCache,
    /// The Pascal files that a search for units has read.
    opened: FxHashSet<File>,
    pub(super) includes: Includes,
}

impl ScanCache {
    fn clear(&mut self) {
        self.finder = SettingsFinder::default();
        self.libraries.invalidate();
        (self.units, self.opened, self.includes) = Default::default();
    }
}

impl Workspace {
    /// Whether other files may depend on a file: it is a library or a unit, or was tried as one.
    pub(crate) fn is_shared(&self, file: File) -> bool {
        self.scan.libraries.contains(file)
            || self.scan.units.contains(file)
            || self.scan.opened.contains(&file)
    }

    /// Makes the next scan read a file, even if its stamp is unchanged.
    pub(crate) fn invalidate(&mut self, uri: &Url) {
        if let Some(&file) = self.by_path.get(&path_of(uri)) {
            self.state_mut(file).invalidate();
        }
    }

    /// Scans the settings, libraries and units of the open documents.
    pub(crate) fn refresh(&mut self) {
        self.scan.clear();
        let documents: Vec<_> = self.documents().collect();
        self.update(&documents);
    }

    /// The open documents, the source files of the folders and projects, and their libraries and units.
    pub(crate) fn all_files(&mut self) -> Vec<File> {
        let projects =
            self.documents().filter_map(|it| self.state(it).settings.path.as_ref()?.parent());
        let mut paths =
            sources_in(projects.map(Path::to_owned).chain(self.folders.clone()).collect());
        paths.extend(self.files_near_units());
        let mut files: Vec<_> = self.documents().collect();
        files.extend(paths.iter().map(|path| self.file_at(path)));
        self.scan.clear();
        self.update(&files);
        files.extend(self.scan.libraries.files().chain(self.scan.units.files()));
        files.iter_mut().for_each(|file| *file = self.document_of(*file).file);
        files.sort_by_key(|file| file.path(&self.db));
        files.dedup();
        files
    }

    pub(super) fn load(&mut self, path: &Path) -> File {
        let file = self.file_at(path);
        self.update(&[file]);
        file
    }

    fn update(&mut self, files: &[File]) {
        // All libraries are loaded before any file is linked, because a library keeps the list that
        // it belongs to instead of the one from its own settings.
        for &file in files {
            self.read_settings(file);
            self.read_text(file);
            self.libraries_of(file);
        }
        // A unit keeps the units that its first user finds for it, and a program knows best.
        let mut files = files.to_vec();
        files.sort_by_key(|&file| header(&self.db, file).is_unit);
        files.iter().for_each(|&file| self.link(file));
        files.iter().for_each(|&file| self.find_includer(file));
    }

    /// If the settings have an error, the last valid ones stay in force.
    pub(super) fn read_settings(&mut self, file: File) {
        let Ok(settings) = self.find_settings(file) else { return };
        self.revision += u64::from(self.state(file).settings.levels != settings.levels);
        let state = self.state_mut(file);
        if state.settings.encoding != settings.encoding {
            state.invalidate();
        }
        state.settings = settings;
    }

    fn find_settings(&mut self, file: File) -> Result<Arc<Settings>, Message> {
        let path = &self.states[&file].path;
        if path.is_absolute() { self.scan.finder.for_file(&Disk, path) } else { Ok(Arc::default()) }
    }

    /// Reloads a closed file that has changed, and reparses any file whose parse options or include
    /// files have changed.
    pub(super) fn read_text(&mut self, file: File) {
        let (state, known) = (self.state(file), file.source(&self.db).own_file().clone());
        if state.version.is_some() {
            self.read_encoding(file, &known.text);
        } else if state.stamp.is_none() || state.stamp != stamp_of(&state.path) {
            let source = self.read(file);
            self.state_mut(file).code_page = source.as_ref().and_then(|it| it.encoding.code_page());
            return self.set_text(file, source.as_ref().map_or("", |it| &it.text));
        }
        if file.parse(&self.db).options() != self.options(file) {
            self.set_own_text(file, known);
        } else {
            self.expand(file);
        }
    }

    /// The client sends text and no encoding, so an open document has that of its file on disk.
    pub(super) fn read_encoding(&mut self, file: File, editor_text: &str) {
        let state = self.state(file);
        if file.path(&self.db).is_relative() || state.stamp == stamp_of(&state.path) {
            return;
        }
        let Some(saved) = self.read(file) else { return };
        let is_lossless = !saved.text.contains(char::REPLACEMENT_CHARACTER);
        let other =
            Some(saved.encoding).filter(|&it| is_lossless && it.name() != Encoding::UTF8.name());
        self.revision += u64::from(self.state(file).non_utf8_encoding != other);
        let state = self.state_mut(file);
        state.code_page =
            saved.encoding.code_page().map(|it| it.as_shown(&saved.text, editor_text));
        state.non_utf8_encoding = other;
    }

    /// Reads a file, and notes its stamp if that succeeds.
    fn read(&mut self, file: File) -> Option<SourceFile> {
        let state = self.state_mut(file);
        let stamp = stamp_of(&state.path);
        let source =
            stamp.and_then(|_| SourceFile::read(&Disk, &state.path, state.settings.encoding).ok());
        state.stamp = stamp.filter(|_| source.is_some());
        source
    }

    /// Gives a file its libraries and units, and notes what is wrong with them or with its settings.
    pub(super) fn link(&mut self, file: File) {
        let libraries = self.libraries_of(file);
        if !self.scan.libraries.contains(file) {
            self.set_libraries(file, &libraries.files);
        }
        self.link_units(file);
        let error = self.find_settings(file).err().or(libraries.error);
        let text = |error: &Option<Message>| error.as_ref().map(Message::concise);
        self.revision += u64::from(text(&self.state(file).error) != text(&error));
        self.state_mut(file).error = error;
    }

    /// A closed file whose text is not loaded keeps the units that it had.
    pub(super) fn link_units(&mut self, file: File) {
        let state = self.state(file);
        if state.version.is_some() || state.stamp.is_some() {
            let settings = state.settings.clone();
            load_units(self, &Disk, file, &settings);
        }
    }

    fn libraries_of(&mut self, file: File) -> Libraries {
        let (settings, language) = (self.state(file).settings.clone(), self.options(file).language);
        load_libraries(self, &Disk, &settings, language)
    }
}

impl LibraryStore for Workspace {
    fn library_cache(&mut self) -> &mut LibraryCache {
        &mut self.scan.libraries
    }

    fn open_library(
        &mut self,
        fs: &dyn FileSystem,
        path: &Path,
        _: Language,
    ) -> (File, Option<Message>) {
        let file = self.file_at(&fs.absolute(path));
        if !self.scan.libraries.contains(file) {
            self.read_settings(file);
            self.read_text(file);
        }
        let state = self.state(file);
        let error = (state.version.is_none() && state.stamp.is_none())
            .then(|| Message::error(format!("cannot read the library `{}`", state.path.display())));
        (file, error)
    }

    fn set_libraries(&mut self, file: File, libraries: &Arc<[File]>) {
        let old = file.libraries(&self.db);
        if !std::ptr::eq(old, &**libraries) && old != &**libraries {
            file.use_libraries(&mut self.db, libraries.clone());
            self.revision += 1;
        }
    }
}

impl UnitStore for Workspace {
    fn db(&self) -> &Database {
        &self.db
    }

    fn unit_cache(&mut self) -> &mut UnitCache {
        &mut self.scan.units
    }

    /// A unit is read under its own settings, since it has one text for all its users.
    fn open_pascal(
        &mut self,
        fs: &dyn FileSystem,
        path: &Path,
        _: &Settings,
    ) -> Result<File, Message> {
        let file = self.file_at(path);
        if self.scan.opened.insert(file) {
            self.state_mut(file).language.get_or_insert(Language::Pascal);
            self.read_settings(file);
            self.read_text(file);
        }
        let state = self.state(file);
        if state.version.is_none() && state.stamp.is_none() {
            SourceFile::read(fs, path, state.settings.encoding)?;
        }
        Ok(file)
    }

    fn set_units(&mut self, file: File, sources: &UnitSources) {
        self.revision += u64::from(file.use_units(&mut self.db, sources));
    }
}
