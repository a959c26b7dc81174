//! A body's summary: what the interprocedural rules need to know of it. It holds no text offsets,
//! so most edits leave it unchanged.

mod calls;
mod names;

use std::sync::Arc;

use blockscope_analysis::BodyAnalysis;
use blockscope_ir::{
    BlockId, BlockKind, Body, BodyId, DeclId, Declaration, DeclarationKind, Declarations, Mode,
    Span,
};
use blockscope_tree::{SyntaxKind, SyntaxNode};

pub(crate) use self::calls::{Actual, ActualKind, Call};
pub(crate) use self::names::{DeclFlags, Use, UseKind, sort_key};
use crate::cfg::{Bounds, Cfg, Event, Paths};
use crate::rules::assignment_to_expression::{self, ConditionalWrite};
use crate::rules::costly_name_parameter::{self, Evaluation};
use crate::rules::dependent_name_parameters::{self, Hazard};
use crate::rules::jump_into_for::{self, InnerLabel};
use crate::rules::unused_declaration;
use crate::rules::unused_unit::{self, StandardUses};

/// An index into a [`SpanTable`]. Unlike a span, it stays the same when text moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SpanId(u32);

#[derive(Default)]
pub(crate) struct SpanTable(Vec<Span>);

impl SpanTable {
    pub(crate) fn add(&mut self, span: Span) -> SpanId {
        self.0.push(span);
        SpanId(self.0.len() as u32 - 1)
    }

    pub(crate) fn span(&self, site: SpanId) -> Span {
        self.0[site.0 as usize]
    }
}

#[derive(PartialEq)]
pub(crate) struct Summary {
    pub(crate) id: BodyId,
    pub(crate) parent: Option<BodyId>,
    pub(crate) kind: BlockKind,
    pub(crate) declarations: Arc<Declarations>,
    pub(crate) flags: Vec<DeclFlags>,
    /// The parent of each block.
    pub(crate) blocks: Vec<Option<BlockId>>,
    /// Whether its code is written elsewhere.
    pub(crate) is_stub: bool,
    pub(crate) has_errors: bool,
    /// The names that it uses from other bodies.
    pub(crate) used_names: Vec<DeclId>,
    pub(crate) standard_uses: StandardUses,
    pub(crate) uses: Vec<Use>,
    /// Only those for which [`Call::needs_summary`] holds.
    pub(crate) calls: Vec<Call>,
    /// Whether it has side effects other than assignments.
    pub(crate) has_side_effects: bool,
    pub(crate) may_return: bool,
    /// The non-local variables and shared formals that it always reads before any assignment.
    pub(crate) first_reads: Vec<DeclId>,
    pub(crate) subscripts: Vec<Subscript>,
    pub(crate) bounds: Vec<(DeclId, Vec<Bounds>)>,
    pub(crate) evaluations: Vec<Evaluation>,
    pub(crate) guards: Vec<ConditionalWrite>,
    pub(crate) hazards: Vec<Hazard>,
    pub(crate) inner_labels: Vec<InnerLabel>,
}

/// Compares by address first, since an edit leaves nearly all of a file's summaries as they are.
#[derive(Clone)]
pub(crate) struct SharedSummary(pub(crate) Arc<Summary>);

impl PartialEq for SharedSummary {
    fn eq(&self, other: &SharedSummary) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

/// A constant subscript that is not known to be within bounds.
#[derive(Clone, PartialEq)]
pub(crate) struct Subscript {
    pub(crate) array: DeclId,
    pub(crate) dimension: usize,
    pub(crate) value: i64,
    /// If they are part of the array's type.
    pub(crate) bounds: Option<(i64, i64)>,
    pub(crate) site: SpanId,
}

impl Summary {
    pub(crate) fn of(
        analysis: &BodyAnalysis,
        tree: &SyntaxNode,
        parent: Option<BodyId>,
        cfg: &Cfg,
        spans: &mut SpanTable,
    ) -> Summary {
        let body = &*analysis.ir;
        let mut may_return = false;
        let search = cfg.search([Cfg::ENTRY], Paths::Possible, |_, node| {
            may_return |= node.event == Event::Exit;
            true
        });
        let has_side_effects = cfg.events().any(|(_, event)| event == Event::SideEffect);
        let mut used_names = unused_declaration::used_names(analysis, tree);
        let flags = names::flags(body, cfg, &used_names);
        used_names.retain(|name| name.body != body.id);
        used_names.shrink_to_fit();
        // Only the calls that are kept get a span id, so that the others do not change the
        // numbering.
        let mut calls: Vec<_> = cfg.calls.iter().filter(|it| it.needs_summary()).cloned().collect();
        let mut subscripts = cfg.subscripts.clone();
        let kept = calls.iter_mut().flat_map(|call| {
            call.actuals.iter_mut().map(|actual| &mut actual.site).chain([&mut call.site])
        });
        for site in kept.chain(subscripts.iter_mut().map(|subscript| &mut subscript.site)) {
            *site = spans.add(cfg.span(*site));
        }
        Summary {
            id: body.id,
            parent,
            kind: body.blocks[0].kind,
            declarations: body.declarations.clone(),
            blocks: body.blocks.iter().map(|block| block.parent).collect(),
            is_stub: tree.children().any(|child| child.kind() == SyntaxKind::CODE_STMT),
            has_errors: analysis.has_errors,
            used_names,
            standard_uses: unused_unit::standard_uses(analysis),
            uses: names::uses(analysis, cfg, &flags, spans),
            flags,
            has_side_effects,
            may_return: may_return || search.is_none(),
            first_reads: names::first_reads(body, cfg),
            evaluations: costly_name_parameter::evaluations(body, cfg),
            guards: assignment_to_expression::guards(body, cfg),
            hazards: dependent_name_parameters::hazards(body, cfg, spans),
            inner_labels: jump_into_for::inner_labels(cfg),
            calls,
            subscripts,
            bounds: cfg.bounds.clone(),
        }
    }

    /// The procedures that it calls or uses as values, possibly with repeats.
    pub(crate) fn routines(&self) -> impl Iterator<Item = DeclId> {
        self.uses
            .iter()
            .filter(|it| matches!(it.kind, UseKind::Escape | UseKind::Call))
            .map(|it| it.name)
    }

    /// The procedure whose body it is.
    pub(crate) fn routine(&self) -> Option<DeclId> {
        match self.kind {
            BlockKind::Procedure(routine) => Some(routine),
            _ => None,
        }
    }
}

/// Whether a declaration is a formal that stands for its actual, and not for a copy.
pub(crate) fn is_shared(declaration: &Declaration) -> bool {
    matches!(declaration.kind, DeclarationKind::Parameter(Mode::Name | Mode::Reference))
}

/// A body's formals that are called by name.
pub(crate) fn name_formals(body: &Body) -> impl Iterator<Item = &Declaration> {
    let formals = body.declarations.iter().map(|it| &**it);
    let formals = formals.take_while(|it| matches!(it.kind, DeclarationKind::Parameter(_)));
    formals.filter(|it| it.kind == DeclarationKind::Parameter(Mode::Name))
}
