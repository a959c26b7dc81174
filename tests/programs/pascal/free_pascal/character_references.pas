{$mode objfpc}{$H+}
type Entry = record short: string[8]; long: string end;
var s, t: string; e: Entry; list: array of string; short: string[8];

procedure Swap(var a, b: char); var c: char; begin c := a; a := b; b := c end;
procedure Twice(var a, b: char); begin inc(a); inc(b); writeln(a, b) end;
procedure PassOn(var c: char); begin Twice(c, c) end;
procedure Put(out c: char; value: char); begin c := value end;
procedure Copied(var c: char); begin t := s; c := '!' end;
procedure Replaced(var c: char); begin short := 'other'; writeln(c); c := '?' end;
function Next(var c: char): char; begin inc(c); Result := c end;

begin
  s := 'hello'; t := s;
  Swap(s[1], s[5]); writeln(s, ' ', t);
  PassOn(s[2]); writeln(s);
  e.short := 'abc'; e.long := s; Swap(e.short[1], e.long[1]); writeln(e.short, ' ', e.long, ' ', s);
  SetLength(list, 2); list[1] := 'xy'; list[0] := list[1];
  Swap(list[1][1], list[1][2]); writeln(list[0], list[1]);
  Copied(s[1]); writeln(s, ' ', t);
  short := 'ab'; Put(short[3], 'c'); writeln(short); Put(short[0], #3); writeln(short);
  Replaced(short[2]); writeln(short);
  s := 'a'; writeln(Next(s[1]), Next(s[1]), s)
end.

// stdout: oellh hello
// stdout: gg
// stdout: ogllh
// stdout: obc agllh ogllh
// stdout: xyyx
// stdout: !gllh !gllh
// stdout: ab
// stdout: abc
// stdout: t
// stdout: o?her
// stdout: bcc
