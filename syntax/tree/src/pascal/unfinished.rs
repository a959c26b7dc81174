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

    /// The children of a body, with what does not belong to an unfinished routine moved after it.
    fn corrected_children(
        &mut self,
        body: &GreenNodeData,
        start: TextSize,
    ) -> Option<Vec<Element>> {
        let (mut corrected, mut end) = (None::<Vec<Element>>, start);
        for (index, child) in body.children().enumerate() {
            let is_last = index + 1 == body.children().len();
            let routine = child.into_node().filter(|it| it.kind() == PROC_DECL.into());
            let parts = routine
                .filter(|it| is_last || lacks_statements(it))
                .and_then(|it| self.split(it, end));
            end += child.text_len();
            match (parts, &mut corrected) {
                (Some(parts), corrected) => {
                    let before = || body.children().take(index).map(|it| it.to_owned()).collect();
                    corrected.get_or_insert_with(before).extend(parts);
                }
                (None, Some(corrected)) => corrected.push(child.to_owned()),
                (None, None) => {}
            }
        }
        corrected
    }

    /// A routine without the routines that are not indented under it, and then those.
    fn split(&mut self, routine: &GreenNodeData, routine_start: TextSize) -> Option<Vec<Element>> {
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
        Some([routine.into()].into_iter().chain(moved).collect())
    }

    /// How many blanks stand before an offset, if nothing else does on its line.
    fn indentation(&self, offset: TextSize) -> Option<usize> {
        let before = &self.text[..offset.into()];
        let rest = before.trim_end_matches(is_blank);
        (rest.is_empty() || rest.ends_with(['\n', '\r'])).then(|| before.len() - rest.len())
    }
}

/// A method's heading ends an unfinished routine before it, which then has no statements.
fn lacks_statements(routine: &GreenNodeData) -> bool {
    let last = last_child(routine, 0.into(), BODY).and_then(|it| it.0.children().next_back());
    last.is_some_and(|it| !SyntaxKind::from(it.kind()).is_statement())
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
