//! Features that need only the syntax tree: folding and selection ranges.

use blockscope_analysis::{Db, File};
use blockscope_ir::{TextRange, TextSize};
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::{NodeOrToken, SyntaxToken};

use crate::syntax::{child, closing_end, nodes_around, root, tokens_at};

/// Lines, counted from 0, of which all but the first can be hidden.
pub struct Fold {
    pub first_line: u32,
    pub last_line: u32,
    pub is_comment: bool,
}

/// The folds of one part of a source, in lines of its file. There is at most one for each first line.
pub fn folds(db: &dyn Db, file: File, part: usize) -> Vec<Fold> {
    let part = file.source(db).part(part);
    let lines = &part.file().lines;
    let mut found: Vec<Fold> = Vec::new();
    for element in root(db, file).descendants_with_tokens() {
        let is_comment = matches!(element.kind(), COMMENT | END_COMMENT | TRAILER);
        let is_foldable = matches!(
            element.kind(),
            BLOCK
                | PROC_DECL
                | CASE_STMT
                | REPEAT_STMT
                | RECORD_TYPE
                | CONST_SECTION
                | TYPE_SECTION
                | VAR_SECTION
                | USES_CLAUSE
                | INTERFACE_PART
                | IMPLEMENTATION_PART
        );
        if !is_comment && !is_foldable || !part.contains(element.text_range()) {
            continue;
        }
        let range = part.written(element.text_range());
        let first_line = lines.line_of(range.start());
        let mut last_line = lines.line_of(range.end() - range.len().min(1.into()));
        // The closing line stays visible, since an `else` or another block may follow on it.
        if let NodeOrToken::Node(node) = &element
            && (closing_end(node).is_some() || node.kind() == REPEAT_STMT)
        {
            last_line = last_line.saturating_sub(1);
        }
        if last_line > first_line && found.last().is_none_or(|it| it.first_line != first_line) {
            found.push(Fold { first_line, last_line, is_comment });
        }
    }
    found
}

/// The ranges of the token and the nodes around an offset, the innermost first.
pub fn selections(db: &dyn Db, file: File, offset: TextSize) -> Vec<TextRange> {
    let root = root(db, file);
    let rank = |token: &SyntaxToken| match token.kind() {
        WHITESPACE => 2,
        kind => u8::from(kind.is_punctuation()),
    };
    let token = tokens_at(&root, offset).min_by_key(rank);
    let innermost = token.as_ref().map_or(TextRange::empty(offset), SyntaxToken::text_range);
    let word = token.filter(|it| it.kind() != WHITESPACE).map(|_| innermost);
    let around = nodes_around(&root, innermost).map(|node| node.text_range());
    let mut ranges: Vec<_> = word.into_iter().chain(around).collect();
    ranges.dedup();
    ranges
}

/// The first token of a file's program or unit. A library has none.
pub fn program_start(db: &dyn Db, file: File) -> Option<TextRange> {
    Some(child(&root(db, file), PROGRAM)?.first_token()?.text_range())
}
