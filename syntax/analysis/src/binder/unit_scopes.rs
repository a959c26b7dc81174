//! The scopes of the units that a Pascal file uses. They lie outside all of its own.

use blockscope_ir::SmolStr;

use super::Scope;
use crate::units::{
    Interface, UnitSource, UsedUnit, builtin_unit, closes_cycle, interface, used_units,
};
use crate::{Db, File};

#[derive(Clone, Copy)]
pub(crate) enum UnitScope<'db> {
    Interface(&'db Interface),
    Standard(&'static str),
    /// The unit is missing, or its interface uses that of this file. It may have any name.
    Unknown,
}

/// The units that are visible in a file, or only in its interface, by their keys. The last one
/// listed is first, because it hides the others.
pub(super) fn unit_scopes(
    db: &dyn Db,
    file: File,
    in_interface: bool,
) -> Vec<(&SmolStr, UnitScope<'_>)> {
    let is_circular = |used: &UsedUnit, unit| used.is_in_interface && closes_cycle(db, file, unit);
    let scope = |used: &UsedUnit| match used.source {
        UnitSource::File(unit) if unit != file && !is_circular(used, unit) => {
            interface(db, unit).as_ref().map_or(UnitScope::Unknown, UnitScope::Interface)
        }
        UnitSource::Standard(name) => UnitScope::Standard(name),
        _ => UnitScope::Unknown,
    };
    let visible = used_units(db, file).iter().filter(|it| it.is_in_interface || !in_interface);
    visible.rev().map(|used| (&used.key, scope(used))).collect()
}

/// The names in the part of a standard unit that is written in Pascal.
pub(super) fn builtin_scope<'db>(db: &'db dyn Db, unit: &str) -> Option<&'db Scope> {
    Some(&interface(db, builtin_unit(db, unit)?).as_ref()?.scope)
}

impl<'db> UnitScope<'db> {
    pub(super) fn interface(self) -> Option<&'db Interface> {
        if let UnitScope::Interface(interface) = self { Some(interface) } else { None }
    }

    pub(super) fn names(self) -> Option<&'db Scope> {
        Some(&self.interface()?.scope)
    }

    pub(super) fn is_complete(self) -> bool {
        match self {
            UnitScope::Interface(interface) => interface.is_complete,
            UnitScope::Standard(_) => true,
            UnitScope::Unknown => false,
        }
    }
}
