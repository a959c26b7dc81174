//! Applying a client's edits to a document.

use blockscope_analysis::{Database, File};
use blockscope_ir::{ColumnUnit, Source, TextRange, TextSize};
use tower_lsp::lsp_types::TextDocumentContentChangeEvent as Change;

use crate::positions::Positions;

/// Each change refers to the text that the one before it left.
pub(super) fn apply(db: &mut Database, file: File, changes: &[Change], unit: ColumnUnit) {
    if let [Change { range: Some(range), text, .. }] = changes {
        let range = Positions::new(file.source(db), unit).text_range(*range);
        return file.edit(db, range, text);
    }
    // Editors send a rename or a formatting from the bottom up. Such a run is applied in one pass,
    // and the document is parsed only once, at the end.
    let is_above = |lower: &Change, upper: &Change| {
        let lines = |change: &Change| change.range.map(|it| [it.start.line, it.end.line]);
        lines(lower)
            .zip(lines(upper))
            .is_some_and(|(lower, upper)| upper.iter().max() < lower.iter().min())
    };
    let mut source = file.source(db).clone();
    for run in changes.chunk_by(is_above) {
        source = Source::new(source.path.clone(), applied(&source, run, unit).into()).into();
    }
    let options = file.parse(db).options();
    file.replace(db, &source.text, options);
}

fn applied(source: &Source, run: &[Change], unit: ColumnUnit) -> String {
    let (positions, whole) =
        (Positions::new(source, unit), TextRange::up_to(TextSize::of(&*source.text)));
    let (mut result, mut done) = (String::with_capacity(source.text.len()), TextSize::default());
    for change in run.iter().rev() {
        let range = change.range.map_or(whole, |range| positions.text_range(range));
        result.extend([&source.text[TextRange::new(done, range.start())], &change.text]);
        done = range.end();
    }
    result + &source.text[done.into()..]
}
