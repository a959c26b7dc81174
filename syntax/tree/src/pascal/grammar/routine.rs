//! Procedures and functions: their headings, parameters and directives.

use super::declaration::{self, at_declaration_start};
use super::expression::constant;
use super::types::{named_type, type_denoter};
use super::{is_iso, report_extension, unsupported};
use crate::SyntaxKind::*;
use crate::engine::Parser;

/// How many tokens are searched for the `)` of a parameter list.
const MAX_LOOKAHEAD: usize = 200;

/// The directives after a heading that are accepted and have no effect.
const MODIFIERS: &[&str] =
    &["cdecl", "far", "inline", "near", "overload", "pascal", "register", "stdcall"];

/// Whether a word is a directive that stands in place of a routine's body.
pub(in crate::pascal) fn replaces_body(word: &str) -> bool {
    word.eq_ignore_ascii_case("forward")
}

/// A routine, or without `has_body` its heading in a unit's interface.
pub(super) fn declaration(p: &mut Parser<'_>, has_body: bool) {
    p.node(PROC_DECL, |p| {
        let start = p.mark();
        heading(p);
        let heading = p.range_from(start);
        if p.at(DOT) {
            return unsupported(p, "classes and objects");
        }
        if !has_body {
            while p.at(SEMICOLON)
                && MODIFIERS.iter().any(|it| it.eq_ignore_ascii_case(p.nth_word(1)))
            {
                p.bump();
                modifier(p);
            }
            return;
        }
        p.expect_semicolon(at_declaration_start);
        while at_modifier(p) {
            modifier(p);
            p.expect_semicolon(at_declaration_start);
        }
        if p.at_word("external") || p.at_word("assembler") {
            unsupported(p, "routines in other languages");
        } else if p.at_word("forward") {
            p.bump_as(FORWARD_KW);
        } else if p.at(IDENT) && p.nth(1) == SEMICOLON && !p.is_unbalanced() {
            p.expected("`forward`, a declaration or `begin`");
            p.bump_as(FORWARD_KW);
        } else {
            p.body(|p| declaration::block(p, Some(heading)));
        }
    });
}

fn at_modifier(p: &Parser<'_>) -> bool {
    MODIFIERS.iter().any(|word| p.at_word(word))
}

fn modifier(p: &mut Parser<'_>) {
    report_extension(p, &format!("directive `{}`", p.text()));
    p.bump_as(MODIFIER_KW);
}

/// The result's type is optional, because the body of a `forward` function need not repeat it.
fn heading(p: &mut Parser<'_>) {
    let is_function = p.at(FUNCTION_KW);
    p.bump();
    p.name(NAME);
    signature(p, is_function, false);
}

/// The parameters and the result's type.
pub(super) fn signature(p: &mut Parser<'_>, is_function: bool, needs_result: bool) {
    let has_parameters = p.at(L_PAREN);
    if has_parameters {
        p.node(PARAM_LIST, |p| p.bracketed(|p| p.nested(parameters)));
    }
    if p.at(COLON) && !is_function {
        p.report(p.error_here("a procedure has no result").with_help("declare it with `function`"));
    }
    if p.eat(COLON) {
        type_name(p);
    } else if is_function
        && (needs_result || has_parameters || !matches!(p.current(), SEMICOLON | DOT))
    {
        p.expected("`:` and the type of the result");
    }
}

fn parameters(p: &mut Parser<'_>) {
    if p.at(R_PAREN) {
        return report_extension(p, "empty parameter lists");
    }
    loop {
        p.node(PARAM, parameter);
        if p.at(COMMA) {
            p.expect_instead_of(SEMICOLON, COMMA);
            continue;
        }
        if p.at(IDENT) && matches!(p.nth(1), COLON | COMMA) {
            p.missing(SEMICOLON);
            continue;
        }
        if !matches!(p.current(), SEMICOLON | R_PAREN) {
            p.expected("`;` or `)`");
            p.skip_until(|p| matches!(p.current(), SEMICOLON | R_PAREN) || p.at_boundary());
        }
        // If the `)` is missing, the routine's variables must not be parsed as parameters.
        let limit =
            p.ahead().take(MAX_LOOKAHEAD).find(|kind| matches!(kind, R_PAREN | BEGIN_KW | EOF));
        if matches!(limit, Some(BEGIN_KW | EOF)) || !p.eat(SEMICOLON) {
            return;
        }
    }
}

fn parameter(p: &mut Parser<'_>) {
    if matches!(p.current(), PROCEDURE_KW | FUNCTION_KW) {
        let is_function = p.at(FUNCTION_KW);
        p.bump();
        p.name(NAME);
        return signature(p, is_function, true);
    }
    if p.at(CONST_KW) {
        report_extension(p, "`const` parameters");
        p.bump();
    } else if (p.at_word("out") || p.at_word("constref")) && p.nth(1) == IDENT {
        report_extension(p, &format!("`{}` parameters", p.text()));
        p.bump_as(MODIFIER_KW);
    } else {
        p.eat(VAR_KW);
    }
    p.names(NAME);
    if !p.expect(COLON) {
        return;
    }
    parameter_type(p);
    if p.at(EQUAL) {
        report_extension(p, "default values for parameters");
        p.bump();
        constant(p, 1);
    }
}

fn parameter_type(p: &mut Parser<'_>) {
    let is_array = p.at(ARRAY_KW) || p.at(PACKED_KW) && p.nth(1) == ARRAY_KW;
    let mut after_array = p.ahead().skip_while(|&kind| kind != ARRAY_KW).skip(1);
    let shape = is_array.then(|| [(); 5].map(|()| after_array.next().unwrap_or(EOF)));
    drop(after_array);
    match shape {
        Some([OF_KW, CONST_KW, ..]) if !is_iso(p) => unsupported(p, "`array of const` parameters"),
        Some([OF_KW, ..]) => type_denoter(p),
        Some([L_BRACKET, IDENT, DOT_DOT, IDENT, COLON]) => {
            p.node(CONFORMANT_ARRAY_TYPE, conformant_array)
        }
        _ => type_name(p),
    }
}

fn conformant_array(p: &mut Parser<'_>) {
    let is_packed = p.eat(PACKED_KW);
    let report_extra_index = |p: &mut Parser<'_>| {
        let error = p.error_here("a packed conformant array has only one index");
        p.report(
            error.with_help("only the last can be packed: `array […] of packed array […] of t`"),
        );
    };
    p.bump();
    p.bracketed(|p| {
        loop {
            p.node(INDEX_SPECIFICATION, |p| {
                p.name(NAME);
                p.expect(DOT_DOT);
                p.name(NAME);
                p.expect(COLON);
                named_type(p);
            });
            if is_packed && p.at(SEMICOLON) {
                report_extra_index(p);
            }
            if !p.eat(SEMICOLON) {
                break;
            }
        }
    });
    p.expect(OF_KW);
    if is_packed && matches!(p.current(), PACKED_KW | ARRAY_KW) {
        report_extra_index(p);
    }
    p.nested(parameter_type);
}

/// A heading can only name its types.
fn type_name(p: &mut Parser<'_>) {
    if p.at(IDENT) && !matches!(p.nth(1), L_BRACKET | DOT_DOT)
        || matches!(p.current(), SEMICOLON | R_PAREN)
    {
        return named_type(p);
    }
    let error = p.error_here("only the name of a type is allowed in a heading");
    p.error(error.with_help("give this type a name in a `type` part"));
    type_denoter(p);
}
