//! The types of instances, classes and method pointers, and inheritance between them.

use std::sync::Arc;

use blockscope_ir::{
    BodyId, ClassKind, DeclId, Declaration, Formal, Mode, Pointee, RecordType, Signature, SmolStr,
    Type, TypeId,
};

use super::{Relations, fields, formals, nil, unnamed_fields};

/// The positions of a method pointer's fields.
pub(in crate::pascal) const CODE: u32 = 0;
pub(in crate::pascal) const RECEIVER: u32 = 1;

const METHOD_POINTER: TypeId = TypeId { body: BodyId::BUILTIN, number: [0, 1] };

pub(in crate::pascal) fn instance(name: &SmolStr, class: DeclId) -> Type {
    Type::Pointer(Arc::new(Pointee::Instance { name: name.clone(), class }))
}

pub(in crate::pascal) fn reference(name: &SmolStr, class: DeclId) -> Type {
    Type::ClassReference(Arc::new(Pointee::Instance { name: name.clone(), class }))
}

/// `procedure (…) of object`: a routine that takes `Self` before these formals, and its receiver.
pub(in crate::pascal) fn method_pointer(formals: &[Formal], result: &Type) -> Type {
    let formals = Some([&[Formal::new("Self".into(), Mode::Value, nil())], formals].concat());
    let code = Type::Routine(Arc::new(Signature { formals, result: result.clone() }));
    let (name, mut fields) = (Some("method".into()), unnamed_fields([code, nil()]));
    // A debugger shows only the fields that have names. These are Free Pascal's.
    (fields[0].name, fields[1].name) = ("Code".into(), "Data".into());
    Type::Record(Arc::new(RecordType::new(METHOD_POINTER, name, fields, false)))
}

/// The signature of a method pointer's routine, which starts with `Self`.
pub(in crate::pascal) fn method_signature(ty: &Type) -> Option<&Signature> {
    match (ty, fields(ty).first().map(|it| &it.ty)) {
        (Type::Record(it), Some(Type::Routine(code))) if it.id == METHOD_POINTER => Some(code),
        _ => None,
    }
}

/// Whether its values are pointers to the instances of classes.
pub(in crate::pascal) fn is_instance(ty: &Type) -> bool {
    matches!(ty, Type::Pointer(_)) && ty.class().is_some()
}

impl<'a> Relations<'a, '_> {
    /// The declaration that holds a type's members. There is none yet inside its own definition.
    pub(in crate::pascal) fn class(&self, ty: &Type) -> Option<&'a Arc<Declaration>> {
        self.builder.declaration(ty.class()?)
    }

    pub(in crate::pascal) fn class_kind(&self, ty: &Type) -> Option<ClassKind> {
        Some(self.class(ty)?.class()?.kind)
    }

    /// Whether a value of one type is also a value of another by inheritance. That holds for classes
    /// and their references, for objects, and for pointers to objects.
    pub(in crate::pascal) fn descends(&self, ty: &Type, ancestor: &Type) -> bool {
        if std::mem::discriminant(ty) != std::mem::discriminant(ancestor) {
            return false;
        }
        match (ty.class(), ancestor.class()) {
            (Some(own), Some(other)) => {
                let may_inherit = |it: &Arc<Declaration>| {
                    it.inherits(other) || it.class().is_some_and(|it| !it.is_complete)
                };
                own == other || self.class(ty).is_none_or(may_inherit)
            }
            (None, None) => match (self.pointee(ty), self.pointee(ancestor)) {
                (Some(own @ Type::Record(_)), Some(other)) => self.descends(&own, &other),
                _ => false,
            },
            _ => false,
        }
    }

    /// Whether two methods have the same formals after `Self`.
    pub(in crate::pascal) fn has_same_formals(&self, ours: &[Formal], theirs: &[Formal]) -> bool {
        let is_match = |(left, right): (&Formal, &Formal)| {
            left.mode == right.mode && self.is_same_formal(&left.ty, &right.ty)
        };
        ours.len() == theirs.len() && ours.iter().zip(theirs).all(is_match)
    }

    pub(super) fn is_same_method(&self, ours: &Signature, theirs: &Signature) -> bool {
        self.has_same_formals(&formals(ours)[1..], &formals(theirs)[1..])
            && self.is_same(&ours.result, &theirs.result)
    }
}
