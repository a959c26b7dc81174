{$mode fpc}
begin writeln(maxint, ' ', SizeOf(integer)) end.

// stdout: 32767 2
