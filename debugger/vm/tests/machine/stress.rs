//! Programs that run with a collection at every allocation, forward and backward.

use std::sync::Arc;

use blockscope_runtime::{Journal, MemoryHost};
use blockscope_tree::Language;
use blockscope_vm::history::{Progress, ReverseStep, Step, StepOperation, Timeline};
use blockscope_vm::inspect::SnapshotOptions;
use blockscope_vm::{Machine, Options, compile};

use crate::support::{MEMORY, PLAIN, Run, program};

/// The program must print the same under stress, and show the same states in both directions.
fn check(language: Language, text: &str, expected: &str) {
    let program = program(language, text);
    assert_eq!(Run::new(&program, PLAIN).transcript(), expected);
    let debug = Options { debug: true, ..PLAIN };
    for options in [PLAIN, debug] {
        let mut run = Run::new(&program, options);
        run.machine.stress_collector();
        assert_eq!(run.transcript(), expected);
    }

    let bytecode = Arc::new(compile(Arc::new(program), debug).unwrap());
    let mut machine = Machine::new(bytecode, Journal::recording(MemoryHost::default()), MEMORY);
    machine.stress_collector();
    let mut timeline = Timeline::new(machine, 16 << 20);
    let state = |timeline: &Timeline| {
        let snapshot = timeline.inspector().snapshot(SnapshotOptions::new(12));
        format!("{:?} {} {snapshot:?}", timeline.time(), timeline.machine().memory_in_use())
    };
    let mut states = Vec::new();
    while let Progress::Arrived =
        StepOperation::<()>::forward(&timeline, Step::Into).finish(&mut timeline, |_, _| None)
    {
        states.push(state(&timeline));
    }
    assert!(states.len() > 10);
    for expected in states.iter().rev() {
        StepOperation::<()>::backward(&timeline, ReverseStep::Into)
            .finish(&mut timeline, |_, _| None);
        assert_eq!(state(&timeline), *expected);
    }
}

#[test]
fn objects_strings_and_dynamic_arrays_survive() {
    check(
        Language::Pascal,
        "{$mode objfpc}{$H+}
         type List = ^Node; Node = record name: string; marks: array of string; next: List end;
           Large = array [1..99] of string;
         var head, p: List; i: integer; table: Large; grid: array of array of string;
         function Name(i: integer): string; begin Name := 'n' + chr(48 + i) + '.' end;
         function Changed(copy: Large): Large; begin copy[2] := copy[1] + Name(8); Changed := copy end;
         begin
           head := nil;
           for i := 1 to 4 do begin
             new(p); p^.name := Name(i) + Name(i + 1); setlength(p^.marks, i);
             p^.marks[i - 1] := copy(p^.name, 4, 2) + upcase(Name(0)); p^.next := head; head := p
           end;
           p := head; head := p^.next; dispose(p);
           setlength(grid, 2, 2); grid[1][1] := Name(6); setlength(grid, 3, 3);
           table[1] := Name(7); table := Changed(table);
           writeln(head^.name, head^.marks[2], head^.next^.name, grid[1][1], table[2])
         end.",
        "n3.n4.n4N0.n2.n3.n6.n7.n8.",
    );
}

#[test]
fn updates_in_place_and_references_to_characters_survive() {
    check(
        Language::Pascal,
        "{$mode objfpc}{$H+}
         var s, t: string; short: string[9]; a, b: array of string; i: integer;
         procedure Change(var c: char); begin s := s + 'a longer ending'; c := upcase(c) end;
         begin
           for i := 1 to 10 do begin
             s := s + chr(96 + i); short := short + s[i]; insert(s, a, i div 2);
             if i = 4 then begin t := s; b := a end
           end;
           Change(s[2]); Change(short[3]); delete(s, 5, 99); delete(a, 1, 8); setlength(b, 1);
           writeln(s, ' ', t, ' ', short, ' ', a[1], ' ', b[0])
         end.",
        "aBcd abcd abCdefghi ab a",
    );
}

#[test]
fn arrays_survive_in_thunks_value_parameters_and_own_variables() {
    check(
        Language::Algol60,
        "begin
           integer procedure sum(a, n); value a, n; integer array a; integer n;
           begin own integer array kept[1:n]; integer array b[1:n];
             kept[n] := b[n] := a[n];
             sum := kept[1] + (if n < 3 then sum(a, n + 1) else 0) + b[n]
           end;
           procedure show(x); integer x; begin integer array c[1:9]; c[9] := x; outinteger(1, c[9]) end;
           integer array a[1:3]; integer i;
           for i := 1, 2, 3 do a[i] := 10 * i;
           show(sum(a, 1) + a[2])
         end",
        "110",
    );
}

#[test]
fn captured_variables_survive() {
    check(Language::Blocks, "int() counter(int start) { int step = 2; return int() { start = start + step; return start; }; }
         int() both(int() f, int() g) { return int() { return f() + g(); }; }
         int() all[3];
         for (int i = 0; i < 3; i++) { all[i] = both(counter(i), counter(10 * i)); }
         write(all[2](), all[1](), all[2](), all[0]());", "26 15 30 4");
}

#[test]
fn a_string_of_a_disposed_object_is_freed_at_once() {
    let text = "{$H+} type Node = record name: string end; var p: ^Node; s: string;
        procedure Fill(var node: Node); begin node.name := s + 'a long name'; s := s + 'b' end;
        procedure Use(var node: Node);
        begin dispose(p); s := 'c' + s; s := 'd' + s; writeln(node.name[9]) end;
        begin s := 'x'; new(p); Fill(p^); Use(p^) end.";
    let program = program(Language::Pascal, text);
    assert_eq!(Run::new(&program, PLAIN).transcript(), "n");
    let mut run = Run::new(&program, PLAIN);
    run.machine.stress_collector();
    assert!(run.transcript().starts_with("error at `node.name[9]`"));
}

#[test]
fn what_interior_pointers_point_into_survives() {
    check(
        Language::Pascal,
        "{$mode objfpc}{$H+}
         type Names = array [0..99] of string; Pair = record a, b: word end;
         var text: PChar; numbers: array of integer; cell: PInteger; block: ^Names; made: ^Pair;
           first: PtrUInt; short: string[9]; size: byte absolute short;
         function Name(i: integer): string; begin Name := 'n' + chr(48 + i) + '.' end;
         function Low(var x): byte; var p: PByte; begin p := @x; Low := p^ end;
         procedure Local; var both: Pair; begin both.b := 258; write(Low(both.b)) end;
         begin
           text := PChar(Name(1)) + 1;
           setlength(numbers, 3); numbers[2] := 7; cell := @numbers[1]; numbers := nil;
           GetMem(block, 2 * SizeOf(string)); block^[1] := Name(2); block^[1] := block^[1] + Name(3);
           ReallocMem(block, 3 * SizeOf(string)); block^[2] := Name(4);
           new(made); first := PtrUInt(made) div 2;
           Local; Local;
           short := Name(5); size := 2;
           writeln(text, cell[1], block^[1], block^[2], short, first = PtrUInt(made) div 2)
         end.",
        "221.7n2.n3.n4.n5TRUE",
    );
}
