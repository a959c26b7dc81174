{$H+}
var s: string;
procedure p(var c: char); begin s := 'a'; c := 'x' end;
begin s := 'abc'; p(s[3]) end.

// error: a string of length 1 has no character 3 to change; lengthen it first, with `+` or `SetLength`
// status: 3
