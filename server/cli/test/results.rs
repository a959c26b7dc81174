//! What the runs of `test` have shown.

use std::path::Path;
use std::time::Duration;

use blockscope_message::Message;
use serde::{Deserialize, Serialize};

use super::discovery::Case;

#[derive(Default)]
pub(super) struct Results<'a> {
    pub(super) programs: Vec<ProgramResult<'a>>,
    /// The source files that are units, include files or libraries, and so were not run.
    pub(super) libraries: Vec<&'a Path>,
}

pub(super) struct ProgramResult<'a> {
    pub(super) path: &'a Path,
    /// Empty if the program was skipped.
    pub(super) cases: Vec<(&'a Case, Outcome)>,
}

/// The result of one program on one case.
#[derive(Default)]
pub(super) struct Outcome {
    pub(super) failure: Option<Failure>,
    /// Present if the program came to its end.
    pub(super) exit_status: Option<i64>,
    pub(super) duration: Duration,
    /// The start of the program's standard output, and the end of its standard error.
    pub(super) stdout: String,
    pub(super) stderr: String,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Failure {
    pub(super) kind: FailureKind,
    /// One line.
    pub(super) message: String,
    /// The difference, or the errors with their source lines.
    pub(super) details: String,
    pub(super) location: Option<SourceLocation>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum FailureKind {
    WrongOutput,
    CompileError,
    RunTimeError,
    TimeLimit,
    OutputLimit,
    /// The program, its settings or a case could not be read.
    Unreadable,
    InternalError,
}

/// Lines and columns count from 1.
#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct SourceLocation {
    pub(super) file: String,
    pub(super) line: u32,
    pub(super) column: u32,
}

/// The numbers of programs or of cases.
#[derive(Clone, Copy, Default, Serialize)]
pub(super) struct Counts {
    pub(super) passed: usize,
    pub(super) failed: usize,
    pub(super) skipped: usize,
}

impl Results<'_> {
    pub(super) fn program_counts(&self) -> Counts {
        let failed = self.programs.iter().filter(|it| it.has_failed()).count();
        let skipped = self.programs.iter().filter(|it| it.cases.is_empty()).count();
        Counts { passed: self.programs.len() - failed - skipped, failed, skipped }
    }
}

impl ProgramResult<'_> {
    pub(super) fn failures(&self) -> impl Iterator<Item = &Failure> {
        self.cases.iter().filter_map(|(_, outcome)| outcome.failure.as_ref())
    }

    pub(super) fn has_failed(&self) -> bool {
        self.failures().next().is_some()
    }

    pub(super) fn passed_cases(&self) -> usize {
        self.cases.len() - self.failures().count()
    }
}

impl Failure {
    pub(super) fn new(kind: FailureKind, message: impl Into<String>) -> Failure {
        Failure { kind, message: message.into(), details: String::new(), location: None }
    }

    /// It has the message's text and location, but no details.
    pub(super) fn from_message(kind: FailureKind, message: &Message) -> Failure {
        let location = message.primary.as_ref().map(|label| SourceLocation {
            file: label.source.path.to_string_lossy().into_owned(),
            line: label.start().line,
            column: label.start().column,
        });
        Failure { location, ..Failure::new(kind, &message.text) }
    }
}

impl FailureKind {
    /// Its name in JSON and XML, and its words in text.
    pub(super) fn names(self) -> (&'static str, &'static str) {
        match self {
            FailureKind::WrongOutput => ("wrong-output", "wrong output"),
            FailureKind::CompileError => ("compile-error", "does not compile"),
            FailureKind::RunTimeError => ("run-time-error", "run-time error"),
            FailureKind::TimeLimit => ("time-limit", "time limit exceeded"),
            FailureKind::OutputLimit => ("output-limit", "too much output"),
            FailureKind::Unreadable => ("unreadable", "cannot be run"),
            FailureKind::InternalError => ("internal-error", "internal error in blockscope"),
        }
    }
}
