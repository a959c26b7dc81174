//! Which tokens an `end` closes, judged without parsing.

use super::grammar::{is_class_modifier, is_visibility, replaces_body};
use crate::SyntaxError;
use crate::SyntaxKind::{self, *};
use crate::engine::Lexed;

/// How many tokens are searched for the end of a type's ancestors or parameters.
const MAX_LOOKAHEAD: usize = 500;

pub(crate) fn may_need_end(kind: SyntaxKind) -> bool {
    matches!(kind, BEGIN_KW | CASE_KW | TRY_KW | ASM_KW)
        || matches!(kind, RECORD_KW | CLASS_KW | OBJECT_KW | INTERFACE_KW | TYPE_KW)
}

/// Whether a token needs an `end`, given the kind of the innermost open one.
pub(crate) fn needs_end(
    text: &str,
    lexed: &Lexed,
    index: usize,
    innermost: Option<SyntaxKind>,
) -> bool {
    match lexed.tokens[index].kind {
        BEGIN_KW | TRY_KW | ASM_KW => true,
        CASE_KW => innermost != Some(RECORD_KW),
        RECORD_KW => !is_constraint(lexed, index),
        CLASS_KW | OBJECT_KW | INTERFACE_KW => after_class_heading(text, lexed, index)
            .is_some_and(|next| !matches!(lexed.tokens[next].kind, SEMICOLON | OF_KW)),
        TYPE_KW if matches!(lexed.neighbours(index), (EQUAL, IDENT)) => {
            let mut ahead = lexed.code_from(index + 1);
            ahead.next().is_some_and(|it| text[lexed.range(it)].eq_ignore_ascii_case("helper"))
                && ahead.next().is_some_and(|it| matches!(lexed.tokens[it].kind, FOR_KW | L_PAREN))
        }
        _ => false,
    }
}

/// Whether a word restricts a generic's parameter, as in `<T: record>`.
fn is_constraint(lexed: &Lexed, index: usize) -> bool {
    let is_in_list = |kind: &SyntaxKind| {
        matches!(
            kind,
            IDENT | COMMA | COLON | SEMICOLON | DOT | RECORD_KW | CLASS_KW | CONSTRUCTOR_KW
        )
    };
    matches!(lexed.neighbours(index), (COLON | COMMA, COMMA | SEMICOLON | GREATER | GREATER_EQUAL))
        && matches!(
            lexed.kinds_after(index).take(MAX_LOOKAHEAD).find(|it| !is_in_list(it)),
            Some(GREATER | GREATER_EQUAL | LESS)
        )
}

/// The token after the modifiers and ancestors, if the keyword at `index` starts a type.
fn after_class_heading(text: &str, lexed: &Lexed, index: usize) -> Option<usize> {
    let starts_type =
        matches!(lexed.neighbours(index).0, EQUAL | GREATER_EQUAL | PACKED_KW | COLON);
    if !starts_type || is_constraint(lexed, index) {
        return None;
    }
    let kind = |index: usize| lexed.tokens[index].kind;
    let mut ahead = lexed.code_from(index + 1).take(MAX_LOOKAHEAD);
    let next =
        ahead.find(|&it| kind(it) != STRING && !is_class_modifier(&text[lexed.range(it)]))?;
    if kind(next) != L_PAREN {
        return Some(next);
    }
    match ahead.find(|&it| matches!(kind(it), R_PAREN | SEMICOLON | END_KW | EOF)) {
        Some(closing) if kind(closing) == R_PAREN => ahead.next(),
        _ => Some(next),
    }
}

/// Whether a token starts a further part of what `opening` has opened. It is usually indented as
/// that is.
pub(crate) fn divides(text: &str, lexed: &Lexed, index: usize, opening: SyntaxKind) -> bool {
    match (opening, lexed.tokens[index].kind) {
        (TRY_KW, kind) => matches!(kind, EXCEPT_KW | FINALLY_KW),
        (RECORD_KW | CLASS_KW | OBJECT_KW | TYPE_KW, IDENT) => {
            is_visibility(&text[lexed.range(index)], lexed.neighbours(index).1)
        }
        _ => false,
    }
}

/// Reports up to `most` semicolons that end a class before its members, as in
/// `class(TObject); private`, and makes error tokens of them. Returns their number.
pub(crate) fn reopen_classes(text: &str, lexed: &mut Lexed, most: usize) -> usize {
    let is_misplaced = |&index: &usize| {
        lexed.tokens[index].kind == SEMICOLON
            && lexed
                .code_from(index + 1)
                .next()
                .is_some_and(|it| divides(text, lexed, it, CLASS_KW))
    };
    let classes = lexed.find(|kind| matches!(kind, CLASS_KW | OBJECT_KW));
    let ends = classes.filter_map(|index| after_class_heading(text, lexed, index));
    let semicolons: Vec<usize> = ends.filter(is_misplaced).take(most).collect();
    for &index in &semicolons {
        let range = lexed.range(index);
        let error = SyntaxError::new(range, "this `;` ends the type before its members");
        lexed.errors.push(error.with_fix("Remove `;`".into(), range, ""));
        lexed.note_recovery(index);
        (lexed.tokens[index].kind, lexed.tokens[index].has_error) = (UNKNOWN, true);
    }
    semicolons.len()
}

/// Whether the text's last `end` is that of a unit, and does not close the token at `innermost`.
/// It does close a `begin` that starts the unit's own statements.
pub(crate) fn ends_unit(text: &str, lexed: &Lexed, end: usize, innermost: Option<usize>) -> bool {
    let Some(opening) = innermost.filter(|_| lexed.is_unit) else { return lexed.is_unit };
    let is_outside_statements = |kind: SyntaxKind| kind.starts_routine() || kind.divides_unit();
    lexed.neighbours(end).1 == DOT
        && (lexed.tokens[opening].kind != BEGIN_KW
            || lexed.kinds_after(opening).any(is_outside_statements)
            || belongs_to_routine(text, lexed, opening))
}

/// Whether a `begin` is certain not to start a unit's statements: it comes after `initialization`,
/// or after a heading with no `end` between them.
fn belongs_to_routine(text: &str, lexed: &Lexed, begin: usize) -> bool {
    for index in (0..begin).rev() {
        match lexed.tokens[index].kind {
            INITIALIZATION_KW | FINALIZATION_KW => return true,
            END_KW | IMPLEMENTATION_KW => return false,
            IDENT if replaces_body(&text[lexed.range(index)]) => return false,
            kind if kind.starts_routine() => {
                if matches!(
                    lexed.neighbours(index),
                    (SEMICOLON | IMPLEMENTATION_KW | CLASS_KW, IDENT)
                ) {
                    return true;
                }
            }
            _ => {}
        }
    }
    false
}
