type PReal = ^real;
var n: ^int64; p: pointer;
begin new(n); n^ := 1; p := n; writeln(PReal(p)^) end.

// error: the pointer in `PReal(p)^` points to a value of type `int64`, but is followed as `real`
// status: 3
