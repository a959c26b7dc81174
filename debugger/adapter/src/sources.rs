//! The program's files as they are on disk, where they may be edited while the old text runs.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

use blockscope_disk::Disk;
use blockscope_ir::{ColumnUnit, FileText, Location, Position, Program};
use blockscope_project::{Charset, LoadedProgram, SourceFile};
use similar::{Algorithm, DiffOp, DiffTag, capture_diff_slices_deadline};

use crate::paths::real_path;

/// After this time the diff falls back to a coarser result.
const DIFF_TIMEOUT: Duration = Duration::from_secs(2);

pub(crate) struct Sources {
    /// In the order of [`Program::files`].
    files: Vec<TrackedSource>,
    program: Arc<Program>,
}

/// One file. Its positions have UTF-16 columns.
pub(crate) struct TrackedSource {
    pub(crate) running: Arc<FileText>,
    real_path: PathBuf,
    /// The `encoding` setting that it was read with.
    declared_charset: Option<Charset>,
    /// The modification time and the length that the file had when it was last read.
    fingerprint: Option<(SystemTime, u64)>,
    edit: Option<Edit>,
}

struct Edit {
    saved: FileText,
    /// From the running lines to the saved ones. A change of indentation is no change.
    hunks: Vec<DiffOp>,
}

impl Sources {
    pub(crate) fn new(loaded: &LoadedProgram) -> Sources {
        let track = |source: &Arc<FileText>| TrackedSource {
            running: source.clone(),
            real_path: real_path(&source.path),
            declared_charset: loaded.declared_charset(&Disk, &source.path),
            fingerprint: None,
            edit: None,
        };
        let files = loaded.program.files.iter().map(track).collect();
        Sources { files, program: loaded.program.clone() }
    }

    /// The index of the source with this [`real_path`].
    pub(crate) fn find(&self, real_path: &Path) -> Option<usize> {
        self.files.iter().position(|source| source.real_path == real_path)
    }

    pub(crate) fn get(&self, source: usize) -> &TrackedSource {
        &self.files[source]
    }

    /// The file in which a location was written, with its start and its end there as last saved.
    pub(crate) fn locate(&self, location: Location) -> (&Path, [Position; 2]) {
        let (source, origin) =
            (self.get(self.program.file_index(location)), self.program.origin(location));
        let ends = [origin.start(ColumnUnit::Utf16), origin.end(ColumnUnit::Utf16)];
        (&source.running.path, ends.map(|it| source.to_saved(it)))
    }

    /// Makes the next refresh read a file, since a quick edit may not change its time.
    pub(crate) fn mark_stale(&mut self, real_path: &Path) {
        if let Some(source) = self.find(real_path) {
            self.files[source].fingerprint = None;
        }
    }

    /// Reads the files that have changed, and returns those that have come to differ from what
    /// runs.
    pub(crate) fn refresh(&mut self) -> Vec<PathBuf> {
        let newly_edited = |source: &mut TrackedSource| {
            let was_edited = source.edit.is_some();
            source.refresh();
            (!was_edited && source.edit.is_some()).then(|| source.running.path.clone())
        };
        self.files.iter_mut().filter_map(newly_edited).collect()
    }
}

impl TrackedSource {
    /// A file that cannot be read is taken to be as it last was.
    fn refresh(&mut self) {
        let metadata = self.running.path.metadata().ok().filter(|it| it.is_file());
        let fingerprint = metadata.and_then(|it| Some((it.modified().ok()?, it.len())));
        if fingerprint.is_none() || fingerprint == self.fingerprint {
            return;
        }
        let Ok(file) = SourceFile::read(&Disk, &self.running.path, self.declared_charset) else {
            return;
        };
        self.fingerprint = fingerprint;
        self.edit = (file.text != self.running.text).then(|| {
            let saved = file.file_text();
            let [old, new] = [&*self.running, &saved].map(|source| {
                Vec::from_iter((0..source.lines.line_count()).map(|it| source.line(it).trim()))
            });
            let deadline = Some(Instant::now() + DIFF_TIMEOUT);
            let hunks = capture_diff_slices_deadline(Algorithm::Patience, &old, &new, deadline);
            Edit { saved, hunks }
        });
    }

    /// The text that the editor shows.
    pub(crate) fn saved(&self) -> &FileText {
        self.edit.as_ref().map_or(&self.running, |edit| &edit.saved)
    }

    /// Where a position of the saved text is in the running one, unless its line is new or changed.
    pub(crate) fn to_running(&self, position: Position) -> Option<Position> {
        let Some(Edit { saved, hunks }) = &self.edit else { return Some(position) };
        let line = position.line as usize;
        let hunk = hunks.iter().find(|hunk| hunk.new_range().contains(&line))?;
        let line = (hunk.old_range().start + line - hunk.new_range().start) as u32;
        (hunk.tag() == DiffTag::Equal).then(|| move_to_line(position, saved, line, &self.running))
    }

    /// Where a position of the running text is in the saved one. For a line that was changed or
    /// removed it is in what has taken its place.
    pub(crate) fn to_saved(&self, position: Position) -> Position {
        let Some(Edit { saved, hunks }) = &self.edit else { return position };
        let line = position.line as usize;
        let Some(hunk) = hunks.iter().find(|hunk| hunk.old_range().contains(&line)) else {
            return position;
        };
        let (old, new) = (hunk.old_range(), hunk.new_range());
        let line = new.start + (line - old.start).min(new.len().saturating_sub(1));
        move_to_line(
            position,
            &self.running,
            (line as u32).min(saved.lines.line_count() - 1),
            saved,
        )
    }
}

/// A position in one text, put on a line of another that may be indented differently.
fn move_to_line(position: Position, from: &FileText, line: u32, to: &FileText) -> Position {
    let width = |text| ColumnUnit::Utf16.measure(text);
    let [old, new] = [from.line(position.line), to.line(line)];
    let [old_indent, new_indent] = [old, new].map(|text| width(text) - width(text.trim_start()));
    let column = position.column.saturating_sub(old_indent).saturating_add(new_indent);
    Position { line, column: column.min(width(new)) }
}
