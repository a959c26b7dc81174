//! What a word does for indentation, judged from its neighbours in text that may not parse yet.

use super::brackets::needs_end;
use super::grammar::{follows_operator, is_directive, is_visibility, replaces_body};
use crate::SyntaxKind::{self, *};
use crate::engine::Lexed;

/// The kind of token that is indented as this one is. Every type with members counts as
/// `RECORD_KW`, and the first word of every heading as `PROCEDURE_KW`. A word that only
/// repeats the role of the one before it is `EMPTY`.
pub(crate) fn role(text: &str, lexed: &Lexed, index: usize) -> SyntaxKind {
    let kind = lexed.tokens[index].kind;
    if !(kind == IDENT || kind.is_keyword()) {
        return kind;
    }
    let (before, after) = lexed.neighbours(index);
    match kind {
        RECORD_KW | CLASS_KW | OBJECT_KW | INTERFACE_KW | TYPE_KW
            if needs_end(text, lexed, index, None) =>
        {
            RECORD_KW
        }
        CLASS_KW if !matches!(before, EQUAL | COLON | COMMA) => match after {
            VAR_KW | PROPERTY_KW => after,
            _ => PROCEDURE_KW,
        },
        VAR_KW if before == CLASS_KW => EMPTY,
        INTERFACE_KW | TYPE_KW if before == EQUAL => IDENT,
        RECORD_KW | CLASS_KW | OBJECT_KW => IDENT,
        _ if kind.starts_routine() => PROCEDURE_KW,
        IDENT => role_of_word(&text[lexed.range(index)], lexed, index, (before, after)),
        _ => kind,
    }
}

fn role_of_word(
    word: &str,
    lexed: &Lexed,
    index: usize,
    (before, after): (SyntaxKind, SyntaxKind),
) -> SyntaxKind {
    let is = |other: &str| word.eq_ignore_ascii_case(other);
    let may_start_part = matches!(before, SEMICOLON | INTERFACE_KW | IMPLEMENTATION_KW | EOF);
    if is("operator") && may_start_part && follows_operator(lexed.kinds_after(index)) {
        return PROCEDURE_KW;
    }
    match after {
        COLON | COMMA | ASSIGN | EQUAL => IDENT,
        _ if before.starts_routine() || before == DOT => IDENT,
        _ if is("otherwise") => ELSE_KW,
        _ if replaces_body(word) => FORWARD_KW,
        IDENT | EOF if may_start_part && (is("threadvar") || is("resourcestring")) => VAR_KW,
        _ if is("generic") && (after.starts_routine() || after == CLASS_KW) => PROCEDURE_KW,
        _ if is_visibility(word, after) => VISIBILITY_KW,
        _ if before == SEMICOLON && is_directive(word) => MODIFIER_KW,
        _ => IDENT,
    }
}
