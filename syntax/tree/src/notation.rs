//! A text's language, dialect and spelling, and the dispatch to the matching lexer and grammar.

use rustc_hash::FxHashSet;

use crate::algol::conventions::Conventions;
use crate::engine::{Lexed, Parsed, Parser, Scanner};
use crate::reparse::Previous;
use crate::{Dialect, Language, ParseOptions, SyntaxError, SyntaxKind, algol, blocks, pascal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Notation {
    pub language: Language,
    pub dialect: Dialect,
    pub algol: Conventions,
    pub predefined: pascal::Predefined,
}

/// What a text is parsed as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    File,
    Expression,
}

/// How to treat text that the language ignores, but that was probably meant as code. That is a
/// declaration on the line after an ALGOL `end` without a semicolon, the lines after an unclosed
/// comment, and routines after what looks like Pascal's main program.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Reading {
    /// Ignore it, as the language says.
    #[default]
    Strict,
    /// Parse it as code.
    Lenient,
}

impl Notation {
    pub(crate) fn detect(text: &str, options: ParseOptions) -> Notation {
        let ParseOptions { language, spelling, dialect, predefined, .. } = options;
        let plain = Notation { language, dialect, algol: Conventions::default(), predefined };
        match language {
            Language::Algol60 => Notation { algol: Conventions::detect(text, spelling), ..plain },
            Language::Pascal if pascal::lexer::asks_for_iso(text, predefined) => {
                Notation { dialect: Dialect::Iso, ..plain }
            }
            Language::Pascal | Language::Blocks => plain,
        }
    }

    /// The usual text of a keyword or a symbol.
    pub(crate) fn spell(self, kind: SyntaxKind) -> String {
        let tables = match self.language {
            Language::Algol60 => return self.algol.spell(kind),
            Language::Pascal => pascal::lexer::VOCABULARY,
            Language::Blocks => blocks::lexer::VOCABULARY,
        };
        let found = tables.iter().copied().flatten().find(|entry| entry.1 == kind);
        found.map_or("", |entry| entry.0).into()
    }

    pub(crate) fn parse(
        self,
        text: &str,
        goal: Goal,
        previous: Option<Previous<'_>>,
    ) -> Result<Parsed, Box<SyntaxError>> {
        let strict = self.read(text, goal, Reading::Strict, previous)?;
        if strict.unread_from.is_some() {
            // Parse the ignored text too, so that editor features keep working in it. It may not be
            // code at all, so its errors are not reported.
            return Ok(match self.read(text, goal, Reading::Lenient, previous) {
                Ok(lenient) => Parsed { errors: strict.errors, ..lenient },
                Err(_) => strict,
            });
        }
        if strict.errors.is_empty() || !strict.is_ambiguous {
            return Ok(strict);
        }
        let lenient = self.read(text, goal, Reading::Lenient, previous)?;
        let remaining: FxHashSet<_> = lenient.errors.iter().collect();
        let explains_an_error = strict.errors.iter().any(|error| !remaining.contains(error));
        Ok(if explains_an_error { lenient } else { strict })
    }

    pub(crate) fn lex(
        self,
        text: &str,
        goal: Goal,
        reading: Reading,
        previous: Option<Previous<'_>>,
    ) -> Lexed {
        let scanner = || Scanner::new(text, reading, previous.map(Previous::relexer));
        let mut lexed = match self.language {
            Language::Algol60 => algol::lexer::lex(
                scanner,
                self.algol,
                goal,
                previous.map(Previous::multi_word_names),
            ),
            Language::Pascal => pascal::lexer::lex(scanner(), self.dialect, self.predefined),
            Language::Blocks => blocks::lexer::lex(scanner()),
        };
        if self.language == Language::Pascal {
            pascal::contextual::find_names(text, &mut lexed, goal);
        }
        lexed
    }

    fn read(
        self,
        text: &str,
        goal: Goal,
        reading: Reading,
        previous: Option<Previous<'_>>,
    ) -> Result<Parsed, Box<SyntaxError>> {
        let grammar = match self.language {
            Language::Algol60 => algol::grammar::parse,
            Language::Pascal => pascal::grammar::parse,
            Language::Blocks => blocks::grammar::parse,
        };
        let lexed = self.lex(text, goal, reading, previous);
        let mut parser = Parser::new(text, lexed, self, previous.map(Previous::tree));
        grammar(&mut parser, goal);
        if goal == Goal::Expression && !parser.at(SyntaxKind::EOF) {
            parser.expected("an operator or the end of the expression");
        }
        let mut parsed = parser.finish(goal.root())?;
        if self.language == Language::Pascal {
            pascal::end_unfinished_routines(text, &mut parsed);
        }
        Ok(parsed)
    }
}

impl Goal {
    pub(crate) fn root(self) -> SyntaxKind {
        match self {
            Goal::File => SyntaxKind::SOURCE_FILE,
            Goal::Expression => SyntaxKind::EXPRESSION_ROOT,
        }
    }
}
