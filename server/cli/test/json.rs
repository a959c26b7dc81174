//! The results of `test` as JSON. Keys may be added, but none may change.

use serde_json::{Value, json};

use super::discovery::Case;
use super::results::{Outcome, ProgramResult, Results};

pub(super) fn render(results: &Results<'_>) -> String {
    let report = json!({
        "version": 1,
        "summary": results.program_counts(),
        "programs": Value::from_iter(results.programs.iter().map(program)),
        "libraries": Value::from_iter(results.libraries.iter().map(|it| it.to_string_lossy())),
    });
    format!("{report:#}\n")
}

fn program(result: &ProgramResult<'_>) -> Value {
    let status = match result.has_failed() {
        true => "failed",
        false if result.cases.is_empty() => "skipped",
        false => "passed",
    };
    json!({
        "file": result.path.to_string_lossy(),
        "status": status,
        "passedCases": result.passed_cases(),
        "cases": Value::from_iter(result.cases.iter().map(|(it, outcome)| case(it, outcome))),
    })
}

fn case(case: &Case, outcome: &Outcome) -> Value {
    let failure = outcome.failure.as_ref();
    json!({
        "name": case.name,
        "status": failure.map_or("passed", |it| it.kind.names().0),
        "message": failure.map(|it| &it.message),
        "details": failure.map(|it| &it.details),
        "location": failure.map(|it| &it.location),
        "exitStatus": outcome.exit_status,
        "seconds": outcome.duration.as_millis() as f64 / 1000.0,
        "stdout": outcome.stdout,
        "stderr": outcome.stderr,
    })
}
