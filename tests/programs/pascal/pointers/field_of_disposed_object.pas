type TPair = record a, b: integer end;
var pair: ^TPair; p: PInteger;
begin
  new(pair); p := @pair^.b;
  dispose(pair);
  p^ := 1
end.

// error: dangling pointer in `p^`: the object made on line 4 and disposed of on line 5 is used
// status: 3
