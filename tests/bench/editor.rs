//! The language server beside `ty server`, over the real protocol.
//!
//! `cargo bench --bench editor [-- LINES | units]`. `units` measures only the project of units. `ty` is looked for on the `PATH`. Memory is read from
//! `/proc`, so it is shown on Linux only.

// The benchmark uses a part of the tests' client.
#[allow(dead_code)]
#[path = "../lsp/client.rs"]
mod client;
#[path = "../support/mod.rs"]
mod support;

mod big_program;
mod cost;
mod edits;
mod project;

use std::process::{Command, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

use crate::big_program::{Language, Shape, program};
use crate::client::{Client, at, capable, range, uri_of};
use crate::cost::Cost;
use crate::edits::{Change, KINDS, Kind};
use crate::project::{UNIT_LINES, file_name, project};
use crate::support::{BINARY, Folder};

const OPENINGS: usize = 5;
/// How often each edit is made, in a different procedure each time.
const ROUNDS: usize = 5;
const PEER_SAMPLES: usize = 3;
const LONG_SESSION: usize = 10_000;
const UNITS: usize = 500;
const PLACE_TO_EDIT: &str = "seed + 1";

/// A server with a program open.
struct Session {
    client: Client,
    language: Language,
    uri: String,
    text: String,
    /// In a project: the program, whose diagnostics are pulled too.
    main: Option<String>,
    folder: Folder,
}

fn main() {
    let lines = std::env::args().find_map(|it| it.parse().ok()).unwrap_or(50_000);
    let mut languages = vec![Language::Algol, Language::Pascal];
    match Command::new("ty").arg("--version").output() {
        Ok(version) => {
            print!("Beside {}", String::from_utf8_lossy(&version.stdout));
            languages.push(Language::Python);
        }
        Err(_) => println!("`ty` is not on the PATH (pip install ty), so there are no ratios."),
    }
    measure_project(&languages[1..]);
    if std::env::args().any(|it| it == "units") {
        return;
    }
    for (title, shape) in [("nested", Shape::Nested), ("flat", Shape::Flat)] {
        print_heading(&format!("{lines} lines, {title} (ms)"));
        let mut sessions = measure_opening(&languages, shape, lines);
        for kind in KINDS {
            measure_edits(&mut sessions, kind, shape.procedure_count(lines));
        }
    }
    println!();
    long_session("ALGOL", Language::Algol, lines);
    long_session("Pascal", Language::Pascal, lines);
}

/// Edits a unit in the middle of a long chain, while the program is open too.
fn measure_project(languages: &[Language]) {
    print_heading(&format!("{UNITS} units (ms of processor time)"));
    let mut sessions = Vec::from_iter(languages.iter().map(|&it| Session::in_project(it)));
    let [mut opening, mut interface] = [(); 2].map(|()| vec![Vec::new(); 3]);
    for session in &mut sessions {
        opening[session.language as usize].push(session.timed(Session::open));
        for round in 0..ROUNDS {
            let is_peer = session.language == Language::Python;
            let at = if is_peer { 0 } else { session.text.find("function").unwrap() };
            let global = session.language.global(&format!("public{round}")).replace(";\n", "; ");
            interface[session.language as usize].push(session.change(&vec![(at..at, global)]).0);
        }
    }
    print_row("opening", &opening, "2");
    print_row("a new name in the interface", &interface, "20");
    for kind in KINDS {
        measure_edits(&mut sessions, kind, Shape::Nested.procedure_count(UNIT_LINES));
    }
    for units in [UNITS, 10 * UNITS] {
        let (folder, mut check) = (project(Language::Pascal, units), Command::new(BINARY));
        check.arg("check").arg(folder.path()).stdout(Stdio::null()).stderr(Stdio::null());
        let Cost { seconds, mebibytes } = Cost::of(check.spawn().unwrap());
        println!("`check` of {units} units: {seconds:.2} s, {mebibytes} MiB");
    }
}

/// Opens the program and asks a few things in it. Gives the last session for each language.
fn measure_opening(languages: &[Language], shape: Shape, lines: usize) -> Vec<Session> {
    let mut samples = [(); 4].map(|()| vec![Vec::new(); languages.len()]);
    let mut sessions = Vec::new();
    for round in 0..OPENINGS {
        sessions.clear();
        // The servers take turns, so that a busy machine slows all.
        for (index, &language) in languages.iter().enumerate() {
            let [opening, hover, completion, memory] = samples.each_mut().map(|it| &mut it[index]);
            let mut session = Session::start(language, program(language, shape, lines));
            opening.push(timed(|| session.open()));
            for number in 0..4 {
                let place = session.place_to_edit(4 * round + number);
                session.change(&vec![(place..place + 1, "2".to_owned())]);
                let (line, column) = session.position(place - "ed + ".len());
                let Session { client, uri, .. } = &mut session;
                hover.push(timed(|| assert!(client.hover(uri, line, column).contains("int"))));
                completion.push(timed(|| {
                    let list = client.request("textDocument/completion", at(uri, line, column));
                    assert!(
                        list["items"].as_array().unwrap().iter().any(|it| it["label"] == "seed")
                    );
                }));
            }
            memory.extend(session.memory("VmHWM"));
            sessions.push(session);
        }
    }
    let rows = [("opening", "2"), ("hover", ""), ("completion", ""), ("peak memory (MiB)", "2")];
    for ((title, aim), samples) in rows.into_iter().zip(&samples) {
        print_row(title, samples, aim);
    }
    sessions
}

/// For text that is typed key by key, the slowest key gets a row of its own, beside ty's median.
fn measure_edits(sessions: &mut [Session], kind: &Kind, procedures: usize) {
    let mut all = vec![Vec::new(); 3];
    let mut slowest = all.clone();
    let mut is_typed = false;
    for round in 0..ROUNDS {
        let procedure = (procedures / 2 + round * 97) % procedures;
        for session in sessions.iter_mut() {
            let index = session.language as usize;
            // ty takes long, and about the same time for every edit.
            let is_peer = session.language == Language::Python;
            if is_peer && all[index].len() >= PEER_SAMPLES {
                continue;
            }
            let times = session.edit(kind, procedure.max(1));
            is_typed = times.len() > 1;
            slowest[index].extend(if is_peer {
                median(&times)
            } else {
                times.iter().copied().reduce(f64::max)
            });
            all[index].extend(times);
        }
    }
    print_row(kind.title, &all, &kind.aim.to_string());
    if is_typed {
        print_row("  its slowest key", &slowest, "");
    }
}

fn print_heading(title: &str) {
    println!("\n{title:<38}{:>9}{:>9}{:>9}{:>16}{:>6}", "ALGOL", "Pascal", "ty", "ratios", "aim");
}

/// There are samples for each language in order. One that was not measured has none.
fn print_row(title: &str, samples: &[Vec<f64>], aim: &str) {
    let cell = |value: Option<f64>| value.map(|it| format!("{it:.1}")).unwrap_or_default();
    let medians: Vec<_> = samples.iter().map(|it| median(it)).collect();
    let times: String = medians.iter().map(|&it| format!("{:>9}", cell(it))).collect();
    let ratios = medians.iter().take(2).map(|&ours| Some((*medians.get(2)?)? / ours?));
    let ratios: String = ratios.map(|it| format!("{:>8}", cell(it))).collect();
    println!("{title:<38}{times:<27}{ratios:<16}{aim:>6}");
}

/// Edits all over the program. Each makes an unknown name or a new global, or takes that back.
fn long_session(title: &str, language: Language, lines: usize) {
    let mut session = Session::start(language, program(language, Shape::Nested, lines));
    session.open();
    for count in (2..=LONG_SESSION).step_by(2) {
        let (place, new, errors) = match count % 100 {
            0 => (session.text.find('\n').unwrap() + 1, language.global(&format!("g{count}")), 0),
            _ => (session.place_to_edit(count), format!("q{count}"), 1),
        };
        let written = place..place + new.len();
        assert_eq!(session.change(&vec![(place..place, new)]).1, errors);
        assert_eq!(session.change(&vec![(written, String::new())]).1, 0);
        if let Some(memory) =
            session.memory("VmRSS").filter(|_| [100, 1000, LONG_SESSION].contains(&count))
        {
            println!("{:<38}{memory:>9.1}", format!("{title} after {count} edits (MiB)"));
        }
    }
}

impl Session {
    fn start(language: Language, text: String) -> Session {
        let file = ["big.alg", "big.pas", "big.py"][language as usize];
        Session::in_folder(language, Folder::new().with(file, text), file)
    }

    fn in_project(language: Language) -> Session {
        let file = file_name(language, &format!("part{}", UNITS / 2));
        let session = Session::in_folder(language, project(language, UNITS), &file);
        Session { main: Some(file_name(language, "main")), ..session }
    }

    fn in_folder(language: Language, folder: Folder, file: &str) -> Session {
        let command = if language == Language::Python { ["ty", "server"] } else { [BINARY, "lsp"] };
        let text = std::fs::read_to_string(folder.path().join(file)).unwrap();
        let root = uri_of(folder.path());
        let mut client = Client::of(command);
        client.initialize(json!({
            "capabilities": capable(),
            "initializationOptions": {"logLevel": "error"},
            "workspaceFolders": [{"uri": root, "name": "big"}],
        }));
        Session { client, language, uri: format!("{root}/{file}"), text, main: None, folder }
    }

    fn open(&mut self) {
        let language = ["algol60", "pascal", "python"][self.language as usize];
        self.client.open_as(&self.uri, language, &self.text);
        if let Some(path) = self.main.as_ref().map(|it| self.folder.path().join(it)) {
            self.client.open_as(&uri_of(&path), language, &std::fs::read_to_string(&path).unwrap());
        }
        assert_eq!(self.error_count(), 0);
    }

    fn error_count(&mut self) -> usize {
        let main = self.main.as_ref().map(|it| uri_of(&self.folder.path().join(it)));
        [&self.uri].into_iter().chain(&main).map(|uri| self.client.errors(uri).len()).sum()
    }

    /// An edit in a project is too short for the clock of a busy machine, so there it is the
    /// server's processor time, where `/proc` has that.
    fn timed(&mut self, work: impl FnOnce(&mut Session)) -> f64 {
        let before = self.processor_time().filter(|_| self.main.is_some());
        let on_clock = timed(|| work(self));
        before.and_then(|before| Some(self.processor_time()? - before)).unwrap_or(on_clock)
    }

    fn processor_time(&self) -> Option<f64> {
        let threads = std::fs::read_dir(format!("/proc/{}/task", self.client.process_id())).ok()?;
        let nanoseconds = threads.map(|thread| {
            let line = std::fs::read_to_string(thread.ok()?.path().join("schedstat")).ok()?;
            line.split(' ').next()?.parse::<f64>().ok()
        });
        Some(nanoseconds.sum::<Option<f64>>()? / 1e6)
    }

    /// Makes an edit and takes it back. Gives the time of each of its changes.
    fn edit(&mut self, kind: &Kind, procedure: usize) -> Vec<f64> {
        let (original, script) =
            (self.text.clone(), kind.script(self.language, &self.text, procedure));
        if let Some(preparation) = &script.preparation {
            self.change(preparation);
        }
        let (times, errors): (Vec<_>, Vec<_>) =
            script.changes.iter().map(|it| self.change(it)).unzip();
        // In Python an assignment declares a name, so a mistake need not be an error there.
        if self.language != Language::Python || !script.ends_in_error {
            let has_errors = errors.last() > Some(&0);
            assert_eq!(has_errors, script.ends_in_error, "{} in {}", kind.title, self.uri);
        }
        self.client.change(&self.uri, json!([{"text": original}]));
        assert_eq!(self.error_count(), 0);
        self.text = original;
        times
    }

    /// Sends a change and pulls the diagnostics. Gives the time, and how many errors there are.
    fn change(&mut self, change: &Change) -> (f64, usize) {
        let mut events = Vec::new();
        for (replaced, new) in change.iter().rev() {
            let range = range(self.position(replaced.start), self.position(replaced.end));
            events.push(json!({"range": range, "text": new}));
            self.text.replace_range(replaced.clone(), new);
        }
        let mut errors = 0;
        let time = self.timed(|session| {
            session.client.change(&session.uri, Value::Array(events));
            errors = session.error_count();
        });
        (time, errors)
    }

    fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        let line = before.bytes().filter(|&byte| byte == b'\n').count();
        (line, offset - before.rfind('\n').map_or(0, |end| end + 1))
    }

    /// The offset of the `1` in a place to edit. Each number gives a different one.
    fn place_to_edit(&self, number: usize) -> usize {
        let rest = &self.text[number * 104_729 % self.text.len()..];
        let found = rest.find(PLACE_TO_EDIT).map(|at| self.text.len() - rest.len() + at);
        found.or_else(|| self.text.find(PLACE_TO_EDIT)).unwrap() + PLACE_TO_EDIT.len() - 1
    }

    fn memory(&self, field: &str) -> Option<f64> {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", self.client.process_id())).ok()?;
        let line = status.lines().find(|line| line.starts_with(field))?;
        Some(line.split_whitespace().nth(1)?.parse::<f64>().ok()? / 1024.0)
    }
}

fn timed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1000.0
}

fn median(samples: &[f64]) -> Option<f64> {
    let mut sorted = samples.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.get(sorted.len() / 2).copied()
}
