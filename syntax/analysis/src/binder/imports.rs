//! The queries through which a body sees the bodies around it.
//!
//! They are invalidation barriers. They run again whenever an enclosing body has been analysed
//! again, but their result seldom changes, and then salsa reuses the nested body's analysis.

use std::sync::Arc;

use blockscope_ir::native::StandardFile;
use blockscope_ir::{BlockId, DeclId, Declaration, SmolStr};

use super::distant_scopes::{NEAR_BODIES, scopes_around, scopes_with_key};
use super::scope::{Binding, Scope};
use super::unit_scopes::{UnitScope, builtin_scope, unit_scopes};
use crate::bodies::{Body, analyze};
use crate::pascal::{Switches, builtin_in_unit};
use crate::units::{interface, unit_with_body};
use crate::{Db, File};

/// What the enclosing body passes to a nested one.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BodyContext {
    /// The procedure that the body belongs to. A program has none.
    pub(crate) routine: Option<Arc<Declaration>>,
    /// The body's formals. The enclosing body declares them, because it contains the heading.
    pub(crate) formals: Arc<[Arc<Declaration>]>,
    /// The compiler directives that are in force where a Pascal body starts.
    pub(crate) switches: Switches,
    /// The type that the procedure is a method of.
    pub(crate) class: Option<DeclId>,
    /// The name that an operator gives its result.
    pub(crate) result_name: Option<SmolStr>,
    /// Whether the body is the text of a generic's routine, or is inside one.
    pub(crate) is_template: bool,
}

/// All that a body usually needs from outside. It holds no text offsets, so moving text does not
/// change it.
#[derive(PartialEq)]
pub(crate) struct Imports {
    pub(crate) context: BodyContext,
    pub(super) enclosing: Enclosing,
    /// What each of [`Body::free_names`] means, in the same order. `None` for a formal's name.
    pub(super) names: Box<[Option<Lookup>]>,
}

/// The innermost block at some point, and the functions that the point is in.
#[derive(Clone, PartialEq)]
pub(super) struct Enclosing {
    pub(super) block: Option<BlockId>,
    /// The parent and the block number that a block declared here would get.
    pub(super) parent: (Option<BlockId>, u32),
    /// Each function with the variable for its result, the innermost first.
    pub(super) results: Box<[(DeclId, Arc<Declaration>)]>,
    /// False in a deeply nested body, where the outer ones are left out.
    pub(super) has_all_results: bool,
    /// The helpers that are in scope, the innermost first.
    pub(super) helpers: Box<[Arc<Declaration>]>,
}

/// The result of looking up one name in a chain of scopes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Lookup {
    pub(super) binding: Option<Binding>,
    /// A later declaration that would shadow the binding.
    pub(super) later: Option<Arc<Declaration>>,
    /// The other visible overloads of the binding.
    pub(super) overloads: Vec<Arc<Declaration>>,
}

impl Lookup {
    pub(super) fn of(binding: Option<Binding>) -> Lookup {
        Lookup { binding, ..Lookup::default() }
    }

    /// Looks among the first `visible` names of a scope, and says whether the search ends there.
    pub(super) fn search(&mut self, scope: &Scope, visible: usize, key: &str) -> bool {
        if scope.has_members() {
            let member = scope.find(key, visible);
            let is_found = member.is_some();
            self.binding = self.binding.take().or(member);
            return is_found;
        }
        let Some(position) = scope.position(key) else { return false };
        let first = &scope.names()[position];
        if position >= visible {
            if self.binding.is_none() {
                self.later.get_or_insert_with(|| first.clone());
            }
            return false;
        }
        match self.binding {
            None => self.binding = Some(Binding::Declared(first.clone())),
            Some(_) if first.is_routine() => self.overloads.push(first.clone()),
            Some(_) => return true,
        }
        let known = self.overloads.len();
        self.overloads.extend(scope.later_overloads(key, visible).cloned());
        !first.extends_overloads && self.overloads[known..].iter().all(|it| !it.extends_overloads)
    }

    fn search_unit(&mut self, unit: UnitScope<'_>, key: &str) -> bool {
        match unit {
            UnitScope::Interface(interface) => self.search(&interface.scope, usize::MAX, key),
            UnitScope::Standard(name) if self.binding.is_none() => {
                self.binding = builtin_in_unit(name, key).map(Binding::Builtin);
                self.binding.is_some()
            }
            _ => false,
        }
    }
}

/// The open scopes, from the innermost out.
#[derive(Default)]
pub(super) struct ScopeChain<'db> {
    /// Those of the nearest bodies, each with the number of its names that are visible.
    pub(super) near: Vec<(&'db Scope, usize)>,
    /// The body that the remaining scopes are around, if there are any.
    distant: Option<Body<'db>>,
    /// Empty if all the file's units are standard ones, whose order makes no difference.
    pub(super) units: Vec<(&'db SmolStr, UnitScope<'db>)>,
}

