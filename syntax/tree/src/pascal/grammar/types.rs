//! Types, except classes and the members of records.

use super::expression::{SIMPLE, constant};
use super::modifier::{Subject, modifiers};
use super::{class, generic, member, parameter, report_extension};
use crate::SyntaxKind::{self, *};
use crate::engine::Parser;

/// The type after the `=` of a definition.
pub(super) fn defined_type(p: &mut Parser<'_>) {
    if class::at_helper(p) {
        return p.nested(class::helper);
    }
    // Otherwise `type` starts the next part, after an unfinished definition.
    if !p.at(TYPE_KW) || p.nth(2) == EQUAL {
        return type_denoter(p);
    }
    report_extension(p, "`type` before a type");
    p.node(DISTINCT_TYPE, |p| {
        p.bump();
        if !p.at(IDENT) || p.nth(1) != L_PAREN || p.nth(4) == DOT_DOT {
            return type_denoter(p);
        }
        // A string type with its code page.
        named_type(p);
        p.bracketed(|p| constant(p, 1));
    });
}

pub(super) fn type_denoter(p: &mut Parser<'_>) {
    p.nested(|p| match p.current() {
        PACKED_KW | ARRAY_KW | RECORD_KW | SET_KW | FILE_KW => structured(p),
        CLASS_KW | OBJECT_KW | INTERFACE_KW => structured(p),
        IDENT if p.at_word("bitpacked") && matches!(p.nth(1), ARRAY_KW | RECORD_KW | SET_KW) => {
            report_extension(p, "`bitpacked` types");
            p.retag(PACKED_KW);
            structured(p);
        }
        CARET | AT if p.nth(2) != DOT_DOT => p.node(POINTER_TYPE, |p| {
            p.bump_as(CARET);
            if p.at(FILE_KW) {
                type_name(p)
            } else {
                named_type(p)
            }
            modifiers(p, Subject::Pointer);
        }),
        _ if at_procedural(p) => p.node(PROC_TYPE, procedural),
        L_PAREN if at_enumeration(p) => p.node(ENUM_TYPE, enumeration),
        IDENT if p.at_word("string") && p.nth(1) == L_BRACKET => p.node(STRING_TYPE, |p| {
            report_extension(p, "string types with a length");
            p.bump_into(NAME_REF);
            p.bracketed(|p| constant(p, 1));
        }),
        IDENT if !continues_constant(after_name(p)) => named_type(p),
        IDENT | INT_NUMBER | REAL_NUMBER | STRING | PLUS | MINUS | L_PAREN | NOT | CARET => {
            p.node(SUBRANGE_TYPE, |p| {
                constant(p, SIMPLE);
                if p.expect_instead_of(DOT_DOT, COLON) {
                    constant(p, SIMPLE);
                }
            })
        }
        _ => p.expected("a type"),
    });
}

/// Whether a token after a name shows that the name starts the lower bound of a subrange.
fn continues_constant(kind: SyntaxKind) -> bool {
    matches!(kind, DOT_DOT | L_PAREN | PLUS | MINUS | TIMES | DIV | MOD)
        || matches!(kind, SHIFT_LEFT | SHIFT_RIGHT | AND | OR | XOR)
}

/// The token after the name that starts here, which may be qualified.
fn after_name(p: &Parser<'_>) -> SyntaxKind {
    let mut ahead = p.ahead().skip(1);
    loop {
        match ahead.next().unwrap_or(EOF) {
            DOT if ahead.next() == Some(IDENT) => {}
            kind => return kind,
        }
    }
}

pub(super) fn named_type(p: &mut Parser<'_>) {
    if p.at(IDENT) {
        p.node(NAMED_TYPE, generic::qualified_name);
    } else {
        p.expected("the name of a type");
    }
}

