var kept: PInteger;
procedure Visit(isFirst: boolean);
var here: integer;
begin
  here := 1;
  if isFirst then kept := @here;
  writeln(kept^)
end;
begin Visit(true); Visit(false) end.

// stdout: 1
// error: dangling pointer in `kept^`: it points to a variable of a call of `Visit`, which has ended
// status: 3
