//! Incremental parsing: taking declarations and statements from the old tree.
//!
//! A declaration or statement parses the same wherever it is, as long as its tokens and its
//! lookahead are unchanged and it has no syntax error. Error recovery can depend on distant text,
//! so the parser records each token at which it recovered, and never reuses a node that has one.

use rowan::{GreenNode, GreenNodeData, TextRange, TextSize};

use super::{Changes, Parser};
use crate::MAX_DEPTH;
use crate::SyntaxKind::{self, *};

/// How many tokens a grammar looks at after an item that has no syntax error, at most.
const LOOKAHEAD: usize = 3;

/// The tree from before an edit, and a cursor that moves forward through it.
pub(crate) struct OldTree<'t> {
    changes: Changes<'t>,
    /// The height of the whole tree.
    height: usize,
    /// The old offsets of the tokens at which the parser recovered from an error, in order.
    recoveries: &'t [TextSize],
    /// From the root down to the cursor.
    path: Vec<Level<'t>>,
}

struct Level<'t> {
    kind: SyntaxKind,
    children: rowan::Children<'t>,
    /// Where the next of the children starts.
    offset: TextSize,
}

impl<'t> Level<'t> {
    fn of(node: &'t GreenNodeData, offset: TextSize) -> Level<'t> {
        Level { kind: list_kind(node.kind().into()), children: node.children(), offset }
    }
}

impl<'t> OldTree<'t> {
    pub(crate) fn new(
        root: &'t GreenNode,
        height: usize,
        recoveries: &'t [TextSize],
        changes: Changes<'t>,
    ) -> OldTree<'t> {
        OldTree { changes, height, recoveries, path: vec![Level::of(root, 0.into())] }
    }

    /// The node that starts at an old offset as the child of a `parent`.
    fn find(&mut self, offset: TextSize, parent: SyntaxKind) -> Option<&'t GreenNodeData> {
        loop {
            let level = self.path.last_mut()?;
            let Some(child) = level.children.clone().next() else {
                self.path.pop();
                continue;
            };
            let range = TextRange::at(level.offset, child.text_len());
            let node = child.into_node().filter(|_| range.end() > offset);
            if range.start() > offset {
                return None;
            } else if range.start() == offset && level.kind == parent && node.is_some() {
                return node;
            }
            level.children.next();
            level.offset = range.end();
            self.path.extend(node.map(|node| Level::of(node, range.start())));
        }
    }

    fn has_recovery_in(&self, range: TextRange) -> bool {
        let first = self.recoveries.partition_point(|&at| at < range.start());
        self.recoveries.get(first).is_some_and(|&at| at <= range.end())
    }
}

/// Whether a node is an item of a list. A parent's other children can start where an item may.
fn is_item(node: &GreenNodeData) -> bool {
    match node.kind().into() {
        // A unit's own statements are a block without an `end`.
        BLOCK => node.children().next_back().is_some_and(|it| it.kind() == END_KW.into()),
        CONST_SECTION | TYPE_SECTION | VAR_SECTION => true,
        kind => kind.is_statement() || kind.is_declaration(),
    }
}

/// A unit's implementation has the same items as a body, and recovery moves them between the two.
fn list_kind(parent: SyntaxKind) -> SyntaxKind {
    if parent == IMPLEMENTATION_PART { BODY } else { parent }
}

impl Parser<'_> {
    /// Parses an item of a list with `rule`, unless the old tree has it as the child of a `parent`.
    /// No other rule may make a child of a `parent` from the same tokens.
    pub(crate) fn reuse_or(&mut self, parent: SyntaxKind, rule: impl FnOnce(&mut Self)) {
        if self.reuse(parent).is_none() {
            rule(self);
        }
    }

    fn reuse(&mut self, parent: SyntaxKind) -> Option<()> {
        let (start, in_recovery) = (self.token().start, self.in_recovery);
        // A reused node skips the check of `MAX_DEPTH`, so reuse only far below that limit.
        let old = self.old.as_mut().filter(|old| self.depth + old.height < MAX_DEPTH / 8)?;
        let old_start =
            old.changes.old_range(TextRange::empty(start)).filter(|_| !in_recovery)?.start();
        let node = old.find(old_start, list_kind(parent)).filter(|it| is_item(it))?;
        let height = old.height - old.path.len();

        let (tokens, end) = (&self.lexed.tokens, start + node.text_len());
        let unchanged = &self.lexed.unchanged;
        let unchanged_range = unchanged
            .get(unchanged.partition_point(|unchanged_range| unchanged_range.end() <= start))?;
        if unchanged_range.end() < end {
            return None;
        }
        // Finds the token after the node. A scan has fewer cache misses than a binary search.
        let skipped_chunks =
            tokens[self.current..].chunks_exact(8).take_while(|it| it[7].start < end);
        let search_start = self.current + 8 * skipped_chunks.count();
        let next =
            search_start + tokens[search_start..].iter().position(|token| token.start >= end)?;
        let mut ahead = tokens[next..].iter().filter(|token| !token.kind.is_trivia());
        let inspected = TextRange::new(start, ahead.nth(LOOKAHEAD)?.start);
        let is_reusable = unchanged_range.contains_range(inspected)
            && !old.has_recovery_in(TextRange::at(old_start, inspected.len()))
            && self.lexed.recoveries.borrow().range(start..=inspected.end()).next().is_none();
        is_reusable.then(|| self.bump_subtree(node.to_owned(), height, next))
    }
}
