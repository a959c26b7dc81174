//! Places in the source, as the editor counts and names them.

use std::path::Path;

use blockscope_ir::{ColumnUnit, Location, Position, Program, Source, TextSize};
use blockscope_project::absolute;

/// What the editor calls the first line and the first column. Columns count UTF-16 units.
#[derive(Clone, Copy)]
pub(crate) struct Coordinates {
    pub(crate) first_line: i64,
    pub(crate) first_column: i64,
}

/// A location in the editor's terms.
pub(crate) struct Extent {
    pub(crate) source: dap::types::Source,
    pub(crate) line: i64,
    pub(crate) column: i64,
    pub(crate) end_line: i64,
    pub(crate) end_column: i64,
}

impl Default for Coordinates {
    fn default() -> Coordinates {
        Coordinates { first_line: 1, first_column: 1 }
    }
}

impl Coordinates {
    pub(crate) fn extent(self, program: &Program, location: Location) -> Extent {
        let source = &program.sources[location.source];
        let (line, column) = self.place(source, location.range.start());
        let (end_line, end_column) = self.place(source, location.range.end());
        Extent { source: describe_file(&source.path), line, column, end_line, end_column }
    }

    /// The line and the column of an offset.
    pub(crate) fn place(self, source: &Source, offset: TextSize) -> (i64, i64) {
        let Position { line, column } = source.position(offset, ColumnUnit::Utf16);
        (i64::from(line) + self.first_line, i64::from(column) + self.first_column)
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

pub(crate) fn describe_file(path: &Path) -> dap::types::Source {
    dap::types::Source {
        name: path.file_name().map(|name| name.to_string_lossy().into_owned()),
        path: Some(absolute(path).to_string_lossy().into_owned()),
        ..Default::default()
    }
}

/// The source of a program that a path leads to, however it is spelt.
pub(crate) fn find_source(program: &Program, path: &Path) -> Option<usize> {
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| absolute(path));
    let wanted = real(path);
    program.sources.iter().position(|source| real(&source.path) == wanted)
}
