//! The entry points of parsing, and their result.

use rowan::{GreenNode, GreenToken, TextRange, TextSize};

use crate::{Dialect, Language, ParseOptions, Spelling, SyntaxError, SyntaxKind, SyntaxNode};

/// A lossless tree with the errors that were found while building it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    green: GreenNode,
    errors: Vec<SyntaxError>,
    options: ParseOptions,
}

impl Parse {
    pub fn green(&self) -> &GreenNode {
        &self.green
    }

    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    /// In the order of the text.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// The options as they were given.
    pub fn options(&self) -> ParseOptions {
        self.options
    }

    pub fn language(&self) -> Language {
        self.options.language
    }

    /// The spelling in force, whether given or detected.
    pub fn spelling(&self) -> Spelling {
        self.options.spelling.unwrap_or_default()
    }

    /// The dialect in force, whether given or asked for by the text.
    pub fn dialect(&self) -> Dialect {
        self.options.dialect
    }

    /// The data that follows a KDF9 program on its tape.
    pub fn data(&self) -> Option<&str> {
        None
    }

    /// Whether the text was refused as a whole: it is too large or too deep, or needs a feature
    /// that is not supported. There is then one error, and the tree has no structure to analyse.
    pub fn is_refused(&self) -> bool {
        true
    }

    /// Parses `new_text`, which is the old text with `replaced` (a range of the old text) changed.
    /// The result equals that of a full parse.
    pub fn reparse(&self, _replaced: TextRange, new_text: &str) -> Parse {
        parse(new_text, self.options)
    }
}

/// Parses a file. The root is a `SOURCE_FILE`.
pub fn parse(text: &str, options: ParseOptions) -> Parse {
    refuse(SyntaxKind::SOURCE_FILE, text, options)
}

/// Parses one expression, such as a debugger's watch. The root is an `EXPRESSION_ROOT`.
pub fn parse_expression(text: &str, options: ParseOptions) -> Parse {
    refuse(SyntaxKind::EXPRESSION_ROOT, text, options)
}

fn refuse(root: SyntaxKind, text: &str, options: ParseOptions) -> Parse {
    let token = GreenToken::new(SyntaxKind::UNKNOWN.into(), text);
    let error = SyntaxError::new(TextRange::empty(TextSize::new(0)), "no parser for this language");
    Parse { green: GreenNode::new(root.into(), [token.into()]), errors: vec![error], options }
}
