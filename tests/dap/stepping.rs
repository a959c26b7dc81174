//! Steps forward.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::Client;

pub(crate) const CALLS: &str = "
begin
  integer i, sum;
  integer procedure square (x); integer x;
    square := x * x;
  integer procedure cube (x); value x; integer x;
    cube := x * x * x;
  sum := 0;
  for i := 1 step 1 until 2 do
    sum := square (i + 1) + cube (i);
  begin integer copy;
    copy := sum;
    sum := -copy
  end;
  outinteger (1, sum)
end";

#[test]
fn step_over_enters_blocks_but_no_calls() {
    let mut client = Client::algol(CALLS).stopped_on_entry();
    assert_eq!(client.place(), "#1 program: sum := 0");
    expect![[r#"
        next     #1 program: for i := 1 step 1 until 2 do
        next     #1 program: sum := square (i + 1) + cube (i)
        next     #1 program: for i := 1 step 1 until 2 do
        next     #1 program: sum := square (i + 1) + cube (i)
        next     #1 program: for i := 1 step 1 until 2 do
        next     #2 block in #1 program: copy := sum
        next     #2 block in #1 program: sum := -copy
        next     #1 program: outinteger (1, sum)
        next     #1 program: end
    "#]]
    .assert_eq(&client.walk(&["next"; 9]));
    client.resume("next");
    assert_eq!(client.ended(), 0);
    assert_eq!(client.output("stdout"), "-17 ");
}

#[test]
fn step_in_shows_a_thunk_at_its_call_site() {
    let mut client = Client::algol(CALLS).stopped_at("sum := square");
    expect![[r#"
        stepIn   #2 square in #1 program: square := x * x
        stepIn   #3 ‹i + 1› in #1 program: i + 1
        stepIn   #3 ‹i + 1› in #1 program: i + 1
        stepIn   #2 cube in #1 program: cube := x * x * x
        stepIn   #1 program: for i := 1 step 1 until 2 do
    "#]]
    .assert_eq(&client.walk(&["stepIn"; 5]));
}

#[test]
fn step_over_does_not_fall_into_the_callers_next_call() {
    let mut client = Client::algol(CALLS).stopped_at("square := ");
    client.break_at(&[]);
    assert_eq!(client.go("next"), "#1 program: for i := 1 step 1 until 2 do");
    client.walk(&["next", "stepIn", "stepIn"]);
    assert_eq!(client.place(), "#3 ‹i + 1› in #1 program: i + 1");
    assert_eq!(client.go("next"), "#1 program: for i := 1 step 1 until 2 do");
}

#[test]
fn step_out_shows_the_value_that_was_returned() {
    let mut client = Client::algol(CALLS).stopped_at("square := ");
    client.break_at(&[]);
    client.go("stepOut");
    assert_eq!(client.top()["line"], client.find("sum := square").0);
    assert_eq!(client.variable("square (returned)")["value"], "4");
}

#[test]
fn step_out_leaves_a_block() {
    let mut client = Client::algol(CALLS).stopped_at("copy := ");
    assert_eq!(client.go("stepOut"), "#1 program: outinteger (1, sum)");
}

#[test]
fn steps_follow_recursion_and_jumps() {
    let program = "
        begin
          procedure dive (n); value n; integer n;
          begin
            if n = 0 then goto out;
            dive (n - 1);
            outstring (1, \"never\")
          end;
          dive (3);
        out:
          outstring (1, \"out\")
        end";
    for command in ["next", "stepOut"] {
        let mut client = Client::algol(program).stopped_at("dive (n - 1)");
        client.break_at(&[]);
        assert_eq!(client.go(command), "#1 program: outstring (1, \"out\")");
    }
}

#[test]
fn a_call_can_be_chosen_to_step_into() {
    let mut client = Client::algol(CALLS).stopped_at("sum := square");
    let frame = client.top();
    let targets =
        client.request("stepInTargets", json!({"frameId": frame["id"]}))["targets"].take();
    assert_eq!(
        [&targets[0]["label"], &targets[1]["label"], &targets[2]],
        [&json!("square (i + 1)"), &json!("cube (i)"), &Value::Null]
    );
    client.request("stepIn", json!({"threadId": 1, "targetId": targets[1]["id"]}));
    client.stopped();
    assert_eq!(client.place(), "#2 cube in #1 program: cube := x * x * x");
}

#[test]
fn instructions_can_be_listed_and_stepped_both_ways() {
    let mut client = Client::algol(CALLS).stopped_at("cube := ");
    let start = client.top()["instructionPointerReference"].take();
    let arguments =
        json!({"memoryReference": start, "instructionOffset": -500, "instructionCount": 502});
    let listing = client.request("disassemble", arguments)["instructions"].take();
    assert_eq!(listing[0]["presentationHint"], "invalid");
    assert_eq!([&listing[500]["address"], &listing[500]["symbol"]], [&start, &json!("cube")]);

    let mut step = |command| {
        client.request(command, json!({"threadId": 1, "granularity": "instruction"}));
        client.stopped();
        client.top()["instructionPointerReference"].take()
    };
    assert_eq!(step("next"), listing[501]["address"]);
    assert_eq!(step("stepBack"), start);

    client.break_at(&[]);
    let breakpoints = json!([{"instructionReference": start, "offset": 1}]);
    client.request("setInstructionBreakpoints", json!({"breakpoints": breakpoints}));
    client.resume("continue");
    assert_eq!(client.stopped()["reason"], "instruction breakpoint");
    assert_eq!(client.top()["instructionPointerReference"], listing[501]["address"]);
}
