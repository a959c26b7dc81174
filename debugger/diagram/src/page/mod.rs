//! A whole run as one HTML page that needs nothing else.
//!
//! The page holds each step's finished SVG. A line that occurs in many steps is stored once, and
//! the whole is compressed; the script only puts the lines of one step together.

use std::fmt::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use blockscope_ir::{ColumnUnit, Program};
use blockscope_vm::inspect::snapshot::Snapshot;
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::markup::Escaped;
use crate::{Diagram, Theme, theme};

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
const CONTROLS: &str = include_str!("controls.html");
const COMPRESSION_LEVEL: u8 = 6;

/// Collects the steps of a run, in order.
pub struct Page<'a> {
    program: &'a Program,
    /// Interned lines of SVG, each with its index.
    lines: FxHashMap<String, u32>,
    steps: Vec<PageStep>,
    previous: Option<Snapshot>,
}

/// Why a page has no more steps.
pub enum Ending {
    Finished,
    /// With the message of the run-time error.
    Failed(String),
    /// With the limit that was reached, such as `100 steps`.
    CutShort(String),
}

/// Read by `page.js`, where its fields are described.
#[derive(Serialize)]
struct PageStep {
    svg: Vec<u32>,
    source: usize,
    line: u32,
    columns: [u32; 2],
    output: u64,
}

#[derive(Serialize)]
struct Recording<'a> {
    lines: Vec<&'a str>,
    steps: &'a [PageStep],
    first: usize,
}

impl<'a> Page<'a> {
    pub fn new(program: &'a Program) -> Page<'a> {
        Page { program, lines: FxHashMap::default(), steps: Vec::new(), previous: None }
    }

    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// Adds the state before a statement. An empty stack is no step.
    pub fn push(&mut self, snapshot: Snapshot) {
        let Some(location) = snapshot.frames.last().map(|top| top.location) else { return };
        let svg = Diagram::new(&snapshot, self.program, self.previous.as_ref()).svg(Theme::Auto);
        // The page has its own style sheet, which also follows its theme button.
        let lines = svg.lines().filter(|line| !line.starts_with("<style>"));
        let svg = lines.map(|line| self.intern(line)).collect();

        let origin = self.program.origin(location);
        let (start, end) = (origin.start(ColumnUnit::Utf16), origin.end(ColumnUnit::Utf16));
        self.steps.push(PageStep {
            svg,
            source: self.program.file_index(location),
            line: start.line,
            columns: [start.column, if end.line == start.line { end.column } else { u32::MAX }],
            output: snapshot.output_length,
        });
        self.previous = Some(snapshot);
    }

    fn intern(&mut self, line: &str) -> u32 {
        if let Some(&index) = self.lines.get(line) {
            return index;
        }
        let index = self.lines.len() as u32;
        self.lines.insert(line.to_owned(), index);
        index
    }

    /// The page, which opens at step `first`, counted from 0. `output` is all that was printed.
    pub fn finish(mut self, output: &[u8], ending: &Ending, first: usize, theme: Theme) -> String {
        let output = self.decode_output(output);
        let title = Escaped(&self.program.files[0].name()).to_string();
        let theme = theme.name();
        let (class, ending) = match ending {
            Ending::Finished => ("finished", "The program has ended.".to_owned()),
            Ending::Failed(message) => ("failed", format!("Run-time error: {message}")),
            Ending::CutShort(limit) => {
                ("cut-short", format!("The run was cut short after {limit}."))
            }
        };
        format!(
            r#"<!doctype html>
<html lang="en" data-theme="{theme}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title} · blockscope</title>
<style>
{STYLE}{dark_rules}
</style>
</head>
<body>
<header>
<h1>{title}</h1>
{CONTROLS}</header>
<p id="ending" class="{class}">{ending}</p>
<main>
<section id="source" aria-label="Source">
{sources}</section>
<section id="diagram" aria-label="Block instances"><noscript>The diagram needs JavaScript.</noscript></section>
<section id="printed"><h2>Output</h2><pre id="output">
{output}</pre></section>
</main>
<script id="recording" type="application/octet-stream">{recording}</script>
<script type="module">
{SCRIPT}</script>
</body>
</html>
"#,
            dark_rules = theme::dark_rules("[data-theme=dark]"),
            ending = Escaped(&ending),
            sources = self.sources(),
            output = Escaped(&output),
            recording = self.recording(first),
        )
    }

    /// Decodes the output, and turns each step's count of bytes into one of UTF-16 units.
    fn decode_output(&mut self, bytes: &[u8]) -> String {
        let mut text = String::new();
        let mut utf16_units = 0;
        let mut bytes_read = 0;
        let mut steps = self.steps.iter_mut().peekable();
        let characters = bytes.utf8_chunks().flat_map(|chunk| {
            let invalid =
                (!chunk.invalid().is_empty()).then(|| ('\u{fffd}', chunk.invalid().len()));
            chunk.valid().chars().map(|it| (it, it.len_utf8())).chain(invalid)
        });
        for (character, length) in characters {
            bytes_read += length as u64;
            while let Some(step) = steps.next_if(|step| step.output < bytes_read) {
                step.output = utf16_units;
            }
            if character != '\r' {
                text.push(character);
                utf16_units += character.len_utf16() as u64;
            }
        }
        steps.for_each(|step| step.output = utf16_units);
        text
    }

    /// The program's file, and the other files that the run enters.
    fn sources(&self) -> String {
        let mut html = String::new();
        for (index, source) in self.program.files.iter().enumerate() {
            if index > 0 && !self.steps.iter().any(|step| step.source == index) {
                continue;
            }
            let name = source.name();
            _ = writeln!(html, r#"<h2>{}</h2><ol id="source-{index}">"#, Escaped(&name));
            let count = source.lines.line_count();
            for line in 0..count - u32::from(source.line(count - 1).is_empty()) {
                _ = writeln!(html, "<li>{}</li>", Escaped(source.line(line)));
            }
            html.push_str("</ol>\n");
        }
        html
    }

    fn recording(&self, first: usize) -> String {
        let mut lines = vec![""; self.lines.len()];
        for (line, &index) in &self.lines {
            lines[index as usize] = line;
        }
        let json = serde_json::to_vec(&Recording { lines, steps: &self.steps, first })
            .expect("strings and numbers can be written as JSON");
        STANDARD.encode(miniz_oxide::deflate::compress_to_vec_zlib(&json, COMPRESSION_LEVEL))
    }
}
