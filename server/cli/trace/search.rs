//! Finds the moment of a run that is to be drawn.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use blockscope_disk::absolute;
use blockscope_ir::Program;
use blockscope_message::{Label, Message};
use blockscope_vm::inspect::LineTable;
use blockscope_vm::{Event, Options, StepMode, Time};

use crate::console::{self, counted};
use crate::repeatable::{Repeatable, RepeatableRun};
use crate::{Status, run};

const EVERY_STOP: StepMode = StepMode::NextStop { max_frame: u32::MAX };

/// One execution of a line. Both count from 1.
#[derive(Clone)]
pub(super) struct LineHit {
    /// The end of the path of one of the program's files, unless its own is meant.
    file: Option<String>,
    line: u32,
    count: u64,
}

impl FromStr for LineHit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<LineHit, Self::Err> {
        // A path may have a colon of its own, after the letter of a drive.
        let is_before_number =
            |&(at, _): &(usize, &str)| text[at + 1..].starts_with(char::is_numeric);
        let named = text.match_indices(':').find(is_before_number).map(|(at, _)| &text[..at]);
        let file = named.filter(|it| it.contains(char::is_alphabetic));
        let rest = file.map_or(text, |it| &text[it.len() + 1..]);
        let (line, count) = rest.split_once(':').unwrap_or((rest, "1"));
        match (line.parse(), count.parse()) {
            (Ok(line @ 1..), Ok(count @ 1..)) => {
                Ok(LineHit { file: file.map(String::from), line, count })
            }
            _ => Err("give a line, such as 8, or a line and a count from 1, such as 8:2"),
        }
    }
}

impl LineHit {
    /// The index of its file among a program's.
    fn file_in(&self, program: &Program) -> Result<usize, Message> {
        let Some(name) = &self.file else { return Ok(0) };
        let plain =
            |path: &Path| PathBuf::from(path.to_string_lossy().to_lowercase().replace('\\', "/"));
        let wanted = [plain(name.as_ref()), plain(&absolute(name.as_ref()))];
        let is_wanted = |path: &Path| wanted.iter().any(|it| plain(&absolute(path)).ends_with(it));
        program.files.iter().position(|file| is_wanted(&file.path)).ok_or_else(|| {
            let names: Vec<_> = program.files.iter().map(|file| file.name()).collect();
            Message::error(format!("the program has no file `{name}`"))
                .with_help(format!("its files are {}", names.join(", ")))
        })
    }

    /// The flag for a line of the same file.
    fn flag(&self, line: u32) -> String {
        let file = self.file.as_ref().map_or_else(String::new, |it| format!("{it}:"));
        format!("--at {file}{line}")
    }
}

pub(super) struct Search<'a> {
    pub(super) repeatable: &'a Repeatable,
    pub(super) options: Options,
    pub(super) max_jumps: u64,
}

