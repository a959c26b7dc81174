//! Procedures, functions, methods and operators: their headings and bodies.

use super::declaration::{self, at_declaration_start};
use super::modifier::{Subject, is_directive, modifiers, unknown_directives};
use super::types::type_name;
use super::{generic, parameter, report_extension};
use crate::SyntaxKind::{self, *};
use crate::engine::Parser;

/// Whether a heading starts here. A lone `class` counts, as the start of an unfinished one.
pub(super) fn at_start(p: &Parser<'_>) -> bool {
    match p.current() {
        CLASS_KW => !matches!(p.nth(1), VAR_KW | PROPERTY_KW),
        IDENT if p.at_word("generic") => p.nth(1).starts_routine() || p.nth(1) == CLASS_KW,
        IDENT => at_operator(p),
        kind => kind.starts_routine(),
    }
}

/// `operator` may also be the name of a variable, a constant or a type.
fn at_operator(p: &Parser<'_>) -> bool {
    if !p.at_word("operator") {
        return false;
    }
    if p.nth(1) != EQUAL {
        return p.nth(1) == IDENT || is_operator_name(p.nth(1));
    }
    p.prevent_reuse();
    follows_operator(p.ahead().skip(1))
}

/// Whether the tokens after the word `operator` are as in `+(a, b: t)`.
pub(in crate::pascal) fn follows_operator(mut kinds: impl Iterator<Item = SyntaxKind>) -> bool {
    kinds.next().is_some_and(|it| it == IDENT || is_operator_name(it))
        && kinds.next() == Some(L_PAREN)
        && kinds.find(|it| !matches!(it, IDENT | COMMA | CONST_KW | VAR_KW)) == Some(COLON)
}

fn is_operator_name(kind: SyntaxKind) -> bool {
    kind.is_operator() || kind == IN_KW
}

/// Whether the heading that starts here has the name of a type before its own.
pub(super) fn at_method(p: &Parser<'_>) -> bool {
    let mut start = usize::from(p.at_word("generic"));
    start += usize::from(p.nth(start) == CLASS_KW);
    at_start(p) && is_qualifier(p, start + 1)
}

/// Whether the `n`th token is a name with a dot after it, perhaps after its parameters.
fn is_qualifier(p: &Parser<'_>, n: usize) -> bool {
    let mut ahead = p.ahead().skip(n);
    ahead.next() == Some(IDENT)
        && match ahead.next() {
            Some(LESS) => generic::skip_list(&mut ahead).is_some() && ahead.next() == Some(DOT),
            next => next == Some(DOT),
        }
}

/// A routine. Without `has_body` it is only a heading, as in a class or a unit's interface.
pub(super) fn declaration(p: &mut Parser<'_>, has_body: bool) {
    p.node(PROC_DECL, |p| {
        let start = p.mark();
        if !heading(p) {
            return;
        }
        let heading = p.range_from(start);
        if modifiers(p, Subject::Routine) || !has_body {
            return unknown_directives(p);
        }
        p.expect_semicolon(at_declaration_start);
        // Directives are left here only by an error in the heading.
        if is_directive(p.nth_word(0)) && p.nth(1) == SEMICOLON {
            if modifiers(p, Subject::Routine) {
                return;
            }
            p.expect_semicolon(at_declaration_start);
        }
        if p.at(IDENT) && p.nth(1) == SEMICOLON && !p.is_unbalanced() {
            p.expected("`forward`, a declaration or `begin`");
            p.bump_as(FORWARD_KW);
        } else {
            p.body(|p| declaration::block(p, Some(heading)));
        }
    });
}

/// Returns whether there was one. The result's type is optional, because the body of a `forward`
/// function need not repeat it.
fn heading(p: &mut Parser<'_>) -> bool {
    if p.at_word("generic") {
        p.bump_as(GENERIC_KW);
    }
    p.eat(CLASS_KW);
    if p.at_word("operator") {
        p.retag(OPERATOR_KW);
    }
    let keyword = p.current();
    match keyword {
        PROCEDURE_KW | FUNCTION_KW => {}
        CONSTRUCTOR_KW | DESTRUCTOR_KW => report_extension(p, "constructors and destructors"),
        OPERATOR_KW => report_extension(p, "operators of your own"),
        _ => {
            p.expected("`procedure` or `function`");
            return false;
        }
    }
    p.bump();
    while is_qualifier(p, 0) {
        p.bump_into(NAME_REF);
        generic::parameters(p);
        report_extension(p, "methods");
        p.expect(DOT);
    }
    if keyword == OPERATOR_KW {
        operator(p);
    } else {
        p.name(NAME);
        generic::parameters(p);
        parameter::signature(p, keyword == FUNCTION_KW, false);
    }
    true
}

/// `+(a, b: t) sum: t`, where the result need not have a name. Some operators have no result.
fn operator(p: &mut Parser<'_>) {
    if p.at(IDENT) || is_operator_name(p.current()) {
        p.bump_into(NAME);
    } else {
        p.expected("an operator");
    }
    if p.at(L_PAREN) {
        parameter::list(p);
    }
    if p.at(IDENT) && p.nth(1) == COLON {
        p.bump_into(NAME);
    }
    if p.eat(COLON) {
        type_name(p);
    }
}
