//! Comments that silence lints: `blockscope: ignore CODE, CODE` and `blockscope: ignore-file CODE`.

use blockscope_analysis::{Db, Diagnostic, File, Fix};
use blockscope_ir::{Source, TextRange, TextSize};
use blockscope_tree::{Language, SyntaxKind, SyntaxToken};
use rustc_hash::FxHashMap;

use crate::{Level, Levels, Rule};

pub(crate) static UNUSED: Rule = Rule {
    code: "unused-suppression",
    default: Level::Warning,
    summary: "A comment suppresses a lint that reports nothing there.",
    explanation: "\
Either the code has changed, or the comment is on the wrong line. If you keep the comment, it may
hide a real problem later. It is not reported while the rule that it names is off, or while the
file has errors.",
    language: Language::Algol60,
    example: "\
begin
  comment blockscope: ignore unused-declaration;
  integer n;
  n := 1;
  outinteger(1, n)
end",
    remedy: "\
begin
  integer n;
  n := 1;
  outinteger(1, n)
end",
};

pub(crate) static INVALID: Rule = Rule {
    code: "invalid-suppression",
    default: Level::Error,
    summary: "A suppression comment names something that is not a lint.",
    explanation: "\
After `blockscope: ignore` or `blockscope: ignore-file`, write the codes of lints, separated by
commas. Any text after the last code is ignored. You cannot suppress an error that stops a program
from running.",
    language: Language::Algol60,
    example: "\
begin
  comment blockscope: ignore unused-declarations;
  integer spare;
end",
    remedy: "\
begin
  comment blockscope: ignore unused-declaration (kept for the next exercise);
  integer spare;
end",
};

const MARK: &str = "blockscope:";

/// One code in a comment.
struct Suppression {
    /// `None` for all lints.
    rule: Option<&'static Rule>,
    /// The line that it covers, or `None` for the file.
    line: Option<u32>,
    range: TextRange,
    /// What to delete if it is unused, where that is simple.
    removal: Option<TextRange>,
}

/// Removes the lints that comments suppress, and reports unused or invalid suppressions.
pub(crate) fn apply(
    db: &dyn Db,
    file: File,
    levels: &Levels,
    has_no_errors: bool,
    lints: &mut Vec<Diagnostic>,
) {
    let (source, root) = (file.source(db), file.parse(db).syntax());
    let mut suppressions = Vec::new();
    for at in memchr::memmem::find_iter(source.text.as_bytes(), MARK) {
        let mark = TextRange::at(TextSize::new(at as u32), TextSize::of(MARK));
        let token = root.covering_element(mark).into_token();
        if let Some(comment) = token.filter(|it| it.kind().is_comment()) {
            read(file, source, &comment, mark, &mut suppressions, lints);
        }
    }
    let mut by_line: FxHashMap<Option<u32>, Vec<usize>> = FxHashMap::default();
    for (at, suppression) in suppressions.iter().enumerate() {
        by_line.entry(suppression.line).or_default().push(at);
    }
    let mut is_used = vec![false; suppressions.len()];
    lints.retain(|lint| {
        let lines = [Some(source.lines.line_of(lint.range.start())), None];
        let covering = lines.iter().filter_map(|line| by_line.get(line)).flatten();
        let silences =
            |rule: Option<&Rule>| rule.map_or(lint.code != INVALID.code, |it| it.code == lint.code);
        covering
            .filter(|&&at| silences(suppressions[at].rule))
            .map(|&at| is_used[at] = true)
            .count()
            == 0
    });
    let suppresses_unused =
        suppressions.iter().any(|it| it.rule.is_some_and(|it| it.code == UNUSED.code));
    for (suppression, _) in suppressions.iter().zip(is_used).filter(|it| !it.1) {
        let is_on = suppression.rule.is_none_or(|rule| levels.get(rule) != Level::Off);
        if has_no_errors && is_on && !suppresses_unused {
            lints.push(unused(file, source, suppression));
        }
    }
}

