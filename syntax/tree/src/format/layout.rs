//! Which parts of a program go on lines of their own, and how far they are indented.
//!
//! A tree with errors is laid out too, so that its valid ranges can be formatted.

use pretty::Arena;

use super::printer::{Gap, Printer};
use super::render::{CONTINUATION, INDENT, Mark, line_end, render};
use super::spacing::{self, Spacing};
use crate::SyntaxKind::{self, *};
use crate::{Language, Parse, SyntaxElement, SyntaxNode, SyntaxToken};

pub(super) fn lay_out(source: &Parse) -> String {
    let root = source.syntax();
    let old_text = root.to_string();
    let line_end = line_end(&old_text);
    let all = root.descendants_with_tokens().filter_map(|element| element.into_token());
    let tokens: Vec<SyntaxToken> = all.filter(|token| !token.text().is_empty()).collect();
    let arena = Arena::new();
    let mut printer = Printer::new(&arena, &tokens, source.language(), line_end);
    if !parts(&root).is_empty() {
        printer.gap(Gap::Paragraph);
    }
    Layout { language: source.language() }.node(&mut printer, &root);
    with_file_marks(&old_text, render(printer.finish(), line_end))
}

/// Keeps the byte order mark and the end-of-file mark that the old text has.
pub(super) fn with_file_marks(old_text: &str, mut text: String) -> String {
    if old_text.starts_with('\u{feff}') && !text.starts_with('\u{feff}') {
        text.insert(0, '\u{feff}');
    }
    if old_text.ends_with('\x1a') && !text.ends_with('\x1a') {
        text.push('\x1a');
    }
    text
}

/// The children that are printed, in order.
fn parts(node: &SyntaxNode) -> Vec<SyntaxElement> {
    let is_empty = |element: &SyntaxElement| element.text_range().is_empty();
    node.children_with_tokens()
        .filter(|element| !element.kind().is_trivia() && !is_empty(element))
        .collect()
}

/// Splits before the first part of one of these kinds.
fn split_at<'p>(
    parts: &'p [SyntaxElement],
    kinds: &[SyntaxKind],
) -> (&'p [SyntaxElement], &'p [SyntaxElement]) {
    parts
        .split_at(parts.iter().position(|part| kinds.contains(&part.kind())).unwrap_or(parts.len()))
}

/// Whether a statement holds no others.
fn is_simple(kind: SyntaxKind) -> bool {
    matches!(kind, ASSIGN_STMT | CALL_STMT | EXPR_STMT | RAISE_STMT)
        || matches!(kind, GOTO_STMT | RETURN_STMT | BREAK_STMT | CONTINUE_STMT)
}

fn is_statement_part(kind: SyntaxKind) -> bool {
    matches!(kind, INITIALIZATION_PART | FINALIZATION_PART)
}

/// Whether a part of a Pascal unit starts after a blank line.
fn starts_paragraph(left: SyntaxKind, right: SyntaxKind) -> bool {
    matches!(left, INTERFACE_KW | IMPLEMENTATION_KW | UNIT_HEADING | IMPLEMENTATION_PART)
        || matches!(right, IMPLEMENTATION_PART | FINALIZATION_PART)
}

#[derive(Clone, Copy)]
struct Layout {
    language: Language,
}

impl Layout {
    fn part(self, p: &mut Printer<'_>, part: &SyntaxElement) {
        match part {
            SyntaxElement::Node(node) => self.node(p, node),
            SyntaxElement::Token(_) => p.token(),
        }
    }

