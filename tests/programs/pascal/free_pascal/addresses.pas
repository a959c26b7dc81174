program addresses;
{$mode objfpc}{$H+}
type
  PNode = ^TNode;
  PPNode = ^PNode;
  TNode = record key: integer; left, right: PNode end;
  TPair = record tag: byte; x, y: integer end;
var
  root: PNode;
  n, i: integer;
  a: array[1..5] of integer;
  grid: array[0..2, 0..2] of word;
  pairs: array of TPair;
  p, q: ^integer;
  w: PWord;
  kept: PInteger;
const
  first: PInteger = @n;

procedure Add(var tree: PNode; key: integer);
var link: PPNode;
begin
  link := @tree;
  while link^ <> nil do
    if key < link^^.key then link := @link^^.left else link := @link^^.right;
  new(link^); link^^.key := key; link^^.left := nil; link^^.right := nil
end;

procedure Print(tree: PNode);
begin
  if tree <> nil then begin Print(tree^.left); write(tree^.key, ' '); Print(tree^.right) end
end;

function Same(var x, y: integer): boolean; begin Same := @x = @y end;
procedure Keep(var x: integer); begin kept := Addr(x) end;

function Total(const values: array of integer): integer;
var p: PInteger; i: integer;
begin
  p := @values; Result := 0;
  for i := 0 to high(values) do inc(Result, p[i])
end;

function Depth(level: integer; above: PInteger): integer;
var here: integer; large: array[1..100] of integer;
  procedure Inner; begin PInteger(@here)^ := above^ + 1 end;
begin
  Inner; large[50] := here;
  if level = 0 then exit(here);
  Result := Depth(level - 1, @large[50]) + PInteger(@level)^
end;

begin
  n := 3; p := @n; p^ := p^ + 1; writeln(n, ' ', p = @n, ' ', first^);
  for i := 1 to 5 do a[i] := i * i;
  p := @a; q := @a[5];
  writeln(q - p, ' ', p < q, ' ', (p + 2)^, ' ', p[3], ' ', q[-1], ' ', @a[2] - @a[1]);
  while q >= p do begin write(q^, ' '); dec(q) end; writeln;
  w := @grid; for i := 0 to 8 do begin w^ := i; inc(w) end; writeln(grid[1, 2], grid[2, 0]);
  SetLength(pairs, 3); pairs[1].x := 8; pairs[1].y := 9;
  Keep(pairs[1].x); writeln(kept^, ' ', kept[1], ' ', kept = @pairs[1].x);
  with pairs[1] do p := @y; writeln(p = kept + 1);
  writeln(Same(n, n), ' ', Same(a[1], a[2]), ' ', Total(a), ' ', Total([1, 2]));
  root := nil; Add(root, 5); Add(root, 2); Add(root, 8); Add(root^.left, 3); Print(root); writeln;
  Keep(root^.right^.key); writeln(kept^);
  writeln(Depth(3, @n))
end.

// stdout: 4 TRUE 4
// stdout: 4 TRUE 9 16 16 4
// stdout: "25 16 9 4 1 \n"
// stdout: 56
// stdout: 8 9 TRUE
// stdout: TRUE
// stdout: TRUE FALSE 55 3
// stdout: "2 3 5 8 \n"
// stdout: 8
// stdout: 14
