//! Decides whether a word such as `interface` is a keyword or a name.
//!
//! Free Pascal reserves these words in some modes, and older programs declare them. The lexer makes
//! each a keyword, and this pass turns it into a name if the file uses it as one. That depends on
//! the whole file, so no node that holds such a name is reused after an edit.

use crate::SyntaxKind::{self, *};
use crate::engine::Lexed;

/// With `prefers_names`, a word is a keyword only where a name would be an error.
pub(crate) fn find_names(text: &str, lexed: &mut Lexed, prefers_names: bool) {
    lexed.is_unit = is_unit(text, lexed);
    let words: Vec<usize> = lexed.find(SyntaxKind::is_contextual_keyword).collect();
    let mut declared: Vec<SyntaxKind> = Vec::new();
    for &index in &words {
        let kind = lexed.tokens[index].kind;
        if !declared.contains(&kind) && must_be_name(lexed, index) {
            declared.push(kind);
        }
    }
    for index in words {
        let is_declared = declared.contains(&lexed.tokens[index].kind);
        if !is_keyword(lexed, index, is_declared || prefers_names && !lexed.is_unit) {
            lexed.tokens[index].kind = IDENT;
            lexed.note_recovery(index);
        }
    }
}

/// A unit starts with `unit`. If its heading is wrong or missing, `interface` still shows it.
fn is_unit(text: &str, lexed: &Lexed) -> bool {
    let is_word = |index| text[lexed.range(index)].eq_ignore_ascii_case("unit");
    lexed.code_from(0).take(4).any(|index| match lexed.neighbours(index).0 {
        _ if must_be_name(lexed, index) => false,
        EOF | SEMICOLON if lexed.tokens[index].kind == INTERFACE_KW => true,
        before => before == EOF && is_word(index),
    })
}

/// Whether a word is declared here, or used as no keyword is. A field's name does not count.
fn must_be_name(lexed: &Lexed, index: usize) -> bool {
    match lexed.neighbours(index) {
        (DOT | COLON | OF_KW, _) => false,
        (_, COLON | COMMA | EQUAL | ASSIGN | R_PAREN) => true,
        (before, SEMICOLON | L_PAREN) => {
            before.starts_routine() || matches!(before, PROGRAM_KW | LABEL_KW | COMMA)
        }
        _ => false,
    }
}

fn is_keyword(lexed: &Lexed, index: usize, is_declared: bool) -> bool {
    let before = lexed.neighbours(index).0;
    match lexed.tokens[index].kind {
        _ if before == DOT || must_be_name(lexed, index) => false,
        INTERFACE_KW => lexed.is_unit && before != EQUAL,
        IMPLEMENTATION_KW => lexed.is_unit,
        _ => lexed.is_unit && !is_declared,
    }
}
