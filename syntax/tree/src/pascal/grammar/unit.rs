//! Units, libraries, and the `uses` clause.

use super::declaration::{Owner, declarations};
use super::modifier::{Subject, modifiers};
use super::{generic, parameter, report_extension, statement};
use crate::SyntaxKind::{self, *};
use crate::engine::Parser;
use crate::error::quoted;

pub(super) fn body(p: &mut Parser<'_>) {
    if p.at_word("library") {
        return library(p);
    }
    p.node(UNIT_HEADING, heading);
    p.node(INTERFACE_PART, |p| {
        part_keyword(p, INTERFACE_KW);
        uses_clause(p);
        let is_last = !p.rest().any(|kind| kind == IMPLEMENTATION_KW);
        declarations(p, Owner::Interface { is_last });
    });
    p.node(IMPLEMENTATION_PART, |p| {
        part_keyword(p, IMPLEMENTATION_KW);
        uses_clause(p);
        declarations(p, Owner::Implementation);
    });
    statement_parts(p);
}

/// A library is like a program, but it may end as a unit does.
fn library(p: &mut Parser<'_>) {
    report_extension(p, "libraries");
    p.node(PROGRAM_HEADING, super::heading);
    uses_clause(p);
    declarations(p, Owner::Library);
    if p.at(BEGIN_KW) { statement::compound(p) } else { statement_parts(p) }
}

fn statement_parts(p: &mut Parser<'_>) {
    if matches!(p.current(), INITIALIZATION_KW | BEGIN_KW) {
        statement_part(p, INITIALIZATION_PART);
    }
    if p.at(FINALIZATION_KW) {
        statement_part(p, FINALIZATION_PART);
    }
    if !p.eat(END_KW) && !p.had_error && !p.is_unbalanced() {
        p.expected("`end.`");
    }
}

fn heading(p: &mut Parser<'_>) {
    if p.at(INTERFACE_KW) {
        return p.expected("`unit` and a name");
    } else if p.at_word("unit") {
        report_extension(p, "units");
    } else {
        let error = p.error_here(format!("expected `unit`, found {}", quoted(p.text())));
        p.report(error.with_help("only a unit has an `interface`").with_replacement("unit"));
    }
    p.bump_as(UNIT_KW);
    name(p, NAME);
    modifiers(p, Subject::Other);
    p.expect_semicolon(|p| p.current().is_keyword());
}

/// The word that starts a part, which may be misspelt or missing.
fn part_keyword(p: &mut Parser<'_>, kind: SyntaxKind) {
    if p.eat(kind) {
        return;
    }
    if at_misspelt(p, kind) {
        let word = p.notation.spell(kind);
        let error = p.error_here(format!("{} is not a keyword", quoted(p.text())));
        p.report(error.with_help(format!("did you mean `{word}`?")).with_replacement(&word));
        p.bump_as(kind);
    } else if !p.had_error {
        p.expected(&p.spell(kind));
    }
}

/// Whether the current word is probably the keyword that starts a part, mistyped or half typed.
pub(super) fn at_misspelt(p: &Parser<'_>, kind: SyntaxKind) -> bool {
    if !p.at(IDENT) || !p.nth(1).is_keyword() {
        return false;
    }
    let (word, keyword) = (p.text().to_lowercase(), p.notation.spell(kind));
    keyword.starts_with(&word) || strsim::osa_distance(&word, &keyword) <= 2
}

/// It runs as a procedure does, so it is a body of its own. Its block has no `end`.
fn statement_part(p: &mut Parser<'_>, kind: SyntaxKind) {
    let block = |p: &mut Parser<'_>| {
        p.bump();
        statement::sequence(p, kind);
    };
    p.node(kind, |p| p.body(|p| p.node(BLOCK, block)));
}

pub(super) fn uses_clause(p: &mut Parser<'_>) {
    if !p.at(USES_KW) && !p.at_word("uses") {
        return;
    }
    report_extension(p, "`uses` clause");
    p.node(USES_CLAUSE, |p| {
        p.bump_as(USES_KW);
        p.separated(|p| p.node(USED_UNIT, used_unit));
        p.expect_semicolon(|p| p.current().is_keyword());
    });
}

fn used_unit(p: &mut Parser<'_>) {
    name(p, NAME_REF);
    if !p.eat(IN_KW) {
        return;
    }
    if p.at(STRING) {
        p.bump_into(LITERAL);
    } else {
        p.expected("the name of a file in quotes");
    }
}

/// The name of a unit or a program. Its parts are nodes of the kind `part`.
pub(super) fn name(p: &mut Parser<'_>, part: SyntaxKind) {
    p.node(UNIT_NAME, |p| {
        while p.name(part) && p.at(DOT) {
            report_extension(p, "names with dots");
            p.bump();
        }
    });
}

pub(super) fn exports_clause(p: &mut Parser<'_>) {
    report_extension(p, "`exports` clause");
    p.bump_as(EXPORTS_KW);
    p.separated(|p| {
        p.node(EXPORTED_NAME, |p| {
            generic::qualified_name(p);
            if p.at(L_PAREN) {
                parameter::list(p);
            }
            modifiers(p, Subject::Export);
        });
    });
}
