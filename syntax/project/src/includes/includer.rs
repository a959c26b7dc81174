//! Finds the context in which to read a file that is only a piece of a program.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_ir::{FileText, Source};
use blockscope_tree::pascal::{is_fragment, is_program_or_unit, may_expand};
use blockscope_tree::{ErrorKind, Language, ParseOptions, parse};

use super::{Expanded, Includes};
use crate::{FileKind, FileSystem, Settings, SourceFile};

/// How many folders are searched: the file's own, and those above it.
const MAX_LEVELS: usize = 3;
/// The folders beside one of those are searched too, unless there are more than this.
const MAX_NEIGHBOURS: usize = 30;

/// The programs in which a fragment is tried, each as the text before it and after it.
const STAND_INS: [(&str, &str); 2] = [("", "\nbegin end."), ("begin\n", "\nend.")];

/// A file that may be an includer, by its absolute path, with all the files that it includes.
pub(super) struct Candidate {
    path: PathBuf,
    included: Vec<PathBuf>,
}

/// How a file is to be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// On its own.
    Whole,
    /// As a part of the file at this absolute path.
    IncludedBy(PathBuf),
    /// It is an include file that nothing nearby includes. It may need declarations or words that
    /// only an includer has, so nothing in it counts as an error.
    Fragment,
}

/// The text through which a file is understood.
pub struct Context {
    pub role: Role,
    pub expanded: Expanded,
    /// The index of the first part of that text that is the file's.
    pub part: usize,
}

impl Includes {
    /// Searches for an includer only if the file is not a program or a unit.
    pub fn role_of(
        &mut self,
        fs: &dyn FileSystem,
        file: &FileText,
        options: ParseOptions,
        settings: &Settings,
    ) -> Role {
        if !may_be_included(file, options) {
            return Role::Whole;
        }
        match self.find_includer(fs, &fs.absolute(&file.path), settings) {
            Some(includer) => Role::IncludedBy(includer),
            None if has_include_ending(&file.path) && !is_program_or_unit(&file.text) => {
                Role::Fragment
            }
            None => Role::Whole,
        }
    }

    /// Expands a file, or else the file that includes it.
    pub fn context_of(
        &mut self,
        fs: &dyn FileSystem,
        file: Arc<FileText>,
        options: ParseOptions,
        settings: &Settings,
    ) -> Context {
        let role = self.role_of(fs, &file, options, settings);
        if role == Role::Whole {
            return Context { role, expanded: self.expand(fs, file, options, settings), part: 0 };
        }
        let path = fs.absolute(&file.path);
        self.set_text(path.clone(), file.clone(), options.code_page);
        if let Role::IncludedBy(includer) = &role
            && let Some(expanded) =
                self.expand_path(fs, &fs.display_path_like(includer, &file.path), settings)
            && let Some(part) = part_of(fs, &expanded.source, &path)
        {
            return Context { role, expanded, part };
        }
        let expanded = self.expand_fragment(fs, &file.path, options, settings);
        match part_of(fs, &expanded.source, &path) {
            Some(part) => Context { role: Role::Fragment, expanded, part },
            None => {
                let expanded = Expanded { source: Source::new(file), options };
                Context { role: Role::Fragment, expanded, part: 0 }
            }
        }
    }

    /// A made-up program that includes a file among its declarations, or else its statements.
    pub fn expand_fragment(
        &mut self,
        fs: &dyn FileSystem,
        path: &Path,
        options: ParseOptions,
        settings: &Settings,
    ) -> Expanded {
        let name = path.file_name().unwrap_or_default().display();
        let [declarations, statements] = STAND_INS.map(|(before, after)| {
            let text = format!("{before}{{$I '{name}'}}{after}");
            let program = FileText::new(path.with_added_extension("program"), text.into());
            self.expand(fs, Arc::new(program), options, settings)
        });
        let errors = |it: &Expanded| {
            let parsed = parse(&it.source.text, it.options);
            parsed.errors().iter().filter(|error| error.kind == ErrorKind::Syntax).count()
        };
        if errors(&declarations) > 0 && errors(&statements) == 0 {
            statements
        } else {
            declarations
        }
    }

