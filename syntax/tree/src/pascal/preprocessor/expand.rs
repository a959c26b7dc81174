//! Inserts the text of include files and macros.
//!
//! The directive or the macro's name stays in the text as trivia, and what it stands for follows
//! it between two [`marks`].

use std::sync::Arc;

use rowan::{TextRange, TextSize};

use super::{Preprocessor, Request, marks};
use crate::engine::is_line_break;
use crate::pascal::Directive;
use crate::pascal::lexer::{self, Lexer};
use crate::{Dialect, Language, MAX_FILE_SIZE, ParseOptions};

/// How deep include files may be nested, and macros too, as in Free Pascal.
const MAX_NESTING: usize = 16;
/// Files or macros that each use the next one twice would otherwise take exponential time.
const MAX_INSERTIONS: usize = 200_000;
/// How many bytes of a directive [`may_expand`] reads: enough for a list of all the switches.
const DIRECTIVE_SAMPLE: usize = 400;

/// Finds the include files, and collects the expanded text in order.
pub trait ExpansionHost {
    /// The file that a directive in the current file names, or the whole message of the error.
    fn find(&mut self, name: &str) -> Result<IncludedText, String>;

    /// Adds a folder that a directive in the current file names.
    fn add_include_path(&mut self, folder: &str);

    /// Makes a file the current one, until the matching [`Self::leave`].
    fn enter(&mut self, file: usize);

    fn leave(&mut self);

    /// Appends a range of the current file.
    fn copy(&mut self, range: TextRange);

    /// Appends text that stands for a range of the current file.
    fn insert(&mut self, text: &str, cause: TextRange);

    /// The name of the current file, without its folder.
    fn file_name(&self) -> String;

    /// The line of an offset of the current file, counted from 1.
    fn line(&self, offset: TextSize) -> u32;

    /// The year, month, day, hour, minute and second that count as the time of compilation.
    fn time(&self) -> [u32; 6];
}

pub struct IncludedText {
    /// The same for each use of one file, and 0 for the file that is being expanded.
    pub file: usize,
    pub text: Arc<str>,
}

/// A quick test that rules out most texts that have nothing to expand.
pub fn may_expand(text: &str, options: ParseOptions) -> bool {
    let inserts = |at: usize| {
        let rest = &text[at + 1..];
        let start = &rest[..rest.floor_char_boundary(DIRECTIVE_SAMPLE)];
        let list = Directive::parse_list(start.split('}').next().unwrap_or_default());
        list.iter().filter_map(Directive::words).any(|it| matches!(it.0, "i" | "include" | "macro"))
    };
    options.language == Language::Pascal
        && options.dialect != Dialect::Iso
        && memchr::memchr_iter(b'$', text.as_bytes())
            .any(|at| (text[..at].ends_with('{') || text[..at].ends_with("(*")) && inserts(at))
        && !marks::occur_in(text)
        && !lexer::asks_for_iso(text, options.predefined)
}

/// Gives the host all of the expanded text. Call it only if [`may_expand`] agrees.
pub fn expand(text: &str, options: ParseOptions, host: &mut dyn ExpansionHost) {
    let line_end = match text.find(is_line_break).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    };
    let mut expander = Expander {
        host,
        preprocessor: Preprocessor::new(options.predefined),
        line_end,
        open_files: vec![(0, 0)],
        open_macros: 0,
        size: text.len(),
        insertions: 0,
        is_unwinding: false,
        is_full: false,
        is_finished: false,
    };
    expander.text(text, None);
}

struct Expander<'a> {
    host: &'a mut dyn ExpansionHost,
    preprocessor: Preprocessor,
    /// As the outermost file writes it.
    line_end: &'a str,
    /// Each with the preprocessor's revision at its start.
    open_files: Vec<(usize, usize)>,
    open_macros: usize,
    size: usize,
    insertions: usize,
    /// Files are nested without end. That is reported once, and nothing more is included until
    /// they have all ended.
    is_unwinding: bool,
    /// The text has reached its limit, which is reported once.
    is_full: bool,
    /// The program's last period has been read.
    is_finished: bool,
}

