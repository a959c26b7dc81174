//! The settings for a file: those of the nearest `blockscope.toml`, overridden by flags.

mod excludes;
mod parse;
mod values;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_analysis::{has_libraries, is_standard_name};
use blockscope_lints::{Level, Levels, Rule};
use blockscope_message::Message;
use blockscope_tree::pascal::Predefined;
use blockscope_tree::{Charset, Dialect, Language, ParseOptions, Spelling};

pub use self::excludes::ExcludePatterns;
pub use self::values::{
    Define, parse_define, parse_dialect, parse_encoding, parse_folder, parse_language, parse_level,
    parse_rule, parse_size, parse_spelling,
};
use crate::{
    FileKind, FileSystem, SourceFile, language_by_extension, language_by_shared_extension,
};

pub const SETTINGS_FILE: &str = "blockscope.toml";

#[derive(Clone, Debug)]
pub struct Settings {
    /// The file that they were read from.
    pub path: Option<PathBuf>,
    /// The language of files with an unknown extension.
    pub language: Option<Language>,
    pub spelling: Option<Spelling>,
    pub dialect: Dialect,
    /// Files and folders. See [`Settings::search_path`].
    libraries: Vec<PathBuf>,
    /// The charset of source files, if it is not to be guessed.
    pub encoding: Option<Charset>,
    /// The folders in which Pascal's units are looked for, in order, as absolute paths.
    pub unit_paths: Vec<PathBuf>,
    /// The same for include files.
    pub include_paths: Vec<PathBuf>,
    /// The symbols of conditional compilation. Of two with one name, the later counts.
    pub defines: Vec<Define>,
    pub strict: bool,
    pub variant_checks: bool,
    /// In bytes.
    pub memory_limit: usize,
    /// In bytes.
    pub history_budget: usize,
    pub levels: Levels,
    /// Set by `--language`. It takes precedence over the extension.
    forced_language: Option<Language>,
    excludes: Option<Arc<ExcludePatterns>>,
}

