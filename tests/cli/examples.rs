//! The programs in `examples` do what their comments say.

use std::path::PathBuf;

use expect_test::expect;

use crate::support::{files_in, root, run_in};

fn pascal_examples() -> Vec<PathBuf> {
    let mut paths = files_in(&root().join("examples"));
    paths.retain(|path| path.extension().is_some_and(|it| it == "pas"));
    paths.retain(|path| path.parent().is_some_and(|it| it.ends_with("examples")));
    assert!(!paths.is_empty());
    paths
}

#[test]
fn the_algol_and_blocks_examples_print_what_they_say() {
    for (name, expected) in [
        ("links.alg", "1"),
        ("closure.alg", "1"),
        ("jensen.alg", "30 25"),
        ("jump.alg", "169 is the square of 13"),
        ("counter.blk", "2 4 10"),
        ("scope.blk", "1"),
        ("passing.blk", "value: 0 0\nreference: 7 0\nname: 0 7"),
    ] {
        let printed = run_in(&root().join("examples"), &["run", name], b"").success();
        assert_eq!(printed.trim_end(), expected, "{name}");
    }
}

#[test]
fn the_pascal_examples_print_the_same_in_both_dialects() {
    let mut printed = String::new();
    for program in pascal_examples().iter().filter(|it| !it.ends_with("dangling.pas")) {
        let run = |dialect| {
            run_in(root(), &["run", "--dialect", dialect, program.to_str().unwrap()], b"").success()
        };
        assert_eq!(run("iso"), run("default"));
        printed += &run("iso");
    }
    expect![[r#"
        area = 42
        customer 1 pays 10
        customer 2 pays 20
        kitchen: 30
        house: 20
        ***
        *******
        score = 3
        100   0
         80  20
        the digits of 1970 add up to 17
        1,048,576
        whole week: 15
        last day: 4
        ~/a/b/c
        ~/a/d
    "#]]
    .assert_eq(&printed);
}

#[test]
fn the_example_with_a_unit_reverses_its_numbers() {
    let printed = run_in(root(), &["run", "examples/units/reverse.pas"], b"").success();
    assert_eq!(printed, "3\n2\n1\n");
}

#[test]
fn a_virtual_method_has_the_program_as_its_static_link() {
    let arguments = ["trace", "examples/classes/animals.pas", "--at", "31"];
    let drawn = run_in(root(), &arguments, b"").success();
    assert!(drawn.contains("#3 TDog.Sound"), "{drawn}");
    assert_eq!(drawn.matches("static link #1").count(), 2, "{drawn}");
}

#[test]
fn the_command_in_each_pascal_comment_works() {
    for program in pascal_examples() {
        let text = std::fs::read_to_string(&program).unwrap();
        let command = text.split_once("  blockscope ").unwrap().1.split_once('}').unwrap().0;
        let outcome = run_in(root(), &command.split_whitespace().collect::<Vec<_>>(), b"");
        if program.ends_with("dangling.pas") {
            assert!(outcome.status == 3 && outcome.stderr.contains("dangling"), "{outcome:?}");
        } else {
            assert!(outcome.success().contains("#1 program"));
        }
    }
}
