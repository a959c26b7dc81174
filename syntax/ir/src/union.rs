//! Pascal's variant parts whose purpose is to see the same bytes in several ways.
//!
//! Such a part has no tag, and its variants hold only numbers and characters, and have one size.
//! One field, the *carrier*, holds the bytes, and the other variants are overlays on it.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::native::Precision;
use crate::{Field, RecordType, Type, TypeId, layout};

/// Larger records are not searched for such a part, since that is done for each use of a field.
const MAX_FIELDS: usize = 256;
const MAX_DEPTH: u32 = 4;

/// A field that is reached through an overlay.
pub struct Member {
    pub carrier: u32,
    /// The fields of its variant, as a record.
    pub variant: Type,
    /// Its position in that record.
    pub index: u32,
}

pub fn member(ty: &Type, index: u32) -> Option<Member> {
    let Type::Record(whole) = ty else { return None };
    let fields = Some(&whole.fields).filter(|it| it.len() <= MAX_FIELDS)?;
    let second =
        1 + fields.windows(2).position(|it| it[1].offset < it[0].offset + it[0].ty.cells())?;
    let start = fields[second].offset;
    let first = fields.iter().position(|it| it.offset == start)?;
    let is_plain =
        |it: &Field| it.variant.is_none() && all_leaves(&it.ty, has_plain_bytes, MAX_DEPTH);
    if !fields[first..].iter().all(is_plain) {
        return None;
    }
    let (mut variants, mut position) = (Vec::new(), first as u32);
    for group in fields[first..].chunk_by(|one, next| next.offset > one.offset) {
        let moved = |it: &Field| {
            let (name, ty) = (it.name.clone(), it.ty.clone());
            Some(Field { name, ty, offset: it.offset.checked_sub(start)?, variant: None, ..*it })
        };
        let id = TypeId { number: [whole.id.number[0], !position], ..whole.id };
        let fields = group.iter().map(moved).collect::<Option<_>>()?;
        let variant = Type::Record(Arc::new(RecordType::new(id, None, fields, whole.packed)));
        variants.push((position, group, variant));
        position += group.len() as u32;
    }
    let size = layout::size(&variants[0].2);
    if variants.iter().any(|it| it.1[0].offset != start || layout::size(&it.2) != size) {
        return None;
    }
    // Not every pattern of bits survives in a real. Small parts can get their values one by one.
    let has_real = |ty| !all_leaves(ty, Type::is_ordinal, MAX_DEPTH + 1);
    let carrier = variants
        .iter()
        .filter(|it| it.1.len() == 1)
        .min_by_key(|it| (has_real(&it.2), Reverse(it.2.cells())))?
        .0;
    let (own, _, variant) = variants.into_iter().rfind(|it| it.0 <= index)?;
    (own != carrier).then(|| Member { carrier, variant, index: index - own })
}

fn all_leaves(ty: &Type, is_wanted: fn(&Type) -> bool, depth: u32) -> bool {
    let part = |it| depth > 0 && all_leaves(it, is_wanted, depth - 1);
    match ty {
        Type::Array(array) => part(&array.element),
        Type::Record(record) => {
            !record.is_file
                && !layout::has_overlap(record)
                && record.fields.iter().all(|it| part(&it.ty))
        }
        _ => is_wanted(ty),
    }
}

/// Whether its cells can hold each pattern of its bytes.
fn has_plain_bytes(ty: &Type) -> bool {
    match ty {
        Type::Subrange(it) => it.base == Type::Integer,
        Type::Set { base, .. } => base.bounds() == Some((0, 255)),
        Type::SizedReal(size) => *size <= Precision::Double,
        _ => matches!(ty, Type::Char | Type::Real),
    }
}
