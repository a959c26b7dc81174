//! Writing new text the way that a file is written.

use blockscope_tree::SyntaxKind::{self, *};
use blockscope_tree::{Language, Parse};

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

/// Fills in a template, in which `«begin»` stands for the file's way of writing `begin`.
/// A semicolon needs no such marks.
pub(crate) fn respell(parse: &Parse, template: &str) -> String {
    let (mut result, semicolon) = (String::new(), spell(parse, ";"));
    for (index, piece) in template.split(['«', '»']).enumerate() {
        if index % 2 == 0 {
            result += &piece.replace(';', &semicolon);
        } else {
            result += &spell(parse, piece);
        }
    }
    result
}

/// A keyword or a symbol, given in its plain form, as the file writes it.
pub(crate) fn spell(parse: &Parse, plain: &str) -> String {
    match (parse.language(), SYMBOLS.iter().find(|(symbol, _)| *symbol == plain)) {
        (Language::Algol60, Some(&(_, kind))) => parse.spell(kind),
        (Language::Pascal, _) if plain.starts_with(char::is_alphabetic) => {
            in_case_of_first_keyword(parse, plain)
        }
        _ => plain.to_owned(),
    }
}

/// `begin`, `Begin` or `BEGIN`.
fn in_case_of_first_keyword(parse: &Parse, word: &str) -> String {
    let mut tokens = parse.syntax().descendants_with_tokens().filter_map(|it| it.into_token());
    let model = tokens.find(|token| token.kind().is_keyword());
    let mut word = word.to_owned();
    match model.as_ref().map(|it| it.text().as_bytes()) {
        Some([b'A'..=b'Z', b'A'..=b'Z', ..]) => word.make_ascii_uppercase(),
        Some([b'A'..=b'Z', ..]) => word[..1].make_ascii_uppercase(),
        _ => {}
    }
    word
}
