//! Bodies, where they lie in their files, and the program that they are linked into.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{
    Block, BlockId, BodyId, ColumnUnit, DeclId, Declaration, Declarations, ErrorObjects, FileText,
    Notation, Origin, Pointee, Position, Source, Span, TextRange, TextSize, Type,
};

/// One procedure body with its in-line blocks and thunks, but without the bodies nested in it.
#[derive(Clone, Debug, PartialEq)]
pub struct Body {
    pub id: BodyId,
    /// A block comes after its parent.
    pub blocks: Vec<Block>,
    pub declarations: Arc<Declarations>,
}

/// Where a body is in its file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    pub range: TextRange,
    /// For each nested body in order: the offset of its byte in the body, and its range in the file.
    pub holes: Vec<(TextSize, TextRange)>,
}

impl SourceMap {
    /// The range in the file of one of the body's spans.
    pub fn range_of(&self, span: Span) -> TextRange {
        TextRange::new(self.offset_in_file(span.start()), self.offset_in_file(span.end()))
    }

    fn offset_in_file(&self, offset: TextSize) -> TextSize {
        let before = self.holes.partition_point(|&(at, _)| at < offset);
        match self.holes[..before].last() {
            Some(&(at, hole)) => hole.end() + (offset - at - TextSize::new(1)),
            None => self.range.start() + offset,
        }
    }

    /// The body's own offset for one in the file. Inside a nested body it is that body's.
    pub fn offset_in_body(&self, offset: TextSize) -> TextSize {
        let before = self.holes.partition_point(|(_, hole)| hole.start() < offset);
        match self.holes[..before].last() {
            Some(&(at, hole)) if offset < hole.end() => at,
            Some(&(at, hole)) => at + TextSize::new(1) + (offset - hole.end()),
            None => offset.checked_sub(self.range.start()).unwrap_or_default(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct PlacedBody {
    pub body: Arc<Body>,
    /// An index into [`Program::sources`].
    pub source: usize,
    pub source_map: SourceMap,
    /// Whether it belongs to a unit that is built into blockscope.
    pub is_builtin: bool,
}

/// A range in one of a program's sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub source: usize,
    pub range: TextRange,
}

/// What a program's language and settings ask of the machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    /// Reading a variable that has no value is an error, instead of giving zero.
    pub strict: bool,
    /// A procedure value may outlive the frame that it was declared in, and keeps the non-local
    /// variables that it uses.
    pub retains_variables: bool,
    /// Strings and dynamic arrays are changed in place unless they are shared, so the machine must
    /// count their handles.
    pub updates_in_place: bool,
    /// An operation on reals that overflows or has no result is an error, as is comparing a NaN.
    pub traps_reals: bool,
    /// Standard output is flushed after each write, as it is once a Pascal program lists `crt`.
    pub has_unbuffered_output: bool,
    /// Names that differ only in case are the same.
    pub ignores_case: bool,
    pub notation: Notation,
}

/// A Pascal unit in a program.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    pub block: BlockId,
    /// The procedures that hold its `initialization` and `finalization` parts.
    pub initialization: Option<DeclId>,
    pub finalization: Option<DeclId>,
}

/// A program without errors, with its units and the library procedures that it can reach.
#[derive(Clone, Debug)]
pub struct Program {
    /// The program's own file comes first.
    pub sources: Vec<Arc<Source>>,
    /// The files that were written: each source's own, in their order, then those that they include.
    pub files: Vec<Arc<FileText>>,
    /// For each source, the index in `files` of each of its files.
    file_indexes: Vec<Vec<usize>>,
    pub entry: BlockId,
    /// In the order of their initialization.
    pub units: Vec<Unit>,
    pub error_objects: Option<ErrorObjects>,
    /// The procedure that counts interface references, if any class needs it. It takes two dynamic
    /// arrays: the references that are gained, and those that are lost.
    pub replace_references: Option<DeclId>,
    pub rules: Rules,
    /// Data that follows the program in its file, and is read before standard input.
    pub data: Option<String>,
    /// What the bytes from 128 on stand for in its texts and characters, unless those are in UTF-8.
    pub code_page: Option<[char; 128]>,
    bodies: Vec<PlacedBody>,
    /// The index of each body in `bodies`.
    positions: FxHashMap<BodyId, usize>,
}

impl Program {
    /// A body must come after the one that it is nested in.
    pub fn new(sources: Vec<Arc<Source>>, bodies: Vec<PlacedBody>, entry: BlockId) -> Program {
        let positions = bodies.iter().enumerate().map(|(at, it)| (it.body.id, at)).collect();
        let (files, file_indexes) = list_files(&sources);
        Program {
            sources,
            files,
            file_indexes,
            entry,
            units: Vec::new(),
            error_objects: None,
            replace_references: None,
            rules: Rules::default(),
            data: None,
            code_page: None,
            bodies,
            positions,
        }
    }

