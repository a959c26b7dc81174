{$C+}
uses sysutils;
begin
  try assert(false) except on E: EAssertionFailed do writeln(E.Message) end;
  try assert(false, 'too big') except on E: EAssertionFailed do writeln(E.Message) end
end.

// stdout: Assertion failed (a.pas, line 4)
// stdout: too big (a.pas, line 5)
