//! Code actions, and the commands that stand for them in a client without code action literals.

use blockscope_analysis::{File, codes};
use blockscope_ide as ide;
use blockscope_tree::format::Style;
use serde::Deserialize;
use serde_json::json;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::{diagnostics, request_failed, workspace_edit};
use crate::places::DocumentEdits;
use crate::session::{Session, Snapshot};
use crate::workspace::Document;

/// The command that makes the change in its arguments, one for each document.
pub(crate) const APPLY: &str = "blockscope.applyAction";

/// A code action, and the edits that have yet to be attached to it.
type Action = (CodeAction, Vec<DocumentEdits>);

pub(crate) fn code_actions(
    session: &mut Session,
    params: CodeActionParams,
) -> Option<CodeActionResponse> {
    let file = session.workspace.find(&params.text_document.uri)?;
    let (document, is_fragment) =
        (session.workspace.document_of(file), session.workspace.is_fragment(file));
    let is_wanted = |kind: CodeActionKind| {
        let covers = |wanted: &CodeActionKind| kind.as_str().starts_with(wanted.as_str());
        params.context.only.as_ref().is_none_or(|only| only.iter().any(covers))
    };
    let mut actions = Vec::new();
    if is_wanted(CodeActionKind::QUICKFIX) && !is_fragment {
        actions.extend(quick_fixes(session, document, params.range));
    }
    // A conversion applies at any position, so offering it automatically would keep the editor's
    // light bulb on all the time.
    let is_explicit = params.context.trigger_kind != Some(CodeActionTriggerKind::AUTOMATIC);
    if is_wanted(CodeActionKind::REFACTOR_REWRITE) && is_explicit {
        let snapshot = session.snapshot();
        let styles = ide::conversion_styles(&snapshot.db, file);
        actions.extend(styles.into_iter().map(|style| conversion(&snapshot, file, style)));
    }
    Some(actions.into_iter().filter_map(|action| for_client(session, action)).collect())
}

fn for_client(session: &Session, (mut action, edits): Action) -> Option<CodeActionOrCommand> {
    let client = &session.config;
    if action.disabled.is_some() {
        let is_shown = client.supports_action_literals()
            && client.supports("/textDocument/codeAction/disabledSupport");
        return is_shown.then(|| action.into());
    }
    if client.supports_action_literals() {
        action.edit = Some(workspace_edit(session, edits));
        return Some(action.into());
    }
    let arguments = edits.iter().map(|it| json!(it)).collect();
    let command = Command::new(action.title, APPLY.to_owned(), Some(arguments));
    client.supports("/workspace/applyEdit").then(|| command.into())
}

pub(crate) fn edit_of_command(
    session: &mut Session,
    params: ExecuteCommandParams,
) -> Result<WorkspaceEdit> {
    if params.command != APPLY {
        return Err(Error::invalid_params(format!("there is no command `{}`", params.command)));
    }
    let changes = params.arguments.iter().map(|it| DocumentEdits::deserialize(it).ok());
    let changes =
        changes.collect::<Option<Vec<_>>>().filter(|it| !it.is_empty()).ok_or_else(|| {
            Error::invalid_params(format!("`{APPLY}` needs the argument that its code action had"))
        })?;
    if !session.config.supports("/workspace/applyEdit") {
        return Err(request_failed("the editor does not let the server change files"));
    }
    let is_current = |change: &DocumentEdits| {
        let file = session.workspace.find(&change.uri);
        file.is_some_and(|file| session.workspace.state(file).version == change.version)
    };
    match changes.iter().all(is_current) {
        true => Ok(workspace_edit(session, changes)),
        false => Err(request_failed(
            "the file has changed since this action was offered; ask for it again",
        )),
    }
}

fn quick_fixes(session: &mut Session, document: Document, range: Range) -> Vec<Action> {
    let file = document.file;
    let found = session.diagnostics(file);
    let has_unknown_name = found.iter().any(|it| it.code == codes::UNDECLARED_NAME);
    let units = if has_unknown_name { session.workspace.available_units(file) } else { Vec::new() };
    let snapshot = session.snapshot();
    let view = snapshot.view(document);
    let supports_preferred = snapshot.supports("/textDocument/codeAction/isPreferredSupport");
    let convert = |fix: ide::Action<'_>| {
        let action = CodeAction {
            title: fix.title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: fix.diagnostic.map(|it| vec![diagnostics::convert(&snapshot, &view, it)]),
            is_preferred: (fix.is_preferred && supports_preferred).then_some(true),
            ..CodeAction::default()
        };
        Some((action, snapshot.edits([(file, fix.edits)])?))
    };
    ide::actions(&snapshot.db, file, view.text_range(range), &found, &units)
        .into_iter()
        .filter(|fix| fix.diagnostic.is_none_or(|it| view.contains(it.range)))
        .filter_map(convert)
        .collect()
}

fn conversion(snapshot: &Snapshot<'_>, file: File, style: Style) -> Action {
    let edits = ide::conversion(&snapshot.db, file, style);
    let action = CodeAction {
        title: format!("Convert to the {} spelling", style.name()),
        kind: Some(CodeActionKind::REFACTOR_REWRITE),
        disabled: edits.as_ref().err().map(|it| CodeActionDisabled { reason: it.to_string() }),
        ..CodeAction::default()
    };
    (action, edits.ok().and_then(|it| snapshot.edits([(file, it)])).unwrap_or_default())
}
