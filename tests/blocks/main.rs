//! Blocks programs, run by the built binary.

#[path = "../support/mod.rs"]
mod support;

use expect_test::expect;
use support::{Folder, Outcome};

fn run(flags: &[&str], source: &str) -> Outcome {
    Folder::new().with("a.blk", source).run_with_input(&[&["run", "a.blk"], flags].concat(), "4 5")
}

/// The program must print these lines, which `expected` parts with commas.
#[track_caller]
fn check_with(flags: &[&str], source: &str, expected: &str) {
    assert_eq!(run(flags, source).success().lines().collect::<Vec<_>>().join(", "), expected);
}

#[track_caller]
fn check(source: &str, expected: &str) {
    check_with(&[], source, expected);
}

#[test]
fn a_variable_is_visible_from_its_declaration_on() {
    check("A: { int n = 1; B: { write(n); int n = n + 10; write(n) } write(n) }", "1, 11, 1");
}

#[test]
fn functions_can_call_one_another_in_any_order() {
    let source = "bool even(int n) { return n == 0 || odd(n - 1); } bool odd(int n) { return n != 0 && even(n - 1); }
        write(even(10), odd(10));";
    check(source, "true false");
}

#[test]
fn operators_and_assignments_have_values() {
    check(
        "int i = 5; write(i++, i, --i, i += 2, -7 / 2, -7 % 2, i > 6 ? 1 : 0);",
        "5 6 5 7 -3 -1 1",
    );
    check("int a[3]; int i = 0; a[i++] += 4; a[i] = i = 2; write(a[0], a[1], a[2]);", "4 2 0");
}

#[test]
fn a_failed_operation_is_shown_with_its_own_symbol() {
    for operation in ["7 / 0", "7 % 0", "4294967296 * 4294967296"] {
        let message = run(&[], &format!("write({operation});")).stderr;
        assert!(message.lines().next().unwrap().ends_with(operation), "{message}");
    }
}

#[test]
fn loops_and_ways_out_of_them() {
    check(
        "for (int i = 0; ; i++) { int j = i; if (j == 1) continue; if (j == 3) break; write(j); }",
        "0, 2",
    );
    check(
        "int f() { int n = 0; while (true) { int m = n++; if (m == 2) return m; } } write(f());",
        "2",
    );
    check("int x; int y; read(x); read(y); if x < y { write(y - x); } else write(0);", "1");
}

#[test]
fn each_way_of_passing_a_parameter() {
    let program = |mode| {
        format!(
            "int i = 0; int a[2]; a[0] = 10; a[1] = 20; void p({mode} int x) {{ i++; x = x + 1; write(a[0]); }} p(a[i]); write(a[0], a[1]);"
        )
    };
    check(&program("value"), "10, 10 20");
    check(&program("reference"), "11, 11 20");
    check(&program("name"), "10, 10 21");
    check(&program("result"), "10, 1 20");
    check(&program("value-result"), "10, 11 20");
}

#[test]
fn a_name_parameter_repeats_its_effects_and_can_be_passed_on() {
    check("int n = 1; int twice(name int x) { return x + x; } write(twice(n++), n);", "3 3");
    check(
        "void up(reference int r) { r++; } void p(name int x) { up(x); } int a[1]; int n = 0; p(a[0]); p(n); write(a[0], n);",
        "1 1",
    );
    check(
        "int one() { return 1; } int call(name int() f) { return f(); } write(call(one), call(true ? one : one));",
        "1 1",
    );
}

#[test]
fn a_function_parameter_can_be_written_as_a_heading() {
    let source = "int half(int n) { return n / 2; } void show(int n) { write(n); }
        void apply(int f(int n), void then(int), int x) { int(int) g = f; then(g(x)); }
        apply(half, show, 14);";
    check(source, "7");
}

