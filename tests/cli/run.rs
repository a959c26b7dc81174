//! `blockscope run`: its streams, its statuses and its reports.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use expect_test::expect;

use crate::support::{BINARY, Folder};
use crate::{SPARE, UNDECLARED, see};

fn run(program: &str, flags: &[&str]) -> crate::support::Outcome {
    Folder::new().with("a.alg", program).run(&[&["run", "a.alg"], flags].concat())
}

fn spawn(folder: &Folder) -> Child {
    let mut command = Command::new(BINARY);
    command.args(["run", "a.alg"]).current_dir(folder.path());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn errors_stop_a_run_and_lints_do_not() {
    see(
        run(UNDECLARED, &[]),
        expect![[r#"
        --- status 1
        error[undeclared-name]: `n` is not declared
         --> a.alg:1:21
          |
        1 | begin outinteger(1, n) end
          |                     ^

    "#]],
    );
    see(
        run(SPARE, &[]),
        expect![[r#"
        1 --- status 0
    "#]],
    );
    see(
        Folder::new().run(&["run", "absent.alg"]),
        expect![[r#"
        --- status 2
        error: cannot read `absent.alg`: there is no such file
    "#]],
    );
}

#[test]
fn a_run_time_error_shows_the_line_the_values_and_the_stack() {
    let program = "\
begin
  integer array squares[1 : 3];
  procedure outer(n); value n; integer n;
  begin
    procedure store(x); integer x; squares[n] := x;
    if n < 4 then outer(n + 2) else store(n × n)
  end;
  outstring(1, \"started\\n\");
  outer(1)
end";
    see(
        run(program, &[]),
        expect![[r#"
            started
            --- status 3
            error: subscript 5 is outside the bounds 1..3 in `squares[n]`
             --> a.alg:5:36
              |
            5 |     procedure store(x); integer x; squares[n] := x;
              |                                    ^^^^^^^^^^

            Call stack, newest first; `in` names each frame's static link:
              #5 store in #4 outer    at a.alg:5
              #4 outer in #1 program  at a.alg:6
              #3 outer in #1 program  at a.alg:6
              #2 outer in #1 program  at a.alg:6
              #1 program              at a.alg:9
        "#]],
    );
}

#[test]
fn endless_recursion_shows_its_repeating_frames_once() {
    let program = "\
begin
  procedure ping(n); value n; integer n; pong(n + 1);
  procedure pong(n); value n; integer n; ping(n + 1);
  ping(0)
end";
    let outcome = run(program, &["--memory-limit", "1MiB"]);
    assert_eq!(outcome.status, 3);
    // How many frames fit depends on their layout.
    let report: String = outcome.stderr.split(|it: char| it.is_ascii_digit()).collect();
    assert!(report.contains("needs more than the memory limit"), "{report}");
    assert!(report.contains("… the  frames above repeat  more times"), "{report}");
    assert!(report.lines().count() < 20, "{report}");
}

#[test]
fn a_prompt_is_shown_before_the_program_waits() {
    let program =
        "begin integer n; outstring(1, \"n? \"); ininteger(0, n); outinteger(1, 2 × n) end";
    let folder = Folder::new().with("a.alg", program);
    let mut child = spawn(&folder);
    let mut prompt = [0; 3];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    child.stdin.as_mut().unwrap().write_all(b"21\n").unwrap();
    assert_eq!((&prompt, &child.wait_with_output().unwrap().stdout[..]), (b"n? ", &b"42 "[..]));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::new().with("a.alg", "begin again: outinteger(1, 1); go to again end");
    let mut child = spawn(&folder);
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn file_channels_reach_the_disk_even_after_an_error() {
    let program =
        "begin integer n; ininteger(2, n); outinteger(3, n + 1); outinteger(1, 1 ÷ (n - 6)) end";
    let folder = Folder::new().with("a.alg", program).with("FILE_2", "6\n");
    assert_eq!(folder.run(&["run", "a.alg"]).status, 3);
    assert_eq!(std::fs::read_to_string(folder.path().join("FILE_3")).unwrap(), "7 ");
}

#[test]
fn a_library_is_named_by_flag_and_must_exist() {
    let folder = Folder::new()
        .with("a.alg", "begin outreal(1, half(3)) end")
        .with("lib.alg", "real procedure half(x); value x; real x; half := x / 2;");
    assert_eq!(folder.run(&["run", "a.alg", "--library", "lib.alg"]).success(), "1.5 ");
    assert_eq!(folder.run(&["run", "a.alg", "--library", "absent.alg"]).status, 2);
}

#[test]
fn scope_rules_and_statistics() {
    let program = "\
begin
  integer x;
  procedure show(y); integer y; outinteger(1, x + y);
  x := 1;
  begin integer x; x := 2; show(x × 10) end
end";
    assert_eq!(run(program, &["--scope", "dynamic"]).success(), "22 ");
    see(
        run(program, &["--stats"]),
        expect![[r#"
            21 --- status 0
            frames                                        4
            greatest depth                                4
            thunk calls                                   1
            non-local accesses                            3
            links that a static chain follows             3
            updates that a display needs                  5
        "#]],
    );
}

#[test]
fn an_environment_variable_stresses_the_collector() {
    // Only a collection frees the string of the object that this goes on using after `dispose`.
    let program = "{$H+} type Node = record name: string end; var p: ^Node; s: string;
        procedure Fill; begin p^.name := s + 'a long name'; s := s + 'b' end;
        procedure Use(var node: Node);
        begin dispose(p); s := 'c' + s; s := 'd' + s; write(node.name[9]) end;
        begin s := 'x'; new(p); Fill; Use(p^) end.";
    let folder = Folder::new().with("a.pas", program);
    let status = |stress| {
        let mut command = Command::new(BINARY);
        command.args(["run", "a.pas"]).current_dir(folder.path());
        command.env("BLOCKSCOPE_GC_STRESS", stress).output().unwrap().status.code()
    };
    assert_eq!([status("0"), status("1")], [Some(0), Some(3)]);
}

#[test]
fn arguments_follow_two_dashes() {
    let program = "var i: integer;
begin
  for i := -1 to ParamCount + 1 do write('[', ParamStr(i), ']');
  writeln
end.";
    let folder = Folder::new().with("a.pas", program).with("-b.pas", program);
    for command in ["run", "trace", "compare"] {
        let output = folder.run(&[command, "a.pas", "--", "--help", "b é", ""]).success();
        assert!(output.contains("[][a.pas][--help][b é][][]"), "{output}");
    }
    assert_eq!(folder.run(&["run", "--", "-b.pas", "x"]).success(), "[][-b.pas][x][]\n");
}

#[test]
fn an_argument_is_in_the_code_page_of_the_source_and_can_name_a_file() {
    let program = b"var f: text; s: string; { gr\xF6\xDFer }
begin assign(f, ParamStr(1)); reset(f); read(f, s); write(length(ParamStr(1)), s) end.";
    let folder = Folder::new().with("a.pas", program).with("\u{E9}.txt", " found");
    let outcome = folder.run(&["run", "a.pas", "--encoding=windows-1252", "--", "\u{E9}.txt"]);
    assert_eq!(outcome.success(), "5 found");
}

#[test]
fn a_real_in_a_typed_file_must_be_finite() {
    let reader = "type r = record n: int64; x: double end; var f: file of r; v: r;
begin assign(f, 'data'); reset(f); read(f, v); write(v.x:0:1); read(f, v) end.";
    for (real, name) in [(f64::NAN, "NaN (not a number)"), (f64::NEG_INFINITY, "an infinity")] {
        let data = [0.0, 1.5, 0.0, real].map(f64::to_le_bytes).concat();
        let outcome = Folder::new().with("a.pas", reader).with("data", data).run(&["run", "a.pas"]);
        assert_eq!((outcome.status, &*outcome.stdout), (3, "1.5"));
        let message = format!("the file 'data' holds {name} at position 1");
        assert!(outcome.stderr.contains(&message), "{}", outcome.stderr);
    }
    let writer =
        "var f: file of double; x: double; begin x := 1e300; rewrite(f); write(f, x * x) end.";
    let outcome = Folder::new().with("a.pas", writer).run(&["run", "a.pas"]);
    assert!(outcome.status == 3 && outcome.stderr.contains("real overflow"), "{outcome:?}");
}
