//! What the rest of the program needs to know of a unit. It holds no offsets, so most edits leave
//! it as it was.

use std::sync::Arc;

use blockscope_analysis::{Body, Role, Target};
use blockscope_ir::{BlockId, BlockKind, DeclId, Declaration, DeclarationKind, Mode, Unit, UnitId};
use blockscope_tree::{SyntaxKind, SyntaxNode};
use rustc_hash::FxHashSet;

use crate::flow::{Bounds, Event, Flow, Paths};
use crate::rules::assignment_to_expression::{self, Guard};
use crate::rules::costly_name_parameter::{self, Evaluation};
use crate::rules::dependent_name_parameters::{self, Hazard};
use crate::rules::jump_into_for::{self, InnerLabel};
use crate::rules::unused_declaration;

/// A place in a unit's text, by its number in a table that is kept apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Site(pub(crate) u32);

#[derive(PartialEq)]
pub(crate) struct Summary {
    pub(crate) id: UnitId,
    pub(crate) parent: Option<UnitId>,
    pub(crate) kind: BlockKind,
    pub(crate) declarations: Vec<Arc<Declaration>>,
    /// The parent of each block.
    pub(crate) blocks: Vec<Option<BlockId>>,
    /// Whether its code is written elsewhere.
    pub(crate) is_stub: bool,
    pub(crate) has_errors: bool,
    /// The names that its text uses, other than to declare them.
    pub(crate) mentions: Vec<DeclId>,
    /// The first of each kind for each name.
    pub(crate) uses: Vec<Use>,
    pub(crate) calls: Vec<Call>,
    /// Whether it changes something that is no variable.
    pub(crate) acts: bool,
    pub(crate) may_return: bool,
    /// What it reads for certain, before anything could have assigned it.
    pub(crate) first_reads: Vec<DeclId>,
    pub(crate) subscripts: Vec<Subscript>,
    pub(crate) bounds: Vec<(DeclId, Vec<Bounds>)>,
    pub(crate) evaluations: Vec<Evaluation>,
    pub(crate) guards: Vec<Guard>,
    pub(crate) hazards: Vec<Hazard>,
    pub(crate) inner_labels: Vec<InnerLabel>,
}

/// Compares by address first, since nearly all of a file's summaries outlive an edit.
#[derive(Clone)]
pub(crate) struct SharedSummary(pub(crate) Arc<Summary>);

