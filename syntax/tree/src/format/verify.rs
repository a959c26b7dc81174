//! Checks that two texts are the same program.

use rowan::TextRange;

use crate::SyntaxKind::{self, *};
use crate::engine::is_space;
use crate::{Language, Parse, SyntaxToken, algol};

/// The place in `old` of the first token that `new` lacks or reads differently.
pub(super) fn first_difference(old: &Parse, new: &Parse) -> Option<TextRange> {
    let mut new_tokens = tokens(new);
    let differing = tokens(old).find(|token| {
        new_tokens.next().is_none_or(|other| meaning(token, old) != meaning(&other, new))
    });
    let is_rest_same = new_tokens.next().is_none()
        && new.errors().len() <= old.errors().len()
        && old.data() == new.data();
    let end = TextRange::empty(old.green().text_len());
    differing.map(|token| token.text_range()).or((!is_rest_same).then_some(end))
}

fn tokens(parse: &Parse) -> impl Iterator<Item = SyntaxToken> + use<> {
    // The number after `code` is ignored, and with reserved words the two are one token.
    let is_code_number = |token: &SyntaxToken| {
        token.kind() == INT_NUMBER
            && token.parent().is_some_and(|parent| parent.kind() == CODE_STMT)
    };
    let all = parse.syntax().descendants_with_tokens().filter_map(|element| element.into_token());
    all.filter(move |token| !matches!(token.kind(), WHITESPACE | TRAILER) && !is_code_number(token))
}

fn meaning(token: &SyntaxToken, parse: &Parse) -> (SyntaxKind, String) {
    let (kind, text) = (token.kind(), token.text());
    let value = match parse.language() {
        // A KDF9 `library` directive may have become a comment.
        Language::Algol60 if kind == DIRECTIVE => return (COMMENT, String::new()),
        Language::Algol60 => algol::respell::value(kind, text, parse.spelling()),
        _ if kind.is_trivia() || kind == ASM_TEXT => text.replace(is_space, ""),
        _ => text.into(),
    };
    (kind, value)
}
