//! Debugging a Pascal program with include files.

use serde_json::{Value, json};

use crate::client::Client;

const MAIN: &str = "var n: integer;\nbegin\n  {$I step.inc}\n  {$I step.inc}\n  writeln(n)\nend.";

fn launched() -> (Client, Value) {
    let mut client = Client::with_program("main.pas", MAIN);
    let source = json!({"path": client.write_file("step.inc", "{ One step. }\nn := n + 1;\n")});
    client.launch(json!({})).unwrap();
    (client, source)
}

/// The newest frame's file and line, and the value of `n`.
fn state(client: &mut Client) -> String {
    let top = client.top();
    format!("{}:{} {}", top["source"]["name"].as_str().unwrap(), top["line"], client.watch("n"))
}

#[test]
fn a_breakpoint_stops_wherever_its_file_is_included() {
    let (mut client, source) = launched();
    let request = json!({"source": source, "breakpoints": [{"line": 1}]});
    let set = &client.request("setBreakpoints", request)["breakpoints"][0];
    assert_eq!((&set["verified"], &set["line"]), (&json!(true), &json!(2)));
    let found = client.request("breakpointLocations", json!({"source": source, "line": 2}));
    assert_eq!(found["breakpoints"], json!([{"line": 2, "column": 1}]));
    client.break_at(&["writeln"]);
    client.request("configurationDone", Value::Null);
    for expected in ["step.inc:2 ?", "step.inc:2 1", "main.pas:5 2"] {
        client.stopped();
        assert_eq!(state(&mut client), expected);
        client.resume("continue");
    }
    assert_eq!(client.ended(), 0);
}

#[test]
fn a_step_goes_into_an_include_file_and_out_again() {
    let (mut client, _) = launched();
    client.break_at(&["writeln"]);
    client.request("configurationDone", Value::Null);
    client.stopped();
    for (command, expected) in [("stepBack", "step.inc:2 1"), ("next", "main.pas:5 2")] {
        client.resume(command);
        client.stopped();
        assert_eq!(state(&mut client), expected);
    }
}
