//! A unit's own syntax: its tree without the contents of the bodies nested in it.

use blockscope_tree::{SyntaxKind, SyntaxNode};
use rowan::{GreenNode, GreenNodeData, GreenToken, NodeOrToken};

/// A tree that counts as unchanged when only nested bodies have changed.
#[derive(Clone, Debug)]
pub struct Skeleton(pub(super) GreenNode);

impl Skeleton {
    /// The tree with each nested body cut down to one byte. Its offsets are the unit's spans.
    pub(crate) fn tree(&self) -> SyntaxNode {
        SyntaxNode::new_root(elide(&self.0).unwrap_or_else(|| self.0.clone()))
    }
}

impl PartialEq for Skeleton {
    fn eq(&self, other: &Skeleton) -> bool {
        is_same(&self.0, &other.0)
    }
}

pub(super) fn is_body(node: &GreenNodeData) -> bool {
    node.kind() == SyntaxKind::BODY.into()
}

/// Whether a body is ALGOL's `code`, which tells callers to look elsewhere.
fn is_code(body: &GreenNodeData) -> bool {
    body.children().next().is_some_and(|child| child.kind() == SyntaxKind::CODE_STMT.into())
}

fn is_same(left: &GreenNodeData, right: &GreenNodeData) -> bool {
    // Reparsing shares what it did not touch, so this is the usual way out.
    if std::ptr::eq(left, right) {
        return true;
    }
    left.kind() == right.kind()
        && left.children().len() == right.children().len()
        && left.children().zip(right.children()).all(|pair| match pair {
            (NodeOrToken::Node(a), NodeOrToken::Node(b)) => {
                if is_body(a) && is_body(b) {
                    is_code(a) == is_code(b)
                } else {
                    is_same(a, b)
                }
            }
            (NodeOrToken::Token(a), NodeOrToken::Token(b)) => a == b,
            _ => false,
        })
}

/// The node with the bodies below it cut down, or `None` if there are none.
fn elide(node: &GreenNodeData) -> Option<GreenNode> {
    let mut children: Option<Vec<_>> = None;
    for (at, child) in node.children().enumerate() {
        let NodeOrToken::Node(child) = child else { continue };
        let replacement = if is_body(child) {
            let placeholder = GreenToken::new(SyntaxKind::ELIDED.into(), "_");
            let contents = if is_code(child) {
                GreenNode::new(SyntaxKind::CODE_STMT.into(), [placeholder.into()]).into()
            } else {
                placeholder.into()
            };
            Some(GreenNode::new(child.kind(), [contents]))
        } else {
            elide(child)
        };
        if let Some(replacement) = replacement {
            let copy = || node.children().map(|child| child.to_owned()).collect();
            children.get_or_insert_with(copy)[at] = replacement.into();
        }
    }
    Some(GreenNode::new(node.kind(), children?))
}
