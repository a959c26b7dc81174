//! ALGOL 60, in every spelling that real files have.

pub mod ast;
pub(crate) mod conventions;
pub(crate) mod grammar;
mod keyword;
pub(crate) mod lexer;
mod literal;
pub(crate) mod respell;
pub(crate) mod spelling;
mod string;
mod symbol;

pub use literal::name_key;
