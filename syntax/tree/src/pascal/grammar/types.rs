//! Types, and the fields of records.

use super::expression::{SIMPLE, case_constants, constant};
use super::{is_iso, report_extension, routine, unsupported};
use crate::SyntaxKind::{self, *};
use crate::engine::Parser;

pub(super) fn type_denoter(p: &mut Parser<'_>) {
    p.nested(|p| match p.current() {
        PACKED_KW | ARRAY_KW | RECORD_KW | SET_KW | FILE_KW => structured(p),
        CARET | AT => p.node(POINTER_TYPE, |p| {
            p.bump_as(CARET);
            named_type(p);
        }),
        PROCEDURE_KW | FUNCTION_KW if p.nth(1) != IDENT => p.node(PROC_TYPE, procedural),
        L_PAREN if p.nth(1) != INT_NUMBER && !matches!(p.nth(2), PLUS | MINUS | TIMES | DIV) => {
            p.node(ENUM_TYPE, enumeration)
        }
        IDENT if at_class(p) => unsupported(p, "classes and objects"),
        IDENT if p.at_word("specialize") && p.nth(1) == IDENT => unsupported(p, "generics"),
        IDENT if p.at_word("string") && p.nth(1) == L_BRACKET => p.node(STRING_TYPE, |p| {
            report_extension(p, "string types with a length");
            p.bump_into(NAME_REF);
            p.bracketed(|p| constant(p, 1));
        }),
        IDENT
            if !matches!(
                after_name(p),
                DOT_DOT | L_PAREN | PLUS | MINUS | TIMES | DIV | MOD | SHIFT_LEFT
            ) =>
        {
            named_type(p)
        }
        IDENT | INT_NUMBER | REAL_NUMBER | STRING | PLUS | MINUS | L_PAREN => {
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

fn at_class(p: &Parser<'_>) -> bool {
    !is_iso(p)
        && ["class", "object", "interface"].iter().any(|word| p.at_word(word))
        && !matches!(p.nth(1), SEMICOLON | R_BRACKET | COMMA)
}

/// The token after the name that starts here, which may be qualified.
pub(super) fn after_name(p: &Parser<'_>) -> SyntaxKind {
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
        p.node(NAMED_TYPE, |p| {
            while p.name(NAME_REF) && p.at(DOT) {
                report_extension(p, "qualified names");
                p.bump();
            }
        });
    } else {
        p.expected("the name of a type");
    }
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

fn procedural(p: &mut Parser<'_>) {
    report_extension(p, "procedural types");
    let is_function = p.at(FUNCTION_KW);
    p.bump();
    routine::signature(p, is_function, true);
    if p.at(OF_KW) {
        unsupported(p, "classes and objects");
    } else if p.at_word("is") && p.nth(1) == IDENT {
        p.bump_as(MODIFIER_KW);
        p.bump_as(MODIFIER_KW);
    }
}

fn structured(p: &mut Parser<'_>) {
    let marker = p.mark();
    p.eat(PACKED_KW);
    let kind = match p.current() {
        ARRAY_KW => ARRAY_TYPE,
        RECORD_KW => RECORD_TYPE,
        SET_KW => SET_TYPE,
        FILE_KW => FILE_TYPE,
        _ if at_class(p) => return unsupported(p, "classes and objects"),
        _ => return p.expected("`array`, `record`, `set` or `file`"),
    };
    let keyword = p.range();
    p.bump();
    if kind == RECORD_TYPE {
        p.node(FIELD_LIST, fields);
        if !p.at(END_KW) {
            p.error(p.expected_error("a field or `end`").with_related(keyword, "in this record"));
            p.skip_until(Parser::at_boundary);
        }
        p.eat(END_KW);
        return p.wrap(marker, kind);
    }
    if kind == ARRAY_TYPE && p.at(OF_KW) {
        report_extension(p, "arrays without index types");
    } else if kind == ARRAY_TYPE && p.at(L_BRACKET) {
        p.bracketed(|p| p.separated(type_denoter));
    } else if kind == ARRAY_TYPE {
        p.expected("`[`");
    } else if kind == FILE_TYPE && p.at(SEMICOLON) && !is_iso(p) {
        return unsupported(p, "untyped files");
    }
    p.expect_keyword(OF_KW);
    type_denoter(p);
    p.wrap(marker, kind);
}

fn fields(p: &mut Parser<'_>) {
    loop {
        if matches!(p.current(), PROCEDURE_KW | FUNCTION_KW) && !is_iso(p) && !p.is_unbalanced() {
            return unsupported(p, "records with methods");
        }
        if p.at(CASE_KW) {
            return p.node(VARIANT_PART, variant_part);
        }
        if !p.at(IDENT) && !p.at_keyword_as_name() {
            return;
        }
        p.node(FIELD_DECL, |p| {
            p.names(NAME);
            p.expect_instead_of(COLON, EQUAL);
            type_denoter(p);
        });
        if !matches!(p.current(), END_KW | R_PAREN) {
            p.expect_semicolon(|p| matches!(p.current(), IDENT | CASE_KW));
        }
    }
}

fn variant_part(p: &mut Parser<'_>) {
    p.bump();
    if p.nth(1) == COLON {
        p.name(NAME);
        p.eat(COLON);
    }
    if is_iso(p) {
        named_type(p)
    } else {
        type_denoter(p)
    }
    p.expect_keyword(OF_KW);
    loop {
        p.node(VARIANT, |p| {
            case_constants(p);
            p.expect(COLON);
            if p.at(L_PAREN) {
                p.bracketed(|p| p.nested(|p| p.node(FIELD_LIST, fields)));
            } else {
                p.expected("`(`");
            }
        });
        if p.has_error() || !p.eat(SEMICOLON) || matches!(p.current(), END_KW | R_PAREN) {
            return;
        }
    }
}
