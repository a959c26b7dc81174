//! `blockscope test`.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::Folder;
use crate::{see, utf16};

const SUM: &str = "var a, b: integer; begin read(a, b); writeln(a + b) end.";

/// Submissions for one exercise, which fail in different ways.
fn class() -> Folder {
    Folder::new()
        .with("cases/9.in", "1 2")
        .with("cases/9.out", "3\n")
        .with("cases/10.in", "5 0")
        .with("cases/10.out", "5\r\n")
        .with("class/ann/sum.pas", "uses tools; begin {$I body.pas} end.")
        .with("class/ann/body.pas", "read(a, b); writeln(a + b)")
        .with("class/ann/tools.pas", "unit tools; interface var a, b: integer; implementation end.")
        .with("class/bob/sum.pas", SUM.replace('+', "-"))
        .with("class/cem/sum.pas", SUM.replace("a + b", "a div b + 3"))
        .with("class/dua/sum.pas", SUM.replace("a + b", "a + c"))
        .with("class/eva/sum.pas", SUM)
        .with("class/eva/blockscope.toml", "exclude = ['*']\nstrict = 1")
        .with("class/eva/.ignore", "*")
        .with(
            "class/fay/sum.alg",
            "begin integer a, b; ininteger(0, a); ininteger(0, b); print(a + b) end",
        )
        .with("class/fay/tools.alg", "procedure p; ;")
        .with("class/gus/sum.pas", "")
}

fn json_of(folder: &Folder, flags: &[&str]) -> Value {
    let outcome = folder.run(&[&["test", "--format=json"], flags].concat());
    serde_json::from_str(&outcome.stdout).expect(&outcome.stderr)
}

/// The result of a program that has one case.
fn case(program: &str, expected: impl AsRef<[u8]>, flags: &[&str]) -> Value {
    let folder = Folder::new().with("a.pas", program).with("a.out", expected);
    json_of(&folder, flags)["programs"][0]["cases"][0].take()
}

/// The result of a program that prints `text`.
fn printing(text: &str, expected: impl AsRef<[u8]>, flags: &[&str]) -> Value {
    let lines = text.split('\n').map(|line| format!("write('{line}')"));
    let program = format!("begin {} end.", Vec::from_iter(lines).join("; writeln;\n"));
    case(&program, expected, flags)
}

