var a: array of byte; n: int64;
begin SetLength(a, 10); n := 1; Move(n, a[4], SizeOf(n)) end.

// error: `Move(n, a[4], SizeOf(n))` is out of bounds: it needs 8 bytes at offset 4, but the array has 10 bytes
// status: 3