/// Settings from flags or launch arguments. They take precedence over `blockscope.toml`.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub language: Option<Language>,
    pub spelling: Option<Spelling>,
    pub dialect: Option<Dialect>,
    /// Searched before the libraries that `blockscope.toml` names.
    pub libraries: Vec<PathBuf>,
    pub encoding: Option<Charset>,
    /// Absolute paths, searched before those that `blockscope.toml` names.
    pub unit_paths: Vec<PathBuf>,
    /// The same for include files.
    pub include_paths: Vec<PathBuf>,
    /// Defined after those of `blockscope.toml`.
    pub defines: Vec<Define>,
    pub strict: Option<bool>,
    pub variant_checks: Option<bool>,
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
            encoding: None,
            unit_paths: Vec::new(),
            include_paths: Vec::new(),
            defines: Vec::new(),
            strict: false,
            variant_checks: true,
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
    pub fn for_file(
        fs: &dyn FileSystem,
        path: &Path,
        overrides: &Overrides,
    ) -> Result<Arc<Settings>, Message> {
        SettingsFinder::new(overrides.clone()).for_file(fs, path)
    }

    /// The language of a file, from a flag, its extension or a setting.
    pub fn language_of(&self, path: &Path) -> Option<Language> {
        let certain = self.forced_language.or_else(|| language_by_extension(path));
        certain.or(self.language).or_else(|| language_by_shared_extension(path))
    }

    /// The options for parsing a file. It fails if the language is unknown.
    pub fn parse_options(&self, path: &Path) -> Result<ParseOptions, Message> {
        let language = self.language_of(path).ok_or_else(|| {
            let known = Language::ALL.map(|it| format!("{} (.{})", it.name(), it.extensions()[0]));
            Message::error(format!("cannot tell the language of `{}`", path.display()))
                .with_help(format!("rename it, or give `--language`: {}", known.join(", ")))
        })?;
        Ok(self.parse_options_as(language))
    }

    pub fn parse_options_as(&self, language: Language) -> ParseOptions {
        ParseOptions {
            spelling: self.spelling,
            dialect: self.dialect,
            has_unchecked_variants: !self.variant_checks,
            predefined: self.predefined(),
            ..ParseOptions::new(language)
        }
    }

    /// What Pascal's conditional compilation starts with.
    pub fn predefined(&self) -> Predefined {
        Predefined::new(&self.defines, is_standard_name)
    }

    /// The files and folders in which a program in `language` finds its libraries.
    pub fn search_path(&self, language: Language) -> &[PathBuf] {
        if has_libraries(language) { &self.libraries } else { &[] }
    }

    /// Every file and folder that the settings name as a place to find sources.
    pub(crate) fn source_paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.libraries.iter().chain(&self.unit_paths).chain(&self.include_paths)
    }

    /// Whether the `exclude` setting matches an absolute path or one of its ancestors.
    pub fn is_excluded(&self, path: &Path, is_folder: bool) -> bool {
        self.excludes.as_deref().is_some_and(|excludes| excludes.matches(path, is_folder))
    }

    fn with_overrides(mut self, overrides: &Overrides) -> Settings {
        self.forced_language = overrides.language;
        self.spelling = overrides.spelling.or(self.spelling);
        self.dialect = overrides.dialect.unwrap_or(self.dialect);
        self.libraries.splice(..0, overrides.libraries.iter().cloned());
        self.encoding = overrides.encoding.or(self.encoding);
        self.unit_paths.splice(..0, overrides.unit_paths.iter().cloned());
        self.include_paths.splice(..0, overrides.include_paths.iter().cloned());
        self.defines.extend(overrides.defines.iter().cloned());
        self.strict = overrides.strict.unwrap_or(self.strict);
        self.variant_checks = overrides.variant_checks.unwrap_or(self.variant_checks);
        self.memory_limit = overrides.memory_limit.unwrap_or(self.memory_limit);
        self.history_budget = overrides.history_budget.unwrap_or(self.history_budget);
        for &(rule, level) in &overrides.levels {
            self.levels.set(rule, level);
        }
        self
    }
}

/// Finds the settings of files, and caches them by folder. The cache is never invalidated, so make
/// a new finder to see changes.
#[derive(Debug, Default)]
pub struct SettingsFinder {
    overrides: Overrides,
    folders: HashMap<PathBuf, Result<Arc<Settings>, Message>>,
}

impl SettingsFinder {
    pub fn new(overrides: Overrides) -> SettingsFinder {
        SettingsFinder { overrides, folders: HashMap::new() }
    }

    pub fn for_file(&mut self, fs: &dyn FileSystem, path: &Path) -> Result<Arc<Settings>, Message> {
        let path = fs.absolute(path);
        self.for_folder(fs, path.parent().unwrap_or(&path))
    }

    fn for_folder(&mut self, fs: &dyn FileSystem, folder: &Path) -> Result<Arc<Settings>, Message> {
        if let Some(known) = self.folders.get(folder) {
            return known.clone();
        }
        let path = folder.join(SETTINGS_FILE);
        let found = match folder.parent() {
            _ if matches!(fs.kind(&path), Ok(FileKind::File)) => self.read(fs, &path),
            Some(parent) => self.for_folder(fs, parent),
            None => Ok(Arc::new(Settings::default().with_overrides(&self.overrides))),
        };
        self.folders.insert(folder.to_owned(), found.clone());
        found
    }

    fn read(&self, fs: &dyn FileSystem, path: &Path) -> Result<Arc<Settings>, Message> {
        let settings =
            SourceFile::read(fs, path, None).and_then(|it| parse::settings(fs, &it.file_text()));
        tracing::debug!(?path, is_valid = settings.is_ok(), "read settings");
        Ok(Arc::new(settings?.with_overrides(&self.overrides)))
    }
}
