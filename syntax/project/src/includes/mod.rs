//! Expands a Pascal file: finds and reads the files that it includes, and maps their places.

mod includer;
mod time;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_ir::{FileText, Source, SourceBuilder, TextRange, TextSize};
use blockscope_message::Message;
use blockscope_tree::pascal::{ExpansionHost, IncludedText, expand, may_expand};
use blockscope_tree::{CodePage, ParseOptions};
use rustc_hash::FxHashMap;

pub use self::includer::{Context, Role, may_be_included, part_of};
use crate::file_system::Listings;
use crate::{FileKind, FileSystem, Settings, SourceFile, describe_io_error};

/// What Free Pascal adds to a name without an ending, if no file has just that name.
const ENDINGS: [&str; 3] = ["inc", "pp", "pas"];

/// A text that is ready to be parsed.
pub struct Expanded {
    pub source: Source,
    /// An include file may have shown that the program is in a code page.
    pub options: ParseOptions,
}

/// Expands files, and keeps what it has read. Make a new one to see changes to the file system.
#[derive(Default)]
pub struct Includes {
    listings: Listings,
    /// By absolute path.
    texts: FxHashMap<PathBuf, Result<Decoded, String>>,
    /// For each folder that has been searched for includers, its files that include something.
    includers: FxHashMap<PathBuf, Arc<[includer::Candidate]>>,
    /// On the include files whose encoding may be wrong.
    pub(crate) encoding_notes: Vec<Message>,
}

type Decoded = (Arc<FileText>, Option<CodePage>);

impl Includes {
    /// Uses a text in place of the file at an absolute path, as for an editor's unsaved changes.
    pub fn set_text(&mut self, path: PathBuf, text: Arc<FileText>, code_page: Option<CodePage>) {
        self.texts.insert(path, Ok((text, code_page)));
    }

    /// A failure to include something is in the text, and becomes one of its syntax errors.
    pub fn expand(
        &mut self,
        fs: &dyn FileSystem,
        file: Arc<FileText>,
        options: ParseOptions,
        settings: &Settings,
    ) -> Expanded {
        if !may_expand(&file.text, options) {
            return Expanded { source: Source::new(file), options };
        }
        let mut host = Host {
            includes: self,
            fs,
            settings,
            indexes: FxHashMap::from_iter([(fs.absolute(&file.path), 0)]),
            builder: SourceBuilder::new(file.clone()),
            folders: Vec::new(),
            code_page: None,
        };
        expand(&file.text, options, &mut host);
        let code_page = options.code_page.or(host.code_page.filter(|_| file.text.is_ascii()));
        Expanded { source: host.builder.finish(), options: ParseOptions { code_page, ..options } }
    }

    fn read(
        &mut self,
        fs: &dyn FileSystem,
        path: &Path,
        settings: &Settings,
    ) -> Result<Decoded, String> {
        let read = || {
            let file = SourceFile::read(fs, path, settings.encoding).map_err(|it| it.text)?;
            let shown = SourceFile { path: fs.display_path(path), ..file.clone() };
            self.encoding_notes.extend(shown.encoding_note());
            Ok((Arc::new(file.file_text()), file.encoding.code_page()))
        };
        self.texts.entry(path.to_owned()).or_insert_with(read).clone()
    }
}

/// One expansion.
struct Host<'a> {
    includes: &'a mut Includes,
    fs: &'a dyn FileSystem,
    settings: &'a Settings,
    builder: SourceBuilder,
    /// The index of each of the builder's files, by its absolute path.
    indexes: FxHashMap<PathBuf, usize>,
    /// From `{$includepath}`.
    folders: Vec<PathBuf>,
    /// Of the first include file that has one.
    code_page: Option<CodePage>,
}

