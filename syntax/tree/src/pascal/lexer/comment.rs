//! Comments, and the text after the program.

use super::Lexer;
use crate::SyntaxError;
use crate::SyntaxKind::{self, *};
use crate::engine::{is_line_break, is_space};

impl Lexer<'_> {
    pub(super) fn comment(&mut self) -> Option<SyntaxKind> {
        if self.scanner.eat("//") {
            self.scanner.eat_while(|c| !is_line_break(c));
            self.report_extension("`//` comments");
            return Some(COMMENT);
        }
        let Some((opening, closing)) = self.comment_opening() else {
            return self.end_of_insertion();
        };
        let (opening_range, rest) = (self.scanner.range(), self.scanner.rest());
        let Some(length) = self.closed_length(opening, closing) else {
            let error = SyntaxError::new(opening_range, "this comment is never closed");
            self.scanner.unclosed_comment(error.with_help(format!("end it with `{closing}`")));
            return Some(if rest.starts_with('$') { DIRECTIVE } else { COMMENT });
        };
        if rest[..length].contains(opening) {
            self.scanner.mark_context_sensitive();
        }
        self.scanner.position += length;
        let Some(inside) = rest[..length].strip_prefix('$') else { return Some(COMMENT) };
        self.directive(inside.strip_suffix(closing).unwrap_or(inside));
        Some(DIRECTIVE)
    }

    /// Reads the bracket that opens a comment, and returns it with the one that closes it.
    pub(super) fn comment_opening(&mut self) -> Option<(&'static str, &'static str)> {
        [("{", "}"), ("(*", "*)")].into_iter().find(|(opening, _)| self.scanner.eat(opening))
    }

    /// If the comment has no end, the text was probably written for a compiler that does not nest
    /// comments.
    pub(super) fn closed_length(&mut self, opening: &str, closing: &str) -> Option<usize> {
        self.comment_length(opening, closing).or_else(|| {
            let is_flat = std::mem::replace(&mut self.preprocessor.has_flat_comments, true);
            self.scanner.mark_context_sensitive();
            if is_flat || self.is_iso { None } else { self.comment_length(opening, closing) }
        })
    }

    /// The length of the rest of the comment. Under ISO, `}` and `*)` each close both kinds.
    fn comment_length(&self, opening: &str, closing: &str) -> Option<usize> {
        let closings = if self.is_iso { ["}", "*)"] } else { [closing; 2] };
        let text = self.scanner.rest().as_bytes();
        let (mut offset, mut depth) = (0, 1);
        while depth > 0 {
            let [first, second, third] =
                [opening, closings[0], closings[1]].map(|it| it.as_bytes()[0]);
            offset += memchr::memchr3(first, second, third, text.get(offset..)?)?;
            let rest = &text[offset..];
            if let Some(closing) =
                closings.iter().find(|closing| rest.starts_with(closing.as_bytes()))
            {
                (offset, depth) = (offset + closing.len(), depth - 1);
            } else if !(self.is_iso || self.preprocessor.has_flat_comments)
                && rest.starts_with(opening.as_bytes())
                && !rest.starts_with(b"(*)")
            {
                (offset, depth) = (offset + opening.len(), depth + 1);
            } else {
                offset += 1;
            }
        }
        Some(offset)
    }

    /// Reads all that follows the program's last period.
    pub(super) fn trailer(&mut self) {
        self.trailer = Some(self.scanner.rest());
        self.scanner.eat_while(is_space);
        if !self.scanner.token_text().is_empty() {
            self.scanner.push(WHITESPACE);
        }
        if !self.scanner.rest().is_empty() {
            self.scanner.move_to("");
            self.scanner.push(TRAILER);
        }
    }
}
