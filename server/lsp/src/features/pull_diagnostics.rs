//! Diagnostics that the client pulls, for one document or for the whole workspace.
//!
//! VS Code pulls the workspace's every two seconds. So a file is checked again only when something
//! that it depends on has changed, and a closed file is not kept in the database.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use blockscope_analysis::File;
use blockscope_disk::Disk;
use blockscope_project::{SETTINGS_FILE, SourceFile};
use rustc_hash::FxHashMap;
use serde_json::json;
use tower_lsp::lsp_types::*;

use super::diagnostics;
use crate::session::{SCAN_BACKOFF, Session};
use crate::workspace::{Fingerprint, path_of, sources_in};

/// The time slice of a workspace pull. It is short enough not to delay typing.
const TIME_SLICE: Duration = Duration::from_millis(20);

#[derive(Default)]
pub(crate) struct ReportCache {
    /// The last report of each file of the workspace, with what it was made from.
    by_path: FxHashMap<PathBuf, (Fingerprint, Report)>,
    /// The source files of large folders, and until when that list is used again.
    listing: Option<(Vec<PathBuf>, Instant)>,
    /// The documents whose own diagnostics were pulled. VS Code keeps those after it has closed
    /// a document, until the workspace's replace them.
    pulled: FxHashMap<PathBuf, Url>,
}

#[derive(Clone)]
struct Report {
    /// Depends only on the diagnostics, so that both kinds of pull agree on it.
    id: String,
    items: Vec<Diagnostic>,
}

impl Report {
    fn new(items: Vec<Diagnostic>) -> Report {
        let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(json!(items).to_string());
        Report { id: format!("{hash:x}"), items }
    }

    fn full(self) -> FullDocumentDiagnosticReport {
        FullDocumentDiagnosticReport { result_id: Some(self.id), items: self.items }
    }

    fn unchanged(&self) -> UnchangedDocumentDiagnosticReport {
        UnchangedDocumentDiagnosticReport { result_id: self.id.clone() }
    }
}

impl ReportCache {
    pub(crate) fn forget_listing(&mut self) {
        self.listing = None;
    }

    pub(crate) fn note_file_event(&mut self, event: &FileEvent) {
        if event.typ != FileChangeType::CHANGED || path_of(&event.uri).ends_with(SETTINGS_FILE) {
            self.forget_listing();
        }
    }

    fn list(&mut self, folders: &[PathBuf]) -> Vec<PathBuf> {
        let start = Instant::now();
        if let Some((paths, _)) = self.listing.as_ref().filter(|(_, expiry)| start < *expiry) {
            return paths.clone();
        }
        let (paths, cost) = (sources_in(folders.to_vec()), start.elapsed());
        self.listing = (cost > TIME_SLICE).then(|| (paths.clone(), start + cost * SCAN_BACKOFF));
        paths
    }
}

pub(crate) fn of_document(
    session: &mut Session,
    params: DocumentDiagnosticParams,
) -> DocumentDiagnosticReportResult {
    let uri = params.text_document.uri;
    let file = session.workspace.find(&uri);
    let report = Report::new(file.map(|file| diagnostics::of(session, file)).unwrap_or_default());
    session.reports.pulled.insert(path_of(&uri), uri);
    let report: DocumentDiagnosticReport = if params.previous_result_id.as_ref() == Some(&report.id)
    {
        RelatedUnchangedDocumentDiagnosticReport {
            related_documents: None,
            unchanged_document_diagnostic_report: report.unchanged(),
        }
        .into()
    } else {
        RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report: report.full(),
        }
        .into()
    };
    report.into()
}

/// A request for the workspace's diagnostics that is being answered.
pub(crate) struct WorkspacePull {
    remaining: std::vec::IntoIter<PathBuf>,
    /// The ids of the reports that the client has.
    previous: FxHashMap<PathBuf, String>,
    items: Vec<WorkspaceDocumentDiagnosticReport>,
}

impl WorkspacePull {
    pub(crate) fn start(session: &mut Session, params: WorkspaceDiagnosticParams) -> WorkspacePull {
        session.scan_disk();
        let Session { reports, workspace, .. } = session;
        let paths = reports.list(&workspace.folders);
        let is_listed = |path: &PathBuf| paths.binary_search(path).is_ok();
        reports.by_path.retain(|path, _| is_listed(path));

        // A file that is gone or has been excluded loses its diagnostics, unless it is open.
        let is_closed = |uri: &Url| workspace.document(uri).is_none();
        let mut shown: FxHashMap<_, _> =
            reports.pulled.extract_if(|_, uri| is_closed(uri)).collect();
        let mut previous = FxHashMap::default();
        for PreviousResultId { uri, value } in params.previous_result_ids {
            previous.insert(path_of(&uri), value);
            shown.insert(path_of(&uri), uri);
        }
        let withdrawn = shown.into_iter().filter(|(path, uri)| !is_listed(path) && is_closed(uri));
        let items = withdrawn.map(|(_, uri)| full(uri, None, Default::default())).collect();
        WorkspacePull { remaining: paths.into_iter(), previous, items }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.remaining.len() == 0
    }

    /// Checks one more file, and further ones until the time slice is used up.
    pub(crate) fn step(mut self, session: &mut Session) -> WorkspacePull {
        let start = Instant::now();
        for path in self.remaining.by_ref() {
            let (file, fingerprint) = session.workspace.fingerprint(&path);
            if session.reports.by_path.get(&path).is_none_or(|(old, _)| *old != fingerprint) {
                let report = Report::new(check(session, file));
                session.reports.by_path.insert(path.clone(), (fingerprint, report));
            }
            let (report, state) =
                (&session.reports.by_path[&path].1, session.workspace.state(file));
            let (uri, version) = (state.uri.clone(), state.version.map(i64::from));
            self.items.push(if self.previous.get(&path) == Some(&report.id) {
                let unchanged_document_diagnostic_report = report.unchanged();
                WorkspaceUnchangedDocumentDiagnosticReport {
                    uri,
                    version,
                    unchanged_document_diagnostic_report,
                }
                .into()
            } else {
                full(uri, version, report.clone().full())
            });
            if start.elapsed() > TIME_SLICE {
                break;
            }
        }
        self
    }

    pub(crate) fn finish(self) -> WorkspaceDiagnosticReportResult {
        WorkspaceDiagnosticReport { items: self.items }.into()
    }
}

fn check(session: &mut Session, file: File) -> Vec<Diagnostic> {
    if !session.workspace.fetch(file) {
        let error = SourceFile::read(&Disk, file.path(session.workspace.db()), None).err();
        return Vec::from_iter(error.map(|it| diagnostics::file_error(it.text)));
    }
    let found = diagnostics::of(session, file);
    session.workspace.release(file);
    found
}

fn full(
    uri: Url,
    version: Option<i64>,
    full_document_diagnostic_report: FullDocumentDiagnosticReport,
) -> WorkspaceDocumentDiagnosticReport {
    WorkspaceFullDocumentDiagnosticReport { uri, version, full_document_diagnostic_report }.into()
}
