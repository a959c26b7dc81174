//! The typed AST of Pascal. See [`crate::ast`] for the shared helpers.

mod class;
mod declaration;
mod expression;
mod statement;
mod types;
mod unit;

pub use self::{class::*, declaration::*, expression::*, statement::*, types::*, unit::*};
pub use crate::ast::{AstNode, Number, NumberError};
