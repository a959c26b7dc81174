//! Loads the Pascal units that a file uses, directly or not.
//!
//! Where a unit's text comes from is left to a [`UnitStore`], because the language server must
//! prefer the editor's unsaved text to the file on disk.

mod search;
mod users;

use std::path::Path;
use std::sync::Arc;

use blockscope_analysis::{Database, File, UnitSource, header, is_library_unit};
use blockscope_ir::SmolStr;
use blockscope_message::Message;
use rustc_hash::{FxHashMap, FxHashSet};

use self::search::resolve;
pub use self::search::unit_candidates;
pub use self::users::programs_using;
use crate::file_system::Listings;
use crate::{FileSystem, Settings};

/// What has been found for the key of each unit that one file lists.
pub type UnitSources = Vec<(SmolStr, UnitSource)>;

/// A file and all the units that it reaches, each with the sources of those that it lists.
type Resolution = Arc<[(File, UnitSources)]>;

/// The owner of the database that units are loaded into.
pub trait UnitStore {
    fn db(&self) -> &Database;

    fn unit_cache(&mut self) -> &mut UnitCache;

    /// Brings the current text of the Pascal file at an absolute path into the database.
    fn open_pascal(
        &mut self,
        fs: &dyn FileSystem,
        path: &Path,
        settings: &Settings,
    ) -> Result<File, Message>;

    fn set_units(&mut self, file: File, sources: &UnitSources);
}

/// What is known of the file system. It must be replaced when that changes, or a `uses` clause does.
#[derive(Default)]
pub struct UnitCache {
    listings: Listings,
    /// The units whose own units have been set.
    linked: FxHashSet<File>,
    /// The programs that have been tried as the users of a unit.
    programs: FxHashMap<File, Resolution>,
}

impl UnitCache {
    /// Whether a file is a unit that has been loaded.
    pub fn contains(&self, file: File) -> bool {
        self.linked.contains(&file)
    }

    pub fn files(&self) -> impl Iterator<Item = File> {
        self.linked.iter().copied()
    }

    /// Makes the next program choose the units of its units, instead of the first that used them.
    pub(crate) fn unlink(&mut self) {
        self.linked.clear();
    }

    /// The part that is still true in a new database.
    pub(crate) fn without_files(self) -> UnitCache {
        UnitCache { listings: self.listings, ..UnitCache::default() }
    }
}

/// Finds and loads the units of a file. A unit that is in the cache keeps the units that it has.
///
/// Only a program may know where the units of a unit are. So if some are not found, they are looked
/// for as a program nearby that uses the unit would look for them.
pub fn load_units(
    store: &mut impl UnitStore,
    fs: &dyn FileSystem,
    file: File,
    settings: &Settings,
) {
    if store.unit_cache().contains(file) {
        return;
    }
    let is_unit = header(store.db(), file).is_unit;
    let mut resolution = resolve(store, fs, file, settings, is_unit);
    if is_unit
        && lacks_units(&resolution)
        && let Some(program) = programs_using(store, fs, file, settings).first()
    {
        resolution = store.unit_cache().programs[program].clone();
    }
    for (file, sources) in resolution.iter() {
        if !header(store.db(), *file).is_unit || store.unit_cache().linked.insert(*file) {
            store.set_units(*file, sources);
        }
    }
}

fn lacks_units(resolution: &Resolution) -> bool {
    let mut sources = resolution.iter().flat_map(|it| &it.1);
    sources.any(|(key, source)| *source == UnitSource::Missing && !is_library_unit(key))
}
