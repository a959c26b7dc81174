//! The tables that say where an exception goes. They make entering a `try` free.

use std::ops::Range;

use super::{DebugLoc, Pc, Slot};

/// In the slot of a `finally`: its body has ended normally, or an exception or a non-local jump is
/// waiting. The greater values stand for local jumps.
pub(crate) const COMPLETED: u64 = 0;
pub(crate) const UNWINDING: u64 = 1;

/// The instructions that one `try` protects.
#[derive(Clone, Debug)]
pub(crate) struct TryRegion {
    pub(crate) code: Range<Pc>,
    /// Where unwinding continues.
    pub(crate) landing: Pc,
    /// Receives the handler's index, or [`UNWINDING`]. A nested region has a higher one.
    pub(crate) slot: Slot,
    pub(crate) kind: RegionKind,
}

#[derive(Clone, Debug)]
pub(crate) enum RegionKind {
    Except(Vec<HandlerInfo>),
    /// With the place of its keyword, if it has one.
    Finally(Option<DebugLoc>),
}

#[derive(Clone, Debug)]
pub(crate) struct HandlerInfo {
    /// The value of its class. Without one it takes any exception.
    pub(crate) class: Option<u64>,
    pub(crate) heading: DebugLoc,
    pub(crate) may_raise_again: bool,
}
