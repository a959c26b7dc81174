{$R-}
var d: 1..10; s: -5..5; w: 0..1000; c: 'a'..'f'; n: integer; any: char;
begin
  n := 11; d := n; writeln(d);
  n := 456; d := n; s := n; w := n * n; writeln(d, ' ', s, ' ', w);
  any := 'z'; c := any; inc(d, 100); writeln(c, d)
end.

// stdout: 11
// stdout: 200 -56 11328
// stdout: z44
