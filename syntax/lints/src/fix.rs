//! Computes the edits of fixes from the current tree, and applies the safe ones.

use blockscope_analysis::{Db, Diagnostic, File, Fix};
use blockscope_ir::{Part, TextRange, TextSize};
use blockscope_tree::{
    Direction, Language, Parse, SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken,
};

use crate::layout::{code_before, following, has_line_end, indentation, preceding};
use crate::lint::Anchor;

/// The kind of fix that a lint offers. Its edits are computed later, from the current tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FixKind {
    CallByValue,
    RemoveVariable,
    RemoveUnit,
    RemoveSemicolon,
    /// Puts `begin` and `end` around these statements. The first is the body of an `if` or a loop.
    Enclose(Anchor),
}

impl FixKind {
    pub(crate) fn fix(self, db: &dyn Db, file: File, range: TextRange) -> Option<Fix> {
        let parse = file.parse(db);
        let element = parse.syntax().covering_element(range);
        let name = element.ancestors().find(is(SyntaxKind::NAME));
        let (title, edits) = match self {
            FixKind::CallByValue => {
                let name = name?;
                (format!("Call `{name}` by value"), vec![call_by_value(parse, &name)?])
            }
            FixKind::RemoveVariable => {
                let name = name?;
                (format!("Remove `{name}`"), vec![(removal(&name)?, String::new())])
            }
            FixKind::RemoveUnit => {
                let unit = element.ancestors().find(is(SyntaxKind::USED_UNIT))?;
                let name = unit.first_child()?;
                (format!("Remove `{name}`"), vec![(removal(&unit)?, String::new())])
            }
            FixKind::RemoveSemicolon => {
                let is_spaced = element.as_token()?.next_token()?.kind() == SyntaxKind::WHITESPACE;
                let space = if is_spaced { "" } else { " " };
                (format!("Remove `{element}`"), vec![(range, space.to_owned())])
            }
            FixKind::Enclose(statements) => {
                let [begin, end] =
                    [SyntaxKind::BEGIN_KW, SyntaxKind::END_KW].map(|it| parse.spell(it));
                let edits = enclosure(parse, statements.resolve(db, file)?.1, &begin, &end)?;
                (format!("Add `{begin}` and `{end}`"), edits)
            }
        };
        // Removing an ALGOL block's last declaration makes it a compound statement, which changes
        // the scope of its labels. So removal is not a safe fix.
        Some(Fix { title, edits, is_safe: self == FixKind::CallByValue })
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

/// The range to delete: a name with its comma, or the whole declaration if it has no other name.
fn removal(name: &SyntaxNode) -> Option<TextRange> {
    use SyntaxKind::*;
    let is_part =
        |it: &SyntaxNode| matches!(it.kind(), NAME | DECLARATOR | ARRAY_SEGMENT | USED_UNIT);
    let declaration = name.ancestors().find(|it| !is_part(it));
    let declaration =
        declaration.filter(|it| matches!(it.kind(), VAR_DECL | ARRAY_DECL | USES_CLAUSE))?;
    for part in name.ancestors().take_while(is_part) {
        // A bound or an initial value may have side effects.
        let has_side_effects =
            |kind| matches!(kind, CALL_EXPR | ASSIGN_EXPR | PLUS_PLUS | MINUS_MINUS);
        if part.descendants_with_tokens().any(|it| has_side_effects(it.kind())) {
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
    let next = following(&last).find(|it| it.kind() != WHITESPACE);
    let semicolon = [Some(last), next].into_iter().flatten().find(|it| it.kind() == SEMICOLON)?;
    let space = whole.first_token()?.prev_token().filter(|it| it.kind() == WHITESPACE);
    let start = space.map_or(whole.text_range().start(), |it| it.text_range().start());
    Some(TextRange::new(start, semicolon.text_range().end()))
}

/// The edits that wrap statements in a block. `begin` goes after the keyword before them, and `end`
/// on a new line, indented like the control statement.
fn enclosure(
    parse: &Parse,
    statements: TextRange,
    begin: &str,
    end: &str,
) -> Option<Vec<(TextRange, String)>> {
    use SyntaxKind::*;
    // This is a binary search, which `token_at_offset` is not.
    let token_at =
        |offset| parse.syntax().covering_element(TextRange::at(offset, 1.into())).into_token();
    let opening = code_before(&token_at(statements.start())?)?;
    let guard = match opening.kind() {
        ELSE_KW => opening.clone(),
        _ => opening.parent_ancestors().find(|it| it.kind().is_statement())?.first_token()?,
    };
    let mut last = token_at(statements.end() - TextSize::new(1))?;
    let mut separator = String::new();
    if parse.language() != Language::Blocks
        && let Some(next) = following(&last).find(|it| !it.kind().is_trivia())
        && next.kind() == SEMICOLON
    {
        (separator, last) = (next.to_string(), next);
    }
    // A comment stays on the line of its statement.
    let rest = following(&last).take_while(|it| it.kind().is_trivia() && !has_line_end(it));
    let last = rest.filter(|it| it.kind() == COMMENT).last().unwrap_or(last);
    let is_crlf = preceding(&last).find(has_line_end).is_some_and(|it| it.text().contains("\r\n"));
    let (line_end, indentation) = (if is_crlf { "\r\n" } else { "\n" }, indentation(&guard)?);
    let after = |token: &SyntaxToken| TextRange::empty(token.text_range().end());
    Some(vec![
        (after(&opening), format!(" {begin}")),
        (after(&last), format!("{line_end}{indentation}{end}{separator}")),
    ])
}

/// The edits of a diagnostic's safe fix, as ranges of a part's file, if they are all in that part.
pub fn safe_fix(part: Part<'_>, diagnostic: &Diagnostic) -> Option<Vec<(TextRange, String)>> {
    let edits = diagnostic.fixes.iter().find(|fix| fix.is_safe)?.edits.iter();
    edits.map(|(range, text)| Some((part.exactly_written(*range)?, text.clone()))).collect()
}

/// The text of a part's file with the safe fixes applied, and their number.
///
/// If two fixes touch, only the first is applied, so the caller should check the result again.
pub fn apply_safe_fixes(part: Part<'_>, diagnostics: &[Diagnostic]) -> (String, usize) {
    let (text, safe) = (&part.file().text, diagnostics.iter().filter_map(|it| safe_fix(part, it)));
    let mut fixes: Vec<_> = safe.filter(|it| !it.is_empty()).collect();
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
