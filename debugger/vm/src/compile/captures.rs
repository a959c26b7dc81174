//! Closure conversion, for a language whose procedures can outlive their frames.
//!
//! This is the method of Davie's textbook: flat closures with boxed variables. A procedure
//! *escapes* if it is used as a value, or is used by an escaping procedure that it is not nested
//! in. Its closure captures the addresses of its free variables, and only those variables are moved
//! to the heap. Other procedures follow static links as usual. The program's own variables are
//! never captured, since its frame is always there.

use blockscope_ir::visit::{self, Node};
use blockscope_ir::{
    Actual, Argument, BlockId, BlockKind, DeclId, DeclarationKind, ExprKind, Mode, Place,
    PlaceKind, Program, StmtKind,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::bytecode::Capture;

#[derive(Default)]
pub(super) struct Captures {
    by_procedure: FxHashMap<BlockId, Vec<Capture>>,
    /// The union of all captures.
    all: FxHashSet<Capture>,
}

impl Captures {
    pub(super) fn of(program: &Program) -> Captures {
        let mut analysis = Analysis::new(program);
        for (id, block) in program.blocks() {
            visit::walk(&block.body, &mut |node| analysis.visit(id, node));
        }
        analysis.propagate();
        analysis.finish()
    }

    /// Empty unless the block is the body of an escaping procedure.
    pub(super) fn captures_of(&self, body: BlockId) -> &[Capture] {
        self.by_procedure.get(&body).map_or(&[], Vec::as_slice)
    }

    pub(super) fn is_boxed(&self, variable: DeclId) -> bool {
        self.all.contains(&Capture::Variable(variable))
    }

    pub(super) fn needs_identity(&self, block: BlockId) -> bool {
        self.all.contains(&Capture::Frame(block))
    }
}

struct Analysis<'a> {
    program: &'a Program,
    /// The free variables and frames of each procedure, in the order in which they were found.
    free: FxHashMap<BlockId, Vec<Capture>>,
    recorded: FxHashSet<(BlockId, Capture)>,
    /// New entries of `free` that have yet to be propagated to the procedure's users.
    worklist: Vec<(BlockId, Capture)>,
    /// The blocks in which each procedure is named.
    users: FxHashMap<BlockId, Vec<BlockId>>,
    /// The references to each procedure, minus its direct calls.
    uses_as_value: FxHashMap<BlockId, i64>,
    /// The variables that a reference or an alias may stand for.
    address_taken: Vec<DeclId>,
}

