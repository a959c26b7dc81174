//! `blockscope check`: errors and lints for files and folders.

mod checkout;
mod format;
mod sarif;
mod units;

use std::path::PathBuf;

use blockscope_analysis::{Diagnostic, Severity};
use blockscope_lints::{Level, Rule, apply_safe_fixes, safe_fix};
use blockscope_message::Message;
use blockscope_project::{Document, Overrides, Project, SourceFile, parse_level, parse_rule};
use clap::Args;

use self::format::Format;
use self::units::CheckedFiles;
use crate::arguments::LanguageArguments;
use crate::batch::{InputFile, PathArguments};
use crate::console::{self, counted};
use crate::rewrite::{self, SynchronizedDisk};
use crate::{CommandResult, Status};

/// Fixes are applied in rounds, because one fix can overlap another or enable another.
const MAX_FIX_ROUNDS: usize = 50;

#[derive(Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    paths: PathArguments,
    /// The output format
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Apply the fixes that do not change what the program does
    #[arg(long)]
    fix: bool,
    /// Exit with status 1 for warnings too
    #[arg(long)]
    deny_warnings: bool,
    /// Set the level of one rule: off, information, warning or error
    #[arg(long = "rule", value_name = "CODE=LEVEL", value_parser = parse_rule_level)]
    levels: Vec<(&'static Rule, Level)>,
    /// A file or folder of ALGOL procedures that the programs may call
    #[arg(long = "library", value_name = "PATH")]
    libraries: Vec<PathBuf>,
    #[command(flatten)]
    language: LanguageArguments,
}

/// A diagnostic, ready to be shown.
struct ReportedDiagnostic {
    message: Message,
    /// Whether `--fix` would fix it.
    is_fixable: bool,
    /// Whether it is in an include file or an unchecked unit, so that other files may report it too.
    is_shared: bool,
}

/// The results for one file, or for all.
#[derive(Default)]
struct Results {
    diagnostics: Vec<ReportedDiagnostic>,
    /// What could not be read or written.
    failures: Vec<Message>,
    encoding_notes: Vec<Message>,
    files: usize,
    fixed: usize,
}

pub(crate) fn run(arguments: Arguments) -> CommandResult {
    let Arguments { paths, format, fix, deny_warnings, levels, libraries, language } = arguments;
    let batch = paths.find(&Overrides { levels, libraries, ..language.overrides() });
    if fix && batch.inputs.iter().any(|input| input.is_standard_input) {
        return Err(
            Message::error("`--fix` changes files, so it cannot take standard input").into()
        );
    }
    let mut all = Results { failures: batch.errors.clone(), ..Results::default() };
    let mut status = Status::Success;
    let checked = CheckedFiles::of(&batch);
    for results in batch.map(|project, input| check_file(project, input, &checked, fix)) {
        match results {
            Ok(Ok(results)) => all.add(results),
            Ok(Err(failure)) => all.failures.push(failure),
            Err(failure) => status = failure,
        }
    }
    all.merge_repeats();
    // A missing library fails every file that needs it, in the same words.
    let mut seen = std::collections::HashSet::new();
    all.failures.retain(|failure| seen.insert(failure.concise()));
    all.encoding_notes.retain(|note| seen.insert(note.concise()));

    format.print(&all, &batch)?;
    all.encoding_notes.iter().chain(&all.failures).for_each(console::report);
    if format.is_human_readable() && all.files > 0 {
        console::note(&all.summary());
    }
    let failing_severity = if deny_warnings { Severity::Warning } else { Severity::Error };
    if all.diagnostics.iter().any(|diagnostic| diagnostic.message.severity >= failing_severity) {
        status = status.max(Status::SourceErrors);
    }
    Ok(if all.failures.is_empty() { status } else { status.max(Status::UsageError) })
}

fn parse_rule_level(text: &str) -> Result<(&'static Rule, Level), String> {
    let (code, level) =
        text.split_once('=').ok_or("expected a code and a level, as in `shadowed-name=warning`")?;
    Ok((parse_rule(code.trim())?, parse_level(level.trim())?))
}