#[test]
fn an_array_by_value_is_copied_in_every_dimension() {
    let program = |mode| {
        format!(
            "int n = 2; int g[n][3]; void p({mode} int h[][]) {{ h[1][2] = 5; }} p(g); write(g[1][2]);"
        )
    };
    check(&program("value"), "0");
    check(&program("reference"), "5");
    assert_eq!(run(&[], "int a[2]; a[2] = 1;").status, 3);
}

#[test]
fn a_goto_can_enter_blocks() {
    let source = "int n = 0; goto deep;
        P: { int a; write(0); Q: { int b; write(0); deep: n++; write(n); if (n == 1) goto deep; } a = 7; if (n == 2) goto deep; write(a); }";
    check(source, "1, 2, 3, 7");
}

#[test]
fn closures_share_what_they_keep() {
    let source = "void() bump; int() peek;
        void make(int n) { bump = void() { n++; }; peek = int() { return n; }; }
        make(5); bump(); bump(); write(peek());";
    check(source, "7");
    check(
        "int(int)(int) plus = int(int)(int a) { return int(int b) { return a + b; }; }; write(plus(1)(2));",
        "3",
    );
    check(
        "int() fs[2]; for (int i = 0; i < 2; i++) { int k = i; fs[i] = int() { return k; }; } write(fs[0](), fs[1]());",
        "0 1",
    );
    assert_eq!(run(&[], "int() f; write(f());").status, 3);
}

#[test]
fn short_lived_closures_are_collected_with_their_cycles() {
    let source =
        "int() make(int n) { int() self = int() { return n > 0 ? n : self(); }; return self; }
        int sum = 0; for (int i = 1; i <= 200000; i++) sum += make(1)(); write(sum);";
    check_with(&["--memory-limit", "4MiB"], source, "200000");
}

#[test]
fn dynamic_scope_takes_the_newest_declaration_constants_too() {
    let source = "{ const k = 3; void show() { write(k); } void hide() { const k = 4; show(); } hide(); show(); }";
    check(source, "3, 3");
    check_with(&["--scope", "dynamic"], source, "4, 3");
}

#[test]
fn the_examples_print_what_they_say() {
    let examples = [
        ("counter", "2 4 10"),
        ("scope", "1"),
        ("passing", "value: 0 0, reference: 7 0, name: 0 7"),
    ];
    for (name, expected) in examples {
        check(
            &std::fs::read_to_string(support::root().join(format!("examples/{name}.blk"))).unwrap(),
            expected,
        );
    }
}

#[test]
fn each_mistake_gets_one_message() {
    let source = "const k = 1; int a[2]; int n; void v; void p(reference int r) { goto out; return 1; } int f(int) { return; }
        k = 2; a = 1; n = a; n[0] = 1; n(); p(1); p(k); p(); if (n) n = true; n = p(n); break; write(later); int later; out: ;";
    let stderr = run(&[], source).stderr;
    let titles: Vec<_> = stderr.lines().filter(|line| line.starts_with("error[")).collect();
    expect![[r#"
        error[invalid-declaration]: only a function can be `void`
        error[invalid-jump]: `out` is outside this function, which a `goto` cannot leave
        error[type-mismatch]: `void` is needed here, but this is `int`
        error[invalid-declaration]: this parameter needs a name
        error[type-mismatch]: this function must return a value of type `int`
        error[misused-name]: `k` is a constant, which cannot be changed
        error[misused-name]: an array's elements are assigned one at a time
        error[type-mismatch]: `int` is needed here, but this is `int[]`
        error[misused-name]: this is `int`, not an array, so it takes no subscript
        error[misused-name]: this is `int`, not a function, so it cannot be called
        error[misused-name]: a variable is needed here
        error[misused-name]: `k` is a constant, which cannot be changed
        error[argument-count]: `p` takes 1 parameter, but none is given
        error[type-mismatch]: `bool` is needed here, but this is `int`
        error[type-mismatch]: `int` is needed here, but this is `bool`
        error[type-mismatch]: `int` is needed here, but this is `void`
        error[invalid-jump]: `break` is not inside a loop
        error[undeclared-name]: `later` is not declared"#]]
    .assert_eq(&titles.join("\n"));
}
