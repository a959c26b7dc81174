//! Builds green trees bottom up.
//!
//! rowan's own builder rehashes whole subtrees as its cache grows, which is quadratic for deep
//! ones. This one shares only what repeats most, tokens and nodes of one token, in a fixed table.

use std::hash::BuildHasher;

use rowan::{GreenNode, GreenToken, NodeOrToken};
use rustc_hash::FxBuildHasher;

use crate::SyntaxKind;

pub(super) struct Builder {
    /// The children of the nodes that are still open, each with its height.
    children: Vec<(NodeOrToken<GreenNode, GreenToken>, usize)>,
    shared: Vec<Option<Shared>>,
}

#[derive(Clone)]
struct Shared {
    token: GreenToken,
    /// The node that last wrapped just this token.
    node: Option<GreenNode>,
}

impl Builder {
    pub(super) fn new(token_count: usize) -> Builder {
        let slots = token_count.min(1 << 13).next_power_of_two();
        Builder { children: Vec::new(), shared: vec![None; slots] }
    }

    pub(super) fn position(&self) -> usize {
        self.children.len()
    }

    fn share(&mut self, kind: SyntaxKind, text: &str) -> &mut Shared {
        let index = FxBuildHasher.hash_one(text.as_bytes()) as usize & (self.shared.len() - 1);
        let slot = &mut self.shared[index];
        slot.take_if(|shared| shared.token.kind() != kind.into() || shared.token.text() != text);
        slot.get_or_insert_with(|| Shared { token: GreenToken::new(kind.into(), text), node: None })
    }

    pub(super) fn token(&mut self, kind: SyntaxKind, text: &str) {
        let token = self.share(kind, text).token.clone();
        self.children.push((token.into(), 0));
    }

    /// Adds a node that holds one token.
    pub(super) fn leaf(&mut self, node_kind: SyntaxKind, kind: SyntaxKind, text: &str) {
        let Shared { token, node } = self.share(kind, text);
        node.take_if(|node| node.kind() != node_kind.into());
        let node =
            node.get_or_insert_with(|| GreenNode::new(node_kind.into(), [token.clone().into()]));
        let node = node.clone();
        self.children.push((node.into(), 1));
    }

    /// Wraps all that was added since `position`, but for leading trivia, and returns the height of
    /// the node. Where nothing was added there is no node.
    pub(super) fn wrap(&mut self, position: usize, kind: SyntaxKind) -> usize {
        let is_solid = |(child, _): &(NodeOrToken<GreenNode, GreenToken>, usize)| {
            child.as_token().is_none_or(|token| !SyntaxKind::from(token.kind()).is_trivia())
        };
        let Some(trivia) = self.children[position..].iter().position(is_solid) else { return 0 };
        let (node, height) = self.take(position + trivia, kind);
        self.children.push((node.into(), height));
        height
    }

    /// Makes a node of all that was added since `position`, and returns it with its height.
    pub(super) fn take(&mut self, position: usize, kind: SyntaxKind) -> (GreenNode, usize) {
        let height = self.children[position..].iter().map(|&(_, height)| height).max();
        let children = self.children.drain(position..).map(|(child, _)| child);
        (GreenNode::new(kind.into(), children), height.unwrap_or(0) + 1)
    }
}
