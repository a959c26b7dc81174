//! `blockscope trace`: the stack at one moment of a run, or a page with all of them.

mod json;
mod search;

use std::fmt::Write;
use std::path::{Path, PathBuf};

use blockscope_diagram::{Diagram, Ending, MAX_FRAMES, Page, Theme};
use blockscope_message::Message;
use blockscope_vm::inspect::snapshot::{Snapshot, View};
use blockscope_vm::inspect::{Inspector, SnapshotOptions};
use blockscope_vm::{Event, Options};
use clap::{Args, ValueEnum, value_parser};

use self::search::{LineHit, Search};
use crate::arguments::{ProgramArguments, ScopeArguments, one_of};
use crate::repeatable::{self, DEFAULT_MAX_JUMPS, Repeatable, RepeatableRun};
use crate::{CommandResult, Status, console, run};

const DEFAULT_PAGE_STEPS: u64 = 12_000;
const DEFAULT_SEARCH_STEPS: u64 = 5_000_000;
/// How much of the program's output is shown under a text diagram.
const OUTPUT_LINES: usize = 8;

#[derive(Args)]
pub(crate) struct Arguments {
    /// Draw the stack just before this line runs. With 8:2, for example, that is the second time
    /// that line 8 runs. With stack.inc:8 it is a line of that unit or include file
    /// [default: where the stack is deepest]
    #[arg(long, value_name = "[FILE:]LINE[:HIT]")]
    at: Option<LineHit>,
    /// The output format [default: chosen by the extension of OUT, or else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// How the picture shows the search for non-local names
    #[arg(long, default_value = "chain", value_parser = one_of(&View::ALL, View::name))]
    view: View,
    /// The colours of svg and html [default: light for svg, auto for html]
    #[arg(long, value_parser = one_of(&Theme::ALL, Theme::name))]
    theme: Option<Theme>,
    /// Leave the legend out of text and svg
    #[arg(long)]
    no_legend: bool,
    /// Show the static chain of this frame [default: the newest]
    #[arg(long, value_name = "NUMBER", value_parser = value_parser!(u32).range(1..))]
    frame: Option<u32>,
    /// If the stack has more frames than this, hide some of them
    #[arg(long, value_name = "COUNT", default_value_t = MAX_FRAMES)]
    #[arg(value_parser = value_parser!(u32).range(2..=1000))]
    max_frames: u32,
    /// How many statements to record in an html page [default: 12000], or to search for the deepest
    /// stack [default: 5000000]
    #[arg(long, value_name = "COUNT", value_parser = value_parser!(u64).range(1..))]
    max_steps: Option<u64>,
    /// Stop the run after this many jumps, calls and returns
    #[arg(long, value_name = "COUNT", default_value_t = DEFAULT_MAX_JUMPS)]
    max_jumps: u64,
    #[command(flatten)]
    scope: ScopeArguments,
    #[command(flatten)]
    program: ProgramArguments,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Boxes and arrows for a terminal
    Text,
    /// An image
    Svg,
    /// A web page on which you can step through the whole run
    Html,
    /// All frames as JSON, for other programs
    Json,
}

pub(crate) fn run(arguments: Arguments) -> CommandResult {
    let scope = arguments.scope.rule()?;
    let format = arguments.format()?;
    let repeatable = Repeatable::load(&arguments.program)?;
    arguments.refuse_to_overwrite_source(&repeatable)?;
    // The machine tracks the greatest depth only in `observe` mode, which is slow.
    let observe = arguments.at.is_none() && format != Format::Html;
    let options = Options { debug: true, observe, scope };
    let search = Search { repeatable: &repeatable, options, max_jumps: arguments.max_jumps };
    let (drawing, status) = match format {
        Format::Html => record(&search, &arguments)?,
        _ => draw(&search, format, &arguments)?,
    };
    match &arguments.output {
        Some(path) => std::fs::write(path, drawing)
            .map_err(|error| Message::error(format!("cannot write {}: {error}", path.display())))?,
        None if format == Format::Text => console::print(&drawing)?,
        None => console::print_bytes(drawing.as_bytes())?,
    }
    Ok(status)
}

impl Arguments {
    fn format(&self) -> Result<Format, Message> {
        let extension = self.output.as_deref().and_then(Path::extension).unwrap_or_default();
        match (self.format, extension.to_string_lossy().to_lowercase().as_str()) {
            (Some(format), _) => Ok(format),
            (None, "htm") => Ok(Format::Html),
            (None, name @ ("png" | "jpg" | "jpeg" | "gif" | "webp" | "pdf" | "eps")) => {
                Err(Message::error(format!("blockscope cannot make a .{name} file"))
                    .with_help("make an .svg file, which a browser or an image editor can convert"))
            }
            (None, name) => Ok(Format::from_str(name, false).unwrap_or(Format::Text)),
        }
    }