impl Host<'_> {
    fn folder_of(&self, file: &FileText) -> PathBuf {
        let mut folder = self.fs.absolute(&file.path);
        folder.pop();
        folder
    }

    /// Free Pascal looks in the current folder last. That is usually the program's own, which takes
    /// its place here, so that a program means the same wherever it is run from.
    fn search_path(&self) -> Vec<PathBuf> {
        let [first, last] =
            [self.builder.current_file(), &self.builder.files()[0]].map(|it| self.folder_of(it));
        let named = self.folders.iter().chain(&self.settings.include_paths).cloned();
        [first].into_iter().chain(named).chain([last]).collect()
    }

    /// The absolute path of an include file.
    fn search(&mut self, name: &str) -> Result<PathBuf, String> {
        let stem = name.trim_end_matches('.');
        let endings = ENDINGS.iter().filter(|_| Path::new(name).extension().is_none());
        let names = [stem.to_owned()].into_iter().chain(endings.map(|it| format!("{name}.{it}")));
        let (folders, mut problem) = (self.search_path(), None);
        for (name, folder) in
            names.flat_map(|name| folders.iter().map(move |it| (name.clone(), it)))
        {
            let found = self.includes.listings.find(self.fs, folder, Path::new(&name));
            // A file that an editor has not saved yet is in no listing.
            let path =
                found.unwrap_or_else(|| self.fs.absolute(&folder.join(name.replace('\\', "/"))));
            let reason = match self.fs.kind(&path) {
                _ if self.includes.texts.get(&path).is_some_and(Result::is_ok) => return Ok(path),
                // The compiled program has the name of its source without an ending.
                Ok(FileKind::File) if name == stem && self.is_binary(&path) => {
                    "it is not text".into()
                }
                Ok(FileKind::File) => return Ok(path),
                Ok(FileKind::Folder) => "it is a folder".to_owned(),
                Ok(FileKind::Other) => "it is a pipe or a device".to_owned(),
                Err(error) if error.kind() == ErrorKind::PermissionDenied => {
                    describe_io_error(&error)
                }
                Err(_) => continue,
            };
            problem.get_or_insert(reason);
        }
        Err(match problem {
            Some(reason) => format!("cannot include `{name}`: {reason}"),
            None => format!("cannot find the include file `{name}`"),
        })
    }

    fn is_binary(&mut self, path: &Path) -> bool {
        path.extension().is_none() && self.includes.read(self.fs, path, self.settings).is_err()
    }
}

impl ExpansionHost for Host<'_> {
    fn find(&mut self, name: &str) -> Result<IncludedText, String> {
        let path = self.search(name)?;
        if !self.indexes.contains_key(&path) {
            let (text, code_page) = self.includes.read(self.fs, &path, self.settings)?;
            self.code_page = self.code_page.or(code_page);
            let path_shown = self.fs.display_path_like(&path, &self.builder.files()[0].path);
            let text = FileText { path: path_shown, ..FileText::clone(&text) };
            self.indexes.insert(path.clone(), self.builder.add_file(Arc::new(text)));
        }
        let file = self.indexes[&path];
        Ok(IncludedText { file, text: self.builder.files()[file].text.clone() })
    }

    fn add_include_path(&mut self, folder: &str) {
        let base = self.folder_of(self.builder.current_file());
        let found = self.includes.listings.find(self.fs, &base, Path::new(folder));
        self.folders.extend(found.filter(|it| !self.folders.contains(it)));
    }

    fn enter(&mut self, file: usize) {
        self.builder.enter(file);
    }

    fn leave(&mut self) {
        self.builder.leave();
    }

    fn copy(&mut self, range: TextRange) {
        self.builder.copy(range);
    }

    fn insert(&mut self, text: &str, cause: TextRange) {
        self.builder.insert(text, cause);
    }

    fn file_name(&self) -> String {
        self.builder.current_file().name().into_owned()
    }

    fn line(&self, offset: TextSize) -> u32 {
        self.builder.current_file().lines.line_of(offset) + 1
    }

    /// When the program's file was saved, so that each analysis of it gives the same result.
    fn time(&self) -> [u32; 6] {
        time::calendar_parts(self.fs.modified(&self.builder.files()[0].path).unwrap_or_default())
    }
}
