//! Pascal's values, `var` parameters and heap.

use expect_test::expect;
use serde_json::json;

use crate::client::Client;

fn pascal(text: &str) -> Client {
    Client::with_program("test.pas", text)
}

const VALUES: &str = "
program values;
type
  colour = (red, green, blue, grey);
  link = ^node;
  node = record key: integer; next: link end;
  shape = record
    case round: boolean of
      true: (radius: real);
      false: (width, height: integer)
  end;
var
  c: colour; palette: set of colour; digits: set of char; letter: char;
  name: string; fixed: packed array [1..3] of char; small: single;
  counts: array [colour] of integer; grid: array [1..2, 1..2] of 0..9;
  list: array of integer; box: shape; head, stale, none: link; log: text;
begin
  c := green; palette := [red, blue, grey]; digits := ['0'..'9', 'x']; letter := '''';
  name := 'it''s'; fixed := 'abc'; small := 0.5;
  counts[blue] := 3; grid[2, 1] := 7;
  setlength(list, 2); list[1] := 5;
  box.round := false; box.width := 2;
  new(head); head^.key := 1; new(head^.next); head^.next^.key := 2; head^.next^.next := nil;
  new(stale); dispose(stale); none := nil;
  with head^ do
    writeln(key)
end.";

#[test]
fn values_read_as_pascal() {
    let mut client = pascal(VALUES).stopped_at("writeln");
    expect![[r#"
        #1 program (block 0)
          c = green
          palette = [red, blue, grey]
          digits = ['0'..'9', 'x']
          letter = ''''
          name = 'it''s'
          fixed = 'abc'
          small = 0.5
          counts = (?, ?, 3, ?)
          grid = ((?, ?), (7, ?))
          list = (0, 5)
          box = (round: false; width: 2; height: ?)
          head = @1 (key: 1; next: @2)
          stale = dangling (disposed of on line 24)
          none = nil
          log = file, closed
    "#]]
    .assert_eq(&client.pane_by_lines());
    let counts = client.variable("counts");
    expect!["[red] = ?, [green] = ?, [blue] = 3, [grey] = ?"].assert_eq(&client.listing(&counts));
}

