//! The headings of classes, objects, interfaces and helpers.

use super::expression::expression;
use super::member::members;
use super::modifier::linkage;
use super::types::{named_type, type_denoter};
use super::{is_among, report_extension};
use crate::SyntaxKind::*;
use crate::engine::{Marker, Parser};

/// Whether a word may stand between `class` and its ancestors.
pub(in crate::pascal) fn is_class_modifier(word: &str) -> bool {
    is_among(word, &["abstract", "sealed", "external", "name"])
}

/// A class, an object or an interface, or a class reference. It starts at `marker`.
pub(super) fn class(p: &mut Parser<'_>, marker: Marker) {
    let (kind, keyword) = (p.current(), p.range());
    report_extension(p, "classes, objects or interfaces");
    p.bump();
    if kind == CLASS_KW && p.eat(OF_KW) {
        named_type(p);
        return p.wrap(marker, CLASS_REF_TYPE);
    }
    while is_class_modifier(p.nth_word(0)) && !matches!(p.nth(1), COLON | COMMA) {
        p.node(MODIFIER, |p| {
            let is_external = p.at_word("external");
            p.bump_as(MODIFIER_KW);
            if is_external {
                linkage(p);
            }
        });
    }
    ancestors(p);
    if !p.at(SEMICOLON) {
        if kind == INTERFACE_KW && p.at(L_BRACKET) {
            p.bracketed(expression);
        }
        members(p, keyword, &p.notation.spell(kind));
    }
    p.wrap(marker, CLASS_TYPE);
}

fn ancestors(p: &mut Parser<'_>) {
    if p.at(L_PAREN) {
        p.node(ANCESTOR_LIST, |p| p.bracketed(|p| p.separated(named_type)));
    }
}

pub(super) fn at_helper(p: &Parser<'_>) -> bool {
    matches!(p.current(), CLASS_KW | RECORD_KW | TYPE_KW)
        && p.nth_word(1).eq_ignore_ascii_case("helper")
        && matches!(p.nth(2), FOR_KW | L_PAREN)
}

/// `class helper(ancestor) for t … end`
pub(super) fn helper(p: &mut Parser<'_>) {
    let keyword = p.range();
    report_extension(p, "helpers");
    p.node(HELPER_TYPE, |p| {
        p.bump();
        p.bump_as(MODIFIER_KW);
        ancestors(p);
        p.expect(FOR_KW);
        if p.at(IDENT) {
            named_type(p)
        } else {
            type_denoter(p)
        }
        members(p, keyword, "helper");
    });
}
