//! The exception filters.

use expect_test::expect;
use serde_json::json;

use crate::client::Client;
use crate::links::OLDER_LINK;
use crate::support::shared;

const FAILING: &str = "
begin integer array a[1:3];
  procedure put (i); value i; integer i;
  begin
    i := i + 1;
    a[i] := 1
  end;
  put (3);
  outstring (1, \"done\")
end";

fn exception(client: &mut Client) -> String {
    let info = client.request("exceptionInfo", json!({"threadId": 1}));
    format!("{}: {}", info["exceptionId"].as_str().unwrap(), info["description"].as_str().unwrap())
}

#[test]
fn a_failing_frame_stays_open_and_can_be_stepped_back_from() {
    let mut client = Client::algol(FAILING);
    client.start();
    assert_eq!(client.stopped()["reason"], "exception");
    assert!(exception(&mut client).starts_with("runtime-error: "));
    assert_eq!((client.top()["line"].as_i64(), client.watch("i")), (Some(6), "4".to_owned()));
    client.console(":set i := 5");
    client.go("continue");
    expect!["runtime-error: subscript 5 is outside the bounds 1..3 in `a[i]`"]
        .assert_eq(&exception(&mut client));
    expect![[r#"
        stepBack #2 put in #1 program: a[i] := 1
        stepBack #2 put in #1 program: i := i + 1
    "#]]
    .assert_eq(&client.walk(&["stepBack"; 2]));
    client.console(":set i := 0");
    client.resume("continue");
    assert_eq!((client.ended(), client.output("stdout")), (0, "done".to_owned()));
}

#[test]
fn going_on_from_a_failure_ends_the_program() {
    for filters in [&["runtime-error"][..], &[]] {
        let mut client = Client::algol(FAILING);
        client.set_filters(filters);
        client.start();
        assert_eq!(client.each_stop(exception).len(), filters.len());
        assert_eq!(client.event("exited")["exitCode"], 3);
        assert!(client.output("stderr").contains("a[i] := 1"), "{}", client.output("stderr"));
    }
}

#[test]
fn a_stack_overflow_can_be_inspected() {
    let mut client =
        Client::algol("begin procedure p (n); value n; integer n;\n p (n + 1); p (2) end");
    client.start_with(json!({"memoryLimit": "4MiB"}));
    assert_eq!(client.stopped()["reason"], "exception");
    let depth = client.request("stackTrace", json!({"threadId": 1}))["totalFrames"].take();
    assert_eq!(client.watch("n"), depth.to_string());
}

#[test]
fn unset_reads_stop_once_each_in_both_directions() {
    let program = "
        begin integer x, y; real array a[1:2];
          y := x + 1;
          y := y + a[2];
          outinteger (1, y)
        end";
    let mut client = Client::algol(program);
    client.set_filters(&["unset-read"]);
    client.break_at(&["outinteger"]);
    client.start();
    client.stopped();
    let mut stops = vec![exception(&mut client)];
    client.walk(&["continue", "continue", "reverseContinue"]);
    stops.push(exception(&mut client));
    expect![[r#"
        unset-read: `x` has no value yet
        unset-read: `a[2]` has no value yet"#]]
    .assert_eq(&stops.join("\n"));
    assert_eq!(client.go("continue"), "#1 program: outinteger (1, y)");
}

#[test]
fn an_older_activation_names_both_frames() {
    let mut client = Client::algol(OLDER_LINK);
    client.set_filters(&["older-activation"]);
    client.start();
    expect!["older-activation: The static link of #5 report is #2 descend, but the most recent activation of that block is #4 descend."].assert_eq(&client.each_stop(exception).join("\n"));
}

#[test]
#[ignore = "needs ../shared"]
fn the_named_thunks_of_the_paper() {
    let path = shared("cases/algol/papers/7-named-thunks.alg");
    let original = std::fs::read_to_string(path).unwrap();
    for (program, expected) in
        [(original.clone(), [7, 4]), (original.replace("n < 2", "n = 0 ∨ n = 1"), [11, 6])]
    {
        let mut client = Client::algol(&program);
        client.set_filters(&["older-activation"]);
        client.start();
        let stops = client.each_stop(|client| client.stack().remove(0));
        let count = |name| stops.iter().filter(|stop| stop.contains(name)).count();
        assert_eq!(["n minus 1", "n minus 2"].map(count), expected);
        assert_eq!(stops.len(), expected[0] + expected[1]);
    }
}

#[test]
fn going_on_from_input_that_was_refused_reads_no_more() {
    let mut client = Client::with_program("test.blk", "int n; read(n); write(n);");
    client.start_with(json!({"input": "x 1"}));
    assert_eq!(client.stopped()["reason"], "exception");
    client.resume("next");
    assert_eq!((client.ended(), client.output("stdout")), (3, String::new()));
}

const HANDLED: &str = "
var zero: integer;
procedure inner;
begin
  zero := 1 div zero
end;
procedure outer;
begin
  try
    inner
  finally
    writeln('finally')
  end
end;
begin
  zero := 0;
  try
    outer
  except
    writeln('handler')
  end;
  outer
end.";

#[test]
fn a_raised_exception_shows_its_way_and_can_be_followed_in_both_directions() {
    let mut client = Client::with_program("a.pas", HANDLED);
    client.set_filters(&["raised"]);
    client.start();
    client.stopped();
    let raised = exception(&mut client);
    expect![[r#"
        raised: division by zero: 1 div 0
        The handler on line 19 in #1 program takes it. Frames #3 to #2 will be unwound. First `finally` runs on line 11 in #2 outer.
        #3 inner in #1 program (will be unwound)
        #2 outer in #1 program (will be unwound)
        #1 program (handles the exception)"#]].assert_eq(&format!("{raised}\n{}", client.stack().join("\n")));
    expect![[r#"
        Within line 5 of a.pas

           ┏ #3 inner ━━━━━━━━━━━━━━━━━━━ block 1 ┓
        ╭╌╌┃ dynamic link #2       static link #1 ┃━━┓
        ╎  ┃ will be unwound                      ┃  ┃
        ╎  ┃   4  begin                           ┃  ┃
        ╎  ┃ ► 5  zero := 1 div zero              ┃  ┃
        ╎  ┃   6  end                             ┃  ┃
        ╎  ┗━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┛  ┃
        ╰╌►┌ #2 outer ─────────────────── block 1 ┐  ┃
        ╭╌╌│ dynamic link #1       static link #1 │──┨
        ╎  │ will be unwound                      │  ┃
        ╎  │ › 10  inner                          │  ┃
        ╎  └──────────────────────────────────────┘  ┃
        ╰╌►┏ #1 program ━━━━━━━━━━━━━━━━━ block 0 ┓◄━┛
           ┃ no dynamic link       no static link ┃
           ┃ handles the exception                ┃
           ┃ zero = 0                             ┃
           ┃ › 18  outer                          ┃
           ┗━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┛

        ╌╌╌►  dynamic link: the frame that it was entered from
        ───►  static link: the frame that it was declared in
        ━━━►  the static chain: the frames whose names are in scope
           ►  the line that is running
           ›  where a frame waits for the one above it

        An exception is raised: division by zero: 1 div 0
        The handler on line 19 in #1 program takes it.
        Frames #3 to #2 will be unwound.
        First `finally` runs on line 11 in #2 outer."#]]
    .assert_eq(&client.console(":stack"));
    let commands = ["next", "next", "reverseContinue", "stepBack"];
    expect![[r#"
        next     #2 outer in #1 program: writeln('finally')
        next     #1 program: writeln('handler')
        reverseContinue #3 inner in #1 program (will be unwound): 1 div zero
        stepBack #3 inner in #1 program: zero := 1 div zero
    "#]]
    .assert_eq(&client.walk(&commands));
    client.go("continue");
    assert_eq!(exception(&mut client), raised);
    expect![[r#"
        stepOut  #2 outer in #1 program: writeln('finally')
        stepIn   #1 program: writeln('handler')
        stepIn   #1 program: outer
        continue #3 inner in #1 program (will be unwound): 1 div zero
    "#]]
    .assert_eq(&client.walk(&["stepOut", "stepIn", "stepIn", "continue"]));
}

#[test]
fn an_unhandled_exception_stops_once_before_its_finally_runs() {
    let mut client = Client::with_program("a.pas", HANDLED);
    client.start();
    client.stopped();
    expect![[r#"
        runtime-error: division by zero: 1 div 0
        No handler takes it, so the program will end. First `finally` runs on line 11 in #2 outer."#]].assert_eq(&exception(&mut client));
    assert_eq!(client.request("exceptionInfo", json!({"threadId": 1}))["breakMode"], "unhandled");
    assert_eq!(client.output("stdout"), "finally\nhandler\n");
    client.resume("continue");
    assert_eq!(client.ended(), 3);
    assert_eq!(client.output("stdout"), "finally\nhandler\nfinally\n");
    assert!(client.output("stderr").contains("#3 inner"));
}

#[test]
fn a_handler_s_variable_exists_only_in_the_handler() {
    let program = "uses sysutils;
var zero: integer;
begin
  zero := 0;
  try zero := 1 div zero except on E: EDivByZero do writeln('first') end;
  try raise EAbort.Create('stop')
  except on E: EConvertError do writeln('wrong'); on E: EAbort do writeln('second') end;
  writeln('after')
end.";
    let mut client = Client::with_program("a.pas", program);
    client.set_filters(&["raised"]);
    client.start();
    client.stopped();
    let mut log = vec![exception(&mut client), client.watch("ExceptObject.ToString")];
    log.extend([client.go("stepIn"), client.pane(), client.watch("E.Message")]);
    log.extend([client.go("continue"), exception(&mut client)]);
    log.extend([client.go("stepIn"), client.pane(), client.watch("E.Message")]);
    log.extend([client.go("stepIn"), client.pane()]);
    expect![[r#"
        raised: EDivByZero: division by zero: 1 div 0
        The handler on line 5 in #1 program takes it.
        'EDivByZero: Division by zero'
        #1 program: writeln('first')
        #1 program (block 0): zero = 0, E = @1 (FMessage: 'Division by zero'; FHelpContext: 0)
        Links: static link = none, dynamic link = none, return point = none, display = [#1]

        'Division by zero'
        #1 program (handles the exception): raise EAbort.Create('stop')
        raised: EAbort: stop
        The handler on line 7 in #1 program takes it.
        #1 program: writeln('second')
        #1 program (block 0): zero = 0, E = @2 (FMessage: 'stop'; FHelpContext: 0)
        Links: static link = none, dynamic link = none, return point = none, display = [#1]

        'stop'
        #1 program: writeln('after')
        #1 program (block 0): zero = 0
        Links: static link = none, dynamic link = none, return point = none, display = [#1]
    "#]]
    .assert_eq(&log.join("\n"));
}
