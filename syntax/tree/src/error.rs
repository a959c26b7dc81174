//! What a lexer or a parser has to say about a mistake.

use rowan::TextRange;

/// One mistake in the text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SyntaxError {
    pub range: TextRange,
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    pub related: Option<Related>,
    pub fix: Option<Fix>,
}

/// Another place that explains an error.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Related {
    pub range: TextRange,
    pub message: String,
}

/// An edit that mends an error.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix {
    /// The title of a code action, such as "Insert `;`".
    pub title: String,
    pub range: TextRange,
    pub replacement: String,
}

impl SyntaxError {
    pub(crate) fn new(range: TextRange, message: impl Into<String>) -> SyntaxError {
        SyntaxError { range, message: message.into(), help: None, related: None, fix: None }
    }
}
