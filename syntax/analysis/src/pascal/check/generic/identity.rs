//! When two lists of type arguments are the same, and so give the same specialization.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use blockscope_ir::native::Precision;
use blockscope_ir::{BodyId, DeclId, Pointee, SmolStr, Type, TypeId};
use smol_str::format_smolstr;

use crate::pascal::types;

/// A longer list of arguments is cut short in a name.
const LONGEST_LIST: usize = 200;

/// One name for each standard integer type that has several.
const INTEGERS: [(&str, i64, i64); 7] = [
    ("shortint", i8::MIN as i64, i8::MAX as i64),
    ("byte", 0, u8::MAX as i64),
    ("smallint", i16::MIN as i64, i16::MAX as i64),
    ("word", 0, u16::MAX as i64),
    ("integer", i32::MIN as i64, i32::MAX as i64),
    ("longword", 0, u32::MAX as i64),
    ("int64", i64::MIN, i64::MAX),
];

/// The one type that stands for all of its synonyms, such as `integer` for `longint`.
pub(super) fn canonical(ty: Type) -> Type {
    match &ty {
        Type::SizedReal(Precision::Double) => Type::Real,
        Type::Dynamic(element) => Type::Dynamic(Arc::new(canonical((**element).clone()))),
        Type::Subrange(it) if it.id == TypeId::STANDARD && it.base == Type::Integer => {
            let found = INTEGERS.iter().find(|&&(_, low, high)| (low, high) == (it.low, it.high));
            found.map_or(ty.clone(), |&(name, low, high)| types::sized(name, low, high))
        }
        _ => ty,
    }
}

/// Such as `TMap<string,integer>`.
pub(super) fn name(generic: &str, arguments: &[Type]) -> SmolStr {
    let list = Vec::from_iter(arguments.iter().map(Type::to_string)).join(",");
    match list.char_indices().nth(LONGEST_LIST) {
        Some((end, _)) => format_smolstr!("{generic}<{}…>", &list[..end]),
        None => format_smolstr!("{generic}<{list}>"),
    }
}

pub(super) fn id(generic: DeclId, arguments: &[Type]) -> BodyId {
    let mut hasher = DefaultHasher::new();
    generic.hash(&mut hasher);
    arguments.iter().for_each(|it| hash(it, &mut hasher));
    generic.body.specialization(hasher.finish())
}

/// The body of a specialization's routine, whose heading is at an offset of the template.
pub(in crate::pascal::check) fn routine_body(specialization: BodyId, offset: u32) -> BodyId {
    let mut hasher = DefaultHasher::new();
    (specialization, offset).hash(&mut hasher);
    BodyId::from_hash(hasher.finish())
}

fn hash(ty: &Type, hasher: &mut DefaultHasher) {
    (ty.to_string(), ty.class()).hash(hasher);
    match ty {
        Type::Enumeration(it) => it.id.hash(hasher),
        Type::Subrange(it) => it.id.hash(hasher),
        Type::Array(it) => it.id.hash(hasher),
        Type::String { capacity } => capacity.hash(hasher),
        Type::Record(it) if it.id.body == BodyId::BUILTIN => {
            it.fields.iter().for_each(|field| hash(&field.ty, hasher))
        }
        Type::Record(it) => it.id.hash(hasher),
        Type::Dynamic(part) | Type::Set { base: part, .. } => hash(part, hasher),
        Type::Pointer(it) => match &**it {
            Pointee::Known { ty, .. } => hash(ty, hasher),
            Pointee::Declared { declaration, .. } => declaration.hash(hasher),
            _ => {}
        },
        Type::Routine(it) => {
            for formal in types::formals(it) {
                (formal.mode as u8).hash(hasher);
                hash(&formal.ty, hasher);
            }
            hash(&it.result, hasher);
        }
        _ => {}
    }
}
