//! Every reason to stop that a user can set, and the test of whether one applies.

mod data;
mod hit_count;
mod resolve;
mod template;

use std::path::PathBuf;

use blockscope_ir::{Location, Position};
use blockscope_vm::history::{Timeline, Watch, is_arrival};
use blockscope_vm::inspect::Detail;
use blockscope_vm::{Event, Fault, FrameRef, Machine, Time};
use rustc_hash::FxHashMap;

pub(crate) use self::data::WatchedVariable;
use self::hit_count::HitCounter;
use self::template::Segment;
use crate::debuggee::Debuggee;
use crate::sources::Sources;
use crate::wire::Connection;

/// The breakpoints that one request replaces together.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Group {
    /// By its [real path](crate::paths::real_path).
    File(PathBuf),
    Procedures,
    Instructions,
    Data,
    Console,
}

/// A breakpoint as the user requested it, before it is resolved to instructions.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct BreakpointSpec {
    pub(crate) trigger: Trigger,
    pub(crate) condition: Option<String>,
    pub(crate) hit_condition: Option<String>,
    /// Makes it a logpoint.
    pub(crate) message: Option<String>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Trigger {
    /// A line of the group's file, numbered as in the text that is running or will run.
    Line(LinePosition),
    /// A line of the saved file that is not in the running text, because it was edited since.
    EditedLine(LinePosition),
    Procedure(String),
    Instruction(Option<u32>),
    /// The id that [`Breakpoints::register_data_id`] gave.
    Data(String),
}

/// Both count from 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct LinePosition {
    pub(crate) line: u32,
    pub(crate) column: Option<u32>,
}

pub(crate) struct Breakpoint {
    pub(crate) id: i64,
    pub(crate) group: Group,
    pub(crate) spec: BreakpointSpec,
    /// The resolved breakpoint, or the reason why it is not verified.
    pub(crate) resolved: Result<ResolvedBreakpoint, String>,
}

pub(crate) struct ResolvedBreakpoint {
    pub(crate) location: Option<Location>,
    sites: Vec<BreakpointSite>,
    hits: Option<HitCounter>,
    /// The interval of the run that a logpoint has already logged, so that a replay does not repeat
    /// it.
    logged: Option<(Time, Time)>,
    data: Option<data::Watchpoint>,
}

/// One instruction of a breakpoint. A line may have several, in different blocks.
struct BreakpointSite {
    pc: u32,
    condition: Option<Watch>,
    message: Option<Vec<Segment<Watch>>>,
    /// For a function breakpoint on a labelled statement: it is hit only by falling through from
    /// the previous instruction, and not by a `goto`.
    needs_fall_through: bool,
    /// The tick at which the instruction before was last reached.
    previous_reached_at: Option<u64>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct ExceptionFilters {
    pub(crate) runtime_error: bool,
    pub(crate) unset_read: bool,
    pub(crate) older_activation: bool,
    pub(crate) raised: bool,
}

pub(crate) struct Hit {
    pub(crate) cause: Cause,
    pub(crate) ids: Vec<i64>,
    /// What went wrong with a condition.
    pub(crate) problem: Option<String>,
}

pub(crate) enum Cause {
    /// The breakpoint with the first of [`Hit::ids`].
    Breakpoint,
    UnsetRead(Fault),
    /// An exception, which a handler or a `finally` is about to get.
    Raised,
    OlderActivation {
        static_link: FrameRef,
        most_recent: FrameRef,
    },
}

pub(crate) struct Breakpoints {
    all: Vec<Breakpoint>,
    last_id: i64,
    pub(crate) filters: ExceptionFilters,
    /// For each trap, the indices in `all` of the breakpoints that use it.
    traps: FxHashMap<u32, Vec<usize>>,
    /// The variables that have a `dataId`. An id is an index here plus `first_data_id`.
    data_candidates: Vec<WatchedVariable>,
    first_data_id: usize,
}

impl LinePosition {
    pub(crate) fn position(self) -> Position {
        Position { line: self.line, column: self.column.unwrap_or(0) }
    }

    /// Moves to another position, with a column only if this one has one.
    pub(crate) fn moved_to(self, Position { line, column }: Position) -> LinePosition {
        LinePosition { line, column: self.column.and(Some(column)) }
    }
}

impl Breakpoint {
    /// Where a line breakpoint was asked for, in its file as that was last saved.
    pub(crate) fn saved_position(&self, sources: Option<&Sources>) -> Option<LinePosition> {
        match (&self.spec.trigger, &self.group) {
            (&Trigger::EditedLine(position), _) => Some(position),
            (&Trigger::Line(position), Group::File(path)) => {
                let source = sources.and_then(|sources| Some(sources.get(sources.find(path)?)));
                Some(
                    source
                        .map_or(position, |it| position.moved_to(it.to_saved(position.position()))),
                )
            }
            _ => None,
        }
    }
}

impl BreakpointSpec {
    pub(crate) fn at(trigger: Trigger) -> BreakpointSpec {
        BreakpointSpec { trigger, condition: None, hit_condition: None, message: None }
    }
}

impl Breakpoints {
    pub(crate) fn new() -> Breakpoints {
        Breakpoints {
            all: Vec::new(),
            last_id: 0,
            filters: ExceptionFilters { runtime_error: true, ..ExceptionFilters::default() },
            traps: FxHashMap::default(),
            data_candidates: Vec::new(),
            first_data_id: 0,
        }
    }

