//! Every request that can be made about a document, for the tests that make them all.

use serde_json::{Value, json};

use crate::client::*;

pub(crate) type Request = (&'static str, Value);

pub(crate) fn about_document(uri: &str) -> Vec<Request> {
    let everything = json!({"range": range((0, 0), (1 << 20, 0))});
    let options = json!({"options": {"tabSize": 2, "insertSpaces": true}});
    vec![
        ("textDocument/diagnostic", document(uri)),
        ("textDocument/documentSymbol", document(uri)),
        ("textDocument/foldingRange", document(uri)),
        ("textDocument/codeLens", document(uri)),
        ("textDocument/semanticTokens/range", merged(document(uri), everything.clone())),
        ("textDocument/inlayHint", merged(document(uri), everything.clone())),
        ("textDocument/formatting", merged(document(uri), options.clone())),
        (
            "textDocument/rangeFormatting",
            merged(merged(document(uri), options), everything.clone()),
        ),
        (
            "textDocument/codeAction",
            merged(merged(document(uri), everything), json!({"context": {"diagnostics": []}})),
        ),
    ]
}

pub(crate) fn about_position(uri: &str, (line, column): (usize, usize)) -> Vec<Request> {
    let (here, spot) = (at(uri, line, column), range((line, column), (line, column)));
    let with = |more| merged(here.clone(), more);
    let item = json!({"item": {"name": "", "kind": 12, "uri": uri, "range": spot, "selectionRange": spot}});
    let stop = json!({"range": range((0, 0), (line + 1, 0)), "context": {"frameId": 1, "stoppedLocation": spot}});
    let plain = [
        "textDocument/hover",
        "textDocument/declaration",
        "textDocument/definition",
        "textDocument/typeDefinition",
        "textDocument/documentHighlight",
        "textDocument/completion",
        "textDocument/signatureHelp",
        "textDocument/prepareRename",
        "textDocument/prepareCallHierarchy",
        "textDocument/prepareTypeHierarchy",
    ];
    let mut requests: Vec<_> = plain.map(|method| (method, here.clone())).into();
    requests.extend([
        ("textDocument/references", with(json!({"context": {"includeDeclaration": true}}))),
        (
            "textDocument/onTypeFormatting",
            with(json!({"ch": "\n", "options": {"tabSize": 2, "insertSpaces": true}})),
        ),
        ("textDocument/rename", with(json!({"newName": "n"}))),
        ("textDocument/selectionRange", with(json!({"positions": [position(line, column)]}))),
        (
            "textDocument/codeAction",
            with(json!({"range": spot, "context": {"diagnostics": [], "triggerKind": 2}})),
        ),
        ("textDocument/inlineValue", with(stop)),
        ("callHierarchy/incomingCalls", item.clone()),
        ("typeHierarchy/supertypes", item.clone()),
        ("typeHierarchy/subtypes", item.clone()),
        ("callHierarchy/outgoingCalls", item),
    ]);
    requests
}

/// A client that is shown every hint.
pub(crate) fn client() -> Client {
    let hints = json!({"inlayHints": {"staticLinks": true, "parameterNames": true}});
    Client::with(json!({"capabilities": capable(), "initializationOptions": hints}))
}

/// The results, or the messages of declined requests. Any other error fails the test.
pub(crate) fn answers(client: &mut Client, requests: &[Request], text: &str) -> Vec<Value> {
    let ids: Vec<_> =
        requests.iter().map(|(method, params)| client.start(method, params.clone())).collect();
    let answer = |(id, (method, params)): (i64, &Request)| {
        let mut response = client.response(id);
        let error = response["error"].take();
        assert!(error.is_null() || error["code"] == -32803, "{method} {params}: {error}\n{text}");
        json!([response["result"].take(), error])
    };
    ids.into_iter().zip(requests).map(answer).collect()
}

/// The line and UTF-16 column of an offset, computed independently of the server.
pub(crate) fn place(text: &str, offset: usize) -> (usize, usize) {
    let before = text[..offset].replace("\r\n", "\n");
    let lines: Vec<_> = before.split(['\n', '\r']).collect();
    (lines.len() - 1, lines[lines.len() - 1].encode_utf16().count())
}

/// An offset between two characters, but not inside a CRLF.
pub(crate) fn boundary(text: &str, offset: usize) -> usize {
    let offset = text.floor_char_boundary(offset);
    offset - usize::from(text[..offset].ends_with('\r') && text[offset..].starts_with('\n'))
}
