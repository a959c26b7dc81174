//! The text that is analysed, and the map from it to the places where it was written.
//!
//! In Pascal, the text of an include file or a macro is inserted after the directive or the name
//! that asks for it. Trees, analyses and programs have offsets in that expanded text. Anything that
//! shows a place or changes a file must first get its [`Origin`], so a [`Source`] has no path and no
//! positions of its own.

use std::sync::Arc;

use crate::{ColumnUnit, FileText, LineIndex, Position, TextRange, TextSize};

/// A file's text with all that it includes.
#[derive(Debug)]
pub struct Source {
    pub text: Arc<str>,
    /// For questions of layout, such as whether two tokens share a line. These are not the numbers
    /// that a user sees.
    pub lines: LineIndex,
    /// Each once, and the source's own first.
    files: Vec<Arc<FileText>>,
    /// In the order of the text, so the source's own file is first.
    parts: Vec<PartMap>,
    /// Where each run of one part's pieces starts, with the index of that part.
    runs: Vec<(TextSize, usize)>,
}

#[derive(Debug)]
struct PartMap {
    file: usize,
    /// In order, and never empty. The gaps between them hold the parts that this one includes.
    pieces: Vec<Piece>,
}

#[derive(Clone, Copy, Debug)]
struct Piece {
    expanded: TextRange,
    written: TextRange,
    /// Otherwise the text was inserted, and `written` is the directive or the macro's name.
    is_copy: bool,
}

/// A range of a file as it was written.
#[derive(Clone, Copy, Debug)]
pub struct Origin<'a> {
    pub file: &'a Arc<FileText>,
    pub range: TextRange,
}

impl Origin<'_> {
    pub fn start(self, unit: ColumnUnit) -> Position {
        self.file.position(self.range.start(), unit)
    }

    pub fn end(self, unit: ColumnUnit) -> Position {
        self.file.position(self.range.end(), unit)
    }

    /// The line on which it starts, counted from 0.
    pub fn line(self) -> u32 {
        self.file.lines.line_of(self.range.start())
    }
}

impl Source {
    /// A file that includes nothing.
    pub fn new(file: Arc<FileText>) -> Source {
        let whole = TextRange::up_to(TextSize::of(&*file.text));
        let pieces = vec![Piece { expanded: whole, written: whole, is_copy: true }];
        Source {
            text: file.text.clone(),
            lines: file.lines.clone(),
            files: vec![file],
            parts: vec![PartMap { file: 0, pieces }],
            runs: vec![(whole.start(), 0)],
        }
    }

    /// This text with some ranges replaced, which are in order and do not overlap. What was included
    /// in it counts as its own file's from then on.
    pub fn edited(&self, edits: &[(TextRange, &str)]) -> Source {
        let (path, text, lines) = (self.own_file().path.clone(), &self.text, &self.lines);
        let whole = FileText { path, text: text.clone(), lines: lines.clone() };
        Source::new(Arc::new(whole.edited(edits)))
    }

    /// The file that was expanded.
    pub fn own_file(&self) -> &Arc<FileText> {
        &self.files[0]
    }

    /// Its own file, then each that it includes.
    pub fn files(&self) -> &[Arc<FileText>] {
        &self.files
    }

    /// Whether its text may be more than that of its own file.
    pub fn is_expanded(&self) -> bool {
        !Arc::ptr_eq(&self.text, &self.own_file().text)
    }

    /// The part of its own file, then the others in the order of the text.
    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> {
        (0..self.parts.len()).map(|index| self.part(index))
    }

    /// Takes a [`Part::index`]. Part 0 is the source's own file.
    pub fn part(&self, index: usize) -> Part<'_> {
        Part { source: self, index }
    }

    /// The part in which a range starts. The end of an included text belongs to that text.
    pub fn part_at(&self, range: TextRange) -> Part<'_> {
        let run = self.runs.partition_point(|&(start, _)| start <= range.start()) - 1;
        let (start, index) = self.runs[run];
        let previous = self.runs[run.saturating_sub(1)].1;
        let is_at_end = range == TextRange::empty(start) && previous > index;
        self.part(if is_at_end { previous } else { index })
    }

    /// Where a range was written. If it runs on into another file, it is cut short.
    pub fn origin(&self, range: TextRange) -> Origin<'_> {
        let part = self.part_at(range);
        Origin { file: part.file(), range: part.written(range) }
    }

    /// The same, if the range is there letter for letter, so that it can be edited.
    pub fn exact_origin(&self, range: TextRange) -> Option<Origin<'_>> {
        let part = self.part_at(range);
        Some(Origin { file: part.file(), range: part.exactly_written(range)? })
    }
}

