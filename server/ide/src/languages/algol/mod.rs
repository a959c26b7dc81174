//! The editor support of ALGOL 60.

mod completion;
mod declare;
mod specify;

use blockscope_tree::Parse;
use blockscope_tree::SyntaxKind::{self, *};

use super::LanguageSupport;
use crate::completion::context::Expected;

pub(super) const SUPPORT: LanguageSupport = LanguageSupport {
    is_case_sensitive: true,
    has_spellings: true,
    has_reals: true,
    has_specifications: true,
    has_label_parameters: true,
    has_procedure_values: false,
    spell,
    expected_at_start: Expected::Statement { may_declare: true },
    expected_after: completion::expected_after,
    may_declare_after: completion::may_declare_after,
    is_open_comment: |token| !token.text().ends_with(';') && token.next_token().is_none(),
    keywords: completion::keywords,
    add_completions: |_, _, _, _, _| {},
    declaration_template: declare::template,
    insert_declaration: declare::insert,
    add_fixes: |_, _, _, _, _| {},
    assists: specify::specifications,
};

/// The symbols that templates use, and that ALGOL's spellings write in different ways.
#[rustfmt::skip]
const SYMBOLS: [(&str, SyntaxKind); 28] = [
    ("array", ARRAY_KW), ("begin", BEGIN_KW), ("Boolean", BOOLEAN_KW), ("comment", COMMENT),
    ("do", DO_KW), ("else", ELSE_KW), ("end", END_KW), ("false", FALSE_KW), ("for", FOR_KW),
    ("goto", GOTO_KW), ("if", IF_KW), ("integer", INTEGER_KW), ("label", LABEL_KW), ("own", OWN_KW),
    ("procedure", PROCEDURE_KW), ("real", REAL_KW), ("step", STEP_KW), ("string", STRING_KW),
    ("switch", SWITCH_KW), ("then", THEN_KW), ("true", TRUE_KW), ("until", UNTIL_KW),
    ("value", VALUE_KW), ("while", WHILE_KW), (":=", ASSIGN), ("[", L_BRACKET), ("]", R_BRACKET),
    (";", SEMICOLON),
];

fn spell(parse: &Parse, plain: &str) -> String {
    let symbol = SYMBOLS.iter().find(|(symbol, _)| *symbol == plain);
    symbol.map_or_else(|| plain.to_owned(), |&(_, kind)| parse.spell(kind))
}
