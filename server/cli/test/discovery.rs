//! Finds the programs to test, and their cases.
//!
//! Unlike `check`, this reads no `.gitignore` and no `blockscope.toml`. A submission could use them
//! to leave itself out, or to stop the search.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

use blockscope_disk::{Disk, absolute};
use blockscope_message::Message;
use blockscope_project::{
    ExcludePatterns, FileSystem, describe_io_error, language_of_found_file, read_error,
};

use super::Arguments;

const INPUT_EXTENSION: &str = "in";
pub(super) const EXPECTED_EXTENSION: &str = "out";

pub(super) struct Discovery {
    /// Sorted by path, without duplicates.
    pub(super) sources: Vec<Source>,
    /// Paths that could not be searched.
    pub(super) errors: Vec<Message>,
}

/// A source file, which may turn out not to be a program.
pub(super) struct Source {
    pub(super) path: PathBuf,
    pub(super) cases: Vec<Case>,
}

#[derive(Clone)]
pub(super) struct Case {
    /// The name of its files, without the extension.
    pub(super) name: String,
    /// `None` stands for an empty input.
    pub(super) input: Option<PathBuf>,
    /// It need not exist, so that an input without an expected output is reported.
    pub(super) expected: PathBuf,
}

/// The visible entries of one folder, sorted. A link counts as a file.
#[derive(Default)]
struct Listing {
    files: Vec<PathBuf>,
    folders: Vec<PathBuf>,
}

struct Search {
    excludes: ExcludePatterns,
    shared_cases: Option<Vec<Case>>,
    found: Discovery,
}

pub(super) fn discover(arguments: &Arguments) -> Result<Discovery, Message> {
    let excludes = ExcludePatterns::new(&absolute(Path::new(".")), &arguments.exclude);
    let mut search = Search {
        excludes: excludes.map_err(Message::error)?,
        shared_cases: arguments.cases.as_deref().map(shared_cases).transpose()?,
        found: Discovery { sources: Vec::new(), errors: Vec::new() },
    };
    for path in &arguments.paths {
        if let Err(error) = search.add_named(path) {
            search.found.errors.push(unreadable(path, &error));
        }
    }
    let (sources, mut seen) = (&mut search.found.sources, HashSet::new());
    sources.sort_by(|left, right| left.path.cmp(&right.path));
    sources.retain(|source| seen.insert(absolute(&source.path)));
    Ok(search.found)
}

fn shared_cases(folder: &Path) -> Result<Vec<Case>, Message> {
    let cases = Listing::of(folder).map_err(|error| unreadable(folder, &error))?.cases();
    if cases.is_empty() {
        return Err(Message::error(format!("found no case in `{}`", folder.display()))
            .with_help("a case is a file CASE.out, with CASE.in if the program needs input"));
    }
    Ok(cases)
}

impl Search {
    fn add_named(&mut self, path: &Path) -> io::Result<()> {
        if path.metadata()?.is_dir() {
            self.add_folder(path);
        } else {
            let listing = Listing::of(path.parent().unwrap_or(path))?;
            self.add_sources(&[path], &listing);
        }
        Ok(())
    }

    fn add_folder(&mut self, folder: &Path) {
        let listing = match Listing::of(folder) {
            Ok(listing) => listing,
            Err(error) => return self.found.errors.push(unreadable(folder, &error)),
        };
        let sources = listing.sources().filter(|it| !self.excludes.matches(&absolute(it), false));
        self.add_sources(&sources.collect::<Vec<_>>(), &listing);
        for folder in &listing.folders {
            if !self.excludes.matches(&absolute(folder), true) {
                self.add_folder(folder);
            }
        }
    }

    fn add_sources(&mut self, paths: &[&Path], listing: &Listing) {
        let stems: BTreeSet<_> = listing.sources().chain(paths.iter().copied()).map(stem).collect();
        let mut own_cases = BTreeMap::<String, Vec<Case>>::new();
        for case in listing.cases() {
            // `a.b.out` belongs to `a.b.pas` if there is one, and otherwise to `a.pas`.
            let mut prefixes =
                std::iter::successors(Some(&*case.name), |it| Some(it.rsplit_once('.')?.0));
            if let Some(owner) = prefixes.find(|&it| stems.contains(it)).map(str::to_owned) {
                own_cases.entry(owner).or_default().push(case);
            }
        }
        for &path in paths {
            let cases = self.shared_cases.as_ref().or(own_cases.get(&stem(path)));
            let cases = cases.cloned().unwrap_or_default();
            self.found.sources.push(Source { path: Disk.display_path(path), cases });
        }
    }
}

impl Listing {
    fn of(folder: &Path) -> io::Result<Listing> {
        let mut listing = Listing::default();
        for entry in fs::read_dir(Path::new(".").join(folder))? {
            let entry = entry?;
            let name = entry.file_name();
            if !name.as_encoded_bytes().starts_with(b".") {
                let is_folder = entry.file_type()?.is_dir();
                let list = if is_folder { &mut listing.folders } else { &mut listing.files };
                list.push(Disk.display_path(&folder.join(name)));
            }
        }
        listing.files.sort();
        listing.folders.sort();
        Ok(listing)
    }

    fn sources(&self) -> impl Iterator<Item = &Path> {
        self.files
            .iter()
            .map(PathBuf::as_path)
            .filter(|it| language_of_found_file(&Disk, it).is_some())
    }

    /// Shorter names come first, so that `9` is before `10`.
    fn cases(&self) -> Vec<Case> {
        let mut cases = BTreeMap::new();
        for path in &self.files {
            let is = |wanted| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(wanted));
            if !is(INPUT_EXTENSION) && !is(EXPECTED_EXTENSION) {
                continue;
            }
            let name = stem(path);
            let case = cases.entry((name.len(), name.clone())).or_insert_with(|| Case {
                name,
                input: None,
                expected: path.with_extension(EXPECTED_EXTENSION),
            });
            match is(INPUT_EXTENSION) {
                true => case.input = Some(path.clone()),
                false => case.expected = path.clone(),
            }
        }
        cases.into_values().collect()
    }
}

fn stem(path: &Path) -> String {
    path.file_stem().map(OsStr::to_string_lossy).unwrap_or_default().into_owned()
}

fn unreadable(path: &Path, error: &io::Error) -> Message {
    read_error(path, describe_io_error(error))
}
