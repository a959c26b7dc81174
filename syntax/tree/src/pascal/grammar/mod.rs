//! The grammar of ISO 7185 with Free Pascal's extensions, each of which is an error under ISO.

mod class;
mod declaration;
mod exception;
mod expression;
mod generic;
mod member;
mod modifier;
mod parameter;
mod routine;
mod section;
mod statement;
mod types;
mod unit;

use rowan::TextRange;

pub(super) use self::class::is_class_modifier;
pub(super) use self::member::is_visibility;
pub(super) use self::modifier::{is_directive, replaces_body, takes_number};
pub(super) use self::routine::follows_operator;
use super::not_standard;
use crate::Dialect;
use crate::SyntaxKind::*;
use crate::engine::Parser;
use crate::error::quoted;
use crate::notation::Goal;

pub(crate) fn parse(p: &mut Parser<'_>, goal: Goal) {
    match goal {
        Goal::File => p.node(PROGRAM, program),
        Goal::Expression => expression::expression(p),
    }
}

fn is_iso(p: &Parser<'_>) -> bool {
    p.notation.dialect == Dialect::Iso
}

/// Reports the extension that starts at the current token, if the dialect is ISO.
fn report_extension(p: &mut Parser<'_>, feature: &str) {
    report_extension_at(p, p.range(), feature);
}

fn report_extension_at(p: &mut Parser<'_>, range: TextRange, feature: &str) {
    if is_iso(p) {
        p.report(not_standard(range, feature));
    }
}

/// Whether a word is one of several, in any case.
fn is_among(word: &str, words: &[&str]) -> bool {
    words.iter().any(|it| it.eq_ignore_ascii_case(word))
}

fn program(p: &mut Parser<'_>) {
    p.body(if p.is_unit() { unit::body } else { body });
    let end = p.previous_range();
    if p.eat(DOT) || p.is_unbalanced() || p.is_unit() && p.had_error {
        return;
    }
    if p.at(EOF) {
        p.missing(DOT);
    } else if p.at(SEMICOLON) && p.nth(1) == EOF {
        p.expect_instead_of(DOT, SEMICOLON);
    } else {
        let error = p.error_here(format!("expected `.`, found {}", quoted(p.text())));
        let whole = if p.is_unit() { "the unit" } else { "the main program" };
        p.error(error.with_related(end, format!("{whole} ends here")));
    }
}

/// The heading is inside the body, because its parameters are variables of the block.
fn body(p: &mut Parser<'_>) {
    if p.at(PROGRAM_KW) {
        p.node(PROGRAM_HEADING, heading);
    } else if is_iso(p) {
        p.expected("`program`");
        p.skip_until(|p| p.current().is_keyword());
    }
    unit::uses_clause(p);
    declaration::main_block(p);
}

fn heading(p: &mut Parser<'_>) {
    p.bump_as(PROGRAM_KW);
    unit::name(p, NAME);
    if p.at(L_PAREN) {
        p.bracketed(|p| p.names(NAME_REF));
    }
    modifier::modifiers(p, modifier::Subject::Other);
    p.expect_semicolon(|p| p.current().is_keyword());
}
