//! What the client can do, and what its user has asked for.

use blockscope_ide::HintOptions;
use blockscope_ir::ColumnUnit;
use serde_json::Value;
use tower_lsp::lsp_types::{InitializeParams, MarkupContent, MarkupKind, PositionEncodingKind};

/// The section of the editor's settings that is ours.
pub(crate) const SECTION: &str = "blockscope";

const ENCODINGS: [(PositionEncodingKind, ColumnUnit); 3] = [
    (PositionEncodingKind::UTF16, ColumnUnit::Utf16),
    (PositionEncodingKind::UTF8, ColumnUnit::Bytes),
    (PositionEncodingKind::UTF32, ColumnUnit::Characters),
];

pub(crate) struct Preferences {
    /// The client's capabilities, as JSON: a path reads better than a chain of six options.
    capabilities: Value,
    pub(crate) encoding: PositionEncodingKind,
    pub(crate) unit: ColumnUnit,
    pub(crate) hints: HintOptions,
    /// The commands that the client has said it carries out.
    commands: Vec<Value>,
}

impl Preferences {
    pub(crate) fn new(params: &InitializeParams) -> Preferences {
        let general = params.capabilities.general.iter();
        let mut offered = general.flat_map(|it| it.position_encodings.iter().flatten());
        let known = offered.find_map(|name| ENCODINGS.into_iter().find(|(it, _)| it == name));
        let [default, ..] = ENCODINGS;
        let (encoding, unit) = known.unwrap_or(default);
        let options = params.initialization_options.as_ref().unwrap_or(&Value::Null);
        let mut preferences = Preferences {
            capabilities: serde_json::to_value(&params.capabilities).unwrap_or_default(),
            encoding,
            unit,
            hints: HintOptions::default(),
            commands: options["commands"].as_array().cloned().unwrap_or_default(),
        };
        preferences.configure(options.get(SECTION).unwrap_or(options));
        preferences
    }

    /// Takes what our section of the settings says. What it leaves out stays as it is.
    pub(crate) fn configure(&mut self, section: &Value) {
        let hints = &mut self.hints;
        for (key, switch) in [
            ("blockNumbers", &mut hints.block_numbers),
            ("endNames", &mut hints.end_names),
            ("staticLinks", &mut hints.static_links),
            ("parameterNames", &mut hints.parameter_names),
            ("passingModes", &mut hints.passing_modes),
        ] {
            *switch = section["inlayHints"][key].as_bool().unwrap_or(*switch);
        }
    }

    /// Whether the capability at a JSON pointer is present, and not `false`.
    pub(crate) fn supports(&self, capability: &str) -> bool {
        !matches!(
            self.capabilities.pointer(capability),
            None | Some(Value::Null | Value::Bool(false))
        )
    }

    pub(crate) fn has_command(&self, command: &str) -> bool {
        self.commands.iter().any(|it| it == command)
    }

    /// Markdown, or plain text for a client whose list of formats at `capability` lacks it.
    pub(crate) fn markup(&self, capability: &str, markdown: String) -> MarkupContent {
        let formats = self.capabilities.pointer(capability).and_then(Value::as_array);
        if formats.is_none_or(|formats| formats.iter().any(|it| it == "markdown")) {
            return MarkupContent { kind: MarkupKind::Markdown, value: markdown };
        }
        let mut characters = markdown.chars();
        let unescaped = std::iter::from_fn(|| match characters.next()? {
            '\\' => characters.next(),
            other => Some(other),
        });
        MarkupContent { kind: MarkupKind::PlainText, value: unescaped.collect() }
    }
}
