//! The Report's semantics, and our choices where implementations differ.

use crate::support::Folder;
use crate::{faults, prints, run};

/// Declarations and statements, in a block that has `say(x)` and `trail(i)`, which prints and gives i.
fn program(text: &str) -> String {
    format!(
        "begin procedure say(x); value x; real x; outreal(1, x);
         integer procedure trail(i); value i; integer i; begin say(i); trail := i end;
         {text} end"
    )
}

#[track_caller]
fn check(text: &str, expected: &str) {
    prints(&program(text), expected);
}

#[track_caller]
fn check_fault(text: &str, parts: &[&str]) {
    faults(&program(text), parts);
}

#[test]
fn a_real_becomes_an_integer_by_rounding_halves_up() {
    check(
        "integer i; real x; for x := 2.5, -2.5, 2.7, -2.7 do begin i := x; say(i) end",
        "3 -2 3 -3",
    );
    check("array a[1:2]; a[1.6] := 5; say(a[2])", "5");
}

#[test]
fn arithmetic() {
    check("say(7 / 2); say(-7 % 2); say(2 * -3); say(-2 ^ 2); say(2 ^ 3 ^ 2)", "3.5 -3 -6 -4 64");
}

#[test]
fn a_power_of_integers_is_real_only_for_a_negative_exponent() {
    check(
        "integer j; j := -1; say(2 ^ j); j := 62; outinteger(1, 2 ^ j % 1 + 1)",
        "0.5 4611686018427387905",
    );
    check_fault("integer j; j := -1; say(2 ^ j % 1)", &["integer"]);
    check_fault("integer j; j := 0; say(j ^ j)", &["0"]);
    check_fault("say((-2.0) ^ 0.5)", &["-2"]);
}

#[test]
fn overflow_and_division_by_zero_are_errors() {
    check_fault("integer i; i := maxint; i := i + 1", &["overflow"]);
    check_fault("integer i; i := 1#30", &["integer"]);
    check_fault("integer i; say(1 / i)", &["zero"]);
    check_fault("integer i; say(1 % i)", &["zero"]);
}

#[test]
fn evaluation_goes_from_left_to_right() {
    check(
        "array a[1:2]; a[trail(1)] := a[trail(2)] := trail(3) + trail(4) * trail(5)",
        "1 2 3 4 5",
    );
    check("integer a; integer procedure g; g := a := 10; a := 1; say(a + g + a)", "21");
    check("if false & trail(1) = 1 | true | trail(2) = 2 then", "1 2");
}

#[test]
fn left_parts_of_mixed_types_get_the_value_on_their_right() {
    check("real x, y; integer i; x := i := y := 2.7; say(x); say(i); say(y)", "3 3 2.7");
}

#[test]
fn every_kind_of_for_element() {
    check(
        "integer i; for i := 7, 1 step 2 until 4, i + 1 while i < 8, 2 step -1 until 1 do say(i)",
        "7 1 3 6 7 2 1",
    );
    check("real x; for x := 0.5 step 0.25 until 1 do say(x)", "0.5 0.75 1");
    check("integer i; for i := 1 step i until 20 do say(i)", "1 2 4 8 16");
}

#[test]
fn the_step_is_evaluated_once_a_round_and_the_limit_at_each_test() {
    check(
        "integer i; for i := 1 step trail(1) until trail(2) do say(0); say(i)",
        "1 2 0 1 2 0 1 2 3",
    );
}

#[test]
fn the_controlled_variable_may_be_subscripted() {
    check(
        "integer i; integer array a[1:3]; i := 1; for a[i] := 5, 6 do i := i + 1; say(a[1]); say(a[2])",
        "5 6",
    );
}

#[test]
fn a_name_parameter_finds_its_variable_afresh() {
    let swap = "procedure swap(a, b); integer a, b; begin integer t; t := a; a := b; b := t end;";
    check(
        &format!(
            "{swap} integer i; integer array v[1:2]; i := 1; v[1] := 2; v[2] := 9; swap(i, v[i]); say(i); say(v[1]); say(v[2])"
        ),
        "2 2 1",
    );
}

#[test]
fn a_name_parameter_converts_both_ways() {
    check("procedure p(x); real x; x := x + 1.7; integer i; i := 1; p(i); say(i)", "3");
    check("procedure p(i); integer i; say(i); p(2.6)", "3");
}

#[test]
fn only_a_variable_can_be_assigned_through_a_name_parameter() {
    for actual in ["1", "i + 1", "(i)", "+i"] {
        check_fault(
            &format!("integer i; procedure p(x); integer x; x := 1; p({actual})"),
            &["assign"],
        );
    }
}

#[test]
fn the_formal_decides_whether_a_function_is_called_or_passed() {
    let r = "real procedure r; r := trail(1);";
    check(
        &format!(
            "{r} procedure p(v, f); value v; real v; real procedure f; begin say(0); say(v + f) end; p(r, r)"
        ),
        "1 0 1 2",
    );
}

