//! ALGOL 60 programs, run and checked by the built binary.

mod files;
mod libraries;
mod limits;
mod manual;
mod messages;
mod semantics;
mod standard;
#[path = "../support/mod.rs"]
mod support;

use support::{Folder, Outcome};

fn run(source: &str) -> Outcome {
    Folder::new().with("a.alg", source).run(&["run", "a.alg"])
}

/// The program must print `expected`, but for white space at its end.
#[track_caller]
fn prints(source: &str, expected: &str) {
    assert_eq!(run(source).success().trim_end(), expected);
}

/// The program must end in a run-time error whose message has each of `parts`.
#[track_caller]
fn faults(source: &str, parts: &[&str]) {
    let outcome = run(source);
    assert_eq!(outcome.status, 3, "{outcome:?}");
    let message = outcome.stderr.lines().next().unwrap();
    assert!(parts.iter().all(|part| message.contains(part)), "{}", outcome.stderr);
}
