//! What a frame holds, and which frames its names can reach.

use blockscope_ir::{BlockId, ColumnUnit, Declaration, DeclarationKind, Mode, Type};
use rustc_hash::FxHashSet;

use super::snapshot::{FrameNumber, VariableKind};
use super::value::{Decoded, Repr};
use super::{Inspector, NamedValue, Selector, Value};
use crate::bytecode::Link;
use crate::bytecode::cell::{Address, Tag};
use crate::machine::decode::{ArgSource, Captured, ResolvedStorage};

/// Under dynamic scope a chain is as long as the stack, so only this many levels and the program's
/// are listed.
const MAX_LEVELS: usize = 100;

/// The variables of one block, as a frame within that block sees them.
#[derive(Clone, Debug)]
pub struct ScopeLevel {
    pub block: BlockId,
    /// `None` if the frame has ended, and the entries are the variables that a closure captured.
    pub frame: Option<FrameNumber>,
    pub entries: Vec<NamedValue>,
    /// For a frame that has ended, what distinguishes it from other activations of its block.
    pub(super) identity: Option<u64>,
}

impl<'a> Inspector<'a> {
    /// The parameters and variables of a frame, and its result once that has a value.
    pub fn variables(&self, frame: FrameNumber) -> Vec<NamedValue> {
        self.stored_in(frame)
            .map(|(declaration, storage)| {
                self.entry(declaration, storage, Selector::Variable(frame))
            })
            .filter(|entry| entry.kind != VariableKind::Result || self.has_value(&entry.value))
            .collect()
    }

    /// What is in scope in a frame, innermost first.
    pub fn levels(&self, frame: FrameNumber) -> Vec<ScopeLevel> {
        let mut levels = Vec::new();
        let mut next = Some(frame);
        while let Some(frame) = next {
            let entries = self.variables(frame);
            levels.push(ScopeLevel {
                block: self.block(frame),
                frame: Some(frame),
                entries,
                identity: None,
            });
            next = match self.static_link(frame) {
                Some(_) if levels.len() == MAX_LEVELS => Some(self.program_frame().min(frame - 1)),
                Some(link) => Some(link),
                None => {
                    let (mut ended, live) =
                        self.retained_levels(&self.machine.captures(self.raw(frame)));
                    // Captured variables can be evaluated in the closure's own frame.
                    for entry in ended.iter_mut().flat_map(|level| &mut level.entries) {
                        entry.selector = Selector::Variable(frame);
                    }
                    levels.extend(ended);
                    live
                }
            };
        }
        self.mark_hidden(&mut levels);
        levels
    }

    /// The parameter called by name that a frame sees under a name.
    pub fn name_parameter(&self, frame: FrameNumber, name: &str) -> Option<NamedValue> {
        let mut entries = self.levels(frame).into_iter().flat_map(|level| level.entries);
        entries
            .find(|it| it.kind == VariableKind::NameParameter && !it.is_hidden && it.name == name)
    }

    /// Such as `#4 aux (block 2)`.
    pub fn level_name(&self, level: &ScopeLevel) -> String {
        let number = self.program().block(level.block).number;
        match level.frame {
            Some(frame) => format!("{} (block {number})", self.name(frame)),
            None => format!("Retained from {} (block {number})", self.block_name(level.block)),
        }
    }

    /// The static link, the dynamic link, the return point and the display.
    pub fn links(&self, frame: FrameNumber) -> Vec<NamedValue> {
        let link =
            |to: Option<_>| to.map_or_else(|| Value::note("none"), |to| Value(Repr::Frame(to)));
        let caller = self.dynamic_link(frame);
        let return_point = caller.map_or_else(
            || "none".to_owned(),
            |caller| {
                let place = self.program().position(self.location(caller), ColumnUnit::Characters);
                let (line, column) = (place.line + 1, place.column + 1);
                format!("line {line}, column {column} in {}", self.name(caller))
            },
        );
        let static_link = match self.static_link(frame) {
            None if !self.machine.captures(self.raw(frame)).is_empty() => Value::note("gone"),
            to => link(to),
        };
        let mut links = vec![
            ("static link", static_link),
            ("dynamic link", link(caller)),
            ("return point", Value::note(return_point)),
        ];
        if !self.is_dynamic() {
            links.push(("display", Value(Repr::Display(frame))));
        }
        links
            .into_iter()
            .map(|(name, value)| NamedValue::part(name, value, Selector::None))
            .collect()
    }

    /// The result of a function that has just returned.
    pub(crate) fn result_at(&self, function: BlockId, address: Address) -> Option<NamedValue> {
        let result = self.program().declaration(self.program().block(function).result?);
        let entry = self.entry(result, ResolvedStorage { address, by_name: false }, Selector::None);
        Some(NamedValue { name: self.block_name(function), ..entry })
    }