/// A type where it can only be named, as in a heading.
pub(super) fn type_name(p: &mut Parser<'_>) {
    if p.at(IDENT) && !matches!(p.nth(1), L_BRACKET | DOT_DOT)
        || matches!(p.current(), SEMICOLON | R_PAREN)
        || p.previous() != COLON && p.previous() != OF_KW && !p.at(FILE_KW)
    {
        return named_type(p);
    }
    if !p.at(FILE_KW) || p.nth(1) == OF_KW {
        let error = p.error_here("only the name of a type is allowed in a heading");
        p.error(error.with_help("give this type a name in a `type` part"));
    }
    type_denoter(p);
}

/// A parenthesis may also start the lower bound of a subrange.
fn at_enumeration(p: &Parser<'_>) -> bool {
    let is_constant = matches!(p.nth(1), INT_NUMBER | MINUS | L_PAREN)
        || continues_constant(p.nth(2)) && p.nth(2) != DOT_DOT
        || p.nth(2) == R_PAREN && continues_constant(p.nth(3));
    !is_constant
}

fn enumeration(p: &mut Parser<'_>) {
    p.bracketed(|p| {
        p.names(NAME);
        while matches!(p.current(), EQUAL | ASSIGN) {
            report_extension(p, "enumerations with values of their own");
            p.bump();
            constant(p, SIMPLE);
            if p.eat(COMMA) {
                p.names(NAME);
            }
        }
    });
}

/// A name after `procedure` shows that the type is missing and the next routine has begun.
fn at_procedural(p: &Parser<'_>) -> bool {
    match p.current() {
        PROCEDURE_KW | FUNCTION_KW => {
            p.nth(1) != IDENT
                || p.nth_word(1).eq_ignore_ascii_case("is")
                || Subject::ProcType.takes(p.nth_word(1), false)
        }
        _ => p.at_word("reference") && p.nth(1) == TO_KW,
    }
}

fn procedural(p: &mut Parser<'_>) {
    report_extension(p, "procedural types");
    if p.at(IDENT) {
        p.bump_as(MODIFIER_KW);
        p.bump();
    }
    let is_function = p.at(FUNCTION_KW);
    if !p.eat(FUNCTION_KW) && !p.expect(PROCEDURE_KW) {
        return;
    }
    parameter::signature(p, is_function, true);
    if p.eat(OF_KW) {
        if p.at_word("object") {
            p.retag(OBJECT_KW);
        }
        p.expect(OBJECT_KW);
    } else if p.at_word("is") && p.nth(1) == IDENT {
        p.bump_as(MODIFIER_KW);
        p.bump_as(MODIFIER_KW);
    }
    modifiers(p, Subject::ProcType);
}

fn structured(p: &mut Parser<'_>) {
    let marker = p.mark();
    p.eat(PACKED_KW);
    let kind = match p.current() {
        ARRAY_KW => ARRAY_TYPE,
        RECORD_KW => RECORD_TYPE,
        SET_KW => SET_TYPE,
        FILE_KW => FILE_TYPE,
        CLASS_KW | OBJECT_KW | INTERFACE_KW => return class::class(p, marker),
        _ => return p.expected("`array`, `record`, `set` or `file`"),
    };
    let keyword = p.range();
    p.bump();
    if kind == RECORD_TYPE {
        member::members(p, keyword, "record");
        return p.wrap(marker, kind);
    }
    if kind == ARRAY_TYPE && p.at(OF_KW) {
        report_extension(p, "arrays without index types");
    } else if kind == ARRAY_TYPE && p.at(L_BRACKET) {
        p.bracketed(|p| p.separated(type_denoter));
    } else if kind == ARRAY_TYPE {
        p.expected("`[`");
    } else if kind == FILE_TYPE && at_end_of_untyped_file(p) {
        report_extension(p, "files without a type");
        return p.wrap(marker, kind);
    }
    p.expect_keyword(OF_KW);
    type_denoter(p);
    p.wrap(marker, kind);
}

fn at_end_of_untyped_file(p: &Parser<'_>) -> bool {
    matches!(p.current(), SEMICOLON | R_PAREN | END_KW | COMMA | GREATER)
        || Subject::Variable.takes(p.nth_word(0), false)
}
