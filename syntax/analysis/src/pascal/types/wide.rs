//! `UnicodeString` and `WideChar`.

use std::sync::LazyLock;

use blockscope_ir::{Field, Type, TypeId};

use super::{STANDARD, pointer, subrange};

/// A record whose one field is a long string of its 16-bit units, low byte first.
pub(in crate::pascal) fn string() -> Type {
    static TYPE: LazyLock<Type> = LazyLock::new(|| {
        let name = Default::default();
        let units = Field { name, declaration: None, ty: Type::STRING, offset: 0, variant: None };
        pointer::record(TypeId::WIDE_STRING, "UnicodeString", vec![units], 1)
    });
    TYPE.clone()
}

pub(in crate::pascal) fn character() -> Type {
    let id = TypeId { number: [1, 4], ..STANDARD };
    subrange(id, Some("WideChar".into()), &Type::Char, (0, u16::MAX.into()))
}

pub(in crate::pascal) fn is_string(ty: &Type) -> bool {
    matches!(ty, Type::Record(it) if it.id == TypeId::WIDE_STRING)
}

pub(in crate::pascal) fn is_character(ty: &Type) -> bool {
    matches!(ty, Type::Subrange(it) if it.base == Type::Char && it.high > u8::MAX.into())
}

pub(in crate::pascal) fn is_wide(ty: &Type) -> bool {
    is_string(ty) || is_character(ty)
}
