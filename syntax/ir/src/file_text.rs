//! A file's text, and the one place where offsets become lines and columns.
//!
//! LF, CRLF and a lone CR each end a line, as the editor protocols say. The `line-index` crate
//! knows no lone CR and does not clamp, so it is not used.

use std::borrow::Cow;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use crate::{TextRange, TextSize};

/// A decoded file, as it was written.
#[derive(Clone, Debug)]
pub struct FileText {
    pub path: PathBuf,
    pub text: Arc<str>,
    pub lines: LineIndex,
}

impl FileText {
    pub fn new(path: PathBuf, text: Arc<str>) -> FileText {
        FileText { path, lines: LineIndex::new(&text), text }
    }

    /// This file with some ranges replaced. They are in order, and do not overlap.
    pub fn edited(&self, edits: &[(TextRange, &str)]) -> FileText {
        let added: usize = edits.iter().map(|(_, new)| new.len()).sum();
        let (mut text, mut copied_end) = (String::with_capacity(self.text.len() + added), 0);
        for &(range, new) in edits {
            text.extend([&self.text[copied_end..range.start().into()], new]);
            copied_end = range.end().into();
        }
        text.push_str(&self.text[copied_end..]);
        let start = edits.first().map_or(0, |(range, _)| range.start().into());
        let lines = self.lines.updated(
            &text,
            start..copied_end,
            text.len() - (self.text.len() - copied_end),
        );
        FileText { path: self.path.clone(), text: text.into(), lines }
    }

    /// The file's name, without its folder.
    pub fn name(&self) -> Cow<'_, str> {
        self.path.file_name().unwrap_or(self.path.as_os_str()).to_string_lossy()
    }

    pub fn position(&self, offset: TextSize, unit: ColumnUnit) -> Position {
        self.lines.position(&self.text, offset, unit)
    }

    pub fn offset(&self, position: Position, unit: ColumnUnit) -> TextSize {
        self.lines.offset(&self.text, position, unit)
    }

    /// A line, counted from 0, without its ending.
    pub fn line(&self, line: u32) -> &str {
        &self.text[self.lines.line_range(&self.text, line)]
    }
}

/// A line and a column, both counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnUnit {
    Bytes,
    Utf16,
    Characters,
}

impl ColumnUnit {
    fn width(self, character: char) -> u32 {
        match self {
            ColumnUnit::Bytes => character.len_utf8() as u32,
            ColumnUnit::Utf16 => character.len_utf16() as u32,
            ColumnUnit::Characters => 1,
        }
    }

    /// The columns that a text takes.
    pub fn measure(self, text: &str) -> u32 {
        let count = match self {
            ColumnUnit::Bytes => text.len(),
            ColumnUnit::Characters => text.chars().count(),
            // Only a character of four bytes takes two units.
            ColumnUnit::Utf16 => {
                text.chars().count() + text.bytes().filter(|&byte| byte >= 0xF0).count()
            }
        };
        count as u32
    }
}

/// Where each line of a text starts. Its methods take that same text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    starts: Arc<Vec<TextSize>>,
}

impl LineIndex {
    pub fn new(text: &str) -> LineIndex {
        let starts = std::iter::once(TextSize::new(0)).chain(line_starts(text, 0..text.len()));
        LineIndex { starts: Arc::new(starts.collect()) }
    }

    /// The index of `text`, in which a range of the old text has changed and now ends at `new_end`.
    fn updated(&self, text: &str, old: Range<usize>, new_end: usize) -> LineIndex {
        // The byte before the change may be a CR that gains or loses its LF.
        let from = old.start.saturating_sub(1);
        let before = self.starts.partition_point(|&start| usize::from(start) <= from);
        let after = self.starts.partition_point(|&start| usize::from(start) <= old.end);
        let mut starts = Vec::with_capacity(self.starts.len() + 8);
        starts.extend(&self.starts[..before]);
        starts.extend(line_starts(text, from..new_end));
        let moved = |&start| TextSize::new((usize::from(start) - old.end + new_end) as u32);
        starts.extend(self.starts[after..].iter().map(moved));
        LineIndex { starts: Arc::new(starts) }
    }

