{$R-}
var d: 1..10; n: integer; a: array[1..10] of integer;
begin n := 11; d := n; a[d] := 1 end.

// error: subscript 11 is outside the bounds 1..10 in `a[d]`
// status: 3