#[test]
fn one_set_of_cases_is_applied_to_every_submission() {
    see(
        class().run(&["test", "class", "--cases", "cases"]),
        expect![[r#"
            PASS class/ann/sum.pas: 2 cases
            FAIL class/bob/sum.pas: passed 1 of 2 cases
              case 9: wrong output: the first difference is in line 1, column 1
                - expected, + printed
                -    1 │ 3
                +    1 │ -1

            FAIL class/cem/sum.pas: passed 1 of 2 cases
              case 10: run-time error
                error: division by zero: 5 div 0
                 --> class/cem/sum.pas:1:46
                  |
                1 | var a, b: integer; begin read(a, b); writeln(a div b + 3) end.
                  |                                              ^^^^^^^

                Call stack, newest first; `in` names each frame's static link:
                  #1 program  at class/cem/sum.pas:1

            FAIL class/dua/sum.pas: passed 0 of 2 cases
              cases 9, 10: does not compile
                error[undeclared-name]: `c` is not declared
                 --> class/dua/sum.pas:1:50
                  |
                1 | var a, b: integer; begin read(a, b); writeln(a + c) end.
                  |                                                  ^

            FAIL class/eva/sum.pas: passed 0 of 2 cases
              cases 9, 10: cannot be run
                error: expected true or false, but found a TOML integer
                 --> class/eva/blockscope.toml:2:10
                  |
                2 | strict = 1
                  |          ^

            FAIL class/fay/sum.alg: passed 0 of 2 cases
              case 9: wrong output: the first difference is in line 1, column 2
                - expected, + printed
                -    1 │ 3
                +    1 │ 3  (no line end)
                Only trailing white space differs. `--ignore-trailing-whitespace` allows that.

              case 10: wrong output: the first difference is in line 1, column 2
                - expected, + printed
                -    1 │ 5
                +    1 │ 5  (no line end)
                Only trailing white space differs. `--ignore-trailing-whitespace` allows that.

            FAIL class/gus/sum.pas: passed 0 of 2 cases
              cases 9, 10: does not compile
                error[syntax-error]: expected `begin`, found nothing
                 --> class/gus/sum.pas:1:1
                  |
                1 |
                  | ^

            Tested 7 programs: 1 passed, 6 failed. 3 other files are not programs.
            --- status 1
        "#]],
    );
}

#[test]
fn a_program_has_the_cases_that_are_named_after_it() {
    let folder = Folder::new()
        .with("sum.pas", SUM)
        .with("sum.in", "1 1")
        .with("sum.out", "2\n")
        .with("sum.big.in", "500 500")
        .with("sum.big.out", "1000\n")
        .with("sum.v2.pas", "begin write(ParamStr(1), eof) end.")
        .with("sum.v2.out", "xTRUE")
        .with("untested.pas", SUM)
        .with("tools.pas", "unit tools; interface implementation end.")
        .with("old/sum.pas", SUM)
        .with("old/sum.in", "");
    see(
        folder.run(&["test", "--exclude=old", "--", "x"]),
        expect![[r#"
            PASS sum.pas: 2 cases
            PASS sum.v2.pas: 1 case
            SKIP untested.pas: it has no expected output

            Tested 2 programs: 2 passed, 0 failed. Skipped 1 program. 1 other file is not a program.
            --- status 0
        "#]],
    );
    see(
        folder.run(&["test", "old", "sum.pas", "absent.pas"]),
        expect![[r#"
        FAIL old/sum.pas: passed 0 of 1 case
          case sum: cannot be run: cannot read `old/sum.out`: there is no such file

        PASS sum.pas: 2 cases

        Tested 2 programs: 1 passed, 1 failed.
        --- status 2
        error: cannot read `absent.pas`: there is no such file
    "#]],
    );
    see(
        folder.run(&["test", "untested.pas"]),
        expect![[r#"
        --- status 2
        error: found no program with an expected output in `untested.pas`
         |
         = help: put NAME.out and NAME.in beside the program, or give `--cases FOLDER`
    "#]],
    );
    see(
        folder.run(&["test", "--cases=absent"]),
        expect![[r#"
        --- status 2
        error: cannot read `absent`: there is no such file
    "#]],
    );
}

#[test]
fn a_difference_is_shown_with_the_lines_around_it() {
    let long = "x".repeat(300);
    let numbers =
        |range: std::ops::Range<u32>| String::from_iter(range.map(|it| format!("{it}\n")));
    let pairs = [
        ("1\n2\n3\n4\nfive\n6\n7\n8\n9\n10\n11\n".to_owned(), numbers(1..13)),
        ("a \tb \n".into(), "a \tb".into()),
        (String::new(), "a\n".into()),
        ("a\n\n".into(), "a\n".into()),
        (format!("{}a\n", &long[..200]), format!("{}b{long}\n", &long[..200])),
        (numbers(100..140), numbers(0..40)),
    ];
    let shown = pairs.map(|(printed, expected)| {
        let result = printing(&printed, expected, &[]);
        format!(
            "{}\n{}\n",
            result["message"].as_str().unwrap(),
            result["details"].as_str().unwrap()
        )
    });
    expect![[r#"
        the first difference is in line 5, column 1
        - expected, + printed
             3 │ 3
             4 │ 4
        -    5 │ 5
        +    5 │ five
             6 │ 6
             7 │ 7
              …
            10 │ 10
            11 │ 11
        -   12 │ 12

        the first difference is in line 1, column 5
        - expected, + printed
        -    1 │ a →b  (no line end)
        +    1 │ a →b·
        Only trailing white space differs. `--ignore-trailing-whitespace` allows that.

        the program printed nothing
        - expected, + printed
        -    1 │ a

        the output should end before line 2
        - expected, + printed
             1 │ a
        +    2 │
        Only trailing white space differs. `--ignore-trailing-whitespace` allows that.

        the first difference is in line 1, column 201
        - expected, + printed
        -    1 │ …xxxxxxxxxxxxxxxxxxxxxxxxxbxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx…
        +    1 │ …xxxxxxxxxxxxxxxxxxxxxxxxxa

        the first difference is in line 1, column 1
        - expected, + printed
        -    1 │ 0
        -    2 │ 1
        -    3 │ 2
        -    4 │ 3
        -    5 │ 4
        -    6 │ 5
              …
        +    1 │ 100
        +    2 │ 101
        +    3 │ 102
        +    4 │ 103
        +    5 │ 104
        +    6 │ 105
              …
    "#]].assert_eq(&shown.join("\n"));
}

#[test]
fn trailing_white_space_is_ignored_only_on_request() {
    let status = |printed, flags| printing(printed, "a b\n\nc\n", flags)["status"].take();
    for printed in ["a b \n\t\nc\n", "a b\n\nc", "a b\n\nc\n\n \n"] {
        assert_eq!(status(printed, &[]), "wrong-output");
        assert_eq!(status(printed, &["--ignore-trailing-whitespace"]), "passed");
    }
    for printed in [" a b\n\nc\n", "a  b\n\nc\n", "a b\nc\n"] {
        assert_eq!(status(printed, &["--ignore-trailing-whitespace"]), "wrong-output");
    }
}

#[test]
fn an_expected_output_may_be_saved_in_any_encoding() {
    for expected in ["\u{FEFF}größer\r\n".into(), utf16("größer\r\n"), b"gr\xF6\xDFer\n".to_vec()]
    {
        assert_eq!(printing("größer\n", &expected, &[])["status"], "passed");
        assert_eq!(printing("grösser\n", &expected, &[])["status"], "wrong-output");
    }
    let folder = Folder::new().with("a.pas", b"begin write('\xA4') end.").with("a.out", b"\xA4");
    folder.with("blockscope.toml", "encoding = 'cp866'").run(&["test"]).success();
}

#[test]
fn a_difference_says_if_the_encoding_of_the_source_is_doubtful() {
    let folder = Folder::new().with("a.pas", b"begin write('\xA4') end.").with("a.out", "?");
    let report = folder.run(&["test"]).stdout;
    assert!(report.contains("guessed that `a.pas` is in"), "{report}");
}

#[test]
fn a_run_that_does_not_end_is_stopped_at_its_place() {
    let endless = case("begin write('so far');\nrepeat until false end.", "", &["--time-limit=1"]);
    assert_eq!((&endless["status"], &endless["stdout"]), (&json!("time-limit"), &json!("so far")));
    assert_eq!(endless["location"]["line"], 2);
    let flood = case("begin\nrepeat write('':60000) until false end.", "", &["--time-limit=600"]);
    assert_eq!((&flood["status"], &flood["location"]["line"]), (&json!("output-limit"), &json!(2)));
}

#[test]
fn a_program_reads_its_own_data_but_not_the_expected_output() {
    let copy = |name| {
        format!(
            "var f: text; s: string; begin assign(f, '{name}'); reset(f); read(f, s); write(s) end."
        )
    };
    let folder = Folder::new()
        .with("marks.txt", "secret")
        .with("ann/data.txt", "text")
        .with("ann/a.pas", copy("data.txt"))
        .with("ann/a.out", "text")
        .with("ann/b.pas", copy("b.out"))
        .with("ann/b.out", "text")
        .with("ann/c.pas", copy("../marks.txt"))
        .with("ann/c.out", "secret")
        .with("ann/d.pas", "begin write({$I d.out}) end.")
        .with("ann/d.out", "1");
    let programs = json_of(&folder, &[])["programs"].take();
    let messages = [0, 1, 2, 3].map(|at| format!("{}\n", programs[at]["cases"][0]["message"]));
    expect![[r#"
        null
        "cannot open 'b.out': permission is denied, because the sandbox hides the expected outputs"
        "cannot open '../marks.txt': permission is denied, because it is outside the sandbox"
        "cannot include `d.out`: permission is denied, because the sandbox hides the expected outputs"
    "#]]
    .assert_eq(&messages.concat());
}

#[cfg(unix)]
#[test]
fn a_submissions_case_cannot_be_a_link_to_another_folder() {
    for name in ["ann/a.in", "ann/a.out"] {
        let folder = Folder::new()
            .with("marks.txt", "secret")
            .with("ann/a.pas", "var s: string; begin read(s); write(s) end.")
            .with("ann/a.out", "");
        _ = std::fs::remove_file(folder.path().join(name));
        std::os::unix::fs::symlink("../marks.txt", folder.path().join(name)).unwrap();
        let outcome = folder.run(&["test"]);
        assert!(
            outcome.status == 1 && outcome.stdout.contains("outside the sandbox"),
            "{outcome:?}"
        );
    }
}

#[test]
fn json_has_every_case() {
    let program = "begin write('a'); writeln(stderr, '\"Loaded\"'); halt(3) end.";
    let folder = Folder::new().with("a.pas", program).with("a.out", "a").with("a.2.out", "b");
    let mut report = json_of(&folder, &[]);
    for case in report["programs"][0]["cases"].as_array_mut().unwrap() {
        assert!(case["seconds"].take().is_f64());
    }
    expect![[r#"
        {
          "libraries": [],
          "programs": [
            {
              "cases": [
                {
                  "details": null,
                  "exitStatus": 3,
                  "location": null,
                  "message": null,
                  "name": "a",
                  "seconds": null,
                  "status": "passed",
                  "stderr": "\"Loaded\"\n",
                  "stdout": "a"
                },
                {
                  "details": "- expected, + printed\n-    1 │ b  (no line end)\n+    1 │ a  (no line end)",
                  "exitStatus": 3,
                  "location": null,
                  "message": "the first difference is in line 1, column 1",
                  "name": "a.2",
                  "seconds": null,
                  "status": "wrong-output",
                  "stderr": "\"Loaded\"\n",
                  "stdout": "a"
                }
              ],
              "file": "a.pas",
              "passedCases": 1,
              "status": "failed"
            }
          ],
          "summary": {
            "failed": 1,
            "passed": 0,
            "skipped": 0
          },
          "version": 1
        }"#]].assert_eq(&format!("{report:#}"));
}

#[test]
fn junit_is_valid_xml_whatever_a_program_prints() {
    let folder =
        class().with("class/h&m/sum.pas", "begin write('</failure>]]>&', #0, #27, #255) end.");
    let outcome = folder.run(&["test", "class", "--cases=cases", "--format=junit", "--jobs=1"]);
    assert_eq!(outcome.status, 1);
    let document = roxmltree::Document::parse(&outcome.stdout).unwrap();
    let count = |name| document.descendants().filter(|it| it.has_tag_name(name)).count();
    let root = document.root_element();
    for (attribute, element, expected) in
        [("tests", "testcase", 16), ("failures", "failure", 10), ("errors", "error", 2)]
    {
        assert_eq!(
            (root.attribute(attribute).unwrap().parse(), count(element)),
            (Ok(expected), expected)
        );
    }
    let printed = document.descendants().rfind(|it| it.has_tag_name("system-out")).unwrap();
    assert_eq!(printed.text(), Some("</failure>]]>&\u{FFFD}\u{FFFD}\u{FFFD}"));
}
