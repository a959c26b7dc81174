//! After a change in the past, files get back what they held.

use std::collections::BTreeMap;
use std::fs;

use serde_json::json;

use crate::client::Client;
use crate::support::files_in;

/// Changes files in every way, with one change on each line.
const PASCAL: &str = "uses sysutils; var t: text; f: file of byte; n: integer;
begin
  assign(t, 'log.txt'); append(t); write(t, 'one'); flush(t);
  write(t, 'two'); close(t);
  assign(t, 'old.txt'); rewrite(t); write(t, 'new'); close(t);
  erase(t);
  rewrite(t); write(t, 'again'); close(t);
  assign(t, 'made.txt'); rewrite(t); write(t, 'made'); close(t);
  assign(t, 'from.txt'); rename(t, 'to.txt');
  assign(f, 'typed.dat'); reset(f); seek(f, 1); write(f, 33); close(f);
  reset(f); seek(f, 3); truncate(f); close(f);
  DeleteFile('gone.txt');
  assign(t, 'sub/../log.txt'); rewrite(t); close(t);
  n := 0 { stop }
end.";
const ALGOL: &str = "begin integer n;
  outinteger(2, 1);
  outinteger(2, 2);
  outinteger(3, 3);
  ininteger(2, n); outinteger(2, 4);
  n := 0; comment stop;
end";

fn start(name: &str, program: &str) -> Client {
    let mut client = Client::with_program(name, program);
    for name in ["log.txt", "old.txt", "from.txt", "to.txt", "typed.dat", "gone.txt", "FILE_2"] {
        client.write_file(name, &format!("this is {name}"));
    }
    fs::create_dir(client.path("sub")).unwrap();
    client.break_at(&["stop"]);
    client.stopped_on_entry()
}

fn disk(client: &Client) -> BTreeMap<String, String> {
    let files = files_in(client.program.parent().unwrap()).into_iter();
    files.map(|it| (it.display().to_string(), fs::read_to_string(it).unwrap())).collect()
}

fn change_a_variable(client: &mut Client) {
    let answer = client.console(":set n := 5");
    assert!(!answer.contains("could not"), "{answer}");
}

#[test]
fn at_every_statement_the_disk_goes_back_to_what_it_was() {
    for (name, program) in [("test.pas", PASCAL), ("test.alg", ALGOL)] {
        let mut client = start(name, program);
        let (last_line, mut states) = (client.find("stop").0, Vec::new());
        while client.top()["line"] != last_line {
            states.push(disk(&client));
            client.go("next");
        }
        let at_end = disk(&client);
        assert_ne!(at_end, states[0]);
        for (back, state) in states.iter().rev().enumerate() {
            client.walk(&vec!["stepBack"; back + 1]);
            change_a_variable(&mut client);
            assert_eq!(disk(&client), *state, "{}", client.place());
            client.go("continue");
            assert_eq!(disk(&client), at_end);
        }
    }
}

#[test]
fn a_file_that_the_program_only_read_keeps_the_users_edit() {
    let program = "var t: text; n: integer; begin assign(t, 'log.txt'); reset(t);
        writeln;
        n := 0 { stop } end.";
    let mut client = start("test.pas", program);
    client.walk(&["continue", "stepBack"]);
    let path = client.write_file("log.txt", "edited");
    change_a_variable(&mut client);
    assert_eq!(fs::read_to_string(path).unwrap(), "edited");
}

#[test]
fn in_the_sandbox_the_files_in_memory_go_back() {
    let program = "var t: text; n: integer; s: string; begin assign(t, 'log.txt');
        append(t); write(t, n); close(t); reset(t); read(t, s); close(t); erase(t);
        write(s) { stop } end.";
    let mut client = Client::with_program("test.pas", program);
    client.write_file("log.txt", "log ");
    client.break_at(&["stop"]);
    client.start_with(json!({"sandbox": true}));
    client.stopped();
    client.go("reverseContinue");
    change_a_variable(&mut client);
    client.go("continue");
    assert_eq!(client.watch("s"), "'log 5'");
}

#[cfg(unix)]
#[test]
fn an_erased_file_comes_back_with_its_permissions_and_a_link_as_a_link() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let mut client = start("test.pas", PASCAL);
    let [private, link] = ["old.txt", "gone.txt"].map(|it| client.path(it));
    fs::set_permissions(&private, fs::Permissions::from_mode(0o600)).unwrap();
    fs::remove_file(&link).and_then(|()| symlink("FILE_2", &link)).unwrap();
    let before = disk(&client);
    client.walk(&["continue", "reverseContinue"]);
    change_a_variable(&mut client);
    assert_eq!(disk(&client), before);
    assert_eq!(private.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert!(link.is_symlink());
}
