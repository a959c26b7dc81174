//! The types that Pascal's declarations name, and the records that its fields belong to.
//!
//! This reads the declaration's text, because a type does not remember the alias that named it.

use blockscope_analysis::{Db, File, Resolution, Site, body_at, site};
use blockscope_ir::{BlockKind, DeclId, TextSize};
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::SyntaxNode;

use super::Name;
use super::navigation::{NavigationTarget, is_written};
use crate::syntax::{child, nodes_around, root};

/// Where the type of the name at an offset is defined. For a function that is the type of its
/// result, and for an array, a set, a file or a pointer without a name, the type that it is made of.
pub fn type_definition(db: &dyn Db, file: File, offset: TextSize) -> Option<NavigationTarget> {
    let name = Name::at(db, file, offset)?;
    let id = match name.target {
        Resolution::Declared(id) => id,
        Resolution::Builtin(it) if it.name == "Result" => enclosing_function(db, file, offset)?,
        Resolution::Builtin(_) => return None,
    };
    let declared = site(db, file, id)?;
    let declaration = declaring_node(db, declared)?;
    let site = match declaration.kind() {
        TYPE_DECL => declared,
        ENUM_TYPE => definition(db, declared.file, &declaration)?,
        _ => definition(db, declared.file, &last_type(&declaration)?)?,
    };
    is_written(db, &site).then_some(NavigationTarget { origin: name.range, site })
}

/// The record of a field as a program would reach it, such as `TNode` or `TNode.data`.
pub(crate) fn record_of(db: &dyn Db, file: File, field: DeclId) -> Option<String> {
    let around = declaring_node(db, site(db, file, field)?)?.ancestors().skip(1);
    let owners =
        around.filter(|it| matches!(it.kind(), FIELD_DECL | TYPE_DECL | VAR_DECL | CONST_DECL));
    let mut path: Vec<_> = owners.filter_map(|it| Some(child(&it, NAME)?.to_string())).collect();
    path.reverse();
    (!path.is_empty()).then(|| path.join("."))
}

fn enclosing_function(db: &dyn Db, file: File, offset: TextSize) -> Option<DeclId> {
    let mut around = std::iter::successors(Some(body_at(db, file, offset)), |it| it.parent());
    around.find_map(|body| {
        let block = &body.analysis(db).ir.blocks[0];
        let BlockKind::Procedure(routine) = block.kind else { return None };
        block.result.and(Some(routine))
    })
}

fn declaring_node(db: &dyn Db, site: Site) -> Option<SyntaxNode> {
    nodes_around(&root(db, site.file), site.name).find(|it| it.kind() == NAME)?.parent()
}

fn last_type(node: &SyntaxNode) -> Option<SyntaxNode> {
    node.children().filter(|it| it.kind().is_type()).last()
}

/// The name of a type, after those of its unit.
fn last_name(ty: &SyntaxNode) -> Option<SyntaxNode> {
    ty.children().filter(|it| it.kind() == NAME_REF).last()
}

fn definition(db: &dyn Db, file: File, ty: &SyntaxNode) -> Option<Site> {
    match ty.kind() {
        NAMED_TYPE => match Name::at(db, file, last_name(ty)?.text_range().start())?.target {
            Resolution::Declared(id) => site(db, file, id),
            Resolution::Builtin(_) => None,
        },
        ARRAY_TYPE | CONFORMANT_ARRAY_TYPE | SET_TYPE | FILE_TYPE | POINTER_TYPE => {
            definition(db, file, &last_type(ty)?)
        }
        STRING_TYPE => None,
        _ => {
            let whole = ty.parent().filter(|it| it.kind() == TYPE_DECL).unwrap_or(ty.clone());
            Some(Site { file, name: whole.first_token()?.text_range(), whole: whole.text_range() })
        }
    }
}
