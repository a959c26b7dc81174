//! The debug console's commands, and the diagram.

use expect_test::expect;
use serde_json::json;

use crate::breakpoints::LOOP;
use crate::client::Client;
use crate::links::OLDER_LINK;
use crate::stepping::CALLS;

#[test]
fn the_static_chain_and_the_help() {
    let mut client = Client::algol(OLDER_LINK).stopped_at("outinteger");
    expect![[r#"
        #5 report (block 2)
        #2 descend (block 1)    level = 1    action = nothing in #1 program
        #1 program (block 0)"#]]
    .assert_eq(&client.console(":chain"));
    expect![[r#"
        Type an expression to see its value in the selected frame, or a command:
        :stack [VIEW]           Draw the stack with its links
        :chain                  List the static chain of the selected frame
        :watch VARIABLE         Stop when this activation's variable changes
        :break PROCEDURE        Stop in a procedure, such as p or outer.p
        :clear                  Remove what :watch and :break have set
        :back                   Step back one statement, into a call if there was one
        :set VARIABLE := VALUE  Change a variable
        :input [TEXT]           Give the program a line of input
        :eof                    End the program's input
        :help                   Show this list"#]]
    .assert_eq(&client.console("help"));
    assert_eq!(client.console(":chian"), "error: There is no command :chian. Try :help.");
    assert_eq!(client.console(":break"), "error: Write it as :break PROCEDURE.");
}

#[test]
fn a_name_of_the_program_wins_over_a_command() {
    let mut client =
        Client::algol("begin integer stack; stack := 5;\n stack := 6 end").stopped_at(":= 6");
    assert_eq!(client.console("stack + 1"), "6");
    assert!(client.console("stack +").starts_with("error: expected"));
}

#[test]
fn breaking_watching_and_going_back() {
    let mut client = Client::algol(CALLS).stopped_on_entry();
    assert_eq!(client.console(":break cub"), "error: The program has no procedure `cub`.");
    client.console(":break cube");
    assert_eq!(client.go("continue"), "#2 cube in #1 program: cube := x * x * x");
    client.console(":back");
    client.stopped();
    assert_eq!(client.place(), "#3 ‹i + 1› in #1 program: i + 1");

    let mut client = Client::algol(LOOP).stopped_at("for i");
    client.break_at(&[]);
    assert_eq!(client.console("watch total"), "Watching total in #1 program.");
    client.resume("continue");
    assert_eq!(client.stopped()["text"], "total in #1 program changed from 0 to 1 on line 8.");
    client.console(":clear");
    client.resume("continue");
    assert_eq!(client.ended(), 0);
}

#[test]
fn the_diagram_is_the_same_by_every_route() {
    let mut client = Client::algol(OLDER_LINK).stopped_at("outinteger");
    let text = client.request("blockscope/diagram", json!({"format": "text"}))["content"].take();
    assert_eq!(text.as_str().unwrap().trim_end(), client.console(":stack"));
    let svg = client.request("blockscope/diagram", json!({}))["content"].take();
    client.walk(&["reverseContinue", "continue"]);
    assert_eq!(client.request("blockscope/diagram", json!({}))["content"], svg);
    assert_eq!(client.watch("level"), "1");
}

#[test]
fn the_diagram_follows_the_frame_the_theme_and_the_view() {
    let mut client = Client::algol(OLDER_LINK).stopped_at("outinteger");
    let caller = client.frames().remove(1);
    let plain = client.request("blockscope/diagram", json!({}));
    assert_eq!(
        [&plain["frames"][3]["frameId"], &plain["frames"][3]["line"]],
        [&caller["id"], &caller["line"]]
    );
    for arguments in [json!({"frameId": caller["id"]}), json!({"theme": "dark"})] {
        assert_ne!(client.request("blockscope/diagram", arguments)["content"], plain["content"]);
    }
    let error = client.attempt("blockscope/diagram", json!({"view": "tree"})).unwrap_err();
    assert_eq!(error, "`tree` is not one of chain, display, a-list, crt, descriptor");
}

#[test]
fn fields_and_views_are_completed() {
    let program = "
        program p;
        type link = ^node; node = record key, kind: integer; next: link end;
        var list: array [1..2] of link; k: integer;
        begin new(list[2]); k := 1;
          writeln(k)
        end.";
    let mut client = Client::with_program("test.pas", program).stopped_at("writeln");
    let mut complete = |text: &str| {
        let body = client.request("completions", json!({"text": text, "column": text.len() + 1}));
        let targets = body["targets"].as_array().unwrap().iter();
        targets.map(|it| it["label"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(complete("1 + list[k + 1]^.k"), "key kind");
    assert_eq!(complete("list[list[2]^."), "key kind next");
    assert_eq!(complete("k."), "");
    assert_eq!(complete(":stack d"), "display descriptor");
}
