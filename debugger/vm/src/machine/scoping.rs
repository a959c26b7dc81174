//! Dynamic scope and the most-recent rule, and the statistics and events about how names are bound.
//!
//! A normal run never gets here: its code has none of these instructions, and it enters frames in
//! the fast loop.

use blockscope_ir::{BlockId, BlockKind, DeclId, Type};
use smallvec::SmallVec;

use super::Machine;
use super::activations::{Activation, ActivationIndex, Activations};
use super::event::{Event, ExecError, ExecResult, FrameRef, NameBinding, error};
use super::frames::RawFrame;
use crate::ScopeRule;
use crate::bytecode::cell::{ArgKind, ByNameArg, Tag, high, low, pair};
use crate::bytecode::{Denotation, NameUse, Note, ScopeId, ScopeKind, Slot};

/// What a run has cost so far. It is counted only under [`Options::observe`](crate::Options).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    /// Of the program, procedures, in-line blocks and thunks.
    pub frames: u64,
    pub greatest_depth: u64,
    pub thunk_calls: u64,
    /// Uses of a name that is declared outside the innermost block.
    pub non_local_accesses: u64,
    /// The links between those uses and their declarations.
    pub links_followed: u64,
    /// The entries that a display would have to set on entering frames. Each is also restored on
    /// exit.
    pub display_updates: u64,
}

