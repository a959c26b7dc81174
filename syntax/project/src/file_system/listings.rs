//! Finds files by names in any letter case, as sources that were written on DOS or Windows need.

use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;

use super::FileSystem;

/// The folders that have been read. The entries of each are sorted by their names in lower case.
#[derive(Default)]
pub(crate) struct Listings(FxHashMap<PathBuf, Vec<(String, OsString)>>);

impl Listings {
    /// The absolute path of what `relative` names in `folder`. A backslash separates names too.
    pub(crate) fn find(
        &mut self,
        fs: &dyn FileSystem,
        folder: &Path,
        relative: &Path,
    ) -> Option<PathBuf> {
        let relative = relative.to_string_lossy().replace('\\', "/");
        let mut path = folder.to_owned();
        for component in Path::new(&relative).components() {
            match component {
                Component::Normal(name) => path = self.child(fs, &fs.absolute(&path), name)?,
                other => path.push(other),
            }
        }
        Some(fs.absolute(&path))
    }

    /// The paths of everything in a folder.
    pub(crate) fn children(&mut self, fs: &dyn FileSystem, folder: &Path) -> Vec<PathBuf> {
        self.entries(fs, folder).iter().map(|(_, name)| folder.join(name)).collect()
    }

    /// An exact match wins. It is also tried in a folder that cannot be listed.
    fn child(&mut self, fs: &dyn FileSystem, folder: &Path, name: &OsStr) -> Option<PathBuf> {
        let (entries, key) = (self.entries(fs, folder), lower_case(name));
        if entries.is_empty() {
            return Some(folder.join(name));
        }
        let from = entries.partition_point(|it| it.0 < key);
        let matches = entries[from..].iter().take_while(|it| it.0 == key);
        matches.map(|it| &it.1).max_by_key(|&it| it == name).map(|it| folder.join(it))
    }

    fn entries(&mut self, fs: &dyn FileSystem, folder: &Path) -> &[(String, OsString)] {
        self.0.entry(folder.to_owned()).or_insert_with(|| {
            let names = fs.entries(folder).unwrap_or_default().into_iter();
            let mut entries: Vec<_> = names.map(|name| (lower_case(&name), name)).collect();
            entries.sort();
            entries
        })
    }
}

fn lower_case(name: &OsStr) -> String {
    name.to_string_lossy().to_lowercase()
}
