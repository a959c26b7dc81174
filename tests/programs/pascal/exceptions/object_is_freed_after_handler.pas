uses sysutils;
var kept: Exception;
begin
  try Abort except on E: EAbort do kept := E end;
  writeln(kept.Message)
end.

// error: dangling pointer in `kept`: the object made on line 4 and disposed of on line 4 is used
// status: 3
