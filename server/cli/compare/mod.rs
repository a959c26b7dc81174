//! `blockscope compare`: one program and one input under every scope rule.

mod divergence;

use std::fmt::Write;

use anstyle::Style;
use blockscope_message::{Label, printable};
use blockscope_vm::inspect::Inspector;
use blockscope_vm::{Binding, Event, Fault, FaultKind, Options, ScopeRule, StepMode};
use clap::Args;

use crate::arguments::ProgramArguments;
use crate::repeatable::{DEFAULT_MAX_JUMPS, Repeatable, quoted_line};
use crate::run::report_fault;
use crate::{CommandResult, Status, console};

/// The rule that the others are compared with comes first.
const RULES: [Rule; 4] = [
    Rule { name: "static", scope: ScopeRule::Static },
    Rule { name: "dynamic, deep", scope: ScopeRule::Dynamic(Binding::Deep) },
    Rule { name: "dynamic, shallow", scope: ScopeRule::Dynamic(Binding::Shallow) },
    Rule { name: "most-recent", scope: ScopeRule::MostRecent },
];

/// A run under another rule counts as endless once it makes this many times the jumps of the static
/// run, and at least `MIN_JUMPS`.
const RUNAWAY_FACTOR: u64 = 20;
const MIN_JUMPS: u64 = 1_000_000;
const OUTPUT_LINES: usize = 10;
const HEADING: Style = Style::new().bold();

#[derive(Args)]
pub(crate) struct Arguments {
    /// Stop a run after this many jumps, calls and returns [default: 20 times those of the static
    /// run, and at least 1000000]
    #[arg(long, value_name = "COUNT")]
    max_jumps: Option<u64>,
    #[command(flatten)]
    program: ProgramArguments,
}

#[derive(Clone, Copy)]
struct Rule {
    name: &'static str,
    scope: ScopeRule,
}

/// The result of the run under one rule.
struct RunResult {
    output: String,
    /// `None` if the program ended normally.
    failure: Option<String>,
    /// `None` if the run did not end, so that it sets no limit for the others.
    jumps: Option<u64>,
    has_timed_out: bool,
}

pub(crate) fn run(arguments: Arguments) -> CommandResult {
    let repeatable = Repeatable::load(&arguments.program)?;
    let [baseline_rule, others @ ..] = RULES;
    let baseline =
        run_under(&repeatable, baseline_rule, arguments.max_jumps.unwrap_or(DEFAULT_MAX_JUMPS))?;
    let allowance = baseline.jumps.unwrap_or(0).saturating_mul(RUNAWAY_FACTOR);
    let max_jumps = arguments.max_jumps.unwrap_or(allowance.clamp(MIN_JUMPS, DEFAULT_MAX_JUMPS));

    console::print(&describe(baseline_rule, &baseline, None))?;
    if baseline.has_timed_out {
        return Ok(Status::RunTimeError);
    }
    let mut status = Status::Success;
    for rule in others {
        let run = run_under(&repeatable, rule, max_jumps)?;
        console::print(&describe(rule, &run, Some(&baseline)))?;
        if run.has_timed_out {
            status = Status::RunTimeError;
        }
    }
    console::print(&divergence::report(&repeatable, max_jumps)?)?;
    Ok(status)
}

fn run_under(repeatable: &Repeatable, rule: Rule, max_jumps: u64) -> Result<RunResult, Status> {
    let mut run =
        repeatable.start(Options { scope: rule.scope, ..Options::default() }, max_jumps)?;
    let ending = run.advance(StepMode::Run)?;
    if let Event::Fault(fault) = &ending
        && run.has_timed_out()
    {
        report_fault(&run.machine, fault);
    }
    let is_runaway = matches!(
        ending,
        Event::OutOfFuel | Event::Fault(Fault { kind: FaultKind::StackOverflow, .. })
    );
    let failure = match ending {
        Event::OutOfFuel => {
            let frames = console::counted(Inspector::new(&run.machine).depth() as usize, "frame");
            Some(format!("does not end: {frames} deep after {}", run.limit_reached()))
        }
        Event::Fault(fault) if is_runaway => Some(format!("does not end: {fault}")),
        Event::Fault(fault) => {
            let label = fault.location.map(|it| Label::in_program(&repeatable.loaded.program, it));
            let line = label.map_or_else(String::new, |it| format!(" on line {}", it.start().line));
            Some(format!("fails{line}: {fault}"))
        }
        Event::Finished(status) if status != 0 => Some(format!("ends with status {status}")),
        _ => None,
    };
    Ok(RunResult {
        output: String::from_utf8_lossy(run.output()).into_owned(),
        failure,
        jumps: (!is_runaway).then(|| run.jumps()),
        has_timed_out: run.has_timed_out(),
    })
}

/// A rule's output. A long one is shown from where it first differs from the `baseline` run's.
fn describe(rule: Rule, run: &RunResult, baseline: Option<&RunResult>) -> String {
    let mut text = format!("{HEADING}{}{HEADING:#}\n", rule.name);
    let count = run.output.lines().count();
    let baseline = baseline.filter(|_| count > OUTPUT_LINES).map(|baseline| &baseline.output);
    if baseline == Some(&run.output) {
        text.push_str("  prints the same as static\n");
    } else {
        let pairs = baseline.into_iter().flat_map(|it| it.lines().zip(run.output.lines()));
        let shared = pairs.take_while(|(baseline, own)| baseline == own).count();
        if shared > 0 {
            _ = writeln!(text, "  prints the same {} as static", console::counted(shared, "line"));
            if let Some(next) = baseline.and_then(|baseline| baseline.lines().nth(shared)) {
                _ = writeln!(text, "  where static continues with\n{}", quoted_line(next));
            }
            text.push_str(if shared < count {
                "  it continues with\n"
            } else {
                "  it prints no more\n"
            });
        }
        for line in run.output.lines().skip(shared).take(OUTPUT_LINES) {
            _ = writeln!(text, "{}", quoted_line(line));
        }
        if let Some(more @ 1..) = count.checked_sub(shared + OUTPUT_LINES) {
            _ = writeln!(text, "  and {}", console::counted(more, "more line"));
        }
    }
    match &run.failure {
        Some(failure) => _ = writeln!(text, "  {}", printable(failure)),
        None if count == 0 => text.push_str("  prints nothing\n"),
        None => {}
    }
    text
}
