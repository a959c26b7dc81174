//! Typed views of Blocks trees. See [`crate::ast`] for what all views share.

mod declaration;
mod expression;
mod statement;

pub use self::{declaration::*, expression::*, statement::*};
pub use crate::ast::{AstNode, Number, NumberError};
