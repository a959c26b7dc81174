//! Converting source positions to and from the editor's conventions.

use std::path::Path;

use blockscope_ir::{Location, Position};

use crate::paths::PathFormat;
use crate::sources::Sources;

/// The editor's numbers for the first line and the first column. Columns count UTF-16 units.
#[derive(Clone, Copy)]
pub(crate) struct Coordinates {
    pub(crate) first_line: i64,
    pub(crate) first_column: i64,
    pub(crate) paths: PathFormat,
}

/// A location in the editor's terms.
pub(crate) struct EditorRange {
    pub(crate) source: dap::types::Source,
    pub(crate) line: i64,
    pub(crate) column: i64,
    pub(crate) end_line: i64,
    pub(crate) end_column: i64,
}

impl Default for Coordinates {
    fn default() -> Coordinates {
        Coordinates { first_line: 1, first_column: 1, paths: PathFormat::default() }
    }
}

impl Coordinates {
    /// Where a part of the running program is in its file as that was last saved.
    pub(crate) fn editor_range(self, sources: &Sources, location: Location) -> EditorRange {
        let (path, [start, end]) = sources.locate(location);
        let ((line, column), (end_line, end_column)) =
            (self.line_and_column(start), self.line_and_column(end.max(start)));
        EditorRange { source: self.file(path), line, column, end_line, end_column }
    }

    /// The editor's line and column.
    pub(crate) fn line_and_column(self, Position { line, column }: Position) -> (i64, i64) {
        (i64::from(line) + self.first_line, i64::from(column) + self.first_column)
    }

    pub(crate) fn file(self, path: &Path) -> dap::types::Source {
        dap::types::Source {
            name: path.file_name().map(|name| name.to_string_lossy().into_owned()),
            path: Some(self.paths.write(path)),
            ..Default::default()
        }
    }

    /// The editor's line, counted from 0.
    pub(crate) fn line(self, line: i64) -> u32 {
        clamp(line.saturating_sub(self.first_line))
    }

    /// The editor's column, counted from 0.
    pub(crate) fn column(self, column: i64) -> u32 {
        clamp(column.saturating_sub(self.first_column))
    }
}

fn clamp(number: i64) -> u32 {
    number.clamp(0, u32::MAX.into()) as u32
}
