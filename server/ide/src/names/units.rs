//! The Pascal unit that a name belongs to, and the files that can see it.

use blockscope_analysis::{Db, File, UsedUnit, find_body, header, name_key, used_units};
use blockscope_ir::{Declaration, SmolStr};
use blockscope_tree::{Language, SyntaxKind, SyntaxToken};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::tokens_before;

/// The unit from which a file gets a declaration. `None` for one of its own.
pub(crate) fn exporting_unit(db: &dyn Db, file: File, declared: &Declaration) -> Option<File> {
    let owner = declared.is_exported.then(|| find_body(db, file, declared.id.body))??;
    Some(owner.file).filter(|&unit| unit != file)
}

pub(crate) fn unit_name(db: &dyn Db, unit: File) -> &str {
    &header(db, unit).name
}

/// The files that use a unit, directly or not, through the `uses` entries that `follows` accepts.
/// They are looked for among `files` and the units that those reach.
pub(crate) fn users_of(
    db: &dyn Db,
    unit: File,
    files: &[File],
    follows: fn(&UsedUnit) -> bool,
) -> FxHashSet<File> {
    let mut listed_by = FxHashMap::<File, Vec<File>>::default();
    let (mut pending, mut seen) = (files.to_vec(), FxHashSet::from_iter(files.iter().copied()));
    while let Some(user) = pending.pop() {
        for used in used_units(db, user).iter().filter(|it| follows(it)).filter_map(UsedUnit::file)
        {
            listed_by.entry(used).or_default().push(user);
            pending.extend(seen.insert(used).then_some(used));
        }
    }
    let (mut pending, mut users) = (vec![unit], FxHashSet::default());
    while let Some(used) = pending.pop() {
        let direct = listed_by.remove(&used).unwrap_or_default();
        pending.extend(direct.into_iter().filter(|&user| users.insert(user)));
    }
    users
}

/// The key of the name before a dot, which may have dots itself. It may be that of a unit.
pub(crate) fn qualifier_before(dot: &SyntaxToken, language: Language) -> Option<SmolStr> {
    let root = dot.parent_ancestors().last().filter(|_| dot.kind() == SyntaxKind::DOT)?;
    let (mut tokens, mut parts) = (tokens_before(&root, dot.text_range().start()), Vec::new());
    loop {
        let part = tokens.next().filter(|it| it.kind() == SyntaxKind::IDENT)?;
        parts.push(name_key(language, part.text()));
        if tokens.next().is_none_or(|it| it.kind() != SyntaxKind::DOT) {
            parts.reverse();
            return Some(parts.join(".").into());
        }
    }
}
