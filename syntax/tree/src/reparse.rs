//! Parsing again only the block that an edit is in.
//!
//! That gives the result of a full parse because a `begin … end` is read alike wherever it stands,
//! and its inside has no say in how the outside is read: lexers forget their state at both ends,
//! and grammars look past neither. Whatever breaks this rule marks the parse as entangled.

use rowan::{NodeOrToken, TextRange, TextSize};

use crate::SyntaxKind::{BEGIN_KW, BLOCK, END_KW};
use crate::engine::balance;
use crate::notation::{Goal, Notation};
use crate::{MAX_DEPTH, MAX_FILE_SIZE, Parse, SyntaxNode, parse};

impl Parse {
    /// Parses `new_text`, which is the old text with `replaced` (a range of the old text) changed.
    /// The result equals that of a full parse.
    pub fn reparse(&self, replaced: TextRange, new_text: &str) -> Parse {
        self.reparse_locally(replaced, new_text).unwrap_or_else(|| parse(new_text, self.options))
    }

    pub(crate) fn reparse_locally(&self, replaced: TextRange, new_text: &str) -> Option<Parse> {
        let root = self.syntax();
        if self.is_entangled
            || new_text.len() > MAX_FILE_SIZE
            || !root.text_range().contains_range(replaced)
            || Notation::detect(new_text, self.options) != self.notation
        {
            return None;
        }
        let (old_length, new_length) = (root.text_range().end(), TextSize::of(new_text));
        if new_length + replaced.len() < old_length {
            return None;
        }
        let moved = |offset| {
            if offset < replaced.end() { offset } else { offset + new_length - old_length }
        };

        let block =
            root.covering_element(replaced).ancestors().find(|node| surrounds(node, replaced))?;
        let old_range = block.text_range();
        let new_range = TextRange::new(old_range.start(), moved(old_range.end()));
        let parsed = self.notation.parse(new_text, new_range, Goal::Block).ok()?;
        let parsed_root = SyntaxNode::new_root(parsed.green);
        let new_block = parsed_root.first_child()?;
        let is_same_shape = parsed_root.text_range().len() == new_range.len()
            && new_block.text_range().len() == new_range.len()
            && ends(&new_block).is_some_and(|new| {
                Some(new.map(|end| end.len())) == ends(&block).map(|old| old.map(|end| end.len()))
            });
        // Near the limit of depth, only a full parse knows where it is passed.
        let is_shallow = block.ancestors().count() + parsed.height < MAX_DEPTH / 8;
        let old_kinds = block.descendants_with_tokens().map(|element| element.kind());
        if parsed.is_entangled
            || balance::count(old_kinds) != (0, 0)
            || !is_same_shape
            || !is_shallow
        {
            return None;
        }

        let is_outside = |anchor| anchor <= old_range.start() || anchor >= old_range.end();
        let outside = self.errors.iter().filter(|error| is_outside(error.anchor));
        let inside = parsed.errors.into_iter().filter(|error| error.anchor > old_range.start());
        let errors = outside.map(|error| error.clone().moved(moved)).chain(inside).collect();
        let green = block.replace_with(new_block.green().to_owned());
        Some(Parse { errors, green, ..*self }.with_sorted_errors())
    }
}

/// The ranges of a block's `begin` and `end`, if it has both.
fn ends(node: &SyntaxNode) -> Option<[TextRange; 2]> {
    match (node.kind(), node.first_child_or_token()?, node.last_child_or_token()?) {
        (BLOCK, NodeOrToken::Token(first), NodeOrToken::Token(last))
            if first.kind() == BEGIN_KW && last.kind() == END_KW =>
        {
            Some([first.text_range(), last.text_range()])
        }
        _ => None,
    }
}

/// Whether the edit is between a block's `begin` and `end`, touching neither.
fn surrounds(node: &SyntaxNode, edit: TextRange) -> bool {
    ends(node).is_some_and(|[begin, end]| begin.end() < edit.start() && edit.end() < end.start())
}
