procedure Fail; begin ExitCode := ExitCode + 300 end;
begin
  writeln(ExitCode);
  Fail;
  writeln(ExitCode)
end.

// stdout: 0
// stdout: 300
// status: 44
