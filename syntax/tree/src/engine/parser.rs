//! The parser's state: a cursor over the tokens, and the tree that has been built so far.

use rowan::{GreenNode, TextRange, TextSize};

use super::builder::Builder;
use super::{Lexed, OldTree, Token};
use crate::SyntaxKind::{self, *};
use crate::notation::Notation;
use crate::reparse::ReparseData;
use crate::{MAX_DEPTH, SyntaxError};

pub(crate) struct Parser<'t> {
    text: &'t str,
    pub notation: Notation,
    pub(super) lexed: Lexed,
    /// The index of the next token that is not trivia.
    pub(super) current: usize,
    /// The index of the last token that was consumed.
    previous: Option<usize>,
    /// The index of the first token that is not in the tree yet.
    unbuilt: usize,
    builder: Builder,
    pub(super) depth: usize,
    pub(super) old: Option<OldTree<'t>>,
    /// This statement already has an error. Later ones are suppressed, as they would be cascading
    /// errors.
    pub(super) in_recovery: bool,
    /// There has been an error, not counting those inside a `begin … end` that has since been
    /// closed.
    pub had_error: bool,
    /// The keywords that have been declared as names.
    pub(super) misused_keywords: Vec<SyntaxKind>,
    is_unbalanced: bool,
    /// In a unit, the index of the last token that starts a routine or a part.
    last_heading: Option<usize>,
}

/// Where a node may start.
#[derive(Clone, Copy)]
pub(crate) struct Marker {
    position: usize,
    token: usize,
}

pub(crate) struct Parsed {
    pub green: GreenNode,
    pub errors: Vec<SyntaxError>,
    pub is_ambiguous: bool,
    pub unread_from: Option<TextSize>,
    pub reparse_data: ReparseData,
}

