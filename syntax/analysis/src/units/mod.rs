//! Pascal's units: which ones a file uses, and what each of them exports.
//!
//! A loader finds the file for each name in a [`Header`], and sets it with [`File::use_units`].
//! Other files see a unit only through its [`interface`], so an edit of its implementation does not
//! concern them.

mod builtin;
mod headers;
mod interfaces;
mod private_names;

use std::sync::Arc;

use blockscope_ir::{BodyId, Declaration, SmolStr};
use blockscope_tree::AstNode;
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::builtin::builtin_unit;
use self::builtin::builtin_unit_with_body;
pub(crate) use self::builtin::loaded_builtin_units;
pub use self::headers::{
    Header, ListedUnit, dos_name, header, listed_units, main_body, unit_paths,
};
pub(crate) use self::interfaces::{Interface, closes_cycle, interface, read_interfaces};
pub(crate) use self::private_names::explain_private_names;
use crate::bodies::outermost_body;
use crate::pascal::standard_unit;
use crate::{Db, File};

/// The keys of the procedures that hold a unit's statements. No name in a program can have them.
pub(crate) const INITIALIZATION: &str = "<initialization>";
pub(crate) const FINALIZATION: &str = "<finalization>";

/// Whether a declaration is that of a unit's initialization or finalization part.
pub fn is_statement_part(declaration: &Declaration) -> bool {
    [INITIALIZATION, FINALIZATION].contains(&declaration.key.as_str())
}

/// What a name in a `uses` clause stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum UnitSource {
    File(File),
    /// A unit whose names are built in.
    Standard(&'static str),
    Missing,
    /// There is a file for it, which has this problem.
    Unusable(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UsedUnit {
    pub key: SmolStr,
    pub is_in_interface: bool,
    pub source: UnitSource,
}

impl UnitSource {
    pub fn file(&self) -> Option<File> {
        if let UnitSource::File(file) = *self { Some(file) } else { None }
    }
}

impl UsedUnit {
    pub fn file(&self) -> Option<File> {
        self.source.file()
    }
}

/// The units that a file lists, in the order of the text.
#[salsa::tracked]
pub fn used_units(db: &dyn Db, file: File) -> Vec<UsedUnit> {
    let found: FxHashMap<_, _> = file.unit_sources(db).iter().map(|it| (&it.0, &it.1)).collect();
    let used = |listed: &ListedUnit| UsedUnit {
        key: listed.key.clone(),
        is_in_interface: listed.is_in_interface,
        source: match (found.get(&listed.key), standard_unit(&listed.key)) {
            (None | Some(UnitSource::Missing), Some(name)) => UnitSource::Standard(name),
            (found, _) => found.map_or(UnitSource::Missing, |&it| it.clone()),
        },
    };
    header(db, file).uses.iter().map(used).collect()
}

/// The units that a file uses, directly or not, in the order of their initialization.
pub fn reachable_units(db: &dyn Db, file: File) -> &[File] {
    &reachable(db, file).in_order
}

/// The reachable or built-in unit whose own body has this id.
pub(crate) fn unit_with_body(db: &dyn Db, file: File, body: BodyId) -> Option<File> {
    reachable(db, file).by_body.get(&body).copied().or_else(|| builtin_unit_with_body(db, body))
}

/// The id of the body that holds the declarations of a unit or a program.
pub fn unit_body(db: &dyn Db, unit: File) -> Option<BodyId> {
    outermost_body(db, unit).nested(db).first().copied()
}

/// The names that a unit's interface declares, in the order of the text.
pub fn exported_names(db: &dyn Db, unit: File) -> &[Arc<Declaration>] {
    interface(db, unit).as_ref().map_or(&[], |it| it.scope.names())
}

/// Whether a unit has initialization or finalization statements.
#[salsa::tracked(returns(copy))]
pub fn has_statements(db: &dyn Db, unit: File) -> bool {
    let Some(body) = main_body(unit.parse(db)) else { return false };
    let parts = [
        body.initialization().and_then(|it| it.body()),
        body.finalization().and_then(|it| it.body()),
    ];
    let mut statements =
        parts.into_iter().flatten().filter_map(|it| it.block()).flat_map(|it| it.statements());
    statements.any(|it| !it.syntax().text_range().is_empty())
}

#[derive(PartialEq)]
struct Reachable {
    in_order: Vec<File>,
    by_body: FxHashMap<BodyId, File>,
}

/// A depth-first search in postorder, so that a unit comes after those that it uses.
#[salsa::tracked]
fn reachable(db: &dyn Db, file: File) -> Reachable {
    let (mut in_order, mut seen) = (Vec::new(), FxHashSet::from_iter([file]));
    let mut path = vec![(file, used_units(db, file).iter())];
    while let Some((unit, uses)) = path.last_mut() {
        match uses.filter_map(UsedUnit::file).find(|&next| seen.insert(next)) {
            Some(next) => path.push((next, used_units(db, next).iter())),
            None => {
                in_order.extend(Some(*unit).filter(|&it| it != file));
                path.pop();
            }
        }
    }
    let by_body = in_order.iter().filter_map(|&it| Some((unit_body(db, it)?, it))).collect();
    Reachable { in_order, by_body }
}
