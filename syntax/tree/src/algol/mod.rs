//! ALGOL 60, in every spelling that real files have.

pub mod ast;
mod literal;
pub(crate) mod spelling;

pub use literal::name_key;
