//! `blockscope run`: a program on the process's own streams and files.

use std::io::IsTerminal;

use blockscope_analysis::Severity;
use blockscope_ir::Program;
use blockscope_message::{Label, Message};
use blockscope_project::{LoadError, LoadedProgram};
use blockscope_runner::{Access, fault_here, fault_report, start};
use blockscope_runtime::{Interrupt, Journal, SystemHost, TimeLimit, needs};
use blockscope_vm::{Event, Fault, Machine, Options, Statistics};
use clap::Args;

use crate::arguments::{ProgramArguments, ScopeArguments};
use crate::console::{self, counted};
use crate::time_limit::Slicer;
use crate::{CommandResult, Status};

#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    program: ProgramArguments,
    #[command(flatten)]
    scope: ScopeArguments,
    /// At the end, list the objects that were made with `new` but never freed with `dispose`
    #[arg(long)]
    leaks: bool,
    /// At the end, print the number of frames, of evaluations of name parameters (thunk calls) and
    /// of uses of non-local variables
    #[arg(long)]
    stats: bool,
}

/// How a run has ended.
pub(crate) enum Ending {
    Finished(i64),
    Failed(Fault),
    TimedOut(Fault),
    /// The program came to its end, but the last of its output could not be written.
    NotWritten(String),
    OutputClosed,
}

pub(crate) fn run(arguments: Arguments) -> CommandResult {
    let options =
        Options { scope: arguments.scope.rule()?, observe: arguments.stats, debug: false };
    let (loaded, access) = arguments.program.load()?;
    if needs::uses_screen(&loaded.program) {
        console::restore_terminal_on_signal();
    }
    let (machine, ending) = execute(&loaded, &access, options, arguments.program.time_limit)?;
    // On a terminal, our report would continue the program's last line.
    let has_report = matches!(ending, Ending::Failed(_) | Ending::TimedOut(_))
        || arguments.leaks
        || arguments.stats;
    if has_report && machine.runtime().output_length() > 0 && std::io::stderr().is_terminal() {
        console::note("");
    }
    let status = match ending {
        Ending::OutputClosed => return Ok(Status::Success),
        Ending::Failed(fault) | Ending::TimedOut(fault) => report_fault(&machine, &fault),
        Ending::NotWritten(text) => {
            console::report(&Message::error(text));
            Status::RunTimeError
        }
        Ending::Finished(status) => {
            if arguments.leaks {
                report_leaks(&loaded.program, &machine);
            }
            Status::Code(u8::try_from(status).unwrap_or(u8::MAX))
        }
    };
    if arguments.stats {
        report_statistics(machine.statistics());
    }
    Ok(status)
}

/// Runs a program to its end on the process's own streams, and flushes them.
pub(crate) fn execute(
    loaded: &LoadedProgram,
    access: &Access,
    options: Options,
    time_limit: Option<TimeLimit>,
) -> Result<(Machine, Ending), LoadError> {
    let mut slicer = time_limit.map(Slicer::start);
    let timer = slicer.as_ref().map(|slicer| slicer.timer);
    let mut machine =
        start(loaded, options, Journal::plain(SystemHost::new(access.context(), timer)))?;
    let event = loop {
        let fuel = slicer.as_mut().map_or(Some(u64::MAX), Slicer::next_fuel);
        match fuel.map(|fuel| machine.run(fuel)) {
            Some(Event::OutputClosed) => return Ok((machine, Ending::OutputClosed)),
            last @ (None | Some(Event::Finished(_) | Event::Fault(_))) => break last,
            Some(_) => {}
        }
    };
    let flushed = machine.journal().flush();
    drop(slicer);
    let exceeded = time_limit.map(TimeLimit::exceeded);
    let ending = match (event, flushed) {
        (Some(Event::Finished(_)), Err(Interrupt::Fault(text))) => Ending::NotWritten(text),
        (Some(Event::Finished(status)), _) => Ending::Finished(status),
        // The host fails with this message when the time is up during a wait.
        (Some(Event::Fault(fault)), _) if Some(&fault.message) == exceeded.as_ref() => {
            Ending::TimedOut(fault)
        }
        (Some(Event::Fault(fault)), _) => Ending::Failed(fault),
        _ => Ending::TimedOut(fault_here(&machine, exceeded.unwrap_or_default())),
    };
    Ok((machine, ending))
}

/// Reports a run-time error. The machine must still be at the faulting instruction.
pub(crate) fn report_fault(machine: &Machine, fault: &Fault) -> Status {
    console::note(&fault_report(machine, fault, true));
    Status::RunTimeError
}

fn report_leaks(program: &Program, machine: &Machine) {
    let leaks = machine.leaks();
    for leak in &leaks {
        let (objects, bytes) = (counted(leak.objects as usize, "object"), leak.bytes);
        let verb = if leak.objects == 1 { "was" } else { "were" };
        let message =
            Message::error(format!("{objects} made here {verb} never disposed of ({bytes} bytes)"));
        let message = message.at(Label::in_program(program, leak.allocated_at));
        console::report(&Message { severity: Severity::Warning, ..message });
    }
    if leaks.is_empty() {
        console::note("No leaks: every object was disposed of.");
    }
}

fn report_statistics(statistics: Statistics) {
    let rows = [
        ("frames", statistics.frames),
        ("greatest depth", statistics.greatest_depth),
        ("thunk calls", statistics.thunk_calls),
        ("non-local accesses", statistics.non_local_accesses),
        ("links that a static chain follows", statistics.links_followed),
        ("updates that a display needs", statistics.display_updates),
    ];
    console::note(&rows.map(|(name, count)| format!("{name:34} {count:>12}")).join("\n"));
}
