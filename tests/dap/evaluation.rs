//! Watches, and setting variables.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::Client;
use crate::links::OLDER_LINK;

const EFFECTS: &str = "
begin
  integer count, read; real x; integer array a[1:3];
  integer procedure next;
  begin
    count := count + 1; outstring (1, \"next \"); next := count
  end;
  integer procedure take; begin ininteger (0, read); take := read end;
  integer procedure forever; begin again: goto again end;
  integer procedure deep; deep := deep + 1;
  procedure use (n, place); integer n, place;
    outinteger (1, n + take + place);
  count := 0; a[2] := 100;
  use (10 * next, a[2]);
  outinteger (1, count)
end";

fn stopped_in_use() -> Client {
    let mut client = Client::algol(EFFECTS);
    client.break_at(&["outinteger (1, n"]);
    client.start_with(json!({"input": "7 8", "memoryLimit": "16MiB"}));
    client.stopped();
    client
}

#[test]
fn a_name_means_what_it_means_in_the_selected_frame() {
    let mut client = Client::algol(OLDER_LINK).stopped_at("outinteger");
    let frames = client.frames();
    let values: Vec<_> =
        frames.iter().map(|frame| client.evaluate_in(frame, "hover", "level")).collect();
    expect![[r#"
        1
        3
        2
        1
        error: `level` is not declared"#]]
    .assert_eq(&values.join("\n"));
}

#[test]
fn a_watch_calls_a_nested_procedure_with_the_right_link() {
    let program = "
        begin
          procedure outer (n); value n; integer n;
          begin
            integer procedure plus (k); value k; integer k; plus := n + k;
            if n < 30 then outer (n + 10) else
              outinteger (1, n)
          end;
          outer (10)
        end";
    let mut client = Client::algol(program).stopped_at("outinteger");
    let frames = client.frames();
    let values: Vec<_> =
        frames[..3].iter().map(|it| client.evaluate_in(it, "watch", "plus (1)")).collect();
    assert_eq!(values, ["31", "21", "11"]);
}

#[test]
fn a_formal_procedure_that_needs_parameters_is_shown_and_not_called() {
    let program = "
        begin
          real procedure half (x); real x; half := x / 2;
          real procedure apply (f); real procedure f;
            apply := f (3);
          apply (half)
        end";
    let mut client = Client::algol(program).stopped_at("apply := ");
    assert_eq!([client.watch("f"), client.watch("f (5)")], ["half in #1 program", "2.5"]);
}

#[test]
fn evaluation_changes_no_variable_and_no_input_or_output() {
    let mut client = stopped_in_use();
    client.break_at(&["count := count + 1"]);
    for _ in 0..2 {
        assert_eq!(
            ["n", "next + next", "take", "count"].map(|it| client.watch(it)),
            ["10", "3", "7", "0"]
        );
        let n = client.variable("n");
        assert_eq!(client.listing(&n), "value = 10, frame = #1 program");
    }
    client.break_at(&[]);
    client.resume("continue");
    client.ended();
    assert_eq!(client.output("stdout"), "next 117 1 ");
}

#[test]
fn a_watch_that_goes_wrong_says_why() {
    let mut client = stopped_in_use();
    let watches = ["cont", "1 +", "a[4]", "forever", "deep", "x", "", "count := 1"];
    expect![[r#"
        cont: error: `cont` is not declared; did you mean `count`?
        1 +: error: expected an expression after `+`
        a[4]: error: subscript 4 is outside the bounds 1..3 in this expression
        forever: error: this takes too many steps to evaluate, and may never end
        deep: error: the stack needs more than the memory limit of 16 MiB
        x: ?
        : error: expected an expression, found nothing
        count := 1: error: expected an operator or the end of the expression, found `:=`
    "#]]
    .assert_eq(&watches.map(|it| format!("{it}: {}\n", client.watch(it))).concat());
    assert_eq!(client.watch("count"), "0");
}

#[test]
fn variables_and_expressions_can_be_set() {
    let mut client = stopped_in_use();
    let set = |client: &mut Client, parent: &Value, name: &str, value: &str| {
        let arguments = json!({"variablesReference": parent["variablesReference"], "name": name, "value": value});
        client
            .attempt("setVariable", arguments)
            .map(|body| body["value"].as_str().unwrap().to_owned())
    };
    let (locals, globals) = (client.variable_with_scope("n").1, client.variable_with_scope("x").1);
    let array = client.variable("a");
    assert_eq!(set(&mut client, &globals, "x", "1 + 2").as_deref(), Ok("3.0"));
    assert_eq!(set(&mut client, &array, "[1]", "5").as_deref(), Ok("5"));
    assert_eq!(set(&mut client, &locals, "place", "200").as_deref(), Ok("200"));
    assert!(set(&mut client, &locals, "n", "1").is_err());
    assert!(set(&mut client, &globals, "x", "true").is_err());
    let body = client.request("setExpression", json!({"expression": "count", "value": "a[1] - 1"}));
    assert_eq!(body["value"], "4");
    assert_eq!(client.watch("a"), "[5, 200, ?]");
    client.resume("continue");
    client.ended();
    assert_eq!(client.output("stdout"), "next 257 5 ");
}

#[test]
fn the_console_completes_names_and_commands() {
    let mut client = stopped_in_use();
    let frame = client.top()["id"].take();
    let mut complete = |text: &str| {
        let arguments = json!({"text": text, "column": text.len() + 1, "frameId": frame});
        let body = client.request("completions", arguments);
        let labels =
            body["targets"].as_array().unwrap().iter().map(|it| it["label"].as_str().unwrap());
        labels.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(
        [complete("1 + pla"), complete("cou"), complete(":b")],
        ["place", "count", "break back"]
    );
}

#[test]
fn a_completion_names_the_text_that_it_replaces() {
    let clients = [
        (json!({}), 11, json!(8)),
        (json!({"columnsStartAt1": false}), 10, json!(7)),
        // This client counts columns in bytes, and finds the start of the word itself.
        (json!({"clientID": "neovim"}), 13, json!(null)),
    ];
    for (capabilities, column, start) in clients {
        let mut client = Client::spawn();
        client.program = client.write_file("test.pas", "var total: string; begin total := '' end.");
        client.request("initialize", capabilities);
        let arguments = json!({"text": "'𝑥' + tot", "column": column});
        let target =
            client.stopped_on_entry().request("completions", arguments)["targets"][0].take();
        assert_eq!(
            [&target["label"], &target["start"], &target["length"]],
            [&json!("total"), &start, &json!(3)]
        );
    }
}

#[test]
fn without_a_frame_names_are_global() {
    let program = "
        var x: integer; r: record x: integer end;
        procedure p; var x, inner: integer;
        begin x := 2; inner := 0;
          writeln(x)
        end;
        begin x := 1; r.x := 3; with r do p end.";
    let mut client = Client::with_program("test.pas", program).stopped_at("writeln");
    for context in ["watch", "hover", "repl"] {
        assert_eq!(client.evaluate_in(&json!(null), context, "x"), "1");
        assert!(client.evaluate_in(&json!(null), context, "inner").starts_with("error"));
    }
    let completions = client.request("completions", json!({"text": "inne", "column": 5}));
    assert_eq!(completions["targets"], json!([]));
    let info = client.request("dataBreakpointInfo", json!({"name": "x"}));
    assert_eq!(info["description"], "x in #1 program");
    client.request("setExpression", json!({"expression": "x", "value": "10"}));
    assert_eq!([client.console("x"), client.watch("x"), client.watch("r.x")], ["10", "2", "3"]);
}

#[test]
fn a_watch_needs_no_more_memory_than_the_program_would() {
    let program = "{$mode objfpc}{$H+} type Row = array [1..50000] of integer;
        var a, b: Row; s: string; list: array of string;
        function First(copy: Row): integer; begin First := copy[1] end;
        function Copies: integer;
        var i: integer;
        begin
          Result := 0;
          for i := 1 to 200 do begin
            b := a; Result := Result + First(b); s := s + 'x'; insert(s + '.', list, 0)
          end;
          Result := Result + length(list[199])
        end;
        begin a[1] := 1; b[1] := 7; s := 'a'; s := s + 'b';
          writeln(s)
        end.";
    let mut client = Client::with_program("test.pas", program);
    client.break_at(&["writeln"]);
    client.start_with(json!({"memoryLimit": "4MiB"}));
    client.stopped();
    let values = ["Copies", "b[1]", "s", "length(list)"].map(|it| client.watch(it));
    assert_eq!(values, ["204", "7", "'ab'", "0"]);
}
