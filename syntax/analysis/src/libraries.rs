//! The tables that are shared by all files with the same list of libraries.

use std::sync::Arc;

use blockscope_ir::{Declaration, SmolStr, UnitId};
use rustc_hash::FxHashMap;

use crate::units::{outermost_unit, shared_scope};
use crate::{Db, File, language, units};

/// The procedures that a list of libraries supplies. The first to supply a name wins.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Supply {
    pub(crate) in_order: Vec<Arc<Declaration>>,
    pub(crate) exact: FxHashMap<SmolStr, Arc<Declaration>>,
    pub(crate) lower_case: FxHashMap<SmolStr, Arc<Declaration>>,
}

pub(crate) fn supply(db: &dyn Db, file: File) -> &Supply {
    procedures(db, library_list(db, file))
}

/// The library of `file` that a unit is in.
pub(crate) fn library_of(db: &dyn Db, file: File, unit: UnitId) -> Option<File> {
    unit_owners(db, library_list(db, file)).get(&unit).copied()
}

#[salsa::interned]
struct LibraryList<'db> {
    #[returns(deref)]
    files: Arc<[File]>,
}

#[salsa::tracked(returns(copy))]
fn library_list(db: &dyn Db, file: File) -> LibraryList<'_> {
    LibraryList::new(db, file.shared_libraries(db).clone())
}

#[salsa::tracked]
fn procedures<'db>(db: &'db dyn Db, list: LibraryList<'db>) -> Supply {
    let mut supply = Supply::default();
    let outermost = list.files(db).iter().map(|&file| outermost_unit(db, file));
    for unit in outermost.filter(|unit| language::has_libraries(unit.flavour(db).language)) {
        for procedure in shared_scope(db, unit, 0).names().iter().filter(|it| it.body().is_some()) {
            supply.in_order.push(procedure.clone());
            supply.exact.entry(procedure.key.clone()).or_insert_with(|| procedure.clone());
            let lower_case = procedure.key.to_lowercase().into();
            supply.lower_case.entry(lower_case).or_insert_with(|| procedure.clone());
        }
    }
    supply
}

#[salsa::tracked]
fn unit_owners<'db>(db: &'db dyn Db, list: LibraryList<'db>) -> FxHashMap<UnitId, File> {
    list.files(db)
        .iter()
        .flat_map(|&file| units(db, file))
        .map(|unit| (unit.id(), unit.file))
        .collect()
}
