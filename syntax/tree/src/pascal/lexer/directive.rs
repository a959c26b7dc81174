//! Directives, the text that they make inactive, and the uses of macros.

use rowan::TextRange;

use super::Lexer;
use crate::SyntaxKind::{self, *};
use crate::engine::{Scanner, is_line_break};
use crate::notation::Reading;
use crate::pascal::Directive;
use crate::pascal::preprocessor::{Predefined, Request, Token, marks, missing_endif};
use crate::{Dialect, ErrorKind, ParseOptions, SyntaxError};

/// What a text is being read for.
pub(super) enum Purpose {
    /// The text is expanded already, and this many of its insertions are open.
    Parsing { open_insertions: usize },
    /// The lexer stops at each request.
    Expanding { takes_macros: bool, request: Option<(TextRange, Request)> },
    /// The text is part of a directive, in which other directives do not count.
    Evaluating,
}

/// The tokens of a condition or of a macro's text.
pub(in crate::pascal) fn tokens(text: &str) -> Vec<Token> {
    let mut lexer = Lexer::for_expansion(text);
    lexer.purpose = Purpose::Evaluating;
    while !lexer.scanner.rest().is_empty() {
        lexer.advance();
    }
    let significant = lexer.scanner.tokens_from(0).filter(|(kind, _)| !kind.is_trivia());
    significant.map(|(kind, text)| Token { kind, text: text.into() }).collect()
}

/// Whether a text has neither the heading of a program or a unit, nor the period that ends one.
pub fn is_fragment(text: &str, options: ParseOptions) -> bool {
    let scanner = Scanner::new(text, Reading::Strict, None);
    let mut lexer = Lexer::new(scanner, options.dialect, options.predefined);
    let is_heading = |word: &str| {
        ["program", "unit", "library", "package"].iter().any(|it| word.eq_ignore_ascii_case(it))
    };
    while !lexer.scanner.rest().is_empty() {
        let (start, is_first) = (lexer.scanner.position, lexer.scanner.previous == EOF);
        lexer.advance();
        if is_first && is_heading(&text[start..lexer.scanner.position]) {
            return false;
        }
    }
    !lexer.is_finished()
}

