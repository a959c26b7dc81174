//! The flags that several commands share.

use blockscope_project::Overrides;
use blockscope_tree::{Dialect, Language, Spelling};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

/// How source files are read.
#[derive(Args)]
pub(crate) struct ReadingArguments {
    /// The language, whatever the file's name says
    #[arg(long, value_parser = one_of(&Language::ALL, Language::name))]
    language: Option<Language>,
    /// How ALGOL's keywords are written [default: detected]
    #[arg(long, value_parser = one_of(&Spelling::ALL, Spelling::name))]
    spelling: Option<Spelling>,
    /// Which Pascal is meant
    #[arg(long, value_parser = one_of(&Dialect::ALL, Dialect::name))]
    dialect: Option<Dialect>,
}

impl ReadingArguments {
    pub(crate) fn overrides(&self) -> Overrides {
        let &ReadingArguments { language, spelling, dialect } = self;
        Overrides { language, spelling, dialect, ..Overrides::default() }
    }
}

/// Parses a choice by its name, and lets help and completions list the names.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [T],
    name_of: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().copied().map(name_of)).try_map(move |name| {
        choices.iter().copied().find(|&choice| name_of(choice) == name).ok_or("not a choice")
    })
}
