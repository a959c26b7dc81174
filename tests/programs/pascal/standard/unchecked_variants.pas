{$mode iso}
program p(output);
type r = record case b: boolean of true: (n: integer); false: (c: char) end;
var v: ^r;
begin new(v, true); v^.b := true; v^.n := 65; writeln(v^.c); v^.b := false; dispose(v) end.

// run:
// error: `c` is not in the active variant, because the tag `b` is true
// status: 3

// run: --no-variant-checks
// stdout: A