/// One occurrence of a file's text in a source. A file that is included twice has two.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    source: &'a Source,
    index: usize,
}

impl<'a> Part<'a> {
    fn pieces(self) -> &'a [Piece] {
        &self.source.parts[self.index].pieces
    }

    pub fn index(self) -> usize {
        self.index
    }

    /// The index of its file in [`Source::files`].
    pub fn file_index(self) -> usize {
        self.source.parts[self.index].file
    }

    pub fn file(self) -> &'a Arc<FileText> {
        &self.source.files[self.file_index()]
    }

    /// Its range in the source, with all that it includes.
    pub fn extent(self) -> TextRange {
        let pieces = self.pieces();
        pieces[0].expanded.cover(pieces[pieces.len() - 1].expanded)
    }

    /// Whether a range of the source starts in this part, and not in one that it includes.
    pub fn contains(self, range: TextRange) -> bool {
        self.source.part_at(range).index == self.index
    }

    /// The offset in the source for one in the file.
    pub fn expanded(self, offset: TextSize) -> TextSize {
        // Inserted text comes after its cause, so the pieces are in order of their written ends.
        let pieces = self.pieces();
        let piece =
            pieces[pieces.partition_point(|it| it.written.end() < offset).min(pieces.len() - 1)];
        (piece.expanded.start() + (offset - piece.written.start())).min(piece.expanded.end())
    }

    /// The range in the file for one in the source. Inserted text counts as the directive or the
    /// name that inserts it, and text outside this part as the file's start or end.
    pub fn written(self, range: TextRange) -> TextRange {
        self.exactly_written(range).unwrap_or_else(|| {
            let first = self.last_piece(|start| start <= range.start());
            let last = self.last_piece(|start| start < range.end());
            let start = first.copied(range.start()).unwrap_or(first.written.start());
            TextRange::new(start, last.copied(range.end()).unwrap_or(last.written.end()).max(start))
        })
    }

    /// The same, if the range is in the file letter for letter.
    pub fn exactly_written(self, range: TextRange) -> Option<TextRange> {
        let candidates = [
            self.last_piece(|start| start <= range.start()),
            self.last_piece(|it| it < range.start()),
        ];
        let piece =
            candidates.into_iter().find(|it| it.is_copy && it.expanded.contains_range(range))?;
        Some(range - piece.expanded.start() + piece.written.start())
    }

    /// The last piece whose start passes a test, or else the first.
    fn last_piece(self, passes: impl Fn(TextSize) -> bool) -> Piece {
        let pieces = self.pieces();
        pieces[pieces.partition_point(|it| passes(it.expanded.start())).saturating_sub(1)]
    }
}

impl Piece {
    /// Where the nearest of its offsets was copied from.
    fn copied(self, offset: TextSize) -> Option<TextSize> {
        let inside = offset.clamp(self.expanded.start(), self.expanded.end());
        self.is_copy.then(|| inside - self.expanded.start() + self.written.start())
    }
}

/// Collects an expanded text in order. Each file must start with a [copy](Self::copy).
pub struct SourceBuilder {
    text: String,
    files: Vec<Arc<FileText>>,
    parts: Vec<PartMap>,
    runs: Vec<(TextSize, usize)>,
    /// The part that is being read, after those that include it.
    open: Vec<usize>,
}

impl SourceBuilder {
    pub fn new(file: Arc<FileText>) -> SourceBuilder {
        let (text, files) = (String::with_capacity(file.text.len()), vec![file]);
        let mut builder =
            SourceBuilder { text, files, parts: Vec::new(), runs: Vec::new(), open: Vec::new() };
        builder.enter(0);
        builder
    }

