//! The ways to run the machine: freely, by steps, and back to a moment that it has passed before.
//!
//! Traps and stops are reported on arrival, before their instruction, and a run always starts by
//! moving on. So nothing is missed or seen twice, however a run is cut into slices.

use blockscope_ir::BlockId;

use super::Machine;
use super::event::Event;
use super::fast::{self, Exit, FREE, GUARDED, Task};
use crate::bytecode::cell::{self, Address};
use crate::bytecode::{Instruction, Pc, ScopeKind};

/// A moment of a run. Between two ticks the machine only goes forward in the code, so moments are
/// ordered as their fields are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time {
    pub ticks: u64,
    pub pc: u32,
}

/// How far to run, if nothing else happens first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    Free,
    Instruction,
    /// To the next stop of any kind in the frame at this address, its in-line blocks, or an older
    /// frame. [`Event::Returned`] tells of each return to one of those.
    Stop {
        deepest: u32,
    },
}

const STOP: u8 = 1;
const TRAP: u8 = 2;

/// What a debugger has asked for. None of it is part of the state.
#[derive(Default)]
pub(super) struct Controls {
    /// The code with its traps, or nothing if there has never been one.
    patched: Vec<Instruction>,
    /// `STOP` and `TRAP` for each instruction, or nothing if neither has been needed.
    marks: Vec<u8>,
    /// Cells, with what they held when they were last looked at.
    watched: Vec<(Address, u64)>,
    reports_unset_reads: bool,
    /// The read that has just been reported, and may now go ahead.
    reported_read: Option<Time>,
    pub(super) reports_older_activations: bool,
    pub(super) reports_bindings: bool,
    /// The last return that a step has seen: when it was done, its instruction, and its frame.
    returned: Option<(Time, Pc, u32)>,
    /// While this is set, nothing is reported.
    pub(super) is_replaying: bool,
}

impl Controls {
    pub(super) fn reports_unset_read_at(&self, time: Time) -> bool {
        self.reports_unset_reads && !self.is_replaying && self.reported_read != Some(time)
    }

    pub(super) fn forget_moment(&mut self) {
        (self.reported_read, self.returned) = (None, None);
    }
}

/// Tells a careful run of the fast loop where to halt.
#[derive(Default)]
pub(super) struct Guard<'a> {
    halts_always: bool,
    marks: &'a [u8],
    /// 0 if stops and returns are of no interest.
    deepest: u32,
    watched: &'a [(Address, u64)],
    /// The instruction that has just returned, and the frame that it left.
    returned: Option<(Pc, u32)>,
}

impl Guard<'_> {
    #[inline(always)]
    pub(super) fn halts(&self, pc: Pc, frame: u32, read: impl Fn(Address) -> Option<u64>) -> bool {
        let wanted = if frame <= self.deepest { STOP | TRAP } else { TRAP };
        self.halts_always
            || self.marks.get(pc as usize).is_some_and(|mark| mark & wanted != 0)
            || self.watched.iter().any(|&(address, was)| read(address).is_some_and(|is| is != was))
    }

    #[inline(always)]
    pub(super) fn note_return(&mut self, pc: Pc, frame: u32, caller: u32) {
        if caller <= self.deepest {
            (self.halts_always, self.returned) = (true, Some((pc, frame)));
        }
    }
}

impl Machine {
    pub fn time(&self) -> Time {
        self.registers.time()
    }

