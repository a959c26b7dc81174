var u: UnicodeString;
begin u := 'ab'; u[3] := 'c' end.

// error: position 3 is outside the bounds 1..2 of the wide string
// status: 3
