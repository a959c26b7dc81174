//! Rewriting a whole file: formatting it, and converting its spelling.

use blockscope_analysis::{Db, File};
use blockscope_ir::{FileText, TextRange, TextSize};
use blockscope_tree::format::{FormatError, Style, convert, format, format_part};

use crate::{Edit, languages};

/// Formats the file of one part of a source. The edits have ranges of that file.
pub fn formatting(db: &dyn Db, file: File, part: usize) -> Result<Vec<Edit>, FormatError> {
    let (source, parse) = (file.source(db), file.parse(db));
    let part = source.part(part);
    let text = if source.is_expanded() { format_part(parse, part.extent()) } else { format(parse) };
    Ok(edits_between(part.file(), &text?))
}

/// The styles that a file is not written in, if it is one that can be converted.
pub fn conversion_styles(db: &dyn Db, file: File) -> Vec<Style> {
    let parse = file.parse(db);
    let is_convertible = languages::of(parse).has_spellings && parse.errors().is_empty();
    Style::ALL
        .into_iter()
        .filter(|it| is_convertible && it.spelling() != parse.spelling())
        .collect()
}

pub fn conversion(db: &dyn Db, file: File, style: Style) -> Result<Vec<Edit>, FormatError> {
    convert(file.parse(db), style).map(|text| edits_between(file.source(db).own_file(), &text))
}

/// One edit that replaces whole lines, so it never splits a CRLF. Unchanged lines at the start and
/// the end are left out, so that editors keep their markers there.
fn edits_between(old: &FileText, new: &str) -> Vec<Edit> {
    let new = FileText::new(old.path.clone(), new.into());
    let [old_lines, new_lines] = [old, &new].map(lines_with_endings);
    let is_same = |(left, right): &(&&str, &&str)| left == right;
    let common_prefix = old_lines.iter().zip(&new_lines).take_while(is_same).count();
    let (old_rest, new_rest) = (&old_lines[common_prefix..], &new_lines[common_prefix..]);
    let common_suffix =
        old_rest.iter().rev().zip(new_rest.iter().rev()).take_while(is_same).count();
    let length = |lines: &[&str]| lines.iter().map(|&line| TextSize::of(line)).sum();
    let range = TextRange::at(
        length(&old_lines[..common_prefix]),
        length(&old_rest[..old_rest.len() - common_suffix]),
    );
    let replacement = new_rest[..new_rest.len() - common_suffix].concat();
    if range.is_empty() && replacement.is_empty() { Vec::new() } else { vec![(range, replacement)] }
}

fn lines_with_endings(source: &FileText) -> Vec<&str> {
    let start = |line| source.lines.line_range(&source.text, line).start();
    let lines = 0..source.lines.line_count();
    lines.map(|line| &source.text[TextRange::new(start(line), start(line + 1))]).collect()
}
