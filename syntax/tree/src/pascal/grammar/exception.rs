//! `try` and `raise`.

use super::expression::expression;
use super::report_extension;
use super::statement::{Context, at_start, sequence, statement};
use super::types::named_type;
use crate::SyntaxKind::*;
use crate::engine::{Parser, Statements};

pub(super) fn try_statement(p: &mut Parser<'_>) {
    let keyword = p.range();
    report_extension(p, "exceptions");
    p.bump();
    sequence(p, TRY_STMT);
    if !at_part(p) {
        p.error(p.expected_error("`except` or `finally`").with_related(keyword, "for this `try`"));
    }
    while at_part(p) {
        if p.at(EXCEPT_KW) {
            p.node(EXCEPT_PART, except_part);
        } else {
            p.node(FINALLY_PART, |p| {
                p.bump();
                sequence(p, FINALLY_PART);
            });
        }
        if at_part(p) {
            let error = p.error_here("a `try` has only one `except` or `finally`");
            p.report(error.with_help("to have both, put one `try` inside another"));
        }
    }
    p.expect(END_KW);
}

pub(super) fn at_part(p: &Parser<'_>) -> bool {
    matches!(p.current(), EXCEPT_KW | FINALLY_KW)
}

fn at_handler(p: &Parser<'_>) -> bool {
    p.at_word("on") && p.nth(1) == IDENT
}

/// Either statements, or handlers with perhaps an `else`.
fn except_part(p: &mut Parser<'_>) {
    p.bump();
    if !at_handler(p) {
        return sequence(p, EXCEPT_PART);
    }
    let rules =
        Statements { at_start, at_end: |p| matches!(p.current(), END_KW | ELSE_KW) || at_part(p) };
    let mut is_reported = false;
    p.statements(&rules, |p| {
        if at_handler(p) {
            is_reported = false;
            return p.node(EXCEPTION_HANDLER, handler);
        }
        if at_start(p) && !std::mem::replace(&mut is_reported, true) {
            let error = p.expected_error("`on`, `else` or `end`");
            p.error(error.with_help("to handle an exception with several statements, put them between `begin` and `end`"));
        }
        statement(p, Context::CaseArm);
    });
    if p.at(ELSE_KW) {
        p.node(CASE_ELSE, |p| {
            p.bump();
            sequence(p, EXCEPT_PART);
        });
    }
}

/// `on e: t do statement`, where the exception need not have a name.
fn handler(p: &mut Parser<'_>) {
    p.bump_as(ON_KW);
    if p.nth(1) == COLON {
        p.name(NAME);
        p.bump();
    }
    named_type(p);
    p.expect_keyword(DO_KW);
    statement(p, Context::CaseArm);
}

/// `raise e at address, frame`. Without an exception, it raises the current one again.
pub(super) fn raise(p: &mut Parser<'_>) {
    report_extension(p, "exceptions");
    p.bump();
    if !matches!(p.current(), IDENT | L_PAREN | INHERITED_KW) {
        return;
    }
    expression(p);
    if p.at_word("at") {
        p.bump_as(MODIFIER_KW);
        expression(p);
        if p.eat(COMMA) {
            expression(p);
        }
    }
}
