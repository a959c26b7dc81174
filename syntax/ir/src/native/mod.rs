//! The standard procedures that the runtime implements.
//!
//! Each takes values and returns a value, and has no access to variables or frames. Where a
//! language's procedure assigns to a parameter, lowering assigns the result instead. Booleans and
//! characters are passed as integers.

mod channel;
mod file;
mod float_expr;
mod pointer;
mod string;

use std::sync::Arc;

pub use channel::ChannelOp;
pub use file::{
    BufferState, FileAction, FileLayout, FileOp, IoMode, LayoutPart, ScreenAction, StandardFile,
};
pub use float_expr::FloatOp;
pub use pointer::{PointerOp, VarRecKind};
pub use string::{MathOp, Precision, StringOp, WideOp, WriteAs};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Native {
    Channel(ChannelOp),
    File(FileOp),
    String(StringOp),
    /// The machine executes these itself, since they work on its memory.
    Pointer(PointerOp),
    /// `(reals…) → real`: evaluates operations in postfix order on these operands.
    FloatExpr(Arc<[FloatOp]>),
    /// `(reals…, width?, decimals?) → string`: the same, written as Free Pascal writes an `extended`.
    ShowFloatExpr(Arc<[FloatOp]>),
}
