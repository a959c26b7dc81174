//! The first quick fix for a beginner's mistake in Pascal.

use blockscope_ir::TextRange;
use blockscope_lints::Levels;

use crate::fixture::{Fixture, applied};

const DECLARATIONS: &str = "\
type PNode = ^TNode; TNode = record value: integer; next: PNode end; TRow = array[1..9] of integer;
var head: PNode; node: TNode; row: TRow; rows: ^TRow; n, m: integer; done: boolean; c: char; s: string;
";

/// Applies the preferred fix of the program's one error, which must leave no error.
#[track_caller]
fn check_program(text: &str, expected: &str) {
    let it = Fixture::new(&format!("--- a.pas\n{text}"));
    let errors = blockscope_analysis::diagnostics(&it.db, it.file);
    assert_eq!(errors.len(), 1, "{errors:?}");
    let diagnostics = blockscope_lints::check(&it.db, it.file, &Levels::default());
    let cursor = TextRange::empty(errors[0].range.start());
    let actions = blockscope_ide::actions(&it.db, it.file, cursor, &diagnostics, &[]);
    assert!(actions.first().is_some_and(|it| it.is_preferred), "no fix for {errors:?}");
    let text = applied(it.text(), &actions[0].edits);
    assert_eq!(text, expected);
    let fixed = Fixture::new(&format!("--- a.pas\n{text}"));
    assert_eq!(blockscope_analysis::diagnostics(&fixed.db, fixed.file), []);
}

#[track_caller]
fn check(statement: &str, expected: &str) {
    let [text, expected] = [statement, expected].map(|it| format!("{DECLARATIONS}begin {it} end."));
    check_program(&text, &expected);
}

#[test]
fn names_from_other_languages() {
    check("head := null; if head = NULL then", "head := nil; if head = nil then");
    check("head^.next := None", "head^.next := nil");
    check("n := len(s)", "n := length(s)");
    check_program("var b: bool; begin end.", "var b: boolean; begin end.");
}

#[test]
fn a_unit_that_is_not_listed() {
    check_program(
        "program p;\r\nbegin clrscr end.",
        "program p;\r\nuses crt;\r\nbegin clrscr end.",
    );
    check_program("PROGRAM p; BEGIN ClrScr END.", "PROGRAM p; USES crt; BEGIN ClrScr END.");
    check_program("begin\n  write(Red)\nend.", "uses crt;\nbegin\n  write(Red)\nend.");
    check_program("var x: float; begin end.", "uses math;\nvar x: float; begin end.");
    check_program("begin write(crt.ReadKey) end.", "uses crt;\nbegin write(crt.ReadKey) end.");
    check_program(
        "uses crt; procedure p; begin write(IntToStr(1)) end; begin p end.",
        "uses crt, sysutils; procedure p; begin write(IntToStr(1)) end; begin p end.",
    );
}

#[test]
fn a_variable_that_has_a_standard_name_is_declared() {
    check_program(
        "begin max := 1; write(max) end.",
        "var max: integer;\nbegin max := 1; write(max) end.",
    );
    check_program("begin write(sum + 1) end.", "var sum: integer;\nbegin write(sum + 1) end.");
    check_program("begin readln(time) end.", "var time: integer;\nbegin readln(time) end.");
}

#[test]
fn pointers() {
    check("head.value := 3", "head^.value := 3");
    check("n := head^.next.value", "n := head^.next^.value");
    check("n := head->value", "n := head^.value");
    check("rows[1] := 3", "rows^[1] := 3");
    check("with head do value := 3", "with head^ do value := 3");
    check("node^.value := 3", "node.value := 3");
}

#[test]
fn division_of_integers() {
    check("n := n / 2", "n := n div 2");
    check("n := (n+m)/2", "n := (n+m) div 2");
    check("row[(n / 2) + m / 3] := 0", "row[(n div 2) + m div 3] := 0");
    check("n := n / 10 mod 10", "n := n div 10 mod 10");
    check("for m := 1 to n / 2 do", "for m := 1 to n div 2 do");
}

#[test]
fn operators_and_quotes_from_other_languages() {
    check("n := n % 2", "n := n mod 2");
    check("n := n%10", "n := n mod 10");
    check("if n != 3 then", "if n <> 3 then");
    check("if n == 3 then", "if n = 3 then");
    check("if n =< 3 then", "if n <= 3 then");
    check("if done&&done then", "if done and done then");
    check("while !done do", "while not done do");
    check("s := \"it's\"", "s := 'it''s'");
}

#[test]
fn comparisons_without_parentheses() {
    check("if n > 0 and n < 10 then", "if (n > 0) and (n < 10) then");
    check("if n + 1 > m * 2 or done then", "if (n + 1 > m * 2) or done then");
    check("while not done and n < 9 do", "while not done and (n < 9) do");
    check("if (n > 0) and m = 1 or c = 'a' then", "if (n > 0) and (m = 1) or (c = 'a') then");
    check("if head <> nil and head^.value > 0 then", "if (head <> nil) and (head^.value > 0) then");
    check("repeat until not c in ['y', 'n']", "repeat until not (c in ['y', 'n'])");
    check("if 0 < n < 10 then", "if (0 < n) and (n < 10) then");
}
