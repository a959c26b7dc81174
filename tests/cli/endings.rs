//! The file endings that Pascal shares with other languages.

use crate::support::Folder;
use crate::{CLEAN, utf16};

/// Whether a search of a folder takes a file.
fn is_found(name: &str, text: impl AsRef<[u8]>) -> bool {
    !Folder::new().with(name, text).run(&["check"]).stderr.contains("found no source file")
}

#[test]
fn a_named_file_is_pascal_unless_a_setting_says_otherwise() {
    for name in ["a.pp", "a.lpr", "a.DPR", "a.p", "a.inc"] {
        let folder = Folder::new().with(name, "begin write(7 div 2) end.");
        assert_eq!(folder.run(&["run", name]).success(), "3");
    }
    let folder = Folder::new().with("a.p", CLEAN).with("blockscope.toml", "language = 'algol60'");
    assert_eq!(folder.run(&["run", "a.p"]).success(), "1 ");
    assert_eq!(folder.with("b.pp", "begin end.").with("c.alg", CLEAN).run(&["check"]).status, 0);
}

#[test]
fn a_search_takes_programs_and_units() {
    for (name, text) in [
        ("a.pp", "{ A { nested } licence }\n{$mode objfpc} // note\nUNIT My.Tools; interface"),
        ("a.pp", "{ An open { brace } program a; begin end."),
        ("a.pp", "{$ifdef other} unit b; {$else} unit a; {$endif}"),
        ("a.lpr", "program a\nbegin writeln(1) end."),
        ("a.dpr", "library a; begin"),
        ("a.p", "(* old *) program a(output); begin end."),
        ("a.p", "var n: integer; begin n := 1 end."),
        ("A.PP", "uses crt; begin end."),
        ("a.inc", "program a; begin end."),
    ] {
        assert!(is_found(name, text), "{text}");
    }
    assert!(is_found("a.pp", utf16("program a; begin end.")));
    assert!(is_found("a.pp", b"{ \xC9\xCD\xBB } program a; begin end."));
}

#[test]
fn a_search_leaves_other_languages_and_fragments() {
    for (name, text) in [
        ("a.pp", "# program a;\nclass web { package { 'nginx': ensure => installed } }"),
        ("a.pp", "function web::port(String $s) { 80 } # begin to end."),
        ("a.pp", "type Port = Integer[1, 65535]"),
        ("a.inc", "<?php function f() { return 1; }"),
        ("a.inc", "; program a;\n%macro begin 0\n%endmacro"),
        ("a.inc", "// scene\n#declare Red = rgb <1, 0, 0>;"),
        ("a.inc", "procedure p; begin writeln('end.') end;"),
        ("a.inc", "const n = 1; { the end. }"),
        ("a.p", "{shared.i}\nDEFINE VARIABLE n AS INTEGER.\nDO: END."),
        ("a.p", "PROCEDURE greet: MESSAGE \"begin\". END."),
        ("a.p", "FUNCTION f RETURNS INTEGER (): RETURN 1. END."),
        ("a.p", "\0\u{1}\u{2}\u{3}"),
        ("a.lpr", "<?xml version=\"1.0\"?>"),
        ("a.pp", ""),
    ] {
        assert!(!is_found(name, text), "{text}");
    }
}

#[test]
fn test_finds_programs_with_a_shared_ending() {
    let folder = Folder::new()
        .with("a.pp", "program a; begin write(1) end.")
        .with("a.out", "2")
        .with("puppet.pp", "class web {}")
        .with("puppet.out", "");
    let outcome = folder.run(&["test"]);
    assert_eq!(outcome.status, 1);
    assert!(outcome.stdout.contains("a.pp") && !outcome.stdout.contains("puppet.pp"));
}

#[test]
fn an_include_file_is_checked_through_a_program_with_a_shared_ending() {
    let folder = Folder::new()
        .with("a.lpr", "program a; var n: integer; begin {$I b.inc} end.")
        .with("b.inc", "n := 1; write(n, m)");
    for path in [".", "b.inc"] {
        let stdout = folder.run(&["check", "--format=concise", path]).stdout;
        assert_eq!(stdout, "b.inc:1:18: error[undeclared-name]: `m` is not declared\n");
    }
}
