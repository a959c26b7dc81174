//! The units whose Pascal text is inside the binary. Each becomes a file when it is first needed.

use std::path::Path;
use std::sync::{Arc, OnceLock};

use blockscope_ir::{BodyId, FileText, Source};
use blockscope_library::UNITS;
use blockscope_tree::{Language, ParseOptions};

use super::unit_body;
use crate::{Db, File};

/// The folder in the paths of these files, which is not on any disk.
const BUILTIN_FOLDER: &str = "<blockscope>";

/// It reads nothing, so it never runs again.
#[salsa::tracked(no_eq)]
fn files(_db: &dyn Db) -> Vec<OnceLock<File>> {
    vec![OnceLock::new(); UNITS.len()]
}

/// The part of a standard unit that is written in Pascal, if it has one.
pub fn builtin_unit(db: &dyn Db, name: &str) -> Option<File> {
    let position = UNITS.iter().position(|unit| unit.0 == name)?;
    Some(*files(db)[position].get_or_init(|| {
        let (path, text) =
            (Path::new(BUILTIN_FOLDER).join(format!("{name}.pas")), UNITS[position].1);
        let parse = blockscope_tree::parse(text, ParseOptions::new(Language::Pascal));
        let source = Arc::new(Source::new(Arc::new(FileText::new(path.clone(), text.into()))));
        File::builder(path, source, parse, Arc::default()).is_builtin(true).new(db)
    }))
}

/// Those that have been needed so far. Any id from a built-in unit is from one of these.
pub(crate) fn loaded_builtin_units(db: &dyn Db) -> impl Iterator<Item = File> {
    files(db).iter().filter_map(|file| file.get().copied())
}

pub(super) fn builtin_unit_with_body(db: &dyn Db, body: BodyId) -> Option<File> {
    loaded_builtin_units(db).find(|&unit| unit_body(db, unit) == Some(body))
}
