//! Type equivalence and compatibility.
//!
//! ISO 7185 uses name equivalence. Free Pascal does so only for records and enumerations, and
//! compares other types by structure.

use blockscope_ir::native::Precision;
use blockscope_ir::{DeclarationKind, Formal, Pointee, Signature, Type};
use blockscope_tree::Dialect;

use super::class::method_signature;
use super::{can_be_nil, component, formals, indices, is_integer, is_nil, is_text_file};
use crate::binder::Builder;

/// Compares types by the rules of a body's dialect.
#[derive(Clone, Copy)]
pub(in crate::pascal) struct Relations<'a, 'db> {
    /// Knows the declarations that pointer types refer to.
    pub(super) builder: &'a Builder<'db>,
    is_iso: bool,
}

impl<'a, 'db> Relations<'a, 'db> {
    pub(in crate::pascal) fn new(builder: &'a Builder<'db>) -> Relations<'a, 'db> {
        Relations { builder, is_iso: builder.options().dialect == Dialect::Iso }
    }

    /// Whether a variable of one type can stand for a variable of the other.
    pub(in crate::pascal) fn is_same(&self, left: &Type, right: &Type) -> bool {
        match (left, right) {
            (Type::Error, _) | (_, Type::Error) => true,
            (Type::Routine(left), Type::Routine(right)) => self.is_congruent(left, right),
            _ if left == right => true,
            _ if self.is_iso => false,
            _ if left.class().is_some() || right.class().is_some() => false,
            _ if let Some((left, right)) = method_signature(left).zip(method_signature(right)) => {
                self.is_same_method(left, right)
            }
            (Type::Real, Type::SizedReal(size)) | (Type::SizedReal(size), Type::Real) => {
                *size == Precision::Double
            }
            (Type::String { .. }, Type::String { .. }) => true,
            (Type::Set { base: left, .. }, Type::Set { base: right, .. })
            | (Type::Dynamic(left), Type::Dynamic(right)) => self.is_same(left, right),
            (Type::Array(left), Type::Array(right)) => {
                self.is_same(&left.index, &right.index)
                    && self.is_same_part(&left.element, &right.element)
            }
            (Type::Pointer(_), Type::Pointer(_)) => {
                match (self.pointee(left), self.pointee(right)) {
                    // A pointer type may refer to itself, so the comparison must not recurse
                    // through another pointer.
                    (Some(left), Some(right))
                        if left.is_ordinal() || *left.base() == Type::Real =>
                    {
                        self.is_same(&left, &right)
                    }
                    (left, right) => left == right,
                }
            }
            _ if is_text_file(left) || is_text_file(right) => false,
            _ => match (component(left), component(right)) {
                (Some(left), Some(right)) => self.is_same_part(left, right),
                _ => {
                    left.is_ordinal()
                        && left.base() == right.base()
                        && left.bounds() == right.bounds()
                        && left.is_qword() == right.is_qword()
                }
            },
        }
    }

    /// As a part of a structure, a string has the size of its capacity.
    fn is_same_part(&self, left: &Type, right: &Type) -> bool {
        if let Type::String { .. } = left { left == right } else { self.is_same(left, right) }
    }

    /// The type of what a pointer points to. `nil` and instances have none, nor has any other type.
    pub(in crate::pascal) fn pointee(&self, pointer: &Type) -> Option<Type> {
        let Type::Pointer(pointee) = pointer else { return None };
        match &**pointee {
            Pointee::Nothing | Pointee::Untyped | Pointee::Actual | Pointee::Instance { .. } => {
                None
            }
            Pointee::Known { ty, .. } => Some(ty.clone()),
            Pointee::Declared { declaration, .. } => {
                let found = self.builder.declaration(*declaration);
                let found = found.filter(|it| it.kind == DeclarationKind::Type);
                Some(found.map_or(Type::Error, |it| it.ty.clone()))
            }
        }
    }

    /// Whether two types, other than numbers and strings, can be operands of one operator.
    pub(in crate::pascal) fn is_compatible(&self, left: &Type, right: &Type) -> bool {
        match (left, right) {
            (Type::Set { base: left, packed }, Type::Set { base: right, packed: other }) => {
                // Only a declared set has a subrange as its base. A constructor `[…]` matches both
                // packed and unpacked sets.
                let is_declared = |base: &Type| matches!(base, Type::Subrange(_));
                let may_differ = !self.is_iso || !is_declared(left) || !is_declared(right);
                let is_empty = **left == Type::Void || **right == Type::Void;
                (is_empty || left.base() == right.base()) && (may_differ || packed == other)
            }
            (other, nil) | (nil, other) if is_nil(nil) && can_be_nil(other) => true,
            (Type::Pointer(_), Type::Pointer(_))
                if left.is_untyped_pointer() || right.is_untyped_pointer() =>
            {
                true
            }
            _ if left.is_ordinal() && right.is_ordinal() => left.base() == right.base(),
            _ => self.is_same(left, right),
        }
    }

    /// Whether two routines have congruent parameter lists and the same result (ISO 7185 §6.6.3.6).
    pub(in crate::pascal) fn is_congruent(&self, left: &Signature, right: &Signature) -> bool {
        let (ours, theirs) = (formals(left), formals(right));
        let is_match = |(left, right): (&Formal, &Formal)| {
            left.mode == right.mode
                && (!self.is_iso || left.shares_section == right.shares_section)
                && self.is_same_formal(&left.ty, &right.ty)
        };
        ours.len() == theirs.len()
            && ours.iter().zip(theirs).all(is_match)
            && self.is_same_formal(&left.result, &right.result)
    }

    pub(in crate::pascal) fn is_same_formal(&self, left: &Type, right: &Type) -> bool {
        let (Type::Descriptor(ours), Type::Descriptor(theirs)) = (left, right) else {
            return self.is_same(left, right);
        };
        let is_alike = |(left, right): (&Type, &Type)| {
            // Each index has an identity of its own, but keeps the name of its type.
            left.base() == right.base()
                && left.bounds() == right.bounds()
                && (!self.is_iso || left.name() == right.name())
        };
        ours.packed == theirs.packed
            && indices(left).len() == indices(right).len()
            && indices(left).iter().zip(indices(right)).all(is_alike)
            && self.is_same(&ours.element, &theirs.element)
    }

    /// The length of an array of characters that the dialect treats as a string.
    pub(in crate::pascal) fn string_length(&self, ty: &Type) -> Option<u64> {
        let Type::Array(array) = ty else { return None };
        let is_standard =
            array.packed && is_integer(&array.index) && array.bounds().0 == 1 && array.length() > 1;
        (array.element == Type::Char && (is_standard || !self.is_iso)).then(|| array.length())
    }

    /// Whether a value can be used as a string. In ISO 7185 a character cannot.
    pub(in crate::pascal) fn is_stringlike(&self, ty: &Type) -> bool {
        matches!(ty, Type::String { .. })
            || !self.is_iso && *ty.base() == Type::Char
            || self.string_length(ty).is_some()
            || self.is_pchar(ty)
    }

    /// Whether it points to characters, which count as a string that ends before a zero.
    pub(in crate::pascal) fn is_pchar(&self, ty: &Type) -> bool {
        !self.is_iso && self.pointee(ty) == Some(Type::Char)
    }
}
