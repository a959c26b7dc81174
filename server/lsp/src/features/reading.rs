//! Hover, inlay hints, inline values, code lenses, folding ranges and selection ranges.

use std::cmp::Reverse;

use blockscope_ide::{self as ide, HintKind};
use blockscope_ir::TextRange;
use tower_lsp::lsp_types::*;

use crate::session::Session;
use crate::workspace::Document;

/// The commands of the lenses on a program, which the client carries out.
const LENSES: [(&str, &str); 2] = [("Run", "blockscope.run"), ("Debug", "blockscope.debug")];

const HOVER_FORMAT: &str = "/textDocument/hover/contentFormat";

/// Each wider selection is nested one deeper, and JSON readers limit nesting.
const SELECTION_LIMIT: usize = 64;

pub(crate) fn hover(session: &mut Session, params: HoverParams) -> Option<Hover> {
    let (file, offset) = session.locate(&params.text_document_position_params)?;
    let snapshot = session.snapshot();
    let hover = ide::hover(&snapshot.db, file, offset)?;
    let contents = session.config.markup(HOVER_FORMAT, hover.markdown);
    let range = Some(snapshot.location(file, hover.range).range);
    Some(Hover { contents: HoverContents::Markup(contents), range })
}

pub(crate) fn inlay_hints(
    session: &mut Session,
    params: InlayHintParams,
) -> Option<Vec<InlayHint>> {
    let document @ Document { file, .. } = session.document(&params.text_document.uri)?;
    let snapshot = session.snapshot();
    let view = snapshot.view(document);
    // Tooltips have no list of formats of their own.
    let markdown = |text| match session.config.documentation(HOVER_FORMAT, text) {
        Documentation::String(text) => InlayHintTooltip::String(text),
        Documentation::MarkupContent(content) => InlayHintTooltip::MarkupContent(content),
    };
    let convert = |hint: ide::Hint| {
        Some(InlayHint {
            position: view.exact_range(TextRange::empty(hint.offset))?.start,
            label: hint.label.into(),
            kind: (hint.kind == HintKind::Parameter).then_some(InlayHintKind::PARAMETER),
            tooltip: hint.tooltip.map(markdown),
            padding_left: Some(hint.kind == HintKind::Block),
            padding_right: Some(hint.kind == HintKind::Parameter),
            text_edits: None,
            data: None,
        })
    };
    let hints = ide::hints(&snapshot.db, file, view.text_range(params.range), session.config.hints);
    Some(hints.into_iter().filter_map(convert).collect())
}

pub(crate) fn inline_values(
    session: &mut Session,
    params: InlineValueParams,
) -> Option<Vec<InlineValue>> {
    let document @ Document { file, .. } = session.document(&params.text_document.uri)?;
    let snapshot = session.snapshot();
    let view = snapshot.view(document);
    let stopped = view.offset(params.context.stopped_location.start);
    let convert = |value: ide::InlineValue| {
        Some(InlineValue::VariableLookup(InlineValueVariableLookup {
            range: view.exact_range(value.range)?,
            variable_name: Some(value.name.into()),
            case_sensitive_lookup: value.is_case_sensitive,
        }))
    };
    let values = ide::inline_values(&snapshot.db, file, view.text_range(params.range), stopped);
    Some(values.into_iter().filter_map(convert).collect())
}

pub(crate) fn code_lenses(session: &mut Session, params: CodeLensParams) -> Option<Vec<CodeLens>> {
    let document @ Document { file, .. } = session.document(&params.text_document.uri)?;
    let snapshot = session.snapshot();
    // The commands would run an include file by itself.
    let (view, start) = (snapshot.view(document), ide::program_start(&snapshot.db, file)?);
    let range = (document.part == 0).then(|| view.range(start))?;
    let lens = |&(title, command): &(&str, &str)| {
        let arguments = Some(vec![view.uri.as_str().into()]);
        let command = Some(Command::new(title.to_owned(), command.to_owned(), arguments));
        CodeLens { range, command, data: None }
    };
    let known = LENSES.iter().filter(|(_, command)| session.config.has_command(command));
    Some(known.map(lens).collect())
}

pub(crate) fn folding_ranges(
    session: &mut Session,
    params: FoldingRangeParams,
) -> Option<Vec<FoldingRange>> {
    let document @ Document { file, .. } = session.document(&params.text_document.uri)?;
    let client = &session.config;
    let has_comments = client.value_set_contains(
        "/textDocument/foldingRange/foldingRangeKind",
        FoldingRangeKind::Comment,
    );
    let mut folds = ide::folds(&session.snapshot().db, file, document.part);
    if let Some(limit) = client.limit("/textDocument/foldingRange/rangeLimit") {
        folds.sort_by_key(|fold| Reverse(fold.last_line - fold.first_line));
        folds.truncate(limit);
        folds.sort_by_key(|fold| fold.first_line);
    }
    let convert = |fold: ide::Fold| FoldingRange {
        start_line: fold.first_line,
        end_line: fold.last_line,
        kind: (fold.is_comment && has_comments != Some(false)).then_some(FoldingRangeKind::Comment),
        ..FoldingRange::default()
    };
    Some(folds.into_iter().map(convert).collect())
}

pub(crate) fn selection_ranges(
    session: &mut Session,
    params: SelectionRangeParams,
) -> Option<Vec<SelectionRange>> {
    let document @ Document { file, .. } = session.document(&params.text_document.uri)?;
    let snapshot = session.snapshot();
    let view = snapshot.view(document);
    let selection = |position| {
        let ranges = ide::selections(&snapshot.db, file, view.offset(position));
        let mut ranges: Vec<_> =
            ranges.into_iter().take(SELECTION_LIMIT).map(|it| view.range(it)).collect();
        ranges.dedup();
        let outermost_first = ranges.into_iter().rev();
        let innermost = outermost_first.fold(None, |parent: Option<SelectionRange>, range| {
            Some(SelectionRange { range, parent: parent.map(Box::new) })
        });
        innermost.unwrap_or(SelectionRange { range: Range::new(position, position), parent: None })
    };
    Some(params.positions.into_iter().map(selection).collect())
}
