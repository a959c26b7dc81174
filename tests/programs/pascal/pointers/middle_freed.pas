var p: PByte;
begin GetMem(p, 4); inc(p); FreeMem(p) end.

// error: `p` cannot be freed: it does not point to the start of what `new` or `GetMem` made
// status: 3
