//! Editor features as plain functions of a file and an offset.
//!
//! They work on blocks, declarations and occurrences, and on the syntax kinds that all languages
//! share. What differs between languages is in the `languages` module.
//!
//! Internal to blockscope: this interface may change in any release.

mod actions;
mod completion;
mod formatting;
mod hints;
mod hover;
mod languages;
mod layout;
mod names;
mod rewrite;
mod signature;
mod spelling;
mod syntax;
mod tokens;
mod values;

use blockscope_analysis::File;
use blockscope_ir::TextRange;

pub use actions::{Action, actions};
pub use completion::{Completion, CompletionKind, Completions, completions};
pub use formatting::{range_formatting, typing_formatting};
pub use hints::{Hint, HintKind, HintOptions, hints};
pub use hover::{Hover, hover};
pub use layout::{Fold, folds, program_start, selections};
pub use names::calls::{Calls, callable_at, incoming_calls, outgoing_calls};
pub use names::classes::{class_at, implementations, subtypes, supertypes};
pub use names::kind::NameKind;
pub use names::navigation::{NavigationTarget, declaration_of, definition_of};
pub use names::references::{Access, Reference, highlights, is_exported, references};
pub use names::rename::{file_to_rename, prepare_rename, rename, rename_with_file};
pub use names::symbols::{Symbol, search_symbols, symbols};
pub use names::types::type_definition;
pub use rewrite::{conversion, conversion_styles, formatting};
pub use signature::{Parameter, SignatureHelp, signature_help};
pub use tokens::{Modifier, Token, TokenKind, tokens};
pub use values::{InlineValue, inline_values};

/// A replacement for a range of a file's text.
pub type Edit = (TextRange, String);

/// The edits of one file, in the order of its text.
pub type FileEdits = (File, Vec<Edit>);
