//! The database, and the files that are its inputs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_ir::{FileText, SmolStr, Source, TextRange, TextSize};
use blockscope_tree::{Parse, ParseOptions};
use salsa::Setter;

use crate::UnitSource;

pub use salsa::Database as Db;

/// The salsa database. A clone is a snapshot for another thread, and a change to a file waits until
/// all clones are dropped.
#[salsa::db]
#[derive(Clone, Default)]
pub struct Database {
    storage: salsa::Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Database {}

impl Database {
    /// A database that reports each query that it has to run, so that tests can see what is reused.
    pub fn observed(on_run: impl Fn(salsa::DatabaseKeyIndex) + Send + Sync + 'static) -> Database {
        let on_event = move |event: salsa::Event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                on_run(database_key);
            }
        };
        Database { storage: salsa::Storage::new(Some(Box::new(on_event))) }
    }
}

/// A source file. Inputs are never freed, so keep one for each path, and empty it when it goes.
///
/// The tree is an input rather than a query's result because reparsing needs the old one.
#[salsa::input(debug, constructor = from_parts)]
pub struct File {
    #[returns(deref)]
    pub path: PathBuf,
    pub source: Arc<Source>,
    pub parse: Parse,
    pub(crate) shared_libraries: Arc<[File]>,
    /// What a loader has found for the key of each unit that the file lists.
    #[default]
    pub unit_sources: Vec<(SmolStr, UnitSource)>,
    /// Whether it is a unit that is built into blockscope.
    #[default]
    #[returns(copy)]
    pub is_builtin: bool,
}

impl File {
    pub fn new(db: &dyn Db, path: &Path, text: &str, options: ParseOptions) -> File {
        File::from_source(db, plain(path, text), options, Arc::default())
    }

    pub fn from_source(
        db: &dyn Db,
        source: Source,
        options: ParseOptions,
        libraries: Arc<[File]>,
    ) -> File {
        let parse = blockscope_tree::parse(&source.text, options);
        File::from_parts(db, source.own_file().path.clone(), Arc::new(source), parse, libraries)
    }

    /// With all that the file includes. Its [`Source`] knows where each part was written.
    pub fn text(self, db: &dyn Db) -> &str {
        &self.source(db).text
    }

    /// Replaces a range of the text, which must lie on character boundaries.
    pub fn edit(self, db: &mut dyn Db, range: TextRange, replacement: &str) {
        self.edit_all(db, &[(range, replacement)]);
    }

    /// Replaces several ranges at once. They are in order, and do not overlap.
    ///
    /// This and [`Self::replace`] expand nothing. A file that includes others is changed with
    /// [`Self::replace_source`].
    pub fn edit_all(self, db: &mut dyn Db, edits: &[(TextRange, &str)]) {
        let source = self.source(db).edited(edits);
        let replaced = edits.iter().map(|&(range, new)| (range, TextSize::of(new)));
        let parse = self.parse(db).reparse(replaced, &source.text);
        self.set_contents(db, source, parse);
    }

    /// Replaces the whole text or the way that it is read. Only what differs is analysed again.
    pub fn replace(self, db: &mut dyn Db, text: &str, options: ParseOptions) {
        if self.text(db) == text {
            return self.read_as(db, options);
        }
        let source = plain(self.path(db), text);
        self.replace_source(db, source, options);
    }

    /// Changes only the way that the text is read.
    pub fn read_as(self, db: &mut dyn Db, options: ParseOptions) {
        if self.parse(db).options() != options {
            let parse = blockscope_tree::parse(self.text(db), options);
            self.set_parse(db).to(parse);
        }
    }

    /// The same for a text that may be expanded. Returns whether anything has changed.
    pub fn replace_source(self, db: &mut dyn Db, source: Source, options: ParseOptions) -> bool {
        let (old, parse) = (self.source(db), self.parse(db));
        let parse = if parse.options() != options {
            blockscope_tree::parse(&source.text, options)
        } else if old.text != source.text {
            let (range, replacement) = difference(&old.text, &source.text);
            parse.reparse([(range, TextSize::of(replacement))], &source.text)
        } else if old.files().iter().map(|it| &it.path).ne(source.files().iter().map(|it| &it.path))
        {
            parse.clone()
        } else {
            return false;
        };
        self.set_contents(db, source, parse);
        true
    }

    /// The files whose outermost procedures this one can call.
    pub fn libraries(self, db: &dyn Db) -> &[File] {
        self.shared_libraries(db)
    }

    /// Libraries see one another only if each is given the list too, so it may include the file
    /// itself. Many files can share one `Arc`.
    pub fn use_libraries(self, db: &mut dyn Db, libraries: impl Into<Arc<[File]>>) {
        let libraries = libraries.into();
        if *self.shared_libraries(db) != libraries {
            self.set_shared_libraries(db).to(libraries);
        }
    }

    /// Says where the units that it lists are. Returns whether that has changed.
    pub fn use_units(self, db: &mut dyn Db, sources: &[(SmolStr, UnitSource)]) -> bool {
        let has_changed = *self.unit_sources(db) != sources;
        if has_changed {
            self.set_unit_sources(db).to(sources.to_vec());
        }
        has_changed
    }

    fn set_contents(self, db: &mut dyn Db, source: Source, parse: Parse) {
        self.set_source(db).to(Arc::new(source));
        self.set_parse(db).to(parse);
    }
}

fn plain(path: &Path, text: &str) -> Source {
    Source::new(Arc::new(FileText::new(path.to_owned(), text.into())))
}

/// The one edit that turns `old` into `new`.
fn difference<'a>(old: &str, new: &'a str) -> (TextRange, &'a str) {
    let same = |(a, b): &(u8, u8)| a == b;
    let start = old.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(same).count());
    let (old_rest, new_rest) = (&old[start..], &new[start..]);
    let shared = old_rest.bytes().rev().zip(new_rest.bytes().rev()).take_while(same).count();
    let end = old.ceil_char_boundary(old.len() - shared);
    let range = TextRange::new((start as u32).into(), (end as u32).into());
    (range, &new[start..new.len() - (old.len() - end)])
}
