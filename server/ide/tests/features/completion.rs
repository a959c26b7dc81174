use blockscope_ide::{CompletionKind, completions};
use expect_test::{Expect, expect};

use crate::fixture::{Fixture, applied};

/// The labels in their order, without snippets and standard names.
fn check(text: &str, expected: Expect) {
    let it = Fixture::new(text);
    let items = completions(&it.db, it.file, it.offset, &[]).items.into_iter();
    let shown = items.filter(|it| !it.is_standard && it.kind != CompletionKind::Snippet);
    expected.assert_eq(&shown.map(|it| it.label).collect::<Vec<_>>().join(", "));
}

/// The text after choosing the first item whose label starts so.
fn choose(text: &str, label: &str, expected: Expect) {
    let it = Fixture::new(text);
    let items = completions(&it.db, it.file, it.offset, &[]).items;
    let item = items.into_iter().find(|it| it.label.starts_with(label)).unwrap();
    expected.assert_eq(&applied(it.text(), &[(item.range, item.snippet.unwrap_or(item.label))]));
}

#[test]
fn a_crowded_scope_offers_what_matches() {
    let names: Vec<_> = (0..1000).map(|it| format!("v{it}")).collect();
    let it = Fixture::new(&format!("begin integer {}; v0 := v99$0 end", names.join(", ")));
    let found = completions(&it.db, it.file, it.offset, &[]);
    assert!(found.is_incomplete && found.items.len() < 100);
    assert!(found.items.iter().any(|it| it.label == "v999"));
}

#[test]
fn the_nearest_block_comes_first() {
    check(
        "begin integer far, x; procedure p(formal); begin real near, x; near := $0 end; l: end",
        expect!["near, x, formal, far, if, true, false"],
    );
}

#[test]
fn statements_and_declarations_have_their_keywords() {
    check(
        "begin integer i; $0 end",
        expect![
            "i, integer, real, Boolean, array, procedure, switch, own, begin, end, if, for, goto, comment"
        ],
    );
    check("begin integer i; i := 1; $0 end", expect!["i, begin, end, if, for, goto, comment"]);
    check(
        "begin integer i; if i = 1 then $0 end",
        expect!["i, begin, end, if, for, goto, comment"],
    );
}

#[test]
fn a_jump_takes_labels() {
    check("begin integer i; switch s := l; l: goto $0 end", expect!["s, l, if"]);
}

#[test]
fn a_heading_takes_its_formals() {
    check("begin integer i; procedure p(a, b); value $0", expect!["a, b"]);
    check(
        "begin procedure p(a); $0",
        expect![
            "value, integer, real, Boolean, array, procedure, label, switch, string, begin, end, if, for, goto, comment"
        ],
    );
}

#[test]
fn a_new_name_is_not_completed() {
    check("begin integer i; real $0 end", expect!["array, procedure"]);
    check("begin integer i, $0 end", expect![[""]]);
}

