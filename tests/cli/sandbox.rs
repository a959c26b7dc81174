//! `--sandbox`: what a program can and cannot reach.

use std::fs;
use std::process::Command;

use expect_test::expect;

use crate::see;
use crate::support::{BINARY, Folder, Outcome, files_in};

/// Prints the first line of each file that is named in its arguments, or else the error's number.
const READER: &str = "var f: text; s: string; i, error: integer;
begin
  for i := 1 to ParamCount do begin
    assign(f, ParamStr(i)); {$I-} reset(f); {$I+} error := IOResult;
    if error = 0 then begin readln(f, s); write(s, ' ') end else write(error, ' ')
  end;
  writeln
end.";
const SECRET_LIBRARY: &str = "integer procedure answer; answer := 4711;";
const USES_LIBRARY: &str = "begin outinteger(1, answer) end";

fn course() -> Folder {
    Folder::new()
        .with("marks.txt", "secret")
        .with("ann2/data.txt", "secret")
        .with("lib/answer.alg", SECRET_LIBRARY)
        .with("ann/read.pas", READER)
        .with("ann/a.alg", USES_LIBRARY)
        .with("ann/data.txt", "own")
        .with("ann/deep/more.txt", "deep")
}

fn read(folder: &Folder, names: &[&str]) -> String {
    folder.run(&[&["run", "--sandbox", "ann/read.pas", "--"], names].concat()).success()
}

#[track_caller]
fn assert_forbidden(outcome: Outcome) {
    let seen = format!("{}{}", outcome.stdout, outcome.stderr);
    assert!(outcome.status != 0 && seen.contains("outside the sandbox"), "{outcome:?}");
    assert!(!seen.contains("secret") && !seen.contains("4711"), "{seen}");
}

#[test]
fn only_the_programs_folder_can_be_read() {
    let folder = course().with("blockscope.toml", "strict = false");
    let [own, other] = ["ann/data.txt", "marks.txt"].map(|it| folder.path().join(it));
    let inside = ["ann/data.txt", "data.txt", "ann/deep/../deep/more.txt", own.to_str().unwrap()];
    assert_eq!(read(&folder, &inside), "own own deep own \n");
    assert_eq!(read(&folder, &["ann/absent.txt"]), "2 \n");
    let outside = ["marks.txt", "../marks.txt", "ann/../marks.txt", "ann2/data.txt", "absent.txt"];
    assert_eq!(read(&folder, &outside), "5 5 5 5 5 \n");
    assert_eq!(read(&folder, &[other.to_str().unwrap(), "blockscope.toml"]), "5 5 \n");
}

#[test]
fn a_search_finds_only_what_can_be_read() {
    let source = "uses sysutils; var f: text; found: TSearchRec; i: integer;
        begin
          assign(f, 'ann/new.txt'); rewrite(f); write(f, 'ab'); close(f); DeleteFile('ann/data.txt');
          for i := 1 to ParamCount do
            if FindFirst(ParamStr(i), faAnyFile, found) = 0 then
              repeat write(found.Name, ':', found.Size, ' ') until FindNext(found) <> 0;
          write(DirectoryExists('ann/deep'), DirectoryExists('ann2'), GetEnvironmentVariable('PATH'))
        end.";
    let folder = course().with("ann/find.pas", source);
    let patterns = ["ann/*.txt", "ann/deep/m*", "*.txt", "ann2/*", "ann/../ann2/*"];
    let run = folder.run(&[&["run", "--sandbox", "ann/find.pas", "--"][..], &patterns].concat());
    assert_eq!(run.success(), "new.txt:2 more.txt:4 TRUEFALSE");
}

