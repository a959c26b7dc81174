//! Files that are edited and saved while the old text runs.

use serde_json::{Value, json};

use crate::client::Client;

const OLD: &str = "var a: integer;
begin
  a := 1;
  a := 2;
  a := 3;
  a := 4; a := 5;
  writeln(a)
end.";

/// Two lines are new, one is changed, and one is indented further.
const NEW: &str = "var a: integer;
begin
  { new }
  a := 0;
  a := 1;
  a := 2;
  a := 30;
      a := 4; a := 5;
  writeln(a)
end.";

fn edited() -> Client {
    let client = Client::with_program("test.pas", OLD).stopped_at("a := 1");
    client.write_file("test.pas", NEW);
    client
}

#[test]
fn breakpoints_and_frames_follow_their_lines() {
    let mut client = edited();
    assert_eq!(client.place(), "#1 program: a := 1");
    assert!(client.output("console").contains("test.pas has changed"));
    let arguments = json!({"source": {"path": client.program}, "line": 7, "endLine": 8});
    assert_eq!(
        client.request("breakpointLocations", arguments)["breakpoints"],
        json!([{"line": 8, "column": 7}, {"line": 8, "column": 15}])
    );
    let set = client.set_breakpoints(json!([{"line": 5}, {"line": 6}, {"line": 8, "column": 15}]));
    assert_eq!(set[0], json!({"id": 1, "verified": true, "line": 5}));
    assert_eq!([&set[1]["line"], &set[2]["line"], &set[2]["column"]], [6, 8, 15]);
    assert_eq!([client.go("continue"), client.watch("a")], ["#1 program: a := 2", "1"]);
    client.go("next");
    assert_eq!(client.top()["line"], 7);
    assert_eq!([client.go("continue"), client.watch("a")], ["#1 program: a := 5", "4"]);

    client.write_file("test.pas", OLD);
    assert_eq!(client.place(), "#1 program: a := 5");
}

#[test]
fn a_breakpoint_on_a_changed_line_waits_for_a_restart() {
    let mut client = edited();
    let set = client.set_breakpoints(json!([{"line": 4}, {"line": 7}, {"line": 9}]));
    for (breakpoint, line) in [(&set[0], 4), (&set[1], 7)] {
        assert_eq!([&breakpoint["verified"], &breakpoint["line"]], [&json!(false), &json!(line)]);
        assert!(breakpoint["message"].as_str().unwrap().contains("Restart the program"));
    }
    assert_eq!(client.go("continue"), "#1 program: writeln(a)");
    client.request("restart", Value::Null);
    assert_eq!(
        client.each_stop(Client::place),
        ["#1 program: a := 0", "#1 program: a := 30", "#1 program: writeln(a)"]
    );
}

#[test]
fn a_data_breakpoint_names_the_line_as_it_is_now() {
    let mut client = edited();
    client.console(":watch a");
    client.resume("continue");
    assert_eq!(client.stopped()["text"], "a in #1 program changed from ? to 1 on line 5.");
}

#[test]
fn a_file_may_be_emptied_or_removed() {
    let mut client = edited();
    client.write_file("test.pas", "");
    assert_eq!(client.top()["line"], 1);
    std::fs::remove_file(&client.program).unwrap();
    client.set_breakpoints(json!([]));
    client.resume("continue");
    assert_eq!((client.ended(), client.output("stdout")), (0, "5\n".to_owned()));
}

#[test]
fn a_file_in_a_chosen_encoding_has_not_changed() {
    let mut client = Client::with_program("test.pas", "");
    std::fs::write(&client.program, b"begin\n  writeln('\xC6')\nend.").unwrap();
    client.start_with(json!({"encoding": "cp850", "stopOnEntry": true}));
    client.event("stopped");
    client.set_breakpoints(json!([]));
    client.request("continue", json!({"threadId": 1}));
    client.wait_for_output("stdout", "ã");
    assert!(!client.output("console").contains("test.pas"), "{}", client.output("console"));
}

#[test]
fn a_doubtful_encoding_is_named_in_the_console() {
    let mut client = Client::with_program("test.pas", "");
    std::fs::write(&client.program, b"begin writeln('ao\x96t') end.").unwrap();
    client.start_with(json!({}));
    client.wait_for_output("console", "test.pas` is in cp437");
}