fn read(
    file: File,
    source: &Source,
    comment: &SyntaxToken,
    mark: TextRange,
    suppressions: &mut Vec<Suppression>,
    errors: &mut Vec<Diagnostic>,
) {
    let mut words =
        Words { text: &source.text[..comment.text_range().end().into()], at: mark.end() };
    let Some((verb, verb_range)) = words.next().filter(|(verb, _)| verb.starts_with("ignore"))
    else {
        return;
    };
    let mut error =
        |range, message| errors.push(Diagnostic::error(file, range, INVALID.code, message));
    let line = match verb {
        "ignore" => Some(covered_line(source, comment)),
        "ignore-file" => None,
        _ => {
            return error(
                verb_range,
                format!("expected `ignore` or `ignore-file`, but found `{verb}`"),
            );
        }
    };
    let mut codes = Vec::from_iter(words.next());
    while words.skip(',') {
        codes.extend(words.next());
    }
    // A comment that also has other text must not be deleted.
    let before = &source.text[TextRange::new(comment.text_range().start(), mark.start())];
    let is_alone = codes.len() < 2
        && before.split_whitespace().count() < 2
        && !words.rest().contains(char::is_alphanumeric);
    let removal = is_alone.then(|| removal(comment));
    if codes.is_empty() {
        suppressions.push(Suppression { rule: None, line, range: mark.cover(verb_range), removal });
    }
    for (code, range) in codes {
        match Rule::find(code) {
            Ok(rule) if rule.is_lint() => {
                suppressions.push(Suppression { rule: Some(rule), line, range, removal });
            }
            Ok(_) => error(
                range,
                format!("`{code}` stops a program from running, so it cannot be silenced"),
            ),
            Err(unknown) => error(range, unknown.to_string()),
        }
    }
}

struct Words<'a> {
    text: &'a str,
    at: TextSize,
}

impl<'a> Words<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at.into()..]
    }

    /// The next word on the line. Codes may be put in square brackets.
    fn next(&mut self) -> Option<(&'a str, TextRange)> {
        let rest = self.rest().trim_start_matches([' ', '\t', '\u{A0}', '[']);
        let end = rest.find(|it: char| !it.is_alphanumeric() && !matches!(it, '-' | '_'));
        let word = Some(&rest[..end.unwrap_or(rest.len())])
            .filter(|it| it.starts_with(char::is_alphabetic))?;
        let range = TextRange::at(TextSize::of(self.text) - TextSize::of(rest), TextSize::of(word));
        self.at = range.end();
        Some((word, range))
    }

    fn skip(&mut self, symbol: char) -> bool {
        let rest = self.rest().trim_start().strip_prefix(symbol);
        rest.inspect(|rest| self.at = TextSize::of(self.text) - TextSize::of(*rest)).is_some()
    }
}

/// The comment's own line if code comes before it there, and otherwise the next line with code.
fn covered_line(source: &Source, comment: &SyntaxToken) -> u32 {
    let line_of = |token: &SyntaxToken| source.lines.line_of(token.text_range().start());
    let earlier = std::iter::successors(comment.prev_token(), SyntaxToken::prev_token);
    let mut on_line = earlier.take_while(|it| line_of(it) == line_of(comment));
    let follows_code =
        on_line.any(|it| !it.kind().is_trivia() && it.kind() != SyntaxKind::BEGIN_KW);
    let mut later = std::iter::successors(comment.next_token(), SyntaxToken::next_token);
    let next = if follows_code { None } else { later.find(|it| !it.kind().is_trivia()) };
    line_of(next.as_ref().unwrap_or(comment))
}

/// A comment with the white space before it.
fn removal(comment: &SyntaxToken) -> TextRange {
    let space = comment.prev_token().filter(|it| it.kind() == SyntaxKind::WHITESPACE);
    // Without that space, what follows could join a word or a comment that lasts to its line's end.
    let ends_line = comment.next_token().is_none_or(|it| it.text().starts_with(['\r', '\n']));
    let range = comment.text_range();
    space.filter(|_| ends_line).map_or(range, |space| space.text_range().cover(range))
}

fn unused(file: File, source: &Source, suppression: &Suppression) -> Diagnostic {
    let what = suppression.rule.map_or("lint".to_owned(), |rule| format!("`{}`", rule.code));
    let place = suppression.line.map_or("in this file".to_owned(), |line| {
        let end = source.lines.line_range(&source.text, line).end();
        format!("on line {}", source.origin(TextRange::empty(end)).line() + 1)
    });
    let fix = |range| Fix {
        title: "Remove the comment".to_owned(),
        edits: vec![(range, String::new())],
        is_safe: true,
    };
    Diagnostic {
        fixes: Vec::from_iter(suppression.removal.map(fix)),
        ..Diagnostic::error(
            file,
            suppression.range,
            UNUSED.code,
            format!("there is no {what} {place} to silence"),
        )
    }
}
