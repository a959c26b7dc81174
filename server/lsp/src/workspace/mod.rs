//! The files that the server knows: open documents, their libraries and units, and the rest of the folders.

mod changes;
mod disk;
mod fingerprint;
mod includes;
mod paths;
mod units;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_analysis::{Database, File, Header, bodies, header};
use blockscope_ir::{ColumnUnit, FileText};
use blockscope_message::Message;
use blockscope_project::Settings;
use blockscope_tree::{CodePage, Encoding, Language, ParseOptions};
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

pub(crate) use self::disk::sources_in;
use self::disk::{FileStamp, ScanCache};
pub(crate) use self::fingerprint::Fingerprint;
pub(crate) use self::includes::Document;
use self::includes::Inclusion;
pub(crate) use self::paths::path_of;

#[derive(Default)]
pub(crate) struct Workspace {
    db: Database,
    pub(crate) folders: Vec<PathBuf>,
    /// Under every path by which a file has been reached, and under its real one.
    by_path: FxHashMap<PathBuf, File>,
    states: FxHashMap<File, FileState>,
    open: BTreeMap<PathBuf, File>,
    scan: ScanCache,
    /// Whether the text of a closed file looked like a unit, when it had this stamp.
    unit_guesses: FxHashMap<PathBuf, (FileStamp, bool)>,
    revision: u64,
}

pub(crate) struct FileState {
    /// As the client spells it, if it has ever opened the file.
    pub(crate) uri: Url,
    /// `Some` while the document is open.
    pub(crate) version: Option<i32>,
    pub(crate) settings: Arc<Settings>,
    /// Why its settings or libraries could not be read.
    pub(crate) error: Option<Message>,
    /// The encoding of an open document's file, if it decodes without loss and is not UTF-8.
    pub(crate) non_utf8_encoding: Option<Encoding>,
    /// Where its settings are looked for.
    path: PathBuf,
    /// From the client's `languageId`.
    language: Option<Language>,
    /// The state of the file on disk when it was read.
    stamp: Option<FileStamp>,
    /// The code page of the file on disk, even while the document is open.
    code_page: Option<CodePage>,
    /// Counts the changes to its text that the stamp may not show.
    generation: u64,
    inclusion: Inclusion,
}

impl FileState {
    /// Forces a reload, even if the stamp is unchanged.
    fn invalidate(&mut self) {
        self.stamp = None;
        self.generation += 1;
    }
}

impl Workspace {
    pub(crate) fn db(&self) -> &Database {
        &self.db
    }

    /// Grows with every change that can alter an answer.
    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    pub(crate) fn state(&self, file: File) -> &FileState {
        &self.states[&file]
    }

    pub(crate) fn documents(&self) -> impl Iterator<Item = File> {
        self.open.values().copied()
    }

    pub(crate) fn document(&self, uri: &Url) -> Option<File> {
        self.open.get(&path_of(uri)).copied()
    }

    /// An open document, or else the file on disk.
    pub(crate) fn find(&mut self, uri: &Url) -> Option<File> {
        let path = path_of(uri);
        self.document(uri)
            .or_else(|| (path.is_absolute() && path.is_file()).then(|| self.load(&path)))
    }

    pub(crate) fn open(&mut self, document: TextDocumentItem) -> File {
        let path = path_of(&document.uri);
        let mut file = self.file_at(&path);
        if self.state(file).version.is_some() && self.open.get(&path) != Some(&file) {
            // The same file is open under another name, and each document has its own text.
            file = self.add(&path);
        }
        // An untitled document uses the settings of the first workspace folder.
        let settings_path = match self.folders.first() {
            Some(folder) if path.is_relative() => folder.join("untitled"),
            _ => path.clone(),
        };
        self.open.insert(path, file);
        let state = self.state_mut(file);
        (state.uri, state.path, state.version) =
            (document.uri, settings_path, Some(document.version));
        state.language = Language::from_name(&document.language_id);
        state.invalidate();
        let old_header = header(&self.db, file).clone();
        self.read_settings(file);
        self.read_encoding(file, &document.text);
        self.set_text(file, &document.text);
        if self.is_shared(file) {
            self.relink_if_changed(file, &old_header);
        }
        self.link(file);
        self.update_includers(file);
        self.find_includer(file);
        file
    }

