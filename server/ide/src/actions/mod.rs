//! Quick fixes: those that diagnostics carry, and those that write declarations.

mod declare;
mod specify;
mod usage;
mod wording;

use blockscope_analysis::{Db, Diagnostic, File, codes};
use blockscope_ir::TextRange;

use crate::Edit;

pub struct Action<'a> {
    pub title: String,
    pub edits: Vec<Edit>,
    /// What it mends.
    pub diagnostic: Option<&'a Diagnostic>,
    pub is_preferred: bool,
}

/// The actions for a range, given all the diagnostics of its file.
pub fn actions<'a>(
    db: &dyn Db,
    file: File,
    range: TextRange,
    diagnostics: &'a [Diagnostic],
) -> Vec<Action<'a>> {
    let touches = |other: TextRange| other.intersect(range).is_some();
    let mut found = Vec::new();
    for diagnostic in diagnostics {
        let is_undeclared = diagnostic.code == codes::UNDECLARED_NAME;
        // An unknown name is reported once, with its further uses beside it.
        let is_further_use =
            || diagnostic.related.iter().any(|it| it.file == file && touches(it.range));
        if !(touches(diagnostic.range) || is_undeclared && is_further_use()) {
            continue;
        }
        let mut fixes: Vec<_> =
            diagnostic.fixes.iter().map(|fix| (fix.title.clone(), fix.edits.clone())).collect();
        let preferred = fixes.len().min(1);
        if is_undeclared {
            fixes.iter_mut().for_each(|(_, edits)| extend_to_further_uses(edits, diagnostic));
            fixes.extend(declare::declarations(db, file, diagnostic.range));
        }
        found.extend(fixes.into_iter().enumerate().map(|(index, (title, edits))| Action {
            title,
            edits,
            diagnostic: Some(diagnostic),
            is_preferred: index < preferred,
        }));
    }
    for (title, edits) in specify::specifications(db, file, range.start()) {
        found.push(Action { title, edits, diagnostic: None, is_preferred: false });
    }
    found
}

/// A misspelt name is respelt wherever it is used.
fn extend_to_further_uses(edits: &mut Vec<Edit>, diagnostic: &Diagnostic) {
    if let [(range, name)] = &edits.clone()[..]
        && *range == diagnostic.range
    {
        let further = diagnostic
            .related
            .iter()
            .filter(|it| it.file == diagnostic.file && it.range.len() == range.len());
        edits.extend(further.map(|it| (it.range, name.clone())));
        edits.sort_by_key(|(range, _)| range.start());
        edits.dedup();
    }
}
