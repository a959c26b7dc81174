//! Quick fixes: those that diagnostics carry, and those that need the text around an error.

pub(crate) mod declare;
pub(crate) mod template;
pub(crate) mod usage;

use blockscope_analysis::{Db, Diagnostic, File, codes};
use blockscope_ir::TextRange;

use crate::{Edit, languages};

/// A title with its edits.
pub(crate) type QuickFix = (String, Vec<Edit>);

pub struct Action<'a> {
    pub title: String,
    pub edits: Vec<Edit>,
    /// The diagnostic that it fixes.
    pub diagnostic: Option<&'a Diagnostic>,
    pub is_preferred: bool,
}

/// The actions for a range, given all the diagnostics of its file, and the units that it could list.
pub fn actions<'a>(
    db: &dyn Db,
    file: File,
    range: TextRange,
    diagnostics: &'a [Diagnostic],
    units: &[File],
) -> Vec<Action<'a>> {
    let touches = |other: TextRange| other.intersect(range).is_some();
    let mut found = Vec::new();
    for diagnostic in diagnostics {
        let is_undeclared = diagnostic.code == codes::UNDECLARED_NAME;
        // An unknown name is reported once, with its other uses as related locations.
        let touches_other_use =
            || diagnostic.related.iter().any(|it| it.file == file && touches(it.range));
        if !(touches(diagnostic.range) || is_undeclared && touches_other_use()) {
            continue;
        }
        let fixes = quick_fixes(db, file, diagnostic, units).into_iter().enumerate();
        found.extend(fixes.map(|(index, (title, edits))| Action {
            title,
            edits,
            diagnostic: Some(diagnostic),
            is_preferred: index == 0,
        }));
    }
    for (title, edits) in (languages::of(file.parse(db)).assists)(db, file, range.start()) {
        found.push(Action { title, edits, diagnostic: None, is_preferred: false });
    }
    found
}

/// The fixes for one diagnostic, the likeliest first.
fn quick_fixes(db: &dyn Db, file: File, diagnostic: &Diagnostic, units: &[File]) -> Vec<QuickFix> {
    let mut fixes: Vec<_> =
        diagnostic.fixes.iter().map(|fix| (fix.title.clone(), fix.edits.clone())).collect();
    if diagnostic.code == codes::UNDECLARED_NAME {
        fixes.iter_mut().for_each(|(_, edits)| extend_to_other_uses(edits, diagnostic));
        fixes.extend(declare::declarations(db, file, diagnostic.range));
    }
    (languages::of(file.parse(db)).add_fixes)(db, file, diagnostic, units, &mut fixes);
    fixes
}

/// Extends the correction of a misspelt name to all its uses.
fn extend_to_other_uses(edits: &mut Vec<Edit>, diagnostic: &Diagnostic) {
    if let [(range, name)] = &edits.clone()[..]
        && *range == diagnostic.range
    {
        let other_uses = diagnostic
            .related
            .iter()
            .filter(|it| it.file == diagnostic.file && it.range.len() == range.len());
        edits.extend(other_uses.map(|it| (it.range, name.clone())));
        edits.sort_by_key(|(range, _)| range.start());
        edits.dedup();
    }
}
