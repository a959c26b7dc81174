//! The parts of a block or a unit, and recovery from what does not belong between them.

use rowan::TextRange;

use super::{is_iso, member, report_extension, routine, section, statement, unit};
use crate::SyntaxError;
use crate::SyntaxKind::{self, *};
use crate::engine::Parser;
use crate::error::quoted;

/// Routines come last, and are the only part that may repeat.
const ROUTINE_RANK: u8 = 5;

/// The position of a part among the others, in the order that ISO demands.
fn rank(keyword: SyntaxKind) -> u8 {
    match keyword {
        LABEL_KW => 1,
        CONST_KW => 2,
        TYPE_KW => 3,
        VAR_KW => 4,
        _ => ROUTINE_RANK,
    }
}

/// The keyword of the part of a block that starts here. `PROCEDURE_KW` stands for any routine.
pub(super) fn part_keyword(p: &Parser<'_>) -> Option<SyntaxKind> {
    let words = [("threadvar", VAR_KW), ("resourcestring", CONST_KW), ("exports", EXPORTS_KW)];
    match p.current() {
        kind @ (LABEL_KW | CONST_KW | TYPE_KW | VAR_KW | PROPERTY_KW) => Some(kind),
        _ if routine::at_start(p) => Some(PROCEDURE_KW),
        _ => words.into_iter().find(|it| p.at_word(it.0) && p.nth(1) == IDENT).map(|it| it.1),
    }
}

/// Whether a declaration or a part of a block may start here.
pub(super) fn at_declaration_start(p: &Parser<'_>) -> bool {
    p.at(IDENT) || part_keyword(p).is_some()
}

/// What a list of declarations belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Program,
    Routine,
    Library,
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
            Owner::Program | Owner::Routine | Owner::Library => BODY,
            Owner::Interface { .. } => INTERFACE_PART,
            Owner::Implementation => IMPLEMENTATION_PART,
        }
    }

    /// Whether statements must follow the declarations.
    fn is_block(self) -> bool {
        matches!(self, Owner::Program | Owner::Routine)
    }

    fn is_at_end(self, p: &Parser<'_>) -> bool {
        let is_more = |kind: SyntaxKind| kind.starts_routine() || kind.divides_unit();
        match (self, p.current()) {
            (_, EOF | INITIALIZATION_KW | FINALIZATION_KW) | (Owner::Routine, ASM_KW) => true,
            (_, BEGIN_KW) if self.is_block() => true,
            (_, IMPLEMENTATION_KW) => !matches!(self, Owner::Implementation | Owner::Library),
            (_, BEGIN_KW | END_KW) => p.is_near_end_of_unit(),
            // A method cannot be nested, so the routine is unfinished.
            (Owner::Routine, _) => routine::at_method(p),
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
    if !declarations(p, if heading.is_some() { Owner::Routine } else { Owner::Program }) {
        return;
    }
    if p.at(BEGIN_KW) {
        p.reuse_or(BODY, statement::compound);
    } else if p.at(ASM_KW) {
        statement::assembler(p);
    } else if p.is_unbalanced() {
    } else if let Some(heading) = heading.filter(|_| !p.at(EOF)) {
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
            section::section(p, parent, VAR_KW);
            continue;
        }
        let Some(keyword) = part_keyword(p) else {
            if p.at(BEGIN_KW) {
                stray_block(p, owner);
            } else if !skip_stray_token(p, owner) {
                // The statements lack their `begin`.
                p.node(BLOCK, statement::without_begin);
                if owner.is_block() {
                    return false;
                }
                p.eat(SEMICOLON);
            }
            continue;
        };
        let rank = rank(keyword);
        if is_iso(p) && (rank < highest_rank || rank == highest_rank && rank < ROUTINE_RANK) {
            let error = p.error_here(format!("this {} part is out of order", quoted(p.text())));
            p.report(error.with_help("ISO 7185 has at most one each of `label`, `const`, `type` and `var`, in this order, before the routines"));
        }
        highest_rank = highest_rank.max(rank);
        match keyword {
            LABEL_KW => p.node(LABEL_DECL, labels),
            CONST_KW | TYPE_KW | VAR_KW => section::section(p, parent, keyword),
            PROPERTY_KW => properties(p),
            EXPORTS_KW => {
                p.node(EXPORTS_CLAUSE, unit::exports_clause);
                p.expect_semicolon(at_declaration_start);
            }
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
    if let Owner::Interface { .. } = owner {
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

pub(super) fn at_variables(p: &Parser<'_>) -> bool {
    p.at(IDENT) && matches!(p.nth(1), COLON | COMMA)
}

/// Reports a token that starts no declaration, and skips it unless it starts a statement.
fn skip_stray_token(p: &mut Parser<'_>, owner: Owner) -> bool {
    let is_statement = at_statement(p);
    if !(is_statement && p.is_unbalanced()) {
        let next = match owner {
            Owner::Program | Owner::Routine | Owner::Library => "`begin`",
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
                || part_keyword(p).is_some() && p.previous() == SEMICOLON
        };
        p.skip_until(|p| p.has_moved(start) && is_next(p));
    }
    !is_statement
}

/// Whether statements come next without a `begin` before the next routine.
pub(super) fn at_statement(p: &Parser<'_>) -> bool {
    let is_statement = match p.current() {
        IDENT => matches!(p.nth(1), ASSIGN | L_PAREN | L_BRACKET | SEMICOLON | DOT | CARET),
        _ => statement::at_start(p) && !p.at(INT_NUMBER),
    };
    is_statement && p.is_unbalanced() || p.at(END_KW)
}

/// Outside a type, one `property` may have several declarations after it.
fn properties(p: &mut Parser<'_>) {
    while p.at(PROPERTY_KW) || p.at(IDENT) && matches!(p.nth(1), COLON | L_BRACKET) {
        member::property(p);
        p.expect_semicolon(at_declaration_start);
    }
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
