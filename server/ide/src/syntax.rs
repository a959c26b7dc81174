//! Helpers for navigating the syntax tree of any language.

use blockscope_analysis::{Db, File};
use blockscope_ir::{Source, TextRange, TextSize};
use blockscope_tree::{SyntaxKind, SyntaxNode, SyntaxToken};

pub(crate) fn root(db: &dyn Db, file: File) -> SyntaxNode {
    file.parse(db).syntax()
}

/// The token that holds the byte at an offset. Unlike `token_at_offset` this is a binary search.
pub(crate) fn token_after(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    let byte = TextRange::at(offset, 1.into());
    root.text_range().contains_range(byte).then(|| root.covering_element(byte).into_token())?
}

/// The token that holds the byte before an offset.
pub(crate) fn token_before(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    token_after(root, offset.checked_sub(1.into())?)
}

/// The tokens on either side of an offset, the following one first.
pub(crate) fn tokens_at(
    root: &SyntaxNode,
    offset: TextSize,
) -> impl Iterator<Item = SyntaxToken> + use<> {
    [token_after(root, offset), token_before(root, offset)].into_iter().flatten()
}

/// The tokens that start before an offset, the last first, without trivia.
pub(crate) fn tokens_before(
    root: &SyntaxNode,
    offset: TextSize,
) -> impl Iterator<Item = SyntaxToken> + use<> {
    std::iter::successors(token_before(root, offset), SyntaxToken::prev_token)
        .filter(|token| !token.kind().is_trivia() && token.kind() != SyntaxKind::EMPTY)
}

/// The tokens that overlap a range, trivia included.
pub(crate) fn tokens_in(
    root: &SyntaxNode,
    range: TextRange,
) -> impl Iterator<Item = SyntaxToken> + use<> {
    std::iter::successors(token_after(root, range.start()), SyntaxToken::next_token)
        .take_while(move |token| token.text_range().start() < range.end())
}

/// The nodes around a range, the innermost first.
pub(crate) fn nodes_around(
    root: &SyntaxNode,
    range: TextRange,
) -> impl Iterator<Item = SyntaxNode> + use<> {
    let range = range.intersect(root.text_range()).unwrap_or_default();
    root.covering_element(range).ancestors()
}

pub(crate) fn parent_kind(token: &SyntaxToken) -> Option<SyntaxKind> {
    token.parent().map(|parent| parent.kind())
}

pub(crate) fn child(node: &SyntaxNode, kind: SyntaxKind) -> Option<SyntaxNode> {
    node.children().find(|child| child.kind() == kind)
}

/// The token that opens a node, if it is one of its own.
pub(crate) fn opening_token(node: &SyntaxNode) -> Option<SyntaxToken> {
    node.first_child_or_token()?.into_token()
}

/// The `end` that closes a node.
pub(crate) fn closing_end(node: &SyntaxNode) -> Option<SyntaxToken> {
    node.last_child_or_token()?.into_token().filter(|token| token.kind() == SyntaxKind::END_KW)
}

/// The comment that follows an `end` on its line.
pub(crate) fn end_comment(end: &SyntaxToken) -> Option<SyntaxToken> {
    let is_gap = |token: &SyntaxToken| {
        matches!(token.kind(), SyntaxKind::WHITESPACE | SyntaxKind::SEMICOLON)
            && line_breaks(token.text()) == 0
    };
    let mut following = std::iter::successors(end.next_token(), SyntaxToken::next_token);
    following.find(|token| !is_gap(token)).filter(|token| token.kind().is_comment())
}

pub(crate) fn line_breaks(text: &str) -> usize {
    text.matches('\n').count().max(text.matches('\r').count())
}

/// The line of an offset as users count it, from 1.
pub(crate) fn line_number(source: &Source, offset: TextSize) -> u32 {
    source.origin(TextRange::empty(offset)).line() + 1
}

/// The white space with which an offset's line starts.
pub(crate) fn indentation(source: &Source, offset: TextSize) -> &str {
    let line = &source.text[source.lines.line_range(&source.text, source.lines.line_of(offset))];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// What ends the lines of a file.
pub(crate) fn line_ending(source: &Source) -> &str {
    let [first, second] = [0, 1].map(|line| source.lines.line_range(&source.text, line));
    let ending = &source.text[TextRange::new(first.end(), second.start())];
    if ending.is_empty() { "\n" } else { ending }
}
