//! What going back in time costs, in work and in memory.

use std::sync::Arc;

use blockscope_runtime::{Journal, MemoryHost};
use blockscope_tree::Language::Pascal;
use blockscope_vm::history::{Progress, ReverseStep, Step, StepOperation, Timeline};
use blockscope_vm::{Event, Machine, Options, compile};

use crate::support::{MEMORY, PLAIN, program};

fn run_to_end(text: &str, budget: usize) -> Timeline {
    let bytecode = compile(Arc::new(program(Pascal, text)), Options { debug: true, ..PLAIN });
    let journal = Journal::recording(MemoryHost::default());
    let mut timeline =
        Timeline::new(Machine::new(Arc::new(bytecode.unwrap()), journal, MEMORY), budget);
    assert_eq!(go_on(&mut timeline), Progress::Halted(Event::Finished(0)));
    timeline
}

fn go_on(timeline: &mut Timeline) -> Progress<()> {
    StepOperation::forward(timeline, Step::Continue).finish(timeline, |_, _| None)
}

#[test]
fn a_step_back_replays_little_of_a_run_that_copies_much() {
    let text = "type Row = array [1..20000] of integer; var a: Row; i: integer;
        procedure Take(copy: Row); begin end;
        begin for i := 1 to 60 do begin a[i] := i; Take(a); Take(a); Take(a); Take(a); Take(a) end end.";
    let mut timeline = run_to_end(text, 64 << 20);
    let (end, mut earliest) = (timeline.machine().cost(), u64::MAX);
    StepOperation::<()>::backward(&timeline, ReverseStep::Into).finish(&mut timeline, |it, _| {
        earliest = earliest.min(it.machine().cost());
        None
    });
    assert!(earliest < end && end - earliest < end / 3, "it replayed from {earliest} to {end}");
}

#[test]
fn the_oldest_history_is_dropped_when_the_journal_outgrows_its_budget() {
    let files = "uses sysutils; var i: integer;
        begin for i := 1 to 30000 do if FileExists('absent') then halt(1) end.";
    // This host's clock advances by a millisecond at each reading.
    let clock = "uses sysutils; var i: longint; start: int64;
        begin
          start := GetTickCount64;
          for i := 1 to 50000 do if GetTickCount64 <> start + i then halt(1)
        end.";
    for (text, budget) in [(files, 0), (files, 1 << 20), (clock, 1 << 20)] {
        let mut timeline = run_to_end(text, budget);
        let end = timeline.time();
        assert!(timeline.machine_mut().journal().memory_used() < 1 << 19);
        let back = StepOperation::<()>::to_start(&timeline).finish(&mut timeline, |_, _| None);
        assert_eq!((back, timeline.reaches_start()), (Progress::AtStart, false));
        assert!(timeline.time() < end);
        assert_eq!(go_on(&mut timeline), Progress::Halted(Event::Finished(0)));
        assert_eq!(timeline.time(), end);
    }
}
