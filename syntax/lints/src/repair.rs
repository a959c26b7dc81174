//! Fixes: making their edits from today's tree, and applying the safe ones.

use blockscope_analysis::{Diagnostic, Fix};
use blockscope_ir::TextRange;
use blockscope_tree::{Direction, Parse, SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};

/// A change to the declaration whose name a lint points at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Repair {
    CallByValue,
    RemoveVariable,
}

impl Repair {
    pub(crate) fn fix(self, parse: &Parse, name: TextRange) -> Option<Fix> {
        let name = parse.syntax().covering_element(name).ancestors().find(is(SyntaxKind::NAME))?;
        let (title, edit) = match self {
            Repair::CallByValue => {
                (format!("Call `{name}` by value"), call_by_value(parse, &name)?)
            }
            Repair::RemoveVariable => {
                (format!("Remove `{name}`"), (removal(&name)?, String::new()))
            }
        };
        // Without its last declaration an ALGOL block is none, and its labels reach further.
        Some(Fix { title, edits: vec![edit], is_safe: self == Repair::CallByValue })
    }
}

fn is(kind: SyntaxKind) -> impl Fn(&SyntaxNode) -> bool {
    move |node| node.kind() == kind
}

fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> {
    node.children_with_tokens().filter_map(SyntaxElement::into_token)
}

fn call_by_value(parse: &Parse, name: &SyntaxNode) -> Option<(TextRange, String)> {
    if let Some(mode) = tokens(&name.parent()?).find(|it| it.kind() == SyntaxKind::MODIFIER_KW) {
        return Some((mode.text_range(), "value".to_owned()));
    }
    let procedure = name.ancestors().find(is(SyntaxKind::PROC_DECL))?;
    let written = name.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some(values) = procedure.children().find(is(SyntaxKind::VALUE_PART)) {
        let last = values.children().last()?;
        return Some((TextRange::empty(last.text_range().end()), format!(", {written}")));
    }
    let semicolon = tokens(&procedure).find(|it| it.kind() == SyntaxKind::SEMICOLON)?;
    let keyword = parse.spell(SyntaxKind::VALUE_KW);
    let text = format!(" {keyword} {written}{}", semicolon.text());
    Some((TextRange::empty(semicolon.text_range().end()), text))
}

/// A name with its comma, or the whole declaration if it is the only one.
fn removal(name: &SyntaxNode) -> Option<TextRange> {
    use SyntaxKind::*;
    let is_part = |it: &SyntaxNode| matches!(it.kind(), NAME | DECLARATOR | ARRAY_SEGMENT);
    let declaration = name.ancestors().find(|it| !is_part(it));
    let declaration = declaration.filter(|it| matches!(it.kind(), VAR_DECL | ARRAY_DECL))?;
    for part in name.ancestors().take_while(is_part) {
        // A bound or an initial value may do something besides.
        let acts = |kind| matches!(kind, CALL_EXPR | ASSIGN_EXPR | PLUS_PLUS | MINUS_MINUS);
        if part.descendants_with_tokens().any(|it| acts(it.kind())) {
            return None;
        }
        let other = |direction| part.siblings(direction).skip(1).find(is(part.kind()));
        let range = part.text_range();
        if let Some(next) = other(Direction::Next) {
            return Some(TextRange::new(range.start(), next.text_range().start()));
        }
        if let Some(previous) = other(Direction::Prev) {
            return Some(TextRange::new(previous.text_range().end(), range.end()));
        }
    }
    if declaration.parent()?.kind() == FOR_STMT {
        return None;
    }
    // Pascal's `var` must not be left with nothing after it.
    let section = declaration.parent().filter(is(VAR_SECTION));
    let whole = section.filter(|it| it.children().count() == 1).unwrap_or(declaration);
    let last = whole.last_token()?;
    let mut following = std::iter::successors(last.next_token(), SyntaxToken::next_token);
    let next = following.find(|it| it.kind() != WHITESPACE);
    let semicolon = [Some(last), next].into_iter().flatten().find(|it| it.kind() == SEMICOLON)?;
    let space = whole.first_token()?.prev_token().filter(|it| it.kind() == WHITESPACE);
    let start = space.map_or(whole.text_range().start(), |it| it.text_range().start());
    Some(TextRange::new(start, semicolon.text_range().end()))
}

/// The text with the safe fixes made, and how many those were.
///
/// Of two fixes that touch, only the first is made, so it pays to check the result again.
pub fn apply_safe_fixes(text: &str, diagnostics: &[Diagnostic]) -> (String, usize) {
    let safe = diagnostics.iter().filter_map(|it| it.fixes.iter().find(|fix| fix.is_safe));
    let mut fixes: Vec<_> = safe.map(|fix| fix.edits.clone()).filter(|it| !it.is_empty()).collect();
    fixes.iter_mut().for_each(|edits| edits.sort_by_key(|(range, _)| range.start()));
    fixes.sort_by_key(|edits| edits[0].0.start());
    let (mut result, mut copied, mut count) = (String::new(), 0, 0);
    for edits in fixes {
        if count > 0 && usize::from(edits[0].0.start()) <= copied {
            continue;
        }
        for (range, replacement) in edits {
            result.extend([&text[copied..range.start().into()], &replacement]);
            copied = range.end().into();
        }
        count += 1;
    }
    (result + &text[copied..], count)
}
