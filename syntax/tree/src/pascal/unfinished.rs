//! Error recovery for a routine that has no statements yet.
//!
//! By the grammar, all the routines after an unfinished heading are nested in it, and the main
//! program's statements are its own. The parser reports that. This pass then moves them out again,
//! guided by indentation, so that they keep their meaning while the routine is being typed.

use rowan::{GreenNode, GreenNodeData, GreenToken, NodeOrToken, TextSize};

use crate::SyntaxKind::{self, *};
use crate::engine::{Parsed, is_blank};

type Element = NodeOrToken<GreenNode, GreenToken>;

pub(crate) fn end_unfinished_routines(text: &str, parsed: &mut Parsed) {
    if parsed.errors.is_empty() {
        return;
    }
    let mut pass = Pass { text, ends: Vec::new() };
    let paths: [&[_]; 2] = [&[PROGRAM, BODY], &[PROGRAM, BODY, IMPLEMENTATION_PART]];
    if let Some(root) =
        paths.iter().find_map(|it| pass.correct_body_at(&parsed.green, 0.into(), it))
    {
        parsed.green = root;
        parsed.reparse_data.recoveries.extend(pass.ends);
        parsed.reparse_data.recoveries.sort_unstable();
    }
}

struct Pass<'t> {
    text: &'t str,
    /// Where routines have been ended.
    ends: Vec<TextSize>,
}

impl Pass<'_> {
    /// A node with the body at the end of `path` corrected, if it needs to be.
    fn correct_body_at(
        &mut self,
        node: &GreenNodeData,
        start: TextSize,
        path: &[SyntaxKind],
    ) -> Option<GreenNode> {
        let Some((&kind, path)) = path.split_first() else {
            return Some(GreenNode::new(node.kind(), self.corrected_children(node, start)?));
        };
        let index = node.children().position(|child| child.kind() == kind.into())?;
        let start = start + node.children().take(index).map(|it| it.text_len()).sum::<TextSize>();
        let child = self.correct_body_at(node.children().nth(index)?.into_node()?, start, path)?;
        Some(node.replace_child(index, child.into()))
    }

    /// The children of a body that ends in a routine, with what does not belong to that routine
    /// moved after it.
    fn corrected_children(
        &mut self,
        body: &GreenNodeData,
        start: TextSize,
    ) -> Option<Vec<Element>> {
        let (routine, routine_start) = last_child(body, start, PROC_DECL)?;
        let (inner, inner_start) = last_child(routine, routine_start, BODY)?;
        let mut kept = (self.corrected_children(inner, inner_start))
            .unwrap_or_else(|| inner.children().map(|child| child.to_owned()).collect());

        let (indentation, mut end) = (self.indentation(routine_start)?, inner_start);
        let first_moved = kept.iter().position(|child| {
            end += child.text_len();
            child.kind() == PROC_DECL.into()
                && self.indentation(end - child.text_len()).is_some_and(|it| it <= indentation)
        })?;
        let is_significant = |child: &Element| !SyntaxKind::from(child.kind()).is_trivia();
        let moved = kept
            .split_off(kept[..first_moved].iter().rposition(is_significant).map_or(0, |at| at + 1));
        if kept.is_empty() {
            kept.push(GreenToken::new(EMPTY.into(), "").into());
        }
        let inner = GreenNode::new(BODY.into(), kept);
        self.ends.push(routine_start);
        let routine = routine.replace_child(routine.children().len() - 1, inner.into());
        let before = body.children().take(body.children().len() - 1).map(|it| it.to_owned());
        Some(before.chain([routine.into()]).chain(moved).collect())
    }

    /// How many blanks stand before an offset, if nothing else does on its line.
    fn indentation(&self, offset: TextSize) -> Option<usize> {
        let before = &self.text[..offset.into()];
        let rest = before.trim_end_matches(is_blank);
        (rest.is_empty() || rest.ends_with(['\n', '\r'])).then(|| before.len() - rest.len())
    }
}

/// A node's last child with its offset, if it is of this kind.
fn last_child(
    node: &GreenNodeData,
    start: TextSize,
    kind: SyntaxKind,
) -> Option<(&GreenNodeData, TextSize)> {
    let child = node.children().next_back()?.into_node().filter(|it| it.kind() == kind.into())?;
    Some((child, start + node.text_len() - child.text_len()))
}
