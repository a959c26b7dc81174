uses sysutils;
type TNode = record n: integer; kids: array of TNode end;
var a: array[1..5] of integer = (1, 2, 3, 4, 5);
  d: array of integer; root, child: TNode; f, saved: text; line: string; p, q: boolean;
function Sum(const v: array of integer): integer;
begin if high(v) = 0 then Sum := v[0] else Sum := v[0] + Sum(v[1..high(v)]) end;
procedure Clear(var v: array of integer);
var i: integer;
begin for i := 0 to high(v) do v[i] := 0 end;
function Count(const node: TNode): integer;
var kid: TNode;
begin Result := node.n; for kid in node.kids do Result := Result + Count(kid) end;
begin
  d := [10, 20, 30];
  write(Sum(a[2..4]), ' ', Sum(d[1..2]), ' '); Clear(a[4..5]); writeln(Sum(a));
  SetLength(root.kids, 2); SetLength(root.kids[1].kids, 1);
  root.kids[1].kids[0].n := 5; child.n := 7;
  with root.kids[0] do insert(child, kids, 0);
  writeln(Count(root));
  p := true; q := false; writeln(p > q and p > q);
  assign(f, 'copy.tmp'); rewrite(f); writeln(f, 'kept'); close(f);
  saved := f; assign(f, 'other.tmp'); reset(saved); readln(saved, line); close(saved);
  flush(output); f := output; writeln(f, line); flush(f);
  writeln(Format('%g %g %.3g', [0.1, 1 / 3, 0.12345]))
end.

// stdout: 9 50 6
// stdout: 12
// stdout: TRUE
// stdout: kept
// stdout: 0.1 0.33333333333333331 0.123
