//! Going from a name to its declaration or its definition.

use blockscope_analysis::{
    Db, File, Resolution, Site, declaration, find_body, is_statement_part, site,
};
use blockscope_ir::{DeclId, TextRange, TextSize};
use blockscope_tree::SyntaxKind;

use super::{Name, names_in};
use crate::syntax::{nodes_around, root, token_after};

pub struct NavigationTarget {
    /// The name that was followed.
    pub origin: TextRange,
    pub site: Site,
}

pub fn declaration_of(db: &dyn Db, file: File, offset: TextSize) -> Option<NavigationTarget> {
    follow(db, file, offset, site)
}

/// Differs from the declaration for a procedure that is announced with `forward`, or in a unit's
/// interface.
pub fn definition_of(db: &dyn Db, file: File, offset: TextSize) -> Option<NavigationTarget> {
    follow(db, file, offset, definition)
}

fn follow(
    db: &dyn Db,
    file: File,
    offset: TextSize,
    locate: fn(&dyn Db, File, DeclId) -> Option<Site>,
) -> Option<NavigationTarget> {
    let name = Name::at(db, file, offset)?.resolve_stub(db);
    let Resolution::Declared(id) = name.target else { return None };
    Some(NavigationTarget {
        origin: name.range,
        site: locate(db, file, id).filter(|it| is_written(db, it))?,
    })
}

/// False for a standard name, whose text is inside the binary, and for `Self`, which has none.
pub(crate) fn is_written(db: &dyn Db, site: &Site) -> bool {
    !site.file.is_builtin(db) && !site.name.is_empty()
}

/// Where a name is declared, or for a procedure, the heading that its body follows.
pub(crate) fn definition(db: &dyn Db, file: File, id: DeclId) -> Option<Site> {
    let found = declaration(db, file, id)?;
    let body = found.body().and_then(|body| find_body(db, file, body));
    if let Some(part) = body.filter(|_| is_statement_part(found)) {
        let keyword = token_after(&root(db, part.file), part.range().start())?;
        return Some(Site { file: part.file, name: keyword.text_range(), whole: part.range() });
    }
    let declared = site(db, file, id)?;
    let Some(body) = body.filter(|body| !declared.whole.contains_range(body.range())) else {
        return Some(declared);
    };
    let mut around = nodes_around(&root(db, body.file), body.range());
    let later = around.find(|node| node.kind() == SyntaxKind::PROC_DECL).and_then(|procedure| {
        let whole = procedure.text_range();
        let heading = TextRange::new(whole.start(), body.range().start());
        let name =
            names_in(db, body.file, heading).find(|it| it.target == Resolution::Declared(id))?;
        Some(Site { file: body.file, name: name.range, whole })
    });
    later.or(Some(declared))
}