impl Expander<'_> {
    /// Expands the current file, or a macro that is used at `cause` in it.
    fn text(&mut self, text: &str, cause: Option<TextRange>) {
        let mut lexer = Lexer::for_expansion(text);
        let (mut copied, mut tokens_seen) = (TextSize::default(), 0);
        loop {
            lexer.preprocessor = std::mem::take(&mut self.preprocessor);
            lexer.preprocessor.tokens_seen = tokens_seen;
            let takes_macros = self.open_macros < MAX_NESTING && !self.is_full;
            let next = if self.is_finished { None } else { lexer.next_request(takes_macros) };
            self.is_finished |= lexer.is_finished();
            self.preprocessor = std::mem::take(&mut lexer.preprocessor);
            self.preprocessor.read_declarations(&lexer.scanner);
            tokens_seen = self.preprocessor.tokens_seen;

            let end = next.as_ref().map_or(TextSize::of(text), |(range, _)| range.end());
            let read = TextRange::new(std::mem::replace(&mut copied, end), end);
            match cause {
                Some(cause) => self.host.insert(&text[read], cause),
                None => self.host.copy(read),
            }
            let Some((range, request)) = next else { return };
            self.answer(request, cause.unwrap_or(range));
        }
    }

    fn answer(&mut self, request: Request, cause: TextRange) {
        if let Request::IncludePath(folders) = &request {
            let folders = folders.split(';').map(|it| it.trim().trim_matches(['\'', '"']));
            return folders.for_each(|folder| self.host.add_include_path(folder));
        }
        self.host.insert(marks::START, cause);
        let result = match request {
            Request::File(name) => self.file(&name, cause),
            Request::Macro(text) => self.macro_text(&text, cause),
            Request::Value(name) => {
                self.host.insert(&self.value(&name, cause), cause);
                Ok(())
            }
            Request::IncludePath(_) => Ok(()),
        };
        if let Err(message) = result {
            self.host.insert(&[marks::FAILURE, &message].concat(), cause);
        }
        self.host.insert(marks::END, cause);
    }

    fn reserve(&mut self, text: &str) -> Result<(), String> {
        // The marks and line ends take the rest.
        (self.size, self.insertions) = (self.size + text.len() + 16, self.insertions + 1);
        let limit = match () {
            _ if self.size > MAX_FILE_SIZE / 2 => format!("{} MiB of text", MAX_FILE_SIZE >> 21),
            _ if self.insertions > MAX_INSERTIONS => format!("{MAX_INSERTIONS} insertions"),
            _ => return Ok(()),
        };
        self.is_full = true;
        Err(format!("include files and macros reach the limit of {limit} here"))
    }

    fn macro_text(&mut self, text: &str, cause: TextRange) -> Result<(), String> {
        self.reserve(text)?;
        self.open_macros += 1;
        self.text(text, Some(cause));
        self.open_macros -= 1;
        if text.contains("//") {
            self.host.insert(self.line_end, cause);
        }
        Ok(())
    }

    fn file(&mut self, name: &str, cause: TextRange) -> Result<(), String> {
        if self.is_unwinding || self.is_full {
            return Ok(());
        }
        let IncludedText { file, text } = self.host.find(name)?;
        // A file may include itself if a condition ends that in time.
        let entry = (file, self.preprocessor.revision);
        if self.open_files.contains(&entry) || self.open_files.len() > MAX_NESTING {
            self.is_unwinding = self.open_files.len() > 1;
            return Err(match self.open_files.iter().any(|it| it.0 == file) {
                true => format!("`{name}` includes itself, directly or through other files"),
                false => format!("include files are nested more than {MAX_NESTING} deep"),
            });
        }
        self.reserve(&text)?;
        if marks::occur_in(&text) {
            return Err(format!("`{name}` is not text: it has a character from U+FDD0 to U+FDD2"));
        }
        // The line ends keep the lines of two files apart, and end a last `//` comment.
        self.host.insert(self.line_end, cause);
        self.host.enter(file);
        self.open_files.push(entry);
        self.text(&text, None);
        self.open_files.pop();
        self.host.leave();
        self.host.insert(self.line_end, cause);
        self.is_unwinding &= self.open_files.len() > 1;
        Ok(())
    }

    /// The literal for `{$I %name%}`.
    fn value(&self, name: &str, cause: TextRange) -> String {
        const TIME: [&str; 6] =
            ["dateyear", "datemonth", "dateday", "timehour", "timeminute", "timesecond"];
        if let Some(part) = TIME.iter().position(|it| *it == name) {
            return self.host.time()[part].to_string();
        }
        let text = match name {
            "linenum" => return self.host.line(cause.start()).to_string(),
            "line" => self.host.line(cause.start()).to_string(),
            "file" => self.host.file_name(),
            "currentroutine" => self.preprocessor.declarations.routine().unwrap_or("$main").into(),
            "date" => {
                let [year, month, day, ..] = self.host.time();
                format!("{year}/{month:02}/{day:02}")
            }
            "time" => {
                let [.., hour, minute, second] = self.host.time();
                format!("{hour:02}:{minute:02}:{second:02}")
            }
            "fpcversion" => "3.2.2".into(),
            "fpcdate" => "2021/05/15".into(),
            "fpctarget" | "fpctargetcpu" => "x86_64".into(),
            "fpctargetos" => "Linux".into(),
            // Any other name is an environment variable's, and a program must not see those.
            _ => String::new(),
        };
        let text = text.replace(|it: char| it.is_control() || it >= '\u{fdd0}', "?");
        format!("'{}'", text.replace('\'', "''"))
    }
}
