//! The process that runs one program on one case.
//!
//! It is started with the arguments of the whole command, and `--worker`. The program has its
//! standard streams. Its [`Report`] is the last line of standard error.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_disk::Disk;
use blockscope_message::Message;
use blockscope_project::{LoadError, open};
use blockscope_runner::{Invocation, Sandbox, fault_here, fault_message, fault_report};
use blockscope_vm::Options;
use clap::Args;
use serde::{Deserialize, Serialize};

use super::discovery::EXPECTED_EXTENSION;
use super::results::{Failure, FailureKind};
use super::supervisor::MAX_OUTPUT;
use crate::Status;
use crate::console::{self, counted};
use crate::run::{Ending, execute};
use crate::time_limit::Watchdog;

const MAX_ERRORS: usize = 3;
/// A program must not be able to print its expected output from the file.
const SANDBOX: Sandbox = Sandbox { hidden_extension: Some(EXPECTED_EXTENSION) };

#[derive(Args)]
#[group(id = "WorkerArguments")]
pub(super) struct Arguments {
    /// Run only this program, for the `test` command that has started this one
    #[arg(long = "worker", hide = true)]
    pub(super) program: Option<PathBuf>,
    #[arg(long, hide = true, requires = "program")]
    load_only: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Report {
    /// The file is a unit, an include file or a library.
    NoProgram,
    Loaded,
    Finished {
        status: i64,
        /// The characters from 128 on, if the source is in a legacy code page.
        code_page: Option<String>,
        /// On the sources whose encoding may be wrong, which could explain a difference.
        encoding_notes: Vec<String>,
    },
    Failed(Failure),
}

pub(super) fn run(program: &Path, arguments: &super::Arguments) -> Status {
    let invocation = Invocation {
        program: program.to_owned(),
        overrides: arguments.settings.overrides(),
        arguments: arguments.program_arguments.clone(),
        directory: program.parent().unwrap_or(program).to_owned(),
        sandbox: Some(SANDBOX),
    };
    let report = load_and_run(&invocation, arguments).unwrap_or_else(load_failure);
    let line = serde_json::to_string(&report).expect("strings and numbers can be written as JSON");
    console::note(&format!("\n{line}"));
    Status::Success
}

fn load_and_run(
    invocation: &Invocation,
    arguments: &super::Arguments,
) -> Result<Report, LoadError> {
    let limit = arguments.time_limit;
    let watchdog = Watchdog::for_loading(limit);
    let (loaded, access) = match invocation.load(Arc::new(Disk)) {
        Err(LoadError::Compile(_)) if is_library(invocation)? => return Ok(Report::NoProgram),
        loaded => loaded?,
    };
    drop(watchdog);
    if arguments.worker.load_only {
        return Ok(Report::Loaded);
    }
    let (machine, ending) = execute(&loaded, &access, Options::default(), Some(limit))?;
    let (kind, fault) = match ending {
        Ending::Finished(status) => {
            let code_page = loaded.program.code_page.as_ref().map(|it| it.iter().collect());
            let encoding_notes = loaded.encoding_notes.iter().map(Message::to_string).collect();
            return Ok(Report::Finished { status, code_page, encoding_notes });
        }
        Ending::Failed(fault) => (FailureKind::RunTimeError, fault),
        Ending::TimedOut(fault) => (FailureKind::TimeLimit, fault),
        Ending::NotWritten(text) => {
            return Ok(Report::Failed(Failure::new(FailureKind::RunTimeError, text)));
        }
        Ending::OutputClosed => {
            let text = format!("the program printed more than {} MiB", MAX_OUTPUT >> 20);
            (FailureKind::OutputLimit, fault_here(&machine, text))
        }
    };
    let failure = Failure::from_message(kind, &fault_message(&machine, &fault));
    Ok(Report::Failed(Failure { details: fault_report(&machine, &fault, false), ..failure }))
}

fn is_library(invocation: &Invocation) -> Result<bool, LoadError> {
    let sources = SANDBOX.sources(Arc::new(Disk), invocation)?;
    Ok(open(&sources, &invocation.program, &invocation.overrides)?.is_library(&sources))
}

fn load_failure(error: LoadError) -> Report {
    let kind = match error {
        LoadError::Read(_) => FailureKind::Unreadable,
        LoadError::Compile(_) => FailureKind::CompileError,
    };
    let messages = error.messages();
    let mut details: Vec<_> = messages.iter().take(MAX_ERRORS).map(Message::to_string).collect();
    if messages.len() > MAX_ERRORS {
        details.push(format!("and {}", counted(messages.len() - MAX_ERRORS, "more error")));
    }
    let failure = Failure::from_message(kind, &messages[0]);
    Report::Failed(Failure { details: details.join("\n\n"), ..failure })
}
