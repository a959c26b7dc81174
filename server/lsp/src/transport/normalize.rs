//! Normalizes the parameters that real clients send, so that tower-lsp can deserialize them, and adds
//! what it cannot serialize.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Response;
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, DidOpenTextDocumentParams, Url};

pub(super) fn params(method: &str, params: &mut Option<Value>) {
    match (method, params.as_mut()) {
        ("shutdown", _) => *params = None,
        ("initialized", _) => *params = Some(json!({})),
        ("initialize", Some(params)) if params.is_object() => *params = initialize_params(params),
        (_, Some(params)) if method.starts_with("textDocument/") => clamp_positions(params),
        _ => {}
    }
}

/// Keeps what the server uses. lsp-types fails on any value that it does not know, so the
/// capabilities pass through it unread, as `experimental`.
fn initialize_params(params: &Value) -> Value {
    let uri = |value: &Value| Url::deserialize(value).ok();
    let root =
        uri(&params["rootUri"]).or_else(|| Url::from_file_path(params["rootPath"].as_str()?).ok());
    let listed = params["workspaceFolders"].as_array().into_iter().flatten();
    let mut folders: Vec<_> = listed.filter_map(|folder| uri(&folder["uri"])).collect();
    if folders.is_empty() {
        folders.extend(root);
    }
    json!({
        "capabilities": {"experimental": params["capabilities"]},
        "initializationOptions": params["initializationOptions"],
        "workspaceFolders": Vec::from_iter(folders.iter().map(|it| json!({"uri": it, "name": ""}))),
    })
}

/// lsp-types has no field for this capability.
pub(super) fn initialize_result(response: Response) -> Response {
    let (id, mut result) = response.into_parts();
    if let Ok(result) = &mut result {
        result["capabilities"]["typeHierarchyProvider"] = true.into();
    }
    Response::from_parts(id, result)
}

/// Clamps positions to `u32`. A client may use its own largest number to mean "the end".
fn clamp_positions(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(clamp_positions),
        Value::Object(fields) => {
            for (key, field) in fields {
                match field.as_f64() {
                    // The cast saturates.
                    Some(number) if key == "line" || key == "character" => {
                        *field = (number as u32).into();
                    }
                    _ => clamp_positions(field),
                }
            }
        }
        _ => {}
    }
}

/// A warning for a malformed `didOpen` or `didChange`, which tower-lsp would drop silently.
pub(super) fn dropped_text_warning(method: &str, params: Option<&Value>) -> Option<String> {
    let params = params.unwrap_or(&Value::Null);
    let error = match method {
        "textDocument/didOpen" => DidOpenTextDocumentParams::deserialize(params).err(),
        "textDocument/didChange" => DidChangeTextDocumentParams::deserialize(params).err(),
        _ => None,
    }?;
    Some(format!(
        "cannot read the editor's `{method}` ({error}), so answers about this file may be wrong \
         until it is opened again"
    ))
}
