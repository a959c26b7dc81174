//! The settings in force for a file: the nearest `blockscope.toml`, with flags on top.

mod parse;
mod values;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_lints::{Level, Levels, Rule};
use blockscope_tree::{Dialect, Language, ParseOptions, Spelling};
use ignore::gitignore::Gitignore;

pub use self::values::{
    parse_dialect, parse_language, parse_level, parse_rule, parse_size, parse_spelling,
};
use crate::{Message, SourceFile, absolute, walk};

pub const SETTINGS_FILE: &str = "blockscope.toml";

#[derive(Clone, Debug)]
pub struct Settings {
    /// The file that they were read from.
    pub path: Option<PathBuf>,
    /// For a file whose name does not tell.
    pub language: Option<Language>,
    pub spelling: Option<Spelling>,
    pub dialect: Dialect,
    /// Files and folders.
    pub libraries: Vec<PathBuf>,
    pub strict: bool,
    /// In bytes.
    pub memory_limit: usize,
    /// In bytes.
    pub history_budget: usize,
    pub levels: Levels,
    /// For every file, whatever its name.
    forced_language: Option<Language>,
    excludes: Option<Arc<Gitignore>>,
}

/// What flags or launch arguments say. It wins over `blockscope.toml`.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub language: Option<Language>,
    pub spelling: Option<Spelling>,
    pub dialect: Option<Dialect>,
    /// Searched before those of the file.
    pub libraries: Vec<PathBuf>,
    pub strict: Option<bool>,
    pub memory_limit: Option<usize>,
    pub history_budget: Option<usize>,
    pub levels: Vec<(&'static Rule, Level)>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            path: None,
            language: None,
            spelling: None,
            dialect: Dialect::default(),
            libraries: Vec::new(),
            strict: false,
            memory_limit: 1 << 30,
            history_budget: 256 << 20,
            levels: Levels::default(),
            forced_language: None,
            excludes: None,
        }
    }
}

impl Settings {
    /// The settings for one source file, which need not exist.
    pub fn for_file(path: &Path, overrides: &Overrides) -> Result<Arc<Settings>, Message> {
        SettingsFinder::new(overrides.clone()).for_file(path)
    }

    /// The language of a file, if its name or a setting tells.
    pub fn language_of(&self, path: &Path) -> Option<Language> {
        self.forced_language.or_else(|| language_by_name(path)).or(self.language)
    }

    /// How to read a file, or an error that says how to name its language.
    pub fn parse_options(&self, path: &Path) -> Result<ParseOptions, Message> {
        let language = self.language_of(path).ok_or_else(|| {
            let known = Language::ALL.map(|it| format!("{} (.{})", it.name(), it.extensions()[0]));
            Message::error(format!("cannot tell the language of `{}`", path.display()))
                .with_help(format!("rename it, or give `--language`: {}", known.join(", ")))
        })?;
        Ok(ParseOptions {
            spelling: self.spelling,
            dialect: self.dialect,
            ..ParseOptions::new(language)
        })
    }

    /// The library files for a program in `language`, with folders searched, each file once.
    ///
    /// Only ALGOL has libraries.
    pub fn library_files(&self, language: Language) -> Result<Vec<PathBuf>, Message> {
        if language != Language::Algol60 {
            return Ok(Vec::new());
        }
        let mut files = Vec::new();
        for library in &self.libraries {
            if library.is_dir() {
                files.extend(walk::files_in(library, language)?);
            } else {
                files.push(library.clone());
            }
        }
        let mut seen = std::collections::HashSet::new();
        files.retain(|file| seen.insert(absolute(file)));
        Ok(files)
    }

    /// Whether `exclude` names a file or folder, or a folder around it.
    pub fn is_excluded(&self, path: &Path, is_folder: bool) -> bool {
        self.excludes.as_deref().is_some_and(|excludes| walk::matches(excludes, path, is_folder))
    }

    fn with(mut self, overrides: &Overrides) -> Settings {
        self.forced_language = overrides.language;
        self.spelling = overrides.spelling.or(self.spelling);
        self.dialect = overrides.dialect.unwrap_or(self.dialect);
        self.libraries.splice(..0, overrides.libraries.iter().cloned());
        self.strict = overrides.strict.unwrap_or(self.strict);
        self.memory_limit = overrides.memory_limit.unwrap_or(self.memory_limit);
        self.history_budget = overrides.history_budget.unwrap_or(self.history_budget);
        for &(rule, level) in &overrides.levels {
            self.levels.set(rule, level);
        }
        self
    }
}

pub(crate) fn language_by_name(path: &Path) -> Option<Language> {
    Language::from_extension(path.extension()?.to_str()?)
}

/// Finds the settings of many files, looking into each folder once. To see changes, make another.
#[derive(Debug, Default)]
pub struct SettingsFinder {
    overrides: Overrides,
    folders: HashMap<PathBuf, Result<Arc<Settings>, Message>>,
}

impl SettingsFinder {
    pub fn new(overrides: Overrides) -> SettingsFinder {
        SettingsFinder { overrides, folders: HashMap::new() }
    }

    pub fn for_file(&mut self, path: &Path) -> Result<Arc<Settings>, Message> {
        let path = absolute(path);
        self.for_folder(path.parent().unwrap_or(&path))
    }

    fn for_folder(&mut self, folder: &Path) -> Result<Arc<Settings>, Message> {
        if let Some(known) = self.folders.get(folder) {
            return known.clone();
        }
        let path = folder.join(SETTINGS_FILE);
        let found = match folder.parent() {
            _ if path.is_file() => SourceFile::read(&path)
                .and_then(|file| parse::settings(&file.source()))
                .map(|settings| Arc::new(settings.with(&self.overrides))),
            Some(parent) => self.for_folder(parent),
            None => Ok(Arc::new(Settings::default().with(&self.overrides))),
        };
        self.folders.insert(folder.to_owned(), found.clone());
        found
    }
}
