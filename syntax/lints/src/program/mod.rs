//! The summaries of a file and its libraries, joined.

mod context;
mod effects;
mod usage;

use std::sync::Arc;

use blockscope_ir::{BlockKind, DeclId, Declaration, DeclarationKind, UnitId};
use rustc_hash::FxHashMap;

pub(crate) use self::context::{Context, Outcome};
use self::effects::Effects;
use self::usage::Usage;
use crate::report::Spot;
use crate::summary::{Actual, Call, SharedSummary, Summary, is_shared};

pub(crate) struct Program {
    /// The file's own come first, each after the one around it.
    units: Vec<Arc<Summary>>,
    own_units: usize,
    positions: FxHashMap<UnitId, usize>,
    /// For each unit, the number of its first declaration, and at the end how many there are.
    first_numbers: Vec<usize>,
    /// For each of the file's own units, the position after the last one nested in it.
    ends: Vec<usize>,
    /// By the declaration's number.
    usages: Vec<Usage>,
    /// For each unit, its group of procedures that can reach one another.
    groups: Vec<usize>,
    /// By the group's number.
    effects: Vec<Effects>,
}

impl Program {
    pub(crate) fn new(own: &[SharedSummary], libraries: &[SharedSummary]) -> Program {
        let units: Vec<_> = own.iter().chain(libraries).map(|it| it.0.clone()).collect();
        let positions: FxHashMap<_, _> =
            units.iter().enumerate().map(|(at, it)| (it.id, at)).collect();
        let mut first_numbers = vec![0];
        for (at, unit) in units.iter().enumerate() {
            first_numbers.push(first_numbers[at] + unit.declarations.len());
        }
        let mut ends: Vec<_> = (1..=units.len()).collect();
        for (at, unit) in units[..own.len()].iter().enumerate().rev() {
            if let Some(&parent) = unit.parent.and_then(|parent| positions.get(&parent)) {
                ends[parent] = ends[parent].max(ends[at]);
            }
        }
        let (usages, groups, effects) = Default::default();
        let own_units = own.len();
        let mut program =
            Program { units, own_units, positions, first_numbers, ends, usages, groups, effects };
        program.usages = usage::from_briefs(&program);
        program.usages = usage::complete(&program);
        (program.groups, program.effects) = effects::find(&program);
        program
    }

    pub(crate) fn units(&self) -> impl Iterator<Item = &Summary> + Clone {
        self.units.iter().map(|it| &**it)
    }

    /// The units of the file itself.
    pub(crate) fn own_units(&self) -> impl Iterator<Item = &Summary> + Clone {
        self.units().take(self.own_units)
    }

    /// The notable calls in the file itself whose callee's code is known, with their unit and that code.
    pub(crate) fn own_calls(&self) -> impl Iterator<Item = (&Summary, &Call, &Summary)> {
        self.own_units().flat_map(move |unit| {
            unit.calls.iter().filter_map(move |call| Some((unit, call, self.body(call.callee?)?)))
        })
    }

    /// Whether the file holds only procedures, whose callers are elsewhere.
    pub(crate) fn is_library(&self) -> bool {
        self.own_units().all(|unit| unit.kind != BlockKind::Program)
    }

    pub(crate) fn unit(&self, id: UnitId) -> Option<&Summary> {
        Some(&self.units[*self.positions.get(&id)?])
    }

    /// Whether a unit is `outer` or is nested in it.
    pub(crate) fn is_within(&self, inner: UnitId, outer: UnitId) -> bool {
        let found = self.positions.get(&inner).zip(self.positions.get(&outer));
        found.is_some_and(|(inner, &outer)| (outer..self.ends[outer]).contains(inner))
    }

    pub(crate) fn declaration(&self, id: DeclId) -> Option<&Declaration> {
        Some(self.unit(id.unit)?.declarations.get(id.index as usize)?)
    }

    pub(crate) fn name(&self, id: DeclId) -> &str {
        self.declaration(id).map_or("", |it| &it.name)
    }

    /// What a message calls a unit.
    pub(crate) fn title(&self, unit: &Summary) -> String {
        match unit.routine().map(|routine| self.name(routine)) {
            None => "the program".to_owned(),
            Some("") => "this function".to_owned(),
            Some(name) => format!("`{name}`"),
        }
    }

    /// How many declarations there are.
    pub(crate) fn count(&self) -> usize {
        self.first_numbers[self.units.len()]
    }

    /// A declaration's place among all of them.
    pub(crate) fn number(&self, id: DeclId) -> Option<usize> {
        let &unit = self.positions.get(&id.unit)?;
        Some(self.first_numbers[unit] + id.index as usize)
            .filter(|&it| it < self.first_numbers[unit + 1])
    }

    /// The unit that is the body of a declared procedure, unless its code is written elsewhere.
    fn position_of_body(&self, routine: DeclId) -> Option<usize> {
        self.usage(routine).body.map(|position| position as usize)
    }

    /// The code of a declared procedure, if it is there to be read and has no errors.
    pub(crate) fn body(&self, routine: DeclId) -> Option<&Summary> {
        Some(&*self.units[self.position_of_body(routine)?]).filter(|unit| !unit.has_errors)
    }

    /// Whether a name is that of a procedure which `user` is the body of, or is nested in.
    pub(crate) fn is_own_name(&self, routine: DeclId, user: UnitId) -> bool {
        self.position_of_body(routine).is_some_and(|body| self.is_within(user, self.units[body].id))
    }

    pub(crate) fn usage(&self, id: DeclId) -> &Usage {
        self.number(id).map_or(&Usage::UNKNOWN, |number| &self.usages[number])
    }

    pub(crate) fn effects(&self, unit: &Summary) -> &Effects {
        &self.effects[self.group(unit)]
    }

    /// Numbers the units so that a procedure's callees come no later than it does.
    pub(crate) fn group(&self, unit: &Summary) -> usize {
        self.groups[self.positions[&unit.id]]
    }

    /// An assignment to a variable of its caller that a call of `callee` can come to.
    pub(crate) fn assignment_under(&self, callee: &Summary, variable: DeclId) -> Option<Spot> {
        let found = self.effects(callee).writes.iter().find(|(known, _)| *known == variable)?;
        found.1.filter(|_| self.sees_variables(callee, variable.unit))
    }

    /// Whether a procedure is nested in a unit. Any other reaches only newer activations of it.
    fn sees_variables(&self, procedure: &Summary, owner: UnitId) -> bool {
        procedure.id != owner && self.is_within(procedure.id, owner)
    }
}

pub(crate) fn formal(callee: &Summary, position: usize) -> Option<&Declaration> {
    let found = callee.declarations.get(position).map(|it| &**it);
    found.filter(|it| matches!(it.kind, DeclarationKind::Parameter(_)))
}

/// A call's actuals that are not copied, each with its formal.
pub(crate) fn shared_actuals<'a>(
    call: &'a Call,
    callee: &'a Summary,
) -> impl Iterator<Item = (&'a Actual, &'a Declaration)> {
    let pairs =
        call.actuals.iter().zip(&callee.declarations).filter(|(actual, _)| !actual.is_copied);
    pairs.map(|(actual, formal)| (actual, &**formal)).filter(|(_, formal)| is_shared(formal))
}