    /// In the order of the sources, and of the text within each.
    pub fn bodies(&self) -> &[PlacedBody] {
        &self.bodies
    }

    /// Whether a body is linked in. A library procedure that the program cannot reach is not.
    pub fn contains(&self, id: BodyId) -> bool {
        self.positions.contains_key(&id)
    }

    pub fn body(&self, id: BodyId) -> &PlacedBody {
        &self.bodies[self.positions[&id]]
    }

    pub fn block(&self, id: BlockId) -> &Block {
        &self.body(id.body).body.blocks[id.index as usize]
    }

    pub fn blocks(&self) -> impl Iterator<Item = (BlockId, &Block)> {
        self.bodies.iter().flat_map(|placed| placed.body.blocks())
    }

    pub fn declaration(&self, id: DeclId) -> &Declaration {
        &self.body(id.body).body.declarations[id]
    }

    /// The type of the objects that a pointer can point to.
    pub fn pointee<'a>(&'a self, pointee: &'a Pointee) -> Option<&'a Type> {
        match pointee {
            Pointee::Nothing | Pointee::Untyped | Pointee::Actual => None,
            Pointee::Known { ty, .. } => Some(ty),
            Pointee::Declared { declaration, .. }
            | Pointee::Instance { class: declaration, .. } => {
                Some(&self.declaration(*declaration).ty)
            }
        }
    }

    pub fn locate(&self, body: BodyId, span: Span) -> Location {
        let placed = self.body(body);
        Location { source: placed.source, range: placed.source_map.range_of(span) }
    }

    pub fn text(&self, location: Location) -> &str {
        &self.sources[location.source].text[location.range]
    }

    /// Where a location was written.
    pub fn origin(&self, location: Location) -> Origin<'_> {
        self.sources[location.source].origin(location.range)
    }

    /// The index in [`Self::files`] of the file in which a location starts.
    pub fn file_index(&self, location: Location) -> usize {
        let part = self.sources[location.source].part_at(location.range);
        self.file_indexes[location.source][part.file_index()]
    }

    /// Where a location starts, in the file in which it was written.
    pub fn position(&self, location: Location, unit: ColumnUnit) -> Position {
        self.origin(location).start(unit)
    }
}

/// A file that several sources include is listed once.
fn list_files(sources: &[Arc<Source>]) -> (Vec<Arc<FileText>>, Vec<Vec<usize>>) {
    let mut files: Vec<_> = sources.iter().map(|source| source.own_file().clone()).collect();
    let mut included = FxHashMap::default();
    let mut index_of = |file: &Arc<FileText>| {
        *included.entry(file.path.clone()).or_insert_with(|| {
            files.push(file.clone());
            files.len() - 1
        })
    };
    let indexes = sources.iter().enumerate().map(|(own, source)| {
        [own].into_iter().chain(source.files()[1..].iter().map(&mut index_of)).collect()
    });
    let indexes = indexes.collect();
    (files, indexes)
}

impl Body {
    pub fn blocks(&self) -> impl Iterator<Item = (BlockId, &Block)> {
        (0..).map(|index| BlockId { body: self.id, index }).zip(&self.blocks)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_skip_nested_bodies_both_ways() {
        let range = |start: u32, end: u32| TextRange::new(start.into(), end.into());
        let source_map = SourceMap {
            range: range(100, 200),
            holes: vec![(10.into(), range(110, 130)), (15.into(), range(134, 134))],
        };
        assert_eq!(source_map.range_of(range(0, 10)), range(100, 110));
        assert_eq!(source_map.range_of(range(10, 11)), range(110, 130));
        assert_eq!(source_map.range_of(range(12, 17)), range(131, 135));
        let back = [100, 110, 120, 130, 135].map(|at| source_map.offset_in_body(at.into()));
        assert_eq!(back.map(u32::from), [0, 10, 10, 11, 17]);
    }
}
