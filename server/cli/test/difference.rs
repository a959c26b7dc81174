//! Compares a program's output with the expected one, and shows where they differ.

use std::borrow::Cow;
use std::fmt::Write;

use blockscope_message::printable;
use blockscope_tree::{Charset, decode};
use similar::{Algorithm, ChangeTag, capture_diff_slices};

use super::results::{Failure, FailureKind};

/// How many equal lines are shown around a change.
const CONTEXT_LINES: usize = 2;
/// How many lines from the first difference on are aligned, and how many rows are shown.
const MAX_COMPARED_LINES: usize = 200;
const MAX_ROWS: usize = 20;
/// How many characters of a line are shown.
const MAX_WIDTH: usize = 100;
const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

pub(super) struct Comparison {
    pub(super) ignores_trailing_whitespace: bool,
    /// The characters from 128 on, if the program's source is in a legacy code page.
    pub(super) code_page: Option<Vec<char>>,
    /// From `--encoding`.
    pub(super) encoding: Option<Charset>,
}

/// A line without its end, which may be LF or CR LF.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Line<'a> {
    text: &'a [u8],
    has_end: bool,
}

impl Comparison {
    pub(super) fn check(&self, expected: &[u8], printed: &[u8]) -> Result<(), Failure> {
        let trims = self.ignores_trailing_whitespace;
        if lines(expected, trims).eq(lines(printed, trims)) {
            return Ok(());
        }
        let expected = &*self.to_utf8(expected);
        if lines(expected, trims).eq(lines(printed, trims)) {
            return Ok(());
        }
        let mut failure = describe(expected, printed, trims);
        if lines(expected, true).eq(lines(printed, true)) {
            failure.details +=
                "\nOnly trailing white space differs. `--ignore-trailing-whitespace` allows that.";
        }
        Err(failure)
    }

    /// A program prints UTF-8, but its expected output may have been saved in another encoding.
    fn to_utf8<'a>(&self, expected: &'a [u8]) -> Cow<'a, [u8]> {
        if str::from_utf8(expected).is_ok() {
            return expected.strip_prefix(BYTE_ORDER_MARK).unwrap_or(expected).into();
        }
        let is_utf16 = matches!(expected, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
        let text = match self.code_page.as_ref().filter(|_| !is_utf16) {
            Some(upper_half) => {
                let character = |&byte: &u8| {
                    upper_half
                        .get(usize::from(byte).wrapping_sub(128))
                        .copied()
                        .unwrap_or(byte.into())
                };
                Some(expected.iter().map(character).collect())
            }
            None => decode(expected, self.encoding).ok().map(|decoded| decoded.text),
        };
        text.map_or(expected.into(), |text: String| text.into_bytes().into())
    }
}

fn lines(text: &[u8], trims: bool) -> impl Iterator<Item = Line<'_>> {
    let text = if trims { text.trim_ascii_end() } else { text };
    text.split_inclusive(|&byte| byte == b'\n').map(move |line| match line {
        _ if trims => Line { text: line.trim_ascii_end(), has_end: true },
        [text @ .., b'\r', b'\n'] | [text @ .., b'\n'] => Line { text, has_end: true },
        text => Line { text, has_end: false },
    })
}

fn describe(expected: &[u8], printed: &[u8], trims: bool) -> Failure {
    let pairs = lines(expected, trims).zip(lines(printed, trims));
    let shared = pairs.take_while(|(expected, printed)| expected == printed).count();
    let first = shared.saturating_sub(CONTEXT_LINES);
    let window = |text| Vec::from_iter(lines(text, trims).skip(first).take(MAX_COMPARED_LINES));
    let (expected, printed) = (window(expected), window(printed));

    let (line, mut column) = (shared + 1, 0);
    let message = match (expected.get(shared - first), printed.get(shared - first)) {
        (_, None) if shared == 0 => "the program printed nothing".to_owned(),
        (_, None) => format!("the output ends before line {line}"),
        (None, _) => format!("the output should end before line {line}"),
        (Some(expected), Some(printed)) => {
            let [expected, printed] =
                [expected, printed].map(|it| String::from_utf8_lossy(it.text));
            column = expected.chars().zip(printed.chars()).take_while(|(a, b)| a == b).count();
            format!("the first difference is in line {line}, column {}", column + 1)
        }
    };
    // Long lines are shown from shortly before the first difference.
    let first_column = if column < MAX_WIDTH * 3 / 4 { 0 } else { column - MAX_WIDTH / 4 };
    let details = rows(&expected, &printed, first, first_column);
    Failure { details, ..Failure::new(FailureKind::WrongOutput, message) }
}

/// The changed lines and those around them. Each has its number in the text that it is from.
fn rows(
    expected: &[Line<'_>],
    printed: &[Line<'_>],
    first_line: usize,
    first_column: usize,
) -> String {
    let operations = capture_diff_slices(Algorithm::Myers, expected, printed);
    let changes: Vec<_> =
        operations.iter().flat_map(|it| it.iter_changes(expected, printed)).collect();
    let is_near_change = |&at: &usize| {
        let near =
            changes.iter().take(at + CONTEXT_LINES + 1).skip(at.saturating_sub(CONTEXT_LINES));
        near.into_iter().any(|it| it.tag() != ChangeTag::Equal)
    };
    // Of a long run of changes only the start is shown, so that both texts get some rows.
    let is_late = |&at: &usize| {
        let before = at.checked_sub(MAX_ROWS / 3).map(|start| &changes[start..at]);
        before.is_some_and(|before| before.iter().all(|it| it.tag() == changes[at].tag()))
            && changes[at].tag() != ChangeTag::Equal
    };
    let shown = (0..changes.len()).filter(is_near_change).filter(|at| !is_late(at)).take(MAX_ROWS);

    let (mut text, mut next) = ("- expected, + printed".to_owned(), 0);
    for at in shown {
        let change = &changes[at];
        if at > next {
            text += "\n      …";
        }
        let number = first_line + change.old_index().or(change.new_index()).unwrap_or(0) + 1;
        let row = format!("{} {number:>4} │ {}", change.tag(), show(change.value(), first_column));
        _ = write!(text, "\n{}", row.trim_end());
        next = at + 1;
    }
    if changes[next..].iter().any(|it| it.tag() != ChangeTag::Equal) {
        text += "\n      …";
    }
    text
}

/// A line in which tabs, trailing spaces and a missing end can be seen.
fn show(line: Line<'_>, first_column: usize) -> String {
    let text = String::from_utf8_lossy(line.text);
    let mut characters = text.chars().skip(first_column);
    let mut shown: String = characters.by_ref().take(MAX_WIDTH).collect();
    if characters.next().is_some() {
        shown.push('…');
    }
    let words = shown.trim_end_matches(' ');
    format!(
        "{}{}{}{}",
        if first_column > 0 { "…" } else { "" },
        printable(words).replace('\t', "→"),
        "·".repeat(shown.len() - words.len()),
        if line.has_end { "" } else { "  (no line end)" }
    )
}
