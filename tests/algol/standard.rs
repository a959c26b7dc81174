//! The standard procedures, as each system's programs call them.

use crate::support::Folder;
use crate::{faults, prints};

#[track_caller]
fn check(statements: &str, input: &str, expected: &str) {
    let source = format!("begin integer i; real x; {statements} end");
    let outcome = Folder::new().with("a.alg", source).run_with_input(&["run", "a.alg"], input);
    assert_eq!(outcome.success(), expected);
}

#[test]
fn the_modified_reports_functions() {
    check(
        "outinteger(1, entier(-1.5) + sign(-0.1) + iabs(-7) + length(\"abc\")); outreal(1, abs(-1 / 3))",
        "",
        "7 0.333333333333 ",
    );
    check("outinteger(1, entier(maxint) - maxint)", "", "0 ");
    faults("begin outreal(1, sqrt(-4)) end", &["-4"]);
    faults("begin fault(\"too hot\", 99) end", &["too hot", "99"]);
    prints("begin outinteger(1, 1); stop; outinteger(1, 2) end", "1");
}

#[test]
fn input_assigns_to_its_last_parameter() {
    check(
        "ininteger(0, x); inreal(0, i); outreal(1, x + i); inchar(0, \"xyz\", i); outchar(1, \"abc\", i)",
        "4 2.6 y",
        "7 b",
    );
    faults("begin integer i; ininteger(0, i) end", &["input"]);
}

#[test]
fn standard_names_match_in_any_case_and_can_be_redeclared() {
    check("OUTINTEGER(1, Abs(-2))", "", "2 ");
    prints("begin integer sin, print; sin := print := 3; outinteger(1, sin + SIN(0)) end", "3");
}

#[test]
fn the_x1() {
    check(
        "print(read, 0.5); NLCR; SPACE(2); TAB; PRINTTEXT(\"a\"); FIXT(2, 1, 1.25)",
        "12",
        "12 0.5\n  \ta+ 1.3 ",
    );
    check("print(SUM(i, 1, 4, i * i * EVEN(i)))", "", "10");
}

#[test]
fn namesakes_are_told_apart_by_their_parameters_and_their_case() {
    check(
        "write(\"a\"); space(1); SPACE(2); space(30, 3); newline(1); newline(30, 2)",
        "",
        "a      \n\n\n",
    );
    check("x := 0.5; print(x, 6, 2); print(x, i, 2)", "", "   0.5 0.5 0 2");
    check("write(30, format(\"ddd\"), 12)", "", "012");
}

#[test]
fn racket_and_ibm() {
    check("prints(\"a\"); printnln(4.0); printn(2); SYSACT(1, 14, 1)", "", "a4.0\n2\n");
}
