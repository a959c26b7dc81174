//! The sizes and alignments that Free Pascal gives to types, in bytes.

use rustc_hash::FxHashMap;

use crate::native::Precision;
use crate::{RecordType, Type, TypeId};

pub fn size(ty: &Type) -> u64 {
    size_and_alignment(ty, &mut LayoutCache::default()).0
}

/// A cache of record sizes. Without it, records that each hold the previous one twice take
/// exponential time.
type LayoutCache = FxHashMap<TypeId, (u64, u64)>;

/// A type's size and alignment.
fn size_and_alignment(ty: &Type, cache: &mut LayoutCache) -> (u64, u64) {
    let aligned = |size| (size, size);
    match ty {
        Type::SizedReal(Precision::Single) => aligned(4),
        Type::SizedReal(Precision::Extended) => (10, 16),
        Type::String { capacity: Some(capacity) } => (u64::from(*capacity) + 1, 1),
        Type::Set { base, .. } if base.bounds().is_none_or(|(_, high)| high < 32) => aligned(4),
        Type::Set { .. } => (32, 8),
        Type::Array(array) => {
            let (size, alignment) = size_and_alignment(&array.element, cache);
            (size.saturating_mul(array.length()), alignment)
        }
        Type::Record(record) if has_overlap(record) => (record.cells.saturating_mul(8), 8),
        Type::Record(record) if let Some(&measured) = cache.get(&record.id) => measured,
        Type::Record(record) => {
            let (end, alignment) = record.fields.iter().fold((0u64, 1), |(end, widest), field| {
                let (size, alignment) = size_and_alignment(&field.ty, cache);
                let alignment = if record.packed { 1 } else { alignment };
                (align(end, alignment).saturating_add(size), alignment.max(widest))
            });
            *cache.entry(record.id).or_insert((align(end, alignment), alignment))
        }
        _ => {
            let (low, high) = ty.bounds().unwrap_or((i64::MIN, i64::MAX));
            let holds_range = |size: &u64| {
                let half = 1 << (8 * size - 1);
                low >= 0 && high < 2 * half || low >= -half && high < half
            };
            let least =
                if let Type::Enumeration(it) = ty.base() { it.least_size.into() } else { 1 };
            aligned([1, 2, 4].into_iter().filter(|&it| it >= least).find(holds_range).unwrap_or(8))
        }
    }
}

/// The offset of each field. They are Free Pascal's unless the record has variants.
pub fn field_offsets(record: &RecordType) -> Vec<u64> {
    let (mut end, mut cache) = (0, LayoutCache::default());
    let overlaps = has_overlap(record);
    let offsets = record.fields.iter().map(|field| {
        let (size, alignment) = size_and_alignment(&field.ty, &mut cache);
        let start = if record.packed { end } else { align(end, alignment) };
        end = start.saturating_add(size);
        if overlaps { field.offset.saturating_mul(8) } else { start }
    });
    offsets.collect()
}

/// Whether some of its variants share cells, so that a cell has no single type.
pub fn has_overlap(record: &RecordType) -> bool {
    record.fields.iter().fold(0u64, |sum, it| sum.saturating_add(it.ty.cells())) > record.cells
}

fn align(offset: u64, alignment: u64) -> u64 {
    offset.checked_next_multiple_of(alignment).unwrap_or(u64::MAX)
}
