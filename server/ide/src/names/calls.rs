//! The call hierarchy. Passing a procedure as a parameter counts as a call of it.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use blockscope_analysis::{
    BodyView, Db, File, Role, Site, body_at, declaration, find_body, is_statement_part,
    program_body,
};
use blockscope_ir::{BlockKind, DeclarationKind, TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::{Name, names_in};
use crate::{NameKind, Symbol, program_start};

/// A caller or a callee, with the places of the calls, which are in the caller's file.
pub struct Calls {
    pub symbol: Symbol,
    pub ranges: Vec<TextRange>,
}

/// The procedure that is named at an offset, or the program or part of a unit that starts there.
pub fn callable_at(db: &dyn Db, file: File, offset: TextSize) -> Option<Symbol> {
    match procedure_at(db, file, offset) {
        Some(name) => Symbol::new(db, file, name.declaration(db)?),
        None => caller(db, statements_at(db, file, offset)?),
    }
}

pub fn incoming_calls(db: &dyn Db, file: File, offset: TextSize, others: &[File]) -> Vec<Calls> {
    let uses =
        procedure_at(db, file, offset).into_iter().flat_map(|it| it.all_occurrences(db, others));
    let calls = uses.filter(is_call).map(|name| (named_body_around(db, name), name.range));
    group_calls(calls, |body| body.id(), |body| caller(db, body))
}

pub fn outgoing_calls(db: &dyn Db, file: File, offset: TextSize) -> Vec<Calls> {
    let body = match procedure_at(db, file, offset) {
        Some(name) => name.declaration(db).and_then(|it| find_body(db, file, it.body()?)),
        None => statements_at(db, file, offset),
    };
    let Some(body) = body else { return Vec::new() };
    let names = names_in(db, body.file, body.range()).filter(is_call);
    let own = names.filter(|&name| named_body_around(db, name).id() == body.id());
    let calls = own.filter_map(|name| Some((name.declaration(db)?, name.range)));
    let calls = calls.filter(|(callee, _)| matches!(callee.kind, DeclarationKind::Routine(_)));
    group_calls(calls, |callee| callee.id, |callee| Symbol::new(db, body.file, callee))
}

fn is_call(name: &Name) -> bool {
    matches!(name.role, Role::Call | Role::Passed | Role::Read)
}

fn procedure_at(db: &dyn Db, file: File, offset: TextSize) -> Option<Name> {
    let name = Name::at(db, file, offset)?.resolve_stub(db);
    matches!(name.declaration(db)?.kind, DeclarationKind::Routine(_)).then_some(name)
}

/// The program, or the initialization or finalization part, whose first word is at an offset.
fn statements_at(db: &dyn Db, file: File, offset: TextSize) -> Option<BodyView<'_>> {
    if program_start(db, file).is_some_and(|start| start.contains_inclusive(offset)) {
        return program_body(db, file);
    }
    let body = body_at(db, file, offset);
    let BlockKind::Procedure(id) = body.analysis(db).ir.blocks.first()?.kind else { return None };
    let part = declaration(db, file, id).filter(|it| is_statement_part(it))?;
    Symbol::new(db, file, part)?.site.name.contains_inclusive(offset).then_some(body)
}

/// The body around a name. The calls in an anonymous function count as those of its surroundings.
fn named_body_around(db: &dyn Db, name: Name) -> BodyView<'_> {
    let innermost = body_at(db, name.file, name.range.start());
    let is_named = |body: &BodyView<'_>| match body.analysis(db).ir.blocks.first().map(|it| it.kind)
    {
        Some(BlockKind::Procedure(id)) => {
            declaration(db, name.file, id).is_some_and(|it| !it.is_internal())
        }
        _ => true,
    };
    std::iter::successors(Some(innermost), |body| body.parent()).find(is_named).unwrap_or(innermost)
}

fn caller(db: &dyn Db, body: BodyView<'_>) -> Option<Symbol> {
    let outer = body.analysis(db).ir.blocks.first()?;
    if let BlockKind::Procedure(id) = outer.kind {
        return Symbol::new(db, body.file, declaration(db, body.file, id)?);
    }
    let name = program_start(db, body.file)?;
    Some(Symbol {
        name: outer.name.clone(),
        kind: NameKind::Program,
        detail: "block 0".into(),
        site: Site { file: body.file, name, whole: body.range().cover(name) },
        container: None,
        depth: 0,
    })
}

/// Groups calls by caller or callee, in the order of first occurrence.
fn group_calls<Item: Copy, Key: Hash + Eq>(
    calls: impl Iterator<Item = (Item, TextRange)>,
    key: impl Fn(Item) -> Key,
    symbol: impl Fn(Item) -> Option<Symbol>,
) -> Vec<Calls> {
    let (mut groups, mut positions) = (Vec::<Calls>::new(), FxHashMap::<Key, usize>::default());
    for (item, range) in calls {
        match positions.entry(key(item)) {
            Entry::Occupied(at) => groups[*at.get()].ranges.push(range),
            Entry::Vacant(at) => {
                let Some(symbol) = symbol(item) else { continue };
                at.insert(groups.len());
                groups.push(Calls { symbol, ranges: vec![range] });
            }
        }
    }
    groups
}
