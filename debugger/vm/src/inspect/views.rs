//! The textbook alternatives to the static chain: a display, an association list, a central
//! referencing table and non-local vectors.
//!
//! The machine has only links. Each table is computed from them, with the contents that it would
//! have had after the calls that are now on the stack.

use blockscope_ir::visit::{self, Node};
use blockscope_ir::{BlockId, Declaration, DeclarationKind, Expr, ExprKind, SmolStr};
use rustc_hash::{FxHashMap, FxHashSet};

use super::referents::ObjectGraph;
use super::snapshot::{FrameNumber, Referent, Table, Variable, VariableKind, View};
use super::{Detail, Inspector, Selector};

const MAX_ROWS: usize = 32;

/// A variable's name, bound in a frame.
#[derive(Clone, Copy)]
struct Association<'a> {
    frame: FrameNumber,
    declaration: &'a Declaration,
}

impl<'a> Inspector<'a> {
    /// The tables that are drawn beside the stack.
    pub(super) fn tables(&self, view: View, selected: FrameNumber) -> Vec<Table> {
        match view {
            View::Chain | View::Descriptor => Vec::new(),
            View::Display => vec![self.display_table(selected)],
            View::AssociationList => vec![self.association_list(selected)],
            View::CentralTable => self.central_table(selected).into(),
        }
    }

    /// The table that is part of a frame.
    pub(super) fn frame_table(
        &self,
        view: View,
        frame: FrameNumber,
        graph: &mut ObjectGraph,
    ) -> Option<Table> {
        match view {
            View::Display if frame > 1 => Some(self.saved_entries(frame)),
            View::Descriptor if frame > 1 => Some(self.non_local_vector(frame, graph)),
            _ => None,
        }
    }

    /// An entry of the display at the time when `frame` is the newest. An entry deeper than the
    /// frame's own level is left over from the last block that set it.
    fn display_entry(&self, frame: FrameNumber, level: u32) -> Option<FrameNumber> {
        let bytecode = self.machine.bytecode();
        let mut below = self.frames_down_from(frame);
        let (setter, _) = below.find(|(_, it)| bytecode.scope(it.scope).level >= level)?;
        self.display(setter).into_iter().rfind(|&it| self.level(it) == level)
    }

    fn level(&self, frame: FrameNumber) -> u32 {
        self.machine.bytecode().scope(self.raw(frame).scope).level
    }

    fn display_row(&self, level: u32, entry: Option<FrameNumber>) -> Variable {
        let value = entry.map_or_else(|| "empty".to_owned(), |frame| self.name(frame).to_string());
        row(format!("[{level}]"), value, entry.map(Referent::Frame))
    }

    fn display_table(&self, frame: FrameNumber) -> Table {
        let current_level = self.level(frame);
        let entries = (0..).map(|level| (level, self.display_entry(frame, level)));
        let rows = entries
            .take_while(|&(level, entry)| level <= current_level || entry.is_some())
            .map(|(level, entry)| Variable {
                is_hidden: level > current_level,
                ..self.display_row(level, entry)
            });
        table("display", rows.collect())
    }

    /// The entries that a frame overwrote on entry, and restores on exit.
    fn saved_entries(&self, frame: FrameNumber) -> Table {
        let rows = self.display(frame).into_iter().filter_map(|new| {
            let level = self.level(new);
            let old = self.display_entry(frame - 1, level);
            (old != Some(new)).then(|| self.display_row(level, old))
        });
        table("saved", rows.collect())
    }

