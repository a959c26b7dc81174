//! The output formats of `check`.

use std::path::Path;

use blockscope_analysis::Severity;
use blockscope_message::{Label, Message, printable};
use clap::ValueEnum;
use serde_json::{Value, json};

use super::checkout::Checkout;
use super::{ReportedDiagnostic, Results, sarif};
use crate::batch::Batch;
use crate::{Status, console};

#[derive(Clone, Copy, Default, ValueEnum)]
pub(super) enum Format {
    /// Each problem with its source lines
    #[default]
    Text,
    /// One line for each problem
    Concise,
    /// JSON, for other programs
    Json,
    /// SARIF 2.1.0, a standard JSON format that GitHub code scanning reads
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

impl Format {
    pub(super) fn is_human_readable(self) -> bool {
        matches!(self, Format::Text | Format::Concise)
    }

    pub(super) fn print(self, results: &Results, batch: &Batch) -> Result<(), Status> {
        let messages = results.diagnostics.iter().map(|diagnostic| &diagnostic.message);
        let text: String = match self {
            Format::Text => {
                return console::print(
                    &messages.map(|it| it.render(true) + "\n\n").collect::<String>(),
                );
            }
            Format::Concise => messages.map(|message| message.concise() + "\n").collect(),
            Format::Github => {
                let checkout = Checkout::of(batch);
                messages.chain(&results.failures).map(|it| annotation(it, &checkout)).collect()
            }
            Format::Json => {
                let diagnostics: Vec<_> = results.diagnostics.iter().map(to_json).collect();
                format!("{:#}\n", json!({"version": 1, "diagnostics": diagnostics}))
            }
            Format::Sarif => format!("{:#}\n", sarif::log(results, &Checkout::of(batch))),
        };
        console::print_bytes(text.as_bytes())
    }
}

fn to_json(ReportedDiagnostic { message, is_fixable, .. }: &ReportedDiagnostic) -> Value {
    let related = message
        .related
        .iter()
        .map(|label| with_location(Some(label), json!({"message": label.text})));
    let fields = json!({
        "severity": message.severity_name(),
        "code": message.code,
        "message": message.text,
        "help": message.help,
        "related": related.collect::<Vec<_>>(),
        "fixable": is_fixable,
    });
    with_location(message.primary.as_ref(), fields)
}

fn with_location(label: Option<&Label>, mut object: Value) -> Value {
    if let Some(label) = label {
        let (start, end) = (label.start(), label.end());
        object["file"] = label.source.path.to_string_lossy().into();
        (object["line"], object["column"]) = (start.line.into(), start.column.into());
        (object["endLine"], object["endColumn"]) = (end.line.into(), end.column.into());
    }
    object
}

/// One workflow command.
fn annotation(message: &Message, checkout: &Checkout) -> String {
    let data = |text: &str| {
        printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
    };
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    let command = match message.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information => "notice",
    };
    let mut properties = format!("title={}", message.code.unwrap_or("blockscope"));
    let mut text = with_help(message);
    if let Some(label) = &message.primary {
        let (start, end) = (label.start(), label.end());
        let file = with_slashes(&checkout.path(&label.source.path));
        // GitHub shows only ten annotations of each level in the code. The rest appear in the log,
        // so the text repeats the location.
        text = format!("{file}:{}:{}: {text}", start.line, start.column);
        properties +=
            &format!(",file={},line={},endLine={}", property(&file), start.line, end.line);
        // GitHub takes columns only within one line.
        if start.line == end.line {
            properties += &format!(",col={},endColumn={}", start.column, end.column);
        }
    }
    format!("::{command} {properties}::{}\n", data(&text))
}

pub(super) fn with_help(message: &Message) -> String {
    match &message.help {
        Some(help) => format!("{}\nhelp: {help}", message.text),
        None => message.text.clone(),
    }
}

pub(super) fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
