//! The programs in `programs/` cover the extensions. Each `.out` is what Free Pascal prints for
//! the program of its name, given its `.in`.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::programs_in;
use crate::support::Folder;

fn input(program: &Path) -> Vec<u8> {
    std::fs::read(program.with_extension("in")).unwrap_or_default()
}

fn expected(program: &Path) -> String {
    std::fs::read_to_string(program.with_extension("out")).unwrap()
}

#[test]
fn each_program_prints_what_free_pascal_did() {
    for program in programs_in("tests/pascal/programs") {
        let outcome =
            Folder::new().run_with_input(&["run", program.to_str().unwrap()], input(&program));
        assert_eq!(outcome.success(), expected(&program), "{}", program.display());
    }
}

/// The expected output is that of version 3.2.2 on x86-64 Linux. Other targets have other reals.
#[test]
fn free_pascal_still_prints_that_where_it_is_installed() {
    let version = Command::new("fpc").args(["-iV", "-iTP", "-iTO"]).output();
    if !version.is_ok_and(|it| it.stdout.starts_with(b"3.2.2 x86_64 linux")) {
        eprintln!("skipped: Free Pascal 3.2.2 for x86-64 Linux is not installed");
        return;
    }
    for program in programs_in("tests/pascal/programs") {
        let folder = Folder::new().with("a.pas", std::fs::read(&program).unwrap());
        let mut compiler = Command::new("fpc");
        let compiled = compiler
            .args(["-Mobjfpc", "-Cr", "-Co", "a.pas"])
            .current_dir(folder.path())
            .output()
            .unwrap();
        assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stdout));

        let mut command = Command::new(folder.path().join("a"));
        command.current_dir(folder.path()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(&input(&program)).unwrap();
        let printed = child.wait_with_output().unwrap().stdout;
        assert_eq!(String::from_utf8_lossy(&printed), expected(&program), "{}", program.display());
    }
}
