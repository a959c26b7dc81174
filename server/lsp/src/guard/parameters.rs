//! Taking what clients really send to what tower-lsp accepts.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, DidOpenTextDocumentParams};

pub(super) fn mend(method: &str, params: &mut Option<Value>) {
    match (method, params.as_mut()) {
        ("shutdown", _) => *params = None,
        ("initialized", _) => *params = Some(json!({})),
        ("initialize", Some(params)) => {
            // lsp-types has this capability under the wrong name.
            if let Some(Value::Object(workspace)) = params.pointer_mut("/capabilities/workspace")
                && let Some(diagnostics) = workspace.remove("diagnostics")
            {
                workspace.insert("diagnostic".to_owned(), diagnostics);
            }
        }
        (_, Some(params)) if method.starts_with("textDocument/") => clamp_positions(params),
        _ => {}
    }
}

/// A client may say "to the end" with the largest number of its own language.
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

/// What to tell the user of a text or an edit that tower-lsp would drop in silence.
pub(super) fn lost_text(method: &str, params: Option<&Value>) -> Option<String> {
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
