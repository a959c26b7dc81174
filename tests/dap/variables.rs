//! What the variables pane shows.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::Client;

#[test]
fn every_kind_of_variable() {
    let program = "
        begin
          integer x; real r; Boolean unused; real array m[0:1, -1:0];
          switch s := done;
          integer procedure one; one := 1;
          integer procedure f (x, variable, constant, call, text, exit, choice, grid, any);
            value x; integer x, call; real variable, constant; string text;
            label exit; switch choice; array grid;
          begin own integer calls;
            f := 7;
            outinteger (1, x)
          end;
          x := 1; r := 2.5; m[1, 0] := 4;
          f (x + 1, r, 1.5, one, \"a \\\"b\\\"\", done, s, m, true);
        done:
        end";
    let mut client = Client::algol(program).stopped_at("outinteger");
    expect![[r##"
        #2 f (block 1)
          x = 2
          variable = ‹r› in #1 program
          constant = 1.5
          call = one in #1 program
          text = "a \"b\""
          exit = done in #1 program
          choice = s in #1 program
          grid = [[?, ?], [?, 4.0]] → m in #1 program
          any = true
          f (result) = 7
          calls (own) = 0
        #1 program (block 0)
          x (hidden) = 1
          r = 2.5
          unused = ?
          m = [[?, ?], [?, 4.0]]
    "##]]
    .assert_eq(&client.pane_by_lines());
    for (name, expected) in
        [("variable", "value = 2.5, frame = #1 program"), ("grid", "[0] = [?, ?], [1] = [?, 4.0]")]
    {
        let variable = client.variable(name);
        assert_eq!(client.listing(&variable), expected);
    }
    let call = client.variable("call");
    assert_eq!(client.children(&call)[0]["value"], "1");
}

#[test]
fn what_the_pane_shows_can_be_watched() {
    let program = "
        begin integer x; integer array a[1:2, 1:2];
          x := 1; a[2, 1] := 21;
          begin integer x;
            x := 2;
            outinteger (1, x)
          end
        end";
    let mut client = Client::algol(program).stopped_at("outinteger");
    assert_eq!(client.variable("x (hidden)")["evaluateName"], Value::Null);
    let array = client.variable("a");
    let row = client.children(&array).remove(1);
    for variable in [client.variable("x"), client.children(&row).remove(0)] {
        assert_eq!(client.watch(variable["evaluateName"].as_str().unwrap()), variable["value"]);
    }
    let scope = client.variable_with_scope("x (hidden)").1;
    let arguments = json!({"variablesReference": scope["variablesReference"], "name": "x (hidden)", "value": "9"});
    client.request("setVariable", arguments);
    assert_eq!(
        [client.variable("x")["value"].take(), client.variable("x (hidden)")["value"].take()],
        ["2", "9"]
    );
}

#[test]
fn a_large_array_comes_in_ranges_or_pages() {
    let program = "
        begin integer array a[-5:24994]; integer i;
          for i := -5 step 1 until 24994 do a[i] := 2 * i;
          outinteger (1, i)
        end";
    let mut client = Client::algol(program).stopped_at("outinteger");
    let array = client.variable("a");
    assert_eq!(array["indexedVariables"], 25_000);
    assert!(array["value"].as_str().unwrap().ends_with(", …]"));
    assert_eq!(client.listing(&array), "[-5..9994] = …, [9995..19994] = …, [19995..24994] = …");
    let last = client.children(&array).remove(2);
    let last = client.children(&last).pop().unwrap();
    assert_eq!(last["name"], "[24895..24994]");
    assert_eq!(client.children(&last)[99]["value"], "49988");

    let page = json!({"variablesReference": array["variablesReference"], "filter": "indexed", "start": 24_998, "count": 5});
    let page = client.request("variables", page)["variables"].take();
    assert_eq!(
        [&page[0]["name"], &page[1]["name"], &page[2]],
        [&json!("[24993]"), &json!("[24994]"), &Value::Null]
    );
}

#[test]
fn references_last_for_one_stop_and_are_never_used_again() {
    let mut client = Client::algol("begin integer array a[1:2];\n a[1] := 1;\n a[2] := 2 end")
        .stopped_on_entry();
    let (frame, array) = (client.top(), client.variable("a"));
    assert_eq!((client.top(), client.variable("a")), (frame.clone(), array.clone()));
    client.go("next");
    assert_ne!(client.top()["id"], frame["id"]);
    assert_ne!(client.variable("a")["variablesReference"], array["variablesReference"]);
    assert!(client.attempt("scopes", json!({"frameId": frame["id"]})).is_err());
    assert!(
        client
            .attempt("variables", json!({"variablesReference": array["variablesReference"]}))
            .is_err()
    );
}
