//! Hover: what a name means, which block a keyword opens, an expression's type, and how an actual
//! is passed.

mod argument;
mod block;
mod documentation;
mod expression;
mod hiding;
mod member;
mod name;

use blockscope_analysis::{Db, File};
use blockscope_ir::{Mode, TextRange, TextSize};

pub(crate) use self::documentation::documentation;
pub(crate) use self::name::summary;
use crate::names::Name;

pub struct Hover {
    pub range: TextRange,
    pub markdown: String,
}

pub fn hover(db: &dyn Db, file: File, offset: TextSize) -> Option<Hover> {
    let subject = match Name::at(db, file, offset) {
        Some(found) => name::describe(db, found.resolve_stub(db)).map(|mut paragraphs| {
            // The end of a name is also the place of what follows it, as in `p^` and `a[i]`.
            if file.text(db)[offset.into()..].starts_with([')', ']', '^']) {
                paragraphs.extend(expression::at(db, file, offset).into_iter().flat_map(|it| it.1));
            }
            (found.range, paragraphs)
        }),
        None => block::at(db, file, offset).or_else(|| expression::at(db, file, offset)),
    };
    let (range, paragraphs) = match (subject, argument::at(db, file, offset)) {
        (Some((range, mut paragraphs)), Some((_, mode_text))) => {
            paragraphs.push(mode_text);
            (range, paragraphs)
        }
        (None, Some((range, mode_text))) => (range, vec![mode_text]),
        (subject, None) => subject?,
    };
    Some(Hover { range, markdown: paragraphs.join("\n\n") })
}

pub(crate) fn describe_mode(mode: Mode) -> &'static str {
    match mode {
        Mode::Value => "called by value",
        Mode::Name => "called by name",
        Mode::Reference => "called by reference",
    }
}

pub(crate) fn describe_distance(links: u32) -> String {
    match links {
        0 => "local, 0 static links away".to_owned(),
        1 => "1 static link away".to_owned(),
        _ => format!("{links} static links away"),
    }
}

/// A user's text as a Markdown code span, whatever backticks it holds.
fn code_span(text: &str) -> String {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match text.split(|it| it != '`').map(str::len).max().unwrap_or(0) {
        0 => format!("`{text}`"),
        longest => format!("{0} {text} {0}", "`".repeat(longest + 1)),
    }
}

/// A user's text as Markdown that shows it as it is.
fn escape_markdown(text: &str) -> String {
    let mut result = String::new();
    for character in text.chars() {
        if "\\`*_[]<>#|~&!$".contains(character) || result.is_empty() && "-+=".contains(character) {
            result.push('\\');
        }
        result.push(character);
    }
    result
}

/// A list that ends with a count if it is long.
fn truncated_list(mut items: impl Iterator<Item = String>, separator: &str) -> String {
    const LIMIT: usize = 20;
    let mut shown: Vec<_> = items.by_ref().take(LIMIT).collect();
    shown.extend(Some(items.count()).filter(|&it| it > 0).map(|more| format!("and {more} more")));
    shown.join(separator)
}
