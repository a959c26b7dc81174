//! The typed intermediate representation that every language is lowered to.
//!
//! The front end produces one [`Body`] for each procedure body and links them into a [`Program`].
//! The compiler and the machine read nothing else, so they serve every language. The lints' flow
//! analysis runs on it too.
//!
//! The IR is a tree with all names resolved and all conversions explicit. Its depth is bounded by
//! the parser's nesting limit, so plain recursion on a large stack is safe. Operands are evaluated
//! from left to right.
//!
//! Internal to blockscope: this interface may change in any release.

mod class;
mod declaration;
mod declarations;
mod exception;
mod expression;
mod file_text;
mod ids;
pub mod layout;
mod listing;
pub mod native;
mod notation;
mod program;
mod source;
mod statement;
mod types;
pub mod union;
pub mod visit;

pub use class::{
    CLASS_FIELD, Class, ClassKind, ClassOp, Implementation, Member, MemberKind, Method, MethodKind,
    Property, Visibility,
};
pub use declaration::{
    Block, BlockKind, Declaration, DeclarationKind, Formal, Mode, Qualifier, Restriction, Signature,
};
pub use declarations::Declarations;
pub use exception::{ErrorKind, ErrorObjects, Except, Finally, Handler, Try, TryClause};
pub use expression::{
    Actual, Argument, BinaryOp, Bound, Call, Constant, Expr, ExprKind, Place, PlaceKind, SetMember,
    UnaryOp,
};
pub use file_text::{ColumnUnit, FileText, LineIndex, Position};
pub use ids::{BlockId, BodyId, DeclId, TypeId};
pub use native::Native;
pub use notation::Notation;
pub use program::{Body, Location, PlacedBody, Program, Rules, SourceMap, Unit};
pub use smol_str::SmolStr;
pub use source::{Origin, Part, Source, SourceBuilder};
pub use statement::{CaseArm, Loop, Phase, Stmt, StmtKind, Stop};
pub use text_size::{TextRange, TextSize};
pub use types::{
    ArrayType, DescriptorType, EnumerationType, Field, Pointee, RecordType, SET_CELLS,
    SubrangeType, Type, Variant,
};

/// A range of one body's text, counted as if each nested body were one byte long.
///
/// An edit in one procedure therefore moves no span of another. [`SourceMap`] turns a span into a
/// range of the file.
pub type Span = TextRange;
