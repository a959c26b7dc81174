var a: array[1..3] of integer;
procedure Show(v: array of integer); begin writeln(length(v)) end;
begin Show(a[4..3]); Show(a[2..4]) end.

// stdout: 0
// error: subscript 4 is outside the bounds 1..3 in `a[2..4]`
// status: 3
