//! Writing new text the way that a file is written.

use blockscope_tree::SyntaxKind::{self, *};
use blockscope_tree::{Language, Parse};

/// The symbols that templates use, and that ALGOL's spellings write in different ways.
#[rustfmt::skip]
const SYMBOLS: [(&str, SyntaxKind); 27] = [
    ("array", ARRAY_KW), ("begin", BEGIN_KW), ("Boolean", BOOLEAN_KW), ("comment", COMMENT),
    ("do", DO_KW), ("else", ELSE_KW), ("end", END_KW), ("false", FALSE_KW), ("for", FOR_KW),
    ("goto", GOTO_KW), ("if", IF_KW), ("integer", INTEGER_KW), ("label", LABEL_KW), ("own", OWN_KW),
    ("procedure", PROCEDURE_KW), ("real", REAL_KW), ("step", STEP_KW), ("string", STRING_KW),
    ("switch", SWITCH_KW), ("then", THEN_KW), ("true", TRUE_KW), ("until", UNTIL_KW),
    ("value", VALUE_KW), ("while", WHILE_KW), (":=", ASSIGN), ("[", L_BRACKET), ("]", R_BRACKET),
];

/// Fills in a template, in which `«begin»` stands for the file's way of writing `begin`.
pub(crate) fn respell(parse: &Parse, template: &str) -> String {
    let mut result = String::new();
    for (index, piece) in template.split(['«', '»']).enumerate() {
        if index % 2 == 0 {
            result += piece;
        } else {
            result += &spell(parse, piece);
        }
    }
    result
}

/// A keyword or a symbol, given in its plain form, as the file writes it.
pub(crate) fn spell(parse: &Parse, plain: &str) -> String {
    let known = SYMBOLS.iter().find(|(symbol, _)| *symbol == plain);
    let varied = known.filter(|_| parse.language() == Language::Algol60);
    varied.map_or_else(|| plain.to_owned(), |&(_, kind)| parse.spell(kind))
}
