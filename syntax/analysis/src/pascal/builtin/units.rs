//! The units that a program lists after `uses`.

use blockscope_tree::pascal::{UNITS, ast, name_key};
use blockscope_tree::{AstNode, Dialect, Language, Parse};

use super::in_any_unit;
use crate::Builtin;

/// A bit for each of [`UNITS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Units(u32);

impl Units {
    pub(crate) fn of(parse: &Parse) -> Units {
        let file =
            ast::SourceFile::cast(parse.syntax()).filter(|_| parse.language() == Language::Pascal);
        let clause = file.and_then(|file| file.program()?.body()?.uses());
        let listed = clause.iter().flat_map(ast::UsesClause::units).filter_map(|it| it.name());
        Units(listed.fold(bit("system"), |bits, unit| bits | bit(&unit.key())))
    }

    pub(super) fn provide(self, builtin: &Builtin) -> bool {
        builtin.units.iter().any(|unit| self.0 & bit(unit) != 0)
    }
}

/// The standard name that a file could use if it listed a unit, and the units that have it.
pub fn unlisted_builtin(
    parse: &Parse,
    name: &str,
) -> Option<(&'static Builtin, &'static [&'static str])> {
    let has_units = parse.language() == Language::Pascal && parse.dialect() == Dialect::Default;
    let builtin = in_any_unit(&name_key(name)).filter(|_| has_units)?;
    let is_unlisted = !builtin.units.is_empty() && !Units::of(parse).provide(builtin);
    is_unlisted.then_some((builtin, builtin.units))
}

/// Whether a standard unit declares a name. Both are in lower case.
pub fn is_standard_name(unit: &str, key: &str) -> bool {
    match in_any_unit(key) {
        Some(builtin) => builtin.units.is_empty() || builtin.units.contains(&unit),
        None => false,
    }
}

fn bit(unit: &str) -> u32 {
    UNITS.iter().position(|it| *it == unit).map_or(0, |at| 1 << at)
}
