//! Ids for declarations and types that stay the same when other declarations are added.
//!
//! A nested body holds the ids of what it uses, so it would have to be analysed again otherwise.

use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use blockscope_ir::{DeclId, DeclarationKind, SmolStr, TypeId};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Builder, NewDeclaration};

#[derive(Default)]
pub(super) struct Ids {
    /// A hash of the name whose declaration is being read. Fields and types derive theirs from it.
    owner: u32,
    /// How many types have been written since that name.
    types: u32,
    /// The owners that have types.
    owners: FxHashSet<u32>,
    reserved_types: FxHashMap<SmolStr, DeclId>,
}

impl Builder<'_> {
    /// Says that the fields and types that follow are written in the declaration of this name.
    pub(crate) fn begin_declaration(&mut self, key: &str) {
        if self.ids.types > 0 {
            self.ids.owners.insert(self.ids.owner);
        }
        (self.ids.owner, self.ids.types) = (FxBuildHasher.hash_one(key) as u32, 0);
        while self.ids.owners.contains(&self.ids.owner) {
            self.ids.owner = FxBuildHasher.hash_one((self.ids.owner, self.ids.owners.len())) as u32;
        }
    }

    pub(crate) fn new_type_id(&mut self) -> TypeId {
        self.ids.types += 1;
        TypeId { body: self.body.id, number: [self.ids.owner, self.ids.types] }
    }

    /// The id that the next type of this name will be declared with.
    pub(crate) fn reserve_type(&mut self, key: SmolStr) -> DeclId {
        let mut salt = 0;
        loop {
            if let Some(id) =
                self.hashed_id((&key, self.is_in_type.then_some(self.ids.owner), salt))
            {
                self.ids.reserved_types.insert(key, id);
                return id;
            }
            salt = self.body.declarations.len() + salt + 1;
        }
    }

    pub(super) fn new_declaration_id(&mut self, new: &NewDeclaration) -> DeclId {
        let key = &new.name.key;
        let is_generic = self.is_in_template || !self.specializing.is_empty();
        let is_used_elsewhere = !self.nested.is_empty() || self.is_in_interface() || is_generic;
        let stable = match new.kind {
            DeclarationKind::Type | DeclarationKind::Class(_)
                if let Some(id) = self.ids.reserved_types.remove(key) =>
            {
                Some(id)
            }
            _ if !is_used_elsewhere || key.is_empty() => None,
            DeclarationKind::Unit => None,
            DeclarationKind::Result | DeclarationKind::Parameter(_) => None,
            DeclarationKind::Field => self.hashed_id((key, self.ids.owner)),
            _ if self.is_in_type => self.hashed_id((key, self.ids.owner, new.overload)),
            _ => self.hashed_id((key, self.block().index, new.overload)),
        };
        stable.unwrap_or(DeclId { body: self.body.id, number: self.body.declarations.len() as u32 })
    }

    /// Takes the id for a hash, unless another declaration has it.
    fn hashed_id(&mut self, value: impl Hash) -> Option<DeclId> {
        let id = DeclId::hashed(self.body.id, FxBuildHasher.hash_one(value));
        Arc::make_mut(&mut self.body.declarations).reserve(id).then_some(id)
    }
}
