//! The editor support of Pascal.

mod completion;
mod declare;
mod missing_body;
mod missing_unit;
mod parentheses;
mod unit_completion;
mod uses;

use blockscope_analysis::{Db, Diagnostic, File, codes};
use blockscope_tree::Parse;

use super::LanguageSupport;
use crate::actions::QuickFix;
use crate::completion::context::Expected;

pub(super) const SUPPORT: LanguageSupport = LanguageSupport {
    is_case_sensitive: false,
    has_spellings: false,
    has_reals: true,
    has_specifications: false,
    has_label_parameters: false,
    has_procedure_values: true,
    spell,
    expected_at_start: Expected::Declaration,
    expected_after: completion::expected_after,
    may_declare_after: |_| false,
    is_open_comment: |token| token.text().starts_with("//"),
    keywords: completion::keywords,
    add_completions: unit_completion::add,
    declaration_template: declare::template,
    insert_declaration: declare::insert,
    add_fixes,
    assists: |_, _, _| Vec::new(),
};

fn add_fixes(
    db: &dyn Db,
    file: File,
    diagnostic: &Diagnostic,
    units: &[File],
    fixes: &mut Vec<QuickFix>,
) {
    match diagnostic.code {
        codes::UNDECLARED_NAME => _ = missing_unit::add(db, file, diagnostic.range, units, fixes),
        codes::INVALID_DECLARATION => fixes.extend(missing_body::fix(db, file, diagnostic.range)),
        codes::SYNTAX_ERROR | codes::TYPE_MISMATCH if fixes.is_empty() => {
            fixes.extend(parentheses::around_comparisons(db, file, diagnostic.range));
        }
        _ => {}
    }
}

/// Writes a keyword in the case of the file's first one: `begin`, `Begin` or `BEGIN`.
fn spell(parse: &Parse, word: &str) -> String {
    if !word.starts_with(char::is_alphabetic) {
        return word.to_owned();
    }
    let mut tokens = parse.syntax().descendants_with_tokens().filter_map(|it| it.into_token());
    let first_keyword = tokens.find(|token| token.kind().is_keyword());
    let mut word = word.to_owned();
    match first_keyword.as_ref().map(|it| it.text().as_bytes()) {
        Some([b'A'..=b'Z', b'A'..=b'Z', ..]) => word.make_ascii_uppercase(),
        Some([b'A'..=b'Z', ..]) => word[..1].make_ascii_uppercase(),
        _ => {}
    }
    word
}
