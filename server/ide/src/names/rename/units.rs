//! Renaming a Pascal unit together with its file.

use std::path::Path;

use blockscope_analysis::{
    Db, File, find_body, header, listed_units, main_body, site, standard_unit, unit_body,
};
use blockscope_ir::{Declaration, DeclarationKind, TextRange, TextSize};
use blockscope_tree::pascal::name_key;
use blockscope_tree::{AstNode, SyntaxKind};

use super::{rename_at, rename_target};
use crate::syntax::child;
use crate::{Edit, FileEdits};

/// If the name at an offset is that of a unit: its file, and what that must be called afterwards.
pub fn file_to_rename(
    db: &dyn Db,
    file: File,
    offset: TextSize,
    new_name: &str,
) -> Option<(File, String)> {
    let (_, declared) = rename_target(db, file, offset).ok()?;
    let unit = site(db, file, declared.id).filter(|_| declared.kind == DeclarationKind::Unit)?.file;
    let (stem, new_name) = (stem_of(db, unit)?, new_name.trim());
    if name_key(new_name) == declared.key {
        return None;
    }
    // Free Pascal tries the name as it is written, in lower case and in upper case.
    let new_stem = match stem {
        _ if stem == declared.name => new_name.to_owned(),
        _ if stem == stem.to_uppercase() => new_name.to_uppercase(),
        _ => new_name.to_lowercase(),
    };
    Some((unit, format!("{new_stem}.{}", unit.path(db).extension()?.display())))
}

/// The edits that make a unit follow its file, which is about to get a new name. There are none if
/// the file is no unit, or if the unit has that name already.
pub fn rename_with_file(
    db: &dyn Db,
    unit: File,
    new_file: &str,
    others: &[File],
) -> Result<Vec<FileEdits>, String> {
    let own = header(db, unit);
    let new_name = Path::new(new_file).file_stem().and_then(|it| it.to_str());
    let new_name = new_name.filter(|it| own.is_unit && name_key(it) != own.key);
    match (new_name.filter(|_| stem_of(db, unit).is_some()), heading_name(db, unit)) {
        (Some(new_name), Some(at)) => rename_at(db, unit, at, (new_name, Some(new_file)), others),
        _ => Ok(Vec::new()),
    }
}

/// The name of a unit's file without its ending, if it is that of the unit, or its start as on DOS.
fn stem_of(db: &dyn Db, unit: File) -> Option<&str> {
    let stem = unit.path(db).file_stem()?.to_str()?;
    header(db, unit).is_found_under(&name_key(stem)).then_some(stem)
}

fn heading_name(db: &dyn Db, unit: File) -> Option<TextSize> {
    let declarations = &find_body(db, unit, unit_body(db, unit)?)?.analysis(db).ir.declarations;
    Some(site(db, unit, declarations.first()?.id)?.name.start())
}

/// Replaces the name of the file in `uses u in 'lib/u.pas'`.
pub(super) fn path_edit(db: &dyn Db, file: File, unit: &Declaration, new: &str) -> Option<Edit> {
    let mut listed = listed_units(&main_body(file.parse(db))?).map(|(it, _)| it);
    let entry = listed.find(|it| it.name().is_some_and(|name| name.key() == unit.key))?;
    let literal = child(entry.syntax(), SyntaxKind::LITERAL)?.text_range();
    let path = file.text(db)[literal].strip_suffix('\'')?;
    let folder = &path[..=path.rfind(['/', '\\', '\''])?];
    let name = TextRange::new(TextSize::of(folder), TextSize::of(path));
    Some((name + literal.start(), new.to_owned()))
}

/// In a file, a unit's name must differ from those of the other units and of its global names.
pub(super) fn check_unit_names(
    db: &dyn Db,
    file: File,
    old: &Declaration,
    new_name: &str,
) -> Result<(), String> {
    let (header, key) = (header(db, file), name_key(new_name));
    let (is_unit, place) = (old.kind == DeclarationKind::Unit, file.path(db).file_name());
    let place = place.unwrap_or_default().display();
    let Some(body) = unit_body(db, file).filter(|_| key != old.key) else { return Ok(()) };
    let is_global =
        |it: &Declaration| it.block == body.outer_block() && it.kind != DeclarationKind::Field;
    let names_unit = header.uses.iter().any(|it| it.key == key)
        || header.key == key && (is_unit || header.is_unit);
    let declares_name = || {
        let declarations = find_body(db, file, body).map(|it| &it.analysis(db).ir.declarations);
        declarations.is_some_and(|all| all.iter().any(|it| it.key == key && is_global(it)))
    };
    if is_unit && standard_unit(&key).is_some() {
        Err(format!("`{new_name}` is the name of a standard unit"))
    } else if names_unit && (is_unit || is_global(old)) {
        Err(format!("`{new_name}` is already the name of a unit or a program in {place}"))
    } else if is_unit && declares_name() {
        Err(format!("`{new_name}` is already declared in {place}"))
    } else {
        Ok(())
    }
}
