//! Which tokens an `end` closes, judged without parsing.

use crate::SyntaxKind::{self, *};
use crate::engine::Lexed;

pub(crate) fn may_need_end(kind: SyntaxKind) -> bool {
    matches!(kind, BEGIN_KW | RECORD_KW | CASE_KW)
}

/// Whether a token needs an `end`, given the kind of the innermost open one.
pub(crate) fn needs_end(lexed: &Lexed, index: usize, innermost: Option<SyntaxKind>) -> bool {
    match lexed.tokens[index].kind {
        BEGIN_KW | RECORD_KW => true,
        CASE_KW => innermost != Some(RECORD_KW),
        _ => false,
    }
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
            IDENT if super::grammar::replaces_body(&text[lexed.range(index)]) => return false,
            kind if kind.starts_routine() => {
                if matches!(lexed.neighbours(index), (SEMICOLON | IMPLEMENTATION_KW, IDENT)) {
                    return true;
                }
            }
            _ => {}
        }
    }
    false
}
