//! Builds the control-flow graph from statements.

use blockscope_ir::{
    self as ir, BlockId, BlockKind, Body, DeclId, Declaration, DeclarationKind, Expr, ExprKind,
    Span, Stmt, StmtKind, Stop,
};
use rustc_hash::FxHashMap;

use super::branches::{SeenConditions, constant};
use super::{Cfg, Event, Loop, Node, NodeId, Paths};
use crate::graph::{Edge, Graph};

pub(super) struct Builder<'a> {
    pub(super) body: &'a Body,
    pub(super) cfg: Cfg,
    pub(super) current: NodeId,
    /// Whether the nodes being added belong to a thunk or a switch element, which may never run.
    pub(super) is_deferred: bool,
    /// A node with edges to every label that a call or a computed jump might reach.
    pub(super) indirect_jump: NodeId,
    pub(super) switches: FxHashMap<DeclId, &'a [Expr]>,
    pub(super) conditions: SeenConditions,
    /// Whether an operation that can fail for some values has been met.
    pub(super) can_fail: bool,
    /// The variables that this statement tests with `IsSet`. Their reads are guarded by that test.
    pub(super) tested: Vec<DeclId>,
    /// The index in `cfg.loops` of the innermost loop around the current node.
    in_loop: Option<usize>,
    last_dead_end: NodeId,
    edges: Vec<Edge<Paths>>,
    /// Each direct jump with its label. Its edge is added once all labels have nodes.
    pub(super) jumps: Vec<(NodeId, DeclId)>,
}

/// `has_nested` says whether the body declares procedures, which could jump to its labels.
pub(super) fn build(body: &Body, has_nested: bool) -> Cfg {
    let mut builder = Builder {
        body,
        cfg: Cfg::default(),
        current: Cfg::ENTRY,
        is_deferred: false,
        indirect_jump: Cfg::ENTRY,
        switches: FxHashMap::default(),
        conditions: SeenConditions::default(),
        can_fail: false,
        tested: Vec::new(),
        in_loop: None,
        last_dead_end: Cfg::ENTRY,
        edges: Vec::new(),
        jumps: Vec::new(),
    };
    builder.node(Event::Join);
    builder.indirect_jump = builder.node(Event::Join);
    let is_entry =
        |kind| matches!(kind, BlockKind::Program | BlockKind::Unit | BlockKind::Procedure(_));
    if let Some((id, _)) = body.blocks().find(|(_, block)| is_entry(block.kind)) {
        builder.block(id);
    }
    builder.push(Event::Exit);
    builder.connect_labels(has_nested);
    Cfg { graph: Graph::new(builder.cfg.nodes.len(), builder.edges), ..builder.cfg }
}

