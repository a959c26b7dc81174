//! Tells which other declaration a name hides.

use blockscope_analysis::{Binding, Db, File, Resolution, name_key, names_at, resolve_at, site};
use blockscope_ir::{Declaration, DeclarationKind};

use super::code_span;
use crate::names::blocks::{block_title, range_of};
use crate::names::units::{exporting_unit, unit_name};
use crate::names::{Name, binding_declaration};

/// What a name would mean without one of the file's own declarations.
pub(super) fn shadowed(db: &dyn Db, file: File, inner: &Declaration) -> Option<String> {
    let site = site(db, file, inner.id)?;
    let inside = match inner.kind {
        DeclarationKind::Parameter(_) => range_of(db, file, inner.block)?.start(),
        _ => site.whole.end(),
    };
    let mut outer = names_at(db, site.file, inside)
        .into_iter()
        .skip_while(|it| it.target() != Some(Resolution::Declared(inner.id)));
    let hidden = outer
        .find(|it| has_key(db, site.file, it, &inner.key) && !is_same_or_overload(inner, it))?;
    Some(format!("Hides {}.", describe(db, site.file, &hidden)))
}

/// For a name from another unit, that depends on the `uses` clause of the file where it is used.
pub(super) fn among_units(db: &dyn Db, name: Name) -> Option<String> {
    let (file, start, declared) = (name.file, name.range.start(), name.declaration(db));
    let is_imported = |it: &Binding| matches!(it, Binding::Declared(it) if it.is_exported);
    let is_other = |it: &Binding| match declared {
        Some(declared) => !is_same_or_overload(declared, it),
        None => is_imported(it),
    };
    let has_units = !file.unit_sources(db).is_empty();
    let is_in_scope =
        |it: &Declaration| !matches!(it.kind, DeclarationKind::Field | DeclarationKind::Unit);
    if !has_units || !declared.is_none_or(is_in_scope) {
        return None;
    }
    let key = name_key(file.parse(db).language(), &file.text(db)[name.range]);
    let unqualified = resolve_at(db, file, start, &key)?;
    if is_other(&unqualified) {
        let other = describe(db, file, &unqualified);
        return Some(format!("Without the name of its unit, it would mean {other}."));
    }
    let mut names = names_at(db, file, start).into_iter();
    let hidden = names.find(|it| has_key(db, file, it, &key) && is_other(it))?;
    Some(format!("Hides {}.", describe(db, file, &hidden)))
}

fn has_key(db: &dyn Db, file: File, binding: &Binding, key: &str) -> bool {
    match binding {
        Binding::Declared(it) => it.key == key,
        _ => name_key(file.parse(db).language(), binding.name()) == key,
    }
}

fn is_same_or_overload(declared: &Declaration, other: &Binding) -> bool {
    let Binding::Declared(other) = other else { return false };
    let is_overload = match other.block == declared.block {
        true => other.overload != declared.overload,
        false => {
            let is_marked = declared.extends_overloads || other.extends_overloads;
            is_marked && declared.is_routine() && other.is_routine()
        }
    };
    other.id == declared.id || is_overload
}

fn describe(db: &dyn Db, file: File, binding: &Binding) -> String {
    let Some(declared) = binding_declaration(db, file, binding) else {
        return format!("the standard {}", code_span(binding.name()));
    };
    let owner = match exporting_unit(db, file, declared) {
        Some(unit) => format!("the unit {}", code_span(unit_name(db, unit))),
        None => block_title(db, file, declared.block),
    };
    format!("{} of {owner}", code_span(&declared.description))
}
