//! The names declared at one level.

use std::sync::Arc;

use blockscope_ir::native::StandardFile;
use blockscope_ir::{BlockId, DeclId, Declaration, Field, SmolStr, Type};
use rustc_hash::FxHashMap;

use super::MemberScope;
use crate::{Builtin, Resolution};

/// Below this many names, a linear search is faster and smaller than a hash table.
const INDEXED_FROM: usize = 12;

/// A block has one scope, and may have more inside it: a body's declarations can hide the
/// formals, and `with` opens a record.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scope {
    pub(crate) header: ScopeHeader,
    /// The scope around it in the same body.
    pub(crate) parent: Option<ScopeView>,
    names: Vec<Arc<Declaration>>,
    /// A byte of each key until there is an index, so that a search reads few declarations.
    tags: [u8; INDEXED_FROM],
    /// The position of the first declaration of each key.
    index: FxHashMap<SmolStr, usize>,
    /// The positions of the later ones, for a key that is overloaded.
    overloads: FxHashMap<SmolStr, Vec<usize>>,
}

/// What nested bodies read from a scope besides its names.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ScopeHeader {
    pub(crate) block: BlockId,
    pub(crate) block_number: u32,
    /// False for the level of a file outside its program.
    pub(crate) has_frame: bool,
    /// The function whose formals this scope has, and the variable for its result.
    pub(crate) result: Option<(DeclId, Arc<Declaration>)>,
    /// An alias of the plain record whose fields this scope opens.
    pub(crate) record: Option<Arc<Declaration>>,
    pub(crate) members: Option<Arc<MemberScope>>,
    /// The variables behind Pascal's `input`, `output` and `stderr`, in a program or a unit.
    pub(crate) standard_files: Vec<(StandardFile, Arc<Declaration>)>,
    /// The helpers that are declared in it, in order.
    pub(crate) helpers: Vec<Arc<Declaration>>,
}

/// A scope of some body, and how many of its names have been declared so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ScopeView {
    pub(crate) scope: usize,
    pub(crate) visible: usize,
}

/// What a search for a name finds.
#[derive(Clone, Debug, PartialEq)]
pub enum Binding {
    Declared(Arc<Declaration>),
    /// A field, by its position in the type of the record that an alias stands for.
    Field {
        record: Arc<Declaration>,
        index: u32,
    },
    /// A field, a method or a property, inside a method or a `with`.
    Member {
        scope: Arc<MemberScope>,
        member: Arc<Declaration>,
    },
    Builtin(&'static Builtin),
}

impl Scope {
    pub(crate) fn new(
        block: BlockId,
        block_number: u32,
        has_frame: bool,
        parent: Option<ScopeView>,
    ) -> Scope {
        let (result, record, members, standard_files, helpers) = Default::default();
        let header = ScopeHeader {
            block,
            block_number,
            has_frame,
            result,
            record,
            members,
            standard_files,
            helpers,
        };
        let (names, tags, index, overloads) = Default::default();
        Scope { header, parent, names, tags, index, overloads }
    }

    /// Whether its names are the members of a type, and not declarations of its own.
    pub(super) fn has_members(&self) -> bool {
        self.header.record.is_some() || self.header.members.is_some()
    }

    pub(super) fn is_complete(&self) -> bool {
        self.header.members.as_ref().is_none_or(|it| it.is_complete())
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.names.shrink_to_fit();
    }

    pub(crate) fn names(&self) -> &[Arc<Declaration>] {
        &self.names
    }

    /// Adds a name that the scope does not have yet, or a further overload of one that it has.
    pub(crate) fn insert(&mut self, declaration: Arc<Declaration>) {
        let position = self.names.len();
        if declaration.overload > 0 {
            self.overloads.entry(declaration.key.clone()).or_default().push(position);
        }
        if let Some(slot) = self.tags.get_mut(position) {
            *slot = tag(&declaration.key);
        }
        self.names.push(declaration);
        if self.names.len() >= INDEXED_FROM {
            let first_new = if self.index.is_empty() { 0 } else { position };
            let new = self.names.iter().enumerate().skip(first_new);
            self.index
                .extend(new.filter(|it| it.1.overload == 0).map(|(at, it)| (it.key.clone(), at)));
        }
    }

    /// The parent and the block number that a block declared here would get.
    pub(super) fn as_parent(&self) -> (Option<BlockId>, u32) {
        let ScopeHeader { block, block_number, has_frame, .. } = self.header;
        if has_frame { (Some(block), block_number + 1) } else { (None, 0) }
    }

    /// The declarations of a key among the first `visible` names, in order and without the first.
    pub(crate) fn later_overloads(
        &self,
        key: &str,
        visible: usize,
    ) -> impl Iterator<Item = &Arc<Declaration>> {
        let positions = self.overloads.get(key).into_iter().flatten().copied();
        positions.take_while(move |&at| at < visible).map(|at| &self.names[at])
    }

    pub(crate) fn position(&self, key: &str) -> Option<usize> {
        if self.index.is_empty() {
            let wanted = tag(key);
            self.names.iter().zip(self.tags).position(|(it, tag)| tag == wanted && it.key == key)
        } else {
            self.index.get(key).copied()
        }
    }

    /// Searches the first `visible` names.
    pub(crate) fn find(&self, key: &str, visible: usize) -> Option<Binding> {
        if let Some(record) = &self.header.record {
            let Type::Record(ty) = &record.ty else { return None };
            return Some(Binding::Field { record: record.clone(), index: ty.position(key)? });
        }
        if let Some(members) = &self.header.members {
            return members.find(key);
        }
        let at = self.position(key).filter(|&at| at < visible)?;
        Some(Binding::Declared(self.names[at].clone()))
    }

    pub(crate) fn bindings(&self, visible: usize) -> impl Iterator<Item = Binding> {
        let opened = self.header.record.iter().flat_map(|record| {
            let named = (0..).zip(fields(record)).filter(|(_, field)| !field.name.is_empty());
            named.map(|(index, _)| Binding::Field { record: record.clone(), index })
        });
        let named = self.names.iter().take(visible).filter(|it| !it.is_internal());
        let members = self.header.members.iter().flat_map(MemberScope::bindings);
        opened.chain(members).chain(named.cloned().map(Binding::Declared))
    }
}

fn tag(key: &str) -> u8 {
    key.bytes().fold(0, |tag, byte| tag.rotate_left(3) ^ byte)
}

fn fields(record: &Declaration) -> &[Field] {
    match &record.ty {
        Type::Record(record) => &record.fields,
        _ => &[],
    }
}

impl Binding {
    /// As it was spelt where it was declared.
    pub fn name(&self) -> &str {
        match self {
            Binding::Declared(it) | Binding::Member { member: it, .. } => &it.name,
            Binding::Field { record, index } => &fields(record)[*index as usize].name,
            Binding::Builtin(builtin) => builtin.name,
        }
    }

    pub fn target(&self) -> Option<Resolution> {
        match self {
            Binding::Declared(it) | Binding::Member { member: it, .. } => {
                Some(Resolution::Declared(it.id))
            }
            Binding::Field { record, index } => {
                fields(record)[*index as usize].declaration.map(Resolution::Declared)
            }
            Binding::Builtin(builtin) => Some(Resolution::Builtin(builtin)),
        }
    }
}
