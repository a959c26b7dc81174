//! Compares two versions of what a body shows to the bodies nested in it.

use std::iter::{successors, zip};
use std::sync::Arc;

use blockscope_ir::{BodyId, Declaration, SmolStr};
use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::ScopeHeader;
use super::{BodyContext, ScopeView};
use crate::BodyAnalysis;

/// A copy of a body's largest scope, which is where nearly all procedures are declared.
pub(crate) struct ScopeSnapshot {
    /// The scope's position among those of its body.
    index: usize,
    header: ScopeHeader,
    names: Vec<Arc<Declaration>>,
    /// The body's scopes around it, each with its names and how many of those are visible.
    outer: Vec<(ScopeHeader, Vec<Arc<Declaration>>, usize)>,
    contexts: FxHashMap<BodyId, (ScopeView, BodyContext)>,
}

/// Any nested body that is not in `bodies` has the same imports as before, unless one of its free
/// names is in `keys`.
pub(crate) struct ScopeDiff {
    pub(crate) keys: FxHashSet<SmolStr>,
    pub(crate) bodies: FxHashSet<BodyId>,
}

impl ScopeSnapshot {
    pub(crate) fn of(analysis: &BodyAnalysis) -> ScopeSnapshot {
        let scope_at = |index: usize| &analysis.scopes[index].scope;
        let largest = (0..analysis.scopes.len()).max_by_key(|&it| scope_at(it).names().len());
        let index = largest.unwrap_or(0);
        let views = successors(scope_at(index).parent, |view| scope_at(view.scope).parent);
        let outer = views.map(|ScopeView { scope, visible }| {
            (scope_at(scope).header.clone(), scope_at(scope).names().to_vec(), visible)
        });
        ScopeSnapshot {
            index,
            header: scope_at(index).header.clone(),
            names: scope_at(index).names().to_vec(),
            outer: outer.collect(),
            contexts: analysis.contexts.clone(),
        }
    }

    /// Every name between the common prefix and the common suffix counts as changed. `None` means
    /// that all nested bodies are affected.
    pub(crate) fn diff(&self, new: &ScopeSnapshot) -> Option<ScopeDiff> {
        if self.header != new.header || self.outer != new.outer {
            return None;
        }
        let prefix = zip(&self.names, &new.names).take_while(|(old, new)| old == new).count();
        let [old_rest, new_rest] = [self, new].map(|it| &it.names[prefix..]);
        let from_end = zip(old_rest.iter().rev(), new_rest.iter().rev());
        let suffix = from_end.take_while(|(old, new)| old == new).count();
        let changed = [old_rest, new_rest].into_iter().flat_map(|it| &it[..it.len() - suffix]);

        // How many names of the prefix and of the suffix a nested body sees.
        let visible = |snapshot: &ScopeSnapshot, view: &ScopeView| {
            (view.visible.min(prefix), (view.visible + suffix).saturating_sub(snapshot.names.len()))
        };
        let mut bodies = FxHashSet::default();
        for (id, (view, context)) in &new.contexts {
            let is_same = self.contexts.get(id).is_some_and(|(old_view, old_context)| {
                (old_view.scope, view.scope) == (self.index, new.index)
                    && visible(self, old_view) == visible(new, view)
                    && old_context == context
            });
            bodies.extend((!is_same).then_some(*id));
        }
        bodies.extend(self.contexts.keys().filter(|id| !new.contexts.contains_key(id)));
        Some(ScopeDiff { keys: changed.map(|it| it.key.clone()).collect(), bodies })
    }
}
