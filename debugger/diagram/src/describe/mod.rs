//! Builds the picture of a snapshot: its nodes, rows and arrows.

mod arrows;
mod source;
mod wording;

use blockscope_ir::{Program, SmolStr};
use blockscope_vm::inspect::snapshot::{
    Fold, Frame, FrameNumber, Object, ObjectKind, Referent, Snapshot, Table, Variable,
    VariableKind, View,
};

use self::arrows::{Anchor, EdgeBuilder};
use crate::picture::{ArrowKind, Highlight, LineMarker, Node, NodeKind, Picture, Row, VariableRow};

/// A box lists no more variables than this.
const MAX_VARIABLES: usize = 16;
/// The most notes about static links that skip a more recent activation.
const MAX_NOTES: usize = 3;

pub(crate) fn describe(
    snapshot: &Snapshot,
    program: &Program,
    earlier: Option<&Snapshot>,
) -> Picture {
    let chain = match snapshot.view {
        View::Chain | View::Display => snapshot.static_chain().map(|frame| frame.number).collect(),
        _ => vec![snapshot.selected],
    };
    let mut builder = Builder {
        snapshot,
        program,
        earlier,
        chain,
        nodes: Vec::new(),
        edges: EdgeBuilder::default(),
    };
    snapshot.tables.iter().for_each(|table| builder.table(table));
    let mut folds = snapshot.folds.iter().rev().peekable();
    for frame in snapshot.frames.iter().rev() {
        while let Some(fold) = folds.next_if(|fold| fold.first > frame.number) {
            builder.fold(fold);
        }
        builder.frame(frame);
    }
    folds.for_each(|fold| builder.fold(fold));
    snapshot.objects.iter().for_each(|object| builder.object(object));

    let mut notes =
        if snapshot.view == View::Chain { builder.passes_over_notes() } else { Vec::new() };
    if let Some(exception) = &snapshot.exception {
        let raised = format!("An exception is raised: {}", exception.description);
        notes.splice(0..0, [raised].into_iter().chain(exception.explain(program)));
    }
    if snapshot.has_more_objects {
        notes.push("More objects can be reached than are drawn.".to_owned());
    }
    let (arrows, are_complete) = builder.edges.arrows();
    if !are_complete {
        notes.push("Some arrows are left out, so that the rest can be followed.".to_owned());
    }
    Picture {
        caption: source::caption(snapshot, program),
        nodes: builder.nodes,
        arrows,
        legend_labels: wording::legend_labels(snapshot),
        notes,
    }
}

struct Builder<'a> {
    snapshot: &'a Snapshot,
    program: &'a Program,
    earlier: Option<&'a Snapshot>,
    chain: Vec<FrameNumber>,
    nodes: Vec<Node>,
    edges: EdgeBuilder,
}

