//! Errors as a user reads them: all of them in one pass, and none that follows from another.

use expect_test::{Expect, expect};

use crate::run;

#[track_caller]
fn check(source: &str, expected: Expect) {
    expected.assert_eq(&run(source).stderr);
}

/// Only each message's title.
#[track_caller]
fn check_titles(source: &str, expected: Expect) {
    let stderr = run(source).stderr;
    let titles = stderr.lines().filter(|line| line.starts_with("error["));
    expected.assert_eq(&titles.map(|line| format!("{line}\n")).collect::<String>());
}

#[test]
fn a_misspelt_name_is_reported_once_with_a_suggestion() {
    check(
        "begin integer total;\n  totl := 1;\n  total := totl + 1\nend",
        expect![[r#"
        error[undeclared-name]: `totl` is not declared
         --> a.alg:2:3
          |
        2 |   totl := 1;
          |   ^^^^
        3 |   total := totl + 1
          |            ---- also used here
          |
          = help: did you mean `total`?

    "#]],
    );
}

#[test]
fn a_missing_end_is_found_by_indentation_and_costs_no_names() {
    let source = "begin\n  integer i;\n  procedure p;\n  begin\n    integer j;\n    if i = 0 then\n    begin\n      j := 1\n  end;\n  real x;\n  x := 1;\n  p\nend";
    check(
        source,
        expect![[r#"
        error[syntax-error]: this `begin` has no matching `end`
         --> a.alg:7:5
          |
        7 |     begin
          |     ^^^^^
        8 |       j := 1
        9 |   end;
          |   --- by the indentation, the `end` belongs before this

    "#]],
    );
}

#[test]
fn a_broken_declaration_costs_no_names() {
    check_titles(
        "begin integer i,, j;\n  i := 1;\n  j := 2;\n  k := 3\nend",
        expect![[r#"
        error[syntax-error]: expected a name, found `,`
        error[undeclared-name]: `k` is not declared
    "#]],
    );
}

#[test]
fn a_broken_heading_costs_no_calls() {
    let outcome = run("begin\n  procedure p(a, , b);\n    a := b;\n  p(1, 2, 3)\nend");
    assert_eq!(outcome.stderr.matches("error[").count(), 1, "{}", outcome.stderr);
}

#[test]
fn a_missing_comma_or_semicolon_joins_two_names() {
    assert!(run("begin integer i j; i := 1 end").stderr.contains("`i j` is declared as one name"));
    assert!(run("begin integer i, j; i := j j end").stderr.contains("read as one name"));
}

#[test]
fn an_array_bound_from_the_same_block() {
    check(
        "begin\n  integer n;\n  array a[1 : n];\n  n := 3\nend",
        expect![[r#"
        error[invalid-declaration]: `n` has no value yet when this array's bounds are needed
         --> a.alg:3:15
          |
        2 |   integer n;
          |           - declared in the same block
        3 |   array a[1 : n];
          |               ^
          |
          = help: declare the array in an inner block, which is entered once the bound is known

    "#]],
    );
}

#[test]
fn names_of_the_wrong_sort() {
    let source = "begin integer i; array a[1:2]; switch s := l; procedure p; ; real procedure f; f := 1;
        a := 1; i := a; i[1] := 1; i(2); i := p; p := 1; f := 1; go to i; go to a[1]; l := 1; i := s; sin := 1; l: end";
    check_titles(
        source,
        expect![[r#"
        error[misused-name]: `a` is a real array, whose elements are assigned one at a time
        error[misused-name]: `a` is a real array, which needs a subscript here
        error[misused-name]: `i` is an integer variable, not an array, so it takes no subscript
        error[misused-name]: `i` is an integer variable, not a procedure
        error[misused-name]: `p` is a procedure, which gives no value
        error[misused-name]: `p` is a procedure, which has no type, and so no result to assign
        error[misused-name]: `f` is a real procedure, whose result can be assigned only inside its own body
        error[misused-name]: `i` is an integer variable, not a label
        error[misused-name]: `a` is a real array, not a switch
        error[misused-name]: `l` is a label, which cannot be assigned to
        error[misused-name]: `s` is a switch, which needs a subscript here
        error[misused-name]: `sin` is a standard procedure, which cannot be assigned to
    "#]],
    );
}

#[test]
fn values_of_the_wrong_type() {
    let source = "begin integer i; Boolean b; array a[1:2];
        i := b; b := i + b; if i then; i := 1.5 % 2; a[b] := 1; for b := 1 do; i := if b then 1 else b;
        outstring(1, 2); i := 99999999999999999999 end";
    check_titles(
        source,
        expect![[r#"
        error[type-mismatch]: a Boolean value cannot be assigned to a variable of type integer
        error[type-mismatch]: a number is needed here, but this is a Boolean value
        error[type-mismatch]: a Boolean value is needed here, but this is an integer
        error[type-mismatch]: integer division needs integers, but this is a real number
        error[type-mismatch]: a number is needed here, but this is a Boolean value
        error[type-mismatch]: a Boolean value is needed here, but this is an integer
        error[type-mismatch]: a number is needed here, but this is a Boolean value
        error[type-mismatch]: a string is needed here, but this is an integer
        error[invalid-constant]: this number is larger than the largest integer, 9223372036854775807
    "#]],
    );
}

#[test]
fn wrong_actual_parameters() {
    let source = "begin array a[1:2]; Boolean array c[1:2]; real procedure f(x, v, g); real x; array v; real procedure g; f := f + 1;
        f(1); f(a, a, f); f(1, c, f); f(1, a, 2); f(f, a, f); outreal(1); a[1, 2] := 0 end";
    check_titles(
        source,
        expect![[r#"
        error[argument-count]: `f` takes 3 parameters, but none is given
        error[argument-count]: `f` takes 3 parameters, but 1 is given
        error[type-mismatch]: the parameter `x` of `f` must be a real number, but this is a real array
        error[type-mismatch]: the parameter `v` of `f` must be a real array, but this is a Boolean array
        error[type-mismatch]: the parameter `g` of `f` must be a real procedure, but this is an integer
        error[type-mismatch]: the parameter `x` of `f` must be a real number, but this is a real procedure with parameters
        error[argument-count]: `outreal` takes 2 parameters, but 1 is given
        error[subscript-count]: `a` takes 1 subscript, not 2
    "#]],
    );
}

#[test]
fn wrong_declarations() {
    let source = "begin integer i; real i; procedure p(a, a, s); value s, b; real a; integer a; switch s; ; l: l: end";
    check_titles(
        source,
        expect![[r#"
        error[duplicate-declaration]: `i` is declared twice
        error[duplicate-declaration]: `a` is declared twice
        error[invalid-declaration]: `s` is a switch, which has no value to be called by
        error[invalid-declaration]: `b` is not a parameter of `p`
        error[duplicate-declaration]: `a` is specified twice
        error[duplicate-declaration]: `l` is declared twice
    "#]],
    );
}

#[test]
fn a_run_time_error_shows_the_line_the_values_and_the_links() {
    let source = "begin\n  procedure outer;\n  begin\n    array a[1 : 3];\n    procedure put(i); integer i; a[i] := 0;\n    procedure twice(n); integer n; put(2 * n);\n    twice(2)\n  end;\n  outer\nend";
    check(
        source,
        expect![[r#"
            error: subscript 4 is outside the bounds 1..3 in `a[i]`
             --> a.alg:5:34
              |
            5 |     procedure put(i); integer i; a[i] := 0;
              |                                  ^^^^

            Call stack, newest first; `in` names each frame's static link:
              #4 put in #2 outer      at a.alg:5
              #3 twice in #2 outer    at a.alg:6
              #2 outer in #1 program  at a.alg:7
              #1 program              at a.alg:9
        "#]],
    );
}
