//! Indents single lines while the text is being typed. Only leading white space changes, and none
//! inside a comment or a string.

use rowan::{TextRange, TextSize};

use super::Edit;
use super::nesting::{Indentation, Nesting, Token};
use super::render::line_breaks;
use crate::SyntaxKind::{self, *};
use crate::engine::{Lexed, is_line_break};
use crate::notation::{Goal, Notation, Reading};
use crate::pascal::roles::role;
use crate::{Language, MAX_FILE_SIZE, ParseOptions};

/// Indents the line that holds an offset.
pub fn indent_line(text: &str, options: ParseOptions, offset: TextSize) -> Vec<Edit> {
    let Some(mut indenter) = Indenter::new(text, options) else { return Vec::new() };
    Vec::from_iter(indenter.indent(line_start(text, offset.into())))
}

/// Indents the line that holds an offset, and the one before it, which the user has just finished.
pub fn indent_new_line(text: &str, options: ParseOptions, offset: TextSize) -> Vec<Edit> {
    let Some(mut indenter) = Indenter::new(text, options) else { return Vec::new() };
    let start = line_start(text, offset.into());
    let above = &text[..start];
    let finished = above.strip_suffix("\r\n").or(above.strip_suffix(is_line_break));
    let finished = finished.and_then(|above| indenter.finish(line_start(text, above.len())));
    finished.into_iter().chain(indenter.indent(start)).collect()
}

fn line_start(text: &str, offset: usize) -> usize {
    let mark = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    text[..offset].rfind(is_line_break).map_or(mark, |end| end + 1)
}

