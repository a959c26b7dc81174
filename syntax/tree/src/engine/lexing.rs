//! Tokens, and the cursor with which a lexer makes them.

use std::cell::RefCell;
use std::collections::BTreeSet;

use rowan::{TextRange, TextSize};

use super::{Relexer, SavedTokens};
use crate::algol::lexer::MultiWordNames;
use crate::notation::Reading;
use crate::pascal::SwitchState;
use crate::{SyntaxError, SyntaxKind};

/// A token reaches to the start of the next one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: SyntaxKind,
    /// An error has been reported at this token, so the parser adds no other in this statement.
    pub has_error: bool,
    pub start: TextSize,
}

#[derive(Default)]
pub(crate) struct Lexed {
    /// Ends with an `EOF`.
    pub tokens: Vec<Token>,
    pub errors: Vec<SyntaxError>,
    /// The tokens as they were before the parser corrected any.
    pub saved: SavedTokens,
    /// The starts of the tokens that have an error, or at which the parser recovered from one.
    pub recoveries: RefCell<BTreeSet<TextSize>>,
    /// The ranges whose tokens are the same as before the edit, in order.
    pub unchanged: Vec<TextRange>,
    pub multi_word_names: MultiWordNames,
    /// Each directive that changes Pascal's switches, with their state after it.
    pub switches: Vec<(TextSize, SwitchState)>,
    pub reading: Reading,
    /// Where the text starts that the strict reading ignores. See [`Reading`].
    pub unread_from: Option<TextSize>,
    /// Some text is valid, but the lenient reading may be the one that was meant.
    pub is_ambiguous: bool,
    /// The text is a Pascal unit or library, whose last `end` needs no `begin`.
    pub is_unit: bool,
    /// The text is in Free Pascal's Delphi mode.
    pub is_delphi: bool,
    /// The error that aborted the parse. It is the only one that is reported.
    pub fatal_error: Option<Box<SyntaxError>>,
}

impl Lexed {
    /// Keeps the nodes around a token from being reused.
    pub(crate) fn note_recovery(&self, index: usize) {
        self.recoveries.borrow_mut().insert(self.tokens[index].start);
    }

    /// The indexes of the tokens that the lexer gave one of some kinds. This is faster than a
    /// search of the tokens, but it is valid only until a virtual `end` is inserted.
    pub(crate) fn find(
        &self,
        is_wanted: impl Fn(SyntaxKind) -> bool,
    ) -> impl Iterator<Item = usize> {
        self.saved.kinds().enumerate().filter(move |(_, kind)| is_wanted(*kind)).map(|it| it.0)
    }

    /// The indexes of the tokens from one on, without trivia.
    pub(crate) fn code_from(&self, index: usize) -> impl Iterator<Item = usize> {
        (index..self.tokens.len()).filter(|&index| !self.tokens[index].kind.is_trivia())
    }

    /// The kinds of the tokens after one, without trivia.
    pub(crate) fn kinds_after(&self, index: usize) -> impl Iterator<Item = SyntaxKind> {
        self.code_from(index + 1).map(|index| self.tokens[index].kind)
    }

    /// The kinds of the tokens before and after one, without trivia. `EOF` stands for none.
    pub(crate) fn neighbours(&self, index: usize) -> (SyntaxKind, SyntaxKind) {
        let before = self.tokens[..index].iter().map(|it| it.kind).rfind(|it| !it.is_trivia());
        (
            before.unwrap_or(SyntaxKind::EOF),
            self.kinds_after(index).next().unwrap_or(SyntaxKind::EOF),
        )
    }

    /// Whether a token is the first on its line, apart from trivia.
    pub(crate) fn starts_line(&self, text: &str, index: usize) -> bool {
        let mut trivia = (0..index).rev().take_while(|&it| self.tokens[it].kind.is_trivia());
        trivia.any(|it| text[self.range(it)].contains(is_line_break))
    }

    pub(crate) fn range(&self, index: usize) -> TextRange {
        let start = self.tokens[index].start;
        TextRange::new(start, self.tokens.get(index + 1).map_or(start, |next| next.start))
    }
}

