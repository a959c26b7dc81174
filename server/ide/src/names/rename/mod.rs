//! Renaming a declaration with all its uses.

mod conflicts;
mod units;

use blockscope_analysis::{Db, File, Resolution, find_body, name_key, site};
use blockscope_ir::{Declaration, DeclarationKind, TextRange, TextSize};
use blockscope_tree::{ParseOptions, SyntaxKind, parse_expression};

use self::conflicts::RenameCheck;
pub use self::units::{file_to_rename, rename_with_file};
use super::classes::related_methods;
use super::navigation::is_written;
use super::{Name, binding_of};
use crate::FileEdits;
use crate::syntax::{closing_end, end_comment, nodes_around, root, tokens_in};

/// The range of the name at an offset, or the reason why it cannot be renamed.
pub fn prepare_rename(db: &dyn Db, file: File, offset: TextSize) -> Result<TextRange, String> {
    rename_target(db, file, offset).map(|(name, _)| name.range)
}

/// The edits that rename the name at an offset in its own files and in any of `others`, or the
/// reason why that would change what a program means. A unit may also have a [`file_to_rename`].
pub fn rename(
    db: &dyn Db,
    file: File,
    offset: TextSize,
    new_name: &str,
    others: &[File],
) -> Result<Vec<FileEdits>, String> {
    let new_file = file_to_rename(db, file, offset, new_name).map(|(_, name)| name);
    rename_at(db, file, offset, (new_name.trim(), new_file.as_deref()), others)
}

/// `new_file` is the name that a unit's file is about to get.
fn rename_at(
    db: &dyn Db,
    file: File,
    offset: TextSize,
    (new_name, new_file): (&str, Option<&str>),
    others: &[File],
) -> Result<Vec<FileEdits>, String> {
    let (name, declared) = rename_target(db, file, offset)?;
    let (mut names, everywhere) = (Vec::new(), [others, &[file]].concat());
    for (seen_from, it) in related_methods(db, file, declared, others) {
        if site(db, seen_from, it.id).is_some_and(|it| it.file.is_builtin(db)) {
            let name = &declared.name;
            return Err(format!(
                "`{name}` must keep the name of the standard method that it overrides or implements"
            ));
        }
        let name = Name { file: seen_from, target: Resolution::Declared(it.id), ..name };
        names.extend(name.all_occurrences(db, &everywhere));
    }
    let first = names.first().map(|it| it.file);
    names.sort_by_key(|it| (Some(it.file) != first, it.file.path(db), it.range.start()));
    names.retain(|it| is_spelling_of(db, it.file, it.range, &declared.key));

    let mut changes = Vec::new();
    for names in names.chunk_by(|left, right| left.file == right.file) {
        let file = names[0].file;
        match declared.kind {
            DeclarationKind::Unit if new_name.split('.').all(|part| !part.is_empty()) => {
                new_name.split('.').try_for_each(|part| check_spelling(db, file, declared, part))?
            }
            _ => check_spelling(db, file, declared, new_name)?,
        }
        units::check_unit_names(db, file, declared, new_name)?;
        check_broken_text(db, file, declared)?;
        let mut ranges: Vec<_> = names.iter().map(|it| it.range).collect();
        ranges.extend(name_in_end_comment(db, file, declared));
        let mut edits = Vec::from_iter(ranges.into_iter().map(|it| (it, new_name.to_owned())));
        edits.extend(new_file.and_then(|new| units::path_edit(db, file, declared, new)));
        edits.sort_by_key(|(range, _)| range.start());
        changes.push((file, edits));
    }
    RenameCheck::new(db, &changes, &everywhere).check(declared, new_name)?;
    Ok(changes)
}

fn rename_target(
    db: &dyn Db,
    file: File,
    offset: TextSize,
) -> Result<(Name, &Declaration), String> {
    let name = Name::at(db, file, offset).ok_or("there is no declared name here")?.resolve_stub(db);
    let declared = name.declaration(db).filter(|it| {
        is_spelling_of(db, file, name.range, &it.key)
            && site(db, file, it.id).is_some_and(|it| is_written(db, &it))
    });
    let written = &file.text(db)[name.range];
    Ok((name, declared.ok_or(format!("`{written}` is a standard name, so it cannot be renamed"))?))
}

/// Whether the text at `range` is the name `key`. Case is ignored, as it is for a library's
/// procedures. This is false for Pascal's `Result`, which resolves to its function.
fn is_spelling_of(db: &dyn Db, file: File, range: TextRange, key: &str) -> bool {
    let written = name_key(file.parse(db).language(), &file.text(db)[range]);
    let [written, key] = [&written, key].map(|it| it.trim_start_matches('0'));
    written.eq_ignore_ascii_case(key)
        || !key.is_ascii() && written.to_lowercase() == key.to_lowercase()
}

fn check_spelling(db: &dyn Db, file: File, old: &Declaration, new: &str) -> Result<(), String> {
    let parse = file.parse(db);
    let options = ParseOptions {
        spelling: Some(parse.spelling()),
        dialect: parse.dialect(),
        ..parse.options()
    };
    let token = parse_expression(new, options).syntax().first_token();
    let only_token = token.filter(|token| token.text() == new && !new.contains(['\n', '\r']));
    match only_token.map(|token| token.kind()) {
        Some(SyntaxKind::IDENT) => Ok(()),
        Some(SyntaxKind::INT_NUMBER) if old.kind == DeclarationKind::Label => Ok(()),
        Some(kind)
            if kind.is_keyword() || kind.is_operator() && new.chars().all(char::is_alphabetic) =>
        {
            Err(format!("`{new}` is a reserved word"))
        }
        _ => Err(format!("`{new}` is not a name in {}", parse.language().title())),
    }
}

/// Refuses if a use may be hidden in text that the parser had to skip.
fn check_broken_text(db: &dyn Db, file: File, old: &Declaration) -> Result<(), String> {
    if file.parse(db).errors().is_empty() {
        return Ok(());
    }
    let root = root(db, file);
    let unresolved = tokens_in(&root, root.text_range()).find(|token| {
        token.kind() == SyntaxKind::IDENT
            && is_spelling_of(db, file, token.text_range(), &old.key)
            && Name::at(db, file, token.text_range().start()).is_none()
            && binding_of(db, file, token).and_then(|it| it.target())
                == Some(Resolution::Declared(old.id))
    });
    unresolved.map_or(Ok(()), |token| {
        let location = describe_position(db, file, token.text_range().start());
        Err(format!(
            "`{}` is used in text with a syntax error, {location}: fix that first",
            old.name
        ))
    })
}

/// The comment after a procedure's `end`, if that only repeats its name.
fn name_in_end_comment(db: &dyn Db, file: File, procedure: &Declaration) -> Option<TextRange> {
    let body = find_body(db, file, procedure.body()?).filter(|body| body.file == file)?;
    let node = nodes_around(&root(db, file), body.range()).next()?;
    let comment =
        end_comment(&closing_end(&node)?).filter(|it| it.kind() == SyntaxKind::END_COMMENT)?;
    let (start, text) = (comment.text_range().start(), comment.text());
    let leading_space = TextSize::of(text) - TextSize::of(text.trim_start());
    let range = TextRange::at(start + leading_space, TextSize::of(text.trim()));
    is_spelling_of(db, file, range, &procedure.key).then_some(range)
}

fn describe_position(db: &dyn Db, file: File, offset: TextSize) -> String {
    let origin = file.source(db).origin(TextRange::empty(offset));
    format!("on line {} of {}", origin.line() + 1, origin.file.name())
}
