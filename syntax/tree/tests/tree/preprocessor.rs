//! Pascal's conditional compilation.

use blockscope_tree::ParseOptions;
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::pascal::{Define, Predefined, inactive_range, may_expand};
use expect_test::expect;

use crate::support::{PASCAL, check_errors, tokens, valid};

/// `LEVEL` is 2, and the only standard name is `writeln`.
fn options() -> ParseOptions {
    let defines = [Define { name: "Level".into(), value: Some("2".into()) }];
    ParseOptions { predefined: Predefined::new(&defines, |_, key| key == "writeln"), ..PASCAL }
}

/// In each text, the one active statement must be `yes`.
#[track_caller]
fn check_active(declarations: &str, statements: &[&str]) {
    for statement in statements {
        let parsed = valid(options(), &format!("{declarations} begin {statement} end."));
        assert_eq!(tokens(&parsed, CALL_STMT), ["yes"], "{statement}");
    }
}

#[track_caller]
fn check_true(declarations: &str, conditions: &[&str]) {
    for it in conditions {
        let (holds, fails) = (format!("{{$if {it}}}"), format!("{{$if not ({it})}}"));
        check_active(declarations, &[&format!("{holds} yes {{$endif}} {fails} no {{$endif}}")]);
    }
}

#[test]
fn one_branch_is_active() {
    check_active(
        "",
        &[
            "{$if false} a {$elseif true} yes {$elseif true} b {$else} c {$ifend}",
            "{$if false} {$if true} a {$else} b {$endif} {$else} yes {$endif}",
            "{$if true} yes {$elseif nonsense(} b {$endif}",
            "(*$IFDEF x*) a (*$Else*) yes (*$endif x*)",
            "{$ifdef x} {$define y} {$error no} {$endif} {$ifndef y} yes {$endif}",
            "{$undef level} {$ifndef LEVEL} yes {$endif}",
            "{$mode objfpc} {$ifdef fpc_objfpc} yes {$endif} {$ifdef fpc_delphi} a {$endif}",
            "{$ifopt I+} yes {$endif} {$I-} {$ifopt I+} a {$endif}",
            "{$R-} {$push} {$rangechecks on} {$pop} {$ifopt R-} yes {$endif}",
        ],
    );
    valid(PASCAL, "{$ifdef fpc} begin end. {$endif}");
}

#[test]
fn comments_and_strings_hide_directives_in_skipped_text() {
    check_active(
        "",
        &[
            "{$ifdef x} '{$else}' a {$else} yes {$endif}",
            "{$ifdef x} it's\n {$else} yes {$endif}",
            "{$ifdef x} // {$else}\n a {$else} yes {$endif}",
            "{$ifdef x} { {$else} } (* {$else} *) a {$else} yes {$endif}",
            "{$mode tp} {$ifdef x} { { } {$else} yes {$endif}",
        ],
    );
}

#[test]
fn conditions_have_operators_and_symbols() {
    check_true(
        "uses own; {$macro on} {$define Kind := single} {$define Twice := Level * 2}",
        &[
            "defined(FPC) and not defined(windows) and undefined(x)",
            "(FPC_FULLVERSION >= 30200) and (fpc_version = 3) and (Level = 2)",
            "not (defined(x) and (x > 1))",
            "(10 - 3 - 2 = 5) and (7 div 2 = 3) and (7 / 2 = 3.5) and (1 shl 3 = $8)",
            "(6 and 3 = 2) and (true xor false) and 1 and (2 in [1, 2])",
            "(Kind = Single) and (Kind <> TOwn) and (Twice = 4)",
        ],
    );
}

#[test]
fn conditions_see_the_declarations_before_them() {
    check_true(
        "program p; label l; const k = word(succ(length('a'))); n = k * 3; m = n + 1; s = 'AB'; typed: byte = 1;
        type e = (red, green); r = record a: byte; case b: boolean of true: (c: char) end;
          small = 1..m; pair = record a: byte; b, c: word end; grid = array[small, e] of pair;
        var v, w: string[9]; short: string; {$H+} long: string;
        procedure later; forward;
        procedure q(x: integer); const n = 0; var local: e; begin case x of 1: end end;
        procedure later; begin end;",
        &[
            "(m = 7) and (n = 6) and (s = 'ab') and (green = 1) and (maxint > 32767)",
            "(high(small) = 7) and (low(small) = 1) and (high(e) = 1) and (high(grid) = 7)",
            "(sizeof(small) = 1) and (sizeof(grid) = 84) and (sizeof(w) = 10)",
            "(sizeof(short) = 256) and (sizeof(long) = 8) and (high(byte) = 255) and declared(l)",
            "declared(p) and declared(typed) and declared(q) and declared(later) and declared(v)",
            "declared(writeln) and not (declared(local) or declared(x) or declared(a))",
        ],
    );
    let inner = "procedure p(x: byte); begin {$if sizeof(x) = 1} yes {$endif} end; begin end.";
    assert_eq!(tokens(&valid(options(), inner), CALL_STMT), ["yes"]);
}

