//! The entry points of parsing, and their result.

use std::sync::Arc;

use rowan::{GreenNode, GreenToken, TextRange, TextSize};

use crate::engine::Parsed;
use crate::notation::{Goal, Notation};
use crate::pascal::SwitchState;
use crate::reparse::{Previous, ReparseData};
use crate::{
    Dialect, Language, MAX_FILE_SIZE, ParseOptions, Spelling, SyntaxError, SyntaxKind, SyntaxNode,
    SyntaxToken,
};

/// A lossless tree with the errors that were found while building it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    pub(crate) errors: Vec<SyntaxError>,
    pub(crate) options: ParseOptions,
    pub(crate) notation: Notation,
    pub(crate) is_aborted: bool,
    unread_from: Option<TextSize>,
    pub(crate) reparse_data: Arc<ReparseData>,
    pub(crate) green: GreenNode,
}

/// Parses a file. The root is a `SOURCE_FILE`.
pub fn parse(text: &str, options: ParseOptions) -> Parse {
    Parse::new(text, options, Notation::detect(text, options), Goal::File, None)
}

/// Parses one expression, such as a debugger's watch. The root is an `EXPRESSION_ROOT`.
pub fn parse_expression(text: &str, options: ParseOptions) -> Parse {
    Parse::new(text, options, Notation::detect(text, options), Goal::Expression, None)
}

impl Parse {
    pub(crate) fn new(
        text: &str,
        options: ParseOptions,
        notation: Notation,
        goal: Goal,
        previous: Option<Previous<'_>>,
    ) -> Parse {
        let parsed = if text.len() > MAX_FILE_SIZE {
            let message = format!("the file is larger than {} MiB, the limit", MAX_FILE_SIZE >> 20);
            Err(Box::new(SyntaxError::new(TextRange::default(), message)))
        } else {
            notation.parse(text, goal, previous)
        };
        let is_aborted = parsed.is_err();
        let (green, mut errors, unread_from, reparse_data) = match parsed {
            Ok(Parsed { green, errors, unread_from, reparse_data, .. }) => {
                (green, errors, unread_from, Arc::new(reparse_data))
            }
            Err(fatal_error) => {
                let token = GreenToken::new(SyntaxKind::UNKNOWN.into(), text);
                let green = GreenNode::new(goal.root().into(), [token.into()]);
                (green, vec![*fatal_error], None, Arc::default())
            }
        };
        errors.sort_by_key(|error| (error.range.start(), error.anchor));
        Parse { errors, options, notation, is_aborted, unread_from, reparse_data, green }
    }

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
        self.notation.algol.spelling
    }

    /// The dialect in force, whether given or asked for by the text.
    pub fn dialect(&self) -> Dialect {
        self.notation.dialect
    }

    /// The offset of each directive that changes Pascal's switches, with their state after it.
    pub fn switch_changes(&self) -> &[(TextSize, SwitchState)] {
        &self.reparse_data.switches
    }

    /// The data that follows a KDF9 program on its tape, between two `|`.
    pub fn data(&self) -> Option<&str> {
        let last = self.green.children().next_back()?.into_token()?;
        if self.language() != Language::Algol60 || last.kind() != SyntaxKind::TRAILER.into() {
            return None;
        }
        let data = last.text().split('|').nth(1)?.trim_start_matches(['\r', '\n']);
        (!data.chars().all(crate::engine::is_space)).then_some(data)
    }

    /// Whether parsing was aborted, because the text is too large or too deep. There is then one
    /// error, and the tree is flat.
    pub fn is_aborted(&self) -> bool {
        self.is_aborted
    }

    /// Where the text starts that a compiler would ignore, such as the lines after an unclosed
    /// comment. It is in the tree as code, but nothing should be reported in it.
    pub fn unread_from(&self) -> Option<TextSize> {
        self.unread_from
    }

    /// What a comment says, without its delimiters.
    pub fn comment_text<'t>(&self, comment: &'t SyntaxToken) -> &'t str {
        let text = comment.text();
        let between = |(opening, closing): (&str, &str)| {
            let inside = text.strip_prefix(opening)?;
            Some(inside.strip_suffix(closing).unwrap_or(inside))
        };
        let inside = match self.language() {
            _ if comment.kind() == SyntaxKind::END_COMMENT => None,
            Language::Algol60 => self.notation.algol.split_comment(text).map(|(_, inside)| inside),
            _ => [("//", ""), ("/*", "*/"), ("{", "}"), ("(*", "*)")].into_iter().find_map(between),
        };
        inside.unwrap_or(text).trim()
    }

    /// A keyword or an operator as this file writes it, or else as files of its spelling do.
    /// `SyntaxKind::COMMENT` gives what opens a comment. Empty if the language has no such token.
    pub fn spell(&self, kind: SyntaxKind) -> String {
        let is_varied =
            kind.is_operator() || matches!(kind, SyntaxKind::GOTO_KW | SyntaxKind::BOOLEAN_KW);
        // A sample is enough, and keeps completion quick in a long file.
        let sample = self.syntax().descendants_with_tokens().take(if is_varied { 2000 } else { 0 });
        sample
            .filter_map(|element| element.into_token())
            .find(|token| token.kind() == kind && !token.text().contains(['\n', '\r']))
            .map_or_else(|| self.notation.spell(kind), |token| token.text().to_owned())
    }
}
