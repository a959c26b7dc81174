//! The rules that all the grammars have: lists, operators, blocks and `else`.

use super::{Marker, Parser};
use crate::Language;
use crate::SyntaxKind::{self, *};
use crate::error::quoted;

/// A language's binary operators.
pub(crate) struct Operators {
    /// From 1, for the loosest. 0 for a token that is not a binary operator.
    pub precedence: fn(SyntaxKind) -> u8,
    /// Parses an operand with its prefix operators, given the minimum precedence.
    pub operand: fn(&mut Parser<'_>, u8),
    /// Called at each operator of a run but the first, to forbid `a < b < c`.
    pub check_chain: fn(&mut Parser<'_>),
}

/// A language's statements, as semicolons separate them.
pub(crate) struct Statements {
    pub at_start: fn(&Parser<'_>) -> bool,
    pub at_end: fn(&Parser<'_>) -> bool,
}

impl Parser<'_> {
    /// One or more of `item`, with commas between.
    pub(crate) fn separated(&mut self, mut item: impl FnMut(&mut Self)) {
        item(self);
        while self.eat(COMMA) {
            item(self);
        }
    }

    /// Names with commas between, as `NAME`s or `NAME_REF`s.
    pub(crate) fn names(&mut self, node: SyntaxKind) {
        self.name(node);
        loop {
            if self.at(IDENT) && !self.at_line_start() && matches!(self.nth(1), COMMA | COLON) {
                self.missing(COMMA);
            } else if !self.eat(COMMA) {
                break;
            }
            self.name(node);
        }
    }

    /// The current bracket, `inside`, and the bracket that closes it.
    pub(crate) fn bracketed(&mut self, inside: impl FnOnce(&mut Self)) {
        let opening = self.range();
        let closing = if self.at(L_BRACKET) { R_BRACKET } else { R_PAREN };
        self.bump();
        inside(self);
        self.expect_closing(closing, opening);
    }

    /// Parses a binary expression by precedence climbing.
    pub(crate) fn binary(&mut self, operators: &Operators, min_precedence: u8) {
        let marker = self.mark();
        (operators.operand)(self, min_precedence);
        self.binary_after(marker, operators, min_precedence);
    }

    /// The rest of [`Self::binary`], where the first operand has been parsed from `marker` on.
    pub(crate) fn binary_after(
        &mut self,
        marker: Marker,
        operators: &Operators,
        min_precedence: u8,
    ) {
        loop {
            let precedence = (operators.precedence)(self.current());
            if precedence < min_precedence {
                return;
            }
            let mut is_first = true;
            while (operators.precedence)(self.current()) == precedence {
                if !std::mem::take(&mut is_first) {
                    (operators.check_chain)(self);
                }
                self.bump();
                self.binary(operators, precedence + 1);
            }
            self.wrap(marker, BINARY_EXPR);
        }
    }

    /// Reports a comparison of the result of another.
    pub(crate) fn forbid_chained_relation(&mut self) {
        if self.current().is_relation() {
            let help = format!("write `(a < b) {} (b < c)`", self.notation.spell(AND));
            self.error(self.error_here("comparisons cannot be chained").with_help(help));
        }
    }

    /// A prefix operator with an operand of at least the given precedence.
    pub(crate) fn prefix(&mut self, operators: &Operators, min_precedence: u8) {
        self.node(PREFIX_EXPR, |parser| {
            parser.bump();
            parser.nested(|parser| parser.binary(operators, min_precedence));
        });
    }

    /// Reports that no operand is here.
    pub(crate) fn missing_operand(&mut self) {
        self.expected("an expression");
        if self.at(UNKNOWN) {
            self.skip_token();
        }
    }

    /// `begin`, `inside` and `end`. An error inside does not suppress one outside, or the reverse.
    pub(crate) fn block(&mut self, inside: impl FnOnce(&mut Self)) {
        let marker = self.mark();
        let opening = self.range();
        self.bump();
        let (was_in_recovery, had_error) = (std::mem::take(&mut self.in_recovery), self.had_error);
        inside(self);
        if !self.at(END_KW) && !self.is_unbalanced() {
            let error = self.expected_error(&self.spell(END_KW));
            self.error(error.with_related(opening, "to close this"));
        }
        let is_virtual_end = self.range().is_empty();
        self.eat(END_KW);
        (self.in_recovery, self.had_error) = (was_in_recovery || is_virtual_end, had_error);
        self.wrap(marker, BLOCK);
    }

    /// Statements with semicolons between. `item` may consume nothing, for an empty statement.
    pub(crate) fn statements(&mut self, rules: &Statements, mut item: impl FnMut(&mut Self)) {
        loop {
            let marker = self.mark();
            item(self);
            if self.eat(SEMICOLON) {
                continue;
            }
            if self.at(EOF) || (rules.at_end)(self) {
                return;
            }
            let is_next = |parser: &Self| {
                (rules.at_start)(parser)
                    && (parser.at_line_start() || parser.current().is_keyword())
            };
            if self.has_moved(marker) && is_next(self) {
                self.missing(SEMICOLON);
                continue;
            }
            self.stray_token(self.has_moved(marker));
            let stray = self.mark();
            self.skip_until(|parser| {
                let is_resumable = parser.at(SEMICOLON)
                    || (rules.at_end)(parser)
                    || parser.current().is_keyword() && is_next(parser);
                is_resumable && parser.has_moved(stray)
            });
        }
    }

    /// Reports a token that can neither continue a statement nor start one.
    pub(crate) fn stray_token(&mut self, is_after_statement: bool) {
        if self.is_unbalanced() && self.current().is_keyword() {
            self.in_recovery = true;
        }
        let text = quoted(self.text());
        let belongs_to_no =
            |kind| self.error_here(format!("this {text} belongs to no {}", self.spell(kind)));
        let is_pascal = self.notation.language == Language::Pascal;
        let error = match self.current() {
            ELSE_KW => belongs_to_no(IF_KW).with_help(format!(
                "to make several statements conditional, put them between {} and {}",
                self.spell(BEGIN_KW),
                self.spell(END_KW)
            )),
            UNTIL_KW if is_pascal => belongs_to_no(REPEAT_KW),
            TO_KW | DOWNTO_KW | STEP_KW | UNTIL_KW => belongs_to_no(FOR_KW),
            THEN_KW => belongs_to_no(IF_KW),
            EXCEPT_KW | FINALLY_KW => belongs_to_no(TRY_KW),
            DO_KW => self.error_here(format!("this {text} does not belong to any statement")),
            R_PAREN | R_BRACKET => self.error_here(format!("this {text} closes nothing")),
            _ if is_after_statement => self.expected_error(&self.spell(SEMICOLON)),
            _ => self.error_here(format!("expected a statement, found {text}")),
        };
        self.error(error);
    }

    /// Consumes `else`, if it comes next or after a semicolon that should not be there.
    pub(crate) fn eat_else(&mut self) -> bool {
        if self.at(SEMICOLON) && self.nth(1) == ELSE_KW {
            let (semicolon, keyword) = (quoted(self.text()), self.spell(ELSE_KW));
            let error = self
                .error_here(format!("there must be no {semicolon} before {keyword}"))
                .with_help(format!("it ends the whole {} statement; remove it", self.spell(IF_KW)));
            let range = self.range();
            self.report(error.with_fix(format!("Remove {semicolon}"), range, ""));
            self.bump();
        }
        self.eat(ELSE_KW)
    }
}
