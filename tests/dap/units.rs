//! Debugging a Pascal program with units.

use expect_test::expect;
use serde_json::json;

use crate::client::Client;

const MAIN: &str = "program main; uses tally, log;
begin
  add(count);
  writeln(tally.count)
end.";
const TALLY: &str = "unit tally; interface
var count: integer;
procedure add(n: integer);
implementation
procedure add(n: integer);
begin count := count + n end;
initialization count := 1
finalization writeln('bye')
end.";
const LOG: &str = "unit log; interface var count: integer; implementation
begin count := 5 end.";

/// A client whose program is the first of these files.
fn project(files: &[(&str, &str)]) -> Client {
    let client = Client::with_program(files[0].0, files[0].1);
    files[1..].iter().for_each(|(name, text)| _ = client.write_file(name, text));
    client
}

fn from_unit() -> Client {
    project(&[("tally.pas", TALLY), ("log.pas", LOG), ("main.pas", MAIN)])
}

#[test]
fn starting_a_unit_runs_its_program_and_steps_pass_through_all_parts() {
    let mut client = from_unit().stopped_on_entry();
    let first = client.place();
    let steps = client.walk(&[["stepIn"; 6], ["stepBack"; 6]].concat()[..9]);
    expect![[r#"
        #4 initialization in #1 tally: count := 1
        stepIn   #4 initialization in #2 log: count := 5
        stepIn   #3 program: add(count)
        stepIn   #4 add in #1 tally: count := count + n
        stepIn   #3 program: writeln(tally.count)
        stepIn   #3 program: end
        stepIn   #4 finalization in #1 tally: writeln('bye')
        stepBack #3 program: end
        stepBack #3 program: writeln(tally.count)
        stepBack #3 program: add(count)
    "#]]
    .assert_eq(&format!("{first}\n{steps}"));
    client.request("restart", json!({}));
    client.stopped();
    assert_eq!(client.place(), first);
    expect![[r#"
        next     #3 program: add(count)
        next     #3 program: writeln(tally.count)
        next     #3 program: end
    "#]]
    .assert_eq(&client.walk(&["next"; 3]));
}

#[test]
fn the_units_of_a_file_are_among_its_scopes() {
    let mut client = from_unit();
    client.request("setFunctionBreakpoints", json!({"breakpoints": [{"name": "Tally.add"}]}));
    client.start();
    client.stopped();
    expect![[r#"
        #4 add (block 1)
          n = 5
        #1 tally (block 0)
          count = 1
    "#]]
    .assert_eq(&client.pane_by_lines());
    client.go("stepOut");
    expect![[r#"
        #3 program (block 0)
        #2 log (unit)
          count = 5
        #1 tally (unit)
          count = 6
    "#]]
    .assert_eq(&client.pane_by_lines());
    assert_eq!(["count", "tally.count"].map(|it| client.watch(it)), ["5", "6"]);
}

#[test]
fn a_data_breakpoint_watches_a_variable_of_a_unit() {
    let mut client = from_unit().stopped_at("count := 1");
    let (_, scope) = client.variable_with_scope("count");
    let variable = json!({"variablesReference": scope["variablesReference"], "name": "count"});
    let id = client.request("dataBreakpointInfo", variable)["dataId"].take();
    client.request("setDataBreakpoints", json!({"breakpoints": [{"dataId": id}]}));
    let values = [(); 2].map(|()| (client.go("continue"), client.watch("tally.count")).1);
    assert_eq!(values, ["1", "6"]);
}

#[test]
fn a_unit_needs_exactly_one_program() {
    let unused = project(&[("tally.pas", TALLY)]).launch(json!({}));
    expect!["`tally.pas` is a unit, and no program near it uses it. Write a program that lists it after `uses`, and start that."].assert_eq(&unused.unwrap_err());
    let files =
        [("log.pas", LOG), ("a.pas", "uses log; begin end."), ("b.pas", "uses log; begin end.")];
    expect!["`log.pas` is a unit, and several programs use it: `a.pas`, `b.pas`. Open one of them, and start that."].assert_eq(&project(&files).launch(json!({})).unwrap_err());
}
