//! Finds the source files in folders.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use blockscope_message::Message;
use blockscope_project::{
    ExcludePatterns, FileSystem, Overrides, Settings, SettingsFinder, describe_io_error,
    language_by_shared_extension, language_of_found_file, read_error,
};
use ignore::{DirEntry, WalkBuilder, WalkState};

use crate::{Disk, absolute};

/// What [`find_sources`] found.
#[derive(Debug, Default)]
pub struct FoundSources {
    /// Sorted by path, without duplicates.
    pub files: Vec<(PathBuf, Arc<Settings>)>,
    /// Folders and settings that could not be read.
    pub errors: Vec<Message>,
    /// Whether a source file or a folder was left out because of an exclude.
    pub has_excluded: bool,
}

/// What to leave out, besides what the settings exclude.
#[derive(Clone, Debug, Default)]
pub struct Excludes {
    /// As in `.gitignore`, from the current folder.
    pub patterns: Vec<String>,
    /// Whether a file is left out even when it is named.
    pub is_forced: bool,
}

/// The named files, and the source files below the named folders.
///
/// Hidden files and folders are skipped, and so are those that `.gitignore` and `.ignore` name.
/// So is a file whose extension other languages use too, unless it is a Pascal program or unit.
pub fn find_sources(paths: &[PathBuf], excludes: &Excludes, overrides: &Overrides) -> FoundSources {
    let patterns = match ExcludePatterns::new(&absolute(Path::new(".")), &excludes.patterns) {
        Ok(patterns) => patterns,
        Err(text) => {
            return FoundSources { errors: vec![Message::error(text)], ..FoundSources::default() };
        }
    };
    let finder = SettingsFinder::new(overrides.clone());
    let mut search = Search { finder, patterns, sources: FoundSources::default() };
    let (folders, files): (Vec<_>, Vec<_>) = paths.iter().partition(|path| path.is_dir());
    for path in files {
        search.visit(path, false, excludes.is_forced);
    }
    let (inside, outside): (Vec<_>, Vec<_>) = folders.into_iter().partition(|folder| {
        folder.canonicalize().is_ok_and(|it| enclosing_repositories(&it).next().is_some())
    });
    for (folders, is_in_repository) in [(inside, true), (outside, false)] {
        let Some((first, others)) = folders.split_first() else { continue };
        let mut walker = WalkBuilder::new(first);
        others.iter().for_each(|folder| _ = walker.add(folder));
        // Without `require_git`, a `.gitignore` above a repository's root would apply inside it.
        walker.require_git(is_in_repository).git_global(is_in_repository);
        let search = Mutex::new(&mut search);
        walker.build_parallel().run(|| {
            Box::new(|entry| {
                // This may read the file, so it is done before taking the lock.
                let is_source = entry.as_ref().is_ok_and(is_source);
                search.lock().unwrap_or_else(PoisonError::into_inner).enter(entry, is_source)
            })
        });
    }
    let FoundSources { files, errors, .. } = &mut search.sources;
    files.sort_by(|(left, _), (right, _)| left.cmp(right));
    let mut seen = HashSet::new();
    files.retain(|(path, _)| seen.insert(absolute(path)));
    errors.sort_by_cached_key(Message::concise);
    errors.dedup_by_key(|error| error.concise());
    search.sources
}

/// The roots of the Git working trees that hold an absolute path, the innermost first.
pub fn enclosing_repositories(path: &Path) -> impl Iterator<Item = &Path> {
    // In a submodule or a linked working tree, `.git` is a file.
    path.ancestors().filter(|folder| folder.join(".git").exists())
}

struct Search {
    finder: SettingsFinder,
    patterns: ExcludePatterns,
    sources: FoundSources,
}

impl Search {
    fn enter(&mut self, entry: Result<DirEntry, ignore::Error>, is_source: bool) -> WalkState {
        match entry {
            Ok(entry) if entry.depth() == 0 => {}
            Ok(entry) if entry.file_type().is_some_and(|it| it.is_dir()) => {
                if !self.visit(entry.path(), true, true) {
                    return WalkState::Skip;
                }
            }
            Ok(entry) if is_source && self.agrees_on_language(entry.path()) => {
                _ = self.visit(entry.path(), false, true);
            }
            Ok(_) => {}
            Err(error) => self.sources.errors.push(walk_error(error)),
        }
        WalkState::Continue
    }

    /// False for a Pascal file with a shared extension that a flag or setting gives another language.
    fn agrees_on_language(&mut self, path: &Path) -> bool {
        let Some(language) = language_by_shared_extension(path) else { return true };
        self.finder.for_file(&Disk, path).map_or(true, |it| it.language_of(path) == Some(language))
    }

    /// Adds a file to the results unless it is excluded. Returns false for an excluded path.
    fn visit(&mut self, path: &Path, is_folder: bool, applies_excludes: bool) -> bool {
        let settings = match self.finder.for_file(&Disk, path) {
            Ok(settings) => settings,
            Err(error) => {
                self.sources.errors.push(error);
                return true;
            }
        };
        let full_path = absolute(path);
        let is_excluded = applies_excludes
            && (settings.is_excluded(&full_path, is_folder)
                || self.patterns.matches(&full_path, is_folder));
        self.sources.has_excluded |= is_excluded;
        if !is_excluded && !is_folder {
            self.sources.files.push((Disk.display_path(path), settings));
        }
        !is_excluded
    }
}

fn is_source(entry: &DirEntry) -> bool {
    language_of_found_file(&Disk, entry.path()).is_some() && is_file(entry)
}

/// False for a pipe, which would block its reader. True for a broken link, so that it is reported.
fn is_file(entry: &DirEntry) -> bool {
    entry.file_type().is_some_and(|it| it.is_file())
        || entry.path().metadata().map_or(true, |metadata| metadata.is_file())
}

fn walk_error(error: ignore::Error) -> Message {
    match &error {
        ignore::Error::WithPath { path, err } => read_error(
            &Disk.display_path(path),
            err.io_error().map_or(err.to_string(), describe_io_error),
        ),
        _ => Message::error(error.to_string()),
    }
}

/// Unlike [`find_sources`], this disregards `.gitignore` and the excludes.
pub(crate) fn files_below(folder: &Path) -> Result<Vec<PathBuf>, Message> {
    let mut walker = WalkBuilder::new(folder);
    let mut files = Vec::new();
    for entry in walker.standard_filters(false).hidden(true).sort_by_file_path(Ord::cmp).build() {
        let entry = entry.map_err(walk_error)?;
        if is_file(&entry) {
            files.push(entry.into_path());
        }
    }
    Ok(files)
}
