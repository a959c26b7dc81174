//! The command line, as a user or a pipeline drives it.

mod check;
mod checkout;
mod dump;
mod encodings;
mod endings;
mod examples;
mod fix;
mod formats;
mod layers;
mod logging;
mod memory;
#[cfg(unix)]
mod rewrite;
mod run;
mod sandbox;
mod settings;
#[path = "../support/mod.rs"]
mod support;
mod test;
mod time_limit;

use expect_test::Expect;
use support::{Folder, Outcome};

/// Has one warning.
const SPARE: &str = "begin integer spare; outinteger(1, 1) end\n";
/// Has one error.
const UNDECLARED: &str = "begin outinteger(1, n) end\n";
const CLEAN: &str = "begin outinteger(1, 1) end\n";

/// Compares all that a user sees of a command.
#[track_caller]
fn see(outcome: Outcome, expected: Expect) {
    let Outcome { status, stdout, stderr } = outcome;
    let seen = format!("{stdout}--- status {status}\n{stderr}");
    expected.assert_eq(&seen.replace(std::path::MAIN_SEPARATOR, "/"));
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn misuse_ends_with_status_2() {
    let folder = Folder::new().with("a.alg", CLEAN);
    for arguments in [
        &["frobnicate"][..],
        &["run"],
        &["run", "a.alg", "--memory-limit", "lots"],
        &["run", "a.alg", "--binding", "deep"],
        &["run", "a.alg", "--time-limit", "0"],
        &["run", "a.alg", "--time-limit", "soon"],
        &["run", "a.alg", "argument"],
        &["check", "--format", "xml"],
        &["check", "--rule", "unused-declaration"],
        &["check", "--rule", "syntax-error=off"],
        &["check", "--exclude", "{"],
        &["check", "--fix", "-"],
    ] {
        let outcome = folder.run(arguments);
        assert_eq!((outcome.status, &*outcome.stdout), (2, ""), "{arguments:?}");
        assert!(outcome.stderr.starts_with("error"), "{}", outcome.stderr);
    }
}

#[test]
fn explain_describes_lints_and_errors_and_suggests_a_code() {
    let folder = Folder::new();
    assert!(folder.run(&["explain", "closure-into-recursion"]).success().contains("McGowan"));
    assert!(folder.run(&["explain", "undeclared-name"]).success().contains("Always an error"));
    assert!(folder.run(&["explain"]).success().contains("\nmissing-result "));
    let outcome = folder.run(&["explain", "missing_results"]);
    assert_eq!(outcome.status, 2);
    assert!(outcome.stderr.contains("did you mean `missing-result`?"));
}

#[test]
fn completions_know_the_commands_and_their_choices() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Folder::new().run(&["completions", shell]).success();
        assert!(script.contains("deny-warnings") && script.contains("most-recent"), "{shell}");
    }
}
