//! Execution control: running, stepping, traps, watchpoints and replay.
//!
//! A trap or a stop is reported on arrival, before its instruction, and resuming always executes at
//! least one instruction. So no event is missed or repeated, however a run is divided into slices.

use blockscope_ir::BlockId;

use super::Machine;
use super::event::Event;
use super::fast::{self, Exit, LoopParams, PLAIN, STEPPING};
use crate::bytecode::cell::{self, Address};
use crate::bytecode::{Instruction, Pc, ScopeKind};

/// A moment of a run. A tick is a jump, call or return. Between two ticks the pc only increases, so
/// comparing `(ticks, pc)` orders moments without counting every instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time {
    pub ticks: u64,
    pub pc: u32,
}

/// How far to run, if nothing else happens first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepMode {
    Run,
    Instruction,
    /// To the next stop in the function frame at `max_frame` or in an older one. Each return into
    /// such a frame is reported as [`Event::Returned`].
    NextStop {
        max_frame: u32,
    },
}

const STOP: u8 = 1;
const TRAP: u8 = 2;

/// The debugger's settings. They are not part of a checkpoint.
#[derive(Default)]
pub(super) struct Controls {
    /// A copy of the code with `Trap`s patched in. Empty until the first trap is set.
    patched: Vec<Instruction>,
    /// The `STOP` and `TRAP` flags of each instruction. Empty until one is needed.
    flags: Vec<u8>,
    /// Watchpoints: each cell's address and its last known value.
    watched: Vec<(Address, u64)>,
    /// The watched variable whose string or array the last instruction has changed. The variable's
    /// own cell does not show a change in place.
    updated: Option<Address>,
    reports_unset_reads: bool,
    /// The uninitialised read that was just reported, so that resuming does not report it again.
    reported_read: Option<Time>,
    pub(super) reports_older_activations: bool,
    pub(super) reports_bindings: bool,
    pub(super) reports_exceptions: bool,
    /// The time after the last step of unwinding.
    pub(super) unwound_at: Option<Time>,
    /// The last return that a step saw: the time after it, its pc, and the frame that it left.
    returned: Option<(Time, Pc, u32)>,
    /// While this is set, nothing is reported.
    pub(super) is_replaying: bool,
}

impl Controls {
    pub(super) fn reports_unset_read_at(&self, time: Time) -> bool {
        self.reports_unset_reads && !self.is_replaying && self.reported_read != Some(time)
    }

    pub(super) fn clear_reported(&mut self) {
        (self.reported_read, self.returned, self.updated) = (None, None, None);
        self.unwound_at = None;
    }
}

/// The test that the fast loop makes after each instruction while stepping or watching cells.
#[derive(Default)]
pub(super) struct StopCheck<'a> {
    always_pauses: bool,
    flags: &'a [u8],
    /// Stops and returns count only in frames up to this address. With 0 none do.
    max_frame: u32,
    watched: &'a [(Address, u64)],
    /// The instruction that has just returned, and the frame that it left.
    returned: Option<(Pc, u32)>,
}

impl StopCheck<'_> {
    #[inline(always)]
    pub(super) fn should_pause(
        &self,
        pc: Pc,
        frame: u32,
        read: impl Fn(Address) -> Option<u64>,
    ) -> bool {
        let mask = if frame <= self.max_frame { STOP | TRAP } else { TRAP };
        self.always_pauses
            || self.flags.get(pc as usize).is_some_and(|flag| flag & mask != 0)
            || self
                .watched
                .iter()
                .any(|&(address, old)| read(address).is_some_and(|new| new != old))
    }

    #[inline(always)]
    pub(super) fn note_return(&mut self, pc: Pc, frame: u32, caller: u32) {
        if caller <= self.max_frame {
            (self.always_pauses, self.returned) = (true, Some((pc, frame)));
        }
    }
}

impl Machine {
    pub fn time(&self) -> Time {
        self.registers.time()
    }

