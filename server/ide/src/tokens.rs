//! Semantic tokens.

use blockscope_analysis::{Db, File, Resolution, Role};
use blockscope_ir::{DeclarationKind, Mode, TextRange, TextSize, Type};
use blockscope_tree::SyntaxKind;
use blockscope_tree::pascal::inactive_range;
use rowan::{GreenNodeData, NodeOrToken};

use crate::NameKind;
use crate::names::{Name, names_in};

pub struct Token {
    pub range: TextRange,
    pub kind: TokenKind,
    /// A bit for each [`Modifier`], by its number.
    pub modifiers: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Keyword,
    Comment,
    Directive,
    /// Text that conditional compilation skips.
    Inactive,
    String,
    Number,
    Name(NameKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Declaration,
    Assigned,
    ReadOnly,
    Builtin,
    NonLocal,
    ByName,
    ByReference,
    Own,
}

impl Modifier {
    /// In the order of their numbers.
    pub const ALL: [Modifier; 8] = {
        use Modifier::*;
        [Declaration, Assigned, ReadOnly, Builtin, NonLocal, ByName, ByReference, Own]
    };
}

/// The tokens that overlap a range, in the order of the text. Symbols are left to the editor.
pub fn tokens(db: &dyn Db, file: File, range: TextRange) -> Vec<Token> {
    let mut found: Vec<_> = names_in(db, file, range).filter_map(|it| name_token(db, it)).collect();
    add_lexical(file.parse(db).green(), 0.into(), range, &mut found);
    // The sort is stable, so an integer label stays a name rather than a number.
    found.sort_by_key(|it| it.range.start());
    found.dedup_by_key(|it| it.range.start());
    found
}

fn add_lexical(
    node: &GreenNodeData,
    mut start: TextSize,
    wanted: TextRange,
    found: &mut Vec<Token>,
) {
    for child in node.children() {
        let range = TextRange::at(start, child.text_len());
        start = range.end();
        if range.end() <= wanted.start() || range.start() >= wanted.end() {
            continue;
        }
        match child {
            NodeOrToken::Node(child) => add_lexical(child, range.start(), wanted, found),
            NodeOrToken::Token(token)
                if token.kind() == SyntaxKind::DIRECTIVE.into()
                    && let Some(inactive) = inactive_range(token.text()) =>
            {
                let inactive = inactive + range.start();
                let parts = [
                    (TextRange::new(range.start(), inactive.start()), TokenKind::Directive),
                    (inactive, TokenKind::Inactive),
                    (TextRange::new(inactive.end(), range.end()), TokenKind::Directive),
                ];
                let parts = parts.into_iter().filter(|(range, _)| !range.is_empty());
                found.extend(parts.map(|(range, kind)| Token { range, kind, modifiers: 0 }));
            }
            NodeOrToken::Token(token) => {
                let kind = lexical_kind(token.kind().into(), token.text());
                found.extend(kind.map(|kind| Token { range, kind, modifiers: 0 }));
            }
        }
    }
}

fn lexical_kind(kind: SyntaxKind, text: &str) -> Option<TokenKind> {
    match kind {
        SyntaxKind::STRING => Some(TokenKind::String),
        SyntaxKind::DIRECTIVE => Some(TokenKind::Directive),
        SyntaxKind::TRAILER | SyntaxKind::PARAM_DELIMITER => Some(TokenKind::Comment),
        _ if kind.is_comment() => Some(TokenKind::Comment),
        _ if kind.is_number() => Some(TokenKind::Number),
        _ if kind.is_keyword() || kind.is_operator() => {
            text.contains(char::is_alphabetic).then_some(TokenKind::Keyword)
        }
        _ => None,
    }
}

fn name_token(db: &dyn Db, name: Name) -> Option<Token> {
    let bit = |modifier: Modifier, is_set: bool| u8::from(is_set) << modifier as u8;
    let mut modifiers = bit(Modifier::Declaration, name.role == Role::Declaration)
        | bit(Modifier::Assigned, name.role == Role::Write);
    let kind = if let Resolution::Builtin(builtin) = name.target {
        modifiers |= bit(Modifier::Builtin, true);
        NameKind::of_builtin(builtin)
    } else {
        let declared = name.declaration(db)?;
        let is_passed = |mode| declared.kind == DeclarationKind::Parameter(mode);
        let is_non_local = name.distance(db, declared).is_some_and(|it| it > 0)
            || name.uses_other_unit(db, declared);
        modifiers |= bit(Modifier::NonLocal, is_non_local)
            | bit(Modifier::ByName, is_passed(Mode::Name))
            | bit(Modifier::ByReference, is_passed(Mode::Reference))
            | bit(Modifier::Own, declared.kind == DeclarationKind::Own)
            | bit(
                Modifier::ReadOnly,
                declared.read_only && !matches!(declared.ty, Type::Routine(_) | Type::Void),
            );
        NameKind::of(declared)
    };
    modifiers |= bit(Modifier::ReadOnly, kind == NameKind::Constant);
    Some(Token { range: name.range, kind: TokenKind::Name(kind), modifiers })
}
