//! A run's cost follows the work that it does, and that grows no faster than it must.

use blockscope_runtime::Stream;
use blockscope_tree::Language::Pascal;
use blockscope_vm::{Event, Options};

use crate::support::{PLAIN, Run, program};

const LOOPS: &str = include_str!("loops.pas");

#[test]
fn everyday_loops_over_strings_and_arrays_are_linear() {
    let program = program(Pascal, LOOPS);
    let names = LOOPS.lines().filter_map(|line| line.strip_prefix("    '")?.split_once("':"));
    let names: Vec<_> = names.map(|(name, _)| name).collect();
    assert!(names.len() > 20);
    for (name, debug) in names.into_iter().flat_map(|it| [(it, false), (it, true)]) {
        let [small, large] = [2_000, 20_000].map(|count| {
            let mut run = Run::new(&program, Options { debug, ..PLAIN });
            run.host.push_input(format!("{name}\n{count}\n").as_bytes());
            assert_eq!(run.machine.run(u64::MAX), Event::Finished(0), "{name}");
            assert_eq!(run.take(Stream::Output), format!("{count}\n"), "{name}");
            run.machine.cost()
        });
        assert!(large < 13 * small, "`{name}` costs {small}, and then {large}");
    }
}

#[test]
fn copying_uses_up_fuel() {
    let text = "var a, b: array [1..100000] of integer; begin while true do a := b end.";
    let mut run = Run::new(&program(Pascal, text), PLAIN);
    assert_eq!(run.machine.run(200_000), Event::OutOfFuel);
    assert!(run.machine.time().ticks < 20);
}

#[test]
fn a_string_can_grow_to_most_of_the_memory_limit() {
    let text = "{$H+} var s, part: string; i: integer;
        begin setlength(part, 1 shl 16); for i := 1 to 192 do s := s + part; write(length(s) shr 20) end.";
    assert_eq!(Run::new(&program(Pascal, text), PLAIN).transcript(), "12");
}

#[test]
fn an_array_that_shrinks_gives_its_memory_back() {
    let text = "var a, b: array of integer;
        begin setlength(a, 1500000); setlength(a, 1); setlength(b, 1400000); write('fits') end.";
    assert_eq!(Run::new(&program(Pascal, text), PLAIN).transcript(), "fits");
}
