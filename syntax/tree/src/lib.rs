//! Decoding, lexers, parsers, typed tree views and the formatter.
//!
//! All languages share one [`SyntaxKind`], so that editor features need not know which one they
//! serve. Every tree keeps these promises, whatever the text:
//!
//! - It prints back as the text that was parsed.
//! - A node starts and ends at a token that is no trivia, the root excepted, and is never childless.
//! - A declaring name is a `NAME` node and a using name a `NAME_REF` node.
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
pub use crate::encoding::{CodePage, DecodeError, Decoded, EncodeError, Encoding, decode};
pub use crate::error::{Fix, Related, SyntaxError};
pub use crate::kind::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxNodePtr, SyntaxToken, Tree};
pub use crate::limits::{MAX_DEPTH, MAX_FILE_SIZE, STACK_SIZE, with_large_stack};
pub use crate::options::{Dialect, Language, ParseOptions};
pub use crate::parse::{Parse, parse, parse_expression};