impl<'a> Builder<'a> {
    pub(super) fn local(&self, id: DeclId) -> Option<&'a Declaration> {
        let declarations = &self.body.declarations;
        declarations.find(id).map(|it| &**it)
    }

    /// Adds a node without predecessors.
    pub(super) fn node(&mut self, event: Event) -> NodeId {
        self.cfg.nodes.push(Node { event, in_loop: self.in_loop, is_deferred: self.is_deferred });
        self.cfg.nodes.len() - 1
    }

    pub(super) fn edge(&mut self, from: NodeId, to: NodeId, paths: Paths) {
        self.edges.push(Edge { from, to, value: paths });
    }

    pub(super) fn push(&mut self, event: Event) -> NodeId {
        let node = self.node(event);
        self.edge(self.current, node, Paths::Likely);
        self.current = node;
        node
    }

    /// Continues at a node without predecessors, as after a jump.
    pub(super) fn end_path(&mut self) {
        self.current = self.node(Event::Join);
        self.last_dead_end = self.current;
    }

    /// Whether a node has no predecessor, as after a jump.
    pub(super) fn is_dead_end(&self, node: NodeId) -> bool {
        self.last_dead_end == node
    }

    /// Builds one branch from `fork`, and returns its last node.
    pub(super) fn branch(
        &mut self,
        fork: NodeId,
        paths: Paths,
        build: impl FnOnce(&mut Self),
    ) -> NodeId {
        self.current = self.node(Event::Join);
        self.edge(fork, self.current, paths);
        build(self);
        self.current
    }

    pub(super) fn join(&mut self, ends: impl IntoIterator<Item = NodeId>) {
        self.current = self.node(Event::Join);
        ends.into_iter().for_each(|end| self.edge(end, self.current, Paths::Likely));
    }

    fn connect_labels(&mut self, has_nested: bool) {
        let (mut labels, mut address_taken) = (FxHashMap::default(), Vec::new());
        for (node, event) in self.cfg.events() {
            match event {
                Event::Label(label) => _ = labels.insert(label, node),
                Event::Escape(label, _) | Event::SwitchElement(label) => address_taken.push(label),
                _ => {}
            }
        }
        if has_nested {
            address_taken = labels.keys().copied().collect();
        }
        address_taken.retain(|&label| self.local(label).is_some_and(|it| !it.is_internal()));
        for &to in address_taken.iter().filter_map(|label| labels.get(label)) {
            self.edge(self.indirect_jump, to, Paths::Possible);
        }
        for (from, label) in std::mem::take(&mut self.jumps) {
            labels.get(&label).into_iter().for_each(|&to| self.edge(from, to, Paths::Likely));
        }
    }

    pub(super) fn block(&mut self, id: BlockId) {
        let block = &self.body.blocks[id.index as usize];
        self.push(Event::EnterBlock(id));
        let declarations = block.declarations.iter().filter_map(|&id| self.local(id));
        let bodies: Vec<_> = declarations.filter_map(Declaration::body).collect();
        let mut around = self.in_loop.filter(|_| !bodies.is_empty());
        while let Some(at) = around {
            self.cfg.loops[at].bodies.extend(&bodies);
            around = self.cfg.loops[at].parent;
        }
        self.statements(&block.body);
    }

    pub(super) fn statements(&mut self, statements: &'a [Stmt]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a Stmt) {
        match &statement.kind {
            StmtKind::Stop(Stop::Statement) => {
                self.tested.clear();
                self.push(Event::Statement(statement.span));
            }
            StmtKind::Stop(_) | StmtKind::Unset(_) | StmtKind::Declare(_) => {}
            StmtKind::Assign { targets, value } => {
                let roots: Vec<_> = targets.iter().map(|target| self.place(target)).collect();
                self.expression(value);
                targets.iter().for_each(|target| self.note_reallocation(target, Some(value)));
                roots.into_iter().zip(targets).for_each(|(root, it)| self.write(root, it.span));
            }
            StmtKind::Evaluate(value) | StmtKind::Yield(value) => self.expression(value),
            StmtKind::If { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise);
            }
            StmtKind::Case { selector, arms, otherwise } => {
                self.expression(selector);
                let fork = self.current;
                let arms = arms.iter().map(|arm| (&arm.body, Paths::Likely));
                // The arms of a case statement usually cover every value that it is given.
                let rest = otherwise.iter().map(|it| (it, likely_if(!it.is_empty())));
                let branches = arms.chain(rest);
                let ends =
                    branches.map(|(body, it)| self.branch(fork, it, |this| this.statements(body)));
                let ends: Vec<_> = ends.collect();
                self.join(ends);
            }
            StmtKind::Loop(loop_stmt) => self.loop_statement(loop_stmt, statement.span),
            StmtKind::ForRange { variable, from, to, body, .. } => {
                self.expression(from);
                self.expression(to);
                let header = self.cfg.nodes.len();
                self.write(Some(*variable), statement.span);
                let last = self.loop_body(header, Some(*variable), statement.span, body);
                self.edge(last, header, Paths::Likely);
                self.join([last]);
                self.edge(header, self.current, Paths::Possible);
            }
            StmtKind::Enter(block) => self.block(*block),
            StmtKind::Label(label) => _ = self.push(Event::Label(*label)),
            StmtKind::Goto(target) => self.jump(target),
            StmtKind::Switch { switch, elements } => {
                self.switches.insert(*switch, elements);
                // A label that is an element of a switch is named here, but jumped to elsewhere.
                for element in elements {
                    self.deferred(|this| match element.kind {
                        ExprKind::Closure(label) => _ = this.push(Event::SwitchElement(label)),
                        _ => this.expression(element),
                    });
                }
            }
            StmtKind::Allocate { arrays, bounds } => {
                bounds
                    .iter()
                    .flat_map(|(low, high)| [low, high])
                    .for_each(|it| self.expression(it));
                let known = |bound| constant(self.body, bound);
                let known: Vec<_> =
                    bounds.iter().map(|(low, high)| (known(low), known(high))).collect();
                self.cfg.bounds.extend(arrays.iter().map(|&array| (array, known.clone())));
            }
            // A write through the alias is a write to the place, so binding counts as one.
            StmtKind::Bind { place, .. } => {
                if let Some(place) = place {
                    let root = self.place(place);
                    self.write(root, place.span);
                }
            }
            StmtKind::CopyElements { target, source } => {
                self.expression(source);
                let root = self.array(target);
                self.write(root, target.span);
            }
            StmtKind::Dispose(pointer) => {
                self.expression(pointer);
                self.push(Event::SideEffect);
            }
            StmtKind::Fail { values, .. } => self.halt(values),
            StmtKind::Halt(value) | StmtKind::Raise(value) => self.halt(value.as_slice()),
            StmtKind::Try(try_stmt) => self.try_statement(try_stmt),
        }
    }

    /// `root` is the variable that the written place is part of, or `None` for the heap.
    pub(super) fn write(&mut self, root: Option<DeclId>, span: Span) {
        let is_result = root.is_some() && self.body.blocks[0].result == root;
        self.conditions.has_result |= is_result;
        self.push(root.map_or(Event::SideEffect, |variable| Event::Write(variable, span)));
    }

    fn halt(&mut self, values: &'a [Expr]) {
        values.iter().for_each(|value| self.expression(value));
        self.push(Event::SideEffect);
        self.end_path();
    }

    fn conditional(&mut self, condition: &'a Expr, then: &'a [Stmt], otherwise: &'a [Stmt]) {
        let first = self.cfg.nodes.len();
        self.expression(condition);
        let (fork, known) = (self.current, constant(self.body, condition));
        let covers_remaining_cases = self.conditions.covers_remaining_cases(self.body, condition);
        let may_be_false =
            known.map_or(!(covers_remaining_cases && otherwise.is_empty()), |it| it == 0);
        let ends = [
            self.branch(fork, likely_if(known != Some(0)), |this| this.statements(then)),
            self.branch(fork, likely_if(may_be_false), |this| this.statements(otherwise)),
        ];
        let branches = fork + 1..self.cfg.nodes.len();
        for node in first..=fork {
            if let Event::Read(name, _) = self.cfg.nodes[node].event
                && self
                    .local(name)
                    .is_some_and(|it| matches!(it.kind, DeclarationKind::Parameter(_)))
            {
                self.cfg.guards.push((name, branches.clone()));
            }
        }
        self.join(ends);
    }

    /// A loop usually runs at least once, so only the exit after its body is a likely path.
    fn loop_statement(&mut self, loop_stmt: &'a ir::Loop, span: Span) {
        let body_entry = self.node(Event::Join);
        // For each phase, the nodes of its loop header and its exit.
        let mut ends = Vec::new();
        for phase in &loop_stmt.phases {
            self.statements(&phase.start);
            let head = self.push(Event::Join);
            phase.test.iter().for_each(|test| self.expression(test));
            self.edge(self.current, body_entry, Paths::Likely);
            let (tested, next) = (self.current, self.node(Event::Join));
            self.edge(tested, next, Paths::Possible);
            ends.push((head, next));
            self.current = next;
        }
        let exit = self.current;
        let last = self.loop_body(body_entry, stepped_variable(loop_stmt), span, &loop_stmt.body);
        for (phase, (head, next)) in loop_stmt.phases.iter().zip(ends) {
            self.current = last;
            self.statements(&phase.after);
            phase.until.iter().for_each(|until| self.expression(until));
            let until = phase.until.as_ref().map_or(Some(0), |it| constant(self.body, it));
            let test = phase.test.as_ref().map_or(Some(1), |it| constant(self.body, it));
            self.edge(self.current, next, likely_if(until != Some(0) || test != Some(1)));
            if until != Some(1) {
                self.statements(&phase.advance);
                self.edge(self.current, head, Paths::Likely);
            }
        }
        self.join([exit]);
    }

    /// Builds a loop's body after `body_entry`, and returns its last node.
    fn loop_body(
        &mut self,
        body_entry: NodeId,
        control: Option<DeclId>,
        span: Span,
        body: &'a [Stmt],
    ) -> NodeId {
        let parent = self.in_loop.replace(self.cfg.loops.len());
        self.cfg.loops.push(Loop { parent, control, span, bodies: Vec::new() });
        let last = self.branch(body_entry, Paths::Likely, |this| this.statements(body));
        self.in_loop = parent;
        last
    }

    fn jump(&mut self, target: &'a Expr) {
        if let ExprKind::If { condition, then, otherwise } = &target.kind {
            self.expression(condition);
            let fork = self.current;
            let ends =
                [then, otherwise].map(|it| self.branch(fork, Paths::Likely, |this| this.jump(it)));
            return self.join(ends);
        }
        self.expression(target);
        if !matches!(target.kind, ExprKind::Closure(label) if self.local(label).is_some()) {
            self.push(Event::SideEffect);
        }
        let from = self.current;
        self.end_path();
        match target.kind {
            ExprKind::Closure(label) => self.jumps.push((from, label)),
            _ => self.edge(from, self.indirect_jump, Paths::Possible),
        }
        // A jump through a switch does nothing if the index is out of range.
        if matches!(target.kind, ExprKind::SwitchElement { .. } | ExprKind::Error) {
            self.edge(from, self.current, Paths::Possible);
        }
    }

    /// Builds code that is evaluated later or never, as a branch that may be skipped.
    pub(super) fn deferred(&mut self, build: impl FnOnce(&mut Self)) {
        let (fork, was_deferred) = (self.current, std::mem::replace(&mut self.is_deferred, true));
        let last = self.branch(fork, Paths::Likely, build);
        self.is_deferred = was_deferred;
        self.join([fork, last]);
    }
}

/// The induction variable: that of `step … until`, or the one assigned after each iteration.
fn stepped_variable(loop_stmt: &ir::Loop) -> Option<DeclId> {
    let is_step_until = |phase: &ir::Phase| {
        phase.test.as_ref().is_some_and(|it| matches!(it.kind, ExprKind::ForTest { .. }))
    };
    match (loop_stmt.control, &loop_stmt.phases[..]) {
        (Some(control), phases) => phases.iter().all(is_step_until).then_some(control),
        (None, [phase]) => match &phase.advance.last()?.kind {
            StmtKind::Assign { targets, .. } => targets.first()?.as_variable(),
            _ => None,
        },
        (None, _) => None,
    }
}

fn likely_if(is_likely: bool) -> Paths {
    if is_likely { Paths::Likely } else { Paths::Possible }
}
