//! Vectors that may take gigabytes, and whose growth may be refused by the operating system.

use std::alloc::System;
use std::hint::black_box;

use super::event::{ExecError, ExecResult};

/// The system allocator can grow a vector without a copy, and mimalloc, the binary's global
/// allocator, cannot.
pub(super) type SystemVec<T> = allocator_api2::vec::Vec<T, System>;

/// A smaller request is assumed to succeed.
const SMALL_BYTES: usize = 1 << 20;

/// What must remain available after a large request, besides a third of the vector's size. The
/// collector and the report of an error need it, and they would abort if they were refused.
const HEADROOM_BYTES: usize = 40 << 20;

pub(super) fn new<T>() -> SystemVec<T> {
    SystemVec::new_in(System)
}

/// Makes room for `more` elements, and for further ones if the system has the memory.
#[inline]
pub(super) fn reserve<T>(vector: &mut SystemVec<T>, more: usize) -> ExecResult {
    if vector.capacity() - vector.len() >= more { Ok(()) } else { grow(vector, more) }
}

#[cold]
fn grow<T>(vector: &mut SystemVec<T>, more: usize) -> ExecResult {
    let bytes = |count: usize| count.saturating_mul(size_of::<T>());
    let length = vector.len();
    let has_grown = [length, length / 8, length / 64].into_iter().any(|wanted| {
        let wanted = wanted.max(more);
        let total = bytes(length.saturating_add(wanted));
        (total < SMALL_BYTES || can_allocate(bytes(wanted).saturating_add(total / 3)))
            && vector.try_reserve_exact(wanted).is_ok()
    });
    if has_grown { Ok(()) } else { Err(ExecError::Refused) }
}

/// Whether the system would now grant this many bytes, and the headroom.
pub(super) fn can_allocate(bytes: usize) -> bool {
    let mut probe = new::<u8>();
    let is_granted = probe.try_reserve_exact(bytes.saturating_add(HEADROOM_BYTES)).is_ok();
    // Otherwise the optimiser may remove the unused allocation, and assume that it succeeded.
    black_box(&mut probe);
    is_granted
}

/// Lengthens a vector with zeros.
#[inline]
pub(super) fn extend(cells: &mut SystemVec<u64>, length: usize) -> ExecResult {
    if length > cells.len() {
        reserve(cells, length - cells.len())?;
        cells.resize(length, 0);
    }
    Ok(())
}
