//! The scopes that are open at some point, from the innermost out to the libraries.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};
use std::sync::Arc;

use blockscope_ir::native::StandardFile;
use blockscope_ir::{BlockId, BodyId, DeclId, Declaration, DeclarationKind, SmolStr, TextSize};
use blockscope_tree::{Dialect, Language};
use rustc_hash::FxHashMap;

use super::distant_scopes::main_body;
use super::imports::{
    Enclosing, Lookup, ScopeChain, declaration_by_id, exported_by_id, imports, standard_files,
};
use super::scope::{Binding, Scope};
use super::unit_scopes::{UnitScope, builtin_scope, unit_scopes};
use crate::bodies::{Body, LanguageOptions, analyze, outermost_body};
use crate::generics::{Requester, Specialization, Template, generics_of};
use crate::libraries::exports;
use crate::pascal::{StandardUnits, standard_unit};
use crate::units::{Header, Interface, UsedUnit, header, interface, unit_with_body, used_units};
use crate::{Db, File, language};

/// Lookups use the body's imports where they can, so that it has few salsa dependencies.
pub(crate) struct Environment<'db> {
    db: &'db dyn Db,
    file: File,
    pub(super) options: LanguageOptions,
    body: Body<'db>,
    /// The innermost body whose scopes are open.
    owner: Option<Body<'db>>,
    pub(super) enclosing: Cow<'db, Enclosing>,
    /// Keys in order, and what each means.
    imported: (&'db [SmolStr], &'db [Option<Lookup>]),
    scopes: OnceCell<ScopeChain<'db>>,
    /// Whether an outer declaration has been read by other means than a lookup.
    has_bypassed_lookup: Cell<bool>,
    /// In the declarations of a specialization, the body that waits for them.
    requester: Option<&'db dyn Requester>,
}

