//! Loads one program so that it can be run.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_analysis::{
    Database, File, bodies, codes, diagnostics, header, link, program_body, reachable_units,
};
use blockscope_ir::Program;
use blockscope_message::Message;
use blockscope_tree::ParseOptions;

use crate::{
    Charset, FileSystem, Includes, Overrides, Project, Role, Settings, SourceFile, programs_using,
};

/// A file in a database of its own, with its libraries or units. It may have errors.
pub struct OpenedFile {
    pub db: Database,
    pub file: File,
    pub settings: Arc<Settings>,
    /// On the files whose encoding may be wrong.
    pub encoding_notes: Vec<Message>,
}

/// A linked program, with the analysis that it came from.
pub struct LoadedProgram {
    pub db: Database,
    pub file: File,
    pub program: Arc<Program>,
    pub settings: Arc<Settings>,
    /// On the files whose encoding may be wrong.
    pub encoding_notes: Vec<Message>,
}

#[derive(Clone, Debug)]
pub enum LoadError {
    /// A file or a setting could not be read.
    Read(Message),
    /// The source has errors.
    Compile(Vec<Message>),
}

/// Reads and parses a file. Call it on a large stack.
pub fn open(
    fs: &dyn FileSystem,
    path: &Path,
    overrides: &Overrides,
) -> Result<OpenedFile, Message> {
    let settings = Settings::for_file(fs, path, overrides)?;
    let source = SourceFile::read(fs, path, settings.encoding)?;
    let mut project = Project::default();
    let file = project.open(fs, &source, &settings)?;
    let encoding_notes = project.take_encoding_notes();
    Ok(OpenedFile { db: project.into_db(), file, settings, encoding_notes })
}

/// Reads, checks and links the program in a file. Call it on a large stack.
///
/// Messages show the program's path exactly as it is given here.
pub fn load(
    fs: &dyn FileSystem,
    path: &Path,
    overrides: &Overrides,
) -> Result<LoadedProgram, LoadError> {
    let OpenedFile { mut db, file, settings, encoding_notes } = open(fs, path, overrides)?;
    unify_code_pages(&mut db, file);
    let mut program = link(&db, file).map_err(|mut errors| {
        if let Some(error) = errors.iter_mut().find(|it| it.code == codes::MISSING_PROGRAM)
            && let Some(programs) =
                programs_of_unit(fs, path, overrides).filter(|it| !it.is_empty())
        {
            let names = Vec::from_iter(programs.iter().map(|it| format!("`{}`", it.display())));
            error.help = Some(format!("it is a unit: run {}, which uses it", names.join(" or ")));
        }
        LoadError::Compile(errors.iter().map(|it| Message::from_diagnostic(&db, it)).collect())
    })?;
    program.rules.strict |= settings.strict;
    Ok(LoadedProgram { db, file, program: Arc::new(program), settings, encoding_notes })
}

/// The programs nearby that use the unit in a file. `None` if the file holds no unit.
pub fn programs_of_unit(
    fs: &dyn FileSystem,
    path: &Path,
    overrides: &Overrides,
) -> Option<Vec<PathBuf>> {
    let settings = Settings::for_file(fs, path, overrides).ok()?;
    let source = SourceFile::read(fs, path, settings.encoding).ok()?;
    let mut project = Project::default();
    let unit = project.open(fs, &source, &settings).ok()?;
    let programs = header(project.db(), unit)
        .is_unit
        .then(|| programs_using(&mut project, fs, unit, &settings))?;
    Some(programs.into_iter().map(|it| it.path(project.db()).to_owned()).collect())
}

impl OpenedFile {
    /// Whether the file is a Pascal unit, an include file or a file of procedures, and so no program.
    pub fn is_library(&self, fs: &dyn FileSystem) -> bool {
        let (db, file) = (&self.db, self.file);
        let (text, options) = (file.source(db).own_file(), file.parse(db).options());
        // In a file of procedures, an error may be the reason why no program was found.
        header(db, file).is_unit
            || Includes::default().role_of(fs, text, options, &self.settings) != Role::Whole
            || program_body(db, file).is_none()
                && bodies(db, file).nth(1).is_some()
                && diagnostics(db, file).is_empty()
    }
}

/// The strings of a run are all in one encoding, though its files may be saved in several. It is the
/// first of their code pages that has all their characters, or else UTF-8.
fn unify_code_pages(db: &mut Database, program: File) {
    let files = [&[program], reachable_units(db, program)].concat();
    let mut pages = files.iter().filter_map(|it| it.parse(db).options().code_page);
    let code_page = pages.find(|page| {
        let upper_half = page.upper_half();
        let written = files.iter().flat_map(|it| it.source(db).files());
        let mut characters = written.flat_map(|it| it.text.chars());
        files.len() == 1 || characters.all(|it| it.is_ascii() || upper_half.contains(&it))
    });
    for file in files {
        let options = file.parse(db).options();
        file.read_as(db, ParseOptions { code_page, ..options });
    }
}

impl LoadedProgram {
    /// The `encoding` setting of one of the program's sources. A library has settings of its own.
    pub fn declared_charset(&self, fs: &dyn FileSystem, path: &Path) -> Option<Charset> {
        let mut libraries = self.file.libraries(&self.db).iter().filter(|&&it| it != self.file);
        match libraries.any(|library| library.path(&self.db) == path) {
            true => Settings::for_file(fs, path, &Overrides::default()).ok()?.encoding,
            false => self.settings.encoding,
        }
    }
}

impl From<Message> for LoadError {
    fn from(message: Message) -> LoadError {
        LoadError::Read(message)
    }
}

impl LoadError {
    pub fn messages(&self) -> &[Message] {
        match self {
            LoadError::Read(message) => std::slice::from_ref(message),
            LoadError::Compile(messages) => messages,
        }
    }
}
