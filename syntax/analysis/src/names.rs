//! Questions about names that cross bodies: what an id refers to, and what is visible at a place.

use std::sync::Arc;

use blockscope_ir::{
    Block, BlockId, DeclId, Declaration, DeclarationKind, Member, TextRange, TextSize, Type,
};

use crate::binder::Environment;
use crate::{Binding, BodyView, Db, File, Occurrence, body_at, find_body};

/// Where a declaration is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Site {
    pub file: File,
    pub name: TextRange,
    /// All of the declaration that the name is part of. A procedure's includes its body.
    pub whole: TextRange,
}

/// A declaration that `file` can see.
pub fn declaration(db: &dyn Db, file: File, id: DeclId) -> Option<&Declaration> {
    Some(find_body(db, file, id.body)?.analysis(db).ir.declarations.find(id)?)
}

/// A block that `file` can see.
pub fn block(db: &dyn Db, file: File, id: BlockId) -> Option<&Block> {
    find_body(db, file, id.body)?.analysis(db).ir.blocks.get(id.index as usize)
}

/// A declaration's position among its block's named parameters and variables, if it is one of them.
pub fn slot(db: &dyn Db, file: File, declaration: &Declaration) -> Option<usize> {
    use DeclarationKind::{Own, Parameter, Variable};
    let body = &find_body(db, file, declaration.id.body)?.analysis(db).ir;
    let in_block = body.declarations.iter().filter(|it| it.block == declaration.block);
    in_block
        .filter(|it| !it.is_internal() && matches!(it.kind, Variable | Own | Parameter(_)))
        .position(|it| it.id == declaration.id)
}

/// Where a declaration that `file` can see is written.
pub fn site(db: &dyn Db, file: File, id: DeclId) -> Option<Site> {
    let owner = find_body(db, file, id.body)?;
    // A formal is written in the heading, which is text of the enclosing body.
    [Some(owner), owner.parent()].into_iter().flatten().find_map(|body| {
        let site = body.analysis(db).sites.get(&id)?;
        Some(Site {
            file: body.file,
            name: body.range_of(site.name),
            whole: body.range_of(site.whole),
        })
    })
}

/// The name at an offset, or else the one that ends there, with the body whose text it is.
pub fn occurrence_at(
    db: &dyn Db,
    file: File,
    offset: TextSize,
) -> Option<(BodyView<'_>, &Occurrence)> {
    let innermost = body_at(db, file, offset);
    [Some(innermost), innermost.parent()]
        .into_iter()
        .flatten()
        .find_map(|body| Some((body, body.analysis(db).occurrence_at(body.offset_of(offset))?)))
}

/// What a name, given by its key, would mean at an offset.
pub fn resolve_at(db: &dyn Db, file: File, offset: TextSize, key: &str) -> Option<Binding> {
    environment_at(db, file, offset).find(key)
}

/// Every name in scope at an offset, the innermost first. Hidden ones are included.
pub fn names_at(db: &dyn Db, file: File, offset: TextSize) -> Vec<Binding> {
    environment_at(db, file, offset).bindings().collect()
}

/// The members of a type and of its helper that are visible at an offset, the nearest first. Each
/// comes with the declaration that holds it. Hidden ones are included.
pub fn members_at(
    db: &dyn Db,
    file: File,
    offset: TextSize,
    ty: &Type,
) -> Vec<(Arc<Declaration>, Member)> {
    environment_at(db, file, offset).members(ty)
}

fn environment_at(db: &dyn Db, file: File, offset: TextSize) -> Environment<'_> {
    let body = body_at(db, file, offset);
    Environment::at(db, body.body(), body.offset_of(offset), None)
}
