//! The tree of variables, which is worked out one level at a time.

use std::ops::Range;

use blockscope_analysis::{Binding, name_key, resolve_at};
use blockscope_ir::DeclarationKind;
use blockscope_vm::ScopeRule;
use blockscope_vm::history::Watch;
use blockscope_vm::inspect::snapshot::{FrameNumber, VariableKind};
use blockscope_vm::inspect::{Detail, Entry, Inspector, Level, Selector, Value};
use dap::requests::VariablesArguments;
use dap::responses::VariablesResponse;
use dap::types::{
    Variable, VariablePresentationHint, VariablePresentationHintAttributes as Attribute,
    VariablesArgumentsFilter,
};

use crate::debuggee::{Context, Debuggee};
use crate::error::Result;
use crate::session::{Session, State};
use crate::wire::Body;

/// The most children of an array for a client that asks for all. Beyond that they are ranges.
const GROUP: u64 = 100;

/// The most elements in the answer to a request for a page.
const LARGEST_PAGE: u64 = 10_000;

/// Something that a `variablesReference` stands for.
#[derive(Clone)]
pub(crate) struct Node {
    contents: Contents,
    pub(super) path: Option<Path>,
    /// A watch whose result this is part of. It has to be evaluated again to be looked at.
    scratch: Option<(Watch, FrameNumber)>,
}

#[derive(Clone)]
enum Contents {
    Level {
        frame: FrameNumber,
        index: usize,
    },
    Links(FrameNumber),
    Value(Value),
    /// Some of an array's elements, by position.
    Range(Value, Range<u64>),
}

/// How a program would write a variable, in one frame.
#[derive(Clone)]
pub(super) struct Path {
    pub(super) frame: FrameNumber,
    pub(super) text: String,
    /// Whether it starts with one of the frame's own variables, and not with a user's expression.
    pub(super) is_local: bool,
    /// Whether it means the same in the frame that the user has selected.
    is_in_scope: bool,
}

/// A node, and the line that shows it.
pub(super) struct Child {
    node: Node,
    variable: Variable,
    is_expandable: bool,
}

impl Node {
    pub(super) fn level(frame: FrameNumber, index: usize) -> Node {
        Node { contents: Contents::Level { frame, index }, path: None, scratch: None }
    }

    pub(super) fn links(frame: FrameNumber) -> Node {
        Node { contents: Contents::Links(frame), path: None, scratch: None }
    }

    pub(super) fn value(&self) -> Option<&Value> {
        match &self.contents {
            Contents::Value(value) | Contents::Range(value, _) => Some(value),
            _ => None,
        }
    }

    pub(super) fn frame(&self) -> Option<FrameNumber> {
        self.path.as_ref().map(|path| path.frame)
    }

    fn child(&self, inspector: &Inspector<'_>, entry: Entry) -> Child {
        let path = match &entry.selector {
            Selector::None => None,
            &Selector::Variable(frame) => Some(Path {
                frame,
                text: entry.name.to_string(),
                is_local: true,
                is_in_scope: matches!(self.contents, Contents::Level { .. }) && !entry.is_hidden,
            }),
            Selector::Suffix(suffix) => {
                self.path.clone().map(|path| Path { text: path.text + suffix, ..path })
            }
            Selector::Row => self.path.clone(),
        };
        let marks = [
            (entry.kind == VariableKind::Own, " (own)"),
            (entry.kind == VariableKind::Result, " (result)"),
            (entry.is_hidden, " (hidden)"),
        ];
        let marks: String =
            marks.into_iter().filter(|(applies, _)| *applies).map(|(_, it)| it).collect();
        let node = Node {
            contents: Contents::Value(entry.value.clone()),
            path,
            scratch: self.scratch.clone(),
        };
        let mut child = Child::new(inspector, format!("{}{marks}", entry.name), &entry.value, node);
        if entry.selector == Selector::Row {
            child.variable.evaluate_name = None;
        }
        child
    }

