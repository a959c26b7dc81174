{ Real arithmetic over two-dimensional arrays passed as parameters. }
program Matrix;

type
  Square = array [1..360, 1..360] of real;

var
  a, b, c: Square;
  i, j: integer;

procedure Multiply(var a, b, c: Square; n: integer);
var
  i, j, k: integer;
  sum: real;
begin
  for i := 1 to n do
    for j := 1 to n do
    begin
      sum := 0;
      for k := 1 to n do sum := sum + a[i, k] * b[k, j];
      c[i, j] := sum
    end
end;

begin
  for i := 1 to 360 do
    for j := 1 to 360 do
    begin
      a[i, j] := (i + j) / 4;
      b[i, j] := (i - j) / 8
    end;
  Multiply(a, b, c, 360);
  writeln(trunc(c[300, 7]))
end.