pub(crate) fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// White space, and the invisible characters that editors, paper tapes and PDFs leave behind.
#[inline]
pub(crate) fn is_space(c: char) -> bool {
    if c.is_ascii() {
        return matches!(c, ' ' | '\t'..='\r' | '\0' | '\x1a');
    }
    c.is_whitespace() || matches!(c, '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// Space within a line.
pub(crate) fn is_blank(c: char) -> bool {
    is_space(c) && !is_line_break(c)
}

/// A letter of any alphabet, or a combining accent. `º` is left out: the KDF9 writes exponents with
/// it.
#[inline]
pub(crate) fn is_letter(c: char) -> bool {
    let is_accent = || matches!(c, '\u{300}'..='\u{36f}') && c != '\u{332}';
    c.is_ascii_alphabetic() || !c.is_ascii() && (c.is_alphabetic() && c != 'º' || is_accent())
}

#[inline]
pub(crate) fn is_word_character(c: char) -> bool {
    is_letter(c) || c.is_ascii_digit() || c == '_'
}

/// Like `str::trim_start_matches`, which is several times slower on ASCII.
#[inline]
pub(crate) fn skip(text: &str, is_skipped: impl Fn(char) -> bool) -> &str {
    let ascii = text.bytes().take_while(|&byte| byte.is_ascii() && is_skipped(byte.into())).count();
    let rest = &text[ascii..];
    if rest.as_bytes().first().is_none_or(u8::is_ascii) {
        rest
    } else {
        rest.trim_start_matches(is_skipped)
    }
}

pub(crate) struct Scanner<'t> {
    pub text: &'t str,
    /// Where the token that is being read starts.
    pub start: usize,
    pub position: usize,
    /// The kind of the last token that was not trivia, or `EOF` before the first.
    pub previous: SyntaxKind,
    has_error: bool,
    relexer: Option<Relexer<'t>>,
    lexed: Lexed,
}

impl<'t> Scanner<'t> {
    pub(crate) fn new(
        text: &'t str,
        reading: Reading,
        relexer: Option<Relexer<'t>>,
    ) -> Scanner<'t> {
        let capacity = relexer.as_ref().map_or(text.len() / 2, |it| it.old.len() + 1024);
        let lexed = Lexed {
            tokens: Vec::with_capacity(capacity),
            saved: SavedTokens::with_capacity(capacity),
            reading,
            ..Lexed::default()
        };
        let (start, previous) = (0, SyntaxKind::EOF);
        Scanner { text, start, position: start, previous, has_error: false, relexer, lexed }
    }

    pub(crate) fn rest(&self) -> &'t str {
        &self.text[self.position..]
    }

    pub(crate) fn token_text(&self) -> &'t str {
        &self.text[self.start..self.position]
    }

    pub(crate) fn range(&self) -> TextRange {
        self.range_of(0, self.position - self.start)
    }

    /// A part of the token that is being read.
    pub(crate) fn range_of(&self, offset: usize, length: usize) -> TextRange {
        TextRange::at(TextSize::new((self.start + offset) as u32), TextSize::new(length as u32))
    }

    /// Moves to where `rest`, a tail of the text, starts.
    pub(crate) fn move_to(&mut self, rest: &str) {
        self.position = self.text.len() - rest.len();
    }

    pub(crate) fn eat(&mut self, prefix: &str) -> bool {
        self.rest().strip_prefix(prefix).map(|rest| self.move_to(rest)).is_some()
    }

    pub(crate) fn eat_while(&mut self, is_wanted: impl Fn(char) -> bool) {
        self.move_to(skip(self.rest(), is_wanted));
    }

    /// Reads the first of `symbols` that comes next.
    pub(crate) fn eat_symbol(&mut self, symbols: &[(&str, SyntaxKind)]) -> Option<SyntaxKind> {
        let first = *self.rest().as_bytes().first()?;
        let found = symbols.iter().find(|(text, _)| text.as_bytes()[0] == first && self.eat(text));
        found.map(|&(_, kind)| kind)
    }

    /// The innermost bracket that is still open, if it is near and in the same `begin … end`.
    pub(crate) fn open_bracket(&self) -> Option<SyntaxKind> {
        use SyntaxKind::*;
        let before = self.lexed.tokens.iter().rev().take(500).map(|token| token.kind);
        let mut closed = 0;
        before.take_while(|kind| !matches!(kind, BEGIN_KW | END_KW)).find(|kind| {
            closed += i32::from(matches!(kind, R_PAREN | R_BRACKET))
                - i32::from(matches!(kind, L_PAREN | L_BRACKET));
            closed < 0
        })
    }

    /// The tokens that have been made so far, from an index on.
    pub(crate) fn tokens_from(&self, index: usize) -> impl Iterator<Item = (SyntaxKind, &'t str)> {
        let tokens = &self.lexed.tokens[index..];
        let ends = tokens.iter().skip(1).map(|next| next.start.into()).chain([self.start]);
        tokens.iter().zip(ends).map(|(it, end)| (it.kind, &self.text[it.start.into()..end]))
    }

    pub(crate) fn note_switches(&mut self, state: SwitchState) {
        self.lexed.switches.push((TextSize::new(self.start as u32), state));
    }

    pub(crate) fn has_unread_text(&self) -> bool {
        self.lexed.unread_from.is_some()
    }

    pub(crate) fn report(&mut self, error: SyntaxError) {
        self.lexed.errors.push(error);
        self.has_error = true;
    }

    pub(crate) fn mark_ambiguous(&mut self) {
        self.lexed.is_ambiguous = true;
        self.mark_context_sensitive();
    }

    /// Notes that this token depends on text beyond the semicolons around it, or on state that a
    /// lexer keeps past a semicolon, or that it changes such state. Every error counts as that.
    pub(crate) fn mark_context_sensitive(&mut self) {
        self.lexed.saved.mark_context_sensitive(TextSize::new(self.start as u32));
    }

    /// Whether this is the [lenient](Reading::Lenient) reading.
    pub(crate) fn is_lenient(&self) -> bool {
        self.lexed.reading == Reading::Lenient
    }

    /// Reads every further token from the text.
    pub(crate) fn stop_copying(&mut self) {
        self.relexer = None;
    }

    /// Ends a comment that is never closed. It takes the rest of the text, or in the lenient
    /// reading the rest of its line.
    pub(crate) fn unclosed_comment(&mut self, error: SyntaxError) {
        self.report(error);
        self.eat_while(|c| !is_line_break(c));
        let is_first = self.lexed.unread_from.is_none();
        self.lexed.unread_from.get_or_insert(TextSize::new(self.position as u32));
        // Each unclosed comment costs a search to the end of the text, so only the first is
        // recovered from.
        if !(is_first && self.is_lenient()) {
            self.move_to("");
        }
    }

    /// Reads a run of one character that means nothing in the language.
    pub(crate) fn unknown_character(&mut self, language: &str) -> SyntaxKind {
        let character = self.rest().chars().next().unwrap_or_default();
        self.eat_while(|c| c == character);
        // A run of unknown characters gets one error.
        if self.previous != SyntaxKind::UNKNOWN {
            let code = u32::from(character);
            let shown = match character {
                c if c.is_ascii_graphic() => format!("`{c}`"),
                c if c.escape_debug().len() == 1 => format!("`{c}` (U+{code:04X})"),
                _ => format!("the character U+{code:04X}"),
            };
            self.report(SyntaxError::new(
                self.range(),
                format!("{shown} has no meaning in {language}"),
            ));
        }
        self.has_error = true;
        SyntaxKind::UNKNOWN
    }

    /// Ends a string that is never closed. The `)` and `;` at the end of its line are left for the
    /// parser.
    pub(crate) fn unclosed_string(&mut self, opening: usize, closing: &str) -> SyntaxKind {
        self.position = self.start + opening;
        let line = self.rest().split(is_line_break).next().unwrap_or_default();
        self.position += line.rfind(')').or(line.rfind(';')).unwrap_or(line.len());
        let error = SyntaxError::new(self.range(), "this string is never closed");
        self.report(error.with_help(format!("end it with `{closing}`")));
        SyntaxKind::STRING
    }

    /// Makes a token of what has been read since the last one.
    pub(crate) fn push(&mut self, kind: SyntaxKind) {
        let start = TextSize::new(self.start as u32);
        self.lexed.tokens.push(Token { kind, has_error: self.has_error, start });
        self.lexed.saved.push(kind, self.range());
        if self.has_error {
            self.mark_context_sensitive();
            self.lexed.recoveries.get_mut().insert(start);
        }
        self.start = self.position;
        // An error in a comment marks the next token that the parser sees.
        if !kind.is_trivia() {
            self.previous = kind;
            self.has_error = false;
        }
        if kind == SyntaxKind::SEMICOLON
            && let Some(relexer) = &mut self.relexer
        {
            let end = relexer.copy(&mut self.lexed, TextSize::new(self.position as u32));
            (self.start, self.position) = (end.into(), end.into());
        }
    }

    pub(crate) fn finish(mut self) -> Lexed {
        if let Some(mut relexer) = self.relexer.take() {
            relexer.compare(&self.lexed.tokens, TextSize::new(self.start as u32));
            self.lexed.unchanged = relexer.unchanged;
        }
        self.push(SyntaxKind::EOF);
        self.lexed.saved.shrink_to_fit();
        self.lexed
    }
}