    /// Every live association, newest first. Under dynamic scope it follows the links, since deep
    /// binding skips frames.
    fn associations(&self, selected: FrameNumber) -> impl Iterator<Item = Association<'a>> {
        let frames = std::iter::successors(Some(selected), |&frame| match self.is_dynamic() {
            true => self.static_link(frame),
            false => Some(frame - 1).filter(|&below| below > 0),
        });
        frames.flat_map(|frame| {
            let declarations: Vec<_> =
                self.named_in(self.block(frame)).filter(|it| is_listed(it)).collect();
            declarations
                .into_iter()
                .rev()
                .map(move |declaration| Association { frame, declaration })
        })
    }

    fn association_row(&self, Association { frame, declaration }: Association<'_>) -> Variable {
        let storage = self.machine.storage(self.address(frame), declaration.id);
        let value = storage.map(|storage| self.entry(declaration, storage, Selector::None).value);
        let value = value.map_or_else(|| "?".to_owned(), |value| self.show(&value, Detail::Brief));
        let target = Referent::Variable { frame, name: declaration.name.clone() };
        row(declaration.name.clone(), format!("{value} ({})", self.name(frame)), Some(target))
    }

    fn association_list(&self, selected: FrameNumber) -> Table {
        let mut seen = FxHashSet::default();
        let mut associations = self.associations(selected);
        let rows = associations.by_ref().take(MAX_ROWS).map(|association| Variable {
            is_hidden: !seen.insert(&association.declaration.key),
            ..self.association_row(association)
        });
        let list = table("association list", rows.collect());
        Table { omitted: associations.count() as u32, ..list }
    }

    /// The table has a row for every name of the program. An association goes on the hidden stack
    /// when a newer one takes its row.
    fn central_table(&self, selected: FrameNumber) -> [Table; 2] {
        let mut newest = FxHashMap::default();
        let mut last_age = FxHashMap::default();
        let (mut hidden, mut hidden_count) = (Vec::new(), 0);
        for (age, association) in self.associations(selected).enumerate() {
            let key = &association.declaration.key;
            newest.entry(key).or_insert(association);
            if let Some(hidden_at) = last_age.insert(key, age) {
                hidden_count += 1;
                hidden.insert(
                    hidden.partition_point(|&(it, _)| it < hidden_at),
                    (hidden_at, association),
                );
                hidden.truncate(MAX_ROWS);
            }
        }
        let declared = self.program().blocks().flat_map(|(block, _)| self.named_in(block));
        let mut names: Vec<_> = declared.filter(|it| is_listed(it)).collect();
        names.sort_by_key(|it| (!newest.contains_key(&it.key), &it.key));
        names.dedup_by_key(|it| &it.key);
        let omitted = names.len().saturating_sub(MAX_ROWS) as u32;
        names.truncate(MAX_ROWS);
        names.sort_by_key(|it| &it.key);
        let rows = names.iter().map(|name| match newest.get(&name.key) {
            Some(&association) => self.association_row(association),
            None => {
                Variable { is_hidden: true, ..row(name.name.clone(), "inactive".to_owned(), None) }
            }
        });
        let stack: Vec<_> = hidden.iter().map(|&(_, it)| self.association_row(it)).collect();
        [
            Table { omitted, ..table("central table", rows.collect()) },
            Table { omitted: hidden_count - stack.len() as u32, ..table("hidden stack", stack) },
        ]
    }

    /// The address of each non-local name that the block, or a block within it, uses.
    fn non_local_vector(&self, frame: FrameNumber, graph: &mut ObjectGraph) -> Table {
        let levels = self.levels(frame);
        let rows = self.free_names(self.block(frame)).into_iter().filter_map(|declaration| {
            let name = declaration.name.clone();
            let level = levels.iter().find(|level| match self.is_dynamic() {
                true => self.named_in(level.block).any(|it| it.key == declaration.key),
                false => level.block == declaration.block,
            })?;
            let entry = level.entries.iter().find(|entry| entry.name == name);
            let Some(frame) = level.frame else {
                let object = self.retained_object(level, graph)?;
                let target = Referent::Field { object, name: entry?.name.clone() };
                return Some(row(name, "retained".to_owned(), Some(target)));
            };
            let target = match entry {
                Some(_) => Referent::Variable { frame, name: name.clone() },
                None => Referent::Frame(frame),
            };
            Some(row(name, format!("in {}", self.name(frame)), Some(target)))
        });
        table("non-local vector", rows.collect())
    }

    /// In the order of their first use.
    fn free_names(&self, outer: BlockId) -> Vec<&'a Declaration> {
        let program = self.program();
        let is_within = |block| {
            std::iter::successors(Some(block), |&it| program.block(it).parent).any(|it| it == outer)
        };
        let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
        for (_, block) in program.blocks().filter(|&(id, _)| is_within(id)) {
            visit::walk(&block.body, &mut |node| {
                let used = match node {
                    Node::Place(place) => place.as_variable(),
                    Node::Expr(&Expr { kind: ExprKind::Closure(id), .. }) => Some(id),
                    _ => None,
                };
                let used = used.filter(|&id| program.contains(id.body) && seen.insert(id));
                let declaration = used.map(|id| program.declaration(id));
                names.extend(declaration.filter(|it| !it.is_internal() && !is_within(it.block)));
            });
        }
        names
    }
}

/// A function's result variable has the function's name, so it has no association of its own.
fn is_listed(declaration: &Declaration) -> bool {
    declaration.is_variable() && declaration.kind != DeclarationKind::Result
}

fn row(name: impl Into<SmolStr>, value: String, target: Option<Referent>) -> Variable {
    let referents = target.into_iter().collect();
    Variable { name: name.into(), kind: VariableKind::Part, value, referents, is_hidden: false }
}

fn table(title: &str, mut rows: Vec<Variable>) -> Table {
    let omitted = rows.len().saturating_sub(MAX_ROWS) as u32;
    rows.truncate(MAX_ROWS);
    Table { title: title.to_owned(), rows, omitted }
}
