//! All that is settled about a text before its first token is read, and the choice of a lexer and
//! a grammar by it.

use rowan::TextRange;

use crate::algol::conventions::Conventions;
use crate::engine::{Parsed, Parser};
use crate::{Dialect, Language, ParseOptions, SyntaxError, SyntaxKind, algol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Notation {
    pub language: Language,
    pub dialect: Dialect,
    pub algol: Conventions,
}

/// What a range of text is parsed as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    File,
    Expression,
    /// One `begin … end`, which becomes the only child of the root.
    Block,
}

impl Notation {
    pub(crate) fn detect(text: &str, options: ParseOptions) -> Notation {
        let ParseOptions { language, spelling, dialect } = options;
        let algol = match language {
            Language::Algol60 => Conventions::detect(text, spelling),
            Language::Pascal | Language::Blocks => Conventions::default(),
        };
        Notation { language, dialect, algol }
    }

    /// The usual text of a keyword or a symbol.
    pub(crate) fn spell(self, kind: SyntaxKind) -> String {
        self.algol.spell(kind)
    }

    /// The last token may reach beyond `range`, as it would in a parse of the whole text.
    pub(crate) fn parse(
        self,
        text: &str,
        range: TextRange,
        goal: Goal,
    ) -> Result<Parsed, SyntaxError> {
        if self.language != Language::Algol60 {
            return Err(SyntaxError::new(TextRange::default(), "no parser for this language"));
        }
        let lexed = algol::lexer::lex(text, range, self.algol, goal);
        let mut parser = Parser::new(text, lexed, self);
        algol::grammar::parse(&mut parser, goal);
        if goal == Goal::Expression && !parser.at(SyntaxKind::EOF) {
            parser.expected("an operator or the end of the expression");
        }
        parser.finish(goal.root())
    }
}

impl Goal {
    pub(crate) fn root(self) -> SyntaxKind {
        match self {
            Goal::File | Goal::Block => SyntaxKind::SOURCE_FILE,
            Goal::Expression => SyntaxKind::EXPRESSION_ROOT,
        }
    }
}
