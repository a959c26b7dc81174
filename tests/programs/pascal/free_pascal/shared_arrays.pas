{$mode objfpc}
{ Resizing an array must leave its other references alone, and a new element must be zero. }
type List = array of integer; Holder = record items: List end;
var a, b: List; h, i: Holder; grid, other: array of List; n: integer;

procedure Show(const list: List);
var x: integer;
begin for x in list do write(x, ' '); write('| ') end;
function Upto(last: integer): List;
var n: integer;
begin Result := nil; for n := 1 to last do insert(n, Result, length(Result)) end;
procedure ByValue(x: List); begin SetLength(x, 1); x[0] := 9; Show(x) end;
procedure Extend(var x: List; const more: array of integer);
var old: integer;
begin
  old := length(x); SetLength(x, old + 1); x[old] := length(more)
end;

begin
  a := Upto(3); b := a; SetLength(a, 4); a[0] := 7; Show(a); Show(b); writeln;
  a := Upto(3); b := a; SetLength(a, 3); a[0] := 7; Show(a); Show(b); writeln;
  a := Upto(3); SetLength(a, 4); b := a; a[0] := 7; Show(b); writeln;
  a := Upto(5); SetLength(a, 2); SetLength(a, 4); Show(a); writeln;
  a := Upto(5); delete(a, 1, 2); SetLength(a, 5); Show(a); writeln;
  a := Upto(3); ByValue(a); Show(a); writeln;
  a := Upto(3); Extend(a, a); Show(a); writeln;
  a := Upto(3); a := concat(a, a, [8]); Show(a); writeln;
  a := Upto(3); b := Upto(2); insert(b, a, 1); Show(a); Show(b); writeln;
  a := Upto(3); delete(a, 0, 3); writeln(a = nil);
  h.items := Upto(2); i := h; insert(5, h.items, 0); Show(h.items); Show(i.items); writeln;
  SetLength(grid, 2, 2); other := copy(grid, 0, 2); SetLength(grid[0], 3); grid[1][0] := 4;
  Show(grid[0]); Show(other[0]); Show(other[1]); writeln;
  a := Upto(1000); for n := 1 to 998 do delete(a, high(a), 1); Show(a); writeln
end.

// stdout: "7 2 3 0 | 1 2 3 | \n"
// stdout: "7 2 3 | 1 2 3 | \n"
// stdout: "7 2 3 0 | \n"
// stdout: "1 2 0 0 | \n"
// stdout: "1 4 5 0 0 | \n"
// stdout: "9 | 1 2 3 | \n"
// stdout: "1 2 3 3 | \n"
// stdout: "1 2 3 1 2 3 8 | \n"
// stdout: "1 1 2 2 3 | 1 2 | \n"
// stdout: TRUE
// stdout: "5 1 2 | 1 2 | \n"
// stdout: "0 0 0 | 0 0 | 4 0 | \n"
// stdout: "1 2 | \n"
