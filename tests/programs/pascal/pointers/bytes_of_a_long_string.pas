var s: AnsiString; bytes: array[1..8] of byte;
begin s := 'text'; Move(s, bytes, SizeOf(s)) end.

// error: `Move(s, bytes, SizeOf(s))` uses the bytes of a long string, which can only be cleared, or moved to another of its type
// status: 3
