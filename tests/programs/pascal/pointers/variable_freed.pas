var n: integer;
begin FreeMem(@n) end.

// error: `@n` cannot be freed: it points to a variable, and not to what `new` or `GetMem` made
// status: 3