fn leading_space(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// Takes lines in the order of the text.
struct Indenter<'t> {
    text: &'t str,
    /// All but white space.
    tokens: Vec<(TextRange, Token<'t>)>,
    /// The state before the token at `next`.
    nesting: Nesting<'t>,
    next: usize,
}

impl<'t> Indenter<'t> {
    fn new(text: &'t str, options: ParseOptions) -> Option<Self> {
        if text.len() > MAX_FILE_SIZE {
            return None;
        }
        let lexed = Notation::detect(text, options).lex(text, Goal::File, Reading::Strict, None);
        let tokens = tokens(text, &lexed, options.language);
        Some(Indenter { text, tokens, nesting: Nesting::new(options.language), next: 0 })
    }

    /// Like [`Self::indent`], but a blank line becomes empty.
    fn finish(&mut self, start: usize) -> Option<Edit> {
        self.move_to(start)?;
        if self.is_blank(start) { self.edit(start, String::new()) } else { self.indent(start) }
    }

    fn indent(&mut self, start: usize) -> Option<Edit> {
        self.move_to(start)?;
        if self.is_blank(start) {
            return self.edit(start, self.of_next(EOF).to_string());
        }
        let indentation = match self.tokens.get(self.next)?.1 {
            Token { kind: TRAILER, .. } | Token { indentation: None, .. } => return None,
            Token { kind: END_COMMENT, .. } => self.of_next(EOF),
            token if token.kind.is_trivia() => self.of_comment(),
            token => self.nesting.indentation_of(token, self.code_from(self.next + 1)),
        };
        self.tokens[self.next].1.indentation = Some(indentation);
        self.edit(start, indentation.to_string())
    }

    /// Reads up to the start of a line. Fails if that lies inside a token.
    fn move_to(&mut self, start: usize) -> Option<()> {
        while let Some(&(range, token)) = self.tokens.get(self.next)
            && usize::from(range.start()) < start
        {
            if !token.kind.is_trivia() {
                self.nesting.advance(token);
            }
            self.next += 1;
        }
        // ALGOL allows white space in names, so a name runs on into the next statement if its
        // semicolon is yet to be typed.
        let is_inside = self.tokens[..self.next].last().is_some_and(|(range, token)| {
            usize::from(range.end()) >= start && !(token.kind == IDENT && self.is_blank(start))
        });
        (!is_inside).then_some(())
    }

    fn is_blank(&self, start: usize) -> bool {
        self.text[start..].trim_start_matches([' ', '\t']).chars().next().is_none_or(is_line_break)
    }

    fn code_from(&self, index: usize) -> impl Iterator<Item = Token<'t>> {
        self.tokens[index..].iter().map(|it| it.1).filter(|it| !it.kind.is_trivia())
    }

    /// Where a token of some kind would go, if it came next and started a line.
    fn of_next(&self, kind: SyntaxKind) -> Indentation<'t> {
        let follows_comment =
            self.tokens[..self.next].last().is_some_and(|it| it.1.kind.is_trivia());
        // Where a part or a routine stands now shows whether it is a member of a type.
        let is_part = matches!(kind, PROCEDURE_KW | PROPERTY_KW | CONST_KW | TYPE_KW | VAR_KW);
        let own =
            self.code_from(self.next).next().filter(|_| is_part).and_then(|it| it.indentation);
        let indentation = Some(own.unwrap_or_default());
        let token = Token { kind, indentation, may_be_label: false, follows_comment };
        self.nesting.indentation_of(token, self.code_from(self.next).skip(usize::from(kind != EOF)))
    }

    /// A comment is indented like the code after it, unless it is last in its block or section.
    fn of_comment(&self) -> Indentation<'t> {
        let is_after_blank = |index: usize| {
            let end = index.checked_sub(1).map_or(0.into(), |it| self.tokens[it].0.end());
            line_breaks(&self.text[TextRange::new(end, self.tokens[index].0.start())]) > 1
        };
        let is_code = |it: &(TextRange, Token<'_>)| !it.1.kind.is_trivia();
        let first = self.tokens[..self.next].iter().rposition(is_code).map_or(0, |it| it + 1);
        let is_apart = (first..=self.next).any(is_after_blank);
        let is_in_declarations = self.nesting.is_between_pascal_declarations();
        let Some(distance) = self.tokens[self.next..].iter().position(is_code) else {
            return self.of_next(if is_in_declarations && is_apart { PROCEDURE_KW } else { EOF });
        };
        let code = self.next + distance;
        self.of_next(match self.tokens[code].1.kind {
            END_KW | UNTIL_KW | EXCEPT_KW | FINALLY_KW => EOF,
            VISIBILITY_KW if !is_apart => PROPERTY_KW,
            ELSE_KW if self.nesting.is_between_case_arms() => EOF,
            _ if is_in_declarations && !is_apart && (self.next..=code).any(is_after_blank) => EOF,
            kind => kind,
        })
    }

    fn edit(&self, start: usize, new: String) -> Option<Edit> {
        let old = leading_space(&self.text[start..]);
        (old != new).then(|| (TextRange::at(TextSize::new(start as u32), TextSize::of(old)), new))
    }
}

fn tokens<'t>(text: &'t str, lexed: &Lexed, language: Language) -> Vec<(TextRange, Token<'t>)> {
    let mut tokens: Vec<(TextRange, Token<'t>)> = Vec::new();
    let mut line = Some(line_start(text, 0));
    for (index, token) in lexed.tokens.iter().enumerate().filter(|(_, it)| it.kind != EOF) {
        let range = lexed.range(index);
        if token.kind == WHITESPACE {
            let last_break = text[range].rfind(is_line_break);
            line = last_break.map(|it| usize::from(range.start()) + it + 1).or(line);
            continue;
        }
        let ahead = lexed.tokens[index + 1..].iter().map(|it| it.kind).filter(|it| !it.is_trivia());
        let mut ahead = ahead.take(if matches!(token.kind, IDENT | INT_NUMBER) { 2 } else { 0 });
        let (second, third) = (ahead.next(), ahead.next());
        let previous = tokens.last().map_or(EOF, |it| it.1.kind);
        let is_pascal = language == Language::Pascal;
        let kind = if is_pascal { role(text, lexed, index) } else { token.kind };
        let names_block = language == Language::Blocks && third == Some(BEGIN_KW);
        let token = Token {
            kind,
            indentation: line.take().map(|start| Indentation::new(leading_space(&text[start..]))),
            may_be_label: second == Some(COLON) && !names_block,
            follows_comment: previous.is_trivia(),
        };
        tokens.push((range, token));
    }
    tokens
}
