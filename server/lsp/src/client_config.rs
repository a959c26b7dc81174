//! The client's capabilities and the user's editor settings.

use blockscope_ide::HintOptions;
use blockscope_ir::ColumnUnit;
use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{Documentation, MarkupContent, MarkupKind, PositionEncodingKind};

use crate::markdown::plain_text;

/// The section of the editor's settings that is ours.
pub(crate) const SECTION: &str = "blockscope";

const ENCODINGS: [(PositionEncodingKind, ColumnUnit); 3] = [
    (PositionEncodingKind::UTF16, ColumnUnit::Utf16),
    (PositionEncodingKind::UTF8, ColumnUnit::Bytes),
    (PositionEncodingKind::UTF32, ColumnUnit::Characters),
];

#[derive(Clone)]
pub(crate) struct ClientConfig {
    /// The client's capabilities, as it sent them, so that one unreadable part loses no other.
    capabilities: Value,
    pub(crate) encoding: PositionEncodingKind,
    pub(crate) unit: ColumnUnit,
    pub(crate) hints: HintOptions,
    /// The commands that the client implements.
    commands: Vec<Value>,
}

impl ClientConfig {
    pub(crate) fn new(capabilities: Value, options: &Value) -> ClientConfig {
        let mut offered =
            capabilities["general"]["positionEncodings"].as_array().into_iter().flatten();
        let known =
            offered.find_map(|name| ENCODINGS.into_iter().find(|(it, _)| name == it.as_str()));
        let [default, ..] = ENCODINGS;
        let (encoding, unit) = known.unwrap_or(default);
        let mut config = ClientConfig {
            capabilities,
            encoding,
            unit,
            hints: HintOptions::default(),
            commands: options["commands"].as_array().cloned().unwrap_or_default(),
        };
        config.configure(options.get(SECTION).unwrap_or(options));
        config
    }

    /// Applies our section of the settings. Missing keys keep their values.
    pub(crate) fn configure(&mut self, section: &Value) {
        let hints = &mut self.hints;
        for (key, is_enabled) in [
            ("blockNumbers", &mut hints.block_numbers),
            ("endNames", &mut hints.end_names),
            ("staticLinks", &mut hints.static_links),
            ("parameterNames", &mut hints.parameter_names),
            ("passingModes", &mut hints.passing_modes),
        ] {
            *is_enabled = section["inlayHints"][key].as_bool().unwrap_or(*is_enabled);
        }
    }

    /// Whether the capability at a JSON pointer is `true` or an object. Lua writes an empty object
    /// as a list.
    pub(crate) fn supports(&self, capability: &str) -> bool {
        matches!(
            self.capabilities.pointer(capability),
            Some(Value::Bool(true) | Value::Object(_) | Value::Array(_))
        )
    }

    /// Whether the `valueSet` of a capability holds a value, if the client has sent one.
    pub(crate) fn value_set_contains(
        &self,
        capability: &str,
        value: impl Serialize,
    ) -> Option<bool> {
        Some(self.capabilities.pointer(capability)?["valueSet"].as_array()?.contains(&json!(value)))
    }

    pub(crate) fn limit(&self, capability: &str) -> Option<usize> {
        self.capabilities.pointer(capability)?.as_u64()?.try_into().ok()
    }

    /// True also for a client that can pull diagnostics but cannot be asked to refresh them,
    /// because it would keep a stale error after a library is fixed.
    pub(crate) fn needs_pushed_diagnostics(&self) -> bool {
        !self.supports("/textDocument/diagnostic")
            || !self.supports("/workspace/diagnostics/refreshSupport")
    }

    pub(crate) fn supports_action_literals(&self) -> bool {
        self.supports("/textDocument/codeAction/codeActionLiteralSupport")
    }

    pub(crate) fn can_rename_files(&self) -> bool {
        let operations = self.capabilities.pointer("/workspace/workspaceEdit/resourceOperations");
        operations.and_then(Value::as_array).is_some_and(|it| it.contains(&json!("rename")))
    }

    pub(crate) fn has_command(&self, command: &str) -> bool {
        self.commands.iter().any(|it| it == command)
    }

    /// Markdown if the client's list of formats at `capability` prefers it, or else plain text.
    pub(crate) fn markup(&self, capability: &str, markdown: String) -> MarkupContent {
        let formats = self.capabilities.pointer(capability).and_then(Value::as_array);
        let preferred =
            formats.into_iter().flatten().find(|&it| it == "markdown" || it == "plaintext");
        match preferred.is_some_and(|it| it == "markdown") {
            true => MarkupContent { kind: MarkupKind::Markdown, value: markdown },
            false => MarkupContent { kind: MarkupKind::PlainText, value: plain_text(&markdown) },
        }
    }

    /// Like [`Self::markup`], with plain text as the bare string that every client takes.
    pub(crate) fn documentation(&self, capability: &str, markdown: String) -> Documentation {
        match self.markup(capability, markdown) {
            MarkupContent { kind: MarkupKind::PlainText, value } => Documentation::String(value),
            content => Documentation::MarkupContent(content),
        }
    }
}
