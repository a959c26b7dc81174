//! A file's diagnostics, with the parts that the client has declared.

use std::sync::Arc;

use blockscope_analysis::{self as analysis, File, Severity};
use blockscope_disk::absolute;
use blockscope_ir::{TextRange, TextSize};
use blockscope_message::Message;
use rustc_hash::FxHashSet;
use tower_lsp::lsp_types::*;

use crate::places::View;
use crate::positions::Positions;
use crate::session::{Session, Snapshot};

const SOURCE: &str = "blockscope";

/// The lints whose text editors show faded.
const UNNECESSARY: [&str; 3] = ["unused-declaration", "unreachable-code", "unused-suppression"];

/// The diagnostics of one document. Those in the files that it includes belong to those files.
pub(crate) fn of(session: &mut Session, file: File) -> Vec<Diagnostic> {
    let document = session.workspace.document_of(file);
    let is_fragment = session.workspace.is_fragment(file);
    let found = if is_fragment { Arc::default() } else { session.diagnostics(document.file) };
    let snapshot = session.snapshot();
    let error = session.workspace.state(file).error.iter().map(|it| settings_error(&snapshot, it));
    let found = in_view(&snapshot, &snapshot.view(document), &found);
    error.chain(encoding_warning(&snapshot, file)).chain(found).collect()
}

/// A file's diagnostics in the closed files that it includes, for each of those that has any.
pub(crate) fn of_closed_includes(session: &mut Session, file: File) -> Vec<(Url, Vec<Diagnostic>)> {
    let is_whole = session.workspace.document_of(file).file == file;
    if !is_whole || file.source(session.workspace.db()).files().len() == 1 {
        return Vec::new();
    }
    let found = session.diagnostics(file);
    let snapshot = session.snapshot();
    let source = file.source(&snapshot.db);
    let mut seen = FxHashSet::from_iter([0]);
    let firsts = found.iter().filter(|it| seen.insert(source.part_at(it.range).file_index()));
    let views = firsts.map(|it| snapshot.view_at(file, it.range));
    let closed = views.filter(|view| session.workspace.document(&view.uri).is_none());
    closed.map(|view| (view.uri.clone(), in_view(&snapshot, &view, &found))).collect()
}

fn in_view(
    snapshot: &Snapshot<'_>,
    view: &View<'_>,
    found: &[analysis::Diagnostic],
) -> Vec<Diagnostic> {
    // A file that is included twice may get the same diagnostic twice.
    let mut seen = FxHashSet::default();
    let is_new = |it: &&analysis::Diagnostic| {
        let Range { start, .. } = view.range(it.range);
        view.part.index() == 0 || seen.insert((start.line, start.character, it.message.clone()))
    };
    let own = found.iter().filter(|it| view.contains(it.range)).filter(is_new);
    own.map(|it| convert(snapshot, view, it)).collect()
}

fn supports_related_information(snapshot: &Snapshot<'_>) -> bool {
    snapshot.supports("/textDocument/publishDiagnostics/relatedInformation")
        || snapshot.supports("/textDocument/diagnostic/relatedInformation")
}

fn supports_tag(snapshot: &Snapshot<'_>, tag: &DiagnosticTag) -> bool {
    let client = &snapshot.session.config;
    let listed = client.value_set_contains("/textDocument/publishDiagnostics/tagSupport", tag);
    listed.or_else(|| client.value_set_contains("/textDocument/diagnostic/tagSupport", tag))
        == Some(true)
}

pub(super) fn convert(
    snapshot: &Snapshot<'_>,
    view: &View<'_>,
    found: &analysis::Diagnostic,
) -> Diagnostic {
    let range = view.range(found.range);
    let related = found.related.iter().map(|it| DiagnosticRelatedInformation {
        location: match it.file == found.file && view.contains(it.range) {
            true => view.location(it.range),
            false => snapshot.location(it.file, it.range),
        },
        message: it.message.clone(),
    });
    let is_faded =
        UNNECESSARY.contains(&found.code) && supports_tag(snapshot, &DiagnosticTag::UNNECESSARY);
    Diagnostic {
        range,
        severity: Some(match found.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(found.code.to_owned())),
        source: Some(SOURCE.to_owned()),
        message: with_help(&found.message, found.help.as_deref()),
        related_information: (!found.related.is_empty() && supports_related_information(snapshot))
            .then(|| related.collect()),
        tags: is_faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}

/// An error in `blockscope.toml` is shown at the top of each document that it concerns.
fn settings_error(snapshot: &Snapshot<'_>, error: &Message) -> Diagnostic {
    let related = error.primary.as_ref().and_then(|label| {
        let uri = Url::from_file_path(absolute(&label.source.path)).ok()?;
        let range = Positions::new(&label.source, snapshot.session.config.unit).range(label.range);
        let message = "the setting is here".to_owned();
        Some(vec![DiagnosticRelatedInformation { location: Location::new(uri, range), message }])
    });
    let text = format!("in blockscope.toml: {}", error.text);
    Diagnostic {
        related_information: related.filter(|_| supports_related_information(snapshot)),
        ..file_error(with_help(&text, error.help.as_deref()))
    }
}

/// Warns if the editor could not decode the file, since saving it would then destroy its letters.
fn encoding_warning(snapshot: &Snapshot<'_>, file: File) -> Option<Diagnostic> {
    let encoding = snapshot.session.workspace.state(file).non_utf8_encoding?;
    let own = file.source(&snapshot.db).own_file();
    let start = own.text.find(char::REPLACEMENT_CHARACTER)?;
    let range =
        TextRange::at(TextSize::new(start as u32), TextSize::of(char::REPLACEMENT_CHARACTER));
    let text =
        "the editor has read this file in the wrong encoding, and saving it would lose letters";
    let help = format!("open it again in its own encoding, which seems to be {}", encoding.name());
    Some(Diagnostic {
        range: Positions::new(own, snapshot.session.config.unit).range(range),
        severity: Some(DiagnosticSeverity::WARNING),
        ..file_error(with_help(text, Some(&help)))
    })
}

/// An error that concerns a file as a whole.
pub(super) fn file_error(message: String) -> Diagnostic {
    Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some(SOURCE.to_owned()),
        message,
        ..Diagnostic::default()
    }
}

fn with_help(message: &str, help: Option<&str>) -> String {
    help.map_or_else(|| message.to_owned(), |help| format!("{message}\nhelp: {help}"))
}
