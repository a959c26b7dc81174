//! Pascal's types in terms of the IR's, and how they are related.

pub(super) mod class;
pub(super) mod layout;
pub(super) mod pointer;
mod relation;
pub(super) mod variant;
pub(super) mod wide;

use std::sync::Arc;

use blockscope_ir::native::Precision;
use blockscope_ir::{
    Field, Formal, Pointee, RecordType, Signature, SmolStr, SubrangeType, Type, TypeId,
};

pub(super) use self::relation::Relations;

pub(super) const MAXINT: i64 = i32::MAX as i64;
/// The ordinals that a set can hold.
pub(super) const SET_RANGE: (i64, i64) = (0, 255);
/// The capacity of a short string.
pub(super) const SHORT_STRING_CAPACITY: u32 = 255;

pub(super) const SINGLE: Type = Type::SizedReal(Precision::Single);
pub(super) const CURRENCY: Type = Type::SizedReal(Precision::Currency);
pub(super) const EXTENDED: Type = Type::SizedReal(Precision::Extended);

/// The positions of a file's fields.
pub(super) const HANDLE: u32 = 0;
pub(super) const BUFFER: u32 = 1;

/// The identity of all built-in types.
const STANDARD: TypeId = TypeId::STANDARD;

/// A standard type of integers. What an operator gives is the IR's own `Integer`, of 64 bits.
pub(super) fn sized(name: &str, low: i64, high: i64) -> Type {
    subrange(STANDARD, Some(name.into()), &Type::Integer, (low, high))
}

pub(super) fn integer(is_iso: bool) -> Type {
    sized("integer", -MAXINT - i64::from(!is_iso), MAXINT)
}

pub(super) fn int64() -> Type {
    sized("int64", i64::MIN, i64::MAX)
}

pub(super) fn qword() -> Type {
    subrange(TypeId::UNSIGNED, Some("qword".into()), &Type::Integer, (i64::MIN, i64::MAX))
}

/// The smallest standard type that holds a range. Of two, it is the signed one if `prefers_sign`.
pub(super) fn smallest_integer((low, high): (i64, i64), prefers_sign: bool) -> Type {
    let sizes = [8, 16, 32].into_iter().flat_map(|bits| {
        let (signed, unsigned) = ((-1 << (bits - 1), (1 << (bits - 1)) - 1), (0, (1 << bits) - 1));
        if prefers_sign { [signed, unsigned] } else { [unsigned, signed] }
    });
    let found = { sizes }.find(|size: &(i64, i64)| size.0 <= low && high <= size.1);
    found.map_or_else(int64, |(low, high)| sized("integer", low, high))
}

pub(super) fn longword() -> Type {
    sized("longword", 0, u32::MAX.into())
}

pub(super) fn subrange(
    id: TypeId,
    name: Option<SmolStr>,
    of: &Type,
    (low, high): (i64, i64),
) -> Type {
    Type::Subrange(Arc::new(SubrangeType { id, name, base: of.base().clone(), low, high }))
}

/// A copy of an ordinal type with a new identity, which a set or a conformant array uses as its
/// own.
pub(super) fn distinct(id: TypeId, ordinal: &Type) -> Type {
    match ordinal.bounds() {
        Some(bounds) => subrange(id, Some(ordinal.to_string().into()), ordinal, bounds),
        None => Type::Error,
    }
}

pub(super) fn file(id: TypeId, name: Option<SmolStr>, component: Type, packed: bool) -> Type {
    let mut record = RecordType::new(id, name, unnamed_fields([Type::Integer, component]), packed);
    record.is_file = true;
    Type::Record(Arc::new(record))
}

/// The first must be of one cell.
fn unnamed_fields(types: [Type; 2]) -> Vec<Field> {
    let field = |(offset, ty)| Field {
        name: SmolStr::default(),
        declaration: None,
        ty,
        offset,
        variant: None,
    };
    (0..).zip(types).map(field).collect()
}

pub(super) fn text_file() -> Type {
    file(STANDARD, Some("text".into()), Type::Char, false)
}

