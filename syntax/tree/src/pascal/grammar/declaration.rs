//! A block's declarations, except its routines.

use rowan::TextRange;

use super::expression::{constant, initial_value};
use super::types::type_denoter;
use super::{is_iso, report_extension, report_extension_at, routine, statement, unit, unsupported};
use crate::SyntaxError;
use crate::SyntaxKind::{self, *};
use crate::engine::Parser;
use crate::error::quoted;

/// Routines come last, and are the only part that may repeat.
const ROUTINE_RANK: u8 = 5;

/// The position of a part among the others, in the order that ISO demands.
fn rank(kind: SyntaxKind) -> Option<u8> {
    match kind {
        LABEL_KW => Some(1),
        CONST_KW => Some(2),
        TYPE_KW => Some(3),
        VAR_KW => Some(4),
        PROCEDURE_KW | FUNCTION_KW => Some(ROUTINE_RANK),
        _ => None,
    }
}

/// Whether a declaration or a part of a block may start here.
pub(super) fn at_declaration_start(p: &Parser<'_>) -> bool {
    p.at(IDENT) || rank(p.current()).is_some()
}

/// What a list of declarations belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Block,
    /// `is_last` if the unit lacks the word `implementation`.
    Interface {
        is_last: bool,
    },
    Implementation,
}

impl Owner {
    /// The node that holds the declarations.
    fn kind(self) -> SyntaxKind {
        match self {
            Owner::Block => BODY,
            Owner::Interface { .. } => INTERFACE_PART,
            Owner::Implementation => IMPLEMENTATION_PART,
        }
    }

    fn is_at_end(self, p: &Parser<'_>) -> bool {
        let is_more = |kind: SyntaxKind| kind.starts_routine() || kind.divides_unit();
        match (self, p.current()) {
            (_, EOF | INITIALIZATION_KW | FINALIZATION_KW) | (Owner::Block, BEGIN_KW) => true,
            (_, IMPLEMENTATION_KW) => self != Owner::Implementation,
            (_, BEGIN_KW | END_KW) => p.is_unit() && !p.rest().any(is_more),
            // The implementation starts with the first routine that has a body.
            (Owner::Interface { is_last: true }, kind) if kind.starts_routine() => {
                p.rest().skip(1).find(|&it| is_more(it) || it == BEGIN_KW) == Some(BEGIN_KW)
            }
            (Owner::Interface { is_last: true }, _) => unit::at_misspelt(p, IMPLEMENTATION_KW),
            _ => false,
        }
    }
}

/// The program's block.
pub(super) fn main_block(p: &mut Parser<'_>) {
    // A syntax error may have hidden a routine's heading, so that its body looked like the main
    // program.
    block(p, None);
    while p.had_error && p.at(SEMICOLON) && p.nth(1) != EOF || p.reads_past_end() {
        p.eat(SEMICOLON);
        block(p, None);
    }
}

/// Declarations, then a compound statement. `heading` is that of the routine.
pub(super) fn block(p: &mut Parser<'_>, heading: Option<TextRange>) {
    if !declarations(p, Owner::Block) {
        return;
    }
    if p.at(BEGIN_KW) {
        p.reuse_or(BODY, statement::compound);
    } else if p.is_unbalanced() {
    } else if let Some(heading) = heading.filter(|_| p.is_unit()) {
        let error = SyntaxError::new(heading, "this routine has no statements yet");
        p.error(error.with_help("write `begin` and `end;` after its heading"));
    } else {
        p.expected("`begin`");
    }
}

/// Returns false if an error has taken the place of the statements after them.
pub(super) fn declarations(p: &mut Parser<'_>, owner: Owner) -> bool {
    let (parent, mut highest_rank) = (owner.kind(), 0);
    while !owner.is_at_end(p) {
        if at_variables(p) {
            p.report(p.error_here("these variables need `var` before them"));
            section(p, parent, VAR_SECTION, VAR_DECL, variable_declaration);
            continue;
        }
        let Some(rank) = rank(p.current()) else {
            if p.at(BEGIN_KW) {
                stray_block(p, owner);
            } else if !skip_stray_token(p, owner) {
                // The statements lack their `begin`.
                p.node(BLOCK, statement::without_begin);
                if owner == Owner::Block {
                    return false;
                }
                p.eat(SEMICOLON);
            }
            continue;
        };
        if is_iso(p) && (rank < highest_rank || rank == highest_rank && rank < ROUTINE_RANK) {
            let error = p.error_here(format!("this {} part is out of order", quoted(p.text())));
            p.report(error.with_help("ISO 7185 has at most one each of `label`, `const`, `type` and `var`, in this order, before the routines"));
        }
        highest_rank = highest_rank.max(rank);
        match p.current() {
            LABEL_KW => p.node(LABEL_DECL, labels),
            CONST_KW => section(p, parent, CONST_SECTION, CONST_DECL, constant_definition),
            TYPE_KW => section(p, parent, TYPE_SECTION, TYPE_DECL, type_definition),
            VAR_KW => section(p, parent, VAR_SECTION, VAR_DECL, variable_declaration),
            _ => {
                let (keyword, has_body) = (p.range(), parent != INTERFACE_PART);
                p.reuse_or(parent, |p| p.nested(|p| routine::declaration(p, has_body)));
                if p.at(DOT) && p.nth(1) == EOF {
                    report_missing_main_block(p, keyword);
                    return false;
                }
                p.expect_semicolon(at_declaration_start);
            }
        }
    }
    true
}