impl Search<'_> {
    pub(super) fn start(&self) -> Result<RepeatableRun<'_>, Status> {
        self.repeatable.start(self.options, self.max_jumps)
    }

    pub(super) fn start_replay(&self) -> Result<RepeatableRun<'_>, Status> {
        self.repeatable.start_replay(self.options, self.max_jumps)
    }

    /// The time at which a breakpoint on the line would be hit for the given count. If the time
    /// limit comes first, it is where the run was stopped, with the status of that error.
    pub(super) fn time_of_hit(&self, hit: &LineHit) -> Result<(Time, Status), Status> {
        let program = &self.repeatable.loaded.program;
        let (file, &LineHit { line, count, .. }) = (hit.file_in(program)?, hit);
        let mut run = self.start()?;
        let lines = LineTable::new(run.machine.bytecode());
        let stops = lines.on(program, file, line - 1);
        let Some(first) = stops.first() else {
            return Err(self.no_statement(&lines, file, hit).into());
        };
        stops.iter().for_each(|stop| run.machine.set_trap(stop.pc, true));

        let mut hits = 0;
        let ending = loop {
            match run.advance(StepMode::Run)? {
                Event::Trap if hits + 1 == count => {
                    return Ok((run.machine.time(), Status::Success));
                }
                Event::Trap => hits += 1,
                event => break event,
            }
        };
        let reached = match hits {
            0 => format!("line {line} is never reached"),
            1 => format!("line {line} runs only once"),
            _ => format!("line {line} runs only {}", counted(hits as usize, "time")),
        };
        let message = |text| Message::error(text).at(Label::in_program(program, first.location));
        Err(match ending {
            Event::Fault(fault) if run.has_timed_out() => {
                console::report(&Message::error(format!("{reached} within the time limit")));
                return Ok((run.machine.time(), run::report_fault(&run.machine, &fault)));
            }
            Event::Fault(fault) => {
                console::report(&Message::error(format!("{reached}, because the program fails")));
                run::report_fault(&run.machine, &fault)
            }
            Event::OutOfFuel => message(format!("{reached} in {}", run.limit_reached()))
                .with_help("if the program is not in an endless loop, raise `--max-jumps`")
                .into(),
            _ if hits == 0 => message(reached).into(),
            _ => message(reached)
                .with_help(format!("the last is `{}:{hits}`", hit.flag(line)))
                .into(),
        })
    }

    fn no_statement(&self, lines: &LineTable, file: usize, hit: &LineHit) -> Message {
        let (source, line) = (&self.repeatable.loaded.program.files[file], hit.line);
        let range = source.lines.line_range(&source.text, line - 1);
        if usize::from(range.start()) == source.text.len() {
            return Message::error(format!("{} ends before line {line}", source.path.display()));
        }
        let message = Message::error(format!("no statement starts on line {line}"));
        let message = message.at(Label::new(source.clone(), range));
        match lines.next_line(file, line - 1) {
            Some(next) => message.with_help(format!("the next is at `{}`", hit.flag(next + 1))),
            None => message,
        }
    }

    /// Where the program fails, or else the first statement at which its stack is deepest.
    pub(super) fn deepest_stack(&self, max_steps: u64) -> Result<(Time, Status), Status> {
        let mut run = self.start()?;
        let (mut depth, mut time) = (0, run.machine.time());
        let mut steps = 0;
        let global_frames = self.repeatable.loaded.program.units.len() as u64 + 1;
        let extent = loop {
            match run.advance(EVERY_STOP)? {
                Event::Stepped if steps == max_steps => {
                    break format!(" in the first {}", counted(steps as usize, "step"));
                }
                Event::Stepped => steps += 1,
                Event::Returned => continue,
                Event::Fault(fault) => {
                    let status = run::report_fault(&run.machine, &fault);
                    return Ok((run.machine.time(), status));
                }
                Event::OutOfFuel => break format!(" in the first {}", run.limit_reached()),
                _ => break String::new(),
            }
            let greatest = run.machine.statistics().greatest_depth;
            // A program that enters no block has most to show at its end.
            if greatest > depth || greatest <= global_frames {
                (depth, time) = (greatest, run.machine.time());
            }
        };
        console::note(&format!(
            "This is the deepest stack{extent}. Choose another with --at LINE[:HIT].\n"
        ));
        Ok((time, Status::Success))
    }

    /// The step before a moment, if there is one.
    pub(super) fn step_before(&self, time: Time) -> Result<Option<Time>, Status> {
        // Stepping is slow, so it starts shortly before `time`, and backs off exponentially if it
        // finds no step.
        let mut distance = 1000_u64;
        loop {
            let mut run = self.start_replay()?;
            run.skip_to(Time { ticks: time.ticks.saturating_sub(distance), pc: 0 })?;
            let mut before = None;
            while step(&mut run, Some(time))? == Event::Stepped && run.machine.time() < time {
                before = Some(run.machine.time());
            }
            if before.is_some() || distance >= time.ticks {
                return Ok(before);
            }
            distance = distance.saturating_mul(100);
        }
    }
}

/// Runs to where the debugger would step, or to an inner `end` that is at `wanted`.
pub(super) fn step(run: &mut RepeatableRun<'_>, wanted: Option<Time>) -> Result<Event, Status> {
    loop {
        let event = run.advance(EVERY_STOP)?;
        let (machine, bytecode) = (&run.machine, run.machine.bytecode());
        let is_inner_end =
            (bytecode.stop_at(machine.pc())).is_some_and(|stop| !bytecode.is_step_point(stop));
        match event {
            Event::Returned => {}
            Event::Stepped if is_inner_end && Some(machine.time()) != wanted => {}
            event => return Ok(event),
        }
    }
}
