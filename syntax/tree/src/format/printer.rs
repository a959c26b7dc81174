//! Builds a pretty-printer document token by token. The layout says what belongs between two
//! tokens, and the printer adds the comments that were there, so that no layout rule can lose one.

use std::borrow::Cow;

use pretty::{Arena, Doc, DocAllocator, DocBuilder, RefDoc};

use super::render::{Mark, line_breaks};
use crate::SyntaxKind::{self, *};
use crate::algol::respell::single_spaced;
use crate::engine::{is_line_break, is_space};
use crate::{Language, SyntaxToken};

/// Deeper levels are not indented further, so that the text cannot grow with the square of depth.
const MAX_INDENTATION: isize = 120;

type Document<'a> = DocBuilder<'a, Arena<'a, Mark>, Mark>;

/// What stands between two tokens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    Tight,
    Space,
    /// A space, or a new line if the enclosing group does not fit on one.
    Line,
    NewLine,
    /// A new line, after a blank one if the text has that.
    Paragraph,
    BlankLine,
}

pub(super) struct Printer<'a> {
    arena: &'a Arena<'a, Mark>,
    language: Language,
    line_end: &'static str,
    /// All that are still to be printed, trivia included.
    tokens: &'a [SyntaxToken],
    document: Document<'a>,
    indentation: isize,
    /// The white space between the last thing that was printed and the next.
    space: &'a str,
    /// The kind of the last thing that was printed.
    previous: Option<SyntaxKind>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(
        arena: &'a Arena<'a, Mark>,
        tokens: &'a [SyntaxToken],
        language: Language,
        line_end: &'static str,
    ) -> Self {
        Printer {
            arena,
            language,
            line_end,
            tokens,
            document: arena.nil(),
            indentation: 0,
            space: "",
            previous: None,
        }
    }

    pub(super) fn finish(mut self) -> RefDoc<'a, Mark> {
        self.comments(Gap::Paragraph);
        if self.previous.is_some_and(|kind| kind != TRAILER) {
            self.push(self.arena.hardline());
        }
        self.document.into_doc()
    }

    fn push(&mut self, part: Document<'a>) {
        self.document = std::mem::replace(&mut self.document, self.arena.nil()).append(part);
    }

    fn capture(&mut self, print: impl FnOnce(&mut Self)) -> Document<'a> {
        let outer = std::mem::replace(&mut self.document, self.arena.nil());
        print(self);
        std::mem::replace(&mut self.document, outer)
    }

    /// Either all of the group's own [`Gap::Line`]s break, or none.
    pub(super) fn group(&mut self, print: impl FnOnce(&mut Self)) {
        let inner = self.capture(print);
        self.push(inner.group());
    }

    pub(super) fn indent(&mut self, width: isize, print: impl FnOnce(&mut Self)) {
        let width = width.min(MAX_INDENTATION - self.indentation);
        self.indentation += width;
        let inner = self.capture(print);
        self.indentation -= width;
        self.push(inner.nest(width));
    }

    pub(super) fn marked(&mut self, mark: Mark, print: impl FnOnce(&mut Self)) {
        let inner = self.capture(print);
        self.push(inner.annotate(mark));
    }

    fn new_line(&mut self, is_after_blank: bool) {
        for _ in 0..=usize::from(is_after_blank) {
            self.push(self.arena.hardline());
        }
    }

    /// Whether a comment comes before the next token.
    pub(super) fn has_comments(&self) -> bool {
        self.tokens
            .iter()
            .map(SyntaxToken::kind)
            .find(|&kind| kind != WHITESPACE)
            .is_some_and(SyntaxKind::is_trivia)
    }

    /// Prints the comments before the next token, each on the line before or on its own, as it was.
    pub(super) fn comments(&mut self, gap: Gap) {
        self.comments_in(gap, usize::MAX);
    }

    /// Prints the comments that directly follow the code above and have a blank line after them.
    pub(super) fn closing_comments(&mut self) {
        self.comments_in(Gap::NewLine, self.blank_line().unwrap_or_default());
    }

    /// Prints the comments that directly follow the code above, up to any blank line.
    pub(super) fn adjoining_comments(&mut self) {
        self.comments_in(Gap::NewLine, self.blank_line().unwrap_or(usize::MAX));
    }

    /// The position of the first blank line in the trivia that come next.
    fn blank_line(&self) -> Option<usize> {
        let mut trivia = self.tokens.iter().take_while(|token| token.kind().is_trivia());
        trivia.position(|it| it.kind() == WHITESPACE && line_breaks(it.text()) > 1)
    }

    /// Takes at most `limit` tokens, and returns what remains of `gap`.
    fn comments_in(&mut self, mut gap: Gap, limit: usize) -> Gap {
        let left = self.tokens.len().saturating_sub(limit);
        while let [token, rest @ ..] = self.tokens
            && token.kind().is_trivia()
            && rest.len() >= left
        {
            self.tokens = rest;
            if token.kind() == WHITESPACE {
                self.space = token.text();
                continue;
            }
            let line_breaks = line_breaks(self.space);
            let is_line_start = line_breaks > 0 || self.previous.is_none();
            let starts_data = token.kind() == TRAILER && self.language == Language::Algol60;
            if self.previous.is_some() && (is_line_start || starts_data) {
                self.new_line(gap == Gap::BlankLine || line_breaks > 1 && gap != Gap::NewLine);
                gap = Gap::Paragraph;
            } else if !matches!(self.previous, None | Some(L_PAREN | L_BRACKET)) {
                self.push(self.arena.space());
            }
            if !is_line_start && self.is_trailing_comment(token) {
                self.marked(Mark::TrailingComment, |printer| printer.comment(token, false));
            } else {
                self.comment(token, is_line_start);
            }
            (self.space, self.previous) = ("", Some(token.kind()));
        }
        gap
    }

    /// Whether this is a comment after code, which is aligned with its neighbours if it ends its
    /// line.
    fn is_trailing_comment(&self, comment: &SyntaxToken) -> bool {
        comment.kind() == COMMENT
            && line_breaks(comment.text()) == 0
            && !matches!(self.previous, Some(L_PAREN | L_BRACKET))
    }

    fn comment(&mut self, token: &'a SyntaxToken, is_line_start: bool) {
        if !token.kind().is_comment() {
            return self.zero_width(token.text().into());
        }
        let text = token.text().replace("\r\n", "\n");
        let lines: Vec<&str> =
            text.split(is_line_break).map(|line| line.trim_end_matches(is_space)).collect();
        // The lines of a comment move together, if all are indented under the first.
        let margin = self.space.rsplit(is_line_break).next().unwrap_or_default();
        let is_movable = is_line_start
            && lines[1..].iter().all(|line| {
                line.is_empty()
                    || line.starts_with(margin) && !line.trim_start_matches(' ').starts_with('\t')
            });
        if !is_movable {
            return self.zero_width(lines.join(self.line_end).into());
        }
        self.zero_width(lines[0].to_owned().into());
        for line in &lines[1..] {
            self.new_line(false);
            self.zero_width(line.strip_prefix(margin).unwrap_or_default().to_owned().into());
        }
    }

    /// Text that counts as zero columns wide, so that a long comment does not break the statement
    /// before it.
    fn zero_width(&mut self, text: Cow<'a, str>) {
        let text = self.arena.alloc(match text {
            Cow::Borrowed(text) => Doc::BorrowedText(text),
            Cow::Owned(text) => Doc::OwnedText(text.into()),
        });
        self.push(DocBuilder(self.arena, Doc::RenderLen(0, text).into()));
    }

    /// Prints the comments before the next token, and then what separates it from them.
    pub(super) fn gap(&mut self, wanted: Gap) {
        if wanted == Gap::BlankLine {
            self.closing_comments();
        }
        let remaining = self.comments_in(wanted, usize::MAX);
        let Some(previous) = self.previous else { return };
        let is_after_comment = previous.is_trivia() && previous != END_COMMENT;
        let line_breaks = line_breaks(self.space);
        match wanted {
            _ if is_after_comment && line_breaks > 0 => self.new_line(
                remaining == Gap::BlankLine || remaining == Gap::Paragraph && line_breaks > 1,
            ),
            Gap::NewLine => self.new_line(false),
            Gap::Paragraph | Gap::BlankLine => {
                self.new_line(remaining == Gap::BlankLine || line_breaks > 1)
            }
            // A line break after a comment would be kept by the next run, so formatting would not
            // be idempotent.
            Gap::Line if !is_after_comment => self.push(self.arena.line()),
            Gap::Line | Gap::Space => self.push(self.arena.space()),
            Gap::Tight if is_after_comment && !self.space.is_empty() => {
                self.push(self.arena.space())
            }
            Gap::Tight => {}
        }
        self.space = "";
    }

    /// Indents the line after this gap, but not the later lines of what follows it.
    pub(super) fn indented_gap(&mut self, width: isize, gap: Gap) {
        self.indent(width, |printer| {
            printer.gap(gap);
            // The pretty-printer indents a line break by the text after it, so there must be some.
            printer.zero_width("".into());
        });
    }

    /// Prints the next token. A [`Self::gap`] comes before each.
    pub(super) fn token(&mut self) {
        let [token, rest @ ..] = self.tokens else { return };
        let (kind, text) = (token.kind(), token.text());
        (self.tokens, self.previous) = (rest, Some(kind));
        if kind == ASM_TEXT {
            return self.instructions(token);
        }
        let text: Cow<'a, str> = match kind {
            _ if kind == STRING || !text.contains(is_space) => text.into(),
            IDENT | INT_NUMBER | REAL_NUMBER | PARAM_DELIMITER | GOTO_KW => {
                single_spaced(text).into()
            }
            CODE_KW => text.into(),
            _ => text.replace(is_space, "").into(),
        };
        self.push(self.arena.text(text));
    }

    /// The lines of assembler keep their layout, and lose only the indentation that all have.
    fn instructions(&mut self, token: &SyntaxToken) {
        let before = token.prev_token().filter(|it| it.kind() == WHITESPACE);
        let margin = before.as_ref().and_then(|it| Some(it.text().rsplit_once(is_line_break)?.1));
        let text = [margin.unwrap_or_default(), token.text()].concat().replace("\r\n", "\n");
        let lines =
            Vec::from_iter(text.split(is_line_break).map(|it| it.trim_end_matches(is_space)));
        // Text after `asm` on its line has no indentation of its own.
        let indented = lines[usize::from(margin.is_none())..].iter().filter(|it| !it.is_empty());
        let margins = indented.map(|it| &it[..it.len() - it.trim_start_matches([' ', '\t']).len()]);
        let common = margins.reduce(|common, margin| {
            &common[..common.bytes().zip(margin.bytes()).take_while(|(a, b)| a == b).count()]
        });
        for (index, line) in lines.iter().enumerate() {
            if index > 0 {
                self.new_line(false);
            }
            self.zero_width(
                line.strip_prefix(common.unwrap_or_default()).unwrap_or(line).to_owned().into(),
            );
        }
    }
}
