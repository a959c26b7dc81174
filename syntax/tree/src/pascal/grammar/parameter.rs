//! Parameter lists and result types.

use super::expression::constant;
use super::modifier::{Subject, modifiers};
use super::report_extension;
use super::types::{named_type, type_denoter, type_name};
use crate::SyntaxKind::*;
use crate::engine::Parser;

/// How many tokens are searched for the `)` of a parameter list.
const MAX_LOOKAHEAD: usize = 200;

/// The parameters and the result's type.
pub(super) fn signature(p: &mut Parser<'_>, is_function: bool, needs_result: bool) {
    let has_parameters = p.at(L_PAREN);
    if has_parameters {
        list(p);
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

/// In parentheses, or for a property in square brackets.
pub(super) fn list(p: &mut Parser<'_>) {
    p.node(PARAM_LIST, |p| p.bracketed(|p| p.nested(parameters)));
}

fn parameters(p: &mut Parser<'_>) {
    if matches!(p.current(), R_PAREN | R_BRACKET) {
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
        if !matches!(p.current(), SEMICOLON | R_PAREN | R_BRACKET) {
            p.expected("`;` or `)`");
            p.skip_until(|p| matches!(p.current(), SEMICOLON | R_PAREN) || p.at_boundary());
        }
        if !p.at(SEMICOLON) || lacks_closing(p) {
            return;
        }
        p.bump();
    }
}

/// If the `)` is missing, the routine's variables or the next headings must not be parsed as
/// parameters.
fn lacks_closing(p: &Parser<'_>) -> bool {
    let mut depth = 0;
    for kind in p.ahead().take(MAX_LOOKAHEAD) {
        match kind {
            L_PAREN | L_BRACKET => depth += 1,
            R_PAREN | R_BRACKET if depth == 0 => return false,
            R_PAREN | R_BRACKET => depth -= 1,
            BEGIN_KW | END_KW | IMPLEMENTATION_KW | PROPERTY_KW | EOF => return true,
            _ => {}
        }
    }
    false
}

fn parameter(p: &mut Parser<'_>) {
    if matches!(p.current(), PROCEDURE_KW | FUNCTION_KW) {
        let is_function = p.at(FUNCTION_KW);
        p.bump();
        p.name(NAME);
        return signature(p, is_function, true);
    }
    let start = p.mark();
    if p.at(CONST_KW) {
        report_extension(p, "`const` parameters");
        p.bump();
    } else if (p.at_word("out") || p.at_word("constref")) && p.nth(1) == IDENT {
        report_extension(p, &format!("`{}` parameters", p.text()));
        p.bump_as(MODIFIER_KW);
    } else {
        p.eat(VAR_KW);
    }
    let has_mode = p.has_moved(start);
    p.names(NAME);
    if has_mode && matches!(p.current(), SEMICOLON | R_PAREN) {
        return report_extension(p, "parameters without a type");
    }
    if !p.expect(COLON) {
        return;
    }
    parameter_type(p);
    modifiers(p, Subject::Parameter);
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
        Some([OF_KW, CONST_KW, ..]) => p.node(ARRAY_TYPE, |p| {
            report_extension(p, "`array of const`");
            p.eat(PACKED_KW);
            (0..3).for_each(|_| p.bump());
        }),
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