pub(super) fn nil() -> Type {
    Type::Pointer(Arc::new(Pointee::Nothing))
}

/// The type of a set that an operator gives, which may hold any ordinal of its kind.
pub(super) fn any_set_of(base: &Type, packed: bool) -> Type {
    let base = if matches!(base, Type::Subrange(_)) {
        distinct(STANDARD, base.base())
    } else {
        base.clone()
    };
    Type::Set { base: Arc::new(base), packed }
}

/// The type of `[…]` with members of some type. `Void` is for the empty set.
pub(super) fn set_of(member: &Type) -> Type {
    Type::Set { base: Arc::new(member.base().clone()), packed: false }
}

/// The type of what an operator makes of two compatible sets.
pub(super) fn combined_set(left: &Type, right: &Type) -> Type {
    let rank = |ty: &Type| match ty {
        Type::Set { base, .. } => {
            u8::from(**base != Type::Void) + u8::from(matches!(**base, Type::Subrange(_)))
        }
        _ => 0,
    };
    match if rank(right) > rank(left) { right } else { left } {
        Type::Set { base, packed } => any_set_of(base, *packed),
        _ => Type::Error,
    }
}

/// The size of a real type. Any other type has none.
pub(super) fn precision(ty: &Type) -> Option<Precision> {
    match ty {
        Type::SizedReal(size) => Some(*size),
        Type::Real => Some(Precision::Double),
        _ => None,
    }
}

/// The type in which an operator works on numbers: the largest real among them, or else `real`.
pub(super) fn widest_real<'t>(operands: impl IntoIterator<Item = &'t Type>) -> Type {
    let reals = operands.into_iter().filter(|it| precision(it).is_some());
    reals.max_by_key(|it| precision(it)).cloned().unwrap_or(Type::Real)
}

/// The type of `-x` or `succ(x)`: a subrange becomes its base type, and a real keeps its size.
pub(super) fn widened(ty: &Type) -> Type {
    if let Type::Subrange(it) = ty { it.base.clone() } else { ty.clone() }
}

/// The type of the first subscript of an array.
pub(super) fn index_type(array: &Type) -> Type {
    match array {
        Type::Array(it) => it.index.base().clone(),
        _ => indices(array).first().cloned().unwrap_or(Type::Integer),
    }
}

pub(super) fn is_record(ty: &Type) -> bool {
    matches!(ty, Type::Record(it) if !it.is_file) && class::method_signature(ty).is_none()
}

/// The type that a value has in the IR, where all reals have one size.
pub(super) fn of_value(ty: &Type) -> Type {
    if let Type::SizedReal(_) = ty { Type::Real } else { ty.clone() }
}

pub(super) fn is_integer(ty: &Type) -> bool {
    *ty.base() == Type::Integer
}

pub(super) fn is_number(ty: &Type) -> bool {
    matches!(ty.base(), Type::Integer | Type::Real)
}

/// Whether it is one of the standard types of integers, which fill a whole number of bytes.
pub(super) fn is_sized(ty: &Type) -> bool {
    matches!(ty, Type::Subrange(it) if it.id == STANDARD) || ty.is_qword()
}

pub(super) fn is_nil(ty: &Type) -> bool {
    matches!(ty, Type::Pointer(it) if **it == Pointee::Nothing)
}

/// Whether it is a procedural type or that of a method pointer.
pub(super) fn is_callable(ty: &Type) -> bool {
    matches!(ty, Type::Routine(_)) || class::method_signature(ty).is_some()
}

pub(super) fn can_be_nil(ty: &Type) -> bool {
    matches!(ty, Type::Pointer(_) | Type::ClassReference(_) | Type::Dynamic(_)) || is_callable(ty)
}

pub(super) fn is_text_file(ty: &Type) -> bool {
    matches!(ty, Type::Record(it) if it.id == STANDARD)
}

/// The type of a file's components, if it is a file.
pub(super) fn component(ty: &Type) -> Option<&Type> {
    match ty {
        Type::Record(it) if it.is_file => Some(&it.fields[BUFFER as usize].ty),
        _ => None,
    }
}