    /// The source's own file, then those that have been added.
    pub fn files(&self) -> &[Arc<FileText>] {
        &self.files
    }

    /// Returns its index in [`Self::files`].
    pub fn add_file(&mut self, file: Arc<FileText>) -> usize {
        self.files.push(file);
        self.files.len() - 1
    }

    fn current_part(&self) -> usize {
        self.open.last().copied().unwrap_or_default()
    }

    pub fn current_file(&self) -> &Arc<FileText> {
        &self.files[self.parts[self.current_part()].file]
    }

    /// Makes a file the current one, until the matching [`Self::leave`].
    pub fn enter(&mut self, file: usize) {
        self.open.push(self.parts.len());
        self.parts.push(PartMap { file, pieces: Vec::new() });
        self.runs.push((TextSize::of(&self.text), self.current_part()));
    }

    pub fn leave(&mut self) {
        self.open.pop();
        self.runs.push((TextSize::of(&self.text), self.current_part()));
    }

    /// Appends a range of the current file.
    pub fn copy(&mut self, range: TextRange) {
        self.append(&self.current_file().text.clone()[range], range, true);
    }

    /// Appends text that stands for a range of the current file.
    pub fn insert(&mut self, text: &str, cause: TextRange) {
        self.append(text, cause, false);
    }

    fn append(&mut self, text: &str, written: TextRange, is_copy: bool) {
        let expanded = TextRange::at(TextSize::of(&self.text), TextSize::of(text));
        self.text.push_str(text);
        let part = self.current_part();
        let pieces = &mut self.parts[part].pieces;
        match pieces.last_mut().filter(|it| it.expanded.end() == expanded.start()) {
            Some(last) if last.is_copy == is_copy && (is_copy || last.written == written) => {
                (last.expanded, last.written) =
                    (last.expanded.cover(expanded), last.written.cover(written));
            }
            _ => pieces.push(Piece { expanded, written, is_copy }),
        }
    }

    pub fn finish(self) -> Source {
        let SourceBuilder { text, files, parts, runs, .. } = self;
        Source { lines: LineIndex::new(&text), text: text.into(), files, parts, runs }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn range(start: u32, end: u32) -> TextRange {
        TextRange::new(start.into(), end.into())
    }

    /// `ab[xy]cd`, in which `b` includes a file.
    fn source() -> Source {
        let file = |text: &str| Arc::new(FileText::new(text.into(), text.into()));
        let mut builder = SourceBuilder::new(file("abcd"));
        let included = builder.add_file(file("xy"));
        builder.copy(range(0, 2));
        builder.insert("[", range(1, 2));
        builder.enter(included);
        builder.copy(range(0, 2));
        builder.leave();
        builder.insert("]", range(1, 2));
        builder.copy(range(2, 4));
        builder.finish()
    }

    #[test]
    fn a_range_is_in_the_file_where_it_starts() {
        let source = source();
        let origin = |start, end| {
            let Origin { file, range: found } = source.origin(range(start, end));
            (&*file.text, found, source.exact_origin(range(start, end)).is_some())
        };
        assert_eq!(origin(6, 7), ("abcd", range(2, 3), true));
        assert_eq!(origin(4, 5), ("xy", range(1, 2), true));
        assert_eq!(origin(5, 5), ("xy", range(2, 2), true));
        assert_eq!(origin(2, 2), ("abcd", range(2, 2), true));
        assert_eq!(origin(0, 8), ("abcd", range(0, 4), false));
        assert_eq!(origin(0, 4), ("abcd", range(0, 2), false));
        assert_eq!(origin(4, 7), ("xy", range(1, 2), false));
        assert_eq!(origin(5, 6), ("abcd", range(1, 2), false));
    }

    #[test]
    fn each_offset_of_a_file_is_in_the_source() {
        let source = source();
        let offsets = |part: Part<'_>| {
            let all = 0..=part.file().text.len() as u32;
            Vec::from_iter(all.map(|it| u32::from(part.expanded(it.into()))))
        };
        assert_eq!(Vec::from_iter(source.parts().map(offsets)), [&[0, 1, 2, 7, 8][..], &[3, 4, 5]]);
    }
}
