//! Finds the `begin` or `end` that is missing because it is misspelt, and so was read as a name.

use rustc_hash::FxHashMap;

use super::Lexed;
use crate::SyntaxError;
use crate::SyntaxKind::{self, *};
use crate::error::quoted;
use crate::notation::Notation;

/// Changes up to `most` misspelt names into one of the keywords `kinds`, with an error for each.
pub(super) fn correct(
    text: &str,
    lexed: &mut Lexed,
    notation: Notation,
    kinds: &[SyntaxKind],
    most: usize,
) {
    if most == 0 {
        return;
    }
    let spelt = kinds.iter().map(|&kind| (kind, notation.spell(kind)));
    let keywords: Vec<_> = spelt.filter(|(_, word)| word.len() > 1).collect();
    let mut candidates = Vec::new();
    let (mut nearest, mut uses) = (FxHashMap::default(), FxHashMap::default());
    for index in (0..lexed.tokens.len()).filter(|&index| lexed.tokens[index].kind == IDENT) {
        let name = &text[lexed.range(index)];
        if !keywords.iter().any(|(_, word)| may_be_near(name.as_bytes(), word.as_bytes())) {
            continue;
        }
        let is_near = |word: &str| {
            may_be_near(name.as_bytes(), word.as_bytes())
                && strsim::osa_distance(&name.to_lowercase(), &word.to_lowercase()) <= 1
        };
        let found =
            nearest.entry(name).or_insert_with(|| keywords.iter().find(|it| is_near(&it.1)));
        let Some((kind, word)) = *found else { continue };
        let mut following = lexed.tokens[index + 1..].iter().map(|token| token.kind);
        let next = following.find(|kind| !kind.is_trivia()).unwrap_or(EOF);
        *uses.entry(name).or_insert(0) += 1;
        let fits = match kind {
            END_KW => matches!(next, SEMICOLON | DOT | END_KW | ELSE_KW | UNTIL_KW | EOF),
            CLASS_KW | OBJECT_KW => lexed.neighbours(index).0 == EQUAL && next != SEMICOLON,
            _ => next == IDENT || next.is_keyword(),
        };
        if fits {
            candidates.push((index, name, *kind, word));
        }
    }
    // A real name occurs at least twice, since it is declared.
    candidates.retain(|(_, name, kind, word)| match name.eq_ignore_ascii_case(word) {
        true => !kind.is_contextual_keyword(),
        false => uses[name] == 1,
    });
    for (index, name, kind, word) in candidates.into_iter().take(most) {
        let error =
            SyntaxError::new(lexed.range(index), format!("{} is not a keyword", quoted(name)));
        lexed
            .errors
            .push(error.with_help(format!("did you mean `{word}`?")).with_replacement(word));
        lexed.tokens[index].kind = kind;
        lexed.note_recovery(index);
    }
}

/// A fast filter: one typing error changes the length by at most one, and leaves the first or the
/// last letter as it is.
fn may_be_near(name: &[u8], word: &[u8]) -> bool {
    let is_same =
        |a: Option<&u8>, b: Option<&u8>| a.zip(b).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b));
    name.len().abs_diff(word.len()) <= 1
        && (is_same(name.first(), word.first()) || is_same(name.last(), word.last()))
}