#[test]
fn an_array_by_value_is_a_converted_copy() {
    let p = "procedure p(a); value a; integer array a; begin say(a[1]); a[1] := 0 end;";
    check(&format!("{p} array b[1:1]; b[1] := 2.5; p(b); say(b[1])"), "3 2.5");
}

#[test]
fn an_integer_array_can_stand_for_a_real_one() {
    check(
        "procedure p(a); array a; a[1] := a[1] + 1.6; integer array b[1:1]; b[1] := 1; p(b); say(b[1])",
        "3",
    );
}

#[test]
fn subscripts_are_checked_with_their_values() {
    check_fault("array a[2:5]; a[7] := 1", &["7", "2", "5"]);
    check_fault("procedure p(a); array a; a[1, 1] := 0; array b[1:1]; p(b)", &["subscript"]);
    check("array a[1:0]; say(1)", "1");
}

#[test]
fn a_formal_procedure_is_checked_when_it_is_called() {
    check_fault("procedure p(q); procedure q; q(1, 2); p(say)", &["parameter"]);
    check_fault("procedure p(q); procedure q; q(true); p(say)", &["Boolean"]);
}

#[test]
fn a_standard_procedure_can_be_passed() {
    check(
        "procedure p(f, out); real procedure f; procedure out; out(1, f(16)); p(sqrt, outreal)",
        "4",
    );
}

#[test]
fn an_unspecified_formal_can_be_anything() {
    let p = "procedure p(n, b, s, a, q, w, l); begin a[1] := n; n := n + 1; if b then outstring(1, s); q(a[1]); go to if b then l else w[1] end;";
    check(
        &format!(
            "{p} integer i; array v[1:1]; switch t := no; i := 4; p(i, true, \"s \", v, say, t, yes); no: say(0); yes: say(i)"
        ),
        "s 4 5",
    );
}

#[test]
fn a_jump_leaves_procedures_and_thunks() {
    let text = "integer procedure leave(l); label l; go to l; procedure p(x); integer x; say(x); p(1 + leave(out)); say(0); out: say(2)";
    check(text, "2");
}

#[test]
fn a_label_belongs_to_the_activation_that_passed_it() {
    let p = "procedure p(n, l); value n; integer n; label l; begin if n = 3 then go to l; if n = 1 then p(2, here) else p(3, l); here: say(n) end;";
    check(&format!("{p} p(1, out); out:"), "1");
}

#[test]
fn a_label_by_value_is_chosen_at_the_call() {
    let p = "procedure p(l); value l; label l; begin i := 2; go to l end;";
    check(&format!("integer i; switch s := a, b; {p} i := 1; p(s[i]); b: say(2); a: say(1)"), "1");
}

#[test]
fn an_integer_is_a_label_where_one_is_wanted() {
    check("go to 007; say(0); 7: say(1)", "1");
    let text = "procedure jump(l); label l; go to l; procedure both(q); procedure q; q(3); both(say); both(jump); say(0); 3: say(1)";
    check(text, "3 1");
}

#[test]
fn an_undefined_switch_designator_is_a_dummy_statement_with_a_warning() {
    let outcome = run(&program("switch s := l; go to s[2]; say(1); l:"));
    assert!(outcome.stderr.contains("warning"), "{outcome:?}");
    assert_eq!(outcome.success(), "1 ");
}

#[test]
fn an_own_variable_has_one_copy_that_starts_at_zero() {
    check(
        "procedure p(n); value n; integer n; begin own integer c; c := c + 1; if n > 0 then p(n - 1); say(c) end; p(1); p(0)",
        "2 2 3",
    );
}

#[test]
fn an_own_array_keeps_what_its_old_and_new_bounds_share() {
    let p = "procedure p(l, h); value l, h; integer l, h; begin own integer array a[l:h]; integer i; for i := l step 1 until h do begin say(a[i]); a[i] := i end end;";
    check(&format!("{p} p(1, 2); p(2, 3); p(1, 3)"), "0 0 2 0 0 2 3");
}

#[test]
fn a_variable_without_a_value_is_zero_unless_the_run_is_strict() {
    for text in
        ["integer i; say(i)", "array a[1:2]; a[1] := 1; say(a[2])", "integer procedure f; ; say(f)"]
    {
        check(text, "0");
        let strict = Folder::new().with("a.alg", program(text)).run(&["run", "--strict", "a.alg"]);
        assert_eq!(strict.status, 3, "{text}");
    }
}

#[test]
fn a_block_that_is_entered_again_starts_afresh() {
    check("integer i; for i := 1, 2 do begin integer n; say(n); n := 5 end", "0 0");
}

#[test]
fn a_nested_procedure_can_assign_its_owners_result() {
    check("integer procedure f; begin procedure set; f := 8; set end; say(f)", "8");
}

#[test]
fn the_examples_print_what_they_say() {
    let examples = [
        ("links", "1"),
        ("closure", "1"),
        ("jensen", "30 25"),
        ("jump", "169 is the square of 13"),
    ];
    for (name, expected) in examples {
        let path = crate::support::root().join(format!("examples/{name}.alg"));
        prints(&std::fs::read_to_string(path).unwrap(), expected);
    }
}
