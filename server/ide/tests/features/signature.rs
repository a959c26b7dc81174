use expect_test::{Expect, expect};

use crate::fixture::Fixture;

fn check(text: &str, expected: Expect) {
    let it = Fixture::new(text);
    let Some(help) = blockscope_ide::signature_help(&it.db, it.file, it.offset) else {
        return expected.assert_eq("nothing");
    };
    let mut shown = help.label.clone();
    if let Some(active) = help.parameters.get(help.active) {
        shown.replace_range(
            active.range.clone(),
            &format!("‹{}›", &help.label[active.range.clone()]),
        );
        shown.extend(active.documentation.iter().map(|it| format!("\n{it}")));
    }
    expected.assert_eq(&shown);
}

#[test]
fn the_active_parameter_follows_the_commas() {
    check(
        "begin array t[1:2, 1:2]; procedure p(a, pa, b); value pa; real pa; ; p($0",
        expect![[r#"
        procedure p(‹a›, pa, b)
        `a`: parameter of `p`, called by name"#]],
    );
    check(
        "begin array t[1:2, 1:2]; procedure p(a, pa, b); value pa; real pa; ; p(t[1, 2], $0) end",
        expect![[r#"
        procedure p(a, ‹pa›, b)
        `real pa`: parameter of `p`, called by value"#]],
    );
    check(
        "begin array t[1:2, 1:2]; procedure p(a, pa, b); value pa; real pa; ; p(1, sin(2), t[1, $0",
        expect![[r#"
        procedure p(a, pa, ‹b›)
        `b`: parameter of `p`, called by name"#]],
    );
    check(
        "begin array t[1:2, 1:2]; procedure p(a, pa, b); value pa; real pa; ; p(1) times: ($0",
        expect![[r#"
        procedure p(a, ‹pa›, b)
        `real pa`: parameter of `p`, called by value"#]],
    );
    check(
        "begin array t[1:2, 1:2]; procedure p(a, pa, b); value pa; real pa; ; p(1, 2, 3)$0 end",
        expect!["nothing"],
    );
}

#[test]
fn the_innermost_call_wins() {
    check("begin outreal(1, sqrt($0", expect!["real procedure sqrt(‹real x›)"]);
}

#[test]
fn a_heading_is_no_call() {
    check("begin procedure p(a, $0b); ; end", expect!["nothing"]);
}

#[test]
fn a_function_value_has_the_parameters_of_its_type() {
    check(
        "--- a.blk
int(int, bool) f;
f(1, $0",
        expect!["int(int, ‹bool›) f"],
    );
    check(
        "--- a.blk
void g(int(int) f, name int n) { }
g(int(int k) { int j; return k; }, $0",
        expect![[r#"
    void g(int(int) f, name int ‹n›)
    `name int n`: parameter of `g`, called by name"#]],
    );
}

#[test]
fn pascal_shows_its_heading() {
    check(
        "--- a.pas
procedure p(a, b: integer; var c: real); begin end;
begin p(1, $0",
        expect![[r#"
    procedure p(a, ‹b›: integer; var c: real)
    `b: integer`: parameter of `p`, called by value"#]],
    );
    check(
        "--- a.pas
procedure p(var a: array[lo..hi: integer] of real; n: integer); begin end;
begin p(x, $0",
        expect![[r#"
    procedure p(var a: array[lo..hi: integer] of real; ‹n›: integer)
    `n: integer`: parameter of `p`, called by value"#]],
    );
    check(
        "--- a.pas
procedure p(function f(x, y: real): real); begin f(1, $0",
        expect!["function f(x, ‹y›: real): real"],
    );
    check(
        "--- a.pas
type op = function(x, y: real): real; var f: op;
begin f(1, $0",
        expect!["f(x: real, ‹y: real›)"],
    );
    check(
        "--- a.pas
begin writeln(1, 2, $0",
        expect!["procedure writeln(var f: text = output; ‹values: any…›)"],
    );
    check(
        "--- a.pas
begin writeln(copy('a', 1, $0",
        expect!["function copy(x: any; start: integer = 0; ‹count: integer = maxint›): any"],
    );
}