    fn children(&self, inspector: &Inspector<'_>, entries: Vec<Entry>) -> Vec<Child> {
        entries.into_iter().map(|entry| self.child(inspector, entry)).collect()
    }

    /// The elements at some positions, or ranges of them if there are too many.
    fn elements(
        &self,
        inspector: &Inspector<'_>,
        array: &Value,
        positions: Range<u64>,
        most: u64,
    ) -> Vec<Child> {
        let count = positions.end.saturating_sub(positions.start);
        if count <= most {
            return self.children(inspector, inspector.elements(array, positions));
        }
        let size = GROUP.pow((count - 1).ilog(GROUP));
        let range = |start: u64| {
            let end = (start + size).min(positions.end);
            let node =
                Node { contents: Contents::Range(array.clone(), start..end), ..self.clone() };
            let variable = Variable {
                name: inspector.range_name(array, start, end - 1),
                value: "…".to_owned(),
                ..Variable::default()
            };
            Child { node, variable, is_expandable: true }
        };
        positions.clone().step_by(size as usize).map(range).collect()
    }
}

impl Child {
    fn new(inspector: &Inspector<'_>, name: String, value: &Value, node: Node) -> Child {
        let attributes = node.path.is_none().then(|| vec![Attribute::ReadOnly]);
        let variable = Variable {
            name,
            value: inspector.show(value, Detail::Full),
            type_field: inspector.type_name(value),
            presentation_hint: attributes
                .map(|it| VariablePresentationHint { attributes: Some(it), ..Default::default() }),
            evaluate_name: node.path.as_ref().filter(|it| it.is_in_scope).map(|it| it.text.clone()),
            indexed_variables: i32::try_from(inspector.length(value))
                .ok()
                .filter(|&it| it > 0)
                .map(i64::from),
            ..Variable::default()
        };
        Child { node, variable, is_expandable: inspector.has_parts(value) }
    }

    /// The value of a path, on scratch state.
    pub(super) fn evaluated(debuggee: &mut Debuggee, name: &str, path: Path) -> Result<Child> {
        let watch = debuggee.watch(path.context(debuggee), &path.text, None)?;
        Child::result(debuggee, name, path.clone(), &watch).or_else(|error| {
            // Only the run can tell that a formal procedure needs parameters, and so has no value.
            let inspector = debuggee.timeline.inspector();
            let entry = inspector.name_parameter(path.frame, &path.text);
            let value =
                entry.map(|it| it.value).filter(|it| !inspector.is_unevaluated(it)).ok_or(error)?;
            let node = Node { contents: Contents::Value(value.clone()), path: None, scratch: None };
            Ok(Child::new(&inspector, name.to_owned(), &value, node))
        })
    }

    pub(super) fn result(
        debuggee: &mut Debuggee,
        name: &str,
        path: Path,
        watch: &Watch,
    ) -> Result<Child> {
        let (frame, scratch) = (path.frame, Some((watch.clone(), path.frame)));
        Ok(debuggee.timeline.evaluate(watch, frame, |inspector, value| {
            let node = Node { contents: Contents::Value(value.clone()), path: Some(path), scratch };
            Child::new(inspector, name.to_owned(), &value, node)
        })?)
    }
}

impl Path {
    pub(super) fn expression(frame: FrameNumber, text: &str) -> Path {
        Path { frame, text: text.trim().to_owned(), is_local: false, is_in_scope: true }
    }

    pub(super) fn context(&self, debuggee: &Debuggee) -> Context {
        let context = debuggee.context(self.frame);
        if self.is_local { debuggee.whole_block(context.block) } else { context }
    }
}

impl Session {
    pub(super) fn variables(&mut self, arguments: VariablesArguments) -> Result<Body> {
        let parent = arguments.variables_reference;
        let positive =
            |number: Option<i64>| number.and_then(|it| u64::try_from(it).ok()).filter(|&it| it > 0);
        let (start, count) = (positive(arguments.start).unwrap_or(0), positive(arguments.count));
        let children = self.children(parent, arguments.filter, start, count)?;
        let variables = children.into_iter().map(|child| self.register(parent, child)).collect();
        Ok(Body::new(VariablesResponse { variables }))
    }

