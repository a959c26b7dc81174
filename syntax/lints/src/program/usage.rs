//! What the whole program does with each name.

use rustc_hash::FxHashSet;

use super::{Program, formal};
use crate::graph::{Edge, Graph};
use crate::lint::Anchor;
use crate::summary::{Summary, UseKind};

#[derive(Clone, Copy)]
pub(crate) struct Usage {
    /// The position of its body, if it is a procedure whose code is known.
    pub(super) body: Option<u32>,
    pub(super) is_called_by_name: bool,
    /// An assignment to it, or to a formal that it is passed for. Assignments to a local variable
    /// in its own body are not recorded.
    pub(crate) assignment: Option<Anchor>,
    /// Also true if it is passed to a procedure whose code is unknown.
    pub(crate) may_be_assigned: bool,
    /// Whether a call can assign it, from a nested procedure or through a parameter.
    pub(crate) is_exposed: bool,
    /// Whether it is used as a value. For a procedure, that means that not all its calls are known.
    pub(crate) escapes: bool,
}

impl Usage {
    pub(super) const UNKNOWN: Usage = Usage {
        body: None,
        is_called_by_name: false,
        assignment: None,
        may_be_assigned: true,
        is_exposed: true,
        escapes: true,
    };
}

/// The usages that follow from each declaration's own body.
pub(super) fn from_flags(program: &Program) -> Vec<Usage> {
    let mut usages = Vec::with_capacity(program.declaration_count());
    usages.extend(program.bodies().flat_map(|body| &body.flags).map(|flag| Usage {
        body: flag.body.and_then(|body| program.positions.get(&body)).map(|&at| at as u32),
        is_called_by_name: flag.is_called_by_name,
        assignment: None,
        may_be_assigned: flag.is_assigned_locally || flag.has_unknown_uses,
        is_exposed: flag.has_unknown_uses,
        escapes: flag.has_unknown_uses,
    }));
    usages
}

/// Adds the uses in other bodies, and propagates assignments from formals to their actuals.
pub(super) fn complete(program: &Program) -> Vec<Usage> {
    let mut usages = program.usages.clone();
    // From each formal to the variables that it stands for.
    let mut passes = Vec::new();
    for body in program.bodies() {
        note_uses(program, body, &mut usages);
        for call in &body.calls {
            for (at, actual) in call.actuals.iter().enumerate().filter(|it| it.1.kind.is_place()) {
                let Some(to) = actual.root.and_then(|root| program.declaration_index(root)) else {
                    continue;
                };
                let callee = call.callee.and_then(|callee| program.body_of(callee));
                match callee.and_then(|callee| program.declaration_index(formal(callee, at)?.id)) {
                    Some(from) => passes.push(Edge { from, to, value: () }),
                    None => (usages[to].may_be_assigned, usages[to].is_exposed) = (true, true),
                }
            }
        }
    }
    let assigned = passes.iter().map(|it| it.from).filter(|&at| usages[at].may_be_assigned);
    let assigned: FxHashSet<_> = assigned.collect();
    Graph::new(usages.len(), passes).propagate(
        Vec::from_iter(assigned),
        |&Edge { from, to, .. }| {
            let assignment = usages[from].assignment;
            let usage = &mut usages[to];
            let changed =
                !usage.may_be_assigned || (usage.assignment.is_none() && assignment.is_some());
            (usage.may_be_assigned, usage.is_exposed) = (true, true);
            usage.assignment = usage.assignment.or(assignment);
            changed
        },
    );
    usages
}

fn note_uses(program: &Program, body: &Summary, usages: &mut [Usage]) {
    for used in body.uses.iter().filter(|it| !matches!(it.kind, UseKind::Read | UseKind::Call)) {
        let Some(usage) = program.declaration_index(used.name).map(|at| &mut usages[at]) else {
            continue;
        };
        match used.kind {
            UseKind::Write => {
                usage.assignment.get_or_insert(Anchor::SpanId(body.id, used.site));
                usage.may_be_assigned = true;
                usage.is_exposed |= used.name.body != body.id;
            }
            UseKind::Unknown => {
                (usage.may_be_assigned, usage.is_exposed, usage.escapes) = (true, true, true)
            }
            UseKind::Escape => usage.escapes = true,
            UseKind::Read | UseKind::Call => {}
        }
    }
}