/// Statements between a unit's declarations.
fn stray_block(p: &mut Parser<'_>, owner: Owner) {
    if owner != Owner::Implementation {
        let error = p.error_here("a unit's interface has no statements");
        p.error(error.with_help(
            "write only the heading here, and the whole routine after `implementation`",
        ));
    } else if !p.had_error && !p.is_unbalanced() {
        p.error(p.error_here("this `begin` belongs to no routine"));
    }
    statement::compound(p);
    p.eat(SEMICOLON);
}

/// The last `end` of the file has been taken for that of the routine that starts at `keyword`.
fn report_missing_main_block(p: &mut Parser<'_>, keyword: TextRange) {
    if !p.had_error && !p.is_unbalanced() {
        let error = p.error_here(match p.is_unit() {
            true => "the unit ends here, but it has no `end` of its own yet",
            false => "the program ends here, but it has no statements of its own yet",
        });
        p.error(error.with_related(keyword, "the last `begin … end` belongs to this routine"));
    }
    p.had_error = true;
}

fn at_variables(p: &Parser<'_>) -> bool {
    p.at(IDENT) && matches!(p.nth(1), COLON | COMMA)
}

/// Reports a token that starts no declaration, and skips it unless it starts a statement.
fn skip_stray_token(p: &mut Parser<'_>, owner: Owner) -> bool {
    if let Some(features) = unsupported_declaration(p) {
        unsupported(p, features);
        return true;
    }
    let is_statement = at_statement(p);
    if !(is_statement && p.is_unbalanced()) {
        let next = match owner {
            Owner::Block => "`begin`",
            Owner::Interface { .. } => "`implementation`",
            Owner::Implementation => "`end.`",
        };
        p.error(
            p.error_here(format!("expected a declaration or {next}, found {}", quoted(p.text()))),
        );
    }
    if !is_statement {
        let start = p.mark();
        let is_next = |p: &Parser<'_>| {
            p.at(BEGIN_KW)
                || owner.is_at_end(p)
                || rank(p.current()).is_some() && p.previous() == SEMICOLON
        };
        p.skip_until(|p| p.has_moved(start) && is_next(p));
    }
    !is_statement
}

/// Whether statements come next without a `begin` before the next routine.
fn at_statement(p: &Parser<'_>) -> bool {
    let is_statement = match p.current() {
        IDENT => matches!(p.nth(1), ASSIGN | L_PAREN | L_BRACKET | SEMICOLON | DOT | CARET),
        _ => statement::at_start(p) && !p.at(INT_NUMBER),
    };
    is_statement && p.is_unbalanced() || p.at(END_KW)
}

fn unsupported_declaration(p: &Parser<'_>) -> Option<&'static str> {
    let features = [
        ("constructor", "classes and objects"),
        ("destructor", "classes and objects"),
        ("class", "classes and objects"),
        ("generic", "generics"),
        ("operator", "operators of your own"),
        ("asm", "assembler statements"),
    ];
    let is_name =
        matches!(p.nth(1), COLON | COMMA) || p.nth(1) == EQUAL && p.nth(2) != L_PAREN || is_iso(p);
    features.into_iter().find(|(word, _)| p.at_word(word) && !is_name).map(|(_, features)| features)
}

fn section(
    p: &mut Parser<'_>,
    parent: SyntaxKind,
    section: SyntaxKind,
    kind: SyntaxKind,
    rule: fn(&mut Parser<'_>),
) {
    let entries = |p: &mut Parser<'_>| {
        if !p.at(IDENT) {
            p.bump();
        }
        loop {
            if let Some(features) = unsupported_declaration(p) {
                return unsupported(p, features);
            }
            p.reuse_or(section, |p| p.node(kind, rule));
            p.expect_semicolon(at_declaration_start);
            if !(p.at(IDENT) || p.at_keyword_as_name() && rank(p.current()).is_none())
                || at_statement(p)
                || parent == INTERFACE_PART && unit::at_misspelt(p, IMPLEMENTATION_KW)
                || section == TYPE_SECTION && at_variables(p) && p.nth(2) != RECORD_KW
            {
                return;
            }
        }
    };
    p.reuse_or(parent, |p| p.node(section, entries));
}

fn labels(p: &mut Parser<'_>) {
    p.bump();
    p.separated(|p| label(p, NAME));
    p.expect_semicolon(at_declaration_start);
}

pub(super) fn label(p: &mut Parser<'_>, node: SyntaxKind) {
    match p.current() {
        INT_NUMBER => {}
        // The extension is reported once, at the label's declaration.
        IDENT if node == NAME => report_extension(p, "labels other than numbers"),
        IDENT => {}
        _ => return p.expected("a label"),
    }
    p.bump_into(node);
}

fn constant_definition(p: &mut Parser<'_>) {
    p.name(NAME);
    if p.at(COLON) {
        report_extension(p, "typed constants");
        p.bump();
        type_denoter(p);
        p.expect_instead_of(EQUAL, ASSIGN);
        return initial_value(p);
    }
    p.expect_instead_of(EQUAL, ASSIGN);
    constant(p, 1);
}

fn type_definition(p: &mut Parser<'_>) {
    p.name(NAME);
    p.expect_instead_of(EQUAL, COLON);
    type_denoter(p);
}

fn variable_declaration(p: &mut Parser<'_>) {
    p.names(NAME);
    p.expect_instead_of(COLON, EQUAL);
    type_denoter(p);
    if matches!(p.current(), EQUAL | ASSIGN) {
        let symbol = p.range();
        p.expect_instead_of(EQUAL, ASSIGN);
        report_extension_at(p, symbol, "initial values for variables");
        initial_value(p);
    }
}