    /// How many lines there are, counting an empty one after a final line end.
    pub fn line_count(&self) -> u32 {
        self.starts.len() as u32
    }

    /// The line, from 0, that an offset is on.
    pub fn line_of(&self, offset: TextSize) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32 - 1
    }

    /// A line without its ending. A line past the last is empty, at the end of the text.
    pub fn line_range(&self, text: &str, line: u32) -> TextRange {
        let start_of = |line: usize| self.starts.get(line).copied().unwrap_or(TextSize::of(text));
        let whole = TextRange::new(start_of(line as usize), start_of(line as usize + 1));
        TextRange::at(whole.start(), TextSize::of(text[whole].trim_end_matches(['\r', '\n'])))
    }

    /// The position of an offset, which is first moved back to a character of its line.
    pub fn position(&self, text: &str, offset: TextSize, unit: ColumnUnit) -> Position {
        let line = self.line_of(offset);
        let range = self.line_range(text, line);
        let end = text.floor_char_boundary(offset.min(range.end()).into());
        Position { line, column: unit.measure(&text[range.start().into()..end]) }
    }

    /// The offset of a position, which is first moved back to a character of its line.
    pub fn offset(&self, text: &str, position: Position, unit: ColumnUnit) -> TextSize {
        let range = self.line_range(text, position.line);
        let mut column = 0;
        for (at, character) in text[range].char_indices() {
            column += unit.width(character);
            if column > position.column {
                return range.start() + TextSize::new(at as u32);
            }
        }
        range.end()
    }
}

/// The offsets after the line endings whose last byte is in a range.
fn line_starts(text: &str, range: Range<usize>) -> impl Iterator<Item = TextSize> {
    let (bytes, start) = (text.as_bytes(), range.start);
    memchr::memchr2_iter(b'\n', b'\r', &bytes[range])
        .map(move |at| start + at)
        .filter(move |&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'))
        .map(|at| TextSize::new(at as u32 + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(text: &str) -> FileText {
        FileText::new(PathBuf::new(), text.into())
    }

    #[test]
    fn every_kind_of_line_end_counts_once() {
        let file = file("a\r\nb\rc\n\nd");
        let lines: Vec<_> = (0..file.lines.line_count()).map(|line| file.line(line)).collect();
        assert_eq!(lines, ["a", "b", "c", "", "d"]);
    }

    #[test]
    fn an_edit_keeps_the_lines_right() {
        let old = file("a\r\nb\r\rc\n\n");
        for (start, end) in (0..=9).flat_map(|end| (0..=end).map(move |start| (start, end))) {
            for new in ["", "x", "\n", "\r", "\n\r"] {
                let edited = old.edited(&[(TextRange::new(start.into(), end.into()), new)]);
                assert_eq!(edited.lines, LineIndex::new(&edited.text), "{:?}", edited.text);
            }
        }
    }

    #[test]
    fn columns_follow_their_unit() {
        let file = file("≤𝑥y");
        let column = |unit| file.position(7.into(), unit).column;
        assert_eq!(
            [ColumnUnit::Bytes, ColumnUnit::Utf16, ColumnUnit::Characters].map(column),
            [7, 3, 2]
        );
    }

    #[test]
    fn positions_are_clamped_to_characters() {
        let file = file("𝑥y\r\nz");
        let offset = |line, column| file.offset(Position { line, column }, ColumnUnit::Utf16);
        assert_eq!([offset(0, 1), offset(0, 99), offset(9, 0)].map(u32::from), [0, 5, 8]);
        assert_eq!(file.position(6.into(), ColumnUnit::Utf16), Position { line: 0, column: 3 });
    }
}
