//! The units that a program lists after `uses`.

use blockscope_tree::pascal::{UNITS, ast};
use blockscope_tree::{AstNode, Language, Parse};

/// A bit for each of [`UNITS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Units(u32);

impl Units {
    pub(crate) fn of(parse: &Parse) -> Units {
        let file =
            ast::SourceFile::cast(parse.syntax()).filter(|_| parse.language() == Language::Pascal);
        let clause = file.and_then(|file| file.program()?.body()?.uses());
        let listed = clause.iter().flat_map(ast::UsesClause::units);
        Units(listed.fold(bit("system"), |bits, unit| bits | bit(&unit.key())))
    }

    pub(super) fn has(self, origin: &str) -> bool {
        origin.split(" or ").any(|unit| self.0 & bit(unit) != 0)
    }
}

fn bit(unit: &str) -> u32 {
    UNITS.iter().position(|it| *it == unit).map_or(0, |at| 1 << at)
}
