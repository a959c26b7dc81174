//! Statements.

use super::declaration::label;
use super::expression::{
    arguments, case_constants, designator, expression, operand_of_statement, selectors,
};
use super::{exception, is_iso, report_extension};
use crate::SyntaxKind::{self, *};
use crate::engine::{Parser, Statements};

/// Where a statement is. In an arm of a `case` and in an exception's handler, `; else` is valid: it
/// starts the default arm.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    CaseArm,
    Elsewhere,
}

pub(super) fn at_start(p: &Parser<'_>) -> bool {
    matches!(
        p.current(),
        IDENT | BEGIN_KW | IF_KW | CASE_KW | WHILE_KW | REPEAT_KW | FOR_KW | WITH_KW | GOTO_KW
    ) || matches!(p.current(), TRY_KW | RAISE_KW | ASM_KW | INHERITED_KW)
        || p.at(INT_NUMBER) && p.nth(1) == COLON
}

pub(super) fn compound(p: &mut Parser<'_>) {
    p.block(|p| sequence(p, BLOCK));
}

/// A routine's statements where their `begin` is missing. Their `end` has become an error token.
pub(super) fn without_begin(p: &mut Parser<'_>) {
    let rules = Statements { at_start, at_end: |p| matches!(p.current(), UNKNOWN | END_KW) };
    p.statements(&rules, |p| statement(p, Context::Elsewhere));
    p.skip_token();
}

/// The statements of a part of the kind `part`, up to its `end` or the next part.
pub(super) fn sequence(p: &mut Parser<'_>, part: SyntaxKind) {
    let parent = if matches!(part, INITIALIZATION_PART | FINALIZATION_PART) { BLOCK } else { part };
    let at_end: fn(&Parser<'_>) -> bool = match part {
        INITIALIZATION_PART => |p| matches!(p.current(), END_KW | FINALIZATION_KW),
        TRY_STMT | EXCEPT_PART | FINALLY_PART => |p| p.at(END_KW) || exception::at_part(p),
        _ => |p| p.at(END_KW),
    };
    p.statements(&Statements { at_start, at_end }, |p| {
        p.reuse_or(parent, |p| statement(p, Context::Elsewhere))
    });
}

/// Consumes nothing for an empty statement.
pub(super) fn statement(p: &mut Parser<'_>, context: Context) {
    p.nested(|p| match p.current() {
        IDENT | INT_NUMBER if p.nth(1) == COLON && p.nth(2) != EQUAL => p.node(LABELED_STMT, |p| {
            label(p, NAME_REF);
            p.bump();
            if p.at(INT_NUMBER) {
                report_extension(p, "second label on one statement");
            }
            statement(p, context);
        }),
        IDENT | INHERITED_KW => assignment_or_call(p),
        AT if !is_iso(p) && !p.has_error() => assignment_or_call(p),
        L_PAREN if !is_iso(p) && !p.has_error() => parenthesized(p),
        TRY_KW => p.node(TRY_STMT, exception::try_statement),
        RAISE_KW => p.node(RAISE_STMT, exception::raise),
        ASM_KW => assembler(p),
        BEGIN_KW => compound(p),
        IF_KW => p.node(IF_STMT, |p| conditional(p, context)),
        CASE_KW => p.node(CASE_STMT, case),
        REPEAT_KW => p.node(REPEAT_STMT, repeat),
        FOR_KW => for_statement(p, context),
        WHILE_KW => p.node(WHILE_STMT, |p| {
            p.bump();
            condition(p);
            do_body(p, context);
        }),
        WITH_KW => p.node(WITH_STMT, |p| {
            p.bump();
            p.separated(|p| match p.current() {
                IDENT | L_PAREN | INHERITED_KW if !is_iso(p) => expression(p),
                _ => designator(p),
            });
            do_body(p, context);
        }),
        GOTO_KW => p.node(GOTO_STMT, |p| {
            p.bump();
            label(p, NAME_REF);
        }),
        _ => {}
    });
}

/// `asm … end`, perhaps with the registers that it changes.
pub(super) fn assembler(p: &mut Parser<'_>) {
    report_extension(p, "assembler statements");
    p.node(ASM_STMT, |p| {
        p.bump();
        while p.eat(ASM_TEXT) {}
        if p.expect(END_KW) && p.at(L_BRACKET) {
            p.bracketed(|p| {
                if !p.at(R_BRACKET) {
                    p.separated(expression);
                }
            });
        }
    });
}

fn do_body(p: &mut Parser<'_>, context: Context) {
    p.expect_keyword(DO_KW);
    statement(p, context);
}

fn condition(p: &mut Parser<'_>) {
    expression(p);
    if p.at(ASSIGN) {
        p.error(p.error_here("a condition compares with `=`; this assigns").with_replacement("="));
    }
}

