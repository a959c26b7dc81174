//! Pascal programs, run and checked by the built binary.

mod encodings;
mod examples;
mod free_pascal;
mod heap;
mod iso;
mod limits;
mod manual;
mod messages;
mod mistakes;
#[path = "../support/mod.rs"]
mod support;

use std::path::PathBuf;

use expect_test::Expect;
use support::{Folder, Outcome};

fn run(dialect: &str, source: impl AsRef<[u8]>) -> Outcome {
    Folder::new().with("a.pas", source).run(&["run", "--dialect", dialect, "a.pas"])
}

/// Runs each line as a program of its own, and compares its output and the titles of its
/// errors. That of a run-time error has no code in brackets.
#[track_caller]
fn check_each(dialect: &str, programs: &str, expected: Expect) {
    let mut report = String::new();
    for program in programs.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let outcome = run(dialect, format!("program p(input, output); {program}."));
        let titles = outcome.stderr.lines().filter(|line| line.starts_with("error"));
        assert_eq!(outcome.status == 0, titles.clone().count() == 0, "{program}: {outcome:?}");
        report.extend(outcome.stdout.lines().chain(titles).map(|line| format!("{line}\n")));
    }
    expected.assert_eq(&report);
}

/// The Pascal files of a folder of the repository.
fn programs_in(folder: &str) -> Vec<PathBuf> {
    let paths =
        std::fs::read_dir(support::root().join(folder)).unwrap().map(|it| it.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|it| it.extension().is_some_and(|it| it == "pas")).collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths
}
