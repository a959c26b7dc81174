//! Starts a worker for one case, and judges what it prints.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::time::Instant;

use blockscope_disk::Disk;
use blockscope_project::{Confined, FileSystem, describe_io_error, read_error};

use super::Arguments;
use super::difference::Comparison;
use super::discovery::{Case, Source};
use super::results::{Failure, FailureKind, Outcome};
use super::worker::Report;
use crate::Status;

/// The worker's standard output is closed after this many bytes.
pub(super) const MAX_OUTPUT: usize = 64 << 20;
/// How much of the end of its standard error is kept at least. The report must fit in it.
const MAX_ERROR_OUTPUT: usize = 16 << 20;
/// How much of each of the program's streams is kept in the results.
const MAX_EXCERPT: usize = 4096;

/// All that a worker has given back.
struct WorkerOutput {
    stdout: Vec<u8>,
    stderr: Vec<u8>,
    report: Option<Report>,
    status: ExitStatus,
}

/// Without a case the source is only loaded. `None` if it is not a program.
pub(super) fn run(source: &Source, case: Option<&Case>, arguments: &Arguments) -> Option<Outcome> {
    let failed = |failure| Some(Outcome { failure: Some(failure), ..Outcome::default() });
    let (input, expected) = match case.map(|case| open_case(case, arguments)).transpose() {
        Ok(files) => files.unzip(),
        Err(failure) => return failed(failure),
    };
    let start = Instant::now();
    let WorkerOutput { stdout, stderr, report, status } = match run_worker(&source.path, input) {
        Ok(output) => output,
        Err(error) => {
            let message = format!("cannot start a process for the run: {error}");
            return failed(Failure::new(FailureKind::InternalError, message));
        }
    };
    let mut outcome = Outcome {
        duration: start.elapsed(),
        stdout: String::from_utf8_lossy(&stdout[..stdout.len().min(MAX_EXCERPT)]).into(),
        stderr: String::from_utf8_lossy(&stderr[stderr.len().saturating_sub(MAX_EXCERPT)..]).into(),
        ..Outcome::default()
    };
    outcome.failure = match report {
        Some(Report::NoProgram) => return None,
        Some(Report::Loaded) => None,
        Some(Report::Failed(failure)) => Some(failure),
        Some(Report::Finished { status, code_page, encoding_notes }) => {
            outcome.exit_status = Some(status);
            let comparison = Comparison {
                ignores_trailing_whitespace: arguments.ignore_trailing_whitespace,
                code_page: code_page.map(|it| it.chars().collect()),
                encoding: arguments.settings.overrides().encoding,
            };
            comparison.check(&expected.unwrap_or_default(), &stdout).err().map(|mut failure| {
                failure.details.extend(encoding_notes.iter().flat_map(|note| ["\n", note]));
                failure
            })
        }
        // Only the worker's watchdog ends it with this status.
        None if status.code() == Some(Status::RunTimeError.code().into()) => {
            Some(Failure::new(FailureKind::TimeLimit, arguments.time_limit.exceeded()))
        }
        None => Some(Failure {
            details: outcome.stderr.clone(),
            ..Failure::new(FailureKind::InternalError, format!("the run ended with {status}"))
        }),
    };
    Some(outcome)
}

/// A case's input, and its expected output.
fn open_case(case: &Case, arguments: &Arguments) -> Result<(Stdio, Vec<u8>), Failure> {
    let open = |path: &Path| {
        // A case beside a program may be its author's, and may be a link or a pipe.
        if arguments.cases.is_none() {
            Confined::to_folder_of(Arc::new(Disk), path).open(path)?;
        }
        File::open(path)
    };
    let read = |path| {
        let mut bytes = Vec::new();
        open(path)?.take(MAX_OUTPUT as u64 + 1).read_to_end(&mut bytes)?;
        match bytes.len() > MAX_OUTPUT {
            true => Err(io::Error::other(format!("it is larger than {} MiB", MAX_OUTPUT >> 20))),
            false => Ok(bytes),
        }
    };
    let unreadable = |path: &Path, error: io::Error| {
        Failure::from_message(FailureKind::Unreadable, &read_error(path, describe_io_error(&error)))
    };
    let input = match &case.input {
        Some(path) => open(path).map_err(|error| unreadable(path, error))?.into(),
        None => Stdio::null(),
    };
    Ok((input, read(&case.expected).map_err(|error| unreadable(&case.expected, error))?))
}

/// The worker enforces the time limit itself, so it ends even if this process is killed.
fn run_worker(program: &Path, input: Option<Stdio>) -> io::Result<WorkerOutput> {
    let mut child = Command::new(std::env::current_exe()?)
        .arg("test")
        .arg(OsString::from_iter(["--worker=".as_ref(), program.as_os_str()]))
        .args(input.is_none().then_some("--load-only"))
        .args(std::env::args_os().skip(2))
        .stdin(input.unwrap_or_else(Stdio::null))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let (output_pipe, error_pipe) = (child.stdout.take(), child.stderr.take());
    let mut stdout = Vec::new();
    // A pipe that cannot be read is closed, and then the worker ends without a report.
    let mut stderr = std::thread::scope(|scope| {
        let errors = scope.spawn(|| error_pipe.map(read_tail));
        _ = output_pipe.map(|pipe| pipe.take(MAX_OUTPUT as u64 + 1).read_to_end(&mut stdout));
        errors.join().ok().flatten().unwrap_or_default()
    });
    let status = child.wait()?;
    // After a crash the last line may be the program's own.
    let report = status.success().then(|| take_report(&mut stderr)).flatten();
    Ok(WorkerOutput { stdout, stderr, report, status })
}

fn read_tail(mut pipe: impl Read) -> Vec<u8> {
    let mut tail = Vec::new();
    while let Ok(1..) = pipe.by_ref().take(MAX_ERROR_OUTPUT as u64).read_to_end(&mut tail) {
        tail.drain(..tail.len().saturating_sub(MAX_ERROR_OUTPUT));
    }
    tail
}

fn take_report(stderr: &mut Vec<u8>) -> Option<Report> {
    let start = stderr.trim_ascii_end().iter().rposition(|&byte| byte == b'\n')?;
    serde_json::from_slice(&stderr.split_off(start)).ok()
}