#[test]
fn the_inactive_text_is_between_two_directives() {
    let text = "begin {$ifdef x} a {$ifdef y} b {$endif} (*$else*) c {$endif} {$R+} end.";
    let directives = tokens(&valid(PASCAL, text), DIRECTIVE);
    let inactive =
        Vec::from_iter(directives.iter().filter_map(|it| Some(&it[inactive_range(it)?])));
    assert_eq!(inactive, [" a {$ifdef y} b {$endif} "]);
}

#[test]
fn only_includes_and_macros_need_an_expansion() {
    let texts = ["{$A+,I-} {$if a} {$ifdef i} $i", "{$R+,I a}", "(*$Include a*)", "{$MACRO ON}"];
    assert_eq!(texts.map(|text| may_expand(text, PASCAL)), [false, true, true, true]);
}

#[test]
fn a_mistake_in_a_directive_is_one_error() {
    let deep = format!("begin {{$if {}}}\n{{$endif}} end.", "(".repeat(101));
    assert_eq!(blockscope_tree::parse(&deep, PASCAL).errors().len(), 1);
    check_errors(
        options(),
        &[
            "begin {$if x > 1} a {$elseif x > 2} b {$else} {$error no} {$endif} end.",
            "{$define x} begin {$if x} {$endif} end.",
            "begin {$if 2} {$endif} end.",
            "begin {$if 1 div 0 = 1} {$endif} end.",
            "begin {$if false and (1 =} {$endif} end.",
            "const c = round(1.0); begin {$if c = 1} {$endif} end.",
            "{$packenum 1} type e = (a, b); begin {$if sizeof(e) = 1} {$endif} end.",
            "uses own; begin {$if declared(x)} {$endif} end.",
            "begin {$ifdef} {$endif} end.",
            "begin {$ifopt x} {$endif} end.",
            "begin {$endif} end.",
            "begin {$ifdef fpc} end.",
            "begin {$ifdef x} end.",
            "begin {$ifdef x} {$else} {$else} {$endif} end.",
            "begin {$ifdef x} {$elseif true} {$endif} end.",
            "begin {$pop} end.",
            "begin {$fatal Too\n old} end.",
            "begin {$message error 'Too old'} end.",
            "{$macro on} {$define begin := x} begin end.",
        ],
        expect![[r#"
            1: begin «{$if x > 1}» a {$elseif x > 2} b {$else} {$error no} {$endif} end.
              this condition cannot be decided: `x` is neither a constant nor a symbol with a value
            1: {$define x} begin «{$if x}» {$endif} end.
              this condition cannot be decided: `x` has no value; to test the symbol, write `defined(x)`
            1: begin «{$if 2}» {$endif} end.
              this condition cannot be decided: a value that should be true or false is neither
            1: begin «{$if 1 div 0 = 1}» {$endif} end.
              this condition cannot be decided: `div` has no result for these values
            1: begin «{$if false and (1 =}» {$endif} end.
              this condition cannot be decided: a value is missing
            1: const c = round(1.0); begin «{$if c = 1}» {$endif} end.
              this condition cannot be decided: the value of `c` is not known here
            1: {$packenum 1} type e = (a, b); begin «{$if sizeof(e) = 1}» {$endif} end.
              this condition cannot be decided: `sizeof(e)` is not known here
            1: uses own; begin «{$if declared(x)}» {$endif} end.
              this condition cannot be decided: `x` may come from the unit `own`, and a condition sees only the names of its own file
            1: begin «{$ifdef}» {$endif} end.
              this condition cannot be decided: it names no symbol
            1: begin «{$ifopt x}» {$endif} end.
              this condition cannot be decided: it needs a switch, as in `{$ifopt R+}`
            1: begin «{$endif}» end.
              this `{$endif}` has no `{$if}` or `{$ifdef}` before it
            1: begin «{$ifdef fpc}» end.
              this directive has no `{$endif}`
            1: begin «{$ifdef x}» end.
              this directive has no `{$endif}`
            1: begin {$ifdef x} {$else} «{$else}» {$endif} end.
              this `{$else}` comes after an `{$else}`
            1: begin {$ifdef x} «{$elseif true}» {$endif} end.
              this `{$elseif}` can only follow `{$if}`
              help: start with `{$if defined(NAME)}`
            1: begin «{$pop}» end.
              this `{$pop}` has no `{$push}`
            1: begin «{$fatal Too
             old}» end.
              Too old
            1: begin «{$message error 'Too old'}» end.
              Too old
            1: {$macro on} «{$define begin := x}» begin end.
              the keyword `begin` cannot be the name of a macro
        "#]],
    );
}
