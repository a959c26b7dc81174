//! Every place where a name occurs.

use blockscope_analysis::{Db, File, Resolution, Role, block, bodies, find_body};
use blockscope_ir::{BlockKind, TextRange, TextSize};
use blockscope_tree::SyntaxKind::{self, *};
use rustc_hash::FxHashMap;

use super::Name;
use super::units::users_of;
use crate::syntax::{root, tokens_at};

pub struct Reference {
    pub file: File,
    pub range: TextRange,
    pub access: Access,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Declaration,
    Read,
    Write,
    /// Neither read nor written: a specification, a type, a label or a keyword.
    Mention,
}

/// Whether other files can refer to the name at an offset.
pub fn is_exported(db: &dyn Db, file: File, offset: TextSize) -> bool {
    Name::at(db, file, offset).is_some_and(|name| name.resolve_stub(db).is_exported(db))
}

/// The occurrences of the name at an offset, in its own files and in any of `others`.
pub fn references(db: &dyn Db, file: File, offset: TextSize, others: &[File]) -> Vec<Reference> {
    let name = Name::at(db, file, offset).map(|name| name.resolve_stub(db));
    name.iter().flat_map(|name| name.all_occurrences(db, others)).map(Name::reference).collect()
}

/// The occurrences in this file of the name at an offset, or a pair such as `begin` and `end`.
pub fn highlights(db: &dyn Db, file: File, offset: TextSize) -> Vec<Reference> {
    if let Some(name) = Name::at(db, file, offset) {
        return name
            .resolve_stub(db)
            .occurrences_in_file(db, file)
            .into_iter()
            .map(Name::reference)
            .collect();
    }
    let mention = |range| Reference { file, range, access: Access::Mention };
    matching_keywords(db, file, offset).into_iter().flatten().map(mention).collect()
}

fn matching_keywords(db: &dyn Db, file: File, offset: TextSize) -> Option<[TextRange; 2]> {
    const PAIRS: [(SyntaxKind, SyntaxKind); 4] =
        [(BEGIN_KW, END_KW), (CASE_KW, END_KW), (RECORD_KW, END_KW), (REPEAT_KW, UNTIL_KW)];
    tokens_at(&root(db, file), offset).filter(|it| it.kind().is_keyword()).find_map(|token| {
        let node = token.parent()?;
        let own = || node.children_with_tokens().filter_map(|it| it.into_token());
        let first = own().find(|it| it.kind().is_keyword() && it.kind() != PACKED_KW)?;
        let (_, closer) = PAIRS.iter().find(|(opener, _)| *opener == first.kind())?;
        let last = own().filter(|it| it.kind() == *closer).last()?;
        (token == first || token == last).then(|| [first.text_range(), last.text_range()])
    })
}

/// The files that can refer to a library or a unit, among `files` and the units that those reach.
pub(super) fn dependents_of(db: &dyn Db, owner: File, files: &[File]) -> Vec<File> {
    // Many files share one list.
    let mut cache = FxHashMap::default();
    let is_dependent = |file: &File| {
        let list = file.libraries(db);
        *cache.entry(list.as_ptr()).or_insert_with(|| list.contains(&owner))
    };
    // A unit that is not listed can still supply the type of a variable, and so its fields.
    let users = users_of(db, owner, files, |_| true);
    let mut found = Vec::from_iter(files.iter().copied().filter(is_dependent).chain(users));
    found.sort_by_key(|file| file.path(db));
    found
}

impl Name {
    /// Whether it is in a unit's interface, or is a procedure outside any program, which makes its
    /// file a possible library.
    fn is_exported(self, db: &dyn Db) -> bool {
        self.declaration(db).is_some_and(|it| {
            it.is_exported
                || block(db, self.file, it.block).is_some_and(|it| it.kind == BlockKind::File)
        })
    }

    /// All occurrences of the same thing, file by file.
    pub(super) fn all_occurrences(self, db: &dyn Db, others: &[File]) -> Vec<Name> {
        let owner = match self.target {
            Resolution::Declared(id) if self.is_exported(db) => find_body(db, self.file, id.body),
            _ => None,
        };
        let Some(owner) = owner.map(|body| body.file).filter(|&it| !it.is_builtin(db)) else {
            return self.occurrences_in_file(db, self.file);
        };
        let mut files = vec![owner, self.file];
        files.extend(dependents_of(db, owner, &[others, &[self.file]].concat()));
        files.sort_by_key(|&file| (file != owner, file.path(db)));
        files.dedup();
        files.into_iter().flat_map(|file| self.occurrences_in_file(db, file)).collect()
    }

    fn occurrences_in_file(self, db: &dyn Db, file: File) -> Vec<Name> {
        // A name is confined to the body that declares it, and to that body's heading.
        let owner = match self.target {
            Resolution::Declared(id) => find_body(db, file, id.body).filter(|it| it.file == file),
            Resolution::Builtin(_) => None,
        };
        let extent = owner.map(|body| body.range());
        let is_exported = self.is_exported(db);
        let mut found = Vec::new();
        for body in bodies(db, file) {
            if extent.is_some_and(|extent| body.range().intersect(extent).is_none()) {
                continue;
            }
            let candidates = body.analysis(db).occurrences.iter().filter(|it| {
                it.target == self.target || is_exported && it.role == Role::Declaration
            });
            let names = candidates.map(|it| Name::new(body, it).resolve_stub(db));
            found.extend(names.filter(|it| it.target == self.target));
        }
        found.retain(|it| !it.range.is_empty());
        found.sort_by_key(|it| it.range.start());
        found.dedup_by_key(|it| it.range);
        found
    }

    fn reference(self) -> Reference {
        let access = match self.role {
            Role::Declaration => Access::Declaration,
            Role::Write => Access::Write,
            Role::Read | Role::Call | Role::Passed => Access::Read,
            Role::Specification | Role::Mention => Access::Mention,
        };
        Reference { file: self.file, range: self.range, access }
    }
}
