//! Names for bodies and their parts that stay the same while other bodies are edited.

/// A procedure body, a program or the outermost level of a file.
///
/// The number is a hash of the file's path and the names of the procedures around the body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
// The ids that contain one then take 12 bytes instead of 16.
#[repr(Rust, packed(4))]
pub struct BodyId(pub u64);

/// The two highest bits of a specialization's id.
const SPECIALIZATION: u64 = 0b10;
/// The bits that a specialization's id shares with that of the body which declares the generic.
const DECLARING_BITS: u64 = (1 << 20) - 1;

impl BodyId {
    /// The standard types and constants, which have no text.
    pub const BUILTIN: BodyId = BodyId(u64::MAX);
    /// An expression that a debugger evaluates.
    pub const WATCH: BodyId = BodyId(u64::MAX - 1);

    /// The id of a body that has a text of its own. Its highest bit is clear.
    pub fn from_hash(hash: u64) -> BodyId {
        BodyId(hash >> 1)
    }

    /// The id for the declarations of a specialization of one of this body's generics.
    pub fn specialization(self, hash: u64) -> BodyId {
        BodyId(SPECIALIZATION << 62 | hash >> 2 & !DECLARING_BITS | self.0 & DECLARING_BITS)
    }

    pub fn is_specialization(self) -> bool {
        self.0 >> 62 == SPECIALIZATION
    }

    /// Whether its declarations are written in the body `other`.
    pub fn is_written_in(self, other: BodyId) -> bool {
        self == other || self.is_specialization() && (self.0 ^ other.0) & DECLARING_BITS == 0
    }

    /// The block of the procedure or program that this body is the body of.
    pub fn outer_block(self) -> BlockId {
        BlockId { body: self, index: 0 }
    }
}

/// An entry of [`Body::blocks`](crate::Body::blocks).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlockId {
    pub body: BodyId,
    pub index: u32,
}

/// One of a body's [`Declarations`](crate::Declarations).
///
/// The number of a name that nested bodies may use is a hash of that name, so it stays the same when
/// other declarations are added. Any other number is a position, as a formal parameter's always is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DeclId {
    pub body: BodyId,
    pub number: u32,
}

/// The bit that tells a hash from a position.
const HASHED: u32 = 1 << 31;

impl DeclId {
    pub fn hashed(body: BodyId, hash: u64) -> DeclId {
        DeclId { body, number: HASHED | hash as u32 }
    }

    /// Its position among the body's declarations, if the id tells it.
    pub fn position(self) -> Option<usize> {
        (self.number < HASHED).then_some(self.number as usize)
    }
}

/// Tells apart two types that look alike but were written in different places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId {
    pub body: BodyId,
    pub number: [u32; 2],
}

impl TypeId {
    /// The identity of all built-in types.
    pub const STANDARD: TypeId = TypeId { body: BodyId::BUILTIN, number: [0; 2] };
    /// That of `UnicodeString`: a record whose one field is a string of its 16-bit units.
    pub const WIDE_STRING: TypeId = TypeId { number: [1, 3], ..TypeId::STANDARD };
    /// Pascal's `qword`. Its bounds are those of an integer, but its bits are read without a sign.
    pub const UNSIGNED: TypeId = TypeId { number: [9, 0], ..TypeId::STANDARD };
    /// Stands for a record in its own fields; see [`Field::ty_in`](crate::Field::ty_in).
    pub const ENCLOSING: TypeId = TypeId { number: [9, 1], ..TypeId::STANDARD };
}
