//! The `blockscope` binary: arguments, files and reports. It knows no rule of any language.

mod arguments;
mod batch;
mod check;
mod compare;
mod console;
mod dap;
mod dump;
mod explain;
mod fmt;
mod logging;
mod parallel;
mod repeatable;
mod rewrite;
mod run;
mod signals;
mod status;
mod test;
mod time_limit;
mod trace;

use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use blockscope_tree::with_large_stack;
use clap::{CommandFactory, Parser, Subcommand};

use crate::status::{CommandResult, Status};

/// Runs, checks and debugs programs in ALGOL 60, Pascal and Blocks (a small C-like teaching
/// language), and shows which variable each name refers to.
#[derive(Parser)]
#[command(name = "blockscope", version, after_help = status::HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a program
    Run(run::Arguments),
    /// Run programs on test inputs, and compare what they print with the expected outputs
    Test(test::Arguments),
    /// Report errors and likely mistakes, without running the program
    Check(check::Arguments),
    /// Format source files, or change how ALGOL keywords are written
    Fmt(fmt::Arguments),
    /// Draw the call stack with its static and dynamic links
    Trace(trace::Arguments),
    /// Run a program under each scope rule, and show where the runs differ
    Compare(compare::Arguments),
    /// Explain the code of an error or a warning, or list all codes
    Explain(explain::Arguments),
    /// Start the language server (LSP). Your editor runs this for you
    Lsp {
        /// Has no effect: the server always uses standard input and output
        #[arg(long)]
        stdio: bool,
    },
    /// Start the debug adapter (DAP). Your editor runs this for you
    Dap(dap::Arguments),
    /// Print a stage of the compiler, for contributors. The output may change in any release
    #[command(hide = true)]
    Dump(dump::Arguments),
    /// Print a script that adds Tab completion to a shell
    Completions { shell: clap_complete::Shell },
}

/// After an edit salsa walks many memos. mimalloc keeps objects of one size together, which makes
/// that about a third faster.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    panic::set_hook(Box::new(console::report_panic));
    let command = Cli::parse().command;
    logging::init();
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| with_large_stack(|| command.run())));
    let (Ok(status) | Err(status)) = outcome.unwrap_or(Err(Status::InternalError));
    status.into()
}

impl Command {
    fn run(self) -> CommandResult {
        match self {
            Command::Run(arguments) => run::run(arguments),
            Command::Test(arguments) => test::run(arguments),
            Command::Check(arguments) => check::run(arguments),
            Command::Fmt(arguments) => fmt::run(arguments),
            Command::Trace(arguments) => trace::run(arguments),
            Command::Compare(arguments) => compare::run(arguments),
            Command::Explain(arguments) => explain::run(arguments),
            Command::Lsp { .. } => {
                Ok(if blockscope_lsp::serve() { Status::Success } else { Status::Code(1) })
            }
            Command::Dap(arguments) => dap::run(arguments),
            Command::Dump(arguments) => dump::run(arguments),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "blockscope", &mut script);
                console::print_bytes(&script).map(|()| Status::Success)
            }
        }
    }
}
