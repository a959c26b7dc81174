//! Dispatch on the language: its front end, its standard names and its run-time rules.

use blockscope_ir::{Notation, Rules, Stmt};
use blockscope_tree::{Dialect, Language, SyntaxNode};

use crate::binder::{BodyContext, Builder};
use crate::bodies::LanguageOptions;
use crate::{Builtin, algol, blocks, pascal};

/// Checks and lowers one body. `context` is `None` for a file's outermost.
pub(crate) fn lower(builder: &mut Builder<'_>, tree: &SyntaxNode, context: Option<&BodyContext>) {
    match builder.options().language {
        Language::Algol60 => algol::lower(builder, tree, context),
        Language::Blocks => blocks::lower(builder, tree, context),
        Language::Pascal => pascal::lower(builder, tree, context),
    }
}

/// The body of a thunk for a debugger's expression, which is first assigned to if a value is given.
pub(crate) fn watch(
    builder: &mut Builder<'_>,
    root: &SyntaxNode,
    assigned: Option<&SyntaxNode>,
) -> Vec<Stmt> {
    match builder.options().language {
        Language::Algol60 => algol::watch(builder, root, assigned),
        Language::Blocks => blocks::watch(builder, root, assigned),
        Language::Pascal => pascal::watch(builder, root, assigned),
    }
}

pub(crate) fn builtin(options: LanguageOptions, key: &str) -> Option<&'static Builtin> {
    match options.language {
        Language::Algol60 => algol::find_builtin(key),
        Language::Blocks => blocks::find_builtin(key),
        Language::Pascal => pascal::find_builtin(options, key),
    }
}

/// Whether a program can use one of its language's standard names.
pub(crate) fn is_available(options: LanguageOptions, name: &Builtin) -> bool {
    options.language != Language::Pascal || pascal::is_available(options, name)
}

/// The standard names of a language, in the order of its manual.
pub fn builtins(language: Language, dialect: Dialect) -> Vec<&'static Builtin> {
    match language {
        Language::Algol60 => algol::builtins().collect(),
        Language::Blocks => blocks::builtins().into(),
        Language::Pascal => pascal::builtins(dialect).collect(),
    }
}

/// The form in which a language compares a name.
pub fn name_key(language: Language, name: &str) -> blockscope_ir::SmolStr {
    match language {
        Language::Algol60 => blockscope_tree::algol::name_key(name),
        Language::Pascal => blockscope_tree::pascal::name_key(name),
        Language::Blocks => name.into(),
    }
}

/// Whether a file can be a list of procedures for other files to call.
pub fn has_libraries(language: Language) -> bool {
    language == Language::Algol60
}

pub(crate) fn rules(LanguageOptions { language, dialect, .. }: LanguageOptions) -> Rules {
    Rules {
        strict: language == Language::Pascal && dialect == Dialect::Iso,
        retains_variables: language == Language::Blocks,
        updates_in_place: language == Language::Pascal,
        traps_reals: language == Language::Pascal,
        has_unbuffered_output: false,
        ignores_case: language == Language::Pascal,
        notation: notation(language),
    }
}

/// How a language writes types and values.
pub fn notation(language: Language) -> Notation {
    match language {
        Language::Algol60 => Notation::Algol,
        Language::Pascal => Notation::Pascal,
        Language::Blocks => Notation::Blocks,
    }
}
