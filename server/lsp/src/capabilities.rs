//! What the server announces and registers.

use blockscope_project::SETTINGS_FILE;
use blockscope_tree::Language;
use serde_json::json;
use tower_lsp::lsp_types::*;

use crate::client_config::ClientConfig;
use crate::features::{actions, tokens};

pub(crate) fn server_capabilities(client: &ClientConfig) -> ServerCapabilities {
    let characters = |list: &[&str]| Some(list.iter().map(|&it| it.to_owned()).collect());
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    let diagnostics = DiagnosticOptions {
        inter_file_dependencies: true,
        workspace_diagnostics: true,
        ..Default::default()
    };
    // Neovim would show what it pulls beside what is pushed to it.
    let would_get_both =
        client.supports("/textDocument/diagnostic") && client.needs_pushed_diagnostics();
    let actions = CodeActionOptions {
        code_action_kinds: Some(vec![CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE]),
        ..Default::default()
    };
    let commands =
        ExecuteCommandOptions { commands: vec![actions::APPLY.to_owned()], ..Default::default() };
    let has_literals = client.supports_action_literals();
    let rename = match client.supports("/textDocument/rename/prepareSupport") {
        true => OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        }),
        false => OneOf::Left(true),
    };
    let tokens = SemanticTokensOptions {
        legend: tokens::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Delta { delta: Some(true) }),
        ..Default::default()
    };
    let folders = WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(OneOf::Left(true)),
    };
    ServerCapabilities {
        position_encoding: Some(client.encoding.clone()),
        text_document_sync: Some(sync.into()),
        diagnostic_provider: (!would_get_both)
            .then_some(DiagnosticServerCapabilities::Options(diagnostics)),
        hover_provider: Some(true.into()),
        declaration_provider: Some(DeclarationCapability::Simple(true)),
        definition_provider: Some(OneOf::Left(true)),
        implementation_provider: Some(true.into()),
        type_definition_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        call_hierarchy_provider: Some(true.into()),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        inline_value_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        document_range_formatting_provider: Some(OneOf::Left(true)),
        document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
            first_trigger_character: "\n".to_owned(),
            more_trigger_character: characters(&[";", "}"]),
        }),
        code_action_provider: Some(if has_literals { actions.into() } else { true.into() }),
        execute_command_provider: (!has_literals).then_some(commands),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        semantic_tokens_provider: Some(tokens.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: characters(&["."]),
            ..Default::default()
        }),
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: characters(&["(", ","]),
            retrigger_characters: characters(&[")"]),
            ..Default::default()
        }),
        rename_provider: Some(rename),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(folders),
            file_operations: Some(WorkspaceFileOperationsServerCapabilities {
                will_rename: Some(unit_files()),
                ..Default::default()
            }),
        }),
        ..Default::default()
    }
}

fn unit_files() -> FileOperationRegistrationOptions {
    let pattern = FileOperationPattern {
        glob: "**/*.{pas,pp,p}".to_owned(),
        matches: Some(FileOperationPatternKind::File),
        options: Some(FileOperationPatternOptions { ignore_case: Some(true) }),
    };
    let filter = FileOperationFilter { scheme: Some("file".to_owned()), pattern };
    FileOperationRegistrationOptions { filters: vec![filter] }
}

/// Settings and source files.
pub(crate) fn watched_files() -> Registration {
    let extensions = Language::ALL.map(|it| [it.extensions(), it.shared_extensions()].concat());
    let extensions = extensions.concat().join(",");
    // Files from DOS have names in upper case.
    let sources = format!("**/*.{{{extensions},{}}}", extensions.to_uppercase());
    let watchers = [format!("**/{SETTINGS_FILE}"), sources].map(|it| json!({ "globPattern": it }));
    Registration {
        id: "files".to_owned(),
        method: "workspace/didChangeWatchedFiles".to_owned(),
        register_options: Some(json!({ "watchers": watchers })),
    }
}
