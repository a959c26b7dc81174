//! Builds the control-flow graph of `try` statements.

use std::ops::Range;

use blockscope_ir::{Except, Finally, Try, TryClause};
use rustc_hash::FxHashSet;

use super::build::Builder;
use super::{Event, NodeId, Paths};

impl<'a> Builder<'a> {
    pub(super) fn try_statement(&mut self, try_stmt: &'a Try) {
        if let TryClause::OnUnwind(_) = try_stmt.clause {
            return self.statements(&try_stmt.body);
        }
        let (start, first_jump) = (self.push(Event::Join), self.jumps.len());
        self.statements(&try_stmt.body);
        let body = start..self.cfg.nodes.len();
        // An exception may come after any event. That also covers the paths from an inner `try`.
        let raised = self.node(Event::Join);
        body.clone().for_each(|node| self.edge(node, raised, Paths::Possible));
        match &try_stmt.clause {
            TryClause::Except(except) => self.except(except, raised),
            TryClause::Finally(finally) => self.finally(finally, body, raised, first_jump),
            TryClause::OnUnwind(_) => {}
        }
    }

    fn except(&mut self, except: &'a Except, raised: NodeId) {
        let mut ends = vec![self.current];
        for handler in &except.handlers {
            self.cfg.handler_variables.extend(handler.variable);
            ends.push(self.branch(raised, Paths::Likely, |this| this.statements(&handler.body)));
        }
        self.join(ends);
    }

    /// Its statements have one set of nodes, so the paths through them are mixed. The paths that
    /// only the mixing makes are possible, but not likely.
    fn finally(
        &mut self,
        finally: &'a Finally,
        body: Range<NodeId>,
        raised: NodeId,
        first_jump: usize,
    ) {
        let label = |node: NodeId| match self.cfg.nodes[node].event {
            Event::Label(label) => Some(label),
            _ => None,
        };
        let inner_labels: FxHashSet<_> = body.filter_map(label).collect();
        let exits = self.jumps.extract_if(first_jump.., |it| !inner_labels.contains(&it.1));
        let (exits, body_end) = (exits.collect::<Vec<_>>(), self.current);
        self.join(exits.iter().map(|it| it.0).chain([body_end, raised]));
        self.statements(&finally.body);
        self.jumps.extend(exits.into_iter().map(|(_, label)| (self.current, label)));
        if self.is_dead_end(body_end) {
            let last = self.current;
            self.end_path();
            self.edge(last, self.current, Paths::Possible);
        }
    }
}