impl<'db> ScopeChain<'db> {
    /// A query that calls this depends on the enclosing bodies.
    pub(super) fn around(db: &'db dyn Db, body: Body<'db>) -> ScopeChain<'db> {
        let (mut bodies, mut near) = (body.ancestors(db), Vec::with_capacity(8));
        bodies.by_ref().take(NEAR_BODIES).for_each(|inner| near.extend(scopes_around(db, inner)));
        let sees_units = body.options(db).has_own_units && body.parent(db).is_some();
        let units = if sees_units { unit_scopes(db, body.file(db), false) } else { Vec::new() };
        ScopeChain { near, distant: bodies.next(), units }
    }

    pub(super) fn of_units(units: Vec<(&'db SmolStr, UnitScope<'db>)>) -> ScopeChain<'db> {
        ScopeChain { units, ..ScopeChain::default() }
    }

    pub(super) fn all(&self, db: &'db dyn Db) -> impl Iterator<Item = (&'db Scope, usize)> {
        let distant = self.distant.into_iter().flat_map(move |body| body.ancestors(db));
        self.near.iter().copied().chain(distant.flat_map(move |body| scopes_around(db, body)))
    }

    /// The same without many of the scopes that lack a key.
    pub(super) fn with_key(
        &self,
        db: &'db dyn Db,
        key: &str,
    ) -> impl Iterator<Item = (&'db Scope, usize)> {
        self.near.iter().copied().chain(scopes_with_key(db, self.distant, key))
    }

    pub(super) fn enclosing(&self, db: &'db dyn Db) -> Enclosing {
        let near = || self.near.iter().map(|it| it.0);
        let distant = self.distant.and_then(|body| Some(&imports(db, body).as_ref()?.enclosing));
        let units = self.units.iter().filter_map(|it| it.1.names()).filter(|_| distant.is_none());
        let results = near().filter_map(|scope| scope.header.result.clone());
        let helpers = near().chain(units).flat_map(|scope| scope.header.helpers.iter().rev());
        let innermost = near().find(|it| !it.header.block.body.is_specialization());
        Enclosing {
            block: innermost.map(|it| it.header.block),
            parent: innermost.map_or((None, 0), Scope::as_parent),
            results: results.chain(distant.and_then(|it| it.results.first().cloned())).collect(),
            has_all_results: distant.is_none(),
            helpers: helpers
                .chain(distant.into_iter().flat_map(|it| &it.helpers))
                .cloned()
                .collect(),
        }
    }

    pub(super) fn lookup(&self, db: &'db dyn Db, key: &str) -> Lookup {
        let mut lookup = Lookup::default();
        if self.with_key(db, key).any(|(scope, visible)| lookup.search(scope, visible, key)) {
            return lookup;
        }
        // A built-in unit is parsed this early only if it may hide a name of another unit.
        let has_key =
            |unit: &UnitScope<'_>| unit.names().is_some_and(|it| it.position(key).is_some());
        let last_with_key = self.units.iter().rposition(|it| has_key(&it.1));
        _ = self.units.iter().enumerate().any(|(at, &(_, unit))| {
            lookup.search_unit(unit, key)
                || matches!(unit, UnitScope::Standard(name) if Some(at) < last_with_key
                    && builtin_scope(db, name).is_some_and(|it| lookup.search(it, usize::MAX, key)))
        });
        lookup
    }

    /// Looks a name up in the one unit that qualifies it.
    pub(super) fn lookup_in_unit(&self, unit: &str, key: &str) -> Option<Lookup> {
        let &(_, scope) = self.units.iter().find(|it| it.0 == unit)?;
        let mut lookup = Lookup::default();
        lookup.search_unit(scope, key);
        (!matches!(scope, UnitScope::Standard(_))).then_some(lookup)
    }
}

/// `None` for the outermost body, and for one whose heading has too many errors to be declared.
#[salsa::tracked]
pub(crate) fn imports<'db>(db: &'db dyn Db, body: Body<'db>) -> Option<Imports> {
    let (_, context) = analyze(db, body.parent(db)?).contexts.get(&body.id(db))?;
    let mut context = context.clone();
    if let Some(template) = body.template(db) {
        let (_, own) = analyze(db, body.ancestors(db).nth(2)?).contexts.get(&template)?;
        (context.switches, context.result_name) = (own.switches, own.result_name.clone());
    }
    let scopes = ScopeChain::around(db, body);
    let is_formal = |key: &str| context.formals.iter().any(|formal| formal.key == key);
    let names =
        body.free_names(db).iter().map(|key| (!is_formal(key)).then(|| scopes.lookup(db, key)));
    Some(Imports { names: names.collect(), context, enclosing: scopes.enclosing(db) })
}

/// A declaration that a nested body needs without naming it, such as a pointer's target type.
#[salsa::tracked]
pub(super) fn declaration_by_id<'db>(
    db: &'db dyn Db,
    owner: Body<'db>,
    id: DeclId,
) -> Option<Arc<Declaration>> {
    analyze(db, owner).ir.declarations.find(id).cloned()
}

/// The same for a declaration in the interface of a unit that `file` uses, directly or not.
#[salsa::tracked]
pub(super) fn exported_by_id(db: &dyn Db, file: File, id: DeclId) -> Option<Arc<Declaration>> {
    interface(db, unit_with_body(db, file, id.body)?).as_ref()?.declarations.find(id).cloned()
}

#[salsa::tracked]
pub(super) fn standard_files<'db>(
    db: &'db dyn Db,
    program: Body<'db>,
) -> Vec<(StandardFile, Arc<Declaration>)> {
    analyze(db, program).scopes[0].scope.header.standard_files.clone()
}
