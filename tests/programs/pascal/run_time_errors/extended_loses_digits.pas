var x: extended; n: int64;
begin n := 1000000000000000000; x := n; writeln(trunc(x)); x := n - 1 end.

// stdout: 1000000000000000000
// error: 999999999999999999 would lose digits, because an `extended` variable has only those of a `double` here
// status: 3
