//! A unit's interface: the invalidation barrier between the unit and its users.
//!
//! The interface part is checked twice, once here and once with the rest of the unit. Ids are hashes
//! of names, so both give the same declarations. Only those from here know no routine's body.

use std::sync::Arc;

use blockscope_ir::{BodyId, Declaration, DeclarationKind, Declarations};
use blockscope_tree::AstNode;
use rustc_hash::FxHashSet;
use salsa::Revision;
use salsa::plumbing::current_revision;

use super::{UsedUnit, header, main_body, used_units};
use crate::binder::{Builder, Environment, Scope};
use crate::bodies::{analyze, outermost_body};
use crate::generics::Generics;
use crate::{Db, File, pascal};

#[derive(PartialEq)]
pub(crate) struct Interface {
    pub(crate) scope: Scope,
    /// Those that are in no scope too, such as fields.
    pub(crate) declarations: Arc<Declarations>,
    /// With the specializations in the interfaces that it uses, which its own types may contain.
    pub(crate) generics: Generics,
    /// False if a syntax error may have hidden a name.
    pub(crate) is_complete: bool,
}

impl Interface {
    /// The declaration of the unit's own name.
    pub(crate) fn unit(&self) -> Option<&Arc<Declaration>> {
        self.declarations.first().filter(|it| it.kind == DeclarationKind::Unit)
    }
}

/// `None` if the file is not a unit.
#[salsa::tracked]
pub(crate) fn interface(db: &dyn Db, file: File) -> Option<Interface> {
    let outermost = outermost_body(db, file);
    let body = outermost.nested_bodies(db).first().copied().filter(|_| header(db, file).is_unit)?;
    let id: BodyId = body.id(db);
    let (_, context) = analyze(db, outermost).contexts.get(&id)?;
    let mut builder = Builder::new(Environment::of_interface(db, body), id, Vec::new());
    pascal::check_interface(&mut builder, &body.interface_syntax(db), context);
    let used = Vec::from_iter(builder.environment().interfaces());
    let analysis = builder.finish();
    let mut generics = analysis.generics.unplaced();
    for (specialization, _) in used.iter().flat_map(|it| &it.generics.specializations) {
        generics.add(specialization, None);
    }
    Some(Interface {
        generics,
        declarations: analysis.ir.declarations.clone(),
        scope: analysis.scopes.into_iter().next()?.scope,
        is_complete: !has_syntax_errors(db, file),
    })
}

#[salsa::tracked(returns(copy))]
fn has_syntax_errors(db: &dyn Db, file: File) -> bool {
    let parse = file.parse(db);
    let Some(first) = parse.errors().first() else { return false };
    let implementation = main_body(parse).and_then(|body| body.implementation());
    implementation.is_none_or(|it| first.range.start() <= it.syntax().text_range().start())
}

/// Whether `unit`, which the interface of `file` lists, uses that interface in its own, directly or not.
#[salsa::tracked(returns(copy))]
pub(crate) fn closes_cycle(db: &dyn Db, file: File, unit: File) -> bool {
    let mut pending = Vec::from_iter(may_reach_cycle(db, unit).then_some(unit));
    let mut seen = FxHashSet::from_iter(pending.clone());
    while let Some(next) = pending.pop() {
        pending.extend(interface_uses(db, next).filter(|&it| seen.insert(it)));
    }
    seen.contains(&file)
}

/// This spares a search for each unit of a program without cycles.
#[salsa::tracked(returns(copy), cycle_initial = on_cycle)]
fn may_reach_cycle(db: &dyn Db, file: File) -> bool {
    interface_uses(db, file).any(|unit| may_reach_cycle(db, unit))
}

fn on_cycle(_: &dyn Db, _: salsa::Id, _: Option<&bool>, _: File) -> bool {
    true
}

/// Makes the calling query depend on every interface that the analysis of a file can read.
pub(crate) fn read_interfaces(db: &dyn Db, file: File) {
    header(db, file);
    // An edit elsewhere can put a file into a cycle without changing any interface that it uses.
    interface_uses(db, file).for_each(|unit| _ = closes_cycle(db, file, unit));
    for unit in used_units(db, file).iter().filter_map(UsedUnit::file) {
        interfaces_changed_at(db, unit);
    }
}

/// When a unit's interface last changed, or one that it is built on.
#[salsa::tracked(returns(copy))]
fn interfaces_changed_at(db: &dyn Db, file: File) -> Revision {
    interface(db, file);
    for unit in interface_uses(db, file) {
        if !closes_cycle(db, file, unit) {
            interfaces_changed_at(db, unit);
        }
    }
    current_revision(db)
}

fn interface_uses(db: &dyn Db, file: File) -> impl Iterator<Item = File> {
    interface_files(db, file).iter().copied()
}

/// An invalidation barrier against changes of the implementation's `uses` clause.
#[salsa::tracked]
fn interface_files(db: &dyn Db, file: File) -> Vec<File> {
    let listed = used_units(db, file).iter().filter(|it| it.is_in_interface);
    listed.filter_map(UsedUnit::file).collect()
}
