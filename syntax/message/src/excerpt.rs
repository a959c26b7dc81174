//! Extracts the source lines that a message's labels point at.
//!
//! `annotate-snippets` scans all the text that it is given, and takes only LF as a line end. Giving
//! it just the lines that it shows makes the cost of a message independent of the file's size.

use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{Annotation, AnnotationKind, Snippet};
use blockscope_ir::{FileText, TextRange};

use super::{Label, printable};

/// A line of more bytes than this is truncated to the part around its label.
const MAX_LINE: usize = 400;
/// The bytes that are kept on each side of a label in such a line, and of the label itself.
const MARGIN: usize = 50;
/// Labels that are fewer lines apart share an excerpt.
const MAX_GAP: u32 = 50;

pub(super) struct Excerpt<'a> {
    pub(super) snippet: Snippet<'a, Annotation<'a>>,
    /// For a truncated line: the `file:line:column` that the renderer will print, which counts
    /// columns from the truncation, and the correct one to replace it with.
    pub(super) correction: Option<(String, String)>,
}

struct PlacedLabel<'a> {
    label: &'a Label,
    kind: AnnotationKind,
    line: u32,
}

/// Groups a message's labels into excerpts. The one with the primary label comes first.
pub(super) fn excerpts<'a>(primary: Option<&'a Label>, related: &'a [Label]) -> Vec<Excerpt<'a>> {
    let primary = primary.map(|label| (label, AnnotationKind::Primary));
    let labels = primary.into_iter().chain(related.iter().map(|it| (it, AnnotationKind::Context)));
    let mut excerpts: Vec<Vec<PlacedLabel<'_>>> = Vec::new();
    for (label, kind) in labels {
        let mark =
            PlacedLabel { label, kind, line: label.source.lines.line_of(label.range.start()) };
        match excerpts.iter_mut().find(|marks| mark.is_near(&marks[0])) {
            Some(marks) => marks.push(mark),
            None => excerpts.push(vec![mark]),
        }
    }
    excerpts.iter().map(|marks| excerpt(marks)).collect()
}

impl PlacedLabel<'_> {
    fn is_near(&self, other: &PlacedLabel<'_>) -> bool {
        Arc::ptr_eq(&self.label.source, &other.label.source)
            && self.line.abs_diff(other.line) < MAX_GAP
            && !self.is_in_long_line()
            && !other.is_in_long_line()
    }

    fn is_in_long_line(&self) -> bool {
        self.label.source.line(self.line).len() > MAX_LINE
    }

    /// The bytes of its first line that it covers.
    fn within_line(&self) -> Range<usize> {
        let FileText { text, lines, .. } = &*self.label.source;
        let line = lines.line_range(text, self.line);
        let covered = line.intersect(self.label.range).unwrap_or(TextRange::empty(line.end()));
        let [start, end] =
            [covered.start(), covered.end()].map(|at| usize::from(at - line.start()));
        text[line].floor_char_boundary(start)..text[line].floor_char_boundary(end)
    }
}

fn excerpt<'a>(marks: &[PlacedLabel<'a>]) -> Excerpt<'a> {
    let source = &marks[0].label.source;
    let first = marks.iter().map(|mark| mark.line).min().unwrap_or_default();
    let last = marks.iter().map(|mark| mark.line).max().unwrap_or_default();
    let mut text = String::new();
    let mut spans = vec![0..0; marks.len()];
    for number in first..=last {
        let line = source.line(number);
        let shown = match marks {
            _ if line.len() <= MAX_LINE => 0..line.len(),
            [only] => visible_range(line, only.within_line()),
            _ => 0..line.floor_char_boundary(MARGIN),
        };
        text.push_str(if shown.start > 0 { "…" } else { "" });
        for (mark, span) in marks.iter().zip(&mut spans).filter(|(mark, _)| mark.line == number) {
            let offset = |at: usize| {
                text.len() + printable(&line[shown.start..at.clamp(shown.start, shown.end)]).len()
            };
            *span = offset(mark.within_line().start)..offset(mark.within_line().end);
        }
        text.push_str(&printable(&line[shown.clone()]));
        text.push_str(if shown.end < line.len() { "…\n" } else { "\n" });
    }
    let shown_column = text[..spans[0].start].chars().count() as u32 + 1;
    let annotations = marks.iter().zip(spans).map(|(mark, span)| {
        let text = Some(printable(&mark.label.text)).filter(|text| !text.is_empty());
        mark.kind.span(span).label(text)
    });
    let snippet = Snippet::source(text).line_start(first as usize + 1).annotations(annotations);
    let path = printable(&source.path.to_string_lossy()).into_owned();
    let location = |column| format!("{path}:{}:{column}", first + 1);
    let correction = marks[0].is_in_long_line();
    let correction =
        correction.then(|| (location(shown_column), location(marks[0].label.start().column)));
    Excerpt { snippet: snippet.path(path), correction }
}

fn visible_range(line: &str, label: Range<usize>) -> Range<usize> {
    let end = label.end.min(label.start + MARGIN) + MARGIN;
    line.floor_char_boundary(label.start.saturating_sub(MARGIN))..line.floor_char_boundary(end)
}