#[test]
fn half_typed_code_has_its_scopes() {
    check(
        "begin integer total; procedure p(x); begin real y; y := (x + $0",
        expect!["y, x, total, if, true, false"],
    );
    choose(
        "begin integer total, i;
  to$0
  i := 1 end",
        "total",
        expect![[r#"
      begin integer total, i;
        total
        i := 1 end"#]],
    );
    choose(
        "begin integer i; if i = i th$0 end",
        "then",
        expect!["begin integer i; if i = i then end"],
    );
    choose(
        "begin integer grand total; grand to$0 end",
        "grand",
        expect!["begin integer grand total; grand total end"],
    );
    choose(
        "begin if true then begin end el$0 end",
        "else",
        expect!["begin if true then begin end else end"],
    );
}

#[test]
fn comments_and_strings_are_left_alone() {
    check("begin integer i; comment $0 i; end", expect![[""]]);
    check(r#"begin integer i; outstring(1, "a $0") end"#, expect![[""]]);
    check("begin integer i; begin end of $0 it end", expect![[""]]);
}

#[test]
fn a_unit_starts_from_a_snippet_with_the_name_of_its_file() {
    let it = Fixture::new("--- a.pas\nun$0");
    let items = completions(&it.db, it.file, it.offset, &[]).items;
    let snippet = items.into_iter().find(|it| it.label.starts_with("unit …")).unwrap().snippet;
    assert!(snippet.unwrap().starts_with("unit ${1:$TM_FILENAME_BASE};\n\ninterface\n"));
}

#[test]
fn keywords_and_snippets_are_in_the_spelling_of_the_file() {
    choose(
        "'BEGIN' 'INTEGER' I; 'RE$0 'END'",
        "'REAL",
        expect!["'BEGIN' 'INTEGER' I; 'REAL' 'END'"],
    );
    choose(
        "'begin' 'integer' i; i := 1; fo$0 'end'",
        "'for' …",
        expect![[r#"
        'begin' 'integer' i; i := 1; 'for' ${1:i} := ${2:1} 'step' ${3:1} 'until' ${4:n} 'do'
        	$0 'end'"#]],
    );
    choose("b̲e̲g̲i̲n̲ in$0 e̲n̲d̲", "i̲n̲t", expect!["b̲e̲g̲i̲n̲ i̲n̲t̲e̲g̲e̲r̲ e̲n̲d̲"]);
    choose(
        "BEGIN INTEGER I; $0 END",
        "PROCEDURE …",
        expect![[r#"
            BEGIN INTEGER I; PROCEDURE ${1:name}(${2:x}); VALUE ${2:x}; INTEGER ${2:x};
            BEGIN
            	$0
            END; END"#]],
    );
}

#[test]
fn standard_names_come_last() {
    choose("begin real x; x := sq$0 end", "sq", expect!["begin real x; x := sqrt end"]);
}

#[test]
fn blocks_sees_what_is_declared_so_far() {
    check(
        "--- a.blk
int a = 1;
void f(int p) { int b = $0; int c; }
",
        expect!["p, b, f, a, true, false"],
    );
    check(
        "--- a.blk
void f($0) { }",
        expect!["int, bool, void, value, reference, name, result, value-result"],
    );
    check(
        "--- a.blk
int a;
if (a > 0) $0",
        expect!["a, if, else, while, for, return, break, continue, goto"],
    );
}

#[test]
fn an_unclosed_block_goes_on() {
    check(
        "begin integer i;
  procedure p(a);
  begin real x;
    x := 1;
    $0",
        expect![
            "x, a, i, p, integer, real, Boolean, array, procedure, switch, own, begin, end, if, for, goto, comment"
        ],
    );
    check(
        "begin integer i;
  procedure p(a);
  begin real x;
    x := 1;
    $0
  p(1)
end",
        expect![
            "x, a, i, p, integer, real, Boolean, array, procedure, switch, own, begin, end, if, for, goto, comment"
        ],
    );
}

#[test]
fn a_dot_brings_the_fields() {
    check(
        "--- a.pas
type node = ^cell;
  cell = record key: integer; { the key }
    next: node; kids: array[1..2, 1..2] of node end;
var head: node; key: real;
begin head^.$0 end.",
        expect!["key, next, kids"],
    );
    check(
        "--- a.pas
type node = ^cell;
  cell = record key: integer; { the key }
    next: node; kids: array[1..2, 1..2] of node end;
var head: node; key: real;
begin writeln(head^.kids[1, 2]^.next^.k$0",
        expect!["key, next, kids"],
    );
    check(
        "--- a.pas
type node = ^cell;
  cell = record key: integer; { the key }
    next: node; kids: array[1..2, 1..2] of node end;
var head: node; key: real;
begin with head^ do next^.$0 end.",
        expect!["key, next, kids"],
    );
    check(
        "--- a.pas
type node = ^cell;
  cell = record key: integer; { the key }
    next: node; kids: array[1..2, 1..2] of node end;
var head: node; key: real;
begin key.$0 end.",
        expect![[""]],
    );
    check(
        "--- a.pas
begin end.$0",
        expect![[""]],
    );
}

#[test]
fn with_brings_the_fields_into_scope() {
    check(
        "--- a.pas
type node = ^cell;
  cell = record key: integer; { the key }
    next: node; kids: array[1..2, 1..2] of node end;
var head: node; key: real;
begin with head^ do begin $0 end end.",
        expect![
            "key, next, kids, head, begin, end, if, case, for, while, repeat, until, with, goto"
        ],
    );
}

#[test]
fn pascal_has_places_for_types_and_declarations() {
    check(
        "--- a.pas
const n = 1; type t = 1..n; var v: t; w: $0; begin end.",
        expect!["n, t, array, record, set, file, packed"],
    );
    check(
        "--- a.pas
type t = 1..2; procedure p(x: $0",
        expect!["t, array, record, set, file, packed"],
    );
    check(
        "--- a.pas
var v: integer;
$0
begin end.",
        expect!["var, const, type, label, procedure, function, begin, forward, uses"],
    );
    check(
        "--- a.pas
var v: integer;
procedure p(x: integer);
begin
  v := 1;
  $0",
        expect!["x, v, p, begin, end, if, case, for, while, repeat, until, with, goto"],
    );
    check(
        "--- a.pas
var v: integer;
begin for v := 1 $0",
        expect!["to, downto, do, and, or, div, mod, in"],
    );
}

#[test]
fn the_keywords_after_an_operand_are_those_of_its_clause() {
    check("begin real x; if x > sin(x) $0 end", expect!["then"]);
    check("begin real x; for x := if x > 0 then 1 else 2 step 1 $0 end", expect!["until"]);
    check("begin real x; x := (x $0 end", expect![[""]]);
    check("--- a.pas\nvar i: integer; begin case i $0 end.", expect!["of, and, or, div, mod, in"]);
}

#[test]
fn the_end_of_the_file_is_inside_the_program() {
    check(
        "--- a.blk\nint a; void f(int p) { int b; }\n$0",
        expect![
            "f, a, int, bool, void, const, if, else, while, for, return, break, continue, goto"
        ],
    );
    check(
        "--- a.pas\ntype t = 1..2; var v: array[t] of $0",
        expect!["t, array, record, set, file, packed"],
    );
}

#[test]
fn only_what_can_stand_there_is_offered() {
    check("begin real x; procedure p; ; x := $0 end", expect!["x, if, true, false"]);
    check("--- a.pas\nlabel 9; var i: integer; begin 9: write($0) end.", expect!["i, not, nil"]);
    check(
        "--- a.pas\nprocedure p(a: real; $0); begin end; begin end.",
        expect!["var, const, procedure, function"],
    );
    check(
        "--- a.pas\nvar r: record x: real end; begin with r do $0 end.",
        expect!["x, r, begin, end, if, case, for, while, repeat, until, with, goto"],
    );
}

#[test]
fn pascal_keywords_follow_the_case_of_the_file() {
    choose(
        "--- a.pas\nBEGIN wh$0 END.",
        "WHILE …",
        expect![[r#"
        BEGIN WHILE ${1:condition} DO
        	$0 END."#]],
    );
    choose("--- a.pas\nBegin wh$0 End.", "While", expect!["Begin While End."]);
}

#[test]
fn fields_follow_any_expression_of_a_record_type() {
    let declarations = "--- a.pas
type PNode = ^TNode; TNode = record key: integer; next: PNode end;
var q: PNode; all: array[1..2] of TNode; n: integer;
function first(n: integer): PNode; begin first := q end;
";
    for statements in [
        "n := (q)^.$0",
        "n := (q^.next)^.k$0ey",
        "first(n + 1)^.next^.$0",
        "writeln(all[n].$0)",
        "writeln(1, q^.$0, 2)",
        "with q^ do next^.$0",
        "if q^.$0",
        "q^.$0\nwriteln(n)",
        "q^.$0\nn := 1",
        "q^.$0\nif n = 1 then",
        "n := unknown + q^.$0",
        "unknown(q^.$0)",
        "while q^.$0 do",
    ] {
        let it = Fixture::new(&format!("{declarations}begin\n{statements}\nend."));
        let items = blockscope_ide::completions(&it.db, it.file, it.offset, &[]).items;
        let labels: Vec<_> = items.iter().map(|it| it.label.as_str()).collect();
        assert_eq!(labels, ["key", "next"], "{statements}");
    }
}