    /// Runs until the step is complete or another event occurs, or until the
    /// [cost](Machine::cost) has grown by `fuel`. That takes at most `fuel` ticks.
    pub fn advance(&mut self, step_mode: StepMode, fuel: u64) -> Event {
        let max_cost = self.cost().saturating_add(fuel.max(1));
        if matches!(step_mode, StepMode::NextStop { .. }) {
            self.prepare_flags();
        }
        self.controls.updated = None;
        for (address, value) in &mut self.controls.watched {
            *value = self.memory.get(*address).unwrap_or(*value);
        }
        loop {
            let is_stepping = step_mode != StepMode::Run || !self.controls.watched.is_empty();
            let deadline = self.deadline_for(max_cost);
            let exit = match is_stepping {
                true => self.execute_stepping(step_mode, deadline),
                false => self.execute_plain(true, deadline),
            };
            if exit == Exit::Bail {
                match self.slow_path() {
                    Ok(true) => {}
                    Ok(false) => continue,
                    Err(event) => {
                        if matches!(event, Event::UnsetRead(_)) {
                            self.controls.reported_read = Some(self.time());
                        }
                        return event;
                    }
                }
            }
            if let Some(event) = self.arrival_event(step_mode) {
                return event;
            }
            if self.cost() >= max_cost {
                return Event::OutOfFuel;
            }
        }
    }

    /// The future tick at which the fast loop would reach a cost.
    #[inline]
    fn deadline_for(&self, max_cost: u64) -> u64 {
        self.registers.ticks + max_cost.saturating_sub(self.cost()).max(1)
    }

    #[inline]
    fn arrival_event(&mut self, step_mode: StepMode) -> Option<Event> {
        let has_changed =
            |&&(at, old): &&(Address, u64)| self.memory.get(at).is_ok_and(|new| new != old);
        if let Some(&(address, _)) = self.controls.watched.iter().find(has_changed) {
            return Some(Event::Changed(address));
        }
        if let Some(address) = self.controls.updated {
            return Some(Event::Changed(address));
        }
        if self.has_trap(self.registers.pc) {
            return Some(Event::Trap);
        }
        match step_mode {
            StepMode::Run => None,
            StepMode::Instruction => Some(Event::Stepped),
            StepMode::NextStop { max_frame }
                if self.registers.frame <= max_frame && self.has_flag(self.registers.pc, STOP) =>
            {
                Some(Event::Stepped)
            }
            StepMode::NextStop { max_frame }
                if self.registers.frame <= max_frame
                    && self.controls.unwound_at == Some(self.time()) =>
            {
                Some(Event::Returned)
            }
            StepMode::NextStop { .. } => self.last_return().map(|_| Event::Returned),
        }
    }

    /// Replays at full speed to a recorded moment, and returns [`Event::Stepped`] there. On the way
    /// it reports only events that end a run.
    pub fn replay_to(&mut self, time: Time, fuel: u64) -> Event {
        let max_cost = self.cost().saturating_add(fuel.max(1));
        self.controls.is_replaying = true;
        if !self.bytecode.options.tracks_frames() {
            self.activations = None;
        }
        let event = loop {
            let exit = match self.registers.ticks {
                _ if self.time() >= time => break Event::Stepped,
                ticks if ticks == time.ticks => {
                    self.execute_stepping(StepMode::Instruction, u64::MAX)
                }
                _ if self.cost() >= max_cost => break Event::OutOfFuel,
                _ => self.execute_plain(false, self.deadline_for(max_cost).min(time.ticks)),
            };
            if exit == Exit::Bail
                && let Err(event) = self.slow_path()
            {
                break event;
            }
        };
        self.controls.is_replaying = false;
        event
    }

    /// To be called when an update has changed the string or the array in a variable.
    #[inline]
    pub(super) fn note_update(&mut self, variable: Address) {
        if self.controls.watched.iter().any(|&(address, _)| address == variable)
            && !self.controls.is_replaying
            && self.watch_state.is_none()
        {
            self.controls.updated = Some(variable);
        }
    }

    /// Whether the last [`Event::Changed`] was for an update of this variable.
    pub(crate) fn was_updated(&self, variable: Address) -> bool {
        self.controls.updated == Some(variable)
    }

    pub(super) fn tracks_frames(&self) -> bool {
        let is_live = !self.controls.is_replaying && self.watch_state.is_none();
        self.bytecode.options.tracks_frames() || self.controls.reports_older_activations && is_live
    }