    fn refuse_to_overwrite_source(&self, repeatable: &Repeatable) -> Result<(), Message> {
        let Some(output) = self.output.as_ref().and_then(|it| it.canonicalize().ok()) else {
            return Ok(());
        };
        let mut paths = repeatable.loaded.program.files.iter().map(|file| &file.path);
        match paths.find(|path| path.canonicalize().is_ok_and(|it| it == output)) {
            Some(path) => Err(Message::error(format!("-o would overwrite {}", path.display()))),
            None => Ok(()),
        }
    }

    fn snapshot(&self, run: &RepeatableRun<'_>) -> Snapshot {
        let options =
            SnapshotOptions { selected: self.frame, max_frames: self.max_frames, view: self.view };
        Inspector::new(&run.machine).snapshot(options)
    }
}

fn draw(
    search: &Search<'_>,
    format: Format,
    arguments: &Arguments,
) -> Result<(String, Status), Status> {
    let (time, status) = match &arguments.at {
        Some(hit) => search.time_of_hit(hit)?,
        None => search.deepest_stack(arguments.max_steps.unwrap_or(DEFAULT_SEARCH_STEPS))?,
    };
    let before = if format == Format::Json { None } else { search.step_before(time)? };
    let mut run = search.start_replay()?;
    let mut previous_snapshot = None;
    if let Some(before) = before {
        run.skip_to(before)?;
        previous_snapshot = Some(arguments.snapshot(&run));
    }
    run.skip_to(time)?;
    let output = String::from_utf8_lossy(run.output()).into_owned();
    if format == Format::Json {
        return Ok((json::stack(&Inspector::new(&run.machine), &output), status));
    }

    let snapshot = arguments.snapshot(&run);
    if let Some(frame) = arguments.frame.filter(|&frame| frame > snapshot.depth()) {
        let text = format!("there is no frame #{frame}: the newest is #{}", snapshot.depth());
        return Err(Message::error(text).into());
    }
    let diagram =
        Diagram::new(&snapshot, &search.repeatable.loaded.program, previous_snapshot.as_ref());
    let diagram = if arguments.no_legend { diagram.without_legend() } else { diagram };
    let drawing = match format {
        Format::Svg => diagram.svg(arguments.theme.unwrap_or(Theme::Light)),
        _ if arguments.output.is_some() => diagram.text() + &end_of_output(&output),
        _ => diagram.coloured_text() + &end_of_output(&output),
    };
    Ok((drawing, status))
}

fn end_of_output(output: &str) -> String {
    let count = output.lines().count();
    let mut text = match count {
        0 => return String::new(),
        1..=OUTPUT_LINES => "\nOutput so far:\n".to_owned(),
        _ => format!("\nOutput so far (the last {OUTPUT_LINES} of {count} lines):\n"),
    };
    for line in output.lines().skip(count.saturating_sub(OUTPUT_LINES)) {
        _ = writeln!(text, "{}", repeatable::quoted_line(line));
    }
    text
}

/// Makes the page of a whole run. It opens at `--at`, if that is given.
fn record(search: &Search<'_>, arguments: &Arguments) -> Result<(String, Status), Status> {
    let program = &search.repeatable.loaded.program;
    let initial_time = match arguments.at.as_ref().map(|hit| search.time_of_hit(hit)).transpose()? {
        Some((time, Status::Success)) => Some(time),
        Some((_, status)) => return Err(status),
        None => None,
    };
    let max_steps = arguments.max_steps.unwrap_or(DEFAULT_PAGE_STEPS);
    let mut page = Page::new(program);
    let mut run = search.start()?;
    let mut initial_step = 0;
    let mut status = Status::Success;
    let ending = loop {
        let event = search::step(&mut run, initial_time)?;
        match event {
            Event::Stepped if page.step_count() as u64 == max_steps => {
                break Ending::CutShort(format!("{max_steps} steps; --max-steps records more"));
            }
            Event::Stepped => {
                if Some(run.machine.time()) == initial_time {
                    initial_step = page.step_count();
                }
                page.push(arguments.snapshot(&run));
            }
            Event::Fault(fault) => {
                page.push(arguments.snapshot(&run));
                status = run::report_fault(&run.machine, &fault);
                break Ending::Failed(fault.message);
            }
            Event::OutOfFuel => break Ending::CutShort(run.limit_reached()),
            _ => break Ending::Finished,
        }
    };
    run.stop_timer();
    if initial_time.is_some_and(|time| time >= run.machine.time()) && status == Status::Success {
        let message = Message::error(format!(
            "`--at` comes after the {max_steps} steps that the page records"
        ));
        return Err(message.with_help("raise `--max-steps`").into());
    }
    if let Ending::CutShort(limit) = &ending {
        console::note(&format!("The page stops after {limit}."));
    }
    let theme = arguments.theme.unwrap_or(Theme::Auto);
    Ok((page.finish(run.output(), &ending, initial_step, theme), status))
}
