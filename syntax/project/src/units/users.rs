//! Finds the programs that use a unit.

use std::path::Path;

use blockscope_analysis::{File, header};
use blockscope_tree::Language;

use super::UnitStore;
use super::search::resolve;
use crate::{FileKind, FileSystem, Settings, language_of_found_file};

/// How many folders are searched: the unit's own, and those above it.
const MAX_LEVELS: usize = 4;
/// The folders in which projects keep their programs, beside a folder of units.
const PROGRAM_FOLDERS: [&str; 5] = ["app", "demo", "examples", "src", "tests"];

/// The programs that use a unit, directly or not, from the nearest folder that has any.
pub fn programs_using(
    store: &mut impl UnitStore,
    fs: &dyn FileSystem,
    unit: File,
    settings: &Settings,
) -> Vec<File> {
    let path = fs.absolute(unit.path(store.db()));
    for folder in path.ancestors().skip(1).take(MAX_LEVELS) {
        for name in ["."].into_iter().chain(PROGRAM_FOLDERS) {
            let found = store.unit_cache().listings.find(fs, folder, Path::new(name));
            let users = found.map(|it| users_in(store, fs, &it, unit, settings));
            if let Some(users) = users.filter(|it| !it.is_empty()) {
                return users;
            }
        }
        let is_project = settings.path.as_ref().is_some_and(|it| it.parent() == Some(folder));
        if is_project || fs.kind(&folder.join(".git")).is_ok() {
            break;
        }
    }
    Vec::new()
}

fn users_in(
    store: &mut impl UnitStore,
    fs: &dyn FileSystem,
    folder: &Path,
    unit: File,
    settings: &Settings,
) -> Vec<File> {
    let mut paths = store.unit_cache().listings.children(fs, folder);
    paths.retain(|path| {
        language_of_found_file(fs, path) == Some(Language::Pascal)
            && matches!(fs.kind(path), Ok(FileKind::File))
    });
    let mut users = Vec::new();
    for path in paths {
        let Ok(file) = store.open_pascal(fs, &path, settings) else { continue };
        if header(store.db(), file).is_unit {
            continue;
        }
        if !store.unit_cache().programs.contains_key(&file) {
            let resolution = resolve(store, fs, file, settings, false);
            store.unit_cache().programs.insert(file, resolution);
        }
        users.extend(
            store.unit_cache().programs[&file].iter().any(|it| it.0 == unit).then_some(file),
        );
    }
    users
}