impl<'t> Lexer<'t> {
    pub(in crate::pascal) fn for_expansion(text: &'t str) -> Lexer<'t> {
        let scanner = Scanner::new(text, Reading::Strict, None);
        Lexer::new(scanner, Dialect::Default, Predefined::NONE)
    }

    /// Reads on to the next directive or macro that needs the expansion's help.
    pub(in crate::pascal) fn next_request(
        &mut self,
        takes_macros: bool,
    ) -> Option<(TextRange, Request)> {
        self.purpose = Purpose::Expanding { takes_macros, request: None };
        // An include file may end in the middle of a conditional.
        if !self.preprocessor.is_active() {
            self.skip_inactive();
            self.scanner.push(DIRECTIVE);
        }
        while !self.scanner.rest().is_empty() {
            self.advance();
            if let Purpose::Expanding { request: request @ Some(_), .. } = &mut self.purpose {
                return request.take();
            }
        }
        None
    }

    /// Whether the program's last period has been read.
    pub(in crate::pascal) fn is_finished(&self) -> bool {
        self.trailer.is_some()
    }

    /// Obeys the directive that has just been read, of which `inside` is the text after the `$`.
    pub(super) fn directive(&mut self, inside: &str) {
        if matches!(self.purpose, Purpose::Evaluating) {
            return;
        }
        self.scanner.mark_context_sensitive();
        let (range, mut request) = (self.scanner.range(), None);
        // In ISO 7185 a directive is only a comment.
        for directive in Directive::parse_list(inside).iter().filter(|_| !self.is_iso) {
            match self.preprocessor.apply(directive, range, &mut self.scanner) {
                Ok(found) => request = found,
                Err(error) => self.scanner.report(*error),
            }
        }
        if !self.preprocessor.is_active() {
            return self.skip_inactive();
        }
        if let Purpose::Expanding { request: slot, .. } = &mut self.purpose {
            *slot = request.map(|it| (range, it));
        } else if !self.start_insertion()
            && matches!(request, Some(Request::File(_) | Request::Value(_)))
        {
            let error = SyntaxError::new(range, "nothing can be included in this text");
            self.scanner.report(error.with_kind(ErrorKind::MissingInclude));
        }
    }

    /// Whether the name that has just been read is a macro's, and so is trivia.
    pub(super) fn macro_use(&mut self) -> bool {
        let text = |this: &Self| this.preprocessor.macro_text(this.scanner.token_text());
        match self.purpose {
            Purpose::Parsing { .. } if self.scanner.rest().starts_with(marks::START) => {
                self.scanner.mark_context_sensitive();
                text(self).is_some() && self.start_insertion()
            }
            Purpose::Expanding { takes_macros: true, .. } if let Some(text) = text(self) => {
                let request = Some((self.scanner.range(), Request::Macro(text)));
                self.purpose = Purpose::Expanding { takes_macros: true, request };
                true
            }
            _ => false,
        }
    }

    /// Takes the mark that starts inserted text into this token, if that mark comes next.
    fn start_insertion(&mut self) -> bool {
        let range = self.scanner.range();
        let Purpose::Parsing { open_insertions } = &mut self.purpose else { return false };
        if !self.scanner.eat(marks::START) {
            return false;
        }
        let failure = self.scanner.rest().strip_prefix(marks::FAILURE);
        match failure.and_then(|it| it.split_once(marks::END)) {
            Some((message, rest)) => {
                self.scanner.move_to(rest);
                let error = SyntaxError::new(range, message);
                self.scanner.report(error.with_kind(ErrorKind::MissingInclude));
            }
            None => *open_insertions += 1,
        }
        true
    }

    pub(super) fn end_of_insertion(&mut self) -> Option<SyntaxKind> {
        let Purpose::Parsing { open_insertions: open @ 1.. } = &mut self.purpose else {
            return None;
        };
        self.scanner.eat(marks::END).then(|| {
            *open -= 1;
            self.scanner.mark_context_sensitive();
            DIRECTIVE
        })
    }

    /// Takes the inactive text into this token, through the directive that ends it.
    fn skip_inactive(&mut self) {
        let (first, mut errors) = (self.scanner.range(), Vec::new());
        while let Some((inside, range)) = self.next_inactive_directive() {
            if let [directive, ..] = &Directive::parse_list(inside)[..] {
                errors.extend(self.preprocessor.apply(directive, range, &mut self.scanner).err());
            }
            if self.preprocessor.is_active() {
                return errors.into_iter().for_each(|error| self.scanner.report(*error));
            }
        }
        if matches!(self.purpose, Purpose::Parsing { .. }) {
            self.preprocessor.abandon_skipping();
            self.scanner.position = first.end().into();
            self.scanner.unclosed_comment(missing_endif(first));
        } else {
            self.scanner.move_to("");
        }
    }

    /// Passes over comments and strings, as Free Pascal does. A string ends with its line.
    fn next_inactive_directive(&mut self) -> Option<(&'t str, TextRange)> {
        loop {
            self.scanner.eat_while(|c| !matches!(c, '{' | '(' | '/' | '\''));
            let start = self.scanner.position;
            if self.scanner.eat("'") {
                self.scanner.eat_while(|c| c != '\'' && !is_line_break(c));
                self.scanner.eat("'");
            } else if self.scanner.eat("//") {
                self.scanner.eat_while(|c| !is_line_break(c));
            } else if let Some((opening, closing)) = self.comment_opening() {
                let (rest, length) = (self.scanner.rest(), self.closed_length(opening, closing)?);
                self.scanner.position += length;
                if let Some(inside) = rest[..length - closing.len()].strip_prefix('$') {
                    let (offset, length) = (start - self.scanner.start, opening.len() + length);
                    return Some((inside, self.scanner.range_of(offset, length)));
                }
            } else if !self.scanner.eat("(") && !self.scanner.eat("/") {
                return None;
            }
        }
    }

    /// Reports a conditional that the text never closes.
    pub(super) fn check_conditionals(&mut self) {
        let error = self.preprocessor.unclosed_conditional(self.trailer.unwrap_or_default());
        if let Some(error) = error.filter(|_| !self.scanner.has_unread_text()) {
            self.scanner.report(error);
        }
    }
}
