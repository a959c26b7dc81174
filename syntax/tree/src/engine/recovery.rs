//! Error reporting and recovery. The aim is one error for each mistake.

use rowan::TextRange;

use super::Parser;
use crate::SyntaxKind::{self, *};
use crate::error::quoted;
use crate::notation::Reading;
use crate::{Language, SyntaxError};

/// How many tokens recovery looks ahead.
const LOOKAHEAD: usize = 100;

impl Parser<'_> {
    /// Reports an error and enters recovery, which suppresses further errors in this statement.
    pub(crate) fn error(&mut self, error: SyntaxError) {
        self.report(error);
        (self.in_recovery, self.had_error) = (true, true);
    }

    /// Reports an error without entering recovery, for a construct that is invalid but was
    /// understood.
    pub(crate) fn report(&mut self, error: SyntaxError) {
        self.lexed.note_recovery(self.current);
        if !self.has_error() {
            self.lexed.errors.push(SyntaxError { anchor: self.token().start, ..error });
        }
    }

    /// Whether this statement has had an error.
    pub(crate) fn has_error(&self) -> bool {
        let has_error = self.in_recovery || self.token().has_error;
        if has_error {
            self.lexed.note_recovery(self.current);
        }
        has_error
    }

    /// An error about the current token.
    pub(crate) fn error_here(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.range(), message)
    }

    /// A keyword or symbol as this file would write it, in backticks.
    pub(crate) fn spell(&self, kind: SyntaxKind) -> String {
        format!("`{}`", self.notation.spell(kind))
    }

    /// An "expected …" error. If the current token is on a later line, the error points at the
    /// previous one, which is where the user stopped typing.
    pub(crate) fn expected_error(&self, what: &str) -> SyntaxError {
        let is_at_end = self.range().is_empty();
        let is_after_opening = matches!(self.previous(), EOF | SEMICOLON | BEGIN_KW);
        let previous = self.previous_range();
        if !previous.is_empty() && (is_at_end || self.at_line_start() && !is_after_opening) {
            let message = format!("expected {what} after {}", quoted(self.previous_text()));
            return SyntaxError::new(previous, message);
        }
        let found = if is_at_end { "nothing".into() } else { quoted(self.text()) };
        self.error_here(format!("expected {what}, found {found}"))
    }

    pub(crate) fn expected(&mut self, what: &str) {
        self.error(self.expected_error(what));
    }

    pub(crate) fn expect(&mut self, kind: SyntaxKind) -> bool {
        let is_there = self.eat(kind);
        if !is_there {
            self.expected(&self.spell(kind));
        }
        is_there
    }

    /// Expects `kind`. Accepts `mistaken` in its place, with an error.
    pub(crate) fn expect_instead_of(&mut self, kind: SyntaxKind, mistaken: SyntaxKind) -> bool {
        if !self.at(mistaken) {
            return self.expect(kind);
        }
        let message = format!("expected {}, found {}", self.spell(kind), quoted(self.text()));
        self.report(self.error_here(message).with_replacement(&self.notation.spell(kind)));
        self.bump_as(kind);
        true
    }

    /// Expects a keyword such as `then`, skipping what stands before it in this statement.
    pub(crate) fn expect_keyword(&mut self, kind: SyntaxKind) {
        if self.expect(kind) {
            return;
        }
        let is_limit = |next: &SyntaxKind| *next == SEMICOLON || next.is_keyword();
        if self.ahead().take(LOOKAHEAD).find(is_limit) == Some(kind) {
            self.skip_until(|parser| parser.at(kind));
            self.bump();
        } else if self.at(IDENT)
            && strsim::osa_distance(self.text(), &self.notation.spell(kind)) == 1
            && !self.nth(1).is_assignment()
        {
            self.bump_as(kind);
        }
    }

    /// Expects the bracket that closes the one at `opening`.
    pub(crate) fn expect_closing(&mut self, kind: SyntaxKind, opening: TextRange) {
        if self.eat(kind) {
            return;
        }
        let error = self.expected_error(&self.spell(kind));
        self.error(error.with_related(opening, "to close this"));
        match self.unmatched_closing() {
            Some((distance, found)) if found == kind => {
                self.node(ERROR, |parser| (0..distance).for_each(|_| parser.bump()));
                self.bump();
                self.in_recovery = true;
            }
            Some((0, _)) if self.nth(1) != kind => self.bump_as(kind),
            _ => {}
        }
    }

    /// The next closing bracket that has no opening one after the cursor, and its distance in
    /// tokens.
    fn unmatched_closing(&self) -> Option<(usize, SyntaxKind)> {
        // Only ALGOL has no semicolons between brackets.
        let is_algol = self.notation.language == Language::Algol60;
        let is_near = |kind: &SyntaxKind| {
            !matches!(kind, THEN_KW | DO_KW) && (*kind != SEMICOLON || !is_algol)
        };
        let mut depth = 0;
        self.ahead().take(LOOKAHEAD).take_while(is_near).enumerate().find(|(_, kind)| {
            depth += i32::from(matches!(kind, L_PAREN | L_BRACKET))
                - i32::from(matches!(kind, R_PAREN | R_BRACKET));
            depth < 0
        })
    }

    /// Reports that `kind` is missing after the previous token, and goes on as if it were there.
    pub(crate) fn missing(&mut self, kind: SyntaxKind) {
        // This is a cascading error of an unmatched `begin` or `end`.
        if self.is_unbalanced()
            && (self.previous().is_keyword() || self.previous() == COLON || self.at(ELSE_KW))
        {
            return;
        }
        let text = self.notation.spell(kind);
        let message = format!("missing `{text}` after {}", quoted(self.previous_text()));
        let place = TextRange::empty(self.previous_end());
        let error = SyntaxError::new(self.previous_range(), message);
        self.report(error.with_fix(format!("Insert `{text}`"), place, &text));
    }

    /// Expects the `;` after a heading or a declaration. If the next item starts here
    /// (`starts_next`), the `;` is taken to be missing. Otherwise tokens are skipped up to it.
    pub(crate) fn expect_semicolon(&mut self, starts_next: fn(&Parser<'_>) -> bool) {
        if self.eat(SEMICOLON) {
            return;
        }
        let is_next = |parser: &Parser<'_>| {
            parser.at(EOF)
                || parser.at_boundary()
                || starts_next(parser) && (parser.at_line_start() || parser.current().is_keyword())
        };
        if is_next(self) {
            return self.missing(SEMICOLON);
        }
        self.expected(&self.spell(SEMICOLON));
        self.skip_until(|parser| parser.at(SEMICOLON) || parser.at_boundary());
        self.eat(SEMICOLON);
    }

    /// Whether the current token starts or ends statements or a part of a unit. Recovery inside a
    /// declaration stops there.
    pub(crate) fn at_boundary(&self) -> bool {
        matches!(self.current(), BEGIN_KW | ASM_KW | END_KW) || self.current().divides_unit()
    }

    /// Puts tokens into an `ERROR` node until `is_done` or the end.
    pub(crate) fn skip_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        self.node(ERROR, |parser| {
            while !parser.at(EOF) && !is_done(parser) {
                parser.bump();
            }
        });
    }

    pub(crate) fn skip_token(&mut self) {
        self.node(ERROR, Self::bump);
    }

    /// Whether to continue after what looks like the end of the program, because routines follow.
    pub(crate) fn reads_past_end(&mut self) -> bool {
        let mut rest = self.lexed.tokens[self.current..].iter();
        if !rest.any(|token| token.kind.starts_routine()) {
            return false;
        }
        let start = self.token().start;
        self.lexed.unread_from = Some(self.lexed.unread_from.map_or(start, |it| it.min(start)));
        self.lexed.reading == Reading::Lenient
    }

    /// Adds a `NAME` or a `NAME_REF`, and returns whether there was one.
    pub(crate) fn name(&mut self, node: SyntaxKind) -> bool {
        if self.at_keyword_as_name() {
            let message = format!("{} is a keyword, so it cannot be a name", quoted(self.text()));
            self.report(self.error_here(message).with_help("choose another name"));
            self.take_keyword_as_name();
        }
        let is_there = self.at(IDENT);
        if is_there {
            self.bump_into(node);
        } else {
            self.expected("a name");
        }
        is_there
    }

    pub(crate) fn at_keyword_as_name(&self) -> bool {
        let kind = self.current();
        kind.is_keyword()
            && !matches!(kind, BEGIN_KW | END_KW)
            && !kind.is_contextual_keyword()
            && match self.nth(1) {
                COMMA | SEMICOLON | COLON | R_PAREN | ASSIGN | EQUAL => true,
                L_PAREN => matches!(self.previous(), PROCEDURE_KW | FUNCTION_KW),
                _ => false,
            }
    }

    /// Turns the current keyword into an identifier, and its later uses as one too.
    fn take_keyword_as_name(&mut self) {
        let kind = self.current();
        self.lexed.note_recovery(self.current);
        self.lexed.tokens[self.current].kind = IDENT;
        if self.misused_keywords.contains(&kind) {
            return;
        }
        self.misused_keywords.push(kind);
        let mut previous = IDENT;
        let mut index = self.skip_trivia(self.current + 1);
        while self.lexed.tokens[index].kind != EOF {
            let next = self.skip_trivia(index + 1);
            let follower = self.lexed.tokens[next].kind;
            let is_followed_like_name = follower.is_punctuation()
                || follower.is_operator()
                || matches!(
                    follower,
                    THEN_KW | ELSE_KW | DO_KW | END_KW | STEP_KW | UNTIL_KW | TO_KW
                );
            let token = &mut self.lexed.tokens[index];
            if token.kind == kind && !previous.ends_operand() && is_followed_like_name {
                token.kind = IDENT;
                self.lexed.note_recovery(index);
            }
            (previous, index) = (self.lexed.tokens[index].kind, next);
        }
    }
}