    /// Gives a child its number, which stays the same until the program moves.
    pub(super) fn register(&mut self, parent: i64, child: Child) -> Variable {
        let number = self.nodes.insert((parent, child.variable.name.clone()), child.node);
        Variable {
            variables_reference: if child.is_expandable { number } else { 0 },
            ..child.variable
        }
    }

    /// The child that has a name, with or without its marks.
    pub(super) fn child(&mut self, parent: i64, name: &str) -> Result<Node> {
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
        let child = self.children(parent, None, 0, Some(LARGEST_PAGE))?.into_iter().find(is_named);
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
            first..count.map_or(all.end, |count| all.end.min(first + count.min(LARGEST_PAGE)))
        };
        let most = if count.is_some() { LARGEST_PAGE } else { GROUP };
        let elements = self.look(&node, |inspector| match &node.contents {
            Contents::Value(array) => {
                node.elements(inspector, array, page(0..inspector.length(array)), most)
            }
            Contents::Range(array, range) => {
                node.elements(inspector, array, page(range.clone()), most)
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

    fn named_children(&mut self, node: &Node) -> Result<Vec<Child>> {
        let value = match node.contents {
            Contents::Level { frame, index } => return self.level_children(node, frame, index),
            Contents::Links(frame) => {
                return self.look(node, |it| node.children(it, it.links(frame)));
            }
            Contents::Range(..) => return Ok(Vec::new()),
            Contents::Value(ref value) => value,
        };
        let (mut children, is_unevaluated) =
            self.look(node, |it| (node.children(it, it.parts(value)), it.is_unevaluated(value)))?;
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
        node: &Node,
        frame: FrameNumber,
        index: usize,
    ) -> Result<Vec<Child>> {
        let returned = match &self.state {
            State::Stopped(stop) if index == 0 => stop.returned.clone(),
            _ => None,
        };
        let debuggee = self.stopped()?;
        let inspector = debuggee.timeline.inspector();
        let Some(mut level) = inspector.levels(frame).into_iter().nth(index) else {
            return Ok(Vec::new());
        };
        ask_binder_what_is_hidden(debuggee, frame, &mut level);
        let returned = returned.filter(|_| frame == inspector.depth()).map(|entry| Entry {
            name: format!("{} (returned)", entry.name).into(),
            kind: VariableKind::Part,
            ..entry
        });
        Ok(node.children(&inspector, returned.into_iter().chain(level.entries).collect()))
    }

    fn look<T>(&mut self, node: &Node, look: impl FnOnce(&Inspector<'_>) -> T) -> Result<T> {
        let timeline = &mut self.stopped()?.timeline;
        match &node.scratch {
            Some((watch, frame)) => {
                Ok(timeline.evaluate(watch, *frame, |inspector, _| look(inspector))?)
            }
            None => Ok(look(&timeline.inspector())),
        }
    }
}

/// The machine knows only which blocks declare a name. The binder also knows of `with` statements
/// and of declarations that are still to come, and it is the one that watches go by.
fn ask_binder_what_is_hidden(debuggee: &Debuggee, frame: FrameNumber, level: &mut Level) {
    if matches!(debuggee.launch.scope, ScopeRule::Dynamic(_)) {
        return;
    }
    let (db, context) = (&debuggee.loaded.db, debuggee.context(frame));
    let file = debuggee.file_of(context.block);
    let language = file.parse(db).options().language;
    let number = debuggee.program().block(level.block).number;
    for entry in level.entries.iter_mut().filter(|entry| entry.kind != VariableKind::Result) {
        entry.is_hidden =
            match resolve_at(db, file, context.offset, &name_key(language, &entry.name)) {
                Some(Binding::Declared(found)) => {
                    found.block_number > number && found.kind != DeclarationKind::Result
                }
                Some(Binding::Field { .. }) => true,
                _ => entry.is_hidden,
            };
    }
}