    fn node(self, p: &mut Printer<'_>, node: &SyntaxNode) {
        let (kind, parts) = (node.kind(), &parts(node)[..]);
        let parent = node.parent().map(|parent| parent.kind());
        match kind {
            SOURCE_FILE | PROGRAM | BODY => {
                self.lines(p, parts, kind == BODY && parent == Some(PROC_DECL))
            }
            BLOCK if node.ancestors().nth(2).is_some_and(|it| is_statement_part(it.kind())) => {
                self.enclosing(p, kind, parts, 1);
                // The unit's `end` is outside the block, but the comments before it belong to that.
                let is_last = node.ancestors().nth(2).is_some_and(|it| it.next_sibling().is_none());
                p.indent(INDENT, |p| {
                    if is_last { p.comments(Gap::Paragraph) } else { p.closing_comments() }
                });
            }
            BLOCK if parts.first().is_none_or(|it| it.kind() != BEGIN_KW) => {
                self.lines(p, parts, false)
            }
            BLOCK | REPEAT_STMT | TRY_STMT | ASM_STMT | CASE_ELSE | EXCEPT_PART | FINALLY_PART => {
                self.enclosing(p, kind, parts, 1)
            }
            INTERFACE_PART | IMPLEMENTATION_PART | INITIALIZATION_PART | FINALIZATION_PART => {
                self.lines(p, parts, false)
            }
            CONST_SECTION | TYPE_SECTION | VAR_SECTION | FIELD_SECTION => {
                let has_class = parts.first().is_some_and(|it| it.kind() == CLASS_KW);
                self.enclosing(p, kind, parts, 1 + usize::from(has_class));
                if parent != Some(FIELD_LIST) {
                    p.indent(INDENT, Printer::closing_comments);
                }
            }
            RECORD_TYPE | CLASS_TYPE | HELPER_TYPE | MEMBER_SECTION => self.members(p, kind, parts),
            CASE_STMT | VARIANT_PART => {
                self.enclosing(p, kind, parts, split_at(parts, &[OF_KW]).0.len() + 1)
            }
            FIELD_LIST if parent != Some(VARIANT) => self.lines(p, parts, false),
            PROC_DECL | FUNCTION_EXPR => self.procedure(p, kind, parts),
            LABELED_STMT => self.labelled(p, parts),
            IF_STMT => p.group(|p| self.conditional(p, parts, false)),
            IF_EXPR => {
                // A conditional expression that is assigned and needs several lines starts on a new
                // one, with `else` under `if`.
                let indent = if parent == Some(ASSIGN_STMT) { 0 } else { CONTINUATION };
                p.group(|p| p.indent(indent, |p| self.conditional_expression(p, parts)))
            }
            _ => self.inline(p, kind, parts),
        }
    }

    /// Prints parts one after another on a line. The last may be a statement.
    fn inline(self, p: &mut Printer<'_>, parent: SyntaxKind, parts: &[SyntaxElement]) {
        match parts.last() {
            // A simple statement stays on its heading's line only if both fit on one line.
            Some(last) if is_simple(last.kind()) => p.group(|p| self.spaced(p, parent, parts)),
            _ => self.spaced(p, parent, parts),
        }
    }

    fn spaced(self, p: &mut Printer<'_>, parent: SyntaxKind, parts: &[SyntaxElement]) {
        let Some(first) = parts.first() else { return };
        self.part(p, first);
        for pair in parts.windows(2) {
            let (left, right) = (&pair[0], &pair[1]);
            if right.kind().is_statement() {
                self.controlled(p, parent, right);
                continue;
            }
            // The body of an anonymous function starts on the line of its call.
            let spacing = match spacing::between(parent, left, right) {
                Spacing::Fill if right.kind() == FUNCTION_EXPR => Spacing::Space,
                Spacing::Tight
                    if right.kind() == SEMICOLON && self.is_empty_statement(left.kind()) =>
                {
                    Spacing::Space
                }
                spacing => spacing,
            };
            match spacing {
                // Names that each have a comment are aligned vertically.
                Spacing::Fill
                    if self.language == Language::Pascal
                        && matches!(parent, VAR_DECL | FIELD_DECL)
                        && p.has_comments() =>
                {
                    self.filled(p, 0, right)
                }
                Spacing::Fill => self.filled(p, CONTINUATION, right),
                Spacing::Space | Spacing::Tight => {
                    let gap = if spacing == Spacing::Tight { Gap::Tight } else { Gap::Space };
                    // Only a comment can break the line here.
                    if p.has_comments() {
                        p.indented_gap(CONTINUATION, gap);
                    } else {
                        p.gap(gap);
                    }
                    self.part(p, right);
                }
            }
        }
    }

    /// Whether a semicolon after this ends an empty statement.
    fn is_empty_statement(self, left: SyntaxKind) -> bool {
        self.language != Language::Blocks && left == SEMICOLON
    }

    fn filled(self, p: &mut Printer<'_>, indent: isize, part: &SyntaxElement) {
        p.group(|p| {
            p.indent(indent, |p| {
                p.gap(Gap::Line);
                p.group(|p| self.part(p, part));
            });
        });
    }

