//! Types with members: Pascal's classes, objects, interfaces, helpers and records with methods.
//!
//! Such a type is described by a declaration of the kind [`DeclarationKind::Class`], whose own type
//! is the record of an instance's fields. Other types refer to it by its id, so that a method can
//! mention the type that it belongs to.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Constant, DeclId, Declaration, DeclarationKind, Formal, SmolStr, Type};

/// The position of the unnamed field that holds the class of an instance. A record has none.
pub const CLASS_FIELD: u32 = 0;

#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    pub name: SmolStr,
    pub kind: ClassKind,
    pub parent: Option<Arc<Declaration>>,
    /// False if an ancestor is unknown, so that it may have further members.
    pub is_complete: bool,
    /// The virtual method table, with what is inherited. For an interface, all its methods.
    pub virtuals: Vec<DeclId>,
    /// The interfaces that it implements, with their ancestors and with what is inherited.
    pub interfaces: Vec<Implementation>,
    /// The type that a helper extends.
    pub extends: Option<Type>,
    members: Vec<Member>,
    /// The positions of the members that have each key.
    positions: FxHashMap<SmolStr, Vec<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    /// Its values are pointers to heap objects.
    Class,
    /// Its values are pointers to the instances of classes that implement it.
    Interface,
    /// Turbo Pascal's `object`. Its values are records.
    Object,
    Record,
    Helper,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Implementation {
    pub interface: DeclId,
    /// For each of the interface's methods the class's own, with its slot if it is virtual.
    pub methods: Vec<(DeclId, Option<u32>)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub declaration: Arc<Declaration>,
    pub visibility: Visibility,
    pub kind: MemberKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Public,
    /// Unless it is strict, the rest of its file can use it too.
    Protected {
        is_strict: bool,
    },
    Private {
        is_strict: bool,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum MemberKind {
    /// By its position among the fields of an instance, which include the inherited ones.
    Field(u32),
    Method(Method),
    Property(Arc<Property>),
    /// A constant, a type or a class variable.
    Static,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method {
    pub kind: MethodKind,
    /// Its position in the virtual method table.
    pub slot: Option<u32>,
    pub is_abstract: bool,
}

/// All kinds but `Static` have `Self` as their first formal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MethodKind {
    Instance,
    Constructor,
    Destructor,
    /// `Self` is a class.
    Class,
    Static,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Property {
    /// Those of an array property.
    pub formals: Vec<Formal>,
    /// The value after `index`, which the accessors get after the subscripts.
    pub index: Option<Constant>,
    pub read: Option<Member>,
    pub write: Option<Member>,
    pub is_default: bool,
}

/// An operation of [`ExprKind::Class`](crate::ExprKind), with its operands in brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassOp {
    /// `[]`: a class, an object type or an interface as a value.
    Reference(DeclId),
    /// `[class]`: a pointer to a new instance, whose fields are zero.
    NewInstance,
    /// `[class]`: the routine in a slot of the virtual method table.
    Method(u32),
    /// `[class, interface]`: the routine that implements the interface's method in a slot.
    InterfaceMethod(u32),
    /// `[class, other]`: whether a class is the other, descends from it or implements it.
    Inherits,
    /// `[instance, class]`: the same for the class of an instance. False for `nil`.
    IsInstance,
    /// `[instance, class]`: the instance, which must be `nil` or of that class.
    CheckInstance,
    /// `[class]`
    Name,
    /// `[class]`: `nil` for a class without one.
    Parent,
    /// `[]`: the object of the newest exception that is being handled, or else `nil`. One that is
    /// acquired is not freed when its handler ends.
    CurrentException { acquires: bool },
}

impl Class {
    pub fn new(name: SmolStr, kind: ClassKind, parent: Option<Arc<Declaration>>) -> Class {
        let inherited = parent.as_ref().and_then(|it| it.class());
        Class {
            name,
            kind,
            is_complete: inherited.is_none_or(|it| it.is_complete),
            virtuals: inherited.map(|it| it.virtuals.clone()).unwrap_or_default(),
            interfaces: inherited.map(|it| it.interfaces.clone()).unwrap_or_default(),
            parent,
            extends: None,
            members: Vec::new(),
            positions: FxHashMap::default(),
        }
    }

    pub fn add(&mut self, member: Member) {
        self.positions.entry(member.declaration.key.clone()).or_default().push(self.members.len());
        self.members.push(member);
    }

    /// Those that it declares itself.
    pub fn members(&self) -> &[Member] {
        &self.members
    }

    /// Its own members with a key. There are several if they are overloads.
    pub fn named(&self, key: &str) -> impl Iterator<Item = &Member> + use<'_> {
        self.positions.get(key).into_iter().flatten().map(|&at| &self.members[at])
    }

    /// Whether it is an interface whose references are counted.
    pub fn is_counted(&self) -> bool {
        self.kind == ClassKind::Interface
            && self.lineage().any(|it| it.named("_addref").next().is_some())
    }

    /// This class, then its ancestors.
    pub fn lineage(&self) -> impl Iterator<Item = &Class> {
        std::iter::successors(Some(self), |it| it.parent.as_ref()?.class())
    }
}

impl Declaration {
    pub fn class(&self) -> Option<&Class> {
        if let DeclarationKind::Class(class) = &self.kind { Some(class) } else { None }
    }

    /// Whether this is the class `other`, descends from it or implements it.
    pub fn inherits(&self, other: DeclId) -> bool {
        let Some(class) = self.class() else { return false };
        self.id == other
            || class.lineage().any(|it| it.parent.as_ref().is_some_and(|it| it.id == other))
            || class.interfaces.iter().any(|it| it.interface == other)
    }
}

impl Member {
    pub fn method(&self) -> Option<Method> {
        if let MemberKind::Method(method) = self.kind { Some(method) } else { None }
    }

    pub fn property(&self) -> Option<&Arc<Property>> {
        if let MemberKind::Property(property) = &self.kind { Some(property) } else { None }
    }

    /// The formals that a call of a method gives actuals for.
    pub fn formals(&self) -> &[Formal] {
        let all = self.declaration.signature().and_then(|it| it.formals.as_deref());
        let has_self = self.method().is_some_and(|it| it.kind != MethodKind::Static);
        &all.unwrap_or_default()[usize::from(has_self)..]
    }
}
