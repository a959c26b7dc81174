//! Procedures that outlive the frames they were declared in.

use blockscope_tree::Language::Blocks;
use expect_test::{Expect, expect};

use crate::support::{self, PLAIN, Run, program};

fn check(text: &str, expected: Expect) {
    support::check(Blocks, text, expected);
}

#[test]
fn a_closure_keeps_what_the_functions_it_calls_need() {
    check(
        "int() make(int start) {
           int even_steps = 0;
           bool even(int n) { even_steps++; if (n == 0) return true; return odd(n - 1); }
           bool odd(int n) { start++; if (n == 0) return false; return even(n - 1); }
           int report() { int sum() { return 100 * even_steps + start; } even(4); return sum(); }
           return report;
         }
         int() a = make(0); int() b = make(50);
         write(a(), b(), a());",
        expect!["302 352 604"],
    );
}

#[test]
fn each_round_of_a_loop_has_variables_of_its_own() {
    check(
        "int() all[3];
         for (int i = 0; i < 3; i++) { int square = i * i; all[i] = int() { return square++; }; }
         write(all[2](), all[1](), all[2](), all[0]());",
        expect!["4 1 5 0"],
    );
}

#[test]
fn a_kept_reference_keeps_its_variable() {
    check(
        "int() over(reference int n) { return int() { return ++n; }; }
         int() make() { int local = 10; return over(local); }
         int bury(int n) { if (n > 0) bury(n - 1); return 0; }
         int() next = make(); bury(9);
         write(next(), next());",
        expect!["11 12"],
    );
}

#[test]
fn a_kept_name_parameter_works_only_during_its_call() {
    check(
        "int() over(name int n) { int() get = int() { return n; }; write(get()); return get; }
         int x = 1; int() late = over(x + 1);
         write(late());",
        expect![[r#"
            2
            error at `n`: `n` was called by name, and that call has ended"#]],
    );
}

#[test]
fn a_closure_does_not_keep_what_it_does_not_use() {
    let text = "int() make(int n) { int large[100000]; large[0] = n; return int() { return n; }; }
        int() all[50];
        for (int i = 0; i < 50; i++) all[i] = make(i);
        write(all[49]());";
    assert_eq!(Run::new(&program(Blocks, text), PLAIN).transcript(), "49");
}