    /// The nearest program or unit that includes a file, directly or not.
    fn find_includer(
        &mut self,
        fs: &dyn FileSystem,
        path: &Path,
        settings: &Settings,
    ) -> Option<PathBuf> {
        for (level, folder) in path.ancestors().skip(1).take(MAX_LEVELS).enumerate() {
            let mut folders = self.listings.children(fs, folder);
            // Only a file that is kept apart from its programs needs the wider search.
            folders.retain(|it| {
                level <= 1
                    && has_include_ending(path)
                    && matches!(fs.kind(it), Ok(FileKind::Folder))
            });
            folders.truncate(if folders.len() > MAX_NEIGHBOURS { 0 } else { MAX_NEIGHBOURS });
            for folder in [folder.to_owned()].iter().chain(&folders) {
                let candidates = self.candidates_in(fs, folder, settings);
                if let Some(found) =
                    candidates.iter().find(|it| it.included.iter().any(|it| it == path))
                {
                    return Some(found.path.clone());
                }
            }
            let is_project = settings.path.as_ref().is_some_and(|it| it.parent() == Some(folder));
            if is_project || fs.kind(&folder.join(".git")).is_ok() {
                break;
            }
        }
        None
    }

    fn candidates_in(
        &mut self,
        fs: &dyn FileSystem,
        folder: &Path,
        settings: &Settings,
    ) -> Arc<[Candidate]> {
        if let Some(known) = self.includers.get(folder) {
            return known.clone();
        }
        let mut paths = self.listings.children(fs, folder);
        paths.retain(|path| {
            !has_include_ending(path)
                && crate::language_of_found_file(fs, path) == Some(Language::Pascal)
                && matches!(fs.kind(path), Ok(FileKind::File))
        });
        let candidate = |path: PathBuf| {
            let Expanded { source, options } = self.expand_path(fs, &path, settings)?;
            let included = source.files()[1..].iter().map(|it| fs.absolute(&it.path)).collect();
            let is_whole = !is_fragment(&source.text, options);
            Some((is_whole, Candidate { path, included }))
        };
        let mut found: Vec<_> = paths.into_iter().filter_map(candidate).collect();
        // A `.pas` file that includes others may itself be included.
        found.sort_by_key(|(is_whole, _)| !is_whole);
        let found: Arc<[_]> = found.into_iter().map(|(_, candidate)| candidate).collect();
        self.includers.insert(folder.to_owned(), found.clone());
        found
    }

    /// `None` unless the file can be read and may include something.
    fn expand_path(
        &mut self,
        fs: &dyn FileSystem,
        path: &Path,
        settings: &Settings,
    ) -> Option<Expanded> {
        let (text, code_page) = match self.texts.get(&fs.absolute(path)) {
            Some(known) => known.clone().map(|(file, page)| (file.text.clone(), page)).ok()?,
            None => {
                let file = SourceFile::read(fs, path, settings.encoding).ok()?;
                (file.text, file.encoding.code_page())
            }
        };
        let options = ParseOptions { code_page, ..settings.parse_options_as(Language::Pascal) };
        let file = may_expand(&text, options).then(|| FileText::new(path.to_owned(), text))?;
        Some(self.expand(fs, Arc::new(file), options, settings))
    }
}

/// Whether it is worth searching for a file's includer. A `.inc` file may hold the end of a unit.
pub fn may_be_included(file: &FileText, options: ParseOptions) -> bool {
    options.language == Language::Pascal
        && (has_include_ending(&file.path) || is_fragment(&file.text, options))
}

fn has_include_ending(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("inc"))
}

/// The index of the first part of a source that is the file at an absolute path.
pub fn part_of(fs: &dyn FileSystem, source: &Source, path: &Path) -> Option<usize> {
    let file = source.files().iter().position(|it| fs.absolute(&it.path) == path)?;
    source.parts().position(|part| part.file_index() == file)
}