impl<'db> Environment<'db> {
    /// The environment that encloses a body.
    pub(crate) fn around(db: &'db dyn Db, body: Body<'db>) -> Environment<'db> {
        let Some(imports) = imports(db, body) else {
            return Environment::of_scopes(db, body, None, ScopeChain::default());
        };
        Environment {
            db,
            file: body.file(db),
            options: body.options(db),
            body,
            owner: body.parent(db),
            enclosing: Cow::Borrowed(&imports.enclosing),
            imported: (body.free_names(db), &imports.names),
            scopes: OnceCell::new(),
            has_bypassed_lookup: Cell::new(false),
            requester: None,
        }
    }

    /// The environment of a unit's interface part, which does not see the implementation's units.
    pub(crate) fn of_interface(db: &'db dyn Db, body: Body<'db>) -> Environment<'db> {
        let units = unit_scopes(db, body.file(db), true);
        let standard_units = StandardUnits::of(db, body.file(db), units.iter().map(|it| it.0));
        let outer = Environment::of_scopes(db, body, None, ScopeChain::of_units(units));
        Environment { options: LanguageOptions { standard_units, ..outer.options }, ..outer }
    }

    /// The environment in which a generic was declared.
    pub(super) fn of_template<'a>(
        &'a self,
        template: &'a Template,
        requester: &'a dyn Requester,
    ) -> Environment<'a> {
        let main_body = outermost_body(self.db, template.file).nested_bodies(self.db)[0];
        Environment {
            options: template.options,
            imported: (&template.keys, &template.meanings),
            requester: Some(requester),
            ..Environment::of_scopes(self.db, main_body, None, ScopeChain::default())
        }
    }

    pub(super) fn file(&self) -> File {
        self.file
    }

    pub(super) fn for_interface(&self) -> Environment<'db> {
        Environment::of_interface(self.db, self.body)
    }

    /// What is visible at an offset of a body, ignoring the blocks inside `block` if it is given.
    pub(crate) fn at(
        db: &'db dyn Db,
        body: Body<'db>,
        offset: TextSize,
        block: Option<BlockId>,
    ) -> Environment<'db> {
        let analysis = analyze(db, body);
        let innermost = &analysis.scopes[analysis.scope_at(offset, block)];
        let own = std::iter::successors(Some(innermost), |placed| {
            placed.scope.parent.map(|parent| &analysis.scopes[parent.scope])
        });
        let own =
            own.map(|it| (&it.scope, it.visible_from.partition_point(|&from| from <= offset)));
        let mut scopes = ScopeChain::around(db, body);
        scopes.near.splice(..0, own);
        Environment::of_scopes(db, body, Some(body), scopes)
    }

    fn of_scopes(
        db: &'db dyn Db,
        body: Body<'db>,
        owner: Option<Body<'db>>,
        scopes: ScopeChain<'db>,
    ) -> Environment<'db> {
        Environment {
            db,
            file: body.file(db),
            options: body.options(db),
            body,
            owner,
            enclosing: Cow::Owned(scopes.enclosing(db)),
            imported: (&[], &[]),
            scopes: scopes.into(),
            has_bypassed_lookup: Cell::new(false),
            requester: None,
        }
    }

    /// Whether the body's imports and the standard files have answered every question so far.
    pub(super) fn has_used_only_imports(&self) -> bool {
        self.scopes.get().is_none() && !self.has_bypassed_lookup.get()
    }

    fn scopes(&self) -> &ScopeChain<'db> {
        self.scopes.get_or_init(|| ScopeChain::around(self.db, self.body))
    }

    /// The bodies whose scopes are open, the innermost first.
    fn owners(&self) -> impl Iterator<Item = Body<'db>> {
        self.owner.into_iter().flat_map(|owner| owner.ancestors(self.db))
    }

    pub(super) fn lookup(&self, key: &str) -> Cow<'db, Lookup> {
        let (keys, lookups) = self.imported;
        let position = keys.binary_search_by(|it| it.as_str().cmp(key)).ok();
        match position.and_then(|position| lookups[position].as_ref()) {
            Some(lookup) => Cow::Borrowed(lookup),
            None => Cow::Owned(match key.rsplit_once('.') {
                Some((qualifier, key)) => self.lookup_qualified(qualifier, key),
                None => self.scopes().lookup(self.db, key),
            }),
        }
    }

    /// A name after that of a unit, or of the program.
    fn lookup_qualified(&self, qualifier: &str, key: &str) -> Lookup {
        let mut lookup = self.scopes().lookup_in_unit(qualifier, key).unwrap_or_default();
        if self.header().key == qualifier
            && let Some((scope, visible)) = self.scopes().with_key(self.db, key).find(|it| {
                it.0.header.has_frame && it.0.header.block_number == 0 && it.0.parent.is_none()
            })
        {
            lookup.search(scope, visible, key);
        }
        lookup
    }

    pub(crate) fn header(&self) -> &'db Header {
        header(self.db, self.file)
    }

    /// The body of the program or the unit.
    pub(crate) fn main_body(&self) -> Option<BodyId> {
        main_body(self.db, self.body).map(|it| it.id(self.db))
    }

    pub(crate) fn used_units(&self) -> &'db [UsedUnit] {
        used_units(self.db, self.file)
    }

    /// What is known of a visible unit, unless all the file's units are standard ones.
    pub(crate) fn unit(&self, key: &str) -> Option<UnitScope<'db>> {
        self.scopes().units.iter().find(|it| it.0 == key).map(|it| it.1)
    }

    /// False if a visible unit or class may have names that are not known.
    pub(super) fn knows_all_names(&self) -> bool {
        self.member_scopes().all(Scope::is_complete)
            && self.scopes().units.iter().all(|it| it.1.is_complete())
    }

    pub(super) fn member_scopes(&self) -> impl Iterator<Item = &'db Scope> {
        self.scopes().with_key(self.db, "").map(|it| it.0).filter(|it| it.has_members())
    }

    /// The innermost enclosing function with a key, and the variable for its result.
    pub(super) fn result_named(&self, key: &str) -> Option<&(DeclId, Arc<Declaration>)> {
        let has_key = |it: &&(DeclId, Arc<Declaration>)| it.1.key == key;
        if self.enclosing.has_all_results {
            return self.enclosing.results.iter().find(has_key);
        }
        self.scopes()
            .with_key(self.db, key)
            .find_map(|it| it.0.header.result.as_ref().filter(has_key))
    }

    pub(crate) fn is_builtin_unit(&self) -> bool {
        self.file.is_builtin(self.db)
    }

    /// Whether a declaration is in a unit that is built into blockscope.
    pub(crate) fn is_from_builtin_unit(&self, id: DeclId) -> bool {
        unit_with_body(self.db, self.file, id.body).is_some_and(|it| it.is_builtin(self.db))
    }

    /// The scopes of the listed standard units that are written in Pascal, or of one of those. Each
    /// is parsed when the iterator reaches it.
    pub(super) fn builtin_scopes(&self, only: Option<&str>) -> impl Iterator<Item = &'db Scope> {
        let LanguageOptions { language, dialect, standard_units, .. } = self.options;
        let has_units = language == Language::Pascal && dialect == Dialect::Default;
        let is_wanted = move |name: &&str| {
            has_units
                && only.is_none_or(|only| standard_unit(only) == Some(name))
                && !(self.is_builtin_unit() && self.header().key == *name)
        };
        standard_units.names().filter(is_wanted).filter_map(|name| builtin_scope(self.db, name))
    }

    pub(super) fn lookup_in_builtin_units(&self, key: &str) -> Lookup {
        let (unit, key) = key.rsplit_once('.').map_or((None, key), |it| (Some(it.0), it.1));
        let mut lookup = Lookup::default();
        if !self.builtin_scopes(unit).any(|scope| lookup.search(scope, usize::MAX, key)) {
            let find =
                |key: &str| self.builtin_scopes(unit).find_map(|it| it.find(key, usize::MAX));
            lookup.binding = crate::pascal::format_setting(key, find);
        }
        lookup
    }

    /// Whether a declaration is in another file.
    pub(crate) fn is_imported(&self, declaration: &Declaration) -> bool {
        let mut own = self.body.ancestors(self.db);
        declaration.is_exported && own.all(|it| !declaration.id.body.is_written_in(it.id(self.db)))
    }

    pub(crate) fn find(&self, key: &str) -> Option<Binding> {
        self.or_external(key, self.lookup(key).binding.clone())
    }

    pub(super) fn declaration(&self, id: DeclId) -> Option<&'db Arc<Declaration>> {
        self.has_bypassed_lookup.set(true);
        if let Some(requester) = self.requester {
            return requester.declaration(id);
        }
        if id.body.is_specialization() {
            return self.specialization(id.body)?.analysis.ir.declarations.find(id);
        }
        // Most are in the program itself, however deep this body is.
        let main = self.owner.and_then(|owner| main_body(self.db, owner));
        match main.into_iter().chain(self.known_bodies()).find(|it| it.id(self.db) == id.body) {
            Some(owner) => declaration_by_id(self.db, owner, id).as_ref(),
            None => self.known_files().find_map(|it| exported_by_id(self.db, it, id).as_ref()),
        }
    }

    /// In a specialization's routine, the body that asked for it, and so on if that is one too. The
    /// arguments of the specialization are declared in their scopes.
    fn requesters(&self) -> impl Iterator<Item = Body<'db>> {
        let db = self.db;
        let requester = move |body: &Body<'db>| body.ancestors(db).find_map(|it| it.requester(db));
        std::iter::successors(requester(&self.body), requester)
    }

    fn known_bodies(&self) -> impl Iterator<Item = Body<'db>> {
        self.owners().chain(self.requesters().flat_map(|it| it.ancestors(self.db)))
    }

    fn known_files(&self) -> impl Iterator<Item = File> {
        [self.file].into_iter().chain(self.requesters().map(|it| it.file(self.db)))
    }

    pub(super) fn template(&self, id: DeclId) -> Option<&'db Arc<Template>> {
        self.has_bypassed_lookup.set(true);
        if let Some(requester) = self.requester {
            return requester.template(id);
        }
        if let Some(owner) = self.known_bodies().find(|it| it.id(self.db) == id.body) {
            return generics_of(self.db, owner).template(id);
        }
        let unit = self.known_files().find_map(|it| unit_with_body(self.db, it, id.body))?;
        interface(self.db, unit).as_ref()?.generics.template(id)
    }

    /// A specialization that an outer body or a unit's interface has made.
    pub(super) fn specialization(&self, id: BodyId) -> Option<&'db Arc<Specialization>> {
        if let Some(requester) = self.requester {
            return requester.specialization(id);
        }
        let others = self.known_files().skip(1).flat_map(|it| unit_scopes(self.db, it, false));
        let units = self.scopes().units.iter().copied().chain(others);
        let in_units = units.filter_map(|it| Some(&it.1.interface()?.generics));
        let in_bodies = self.known_bodies().map(|it| generics_of(self.db, it));
        in_bodies.chain(in_units).find_map(|it| it.specialization(id))
    }

    /// The interfaces of the visible units.
    pub(crate) fn interfaces(&self) -> impl Iterator<Item = &'db Interface> {
        self.scopes().units.iter().filter_map(|it| it.1.interface())
    }

    pub(super) fn standard_files(&self) -> &'db [(StandardFile, Arc<Declaration>)] {
        let program = self.owner.and_then(|owner| main_body(self.db, owner));
        program.map_or(&[], |program| standard_files(self.db, program))
    }

    /// Completes a lookup. If the scopes had no declaration, or only a procedure with a `code`
    /// body, searches the file's outermost level, the libraries and the standard names.
    pub(super) fn or_external(&self, key: &str, declared: Option<Binding>) -> Option<Binding> {
        let is_bodiless = |binding: &Binding| matches!(binding, Binding::Declared(it) if it.kind == DeclarationKind::Routine(None));
        match declared {
            None => self.find_outside(key),
            Some(stub) if is_bodiless(&stub) && language::has_libraries(self.options.language) => {
                self.has_bypassed_lookup.set(true);
                let outermost = self.owners().last().map(|it| analyze(self.db, it));
                outermost
                    .and_then(|it| it.scopes[0].scope.find(key, usize::MAX))
                    .filter(|it| !is_bodiless(it))
                    .or_else(|| self.find_outside(key))
                    .or(Some(stub))
            }
            found => found,
        }
    }

    /// Searches the libraries and the standard names. Both match in any case, but a library's name
    /// shadows a standard one only if it matches exactly.
    fn find_outside(&self, key: &str) -> Option<Binding> {
        let libraries = exports(self.db, self.file);
        let supplied = |table: &FxHashMap<SmolStr, _>, key: &str| {
            table.get(key).cloned().map(Binding::Declared)
        };
        supplied(&libraries.exact, key)
            .or_else(|| language::builtin(self.options, key).map(Binding::Builtin))
            .or_else(|| self.lookup_in_builtin_units(key).binding)
            .or_else(|| supplied(&libraries.lower_case, &key.to_lowercase()))
    }

    /// Every name in scope, shadowed or not, innermost first. A query that calls this depends on
    /// all enclosing scopes.
    pub(crate) fn bindings(&self) -> impl Iterator<Item = Binding> {
        let units = self.scopes().units.iter().filter_map(|it| Some((it.1.names()?, usize::MAX)));
        let scopes = self.scopes().all(self.db).chain(units);
        let declared = scopes.flat_map(|(scope, visible)| scope.bindings(visible));
        let libraries = exports(self.db, self.file).in_order.iter().cloned().map(Binding::Declared);
        let builtin = language::builtins(self.options.language, self.options.dialect)
            .into_iter()
            .filter(|it| language::is_available(self.options, it))
            .map(Binding::Builtin);
        let in_pascal = self.builtin_scopes(None).flat_map(|scope| scope.bindings(usize::MAX));
        declared.chain(libraries).chain(builtin).chain(in_pascal)
    }
}