impl Builder<'_> {
    fn frame(&mut self, frame: &Frame) {
        let number = frame.number;
        let on_chain = self.chain.contains(&number);
        let highlight = match on_chain {
            _ if number == self.snapshot.selected => Highlight::Selected,
            true => Highlight::OnChain,
            false => Highlight::Other,
        };
        self.add_node(
            NodeKind::Frame { number, highlight },
            format!("#{number} {}", frame.name),
            format!("block {}", frame.block_number),
        );
        self.edges.anchor(Anchor::Exactly(Referent::Frame(number)), self.nodes.len() - 1, None);
        self.links(frame, on_chain);
        if let Some(fate) = self.snapshot.exception.as_ref().and_then(|it| it.fate_of(number)) {
            self.push(Row::Remark(fate.to_owned()));
        }

        let before = self.earlier.and_then(|earlier| earlier.frame(number));
        let before = before.filter(|before| before.block == frame.block);
        let target = |name| Referent::Variable { frame: number, name };
        self.variables(&frame.variables, before.map_or(&[], |it| &it.variables), target, on_chain);
        self.retained(&frame.retained, before.map_or(&[], |it| &it.retained));
        if let Some(table) = frame.extra.as_ref().filter(|table| !table.rows.is_empty()) {
            self.push(Row::Heading(format!("{}:", table.title)));
            let is_descriptor = self.snapshot.view == View::Descriptor;
            self.table_rows(table, is_descriptor && highlight == Highlight::Selected);
        }

        let marker = match self.snapshot.is_within_statement {
            _ if number < self.snapshot.depth() => LineMarker::Waiting,
            true => LineMarker::Within,
            false => LineMarker::Next,
        };
        for row in source::excerpt(frame, self.program, marker, highlight == Highlight::Selected) {
            self.push(row);
        }
    }

    fn links(&mut self, frame: &Frame, on_chain: bool) {
        let shows_chain = self.snapshot.view == View::Chain;
        let static_link = frame.static_link.as_ref().filter(|_| shows_chain);
        let passes_over = shows_chain && frame.passes_over.is_some();
        let dynamic = match &frame.dynamic_link {
            Some(link) => format!("dynamic link #{}", link.number),
            None => "no dynamic link".to_owned(),
        };
        let name = wording::link_name(self.snapshot);
        let static_ = match static_link {
            Some(link) => format!("{name} #{}", link.number),
            None if !shows_chain => String::new(),
            None if frame.retained.is_empty() => format!("no {name}"),
            None => format!("{name} gone"),
        };
        let (node, row) = self.push(Row::Links { dynamic, static_, passes_over });
        let links = [
            (ArrowKind::Dynamic, frame.dynamic_link.as_ref()),
            (ArrowKind::Static { passes_over, on_chain }, static_link),
        ];
        for (kind, link) in links {
            if let Some(link) = link {
                self.edges.connect(kind, node, row, Referent::Frame(link.number), true);
            }
        }
    }

    fn retained(&mut self, variables: &[Variable], before: &[Variable]) {
        // A non-local vector lists them already.
        if self.snapshot.view == View::Descriptor {
            return;
        }
        for (at, variable) in variables.iter().enumerate() {
            let entry = variable_row(variable, has_changed(variable, before.get(at)));
            let (node, row) = self.push(Row::Variable(VariableRow { remark: "retained", ..entry }));
            for target in &variable.referents {
                self.edges.connect(ArrowKind::REFERENCE, node, row, target.clone(), true);
            }
        }
    }

    fn table(&mut self, table: &Table) {
        self.add_node(NodeKind::Table, table.title.clone(), String::new());
        if table.rows.is_empty() {
            self.push(Row::Remark("empty".to_owned()));
        }
        // The first table is the one that names are found in.
        self.table_rows(table, self.nodes.len() == 1);
    }

    /// The rows' arrows take the place of the static links.
    fn table_rows(&mut self, table: &Table, is_active: bool) {
        let view = self.snapshot.view;
        let lists_names = matches!(view, View::AssociationList | View::CentralTable);
        for variable in &table.rows {
            let remark = match view {
                View::AssociationList if variable.is_hidden => "hidden",
                View::Display if variable.is_hidden => "not in use",
                _ => "",
            };
            let separator = if view == View::Descriptor { "" } else { "=" };
            let (node, row) = self.push(Row::Variable(VariableRow {
                remark,
                separator,
                ..variable_row(variable, false)
            }));
            let on_chain = is_active && !variable.is_hidden;
            for target in variable.referents.iter().filter(|_| on_chain || !lists_names) {
                // Point to the frame, since one arrow to each variable would be too many to follow.
                let target = match target {
                    Referent::Variable { frame, .. } if lists_names => Referent::Frame(*frame),
                    _ => target.clone(),
                };
                let kind = ArrowKind::Static { passes_over: false, on_chain };
                self.edges.connect(kind, node, row, target, on_chain);
            }
        }
        if table.omitted > 0 {
            self.push(Row::Remark(format!("and {} more", table.omitted)));
        }
    }

    fn fold(&mut self, fold: &Fold) {
        let count = fold.last - fold.first + 1;
        let title = format!("#{} down to #{}", fold.last, fold.first);
        self.add_node(NodeKind::Fold, title, format!("{count} frames folded"));
        let mut names: Vec<_> =
            fold.names.iter().map(|(name, count)| format!("{count} × {name}")).collect();
        if fold.names.iter().map(|&(_, count)| count).sum::<u32>() < count {
            names.push("…".to_owned());
        }
        let (node, row) = self.push(Row::Remark(names.join(", ")));
        self.edges.anchor(Anchor::Fold(fold.first..=fold.last), node, None);
        self.edges.connect(ArrowKind::Dynamic, node, row, Referent::Frame(fold.first - 1), true);
    }

    fn object(&mut self, object: &Object) {
        let tag = match object.kind {
            ObjectKind::Heap => "on the heap",
            ObjectKind::Retained => "kept by a closure",
        };
        self.add_node(NodeKind::Object, object.title.clone(), tag.to_owned());
        self.edges.anchor(Anchor::Exactly(Referent::Object(object.id)), self.nodes.len() - 1, None);
        let mut earlier = self.earlier.into_iter().flat_map(|earlier| &earlier.objects);
        let before = earlier.find(|before| before.id == object.id);
        let target = |name| Referent::Field { object: object.id, name };
        self.variables(&object.variables, before.map_or(&[], |it| &it.variables), target, true);
    }

    /// `target` makes the referent for a variable's name, by which arrows find its row.
    fn variables(
        &mut self,
        variables: &[Variable],
        before: &[Variable],
        target: impl Fn(SmolStr) -> Referent,
        is_essential: bool,
    ) {
        let is_changed = |at: usize| has_changed(&variables[at], before.get(at));
        // Where not all fit, those that just changed come before the first ones declared.
        let mut shown: Vec<_> = (0..variables.len()).collect();
        let left_out =
            if shown.len() > MAX_VARIABLES { shown.len() - (MAX_VARIABLES - 1) } else { 0 };
        shown.sort_by_key(|&at| !is_changed(at));
        shown.truncate(variables.len() - left_out);
        shown.sort_unstable();

        for at in shown {
            let variable = &variables[at];
            let (node, row) = self.push(Row::Variable(variable_row(variable, is_changed(at))));
            self.edges.anchor(Anchor::Exactly(target(variable.name.clone())), node, Some(row));
            for target in &variable.referents {
                let is_essential = is_essential || matches!(target, Referent::Object(_));
                self.edges.connect(ArrowKind::REFERENCE, node, row, target.clone(), is_essential);
            }
        }
        if left_out > 0 {
            self.push(Row::Remark(format!("and {left_out} more")));
        }
    }

    /// Explains the static links that skip a more recent activation, those of the static chain
    /// first.
    fn passes_over_notes(&self) -> Vec<String> {
        let others = self.snapshot.frames.iter().rev();
        let others = others.filter(|frame| !self.chain.contains(&frame.number));
        let note = |frame: &Frame| {
            let (recent, link) = (frame.passes_over?, frame.static_link.as_ref()?);
            Some(format!(
                "! #{} {} belongs to {link}, not to the more recent #{recent} {}.",
                frame.number, frame.name, link.name
            ))
        };
        self.snapshot.static_chain().chain(others).filter_map(note).take(MAX_NOTES).collect()
    }

    fn add_node(&mut self, kind: NodeKind, title: String, tag: String) {
        self.nodes.push(Node { kind, title, tag, rows: Vec::new() });
    }

    /// Adds a row to the last node, and returns the indices of both.
    fn push(&mut self, row: Row) -> (usize, usize) {
        let node = self.nodes.len() - 1;
        self.nodes[node].rows.push(row);
        (node, self.nodes[node].rows.len() - 1)
    }
}

fn has_changed(now: &Variable, before: Option<&Variable>) -> bool {
    before.is_some_and(|before| before.name == now.name && before.value != now.value)
}

fn variable_row(variable: &Variable, is_changed: bool) -> VariableRow {
    let remark = match variable.kind {
        _ if variable.is_hidden => "hidden",
        VariableKind::Own => "own",
        VariableKind::Result => "result",
        _ => "",
    };
    VariableRow {
        name: variable.name.to_string(),
        separator: "=",
        value: variable.value.clone(),
        remark,
        is_changed,
        is_hidden: variable.is_hidden,
    }
}
