//! The members of records and classes: fields, variants, methods, properties and nested parts.

use rowan::TextRange;

use super::declaration::part_keyword;
use super::expression::case_constants;
use super::modifier::{Subject, modifiers};
use super::types::{named_type, type_denoter, type_name};
use super::{generic, is_among, is_iso, parameter, report_extension, routine, section, statement};
use crate::SyntaxKind::{self, *};
use crate::engine::Parser;

const VISIBILITIES: &[&str] =
    &["private", "protected", "public", "published", "strict", "automated", "optional", "required"];

/// Whether a word starts a section of members, given the token after it. It may also name one.
pub(in crate::pascal) fn is_visibility(word: &str, next: SyntaxKind) -> bool {
    !matches!(next, COLON | COMMA | EQUAL) && is_among(word, VISIBILITIES)
}

pub(super) fn at_visibility(p: &Parser<'_>) -> bool {
    p.at(IDENT) && is_visibility(p.text(), p.nth(1))
}

/// All the members of a type, and its `end`. `noun` says what the type at `keyword` is.
pub(super) fn members(p: &mut Parser<'_>, keyword: TextRange, noun: &str) {
    let list = |p: &mut Parser<'_>| p.node(FIELD_LIST, |p| member_list(p, keyword, noun));
    list(p);
    while at_visibility(p) {
        p.node(MEMBER_SECTION, |p| {
            report_extension(p, &format!("`{}` members", p.text()));
            if p.at_word("strict") && is_visibility(p.nth_word(1), IDENT) {
                p.bump_as(VISIBILITY_KW);
            }
            p.bump_as(VISIBILITY_KW);
            list(p);
        });
    }
    p.eat(END_KW);
}

/// The members up to the next section or the `end`.
fn member_list(p: &mut Parser<'_>, keyword: TextRange, noun: &str) {
    while !p.at(END_KW) && !at_visibility(p) {
        if p.at(CASE_KW) && noun == "record" {
            p.node(VARIANT_PART, variant_part);
            if p.at(END_KW) {
                return;
            }
        } else if member(p) {
            continue;
        }
        if p.at(BEGIN_KW) && p.previous() == SEMICOLON && noun != "record" && !p.is_unbalanced() {
            let error = p.error_here(format!("a method's statements cannot be inside its {noun}"));
            p.error(error.with_help(
                "write them after the type, under a heading such as `procedure TName.Method;`",
            ));
            p.node(ERROR, statement::compound);
            p.eat(SEMICOLON);
            continue;
        }
        let wanted = if noun == "record" { "a field or `end`" } else { "a member or `end`" };
        p.error(p.expected_error(wanted).with_related(keyword, format!("in this {noun}")));
        let start = p.mark();
        let is_next =
            |p: &Parser<'_>| at_visibility(p) || routine::at_start(p) || p.at(PROPERTY_KW);
        p.skip_until(|p| p.at_boundary() || p.has_moved(start) && is_next(p));
        if p.at(EOF) || p.at_boundary() {
            return;
        }
    }
}

/// Returns whether there was one.
fn member(p: &mut Parser<'_>) -> bool {
    let is_of_class = p.at(CLASS_KW);
    let keyword = match p.nth(usize::from(is_of_class)) {
        kind @ (VAR_KW | PROPERTY_KW) if is_of_class => Some(kind),
        IDENT if is_of_class && p.nth_word(1).eq_ignore_ascii_case("threadvar") => Some(VAR_KW),
        _ => part_keyword(p).filter(|_| !p.at_keyword_as_name()),
    };
    if keyword.is_some() {
        report_extension(p, "members other than fields");
    }
    match keyword {
        None if at_field(p) => field(p),
        Some(VAR_KW) => p.node(FIELD_SECTION, |p| {
            p.eat(CLASS_KW);
            p.bump_as(VAR_KW);
            while at_field(p) && part_keyword(p).is_none() && !at_visibility(p) {
                field(p);
            }
        }),
        Some(keyword @ (CONST_KW | TYPE_KW)) => section::section(p, FIELD_LIST, keyword),
        Some(keyword @ (PROPERTY_KW | PROCEDURE_KW)) => {
            match keyword {
                PROPERTY_KW => property(p),
                _ if at_resolution(p) => p.node(METHOD_RESOLUTION, resolution),
                _ => routine::declaration(p, false),
            }
            p.expect_semicolon(at_member_start);
        }
        _ => return false,
    }
    true
}

fn at_member_start(p: &Parser<'_>) -> bool {
    matches!(p.current(), IDENT | CASE_KW | CLASS_KW) || part_keyword(p).is_some()
}

fn at_field(p: &Parser<'_>) -> bool {
    p.at(IDENT) || p.at_keyword_as_name()
}

fn field(p: &mut Parser<'_>) {
    p.node(FIELD_DECL, |p| {
        p.names(NAME);
        p.expect_instead_of(COLON, EQUAL);
        type_denoter(p);
        modifiers(p, Subject::Field);
    });
    if !matches!(p.current(), END_KW | R_PAREN) {
        p.expect_semicolon(at_member_start);
    }
}

/// The fields of one variant.
fn fields(p: &mut Parser<'_>) {
    while at_field(p) {
        field(p);
    }
    if p.at(CASE_KW) {
        p.node(VARIANT_PART, variant_part);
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

/// Whether the heading is as in `procedure IList.Add = Append`.
fn at_resolution(p: &Parser<'_>) -> bool {
    let is_in_name =
        |it: &SyntaxKind| matches!(it, IDENT | DOT | COMMA | LESS | GREATER | SHIFT_RIGHT);
    matches!(p.current(), PROCEDURE_KW | FUNCTION_KW)
        && p.ahead().skip(1).find(|it| !is_in_name(it)) == Some(EQUAL)
}

fn resolution(p: &mut Parser<'_>) {
    p.bump();
    generic::qualified_name(p);
    p.expect(EQUAL);
    p.name(NAME_REF);
}

/// A property of a type or of a unit. One that only changes an inherited property has no type.
pub(super) fn property(p: &mut Parser<'_>) {
    report_extension(p, "properties");
    p.node(PROPERTY_DECL, |p| {
        p.eat(CLASS_KW);
        p.eat(PROPERTY_KW);
        p.name(NAME);
        if p.at(L_BRACKET) {
            parameter::list(p);
        }
        if p.eat(COLON) {
            type_name(p);
        }
        modifiers(p, Subject::Property);
    });
}
