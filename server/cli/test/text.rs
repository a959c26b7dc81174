//! The results of `test` for people.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use blockscope_message::printable;

use super::results::{Counts, Failure, FailureKind, ProgramResult, Results};
use crate::console::counted;

const PASS: Style = AnsiColor::Green.on_default().bold();
const FAIL: Style = AnsiColor::Red.on_default().bold();
const SKIP: Style = AnsiColor::Yellow.on_default().bold();

pub(super) fn render(results: &Results<'_>) -> String {
    let mut text: String = results.programs.iter().map(program).collect();
    if !text.ends_with("\n\n") {
        text.push('\n');
    }
    let Counts { passed, failed, skipped } = results.program_counts();
    _ = write!(
        text,
        "Tested {}: {passed} passed, {failed} failed.",
        counted(passed + failed, "program")
    );
    if skipped > 0 {
        _ = write!(text, " Skipped {}.", counted(skipped, "program"));
    }
    match results.libraries.len() {
        0 => {}
        1 => text += " 1 other file is not a program.",
        count => _ = write!(text, " {count} other files are not programs."),
    }
    text + "\n"
}

fn program(result: &ProgramResult<'_>) -> String {
    let path = result.path.to_string_lossy();
    let (path, cases) = (printable(&path), counted(result.cases.len(), "case"));
    if result.cases.is_empty() {
        return format!("{SKIP}SKIP{SKIP:#} {path}: it has no expected output\n");
    }
    if !result.has_failed() {
        return format!("{PASS}PASS{PASS:#} {path}: {cases}\n");
    }
    let mut text =
        format!("{FAIL}FAIL{FAIL:#} {path}: passed {} of {cases}\n", result.passed_cases());
    // A failure that several cases share, such as a compile error, is shown once.
    let mut groups: Vec<(&Failure, Vec<&str>)> = Vec::new();
    for (case, outcome) in &result.cases {
        let Some(failure) = &outcome.failure else { continue };
        match groups.iter_mut().find(|(known, _)| *known == failure) {
            Some((_, names)) => names.push(&case.name),
            None => groups.push((failure, vec![&case.name])),
        }
    }
    groups.iter().for_each(|(failure, names)| text += &describe(failure, names));
    text
}

fn describe(failure: &Failure, names: &[&str]) -> String {
    let noun = if names.len() == 1 { "case" } else { "cases" };
    let mut heading = format!("{noun} {}: {}", names.join(", "), failure.kind.names().1);
    // The details of an error start with its message.
    let is_repeated = !failure.details.is_empty()
        && !matches!(failure.kind, FailureKind::WrongOutput | FailureKind::InternalError);
    if !is_repeated {
        _ = write!(heading, ": {}", failure.message);
    }
    let mut text = format!("  {}\n", printable(&heading));
    for line in failure.details.lines() {
        _ = writeln!(text, "{}", format!("    {}", printable(line)).trim_end());
    }
    text + "\n"
}
