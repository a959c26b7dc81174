//! What the whole program does with each name.

use super::{Program, formal};
use crate::graph::{Edge, Graph};
use crate::report::Spot;
use crate::summary::{Summary, UseKind};

#[derive(Clone)]
pub(crate) struct Usage {
    /// An assignment to it, or to a formal that stands for it.
    pub(crate) assignment: Option<Spot>,
    /// Also true if it is handed to a procedure whose code is not known.
    pub(crate) may_be_assigned: bool,
    /// Whether a call can assign it: a nested procedure may, or it is handed to one that may.
    pub(crate) is_exposed: bool,
    /// Whether it is used as a value, which for a procedure means that not all its calls are seen.
    pub(crate) is_taken: bool,
}

impl Usage {
    pub(super) const UNKNOWN: Usage =
        Usage { assignment: None, may_be_assigned: true, is_exposed: true, is_taken: true };
    const NONE: Usage =
        Usage { assignment: None, may_be_assigned: false, is_exposed: false, is_taken: false };
}

pub(super) fn find(program: &Program) -> Vec<Usage> {
    let mut usages = vec![Usage::NONE; program.count()];
    // From each formal to the variables that it stands for.
    let mut passes = Vec::new();
    for unit in program.units() {
        note_uses(program, unit, &mut usages);
        for call in &unit.calls {
            for (at, actual) in call.actuals.iter().enumerate().filter(|it| it.1.form.is_place()) {
                let Some(to) = actual.root.and_then(|root| program.number(root)) else { continue };
                let callee = call.callee.and_then(|callee| program.body(callee));
                match callee.and_then(|callee| program.number(formal(callee, at)?.id)) {
                    Some(from) => passes.push(Edge { from, to, value: () }),
                    None => (usages[to].may_be_assigned, usages[to].is_exposed) = (true, true),
                }
            }
        }
    }
    let passes = Graph::new(usages.len(), passes);
    let assigned = (0..usages.len()).filter(|&at| usages[at].may_be_assigned).collect();
    passes.spread(assigned, |&Edge { from, to, .. }| {
        let assignment = usages[from].assignment;
        let usage = &mut usages[to];
        let is_news =
            !usage.may_be_assigned || (usage.assignment.is_none() && assignment.is_some());
        (usage.may_be_assigned, usage.is_exposed) = (true, true);
        usage.assignment = usage.assignment.or(assignment);
        is_news
    });
    usages
}

fn note_uses(program: &Program, unit: &Summary, usages: &mut [Usage]) {
    for used in unit.uses.iter().filter(|it| it.kind != UseKind::Read) {
        let Some(usage) = program.number(used.name).map(|at| &mut usages[at]) else { continue };
        match used.kind {
            UseKind::Write => {
                usage.assignment.get_or_insert(Spot::Site(unit.id, used.site));
                usage.may_be_assigned = true;
                usage.is_exposed |= used.name.unit != unit.id;
            }
            UseKind::Unknown => *usage = Usage { assignment: usage.assignment, ..Usage::UNKNOWN },
            UseKind::Take => usage.is_taken = true,
            UseKind::Read => {}
        }
    }
}
