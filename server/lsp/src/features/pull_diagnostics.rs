//! Diagnostics that the client pulls, for one document or for the whole workspace.
//!
//! VS Code pulls the workspace's every two seconds. So a file is checked again only when something
//! that it depends on has changed, and a closed file is not kept in the database.

use std::collections::HashMap;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use blockscope_analysis::File;
use blockscope_disk::Disk;
use blockscope_project::{SETTINGS_FILE, SourceFile, language_by_shared_extension};
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::json;
use tower_lsp::lsp_types::*;

use super::diagnostics;
use crate::session::{SCAN_BACKOFF, Session};
use crate::workspace::{Document, Fingerprint, path_of, sources_in};

/// The time slice of a workspace pull. It is short enough not to delay typing.
const TIME_SLICE: Duration = Duration::from_millis(20);

#[derive(Default)]
pub(crate) struct ReportCache {
    /// The last report of each file of the workspace, with what it was made from.
    by_path: FxHashMap<PathBuf, (Fingerprint, Reports)>,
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

/// What checking one file has found.
struct Reports {
    own: Report,
    /// For each closed file that it includes, and in which it has diagnostics.
    included: Vec<(Url, Report)>,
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
        let path = path_of(&event.uri);
        // With a shared extension, the text decides whether the file is listed.
        let may_change_listing =
            path.ends_with(SETTINGS_FILE) || language_by_shared_extension(&path).is_some();
        if event.typ != FileChangeType::CHANGED || may_change_listing {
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
    let related_documents = file.and_then(|file| related_reports(session, file));
    let report: DocumentDiagnosticReport = if params.previous_result_id.as_ref() == Some(&report.id)
    {
        RelatedUnchangedDocumentDiagnosticReport {
            related_documents,
            unchanged_document_diagnostic_report: report.unchanged(),
        }
        .into()
    } else {
        RelatedFullDocumentDiagnosticReport {
            related_documents,
            full_document_diagnostic_report: report.full(),
        }
        .into()
    };
    report.into()
}

/// A report for each closed file that a document includes. If the client takes none of these, and
/// has not pulled them with the workspace's, the diagnostics are pushed.
fn related_reports(
    session: &mut Session,
    file: File,
) -> Option<HashMap<Url, DocumentDiagnosticReportKind>> {
    if !session.config.supports("/textDocument/diagnostic/relatedDocumentSupport") {
        let is_pulled = session.reports.by_path.contains_key(file.path(session.workspace.db()));
        if !is_pulled && session.workspace.state(file).version.is_some() {
            let found = diagnostics::of_closed_includes(session, file);
            session.publish_includes(file, found);
        }
        return None;
    }
    if session.workspace.document_of(file).file != file {
        return None;
    }
    let mut found: HashMap<_, _> =
        diagnostics::of_closed_includes(session, file).into_iter().collect();
    let snapshot = session.snapshot();
    let parts = file.source(&snapshot.db).parts().filter(|part| part.file_index() > 0);
    for uri in parts.map(|part| snapshot.view(Document { file, part: part.index() }).uri) {
        if session.workspace.document(&uri).is_none() {
            found.entry(uri).or_default();
        }
    }
    let reports = found.into_iter().map(|(uri, items)| (uri, Report::new(items).full().into()));
    Some(reports.collect::<HashMap<_, _>>()).filter(|it| !it.is_empty())
}

/// A request for the workspace's diagnostics that is being answered.
pub(crate) struct WorkspacePull {
    remaining: std::vec::IntoIter<PathBuf>,
    /// The ids of the reports that the client has.
    previous: FxHashMap<PathBuf, String>,
    /// The files that lose their diagnostics, unless they turn out to be included.
    withdrawn: FxHashMap<PathBuf, Url>,
    /// The files that have a report in `items`, or will get one because they are listed.
    covered: FxHashSet<PathBuf>,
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
        let (withdrawn, covered) = (withdrawn.collect(), paths.iter().cloned().collect());
        WorkspacePull {
            remaining: paths.into_iter(),
            previous,
            withdrawn,
            covered,
            items: Vec::new(),
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.remaining.len() == 0
    }

    /// Checks one more file, and further ones until the time slice is used up.
    pub(crate) fn step(mut self, session: &mut Session) -> WorkspacePull {
        let start = Instant::now();
        while let Some(path) = self.remaining.next() {
            let (file, fingerprint) = session.workspace.fingerprint(&path);
            if session.reports.by_path.get(&path).is_none_or(|(old, _)| *old != fingerprint) {
                let reports = check(session, file);
                session.reports.by_path.insert(path.clone(), (fingerprint, reports));
            }
            let (reports, state) =
                (&session.reports.by_path[&path].1, session.workspace.state(file));
            self.add(&path, state.uri.clone(), state.version.map(i64::from), &reports.own);
            for (uri, report) in &reports.included {
                if self.covered.insert(path_of(uri)) {
                    self.add(&path_of(uri), uri.clone(), None, report);
                }
            }
            if start.elapsed() > TIME_SLICE {
                break;
            }
        }
        self
    }

    fn add(&mut self, path: &Path, uri: Url, version: Option<i64>, report: &Report) {
        self.withdrawn.remove(path);
        self.items.push(if self.previous.get(path) == Some(&report.id) {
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
    }

    pub(crate) fn finish(self) -> WorkspaceDiagnosticReportResult {
        let withdrawn = self.withdrawn.into_values().map(|uri| full(uri, None, Default::default()));
        WorkspaceDiagnosticReport { items: withdrawn.chain(self.items).collect() }.into()
    }
}

fn check(session: &mut Session, file: File) -> Reports {
    if !session.workspace.fetch(file) {
        let error = SourceFile::read(&Disk, file.path(session.workspace.db()), None).err();
        let own = Report::new(Vec::from_iter(error.map(|it| diagnostics::file_error(it.text))));
        return Reports { own, included: Vec::new() };
    }
    let own = Report::new(diagnostics::of(session, file));
    let included = diagnostics::of_closed_includes(session, file).into_iter();
    let included = included.map(|(uri, items)| (uri, Report::new(items))).collect();
    if !session.config.needs_pushed_diagnostics() {
        session.publish_includes(file, Vec::new());
    }
    session.workspace.release(file);
    Reports { own, included }
}

fn full(
    uri: Url,
    version: Option<i64>,
    full_document_diagnostic_report: FullDocumentDiagnosticReport,
) -> WorkspaceDocumentDiagnosticReport {
    WorkspaceFullDocumentDiagnosticReport { uri, version, full_document_diagnostic_report }.into()
}
