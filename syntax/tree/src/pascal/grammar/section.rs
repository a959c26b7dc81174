//! The `const`, `type` and `var` parts.

use super::declaration::{at_declaration_start, at_statement, at_variables, part_keyword};
use super::expression::{constant, initial_value};
use super::modifier::{Subject, convention_before_value, modifiers};
use super::types::{defined_type, type_denoter};
use super::{generic, member, report_extension, report_extension_at, unit};
use crate::SyntaxKind::{self, *};
use crate::engine::Parser;

/// A part with one of these three keywords, in a node of the kind `parent`.
pub(super) fn section(p: &mut Parser<'_>, parent: SyntaxKind, keyword: SyntaxKind) {
    let (section, kind, rule): (_, _, fn(&mut Parser<'_>)) = match keyword {
        CONST_KW => (CONST_SECTION, CONST_DECL, constant_definition),
        TYPE_KW => (TYPE_SECTION, TYPE_DECL, type_definition),
        _ => (VAR_SECTION, VAR_DECL, variable_declaration),
    };
    let is_in_type = parent == FIELD_LIST;
    let at_entry = |p: &Parser<'_>| {
        (p.at(IDENT) || p.at_keyword_as_name())
            && part_keyword(p).is_none()
            && !(is_in_type && member::at_visibility(p))
    };
    let entries = |p: &mut Parser<'_>| {
        if !at_variables(p) {
            if p.at(IDENT) {
                report_extension(p, &format!("`{}` part", p.text()));
            }
            p.bump_as(keyword);
        }
        // Only in a type may a part be empty.
        let mut has_more = !is_in_type || at_entry(p);
        while has_more {
            p.reuse_or(section, |p| p.node(kind, rule));
            p.expect_semicolon(at_declaration_start);
            has_more = at_entry(p)
                && !(at_statement(p)
                    || parent == INTERFACE_PART && unit::at_misspelt(p, IMPLEMENTATION_KW)
                    || section == TYPE_SECTION
                        && at_variables(p)
                        && !matches!(p.nth(2), RECORD_KW | CLASS_KW));
        }
    };
    p.reuse_or(parent, |p| p.node(section, entries));
}

fn constant_definition(p: &mut Parser<'_>) {
    p.name(NAME);
    if !p.at(COLON) {
        p.expect_instead_of(EQUAL, ASSIGN);
        constant(p, 1);
        modifiers(p, Subject::Other);
        return;
    }
    report_extension(p, "typed constants");
    p.bump();
    type_denoter(p);
    convention_before_value(p);
    p.expect_instead_of(EQUAL, ASSIGN);
    initial_value(p);
    modifiers(p, Subject::Variable);
}

fn type_definition(p: &mut Parser<'_>) {
    if p.at_word("generic") && p.nth(1) == IDENT {
        p.bump_as(GENERIC_KW);
    }
    p.name(NAME);
    generic::parameters(p);
    p.expect_instead_of(EQUAL, COLON);
    defined_type(p);
    modifiers(p, Subject::Other);
}

fn variable_declaration(p: &mut Parser<'_>) {
    p.names(NAME);
    p.expect_instead_of(COLON, EQUAL);
    type_denoter(p);
    convention_before_value(p);
    modifiers(p, Subject::Variable);
    if matches!(p.current(), EQUAL | ASSIGN) {
        let symbol = p.range();
        p.expect_instead_of(EQUAL, ASSIGN);
        report_extension_at(p, symbol, "initial values for variables");
        initial_value(p);
        modifiers(p, Subject::Variable);
    }
}
