//! The checked heap.

use expect_test::expect;

use crate::support::Folder;

const START: &str = "var p, q, r: ^integer;\nbegin\n  new(p);\n  q := p;\n  dispose(p);\n";

#[test]
fn a_dangling_pointer_is_caught_even_when_its_memory_is_in_use_again() {
    let outcome = crate::run("default", format!("{START}  new(r);\n  q^ := 1\nend."));
    assert_eq!(outcome.status, 3);
    expect![[r#"
        error: dangling pointer in `q^`: the object made on line 3 and disposed of on line 5 is used
         --> a.pas:7:3
          |
        3 |   new(p);
          |   ------ the object was made here
        4 |   q := p;
        5 |   dispose(p);
          |           - and disposed of here
        6 |   new(r);
        7 |   q^ := 1
          |   ^^

        Call stack, newest first; `in` names each frame's static link:
          #1 program  at a.pas:7
    "#]]
    .assert_eq(&outcome.stderr);
}

#[test]
fn disposing_twice_names_both_places_in_both_dialects() {
    for dialect in ["default", "iso"] {
        let stderr =
            crate::run(dialect, format!("program twice; {START}  dispose(q)\nend.")).stderr;
        assert!(
            stderr.contains("made on line 3") && stderr.contains("disposed of on line 5"),
            "{stderr}"
        );
    }
}

#[test]
fn leaks_are_listed_on_request() {
    let folder = Folder::new().with("a.pas", format!("{START}  new(r)\nend."));
    assert_eq!(folder.run(&["run", "a.pas"]).stderr, "");
    expect![[r#"
        warning: 1 object made here was never disposed of (8 bytes)
         --> a.pas:6:3
          |
        6 |   new(r)
          |   ^^^^^^

    "#]]
    .assert_eq(&folder.run(&["run", "--leaks", "a.pas"]).stderr);
}
