//! Breakpoints on one activation's variable.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::Client;

/// Three activations of `count` use the same cells in turn, and each calls a fourth.
const ACTIVATIONS: &str = "
begin
  integer array a[1:3];
  procedure count (from); value from; integer from;
  begin integer n;
    n := from;
    if from < 100 then count (100 * from);
    n := n + 1;
    a[2] := n
  end;
  count (1); count (2);
  count (3);
  outinteger (1, a[2])
end";

fn break_on(client: &mut Client, what: Value, mut breakpoint: Value) -> String {
    let info = client.request("dataBreakpointInfo", what);
    breakpoint["dataId"] = info["dataId"].clone();
    let set = client.request("setDataBreakpoints", json!({"breakpoints": [breakpoint]}));
    assert_eq!(set["breakpoints"][0]["verified"], true, "{info} {set}");
    info["description"].as_str().unwrap().to_owned()
}

/// The reason and the text of each stop, until a stop has another reason.
fn changes(client: &mut Client, command: &str) -> String {
    let mut changes = String::new();
    loop {
        client.resume(command);
        match client.next_stop() {
            Some(stop) if stop["reason"] == "data breakpoint" => {
                changes += &format!("{}\n", stop["text"].as_str().unwrap());
            }
            _ => return changes,
        }
    }
}

fn in_second_activation() -> Client {
    let mut client = Client::algol(ACTIVATIONS);
    client.set_breakpoints(json!([{"line": 7, "condition": "from = 2"}]));
    client.start();
    client.stopped();
    client.break_at(&["outinteger"]);
    client
}

