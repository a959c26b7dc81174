//! Checks that a rename causes no name capture and no duplicate declaration.
//!
//! Instead of repeating each language's scope rules, it applies the edits to a copy of the files,
//! and resolves every occurrence of the old and the new name again.

use std::sync::Arc;

use blockscope_analysis::{
    BodyDiagnostic, Database, Db, File, Resolution, UnitSource, bodies, codes, declaration,
    find_body, header, name_key, site,
};
use blockscope_ir::{BodyId, DeclId, Declaration, SmolStr, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{describe_position, is_spelling_of};
use crate::names::Name;
use crate::names::references::dependents_of;
use crate::{Edit, FileEdits};

/// The files as they are, beside a copy in which the rename is done.
pub(super) struct RenameCheck<'a> {
    db: &'a dyn Db,
    copy: Database,
    copies: FxHashMap<File, File>,
    /// The files whose names may come to mean something else.
    affected: Vec<File>,
    /// For each edit of a file, where it ends in the old text and in the new.
    edit_ends: FxHashMap<File, Vec<(TextSize, TextSize)>>,
    /// A body's id depends on the names of the procedures around it, so some have a new one.
    new_ids: FxHashMap<BodyId, BodyId>,
}

impl<'a> RenameCheck<'a> {
    pub(super) fn new(db: &'a dyn Db, changes: &[FileEdits], others: &[File]) -> RenameCheck<'a> {
        let is_changed: FxHashSet<_> = changes.iter().map(|&(file, _)| file).collect();
        let owner = changes.first().map(|&(file, _)| file);
        let dependents = owner.into_iter().flat_map(|owner| dependents_of(db, owner, others));
        let dependents = dependents.filter(|dependent| !is_changed.contains(dependent));
        let affected: Vec<_> = changes.iter().map(|&(file, _)| file).chain(dependents).collect();

        let (mut copy, copies) = copy_database(db, &affected);
        let mut edit_ends = FxHashMap::default();
        for (file, edits) in changes {
            let text = apply_edits(file.text(db), edits, edit_ends.entry(*file).or_default());
            copies[file].replace(&mut copy, &text, file.parse(db).options());
        }
        link_units(db, &mut copy, &copies);
        let pairs =
            changes.iter().flat_map(|(file, _)| bodies(db, *file).zip(bodies(&copy, copies[file])));
        let new_ids = pairs.map(|(old, new)| (old.id(), new.id())).collect();
        RenameCheck { db, copy, copies, affected, edit_ends, new_ids }
    }

    pub(super) fn check(&self, old: &Declaration, new_name: &str) -> Result<(), String> {
        let (db, copy) = (self.db, &self.copy);
        for &file in &self.affected {
            let file_copy = self.copies[&file];
            if file_copy.parse(copy).errors().len() > file.parse(db).errors().len() {
                return Err(format!("`{new_name}` would be a syntax error in some of its places"));
            }
            let new_key = name_key(file.parse(db).language(), new_name);
            let mut captured = None;
            for (body, new_body) in bodies(db, file).zip(bodies(copy, file_copy)) {
                let names = body.analysis(db).occurrences.iter().map(|it| Name::new(body, it));
                let involved: Vec<_> = names
                    .filter(|it| {
                        [&old.key, &new_key]
                            .iter()
                            .any(|key| is_spelling_of(db, file, it.range, key))
                    })
                    .collect();
                if involved.is_empty() {
                    continue;
                }
                let (before, after) =
                    (&body.analysis(db).diagnostics, &new_body.analysis(copy).diagnostics);
                let count = |diagnostics: &[BodyDiagnostic], code| {
                    diagnostics.iter().filter(|it| it.code == code).count()
                };
                let error = after.iter().find(|it| count(after, it.code) > count(before, it.code));
                let capture = involved.into_iter().find_map(|it| self.capture(it, old, new_name));
                match error {
                    // A duplicate declaration also causes captures, but it is the clearer message.
                    Some(error)
                        if capture.is_none() || error.code == codes::DUPLICATE_DECLARATION =>
                    {
                        let location = describe_position(
                            copy,
                            file_copy,
                            new_body.range_of(error.span).start(),
                        );
                        return Err(format!("after that rename, {} {location}", error.message));
                    }
                    _ => captured = captured.or(capture),
                }
            }
            captured.map_or(Ok(()), Err)?;
        }
        Ok(())
    }

    /// Says how a name would come to mean something else, if it would.
    fn capture(&self, name: Name, old: &Declaration, new_name: &str) -> Option<String> {
        let (db, copy, file_copy) = (self.db, &self.copy, self.copies[&name.file]);
        let after_rename =
            Name::at(copy, file_copy, self.map_offset(name.file, name.range.start()))?
                .resolve_stub(copy);
        let before = name.resolve_stub(db).target;
        let expected = match before {
            Resolution::Declared(id) => Resolution::Declared(self.new_id(name.file, id)?),
            builtin => builtin,
        };
        if after_rename.target == expected {
            return None;
        }
        let at = describe_position(db, name.file, name.range.start());
        if before != Resolution::Declared(old.id) {
            return Some(format!("the new name would capture the use of `{new_name}` {at}"));
        }
        let capturing = match after_rename.target {
            Resolution::Declared(id) => {
                let (found, site) = (declaration(copy, file_copy, id)?, site(copy, file_copy, id)?);
                format!(
                    "`{}`, declared {}",
                    found.description,
                    describe_position(copy, site.file, site.name.start())
                )
            }
            Resolution::Builtin(builtin) => format!("the standard `{}`", builtin.name),
        };
        Some(format!("the use of `{}` {at} would be captured by {capturing}", old.name))
    }

    /// A declaration's id may depend on its name, but its position stays the same.
    fn new_id(&self, file: File, id: DeclId) -> Option<DeclId> {
        let body = self.new_ids.get(&id.body).copied().unwrap_or(id.body);
        if id.position().is_some() {
            return Some(DeclId { body, ..id });
        }
        let old = find_body(self.db, file, id.body)?.analysis(self.db);
        let new = find_body(&self.copy, self.copies[&file], body)?.analysis(&self.copy);
        Some(new.ir.declarations.get(old.ir.declarations.position(id)?)?.id)
    }

    /// Maps an offset outside all edits to the renamed text.
    fn map_offset(&self, file: File, offset: TextSize) -> TextSize {
        let edit_ends = self.edit_ends.get(&file).map_or(&[][..], Vec::as_slice);
        let before = &edit_ends[..edit_ends.partition_point(|&(old, _)| old <= offset)];
        before.last().map_or(offset, |&(old, new)| new + (offset - old))
    }
}

/// A new database with some files and their libraries and units, and the copy of each.
fn copy_database(db: &dyn Db, files: &[File]) -> (Database, FxHashMap<File, File>) {
    let (mut copy, mut copies) = (Database::default(), FxHashMap::default());
    // Many files share one list of libraries.
    let (mut seen, mut lists) = (FxHashSet::default(), FxHashMap::default());
    let mut pending = files.to_vec();
    while let Some(file) = pending.pop() {
        if seen.insert(file.libraries(db).as_ptr()) {
            pending.extend(file.libraries(db).iter());
        }
        copies.entry(file).or_insert_with(|| {
            pending.extend(file.unit_sources(db).iter().filter_map(|it| it.1.file()));
            let (source, parse) = (file.source(db).clone(), file.parse(db).clone());
            File::from_parts(&copy, file.path(db).into(), source, parse, Default::default())
        });
    }
    for (file, file_copy) in &copies {
        let libraries = file.libraries(db);
        let translate = || libraries.iter().map(|it| copies[it]).collect::<Arc<[File]>>();
        let list = lists.entry(libraries.as_ptr()).or_insert_with(translate);
        file_copy.use_libraries(&mut copy, list.clone());
    }
    (copy, copies)
}

/// Gives each copy the copies of its units, under the names that those now have.
fn link_units(db: &dyn Db, copy: &mut Database, copies: &FxHashMap<File, File>) {
    for (file, file_copy) in copies {
        let translate = |entry: &(SmolStr, UnitSource)| match entry.1.file() {
            Some(unit) => {
                (header(copy, copies[&unit]).key.clone(), UnitSource::File(copies[&unit]))
            }
            None => entry.clone(),
        };
        let sources = Vec::from_iter(file.unit_sources(db).iter().map(translate));
        file_copy.use_units(copy, &sources);
    }
}

fn apply_edits(text: &str, edits: &[Edit], edit_ends: &mut Vec<(TextSize, TextSize)>) -> String {
    let (mut result, mut copied_end) = (String::with_capacity(text.len()), 0);
    for (range, replacement) in edits {
        result.extend([&text[copied_end..range.start().into()], replacement]);
        copied_end = range.end().into();
        edit_ends.push((range.end(), TextSize::of(&result)));
    }
    result + &text[copied_end..]
}