    /// Whether using the by-name argument at a link would call a thunk or a procedure.
    pub(crate) fn needs_call(&self, frame: u32, Link { hops, offset }: Link) -> bool {
        let base = match hops {
            Link::ABSOLUTE => Some(0),
            _ => {
                (0..hops).try_fold(frame, |frame, _| Some(self.machine.cell(frame.into())? as u32))
            }
        };
        let name =
            base.and_then(|base| self.machine.by_name_arg(base.wrapping_add_signed(offset).into()));
        name.is_some_and(|it| {
            it.tag == Tag::Routine || matches!(it.source, ArgSource::Thunk { .. })
        })
    }

    /// The variables that a closure has captured from ended frames, and the nearest enclosing frame
    /// that is still live.
    pub(super) fn retained_levels(
        &self,
        captures: &[Captured],
    ) -> (Vec<ScopeLevel>, Option<FrameNumber>) {
        let Some(&Captured::Frame { block: first, .. }) = captures.first() else {
            return (Vec::new(), None);
        };
        let mut levels = Vec::new();
        for block in std::iter::successors(Some(first), |&block| self.program().block(block).parent)
        {
            let identity = captures.iter().find_map(|captured| match *captured {
                Captured::Frame { block: owner, identity } if owner == block => Some(identity),
                _ => None,
            });
            let live = identity.and_then(|identity| self.frame_with_identity(identity));
            if live.is_some() || block == self.program().entry {
                return (levels, live.or(Some(1)));
            }
            let captured_variables = captures.iter().filter_map(|captured| match *captured {
                Captured::Variable { declaration, storage } => {
                    Some((self.program().declaration(declaration), storage))
                }
                Captured::Frame { .. } => None,
            });
            let entries = captured_variables
                .filter(|(declaration, _)| declaration.block == block && !declaration.is_internal())
                .map(|(declaration, storage)| self.entry(declaration, storage, Selector::None));
            levels.push(ScopeLevel { block, frame: None, entries: entries.collect(), identity });
        }
        (levels, None)
    }

    /// The named variables of a frame's block, with their cells.
    pub(super) fn stored_in(
        &self,
        frame: FrameNumber,
    ) -> impl Iterator<Item = (&'a Declaration, ResolvedStorage)> {
        let (address, pc) = (self.address(frame), self.pc(frame));
        let handler_variables = &self.machine.bytecode().handler_variables;
        self.named_in(self.block(frame))
            .filter(|declaration| declaration.is_variable())
            .filter(move |it| handler_variables.get(&it.id).is_none_or(|code| code.contains(&pc)))
            .filter_map(move |it| Some((it, self.machine.storage(address, it.id)?)))
    }

    pub(super) fn named_in(
        &self,
        block: BlockId,
    ) -> impl Iterator<Item = &'a Declaration> + use<'a> {
        let program = self.program();
        let declarations = program.block(block).declarations.iter();
        declarations
            .map(|&id| program.declaration(id))
            .filter(|it| !it.is_internal() && it.kind != DeclarationKind::Field)
    }

    pub(super) fn entry(
        &self,
        declaration: &Declaration,
        storage: ResolvedStorage,
        selector: Selector,
    ) -> NamedValue {
        let kind = match declaration.kind {
            DeclarationKind::Own => VariableKind::Own,
            DeclarationKind::Result => VariableKind::Result,
            DeclarationKind::Parameter(Mode::Value) => VariableKind::ValueParameter,
            DeclarationKind::Parameter(Mode::Name) => VariableKind::NameParameter,
            DeclarationKind::Parameter(Mode::Reference) => VariableKind::ReferenceParameter,
            _ => VariableKind::Local,
        };
        let value = self.value_of(declaration, storage, is_alias(declaration));
        NamedValue { name: declaration.name.clone(), kind, is_hidden: false, value, selector }
    }

    fn has_value(&self, value: &Value) -> bool {
        !matches!(self.contents(value), Decoded::Unset)
    }

    fn mark_hidden(&self, levels: &mut [ScopeLevel]) {
        let mut inner = FxHashSet::default();
        for level in levels {
            let declared =
                || self.named_in(level.block).filter(|it| it.kind != DeclarationKind::Result);
            let hidden: FxHashSet<_> =
                declared().filter(|it| inner.contains(&it.key)).map(|it| &it.name).collect();
            for entry in &mut level.entries {
                entry.is_hidden = hidden.contains(&entry.name);
                if entry.is_hidden && level.frame.is_none() {
                    entry.selector = Selector::None;
                }
            }
            inner.extend(declared().map(|it| &it.key));
        }
    }
}

/// Whether it refers to a variable that is declared elsewhere.
pub(super) fn is_alias(declaration: &Declaration) -> bool {
    match declaration.kind {
        DeclarationKind::Parameter(Mode::Reference) | DeclarationKind::Alias => true,
        DeclarationKind::Parameter(Mode::Name) => matches!(declaration.ty, Type::Descriptor(_)),
        _ => false,
    }
}
