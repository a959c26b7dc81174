//! Completion in the debug console: commands, views, names in scope and fields.

use blockscope_analysis::{Binding, BuiltinKind, names_at};
use blockscope_ir::{ColumnUnit, DeclarationKind};
use blockscope_vm::inspect::Selector;
use blockscope_vm::inspect::snapshot::View;
use dap::requests::CompletionsArguments;
use dap::responses::CompletionsResponse;
use dap::types::{CompletionItem, CompletionItemType};
use rustc_hash::FxHashSet;

use super::console::COMMANDS;
use super::node::EvalPath;
use crate::error::Result;
use crate::session::Session;
use crate::wire::ResponseBody;

impl Session {
    pub(super) fn completions(&mut self, arguments: CompletionsArguments) -> Result<ResponseBody> {
        let line = arguments.line.map_or(0, |line| self.coordinates.line(line) as usize);
        let line = arguments.text.lines().nth(line).unwrap_or_default().encode_utf16();
        let typed: Vec<_> = line.take(self.coordinates.column(arguments.column) as usize).collect();
        let typed = String::from_utf16_lossy(&typed);
        let before = typed.trim_end_matches(|it: char| it.is_alphanumeric() || it == '_');
        let mut targets = match (before.trim(), before.strip_suffix('.')) {
            (":", _) => COMMANDS
                .iter()
                .map(|it| item(it.name, it.help, CompletionItemType::Keyword))
                .collect(),
            (":stack", _) => {
                View::ALL.map(|view| item(view.name(), "view", CompletionItemType::Keyword)).into()
            }
            (_, record) => {
                let path =
                    self.eval_path(arguments.frame_id, last_designator(record.unwrap_or("")))?;
                match record {
                    Some(_) => self.fields(&path).unwrap_or_default(),
                    None => self.visible_names(&path)?,
                }
            }
        };
        let word = typed[before.len()..].to_lowercase();
        targets.retain(|target: &CompletionItem| target.label.to_lowercase().starts_with(&word));
        let [start, length] =
            [before, &typed[before.len()..]].map(|it| i64::from(ColumnUnit::Utf16.measure(it)));
        for target in &mut targets {
            // nvim-dap reads `start` as a byte offset from 0. If it is left out, nvim-dap finds the
            // word itself.
            target.start = (!self.is_nvim_dap).then_some(start + self.coordinates.first_column);
            target.length = Some(length);
        }
        Ok(ResponseBody::new(CompletionsResponse { targets }))
    }

    fn fields(&mut self, record: &EvalPath) -> Result<Vec<CompletionItem>> {
        let debuggee = self.stopped()?;
        let watch = debuggee.watch(record.context(debuggee), &record.text, None)?;
        Ok(debuggee.timeline.evaluate(&watch, record.frame, |inspector, value| {
            let parts = inspector.parts(&value).into_iter();
            parts
                .filter(
                    |it| matches!(&it.selector, Selector::Suffix(text) if text.starts_with('.')),
                )
                .map(|it| {
                    let detail = inspector.type_name(&it.value).unwrap_or_default();
                    item(&it.name, &detail, CompletionItemType::Field)
                })
                .collect()
        })?)
    }

    /// Innermost first.
    fn visible_names(&mut self, path: &EvalPath) -> Result<Vec<CompletionItem>> {
        use CompletionItemType::{Field, Function, Value, Variable};
        let debuggee = self.stopped()?;
        let context = path.context(debuggee);
        let names = names_at(&debuggee.loaded.db, debuggee.file_of(context.block), context.offset);
        let mut seen = FxHashSet::default();
        let visible = names.iter().filter(|it| !it.name().is_empty() && seen.insert(it.name()));
        let describe = |binding: &Binding| {
            let (detail, kind) = match binding {
                Binding::Field { .. } => ("field", Field),
                Binding::Declared(it) | Binding::Member { member: it, .. } => match it.kind {
                    DeclarationKind::Type => return None,
                    DeclarationKind::Routine(_) => (&*it.description, Function),
                    _ => (&*it.description, if it.is_variable() { Variable } else { Value }),
                },
                Binding::Builtin(it) => match it.kind {
                    BuiltinKind::Type => return None,
                    BuiltinKind::Procedure | BuiltinKind::Function => (it.signature, Function),
                    BuiltinKind::Constant | BuiltinKind::Variable => (it.signature, Value),
                },
            };
            Some(item(binding.name(), detail, kind))
        };
        Ok(visible.filter_map(describe).collect())
    }
}

/// The variable that a text ends in, such as `list[i + 1]^.next`.
fn last_designator(text: &str) -> &str {
    let mut depth = 0;
    let is_part = |character: char| {
        depth += i32::from(character == ']') - i32::from(character == '[');
        depth > 0 || depth == 0 && (character.is_alphanumeric() || "_.^[".contains(character))
    };
    &text[text.trim_end_matches(is_part).len()..]
}

fn item(label: &str, detail: &str, kind: CompletionItemType) -> CompletionItem {
    CompletionItem {
        label: label.to_owned(),
        detail: Some(detail.to_owned()),
        type_field: Some(kind),
        ..CompletionItem::default()
    }
}