    #[inline]
    fn execute_plain(&mut self, with_traps: bool, deadline: u64) -> Exit {
        if self.unwinding.raised.is_some() {
            return Exit::Bail;
        }
        let (bytecode, patched) = (&*self.bytecode, &self.controls.patched);
        let code = if with_traps && !patched.is_empty() { patched } else { &bytecode.code };
        let params = LoopParams { bytecode, code, deadline, tracks_frames: self.tracks_frames() };
        fast::execute::<PLAIN>(
            &params,
            &mut self.registers,
            &mut self.memory,
            &mut StopCheck::default(),
        )
    }

    fn execute_stepping(&mut self, step_mode: StepMode, deadline: u64) -> Exit {
        if self.unwinding.raised.is_some() {
            return Exit::Bail;
        }
        let bytecode = &*self.bytecode;
        let params = LoopParams {
            bytecode,
            code: &bytecode.code,
            deadline,
            tracks_frames: self.tracks_frames(),
        };
        let mut stop_check = StopCheck {
            always_pauses: step_mode == StepMode::Instruction,
            flags: &self.controls.flags,
            max_frame: match step_mode {
                StepMode::Run => 0,
                StepMode::Instruction => u32::MAX,
                StepMode::NextStop { max_frame } => max_frame,
            },
            watched: &self.controls.watched,
            returned: None,
        };
        let exit = fast::execute::<STEPPING>(
            &params,
            &mut self.registers,
            &mut self.memory,
            &mut stop_check,
        );
        if let Some((pc, frame)) = stop_check.returned {
            self.controls.returned = Some((self.time(), pc, frame));
        }
        exit
    }

    fn last_return(&self) -> Option<(Pc, u32)> {
        let (time, pc, frame) = self.controls.returned?;
        (time == self.time()).then_some((pc, frame))
    }

    /// If the last instruction of a step was a function's return, the function and its result's
    /// address.
    pub(crate) fn returned(&self) -> Option<(BlockId, Address)> {
        let ((pc, frame), bytecode) = (self.last_return()?, &self.bytecode);
        let scope = bytecode.scope(bytecode.scope(bytecode.debug_locs[pc as usize].scope).function);
        let function = (scope.kind == ScopeKind::Procedure).then_some(scope.block)?;
        let result = bytecode.program.declaration(bytecode.program.block(function).result?);
        let is_large = cell::is_large(&result.ty);
        Some((function, if is_large { self.memory.stack[frame as usize] } else { frame.into() }))
    }

    fn prepare_flags(&mut self) {
        if self.controls.flags.is_empty() {
            self.controls.flags = vec![0; self.bytecode.debug_locs.len()];
            self.bytecode
                .stops
                .iter()
                .for_each(|stop| self.controls.flags[stop.pc as usize] = STOP);
        }
    }

    #[inline]
    fn has_flag(&self, pc: Pc, flag: u8) -> bool {
        self.controls.flags.get(pc as usize).is_some_and(|flags| flags & flag != 0)
    }

    #[inline]
    pub fn has_trap(&self, pc: u32) -> bool {
        self.has_flag(pc, TRAP)
    }

    /// Sets or clears a trap. It costs nothing until it is reached.
    pub fn set_trap(&mut self, pc: u32, is_set: bool) {
        self.prepare_flags();
        let (code, controls, pc) = (&self.bytecode.code, &mut self.controls, pc as usize);
        if controls.patched.is_empty() {
            controls.patched = code.clone();
        }
        if let Some(flags) = controls.flags.get_mut(pc) {
            *flags = *flags & !TRAP | if is_set { TRAP } else { 0 };
            controls.patched[pc] = if is_set { Instruction::Trap } else { code[pc] };
        }
    }

    /// Replaces the watchpoints. Each change to one of these cells is reported.
    pub fn watch_cells(&mut self, addresses: impl IntoIterator<Item = u64>) {
        self.controls.watched = addresses.into_iter().map(|address| (address, 0)).collect();
    }

    pub fn report_unset_reads(&mut self, is_on: bool) {
        self.controls.reports_unset_reads = is_on;
    }

    pub fn report_older_activations(&mut self, is_on: bool) {
        if self.controls.reports_older_activations != is_on {
            (self.controls.reports_older_activations, self.activations) = (is_on, None);
        }
    }

    pub fn report_exceptions(&mut self, is_on: bool) {
        self.controls.reports_exceptions = is_on;
    }

    /// This needs [`Options::observe`](crate::Options::observe).
    pub fn report_bindings(&mut self, is_on: bool) {
        self.controls.reports_bindings = is_on;
    }
}
