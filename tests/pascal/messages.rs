//! Whole messages, as a beginner reads them.

use expect_test::{Expect, expect};

#[track_caller]
fn check(source: &str, expected: Expect) {
    expected.assert_eq(&crate::run("default", source).stderr);
}

#[test]
fn an_outer_name_that_is_declared_again_later_shows_every_place() {
    check(
        "const size = 1;\nprocedure p;\nconst\n  twice = 2 * size;\n  size = 5;\nbegin end;\nbegin end.",
        expect![[r#"
            error[use-before-declaration]: `size` is used before its declaration
             --> a.pas:4:15
              |
            1 | const size = 1;
              |       ---- this outer one is hidden
            ...
            4 |   twice = 2 * size;
              |               ^^^^
            5 |   size = 5;
              |   ---- declared here
              |
              = help: a name's scope is its whole block, so the outer one cannot be reached here; rename one of the two

        "#]],
    );
}

#[test]
fn so_does_one_in_a_nested_routine() {
    let source = "var n: integer;\nprocedure p;\n  procedure q; begin n := 1 end;\nvar n: real;\nbegin end;\nbegin end.";
    check(
        source,
        expect![[r#"
        error[use-before-declaration]: `n` is used before its declaration
         --> a.pas:3:22
          |
        1 | var n: integer;
          |     - this outer one is hidden
        2 | procedure p;
        3 |   procedure q; begin n := 1 end;
          |                      ^
        4 | var n: real;
          |     - declared here
          |
          = help: a name's scope is its whole block, so the outer one cannot be reached here; rename one of the two

    "#]],
    );
}

#[test]
fn comparisons_without_brackets() {
    check(
        "var n: integer;\nbegin\n  if n > 0 and n < 9 then\nend.",
        expect![[r#"
        error[syntax-error]: comparisons need parentheses around them here
         --> a.pas:3:18
          |
        3 |   if n > 0 and n < 9 then
          |                  ^
          |
          = help: `and` and `or` bind more tightly, so write `(a < b) and (c < d)`

    "#]],
    );
}

#[test]
fn a_quotient_for_an_integer() {
    check(
        "var n: integer;\nbegin\n  n := n / 2\nend.",
        expect![[r#"
        error[type-mismatch]: an integer is needed here, but this is a real number
         --> a.pas:3:8
          |
        3 |   n := n / 2
          |        ^^^^^
          |
          = help: `/` always gives a real number; `div` divides integers

    "#]],
    );
}

#[test]
fn a_routine_of_a_unit_that_is_not_used() {
    check(
        "begin\n  ClrScr\nend.",
        expect![[r#"
        error[undeclared-name]: `ClrScr` is not declared
         --> a.pas:2:3
          |
        2 |   ClrScr
          |   ^^^^^^
          |
          = help: declare it, or list crt after `uses` to get the standard one

    "#]],
    );
}

#[test]
fn a_value_for_a_var_parameter() {
    check(
        "procedure p(var n: integer); begin end;\nbegin\n  p(1 + 2)\nend.",
        expect![[r#"
        error[misused-name]: the `var` parameter `n` needs a variable, but this is only a value
         --> a.pas:3:5
          |
        1 | procedure p(var n: integer); begin end;
          |           - declared here
        2 | begin
        3 |   p(1 + 2)
          |     ^^^^^

    "#]],
    );
}

#[test]
fn a_field_that_the_record_lacks() {
    check(
        "type point = record x, y: real end;\nvar p: point;\nbegin\n  p.z := 1\nend.",
        expect![[r#"
            error[undeclared-name]: `point` has no field `z`
             --> a.pas:4:5
              |
            4 |   p.z := 1
              |     ^
              |
              = help: it has `x`, `y`

        "#]],
    );
}
