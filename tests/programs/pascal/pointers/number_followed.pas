var p: PInteger;
begin p := pointer(42); writeln(p^) end.

// error: the pointer in `p^` holds the number 42, which is not the address of a variable
// status: 3
