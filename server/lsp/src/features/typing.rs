//! Completion and signature help.

use blockscope_ide::{self as ide, CompletionKind, NameKind};
use blockscope_ir::TextRange;
use tower_lsp::lsp_types::*;

use crate::client_config::ClientConfig;
use crate::session::Session;

pub(crate) fn completion(
    session: &mut Session,
    params: CompletionParams,
) -> Option<CompletionResponse> {
    let (file, offset) = session.locate(&params.text_document_position)?;
    let units = session.workspace.available_units(file);
    let snapshot = session.snapshot();
    let view = snapshot.view_at(file, TextRange::empty(offset));
    let client = &session.config;
    let help = |text: &str| {
        client.documentation(
            "/textDocument/completion/completionItem/documentationFormat",
            text.to_owned(),
        )
    };
    let has_snippets = snapshot.supports("/textDocument/completion/completionItem/snippetSupport");
    let has_details =
        snapshot.supports("/textDocument/completion/completionItem/labelDetailsSupport");
    let convert = |(rank, item): (usize, ide::Completion)| {
        let format = item.snippet.as_ref().map(|_| InsertTextFormat::SNIPPET);
        let text = item.snippet.unwrap_or_else(|| item.label.clone());
        let origin = item.origin.filter(|_| has_details);
        CompletionItem {
            label: item.label,
            label_details: origin
                .map(|it| CompletionItemLabelDetails { detail: None, description: Some(it) }),
            kind: Some(kind(item.kind, client)),
            detail: item.detail,
            documentation: item.help.map(help),
            sort_text: Some(format!("{rank:04}")),
            filter_text: item.filter,
            insert_text_format: format,
            text_edit: Some(TextEdit::new(view.range(item.range), text).into()),
            additional_text_edits: Some(view.own_edits(item.additional_edits))
                .filter(|it| !it.is_empty()),
            ..CompletionItem::default()
        }
    };
    let ide::Completions { items, is_incomplete, follows_dot } =
        ide::completions(&snapshot.db, file, offset, &units);
    // The dot that brings up fields also occurs in numbers, in ranges and after the last `end`.
    let is_after_dot = params.context.is_some_and(|it| it.trigger_character.is_some());
    let usable = items.into_iter().filter(|item| match is_after_dot {
        true => follows_dot,
        false => has_snippets || item.snippet.is_none(),
    });
    // In an include file, the `uses` clause is in another document, which an item cannot change.
    let usable = usable
        .filter(|item| item.additional_edits.iter().all(|it| view.exact_range(it.0).is_some()));
    Some(CompletionList { is_incomplete, items: usable.enumerate().map(convert).collect() }.into())
}

fn kind(kind: CompletionKind, client: &ClientConfig) -> CompletionItemKind {
    // The protocol's first version has the kinds up to `REFERENCE`.
    let with_fallback = |newer, older| match client
        .value_set_contains("/textDocument/completion/completionItemKind", newer)
    {
        Some(true) => newer,
        _ => older,
    };
    match kind {
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        CompletionKind::Snippet => CompletionItemKind::SNIPPET,
        CompletionKind::Name(name) => match name {
            NameKind::Program | NameKind::Unit => CompletionItemKind::MODULE,
            NameKind::Procedure => CompletionItemKind::FUNCTION,
            NameKind::Parameter | NameKind::Variable | NameKind::Array => {
                CompletionItemKind::VARIABLE
            }
            NameKind::Constant => {
                with_fallback(CompletionItemKind::CONSTANT, CompletionItemKind::VALUE)
            }
            NameKind::EnumerationMember => {
                with_fallback(CompletionItemKind::ENUM_MEMBER, CompletionItemKind::VALUE)
            }
            NameKind::Type => with_fallback(CompletionItemKind::STRUCT, CompletionItemKind::CLASS),
            NameKind::Class => CompletionItemKind::CLASS,
            NameKind::Method => CompletionItemKind::METHOD,
            NameKind::Property => CompletionItemKind::PROPERTY,
            NameKind::Field => CompletionItemKind::FIELD,
            NameKind::Label => CompletionItemKind::REFERENCE,
        },
    }
}

pub(crate) fn signature_help(
    session: &mut Session,
    params: SignatureHelpParams,
) -> Option<SignatureHelp> {
    const INFORMATION: &str = "/textDocument/signatureHelp/signatureInformation";
    let (file, offset) = session.locate(&params.text_document_position_params)?;
    let help = ide::signature_help(&session.snapshot().db, file, offset)?;
    let config = &session.config;
    let has_offsets =
        config.supports(&format!("{INFORMATION}/parameterInformation/labelOffsetSupport"));
    let markup = |text| config.documentation(&format!("{INFORMATION}/documentationFormat"), text);
    let column = |end| config.unit.measure(&help.label[..end]);
    let parameters = help.parameters.into_iter().map(|it| ParameterInformation {
        label: match has_offsets {
            true => ParameterLabel::LabelOffsets([column(it.range.start), column(it.range.end)]),
            false => ParameterLabel::Simple(help.label[it.range].to_owned()),
        },
        documentation: it.documentation.map(markup),
    });
    let signature = SignatureInformation {
        parameters: Some(parameters.collect()),
        documentation: help.documentation.map(markup),
        label: help.label,
        active_parameter: None,
    };
    let active_parameter = Some(help.active as u32);
    Some(SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter })
}
