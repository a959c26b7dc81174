//! The language server beside `ty server`, over the real protocol.
//!
//! `cargo bench --bench editor [-- LINES]`. `ty` is looked for on the `PATH`. Memory is read from
//! `/proc`, so it is shown on Linux only.

// The benchmark uses a part of the tests' client.
#[allow(dead_code)]
#[path = "../lsp/client.rs"]
mod client;
#[path = "../support/mod.rs"]
mod support;

mod big_program;

use std::process::Command;
use std::time::Instant;

use serde_json::json;

use crate::client::{Client, at, capable, range, uri_of};
use crate::support::{BINARY, Folder};

const OPENINGS: usize = 5;
const ROUNDS: usize = 20;
const LONG_SESSION: usize = 10_000;
const PLACE_TO_EDIT: &str = "seed + 1";

struct Subject {
    command: [&'static str; 2],
    file: &'static str,
    language: &'static str,
    text: String,
}

/// A server with the program open.
struct Session {
    client: Client,
    uri: String,
    /// The line and column of each `1` that can be edited.
    places: Vec<(usize, usize)>,
    _folder: Folder,
}

/// Milliseconds and mebibytes, each with its samples.
#[derive(Default)]
struct Figures {
    opening: Vec<f64>,
    edit: Vec<f64>,
    mistake: Vec<f64>,
    hover: Vec<f64>,
    completion: Vec<f64>,
    memory: Vec<f64>,
}

fn main() {
    let lines = std::env::args().find_map(|it| it.parse().ok()).unwrap_or(50_000);
    let text = big_program::algol(lines);
    let mut subjects =
        vec![Subject { command: [BINARY, "lsp"], file: "big.alg", language: "algol60", text }];
    match Command::new("ty").arg("--version").output() {
        Ok(version) => {
            print!("Beside {}", String::from_utf8_lossy(&version.stdout));
            let text = big_program::python(lines);
            subjects.push(Subject {
                command: ["ty", "server"],
                file: "big.py",
                language: "python",
                text,
            });
        }
        Err(_) => println!("`ty` is not on the PATH (pip install ty), so there are no ratios."),
    }

    // The servers take turns, so that a busy machine slows both.
    let mut figures: Vec<_> = subjects.iter().map(|_| Figures::default()).collect();
    for _ in 0..OPENINGS {
        subjects.iter().zip(&mut figures).for_each(|(subject, figures)| measure(subject, figures));
    }
    println!("\nMedians on {lines} lines{:>27}{:>10}{:>10}", "blockscope", "ty", "ratio");
    let row = |title: &str, samples: fn(&Figures) -> &Vec<f64>| {
        let medians: Vec<_> = figures.iter().filter_map(|it| median(samples(it))).collect();
        let ratio = medians.get(1).map(|peer| peer / medians[0]);
        let cells: String = medians.iter().chain(&ratio).map(|it| format!("{it:>10.1}")).collect();
        println!("{title:<39}{cells}");
    };
    row("opening to diagnostics (ms)", |it| &it.opening);
    row("edit to diagnostics (ms)", |it| &it.edit);
    row("edit that makes an error (ms)", |it| &it.mistake);
    row("hover (ms)", |it| &it.hover);
    row("completion (ms)", |it| &it.completion);
    row("peak memory (MiB)", |it| &it.memory);
    long_session(&subjects[0]);
}

fn measure(subject: &Subject, figures: &mut Figures) {
    let mut session = Session::start(subject);
    figures.opening.push(timed(|| session.open(subject)));
    let Session { client, uri, places, .. } = &mut session;
    for round in 0..ROUNDS / OPENINGS {
        let (line, column) = places[(figures.edit.len() * 997 + round) % places.len()];
        let mut edit = |text, errors| {
            timed(|| {
                client.edit(uri, range((line, column), (line, column + 1)), text);
                assert_eq!(client.errors(uri).len(), errors);
            })
        };
        figures.edit.push(edit("2", 0));
        figures.mistake.push(edit("q", 1));
        edit("1", 0);
        let seed = column - "ed + ".len();
        figures.hover.push(timed(|| assert!(client.hover(uri, line, seed).contains("int"))));
        figures.completion.push(timed(|| {
            let list = client.request("textDocument/completion", at(uri, line, seed));
            assert!(list["items"].as_array().unwrap().iter().any(|it| it["label"] == "seed"));
        }));
    }
    figures.memory.extend(session.memory("VmHWM"));
}

/// Edits all over the program, each with a new number or a new unknown name.
fn long_session(subject: &Subject) {
    let mut session = Session::start(subject);
    session.open(subject);
    println!();
    for count in 1..=LONG_SESSION {
        let Session { client, uri, places, .. } = &mut session;
        let (line, column) = places[(count - 1) / 2 * 997 % places.len()];
        let is_mistake = count % 2 == 1;
        let text = if is_mistake { format!("q{count}") } else { count.to_string() };
        let end = subject
            .text
            .lines()
            .find(|it| it.contains(PLACE_TO_EDIT))
            .map_or("", |it| &it[column + 1..]);
        client.edit(uri, range((line, column), (line, usize::from(u16::MAX))), &(text + end));
        assert_eq!(client.errors(uri).len(), usize::from(is_mistake));
        if let Some(memory) =
            session.memory("VmRSS").filter(|_| [100, 1000, 5000, LONG_SESSION].contains(&count))
        {
            println!("{:<39}{memory:>10.1}", format!("memory after {count} edits (MiB)"));
        }
    }
}

impl Session {
    fn start(subject: &Subject) -> Session {
        let folder = Folder::new().with(subject.file, &subject.text);
        let root = uri_of(folder.path());
        let mut client = Client::of(subject.command);
        client.initialize(json!({
            "capabilities": capable(),
            "initializationOptions": {"logLevel": "error"},
            "workspaceFolders": [{"uri": root, "name": "big"}],
        }));
        let place = |(line, text): (usize, &str)| {
            Some((line, text.find(PLACE_TO_EDIT)? + PLACE_TO_EDIT.len() - 1))
        };
        let places = subject.text.lines().enumerate().filter_map(place).collect();
        Session { client, uri: format!("{root}/{}", subject.file), places, _folder: folder }
    }

    fn open(&mut self, subject: &Subject) {
        self.client.open_as(&self.uri, subject.language, &subject.text);
        assert_eq!(self.client.errors(&self.uri), [""; 0]);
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
