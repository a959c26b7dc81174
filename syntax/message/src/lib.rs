//! Errors and warnings for people, rendered with their source lines.
//!
//! The analysis reports a [`Diagnostic`], which refers to files in its database. A [`Message`] owns
//! its sources instead, so it can also describe a bad setting, an unreadable file or a run-time
//! error.
//!
//! Internal to blockscope: this interface may change in any release.

mod excerpt;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use annotate_snippets::{Group, Level, Renderer};
use blockscope_analysis::{Db, Diagnostic, File, Severity};
use blockscope_ir::{ColumnUnit, FileText, Location, Origin, Position, Program, TextRange};

/// An error, a warning or a note. `Display` gives it as plain text with its source lines.
#[derive(Clone, Debug)]
pub struct Message {
    pub severity: Severity,
    pub code: Option<&'static str>,
    pub text: String,
    pub primary: Option<Label>,
    pub related: Vec<Label>,
    pub help: Option<Box<str>>,
}

/// A range of a source file, with an optional text to show under it.
#[derive(Clone, Debug)]
pub struct Label {
    pub source: Arc<FileText>,
    pub range: TextRange,
    pub text: Box<str>,
}

impl Label {
    pub fn new(source: Arc<FileText>, range: TextRange) -> Label {
        Label { source, range, text: Box::default() }
    }

    pub fn at(origin: Origin<'_>) -> Label {
        Label::new(origin.file.clone(), origin.range)
    }

    pub fn in_program(program: &Program, location: Location) -> Label {
        Label::at(program.origin(location))
    }

    /// Where it starts, in lines and characters counted from 1.
    pub fn start(&self) -> Position {
        one_based(self.source.position(self.range.start(), ColumnUnit::Characters))
    }

    /// Just past its end, in lines and characters counted from 1.
    pub fn end(&self) -> Position {
        one_based(self.source.position(self.range.end(), ColumnUnit::Characters))
    }
}

fn one_based(position: Position) -> Position {
    Position { line: position.line + 1, column: position.column + 1 }
}

impl Message {
    pub fn error(text: impl Into<String>) -> Message {
        let (severity, text) = (Severity::Error, text.into());
        Message { severity, code: None, text, primary: None, related: Vec::new(), help: None }
    }

    pub fn from_diagnostic(db: &dyn Db, diagnostic: &Diagnostic) -> Message {
        let label = |file: File, range| Label::at(file.source(db).origin(range));
        let related = diagnostic.related.iter();
        let related = related
            .map(|it| Label { text: it.message.as_str().into(), ..label(it.file, it.range) });
        Message {
            severity: diagnostic.severity,
            code: Some(diagnostic.code),
            text: diagnostic.message.clone(),
            primary: Some(label(diagnostic.file, diagnostic.range)),
            related: related.collect(),
            help: diagnostic.help.as_deref().map(Box::from),
        }
    }

    pub fn at(self, label: Label) -> Message {
        Message { primary: Some(label), ..self }
    }

    pub fn with_help(self, help: impl Into<String>) -> Message {
        Message { help: Some(help.into().into()), ..self }
    }

    /// `error`, `warning` or `information`.
    pub fn severity_name(&self) -> &'static str {
        match self.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information => "information",
        }
    }

    /// One line: `FILE:LINE:COLUMN: SEVERITY[CODE]: TEXT`.
    pub fn concise(&self) -> String {
        let location = self.primary.as_ref().map_or_else(String::new, |label| {
            let Position { line, column } = label.start();
            format!("{}:{line}:{column}: ", label.source.path.display())
        });
        let code = self.code.map_or_else(String::new, |code| format!("[{code}]"));
        printable(&format!("{location}{}{code}: {}", self.severity_name(), self.text)).into_owned()
    }

    /// Renders it with its source lines, in ANSI colours if `is_styled`. There is no final newline.
    pub fn render(&self, is_styled: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Information => Level::INFO.with_name(self.severity_name()),
        };
        let mut title = level.primary_title(printable(&self.text));
        if let Some(code) = self.code {
            title = title.id(code);
        }
        let help = self.help.iter().map(|help| Level::HELP.message(printable(help)));
        let excerpts = excerpt::excerpts(self.primary.as_ref(), &self.related).into_iter();
        let (snippets, corrections): (Vec<_>, Vec<_>) =
            excerpts.map(|it| (it.snippet, it.correction)).unzip();
        let group = Group::with_title(title).elements(snippets).elements(help);
        let renderer = if is_styled { Renderer::styled() } else { Renderer::plain() };
        // The excerpts are already truncated, so the renderer must not truncate them again.
        let rendered = renderer.term_width(usize::MAX / 4).render(&[group]);
        let corrections = corrections.into_iter().flatten();
        corrections.fold(rendered, |text, (wrong, right)| text.replacen(&wrong, &right, 1))
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Message {}

/// Replaces control and bidirectional characters, so that the text cannot move a terminal's cursor,
/// start a new line or reorder one.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.chars().all(|character| printable_char(character) == character) {
        return text.into();
    }
    text.chars().map(printable_char).collect()
}

fn printable_char(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        '\t' => character,
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or(character),
        '\x7F'..='\u{9F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ => character,
    }
}