    pub(crate) fn all(&self) -> &[Breakpoint] {
        &self.all
    }

    pub(crate) fn get(&self, id: i64) -> Option<&Breakpoint> {
        self.all.iter().find(|breakpoint| breakpoint.id == id)
    }

    /// Replaces a group, and returns its new members. Those that stay keep their ids and counts.
    pub(crate) fn set(
        &mut self,
        group: Group,
        specs: Vec<BreakpointSpec>,
        debuggee: Option<&mut Debuggee>,
    ) -> &[Breakpoint] {
        let old = self.all.extract_if(.., |breakpoint| breakpoint.group == group);
        let mut old: FxHashMap<_, _> = old.map(|it| (it.spec.clone(), it)).collect();
        let first = self.all.len();
        for spec in specs {
            self.all.push(old.remove(&spec).unwrap_or_else(|| {
                self.last_id += 1;
                let resolved = Err("The program has not been launched yet.".to_owned());
                Breakpoint { id: self.last_id, group: group.clone(), spec, resolved }
            }));
        }
        if let Some(debuggee) = debuggee {
            self.resolve_from(first, debuggee);
        }
        &self.all[first..]
    }

    /// Resolves all breakpoints in a newly loaded program. `old` has the sources of the one before.
    pub(crate) fn resolve_after_load(&mut self, debuggee: &mut Debuggee, old: Option<&Sources>) {
        for breakpoint in &mut self.all {
            if let Some(position) = breakpoint.saved_position(old) {
                breakpoint.spec.trigger = Trigger::Line(position);
            }
        }
        self.first_data_id += std::mem::take(&mut self.data_candidates).len();
        self.all.iter_mut().for_each(|breakpoint| breakpoint.resolved = Err(String::new()));
        self.traps.clear();
        self.resolve_from(0, debuggee);
    }

    /// Tells the machine what to report.
    pub(crate) fn install(&mut self, debuggee: &mut Debuggee) {
        if debuggee.launch.no_debug {
            return;
        }
        let timeline = &mut debuggee.timeline;
        for (pc, _) in self.traps.drain() {
            timeline.machine_mut().set_trap(pc, false);
        }
        for (index, breakpoint) in self.all.iter().enumerate() {
            let Ok(resolved) = &breakpoint.resolved else { continue };
            let sites = resolved
                .sites
                .iter()
                .flat_map(|it| it.pc - u32::from(it.needs_fall_through)..=it.pc);
            for pc in sites.chain(resolved.data.as_ref().and_then(data::Watchpoint::entry_pc)) {
                let indices = self.traps.entry(pc).or_default();
                indices.push(index);
                // If only this breakpoint uses the trap, the timeline can test the condition
                // without an event.
                let site = resolved.sites.iter().find(|site| site.pc == pc && indices.len() == 1);
                timeline.machine_mut().set_trap(pc, true);
                timeline.set_trap_condition(pc, site.and_then(|site| site.condition.clone()));
            }
        }
        timeline.watch_variables(self.all.iter().filter_map(Breakpoint::variable));
        let machine = timeline.machine_mut();
        machine.report_unset_reads(self.filters.unset_read);
        machine.report_older_activations(self.filters.older_activation);
        machine.report_exceptions(self.filters.raised || self.filters.runtime_error);
    }

    /// Whether to stop at an event. Logpoints write only if `log` is given.
    pub(crate) fn check_hit(
        &mut self,
        timeline: &mut Timeline,
        event: &Event,
        log: Option<&Connection>,
    ) -> Option<Hit> {
        let cause = match *event {
            Event::UnsetRead(ref fault) => Cause::UnsetRead(fault.clone()),
            Event::OlderActivation { static_link, most_recent } => {
                Cause::OlderActivation { static_link, most_recent }
            }
            Event::Raised if self.filters.raised => Cause::Raised,
            Event::Raised => timeline.inspector().unhandled_exception().map(|_| Cause::Raised)?,
            _ => Cause::Breakpoint,
        };
        let mut hit = Hit { cause, ids: Vec::new(), problem: None };
        if let Event::Changed(_) = event {
            for breakpoint in &mut self.all {
                let Ok(resolved) = &mut breakpoint.resolved else { continue };
                hit.record(breakpoint.id, resolved.check_change(timeline));
            }
        }
        let indices = self.traps.get(&timeline.machine().pc()).filter(|_| is_arrival(event));
        for &index in indices.into_iter().flatten() {
            let breakpoint = &mut self.all[index];
            let Ok(resolved) = &mut breakpoint.resolved else { continue };
            hit.record(breakpoint.id, resolved.check_trap(timeline, log));
        }
        (!hit.ids.is_empty() || hit.is_exception()).then_some(hit)
    }