    /// Runs until the pace is done or something happens, or for `fuel` ticks.
    pub fn advance(&mut self, pace: Pace, fuel: u64) -> Event {
        let deadline = self.registers.ticks.saturating_add(fuel.max(1));
        if matches!(pace, Pace::Stop { .. }) {
            self.prepare_marks();
        }
        for (address, value) in &mut self.controls.watched {
            *value = self.memory.get(*address).unwrap_or(*value);
        }
        loop {
            let is_careful = pace != Pace::Free || !self.controls.watched.is_empty();
            let exit = match is_careful {
                true => self.execute_carefully(pace, deadline),
                false => self.execute_freely(true, deadline),
            };
            if exit == Exit::Unusual {
                match self.general() {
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
            if let Some(event) = self.arrival(pace) {
                return event;
            }
            if self.registers.ticks >= deadline {
                return Event::OutOfFuel;
            }
        }
    }

    #[inline]
    fn arrival(&mut self, pace: Pace) -> Option<Event> {
        let has_changed =
            |&&(at, was): &&(Address, u64)| self.memory.get(at).is_ok_and(|is| is != was);
        if let Some(&(address, _)) = self.controls.watched.iter().find(has_changed) {
            return Some(Event::Changed(address));
        }
        if self.has_trap(self.registers.pc) {
            return Some(Event::Trap);
        }
        match pace {
            Pace::Free => None,
            Pace::Instruction => Some(Event::Stepped),
            Pace::Stop { deepest }
                if self.registers.frame <= deepest && self.mark(self.registers.pc, STOP) =>
            {
                Some(Event::Stepped)
            }
            Pace::Stop { .. } => self.last_return().map(|_| Event::Returned),
        }
    }

    /// Runs at full speed to a moment of the same run, and gives [`Event::Stepped`] there. Nothing
    /// is reported on the way but what would end a run.
    pub fn replay_to(&mut self, time: Time, fuel: u64) -> Event {
        let deadline = self.registers.ticks.saturating_add(fuel.max(1));
        self.controls.is_replaying = true;
        if !self.bytecode.options.follows_frames() {
            self.activations = None;
        }
        let event = loop {
            let exit = match self.registers.ticks {
                _ if self.time() >= time => break Event::Stepped,
                ticks if ticks == time.ticks => self.execute_carefully(Pace::Instruction, u64::MAX),
                ticks if ticks >= deadline => break Event::OutOfFuel,
                _ => self.execute_freely(false, deadline.min(time.ticks)),
            };
            if exit == Exit::Unusual
                && let Err(event) = self.general()
            {
                break event;
            }
        };
        self.controls.is_replaying = false;
        event
    }

    pub(super) fn follows_frames(&self) -> bool {
        let is_live = !self.controls.is_replaying && self.scratch.is_none();
        self.bytecode.options.follows_frames() || self.controls.reports_older_activations && is_live
    }

    #[inline]
    fn execute_freely(&mut self, with_traps: bool, deadline: u64) -> Exit {
        let (bytecode, patched) = (&*self.bytecode, &self.controls.patched);
        let code = if with_traps && !patched.is_empty() { patched } else { &bytecode.code };
        let task = Task { bytecode, code, deadline, follows_frames: self.follows_frames() };
        fast::execute::<FREE>(&task, &mut self.registers, &mut self.memory, &mut Guard::default())
    }

    fn execute_carefully(&mut self, pace: Pace, deadline: u64) -> Exit {
        let bytecode = &*self.bytecode;
        let task = Task {
            bytecode,
            code: &bytecode.code,
            deadline,
            follows_frames: self.follows_frames(),
        };
        let mut guard = Guard {
            halts_always: pace == Pace::Instruction,
            marks: &self.controls.marks,
            deepest: match pace {
                Pace::Free => 0,
                Pace::Instruction => u32::MAX,
                Pace::Stop { deepest } => deepest,
            },
            watched: &self.controls.watched,
            returned: None,
        };
        let exit =
            fast::execute::<GUARDED>(&task, &mut self.registers, &mut self.memory, &mut guard);
        if let Some((pc, frame)) = guard.returned {
            self.controls.returned = Some((self.time(), pc, frame));
        }
        exit
    }

    fn last_return(&self) -> Option<(Pc, u32)> {
        let (time, pc, frame) = self.controls.returned?;
        (time == self.time()).then_some((pc, frame))
    }

    /// The function that a step has returned from by its last instruction, and its result's address.
    pub(crate) fn returned(&self) -> Option<(BlockId, Address)> {
        let ((pc, frame), bytecode) = (self.last_return()?, &self.bytecode);
        let scope = bytecode.scope(bytecode.scope(bytecode.sites[pc as usize].scope).host);
        let function = (scope.kind == ScopeKind::Procedure).then_some(scope.block)?;
        let result = bytecode.program.declaration(bytecode.program.block(function).result?);
        let is_large = cell::is_large(&result.ty);
        Some((function, if is_large { self.memory.stack[frame as usize] } else { frame.into() }))
    }

    fn prepare_marks(&mut self) {
        if self.controls.marks.is_empty() {
            self.controls.marks = vec![0; self.bytecode.sites.len()];
            self.bytecode
                .stops
                .iter()
                .for_each(|stop| self.controls.marks[stop.pc as usize] = STOP);
        }
    }

    #[inline]
    fn mark(&self, pc: Pc, mark: u8) -> bool {
        self.controls.marks.get(pc as usize).is_some_and(|marks| marks & mark != 0)
    }

    #[inline]
    pub fn has_trap(&self, pc: u32) -> bool {
        self.mark(pc, TRAP)
    }

    /// Sets or clears a trap. It costs nothing until it is reached.
    pub fn set_trap(&mut self, pc: u32, is_set: bool) {
        self.prepare_marks();
        let (code, controls, pc) = (&self.bytecode.code, &mut self.controls, pc as usize);
        if controls.patched.is_empty() {
            controls.patched = code.clone();
        }
        if let Some(marks) = controls.marks.get_mut(pc) {
            *marks = *marks & !TRAP | if is_set { TRAP } else { 0 };
            controls.patched[pc] = if is_set { Instruction::Trap } else { code[pc] };
        }
    }

    /// Reports each change to these cells, instead of to those that were watched before.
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

    /// This needs [`Options::observe`](crate::Options::observe).
    pub fn report_bindings(&mut self, is_on: bool) {
        self.controls.reports_bindings = is_on;
    }
}
