var u: UnicodeString;
begin u := 'ab'; u[3] := 'c' end.
