//! Error recovery for unbalanced `begin` and `end`, guided by indentation.
//!
//! Counting alone would report the outermost `begin`, and would nest everything after the real
//! mistake wrongly. So before parsing, this pass inserts a virtual `end` (a token without text)
//! where the indentation shows that one is missing, and turns each extra `end` into an error token.
//! Balanced text is left unchanged.

use rowan::{TextRange, TextSize};

use super::{Lexed, Token, is_blank, is_line_break, misspelling};
use crate::SyntaxKind::{self, *};
use crate::error::quoted;
use crate::notation::Notation;
use crate::pascal::brackets::{self, divides, ends_unit, may_need_end, needs_end};
use crate::{Language, SyntaxError};

/// A `begin`, or another word that `end` closes, that is still open.
struct Opening {
    kind: SyntaxKind,
    index: usize,
    /// The indentation of its line.
    indentation: usize,
    column: usize,
    has_contents: bool,
    /// An `except`, a `private` or the like has been seen in it.
    is_divided: bool,
    /// The first token of the first later line that is not indented under it.
    dedent: Option<usize>,
}

impl Opening {
    fn is_type(&self) -> bool {
        !matches!(self.kind, BEGIN_KW | CASE_KW | TRY_KW | ASM_KW)
    }
}

/// How the `end`s of a text match what needs them.
#[derive(Clone, Copy)]
struct Balance {
    missing: usize,
    surplus: usize,
    /// The index of the `end` of a Pascal unit, if it closes no `begin`.
    unit_end: Option<usize>,
}

impl Balance {
    /// `indexes` are in order, and include every token that may need an `end` or be one.
    fn of(text: &str, lexed: &Lexed, indexes: impl Iterator<Item = usize>) -> Balance {
        let mut indexes = indexes.peekable();
        let (mut open, mut surplus, mut unit_end) = (Vec::<usize>::new(), 0, None);
        while let Some(index) = indexes.next() {
            let innermost = open.last().copied();
            if lexed.tokens[index].kind != END_KW {
                let innermost = innermost.map(|it| lexed.tokens[it].kind);
                open.extend(needs_end(text, lexed, index, innermost).then_some(index));
            } else if indexes.peek().is_none() && ends_unit(text, lexed, index, innermost) {
                unit_end = Some(index);
            } else if open.pop().is_none() {
                surplus += 1;
            }
        }
        Balance { missing: open.len(), surplus, unit_end }
    }
}

/// Balances the tokens and reports each repair. Returns whether they were unbalanced.
pub(super) fn repair(text: &str, lexed: &mut Lexed, notation: Notation) -> bool {
    let is_bracket = |kind| kind == END_KW || may_need_end(kind);
    let Balance { missing, surplus, .. } = Balance::of(text, lexed, lexed.find(is_bracket));
    if missing + surplus == 0 {
        return false;
    }
    misspelling::correct(text, lexed, notation, &[END_KW], missing);
    let surplus = surplus - brackets::reopen_classes(text, lexed, surplus);
    let openings = [BEGIN_KW, CASE_KW, RECORD_KW, CLASS_KW, OBJECT_KW, TRY_KW];
    misspelling::correct(text, lexed, notation, &openings, surplus);
    let brackets = (0..lexed.tokens.len()).filter(|&it| is_bracket(lexed.tokens[it].kind));
    let Balance { missing, surplus, unit_end } = Balance::of(text, lexed, brackets);
    let last = unit_end.unwrap_or(lexed.tokens.len() - 1);
    let (open, virtual_ends) = (Vec::new(), Vec::new());
    let mut repair = Repair { text, lexed, notation, missing, surplus, open, virtual_ends };
    repair.walk(last);
    repair.insert_virtual_ends();
    true
}

struct Repair<'a> {
    text: &'a str,
    lexed: &'a mut Lexed,
    notation: Notation,
    missing: usize,
    surplus: usize,
    open: Vec<Opening>,
    /// The tokens before which a virtual `end` is inserted.
    virtual_ends: Vec<usize>,
}