#[test]
fn watches_use_pascal_syntax_and_see_the_fields_of_a_with() {
    let mut client = pascal(VALUES).stopped_at("writeln");
    let watches = [
        "KEY + next^.key",
        "c in palette",
        "succ(c)",
        "name + '!'",
        "palette - [red]",
        "next",
        "stale^",
        "box",
    ];
    expect![[r#"
        KEY + next^.key: 3
        c in palette: false
        succ(c): blue
        name + '!': 'it''s!'
        palette - [red]: [blue, grey]
        next: @2 (key: 2; next: nil)
        stale^: error: dangling pointer in this expression: the object made on line 24 and disposed of on line 24 is used
        box: (round: false; width: 2; height: ?)
    "#]].assert_eq(&watches.map(|it| format!("{it}: {}\n", client.watch(it))).concat());
}

#[test]
fn pointers_expand_and_their_fields_can_be_set_and_watched() {
    let mut client = pascal(VALUES).stopped_at("new(stale)");
    let head = client.variable("head");
    let next = client.children(&head).remove(1);
    assert_eq!(client.children(&next)[0]["evaluateName"], "head^.next^.key");
    let key =
        json!({"variablesReference": next["variablesReference"], "name": "key", "value": "20"});
    assert_eq!(client.request("setVariable", key)["value"], "20");
    assert_eq!(client.console(":set name := name + ' new'"), "'it''s new'");
    assert!(client.console(":set grid[1, 1] := counts[blue] + 7").starts_with("error: "));
    assert_eq!(client.console(":watch head^.next^.key"), "Watching @2^.key.");
    client.break_at(&[]);
    client.resume("reverseContinue");
    assert_eq!(client.stopped()["text"], "@2^.key changed from ? to 2 on line 23.");
    client.break_at(&["writeln"]);
    client.go("continue");
    assert_eq!([client.watch("next^.key"), client.watch("name")], ["20", "'it''s new'"]);
}

#[test]
fn a_var_parameter_shows_whose_variable_it_is() {
    let program = "
        program shared;
        type link = ^node; node = record key: integer; next: link end;
        var table: array [1..3] of node; head: link;
        procedure inner(var plain, element: integer; var field: link; var whole: array of node);
        begin
          plain := 1
        end;
        procedure outer(var element: integer);
        var local: integer;
        begin
          local := 5;
          inner(local, element, head^.next, table)
        end;
        begin
          new(head); head^.next := nil; table[2].key := 9;
          outer(table[2].key)
        end.";
    let mut client = pascal(program).stopped_at("plain := 1");
    expect![[r#"
        #3 inner (block 1)
          plain = 5 → local in #2 outer
          element = 9 → table[2].key in #1 program
          field = nil → @1^.next
          whole = ((key: ?; next: ?), (key: 9; next: ?), (key: ?; next: ?)) → table in #1 program
        #1 program (block 0)
          table = ((key: ?; next: ?), (key: 9; next: ?), (key: ?; next: ?))
          head = @1 (key: ?; next: nil)
    "#]]
    .assert_eq(&client.pane_by_lines());
}

#[test]
fn going_back_neither_repeats_nor_loses_what_a_file_was_given() {
    let program = "
        program files;
        var f: text; n: integer;
        begin
          n := random(1000);
          assign(f, 'log.txt'); rewrite(f);
          writeln(f, 'first');
          writeln(f, n >= 0);
          close(f);
          n := 0
        end.";
    let mut client = pascal(program).stopped_at("n := 0");
    let log = |client: &Client| std::fs::read_to_string(client.path("log.txt")).unwrap();
    client.write_file("log.txt", "untouched");
    client.walk(&["reverseContinue", "continue"]);
    assert_eq!(log(&client), "untouched");
    client.walk(&["stepBack", "stepBack"]);
    client.console(":set n := -1");
    client.go("continue");
    assert_eq!(log(&client), "first\nFALSE\n");
}

#[test]
fn a_sleeping_program_can_be_paused() {
    let mut client = pascal(
        "program nap; uses crt;\nbegin\n  writeln('zz');\n  while true do delay(60000)\nend.",
    );
    client.start();
    client.wait_for_output("stdout", "zz");
    client.resume("pause");
    assert_eq!(client.stopped()["reason"], "pause");
}

#[test]
fn a_with_hides_a_variable_from_the_pane_and_from_data_breakpoints() {
    let program = "program p; var x: integer; q: record x: integer end;
        begin x := 1; q.x := 2; with q do
          x := 3
        end.";
    let mut client = pascal(program).stopped_at("x := 3");
    assert_eq!(client.variable("x (hidden)")["value"], "1");
    assert_eq!(client.console(":watch x"), "Watching q.x in #1 program.");
}

#[test]
fn pointers_into_variables_show_what_they_point_to() {
    let program = "
        program pointers;
        type pair = record a, b: integer end; row = array [1..1000] of word;
        var list: array [1..3] of integer; made: ^pair; element, field, gone: PInteger;
          block: ^row; any, number: pointer; text: PChar; wide: UnicodeString;
        procedure ended; var local: integer; begin gone := @local end;
        procedure look(var untyped; values: array of const);
        var local: integer;
        begin
          local := 4;
          element^ := 9;
          writeln
        end;
        begin
          list[2] := 5; element := @list[2];
          new(made); made^.a := 1; made^.b := 2; field := @made^.b; any := made;
          GetMem(block, 4); block^[2] := 7;
          number := pointer(3); text := 'tulip'; wide := UTF8Decode('añ€');
          ended;
          look(list[2], [1, true])
        end.";
    let mut client = pascal(program).stopped_at("element^ := 9");
    let watches = [
        "element",
        "field",
        "gone",
        "block",
        "any",
        "number",
        "text + 1",
        "wide",
        "@local",
        "integer(untyped)",
        "values",
        "PInteger(@local)^",
        "@list[2] = element",
        "gone^",
    ];
    expect![[r#"
        element: @list[2] in #1 program = 5
        field: @1+4 2
        gone: dangling (a call of ended has ended)
        block: @2 (0, 7)
        any: @1 (a: 1; b: 2)
        number: pointer(3)
        text + 1: 'ulip'
        wide: 'añ€'
        @local: @local in #2 look = 4
        integer(untyped): 5
        values: ((VType: 0; VInteger: 1), (VType: 1; VBoolean: true))
        PInteger(@local)^: 4
        @list[2] = element: true
        gone^: error: dangling pointer in this expression: it points to a variable of a call of `ended`, which has ended
    "#]].assert_eq(&watches.map(|it| format!("{it}: {}\n", client.watch(it))).concat());
    assert_eq!(client.console(":watch element^"), "Watching list[2] in #1 program.");
    client.go("continue");
    assert_eq!(client.watch("list[2]"), "9");
    client.go("stepBack");
    assert_eq!(client.watch("element^"), "5");
    assert_eq!(client.console(":set element := @local"), "@local in #2 look = 4");
    assert_eq!(client.watch("element^"), "4");
}
