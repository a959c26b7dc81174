//! The choices that decide how a text is read.

use crate::pascal::Predefined;
use crate::{CodePage, Spelling};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Language {
    #[default]
    Algol60,
    Pascal,
    Blocks,
}

impl Language {
    pub const ALL: [Language; 3] = [Language::Algol60, Language::Pascal, Language::Blocks];

    /// The name in settings, on the command line and in editors.
    pub fn name(self) -> &'static str {
        match self {
            Language::Algol60 => "algol60",
            Language::Pascal => "pascal",
            Language::Blocks => "blocks",
        }
    }

    /// The name in prose.
    pub fn title(self) -> &'static str {
        match self {
            Language::Algol60 => "ALGOL 60",
            Language::Pascal => "Pascal",
            Language::Blocks => "Blocks",
        }
    }

    /// The endings of file names, without their dot.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Language::Algol60 => &["alg", "a60", "algol", "algol60"],
            Language::Pascal => &["pas"],
            Language::Blocks => &["blk"],
        }
    }

    /// The endings that it shares with languages that blockscope does not know.
    pub fn shared_extensions(self) -> &'static [&'static str] {
        match self {
            Language::Pascal => &["pp", "lpr", "dpr", "p", "inc"],
            Language::Algol60 | Language::Blocks => &[],
        }
    }

    pub fn from_name(name: &str) -> Option<Language> {
        Language::ALL.into_iter().find(|language| language.name() == name)
    }

    /// Takes the extension without its dot, in any case.
    pub fn from_extension(extension: &str) -> Option<Language> {
        Language::ALL.into_iter().find(|language| {
            language.extensions().iter().any(|known| known.eq_ignore_ascii_case(extension))
        })
    }
}

/// Which Pascal is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// ISO 7185 with the extensions that students use in Free Pascal.
    #[default]
    Default,
    /// ISO 7185 and nothing else.
    Iso,
}

impl Dialect {
    pub const ALL: [Dialect; 2] = [Dialect::Default, Dialect::Iso];

    pub fn name(self) -> &'static str {
        match self {
            Dialect::Default => "default",
            Dialect::Iso => "iso",
        }
    }

    pub fn from_name(name: &str) -> Option<Dialect> {
        Dialect::ALL.into_iter().find(|dialect| dialect.name() == name)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ParseOptions {
    pub language: Language,
    /// How ALGOL is spelt; `None` detects it from the text.
    pub spelling: Option<Spelling>,
    /// Which Pascal is meant, unless the text says `{$mode iso}`.
    pub dialect: Dialect,
    /// Whether ISO 7185 is read without its rules on variants, so that they share their memory.
    pub has_unchecked_variants: bool,
    /// The code page in which the file was saved, if any: each of its characters is one Pascal `char`.
    pub code_page: Option<CodePage>,
    /// What Pascal's conditional compilation starts with.
    pub predefined: Predefined,
}

impl ParseOptions {
    pub fn new(language: Language) -> ParseOptions {
        ParseOptions { language, ..ParseOptions::default() }
    }
}
