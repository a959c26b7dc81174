//! Finds the `begin` or `end` that is missing because it is misspelt, and so was read as a name.

use rustc_hash::FxHashMap;

use super::Lexed;
use crate::SyntaxError;
use crate::SyntaxKind::{self, *};
use crate::error::quoted;
use crate::notation::Notation;

/// Takes up to `most` names for one of the keywords `kinds`, with an error for each.
pub(super) fn correct(
    text: &str,
    lexed: &mut Lexed,
    notation: Notation,
    kinds: &[SyntaxKind],
    most: usize,
) {
    let spelt = kinds.iter().map(|&kind| (kind, notation.spell(kind)));
    let keywords: Vec<_> = spelt.filter(|(_, word)| word.len() > 1).collect();
    let solid: Vec<_> =
        (0..lexed.tokens.len()).filter(|&index| !lexed.tokens[index].kind.is_trivia()).collect();
    let mut candidates = Vec::new();
    let mut uses = FxHashMap::default();
    for pair in solid.windows(2).filter(|pair| lexed.tokens[pair[0]].kind == IDENT) {
        let (name, next) = (&text[lexed.range(pair[0])], lexed.tokens[pair[1]].kind);
        let is_near = |word: &str| {
            name.len().abs_diff(word.len()) <= 1
                && strsim::osa_distance(&name.to_lowercase(), &word.to_lowercase()) <= 1
        };
        let Some((kind, word)) = keywords.iter().find(|(_, word)| is_near(word)) else { continue };
        *uses.entry(name).or_insert(0) += 1;
        let fits = match kind {
            END_KW => matches!(next, SEMICOLON | DOT | END_KW | ELSE_KW | UNTIL_KW | EOF),
            _ => next == IDENT || next.is_keyword(),
        };
        if fits {
            candidates.push((pair[0], name, *kind, word));
        }
    }
    // A real name occurs at least twice, since it is declared.
    candidates.retain(|(_, name, _, word)| uses[name] == 1 || name.eq_ignore_ascii_case(word));
    for (index, name, kind, word) in candidates.into_iter().take(most) {
        let error =
            SyntaxError::new(lexed.range(index), format!("{} is not a keyword", quoted(name)));
        lexed
            .errors
            .push(error.with_help(format!("did you mean `{word}`?")).with_replacement(word));
        lexed.tokens[index].kind = kind;
    }
}
