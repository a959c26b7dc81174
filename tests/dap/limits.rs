//! The launch arguments `args`, `sandbox` and `timeLimit`.

use serde_json::json;

use crate::client::Client;

#[test]
fn args_is_a_list_or_a_command_line() {
    let program =
        "var i: integer; begin for i := 1 to ParamCount do write('[', ParamStr(i), ']') end.";
    for args in [json!(["a b", 7, ""]), json!(r#" "a b"  7 """#)] {
        let mut client = Client::with_program("test.pas", program);
        client.start_with(json!({"args": args}));
        assert_eq!((client.ended(), client.output("stdout")), (0, "[a b][7][]".to_owned()));
    }
}

#[test]
fn a_wrong_value_is_refused() {
    for (key, value) in [("args", json!([{}])), ("sandbox", json!("yes")), ("timeLimit", json!(-1))]
    {
        let error = Client::algol("begin end").launch(json!({key: value})).unwrap_err();
        assert!(error.starts_with(&format!("The launch argument `{key}` is wrong")), "{error}");
    }
}

#[test]
fn the_sandbox_confines_reads_and_keeps_writes_in_memory() {
    let program = "var f: text; begin
  assign(f, 'marks.txt'); {$I-} erase(f); write(IOResult); {$I+}
  rewrite(f); write(f, 'A+'); close(f)
end.";
    let mut client = Client::algol("");
    std::fs::create_dir(client.path("ann")).unwrap();
    client.program = client.write_file("ann/test.pas", program);
    let marks = client.write_file("marks.txt", "secret");
    client.start_with(json!({"sandbox": true, "cwd": marks.parent()}));
    assert_eq!((client.ended(), client.output("stdout")), (0, "5".to_owned()));
    assert_eq!(std::fs::read_to_string(marks).unwrap(), "secret");
}

#[test]
fn the_time_limit_is_a_run_time_error() {
    for statement in ["repeat until false", "delay(maxint)", "read(n)"] {
        let program =
            format!("uses crt; var n: integer; begin\nn := 1;\n{statement};\nwrite('!') end.");
        let mut client = Client::with_program("test.pas", &program);
        client.start_with(json!({"timeLimit": 1}));
        let stop = client.stopped();
        assert_eq!(stop["text"], "the program did not end within the time limit of 1 second");
        assert_eq!((client.top()["line"].take(), client.watch("n")), (json!(3), "1".to_owned()));
        client.resume("continue");
        assert_eq!((client.ended(), client.output("stdout")), (3, String::new()));
    }
}

#[test]
fn after_the_time_limit_one_can_go_back_and_correct_the_program() {
    let program = "var n: integer; begin\nn := 1;\nwhile n > 0 do;\nwrite('done') end.";
    let mut client = Client::with_program("test.pas", program);
    client.start_with(json!({"timeLimit": 1}));
    client.stopped();
    client.walk(&["reverseContinue", "next"]);
    client.console(":set n := 0");
    client.resume("continue");
    assert_eq!((client.ended(), client.output("stdout")), (0, "done".to_owned()));
}

#[test]
fn without_debugging_the_time_limit_ends_the_run() {
    let mut client = Client::algol("begin outinteger(1, 7); again: goto again end");
    client.start_with(json!({"timeLimit": 1, "noDebug": true}));
    assert_eq!((client.ended(), client.output("stdout")), (3, "7 ".to_owned()));
}