impl PartialEq for SharedSummary {
    fn eq(&self, other: &SharedSummary) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Use {
    pub(crate) name: DeclId,
    pub(crate) kind: UseKind,
    pub(crate) site: Site,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum UseKind {
    Read,
    Write,
    /// An error hides what is done with it.
    Unknown,
    Take,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Call {
    /// The procedure, or the formal or variable that holds it.
    pub(crate) callee: Option<DeclId>,
    pub(crate) actuals: Vec<Actual>,
    /// The variables that the loops around it step.
    pub(crate) controls: Vec<DeclId>,
    pub(crate) site: Site,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Actual {
    pub(crate) form: Form,
    /// What it names, or the variable that it is a part of.
    pub(crate) root: Option<DeclId>,
    /// The variables that each evaluation reads, besides `root`.
    pub(crate) reads: Vec<DeclId>,
    /// The procedures that it calls or names.
    pub(crate) runs: Vec<DeclId>,
    /// Whether it changes something itself.
    pub(crate) acts: bool,
    pub(crate) can_fail: bool,
    pub(crate) site: Site,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// Passed by value.
    Copied,
    /// Passed in any way.
    Constant,
    /// A declared procedure.
    Routine,
    /// A place that stays the same for the whole call.
    Variable,
    /// A place that is found again at each use.
    Element,
    /// A value that is worked out again at each use.
    Expression,
}

impl Form {
    pub(crate) fn is_place(self) -> bool {
        matches!(self, Form::Variable | Form::Element)
    }
}

/// A constant subscript that is not known to be in order.
#[derive(Clone, PartialEq)]
pub(crate) struct Subscript {
    pub(crate) array: DeclId,
    pub(crate) dimension: usize,
    pub(crate) value: i64,
    /// If they are part of the array's type.
    pub(crate) bounds: Option<(i64, i64)>,
    pub(crate) site: Site,
}

impl Summary {
    pub(crate) fn of(
        body: &Body,
        tree: &SyntaxNode,
        parent: Option<UnitId>,
        flow: &mut Flow,
    ) -> Summary {
        let unit = &*body.unit;
        let mut may_return = false;
        let search = flow.search([Flow::ENTRY], Paths::Possible, |_, node| {
            may_return |= node.event == Event::Exit;
            true
        });
        let acts = flow.events().any(|(_, event)| event == Event::Act);
        Summary {
            id: unit.id,
            parent,
            kind: unit.blocks[0].kind,
            declarations: unit.declarations.clone(),
            blocks: unit.blocks.iter().map(|block| block.parent).collect(),
            is_stub: tree.children().any(|child| child.kind() == SyntaxKind::CODE_STMT),
            has_errors: !body.findings.is_empty(),
            mentions: unused_declaration::mentions(body, tree),
            uses: uses(body, flow),
            acts,
            may_return: may_return || search.is_none(),
            first_reads: first_reads(unit, flow),
            evaluations: costly_name_parameter::evaluations(unit, flow),
            guards: assignment_to_expression::guards(unit, flow),
            hazards: dependent_name_parameters::hazards(unit, flow),
            inner_labels: jump_into_for::inner_labels(flow),
            calls: flow.calls.clone(),
            subscripts: flow.subscripts.clone(),
            bounds: flow.bounds.clone(),
        }
    }

    /// What it calls or takes as a value, some perhaps more than once.
    pub(crate) fn routines(&self) -> impl Iterator<Item = DeclId> {
        let taken = self.uses.iter().filter(|it| it.kind == UseKind::Take).map(|it| it.name);
        self.calls.iter().filter_map(|call| call.callee).chain(taken)
    }

    /// The procedure whose body it is.
    pub(crate) fn routine(&self) -> Option<DeclId> {
        match self.kind {
            BlockKind::Procedure(routine) => Some(routine),
            _ => None,
        }
    }
}

fn uses(body: &Body, flow: &mut Flow) -> Vec<Use> {
    let events = flow.events().filter_map(|(_, event)| match event {
        Event::Read(name, span) | Event::Copy(name, span) => Some((name, UseKind::Read, span)),
        Event::Write(name, span) => Some((name, UseKind::Write, span)),
        Event::Take(name, span) => Some((name, UseKind::Take, span)),
        _ => None,
    });
    let doubtful = body.occurrences.iter().filter(|_| !body.findings.is_empty());
    let doubtful = doubtful.filter_map(|occurrence| match (occurrence.target, occurrence.role) {
        (_, Role::Declaration | Role::Specification) | (Target::Standard(_), _) => None,
        (Target::Declared(name), _) => Some((name, UseKind::Unknown, occurrence.span)),
    });
    let mut seen = FxHashSet::default();
    let first: Vec<_> = events.chain(doubtful).filter(|it| seen.insert((it.0, it.1))).collect();
    first.into_iter().map(|(name, kind, span)| Use { name, kind, site: flow.site(span) }).collect()
}

/// Follows the code up to its first call or branch.
fn first_reads(unit: &Unit, flow: &Flow) -> Vec<DeclId> {
    let (mut reads, mut seen) = (Vec::new(), FxHashSet::default());
    flow.search([Flow::ENTRY], Paths::Possible, |at, node| {
        match node.event {
            Event::Read(name, _) if name.unit != unit.id || is_shared_formal(unit, name) => {
                reads.extend(seen.insert(name).then_some(name));
            }
            Event::Write(name, _) => _ = seen.insert(name),
            Event::Call(_) => return false,
            _ => {}
        }
        flow.successors(at, Paths::Possible).count() == 1
    });
    reads
}

fn is_shared_formal(unit: &Unit, id: DeclId) -> bool {
    unit.declarations.get(id.index as usize).is_some_and(|it| is_shared(it))
}

/// Whether a declaration is a formal that stands for its actual, and not for a copy.
pub(crate) fn is_shared(declaration: &Declaration) -> bool {
    matches!(declaration.kind, DeclarationKind::Parameter(Mode::Name | Mode::Reference))
}

/// A unit's formals that are called by name.
pub(crate) fn name_formals(unit: &Unit) -> impl Iterator<Item = &Declaration> {
    let formals = unit.declarations.iter().map(|it| &**it);
    let formals = formals.take_while(|it| matches!(it.kind, DeclarationKind::Parameter(_)));
    formals.filter(|it| it.kind == DeclarationKind::Parameter(Mode::Name))
}
