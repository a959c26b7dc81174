//! Expressions and constants.

use super::{generic, is_among, is_iso, report_extension, report_extension_at};
use crate::SyntaxKind::{self, *};
use crate::engine::{Marker, Operators, Parser};

// Precedence levels, named after the rules of ISO 7185.
const RELATION: u8 = 1;
pub(super) const SIMPLE: u8 = 2;
const TERM: u8 = 3;
const FACTOR: u8 = 4;

const OPERATORS: Operators = Operators { precedence, operand, check_chain };

fn precedence(kind: SyntaxKind) -> u8 {
    match kind {
        _ if kind.is_relation() || matches!(kind, IN_KW | IS) => RELATION,
        PLUS | MINUS | OR | XOR | SYMMETRIC_DIFFERENCE => SIMPLE,
        TIMES | SLASH | DIV | MOD | AND | SHIFT_LEFT | SHIFT_RIGHT | AS => TERM,
        POWER => FACTOR,
        _ => 0,
    }
}

/// Free Pascal accepts a chain of comparisons, so there the types decide whether it is a mistake.
fn check_chain(p: &mut Parser<'_>) {
    if precedence(p.current()) != RELATION || !is_iso(p) {
        return;
    }
    let is_limit = |&kind: &SyntaxKind| precedence(kind) == RELATION || matches!(kind, AND | OR);
    if matches!(p.behind().find(is_limit), Some(AND | OR)) {
        let error = p.error_here("comparisons need parentheses around them here");
        p.error(
            error.with_help("`and` and `or` bind more tightly, so write `(a < b) and (c < d)`"),
        );
    } else {
        p.error(
            p.error_here("comparisons cannot be chained").with_help("write `(a < b) and (b < c)`"),
        );
    }
}

pub(super) fn expression(p: &mut Parser<'_>) {
    p.nested(|p| p.binary(&OPERATORS, 1));
}

/// ISO has only a literal or a name, perhaps with a sign.
pub(super) fn constant(p: &mut Parser<'_>, min_precedence: u8) {
    let marker = p.mark();
    let signs = usize::from(matches!(p.current(), PLUS | MINUS));
    let (value, after) = (p.nth(signs), p.nth(signs + 1));
    let is_plain = (value == IDENT || value.is_number() || value == STRING && signs == 0)
        && precedence(after) < min_precedence
        && !matches!(after, L_PAREN | L_BRACKET | DOT | CARET);
    p.nested(|p| p.binary(&OPERATORS, min_precedence));
    if !is_plain && p.has_moved(marker) {
        report_extension_at(p, p.range_from(marker), "expressions as constants");
    }
}

/// The values of one arm of a `case`, or of one variant.
pub(super) fn case_constants(p: &mut Parser<'_>) {
    p.separated(|p| {
        let marker = p.mark();
        constant(p, 1);
        if p.at(DOT_DOT) {
            report_extension(p, "ranges of case constants");
            p.bump();
            constant(p, 1);
            p.wrap(marker, RANGE_EXPR);
        }
    });
}

/// An expression, `(1, 2)` for an array, or `(x: 1; y: 2)` for a record.
pub(super) fn initial_value(p: &mut Parser<'_>) {
    if !p.at(L_PAREN) {
        return expression(p);
    }
    let marker = p.mark();
    let mut kind = PAREN_EXPR;
    p.bracketed(|p| {
        if p.at(R_PAREN) {
            kind = LIST_EXPR;
            return;
        }
        if p.at(IDENT) && p.nth(1) == COLON {
            kind = RECORD_EXPR;
            return p.nested(field_values);
        }
        p.nested(initial_value);
        while p.eat(COMMA) {
            kind = LIST_EXPR;
            p.nested(initial_value);
        }
    });
    p.wrap(marker, kind);
    p.binary_after(marker, &OPERATORS, 1);
}

fn field_values(p: &mut Parser<'_>) {
    while p.at(IDENT) {
        p.node(FIELD_VALUE, |p| {
            p.name(NAME_REF);
            p.expect(COLON);
            initial_value(p);
        });
        if !p.eat(SEMICOLON) {
            return;
        }
    }
}

