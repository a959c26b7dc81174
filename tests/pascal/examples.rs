//! The examples do what their comments say, in both dialects.

use expect_test::expect;

use crate::programs_in;
use crate::support::{root, run_in};

#[test]
fn the_steps_print_the_same_in_both_dialects() {
    let mut printed = String::new();
    for program in programs_in("examples").iter().filter(|it| !it.ends_with("dangling.pas")) {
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
fn the_command_in_each_comment_works() {
    for program in programs_in("examples") {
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
