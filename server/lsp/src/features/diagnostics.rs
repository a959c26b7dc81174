//! Diagnostics, pulled or pushed.

use blockscope_analysis::{self as analysis, File, Severity};
use blockscope_project::{Message, absolute};
use tower_lsp::lsp_types::*;

use crate::positions::Positions;
use crate::session::{Session, View};

const SOURCE: &str = "blockscope";

/// The lints whose text editors show faded.
const UNNECESSARY: [&str; 3] = ["unused-declaration", "unreachable-code", "unused-suppression"];

pub(crate) fn pull(
    session: &mut Session,
    params: DocumentDiagnosticParams,
) -> DocumentDiagnosticReportResult {
    let file = session.workspace.find(&params.text_document.uri);
    let items = file.map(|file| of(session, file)).unwrap_or_default();
    let report = RelatedFullDocumentDiagnosticReport {
        related_documents: None,
        full_document_diagnostic_report: FullDocumentDiagnosticReport { result_id: None, items },
    };
    DocumentDiagnosticReport::Full(report).into()
}

pub(crate) fn of(session: &mut Session, file: File) -> Vec<Diagnostic> {
    let found = session.diagnostics(file);
    let view = session.view();
    let positions = view.positions(file);
    let problem = session.workspace.entry(file).problem.iter().map(|it| of_settings(&view, it));
    problem.chain(found.iter().map(|it| convert(&view, &positions, it))).collect()
}

pub(super) fn convert(
    view: &View<'_>,
    positions: &Positions<'_>,
    found: &analysis::Diagnostic,
) -> Diagnostic {
    let range = positions.range(found.range);
    let related = found.related.iter().map(|it| DiagnosticRelatedInformation {
        location: match it.file == found.file {
            true => Location::new(view.uri(it.file), positions.range(it.range)),
            false => view.location(it.file, it.range),
        },
        message: it.message.clone(),
    });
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
        related_information: (!found.related.is_empty()).then(|| related.collect()),
        tags: UNNECESSARY.contains(&found.code).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}

/// A fault in `blockscope.toml` shows at the top of each document that it concerns.
fn of_settings(view: &View<'_>, problem: &Message) -> Diagnostic {
    let place = problem.place.as_ref().and_then(|label| {
        let uri = Url::from_file_path(absolute(&label.source.path)).ok()?;
        let range = Positions::new(&label.source, view.session.preferences.unit).range(label.range);
        let message = "the setting is here".to_owned();
        Some(vec![DiagnosticRelatedInformation { location: Location::new(uri, range), message }])
    });
    Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some(SOURCE.to_owned()),
        message: with_help(
            &format!("in blockscope.toml: {}", problem.text),
            problem.help.as_deref(),
        ),
        related_information: place,
        ..Diagnostic::default()
    }
}

fn with_help(message: &str, help: Option<&str>) -> String {
    help.map_or_else(|| message.to_owned(), |help| format!("{message}\nhelp: {help}"))
}