fn check_file(
    project: &mut Project,
    input: &InputFile,
    checked: &CheckedFiles,
    should_fix: bool,
) -> Result<Results, Message> {
    let source = input.read()?;
    let mut results = Results { files: 1, ..Results::default() };
    let mut document = project.open_document(&SynchronizedDisk, &source, &input.settings)?;
    results.encoding_notes = project.take_encoding_notes();
    if should_fix {
        match fix(project, input, &source, &mut document) {
            Ok(count) => results.fixed = count,
            Err(failure) => {
                document = project.open_document(&SynchronizedDisk, &source, &input.settings)?;
                results.failures.push(failure);
            }
        }
    }
    let diagnostics = project.check_document(&document, &input.settings);
    let may_fix = !has_compile_errors(&diagnostics);
    let text = document.file.source(project.db());
    results.diagnostics.extend(diagnostics.iter().map(|diagnostic| {
        let part = text.part_at(diagnostic.range);
        ReportedDiagnostic {
            message: Message::from_diagnostic(project.db(), diagnostic),
            is_fixable: may_fix && safe_fix(text.part(document.part), diagnostic).is_some(),
            is_shared: part.index() > 0,
        }
    }));
    let in_units = checked.errors_of_other_units(project.db(), document.file);
    results.diagnostics.extend(in_units.iter().map(|error| ReportedDiagnostic {
        message: Message::from_diagnostic(project.db(), error),
        is_fixable: false,
        is_shared: true,
    }));
    Ok(results)
}

/// Applies the safe fixes in the database and then writes the file, but none that it includes.
/// Returns their number.
fn fix(
    project: &mut Project,
    input: &InputFile,
    source: &SourceFile,
    document: &mut Document,
) -> Result<usize, Message> {
    let (mut fixed, mut total) = (source.clone(), 0);
    for round in 0..=MAX_FIX_ROUNDS {
        let diagnostics = project.check_document(document, &input.settings);
        if has_compile_errors(&diagnostics) && total > 0 {
            let path = source.path.display();
            return Err(Message::error(format!(
                "did not change `{path}`, because a fix would cause an error"
            )));
        }
        let part = document.file.source(project.db()).part(document.part);
        let (text, count) = apply_safe_fixes(part, &diagnostics);
        if count == 0 || round == MAX_FIX_ROUNDS || has_compile_errors(&diagnostics) {
            break;
        }
        fixed.text = text.into();
        *document = project.open_document(&SynchronizedDisk, &fixed, &input.settings)?;
        total += count;
    }
    if total > 0 {
        rewrite::replace(source, &fixed.text)?;
    }
    Ok(total)
}

fn has_compile_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|it| Rule::find(it.code).is_ok_and(|rule| !rule.is_lint()))
}

impl Results {
    fn add(&mut self, other: Results) {
        self.diagnostics.extend(other.diagnostics);
        self.failures.extend(other.failures);
        self.encoding_notes.extend(other.encoding_notes);
        self.files += other.files;
        self.fixed += other.fixed;
    }

    /// Keeps one of each diagnostic in an include file, however often that is included.
    fn merge_repeats(&mut self) {
        let mut indexes = std::collections::HashMap::new();
        for diagnostic in std::mem::take(&mut self.diagnostics) {
            let next = self.diagnostics.len();
            let index = match diagnostic.is_shared {
                true => *indexes.entry(diagnostic.message.concise()).or_insert(next),
                false => next,
            };
            match self.diagnostics.get_mut(index) {
                Some(first) => first.is_fixable |= diagnostic.is_fixable,
                None => self.diagnostics.push(diagnostic),
            }
        }
    }

    fn summary(&self) -> String {
        let count =
            |severity| self.diagnostics.iter().filter(|it| it.message.severity == severity).count();
        let kinds = [
            (Severity::Error, "error"),
            (Severity::Warning, "warning"),
            (Severity::Information, "note"),
        ];
        let found = kinds.into_iter().filter(|&(severity, _)| count(severity) > 0);
        let found: Vec<_> = found.map(|(severity, noun)| counted(count(severity), noun)).collect();
        let found = if found.is_empty() { "no problems".to_owned() } else { found.join(", ") };
        let mut summary = format!("Checked {}: {found}.", counted(self.files, "file"));
        if self.fixed > 0 {
            summary += &format!(" Fixed {}.", counted(self.fixed, "problem"));
        }
        match self.diagnostics.iter().filter(|diagnostic| diagnostic.is_fixable).count() {
            0 => summary,
            fixable => format!("{summary} `--fix` can fix {fixable}."),
        }
    }
}
