program pchars;
{$mode objfpc}{$H+}
const
  greeting: PChar = 'hello';
  days: array[0..1] of PChar = ('Mon', 'Tue');
var
  p, q: PChar;
  s, t: string;
  buffer: array[0..15] of char;
  short: string[10];

function Count(p: PChar; wanted: char): integer;
begin
  Result := 0;
  while p^ <> #0 do begin if p^ = wanted then inc(Result); inc(p) end
end;

begin
  p := 'tulip'; writeln(p, ' ', p[1], ' ', p + 2, ' ', length(p), ' ', p:7);
  writeln(greeting, days[1], ' ', Count(greeting, 'l'), Count('a', 'a'), Count('', 'a'));
  s := 'banana'; s := s + '!'; p := PChar(s); q := p;
  while q^ <> '!' do inc(q);
  writeln(q - p, ' ', q > p, ' ', p = 'banana!', ' ', p = q, ' ', ord(q[1]));
  p[0] := 'B'; writeln(s);
  t := s; UniqueString(t); p := @t[3]; p^ := 'N'; writeln(s, ' ', t, ' ', p);
  s := p; writeln(s, ' ', string(p + 1) + '?', ' ', copy(p, 2, 2), ' ', pos('a', p));
  buffer := 'array'; p := buffer; p[5] := 's'; p[6] := #0; writeln(p, ' ', Count(buffer, 'r'));
  short := 'abc'#0; p := @short[1]; p^ := 'A'; writeln(p, length(short));
  s := ''; writeln(PChar(s) = nil, ' ', pointer(s) = nil, ' ', ord(PChar(s)^));
  p := nil; s := p; writeln('<', s, p, '>');
  s := StringOfChar('x', 1); PChar(s)^ := 'y'; writeln(s);
  GetMem(p, 4); p[0] := 'o'; p[1] := 'k'; p[2] := #0; writeln(p); FreeMem(p)
end.

// stdout: tulip u lip 5   tulip
// stdout: helloTue 210
// stdout: 6 TRUE TRUE FALSE 0
// stdout: Banana!
// stdout: Banana! BaNana! Nana!
// stdout: Nana! ana!? an 2
// stdout: arrays 2
// stdout: Abc4
// stdout: FALSE TRUE 0
// stdout: <>
// stdout: y
// stdout: ok
