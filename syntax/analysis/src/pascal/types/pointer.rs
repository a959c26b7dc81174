//! The standard pointer types, and the types of untyped variables and of `array of const`.

use std::sync::{Arc, LazyLock};

use blockscope_ir::native::VarRecKind;
use blockscope_ir::{Field, Pointee, RecordType, Type, TypeId, Variant};

use super::{EXTENDED, SHORT_STRING_CAPACITY, STANDARD, component, file, integer, sized};

const UNTYPED: TypeId = TypeId { number: [1, 0], ..STANDARD };
const UNTYPED_FILE: TypeId = TypeId { number: [1, 1], ..STANDARD };
const VAR_REC: TypeId = TypeId { number: [1, 2], ..STANDARD };

/// The type `pointer`.
pub(in crate::pascal) fn any() -> Type {
    Type::Pointer(Arc::new(Pointee::Untyped))
}

pub(in crate::pascal) fn to(ty: Type) -> Type {
    Type::Pointer(Arc::new(Pointee::Known { id: STANDARD, ty }))
}

/// The type that an untyped parameter is declared with. A use of its name follows the pointer.
pub(in crate::pascal) fn to_actual() -> Type {
    Type::Pointer(Arc::new(Pointee::Actual))
}

pub(in crate::pascal) fn is_to_actual(ty: &Type) -> bool {
    matches!(ty, Type::Pointer(it) if **it == Pointee::Actual)
}

/// Whether it is `pointer` or `^t`, and so takes part in arithmetic.
pub(in crate::pascal) fn is_address(ty: &Type) -> bool {
    use Pointee::*;
    matches!(ty, Type::Pointer(it) if matches!(**it, Untyped | Known { .. } | Declared { .. }))
}

/// The type of an untyped parameter's name, and of what a `pointer` points to. It has no values.
pub(in crate::pascal) fn untyped() -> Type {
    record(UNTYPED, "untyped", Vec::new(), 0)
}

pub(in crate::pascal) fn is_untyped(ty: &Type) -> bool {
    matches!(ty, Type::Record(it) if it.id == UNTYPED)
}

pub(in crate::pascal) fn untyped_file() -> Type {
    file(UNTYPED_FILE, Some("file".into()), untyped(), false)
}

pub(in crate::pascal) fn is_untyped_file(ty: &Type) -> bool {
    component(ty).is_some_and(is_untyped)
}

/// `TVarRec`, the type of the elements of an `array of const`.
pub(in crate::pascal) fn var_rec() -> Type {
    static TYPE: LazyLock<Type> = LazyLock::new(|| {
        use VarRecKind::*;
        let int64 = sized("int64", i64::MIN, i64::MAX);
        let variants = [
            (Integer, "VInteger", integer(false)),
            (Boolean, "VBoolean", Type::Boolean),
            (Char, "VChar", Type::Char),
            (Extended, "VExtended", to(EXTENDED)),
            (ShortString, "VString", to(Type::String { capacity: Some(SHORT_STRING_CAPACITY) })),
            (Pointer, "VPointer", any()),
            (PChar, "VPChar", to(Type::Char)),
            (Object, "VObject", any()),
            (Class, "VClass", any()),
            (WideChar, "VWideChar", super::wide::character()),
            (AnsiString, "VAnsiString", any()),
            (Int64, "VInt64", to(int64.clone())),
            (QWord, "VQWord", to(int64.clone())),
        ];
        let field = |name: &str, ty, offset, variant| Field {
            name: name.into(),
            declaration: None,
            ty,
            offset,
            variant,
        };
        let variants = variants.into_iter().map(|(kind, name, ty)| {
            let values = vec![(kind as i64, kind as i64)];
            field(name, ty, 1, Some(Variant { selector: 0, values }))
        });
        let fields = std::iter::once(field("VType", int64, 0, None)).chain(variants);
        record(VAR_REC, "TVarRec", fields.collect(), 2)
    });
    TYPE.clone()
}

pub(in crate::pascal) fn is_var_rec(ty: &Type) -> bool {
    matches!(ty, Type::Record(it) if it.id == VAR_REC)
}

pub(super) fn record(id: TypeId, name: &str, fields: Vec<Field>, cells: u64) -> Type {
    let name = Some(name.into());
    let mut record = RecordType::new(id, name, fields, false);
    record.cells = cells;
    Type::Record(Arc::new(record))
}
