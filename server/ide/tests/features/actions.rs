use blockscope_ir::TextRange;
use blockscope_lints::Levels;
use expect_test::{Expect, expect};

use crate::fixture::{Fixture, applied};

/// The titles on offer, and what the first does, which must leave no error.
fn check(text: &str, expected: Expect) {
    let it = Fixture::new(text);
    let diagnostics = blockscope_lints::check(&it.db, it.file, &Levels::default());
    let actions =
        blockscope_ide::actions(&it.db, it.file, TextRange::empty(it.offset), &diagnostics, &[]);
    let mut shown: String = actions.iter().map(|it| format!("{}\n", it.title)).collect();
    if let Some(first) = actions.first() {
        let text = applied(it.text(), &first.edits);
        let mended = Fixture::new(&format!("--- {}\n{text}", it.file.path(&it.db).display()));
        assert_eq!(blockscope_analysis::diagnostics(&mended.db, mended.file), [], "{text}");
        shown += &it.changed_lines(it.file, &first.edits);
    }
    expected.assert_eq(&shown);
}

#[test]
fn a_misspelt_name_is_mended_in_all_its_uses() {
    check(
        "begin integer total; totl := 1;
$0totl := 2 end",
        expect![[r#"
            Change to `total`
            Declare `integer totl`
            Declare `real totl`
            main.alg:1: begin integer total; total := 1;
            main.alg:2: total := 2 end
        "#]],
    );
}

#[test]
fn a_misspelt_field_is_mended() {
    check(
        "--- a.pas
var box: record width, height: integer end;
begin box.$0hieght := 1 end.",
        expect![[r#"
            Change to `height`
            a.pas:2: begin box.height := 1 end.
        "#]],
    );
}

#[test]
fn a_variable_is_declared_in_the_nearest_block() {
    check(
        "begin
  integer i;
  procedure p;
  begin
    if i = 0 then begin $0x := 0.5 end
  end;
  p
end",
        expect![[r#"
            Declare `real x`
            Declare `integer x`
            main.alg:5: real x;
        "#]],
    );
    check(
        "'BEGIN' 'IF' $0DONE 'THEN' 'END'",
        expect![[r#"
            Declare `'BOOLEAN' DONE`
            main.alg:1: 'BEGIN' 'BOOLEAN' DONE; 'IF' DONE 'THEN' 'END'
        "#]],
    );
}

#[test]
fn arrays_and_procedures_are_told_by_their_use() {
    check(
        "begin $0t[1, 2] := 1 end",
        expect![[r#"
            Declare `integer array t[1:10, 1:10]`
            Declare `real array t[1:10, 1:10]`
            main.alg:1: begin integer array t[1:10, 1:10]; t[1, 2] := 1 end
        "#]],
    );
    check(
        "begin $0report(1, 2.5) end",
        expect![[r#"
        Declare `procedure report(p1, p2)`
        main.alg:1: begin procedure report(p1, p2); value p1, p2; integer p1; real p2; begin end; report(1, 2.5) end
    "#]],
    );
    check(
        "begin real x; x := $0f(true) end",
        expect![[r#"
            Declare `real procedure f(p1)`
            Declare `integer procedure f(p1)`
            main.alg:1: begin real procedure f(p1); value p1; Boolean p1; f := 0; real x; x := f(true) end
        "#]],
    );
}

#[test]
fn a_missing_semicolon_is_inserted() {
    check(
        "begin integer i; i := 1$0
  i := 2 end",
        expect![[r#"
      Insert `;`
      main.alg:1: begin integer i; i := 1;
  "#]],
    );
}

#[test]
fn a_missing_specification_is_added() {
    check(
        "begin procedure p($0a); outreal(1, a[1]); end",
        expect![[r#"
        Specify `integer array a`
        Specify `real array a`
        Specify `Boolean array a`
        main.alg:1: begin procedure p(a); integer array a; outreal(1, a[1]); end
    "#]],
    );
    check(
        "begin procedure p(a, l); value a; real a; goto $0l; end",
        expect![[r#"
        Specify `label l`
        main.alg:1: begin procedure p(a, l); value a; real a; label l; goto l; end
    "#]],
    );
}

#[test]
fn a_lint_brings_its_fix() {
    check(
        "begin integer i;
  begin i := 1 end
  $0i := 2
end",
        expect![[r#"
    Insert `;`
    main.alg:2: begin i := 1 end;
"#]],
    );
}

#[test]
fn sound_text_has_none() {
    check("begin integer i; $0i := 1; outinteger(1, i) end", expect![[""]]);
}

#[test]
fn blocks_declares_before_the_statement() {
    check(
        "--- a.blk
{
  write(1);
  $0flag = true;
}",
        expect![[r#"
            Declare `bool flag`
            a.blk:3: bool flag;
        "#]],
    );
    check(
        "--- a.blk
$0show(1, true);",
        expect![[r#"
    Declare `void show(int p1, bool p2)`
    a.blk:1: void show(int p1, bool p2) { }
"#]],
    );
}

#[test]
fn pascal_declares_in_the_declaration_part() {
    check(
        "--- a.pas
program p;
begin
  $0x := 0.5
end.",
        expect![[r#"
            Declare `x: real`
            Declare `x: integer`
            a.pas:2: var x: real;
        "#]],
    );
    check(
        "--- a.pas
var
  i: integer;
begin
  $0t[i] := 1
end.",
        expect![[r#"
            Declare `t: array[1..10] of integer`
            Declare `t: array[1..10] of real`
            a.pas:2: t: array[1..10] of integer;
        "#]],
    );
    check(
        "--- a.pas
procedure q;
  procedure r; begin end;
begin
  if $0finished(1) then
end;
begin end.",
        expect![[r#"
            Declare `function finished(p1: integer): boolean`
            a.pas:3: function finished(p1: integer): boolean; begin finished := false end;
        "#]],
    );
    check(
        "--- a.pas
var count: integer;
begin $0cuont := 1 end.",
        expect![[r#"
            Change to `count`
            Declare `cuont: integer`
            Declare `cuont: real`
            a.pas:2: begin count := 1 end.
        "#]],
    );
}

#[test]
fn a_declaration_takes_the_type_that_its_use_needs() {
    check(
        "begin $0say(\"hello\", 1) end",
        expect![[r#"
        Declare `procedure say(p1, p2)`
        main.alg:1: begin procedure say(p1, p2); value p2; string p1; integer p2; begin end; say("hello", 1) end
    "#]],
    );
    check(
        "--- a.pas\nBEGIN $0s := 'text' END.",
        expect![[r#"
        Declare `s: string`
        a.pas:1: VAR s: string;
    "#]],
    );
    check(
        "--- a.pas\ntype point = record x: real end; var p: point;\nbegin $0q := p end.",
        expect![[r#"
            Declare `q: point`
            a.pas:1: type point = record x: real end; var q: point; p: point;
        "#]],
    );
    check(
        "--- a.pas\nbegin for $0i := 1 to 2 do end.",
        expect![[r#"
        Declare `i: integer`
        a.pas:1: var i: integer;
    "#]],
    );
    check(
        "--- a.blk\n$0half = 7 / 2;",
        expect![[r#"
        Declare `int half`
        a.blk:1: int half;
    "#]],
    );
}

#[test]
fn pascal_declares_a_label_where_it_is_set() {
    check(
        "--- a.pas\nprogram a;\nprocedure p; begin goto $09 end;\nbegin p; 9: end.",
        expect![[r#"
            Declare `label 9`
            a.pas:2: label 9;
        "#]],
    );
    check(
        "--- a.pas\nlabel 1;\nbegin 1: goto $09; 9: end.",
        expect![[r#"
        Declare `label 9`
        a.pas:1: label 1, 9;
    "#]],
    );
}

#[test]
fn an_unused_variable_is_removed_unless_its_declaration_acts() {
    check(
        "begin array a[1:2], $0b[1:3]; a[1] := 1 end",
        expect![[r#"
        Remove `b`
        main.alg:1: begin array a[1:2]; a[1] := 1 end
    "#]],
    );
    check(
        "--- a.blk\nint $0spare = 1, n = 2; write(n);",
        expect![[r#"
        Remove `spare`
        a.blk:1: int n = 2; write(n);
    "#]],
    );
    check("--- a.blk\nint f() { write(1); return 1; } int $0spare = f();", expect![[""]]);
}

#[test]
fn punched_cards_get_their_own_semicolon() {
    check(
        "'BEGIN' 'REAL' X.,\n$0Y .= X 'END'",
        expect![[r#"
        Declare `'REAL' Y`
        Declare `'INTEGER' Y`
        main.alg:1: 'BEGIN' 'REAL' Y., 'REAL' X.,
    "#]],
    );
    check(
        "'BEGIN' 'COMMENT' GREET\n$0OUTINTEGER(1, 1)., 'END'",
        expect![[r#"
        Insert `.,`
        main.alg:1: 'BEGIN' 'COMMENT' GREET.,
    "#]],
    );
}