    /// Whether a hit found by a reverse search is still valid. The search may since have learnt
    /// that a data breakpoint's cells belonged to an earlier frame.
    pub(crate) fn is_still_valid(&self, hit: &Hit, now: Time) -> bool {
        let is_valid = |&id: &i64| {
            let resolved = self.get(id).and_then(|breakpoint| breakpoint.resolved.as_ref().ok());
            resolved
                .is_some_and(|resolved| resolved.data.as_ref().is_none_or(|data| data.covers(now)))
        };
        hit.is_exception() || hit.ids.iter().any(is_valid)
    }

    pub(crate) fn may_stop_in_the_past(&self, machine: &Machine) -> bool {
        let ExceptionFilters { unset_read, older_activation, runtime_error, raised } = self.filters;
        raised
            || runtime_error && machine.is_unwinding()
            || unset_read
            || older_activation
            || self.all.iter().any(|it| it.resolved.is_ok())
    }

    /// To be called at each stop.
    pub(crate) fn on_stop(&mut self, now: Time) {
        self.resolved_mut()
            .filter_map(|resolved| resolved.hits.as_mut())
            .for_each(|hits| hits.on_stop(now));
    }

    /// To be called before the user changes a past state. It discards the later hits and counts
    /// again.
    pub(crate) fn forget_future(&mut self, timeline: &mut Timeline) {
        let now = timeline.time();
        let mut recount = Vec::new();
        for resolved in self.resolved_mut() {
            resolved.logged = resolved.logged.map(|(first, last)| (first, last.min(now)));
            recount.extend(resolved.hits.as_mut().and_then(|hits| hits.forget_future(now)));
            resolved.data.iter_mut().for_each(|data| data.forget_future(now));
        }
        if let Some(from) = recount.into_iter().min() {
            timeline
                .replay_from(from, |timeline, event| drop(self.check_hit(timeline, event, None)));
        }
    }

    fn resolved_mut(&mut self) -> impl Iterator<Item = &mut ResolvedBreakpoint> {
        self.all.iter_mut().filter_map(|breakpoint| breakpoint.resolved.as_mut().ok())
    }
}

impl Hit {
    pub(crate) fn is_exception(&self) -> bool {
        !matches!(self.cause, Cause::Breakpoint)
    }

    /// A condition that fails stops the program, so that the mistake does not go unseen.
    #[inline]
    fn record(&mut self, id: i64, should_stop: Result<bool, String>) {
        if should_stop != Ok(false) {
            self.ids.push(id);
            self.problem = should_stop.err().or(self.problem.take());
        }
    }
}

impl ResolvedBreakpoint {
    #[inline]
    fn check_trap(
        &mut self,
        timeline: &mut Timeline,
        log: Option<&Connection>,
    ) -> Result<bool, String> {
        let now = timeline.time();
        if let Some(data) = &mut self.data {
            data.note_entry(timeline);
        }
        let is_at_site = |site: &&mut BreakpointSite| {
            site.pc == now.pc || site.needs_fall_through && site.pc == now.pc + 1
        };
        let Some(site) = self.sites.iter_mut().find(is_at_site) else { return Ok(false) };
        if site.pc != now.pc {
            site.previous_reached_at = Some(now.ticks);
            return Ok(false);
        }
        if site.needs_fall_through && site.previous_reached_at != Some(now.ticks)
            || !site.condition.as_ref().map_or(Ok(true), |condition| timeline.holds(condition))?
            || !self.hits.as_mut().is_none_or(|hits| hits.is_met(now))
        {
            return Ok(false);
        }
        let Some(message) = &site.message else { return Ok(true) };
        let (first, last) = self.logged.unwrap_or((now, now));
        if let Some(log) = log.filter(|_| self.logged.is_none() || !(first..=last).contains(&now)) {
            self.logged = Some((first.min(now), last.max(now)));
            let line = interpolate(message, timeline);
            // Flush the program's earlier output first, to keep the order.
            _ = timeline.machine_mut().journal().flush();
            log.print_line(&line);
        }
        Ok(false)
    }

    fn check_change(&mut self, timeline: &mut Timeline) -> Result<bool, String> {
        let Some(data) = &self.data else { return Ok(false) };
        Ok(data.has_changed(timeline)?
            && self.hits.as_mut().is_none_or(|hits| hits.is_met(timeline.time())))
    }
}

fn interpolate(message: &[Segment<Watch>], timeline: &mut Timeline) -> String {
    let fill = |segment: &Segment<Watch>| match segment {
        Segment::Text(text) => text.clone(),
        Segment::Expression(watch) => timeline
            .evaluate_here(watch, |inspector, value| inspector.show(&value, Detail::Full))
            .unwrap_or_else(|problem| format!("‹{problem}›")),
    };
    message.iter().map(fill).collect()
}
