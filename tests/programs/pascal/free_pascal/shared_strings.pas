{$mode objfpc}{$H+}
{ Changing a string must leave each earlier copy of it alone, however the copy was made. }
type
  Pair = record number: integer; text: string end;
  Few = array [1..2] of Pair;
  Many = array [1..20] of string;
  Large = array [1..50] of Pair;
var s, t: string; p, q: Pair; f, g: Few; m, n: Many; k, l: Large; d, e: array of string;
  node: ^Pair; c: char; short, other: string[6];

function Fresh: string; begin Result := 'ab'; Result := Result + 'c' end;
function Same(const x: string): string; begin Result := x end;
function Changes: string; begin s[1] := '#'; s := s + '+'; Result := 'r' end;
procedure ByValue(x: string); begin s[1] := '1'; write(x, ' '); x[2] := '2'; writeln(x, ' ', s) end;
procedure Inner(x: string); begin x[1] := 'i' end;
procedure Outer(const x: string); begin Inner(x); writeln(x) end;
procedure WithPair(x: Pair); begin p.text[1] := 'p'; x.text[2] := 'x'; writeln(x.text, p.text) end;
procedure WithMany(x: Many); begin m[9][1] := 'm'; x[9][2] := 'x'; writeln(x[9], m[9]) end;
procedure WithLarge(x: Large); begin x[9].text[2] := 'x'; writeln(x[9].text, k[9].text) end;
procedure WithOpen(x: array of string); begin x[0][2] := 'x'; writeln(x[0], d[0]) end;

begin
  s := Fresh; t := s; s[1] := 'x'; t := t + 'y'; writeln(s, t);
  s := Fresh; t := Same(s); delete(s, 1, 1); insert('z', t, 2); writeln(s, t);
  s := Fresh; t := s + ''; SetLength(s, 1); writeln(s, t);
  s := Fresh; ByValue(s); Outer(Fresh); s := Fresh; Outer(s);
  s := Fresh; s := s + '-' + Changes; writeln(s);
  s := Fresh; s := s + s + s; insert(s, s, 2); writeln(s);
  s := Fresh; for c in s do s := s + c; writeln(s);
  p.text := Fresh; q := p; p.text[1] := 'x'; writeln(p.text, q.text);
  p.text := Fresh; WithPair(p);
  f[2].text := Fresh; g := f; with g[2] do text := text + 'g'; writeln(f[2].text, g[2].text);
  m[9] := Fresh; n := m; n[9][1] := 'n'; writeln(m[9], n[9]); m[9] := Fresh; WithMany(m);
  k[9].text := Fresh; l := k; k[9].text[1] := 'k'; writeln(k[9].text, l[9].text); WithLarge(k);
  SetLength(d, 1); d[0] := Fresh; WithOpen(d);
  d[0] := Fresh; e := copy(d, 0, 1); d[0][1] := 'd'; writeln(d[0], e[0]);
  d[0] := Fresh; e := d; SetLength(e, 2); e[0][1] := 'e'; writeln(d[0], e[0]);
  d[0] := Fresh; e := concat(d, d); e[0][1] := 'e'; writeln(d[0], e[0], e[1]);
  new(node); node^.text := Fresh; p := node^; node^.text := node^.text + Fresh;
  writeln(p.text, node^.text);
  short := Fresh; other := short; s := short; short := short + 'defgh'; other[1] := 'o';
  writeln(short, other, s);
  insert('12', short, 3); write(short); delete(short, 2, 2); writeln(short)
end.

// stdout: xbcabcy
// stdout: bcazbc
// stdout: aabc
// stdout: abc a2c 1bc
// stdout: abc
// stdout: abc
// stdout: abc-r
// stdout: aabcabcabcbcabcabc
// stdout: abcabc
// stdout: xbcabc
// stdout: axcpbc
// stdout: abcabcg
// stdout: abcnbc
// stdout: axcmbc
// stdout: kbcabc
// stdout: kxckbc
// stdout: axcabc
// stdout: dbcabc
// stdout: abcebc
// stdout: abcebcabc
// stdout: abcabcabc
// stdout: abcdefobcabc
// stdout: ab12cda2cd
