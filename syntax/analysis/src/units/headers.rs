//! What a Pascal file says of itself and of the units that it uses.

use std::path::PathBuf;

use blockscope_ir::SmolStr;
use blockscope_tree::pascal::{Directive, ast, directives};
use blockscope_tree::{AstNode, Language, Parse};

use crate::{Db, File};

const DOS_NAME_LENGTH: usize = 8;

/// It holds no text offsets, so few edits change it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    pub is_unit: bool,
    /// The name of the unit or the program, as it is written and as its key.
    pub name: SmolStr,
    pub key: SmolStr,
    /// In the order of the text.
    pub uses: Vec<ListedUnit>,
}

impl Header {
    /// Whether a search for this unit finds a file whose name, without its ending, has this key.
    pub fn is_found_under(&self, stem: &str) -> bool {
        self.is_unit && (self.key == stem || dos_name(&self.key) == Some(stem))
    }
}

/// What DOS left of a unit's name in that of its file, if it was too long.
pub fn dos_name(name: &str) -> Option<&str> {
    name.get(..DOS_NAME_LENGTH).filter(|it| *it != name && !it.contains('.'))
}

/// An entry of a `uses` clause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ListedUnit {
    pub name: SmolStr,
    pub key: SmolStr,
    /// What follows `in`.
    pub path: Option<String>,
    pub is_in_interface: bool,
}

#[salsa::tracked]
pub fn header(db: &dyn Db, file: File) -> Header {
    let Some(body) = main_body(file.parse(db)) else { return Header::default() };
    let name = body.unit_heading().and_then(|it| it.name()).or_else(|| body.heading()?.name());
    let listed = |(unit, is_in_interface): (ast::UsedUnit, bool)| {
        let (name, path) = (unit.name()?, unit.path());
        Some(ListedUnit { name: name.text(), key: name.key(), path, is_in_interface })
    };
    Header {
        is_unit: body.unit_heading().is_some(),
        name: name.as_ref().map(|it| it.text()).unwrap_or_default(),
        key: name.map(|it| it.key()).unwrap_or_default(),
        uses: listed_units(&body).filter_map(listed).collect(),
    }
}

/// The folders that a file's `{$unitpath}` directives name, as they are written.
#[salsa::tracked]
pub fn unit_paths(db: &dyn Db, file: File) -> Vec<PathBuf> {
    let lists = directives(&file.parse(db).syntax()).filter_map(|(_, directive)| match directive {
        Directive::Other { name, argument } if name == "unitpath" => Some(argument),
        _ => None,
    });
    let split = |list: String| Vec::from_iter(list.split(';').map(|it| unquote(it).into()));
    lists.flat_map(split).collect()
}

fn unquote(text: &str) -> &str {
    text.trim().trim_matches(['\'', '"'])
}

/// The body of a Pascal file's program or unit.
pub fn main_body(parse: &Parse) -> Option<ast::Body> {
    let root = (parse.language() == Language::Pascal).then(|| parse.syntax())?;
    ast::SourceFile::cast(root)?.program()?.body()
}

/// The entries of a body's `uses` clauses, each with whether it is in a unit's interface.
pub fn listed_units(body: &ast::Body) -> impl Iterator<Item = (ast::UsedUnit, bool)> + use<> {
    let clauses = match body.unit_heading() {
        None => [(body.uses(), false), (None, false)],
        Some(_) => [
            (body.interface().and_then(|it| it.uses()), true),
            (body.implementation().and_then(|it| it.uses()), false),
        ],
    };
    clauses.into_iter().flat_map(|(clause, is_in_interface)| {
        clause.into_iter().flat_map(|it| it.units()).map(move |it| (it, is_in_interface))
    })
}