impl<'t> Parser<'t> {
    pub(crate) fn new(
        text: &'t str,
        mut lexed: Lexed,
        notation: Notation,
        old: Option<OldTree<'t>>,
    ) -> Parser<'t> {
        let is_unbalanced = super::balance::repair(text, &mut lexed, notation);
        let is_heading = |it: &Token| it.kind.starts_routine() || it.kind.divides_unit();
        let last_heading =
            lexed.is_unit.then(|| lexed.tokens.iter().rposition(is_heading)).flatten();
        let mut parser = Parser {
            text,
            notation,
            builder: Builder::new(lexed.tokens.len()),
            lexed,
            current: 0,
            previous: None,
            unbuilt: 0,
            depth: 0,
            old,
            in_recovery: false,
            had_error: false,
            misused_keywords: Vec::new(),
            is_unbalanced,
            last_heading,
        };
        parser.current = parser.skip_trivia(0);
        parser
    }

    /// The tree, or the error that aborted the parse.
    pub(crate) fn finish(mut self, root: SyntaxKind) -> Result<Parsed, Box<SyntaxError>> {
        self.skip_until(|_| false);
        if let Some(fatal_error) = self.lexed.fatal_error {
            return Err(fatal_error);
        }
        self.build_trivia();
        let (green, height) = self.builder.finish(root);
        let Lexed { errors, is_ambiguous, unread_from, multi_word_names, recoveries, .. } =
            self.lexed;
        let recoveries = recoveries.into_inner().into_iter().collect();
        let (tokens, switches) = (self.lexed.saved, self.lexed.switches);
        let reparse_data = ReparseData { tokens, multi_word_names, switches, recoveries, height };
        Ok(Parsed { green, errors, is_ambiguous, unread_from, reparse_data })
    }

    /// Whether some `begin` or `end` is unmatched, in which case a token may only seem misplaced.
    /// Call it only during error recovery: the answer depends on the whole text, so it prevents
    /// reuse of the current node.
    pub(crate) fn is_unbalanced(&self) -> bool {
        self.prevent_reuse();
        self.is_unbalanced
    }

    /// Keeps the nodes around the current token from being reused. A rule calls this if it looks
    /// further past the end of a node than reuse allows for.
    pub(crate) fn prevent_reuse(&self) {
        self.lexed.note_recovery(self.current);
    }

    pub(super) fn skip_trivia(&self, mut index: usize) -> usize {
        while self.lexed.tokens[index].kind.is_trivia() {
            index += 1;
        }
        index
    }

    pub(super) fn token(&self) -> Token {
        self.lexed.tokens[self.current]
    }

    pub(crate) fn current(&self) -> SyntaxKind {
        self.token().kind
    }

    pub(crate) fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    /// The tokens from the current one on, as far as the next `begin` or `end`.
    pub(crate) fn ahead(&self) -> impl Iterator<Item = SyntaxKind> {
        let kinds = self.lexed.tokens[self.current..].iter().map(|token| token.kind);
        let mut is_past = false;
        kinds.filter(|kind| !kind.is_trivia()).take_while(move |kind| {
            !std::mem::replace(&mut is_past, matches!(kind, BEGIN_KW | END_KW))
        })
    }

    /// All the tokens from the current one on. A rule that looks this far must not be inside a node
    /// that can be reused, unless that node has an error.
    pub(crate) fn rest(&self) -> impl Iterator<Item = SyntaxKind> {
        self.lexed.tokens[self.current..].iter().map(|it| it.kind).filter(|it| !it.is_trivia())
    }

    /// Whether the text is a Pascal unit or library.
    pub(crate) fn is_unit(&self) -> bool {
        self.lexed.is_unit
    }

    /// Whether the text is a unit, and none of its routines or parts is still to come.
    pub(crate) fn is_near_end_of_unit(&self) -> bool {
        self.is_unit() && self.last_heading.is_none_or(|index| index < self.current)
    }

    /// Whether the text is in Delphi mode. That is set far away, so asking prevents reuse.
    pub(crate) fn is_delphi(&self) -> bool {
        self.prevent_reuse();
        self.lexed.is_delphi
    }

    pub(crate) fn nth(&self, n: usize) -> SyntaxKind {
        self.ahead().nth(n).unwrap_or(EOF)
    }

    /// The tokens before the current one, nearest first, back to the last `begin` or `end`.
    pub(crate) fn behind(&self) -> impl Iterator<Item = SyntaxKind> {
        let kinds = self.lexed.tokens[..self.current].iter().rev().map(|token| token.kind);
        kinds.filter(|kind| !kind.is_trivia()).take_while(|kind| !matches!(kind, BEGIN_KW | END_KW))
    }

    /// The kinds and texts of the tokens from the current one on, trivia included.
    pub(crate) fn raw_tokens(&self) -> impl Iterator<Item = (SyntaxKind, &'t str)> {
        let indexes = self.current..self.lexed.tokens.len();
        indexes.map(|index| (self.lexed.tokens[index].kind, &self.text[self.lexed.range(index)]))
    }

    /// Whether the current token touches the one before it.
    pub(crate) fn touches_previous(&self) -> bool {
        self.unbuilt == self.current
    }

    /// The text of the `n`th token from the current one if it is an identifier, or else nothing.
    pub(crate) fn nth_word(&self, n: usize) -> &'t str {
        let index = self.lexed.code_from(self.current).nth(n);
        let word = index.filter(|&index| self.lexed.tokens[index].kind == IDENT);
        word.map_or("", |index| &self.text[self.lexed.range(index)])
    }

    /// Whether the current token is this identifier, in any case.
    pub(crate) fn at_word(&self, word: &str) -> bool {
        self.at(IDENT) && self.text().eq_ignore_ascii_case(word)
    }

    pub(crate) fn range(&self) -> TextRange {
        self.lexed.range(self.current)
    }

    pub(crate) fn text(&self) -> &'t str {
        &self.text[self.range()]
    }

    /// The last token that was consumed, or the comment after it if that is an `end`.
    pub(crate) fn previous_range(&self) -> TextRange {
        let Some(previous) = self.previous else { return self.range() };
        let mut trivia = (previous + 1..self.current).take(2);
        let comment = trivia.find(|&index| self.lexed.tokens[index].kind == END_COMMENT);
        self.lexed.range(comment.unwrap_or(previous))
    }

    pub(crate) fn previous(&self) -> SyntaxKind {
        self.previous.map_or(EOF, |index| self.lexed.tokens[index].kind)
    }

    pub(crate) fn previous_text(&self) -> &'t str {
        &self.text[self.previous_range()]
    }

    /// Whether a line ends between the previous token and the current one.
    pub(crate) fn at_line_start(&self) -> bool {
        let gap = TextRange::new(self.lexed.tokens[self.unbuilt].start, self.token().start);
        self.text[gap].contains(super::is_line_break)
    }

    /// Whether no line ends between the current token and the next.
    pub(crate) fn is_next_on_same_line(&self) -> bool {
        let next = self.skip_trivia((self.current + 1).min(self.lexed.tokens.len() - 1));
        !self.text[TextRange::new(self.range().end(), self.lexed.tokens[next].start)]
            .contains(super::is_line_break)
    }

    fn build_trivia(&mut self) {
        for index in self.unbuilt..self.current {
            let text = &self.text[self.lexed.range(index)];
            if !text.is_empty() {
                self.builder.token(self.lexed.tokens[index].kind, text);
            }
        }
        self.unbuilt = self.current;
    }

    fn advance(&mut self) {
        let token = self.token();
        self.in_recovery = token.kind != SEMICOLON && (self.in_recovery || token.has_error);
        (self.previous, self.unbuilt) = (Some(self.current), self.current + 1);
        self.current = self.skip_trivia(self.unbuilt);
    }

    /// Adds the current token to the tree.
    pub(crate) fn bump(&mut self) {
        if self.at(EOF) {
            return;
        }
        // A virtual `end` has no text, and is left out of the tree.
        if !self.range().is_empty() {
            self.build_trivia();
            self.builder.token(self.current(), self.text());
            self.advance();
        } else {
            self.in_recovery = true;
            self.lexed.tokens[self.current].kind = WHITESPACE;
            self.current = self.skip_trivia(self.current);
        }
    }

    /// Adds a node that holds the tokens from the current one until the one at `next`.
    pub(super) fn bump_subtree(&mut self, node: GreenNode, height: usize, next: usize) {
        self.build_trivia();
        self.builder.subtree(node, height);
        self.current = next - 1;
        self.advance();
    }

    /// Adds several tokens that touch as one.
    pub(crate) fn bump_joined(&mut self, count: usize, kind: SyntaxKind) {
        self.build_trivia();
        let start = self.token().start;
        self.current += count - 1;
        self.builder.token(kind, &self.text[TextRange::new(start, self.range().end())]);
        self.advance();
    }

    /// Adds the first byte of the current token as one of the kind `first`. The remainder becomes
    /// the current token, of the kind `rest`.
    pub(crate) fn bump_split(&mut self, first: SyntaxKind, rest: SyntaxKind) {
        self.build_trivia();
        self.builder.token(first, &self.text()[..1]);
        let token = &mut self.lexed.tokens[self.current];
        (token.kind, token.start) = (rest, token.start + TextSize::new(1));
    }

    /// Changes the kind of the current token.
    pub(crate) fn retag(&mut self, kind: SyntaxKind) {
        if !self.at(EOF) {
            self.lexed.tokens[self.current].kind = kind;
        }
    }

    /// Adds the current token with another kind, as for a word that is a keyword only here.
    pub(crate) fn bump_as(&mut self, kind: SyntaxKind) {
        self.retag(kind);
        self.bump();
    }

    /// Adds a node that holds just the current token.
    pub(crate) fn bump_into(&mut self, node: SyntaxKind) {
        self.node(node, Self::bump);
    }

    pub(crate) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let is_there = self.at(kind);
        if is_there {
            self.bump();
        }
        is_there
    }

    pub(crate) fn mark(&self) -> Marker {
        Marker { position: self.builder.position(), token: self.current }
    }

    pub(crate) fn has_moved(&self, marker: Marker) -> bool {
        self.current != marker.token
    }

    /// From the marker to the end of the last token that was consumed.
    pub(crate) fn range_from(&self, marker: Marker) -> TextRange {
        let start = self.lexed.tokens[marker.token].start;
        TextRange::new(start, self.previous_range().end().max(start))
    }

    /// Makes a node of everything since the marker, if there is anything. The marker stays valid,
    /// so the node can become the first child of another.
    pub(crate) fn wrap(&mut self, marker: Marker, kind: SyntaxKind) {
        if self.builder.wrap(marker.position, kind) > MAX_DEPTH {
            self.abort_too_deep();
        }
    }

    /// Makes a node of whatever `rule` consumes.
    pub(crate) fn node(&mut self, kind: SyntaxKind, rule: impl FnOnce(&mut Self)) {
        let marker = self.mark();
        rule(self);
        self.wrap(marker, kind);
    }

    /// Makes a `BODY` of whatever `rule` consumes, even of nothing.
    pub(crate) fn body(&mut self, rule: impl FnOnce(&mut Self)) {
        let marker = self.mark();
        rule(self);
        if self.builder.position() == marker.position {
            self.build_trivia();
            self.builder.token(EMPTY, "");
        }
        self.wrap(marker, BODY);
    }

    /// Runs a recursive rule, and aborts if the nesting is too deep.
    pub(crate) fn nested(&mut self, rule: impl FnOnce(&mut Self)) {
        if self.depth >= MAX_DEPTH {
            return self.abort_too_deep();
        }
        self.depth += 1;
        rule(self);
        self.depth -= 1;
    }

    fn abort_too_deep(&mut self) {
        let message = format!("the text is nested more than {MAX_DEPTH} levels deep here");
        let help = "that is the limit; move some of the inner parts into procedures or variables";
        self.abort(SyntaxError::new(self.range(), message).with_help(help));
    }

    /// Stops parsing with a fatal error. The cursor jumps to `EOF`, so every active rule returns.
    pub(crate) fn abort(&mut self, error: SyntaxError) {
        self.lexed.fatal_error.get_or_insert(Box::new(error));
        self.current = self.lexed.tokens.len() - 1;
        self.unbuilt = self.current;
    }

    pub(crate) fn previous_end(&self) -> TextSize {
        self.previous_range().end()
    }
}
