//! Blocks: a small brace language in which the scope exercises of textbooks can be typed as printed.

pub mod ast;
pub(crate) mod grammar;
pub(crate) mod lexer;
