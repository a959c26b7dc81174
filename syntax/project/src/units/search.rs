//! Finds the file for each name in a `uses` clause, as Free Pascal does.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use blockscope_analysis::{
    File, ListedUnit, UnitSource, dos_name, header, standard_unit, unit_paths,
};
use blockscope_ir::SmolStr;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Resolution, UnitStore};
use crate::{FileKind, FileSystem, Settings, describe_io_error, read_error};

const ENDINGS: [&str; 3] = ["pp", "pas", "p"];

struct Search<'a, S> {
    store: &'a mut S,
    fs: &'a dyn FileSystem,
    settings: &'a Settings,
    root: File,
    /// In one program a name means one unit, wherever it is listed.
    found: FxHashMap<SmolStr, File>,
}

/// The files on a file's search path that have the ending of a unit, in the order of the search.
pub fn unit_candidates(
    store: &mut impl UnitStore,
    fs: &dyn FileSystem,
    file: File,
    settings: &Settings,
) -> Vec<PathBuf> {
    let mut search = Search { store, fs, settings, root: file, found: FxHashMap::default() };
    let folders = search.search_path(file).into_iter();
    let paths = folders.flat_map(|folder| store.unit_cache().listings.children(fs, &folder));
    let has_ending = |path: &PathBuf| {
        path.extension().is_some_and(|it| ENDINGS.iter().any(|end| it.eq_ignore_ascii_case(end)))
    };
    paths.filter(has_ending).collect()
}

/// Opens every unit that `root` reaches. It sets no file's units. With `skips_linked` it does not
/// look past the units in the cache, so that loading all units one by one takes linear time.
pub(super) fn resolve(
    store: &mut impl UnitStore,
    fs: &dyn FileSystem,
    root: File,
    settings: &Settings,
    skips_linked: bool,
) -> Resolution {
    let own = header(store.db(), root);
    let found = FxHashMap::from_iter(own.is_unit.then(|| (own.key.clone(), root)));
    let mut search = Search { store, fs, settings, root, found };
    let (mut files, mut seen) = (vec![(root, Vec::new())], FxHashSet::from_iter([root]));
    // Breadth first, so that the paths which the program gives after `in` hold for all its units.
    let mut next = 0;
    while let Some(&(user, _)) = files.get(next) {
        let mut folders = None;
        for listed in header(search.store.db(), user).uses.clone() {
            let source = search.find(user, &listed, &mut folders);
            if let UnitSource::File(unit) = source {
                search.found.insert(listed.key.clone(), unit);
                let is_skipped = skips_linked && search.store.unit_cache().contains(unit);
                files.extend((seen.insert(unit) && !is_skipped).then(|| (unit, Vec::new())));
            }
            files[next].1.push((listed.key, source));
        }
        next += 1;
    }
    files.into()
}

impl<S: UnitStore> Search<'_, S> {
    /// `folders` keeps the search path of `user` from one call to the next.
    fn find(
        &mut self,
        user: File,
        listed: &ListedUnit,
        folders: &mut Option<Vec<PathBuf>>,
    ) -> UnitSource {
        if let Some(&unit) = self.found.get(&listed.key) {
            return UnitSource::File(unit);
        }
        let names = file_names(listed);
        let mut problem = None;
        for folder in folders.get_or_insert_with(|| self.search_path(user)).iter() {
            for name in &names {
                match self.try_file(folder, Path::new(name), listed) {
                    Some(Ok(unit)) => return UnitSource::File(unit),
                    Some(Err(reason)) => _ = problem.get_or_insert(reason),
                    None => {}
                }
            }
        }
        // A student's own program may be called `math.pas`.
        let problem =
            problem.or_else(|| Some(format!("there is no file `{}`", listed.path.as_ref()?)));
        let problem = problem.filter(|_| standard_unit(&listed.key).is_none());
        problem.map_or(UnitSource::Missing, UnitSource::Unusable)
    }

    /// `None` if there is no such file, and an error if it is not the unit.
    fn try_file(
        &mut self,
        folder: &Path,
        name: &Path,
        listed: &ListedUnit,
    ) -> Option<Result<File, String>> {
        let path = self.store.unit_cache().listings.find(self.fs, folder, name)?;
        match self.fs.kind(&path) {
            Ok(FileKind::File) => {}
            Err(error) if error.kind() == ErrorKind::PermissionDenied => {
                let path = self.fs.display_path(&path);
                return Some(Err(read_error(&path, describe_io_error(&error)).text));
            }
            // Reading a pipe would block.
            _ => return None,
        }
        let file = match self.store.open_pascal(self.fs, &path, self.settings) {
            Ok(file) => file,
            Err(error) => return Some(Err(error.text)),
        };
        let (found, name) = (header(self.store.db(), file), path.file_name()?.display());
        Some(match found.is_unit {
            true if found.key == listed.key => Ok(file),
            true => Err(format!("`{name}` holds the unit `{}`", found.name)),
            false => Err(format!("`{name}` does not start with `unit`")),
        })
    }

    fn search_path(&mut self, user: File) -> Vec<PathBuf> {
        let mut folders = vec![self.folder_of(self.root)];
        for file in [user, self.root] {
            for written in unit_paths(self.store.db(), file).clone() {
                folders.extend(self.expand(&self.folder_of(file), &written));
            }
        }
        for folder in &self.settings.unit_paths {
            let is_plain = !folder.ends_with("*");
            folders.extend(if is_plain {
                vec![folder.clone()]
            } else {
                self.expand(folder, folder)
            });
        }
        folders.push(self.folder_of(user));
        let mut seen = FxHashSet::default();
        folders.retain(|it| seen.insert(it.clone()));
        folders
    }

    /// The folder that a path names, or all the folders in it if the path ends in `*`.
    fn expand(&mut self, base: &Path, written: &Path) -> Vec<PathBuf> {
        let listings = &mut self.store.unit_cache().listings;
        let text = written.to_string_lossy();
        let parent = text.strip_suffix('*');
        match (listings.find(self.fs, base, Path::new(parent.unwrap_or(&text))), parent) {
            (Some(folder), Some(_)) => listings.children(self.fs, &folder),
            (folder, _) => Vec::from_iter(folder),
        }
    }

    fn folder_of(&self, file: File) -> PathBuf {
        let mut folder = self.fs.absolute(file.path(self.store.db()));
        folder.pop();
        folder
    }
}

fn file_names(listed: &ListedUnit) -> Vec<String> {
    if let Some(path) = &listed.path {
        return vec![path.clone()];
    }
    let stems = [listed.name.as_str()].into_iter().chain(dos_name(&listed.name));
    stems.flat_map(|stem| ENDINGS.map(|ending| format!("{stem}.{ending}"))).collect()
}
