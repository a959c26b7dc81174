//! Completion of the names of units, of what follows one, and of names that need another unit.

use blockscope_analysis::{
    Binding, Db, File, builtins, exported_names, header, is_standard_name, names_at, standard_unit,
    standard_units, unit_body, used_units,
};
use blockscope_ir::{SmolStr, TextRange, TextSize};
use blockscope_tree::SyntaxToken;
use blockscope_tree::pascal::name_key;
use rustc_hash::FxHashSet;

use super::SUPPORT;
use super::uses::UsesEditor;
use crate::actions::QuickFix;
use crate::completion::context::{CompletionContext, Expected};
use crate::completion::{NAME_LIMIT, is_binding_applicable, name_item};
use crate::names::units::{qualifier_before, unit_name};
use crate::{Completion, CompletionKind, Completions, NameKind};

/// The most names from units that are not listed.
const UNLISTED_LIMIT: usize = NAME_LIMIT / 4;

pub(super) fn add(
    db: &dyn Db,
    file: File,
    context: &CompletionContext,
    units: &[File],
    found: &mut Completions,
) {
    let Some(editor) = UsesEditor::at(db, file, context.word.start()) else { return };
    match &context.expected {
        Expected::Unit => found.items.extend(unit_names(db, file, context, editor.unlisted(units))),
        Expected::Field(dot) if found.items.is_empty() => {
            found.items = after_unit(db, file, context, dot).unwrap_or_default();
        }
        Expected::Statement { .. } | Expected::Expression | Expected::Actual | Expected::Type => {
            add_unlisted(db, file, context, &editor, units, found);
        }
        _ => {}
    }
}

fn unit_names(
    db: &dyn Db,
    file: File,
    context: &CompletionContext,
    own: Vec<File>,
) -> Vec<Completion> {
    let before = &file.text(db)[TextRange::up_to(context.word.start())];
    let start = before.trim_end_matches(|it: char| it.is_alphanumeric() || "_.".contains(it));
    let range = TextRange::new(TextSize::of(start), context.word.end());
    let own = own.into_iter().map(|unit| {
        let path = unit.path(db).file_name().unwrap_or_default();
        (unit_name(db, unit), path.display().to_string())
    });
    let standard =
        standard_units().filter(|&it| it != "system").map(|it| (it, "standard".to_owned()));
    let mut taken = FxHashSet::from_iter(header(db, file).uses.iter().map(|it| it.key.clone()));
    taken.remove(&name_key(&file.text(db)[range]));
    let item = |(name, origin)| Completion {
        origin: Some(origin),
        ..Completion::new(name, CompletionKind::Name(NameKind::Unit), range)
    };
    own.chain(standard).filter(|(name, _)| taken.insert(name_key(name))).map(item).collect()
}

/// The names of the unit or the program that is named before a dot.
fn after_unit(
    db: &dyn Db,
    file: File,
    context: &CompletionContext,
    dot: &SyntaxToken,
) -> Option<Vec<Completion>> {
    let key = qualifier_before(dot, file.parse(db).language())?;
    let listed = used_units(db, file).iter().find(|it| it.key == key);
    let unit =
        if header(db, file).key == key { Some(file) } else { listed.and_then(|it| it.file()) };
    let block = unit.and_then(|it| unit_body(db, it)).map(|it| it.outer_block());
    let standard =
        standard_unit(&key).filter(|&it| unit.is_none() && (listed.is_some() || it == "system"));
    let mut names = names_at(db, file, dot.text_range().start());
    names.retain(|binding| match binding {
        Binding::Declared(it) => Some(it.block) == block,
        Binding::Builtin(it) => standard.is_some_and(|unit| {
            it.units.contains(&unit)
                || unit == "system" && is_standard_name(unit, &name_key(it.name))
        }),
        Binding::Field { .. } | Binding::Member { .. } => false,
    });
    let mut seen = FxHashSet::default();
    names.retain(|it| seen.insert(name_key(it.name())));
    Some(names.iter().map(|it| name_item(db, file, it, context.name)).collect())
}

/// The standard units have so many names that those are offered only once a letter is typed.
fn add_unlisted(
    db: &dyn Db,
    file: File,
    context: &CompletionContext,
    editor: &UsesEditor<'_>,
    units: &[File],
    found: &mut Completions,
) {
    let (typed, parse) = (name_key(&file.text(db)[context.word]), file.parse(db));
    let own = editor.unlisted(units).into_iter().flat_map(|unit| {
        let names = exported_names(db, unit).iter().filter(|it| it.key.starts_with(&*typed));
        names.filter(|it| it.overload == 0).map(move |it| (Binding::Declared(it.clone()), unit))
    });
    let standard = builtins(parse.language(), parse.dialect()).into_iter().filter(|it| {
        !typed.is_empty() && name_key(it.name).starts_with(&*typed) && editor.lacks(it)
    });
    let mut candidates = Vec::from_iter(own.chain(standard.map(|it| (Binding::Builtin(it), file))));
    candidates.retain(|(it, _)| is_binding_applicable(it, &context.expected, &SUPPORT));
    if candidates.is_empty() {
        return;
    }
    let visible = names_at(db, file, context.scope);
    let visible: FxHashSet<SmolStr> = visible.iter().map(|it| name_key(it.name())).collect();
    candidates.retain(|(it, _)| !visible.contains(&name_key(it.name())));
    found.is_incomplete |= candidates.len() > UNLISTED_LIMIT;
    candidates.sort_by_key(|(it, _)| (matches!(it, Binding::Builtin(_)), it.name().len()));

    let item = |(binding, owner): &(Binding, File)| {
        let (unit, (_, additional_edits)): (&str, QuickFix) = match binding {
            Binding::Builtin(it) => (it.units.first()?, editor.add_standard(it.units.first()?)?),
            _ => (unit_name(db, *owner), editor.add_own(*owner)?),
        };
        let origin = Some(format!("adds {unit} to uses"));
        Some(Completion {
            origin,
            additional_edits,
            ..name_item(db, *owner, binding, context.name)
        })
    };
    found.items.extend(candidates.iter().take(UNLISTED_LIMIT).filter_map(item));
}
