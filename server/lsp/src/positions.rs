//! Converts between byte offsets of one document and LSP positions.
//! Positions out of range are clamped.

use std::cell::Cell;

use blockscope_ide::Edit;
use blockscope_ir::{self as ir, ColumnUnit, FileText, TextRange, TextSize};
use tower_lsp::lsp_types::{Position, Range, TextEdit};

pub(crate) struct Positions<'a> {
    file: &'a FileText,
    unit: ColumnUnit,
    /// Caches the last conversion. Counting columns from there avoids quadratic time on a long
    /// line.
    last: Cell<(TextSize, Position)>,
}

impl<'a> Positions<'a> {
    pub(crate) fn new(file: &'a FileText, unit: ColumnUnit) -> Positions<'a> {
        Positions { file, unit, last: Cell::default() }
    }

    pub(crate) fn offset(&self, Position { line, character }: Position) -> TextSize {
        let line = line.min(self.file.lines.line_count());
        self.file.offset(ir::Position { line, column: character }, self.unit)
    }

    pub(crate) fn text_range(&self, range: Range) -> TextRange {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        TextRange::new(start.min(end), start.max(end))
    }

    pub(crate) fn position(&self, offset: TextSize) -> Position {
        let FileText { text, lines, .. } = self.file;
        let line = lines.line_of(offset);
        let extent = lines.line_range(text, line);
        let offset =
            TextSize::new(text.floor_char_boundary(offset.min(extent.end()).into()) as u32);
        let measure = |from, to| self.unit.measure(&text[TextRange::new(from, to)]);
        let character = match self.last.get() {
            (_, known) if known.line != line => measure(extent.start(), offset),
            (last, known) if last <= offset => known.character + measure(last, offset),
            (last, known) => known.character - measure(offset, last),
        };
        self.last.set((offset, Position { line, character }));
        Position { line, character }
    }

    pub(crate) fn range(&self, range: TextRange) -> Range {
        Range { start: self.position(range.start()), end: self.position(range.end()) }
    }

    pub(crate) fn edits(&self, edits: Vec<Edit>) -> Vec<TextEdit> {
        edits.into_iter().map(|(range, text)| TextEdit::new(self.range(range), text)).collect()
    }
}