#[test]
fn trace_and_compare_have_the_sandbox_too() {
    let folder = course();
    for command in ["trace", "compare"] {
        let run = |flags: &[&str]| {
            folder
                .run(&[&[command, "ann/read.pas"], flags, &["--", "marks.txt"]].concat())
                .success()
        };
        assert!(run(&[]).contains("│ secret"));
        assert!(run(&["--sandbox"]).contains("│ 5"));
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_only_within_the_sandbox() {
    let folder = course().with("secret.pas", "secret");
    let links = [
        ("data.txt", "ann/near"),
        ("../marks.txt", "ann/far"),
        ("..", "ann/up"),
        ("../ann2", "ann/beside"),
        ("../secret.pas", "ann/linked.pas"),
        ("ann", "alias"),
    ];
    for (target, name) in links {
        std::os::unix::fs::symlink(target, folder.path().join(name)).unwrap();
    }
    assert!(Command::new("mkfifo").arg(folder.path().join("ann/pipe")).status().unwrap().success());
    let names = ["ann/near", "ann/far", "ann/up/marks.txt", "ann/beside/../marks.txt", "ann/pipe"];
    assert_eq!(read(&folder, &names), "own 5 5 5 5 \n");
    assert_eq!(read(&folder, &["ann/up/absent.txt"]), "5 \n");
    assert_forbidden(folder.run(&["run", "--sandbox", "ann/linked.pas"]));
    let outcome = folder.run(&["run", "--sandbox", "alias/read.pas", "--", "ann/data.txt"]);
    assert_eq!(outcome.success(), "own \n");

    std::os::unix::fs::symlink("../marks.txt", folder.path().join("ann/blockscope.toml")).unwrap();
    assert_forbidden(folder.run(&["run", "--sandbox", "ann/read.pas"]));
}

#[test]
fn writes_stay_in_memory() {
    let program = "uses sysutils; var f: text; s: string;
procedure show(name: string);
begin assign(f, name); reset(f); while not eof(f) do begin readln(f, s); write(s, ' ') end; close(f) end;
begin
  assign(f, 'ann/data.txt'); append(f); writeln(f, '+more'); close(f);
  rename(f, 'ann/moved.txt'); show('ann/moved.txt'); write(FileExists('ann/data.txt'), ' ');
  assign(f, 'marks.txt'); {$I-} erase(f); write(IOResult, ' '); append(f); write(IOResult, ' ');
  rename(f, 'ann/stolen.txt'); write(IOResult, ' ');
  assign(f, 'ann/absent/new.txt'); rewrite(f); write(IOResult, ' '); {$I+}
  assign(f, 'marks.txt'); rewrite(f); writeln(f, 'A+'); close(f); show('marks.txt')
end.";
    let folder = course().with("ann/a.pas", program);
    let state = || {
        Vec::from_iter(files_in(folder.path()).into_iter().map(|it| (fs::read(&it).unwrap(), it)))
    };
    let before = state();
    assert_eq!(
        folder.run(&["run", "--sandbox", "ann/a.pas"]).success(),
        "own+more FALSE 5 5 5 2 A+ "
    );
    assert_eq!(state(), before);
}

#[test]
fn the_files_in_memory_have_a_limit() {
    let run = |statements: &str| {
        let program = format!(
            "uses sysutils; var n: integer; name: ansistring;
            procedure use; var f: text; g: file of byte; begin {statements} end;
            begin name := 'data'; for n := 1 to 100 do use end."
        );
        let folder = Folder::new().with("a.pas", program).with("data", vec![b'x'; 1 << 20]);
        folder.run(&["run", "a.pas", "--sandbox", "--memory-limit=32MiB"])
    };
    for statements in [
        "assign(f, IntToStr(n)); rewrite(f); write(f, name:1000000)",
        "rewrite(f); write(f, name:1000000)",
        "rewrite(g); seek(g, 1000000); write(g, 1)",
        "name := 'x/../' + name; assign(f, name); reset(f); close(f)",
        "assign(g, name); reset(g); write(g, 1)",
    ] {
        let outcome = run(statements);
        assert!(outcome.status == 3 && outcome.stderr.contains("16 MiB together"), "{outcome:?}");
    }
    for statements in ["reset(f)", "append(f); write(f, n)", "reset(g); write(g, 1); close(g)"] {
        run(&format!("assign(f, name); assign(g, name); {statements}")).success();
    }
}

#[test]
fn the_variable_of_a_channel_cannot_lead_outside() {
    let folder = Folder::new()
        .with("ann/a.alg", "begin integer n; ininteger(2, n); outinteger(1, n) end")
        .with("ann/own.txt", "1 ")
        .with("other.txt", "4711 ");
    let run = |name| {
        let mut command = Command::new(BINARY);
        command.args(["run", "--sandbox", "ann/a.alg"]).env("FILE_2", name);
        let output = command.current_dir(folder.path()).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    };
    assert_eq!(run("ann/own.txt"), (0, "1 ".to_owned()));
    assert_eq!(run("other.txt"), (3, String::new()));
}

#[test]
fn a_flag_or_the_courses_settings_give_libraries() {
    let outcome = course().run(&["run", "--sandbox", "ann/a.alg", "--library", "lib"]);
    assert_eq!(outcome.success(), "4711 ");
    let folder = course().with("blockscope.toml", "libraries = ['lib']").with("lib/table", "row");
    assert_eq!(folder.run(&["run", "--sandbox", "ann/a.alg"]).success(), "4711 ");
    assert_eq!(read(&folder, &["lib/table", "marks.txt"]), "row 5 \n");
}

#[test]
fn a_submissions_settings_cannot_widen_the_sandbox() {
    see(
        course().with("ann/blockscope.toml", "libraries = ['../lib']").run(&[
            "run",
            "--sandbox",
            "ann/a.alg",
        ]),
        expect![[r#"
            --- status 2
            error: cannot read the library `../lib`: permission is denied, because it is outside the sandbox
             --> ann/blockscope.toml:1:14
              |
            1 | libraries = ['../lib']
              |              ^^^^^^^^

        "#]],
    );
    for setting in ["libraries", "unit-paths", "include-paths"] {
        let folder = course().with("ann/blockscope.toml", format!("{setting} = ['..']"));
        assert_forbidden(folder.run(&["run", "--sandbox", "ann/read.pas", "--", "marks.txt"]));
    }
}

#[test]
fn a_submissions_settings_can_only_lower_the_memory_limit() {
    let limit_in_error = |setting: &str, flags: &[&str]| {
        let folder = Folder::new()
            .with("a.alg", "begin array a[1 : 4000000000]; end")
            .with("blockscope.toml", format!("memory-limit = '{setting}'"));
        let stderr = folder.run(&[&["run", "--sandbox", "a.alg"], flags].concat()).stderr;
        let (_, rest) = stderr.split_once("memory limit of ").expect(&stderr);
        rest.lines().next().unwrap().to_owned()
    };
    assert_eq!(limit_in_error("8GiB", &[]), "1 GiB");
    assert_eq!(limit_in_error("8MiB", &[]), "8 MiB");
    assert_eq!(limit_in_error("8GiB", &["--memory-limit=2GiB"]), "2 GiB");
}

/// The outcomes of a program without and with the sandbox.
fn with_sources(program: &str, flags: &[&str]) -> [Outcome; 2] {
    let unit =
        |name, value| format!("unit {name}; interface const n = {value}; implementation end.");
    let folder = Folder::new()
        .with("lib/far.pas", unit("far", 4711))
        .with("lib/far.inc", "const n = 4711;")
        .with("ann/near.pas", unit("near", 1))
        .with("ann/deep/near.inc", "const n = 1;")
        .with("ann/relay.pas", "unit relay; interface {$I ../lib/far.inc} implementation end.");
    #[cfg(unix)]
    for (target, name) in [("../lib/far.pas", "ann/far.pas"), ("../lib/far.inc", "ann/link.inc")] {
        if program.contains("{ link }") {
            std::os::unix::fs::symlink(target, folder.path().join(name)).unwrap();
        }
    }
    let program = program.replace("ROOT", folder.path().to_str().unwrap());
    let folder = folder.with("ann/a.pas", program + " begin write(n) end.");
    [&[][..], &["--sandbox"]].map(|it| folder.run(&[&["run", "ann/a.pas"], it, flags].concat()))
}

#[test]
fn units_and_include_files_can_come_from_the_sandbox() {
    for (program, flags, expected) in [
        ("uses Near;", &[][..], "1"),
        (r"{$I DEEP\near.inc}", &[], "1"),
        ("uses far;", &["--unit-path=lib"], "4711"),
        ("{$I far.inc}", &["--include-path=lib"], "4711"),
    ] {
        assert_eq!(with_sources(program, flags).map(Outcome::success), [expected; 2], "{program}");
    }
}

#[test]
fn units_and_include_files_cannot_come_from_outside() {
    let links = ["{ link } uses far;", "{ link } {$I link.inc}"].into_iter().filter(|_| cfg!(unix));
    let paths = [
        "uses far in '../lib/far.pas';",
        "uses far in 'ROOT/lib/far.pas';",
        "{$unitpath ../lib} uses far;",
        "uses relay;",
        "{$I ../lib/far.inc}",
        r"{$I deep\..\..\lib\far.inc}",
        "{$I 'ROOT/lib/far.inc'}",
        "{$includepath ../lib} {$I far.inc}",
    ];
    for program in paths.into_iter().chain(links) {
        let [free, confined] = with_sources(program, &[]);
        assert_eq!(free.success(), "4711", "{program}");
        assert_forbidden(confined);
    }
}

#[test]
fn a_directive_does_not_reveal_the_environment() {
    let folder = Folder::new().with("a.pas", "begin write({$I %HOME%}) end.");
    let mut command = Command::new(BINARY);
    command.args(["run", "--sandbox", "a.pas"]).env("HOME", "secret").current_dir(folder.path());
    let output = command.output().unwrap();
    assert_eq!((output.status.code(), output.stdout), (Some(0), Vec::new()));
}
