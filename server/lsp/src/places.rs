//! Converts ranges of an analysed text to the documents in which they were written.
//!
//! A [`File`]'s text holds the files that it includes, so its ranges may be in several documents.

use blockscope_analysis::File;
use blockscope_disk::absolute;
use blockscope_ide::Edit;
use blockscope_ir::{Part, Source, TextRange, TextSize};
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::{Location, Position, Range, TextEdit, Url};

use crate::positions::Positions;
use crate::session::Snapshot;
use crate::workspace::Document;

/// The edits of one document.
#[derive(Serialize, Deserialize)]
pub(crate) struct DocumentEdits {
    pub(crate) uri: Url,
    /// `None` unless it is open.
    pub(crate) version: Option<i32>,
    pub(crate) edits: Vec<TextEdit>,
}

/// One document's share of an analysed text.
pub(crate) struct View<'a> {
    source: &'a Source,
    pub(crate) part: Part<'a>,
    pub(crate) positions: Positions<'a>,
    pub(crate) uri: Url,
    version: Option<i32>,
}

impl View<'_> {
    pub(crate) fn offset(&self, position: Position) -> TextSize {
        self.part.expanded(self.positions.offset(position))
    }

    /// It takes in the files that are included there, so filter what is found in it.
    pub(crate) fn text_range(&self, range: Range) -> TextRange {
        let written = self.positions.text_range(range);
        TextRange::new(self.part.expanded(written.start()), self.part.expanded(written.end()))
    }

    /// The part in which a range starts, if that is this document's. There are several if the
    /// document is included more than once.
    fn own_part_at(&self, range: TextRange) -> Option<Part<'_>> {
        Some(self.source.part_at(range)).filter(|it| it.file_index() == self.part.file_index())
    }

    /// Whether a range starts in this document, or in a macro that it uses.
    pub(crate) fn contains(&self, range: TextRange) -> bool {
        self.own_part_at(range).is_some()
    }

    /// Text of other documents counts as the directive that includes it, or else is left out.
    pub(crate) fn range(&self, range: TextRange) -> Range {
        self.positions.range(self.own_part_at(range).unwrap_or(self.part).written(range))
    }

    /// `None` unless the range is in this part letter for letter.
    pub(crate) fn exact_range(&self, range: TextRange) -> Option<Range> {
        Some(self.positions.range(self.part.exactly_written(range)?))
    }

    pub(crate) fn location(&self, range: TextRange) -> Location {
        Location::new(self.uri.clone(), self.range(range))
    }

    /// Leaves out the edits of other text. So each must be correct without the others.
    pub(crate) fn own_edits(&self, edits: Vec<Edit>) -> Vec<TextEdit> {
        let convert = |(range, text)| Some(TextEdit::new(self.exact_range(range)?, text));
        edits.into_iter().filter_map(convert).collect()
    }
}

impl Snapshot<'_> {
    pub(crate) fn view(&self, Document { file, part }: Document) -> View<'_> {
        let (source, workspace) = (file.source(&self.db), &self.session.workspace);
        let part = source.part(part);
        let known =
            if part.file_index() == 0 { Some(file) } else { workspace.file_of(part.file()) };
        let state = workspace.state(known.unwrap_or(file));
        let on_disk = known.is_none().then(|| Url::from_file_path(absolute(&part.file().path)));
        let (uri, version) = match on_disk {
            Some(Ok(uri)) => (uri, None),
            _ => (state.uri.clone(), state.version),
        };
        let positions = Positions::new(part.file(), self.session.config.unit);
        View { source, part, positions, uri, version }
    }

    /// The view of the document in which a range starts.
    pub(crate) fn view_at(&self, file: File, range: TextRange) -> View<'_> {
        self.view(Document { file, part: file.source(&self.db).part_at(range).index() })
    }

    pub(crate) fn location(&self, file: File, range: TextRange) -> Location {
        self.view_at(file, range).location(range)
    }

    /// Each place once, though its text may be included several times.
    pub(crate) fn locations(
        &self,
        ranges: impl IntoIterator<Item = (File, TextRange)>,
    ) -> Vec<Location> {
        let (mut last, mut seen) = (None::<(File, View<'_>)>, rustc_hash::FxHashSet::default());
        let locations = ranges.into_iter().filter_map(|(file, range)| {
            last.take_if(|(known, view)| *known != file || !view.contains(range));
            let (_, view) = last.get_or_insert_with(|| (file, self.view_at(file, range)));
            let written = view.source.origin(range).range;
            seen.insert((&view.part.file().path, written)).then(|| view.location(range))
        });
        locations.collect()
    }

    /// The edits of one change, by document. `None` if any is in a macro's text, or in two files.
    pub(crate) fn edits(
        &self,
        changes: impl IntoIterator<Item = (File, Vec<Edit>)>,
    ) -> Option<Vec<DocumentEdits>> {
        let mut found: Vec<(View<'_>, Vec<Edit>)> = Vec::new();
        let mut indexes = rustc_hash::FxHashMap::default();
        for (file, edits) in changes {
            for (range, text) in edits {
                let origin = file.source(&self.db).exact_origin(range)?;
                let index = *indexes.entry(&origin.file.path).or_insert_with(|| {
                    found.push((self.view_at(file, range), Vec::new()));
                    found.len() - 1
                });
                found[index].1.push((origin.range, text));
            }
        }
        let convert = |(view, mut edits): (View<'_>, Vec<Edit>)| {
            edits.sort_by_key(|(range, _)| range.start());
            edits.dedup();
            DocumentEdits {
                edits: view.positions.edits(edits),
                uri: view.uri,
                version: view.version,
            }
        };
        Some(found.into_iter().map(convert).collect())
    }
}