fn operand(p: &mut Parser<'_>, min_precedence: u8) {
    let marker = p.mark();
    match p.current() {
        IDENT | INHERITED_KW => designator(p),
        // As in `sizeof(file)` and the cast `file(x)`.
        FILE_KW
            if matches!((p.previous(), p.nth(1)), (L_PAREN, R_PAREN) | (_, L_PAREN))
                && !is_iso(p) =>
        {
            p.retag(IDENT);
            designator(p);
        }
        INT_NUMBER | REAL_NUMBER | NIL_KW => {
            p.bump_into(LITERAL);
            literal_selectors(p, marker);
        }
        STRING | CARET if let count @ 1.. = string_length(p) => {
            if count > 1 {
                report_extension(p, "control characters after `^`");
            }
            p.node(LITERAL, |p| p.bump_joined(count, STRING));
            literal_selectors(p, marker);
        }
        // The lexer takes `@` after a word for an arrow, but the word may be `at` or `absolute`.
        CARET if p.text() == "@" && !is_iso(p) => {
            p.retag(AT);
            p.prefix(&OPERATORS, FACTOR + 1);
        }
        L_PAREN => {
            p.node(PAREN_EXPR, |p| p.bracketed(expression));
            if matches!(p.current(), CARET | DOT | L_BRACKET) && !is_iso(p) {
                selectors(p, marker, true);
            }
        }
        L_BRACKET => p.node(SET_EXPR, |p| p.bracketed(members)),
        NOT | AT => p.prefix(&OPERATORS, FACTOR + 1),
        // In ISO a sign takes a whole term; in Free Pascal, a factor.
        PLUS | MINUS => {
            if min_precedence > SIMPLE {
                report_extension(p, "sign directly after an operator");
            }
            p.prefix(&OPERATORS, min_precedence.max(if is_iso(p) { TERM } else { FACTOR }));
        }
        _ => p.missing_operand(),
    }
    let is_cast = p.at_word("as");
    if (is_cast || p.at_word("is")) && matches!(p.nth(1), IDENT | L_PAREN) && !is_iso(p) {
        p.retag(if is_cast { AS } else { IS });
    }
}

/// How many tokens make up the string that starts here. In `'one'^M^J`, each `^` and the character
/// after it are a control character.
fn string_length(p: &Parser<'_>) -> usize {
    let is_control = |text: &str| matches!(text.as_bytes(), [b'@'..=b'_' | b'a'..=b'z']);
    let (mut tokens, mut count) = (p.raw_tokens(), 0);
    loop {
        count += match tokens.next() {
            Some((STRING, text)) if count == 0 || text.starts_with(['\'', '#', '^']) => 1,
            Some((CARET, "^")) if tokens.next().is_some_and(|it| is_control(it.1)) => 2,
            _ => return count,
        };
    }
}

/// `'abc'[1]`, or a helper's method as in `5.ToString`.
fn literal_selectors(p: &mut Parser<'_>, marker: Marker) {
    let is_selector = match p.current() {
        L_BRACKET => !p.previous().is_number(),
        DOT => p.raw_tokens().nth(1).is_some_and(|it| it.0 == IDENT),
        _ => false,
    };
    if is_selector && !is_iso(p) {
        selectors(p, marker, true);
    }
}

fn members(p: &mut Parser<'_>) {
    if p.at(R_BRACKET) {
        return;
    }
    p.separated(member);
}

fn member(p: &mut Parser<'_>) {
    let marker = p.mark();
    expression(p);
    if p.eat(DOT_DOT) {
        expression(p);
        p.wrap(marker, RANGE_EXPR);
    }
}

/// Free Pascal also has slices, `a[1..3]`, and the addresses of DOS, `mem[segment:offset]`.
fn subscripts(p: &mut Parser<'_>) {
    let separator =
        if is_among(p.previous_text(), &["mem", "memw", "meml"]) { COLON } else { DOT_DOT };
    p.bracketed(|p| {
        p.separated(|p| {
            let marker = p.mark();
            expression(p);
            if !is_iso(p) && p.eat(separator) {
                expression(p);
                p.wrap(marker, RANGE_EXPR);
            }
        });
    });
}

