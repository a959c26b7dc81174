//! Typed views of Pascal trees. See [`crate::ast`] for what all views share.

mod declaration;
mod expression;
mod statement;
mod types;

pub use self::{declaration::*, expression::*, statement::*, types::*};
pub use crate::ast::{AstNode, Number, NumberError};
