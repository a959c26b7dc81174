//! Types with members: classes, objects, interfaces, helpers and records with methods.
//!
//! | Module | Checks |
//! |---|---|
//! | `definition`, `method`, `property`, `interface` | What such a type declares |
//! | `selection`, `access`, `call` | The uses of its members |
//! | `conversion`, `operator`, `enumerator` | The other operations on its values |

mod access;
mod call;
mod conversion;
mod definition;
mod enumerator;
mod interface;
mod method;
mod operator;
mod property;
mod selection;

use std::sync::Arc;

use blockscope_ir::{
    CLASS_FIELD, Class, ClassOp, DeclId, Declaration, DeclarationKind, SmolStr, Span, Type,
};
use rustc_hash::FxHashMap;

pub(super) use self::call::call;
pub(super) use self::definition::has_members;
pub(super) use self::operator::operator_name;
pub(super) use self::selection::Designator;
use super::Checker;
use super::expression::field;
use crate::binder::Name;
use crate::pascal::typed::{Expr, ExprKind, Step};
use crate::pascal::types::class;
use crate::{Binding, Role};

/// The state of the definitions of types with members.
#[derive(Default)]
pub(super) struct Classes {
    /// What `t = class;` has announced, by its path, with the id that its members will have.
    announced: FxHashMap<SmolStr, (Name, Arc<Declaration>, DeclId)>,
    /// The keys of the types that are being defined, each followed by a dot.
    path: String,
}

/// What a declaration of the kind `Class` holds.
fn members_of(class: &Declaration) -> &Class {
    class.class().expect("it is the declaration of a type's members")
}

/// A class as a value.
fn class_value(class: &Declaration, at: Span) -> Expr {
    let ty = class::reference(&members_of(class).name, class.id);
    Expr::new(ExprKind::Class(ClassOp::Reference(class.id), Vec::new()), ty, at)
}

/// The record with the fields of an object, to which it may be a pointer.
fn fields_of(object: Expr, class: &Declaration) -> Expr {
    match object.ty {
        Type::Pointer(_) => {
            let at = object.span;
            Expr::new(ExprKind::Deref(Box::new(object)), class.ty.clone(), at)
        }
        _ => object,
    }
}

/// The class that an object has at run time.
fn class_of(object: Expr, class: &Declaration) -> Expr {
    let (at, ty) = (object.span, class::reference(&members_of(class).name, class.id));
    Expr { ty, ..field(fields_of(object, class), CLASS_FIELD, Role::Read, at) }
}

impl Checker<'_, '_> {
    pub(super) fn class_of_type(&self, ty: &Type) -> Option<Arc<Declaration>> {
        self.relations().class(ty).cloned()
    }

    /// A class or an interface of the unit `system`, whatever the program itself declares.
    pub(super) fn system_class(&self, key: &str) -> Option<Arc<Declaration>> {
        let Binding::Declared(it) = self.builder.find(&format!("system.{key}"))? else {
            return None;
        };
        self.class_of_type(&it.ty)
    }

    /// A variable that stands for a value, so that it can be used twice and is evaluated once.
    fn shared(&mut self, value: Expr, steps: &mut Vec<Step>) -> Arc<Declaration> {
        match value.as_entire_variable() {
            Some(variable) => variable.clone(),
            None => self.saved(value, steps),
        }
    }

    /// The same, but a pointer is copied even from a variable, which may change.
    pub(super) fn saved(&mut self, value: Expr, steps: &mut Vec<Step>) -> Arc<Declaration> {
        let kind = match value.ty {
            Type::Record(_) => DeclarationKind::Alias,
            _ => DeclarationKind::Variable,
        };
        let variable = self.builder.internal(kind, value.ty.clone());
        steps.push(Step::Bind(variable.clone(), value));
        variable
    }
}