    pub(crate) fn change(
        &mut self,
        file: File,
        version: i32,
        changes: &[TextDocumentContentChangeEvent],
        unit: ColumnUnit,
    ) {
        let state = self.state_mut(file);
        state.version = Some(version);
        state.generation += 1;
        self.revision += 1;
        let old_header = header(&self.db, file).clone();
        match changes::apply(&mut self.db, file, changes, unit) {
            Some(text) => self.set_own_text(file, text),
            None => self.expand(file),
        }
        self.relink_if_changed(file, &old_header);
        self.update_includers(file);
        // The editor may have read the file again in another encoding.
        let mut non_ascii =
            changes.iter().flat_map(|it| it.text.chars()).filter(|it| !it.is_ascii());
        if let Some(known) = self.state(file).code_page.map(CodePage::upper_half)
            && non_ascii.any(|it| !known.contains(&it))
        {
            self.state_mut(file).invalidate();
            self.read_text(file);
        }
    }

    /// Looks for units again, if a file's name or its `uses` clauses have changed.
    fn relink_if_changed(&mut self, file: File, old: &Header) {
        match header(&self.db, file) == old {
            true => {}
            false if self.is_shared(file) => self.refresh(),
            false => self.link_units(file),
        }
    }

    pub(crate) fn close(&mut self, uri: &Url) -> Option<File> {
        let file = self.open.remove(&path_of(uri))?;
        let state = self.state_mut(file);
        (state.version, state.language, state.non_utf8_encoding) = (None, None, None);
        state.invalidate();
        if self.is_watched(file) {
            let old_header = header(&self.db, file).clone();
            self.read_text(file);
            self.relink_if_changed(file, &old_header);
        }
        self.forget_unsaved_text(file);
        self.release(file);
        Some(file)
    }

    /// Frees the text of a file and what is known about it, unless other files need it.
    pub(crate) fn release(&mut self, file: File) {
        for file in [file].into_iter().chain(self.includer(file)) {
            // A user of units would have to be analysed again after each edit of one of them.
            if !self.is_watched(file) && !self.has_own_units(file) {
                self.state_mut(file).stamp = None;
                self.set_text(file, "");
                // salsa frees the old results only when the query runs again on the new text.
                _ = bodies(&self.db, file);
            }
        }
    }

    fn state_mut(&mut self, file: File) -> &mut FileState {
        self.states.get_mut(&file).expect("every file has a state")
    }

    /// The one file for a path, which is empty when it is new. The database never frees a file.
    fn file_at(&mut self, path: &Path) -> File {
        if let Some(&file) = self.by_path.get(path) {
            return file;
        }
        let real = path.canonicalize().ok().filter(|real| real != path && path.is_absolute());
        let known = real.as_ref().and_then(|real| self.by_path.get(real).copied());
        let file = known.unwrap_or_else(|| self.add(path));
        self.by_path.extend(real.into_iter().chain([path.to_owned()]).map(|path| (path, file)));
        file
    }

    fn add(&mut self, path: &Path) -> File {
        let file = File::new(&self.db, path, "", ParseOptions::default());
        let uri = Url::from_file_path(path).or_else(|()| Url::parse("untitled:"));
        let state = FileState {
            uri: uri.expect("the fallback is a valid URI"),
            version: None,
            settings: Arc::default(),
            error: None,
            path: path.to_owned(),
            language: None,
            stamp: None,
            code_page: None,
            non_utf8_encoding: None,
            generation: 0,
            inclusion: Inclusion::default(),
        };
        self.states.insert(file, state);
        self.by_path.insert(path.to_owned(), file);
        file
    }

    fn options(&self, file: File) -> ParseOptions {
        let FileState { settings, language, code_page, .. } = self.state(file);
        let language = language.or_else(|| settings.language_of(file.path(&self.db)));
        ParseOptions {
            has_unchecked_variants: !settings.variant_checks,
            language: language.unwrap_or_default(),
            spelling: settings.spelling,
            dialect: settings.dialect,
            code_page: *code_page,
            predefined: settings.predefined(),
        }
    }

    fn set_text(&mut self, file: File, text: &str) {
        let path = file.path(&self.db).to_owned();
        self.set_own_text(file, Arc::new(FileText::new(path, text.into())));
    }
}
