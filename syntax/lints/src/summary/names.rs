//! What a unit does with each name.
//!
//! Most names are plain variables that their own unit assigns. Those are settled here, and stay
//! out of the lists that the whole program's rules go through.

use blockscope_analysis::{Body, Role, Target};
use blockscope_ir::{DeclId, DeclarationKind, Mode, Unit, UnitId};
use rustc_hash::FxHashSet;

use super::{Site, Sites, is_shared};
use crate::flow::{Event, Flow, Paths};

/// The little that is asked of every declaration, where it is quick to reach.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Brief {
    /// The unit that is its body, if it is a procedure whose code is known.
    pub(crate) body: Option<UnitId>,
    pub(crate) is_called_by_name: bool,
    /// Whether it is a variable of one activation, to which its own unit gives a value.
    pub(crate) is_settled: bool,
    /// Whether its own unit's text puts it to some use, or it is not the program's to use.
    pub(crate) is_mentioned: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Use {
    pub(crate) name: DeclId,
    pub(crate) kind: UseKind,
    pub(crate) site: Site,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum UseKind {
    Call,
    Read,
    Write,
    /// An error hides what is done with it.
    Unknown,
    Take,
}

pub(super) fn briefs(unit: &Unit, flow: &Flow, mentions: &[DeclId]) -> Vec<Brief> {
    let briefs = unit.declarations.iter().map(|declaration| Brief {
        body: match declaration.kind {
            // A standard procedure's wrapper is an inner block of the unit that names it.
            DeclarationKind::Routine(Some(block)) if block == block.unit.outer_block() => {
                Some(block.unit)
            }
            _ => None,
        },
        is_called_by_name: declaration.kind == DeclarationKind::Parameter(Mode::Name),
        is_settled: declaration.kind == DeclarationKind::Parameter(Mode::Value),
        is_mentioned: declaration.is_internal() || declaration.kind == DeclarationKind::Result,
    });
    let mut briefs: Vec<_> = briefs.collect();
    for (_, event) in flow.events() {
        if let Event::Write(name, _) = event
            && name.unit == unit.id
        {
            let kind = &unit.declarations[name.index as usize].kind;
            briefs[name.index as usize].is_settled |=
                matches!(kind, DeclarationKind::Variable | DeclarationKind::Result);
        }
    }
    for name in mentions.iter().filter(|name| name.unit == unit.id) {
        briefs[name.index as usize].is_mentioned = true;
    }
    briefs
}

/// The first use of each kind for each name, in an order that moving statements does not change.
pub(super) fn uses(body: &Body, flow: &Flow, briefs: &[Brief], sites: &mut Sites) -> Vec<Use> {
    let is_open =
        |name: DeclId| name.unit != body.unit.id || !briefs[name.index as usize].is_settled;
    let events = flow.events().filter_map(|(_, event)| match event {
        Event::Read(name, span) | Event::Copy(name, span) if is_open(name) => {
            Some((name, UseKind::Read, span))
        }
        Event::Write(name, span) if is_open(name) => Some((name, UseKind::Write, span)),
        Event::Take(name, span) => Some((name, UseKind::Take, span)),
        Event::Call(call) => {
            Some((flow.calls[call].callee?, UseKind::Call, flow.span(flow.calls[call].site)))
        }
        _ => None,
    });
    let doubtful = body.occurrences.iter().filter(|_| !body.findings.is_empty());
    let doubtful = doubtful.filter_map(|occurrence| match (occurrence.target, occurrence.role) {
        (_, Role::Declaration | Role::Specification) | (Target::Standard(_), _) => None,
        (Target::Declared(name), _) => Some((name, UseKind::Unknown, occurrence.span)),
    });
    let mut all: Vec<_> = events.chain(doubtful).collect();
    all.sort_by_key(|&(name, kind, _)| (order(name), kind));
    all.dedup_by_key(|&mut (name, kind, _)| (name, kind));
    all.into_iter().map(|(name, kind, span)| Use { name, kind, site: sites.add(span) }).collect()
}

/// A key that sorts names in some fixed way.
pub(crate) fn order(name: DeclId) -> (u64, u32) {
    (name.unit.0, name.index)
}

/// Follows the code up to its first call or branch.
pub(super) fn first_reads(unit: &Unit, flow: &Flow) -> Vec<DeclId> {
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
