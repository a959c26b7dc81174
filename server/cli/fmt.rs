//! `blockscope fmt`: formats files in place, and converts ALGOL between spellings.

use std::sync::Arc;

use blockscope_message::{Label, Message, printable};
use blockscope_project::{Context, Expanded, Includes, Role, SourceFile};
use blockscope_tree::format::{FormatError, Style, convert, format, format_part};
use blockscope_tree::{EncodeError, Encoding, parse};
use clap::Args;

use crate::arguments::{LanguageArguments, one_of};
use crate::batch::{InputFile, PathArguments};
use crate::console::{self, counted};
use crate::rewrite::{self, SynchronizedDisk};
use crate::{CommandResult, Status};

#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    paths: PathArguments,
    /// Do not change any file. List the files that would change, and exit with status 1 if there
    /// are any
    #[arg(long)]
    check: bool,
    /// Rewrite ALGOL keywords and symbols in this spelling
    #[arg(long, value_parser = one_of(&Style::ALL, Style::name))]
    style: Option<Style>,
    #[command(flatten)]
    language: LanguageArguments,
}

/// The result for one file.
enum FileResult {
    Unchanged,
    Changed,
    /// Changed, from an encoding that lacks the symbols of the new spelling to UTF-8.
    Recoded(Encoding),
    /// Not changed, because of an error in its text.
    Failed(Message),
}

pub(crate) fn run(arguments: Arguments) -> CommandResult {
    let batch = arguments.paths.find(&arguments.language.overrides());
    batch.errors.iter().for_each(console::report);
    let mut status = if batch.errors.is_empty() { Status::Success } else { Status::UsageError };
    let (mut changed, mut unchanged, mut failed) = (0, 0, 0);
    let results = batch.map(|includes, input| format_file(includes, input, &arguments));
    for (input, result) in batch.inputs.iter().zip(results) {
        let path = input.path.to_string_lossy();
        let path = printable(&path);
        match result.and_then(|result| Ok(result?)) {
            Ok(FileResult::Unchanged) => unchanged += 1,
            Ok(FileResult::Changed | FileResult::Recoded(_)) if arguments.check => {
                console::print(&format!("Would reformat {path}\n"))?;
                (changed, status) = (changed + 1, status.max(Status::SourceErrors));
            }
            Ok(FileResult::Changed) => changed += 1,
            Ok(FileResult::Recoded(old)) => {
                console::note(&format!(
                    "`{path}` is now in UTF-8, because {} lacks the symbols of its new spelling.",
                    old.name()
                ));
                changed += 1;
            }
            Ok(FileResult::Failed(message)) => {
                console::report(&message);
                (failed, status) = (failed + 1, status.max(Status::SourceErrors));
            }
            Err(failure) => (failed, status) = (failed + 1, status.max(failure)),
        }
    }
    if batch.inputs.iter().any(|input| !input.is_standard_input) {
        let verb = if arguments.check { "would be reformatted" } else { "reformatted" };
        let counts = [(changed, verb), (unchanged, "already formatted"), (failed, "not formatted")];
        let parts = counts.iter().filter(|(count, _)| *count > 0);
        let parts: Vec<_> =
            parts.map(|(count, what)| format!("{} {what}", counted(*count, "file"))).collect();
        console::note(&(parts.join(", ") + "."));
    }
    Ok(status)
}

fn format_file(
    includes: &mut Includes,
    input: &InputFile,
    arguments: &Arguments,
) -> Result<FileResult, Message> {
    let mut source = input.read()?;
    source.encoding_note().iter().for_each(console::report);
    let options = source.parse_options(&input.settings)?;
    let context = includes.context_of(
        &SynchronizedDisk,
        Arc::new(source.file_text()),
        options,
        &input.settings,
    );
    let (text, mut result) = match formatted(&context, arguments.style) {
        Ok(text) if *text == *source.text => (text, FileResult::Unchanged),
        Ok(text) => (text, FileResult::Changed),
        Err(_) if context.role == Role::Fragment => {
            (source.text.to_string(), FileResult::Unchanged)
        }
        Err(error) => return Ok(FileResult::Failed(format_error(&source, &context, &error))),
    };
    if let Err(EncodeError::Unmappable { .. }) = source.encoding.encode(&text) {
        result = FileResult::Recoded(std::mem::replace(&mut source.encoding, Encoding::UTF8));
    }
    if arguments.check {
        return Ok(result);
    }
    if input.is_standard_input {
        let written = console::print_bytes(&rewrite::encode(&source, &text)?);
        written.map_err(|_| Message::error("the formatted text was not written in full"))?;
    } else if !matches!(result, FileResult::Unchanged) {
        rewrite::replace(&source, &text)?;
    }
    Ok(result)
}

/// The new text of one part's file.
fn formatted(context: &Context, style: Option<Style>) -> Result<String, FormatError> {
    let Expanded { source, options } = &context.expanded;
    let original = parse(&source.text, *options);
    if source.is_expanded() {
        return format_part(&original, source.part(context.part).extent());
    }
    let Some(style) = style else { return format(&original) };
    let converted = parse(&convert(&original, style)?, *options);
    // A range in the converted text does not correspond to the file, so it is dropped.
    format(&converted).map_err(|error| FormatError { range: Default::default(), ..error })
}

fn format_error(source: &SourceFile, context: &Context, error: &FormatError) -> Message {
    let text = format!("cannot format `{}`: {error}", source.path.display());
    Message::error(text).at(Label::at(context.expanded.source.origin(error.range)))
}
