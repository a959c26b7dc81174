//! The instructions between `asm` and `end`, which are read as opaque text.

use super::Lexer;
use crate::SyntaxKind::*;
use crate::engine::{is_line_break, is_space, is_word_character, skip};
use crate::pascal::preprocessor::marks;

impl Lexer<'_> {
    /// Whether instructions follow the word `asm` that has just been read. It may also be a name.
    pub(super) fn starts_instructions(&self) -> bool {
        let may_be_statement = match self.scanner.previous {
            COLON => self.scanner.open_bracket().is_none(),
            SEMICOLON | BEGIN_KW | THEN_KW | ELSE_KW | DO_KW | REPEAT_KW | IDENT => true,
            previous => previous.is_exception_keyword() || previous.divides_unit(),
        };
        let mut rest = skip(self.scanner.rest(), is_space);
        while let Some(after) = after_comment(rest) {
            rest = skip(after, is_space);
        }
        let word = first_word(rest);
        let is_apart = rest.len() < self.scanner.rest().len();
        let follows_name = ["else", "until"].iter().any(|it| it.eq_ignore_ascii_case(word));
        may_be_statement
            && is_apart
            && !follows_name
            && (!word.is_empty() || rest.starts_with(marks::START))
    }

    /// Reads up to the `end` or a directive, without the white space before it. Returns whether
    /// there was any text.
    pub(super) fn instructions(&mut self) -> bool {
        let mut rest = self.scanner.rest();
        while let Some(first) = rest.chars().next()
            && !["{$", "(*$", marks::END].iter().any(|it| rest.starts_with(it))
        {
            let word = first_word(rest);
            if word.trim_end_matches('.').eq_ignore_ascii_case("end") {
                break;
            }
            let length = word.len().max(first.len_utf8());
            rest = after_comment(rest).or_else(|| after_string(rest)).unwrap_or(&rest[length..]);
            self.scanner.move_to(rest);
            rest = skip(rest, is_space);
        }
        self.scanner.position > self.scanner.start
    }
}

/// A mnemonic, a register or a label. `@end` and `.end` are not the keyword.
fn first_word(text: &str) -> &str {
    let rest = skip(text, |c| is_word_character(c) || matches!(c, '@' | '.' | '%' | '&' | '#'));
    &text[..text.len() - rest.len()]
}

/// A comment that is never closed takes the rest of the text.
fn after_comment(text: &str) -> Option<&str> {
    if text.starts_with("//") {
        return Some(skip(text, |c| !is_line_break(c)));
    }
    let (_, closing) = [("{", "}"), ("(*", "*)")].into_iter().find(|it| text.starts_with(it.0))?;
    Some(text.split_once(closing).map_or("", |it| it.1))
}

fn after_string(text: &str) -> Option<&str> {
    let quote = text.chars().next().filter(|c| matches!(c, '\'' | '"'))?;
    skip(&text[1..], |c| c != quote && !is_line_break(c)).strip_prefix(quote)
}
