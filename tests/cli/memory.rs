//! The memory limit bounds what the process really takes.

use std::process::{Command, Stdio};

use wait4::Wait4;

use crate::support::{BINARY, Folder};

const RECURSION: &str = "begin integer n; procedure p; begin n := 1; p end; p end";

/// The peak memory in MiB of a run that must end in a run-time error.
fn peak(name: &str, program: &str, flags: &[&str]) -> u64 {
    let folder = Folder::new().with(name, program);
    let mut command = Command::new(BINARY);
    command.args(["run", name]).args(flags).current_dir(folder.path()).stderr(Stdio::null());
    let end = command.spawn().unwrap().wait4().unwrap();
    assert_eq!(end.status.code(), Some(3), "{program} {flags:?}");
    end.rusage.maxrss >> 20
}

#[test]
fn a_run_takes_at_most_half_as_much_again_as_its_limit() {
    let long_strings = |text| format!("{{$H+}} uses sysutils; var s: string; f: text; {text}.");
    let cases = [
        ("a.alg", RECURSION.to_owned(), "static"),
        ("a.alg", RECURSION.to_owned(), "dynamic"),
        ("a.alg", RECURSION.to_owned(), "most-recent"),
        ("a.pas", long_strings("begin s := StringOfChar('x', 200000000) end"), "static"),
        (
            "a.pas",
            long_strings("procedure p; begin p end; begin SetLength(s, 15000000); s := ''; p end"),
            "static",
        ),
        (
            "a.pas",
            long_strings(
                "begin SetLength(s, 99999); assign(f, 'out'); rewrite(f); repeat write(f, s) until false end",
            ),
            "static",
        ),
    ];
    for (name, program, scope) in cases {
        let [own, full] = ["64KiB", "16MiB"]
            .map(|it| peak(name, &program, &["--scope", scope, "--memory-limit", it]));
        assert!(full <= own + 24, "{full} MiB against {own} for {program} under {scope}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn memory_that_the_system_refuses_is_a_run_time_error() {
    let program = "begin procedure p; begin array a[1:1000000]; p end; p end";
    let folder = Folder::new().with("a.alg", program);
    let script = "ulimit -v 900000; exec \"$0\" run --memory-limit 8GiB a.alg";
    let mut command = Command::new("sh");
    let output = command.args(["-c", script, BINARY]).current_dir(folder.path()).output().unwrap();
    let report = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(3), "{report}");
    assert!(report.contains("the operating system gives the program no more"), "{report}");
}