/// `(a as t).f := b`, or a whole call in parentheses. Anything else is left as a stray token.
fn parenthesized(p: &mut Parser<'_>) {
    let (mut ahead, mut depth) = (p.ahead().take_while(|&kind| kind != SEMICOLON), 0);
    let mut last_inside = EOF;
    for kind in ahead.by_ref() {
        depth += i32::from(kind == L_PAREN) - i32::from(kind == R_PAREN);
        if depth == 0 {
            break;
        }
        last_inside = kind;
    }
    let next = ahead.next().unwrap_or(EOF);
    drop(ahead);
    if matches!(next, DOT | CARET | L_BRACKET | L_PAREN) || next.is_assignment() {
        assignment_or_call(p);
    } else if (depth, p.nth(1), p.nth(2), last_inside) == (0, IDENT, L_PAREN, R_PAREN) {
        p.node(CALL_STMT, |p| {
            p.bracketed(|p| {
                p.bump_into(NAME_REF);
                arguments(p);
            });
        });
    }
}

/// An assignment or a call.
fn assignment_or_call(p: &mut Parser<'_>) {
    let marker = p.mark();
    let is_address = p.at(AT);
    operand_of_statement(p);
    if is_address && !p.at(ASSIGN) {
        p.expected("`:=`");
        return p.wrap(marker, ERROR);
    }
    while p.at(L_PAREN) {
        arguments(p);
        if !(matches!(p.current(), L_BRACKET | DOT | CARET | L_PAREN | EQUAL)
            || p.current().is_assignment())
        {
            return p.wrap(marker, CALL_STMT);
        }
        report_extension(p, "assignment to the result of a call");
        p.wrap(marker, CALL_EXPR);
        selectors(p, marker, false);
    }
    if p.current().is_assignment() {
        p.bump();
    } else if p.at(EQUAL) {
        p.expect_instead_of(ASSIGN, EQUAL);
    } else if p.current().is_operator()
        || matches!(p.current(), COLON | COMMA)
        || p.current().ends_operand() && !p.at_line_start()
    {
        p.expected("`:=`, `(` or `;`");
        return p.wrap(marker, ERROR);
    } else {
        return p.wrap(marker, CALL_STMT);
    }
    expression(p);
    p.wrap(marker, ASSIGN_STMT);
}

fn conditional(p: &mut Parser<'_>, context: Context) {
    p.bump();
    condition(p);
    p.expect_keyword(THEN_KW);
    statement(p, context);
    if if context == Context::CaseArm { p.eat(ELSE_KW) } else { p.eat_else() } {
        statement(p, context);
    }
}

fn repeat(p: &mut Parser<'_>) {
    let keyword = p.range();
    p.bump();
    let rules = Statements {
        at_start,
        at_end: |p| matches!(p.current(), UNTIL_KW | END_KW) || exception::at_part(p),
    };
    p.statements(&rules, |p| statement(p, Context::Elsewhere));
    if p.eat(UNTIL_KW) {
        return condition(p);
    }
    p.error(p.expected_error("`until`").with_related(keyword, "to close this"));
}

fn for_statement(p: &mut Parser<'_>, context: Context) {
    let marker = p.mark();
    p.bump();
    if matches!((p.nth(1), p.nth(3)), (DOT, _) | (L_PAREN, R_PAREN)) && !is_iso(p) {
        designator(p)
    } else {
        _ = p.name(NAME_REF)
    }
    let kind = if p.at(IN_KW) { FOR_IN_STMT } else { FOR_STMT };
    if kind == FOR_IN_STMT {
        report_extension(p, "`for … in` statement");
        p.bump();
    } else {
        p.expect_instead_of(ASSIGN, EQUAL);
        expression(p);
        if !p.eat(TO_KW) && !p.eat(DOWNTO_KW) {
            p.expected("`to` or `downto`");
        }
    }
    expression(p);
    do_body(p, context);
    p.wrap(marker, kind);
}

fn at_case_else(p: &Parser<'_>) -> bool {
    p.at(ELSE_KW) || p.at_word("otherwise") && !matches!(p.nth(1), COMMA | COLON)
}

fn case(p: &mut Parser<'_>) {
    p.bump();
    expression(p);
    p.expect_keyword(OF_KW);
    let rules = Statements {
        at_start: |p| {
            matches!(p.current(), IDENT | INT_NUMBER | STRING | PLUS | MINUS | BEGIN_KW | CASE_KW)
        },
        at_end: |p| p.at(END_KW) || at_case_else(p),
    };
    p.statements(&rules, |p| {
        if (rules.at_end)(p) && p.previous() != OF_KW {
            return;
        }
        p.node(CASE_ARM, |p| {
            case_constants(p);
            p.expect(COLON);
            // In Free Pascal `otherwise` ends an empty arm. In ISO it may be a statement's first name.
            if is_iso(p) || !at_case_else(p) {
                statement(p, Context::CaseArm);
            }
        });
    });
    if at_case_else(p) {
        report_extension(p, "part for other values in a `case`");
        p.node(CASE_ELSE, |p| {
            p.bump_as(ELSE_KW);
            sequence(p, BLOCK);
        });
    }
    p.expect(END_KW);
}
