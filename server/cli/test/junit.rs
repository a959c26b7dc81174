//! The results of `test` as JUnit XML: a suite for each program, with a test for each case.

use std::fmt::Write;

use blockscope_diagram::Escaped;

use super::results::{FailureKind, Outcome, ProgramResult, Results};

pub(super) fn render(results: &Results<'_>) -> String {
    let suites: String = results.programs.iter().map(suite).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <testsuites name=\"blockscope\" {}>\n{suites}</testsuites>\n",
        totals(&results.programs)
    )
}

/// JUnit calls it an error if the test itself could not be carried out.
fn is_error(kind: FailureKind) -> bool {
    matches!(kind, FailureKind::Unreadable | FailureKind::InternalError)
}

/// A program without cases counts as one skipped test.
fn totals(programs: &[ProgramResult<'_>]) -> String {
    let cases = || programs.iter().flat_map(|program| &program.cases);
    let failures = || programs.iter().flat_map(ProgramResult::failures);
    let errors = failures().filter(|failure| is_error(failure.kind)).count();
    let skipped = programs.iter().filter(|program| program.cases.is_empty()).count();
    let seconds = cases().fold(0.0, |sum, (_, outcome)| sum + outcome.duration.as_secs_f64());
    format!(
        r#"tests="{}" failures="{}" errors="{errors}" skipped="{skipped}" time="{seconds:.3}""#,
        cases().count() + skipped,
        failures().count() - errors,
    )
}

fn suite(program: &ProgramResult<'_>) -> String {
    let path = program.path.to_string_lossy();
    let (path, totals) = (Escaped(&path), totals(std::slice::from_ref(program)));
    let mut xml = format!("  <testsuite name=\"{path}\" {totals}>\n");
    for (case, outcome) in &program.cases {
        let (name, seconds) = (Escaped(&case.name), outcome.duration.as_secs_f64());
        _ = writeln!(
            xml,
            r#"    <testcase name="{name}" classname="{path}" time="{seconds:.3}">{}</testcase>"#,
            failure(outcome)
        );
    }
    if program.cases.is_empty() {
        let skipped = r#"<skipped message="it has no expected output"/>"#;
        _ = writeln!(xml, r#"    <testcase name="{path}" classname="{path}">{skipped}</testcase>"#);
    }
    xml + "  </testsuite>\n"
}

fn failure(outcome: &Outcome) -> String {
    let Some(failure) = &outcome.failure else { return String::new() };
    let element = if is_error(failure.kind) { "error" } else { "failure" };
    format!(
        "<{element} type=\"{}\" message=\"{}\">{}</{element}>\
         <system-out>{}</system-out><system-err>{}</system-err>",
        failure.kind.names().0,
        Escaped(&failure.message),
        Escaped(&failure.details),
        Escaped(&outcome.stdout),
        Escaped(&outcome.stderr),
    )
}
