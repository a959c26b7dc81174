//! Finds the first use of a name at which each scope rule diverges from static scope.
//!
//! The runs advance in lockstep, one non-local name at a time. Until a run diverges it is identical
//! to the static one, so their frame numbers can be compared.

use std::fmt::Write;

use blockscope_message::{Label, printable};
use blockscope_vm::inspect::Inspector;
use blockscope_vm::{Event, NameBinding, Options, StepMode};

use super::{HEADING, RULES, Rule};
use crate::Status;
use crate::repeatable::{Repeatable, RepeatableRun, quoted_line};

/// The limit of the comparison, which is much slower than a plain run.
const MAX_JUMPS: u64 = 5_000_000;

/// A rule that has agreed with static scope so far.
struct Runner<'a> {
    rule: Rule,
    run: RepeatableRun<'a>,
    last_event: Event,
}

pub(super) fn report(repeatable: &Repeatable, max_jumps: u64) -> Result<String, Status> {
    let mut runners = Vec::new();
    for rule in RULES {
        let options = Options { scope: rule.scope, observe: true, debug: false };
        let mut run = repeatable.start(options, max_jumps.min(MAX_JUMPS))?;
        run.machine.report_bindings(true);
        runners.push(Runner { rule, run, last_event: Event::Stepped });
    }

    let mut text = String::new();
    let mut uses = 0_u64;
    let is_complete = loop {
        for runner in &mut runners {
            runner.last_event = runner.run.advance(StepMode::Run)?;
        }
        if runners
            .iter()
            .any(|runner| runner.last_event == Event::OutOfFuel || runner.run.has_timed_out())
        {
            break false;
        }
        let Event::NameBound(baseline) = runners[0].last_event else { break true };
        uses += 1;
        if !runners.iter().all(|runner| runner.agrees_with(&baseline)) {
            text += &describe(&baseline, &runners, text.is_empty());
            runners.retain(|runner| runner.agrees_with(&baseline));
        }
        if runners.len() == 1 {
            return Ok(text);
        }
    };
    let extent = match is_complete {
        true => "every name".to_owned(),
        false => format!("the first {uses} uses of names"),
    };
    if text.is_empty() {
        return Ok(format!("\nAll four rules bind {extent} in the same way.\n"));
    }
    text.push('\n');
    for runner in &runners[1..] {
        _ = writeln!(text, "\"{}\" binds {extent} as static scope does.", runner.rule.name);
    }
    Ok(text)
}

impl Runner<'_> {
    fn agrees_with(&self, baseline: &NameBinding) -> bool {
        matches!(&self.last_event, Event::NameBound(binding) if binding == baseline)
    }

    /// The variable that this rule chose for the name.
    fn describe_binding(&self) -> String {
        let inspector = Inspector::new(&self.run.machine);
        match &self.last_event {
            Event::NameBound(binding) => {
                let declaration = &inspector.program().declaration(binding.declaration).description;
                match binding.frame {
                    Some(frame) => format!("`{declaration}` in {}", inspector.name(frame.number)),
                    None => format!("`{declaration}`, which a closure has retained"),
                }
            }
            Event::Fault(fault) => format!("fails: {fault}"),
            _ => "does not get here".to_owned(),
        }
    }
}

fn describe(baseline: &NameBinding, runners: &[Runner<'_>], is_first: bool) -> String {
    let inspector = Inspector::new(&runners[0].run.machine);
    let program = inspector.program();
    let name = &program.declaration(baseline.declaration).name;
    let label = Label::in_program(program, baseline.location);
    let (path, start) = (label.source.path.display(), label.start());
    let opening = if is_first { "The rules first differ" } else { "The other rules differ" };
    let frame_name = inspector.name(baseline.use_frame.number);
    let heading = format!("{opening} at `{name}`, used by {frame_name}");
    let line = label.source.line(start.line - 1);

    let mut text = format!("\n{HEADING}{}{HEADING:#}\n", printable(&heading));
    _ = writeln!(text, "  {}", printable(&format!("{path}:{}:{}", start.line, start.column)));
    _ = writeln!(text, "{}", quoted_line(line.trim()));
    let width = RULES.iter().map(|rule| rule.name.len()).max().unwrap_or(0);
    for runner in runners {
        _ = writeln!(
            text,
            "  {:width$}  {}",
            runner.rule.name,
            printable(&runner.describe_binding())
        );
    }
    text
}
