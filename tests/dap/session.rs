//! Launching, restarting and ending.

use serde_json::{Value, json};

use crate::breakpoints::LOOP;
use crate::client::Client;

#[test]
fn launch_and_configuration_may_come_in_either_order() {
    let mut client = Client::algol(LOOP);
    let early = client.set_breakpoints(json!([{"line": 3}])).get_mut(0).unwrap().take();
    assert_eq!(early["verified"], false);
    client.request("configurationDone", Value::Null);
    client.launch(json!({})).unwrap();
    assert_eq!(
        client.event("breakpoint")["breakpoint"],
        json!({"id": early["id"], "verified": true, "line": 4})
    );
    assert_eq!(client.stopped()["reason"], "breakpoint");

    let mut client = Client::algol(LOOP);
    client.launch(json!({})).unwrap();
    assert_eq!(client.set_breakpoints(json!([{"line": 4}]))[0]["verified"], true);
    client.request("configurationDone", json!([]));
    assert_eq!(client.stopped()["allThreadsStopped"], true);
}

#[test]
fn compile_errors_are_reported_with_their_places() {
    let mut client = Client::algol("begin\n  x := 1;\n  y := 2\nend");
    let error = client.launch(json!({})).unwrap_err();
    assert!(
        error.contains("test.alg:2:3: error[undeclared-name]") && error.contains("test.alg:3:3"),
        "{error}"
    );
    assert!(client.output("stderr").contains("y := 2"));
}

#[test]
fn wrong_launch_arguments_are_named() {
    let mut client = Client::algol(LOOP);
    for (key, value) in [
        ("stopOnEntry", json!("yes")),
        ("console", json!("teletype")),
        ("inputFile", json!("missing.txt")),
        ("cwd", json!("missing")),
        ("scope", json!("lexical")),
        ("binding", json!("shallow")),
        ("encoding", json!("dos")),
        ("unitPaths", json!(["missing"])),
        ("defines", json!(["A B"])),
        ("historyBudget", json!("lots")),
    ] {
        let error = client.launch(json!({key: value})).unwrap_err();
        assert!(error.contains(&format!("`{key}`")), "{error}");
    }
    assert!(client.attempt("launch", json!({})).unwrap_err().contains("`program`"));
    assert!(
        client.attempt("launch", json!({"program": "gone.alg"})).unwrap_err().contains("gone.alg")
    );
}

#[test]
fn no_debug_passes_every_breakpoint() {
    let mut client = Client::algol(LOOP);
    client.break_at(&["total := 0"]);
    client.start_with(json!({"noDebug": true, "stopOnEntry": true}));
    assert_eq!((client.ended(), client.output("stdout")), (0, "21 ".to_owned()));
}

#[test]
fn restart_reads_the_program_again_and_keeps_the_breakpoints() {
    let mut client = Client::algol(LOOP).stopped_at("outinteger");
    client.write_file("test.alg", &LOOP.replace("until 6", "until"));
    assert!(client.attempt("restart", Value::Null).is_err());
    assert_eq!(client.watch("total"), "21");
    client.write_file("test.alg", &LOOP.replace("until 6", "until 3"));
    client.request("restart", Value::Null);
    client.stopped();
    assert_eq!(client.watch("total"), "6");
}

#[test]
fn terminate_ends_the_program_and_disconnect_the_process() {
    let mut client = Client::algol(LOOP).stopped_on_entry();
    client.request("terminate", json!({}));
    client.event("terminated");
    assert_eq!(
        client.attempt("next", json!({"threadId": 1})),
        Err("The program has ended.".to_owned())
    );
    client.request("disconnect", json!({"restart": false}));
    assert!(client.exit_status().success());
}

#[test]
fn lines_may_count_from_zero_and_end_in_any_way() {
    for ending in ["\n", "\r\n", "\r"] {
        let mut client = Client::spawn();
        let path = client.write_file("test.alg", &LOOP.replace('\n', ending));
        client.request("initialize", json!({"linesStartAt1": false, "columnsStartAt1": false}));
        client.request(
            "setBreakpoints",
            json!({"source": {"path": path}, "breakpoints": [{"line": 9}]}),
        );
        client.request("launch", json!({"program": "./test.alg"}));
        client.request("configurationDone", Value::Null);
        client.stopped();
        let top = client.top();
        assert_eq!([&top["line"], &top["column"], &top["endColumn"]], [9, 2, 23]);
    }
}

#[test]
fn errors_in_the_program_are_told_apart_from_a_wrong_configuration() {
    let mut client = Client::algol("begin a := 1; b := 2 end");
    let program = client.program.clone();
    let seq = client.send("launch", json!({"program": program}));
    let error = client.response(seq)["body"]["error"].take();
    assert!(client.has_event("blockscope/programErrors"));
    assert_eq!(client.event("blockscope/programErrors"), json!({"program": program, "count": 2}));
    assert_eq!(error["showUser"], false);
    assert_eq!(error["variables"]["reason"], "program-errors");
    assert_eq!(error["variables"]["program"], json!(program));

    let seq = client.send("launch", json!({"program": "missing.alg"}));
    assert_eq!(client.response(seq)["body"]["error"]["showUser"], true);
    assert!(!client.has_event("blockscope/programErrors"));
}
