//! The tree of variables, which is computed one level at a time.

use std::ops::Range;

use blockscope_analysis::{Binding, name_key, resolve_at};
use blockscope_ir::DeclarationKind;
use blockscope_vm::ScopeRule;
use blockscope_vm::inspect::snapshot::{FrameNumber, VariableKind};
use blockscope_vm::inspect::{Inspector, NamedValue, ScopeLevel};
use dap::requests::VariablesArguments;
use dap::responses::VariablesResponse;
use dap::types::{Variable, VariablesArgumentsFilter};

use super::node::{Child, RANGE_SIZE, VariableNode, VariableNodeKind};
use crate::debuggee::Debuggee;
use crate::error::Result;
use crate::session::{Session, SessionState};
use crate::wire::ResponseBody;

/// The most elements in the answer to a request for a page.
const MAX_PAGE_SIZE: u64 = 10_000;

impl Session {
    pub(super) fn variables(&mut self, arguments: VariablesArguments) -> Result<ResponseBody> {
        let parent = arguments.variables_reference;
        let positive =
            |number: Option<i64>| number.and_then(|it| u64::try_from(it).ok()).filter(|&it| it > 0);
        let (start, count) = (positive(arguments.start).unwrap_or(0), positive(arguments.count));
        let children = self.children(parent, arguments.filter, start, count)?;
        let variables = children.into_iter().map(|child| self.register(parent, child)).collect();
        Ok(ResponseBody::new(VariablesResponse { variables }))
    }

    /// Assigns a child its `variablesReference`, which is valid until the program runs.
    pub(super) fn register(&mut self, parent: i64, child: Child) -> Variable {
        let number = self.nodes.insert((parent, child.variable.name.clone()), child.node);
        Variable {
            variables_reference: if child.is_expandable { number } else { 0 },
            ..child.variable
        }
    }

    /// The child with a name, which may omit suffixes such as ` (hidden)`.
    pub(super) fn child(&mut self, parent: i64, name: &str) -> Result<VariableNode> {
        self.stopped()?;
        if let Some(node) = self.nodes.find(&(parent, name.to_owned())) {
            return Ok(node.clone());
        }
        let is_named = |child: &Child| {
            child
                .variable
                .name
                .strip_prefix(name)
                .is_some_and(|it| it.is_empty() || it.starts_with(" ("))
        };
        let child = self.children(parent, None, 0, Some(MAX_PAGE_SIZE))?.into_iter().find(is_named);
        Ok(child.ok_or_else(|| format!("There is no variable `{name}` here."))?.node)
    }

    fn children(
        &mut self,
        parent: i64,
        filter: Option<VariablesArgumentsFilter>,
        start: u64,
        count: Option<u64>,
    ) -> Result<Vec<Child>> {
        self.stopped()?;
        let node = self.nodes.get(parent).ok_or("There is no such variable at this stop.")?.clone();
        let page = |all: Range<u64>| {
            let first = all.start.saturating_add(start);
            first..count.map_or(all.end, |count| all.end.min(first + count.min(MAX_PAGE_SIZE)))
        };
        let max_children = if count.is_some() { MAX_PAGE_SIZE } else { RANGE_SIZE };
        let elements = self.inspect_node(&node, |inspector| match &node.kind {
            VariableNodeKind::Value(array) => {
                node.elements(inspector, array, page(0..inspector.length(array)), max_children)
            }
            VariableNodeKind::Range(array, range) => {
                node.elements(inspector, array, page(range.clone()), max_children)
            }
            _ => Vec::new(),
        })?;
        Ok(match filter {
            Some(VariablesArgumentsFilter::Indexed) => elements,
            None if !elements.is_empty() => elements,
            _ => {
                let named = self.named_children(&node)?.into_iter().skip(start as usize);
                named.take(count.map_or(usize::MAX, |count| count as usize)).collect()
            }
        })
    }

