uses last;
begin halt(4) end.
//- last.pas
unit last;
interface
implementation
finalization
  writeln(ExitCode); ExitCode := 5; flush(output)
end.

// stdout: 4
// status: 5
