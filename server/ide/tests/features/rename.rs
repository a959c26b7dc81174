use expect_test::{Expect, expect};

use crate::fixture::Fixture;

fn check(text: &str, name: &str, expected: Expect) {
    let it = Fixture::new(text);
    expected.assert_eq(
        &match blockscope_ide::rename(&it.db, it.file, it.offset, name, &it.files) {
            Ok(changes) => {
                changes.iter().map(|(file, edits)| it.changed_lines(*file, edits)).collect()
            }
            Err(reason) => format!("refused: {reason}"),
        },
    );
}

#[test]
fn a_formal_is_renamed_in_its_heading_too() {
    check(
        "begin integer x;
procedure p(x); value x; integer x; $0x := 1;
p(x) end",
        "new size",
        expect![[r#"
            main.alg:2: procedure p(new size); value new size; integer new size; new size := 1;
        "#]],
    );
}

#[test]
fn a_procedure_takes_its_result_and_its_end_along() {
    check(
        "
begin
  integer procedure $0f(n); integer n;
  begin integer k; k := n; f := f(k)
  end f;
  f(1)
end",
        "g",
        expect![[r#"
    main.alg:2: integer procedure g(n); integer n;
    main.alg:3: begin integer k; k := n; g := g(k)
    main.alg:4: end g;
    main.alg:5: g(1)
"#]],
    );
}

#[test]
fn a_library_procedure_is_renamed_everywhere() {
    check(
        "
--- one.alg
begin procedure $0beep; code 7; beep end
--- two.alg
begin BEEP end
--- lib.alg
procedure beep; ;
",
        "ring",
        expect![[r#"
    lib.alg:1: procedure ring; ;
    one.alg:1: begin procedure ring; code 7; ring end
    two.alg:1: begin ring end
"#]],
    );
}

#[test]
fn a_name_that_would_be_captured_is_refused() {
    check(
        "begin integer $0a;
begin real b;
b := a end end",
        "b",
        expect![
            "refused: the use of `a` on line 3 of main.alg would be captured by `real b`, declared on line 2 of main.alg"
        ],
    );
    check(
        "--- main.alg
begin real ring;
beep end
--- lib.alg
procedure $0beep; ;",
        "ring",
        expect![
            "refused: the use of `beep` on line 2 of main.alg would be captured by `real ring`, declared on line 1 of main.alg"
        ],
    );
}

#[test]
fn a_name_that_would_capture_is_refused() {
    check(
        "begin integer a;
begin real $0b;
b := a end end",
        "a",
        expect!["refused: the new name would capture the use of `a` on line 3 of main.alg"],
    );
    check(
        "begin real $0x; x := sin(1) end",
        "sin",
        expect!["refused: the new name would capture the use of `sin` on line 1 of main.alg"],
    );
    check(
        "--- main.alg
begin outreal(1, cos(1)) end
--- lib.alg
procedure $0beep; ;",
        "cos",
        expect!["refused: the new name would capture the use of `cos` on line 1 of main.alg"],
    );
}

#[test]
fn hiding_an_unused_name_is_allowed() {
    check(
        "begin integer a; a := 1;
begin real $0b; b := 2 end end",
        "a",
        expect![[r#"
    main.alg:2: begin real a; a := 2 end end
"#]],
    );
}

#[test]
fn a_clash_in_one_block_is_refused() {
    check(
        "begin integer a, $0b; a := 1 end",
        "a",
        expect!["refused: after that rename, `a` is declared twice on line 1 of main.alg"],
    );
    check(
        "begin procedure p(a, $0b); ; p(1, 2) end",
        "a",
        expect!["refused: after that rename, `a` is declared twice on line 1 of main.alg"],
    );
}

#[test]
fn only_a_name_will_do() {
    check("begin integer $0a; a := 1 end", "step", expect!["refused: `step` is a reserved word"]);
    check(
        "begin integer $0a; a := 1 end",
        "2x",
        expect!["refused: `2x` is not a name in ALGOL 60"],
    );
    check(
        "begin integer $0a; a := 1 end",
        "a;b",
        expect!["refused: `a;b` is not a name in ALGOL 60"],
    );
    check("begin integer $0a; a := 1 end", "", expect!["refused: `` is not a name in ALGOL 60"]);
    check(
        "'begin' 'integer' $0a; a := 1 'end'",
        "step",
        expect![[r#"
        main.alg:1: 'begin' 'integer' step; step := 1 'end'
    "#]],
    );
}

#[test]
fn a_standard_name_stays() {
    check(
        "begin $0outinteger(1, 1) end",
        "put",
        expect!["refused: `outinteger` is a standard name, so it cannot be renamed"],
    );
}

#[test]
fn a_use_in_broken_text_is_not_left_behind() {
    check(
        "begin integer $0a;
a := 1 ) a;
end",
        "b",
        expect![
            "refused: `a` is used in text with a syntax error, on line 2 of main.alg: fix that first"
        ],
    );
}

#[test]
fn blocks_names_start_at_their_declaration() {
    check(
        "--- a.blk
int $0x = 1;
{ write(x);
  int y = 2; write(y); }",
        "z",
        expect![[r#"
      a.blk:1: int z = 1;
      a.blk:2: { write(z);
  "#]],
    );
    check(
        "--- a.blk
int $0x = 1;
{ int y = 2;
  write(x); }",
        "y",
        expect![
            "refused: the use of `x` on line 3 of a.blk would be captured by `int y`, declared on line 2 of a.blk"
        ],
    );
}

#[test]
fn pascal_names_match_in_any_case() {
    check(
        "--- a.pas
procedure Odd1(n: integer); forward;
procedure Even1(n: integer); begin ODD1(n) end;
procedure Odd1(n: integer); begin Even1(n) end;
begin $0odd1(1) end.",
        "Uneven",
        expect![[r#"
    a.pas:1: procedure Uneven(n: integer); forward;
    a.pas:2: procedure Even1(n: integer); begin Uneven(n) end;
    a.pas:3: procedure Uneven(n: integer); begin Even1(n) end;
    a.pas:4: begin Uneven(1) end.
"#]],
    );
    check(
        "--- a.pas
procedure Odd1(n: integer); forward;
procedure Even1(n: integer); begin ODD1(n) end;
procedure Odd1(n: integer); begin Even1($0n) end;
begin odd1(1) end.",
        "count",
        expect![[r#"
    a.pas:1: procedure Odd1(count: integer); forward;
    a.pas:3: procedure Odd1(count: integer); begin Even1(count) end;
"#]],
    );
    check(
        "--- a.pas
var Sum, $0n: integer; begin end.",
        "SUM",
        expect!["refused: after that rename, `SUM` is declared twice on line 1 of a.pas"],
    );
    check(
        "--- a.pas
var $0n: integer; begin end.",
        "DIV",
        expect!["refused: `DIV` is a reserved word"],
    );
}

#[test]
fn a_field_is_renamed_inside_with() {
    check(
        "--- a.pas
type node = ^cell;
  cell = record key: integer; { the key }
    next: node; kids: array[1..2, 1..2] of node end;
var head: node; key: real;
begin head^.$0key := 1;
  with head^ do key := 2;
  key := 3 end.",
        "id",
        expect![[r#"
      a.pas:2: cell = record id: integer; { the key }
      a.pas:5: begin head^.id := 1;
      a.pas:6: with head^ do id := 2;
  "#]],
    );
    check(
        "--- a.pas
type node = ^cell;
  cell = record key: integer; { the key }
    next: node; kids: array[1..2, 1..2] of node end;
var head: node; key: real;
begin head^.$0key := 1 end.",
        "next",
        expect!["refused: after that rename, `next` is declared twice on line 3 of a.pas"],
    );
    check(
        "--- a.pas
var r: record a: integer end; $0b: integer;
begin with r do b := 1 end.",
        "a",
        expect![
            "refused: the use of `b` on line 2 of a.pas would be captured by `a: integer`, declared on line 1 of a.pas"
        ],
    );
}

#[test]
fn a_result_keeps_its_standard_name() {
    check(
        "--- a.pas
function $0f: integer;
begin Result := 1;
  f := 2 end;
begin end.",
        "g",
        expect![[r#"
    a.pas:1: function g: integer;
    a.pas:3: g := 2 end;
"#]],
    );
    check(
        "--- a.pas
function f: integer;
begin $0Result := 1 end;
begin end.",
        "g",
        expect!["refused: `Result` is a standard name, so it cannot be renamed"],
    );
}

#[test]
fn a_name_may_not_come_to_be_used_before_its_declaration() {
    check(
        "--- a.pas
const a = 1;
procedure p;
  const b = a;
  $0c = 2;
begin end;
begin end.",
        "a",
        expect![
            "refused: after that rename, `a` is used before its declaration on line 3 of a.pas"
        ],
    );
}

#[test]
fn a_program_parameter_and_a_label_are_renamed() {
    check(
        "--- a.pas
program p(output, log);
var $0log: text;
begin rewrite(log) end.",
        "diary",
        expect![[r#"
    a.pas:1: program p(output, diary);
    a.pas:2: var diary: text;
    a.pas:3: begin rewrite(diary) end.
"#]],
    );
    check(
        "--- a.pas
label $09;
begin goto 9; 9: end.",
        "10",
        expect![[r#"
    a.pas:1: label 10;
    a.pas:2: begin goto 10; 10: end.
"#]],
    );
}

#[test]
fn a_member_of_a_generic_is_renamed_in_each_specialization() {
    check(
        "
--- main.pas
{$mode delphi}
type TBox<T> = record Value: T end;
var number: TBox<integer>; letter: TBox<char>;
begin
  number.$0Value := 1;
  letter.Value := 'a'
end.",
        "Item",
        expect![[r#"
            main.pas:2: type TBox<T> = record Item: T end;
            main.pas:5: number.Item := 1;
            main.pas:6: letter.Item := 'a'
        "#]],
    );
}
