//! Include files and macros, through the command line.

use expect_test::{Expect, expect};
use serde_json::Value;

use crate::support::Folder;

fn folder(files: &[(&str, &str)]) -> Folder {
    files.iter().fold(Folder::new(), |folder, (name, text)| folder.with(name, text))
}

#[track_caller]
fn printed(files: &[(&str, &str)]) -> String {
    folder(files).run(&["run", files[0].0]).success()
}

/// What `check` says about some paths.
#[track_caller]
fn check(folder: &Folder, paths: &[&str], expect: Expect) {
    let outcome = folder.run(&[&["check", "--format", "concise"], paths].concat());
    expect.assert_eq(&outcome.stdout.replace('\\', "/"));
}

fn read(folder: &Folder, name: &str) -> String {
    std::fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_name_is_found_in_any_spelling() {
    let main = r"begin {$I a} (*$include B.INC*) {$i 'c d.pp'} {$I Sub\E} {$R+,I f junk} end.";
    let files = [
        ("main.pas", main),
        ("a.inc", "write(1); // no line end"),
        ("b.inc", "\u{feff}write(2);\r\n\x1a"),
        ("c d.pp", "write(3);"),
        ("sub/e.pas", "{$I a}"),
        ("sub/A.inc", "write(4);"),
        ("f", "write(5)"),
    ];
    assert_eq!(printed(&files), "12345");
}

#[test]
fn folders_are_searched_in_order() {
    let files = [
        ("app/main.pas", "{$includepath none;near} begin {$I a} {$I b} {$I c} end."),
        ("blockscope.toml", "include-paths = ['far']\ndefines = ['LEVEL=2']"),
        ("app/a.inc", "write('own ');"),
        ("app/near/a.inc", "?"),
        ("app/near/b.inc", "write('near ');"),
        ("far/b.inc", "?"),
        ("far/c.inc", "{$if level = 2} write('far') {$endif}"),
    ];
    assert_eq!(printed(&files), "own near far");
}

#[test]
fn directives_hold_across_files() {
    let main = "{$I head} var b: byte; begin {$I open} ? {$else} b := Top; b := b + 1 {$endif};
        {$if Top = 255} write(b) {$endif} {$ifdef x} {$I missing} {$endif} end. {$I missing}";
    let head = "{$ifndef seen} {$define seen} {$R-} const Top = 255; {$I head} {$endif}";
    assert_eq!(printed(&[("main.pas", main), ("head.inc", head), ("open.inc", "{$ifdef x}")]), "0");
}

#[test]
fn macros_and_values_become_text() {
    let main = "{$macro on} {$define Sum := 1 + 2} {$define Twice := Sum * 2} {$define n := n}
        const n = 7;
        procedure Show; begin write({$I %CurrentRoutine%}, {$I %LINENUM%} + 1, ' ') end;
        begin Show; write(twice, n, ' ', FPC_FULLVERSION, ' ', {$I a}, {$I %PATH%}) end.";
    let files = [("main.pas", main), ("a.inc", "\n{$I %FILE%}, {$I %line%}, length({$I %DATE%})")];
    assert_eq!(printed(&files), "Show4 57 30202 a.inc210");
}

#[test]
fn a_program_in_ascii_takes_the_code_page_of_its_include_file() {
    let folder = folder(&[("main.pas", "{$I a} begin write(s, length(s)) end.")])
        .with("a.inc", b"const s = 'caf\xe9 d\xe9j\xe0 ferm\xe9';");
    assert_eq!(folder.run(&["run", "main.pas"]).success(), "café déjà fermé15");

    let folder = folder
        .with("fail.inc", "\nwrite(length(s)); halt(1 div (length(s) - 15 + random(1)))")
        .with("words.pas", "unit words; interface {$I a} implementation end.")
        .with("user.pas", "uses words; begin {$I fail} end.");
    let outcome = folder.run(&["run", "user.pas"]);
    assert!(outcome.stdout == "15" && outcome.stderr.contains("fail.inc:2"), "{}", outcome.stderr);
}

const MAIN: &str = "program main;\n{$I lib/tools.inc}\nbegin\n  fail(0)\nend.\n";
const TOOLS: &str = "procedure fail(n: integer);\nbegin\n  writeln(1 div n)\nend;\n";

#[test]
fn an_error_has_the_place_where_it_was_written() {
    let main = "{$macro on} {$define wrong := 'a' + 1}\n{$I a}\nvar n: byte; begin n := wrong end.";
    let folder = folder(&[
        ("main.pas", main),
        ("other.pas", "{$I a} begin end."),
        ("a.inc", "const\n  c = nothing;"),
    ]);
    check(
        &folder,
        &["main.pas", "other.pas", "a.inc"],
        expect![[r#"
        a.inc:2:3: warning[unused-declaration]: the constant `c` is never used
        a.inc:2:7: error[undeclared-name]: `nothing` is not declared
        main.pas:3:25: error[type-mismatch]: `+` cannot combine a character with an integer
    "#]],
    );
    check(
        &folder,
        &["a.inc"],
        expect![[r#"
        a.inc:2:3: warning[unused-declaration]: the constant `c` is never used
        a.inc:2:7: error[undeclared-name]: `nothing` is not declared
    "#]],
    );
    let json = folder.run(&["check", "--format", "json", "other.pas"]).stdout;
    let found = &serde_json::from_str::<Value>(&json).unwrap()["diagnostics"][0];
    assert_eq!((&found["file"], &found["line"]), (&"a.inc".into(), &2.into()));
}

#[test]
fn a_run_shows_the_places_in_include_files() {
    let folder = folder(&[("main.pas", MAIN), ("lib/tools.inc", TOOLS)]);
    expect![[r#"
        error: division by zero: 1 div 0
         --> lib/tools.inc:3:11
          |
        3 |   writeln(1 div n)
          |           ^^^^^^^

        Call stack, newest first; `in` names each frame's static link:
          #2 fail in #1 program  at lib/tools.inc:3
          #1 program             at main.pas:4
    "#]]
    .assert_eq(&folder.run(&["run", "main.pas"]).stderr.replace('\\', "/"));
    let picture = folder.run(&["trace", "main.pas"]).stdout;
    assert!(picture.contains("line 3 of tools.inc") && picture.contains("1 div n"), "{picture}");
    let json = folder.run(&["trace", "--format", "json", "--at", "Tools.inc:3:1", "main.pas"]);
    let frames = serde_json::from_str::<Value>(&json.success()).unwrap()["frames"].take();
    assert_eq!([&frames[0]["line"], &frames[1]["line"]], [4, 3]);
    assert!(frames[0]["file"].is_null() && frames[1]["file"].to_string().contains("tools.inc"));
    let unknown = folder.run(&["trace", "--at", "other.inc:3", "main.pas"]).stderr;
    assert!(unknown.contains("its files are main.pas, tools.inc"), "{unknown}");
    let page = folder.run(&["trace", "--format", "html", "main.pas"]).stdout;
    assert!(page.contains("<h2>tools.inc</h2>") && !page.contains('\u{fdd0}'));
}

#[test]
fn what_cannot_be_included_is_one_error() {
    let missing = "var n: byte;\nprocedure p; forward;\n{$I none}\nbegin p; q(Top); n := 'a' end.";
    let mut folder = folder(&[
        ("missing.pas", missing),
        ("value.pas", "const c = {$I none}; begin write(c) end."),
        ("folder.pas", "{$I lib} begin end."),
        ("lib/x", ""),
        ("cycle.pas", "{$I a} begin write(c) end."),
        ("a.inc", "const c = 1; {$I b} {$I b}"),
        ("b.inc", "{$I a}"),
        ("self.pas", "begin {$I self.pas} end."),
        ("deep.pas", "begin {$I d0} end."),
        ("wide.pas", "begin {$I w0} end."),
    ]);
    for level in 0..17 {
        let wide = format!("{{$I w{}}}", level + 1).repeat(if level < 8 { 9 } else { 0 });
        folder = folder
            .with(&format!("d{level}.inc"), format!("{{$I d{}}}", level + 1))
            .with(&format!("w{level}.inc"), format!("{{{}}}{wide}", " ".repeat(1 << 18)));
    }
    let programs = ["missing", "value", "folder", "cycle", "self", "deep", "wide"];
    let programs = programs.map(|it| format!("{it}.pas"));
    check(
        &folder,
        &programs.each_ref().map(String::as_str),
        expect![[r#"
        b.inc:1:1: error[missing-include]: `a` includes itself, directly or through other files
        d15.inc:1:1: error[missing-include]: include files are nested more than 16 deep
        folder.pas:1:1: error[missing-include]: cannot include `lib`: it is a folder
        missing.pas:3:1: error[missing-include]: cannot find the include file `none`
        missing.pas:4:23: error[type-mismatch]: an integer is needed here, but this is a character
        self.pas:1:7: error[missing-include]: `self.pas` includes itself, directly or through other files
        value.pas:1:11: error[missing-include]: cannot find the include file `none`
        w7.inc:1:262203: error[missing-include]: include files and macros reach the limit of 32 MiB of text here
    "#]],
    );
}

#[test]
fn the_sandbox_includes_only_from_the_programs_folder() {
    let folder = folder(&[
        ("app/inside.pas", "begin {$I a} end."),
        ("app/A.inc", "write(1)"),
        ("app/outside.pas", "begin {$I ../b.inc} end."),
        ("b.inc", "write(2)"),
    ]);
    assert_eq!(folder.run(&["run", "--sandbox", "app/inside.pas"]).success(), "1");
    let refused = folder.run(&["run", "--sandbox", "app/outside.pas"]);
    assert!(refused.stderr.contains("outside the sandbox"), "{}", refused.stderr);
}

#[test]
fn an_include_file_without_an_includer_has_no_errors() {
    let folder = folder(&[("a.inc", "x:=y;\nif x then p"), ("b.inc", "a = 1;  b = 2;")]);
    folder.run(&["check", "a.inc", "b.inc"]).success();
    folder.run(&["fmt", "a.inc", "b.inc"]).success();
    assert_eq!(read(&folder, "a.inc"), "  x := y;\n  if x then\n    p\n");
    assert_eq!(read(&folder, "b.inc"), "a = 1;  b = 2;");
}

#[test]
fn an_include_file_is_read_through_a_unit_in_another_folder() {
    let unit = "unit tools; interface const Top = 2; function top2: byte; {$I ../inc/rest.inc}";
    let rest = "implementation\nfunction top2: byte; begin top2 := Top * 2 end;\nend.";
    let files = [
        ("src/main.lpr", "uses tools; begin write(top2) end."),
        ("src/tools.pp", unit),
        ("inc/rest.inc", rest),
    ];
    assert_eq!(printed(&files), "4");
    let wrong = folder(&files).with("inc/rest.inc", rest.replace("* 2", "* Two"));
    check(
        &wrong,
        &["inc/rest.inc"],
        expect![[r#"
        inc/rest.inc:2:42: error[undeclared-name]: `Two` is not declared
    "#]],
    );
}

#[test]
fn fmt_changes_only_the_file_that_is_named() {
    let main = "program main;{$macro on}{$define one:=1}\nconst\n{$I consts}\n\n{$I tools}\n\nbegin
{$if a>one}\n  odd   text\n{$else}\nfail(one+one);{$endif}\n{$I none}\nwrite({$I %LINE%},b)end.";
    let (consts, tools) = ("a=1;\r\nb=2;", "procedure fail(n:integer);begin\n{$I body}\nend;");
    let folder = folder(&[
        ("main.pas", main),
        ("consts.inc", consts),
        ("tools.inc", tools),
        ("body.inc", "halt(n)"),
    ]);
    folder.run(&["fmt", "main.pas"]).success();
    assert_eq!([read(&folder, "consts.inc"), read(&folder, "tools.inc")], [consts, tools]);
    expect![[r#"
        program main; {$macro on} {$define one:=1}
        const
          {$I consts}

        {$I tools}

        begin
          {$if a>one}
          odd   text
        {$else}
          fail(one + one); {$endif}
          {$I none}
          write({$I %LINE%}, b)
        end.
    "#]]
    .assert_eq(&read(&folder, "main.pas"));

    folder.run(&["fmt", "consts.inc", "tools.inc"]).success();
    assert_eq!(read(&folder, "consts.inc"), "  a = 1;\r\n  b = 2;\r\n");
    expect![[r#"
        procedure fail(n: integer);
        begin
          {$I body}
        end;
    "#]]
    .assert_eq(&read(&folder, "tools.inc"));
    folder.run(&["fmt", "--check", "main.pas", "consts.inc", "tools.inc"]).success();
}

#[test]
fn a_fix_changes_only_the_file_that_is_named() {
    let line = "  writeln; // blockscope: ignore[unreachable-code]\n";
    let main = format!("begin\n{{$I a}}\n{line}end.\n");
    let folder = folder(&[("main.pas", &main), ("a.inc", line)]);
    folder.run(&["check", "--fix", "main.pas"]).success();
    assert_eq!(read(&folder, "main.pas"), "begin\n{$I a}\n  writeln;\nend.\n");
    assert_eq!(read(&folder, "a.inc"), line);
    folder.run(&["check", "--fix", "a.inc"]).success();
    assert_eq!(read(&folder, "a.inc"), "  writeln;\n");
}
