type TRow = array[1..1000] of integer;
var row: ^TRow; i: integer;
begin GetMem(row, 4 * SizeOf(integer)); for i := 1 to 5 do row^[i] := i end.

// error: `row^[i]` is out of bounds: it needs 4 bytes at offset 16, but the block of memory has 16 bytes
// status: 3
