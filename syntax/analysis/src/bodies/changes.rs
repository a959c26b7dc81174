//! Finds the bodies whose analysis an edit may have changed, without asking salsa about the others.
//!
//! salsa validates a result by visiting all that it depends on. For thousands of bodies that takes
//! longer than the rest of an edit. But an analysis depends only on the body's own syntax, on the
//! analyses of the bodies around it, and on libraries and units. So changes are pushed inward here: from
//! a short body to all that is nested in it, and from a long one to the bodies that use a changed
//! name.

use std::rc::Rc;
use std::sync::{Mutex, PoisonError};

use blockscope_ir::BodyId;
use rustc_hash::FxHashMap;
use salsa::Revision;
use salsa::plumbing::current_revision;

use super::index::{IndexedBody, LONG_BODY};
use super::{analyze, body_index};
use crate::binder::{ScopeDiff, ScopeSnapshot};
use crate::libraries::exports;
use crate::pascal::switches_after_bodies;
use crate::units::read_interfaces;
use crate::{Db, File};

/// What was true of a body when [`analysis_revisions`] last ran.
struct BodyState {
    syntax_changed_at: Revision,
    analysis_changed_at: Revision,
    needs_only_imports: bool,
    /// Only a long body has one.
    scope: Option<Box<ScopeSnapshot>>,
}

/// What has changed in the scopes around a body.
#[derive(Clone)]
enum OuterChange {
    Nothing,
    Partial(Rc<ScopeDiff>),
    Everything,
}

/// For each body in order, a revision since which its analysis has not changed.
#[salsa::tracked(no_eq)]
pub(super) fn analysis_revisions(db: &dyn Db, file: File) -> Vec<Revision> {
    let index = body_index(db, file);
    let mut states = body_states(db, file).lock().unwrap_or_else(PoisonError::into_inner);
    let mut revisions = Vec::with_capacity(index.entries.len());
    let mut changes: Vec<OuterChange> = Vec::with_capacity(index.entries.len());
    // A cancellation may unwind through the loop, so the states are updated only after it.
    let mut updates = Vec::new();
    for entry in &index.entries {
        let outer = entry.parent.map_or(OuterChange::Nothing, |parent| changes[parent].clone());
        let old = states.get(&entry.id);
        if let Some(old) = old.filter(|old| !is_affected(db, entry, old, &outer)) {
            revisions.push(old.analysis_changed_at);
            changes.push(outer);
            continue;
        }
        let analysis = analyze(db, entry.body);
        let is_long = entry.source_map.range.len() > LONG_BODY;
        let new = BodyState {
            syntax_changed_at: entry.syntax_changed_at,
            analysis_changed_at: current_revision(db),
            needs_only_imports: analysis.needs_only_imports,
            scope: is_long.then(|| Box::new(ScopeSnapshot::of(analysis))),
        };
        let diff = match (outer, old.and_then(|it| it.scope.as_ref()), &new.scope) {
            (OuterChange::Nothing, Some(old), Some(new)) => old.diff(new),
            _ => None,
        };
        revisions.push(new.analysis_changed_at);
        changes.push(diff.map_or(OuterChange::Everything, |it| OuterChange::Partial(Rc::new(it))));
        updates.push((entry.id, new));
    }
    states.extend(updates);
    if states.len() > index.entries.len() {
        states.retain(|id, _| index.positions.contains_key(id));
    }
    revisions
}

fn is_affected(db: &dyn Db, entry: &IndexedBody<'_>, old: &BodyState, outer: &OuterChange) -> bool {
    old.syntax_changed_at != entry.syntax_changed_at
        || match outer {
            OuterChange::Nothing => false,
            OuterChange::Partial(diff) => {
                let uses_changed_name =
                    || entry.body.free_names(db).iter().any(|key| diff.keys.contains(key));
                !old.needs_only_imports
                    || diff.bodies.contains(&entry.id)
                    || !diff.keys.is_empty() && uses_changed_name()
            }
            OuterChange::Everything => true,
        }
}

/// Starts empty again when something outside the file changes. So it must read every such input
/// that [`analyze`] can depend on.
#[salsa::tracked(no_eq)]
fn body_states(db: &dyn Db, file: File) -> Mutex<FxHashMap<BodyId, BodyState>> {
    exports(db, file);
    switches_after_bodies(db, file);
    read_interfaces(db, file);
    Mutex::default()
}