/// A name with the subscripts, fields, arrows and arguments after it.
pub(super) fn designator(p: &mut Parser<'_>) {
    let marker = p.mark();
    if name(p, true) {
        selectors(p, marker, true);
    }
}

/// What a statement assigns to or calls, up to the first arguments.
pub(super) fn operand_of_statement(p: &mut Parser<'_>) {
    let marker = p.mark();
    match p.current() {
        AT => return operand(p, FACTOR),
        L_PAREN => p.node(PAREN_EXPR, |p| p.bracketed(expression)),
        _ => _ = name(p, false),
    }
    selectors(p, marker, false);
}

/// A name, perhaps after `inherited` or `specialize`. Returns whether there was one.
fn name(p: &mut Parser<'_>, is_operand: bool) -> bool {
    let marker = p.mark();
    if p.at(INHERITED_KW) {
        report_extension(p, "`inherited`");
        p.bump();
        let is_specialized = generic::eat_specialize(p);
        if p.at(IDENT) && !p.at_word("otherwise") {
            p.bump_into(NAME_REF);
        }
        p.wrap(marker, INHERITED_EXPR);
        generic_arguments(p, marker, is_specialized, is_operand);
        return true;
    }
    let is_specialized = generic::eat_specialize(p);
    let start = p.mark();
    let is_there = p.name(NAME_REF);
    while is_specialized && p.eat(DOT) {
        p.name(NAME_REF);
        p.wrap(start, FIELD_EXPR);
    }
    generic_arguments(p, marker, is_specialized, is_operand);
    is_there
}

/// The type arguments of the name that starts at `marker`, if it has any.
fn generic_arguments(p: &mut Parser<'_>, marker: Marker, is_specialized: bool, is_operand: bool) {
    if p.at(LESS) && (is_specialized || !is_iso(p) && generic::at_arguments(p, is_operand)) {
        generic::arguments(p);
    } else if is_specialized {
        p.expected("`<`");
    } else {
        return;
    }
    p.wrap(marker, GENERIC_EXPR);
}

/// Without `is_operand` they are at the start of a statement, and stop before any arguments.
pub(super) fn selectors(p: &mut Parser<'_>, marker: Marker, is_operand: bool) {
    let mut kind = NAME_REF;
    loop {
        if kind == CALL_EXPR && matches!(p.current(), L_BRACKET | DOT | CARET | L_PAREN) {
            report_extension(p, "selection from the result of a call");
        }
        kind = match p.current() {
            L_PAREN if is_operand => CALL_EXPR,
            L_BRACKET => INDEX_EXPR,
            DOT => FIELD_EXPR,
            CARET => DEREF_EXPR,
            _ => return,
        };
        match kind {
            CALL_EXPR => arguments(p),
            INDEX_EXPR => subscripts(p),
            _ => p.bump(),
        }
        if kind != FIELD_EXPR {
            p.wrap(marker, kind);
            continue;
        }
        let is_specialized = generic::eat_specialize(p);
        p.name(NAME_REF);
        p.wrap(marker, kind);
        generic_arguments(p, marker, is_specialized, is_operand);
    }
}

pub(super) fn arguments(p: &mut Parser<'_>) {
    p.node(ARG_LIST, |p| {
        p.bracketed(|p| {
            if p.at(R_PAREN) {
                report_extension(p, "empty argument lists")
            } else {
                p.separated(argument)
            }
        });
    });
}

/// Only `write`, `writeln` and `str` take `value:width:decimals`. Analysis checks that.
fn argument(p: &mut Parser<'_>) {
    let marker = p.mark();
    expression(p);
    if p.eat(COLON) {
        expression(p);
        if p.eat(COLON) {
            expression(p);
        }
        p.wrap(marker, FORMAT_EXPR);
    }
}
