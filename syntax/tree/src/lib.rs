//! Decoding, lexers, parsers, typed ASTs and the formatter.
//!
//! All languages share one [`SyntaxKind`], so most editor features work for all of them. Every tree
//! has these properties, whatever the text:
//!
//! - It is lossless: it prints back as the text that was parsed.
//! - Every node but the root starts and ends with a token that is not trivia, and has children.
//! - A name is a `NAME` node where it is declared, and a `NAME_REF` node where it is used.
//! - A `BODY` node wraps each procedure's body and the main program's.
//! - A run of operators of one precedence is one flat `BINARY_EXPR`.
//! - It is at most [`MAX_DEPTH`] nodes deep.
//!
//! Internal to blockscope: this interface may change in any release.

pub mod algol;
pub mod ast;
pub mod blocks;
mod encoding;
mod engine;
mod error;
pub mod format;
mod kind;
mod limits;
mod notation;
mod options;
mod parse;
pub mod pascal;
mod reparse;

pub use rowan::{
    Direction, GreenNode, GreenToken, NodeOrToken, TextRange, TextSize, TokenAtOffset, WalkEvent,
};
pub use smol_str::SmolStr;

pub use crate::algol::spelling::Spelling;
pub use crate::ast::AstNode;
pub use crate::encoding::{
    Charset, CodePage, DecodeError, Decoded, Doubt, EncodeError, Encoding, decode,
};
pub use crate::error::{ErrorKind, Fix, Related, SyntaxError};
pub use crate::kind::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxNodePtr, SyntaxToken, Tree};
pub use crate::limits::{MAX_DEPTH, MAX_FILE_SIZE, STACK_SIZE, with_large_stack};
pub use crate::options::{Dialect, Language, ParseOptions};
pub use crate::parse::{Parse, parse, parse_expression};
