//! Which files are checked, and how the command ends.

use expect_test::expect;

use crate::support::Folder;
use crate::{CLEAN, SPARE, UNDECLARED, see};

#[test]
fn folders_are_walked_in_a_stable_order_and_each_file_once() {
    let folder = Folder::new()
        .with("z.alg", SPARE)
        .with("lib/b.A60", UNDECLARED)
        .with("lib/a.algol", SPARE)
        .with("notes.txt", UNDECLARED)
        .with(".hidden/c.alg", UNDECLARED)
        .with(".ignore", "generated/\n")
        .with("generated/d.alg", UNDECLARED);
    see(
        folder.run(&["check", "--format=concise", "z.alg", ".", "./lib"]),
        expect![[r#"
        lib/a.algol:1:15: warning[unused-declaration]: the variable `spare` is never used
        lib/b.A60:1:21: error[undeclared-name]: `n` is not declared
        z.alg:1:15: warning[unused-declaration]: the variable `spare` is never used
        --- status 1
        Checked 3 files: 1 error, 2 warnings.
    "#]],
    );
}

#[test]
fn gitignore_is_obeyed_outside_a_repository_but_does_not_reach_into_one() {
    let folder = Folder::new()
        .with(".gitignore", "old/\n")
        .with("plain/a.alg", CLEAN)
        .with("plain/old/b.alg", UNDECLARED)
        .with("clone/.git/HEAD", "")
        .with("clone/.gitignore", "d.alg\n")
        .with("clone/old/c.alg", CLEAN)
        .with("clone/old/d.alg", UNDECLARED);
    assert_eq!(folder.run(&["check", "plain"]).stderr, "Checked 1 file: no problems.\n");
    assert_eq!(folder.run(&["check", "plain", "clone"]).stderr, "Checked 2 files: no problems.\n");
}

#[test]
fn only_errors_fail_unless_warnings_are_denied() {
    let folder = Folder::new().with("a.alg", SPARE);
    let status = |flags: &[&str]| folder.run(&[&["check"], flags].concat()).status;
    assert_eq!(status(&[]), 0);
    assert_eq!(status(&["--deny-warnings"]), 1);
    assert_eq!(status(&["--rule", "unused-declaration=error"]), 1);
    assert_eq!(status(&["--deny-warnings", "--rule", "unused-declaration=information"]), 0);
}

#[test]
fn an_unreadable_file_does_not_stop_the_rest() {
    let folder = Folder::new().with("a.alg", [0, 1, 2, 3].repeat(50)).with("b.alg", UNDECLARED);
    see(
        folder.run(&["check", "--format=concise", ".", "absent.alg"]),
        expect![[r#"
        b.alg:1:21: error[undeclared-name]: `n` is not declared
        --- status 2
        error: cannot read `a.alg`: it is a binary file, not a program's text
        error: cannot read `absent.alg`: there is no such file
        Checked 1 file: 1 error.
    "#]],
    );
}

#[test]
fn finding_no_files_is_reported() {
    see(
        Folder::new().with("notes.txt", "").run(&["check"]),
        expect![[r#"
        --- status 2
        error: found no source file in `.`
         |
         = help: a source file's name ends in .alg, .a60, .algol, .algol60, .pas, .blk, or for a Pascal program or unit in .pp, .lpr, .dpr, .p, .inc; hidden and ignored files are skipped
    "#]],
    );
}

#[test]
fn standard_input_is_algol_unless_it_is_given_a_name() {
    let folder = Folder::new().with("sub/blockscope.toml", "rules.unused-declaration = 'error'");
    see(
        folder.run_with_input(&["check", "--format=concise", "-"], SPARE),
        expect![[r#"
        <stdin>:1:15: warning[unused-declaration]: the variable `spare` is never used
        --- status 0
        Checked 1 file: 1 warning.
    "#]],
    );
    let named = ["check", "--format=concise", "--stdin-filename=sub/new.alg", "-"];
    see(
        folder.run_with_input(&named, SPARE),
        expect![[r#"
        sub/new.alg:1:15: error[unused-declaration]: the variable `spare` is never used
        --- status 1
        Checked 1 file: 1 error.
    "#]],
    );
}

#[test]
fn a_named_file_is_excluded_only_if_that_is_forced() {
    let folder = Folder::new()
        .with("blockscope.toml", "exclude = ['./old', '*.draft.alg']")
        .with("old/deep/a.alg", UNDECLARED)
        .with("new/b.draft.alg", UNDECLARED)
        .with("new/c.alg", UNDECLARED)
        .with("new/old/d.alg", CLEAN);
    let run = |flags: &[&str]| folder.run(&[&["check"], flags].concat());
    assert_eq!(run(&["--exclude", "c.alg"]).stderr, "Checked 1 file: no problems.\n");
    assert_eq!(run(&["old/deep/a.alg"]).status, 1);
    assert_eq!(run(&["old/deep/a.alg", "--force-exclude"]).status, 0);
    assert_eq!(run(&["old"]).status, 2);
}

#[test]
fn programs_are_checked_against_their_libraries() {
    let folder = Folder::new()
        .with("blockscope.toml", "libraries = ['lib']")
        .with("lib/clear.alg", "procedure clear(x); integer x; x := 0;")
        .with("lib/wipe.alg", "'PROCEDURE' wipe(y); 'INTEGER' y; clear(y);")
        .with("main.alg", "begin wipe(1) end");
    see(
        folder.run(&["check"]),
        expect![[r#"
        warning[assignment-to-expression]: `wipe` assigns to `y`, but this actual is a constant
         --> main.alg:1:12
          |
        1 | begin wipe(1) end
          |            ^
          |
         ::: lib/clear.alg:1:32
          |
        1 | procedure clear(x); integer x; x := 0;
          |                                - assigned here
          |
          = help: pass a variable, or call `y` by value

        --- status 0
        Checked 3 files: 1 warning.
    "#]],
    );
}

#[test]
fn the_errors_of_units_are_reported_once_and_their_lints_only_if_they_are_checked() {
    let unit = "unit u; interface implementation var unused: char; begin wrong end.";
    let program = "uses u; begin end.";
    let folder = Folder::new().with("a.pas", program).with("b.pas", program).with("u.pas", unit);
    for arguments in [&["check", "--fix", "a.pas", "b.pas"][..], &["check"]] {
        let outcome = folder.run(arguments);
        assert_eq!((outcome.status, outcome.stdout.matches("undeclared-name").count()), (1, 1));
    }
    let folder = folder.with("u.pas", unit.replace("wrong", "writeln"));
    assert_eq!(folder.run(&["check", "--fix", "a.pas"]).success(), "");
    assert!(folder.run(&["check"]).stdout.contains("unused-declaration"));
    assert!(folder.run(&["run", "u.pas"]).stderr.contains("run `a.pas` or `b.pas`, which uses it"));
}
