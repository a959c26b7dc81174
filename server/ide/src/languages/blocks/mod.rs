//! The editor support of Blocks.

mod completion;
mod declare;

use super::LanguageSupport;
use crate::completion::context::Expected;

pub(super) const SUPPORT: LanguageSupport = LanguageSupport {
    is_case_sensitive: true,
    has_spellings: false,
    has_reals: false,
    has_specifications: false,
    has_label_parameters: false,
    has_procedure_values: true,
    spell: |_, plain| plain.to_owned(),
    expected_at_start: Expected::Statement { may_declare: true },
    expected_after: completion::expected_after,
    may_declare_after: |_| true,
    is_open_comment: |token| token.text().starts_with("//"),
    keywords: completion::keywords,
    add_completions: |_, _, _, _, _| {},
    declaration_template: declare::template,
    insert_declaration: declare::insert,
    add_fixes: |_, _, _, _, _| {},
    assists: |_, _, _| Vec::new(),
};
