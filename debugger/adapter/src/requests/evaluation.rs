//! Watches, hovers and assignments, all bound by the compiler's own scopes.

use blockscope_analysis::{Binding, StandardKind, names_at};
use blockscope_ir::DeclarationKind;
use blockscope_vm::inspect::snapshot::FrameNumber;
use dap::requests::{
    CompletionsArguments, EvaluateArguments, SetExpressionArguments, SetVariableArguments,
};
use dap::responses::{CompletionsResponse, EvaluateResponse, SetVariableResponse};
use dap::types::{CompletionItem, CompletionItemType, EvaluateArgumentsContext, Variable};
use rustc_hash::FxHashSet;

use super::console::COMMANDS;
use super::node::{Child, Path};
use crate::error::Result;
use crate::session::{Session, State};
use crate::wire::Body;

impl Session {
    pub(super) fn evaluate(&mut self, arguments: EvaluateArguments) -> Result<Body> {
        let EvaluateArguments { expression, frame_id, context, .. } = arguments;
        let variable = match context {
            Some(EvaluateArgumentsContext::Repl) => self.console(&expression, frame_id)?,
            _ => {
                let frame = self.frame(frame_id)?;
                self.value_of(Path::expression(frame, &expression))?
            }
        };
        Ok(Body::new(EvaluateResponse {
            result: variable.value,
            type_field: variable.type_field,
            presentation_hint: None,
            variables_reference: variable.variables_reference,
            named_variables: None,
            indexed_variables: variable.indexed_variables,
            memory_reference: None,
        }))
    }

    pub(super) fn value_of(&mut self, path: Path) -> Result<Variable> {
        // What was evaluated before a change may lie elsewhere after it.
        let changes = self.stopped()?.changes;
        let key = format!("watch {changes} {} {} {}", path.frame, path.is_local, path.text);
        let child = Child::evaluated(self.stopped()?, &key, path)?;
        Ok(self.register(0, child))
    }

    pub(super) fn set_variable(&mut self, arguments: SetVariableArguments) -> Result<Body> {
        let node = self.child(arguments.variables_reference, &arguments.name)?;
        let path =
            node.path.ok_or_else(|| format!("`{}` cannot be changed here.", arguments.name))?;
        self.assign(path, &arguments.value).map(assignment_body)
    }

    pub(super) fn set_expression(&mut self, arguments: SetExpressionArguments) -> Result<Body> {
        let path = Path::expression(self.frame(arguments.frame_id)?, &arguments.expression);
        self.assign(path, &arguments.value).map(assignment_body)
    }

    /// Changes a variable, which drops whatever had happened after this moment.
    pub(super) fn assign(&mut self, path: Path, value: &str) -> Result<Variable> {
        self.stopped()?;
        let Some(debuggee) = &mut self.debuggee else { return Ok(Variable::default()) };
        let assignment = debuggee.watch(path.context(debuggee), &path.text, Some(value))?;
        // A trial first, so that an assignment that fails costs no history.
        let key = format!("assigned {}", debuggee.changes);
        let child = Child::result(debuggee, &key, path.clone(), &assignment)?;
        self.breakpoints.forget_future(&mut debuggee.timeline);
        debuggee.changes += 1;
        debuggee.timeline.execute(&assignment, path.frame)?;
        if let State::Stopped(stop) = &mut self.state {
            stop.note_change();
        }
        let shown = self.register(0, child);
        let reference = self.value_of(path).map_or(0, |now| now.variables_reference);
        Ok(Variable { variables_reference: reference, ..shown })
    }

    pub(super) fn completions(&mut self, arguments: CompletionsArguments) -> Result<Body> {
        let line = arguments.line.map_or(0, |line| self.coordinates.line(line) as usize);
        let line = arguments.text.lines().nth(line).unwrap_or_default().encode_utf16();
        let typed: Vec<_> = line.take(self.coordinates.column(arguments.column) as usize).collect();
        let typed = String::from_utf16_lossy(&typed);
        let before = typed.trim_end_matches(|it: char| it.is_alphanumeric() || it == '_');
        let mut targets = match before.trim_start() {
            ":" => COMMANDS
                .iter()
                .map(|it| item(it.name, it.help, CompletionItemType::Keyword))
                .collect(),
            _ => {
                let frame = self.frame(arguments.frame_id)?;
                self.visible_names(frame)?
            }
        };
        let word = typed[before.len()..].to_lowercase();
        targets.retain(|target: &CompletionItem| target.label.to_lowercase().starts_with(&word));
        Ok(Body::new(CompletionsResponse { targets }))
    }

    /// Innermost first.
    fn visible_names(&mut self, frame: FrameNumber) -> Result<Vec<CompletionItem>> {
        use CompletionItemType::{Field, Function, Value, Variable};
        let debuggee = self.stopped()?;
        let context = debuggee.context(frame);
        let names = names_at(&debuggee.loaded.db, debuggee.file_of(context.block), context.offset);
        let mut seen = FxHashSet::default();
        let visible = names.iter().filter(|it| !it.name().is_empty() && seen.insert(it.name()));
        let describe = |binding: &Binding| {
            let (detail, kind) = match binding {
                Binding::Field { .. } => ("field", Field),
                Binding::Declared(it) => match it.kind {
                    DeclarationKind::Type => return None,
                    DeclarationKind::Routine(_) => (&*it.description, Function),
                    _ => (&*it.description, if it.is_variable() { Variable } else { Value }),
                },
                Binding::Standard(it) => match it.kind {
                    StandardKind::Type => return None,
                    StandardKind::Procedure | StandardKind::Function => (it.signature, Function),
                    StandardKind::Constant | StandardKind::Variable => (it.signature, Value),
                },
            };
            Some(item(binding.name(), detail, kind))
        };
        Ok(visible.filter_map(describe).collect())
    }
}

/// The answers to `setVariable` and `setExpression` have the same fields.
fn assignment_body(variable: Variable) -> Body {
    Body::new(SetVariableResponse {
        value: variable.value,
        type_field: variable.type_field,
        variables_reference: Some(variable.variables_reference),
        named_variables: None,
        indexed_variables: variable.indexed_variables.and_then(|count| count.try_into().ok()),
    })
}

fn item(label: &str, detail: &str, kind: CompletionItemType) -> CompletionItem {
    CompletionItem {
        label: label.to_owned(),
        detail: Some(detail.to_owned()),
        type_field: Some(kind),
        ..CompletionItem::default()
    }
}