#[test]
fn only_the_chosen_activation_stops_in_either_direction() {
    let mut client = in_second_activation();
    let scope = client.variable_with_scope("n").1;
    let what = json!({"variablesReference": scope["variablesReference"], "name": "n"});
    assert_eq!(break_on(&mut client, what, json!({})), "n in #2 count");
    expect![[r#"
        n in #2 count changed from 2 to 3 on line 8.
    "#]]
    .assert_eq(&changes(&mut client, "continue"));
    expect![[r#"
        n in #2 count changed from 2 to 3 on line 8.
        n in #2 count changed from ? to 2 on line 6.
    "#]]
    .assert_eq(&changes(&mut client, "reverseContinue"));
    assert_eq!(client.place(), "#1 program: count (1)");
}

#[test]
fn an_element_can_be_watched_with_a_condition() {
    let mut client = Client::algol(ACTIVATIONS).stopped_on_entry();
    let frame = client.top();
    let what = json!({"name": "a[1 + 1]", "frameId": frame["id"]});
    assert_eq!(
        break_on(&mut client, what, json!({"condition": "a[2] < 100"})),
        "a[2] in #1 program"
    );
    expect![[r#"
        a[2] in #1 program changed from 101 to 2 on line 9.
        a[2] in #1 program changed from 201 to 3 on line 9.
        a[2] in #1 program changed from 301 to 4 on line 9.
    "#]]
    .assert_eq(&changes(&mut client, "continue"));
}

#[test]
fn what_is_no_variable_cannot_be_watched() {
    let mut client = in_second_activation();
    for name in ["n + 1", "count", "nothing"] {
        assert_eq!(
            client.request("dataBreakpointInfo", json!({"name": name}))["dataId"],
            Value::Null
        );
    }
}

#[test]
fn a_small_array_can_be_watched_as_a_whole() {
    let mut client = in_second_activation();
    assert_eq!(client.console(":watch a"), "Watching a in #1 program.");
    expect![[r#"
        a in #1 program changed from [?, 2, ?] to [?, 201, ?] on line 9.
        a in #1 program changed from [?, 201, ?] to [?, 3, ?] on line 9.
        a in #1 program changed from [?, 3, ?] to [?, 301, ?] on line 9.
        a in #1 program changed from [?, 301, ?] to [?, 4, ?] on line 9.
    "#]]
    .assert_eq(&changes(&mut client, "continue"));
}

#[test]
fn an_equal_string_is_no_change_but_a_reallocated_array_is() {
    let program = "
        program p;
        var s: string; d: array of integer;
        begin s := 'ab'; setlength(d, 2);
          s := s + '';
          s := copy(s, 1, 1) + 'b';
          s[1] := 'x';
          d[1] := 5;
          setlength(d, 1000);
          setlength(d, 2000);
          writeln(s)
        end.";
    let mut client = Client::with_program("test.pas", program).stopped_at("s + ''");
    client.break_at(&["writeln"]);
    client.console(":watch s");
    client.console(":watch d[1]");
    expect![[r#"
        s in #1 program changed from 'ab' to 'xb' on line 7.
        d[1] in #1 program changed from 0 to 5 on line 8.
        d[1] in #1 program has moved, because line 9 resized or replaced its array. Watch it again.
    "#]]
    .assert_eq(&changes(&mut client, "continue"));
    expect![[r#"
        d[1] in #1 program has moved, because line 9 resized or replaced its array. Watch it again.
        d[1] in #1 program changed from 0 to 5 on line 8.
        s in #1 program changed from 'ab' to 'xb' on line 7.
        s in #1 program changed from ? to 'ab' on line 4.
    "#]]
    .assert_eq(&changes(&mut client, "reverseContinue"));
}

const UPDATES: &str = "{$H+} var s: string; a: array of integer; i: integer;
procedure Change(var c: char);
begin
  c := 'z'
end;
begin
  s := 'a'; s := s + 'b'; for i := 1 to 3 do insert(i, a, 0);
  s := s + 'c';
  s[1] := 'x'; s[1] := 'x';
  Change(s[2]);
  delete(s, 1, 1);
  delete(a, 0, 1);
  writeln(s)
end.";

#[test]
fn a_string_that_changes_in_place_stops_in_either_direction() {
    let mut client = Client::with_program("test.pas", UPDATES).stopped_at("s := s + 'c'");
    break_on(&mut client, json!({"name": "s"}), json!({}));
    client.break_at(&["writeln"]);
    expect![[r#"
        s in #1 program changed from 'ab' to 'abc' on line 8.
        s in #1 program changed from 'abc' to 'xbc' on line 9.
        s in #1 program changed from 'xbc' to 'xzc' on line 4.
        s in #1 program changed from 'xzc' to 'zc' on line 11.
    "#]]
    .assert_eq(&changes(&mut client, "continue"));
    expect![[r#"
        s in #1 program changed from 'xzc' to 'zc' on line 11.
        s in #1 program changed from 'xbc' to 'xzc' on line 4.
        s in #1 program changed from 'abc' to 'xbc' on line 9.
        s in #1 program changed from 'ab' to 'abc' on line 8.
        s in #1 program changed from 'a' to 'ab' on line 7.
        s in #1 program changed from ? to 'a' on line 7.
    "#]]
    .assert_eq(&changes(&mut client, "reverseContinue"));
}

#[test]
fn an_array_that_is_resized_in_place_stops() {
    let mut client = Client::with_program("test.pas", UPDATES).stopped_at("delete(s");
    break_on(&mut client, json!({"name": "a"}), json!({}));
    expect![[r#"
        a in #1 program has moved, because line 12 resized or replaced its array. Watch it again.
    "#]]
    .assert_eq(&changes(&mut client, "continue"));
}

#[test]
fn a_reference_to_a_character_is_shown_changed_and_watched() {
    let mut client = Client::with_program("test.pas", UPDATES).stopped_at("c := 'z'");
    assert_eq!(client.variable("c")["value"], "'b' → s[2] in #1 program");
    client.console(":set c := 'q'");
    assert_eq!([client.watch("c"), client.watch("s")], ["'q'", "'xqc'"]);
    let what = json!({"name": "c", "frameId": client.top()["id"]});
    assert_eq!(break_on(&mut client, what, json!({})), "s in #1 program");
    expect![[r#"
        s in #1 program changed from 'xqc' to 'xzc' on line 4.
        s in #1 program changed from 'xzc' to 'zc' on line 11.
    "#]]
    .assert_eq(&changes(&mut client, "continue"));
}
