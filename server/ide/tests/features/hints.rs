use blockscope_ide::{HintOptions, hints, inline_values};
use blockscope_ir::TextRange;
use expect_test::{Expect, expect};

use crate::fixture::Fixture;

const ALL: HintOptions = HintOptions {
    block_numbers: true,
    end_names: true,
    static_links: true,
    parameter_names: true,
    passing_modes: true,
};

const PROGRAM: &str = "
begin integer i;
  procedure p(a, b); value b; integer a, b; a := b + i;
  p(i, 1);
  begin real x; p(i + 1, i) end;
  if true then begin p(3, 4) end
end";

fn check(text: &str, options: HintOptions, expected: Expect) {
    let it = Fixture::new(text);
    let hints = hints(&it.db, it.file, it.whole(), options).into_iter();
    let edits: Vec<_> =
        hints.map(|it| (TextRange::empty(it.offset), format!("‹{}›", it.label))).collect();
    expected.assert_eq(&it.changed_lines(it.file, &edits));
}

fn values(text: &str, expected: Expect) {
    let it = Fixture::new(text);
    let values = inline_values(&it.db, it.file, it.whole(), it.offset).into_iter();
    expected.assert_eq(&it.marked(values.map(|value| (it.file, value.range, String::new()))));
}

#[test]
fn only_hints_in_the_range_are_given() {
    let it = Fixture::new("begin integer i;\n$0begin real x; x := i end end");
    let found = hints(&it.db, it.file, TextRange::new(it.offset, it.whole().end()), ALL);
    assert_eq!(found.iter().map(|it| &it.label).collect::<Vec<_>>(), ["block 1", "↑1"]);
}

#[test]
fn the_defaults_are_quiet() {
    check(
        PROGRAM,
        HintOptions::default(),
        expect![[r#"
        main.alg:1: begin‹block 0› integer i;
        main.alg:2: procedure p(a, b); value b; integer a, b;‹block 1› a := b + i;
        main.alg:3: p(‹name›i, 1);
        main.alg:4: begin‹block 1› real x; p(‹name›i + 1, i) end;
    "#]],
    );
}

#[test]
fn all_can_be_switched_on() {
    check(
        PROGRAM,
        ALL,
        expect![[r#"
        main.alg:1: begin‹block 0› integer i;
        main.alg:2: procedure p(a, b); value b; integer a, b;‹block 1› a := b + i‹↑1›;
        main.alg:3: p(‹name a:›i, ‹b:›1);
        main.alg:4: begin‹block 1› real x; p‹↑1›(‹name a:›i‹↑2› + 1, ‹b:›i‹↑1›) end;
        main.alg:5: if true then begin p(‹a:›3, ‹b:›4) end
    "#]],
    );
}

#[test]
fn a_distant_end_is_named_unless_a_comment_does_that() {
    check(
        &"begin procedure p; begin for i := 1 do begin~end\nend;\nprocedure q; begin~end q;\nend"
            .replace('~', &"\n".repeat(20)),
        HintOptions { block_numbers: false, ..ALL },
        expect![[r#"
        main.alg:21: end‹for›
        main.alg:22: end‹p›;
        main.alg:44: end‹program›
    "#]],
    );
}

#[test]
fn so_is_the_end_of_a_case_or_a_record() {
    check(
        &"--- a.pas\nvar r: packed record x: integer~end;\nbegin case r.x of 1:~end\nend. { a }"
            .replace('~', &"\n".repeat(20)),
        HintOptions { block_numbers: false, ..ALL },
        expect![[r#"
            a.pas:21: end‹record›;
            a.pas:42: end‹case›
            a.pas:43: end‹program›. { a }
        "#]],
    );
}

#[test]
fn blocks_has_them_too() {
    check(
        "--- a.blk
int n = 0;
void f(reference int r, name int e) { r = e + n; }
{ int k; f(k, n + 1); }",
        ALL,
        expect![[r#"
    a.blk:2: void f(reference int r, name int e) {‹block 1› r = e + n‹↑1›; }
    a.blk:3: {‹block 1› int k; f‹↑1›(‹ref r:›k, ‹name e:›n‹↑2› + 1); }
"#]],
    );
}

#[test]
fn values_stand_up_to_the_stop_unless_they_are_hidden() {
    values(
        "
begin integer g, x;
  procedure p(a); integer a;
  begin
    x := g + a + a;
    begin real x;
$0      x := g;
      a := 1
    end
  end;
  p(g)
end",
        expect![[r#"
    main.alg:2: procedure p(‹a›); integer a;
    main.alg:4: x := ‹g› + ‹a› + a;
    main.alg:5: begin real ‹x›;
    main.alg:6: ‹x› := ‹g›;
"#]],
    );
}

#[test]
fn pascal_has_them_too() {
    check(
        "--- a.pas
var n: integer;
procedure p(var a: integer; b: integer); forward;
procedure p(var a: integer; b: integer);
var k: integer;
begin a := n end;
begin p(n, 1) end.",
        ALL,
        expect![[r#"
    a.pas:5: begin‹block 1› a := n‹↑1› end;
    a.pas:6: begin‹block 0› p(‹ref a:›n, ‹b:›1) end.
"#]],
    );
    values(
        "--- a.pas
var n: integer; r: record f: integer end;
procedure p(a: integer);
begin
  N := a;
$0  r.f := n
end;
begin p(1) end.",
        expect![[r#"
    a.pas:2: procedure p(‹a›: integer);
    a.pas:4: ‹N› := ‹a›;
    a.pas:5: ‹r›.f := ‹n›
"#]],
    );
}
