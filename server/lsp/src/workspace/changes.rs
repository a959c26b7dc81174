//! Applying a client's edits to a document.

use std::sync::Arc;

use blockscope_analysis::{Database, File};
use blockscope_ir::{ColumnUnit, FileText, TextRange};
use tower_lsp::lsp_types::TextDocumentContentChangeEvent as Change;

use crate::positions::Positions;

/// More runs than this take longer to reparse one by one than the document takes to parse.
const MAX_INCREMENTAL_RUNS: usize = 12;

/// Applies changes in order. Each refers to the text that the one before it left.
///
/// Returns the document's new text if that is yet to be given to the file.
pub(super) fn apply(
    db: &mut Database,
    file: File,
    changes: &[Change],
    unit: ColumnUnit,
) -> Option<Arc<FileText>> {
    // Editors send a rename or a formatting from the bottom up. Such a run is applied in one pass.
    let is_above = |lower: &Change, upper: &Change| {
        let lines = |change: &Change| change.range.map(|it| [it.start.line, it.end.line]);
        lines(lower)
            .zip(lines(upper))
            .is_some_and(|(lower, upper)| upper.iter().max() < lower.iter().min())
    };
    let runs = changes.chunk_by(is_above);
    if runs.clone().count() <= MAX_INCREMENTAL_RUNS && !file.source(db).is_expanded() {
        for run in runs {
            match edits(file.source(db).own_file(), run, unit) {
                Some(edits) => file.edit_all(db, &edits),
                None => {
                    let options = file.parse(db).options();
                    file.replace(db, &run[0].text, options);
                }
            }
        }
        return None;
    }
    let mut source = file.source(db).own_file().clone();
    for run in runs {
        source = Arc::new(match edits(&source, run, unit) {
            Some(edits) => source.edited(&edits),
            // A change without a range is a run of its own.
            None => FileText::new(source.path.clone(), run[0].text.as_str().into()),
        });
    }
    Some(source)
}

/// A run's changes from the top down, unless one replaces the whole text.
fn edits<'c>(
    source: &FileText,
    run: &'c [Change],
    unit: ColumnUnit,
) -> Option<Vec<(TextRange, &'c str)>> {
    let positions = Positions::new(source, unit);
    run.iter().rev().map(|it| Some((positions.text_range(it.range?), it.text.as_str()))).collect()
}
