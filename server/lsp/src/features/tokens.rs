//! Semantic tokens: full, for a range, or as a delta.

use blockscope_analysis::File;
use blockscope_ide::{self as ide, Modifier, NameKind, TokenKind};
use blockscope_ir::TextRange;
use tower_lsp::lsp_types::*;

use crate::session::{Session, Snapshot};
use crate::workspace::Document;

const TYPES: [&str; 13] = [
    "keyword",
    "comment",
    "macro",
    "string",
    "number",
    "function",
    "parameter",
    "variable",
    "enumMember",
    "type",
    "property",
    "label",
    "namespace",
];

/// How many numbers of the protocol's list one token takes.
const INTEGERS_PER_TOKEN: u32 = 5;

fn type_name(kind: TokenKind) -> &'static str {
    match kind {
        TokenKind::Keyword => "keyword",
        TokenKind::Comment | TokenKind::Inactive => "comment",
        TokenKind::Directive => "macro",
        TokenKind::String => "string",
        TokenKind::Number => "number",
        TokenKind::Name(NameKind::Program | NameKind::Procedure | NameKind::Method) => "function",
        TokenKind::Name(NameKind::Parameter) => "parameter",
        TokenKind::Name(NameKind::Variable | NameKind::Array | NameKind::Constant) => "variable",
        TokenKind::Name(NameKind::EnumerationMember) => "enumMember",
        TokenKind::Name(NameKind::Type | NameKind::Class) => "type",
        TokenKind::Name(NameKind::Field | NameKind::Property) => "property",
        TokenKind::Name(NameKind::Unit) => "namespace",
        TokenKind::Name(NameKind::Label) => "label",
    }
}

fn modifier_name(modifier: Modifier) -> &'static str {
    match modifier {
        Modifier::Declaration => "declaration",
        Modifier::Assigned => "modification",
        Modifier::ReadOnly => "readonly",
        Modifier::Builtin => "defaultLibrary",
        Modifier::NonLocal => "nonLocal",
        Modifier::ByName => "byName",
        Modifier::ByReference => "byReference",
        Modifier::Own => "own",
    }
}

pub(crate) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(SemanticTokenType::new).into(),
        token_modifiers: Modifier::ALL.map(modifier_name).map(SemanticTokenModifier::new).into(),
    }
}

pub(crate) fn range(
    session: &mut Session,
    params: SemanticTokensRangeParams,
) -> Option<SemanticTokensRangeResult> {
    let document = session.document(&params.text_document.uri)?;
    let snapshot = session.snapshot();
    let data = encode_tokens(&snapshot, document, snapshot.view(document).text_range(params.range));
    Some(SemanticTokens { result_id: None, data }.into())
}

pub(crate) fn full(
    session: &mut Session,
    params: SemanticTokensParams,
) -> Option<SemanticTokensResult> {
    let file = session.workspace.find(&params.text_document.uri)?;
    Some(full_tokens(session, file).into())
}

pub(crate) fn delta(
    session: &mut Session,
    params: SemanticTokensDeltaParams,
) -> Option<SemanticTokensFullDeltaResult> {
    let file = session.workspace.find(&params.text_document.uri)?;
    let sent = session.sent_tokens.remove(&file);
    let new = full_tokens(session, file);
    let Some((_, old)) = sent.filter(|(id, _)| id.to_string() == params.previous_result_id) else {
        return Some(new.into());
    };
    let is_same = |(left, right): &(&SemanticToken, &SemanticToken)| left == right;
    let common_prefix = old.iter().zip(&new.data).take_while(is_same).count();
    let (removed, added) = (&old[common_prefix..], &new.data[common_prefix..]);
    let common_suffix = removed.iter().rev().zip(added.iter().rev()).take_while(is_same).count();
    let edit = SemanticTokensEdit {
        start: common_prefix as u32 * INTEGERS_PER_TOKEN,
        delete_count: (removed.len() - common_suffix) as u32 * INTEGERS_PER_TOKEN,
        data: Some(added[..added.len() - common_suffix].to_vec()),
    };
    let edits = if removed == added { Vec::new() } else { vec![edit] };
    Some(SemanticTokensDelta { result_id: new.result_id, edits }.into())
}

fn full_tokens(session: &mut Session, file: File) -> SemanticTokens {
    let data = {
        let snapshot = session.snapshot();
        let document = session.workspace.document_of(file);
        encode_tokens(&snapshot, document, snapshot.view(document).part.extent())
    };
    let id = session.workspace.revision();
    session.sent_tokens.insert(file, (id, data.clone()));
    SemanticTokens { result_id: Some(id.to_string()), data }
}

fn encode_tokens(
    snapshot: &Snapshot<'_>,
    document: Document,
    range: TextRange,
) -> Vec<SemanticToken> {
    let view = snapshot.view(document);
    let (mut data, mut last) = (Vec::new(), Position::default());
    let is_written = |it: &ide::Token| {
        view.part.exactly_written(TextRange::at(it.range.start(), 1.into())).is_some()
    };
    for token in ide::tokens(&snapshot.db, document.file, range).into_iter().filter(is_written) {
        let token_type =
            TYPES.iter().position(|&it| it == type_name(token.kind)).unwrap_or(0) as u32;
        let Range { start: first, end } = view.range(token.range);
        // Few clients take a token that spans lines.
        for line in first.line..=end.line {
            let start = if line == first.line { first } else { Position::new(line, 0) };
            let stop = match line == end.line {
                true => end.character,
                false => snapshot.session.config.unit.measure(view.part.file().line(line)),
            };
            if stop > start.character {
                let delta_line = start.line - last.line;
                data.push(SemanticToken {
                    delta_line,
                    delta_start: start.character - if delta_line == 0 { last.character } else { 0 },
                    length: stop - start.character,
                    token_type,
                    token_modifiers_bitset: token.modifiers.into(),
                });
                last = start;
            }
        }
    }
    data
}
