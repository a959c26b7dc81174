//! The parts of a picture that quote the program.

use blockscope_ir::{Location, Program, TextRange};
use blockscope_vm::inspect::snapshot::{Frame, FrameKind, Snapshot};

use crate::picture::{LineMarker, Row};

/// No row shows more of the text than this, so a file of one long line costs no more to draw.
const MAX_BYTES: usize = 600;

pub(super) fn caption(snapshot: &Snapshot, program: &Program) -> String {
    let Some(top) = snapshot.frames.last() else { return "The stack is empty.".to_owned() };
    let when = if snapshot.is_within_statement { "Within" } else { "Before" };
    let origin = program.origin(top.location);
    format!("{when} line {} of {}", origin.line() + 1, origin.file.name())
}

/// Where a frame is in its block, with the block's lines on either side if `with_context`.
pub(super) fn excerpt(
    frame: &Frame,
    program: &Program,
    marker: LineMarker,
    with_context: bool,
) -> Vec<Row> {
    let origin = program.origin(frame.location);
    let (file, line) = (origin.file, origin.line());
    // A unit's statements run in frames of their own, so its frame is at none.
    if frame.kind == FrameKind::Unit {
        return vec![Row::Remark(format!("the unit in {}", file.name()))];
    }
    let part = program.sources[frame.location.source].part_at(frame.location.range);
    let part_of = |line: u32| {
        let range = file.lines.line_range(&file.text, line);
        range
            .intersect(part.written(frame.block.range))
            .filter(|_| frame.block.source == frame.location.source)
    };
    // In mid-statement, show the whole line: the instruction's own span may be a single name.
    let whole = part_of(line).filter(|_| marker == LineMarker::Within);
    let text = match &file.text[whole.unwrap_or(origin.range)] {
        "" => "(the end)".to_owned(),
        text => first_line(text),
    };
    let current = Row::Source { line: line + 1, text, marker: Some(marker) };
    let neighbour = |line: Option<u32>| {
        let line = line.filter(|_| with_context)?;
        let range = part_of(line)?;
        let text = first_line(&file.text[range]);
        let range = TextRange::new(part.expanded(range.start()), part.expanded(range.end()));
        let is_shown = !text.is_empty() && !touches_other_body(range, frame.location, program);
        is_shown.then_some(Row::Source { line: line + 1, text, marker: None })
    };
    let is_elsewhere = program.file_index(frame.location) > 0;
    let file_name = is_elsewhere.then(|| Row::Remark(format!("in {}", file.name())));
    [file_name, neighbour(line.checked_sub(1)), Some(current), neighbour(Some(line + 1))]
        .into_iter()
        .flatten()
        .collect()
}

/// Whether a range has text of a procedure that is nested in the one around `location`.
fn touches_other_body(range: TextRange, location: Location, program: &Program) -> bool {
    let bodies = program.bodies().iter().filter(|body| body.source == location.source);
    bodies.map(|body| body.source_map.range).any(|text| {
        !text.contains_range(location.range)
            && text.intersect(range).is_some_and(|it| !it.is_empty())
    })
}

/// The first line with runs of white space collapsed, and `…` if more follows.
fn first_line(text: &str) -> String {
    let text = text.trim();
    let start = &text[..text.floor_char_boundary(MAX_BYTES)];
    let line = start.split(['\n', '\r']).next().unwrap_or_default();
    let more = (line.len() < text.len()).then_some("…");
    line.split_whitespace().chain(more).collect::<Vec<_>>().join(" ")
}
