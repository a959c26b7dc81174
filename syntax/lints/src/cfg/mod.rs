//! The control-flow graph of one body. Its nodes are events such as reads, writes and calls.

mod branches;
mod build;
mod exceptions;
mod expressions;

use std::cell::Cell;
use std::ops::Range;

use blockscope_ir::{BlockId, Body, BodyId, DeclId, Span};

use crate::graph::Graph;
use crate::summary::{Call, SpanId, SpanTable, Subscript};

pub(crate) type NodeId = usize;

/// All searches together may visit each node about this often. The limit keeps the time linear for
/// a body with thousands of variables.
const VISITS_PER_NODE: usize = 400;

/// The nodes are in source order, and include those of in-line blocks.
#[derive(Default)]
pub(crate) struct Cfg {
    pub(crate) nodes: Vec<Node>,
    pub(crate) loops: Vec<Loop>,
    pub(crate) calls: Vec<Call>,
    pub(crate) subscripts: Vec<Subscript>,
    /// The constant bounds of each array, each time that it is allocated here.
    pub(crate) bounds: Vec<(DeclId, Vec<Bounds>)>,
    /// Each formal that an `if` tests, with the nodes of its two branches.
    pub(crate) guards: Vec<(DeclId, Range<NodeId>)>,
    /// The names that handlers give to their exceptions.
    pub(crate) handler_variables: Vec<DeclId>,
    spans: SpanTable,
    graph: Graph<Paths>,
    /// For each node, the number of the last search that visited it.
    visited: Vec<Cell<usize>>,
    searches: Cell<usize>,
    budget: Cell<usize>,
}

pub(crate) type Bounds = (Option<i64>, Option<i64>);

pub(crate) struct Node {
    pub(crate) event: Event,
    /// The innermost loop whose body it is in.
    pub(crate) in_loop: Option<usize>,
    /// Whether it is part of an actual called by name or of a switch, which may never be evaluated.
    pub(crate) is_deferred: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// No effect: paths split or join here.
    Join,
    /// Enters a block, whose variables are uninitialized.
    EnterBlock(BlockId),
    Statement(Span),
    Label(DeclId),
    /// Reads a variable or a part of it.
    Read(DeclId, Span),
    /// Copies a whole structure, which may be partly uninitialized.
    Copy(DeclId, Span),
    /// Assigns to a variable or a part of it.
    Write(DeclId, Span),
    /// Uses a procedure or a label as a value, so it may be called or jumped to from elsewhere.
    Escape(DeclId, Span),
    /// Lists a label as an element of a switch.
    SwitchElement(DeclId),
    /// One of [`Cfg::calls`].
    Call(usize),
    /// A side effect other than an assignment: input, output, a change to the heap, or a non-local
    /// jump.
    SideEffect,
    /// The procedure or program ends normally.
    Exit,
}

pub(crate) struct Loop {
    pub(crate) parent: Option<usize>,
    /// The variable, if the loop steps one.
    pub(crate) control: Option<DeclId>,
    pub(crate) span: Span,
    /// The procedures declared in its body.
    pub(crate) bodies: Vec<BodyId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Paths {
    /// The paths that some run probably takes.
    Likely,
    /// All paths that cannot be ruled out.
    Possible,
}

impl Cfg {
    pub(crate) const ENTRY: NodeId = 0;

    /// `has_nested` says whether there are procedures that could jump to the body's labels.
    pub(crate) fn of(body: &Body, has_nested: bool) -> Cfg {
        let mut cfg = build::build(body, has_nested);
        let count = cfg.nodes.len();
        cfg.visited = vec![Cell::new(0); count];
        cfg.budget = Cell::new(count * VISITS_PER_NODE);
        cfg
    }

    pub(crate) fn span(&self, site: SpanId) -> Span {
        self.spans.span(site)
    }

    pub(crate) fn events(&self) -> impl Iterator<Item = (NodeId, Event)> {
        self.nodes.iter().map(|node| node.event).enumerate()
    }

    pub(crate) fn successors(&self, node: NodeId, paths: Paths) -> impl Iterator<Item = NodeId> {
        let edges = self.graph.edges_from(node).iter();
        edges.filter(move |it| paths == Paths::Possible || it.value == paths).map(|edge| edge.to)
    }

    /// The loops around a node, the innermost first.
    pub(crate) fn loops_around(&self, node: NodeId) -> impl Iterator<Item = (usize, &Loop)> {
        std::iter::successors(self.nodes[node].in_loop, |&at| self.loops[at].parent)
            .map(|at| (at, &self.loops[at]))
    }

    /// Visits each node that is reachable from `starts`, and continues past it if `visit` returns
    /// true.
    ///
    /// Returns `None` if the body's budget is used up. Nothing may be concluded then.
    pub(crate) fn search(
        &self,
        starts: impl IntoIterator<Item = NodeId>,
        paths: Paths,
        mut visit: impl FnMut(NodeId, &Node) -> bool,
    ) -> Option<()> {
        self.searches.update(|count| count + 1);
        let mut pending: Vec<NodeId> = starts.into_iter().collect();
        while let Some(from) = pending.pop() {
            for next in self.successors(from, paths) {
                self.budget.set(self.budget.get().checked_sub(1)?);
                let is_new = self.visited[next].replace(self.searches.get()) != self.searches.get();
                if is_new && visit(next, &self.nodes[next]) {
                    pending.push(next);
                }
            }
        }
        Some(())
    }
}
