//! Debugging the routines of generics.

use crate::client::Client;

const PROGRAM: &str = "{$mode delphi}
type TBox<T> = class
  Value: T;
  procedure Put(x: T);
end;
procedure TBox<T>.Put(x: T);
begin
  Value := x
end;
var number: TBox<integer>; letter: TBox<char>;
begin
  number := TBox<integer>.Create; letter := TBox<char>.Create;
  number.Put(4);
  letter.Put('c');
  writeln(number.Value)
end.";

#[test]
fn a_breakpoint_stops_in_each_specialization() {
    let mut client = Client::with_program("main.pas", PROGRAM);
    client.break_at(&["Value := x"]);
    client.start();
    let stops = client.each_stop(|it| format!("{} {}", it.top()["name"], it.watch("x")));
    assert!(stops[0].contains("TBox<integer>.Put") && stops[0].ends_with(" 4"), "{stops:?}");
    assert!(stops[1].contains("TBox<char>.Put") && stops[1].ends_with(" 'c'"), "{stops:?}");
}

#[test]
fn a_watch_reads_a_member_of_a_specialization() {
    let mut client = Client::with_program("main.pas", PROGRAM).stopped_at("writeln");
    assert_eq!(client.watch("number.Value + 1"), "5");
}