impl Repair<'_> {
    /// Reads up to the token at `last`, before which everything must be closed.
    fn walk(&mut self, last: usize) {
        let mut columns = Columns { text: self.text, offset: 0, column: 0 };
        let (mut indentation, mut is_line_start) = (0, true);
        for index in 0..last {
            let Token { kind, start, .. } = self.lexed.tokens[index];
            if kind.is_trivia() {
                let end = self.lexed.tokens[index + 1].start;
                let mut bytes = self.text.as_bytes()[start.into()..end.into()].iter();
                is_line_start |= bytes.any(|&byte| is_line_break(byte.into()));
                continue;
            }
            if is_line_start {
                indentation = columns.at(start);
            }
            if kind == END_KW {
                self.close(index, indentation, is_line_start);
            } else {
                self.note_contents(index, indentation, is_line_start);
            }
            if needs_end(self.text, self.lexed, index, self.open.last().map(|opening| opening.kind))
            {
                self.open.push(Opening {
                    kind,
                    index,
                    indentation,
                    column: columns.at(start),
                    has_contents: false,
                    is_divided: false,
                    dedent: None,
                });
            }
            is_line_start = false;
        }
        // A file that ends early gets one error, however many blocks are still open. An unclosed
        // comment or string at the end has been reported already.
        let mut is_explained = self.lexed.tokens[last].has_error;
        while let Some(opening) = self.open.pop() {
            if !is_explained {
                self.report_unclosed(&opening, opening.dedent.unwrap_or(last));
            }
            is_explained |= opening.dedent.is_none();
            self.virtual_ends.push(self.place_before(opening.dedent.unwrap_or(last)));
        }
    }

    fn note_contents(&mut self, index: usize, indentation: usize, is_line_start: bool) {
        let is_outermost = self.open.len() == 1;
        let Some(opening) = self.open.last_mut().filter(|it| it.dedent.is_none()) else { return };
        let is_divider = divides(self.text, self.lexed, index, opening.kind);
        opening.is_divided |= is_divider;
        if !is_line_start || indentation > opening.indentation {
            opening.has_contents = true;
            return;
        }
        if is_divider && (indentation == opening.indentation || opening.is_type()) {
            opening.has_contents = true;
            return;
        }
        let mut kinds = self.lexed.tokens[index..].iter().map(|token| token.kind);
        let [first, second] = [(); 2].map(|()| kinds.find(|kind| !kind.is_trivia()));
        // A procedure after a block that is still empty is outside that block. The exception is an
        // ALGOL program, whose procedures often have the same indentation as its `begin`.
        let is_procedure =
            [first, second].iter().any(|it| it.is_some_and(SyntaxKind::starts_routine))
                && first != Some(BEGIN_KW)
                && !(is_outermost && self.notation.language == Language::Algol60);
        let is_outside = is_procedure
            || first.is_some_and(SyntaxKind::divides_unit)
            || opening.is_type()
                && (second == Some(EQUAL)
                    || matches!(first, Some(BEGIN_KW | VAR_KW | CONST_KW | TYPE_KW)));
        // Labels are often outdented, so they say nothing about nesting.
        if (opening.has_contents || is_outside) && second != Some(COLON) {
            opening.dedent = Some(index);
        }
    }

    fn close(&mut self, index: usize, indentation: usize, is_line_start: bool) {
        while self.missing > 0
            && self.open.len() > 1
            && let Some(opening) = self.open.pop_if(|opening| {
                indentation < opening.indentation && (is_line_start || opening.dedent.is_some())
            })
        {
            let before = opening.dedent.unwrap_or(index);
            self.missing -= 1;
            self.report_unclosed(&opening, before);
            self.virtual_ends.push(self.place_before(before));
        }
        let is_surplus = self.open.last().is_none_or(|opening| {
            let is_aligned = indentation <= opening.indentation || indentation == opening.column;
            self.surplus > 0 && is_line_start && !is_aligned
        });
        if !is_surplus {
            self.open.pop();
            return;
        }
        self.surplus = self.surplus.saturating_sub(1);
        let range = self.lexed.range(index);
        let begin = self.notation.spell(BEGIN_KW);
        let message = format!("this {} has no matching `{begin}`", quoted(&self.text[range]));
        let help = format!("remove it, or add the `{begin}` that it should close");
        self.lexed.errors.push(SyntaxError::new(range, message).with_help(help));
        self.lexed.note_recovery(index);
        let token = &mut self.lexed.tokens[index];
        (token.kind, token.has_error) = (UNKNOWN, true);
    }

    fn previous_non_trivia(&self, index: usize) -> usize {
        (0..index).rfind(|&index| !self.lexed.tokens[index].kind.is_trivia()).unwrap_or(0)
    }

    /// The token before which a virtual `end` goes. It precedes a separating semicolon, and
    /// Pascal's final period.
    fn place_before(&self, index: usize) -> usize {
        let previous = self.previous_non_trivia(index);
        let is_separator = matches!(self.lexed.tokens[previous].kind, SEMICOLON | DOT)
            && self.notation.language != Language::Blocks;
        if is_separator { previous } else { index }
    }

    fn report_unclosed(&mut self, opening: &Opening, before: usize) {
        let range = self.lexed.range(opening.index);
        let end = self.notation.spell(END_KW);
        let message = format!("this {} has no matching `{end}`", quoted(&self.text[range]));
        let mut error = SyntaxError::new(range, message);
        if self.lexed.tokens[before].kind == EOF {
            error = error.with_help(format!("the file ends before its `{end}`"));
        } else {
            let hint = format!("by the indentation, the `{end}` belongs before this");
            error = error.with_related(self.lexed.range(before), hint);
        }
        let place = self.lexed.range(self.previous_non_trivia(self.place_before(before))).end();
        let outer = self.open.iter().rev().filter(|_| self.lexed.tokens[before].kind == EOF);
        let closing = |opening: &Opening| {
            let line = self.line_start_like(self.lexed.tokens[opening.index].start);
            match opening.kind {
                TRY_KW if !opening.is_divided => format!("{line}finally{line}{end}"),
                _ => format!("{line}{end}"),
            }
        };
        let mut insertion: String = std::iter::once(opening).chain(outer).map(closing).collect();
        // A type needs a `;` after its `end`, and a method needs one before it.
        match (opening.is_type(), self.place_before(before) == before) {
            (true, true) if self.lexed.tokens[before].kind != EOF => insertion.push(';'),
            (true, false) => insertion.insert(0, ';'),
            _ => {}
        }
        let title = format!("Insert `{end}`");
        self.lexed.errors.push(error.with_fix(title, TextRange::empty(place), &insertion));
    }

    /// The line break and indentation with which the line of `offset` starts.
    fn line_start_like(&self, offset: TextSize) -> &str {
        let before = &self.text[..offset.into()];
        let nearby = before.floor_char_boundary(before.len().saturating_sub(400));
        let Some(found) = before[nearby..].rfind(is_line_break) else { return " " };
        let (line_break, line) = (nearby + found, &before[nearby + found + 1..]);
        let start = line_break - usize::from(before[..=line_break].ends_with("\r\n"));
        &before[start..before.len() - line.trim_start_matches(is_blank).len()]
    }

    fn insert_virtual_ends(&mut self) {
        self.virtual_ends.sort_unstable();
        let tokens = &mut self.lexed.tokens;
        let mut end = tokens.len();
        tokens.resize(end + self.virtual_ends.len(), tokens[0]);
        for (earlier, &index) in self.virtual_ends.iter().enumerate().rev() {
            tokens.copy_within(index..end, index + earlier + 1);
            let start = tokens[index + earlier + 1].start;
            tokens[index + earlier] = Token { kind: END_KW, has_error: true, start };
            self.lexed.recoveries.get_mut().insert(start);
            end = index;
        }
    }
}

/// Finds the columns of offsets that come in order.
struct Columns<'a> {
    text: &'a str,
    offset: usize,
    column: usize,
}

impl Columns<'_> {
    fn at(&mut self, offset: TextSize) -> usize {
        let mut passed = &self.text[self.offset..offset.into()];
        if let Some(line_break) = passed.bytes().rposition(|byte| is_line_break(byte.into())) {
            (passed, self.column) = (&passed[line_break + 1..], 0);
        }
        self.offset = offset.into();
        self.column = passed.chars().fold(self.column, |column, c| match c {
            '\t' => (column / 8 + 1) * 8,
            _ => column + usize::from(c != '\u{332}'),
        });
        self.column
    }
}
