//! How a body uses each name.
//!
//! Most names are local variables that their own body assigns. They are marked with a flag, and
//! left out of the lists that the interprocedural rules go through.

use blockscope_analysis::{BodyAnalysis, Resolution, Role};
use blockscope_ir::{Body, BodyId, DeclId, DeclarationKind, Mode};
use rustc_hash::FxHashSet;

use super::{SpanId, SpanTable, is_shared};
use crate::cfg::{Cfg, Event, Paths};

/// Flags for one declaration, stored compactly because the interprocedural rules read them all.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct DeclFlags {
    /// The `number` of its [`DeclId`].
    pub(crate) number: u32,
    /// Its body, if it is a procedure whose code is known.
    pub(crate) body: Option<BodyId>,
    pub(crate) is_called_by_name: bool,
    /// Whether it is a local variable that its own body assigns, or a value parameter.
    pub(crate) is_assigned_locally: bool,
    /// Whether it may be used in ways that this file does not show: by another file, or through a type.
    pub(crate) has_unknown_uses: bool,
    /// Whether its own body uses it, other files can, or the front end added it.
    pub(crate) is_used: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Use {
    pub(crate) name: DeclId,
    pub(crate) kind: UseKind,
    pub(crate) site: SpanId,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum UseKind {
    Call,
    Read,
    Write,
    /// The body has errors, so the use could be of any kind.
    Unknown,
    Escape,
}

pub(super) fn flags(body: &Body, cfg: &Cfg, used_names: &[DeclId]) -> Vec<DeclFlags> {
    let flags = body.declarations.iter().map(|declaration| DeclFlags {
        number: declaration.id.number,
        body: match declaration.kind {
            // A standard procedure's wrapper is an inner block of the body that names it.
            DeclarationKind::Routine(Some(block)) if block == block.body.outer_block() => {
                Some(block.body)
            }
            _ => None,
        },
        is_called_by_name: declaration.kind == DeclarationKind::Parameter(Mode::Name),
        is_assigned_locally: declaration.kind == DeclarationKind::Parameter(Mode::Value),
        has_unknown_uses: declaration.is_exported || declaration.is_member,
        is_used: declaration.is_internal()
            || declaration.is_exported
            || declaration.is_member
            || declaration.kind == DeclarationKind::Result,
    });
    let mut flags: Vec<_> = flags.collect();
    for (_, event) in cfg.events() {
        if let Event::Write(name, _) = event
            && let Some(position) = own_position(body, name)
        {
            let kind = &body.declarations[name].kind;
            flags[position].is_assigned_locally |=
                matches!(kind, DeclarationKind::Variable | DeclarationKind::Result);
        }
    }
    // It is usual to name an exception even if the handler does not look at it.
    let used_names = used_names.iter().chain(&cfg.handler_variables);
    for position in used_names.filter_map(|&name| own_position(body, name)) {
        flags[position].is_used = true;
    }
    flags
}

/// The first use of each kind for each name, in an order that moving statements does not change.
pub(super) fn uses(
    analysis: &BodyAnalysis,
    cfg: &Cfg,
    flags: &[DeclFlags],
    spans: &mut SpanTable,
) -> Vec<Use> {
    let is_listed =
        |name| own_position(&analysis.ir, name).is_none_or(|at| !flags[at].is_assigned_locally);
    let events = cfg.events().filter_map(|(_, event)| match event {
        Event::Read(name, span) | Event::Copy(name, span) if is_listed(name) => {
            Some((name, UseKind::Read, span))
        }
        Event::Write(name, span) if is_listed(name) => Some((name, UseKind::Write, span)),
        Event::Escape(name, span) => Some((name, UseKind::Escape, span)),
        Event::Call(call) => {
            Some((cfg.calls[call].callee?, UseKind::Call, cfg.span(cfg.calls[call].site)))
        }
        _ => None,
    });
    let unknown_uses = analysis.occurrences.iter().filter(|_| analysis.has_errors);
    let unknown_uses =
        unknown_uses.filter_map(|occurrence| match (occurrence.target, occurrence.role) {
            (_, Role::Declaration | Role::Specification) | (Resolution::Builtin(_), _) => None,
            (Resolution::Declared(name), _) => Some((name, UseKind::Unknown, occurrence.span)),
        });
    let mut all: Vec<_> = events.chain(unknown_uses).collect();
    all.sort_by_key(|&(name, kind, _)| (sort_key(name), kind));
    all.dedup_by_key(|&mut (name, kind, _)| (name, kind));
    all.iter().map(|&(name, kind, span)| Use { name, kind, site: spans.add(span) }).collect()
}

fn own_position(body: &Body, name: DeclId) -> Option<usize> {
    (name.body == body.id).then(|| body.declarations.position(name))?
}

/// An arbitrary but fixed order of declarations.
pub(crate) fn sort_key(name: DeclId) -> (u64, u32) {
    (name.body.0, name.number)
}

/// The non-local variables and shared formals that are read before the first call or branch.
pub(super) fn first_reads(body: &Body, cfg: &Cfg) -> Vec<DeclId> {
    let (mut reads, mut seen) = (Vec::new(), FxHashSet::default());
    cfg.search([Cfg::ENTRY], Paths::Possible, |at, node| {
        match node.event {
            Event::Read(name, _) if name.body != body.id || is_shared_formal(body, name) => {
                reads.extend(seen.insert(name).then_some(name));
            }
            Event::Write(name, _) => _ = seen.insert(name),
            Event::Call(_) => return false,
            _ => {}
        }
        cfg.successors(at, Paths::Possible).count() == 1
    });
    reads
}

fn is_shared_formal(body: &Body, id: DeclId) -> bool {
    body.declarations.find(id).is_some_and(|it| is_shared(it))
}
