//! Choosing between the debug console and a terminal, and naming the one in use to the editor.

use std::io;
use std::time::{Duration, Instant};

use blockscope_runtime::needs;
use serde_json::{Value, json};

use super::{Session, SessionState};
use crate::debuggee::Debuggee;
use crate::launch::Console;
use crate::streams::terminal;

const TERMINAL_TITLE: &str = "blockscope";
const TERMINAL_TIMEOUT: Duration = Duration::from_secs(20);

/// How a client can find the terminal that it has opened.
#[derive(Default)]
pub(super) struct TerminalIdentity {
    process: Option<i64>,
    shell_process: Option<i64>,
}

impl TerminalIdentity {
    /// Takes the answer to `runInTerminal`.
    pub(super) fn note_processes(&mut self, body: &Value) {
        self.process = body["processId"].as_i64();
        self.shell_process = body["shellProcessId"].as_i64();
    }
}

impl Session {
    /// Starts the program, once it is configured and has the console that it needs.
    pub(super) fn prepare(&mut self) {
        let Some(debuggee) = &self.debuggee else { return };
        match &self.state {
            SessionState::Preparing if self.is_configured => match self.choose_console(debuggee) {
                Console::Internal => self.start(),
                console => {
                    self.state = SessionState::OpeningTerminal(Instant::now());
                    self.terminal = TerminalIdentity::default();
                    if let Err(reason) = self.open_terminal(console) {
                        self.fall_back_to_console(&format!("No terminal can be opened: {reason}."));
                    }
                }
            },
            SessionState::OpeningTerminal(_) if debuggee.streams.has_terminal() => self.start(),
            SessionState::OpeningTerminal(since) if since.elapsed() > TERMINAL_TIMEOUT => {
                self.fall_back_to_console("The terminal has not answered.");
            }
            _ => {}
        }
    }

    fn choose_console(&self, debuggee: &Debuggee) -> Console {
        debuggee.launch.console.unwrap_or_else(|| {
            let program = debuggee.program();
            let wants_terminal = self.can_open_terminal
                && debuggee.launch.input.is_none()
                && (needs::reads_input(program) || needs::uses_screen(program));
            if wants_terminal { Console::Integrated } else { Console::Internal }
        })
    }

    fn open_terminal(&self, console: Console) -> io::Result<()> {
        let Some(debuggee) = self.debuggee.as_ref().filter(|_| self.can_open_terminal) else {
            return Err(io::Error::other("the editor offers none"));
        };
        let binary = std::env::current_exe()?;
        let address = terminal::listen(debuggee.streams.clone(), self.inbox.clone())?;
        let arguments = json!({
            "kind": if console == Console::External { "external" } else { "integrated" },
            "title": TERMINAL_TITLE,
            "cwd": self.coordinates.paths.write(&debuggee.launch.invocation.directory),
            "args": [binary.to_string_lossy(), "dap", "--terminal", address],
        });
        self.connection.send_request("runInTerminal", arguments);
        Ok(())
    }

    pub(super) fn fall_back_to_console(&mut self, reason: &str) {
        if matches!(self.state, SessionState::OpeningTerminal(_)) {
            self.connection
                .print_line(&format!("{reason} The program uses the debug console instead."));
            self.start();
        }
    }

    /// Ends the program if its terminal has gone, as that would end `blockscope run`.
    pub(super) fn check_terminal(&mut self) {
        let is_lost = self.debuggee.as_ref().is_some_and(|it| it.streams.is_terminal_lost());
        if is_lost && !matches!(self.state, SessionState::Ended) {
            self.connection
                .print_line("The program was ended by Ctrl+C, or by closing its terminal.");
            self.end(None);
            self.send_events();
        }
    }

    /// Lets the editor move the focus to where the program takes its input.
    pub(super) fn announce_waiting(&self) {
        let Some(debuggee) = &self.debuggee else { return };
        let body = match debuggee.streams.has_terminal() {
            true => json!({
                "console": debuggee.launch.console.unwrap_or(Console::Integrated).name(),
                "terminalTitle": TERMINAL_TITLE,
                "processId": self.terminal.process,
                "shellProcessId": self.terminal.shell_process,
            }),
            false => json!({"console": Console::Internal.name()}),
        };
        self.connection.notify_custom("waitingForInput", body);
    }
}
