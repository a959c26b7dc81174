//! Names for bodies and their parts that stay the same while other bodies are edited.

/// A procedure body, a program or the outermost level of a file.
///
/// The number is a hash of the file's path and the names of the procedures around the body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
// The ids that contain one then take 12 bytes instead of 16.
#[repr(Rust, packed(4))]
pub struct BodyId(pub u64);

impl BodyId {
    /// The standard types and constants, which have no text.
    pub const BUILTIN: BodyId = BodyId(u64::MAX);
    /// An expression that a debugger evaluates.
    pub const WATCH: BodyId = BodyId(u64::MAX - 1);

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
}
