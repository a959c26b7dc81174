//! The program's standard input and output.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::client::Client;

const SUM: &str = "
begin integer a, b;
  outstring (1, \"numbers? \");
  ininteger (0, a); ininteger (0, b);
  outinteger (1, a + b)
end";

#[test]
fn input_comes_from_the_launch_arguments() {
    for arguments in [json!({"input": "1 2"}), json!({"inputFile": "numbers.txt"})] {
        let mut client = Client::algol(SUM);
        client.write_file("numbers.txt", "1\n2\n");
        client.start_with(arguments);
        assert_eq!((client.ended(), client.output("stdout")), (0, "numbers? 3 ".to_owned()));
    }
}

#[test]
fn a_program_that_waits_says_so_and_takes_lines_from_the_console() {
    let mut client = Client::algol(SUM);
    client.start();
    client.wait_for_output("console", "waiting for input");
    assert_eq!(client.output("stdout"), "numbers? ");
    client.console("40");
    client.resume("pause");
    assert_eq!(client.stopped()["reason"], "pause");
    assert_eq!(client.console("a + 1"), "41");
    client.console(":input 2");
    client.resume("continue");
    assert_eq!((client.ended(), client.output("stdout")), (0, "numbers? 42 ".to_owned()));
}

#[test]
fn input_can_be_ended() {
    let mut client = Client::algol(SUM);
    client.start();
    client.wait_for_output("console", "waiting for input");
    client.console(":eof");
    assert_eq!(client.stopped()["reason"], "exception");
}

fn asking_for_a_terminal() -> (Client, Value) {
    let mut client = Client::spawn();
    let program = client.write_file("sum.alg", SUM);
    client
        .request("initialize", json!({"adapterID": "test", "supportsRunInTerminalRequest": true}));
    client.request("launch", json!({"program": program, "console": "integratedTerminal"}));
    client.request("configurationDone", Value::Null);
    let request = client.take(|message| message["command"] == "runInTerminal");
    (client, request)
}

#[test]
fn the_editors_terminal_carries_input_and_output() {
    let (mut client, mut request) = asking_for_a_terminal();
    let command: Vec<String> = serde_json::from_value(request["arguments"]["args"].take()).unwrap();
    let mut relay = Command::new(&command[0]);
    let mut relay =
        relay.args(&command[1..]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut keyboard = relay.stdin.take().unwrap();
    keyboard.write_all(b"20 22\n").unwrap();
    assert_eq!(client.ended(), 0);
    let screen = relay.wait_with_output().unwrap();
    assert_eq!((screen.stdout, screen.status.code()), (b"numbers? 42 ".to_vec(), Some(0)));
    assert_eq!(client.output("stdout"), "");
}

#[test]
fn without_a_terminal_the_console_serves() {
    let (mut client, request) = asking_for_a_terminal();
    let refusal = json!({
        "seq": 99, "type": "response", "request_seq": request["seq"], "command": "runInTerminal",
        "success": false, "message": "no shell",
    });
    client.send_raw(&refusal.to_string());
    client.wait_for_output("console", "waiting for input");
    assert!(client.output("console").contains("no shell"));
}
