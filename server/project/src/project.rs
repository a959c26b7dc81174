//! From a path to an analysed file with its libraries, and on to a program.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_analysis::{Database, Diagnostic, File, link};
use blockscope_ir::Program;
use blockscope_tree::{Language, ParseOptions};

use crate::{Message, Overrides, Settings, SettingsFinder, SourceFile, absolute, display_path};

/// A program that is ready to run, with the analysis that it came from.
pub struct Loaded {
    pub db: Database,
    pub file: File,
    pub program: Arc<Program>,
    pub settings: Arc<Settings>,
}

#[derive(Clone, Debug)]
pub enum LoadError {
    /// A file or a setting could not be read.
    Unusable(Message),
    /// The source has errors.
    Invalid(Vec<Message>),
}

/// Reads, checks and links the program in a file. Call it on a large stack.
///
/// The program's own path stays as it is given.
pub fn load(path: &Path, overrides: &Overrides) -> Result<Loaded, LoadError> {
    let source = SourceFile::read(path)?;
    let settings = Settings::for_file(path, overrides)?;
    let mut project = Project::default();
    let file = project.open(&source, &settings)?;
    let db = project.db;
    let mut program = link(&db, file).map_err(|errors| {
        LoadError::Invalid(
            errors.iter().map(|error| Message::from_diagnostic(&db, error)).collect(),
        )
    })?;
    program.rules.strict |= settings.strict;
    Ok(Loaded { db, file, program: Arc::new(program), settings })
}

impl From<Message> for LoadError {
    fn from(message: Message) -> LoadError {
        LoadError::Unusable(message)
    }
}

impl LoadError {
    pub fn messages(&self) -> &[Message] {
        match self {
            LoadError::Unusable(message) => std::slice::from_ref(message),
            LoadError::Invalid(messages) => messages,
        }
    }
}

/// Analyses files one after another, and reads the libraries that they share only once.
#[derive(Default)]
pub struct Project {
    db: Database,
    /// What the settings name as libraries, and the files that it comes to.
    named: Vec<PathBuf>,
    libraries: Arc<[File]>,
    by_path: HashMap<PathBuf, File>,
    /// The bytes of the libraries, and of the other files that the database holds.
    library_size: usize,
    other_size: usize,
}

impl Project {
    /// Adds a file with its libraries. Those that were opened before may be gone after this.
    pub fn open(&mut self, source: &SourceFile, settings: &Settings) -> Result<File, Message> {
        let code_page = source.encoding.code_page();
        let options = ParseOptions { code_page, ..settings.parse_options(&source.path)? };
        let has_libraries = options.language == Language::Algol60;
        // A database never frees a file. Starting afresh costs the libraries' work once more.
        let is_full = self.other_size > 4 * self.library_size;
        if is_full || (has_libraries && self.named != settings.libraries) {
            *self = Project::default();
        }
        if has_libraries && self.named != settings.libraries {
            *self = Project::with_libraries(settings)?;
        }
        if let Some(&library) = self.by_path.get(&absolute(&source.path)).filter(|_| has_libraries)
        {
            library.replace(&mut self.db, &source.text, options);
            return Ok(library);
        }
        self.other_size += source.text.len() + 1;
        let parse = blockscope_tree::parse(&source.text, options);
        let libraries = if has_libraries { self.libraries.clone() } else { Arc::default() };
        // Setting the libraries afterwards would start a revision, in which all is verified again.
        Ok(File::from_parts(
            &self.db,
            source.path.clone(),
            Arc::new(source.source()),
            parse,
            libraries,
        ))
    }

    fn with_libraries(settings: &Settings) -> Result<Project, Message> {
        let mut project = Project { named: settings.libraries.clone(), ..Project::default() };
        let (mut finder, mut libraries) = (SettingsFinder::default(), Vec::new());
        for path in settings.library_files(Language::Algol60)? {
            let source = SourceFile::read(&display_path(&path))?;
            // A library is spelt in its own way, whatever is said of the program.
            let spelling = finder.for_file(&path)?.spelling;
            let options = ParseOptions { spelling, ..ParseOptions::new(Language::Algol60) };
            let library = File::new(&project.db, &source.path, &source.text, options);
            libraries.push(library);
            project.by_path.insert(absolute(&path), library);
            project.library_size += source.text.len();
        }
        project.libraries = libraries.into();
        for library in project.libraries.iter() {
            library.use_libraries(&mut project.db, project.libraries.clone());
        }
        Ok(project)
    }

    /// A file's errors and lints.
    pub fn check(&self, file: File, settings: &Settings) -> Vec<Diagnostic> {
        blockscope_lints::check(&self.db, file, &settings.levels)
    }

    /// Gives a file a new text in the database only.
    pub fn edit(&mut self, file: File, text: &str) {
        let options = file.parse(&self.db).options();
        file.replace(&mut self.db, text, options);
    }

    pub fn db(&self) -> &Database {
        &self.db
    }
}
