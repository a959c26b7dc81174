//! Names for units and their parts that stay the same while other units are edited.

/// A procedure body, a program or the outermost level of a file.
///
/// The number is a hash of the file's path and the names of the procedures around the unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UnitId(pub u64);

impl UnitId {
    /// The standard types and constants, which have no text.
    pub const STANDARD: UnitId = UnitId(u64::MAX);
    /// An expression that a debugger evaluates.
    pub const WATCH: UnitId = UnitId(u64::MAX - 1);

    /// The block of the procedure or program that this unit is the body of.
    pub fn outer_block(self) -> BlockId {
        BlockId { unit: self, index: 0 }
    }
}

/// An entry of [`Unit::blocks`](crate::Unit::blocks).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlockId {
    pub unit: UnitId,
    pub index: u32,
}

/// An entry of [`Unit::declarations`](crate::Unit::declarations).
///
/// A procedure's formal parameters are the first entries of its unit, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DeclId {
    pub unit: UnitId,
    pub index: u32,
}

/// Tells apart two types that look alike but were written in different places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId {
    pub unit: UnitId,
    pub index: u32,
}