/// Whether a type, or that of an element or a named field within it, passes a test.
pub(super) fn contains(ty: &Type, is_wanted: fn(&Type) -> bool) -> bool {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut pending = vec![ty];
    while let Some(ty) = pending.pop() {
        match ty {
            _ if is_wanted(ty) => return true,
            Type::Record(it) if seen.insert(it.id) => {
                pending.extend(it.fields.iter().filter(|it| !it.name.is_empty()).map(|it| &it.ty))
            }
            _ => pending.extend(ty.element()),
        }
    }
    false
}

/// False for what is made only of empty records, whose variants may still take cells.
pub(super) fn can_have_value(ty: &Type) -> bool {
    contains(ty, |ty| !matches!(ty, Type::Array(_) | Type::Record(_)))
}

pub(super) fn contains_file(ty: &Type) -> bool {
    ty.contains_file()
}

pub(super) fn fields(ty: &Type) -> &[Field] {
    if let Type::Record(record) = ty { &record.fields } else { &[] }
}

pub(super) fn field_type(record: &Type, index: u32) -> Type {
    let Type::Record(record) = record else { return Type::Error };
    record.fields.get(index as usize).map_or(Type::Error, |it| it.ty_in(record))
}

/// The placeholder for a record in its own fields.
pub(super) fn enclosing_record(name: SmolStr) -> Type {
    Type::Record(Arc::new(RecordType::new(TypeId::ENCLOSING, Some(name), Vec::new(), false)))
}

pub(super) fn formals(signature: &Signature) -> &[Formal] {
    signature.formals.as_deref().unwrap_or_default()
}

/// The types of the subscripts that a descriptor array takes.
pub(super) fn indices(ty: &Type) -> &[Type] {
    if let Type::Descriptor(array) = ty {
        array.indices.as_deref().unwrap_or_default()
    } else {
        &[]
    }
}

/// Whether it is Free Pascal's `array of t` as a parameter, and no conformant array.
pub(super) fn is_open_array(ty: &Type) -> bool {
    indices(ty) == [Type::Integer]
}

pub(super) fn is_packed(ty: &Type) -> bool {
    match ty {
        Type::Array(it) => it.packed,
        Type::Descriptor(it) => it.packed,
        Type::Record(it) => it.packed,
        _ => false,
    }
}

/// A type as a message names a value of it, with its article.
pub(super) fn noun(ty: &Type) -> String {
    let words = match ty.base() {
        _ if wide::is_string(ty) => "a wide string",
        _ if pointer::is_untyped(ty) => "an untyped variable",
        _ if pointer::is_untyped_file(ty) => "an untyped file",
        _ if ty.is_untyped_pointer() => "an untyped pointer",
        Type::Integer => "an integer",
        Type::Real => "a real number",
        Type::Boolean => "a Boolean value",
        Type::Char => "a character",
        Type::String { .. } => "a string",
        Type::Void => "a procedure call, which gives no value",
        Type::Set { base, .. } if **base == Type::Void => "the empty set",
        Type::Routine(it) if it.result == Type::Void => "a procedure",
        Type::Routine(_) => "a function",
        Type::Descriptor(it) if is_open_array(ty) => return format!("an array of {}", it.element),
        Type::Descriptor(it) => return format!("a conformant array of {}", it.element),
        Type::Record(it) if it.name.is_none() && !it.is_file => "a record",
        Type::Record(it) if it.name.is_none() => return format!("a file of {}", it.fields[1].ty),
        _ if is_nil(ty) => "`nil`",
        _ if is_text_file(ty) => "a text file",
        Type::Pointer(_) if ty.class().is_some() => return format!("an object of type `{ty}`"),
        Type::ClassReference(it) => return format!("the class `{}`", Type::Pointer(it.clone())),
        Type::Record(_) if class::method_signature(ty).is_some() => "a method",
        Type::Pointer(_) => return format!("a pointer of type `{ty}`"),
        other => return format!("a value of type `{other}`"),
    };
    words.to_owned()
}
