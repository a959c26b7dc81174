//! `--time-limit`. No program here would ever end without it.

use std::process::{Command, Stdio};

use expect_test::expect;

use crate::see;
use crate::support::{BINARY, Folder, Outcome};

fn program(statement: &str) -> Folder {
    let text = format!(
        "uses crt; var n: integer;\nbegin\n  write('so far');\n  {statement};\n  write('!')\nend."
    );
    Folder::new().with("a.pas", text)
}

/// Runs a command whose standard input stays open and empty.
fn run_waiting(folder: &Folder, arguments: &[&str]) -> Outcome {
    let mut command = Command::new(BINARY);
    command.args(arguments).args(["a.pas", "--time-limit=1"]).current_dir(folder.path());
    let streams = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = streams.spawn().unwrap();
    let _input = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    Outcome { status: output.status.code().unwrap(), stdout, stderr }
}

#[track_caller]
fn assert_stopped_on_line_4(outcome: &Outcome) {
    let stderr = &outcome.stderr;
    assert_eq!(outcome.status, 3, "{stderr}");
    assert!(stderr.contains("time limit of 1 second") && stderr.contains("a.pas:4:"), "{stderr}");
    assert!(outcome.stdout.contains("so far") && !outcome.stdout.contains("far!"));
}

#[test]
fn a_sleep_is_cut_short() {
    see(
        run_waiting(&program("delay(maxint)"), &["run"]),
        expect![[r#"
        so far--- status 3
        error: the program did not end within the time limit of 1 second
         --> a.pas:4:3
          |
        4 |   delay(maxint);
          |   ^^^^^^^^^^^^^

        Call stack, newest first; `in` names each frame's static link:
          #1 program  at a.pas:4
    "#]],
    );
}

#[test]
fn a_run_is_stopped_whatever_it_does() {
    for statement in ["repeat until false", "read(n)", "ReadKey", "repeat write(' ') until false"] {
        assert_stopped_on_line_4(&run_waiting(&program(statement), &["run"]));
    }
}

#[test]
fn trace_and_compare_are_stopped_too() {
    for statement in ["repeat delay(1000) until false", "read(n)"] {
        for command in
            [&["trace", "--at=5"][..], &["trace", "--max-steps=9999999999"], &["compare"]]
        {
            assert_stopped_on_line_4(&run_waiting(&program(statement), command));
        }
    }
    assert_stopped_on_line_4(&run_waiting(&program("read(n)"), &["trace", "--format=html"]));
}

#[test]
fn a_run_is_stopped_if_nobody_reads_its_output() {
    let folder = program("repeat write(n:9999) until false");
    let mut command = Command::new(BINARY);
    command.args(["run", "a.pas", "--time-limit=0.5"]).current_dir(folder.path());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn a_program_that_ends_in_time_is_not_affected() {
    let folder = program("read(n); delay(1); write(n); halt(7)");
    let outcome = folder.run_with_input(&["run", "a.pas", "--time-limit=1e18"], "42");
    assert_eq!(outcome, Outcome { status: 7, stdout: "so far42".into(), stderr: String::new() });
}
