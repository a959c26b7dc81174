//! Beginning, restarting and ending a session.

use std::path::Path;

use blockscope_ir::ColumnUnit;
use blockscope_message::Message;
use blockscope_project::LoadError;
use dap::events::{BreakpointEventBody, Event, OutputEventBody};
use dap::types::{BreakpointEventReason, Capabilities, OutputEventCategory};
use serde_json::{Value, json};

use super::breakpoints::exception_filters;
use crate::coordinates::Coordinates;
use crate::debuggee::Debuggee;
use crate::error::{Error, Result};
use crate::launch::{Launch, choose};
use crate::paths::PathFormat;
use crate::session::{Session, SessionState};
use crate::streams::Streams;
use crate::wire::ResponseBody;

/// How many errors the answer to a launch lists. The debug console gets them all.
const MAX_LISTED_ERRORS: usize = 5;

impl Session {
    pub(super) fn initialize(&mut self, arguments: &Value) -> Result<ResponseBody> {
        let formats = [("path", PathFormat::Path), ("uri", PathFormat::Uri)];
        let paths = choose(arguments["pathFormat"].as_str().unwrap_or("path"), &formats)
            .map_err(|problem| format!("The `pathFormat` is wrong: {problem}."))?;
        let first = |key: &str| i64::from(arguments[key] != false);
        self.coordinates = Coordinates {
            first_line: first("linesStartAt1"),
            first_column: first("columnsStartAt1"),
            paths,
        };
        self.can_open_terminal = arguments["supportsRunInTerminalRequest"] == true;
        self.can_invalidate = arguments["supportsInvalidatedEvent"] == true;
        self.is_nvim_dap =
            arguments["clientID"] == "neovim" || arguments["adapterID"] == "nvim-dap";
        self.pending_events.push(Event::Initialized);
        let yes = Some(true);
        Ok(ResponseBody::new(Capabilities {
            exception_breakpoint_filters: Some(exception_filters()),
            completion_trigger_characters: Some([".", ":"].map(str::to_owned).into()),
            supports_breakpoint_locations_request: yes,
            supports_cancel_request: yes,
            supports_clipboard_context: yes,
            supports_completions_request: yes,
            supports_conditional_breakpoints: yes,
            supports_configuration_done_request: yes,
            supports_data_breakpoints: yes,
            supports_delayed_stack_trace_loading: yes,
            supports_disassemble_request: yes,
            supports_evaluate_for_hovers: yes,
            supports_exception_info_request: yes,
            supports_function_breakpoints: yes,
            supports_hit_conditional_breakpoints: yes,
            supports_instruction_breakpoints: yes,
            supports_log_points: yes,
            supports_restart_frame: yes,
            supports_restart_request: yes,
            supports_set_expression: yes,
            supports_set_variable: yes,
            supports_step_back: yes,
            supports_step_in_targets_request: yes,
            supports_stepping_granularity: yes,
            supports_terminate_request: yes,
            ..Capabilities::default()
        }))
    }

    pub(super) fn launch(&mut self, arguments: &Value) -> Result<()> {
        if self.debuggee.is_some() {
            return Err(
                "A program has been launched already. Use `restart` to run it again.".into()
            );
        }
        self.load(Launch::new(arguments).map_err(Error::for_user)?)
    }

    /// Reads the program again. If it has errors now, the present run goes on.
    pub(super) fn restart(&mut self, arguments: &Value) -> Result<()> {
        let launch = match &self.debuggee {
            _ if !arguments["program"].is_null() => {
                Launch::new(arguments).map_err(Error::for_user)?
            }
            Some(debuggee) => debuggee.launch.clone(),
            None => return Err("No program has been launched.".into()),
        };
        self.load(launch)
    }

    pub(super) fn terminate(&mut self) -> ResponseBody {
        if !matches!(self.state, SessionState::Ended) {
            self.end(None);
        }
        ResponseBody::default()
    }

    /// Looks for files that have been saved since the program was read.
    pub(crate) fn check_for_edits(&mut self) {
        for path in self.debuggee.iter_mut().flat_map(|debuggee| debuggee.sources.refresh()) {
            let name = path.file_name().unwrap_or_default().display();
            self.connection.print_line(&format!(
                "{name} has changed. The old text runs until you restart the program."
            ));
        }
    }

    fn load(&mut self, launch: Launch) -> Result<()> {
        let streams = Streams::new(self.connection.clone(), launch.time_limit);
        let mut debuggee = match Debuggee::load(launch.clone(), streams, self.inbox.clone()) {
            Ok(debuggee) => debuggee,
            Err(error) => {
                let Some(user) = launch.for_user_of_unit().map_err(Error::for_user)? else {
                    return Err(self.report_load_error(&launch.invocation.program, &error));
                };
                let name = user.invocation.program.file_name().unwrap_or_default().display();
                self.connection.print_line(&format!("Starting {name}, which uses this unit."));
                return self.load(user);
            }
        };
        for note in &debuggee.loaded.encoding_notes {
            self.connection.print_line(&note.to_string());
        }
        self.close_streams();
        debuggee.timeline.cancel_with(self.inbox.cancelled().clone());
        self.debuggee.iter_mut().for_each(|old| _ = old.sources.refresh());
        self.breakpoints
            .resolve_after_load(&mut debuggee, self.debuggee.as_ref().map(|old| &old.sources));
        self.debuggee = Some(debuggee);
        self.state = SessionState::Preparing;
        self.frames.clear();
        self.nodes.clear();
        for breakpoint in self.breakpoints.all().iter().filter(|it| it.is_known_to_editor()) {
            let (reason, breakpoint) = (BreakpointEventReason::Changed, self.describe(breakpoint));
            self.pending_events.push(Event::Breakpoint(BreakpointEventBody { reason, breakpoint }));
        }
        Ok(())
    }

    /// Prints each error in the debug console with a link to its source, and returns a summary.
    fn report_load_error(&self, program: &Path, failure: &LoadError) -> Error {
        let errors = failure.messages();
        for error in errors {
            let label = error.primary.as_ref();
            let start = label.map(|it| it.source.position(it.range.start(), ColumnUnit::Utf16));
            let start = start.map(|position| self.coordinates.line_and_column(position));
            self.connection.notify(Event::Output(OutputEventBody {
                category: Some(OutputEventCategory::Stderr),
                output: format!("{error}\n"),
                source: label.map(|label| self.coordinates.file(&label.source.path)),
                line: start.map(|(line, _)| line),
                column: start.map(|(_, column)| column),
                ..OutputEventBody::default()
            }));
        }
        let mut lines: Vec<_> =
            errors.iter().take(MAX_LISTED_ERRORS).map(Message::concise).collect();
        if errors.len() > lines.len() {
            lines.push(format!("and {} more in the debug console", errors.len() - lines.len()));
        }
        let error = Error::new(lines.join("\n"));
        if let LoadError::Read(_) = failure {
            return error.for_user();
        }
        // With `showUser` the editor would offer to open `launch.json`, but the errors are in the
        // program.
        let program = self.coordinates.paths.write(program);
        let body = json!({"program": program, "count": errors.len()});
        self.connection.notify_custom("programErrors", body);
        let variables = vec![("reason", "program-errors".to_owned()), ("program", program)];
        Error { variables, ..error }
    }
}
