//! Runs Free Pascal, whose behaviour the default dialect follows.

use std::process::Command;

use super::{Folder, Outcome, execute};

/// Other versions and targets have other sizes of reals.
pub(crate) const VERSION: &str = "Free Pascal 3.2.2 for x86-64 Linux";

pub(crate) fn is_installed() -> bool {
    let version = Command::new("fpc").args(["-iV", "-iTP", "-iTO"]).output();
    version.is_ok_and(|it| it.stdout.starts_with(b"3.2.2 x86_64 linux"))
}

/// Compiles a program, which must be valid, and runs it.
pub(crate) fn run(source: &str, input: &str) -> Outcome {
    let folder = Folder::new().with_files("a.pas", source);
    let mut compiler = Command::new("fpc");
    let compiled = execute(compiler.args(["-Mobjfpc", "-Cr", "-Co", "a.pas"]), folder.path(), b"");
    assert_eq!(compiled.status, 0, "{source}\n{}", compiled.stdout);
    execute(&mut Command::new(folder.path().join("a")), folder.path(), input.as_bytes())
}
