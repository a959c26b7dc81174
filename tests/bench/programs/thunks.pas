{ Nested sums, whose indices are passed by reference and whose terms are functions. }
program Thunks;

var
  i, j: integer;

function Sum(var k: integer; low, high: integer; function Term: integer): integer;
var
  total: integer;
begin
  total := 0;
  k := low;
  while k <= high do
  begin
    total := total + Term;
    k := k + 1
  end;
  Sum := total
end;

function Inner: integer;
begin
  Inner := (i + j) div 100
end;

function Outer: integer;
begin
  Outer := Sum(j, 1, 3000, Inner)
end;

begin
  writeln(Sum(i, 1, 3000, Outer))
end.
