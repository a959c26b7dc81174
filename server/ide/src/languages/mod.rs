//! Everything in which the editor features differ between languages. No other module of this crate
//! tests which language a file is in.

mod algol;
mod blocks;
mod pascal;

use blockscope_analysis::{Db, Diagnostic, File};
use blockscope_ir::TextSize;
use blockscope_tree::{Language, Parse, SyntaxNode, SyntaxToken};

use crate::actions::QuickFix;
use crate::actions::declare::UndeclaredName;
use crate::actions::template::Template;
use crate::actions::usage::{TypeGuess, Usage};
use crate::completion::context::{CompletionContext, Expected};
use crate::completion::keywords::KeywordGroup;
use crate::{Completions, Edit};

/// The properties and hooks of one language.
pub(crate) struct LanguageSupport {
    pub(crate) is_case_sensitive: bool,
    /// Whether keywords can be written in several ways, between which a file can be converted.
    pub(crate) has_spellings: bool,
    pub(crate) has_reals: bool,
    /// Whether the types of formals follow the heading, instead of standing in the parameter list.
    pub(crate) has_specifications: bool,
    pub(crate) has_label_parameters: bool,
    /// Whether a procedure without a result can stand in an expression.
    pub(crate) has_procedure_values: bool,
    /// Writes a keyword or a symbol, given in its plain form, as the file does.
    pub(crate) spell: fn(&Parse, &str) -> String,

    /// What an empty file starts with.
    pub(crate) expected_at_start: Expected,
    /// What follows a token with this parent, where that differs from the rules that all share.
    pub(crate) expected_after: fn(&SyntaxToken, &SyntaxNode) -> Option<Expected>,
    /// Whether a declaration may follow this `begin` or `;` among statements.
    pub(crate) may_declare_after: fn(&SyntaxToken) -> bool,
    /// Whether text that is typed at the end of a comment token becomes part of it.
    pub(crate) is_open_comment: fn(&SyntaxToken) -> bool,
    pub(crate) keywords: fn(&CompletionContext) -> &'static [KeywordGroup],
    /// Adds the items that do not come from a scope, given the units that the file could list.
    pub(crate) add_completions: fn(&dyn Db, File, &CompletionContext, &[File], &mut Completions),

    /// Declares a name, given the type of the variable, element or result. `None` if the language
    /// has no such declaration.
    pub(crate) declaration_template: fn(&str, &Usage, Option<&TypeGuess>) -> Option<Template>,
    pub(crate) insert_declaration: fn(&dyn Db, &UndeclaredName<'_>, &str) -> Option<Edit>,
    /// Adds the language's own fixes to those that a diagnostic already has, given the same units.
    pub(crate) add_fixes: fn(&dyn Db, File, &Diagnostic, &[File], &mut Vec<QuickFix>),
    /// The actions at an offset that need no diagnostic.
    pub(crate) assists: fn(&dyn Db, File, TextSize) -> Vec<QuickFix>,
}

pub(crate) fn of(parse: &Parse) -> &'static LanguageSupport {
    match parse.language() {
        Language::Algol60 => &algol::SUPPORT,
        Language::Pascal => &pascal::SUPPORT,
        Language::Blocks => &blocks::SUPPORT,
    }
}
