//! `blockscope test`: runs programs on inputs, and compares what they print with expected outputs.
//!
//! Each run has a process of its own, so that nothing that one program does can stop the others.

mod difference;
mod discovery;
mod json;
mod junit;
mod results;
mod supervisor;
mod text;
mod worker;

use std::num::NonZero;
use std::path::PathBuf;

use blockscope_message::Message;
use blockscope_runtime::TimeLimit;
use clap::{Args, ValueEnum};

use self::discovery::{Case, Discovery, Source};
use self::results::{ProgramResult, Results};
use crate::arguments::SettingsArguments;
use crate::{CommandResult, Status, console, parallel};

#[derive(Args)]
pub(crate) struct Arguments {
    /// Programs, and folders to search for programs. NAME.pas runs on NAME.in and must print
    /// NAME.out. Further cases are NAME.CASE.in and NAME.CASE.out
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Run every program on the cases in this folder, which are CASE.in and CASE.out
    #[arg(long, value_name = "FOLDER")]
    cases: Option<PathBuf>,
    /// Skip files and folders that match this pattern, written as in .gitignore
    #[arg(long, value_name = "PATTERN")]
    exclude: Vec<String>,
    /// Ignore spaces at the end of each line, and empty lines at the end of the output
    #[arg(long, alias = "ignore-trailing-space")]
    ignore_trailing_whitespace: bool,
    /// The output format
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// How long each run may take
    #[arg(long, value_name = "SECONDS", default_value = "10")]
    time_limit: TimeLimit,
    /// Has no effect: tests always run in the sandbox
    #[arg(long)]
    sandbox: bool,
    /// How many programs run at the same time [default: the number of processors]
    #[arg(short, long, value_name = "COUNT")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    settings: SettingsArguments,
    #[command(flatten)]
    worker: worker::Arguments,
    /// Arguments for every program
    #[arg(last = true, value_name = "ARGUMENT")]
    program_arguments: Vec<String>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    /// A line for each program, and what went wrong in each case
    #[default]
    Text,
    /// JSON, for other programs
    Json,
    /// JUnit XML, which CI systems read
    Junit,
}

pub(crate) fn run(arguments: Arguments) -> CommandResult {
    if let Some(program) = &arguments.worker.program {
        return Ok(worker::run(program, &arguments));
    }
    let Discovery { sources, errors } = discovery::discover(&arguments)?;
    errors.iter().for_each(console::report);
    let results = run_all(&sources, &arguments);
    if results.programs.iter().all(|program| program.cases.is_empty()) {
        return Err(if errors.is_empty() {
            no_tests(&arguments).into()
        } else {
            Status::UsageError
        });
    }
    match arguments.format {
        Format::Text => console::print(&text::render(&results))?,
        Format::Json => console::print_bytes(json::render(&results).as_bytes())?,
        Format::Junit => console::print_bytes(junit::render(&results).as_bytes())?,
    }
    Ok(match results.programs.iter().any(ProgramResult::has_failed) {
        _ if !errors.is_empty() => Status::UsageError,
        true => Status::SourceErrors,
        false => Status::Success,
    })
}

fn run_all<'a>(sources: &'a [Source], arguments: &Arguments) -> Results<'a> {
    // A source without cases is still loaded once, to see whether it is a program.
    let jobs = sources.iter().flat_map(|source| {
        let load_only = source.cases.is_empty().then_some(None);
        source.cases.iter().map(Some).chain(load_only).map(move |case| (source, case))
    });
    let jobs: Vec<(&Source, Option<&Case>)> = jobs.collect();
    let threads = arguments.jobs.map_or_else(parallel::processors, NonZero::get);
    let outcomes = parallel::map(&jobs, threads, "runs", |(): &mut (), &(source, case)| {
        supervisor::run(source, case, arguments)
    });

    let (mut outcomes, mut results) = (outcomes.into_iter(), Results::default());
    for source in sources {
        let own: Vec<_> = outcomes.by_ref().take(source.cases.len().max(1)).collect();
        match own.into_iter().collect::<Option<Vec<_>>>() {
            Some(own) => {
                let cases = source.cases.iter().zip(own).collect();
                results.programs.push(ProgramResult { path: &source.path, cases });
            }
            None => results.libraries.push(&source.path),
        }
    }
    results
}

fn no_tests(arguments: &Arguments) -> Message {
    let paths: Vec<_> = arguments.paths.iter().map(|it| format!("`{}`", it.display())).collect();
    let paths = paths.join(", ");
    match arguments.cases {
        Some(_) => Message::error(format!("found no program in {paths}")),
        None => Message::error(format!("found no program with an expected output in {paths}"))
            .with_help("put NAME.out and NAME.in beside the program, or give `--cases FOLDER`"),
    }
}