    /// A label is outdented on a line of its own, unless it names a block in Blocks.
    fn labelled(self, p: &mut Printer<'_>, parts: &[SyntaxElement]) {
        let (label, rest) = parts.split_at(split_at(parts, &[COLON]).0.len() + 1);
        if self.language == Language::Blocks && rest.first().is_some_and(|it| it.kind() == BLOCK) {
            return self.inline(p, LABELED_STMT, parts);
        }
        p.marked(Mark::Label, |p| self.inline(p, LABELED_STMT, label));
        for statement in rest {
            p.gap(Gap::NewLine);
            self.part(p, statement);
        }
    }

    /// The statement after `then`, `else`, `do` or a case's values.
    fn controlled(self, p: &mut Printer<'_>, parent: SyntaxKind, statement: &SyntaxElement) {
        let (gap, indent) = match statement.kind() {
            BLOCK if self.language == Language::Blocks => (Gap::Space, 0),
            BLOCK if parent != CASE_ARM => (Gap::NewLine, 0),
            kind if is_simple(kind)
                && (parent == CASE_ARM || self.language != Language::Pascal) =>
            {
                (Gap::Line, INDENT)
            }
            _ => (Gap::NewLine, INDENT),
        };
        p.indent(indent, |p| {
            p.gap(gap);
            self.part(p, statement);
        });
    }

    /// Each part on a line of its own, with the semicolon after it.
    fn lines(self, p: &mut Printer<'_>, parts: &[SyntaxElement], indents_routines: bool) {
        let mut is_after_routine = false;
        for (index, part) in parts.iter().enumerate() {
            let left = index.checked_sub(1).map(|index| &parts[index]);
            let is_routine = part.kind() == PROC_DECL
                && self.language == Language::Pascal
                && part
                    .parent()
                    .is_some_and(|it| !matches!(it.kind(), INTERFACE_PART | FIELD_LIST));
            let gap = match (left, part.kind()) {
                (None, _) => None,
                (Some(left), SEMICOLON | DOT) => Some(self.before_terminator(left, part)),
                _ if is_routine || is_after_routine => Some(Gap::BlankLine),
                (Some(left), right) if starts_paragraph(left.kind(), right) => Some(Gap::BlankLine),
                _ => Some(Gap::Paragraph),
            };
            is_after_routine = is_routine || is_after_routine && part.kind() == SEMICOLON;
            // The first part's indentation is that of the gap before it, which the caller printed.
            p.indent(if is_routine && indents_routines { INDENT } else { 0 }, |p| {
                gap.into_iter().for_each(|gap| p.gap(gap));
                self.part(p, part);
            });
        }
    }

    fn before_terminator(self, left: &SyntaxElement, terminator: &SyntaxElement) -> Gap {
        let has_empty_body = left
            .as_node()
            .and_then(SyntaxNode::last_child)
            .is_some_and(|last| last.text_range().is_empty());
        let is_tight = spacing::between(BLOCK, left, terminator) == Spacing::Tight;
        if is_tight && !has_empty_body && !self.is_empty_statement(left.kind()) {
            Gap::Tight
        } else {
            Gap::Space
        }
    }

    /// Prints the first parts as a head, then indented lines, then any closing part under the head.
    fn enclosing(
        self,
        p: &mut Printer<'_>,
        kind: SyntaxKind,
        parts: &[SyntaxElement],
        head: usize,
    ) {
        let (head, rest) = parts.split_at(head.min(parts.len()));
        let (inside, tail) =
            split_at(rest, &[END_KW, UNTIL_KW, CASE_ELSE, EXCEPT_PART, FINALLY_PART]);
        self.inline(p, kind, head);
        let is_bare = inside.is_empty() && !p.has_comments();
        p.indent(INDENT, |p| {
            if !inside.is_empty() {
                p.gap(Gap::NewLine);
                self.lines(p, inside, false);
            }
        });
        let first_comment = if inside.is_empty() { Gap::NewLine } else { Gap::Paragraph };
        let (otherwise, closing) = split_at(tail, &[END_KW, UNTIL_KW]);
        for last in [otherwise, closing].into_iter().filter(|last| !last.is_empty()) {
            p.indent(INDENT, |p| p.comments(first_comment));
            p.gap(if is_bare && self.language == Language::Blocks {
                Gap::Tight
            } else {
                Gap::NewLine
            });
            self.inline(p, kind, last);
        }
    }

