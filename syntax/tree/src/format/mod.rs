//! The formatter, indentation while typing, and the conversion of ALGOL between spellings.
//!
//! Formatting changes only white space, and conversion only how tokens are written. Both are
//! verified: the result is parsed again, and rejected unless it has the same tokens.

mod indentation;
mod layout;
mod nesting;
mod part;
mod printer;
mod range;
mod render;
mod spacing;
mod verify;

use std::fmt;

use rowan::TextRange;

pub use self::indentation::{indent_line, indent_new_line};
pub use self::part::format_part;
pub use self::range::format_range;
use crate::{ErrorKind, Language, Parse, ParseOptions, Spelling, algol, parse};

/// New white space for a range of the text.
pub type Edit = (TextRange, String);

/// A spelling that ALGOL can be converted to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    Reserved,
    Quoted,
    Underlined,
}

impl Style {
    pub const ALL: [Style; 3] = [Style::Reserved, Style::Quoted, Style::Underlined];

    pub fn spelling(self) -> Spelling {
        match self {
            Style::Reserved => Spelling::Reserved,
            Style::Quoted => Spelling::Quoted,
            Style::Underlined => Spelling::Underlined,
        }
    }

    pub fn name(self) -> &'static str {
        self.spelling().name()
    }

    pub fn from_name(name: &str) -> Option<Style> {
        Style::ALL.into_iter().find(|style| style.name() == name)
    }
}

/// Why a text is left as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatError {
    /// The place that is the cause.
    pub range: TextRange,
    pub message: String,
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for FormatError {}

fn require_valid(source: &Parse) -> Result<(), FormatError> {
    source.errors().iter().find(|it| it.kind == ErrorKind::Syntax).map_or(Ok(()), |error| {
        Err(FormatError {
            range: error.range,
            message: format!("it has a syntax error: {}", error.message),
        })
    })
}

/// Lays the text out afresh, keeping its comments, its spelling and its line ends.
pub fn format(source: &Parse) -> Result<String, FormatError> {
    require_valid(source)?;
    let text = layout::lay_out(source);
    let Some(range) = verify::first_difference(source, &parse(&text, source.options())) else {
        return Ok(text);
    };
    let message = "with other white space, the text here would be read differently".into();
    Err(FormatError { range, message })
}

/// Writes ALGOL in another spelling, keeping its layout. Other languages have only one.
pub fn convert(source: &Parse, style: Style) -> Result<String, FormatError> {
    require_valid(source)?;
    if source.language() != Language::Algol60 || source.spelling() == style.spelling() {
        return Ok(source.syntax().to_string());
    }
    if let Some(setting) = source.options().spelling {
        let message = format!(
            "the `spelling` setting says `{}`, so the result would be misread; remove it first",
            setting.name()
        );
        return Err(FormatError { range: TextRange::default(), message });
    }
    let text = algol::respell::respell(source, style.spelling())?;
    let Some(range) =
        verify::first_difference(source, &parse(&text, ParseOptions::new(Language::Algol60)))
    else {
        return Ok(text);
    };
    let message =
        format!("in the {} spelling, the text here would be read differently", style.name());
    Err(FormatError { range, message })
}
