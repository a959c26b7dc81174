//! The parameters and arguments of generics, as Free Pascal and as Delphi writes them.

use super::report_extension;
use super::types::{named_type, type_name};
use crate::SyntaxKind::{self, *};
use crate::engine::Parser;

/// How many tokens are searched for the `>` of a list.
const MAX_LOOKAHEAD: usize = 200;

pub(super) fn eat_specialize(p: &mut Parser<'_>) -> bool {
    let is_there = p.at_word("specialize") && p.nth(1) == IDENT && matches!(p.nth(2), LESS | DOT);
    if is_there {
        p.bump_as(SPECIALIZE_KW);
    }
    is_there
}

/// `a.b<t>.c`, where any part may have arguments.
pub(super) fn qualified_name(p: &mut Parser<'_>) {
    loop {
        eat_specialize(p);
        if !p.name(NAME_REF) {
            return;
        }
        if p.at(LESS) {
            arguments(p);
        }
        if !p.at(DOT) {
            return;
        }
        report_extension(p, "qualified names");
        p.bump();
    }
}

/// `<T, U: class; V>`, if it comes next.
pub(super) fn parameters(p: &mut Parser<'_>) {
    if !p.at(LESS) {
        return;
    }
    list(p, TYPE_PARAM_LIST, |p| {
        p.node(TYPE_PARAM, parameter);
        while p.at(SEMICOLON) && p.nth(1) == IDENT && !p.has_error() {
            p.bump();
            p.node(TYPE_PARAM, parameter);
        }
    });
}

fn parameter(p: &mut Parser<'_>) {
    p.names(NAME);
    if !p.eat(COLON) {
        return;
    }
    p.separated(|p| match p.current() {
        CLASS_KW | RECORD_KW | CONSTRUCTOR_KW => p.bump(),
        _ if p.at_word("class") => p.bump_as(CLASS_KW),
        _ if p.at_word("constructor") => p.bump_as(CONSTRUCTOR_KW),
        _ => named_type(p),
    });
}

pub(super) fn arguments(p: &mut Parser<'_>) {
    list(p, TYPE_ARG_LIST, |p| p.separated(type_name));
}

fn list(p: &mut Parser<'_>, kind: SyntaxKind, inside: impl FnOnce(&mut Parser<'_>)) {
    report_extension(p, "generics");
    p.node(kind, |p| {
        let opening = p.range();
        p.bump();
        p.nested(inside);
        match p.text() {
            ">" => p.bump(),
            ">>" => p.bump_split(GREATER, GREATER),
            ">=" => p.bump_split(GREATER, EQUAL),
            _ => p.error(p.expected_error("`>`").with_related(opening, "to close this")),
        }
    });
}

/// Moves past the rest of a list whose `<` has been taken from `kinds`. Returns whether it has
/// several items, or `None` if it is not a list of names.
pub(super) fn skip_list(kinds: &mut impl Iterator<Item = SyntaxKind>) -> Option<bool> {
    let (mut depth, mut has_several) = (1_usize, false);
    for kind in kinds.take(MAX_LOOKAHEAD) {
        match kind {
            LESS => depth += 1,
            GREATER => depth -= 1,
            SHIFT_RIGHT => depth = depth.checked_sub(2)?,
            COMMA => has_several = true,
            IDENT | DOT => {}
            _ => return None,
        }
        if depth == 0 {
            return Some(has_several);
        }
    }
    None
}

/// Whether the `<` after a name in an expression starts arguments, and is not a comparison.
/// The start of a statement cannot be one.
pub(super) fn at_arguments(p: &Parser<'_>, may_compare: bool) -> bool {
    let mut ahead = p.ahead().skip(1);
    let Some(has_several) = skip_list(&mut ahead) else { return false };
    match ahead.next().unwrap_or(EOF) {
        // `f(a < b, c > (d))` and `a < b > (c)` can be comparisons.
        L_PAREN if may_compare && (!has_several || is_in_brackets(p)) => {
            p.touches_previous() && p.is_delphi()
        }
        IDENT | INT_NUMBER | REAL_NUMBER | STRING | NIL_KW | INHERITED_KW => false,
        L_BRACKET | NOT | PLUS | MINUS | AT | CARET => false,
        _ => true,
    }
}

fn is_in_brackets(p: &Parser<'_>) -> bool {
    let mut depth = 0;
    p.behind().take(MAX_LOOKAHEAD).take_while(|&kind| kind != SEMICOLON).any(|kind| {
        depth += i32::from(matches!(kind, R_PAREN | R_BRACKET))
            - i32::from(matches!(kind, L_PAREN | L_BRACKET));
        depth < 0
    })
}