impl<'a> Analysis<'a> {
    fn new(program: &'a Program) -> Analysis<'a> {
        Analysis {
            program,
            free: FxHashMap::default(),
            recorded: FxHashSet::default(),
            worklist: Vec::new(),
            users: FxHashMap::default(),
            uses_as_value: FxHashMap::default(),
            address_taken: Vec::new(),
        }
    }

    fn visit(&mut self, block: BlockId, node: Node<'_>) {
        match node {
            Node::Place(Place { kind: PlaceKind::Variable(id), .. }) => {
                self.use_variable(block, *id)
            }
            Node::Stmt(statement) => match &statement.kind {
                StmtKind::ForRange { variable, .. } => self.use_variable(block, *variable),
                StmtKind::Bind { place: Some(place), .. } => {
                    self.address_taken.extend(root_variable(place))
                }
                _ => {}
            },
            Node::Expr(expr) => match &expr.kind {
                ExprKind::NamedConstant(id) => self.use_frame_of(block, *id),
                ExprKind::Closure(id) => {
                    if let Some(body) = self.nested_body(*id) {
                        self.use_frame_of(block, *id);
                        self.users.entry(body).or_default().push(block);
                        *self.uses_as_value.entry(body).or_default() += 1;
                    }
                }
                ExprKind::Call(call) => {
                    if let ExprKind::Closure(id) = call.callee.kind
                        && let Some(body) = self.nested_body(id)
                    {
                        *self.uses_as_value.entry(body).or_default() -= 1;
                    }
                    self.address_taken.extend(call.arguments.iter().filter_map(|it| match it {
                        Argument::Reference(place) => root_variable(place),
                        Argument::Name(Actual::Simple { value, .. }) => value.as_variable(),
                        _ => None,
                    }));
                }
                _ => {}
            },
            Node::Place(_) => {}
        }
    }

    /// The body of a procedure, unless it is declared at the outermost level and so needs no
    /// captures.
    fn nested_body(&self, id: DeclId) -> Option<BlockId> {
        let DeclarationKind::Routine(Some(body)) = self.program.declaration(id).kind else {
            return None;
        };
        let block = self.program.contains(body.body).then(|| self.program.block(body))?;
        (matches!(block.kind, BlockKind::Procedure(_)) && self.is_local_block(block.parent?))
            .then_some(body)
    }

    /// Whether a block's frames can end before the program does.
    fn is_local_block(&self, block: BlockId) -> bool {
        self.program.contains(block.body)
            && !matches!(self.program.block(block).kind, BlockKind::Program | BlockKind::File)
    }

    fn use_variable(&mut self, block: BlockId, id: DeclId) {
        self.use_frame_of(block, id);
        if self.program.declaration(id).kind != DeclarationKind::Own {
            self.add_free(block, Capture::Variable(id));
        }
    }

    fn use_frame_of(&mut self, block: BlockId, id: DeclId) {
        self.add_free(block, Capture::Frame(self.program.declaration(id).block));
    }

    /// Adds a capture to every procedure between the block that uses it and the block that owns it.
    fn add_free(&mut self, user: BlockId, capture: Capture) {
        let owner = match capture {
            Capture::Frame(block) => block,
            Capture::Variable(id) => self.program.declaration(id).block,
        };
        for body in self.procedures_between(user, owner) {
            if self.recorded.insert((body, capture)) {
                self.free.entry(body).or_default().push(capture);
                self.worklist.push((body, capture));
            }
        }
    }

    fn procedures_between(&self, inner: BlockId, outer: BlockId) -> Vec<BlockId> {
        if !self.is_local_block(outer) {
            return Vec::new();
        }
        std::iter::successors(Some(inner), |&id| self.program.block(id).parent)
            .take_while(|&id| id != outer)
            .filter(|&id| matches!(self.program.block(id).kind, BlockKind::Procedure(_)))
            .collect()
    }

    /// Iterates to a fixed point: a block that refers to a procedure also needs what that one
    /// needs.
    fn propagate(&mut self) {
        let users = std::mem::take(&mut self.users);
        while let Some((body, capture)) = self.worklist.pop() {
            for &user in users.get(&body).into_iter().flatten() {
                self.add_free(user, capture);
            }
        }
        self.users = users;
    }

    fn escaping(&self) -> FxHashSet<BlockId> {
        // For each procedure, the procedures outside it that it refers to.
        let mut refers_to: FxHashMap<BlockId, Vec<BlockId>> = FxHashMap::default();
        for (&body, users) in &self.users {
            let Some(parent) = self.program.block(body).parent else { continue };
            for enclosing in users.iter().flat_map(|&user| self.procedures_between(user, parent)) {
                refers_to.entry(enclosing).or_default().push(body);
            }
        }
        let values = self.uses_as_value.iter().filter(|&(_, &count)| count > 0);
        let mut worklist: Vec<_> = values.map(|(&body, _)| body).collect();
        let mut escaping = FxHashSet::default();
        while let Some(body) = worklist.pop() {
            if escaping.insert(body) {
                worklist.extend(refers_to.get(&body).into_iter().flatten());
            }
        }
        escaping
    }

    fn finish(self) -> Captures {
        let mut captures = Captures::default();
        for body in self.escaping() {
            let Some(parent) = self.program.block(body).parent.map(Capture::Frame) else {
                continue;
            };
            let free = self.free.get(&body).into_iter().flatten().copied();
            let captured: Vec<_> =
                [parent].into_iter().chain(free.filter(|&it| it != parent)).collect();
            captures.all.extend(&captured);
            captures.by_procedure.insert(body, captured);
        }
        // A captured reference may point to any variable whose address is taken, so box all of
        // those.
        let captures_reference = captures.all.iter().any(|capture| {
            matches!(capture, Capture::Variable(id) if matches!(
                self.program.declaration(*id).kind,
                DeclarationKind::Alias | DeclarationKind::Parameter(Mode::Reference)
            ))
        });
        if captures_reference {
            let is_local = |id: &DeclId| self.is_local_block(self.program.declaration(*id).block);
            let variables = self.address_taken.iter().copied().filter(is_local);
            captures.all.extend(variables.map(Capture::Variable));
        }
        captures
    }
}

/// The variable whose own cells include a place.
pub(super) fn root_variable(place: &Place) -> Option<DeclId> {
    match &place.kind {
        PlaceKind::Variable(id) => Some(*id),
        PlaceKind::Element { array: aggregate, .. }
        | PlaceKind::Field { record: aggregate, .. }
        | PlaceKind::Seq(_, aggregate) => root_variable(aggregate),
        PlaceKind::Subscript { .. } | PlaceKind::Deref(_) => None,
    }
}