    fn named_children(&mut self, node: &VariableNode) -> Result<Vec<Child>> {
        let value = match node.kind {
            VariableNodeKind::Level { frame, index } => {
                return self.level_children(node, frame, index);
            }
            VariableNodeKind::Links(frame) => {
                return self.inspect_node(node, |it| node.children(it, it.links(frame)));
            }
            VariableNodeKind::Range(..) => return Ok(Vec::new()),
            VariableNodeKind::Value(ref value) => value,
        };
        let (mut children, is_unevaluated) = self.inspect_node(node, |it| {
            (node.children(it, it.parts(value)), it.is_unevaluated(value))
        })?;
        if let Some(path) = node.path.clone().filter(|_| is_unevaluated) {
            let evaluated = Child::evaluated(self.stopped()?, "value", path);
            children.insert(
                0,
                evaluated.unwrap_or_else(|error| {
                    let variable = Variable {
                        name: "value".to_owned(),
                        value: error.message,
                        ..Variable::default()
                    };
                    Child { node: node.clone(), variable, is_expandable: false }
                }),
            );
        }
        Ok(children)
    }

    fn level_children(
        &mut self,
        node: &VariableNode,
        frame: FrameNumber,
        index: usize,
    ) -> Result<Vec<Child>> {
        let returned = match &self.state {
            SessionState::Stopped(stop) if index == 0 => stop.returned.clone(),
            _ => None,
        };
        let debuggee = self.stopped()?;
        let inspector = debuggee.timeline.inspector();
        let Some(mut level) = inspector.levels(frame).into_iter().nth(index) else {
            return Ok(Vec::new());
        };
        let declared_later = correct_hidden(debuggee, frame, &mut level);
        let returned = returned.filter(|_| frame == inspector.depth()).map(|entry| NamedValue {
            name: format!("{} (returned)", entry.name).into(),
            kind: VariableKind::Part,
            ..entry
        });
        let mut children = node.children(&inspector, level.entries);
        for at in declared_later {
            children[at].variable.name += " (declared later)";
            children[at].variable.evaluate_name = None;
        }
        children.splice(0..0, node.children(&inspector, returned.into_iter().collect()));
        Ok(children)
    }

    fn inspect_node<T>(
        &mut self,
        node: &VariableNode,
        inspect: impl FnOnce(&Inspector<'_>) -> T,
    ) -> Result<T> {
        let timeline = &mut self.stopped()?.timeline;
        match &node.origin_watch {
            Some((watch, frame)) => {
                Ok(timeline.evaluate(watch, *frame, |inspector, _| inspect(inspector))?)
            }
            None => Ok(inspect(&timeline.inspector())),
        }
    }
}

/// Corrects which variables are marked as hidden. The machine knows only which blocks declare a
/// name. The binder, which watches use, also knows of `with` statements and the order of
/// declarations.
///
/// Returns the indices of the variables that are declared after the frame's procedure, and so are
/// never in its scope.
fn correct_hidden(debuggee: &Debuggee, frame: FrameNumber, level: &mut ScopeLevel) -> Vec<usize> {
    let mut declared_later = Vec::new();
    if matches!(debuggee.launch.scope, ScopeRule::Dynamic(_)) {
        return declared_later;
    }
    let (db, context) = (&debuggee.loaded.db, debuggee.context(frame));
    let file = debuggee.file_of(context.block);
    let language = file.parse(db).options().language;
    let number = debuggee.program().block(level.block).number;
    let entries = level.entries.iter_mut().enumerate();
    for (at, entry) in entries.filter(|(_, entry)| entry.kind != VariableKind::Result) {
        match resolve_at(db, file, context.offset, &name_key(language, &entry.name)) {
            Some(Binding::Field { .. } | Binding::Member { .. }) => entry.is_hidden = true,
            Some(Binding::Declared(found)) if found.block_number >= number => {
                entry.is_hidden =
                    found.block_number > number && found.kind != DeclarationKind::Result;
            }
            _ => {
                entry.is_hidden = false;
                declared_later.extend((level.block.body != context.block.body).then_some(at));
            }
        }
    }
    declared_later
}
