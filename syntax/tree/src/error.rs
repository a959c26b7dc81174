//! Syntax errors, with their help texts and fixes.

use rowan::{TextRange, TextSize};

/// One mistake in the text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    pub range: TextRange,
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    pub related: Option<Related>,
    pub fix: Option<Fix>,
    /// The start of the token at which it was detected. It orders errors that have the same range.
    pub(crate) anchor: TextSize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ErrorKind {
    Syntax,
    /// The condition of an `{$if}` has a mistake.
    InvalidCondition,
    /// The condition of an `{$if}` needs something that we do not know.
    UndecidedCondition,
    /// Text that belongs here could not be included.
    MissingInclude,
    /// A directive such as `{$error}` asks for it.
    Requested,
}

impl ErrorKind {
    /// Whether text may be missing after such an error, and so the names that it declares.
    pub fn loses_text(self) -> bool {
        matches!(self, Self::InvalidCondition | Self::UndecidedCondition | Self::MissingInclude)
    }
}

/// Another place that explains an error.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Related {
    pub range: TextRange,
    pub message: String,
}

/// An edit that corrects an error.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix {
    /// The title of a code action, such as "Insert `;`".
    pub title: String,
    pub range: TextRange,
    pub replacement: String,
}

impl SyntaxError {
    pub(crate) fn new(range: TextRange, message: impl Into<String>) -> SyntaxError {
        let (message, anchor) = (message.into(), range.start());
        let kind = ErrorKind::Syntax;
        SyntaxError { kind, range, message, help: None, related: None, fix: None, anchor }
    }

    pub(crate) fn with_kind(self, kind: ErrorKind) -> SyntaxError {
        SyntaxError { kind, ..self }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> SyntaxError {
        SyntaxError { help: Some(help.into()), ..self }
    }

    pub(crate) fn with_related(self, range: TextRange, message: impl Into<String>) -> SyntaxError {
        SyntaxError { related: Some(Related { range, message: message.into() }), ..self }
    }

    pub(crate) fn with_fix(
        self,
        title: String,
        range: TextRange,
        replacement: &str,
    ) -> SyntaxError {
        SyntaxError { fix: Some(Fix { title, range, replacement: replacement.into() }), ..self }
    }

    /// Offers to write `replacement` for the text of the error.
    pub(crate) fn with_replacement(self, replacement: &str) -> SyntaxError {
        let range = self.range;
        self.with_fix(format!("Replace with `{replacement}`"), range, replacement)
    }
}

/// Source text in backticks, cut to a length that suits a message.
pub(crate) fn quoted(text: &str) -> String {
    let line = text.split(['\n', '\r']).next().unwrap_or_default().trim_end();
    let shown: String = line.chars().take(40).filter(|c| !c.is_control()).collect();
    format!("`{shown}{}`", if shown.len() < text.trim_end().len() { "…" } else { "" })
}
