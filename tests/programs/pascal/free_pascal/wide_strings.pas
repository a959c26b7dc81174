program wide;
{$mode objfpc}{$H+}
uses sysutils;
const
  Euro = #$20AC;
  greeting: UnicodeString = 'hello';
type TEntry = record name: WideString; count: integer end;
var
  u, v: UnicodeString;
  s: RawByteString;
  w: WideChar;
  c: char;
  entry: TEntry;
  units: array[0..1] of word;

function Reversed(const text: UnicodeString): UnicodeString;
var i: integer;
begin
  Result := '';
  for i := length(text) downto 1 do Result := Result + text[i]
end;

procedure Kind(const s: string); overload; begin write('narrow ') end;
procedure Kind(const s: UnicodeString); overload; begin write('wide ') end;

begin
  u := UTF8Decode('año €5 😀');
  writeln(length(u), ' ', ord(u[2]), ' ', ord(u[5]), ' ', ord(u[8]), ' ', SizeOf(w), ' ', high(u));
  writeln(UTF8Encode(Reversed(copy(u, 1, 6))), ' ', length(UTF8Encode(u)), ' ', pos(Euro, u), pos('5', u));
  v := u; v[1] := Euro; delete(v, 4, 100); insert('-', v, 2); v += '!';
  writeln(UTF8Encode(v), ' ', UTF8Encode(u));
  writeln(u = v, ' ', u < v, ' ', greeting = 'hello', ' ', u[5] = Euro, ' ', u[1] in ['a'..'z']);
  for w in copy(u, 2, 4) do write(ord(w), ' '); writeln;
  w := #$3A9; c := w; s := w + greeting; writeln(c, ' ', s, ' ', greeting:7, w:2, UpCase(greeting[1]));
  u := 'ñ'; s := u; writeln(length(u), ' ', s);
  entry.name := UTF8Decode('  ωmega '); v := UpperCase(Trim(entry.name)); writeln(UTF8Encode(v));
  SetLength(v, 2); Move(v[1], units, 4); writeln(units[0], ' ', units[1]);
  Kind(s + 'x'); Kind(u); Kind('constant'); writeln(length(UnicodeString(s) + WideChar(300)))
end.

// stdout: 9 241 8364 55357 2 9
// stdout: 5€ oña 14 56
// stdout: €-ño! año €5 😀
// stdout: FALSE TRUE TRUE TRUE TRUE
// stdout: "241 111 32 8364 \n"
// stdout: ? ?hello   hello ?H
// stdout: 2 ñ
// stdout: ωMEGA
// stdout: 969 77
// stdout: narrow wide narrow 3
