program untyped;
{$mode objfpc}{$H+}
type
  TBytes = array[0..65535] of byte;
  TEntry = record id: byte; weight: double; name: string[7]; flags: set of 0..9; size: single end;
  TNamed = record name: string; numbers: array of integer end;
var
  stream: array of byte;
  position, i, n: integer;
  e, f: TEntry;
  named: array[0..2] of TNamed;
  s, t: string;
  short: string[10];
  len: byte absolute short;
  words: array[0..3] of word;
  sieve: array of boolean;
  halves: packed record low, high: word end absolute n;
  x: double; ch: char;

procedure Put(const buffer; count: integer);
begin
  SetLength(stream, length(stream) + count);
  Move(buffer, stream[length(stream) - count], count)
end;

procedure Take(out buffer; count: integer);
begin Move(stream[position], buffer, count); inc(position, count) end;

procedure Exchange(var a, b; size: integer);
var i: integer; t: byte;
begin
  for i := 0 to size - 1 do
  begin t := TBytes(a)[i]; TBytes(a)[i] := TBytes(b)[i]; TBytes(b)[i] := t end
end;

procedure Dump(const x; size: integer);
var bytes: TBytes absolute x; i: integer;
begin for i := 0 to size - 1 do write(bytes[i], ' '); writeln end;

function Sum(const x; size: integer): integer;
var p: PByte;
begin
  p := @x; Result := 0;
  while size > 0 do begin inc(Result, p^); inc(p); dec(size) end
end;

procedure Twice(var x); begin integer(x) := 2 * integer(x) end;

begin
  FillChar(e, SizeOf(e), 0);
  e.id := 7; e.weight := 2.5; e.name := 'tulip'; e.flags := [1, 9]; e.size := -0.75;
  n := -2; s := 'hello';
  Put(n, SizeOf(n)); Put(e, SizeOf(e)); Put(s[1], length(s)); Put('ab', 2);
  Dump(stream[0], length(stream));
  position := 0; Take(i, 4); Take(f, SizeOf(f));
  SetLength(t, 7); s := t; Take(t[1], 7);
  writeln(i, ' ', f.id, ' ', f.weight:0:2, ' ', f.name, ' ', 9 in f.flags, ' ', f.size:0:2, ' ', t, ' ', s = t);
  position := 0; SetLength(t, 1); Take(pointer(t)^, 1); writeln(ord(t[1]));
  f.name := 'rose'; f.size := 1e10; Exchange(e, f, SizeOf(e));
  writeln(e.name, ' ', f.name, ' ', e.size:0:0, ' ', f.size:0:2);
  writeln(CompareByte(e, e, SizeOf(e)), ' ', CompareByte(e.name[1], f.name[1], 2) < 0);
  n := $01020304; writeln(Sum(n, 4), ' ', halves.high); halves.low := 0; Twice(n); writeln(n);
  FillChar(short, SizeOf(short), '*'); len := 3; writeln(short, ' ', length(short));
  Move(short[1], short[2], 1); FillChar(short[1], 2, '-'); writeln(short);
  FillWord(words, 4, 258); FillChar(words[1], 3, 255); Dump(words, 8);
  Move(words[0], words[1], 6); Dump(words, 8);
  SetLength(sieve, 4); FillChar(sieve[1], 2, true); writeln(sieve[0], sieve[1], sieve[2], sieve[3]);
  for i := 0 to 1 do begin named[i].name := 'n' + chr(48 + i); SetLength(named[i].numbers, i) end;
  Move(named[0], named[1], 2 * SizeOf(TNamed)); FillChar(named[0], SizeOf(TNamed), 0);
  writeln('<', named[0].name, '> ', named[1].name, ' ', named[2].name, length(named[2].numbers));
  x := 1; writeln(int64(x)); ch := 'a'; inc(byte(ch)); writeln(ch)
end.

// stdout: "254 255 255 255 7 0 0 0 0 0 0 0 0 0 0 0 0 0 4 64 5 116 117 108 105 112 0 0 2 2 0 0 0 0 64 191 104 101 108 108 111 97 98 \n"
// stdout: -2 7 2.50 tulip TRUE -0.75 helloab FALSE
// stdout: 254
// stdout: rose tulip 10000000000 -0.75
// stdout: 0 TRUE
// stdout: 10 258
// stdout: 33816576
// stdout: *** 3
// stdout: --*
// stdout: "2 1 255 255 255 1 2 1 \n"
// stdout: "2 1 2 1 255 255 255 1 \n"
// stdout: FALSETRUETRUEFALSE
// stdout: <> n0 n11
// stdout: 4607182418800017408
// stdout: b
