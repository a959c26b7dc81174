{$mode iso}
program p(input, output);
type byte = 0..255;
var r: record case boolean of true: (n: integer); false: (b: packed array [1..4] of byte) end;
  i: integer;
begin
  for i := 1 to 4 do r.b[i] := 1;
  r.n := r.n + 1;
  writeln(r.n, r.b[1], '[', input^, ']')
end.

// run: --no-variant-checks
// stdout:    16843010          2[ ]
