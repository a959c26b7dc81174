var p: PChar;
begin p := 'text'; p^ := 'n' end.

// error: `p^` changes a constant string; call `UniqueString` before taking its address
// status: 3
