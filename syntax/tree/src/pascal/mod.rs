//! Pascal: ISO 7185, and the extensions that students use in Free Pascal.

pub mod ast;
pub(crate) mod brackets;
pub(crate) mod contextual;
mod directive;
pub(crate) mod grammar;
pub(crate) mod lexer;
pub(crate) mod preprocessor;
mod recognize;
pub(crate) mod roles;
mod unfinished;

use rowan::TextRange;
use smol_str::{SmolStr, StrExt};

pub use self::directive::{Directive, SwitchState, directives, inactive_range};
pub use self::lexer::is_fragment;
pub use self::preprocessor::{Define, ExpansionHost, IncludedText, Predefined, expand, may_expand};
pub use self::recognize::is_program_or_unit;
pub(crate) use self::unfinished::end_unfinished_routines;
use crate::SyntaxError;
use crate::ast::without_leading_zeros;

/// The standard units, in lower case.
pub const UNITS: &[&str] =
    &["classes", "crt", "cwstring", "dos", "math", "strutils", "sysutils", "system"];

/// What identifies a name: its text in lower case and without the `&` that escapes a keyword, or a
/// numeric label without leading zeros.
pub fn name_key(text: &str) -> SmolStr {
    if text.starts_with('0') {
        without_leading_zeros(text).into()
    } else {
        text.trim_start_matches('&').to_lowercase_smolstr()
    }
}

/// The error for an extension under the ISO dialect.
fn not_standard(range: TextRange, feature: &str) -> SyntaxError {
    SyntaxError::new(range, format!("ISO 7185 Pascal has no {feature}"))
        .with_help("this is an extension, which the default dialect allows")
}