impl Machine {
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }

    /// The shadow stack, which is built from the real one if it is missing.
    pub(super) fn shadow_stack(&mut self) -> &mut Activations {
        if self.activations.is_none() {
            let mut activations = Activations::default();
            // The links lead from newest to oldest, and a list of all frames might be very large.
            const BATCH: usize = 1024;
            let batches: Vec<_> = self.all_frames().step_by(BATCH).collect();
            let batch = |newest| Vec::from_iter(self.all_frames_from(newest).take(BATCH));
            for frame in batches.into_iter().rev().flat_map(|it| batch(it).into_iter().rev()) {
                let is_visible = self.bytecode.scope(frame.scope).kind != ScopeKind::Hidden;
                activations.push(
                    frame.address,
                    frame.scope,
                    self.static_link(frame).unwrap_or(0),
                    is_visible,
                );
            }
            self.activations = Some(activations);
        }
        self.activations.get_or_insert_default()
    }

    /// Moves the shadow stack out while `work` runs, so that `work` can also borrow the machine.
    fn with_activations<T>(&mut self, work: impl FnOnce(&mut Machine, &mut Activations) -> T) -> T {
        let mut activations = std::mem::take(self.shadow_stack());
        let result = work(self, &mut activations);
        self.activations = Some(activations);
        result
    }

    /// The slow path of `BeginFrame`, or of `EnterBlock` for the in-line frame at a slot.
    pub(super) fn begin_frame(
        &mut self,
        inline: Option<Slot>,
        first: Slot,
        count: u16,
    ) -> ExecResult<Option<Event>> {
        let (pc, initial_cell) = (self.registers.pc, self.bytecode.initial_cell());
        self.slots_mut(first, count).fill(initial_cell);
        let scope = match (inline, self.bytecode.notes.get(&pc)) {
            (None, _) => self.bytecode.debug_locs[pc as usize].scope,
            (Some(_), Some(&Note::Enters(scope))) => scope,
            (Some(_), _) => return Ok(None),
        };
        self.with_activations(|this, activations| {
            this.enter_frame(activations, inline.unwrap_or(0), scope)
        })
    }

    fn enter_frame(
        &mut self,
        activations: &mut Activations,
        slot: Slot,
        id: ScopeId,
    ) -> ExecResult<Option<Event>> {
        let (scope, links) = (self.bytecode.scope(id), self.get(slot));
        let (kind, rule) = (scope.kind, self.bytecode.options.scope);
        let caller = activations.pop_above(high(links));
        let most_recent = scope.parent.and_then(|parent| activations.most_recent(parent));
        let link = match (rule, kind, most_recent) {
            (ScopeRule::MostRecent, ScopeKind::Procedure, Some(frame)) => {
                activations.get(frame).address
            }
            (ScopeRule::MostRecent, ScopeKind::Procedure, None) if scope.parent.is_some() => {
                return error("the block around this procedure has no activation left to link to");
            }
            (ScopeRule::Dynamic(_), ScopeKind::Procedure | ScopeKind::Global, _)
                if activations.at_address(low(links)).is_none() =>
            {
                high(links)
            }
            _ => low(links),
        };
        self.make_room_in(activations)?;
        self.set(slot, pair(high(links), link));
        let new = activations.push(self.address_of(slot), id, link, kind != ScopeKind::Hidden);
        if kind == ScopeKind::Hidden || !self.is_observed() {
            return Ok(None);
        }
        if self.bytecode.options.observe {
            self.count_frame(activations, new, caller);
        }
        let reports = self.controls.reports_older_activations && rule == ScopeRule::Static;
        let Some((linked, most_recent)) = activations.get(new).static_link.zip(most_recent) else {
            return Ok(None);
        };
        let is_older = linked != most_recent && self.is_live_link(activations, id, linked);
        Ok((reports && is_older).then(|| Event::OlderActivation {
            static_link: self.frame_ref(activations, linked),
            most_recent: self.frame_ref(activations, most_recent),
        }))
    }

    /// Counts one more frame of the shadow stack towards the memory limit.
    fn make_room_in(&mut self, activations: &mut Activations) -> ExecResult {
        let cells = activations.cells_after_push();
        let more = cells.saturating_sub(self.memory.allocator.shadow_cells);
        if more > self.memory.available() {
            return Err(ExecError::StackOverflow);
        }
        activations.reserve()?;
        // A debugger's filter can need the shadow stack too, but must not change the state.
        if self.bytecode.options.tracks_frames() {
            self.memory.allocator.shadow_cells += more;
        }
        Ok(())
    }

    /// False if the link is stale, because a closure has outlived the frame that it pointed to.
    fn is_live_link(
        &self,
        activations: &Activations,
        id: ScopeId,
        linked: ActivationIndex,
    ) -> bool {
        let scope = self.bytecode.scope(id);
        scope.captures.is_empty()
            || self.frame_with_identity(activations, self.get(scope.first_capture)) == Some(linked)
    }

    fn is_observed(&self) -> bool {
        self.watch_state.is_none() && !self.controls.is_replaying
    }

    fn count_frame(
        &mut self,
        activations: &Activations,
        new: ActivationIndex,
        caller: Option<ActivationIndex>,
    ) {
        let frame = activations.get(new);
        let level = |position| self.bytecode.scope(activations.get(position).scope).level;
        // A display would hold the caller's chain, so only the entries above the common ancestor
        // change.
        let mut old = activations.chain(caller).peekable();
        let updates =
            activations.chain(Some(new)).take(level(new) as usize + 1).take_while(|&position| {
                while old.next_if(|&it| it > position).is_some() {}
                old.peek() != Some(&position)
            });
        let updates = if self.bytecode.options.is_dynamic() { 0 } else { updates.count() as u64 };
        let statistics = &mut self.statistics;
        statistics.display_updates += updates;
        statistics.frames += 1;
        statistics.greatest_depth = statistics.greatest_depth.max(frame.number.into());
        statistics.thunk_calls +=
            u64::from(self.bytecode.scope(frame.scope).kind == ScopeKind::Thunk);
    }

    fn frame_ref(&self, activations: &Activations, position: ActivationIndex) -> FrameRef {
        let frame = activations.get(position);
        FrameRef { number: frame.number, block: self.bytecode.scope(frame.scope).block }
    }

    /// The live frame that has an identity. An identity with 0 in its high half is a plain address.
    fn frame_with_identity(
        &self,
        activations: &Activations,
        identity: u64,
    ) -> Option<ActivationIndex> {
        activations.at_address(low(identity)).filter(|&position| {
            let (address, scope) = (low(identity), activations.get(position).scope);
            let frame = RawFrame { address, scope, block: self.bytecode.scope(scope).block, pc: 0 };
            high(identity) == 0 || self.has_identity(frame, identity)
        })
    }

    pub(super) fn observe_use(&mut self, identity: u64, caller: Slot, usage: u32) -> Option<Event> {
        let NameUse { declaration, links, .. } = self.bytecode.uses[usage as usize];
        self.with_activations(|this, activations| {
            let use_frame = activations.pop_above(this.address_of(caller))?;
            let frame = this.frame_with_identity(activations, identity);
            this.observe_binding(activations, use_frame, declaration, frame, links)
        })
    }

    fn observe_binding(
        &mut self,
        activations: &Activations,
        use_frame: ActivationIndex,
        declaration: DeclId,
        frame: Option<ActivationIndex>,
        links: u32,
    ) -> Option<Event> {
        if !self.bytecode.options.observe || !self.is_observed() {
            return None;
        }
        self.statistics.non_local_accesses += 1;
        self.statistics.links_followed += u64::from(links);
        self.controls.reports_bindings.then_some(())?;
        Some(Event::NameBound(NameBinding {
            location: self.bytecode.location(self.registers.pc)?,
            use_frame: self.frame_ref(activations, use_frame),
            declaration,
            frame: frame.map(|frame| self.frame_ref(activations, frame)),
        }))
    }

    pub(super) fn look_up(
        &mut self,
        to: Slot,
        caller: Slot,
        usage: u32,
    ) -> ExecResult<Option<Event>> {
        let usage = self.bytecode.uses[usage as usize].clone();
        self.with_activations(|this, activations| {
            let use_frame =
                activations.pop_above(this.address_of(caller)).expect("the running frame is live");
            let Some((position, declaration, denotation)) =
                this.search(activations, use_frame, &usage)
            else {
                return error(format!(
                    "{} has no live declaration under dynamic scope",
                    this.quoted_source()
                ));
            };
            this.check_compatible(
                usage.declaration,
                declaration,
                this.frame_ref(activations, position),
            )?;
            let name =
                this.by_name_arg_for(activations.get(position).address, declaration, denotation)?;
            this.slots_mut(to, 2).copy_from_slice(&[name.head, name.payload]);
            if this.bytecode.program.declaration(declaration).is_internal() {
                return Ok(None);
            }
            let links =
                activations.get(use_frame).chain_length - activations.get(position).chain_length;
            Ok(this.observe_binding(activations, use_frame, declaration, Some(position), links))
        })
    }

    /// The nearest frame along the links that declares a name, and what the name means there.
    fn search(
        &self,
        activations: &mut Activations,
        start: ActivationIndex,
        usage: &NameUse,
    ) -> Option<(ActivationIndex, DeclId, Denotation)> {
        let wanted = self.bytecode.program.declaration(usage.declaration);
        let key = (wanted.key.clone(), wanted.overload);
        let program = &self.bytecode.program;
        let is_unit = |block: BlockId| {
            let may_be = !program.units.is_empty() && program.contains(block.body);
            may_be && program.block(block).kind == BlockKind::Unit
        };
        let denotation = |frame: &Activation| {
            let scope = self.bytecode.scope(frame.scope);
            if let Some(denotation) = usage.exact {
                let is_owner = scope.block == wanted.block && scope.kind != ScopeKind::Hidden;
                return is_owner.then_some((wanted.id, denotation));
            }
            // Units lie beside one another, so the names of one do not hide those of another.
            if is_unit(wanted.block) && is_unit(scope.block) && scope.block != wanted.block {
                return None;
            }
            let named = scope.names.get(&key)?;
            let progress = self.cell(u64::from(frame.address) + u64::from(scope.progress?))?;
            (progress >= named.visible_from).then_some((named.declaration, named.denotation))
        };
        // Recursion repeats a few scopes many times, and this saves hashing the name for each.
        let mut without_name = SmallVec::<[ScopeId; 8]>::new();
        let position = activations.find(start, wanted.id, |frame| {
            if without_name.contains(&frame.scope) {
                return false;
            }
            let scope = self.bytecode.scope(frame.scope);
            if usage.exact.is_none() && !scope.names.contains_key(&key) {
                if without_name.len() < without_name.inline_size() {
                    without_name.push(frame.scope);
                }
                return false;
            }
            denotation(frame).is_some()
        })?;
        let (declaration, denotation) = denotation(activations.get(position))?;
        Some((position, declaration, denotation))
    }

    fn check_compatible(&self, wanted: DeclId, found: DeclId, frame: FrameRef) -> ExecResult {
        let program = &self.bytecode.program;
        let (wanted, found) = (program.declaration(wanted), program.declaration(found));
        if is_compatible(&found.ty, &wanted.ty) {
            return Ok(());
        }
        error(format!(
            "under dynamic scope `{}` means `{}` in #{} {}, which does not fit where `{}` is expected",
            wanted.name,
            found.description,
            frame.number,
            program.block(frame.block).name,
            wanted.description,
        ))
    }

    fn by_name_arg_for(
        &self,
        frame: u32,
        declaration: DeclId,
        denotation: Denotation,
    ) -> ExecResult<ByNameArg> {
        let tag = Tag::of(&self.bytecode.program.declaration(declaration).ty);
        let (kind, payload) = match denotation {
            Denotation::Constant(cell) => (ArgKind::Value, cell),
            // A procedure gets its environment when it is passed or called.
            Denotation::Closure(code) => {
                (ArgKind::Value, pair(code, if tag == Tag::Routine { 0 } else { frame }))
            }
            Denotation::Variable(variable) => {
                let address =
                    self.storage_of(frame, variable).ok_or(ExecError::InvalidValue)?.address;
                if variable.by_name {
                    return Ok(ByNameArg {
                        head: self.memory.get(address)?,
                        payload: self.memory.get(address + 1)?,
                    });
                }
                (ArgKind::Variable, address)
            }
        };
        Ok(ByNameArg { head: ByNameArg::head(kind, tag, 0).into(), payload })
    }
}

/// Whether code compiled for `wanted` can use `found`. Parameters and ranks are checked on use.
fn is_compatible(found: &Type, wanted: &Type) -> bool {
    match (found.base(), wanted.base()) {
        (Type::Any, _) | (_, Type::Any) => true,
        (Type::String { .. }, Type::String { .. }) | (Type::Routine(_), Type::Routine(_)) => true,
        (Type::Descriptor(found), Type::Descriptor(wanted)) => {
            is_compatible(&found.element, &wanted.element)
        }
        (Type::Array(found), Type::Array(wanted)) => {
            found.bounds() == wanted.bounds() && is_compatible(&found.element, &wanted.element)
        }
        (Type::Dynamic(found), Type::Dynamic(wanted)) => is_compatible(found, wanted),
        (Type::Set { base: found, .. }, Type::Set { base: wanted, .. }) => {
            is_compatible(found, wanted)
        }
        (found, wanted) => found == wanted,
    }
}