    /// A type with members. Each `private` or the like stands under the type's name, as `end` does.
    fn members(self, p: &mut Printer<'_>, kind: SyntaxKind, parts: &[SyntaxElement]) {
        let (head, rest) = split_at(parts, &[L_BRACKET, FIELD_LIST, MEMBER_SECTION, END_KW]);
        self.inline(p, kind, head);
        let (guid, rest) = split_at(rest, &[FIELD_LIST, MEMBER_SECTION, END_KW]);
        if !guid.is_empty() {
            p.indent(INDENT, |p| {
                p.gap(Gap::NewLine);
                self.inline(p, kind, guid);
            });
        }
        for (index, part) in rest.iter().enumerate() {
            let gap = if index == 0 && guid.is_empty() { Gap::NewLine } else { Gap::Paragraph };
            match part.kind() {
                END_KW => {
                    p.indent(INDENT, |p| p.comments(gap));
                    p.gap(Gap::NewLine);
                    self.part(p, part);
                }
                MEMBER_SECTION => {
                    p.indent(INDENT, Printer::adjoining_comments);
                    p.gap(Gap::Paragraph);
                    self.part(p, part);
                }
                _ => p.indent(INDENT, |p| {
                    p.gap(gap);
                    self.part(p, part);
                }),
            }
        }
    }

    fn procedure(self, p: &mut Printer<'_>, kind: SyntaxKind, parts: &[SyntaxElement]) {
        let (heading, body) = split_at(parts, &[BODY]);
        p.group(|p| self.heading(p, kind, heading));
        let Some(body) = body.first().and_then(SyntaxElement::as_node) else { return };
        let (gap, indent) = match body.first_child().map_or(EMPTY, |first| first.kind()) {
            _ if self.language == Language::Blocks => (Gap::Space, 0),
            CODE_STMT => (Gap::Space, 0),
            PROC_DECL => (Gap::Paragraph, INDENT),
            first if first == BLOCK || self.language == Language::Pascal => (Gap::NewLine, 0),
            _ => (Gap::NewLine, INDENT),
        };
        let is_statement = self.language == Language::Algol60 && indent > 0;
        p.indented_gap(indent, gap);
        p.indent(if is_statement { indent } else { 0 }, |p| self.node(p, body));
    }

    /// ALGOL's value part and specifications stay on the heading's line if they fit. Otherwise each
    /// gets its own.
    fn heading(self, p: &mut Printer<'_>, kind: SyntaxKind, parts: &[SyntaxElement]) {
        let (head, rest) = split_at(parts, &[VALUE_PART, SPECIFICATION]);
        self.inline(p, kind, head);
        for part in rest.chunk_by(|_, next| next.kind() == SEMICOLON) {
            p.indent(CONTINUATION, |p| {
                p.gap(Gap::Line);
                self.inline(p, kind, part);
            });
        }
    }

    /// An `else if` continues the chain at the same indentation.
    fn conditional(self, p: &mut Printer<'_>, parts: &[SyntaxElement], is_chained: bool) {
        let (head, tail) = split_at(parts, &[ELSE_KW]);
        self.inline(p, IF_STMT, head);
        let Some(last) = tail.last() else { return };
        let next = last.as_node().filter(|last| last.kind() == IF_STMT);
        p.gap(match self.language {
            Language::Blocks if head.last().is_some_and(|branch| branch.kind() == BLOCK) => {
                Gap::Space
            }
            Language::Algol60 if !is_chained && next.is_none() => Gap::Line,
            _ => Gap::NewLine,
        });
        let Some(next) = next else { return self.inline(p, IF_STMT, tail) };
        p.token();
        p.gap(Gap::Space);
        self.conditional(p, &self::parts(next), true);
    }

    fn conditional_expression(self, p: &mut Printer<'_>, parts: &[SyntaxElement]) {
        let (head, tail) = split_at(parts, &[ELSE_KW, COLON]);
        self.inline(p, IF_EXPR, head);
        p.gap(Gap::Line);
        match tail.last().and_then(SyntaxElement::as_node).filter(|last| last.kind() == IF_EXPR) {
            Some(next) => {
                p.token();
                p.gap(Gap::Space);
                self.conditional_expression(p, &self::parts(next));
            }
            None => self.inline(p, ARG_LIST, tail),
        }
    }
}
