//! Steps and runs backward.

use expect_test::expect;
use serde_json::json;

use crate::breakpoints::LOOP;
use crate::client::Client;
use crate::stepping::CALLS;

#[test]
fn step_back_is_the_reverse_of_step_over() {
    let mut client = Client::algol(CALLS).stopped_on_entry();
    let state = |client: &mut Client| (client.place(), client.pane());
    let mut forward = Vec::new();
    for _ in 0..8 {
        forward.push(state(&mut client));
        client.go("next");
    }
    client.break_at(&["cube := "]);
    for expected in forward.iter().rev() {
        client.go("stepBack");
        assert_eq!(state(&mut client), *expected);
    }
    // The program is already at its start, but the client still needs a `stopped` event.
    assert_eq!(client.go("stepBack"), forward[0].0);
}

#[test]
fn step_back_leaves_a_call_for_its_statement_and_a_step_back_in_enters_one() {
    let mut client = Client::algol(CALLS).stopped_at("cube := ");
    assert_eq!(client.go("stepBack"), "#1 program: sum := square (i + 1) + cube (i)");
    client.break_at(&[]);
    client.go("next");
    expect![[r#"
        blockscope/stepBackIn #2 cube in #1 program: cube := x * x * x
        blockscope/stepBackIn #3 ‹i + 1› in #1 program: i + 1
        blockscope/stepBackIn #3 ‹i + 1› in #1 program: i + 1
        blockscope/stepBackIn #2 square in #1 program: square := x * x
        blockscope/stepBackIn #1 program: sum := square (i + 1) + cube (i)
    "#]]
    .assert_eq(&client.walk(&["blockscope/stepBackIn"; 5]));
}

#[test]
fn reverse_continue_without_breakpoints_goes_to_the_first_statement() {
    let mut client = Client::algol(CALLS).stopped_on_entry();
    let start = (client.place(), client.pane());
    client.walk(&["next"; 5]);
    assert_eq!((client.go("reverseContinue"), client.pane()), start);
}

#[test]
fn reverse_continue_heeds_conditions_and_hit_counts() {
    let mut client = Client::algol(LOOP);
    client.set_breakpoints(
        json!([{"line": 8, "condition": "i > 1", "hitCondition": "% 2"}, {"line": 10}]),
    );
    client.start();
    client.stopped();
    let commands = [
        "continue",
        "continue",
        "reverseContinue",
        "reverseContinue",
        "reverseContinue",
        "continue",
    ];
    let values = commands.map(|command| {
        client.go(command);
        client.watch("i")
    });
    assert_eq!(values, ["5", "7", "5", "3", "?", "3"]);
}

#[test]
fn a_replay_reads_no_input_again_and_repeats_no_output() {
    let program = "
        begin integer n;
          ininteger (0, n);
          outinteger (1, n);
          n := 0
        end";
    let mut client = Client::algol(program);
    client.break_at(&["n := 0"]);
    client.start();
    client.wait_for_output("console", "waiting for input");
    client.console("42");
    client.stopped();
    client.walk(&["reverseContinue", "continue"]);
    assert_eq!((client.watch("n"), client.output("stdout")), ("42".to_owned(), "42 ".to_owned()));
}

#[test]
fn a_change_in_the_past_discards_later_history_and_is_replayed() {
    let mut client = Client::algol(LOOP);
    client.set_breakpoints(json!([{"line": 8, "hitCondition": "5"}, {"line": 11}]));
    client.start();
    client.stopped();
    client.walk(&["continue", "reverseContinue", "stepBack", "stepBack", "stepBack", "stepBack"]);
    assert_eq!([client.watch("i"), client.watch("total")], ["3", "3"]);
    client.console(":set total := 100");
    for _ in 0..2 {
        client.go("continue");
        assert_eq!([client.watch("i"), client.watch("total")], ["5", "107"]);
        client.walk(&["continue", "reverseContinue", "reverseContinue"]);
        assert_eq!(client.output("stdout"), "21 118 ");
    }
}

#[test]
fn the_start_is_kept_however_small_the_budget() {
    let program = "
        begin integer i, k; integer array a[0:4095];
          k := 0;
          for i := 1 step 1 until 1000000 do
          begin
            k := if k = 4095 then 0 else k + 1;
            a[k] := i
          end;
          outinteger (1, i)
        end";
    for budget in ["1KiB", "100KiB"] {
        let mut client = Client::algol(program);
        client.break_at(&["outinteger"]);
        client.start_with(json!({"historyBudget": budget}));
        client.stopped();
        client.walk(&["stepBack"; 2]);
        assert_eq!([client.watch("i"), client.watch("a[k]")], ["1000000", "995904"]);
        client.break_at(&[]);
        assert_eq!(client.go("reverseContinue"), "#1 program: k := 0");
        assert_eq!(client.watch("a[0]"), "?");
    }
}

#[test]
fn a_step_stops_at_the_programs_end_so_that_history_is_not_lost() {
    let mut client = Client::algol("begin integer n; n := 1 end").stopped_on_entry();
    assert_eq!([client.go("next"), client.watch("n")], ["#1 program: end", "1"]);
    assert_eq!([client.go("stepBack"), client.watch("n")], ["#1 program: n := 1", "?"]);
    client.go("stepIn");
    client.resume("next");
    assert_eq!(client.ended(), 0);
}

#[test]
fn a_replay_reads_the_same_times_from_the_clock() {
    let program = "uses sysutils; var start, polls, sum: int64;
        begin
          start := GetTickCount64; polls := 0; sum := 0;
          repeat inc(polls); inc(sum, GetTickCount64 - start) until GetTickCount64 > start + 20;
          writeln(polls)
        end.";
    let mut client = Client::with_program("test.pas", program).stopped_at("writeln");
    let first = [client.watch("polls"), client.watch("sum")];
    client.go("reverseContinue");
    client.go("continue");
    assert_eq!([client.watch("polls"), client.watch("sum")], first);
}

#[test]
fn polling_the_clock_takes_little_of_the_history_budget() {
    let program = "uses sysutils; var i: integer; t: int64;
        begin for i := 1 to 15000 do t := GetTickCount64;
          writeln(t) end.";
    let mut client = Client::with_program("test.pas", program);
    client.break_at(&["writeln"]);
    client.start_with(json!({"historyBudget": "1MiB"}));
    client.stopped();
    client.resume("reverseContinue");
    assert_eq!(client.stopped()["text"], "This is the start of the program.");
}
